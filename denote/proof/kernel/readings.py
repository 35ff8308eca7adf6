"""What a Python function that has been read means as a formula.

A second net hangs under the reading: the real function is run on a model of each path. Where it
does not give what was read, the path counts as not understood.
"""

from collections.abc import Callable
from typing import Any, Final

from denote.core.denotations.equation_trees import Reading
from denote.core.denotations.samples import confirmed_leaf, unknowns_in
from denote.core.symbolic import bytecode
from denote.core.symbolic.unknowns import (
    Instance,
    Leaf,
    Symbolic,
    Test,
    Tree,
    Unread,
    without_limits,
)
from denote.proof.kernel.facts import _granted
from denote.proof.kernel.formulas import (
    INT,
    TRUE,
    Expr,
    Inexpressible,
    at_most,
    built_in,
    eq,
    ite,
    less,
    literal,
    minus,
    not_,
    plus,
    times,
    variable,
)  # fmt: skip
from denote.proof.kernel.solver import Effort, Solver
from denote.proof.kernel.sorts import PRIMITIVE_SORTS

PURE: Final = _granted(
    "axiom",
    "pure Python: equations and operations are functions, and do what is read from them",
    (),
)
_ZERO: Final = literal(0)

Atoms = Callable[[Symbolic], Expr]
"""Gives the formula for a variable, or for the test of a domain."""


def _floor(above: Expr, below: Expr) -> Expr:
    # Z3 rounds down only where the divisor is positive.
    div = built_in("div", INT)
    is_positive = literal(below.head.origin > 0) if below.is_built else less(_ZERO, below)
    return ite(is_positive, div(above, below), div(minus(above), minus(below)))


_OPERATORS: Final[dict[str, Callable[..., Expr]]] = {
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
    if value.operator not in _OPERATORS:
        return atoms(value)
    return _OPERATORS[value.operator](*(formula(part, atoms) for part in value.parts))


def branches(tree: Tree, atoms: Atoms, leaf: Callable[[Leaf], Expr]) -> Expr:
    """A tree as one formula, given the formula for each of its leaves."""
    if not isinstance(tree, Test):
        return leaf(tree)
    if (test := formula(tree.condition, atoms)).is_built:
        return branches(tree.if_true if test is TRUE else tree.if_false, atoms, leaf)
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


class Confirmer:
    """It has a solver of its own, because functions are read in the middle of other questions."""

    def __init__(self) -> None:
        self.solver = Solver(Effort(steps=200_000, seconds=2))
        self._variables: dict[object, Expr] = {}
        self._domains: dict[object, int] = {}

    def confirmed(self, reading: Reading) -> Tree:
        """The reading's tree, less the tests for limits and what the real function belies."""
        if bytecode.UNTESTED:  # Not even an operation is taken on trust, merely for that reason.
            raise Inexpressible(bytecode.UNTESTED)
        return self._tree(reading, without_limits(reading.tree))

    def _tree(self, reading: Reading, tree: Tree) -> Tree:
        if not isinstance(tree, Test):
            return self._leaf(reading, tree)
        test, found = formula(tree.condition, self._atom), []
        for holds, branch in ((test, tree.if_true), (not_(test), tree.if_false)):
            with self.solver.scope():
                self.solver.add(holds)
                is_dead = isinstance(branch, Test) and self.solver.check() == "unsat"
                found.append(None if is_dead else self._tree(reading, branch))
        if found[0] is None or found[1] is None:
            return found[0] or found[1] or tree
        return Test(tree.condition, found[0], found[1])

    def _atom(self, atom: Symbolic) -> Expr:
        sort = INT if atom.operator == "in" else PRIMITIVE_SORTS[atom.sort]
        key = atom.operator, atom.operands[0], sort
        unknown = self._variables.setdefault(key, variable("x", sort))
        if atom.operator != "in":
            return unknown
        return eq(unknown, literal(self._domains.setdefault(atom.operands[1], len(self._domains))))

    def _leaf(self, reading: Reading, leaf: Leaf) -> Leaf:
        if isinstance(leaf, Unread):
            return leaf
        wanted = {it: formula(it, self._atom) for it in unknowns_in(reading, leaf)}
        model = self.solver.model(wanted.values())
        if model is None:  # No input takes this path, or none was found.
            return leaf
        values = {it: model[e].head.origin if e in model else it.sort() for it, e in wanted.items()}
        return confirmed_leaf(reading, leaf, values)
