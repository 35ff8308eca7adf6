"""Stops a value that grows too fast. Forty squarings in a loop would fill any machine."""

import math
from collections.abc import Iterable
from dataclasses import fields, is_dataclass
from fractions import Fraction
from typing import Any, Final, TypeVar

from denote.core.base import limits
from denote.core.base.errors import LimitError

R = TypeVar("R")

MOST_BITS: Final = math.ceil(limits.INTEGER_DIGITS * math.log2(10))


def bounded(result: R, operands: Iterable[object] = ()) -> R:
    """The result of an operation, unless it is past a limit.

    A gain of one bit always passes, so sums need no check: the fuel bounds their growth.
    """
    for part in _held_by(result):
        if isinstance(part, str | bytes | tuple) and len(part) > limits.PRINTED_CHARACTERS:
            raise LimitError(
                f"a {type(part).__name__} grew too long: the limit is {limits.PRINTED_CHARACTERS:,}"
            )
        if (bits := _bits(part)) > MOST_BITS:
            given = (_bits(it) for operand in operands for it in _held_by(operand))
            if bits > 1 + max(given, default=0):
                raise LimitError(
                    f"an integer grew too large: the limit is {limits.INTEGER_DIGITS:,} digits"
                )
    return result


def _bits(value: object) -> int:
    if type(value) is Fraction:
        return max(map(_bits, value.as_integer_ratio()))
    return value.bit_length() if isinstance(value, int) else 0


def _held_by(value: Any) -> Iterable[object]:
    """The fields of a term or of a domain's element, and any other value itself."""
    if hasattr(value, "_is_constructor"):
        parts: Iterable[object] = value._parts()
        return parts
    return (getattr(value, it.name) for it in fields(value)) if is_dataclass(value) else (value,)
