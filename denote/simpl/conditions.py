"""Turns the obligations of a derivation into questions for the solver, of linear size in all.

What an obligation needs is a graph in which both branches of an `if` share what follows them.
Written out it would double at each `if`. But an assertion that fails does so along one path, so it
is enough to visit each part once, with new unknowns where paths join.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from immutables import Map

from denote.simpl.assertions import Condition, Implies, Owed, Substituted
from denote.simpl.backwards import Obligation, Place
from denote.simpl.solver import Formula, Integer, Model, Solver, State
from denote.simpl.syntax import And, Boolean, Not


class Question(NamedTuple):
    """A condition fails exactly if `violation` can be true. `line` is its loop's, or 0."""

    condition: Condition
    line: int
    assertion: Boolean
    violation: Formula
    end: State


class _Path(NamedTuple):
    """When a part is reached, in which state, and from which obligations."""

    taken: Formula
    state: "Map[str, Integer]"
    origins: frozenset[int]


class Conditions:
    """Every path begins in the state `start`, at whichever place a model chooses."""

    def __init__(self, solver: Solver, obligations: Sequence[Obligation], names: list[str]) -> None:
        self._solver, self._obligations = solver, obligations
        self.start = Map({name: solver.unknown() for name in names})
        self._origin = solver.unknown()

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
                line = self._obligations[origin].place.line
                violation = solver.all([self._begins_at(origin), broken])
                yield Question(
                    "exit" if line else "post", line, owed.assertion, violation, path.state
                )

    def _begins_at(self, origin: int) -> Formula:
        return self._solver.compare(self._origin, "=", self._solver.number(origin))

    def _paths(self) -> Iterator[tuple[Owed, _Path]]:
        solver = self._solver
        awaited = _ways_in([obligation.needs for obligation in self._obligations])
        arrived: dict[int, list[_Path]] = defaultdict(list)
        pending = []
        for origin, (_, known, needs) in enumerate(self._obligations):
            taken = solver.all([self._begins_at(origin), solver.holds(known, self.start)])
            pending.append((needs, _Path(taken, self.start, frozenset([origin]))))
        while pending:
            part, path = pending.pop()
            arrived[id(part)].append(path)
            if len(arrived[id(part)]) < awaited[id(part)]:
                continue
            path = self._joined(arrived.pop(id(part)))
            match part:
                case Owed():
                    yield part, path
                case Substituted(_, value, name):
                    state = path.state.set(name, solver.value(value, path.state))
                    path = path._replace(state=state)
                case Implies(guard):
                    taken = solver.all([path.taken, solver.holds(guard, path.state)])
                    path = path._replace(taken=taken)
            pending += ((each, path) for each in _next(part))

    def _joined(self, paths: list[_Path]) -> _Path:
        if len(paths) == 1:
            return paths[0]
        solver, state = self._solver, paths[0].state
        differing = {
            name: solver.unknown(max(path.state[name].bits for path in paths))
            for name in sorted(
                {
                    name
                    for path in paths[1:]
                    for name, it in path.state.items()
                    if it is not state[name]
                }
            )
        }
        # Z3 takes fifty times as long if the branches are joined by its `If`.
        branches = (
            [path.taken, *(solver.compare(new, "=", path.state[x]) for x, new in differing.items())]
            for path in paths
        )
        origins = frozenset().union(*(path.origins for path in paths))
        return _Path(solver.any(map(solver.all, branches)), state.update(differing), origins)


def _next(part: Boolean) -> tuple[Boolean, ...]:
    """What must hold after this part of a weakest precondition."""
    match part:
        case And(left, right):
            return right, left
        case Implies(_, then) | Substituted(then):
            return (then,)
    assert isinstance(part, Owed)
    return ()


def _ways_in(roots: list[Boolean]) -> Counter[int]:
    ways: Counter[int] = Counter()
    while roots:
        ways[id(part := roots.pop())] += 1
        if ways[id(part)] == 1:
            roots += _next(part)
    return ways
