"""What SIMPL's operators do to integers. All styles take these as given."""

import math
import operator
from collections.abc import Callable
from typing import Final

from denote import LimitError, operation

INTEGER_DIGITS: Final = 100_000
_TOO_LARGE: Final = 1 << math.ceil(INTEGER_DIGITS * math.log2(10))


def _multiply(left: int, right: int) -> int:
    # Only products can outgrow the machine: a sum gains one bit for each unit of fuel.
    product = left * right
    if abs(product) >= _TOO_LARGE:
        raise LimitError(f"a product grew too large: the limit is {INTEGER_DIGITS:,} digits")
    return product


ARITHMETIC: Final[dict[str, Callable[[int, int], int]]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": _multiply,
}
RELATIONS: Final[dict[str, Callable[[int, int], bool]]] = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    "<>": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}


@operation(int, "{0} {1} {2}")
def calculate(left: int, symbol: str, right: int) -> int:
    return ARITHMETIC[symbol](left, right)


@operation(bool, "({0} {1} {2})")
def holds(left: int, symbol: str, right: int) -> bool:
    return RELATIONS[symbol](left, right)


@operation(int, "-{0}")
def negate(number: int) -> int:
    return -number
