"""Integers of any size as text.

`str` and `int` refuse more than 4,300 digits unless a setting of the whole interpreter is
changed. `Decimal` has no such limit.
"""

from decimal import Decimal

_SAFE_DIGITS = 600  # The lowest limit that an interpreter can be given is 640.


def digits(number: int) -> str:
    """`number` in decimal."""
    return str(number) if number.bit_length() < 3 * _SAFE_DIGITS else format(Decimal(number), "f")


def from_digits(text: str) -> int:
    """The integer that a string of decimal digits spells."""
    return int(text) if len(text) < _SAFE_DIGITS else int(Decimal(text))


def safe_repr(value: object) -> str:
    """`repr`, also for very large integers."""
    return digits(value) if type(value) is int else repr(value)
