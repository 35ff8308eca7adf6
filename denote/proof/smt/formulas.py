"""Quantifier-free formulas. Each carries its SMT-LIB text, so building one never calls Z3."""

from collections.abc import Iterable
from typing import Final

BOOL: Final = "Bool"
INT: Final = "Int"
STR: Final = "Str"  # Strings are only compared, so they are numbered.


class Inexpressible(Exception):
    """A part of a language that the logic has no words for. The message says which."""


class Expr:
    """`head` applied to `args`. If `constructed`, the head is a literal or a constructor."""

    __slots__ = ("args", "constructed", "head", "selections", "sort", "text")

    def __init__(self, head: str, sort: str, *args: "Expr", constructed: bool = False) -> None:
        self.head, self.sort, self.args, self.constructed = head, sort, args, constructed
        self.text: str = f"({head} {' '.join([arg.text for arg in args])})" if args else head
        self.selections = 0  # How many fields deep in an unknown term `select` has reached.

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Expr) and self.text == other.text

    def __hash__(self) -> int:
        return hash(self.text)

    def __repr__(self) -> str:
        return self.text


TRUE: Final = Expr("true", BOOL, constructed=True)
FALSE: Final = Expr("false", BOOL, constructed=True)


def truth(value: bool) -> Expr:
    return TRUE if value else FALSE


def number(value: int, sort: str = INT) -> Expr:
    if value.bit_length() > 10_000:
        raise Inexpressible("an integer is too large for the solver")
    return Expr(str(value) if value >= 0 else f"(- {-value})", sort, constructed=True)


def _connect(head: str, unit: Expr, zero: Expr, parts: Iterable[Expr]) -> Expr:
    kept = dict.fromkeys(part for part in parts if part is not unit)
    if zero in kept:
        return zero
    return Expr(head, BOOL, *kept) if len(kept) > 1 else next(iter(kept), unit)


def and_(*parts: Expr) -> Expr:
    return _connect("and", TRUE, FALSE, parts)


def or_(*parts: Expr) -> Expr:
    return _connect("or", FALSE, TRUE, parts)


def not_(part: Expr) -> Expr:
    return truth(part is FALSE) if part.constructed else Expr("not", BOOL, part)


def implies(given: Expr, then: Expr) -> Expr:
    return or_(not_(given), then)


def eq(a: Expr, b: Expr) -> Expr:
    if a.sort != b.sort:
        raise Inexpressible(f"a rule or an equation mixes the types {a.sort} and {b.sort}")
    if a == b:
        return TRUE
    if a.constructed and b.constructed:
        return and_(*map(eq, a.args, b.args)) if a.head == b.head else FALSE
    return Expr("=", BOOL, a, b)


def ite(test: Expr, then: Expr, otherwise: Expr) -> Expr:
    if test.constructed or then == otherwise:
        return otherwise if test is FALSE else then
    return Expr("ite", then.sort, test, then, otherwise)


def less(a: Expr, b: Expr) -> Expr:
    return Expr("<", BOOL, a, b)


def at_most(a: Expr, b: Expr) -> Expr:
    return Expr("<=", BOOL, a, b)


def plus(*parts: Expr) -> Expr:
    return Expr("+", INT, *parts) if len(parts) > 1 else next(iter(parts), number(0))


def times(a: Expr, b: Expr) -> Expr:
    return b if a.text == "1" else a if b.text == "1" else Expr("*", INT, a, b)


def built_by(constructor: str, value: Expr) -> Expr:
    """Whether an element of a datatype has this constructor."""
    if value.constructed:
        return truth(value.head == constructor)
    return Expr(f"(_ is {constructor})", BOOL, value)


def select(constructor: str, index: int, sort: str, value: Expr) -> Expr:
    """A field of an element of a datatype. It is arbitrary under any other constructor."""
    if value.constructed and value.head == constructor:
        return value.args[index]
    field = Expr(f"{constructor}_{index}", sort, value)
    field.selections = value.selections + 1
    return field
