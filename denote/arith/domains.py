"""The semantic domains of arith: `Bool + Nat + Wrong`."""

from dataclasses import dataclass
from typing import final

from denote import Wrong
from denote.core.base.arguments import natural
from denote.core.base.errors import ArgumentTypeError
from denote.core.base.integers import digits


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

    def _plain(self) -> bool:
        return self.value


@final
@dataclass(frozen=True, slots=True, repr=False, init=False)
class Nat:
    """A natural number."""

    value: int

    def __init__(self, value: int) -> None:
        is_natural = value.__class__ is int and value >= 0
        _set_number(self, value if is_natural else natural(value, "a Nat"))

    def __repr__(self) -> str:
        return f"Nat({digits(self.value)})"

    def _plain(self) -> int:
        return self.value


# Much faster than a frozen dataclass's own way to set a field, which took half of the fold's time.
_set_number = vars(Nat)["value"].__set__

Domain = Bool | Nat | Wrong
