"""Writes what an equation gives as a textbook would: `Nat(n + 1)`, or `cond(⟦B⟧, w ∘ ⟦C⟧, id)`."""

import operator
from collections.abc import Callable, Iterator, Sequence
from typing import Any, Final, NamedTuple

from denote.core.base.errors import LimitError
from denote.core.base.integers import digits
from denote.core.denotations.equation_trees import domain_fields
from denote.core.denotations.equations import Wrong
from denote.core.symbolic.unknowns import (
    STAND_INS,
    Instance,
    Leaf,
    Raises,
    Result,
    Symbolic,
    Test,
    Tree,
    leaves,
)
from denote.core.syntax.constructors import is_subsort
from denote.core.syntax.printing import ATOM, Layout, MetaName, Name, Part

COMPARED: Final = 5
COMPOSED: Final = 8
APPLIED: Final = 30


class _Operator(NamedTuple):
    sign: str
    level: int
    function: Callable[..., Any]
    opposite: str = ""


_OPERATORS: Final = {
    "==": _Operator("=", COMPARED, operator.eq, "!="),
    "!=": _Operator("≠", COMPARED, operator.ne, "=="),
    "<": _Operator("<", COMPARED, operator.lt, ">="),
    "<=": _Operator("≤", COMPARED, operator.le, ">"),
    ">": _Operator(">", COMPARED, operator.gt, "<="),
    ">=": _Operator("≥", COMPARED, operator.ge, "<"),
    "+": _Operator("+", 10, operator.add),
    "-": _Operator("-", 10, operator.sub),
    "*": _Operator("×", 20, operator.mul),
    "//": _Operator("div", 20, operator.floordiv),
    "%": _Operator("mod", 20, operator.mod),
    "neg": _Operator("-", 15, operator.neg),
    "not": _Operator("¬", APPLIED, operator.not_),
    **{it.__name__: _Operator(it.__name__, ATOM, it) for it in (abs, max, min, int)},
}

Tests = tuple[tuple[Symbolic, bool], ...]
"""The tests on one way through a function, each with its answer."""


class Unwritable(Exception):
    """A function gives something for which there is no notation."""


class Written(NamedTuple):
    """A piece of mathematics. It prints as a term does."""

    pieces: tuple[str | Part, ...]
    level: int = ATOM

    def __layout__(self) -> Layout:
        return Layout(self.pieces, self.level)


class Blank(NamedTuple):
    """A variable. A calculation puts in its place the value that `key` stands for."""

    key: object
    name: str

    def __layout__(self) -> Layout:
        return Layout([MetaName(self.name)])


def written(*pieces: object, level: int = ATOM) -> Written:
    """Text and parts in a row. A part gets no parentheses unless it is given as a `Part`."""
    return Written(tuple(it if isinstance(it, str | Part) else Part(it) for it in pieces), level)


def meaning_of(term: object) -> Written:
    return written("⟦", term, "⟧")


def called(name: str, *arguments: object) -> Written:
    return written(name, "(", *joined(arguments, ", ").pieces, ")")


def equal(left: object, right: object, sign: str = "=") -> Written:
    return written(left, f" {sign} ", Part(right, COMPARED + 1), level=COMPARED)


def chain(sides: Sequence[object]) -> Written:
    """`a = b = c`."""
    return joined([Written((Part(it, COMPARED + 1),)) for it in sides], " = ")


def literal(value: object) -> Written:
    """A known element of a domain."""
    if type(value) is int:
        return written(digits(value), level=ATOM if value >= 0 else COMPARED + 1)
    return written(Name(value) if type(value) is str else str(value))


def expression(value: Any, blank: Callable[[Any], object]) -> object:
    """A result that may hold unknowns. `blank` writes the variable with a key."""
    if isinstance(value, Instance) and value.cls is Wrong:
        return literal(Wrong())
    if isinstance(value, Instance) and (fields := domain_fields(value.cls)) is not None:
        parts = (expression(value.attributes.get(name), blank) for name in fields)
        return called(value.cls.__name__, *parts) if fields else written(value.cls.__name__)
    if not isinstance(value, Symbolic):
        if isinstance(value, (*STAND_INS, tuple)) or callable(value):
            raise Unwritable
        return written(repr(value)) if type(value) is str else literal(value)
    if value.operator not in _OPERATORS:
        first: Any = value.operands[0]
        return expression(first, blank) if value.operator == "constant" else blank(first)
    sign, level, _, _ = _OPERATORS[value.operator]
    first, *rest = (expression(part, blank) for part in value.parts)
    if level == ATOM:
        return called(sign, first, *rest)
    if not rest:
        return written(sign, Part(first, ATOM), level=level)
    left = Part(first, level + (level == COMPARED))
    return written(left, f" {sign} ", Part(rest[0], level + 1), level=level)


def ending(leaf: Leaf, write: Callable[[object], object]) -> object:
    """How one way through a function ends. `write` writes a result."""
    if isinstance(leaf, Raises):
        return written(f"an error, {leaf.exception.__name__}")
    if not isinstance(leaf, Result):
        raise Unwritable
    return write(leaf.value)


def condition(test: Symbolic, holds: bool, blank: Callable[[Any], object]) -> object:
    if not holds:
        opposite = _OPERATORS[test.operator].opposite if test.operator in _OPERATORS else ""
        test = Symbolic(opposite or "not", bool, test.operands if opposite else (test,))
    return expression(test, blank)


def ways(tree: Tree) -> Iterator[tuple[Tests, Leaf]]:
    """Each way through a function, less the checks that limits and domains make."""
    if not isinstance(tree, Test):
        yield (), tree
        return
    branches = [(True, tree.if_true), (False, tree.if_false)]
    kept = [it for it in branches if not all(map(_is_a_check, leaves(it[1])))] or branches
    first, *other = ([*ways(branch)] for _, branch in kept)
    if not other or _key(first) == _key(other[0]):  # The test makes no difference.
        yield from first
        return
    for answer, found in (True, first), (False, other[0]):
        yield from ((((tree.condition, answer), *more), leaf) for more, leaf in found)


def _key(thing: object) -> object:
    if isinstance(thing, Instance):
        return thing.cls, _key([*thing.attributes.items()])
    return type(thing), [*map(_key, thing)] if isinstance(thing, list | tuple) else thing


def _is_a_check(leaf: Leaf) -> bool:
    return isinstance(leaf, Raises) and (leaf.exception is LimitError or "init__" in leaf.place)


def value_of(unknown: Symbolic, known: Callable[[Any], object]) -> object:
    """What an expression comes to, where `known` gives the value for a variable's key."""
    first: Any = unknown.operands[0]
    if unknown.operator == "in":
        return is_subsort(type(known(first)), unknown.operands[1])  # type: ignore[arg-type]
    if unknown.operator not in _OPERATORS:
        return first if unknown.operator == "constant" else known(first)
    return _OPERATORS[unknown.operator].function(*(value_of(it, known) for it in unknown.parts))


def filled(thing: Any, value: Callable[[Any], object]) -> Any:
    """A piece of mathematics with something in each blank. `None` leaves a blank as it is."""
    if isinstance(thing, Blank):
        return thing if (found := value(thing.key)) is None else found
    if not isinstance(thing, Written):
        return thing
    pieces = (
        it._replace(term=filled(it.term, value)) if isinstance(it, Part) else it
        for it in thing.pieces
    )
    return Written(tuple(pieces), thing.level)


def joined(parts: Sequence[object], word: str = " and ") -> Written:
    return written(*[piece for part in parts for piece in (word, Part(part))][1:], level=0)
