"""A second net under the reading of Python: the real function is run on a model of each path.

Where it does not give what was read, the path counts as not understood.
"""

from collections.abc import Iterator
from functools import cached_property

from denote.core.denotations.equation_trees import Reading
from denote.core.symbolic import bytecode
from denote.core.symbolic.computations import Computation
from denote.core.symbolic.unknowns import Symbolic, Test, Tree, Unread
from denote.proof.kernel.formulas import INT, Expr, Inexpressible, eq, literal, not_, variable
from denote.proof.kernel.readings import formula
from denote.proof.kernel.solver import Effort
from denote.proof.kernel.sorts import PRIMITIVE_SORTS
from denote.proof.models.finder import ModelFinder
from denote.proof.models.samples import confirmed_leaf, unknowns_in


class Confirmer:
    def __init__(self) -> None:
        self._variables: dict[object, Expr] = {}
        self._domains: dict[object, int] = {}

    @cached_property
    def _solver(self) -> ModelFinder:
        return ModelFinder(Effort(steps=200_000, seconds=2))

    def __call__(self, reading: Reading, tree: Tree) -> dict[int, Unread]:
        # Not even an operation is taken on trust, merely because this Python is not read.
        if bytecode.UNTESTED and not isinstance(reading.function, Computation):
            raise Inexpressible(bytecode.UNTESTED)
        return dict(self._doubts(reading, tree))

    def _doubts(self, reading: Reading, tree: Tree) -> Iterator[tuple[int, Unread]]:
        if isinstance(tree, Test):
            test = formula(tree.condition, self._atom)
            for holds, branch in ((test, tree.if_true), (not_(test), tree.if_false)):
                with self._solver.scope():
                    self._solver.add(holds)
                    if not isinstance(branch, Test) or self._solver.check() != "unsat":
                        yield from self._doubts(reading, branch)
        elif not isinstance(tree, Unread):
            unknowns = unknowns_in((reading.function, reading.arguments, tree), set())
            wanted = {it: formula(it, self._atom) for it in unknowns}
            if (model := self._solver.model(wanted.values())) is not None:
                values = {
                    it: model[e].head.origin if e in model else it.sort()
                    for it, e in wanted.items()
                }
                if isinstance(found := confirmed_leaf(reading, tree, values), Unread):
                    yield id(tree), found

    def _atom(self, atom: Symbolic) -> Expr:
        sort = INT if atom.operator == "in" else PRIMITIVE_SORTS[atom.sort]
        key = atom.operator, atom.operands[0], sort
        unknown = self._variables.setdefault(key, variable("x", sort))
        if atom.operator != "in":
            return unknown
        return eq(unknown, literal(self._domains.setdefault(atom.operands[1], len(self._domains))))
