"""What a Python function that has been read means as a formula."""

from collections.abc import Callable, Mapping
from typing import Any, Final

from denote.core.denotations.equation_trees import Reading
from denote.core.symbolic.unknowns import Leaf, Symbolic, Test, Tree, Unread, without_limits
from denote.proof.kernel.facts import _granted
from denote.proof.kernel.formulas import (
    INT, TRUE, Expr, at_most, built_in, eq, ite, less, literal, minus, not_, plus, times,
)  # fmt: skip

_PURE: Final = "pure Python: equations and operations are functions, and do what is read from them"
PURE: Final = _granted("axiom", _PURE, ())
_ZERO: Final = literal(0)

Atoms = Callable[[Symbolic], Expr]
"""Gives the formula for a variable, or for the test of a domain."""
Doubts = Callable[[Reading, Tree], Mapping[int, Unread]]
"""By the `id` of some leaves, why the real function may not do what they say."""


def _floor(above: Expr, below: Expr) -> Expr:
    # Z3 rounds down only where the divisor is positive.
    div = built_in("div", INT)
    is_positive = literal(below.head.origin > 0) if below.is_built else less(_ZERO, below)
    return ite(is_positive, div(above, below), div(minus(above), minus(below)))


OPERATORS: Final[dict[str, Callable[..., Expr]]] = {
    "+": plus,
    "-": minus,
    "*": times,
    "//": _floor,
    "%": lambda a, b: minus(a, times(_floor(a, b), b)),
    "neg": minus,
    "abs": lambda a: ite(less(a, _ZERO), minus(a), a),
    "max": lambda a, b: ite(less(a, b), b, a),
    "min": lambda a, b: ite(less(b, a), b, a),
    "int": lambda a: ite(a, literal(1), _ZERO),
    "not": not_,
    "==": eq,
    "!=": lambda a, b: not_(eq(a, b)),
    "<": less,
    "<=": at_most,
    ">": lambda a, b: less(b, a),
    ">=": lambda a, b: at_most(b, a),
}


def formula(value: Symbolic, atoms: Atoms) -> Expr:
    if value.operator == "constant":
        constant: Any = value.operands[0]
        return literal(constant)
    if value.operator not in OPERATORS:
        return atoms(value)
    return OPERATORS[value.operator](*(formula(part, atoms) for part in value.parts))


def branches(tree: Tree, atoms: Atoms, leaf: Callable[[Leaf], Expr]) -> Expr:
    """A tree as one formula, given the formula for each of its leaves."""
    if not isinstance(tree, Test):
        return leaf(tree)
    if (test := formula(tree.condition, atoms)).is_built:
        return branches(tree.if_true if test is TRUE else tree.if_false, atoms, leaf)
    return ite(test, branches(tree.if_true, atoms, leaf), branches(tree.if_false, atoms, leaf))


def believed(reading: Reading, doubts: Doubts) -> Tree:
    """A reading's tree, less the tests for limits and the paths that are in doubt."""

    def mended(tree: Tree) -> Tree:
        if isinstance(tree, Test):
            return Test(tree.condition, mended(tree.if_true), mended(tree.if_false))
        return doubt if type(doubt := found.get(id(tree))) is Unread else tree

    found = doubts(reading, whole := without_limits(reading.tree))
    return mended(whole)
