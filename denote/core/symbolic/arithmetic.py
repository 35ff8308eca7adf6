"""What is understood of Python's operators: arithmetic, comparisons, truth and identity."""

import operator
from collections.abc import Callable
from enum import Enum
from types import FunctionType
from typing import Any, Final

from denote.core.symbolic.branches import Path, described, holds_unknown, raised
from denote.core.symbolic.objects import MISSING, class_of, compared_fields, defined, method_of
from denote.core.symbolic.unknowns import (
    PRIMITIVES,
    STAND_INS,
    Hidden,
    Instance,
    Symbolic,
    is_constant,
    symbolic,
)
from denote.core.syntax.terms import Node

Truth = Symbolic | bool

BINARY: Final = {
    **{"+": "add", "-": "sub", "*": "mul", "//": "floordiv", "%": "mod", "**": "pow"},
    **{"/": "truediv", "@": "matmul", "<<": "lshift", ">>": "rshift"},
    **{"&": "and", "|": "or", "^": "xor"},
}
UNARY: Final = {"-": "neg", "+": "pos", "~": "invert", "abs": "abs"}
COMPARISONS: Final = {"<": "lt", "<=": "le", ">": "gt", ">=": "ge", "==": "eq", "!=": "ne"}
_MIRRORED: Final = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "==": "==", "!=": "!="}
_LARGEST_EXPONENT: Final = 8
TEXT: Final = Hidden("text that was made from an unknown", str)


def _python(name: str) -> Callable[..., object]:
    function: Callable[..., object] = getattr(operator, f"__{name}__")
    return function


def _sort(value: object) -> type:
    return value.sort if type(value) is Symbolic else type(value)


def is_number(value: object) -> bool:
    return _sort(value) in (int, bool)


def is_text(value: object) -> bool:
    return _sort(value) is str or value is TEXT


def _is_known(value: object) -> bool:
    return is_constant(value) or not holds_unknown(value)


def as_int(path: Path, value: Any) -> Any:
    if _is_known(value):
        return int(symbolic(value).operands[0])  # type: ignore[call-overload]
    return value if value.sort is int else path.applied("int", int, value)


def _by_methods(path: Path, symbol: str, *attempts: tuple[object, str, object]) -> object:
    """Python's way to find a binary operator: each side is asked in turn, and may decline."""
    first, second = (class_of(path, attempt[0]) for attempt in attempts[-2:])
    if first is not second and issubclass(second, first):
        path.refuse(f"uses `{symbol}` between a class and its subclass")
    for owner, name, other in attempts:
        cls = class_of(path, owner)
        if name == "eq" and defined(cls, "__eq__") is Node.__eq__:
            if issubclass(class_of(path, other), Node):
                path.refuse("compares terms that hold unknowns")
        elif name == "eq" and (fields := compared_fields(cls)) is not None:
            if class_of(path, other) is cls:
                rows = ([path.call(getattr, each, f) for f in fields] for each in (owner, other))
                return _all_equal(path, *rows)
        elif (method := method_of(path, owner, name)) is not MISSING:
            if (result := path.call(method, owner, other)) is not NotImplemented:
                return result
        elif not _declines(cls, name, class_of(path, other)):
            path.refuse(f"uses `{symbol}` between {cls.__name__} and an unknown")
    return NotImplemented


def _declines(cls: type, name: str, other: type) -> bool:
    """Whether an operator that is written in C surely gives `NotImplemented` for the other."""
    method = defined(cls, f"__{name}__")
    if method is MISSING or method is vars(object).get(f"__{name}__"):
        return True
    if cls in (int, bool):
        return not issubclass(other, int)
    if cls is type(None):
        return True
    return cls in (str, tuple, list) and name in COMPARISONS.values() and not issubclass(other, cls)


def binary(path: Path, symbol: str, left: Any, right: Any, *, in_place: bool = False) -> object:
    left, right, name = path.seen(left), path.seen(right), BINARY[symbol]
    if symbol == "+" and type(left) in (tuple, list) and type(left) is type(right):
        if in_place and type(left) is list:
            path.may_change(left)
            return left.__iadd__(right)
        return path.own(left + right)
    if symbol == "*" and type(left) in (tuple, list) and type(right) is int and not in_place:
        return path.own(left * right)
    if not (_is_known(left) and _is_known(right)):
        if is_number(left) and is_number(right):
            if (result := _arithmetic(path, symbol, left, right)) is not None:
                return result
        elif symbol == "+" and is_text(left) and is_text(right):
            return TEXT
        elif {_sort(left), _sort(right)} - {*PRIMITIVES, float}:
            attempts = [(left, f"i{name}", right)] if in_place else []
            attempts += (left, name, right), (right, f"r{name}", left)
            if (found := _by_methods(path, symbol, *attempts)) is NotImplemented:
                raise raised(TypeError)
            return found
    return path.natively(f"`{symbol}`", _python("i" * in_place + name), left, right)


def _arithmetic(path: Path, symbol: str, left: object, right: object) -> object:
    left, right = as_int(path, left), as_int(path, right)
    if symbol in ("//", "%") and not truth(path, right):
        raise raised(ZeroDivisionError)
    if symbol in ("+", "-", "*", "//", "%"):
        return path.applied(symbol, int, left, right)
    if symbol == "**" and type(right) is int and 0 < right <= _LARGEST_EXPONENT:
        return left if right == 1 else binary(path, "*", binary(path, "**", left, right - 1), left)
    return None


def unary(path: Path, symbol: str, value: object) -> object:
    value, name = path.seen(value), UNARY[symbol]
    if not _is_known(value):
        if is_number(value) and symbol != "~":
            number = as_int(path, value)
            return number if symbol == "+" else path.applied(name, int, number)
        if (method := method_of(path, value, name)) is not MISSING:
            return path.call(method, value)
    return path.natively(f"`{symbol}`", _python(name), value)


def compare(path: Path, symbol: str, left: Any, right: Any) -> object:
    left, right, name = path.seen(left), path.seen(right), COMPARISONS[symbol]
    is_equality = symbol in ("==", "!=")
    for cls in (tuple, list):
        if all(defined(type(x), f"__{name}__") is vars(cls)[f"__{name}__"] for x in (left, right)):
            return _compare_sequences(path, symbol, left, right)
    if _is_known(left) and _is_known(right):
        return path.natively(f"`{symbol}`", _python(name), left, right)
    if is_equality and _sort(left) is _sort(right) and _sort(left) in PRIMITIVES:
        return path.applied(symbol, bool, *sorted((left, right), key=_is_known))
    if is_number(left) and is_number(right):
        return path.applied(symbol, bool, as_int(path, left), as_int(path, right))
    if _sort(left) is _sort(right) is str:
        return path.natively(f"`{symbol}`", _python(name), left, right)
    if symbol == "!=":
        if any(method_of(path, each, "ne") is not MISSING for each in (left, right)):
            path.refuse("uses a `__ne__` of its own on an unknown")
        return negation(path, compare(path, "==", left, right))
    mirrored = COMPARISONS[_MIRRORED[symbol]]
    found = _by_methods(path, symbol, (left, name, right), (right, mirrored, left))
    if found is NotImplemented and not is_equality:
        raise raised(TypeError)
    return identical(path, left, right) if found is NotImplemented else found


def equal_items(path: Path, first: object, second: object) -> Truth:
    """`==` as containers ask it, for which an object always equals itself."""
    if first is second and type(first) is not Hidden:
        return True
    return as_bool(path, compare(path, "==", first, second))


def _all_equal(path: Path, firsts: Any, seconds: Any) -> Truth:
    same: Truth = True
    for first, second in zip(firsts, seconds, strict=True):
        if not path.decide(same):
            return False
        same = equal_items(path, first, second)
    return same


def _compare_sequences(path: Path, symbol: str, left: Any, right: Any) -> object:
    if symbol in ("==", "!="):
        same = len(left) == len(right) and _all_equal(path, left, right)
        return same if symbol == "==" else negation(path, same)
    for first, second in zip(left, right, strict=False):
        if not path.decide(equal_items(path, first, second)):
            return compare(path, symbol, first, second)
    return _python(COMPARISONS[symbol])(len(left), len(right))


def as_bool(path: Path, value: Any) -> Truth:
    """`bool(value)`, which need not be decided yet."""
    value = path.seen(value)
    if type(value) in (tuple, list, dict, bool):
        return bool(value)
    if _is_known(value):
        return bool(path.natively("its truth", bool, value))
    if type(value) is Symbolic:
        return value if value.sort is bool else path.applied("!=", bool, value, value.sort())
    cls = class_of(path, value)
    if isinstance(method := defined(cls, "__bool__"), FunctionType):
        if _sort(result := path.seen(path.call(method, value))) is bool:
            return as_bool(path, result)
    elif method is MISSING and defined(cls, "__len__") is MISSING:
        return True
    path.refuse(f"tests the truth of {described(value)}")


def truth(path: Path, value: object) -> bool:
    return path.decide(as_bool(path, value))


def negation(path: Path, value: object) -> Truth:
    known = as_bool(path, value)
    return not known if isinstance(known, bool) else path.applied("not", bool, known)


def _is_unique(value: object) -> bool:
    """Whether all that is equal to a value is that very object."""
    is_constant_term = isinstance(value, Node) and not value._fields
    return value is None or is_constant_term or isinstance(value, bool | type | Enum)


def identical(path: Path, left: object, right: object) -> Truth:
    """`is`. Equal integers, strings and dataclasses may be one object or two."""
    if not holds_unknown((left, right)):
        return left is right
    left, right = path.seen(left), path.seen(right)
    if _sort(left) is _sort(right) is bool:
        return as_bool(path, compare(path, "==", left, right))
    for unique, other in ((left, right), (right, left)):
        if _is_unique(unique) and type(other) is Hidden and not isinstance(unique, other.cls):
            return False
    if class_of(path, left) is not class_of(path, right):
        return False
    if _is_unique(left) and type(right) not in STAND_INS:
        return left is right
    unknown = left if type(left) in (Symbolic, Instance) else right
    path.refuse(f"tests the identity of {described(unknown)}, with `is`")
