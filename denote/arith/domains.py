"""The semantic domains of arith: `Bool + Nat + Wrong`."""

from dataclasses import dataclass
from typing import final

from denote import Wrong
from denote.core.arguments import natural
from denote.core.errors import ArgumentTypeError
from denote.core.integers import digits


@final
@dataclass(frozen=True, slots=True, repr=False)
class Bool:
    """A truth value."""

    value: bool

    def __post_init__(self) -> None:
        if not isinstance(self.value, bool):
            raise ArgumentTypeError(
                f"a Bool must be True or False, not {type(self.value).__name__}"
            )

    def __repr__(self) -> str:
        return f"Bool({self.value})"


@final
@dataclass(frozen=True, slots=True, repr=False)
class Nat:
    """A natural number."""

    value: int

    def __post_init__(self) -> None:
        if type(self.value) is not int or self.value < 0:
            natural(self.value, "a Nat")

    def __repr__(self) -> str:
        return f"Nat({digits(self.value)})"


Domain = Bool | Nat | Wrong
