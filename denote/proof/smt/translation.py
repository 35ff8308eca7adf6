"""What Python's operators on unknowns mean in the logic, and so what a function's tree does."""

from collections.abc import Callable
from typing import Any, Final

from denote.core.symbolic.unknowns import Instance, Leaf, Symbolic, Test, Tree
from denote.proof.smt.formulas import (
    BOOL,
    INT,
    STR,
    Expr,
    at_most,
    eq,
    ite,
    less,
    not_,
    number,
    plus,
    times,
)

SORTS: Final[dict[type, str]] = {int: INT, bool: BOOL, str: STR}
CLASSES: Final = {sort: cls for cls, sort in SORTS.items()}
_ZERO: Final = number(0)

Atoms = Callable[[Symbolic], Expr]
"""Gives the formula for a variable, a constant, or a test of a domain."""


def _minus(*operands: Expr) -> Expr:
    return Expr("-", INT, *operands)


def _floor(above: Expr, below: Expr) -> Expr:
    # Z3 rounds down only where the divisor is positive.
    positive, negative = (
        Expr("div", INT, above, below),
        Expr("div", INT, _minus(above), _minus(below)),
    )
    if below.constructed:
        return positive if below.text.isdigit() else negative
    return ite(less(_ZERO, below), positive, negative)


_OPERATORS: Final[dict[str, Callable[..., Expr]]] = {
    "+": plus,
    "-": _minus,
    "*": times,
    "//": _floor,
    "%": lambda a, b: _minus(a, times(_floor(a, b), b)),
    "neg": _minus,
    "abs": lambda a: ite(less(a, _ZERO), _minus(a), a),
    "max": lambda a, b: ite(less(a, b), b, a),
    "min": lambda a, b: ite(less(b, a), b, a),
    "int": lambda a: ite(a, number(1), _ZERO),
    "not": not_,
    "==": eq,
    "!=": lambda a, b: not_(eq(a, b)),
    "<": less,
    "<=": at_most,
    ">": lambda a, b: less(b, a),
    ">=": lambda a, b: at_most(b, a),
}


def formula(value: Symbolic, atoms: Atoms) -> Expr:
    if value.operator not in _OPERATORS:
        return atoms(value)
    return _OPERATORS[value.operator](*(formula(part, atoms) for part in value.parts))


def branches(tree: Tree, atoms: Atoms, leaf: Callable[[Leaf], Expr]) -> Expr:
    """A tree as one formula, given the formula for each of its leaves."""
    if not isinstance(tree, Test):
        return leaf(tree)
    test = formula(tree.condition, atoms)
    if test.constructed:
        return branches(tree.if_true if test.text == "true" else tree.if_false, atoms, leaf)
    return ite(test, branches(tree.if_true, atoms, leaf), branches(tree.if_false, atoms, leaf))


def class_of(result: object) -> type:
    """The class of a function's result, which may hold unknowns."""
    if isinstance(result, Instance):
        return result.cls
    return result.sort if isinstance(result, Symbolic) else type(result)


def field_of(result: Any, name: str) -> object:
    """A field of a function's result, or with the name "" that result itself."""
    if not name:
        return result
    return result.attributes.get(name) if isinstance(result, Instance) else getattr(result, name)
