"""Turns the obligations of a derivation into questions for the solver, of linear size in all.

What an obligation needs is a graph in which both branches of an `if` share what follows them.
Written out it would double at each `if`. But an assertion that fails does so along one path, so it
is enough to visit each part once, with new unknowns where paths join.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Final, NamedTuple

from denote import Node
from denote.core.base.maps import frozen, updated
from denote.core.syntax.terms import fold, subterms
from denote.simpl.hoare.assertions import Condition, Implies, Owed, Substituted, identifiers
from denote.proof.kernel.formulas import Expr
from denote.simpl.hoare.backwards import Entailment, Place
from denote.simpl.hoare.formulas import Model, Formulas, State
from denote.simpl.syntax import And, Boolean, Expression, Ident, Not, Op, Rel

_MOST_SUMS: Final = 8


class Question(NamedTuple):
    """A condition fails exactly if `violation` can be true. `line` is its loop's, or 0."""

    condition: Condition
    line: int
    assertion: Boolean
    violation: Expr
    end: State


class _Path(NamedTuple):
    """When a part is reached, in which state, and from which obligations."""

    taken: Expr
    state: State
    origins: frozenset[int]


class Conditions:
    """Every path begins in the state `start`, at whichever place a model chooses."""

    def __init__(
        self, solver: Formulas, obligations: Sequence[Entailment], names: list[str]
    ) -> None:
        self._solver, self._obligations = solver, obligations
        self.start = frozen({name: solver.unknown() for name in names})
        self._origin = solver.unknown()
        self._awaited, owed = _ways_in([obligation.needs for obligation in obligations])
        self._sums = _compared_sums(owed)

    def place(self, model: Model) -> Place:
        """Where the path of a model begins."""
        return self._obligations[model.value(self._origin)].place

    def questions(self, only: Condition | None = None) -> Iterator[Question]:
        solver = self._solver
        for owed, path in self._paths():
            if only not in (None, owed.condition):
                continue
            broken = solver.all([path.taken, solver.holds(Not(owed.assertion), path.state)])
            if owed.condition != "post":
                yield Question(owed.condition, owed.line, owed.assertion, broken, path.state)
                continue
            # The postcondition is owed by whichever loop came last.
            for origin in sorted(path.origins, reverse=True):
                place = self._obligations[origin].place
                line = place.line if place.where == "after" else 0
                violation = solver.all([self._begins_at(origin), broken])
                condition: Condition = "exit" if line else "post"
                yield Question(condition, line, owed.assertion, violation, path.state)

    def _begins_at(self, origin: int) -> Expr:
        return self._solver.compare(self._origin, "=", self._solver.number(origin))

    def _paths(self) -> Iterator[tuple[Owed, _Path]]:
        solver = self._solver
        arrived: dict[int, list[_Path]] = defaultdict(list)
        pending = []
        for origin, (_, known, needs) in enumerate(self._obligations):
            taken = solver.all([self._begins_at(origin), solver.holds(known, self.start)])
            pending.append((needs, _Path(taken, self.start, frozenset([origin]))))
        while pending:
            part, path = pending.pop()
            arrived[id(part)].append(path)
            if len(arrived[id(part)]) < self._awaited[id(part)]:
                continue
            path = self._joined(arrived.pop(id(part)))
            match part:
                case Owed():
                    yield part, path
                case Substituted(_, value, name):
                    state = updated(path.state, name, solver.value(value, path.state))
                    path = path._replace(state=state)
                case Implies(guard):
                    taken = solver.all([path.taken, solver.holds(guard, path.state)])
                    path = path._replace(taken=taken)
            pending += ((each, path) for each in _next(part))

    def _joined(self, paths: list[_Path]) -> _Path:
        if len(paths) == 1:
            return paths[0]
        solver, first = self._solver, paths[0].state
        differing = {x for path in paths for x, it in path.state.items() if it is not first[x]}
        bits = {x: max(path.state[x].bits for path in paths) for x in sorted(differing)}
        state = first
        for name, most in bits.items():
            state = updated(state, name, solver.unknown(most))
        # Saying how `y + z` changes adds no fact, but spares Z3 from trying every mix of branches.
        sums = [each for each, names in self._sums.items() if len(names & differing) > 1]
        carried = [*map(Ident, bits), *sums[:_MOST_SUMS]]
        joined = [solver.value(each, state) for each in carried]

        def branch(path: _Path) -> Expr:
            pairs = zip(joined, (solver.value(each, path.state) for each in carried), strict=True)
            return solver.all([path.taken, *(solver.compare(new, "=", old) for new, old in pairs)])

        origins = frozenset().union(*(path.origins for path in paths))
        # Z3 takes fifty times as long if the branches are joined by its `If`.
        return _Path(solver.any(map(branch, paths)), state, origins)


def _compared_sums(assertions: Iterable[Boolean]) -> dict[Expression, set[str]]:
    """The difference of the two sides of each linear comparison, with its identifiers."""
    relations = (part for each in assertions for part in subterms(each) if isinstance(part, Rel))
    differences = (Op("-", relation.left, relation.right) for relation in relations)
    return {each: set(identifiers(each)) for each in differences if fold(each, _degree) == 1}


def _degree(node: Node, below: list[int]) -> int:
    if isinstance(node, Op) and node.operator == "*":
        return sum(below)
    return max(below, default=int(isinstance(node, Ident)))


def _next(part: Boolean) -> tuple[Boolean, ...]:
    """What must hold after this part of a weakest precondition."""
    match part:
        case And(left, right):
            return right, left
        case Implies(_, then) | Substituted(then):
            return (then,)
    assert isinstance(part, Owed)
    return ()


def _ways_in(roots: list[Boolean]) -> tuple[Counter[int], list[Boolean]]:
    """How many paths lead to each part, and the assertions in which they end."""
    ways: Counter[int] = Counter()
    ends = []
    while roots:
        ways[id(part := roots.pop())] += 1
        if ways[id(part)] == 1:
            roots += _next(part)
            ends += [part.assertion] if isinstance(part, Owed) else []
    return ways, ends
