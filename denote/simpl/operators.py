"""What SIMPL's operators do to integers. All styles take these as given."""

import operator
from collections.abc import Callable
from typing import Final

from denote import operation

ARITHMETIC: Final[dict[str, Callable[[int, int], int]]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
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
