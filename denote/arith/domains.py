"""The semantic domains of arith: `Bool + Nat + Wrong`."""

from dataclasses import dataclass
from decimal import Decimal
from typing import final

from denote import ArgumentTypeError, ArgumentValueError, Wrong


def natural(value: object, what: str) -> int:
    """`value`, if it is a whole number that is not negative."""
    if not isinstance(value, int) or isinstance(value, bool):
        raise ArgumentTypeError(f"{what} must be a whole number, not {type(value).__name__}")
    if value < 0:
        raise ArgumentValueError(f"{what} cannot be negative")
    return value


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

    def __plain__(self) -> bool:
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
        return f"Nat({Decimal(self.value)})"  # `str` refuses an int of many digits.

    def __plain__(self) -> int:
        return self.value


# Much faster than a frozen dataclass's own way to set a field, which took half of the fold's time.
_set_number = vars(Nat)["value"].__set__

Domain = Bool | Nat | Wrong
