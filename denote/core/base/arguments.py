"""Checks of the arguments that many public functions share."""

from collections.abc import Collection
from typing import TypeVar

from denote.core.base.errors import ArgumentTypeError, ArgumentValueError, listing, printable
from denote.core.base.integers import safe_repr

K = TypeVar("K", bound=str)


def natural(value: object, what: str) -> int:
    """`value`, if it is a whole number that is not negative."""
    if not isinstance(value, int) or isinstance(value, bool):
        raise ArgumentTypeError(f"{what} must be a whole number, not {safe_repr(value)[:60]}")
    if value < 0:
        raise ArgumentValueError(f"{what} cannot be negative")
    return value


def checked_fuel(fuel: object) -> int:
    return natural(fuel, "fuel")


def one_of(value: K, choices: Collection[K], what: str) -> K:
    """`value`, if it is among the choices."""
    if not isinstance(value, str) or value not in choices:
        names = listing(f"`{choice}`" for choice in choices)
        raise ArgumentValueError(f"there is no {what} `{printable(str(value))}`; choose {names}")
    return value
