"""How the run of a meaning ends without a result. The machine and compiled loops share these."""

from collections.abc import Mapping, Sequence
from enum import Enum, auto
from typing import Final

from denote.core.base.sizes import MOST_BITS, bounded
from denote.core.denotations.equations import Wrong
from denote.core.denotations.meanings import Function, Lift
from denote.core.syntax.memory import Memory
from denote.core.syntax.printing import quoted


class NoResult(Enum):
    BOTTOM = auto()
    """The run met `⊥` itself, as an approximant does."""
    LOOPS = auto()
    """It came back to a state that it was in, so it would never end."""
    FUEL = auto()


class Halt(Exception):
    """Ends the whole run, since every combinator passes these on."""

    def __init__(self, ending: Wrong | NoResult) -> None:
        self.ending = ending


UNSET: Final = object()


def unset(name: str) -> Halt:
    return Halt(Wrong(f"`{name}` is not set in the memory"))


def misused(result: object, wanted: str) -> Halt:
    found = "a function" if type(result) is Function else quoted(result)
    return Halt(Wrong(f"{found} stands where {wanted} is needed"))


def checked(result: object) -> object:
    """What a user's function or constant gave, as the result of a meaning."""
    if type(result) is Wrong:
        raise Halt(result)
    return Memory(result) if isinstance(result, Mapping) else result


def lifted(lift: Lift, operands: Sequence[object]) -> object:
    for operand in operands:
        if type(operand) is Function:
            operator = f"`{lift.symbol}`" if lift.symbol else "an operator"
            raise Halt(Wrong(f"{operator} cannot be applied to a function"))
    result = lift.function(*operands)
    if type(result) is bool or (type(result) is int and result.bit_length() <= MOST_BITS):
        return result
    return checked(bounded(result, operands))


def alike(first: object, second: object) -> bool:
    """Whether two equal states are the same. Python has `True == 1`, and languages need not."""
    if first is second:
        return True
    if isinstance(first, Memory) and isinstance(second, Memory):
        return alike(first._cells, second._cells)
    if isinstance(first, Mapping) and isinstance(second, Mapping):
        return all(alike(value, second[name]) for name, value in first.items())
    if type(first) is tuple and type(second) is tuple:
        return all(map(alike, first, second))
    return type(first) is type(second) and type(first) in (int, bool, str)
