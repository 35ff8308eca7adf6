"""Runs concrete terms along every path, within a budget, and knows when it has seen them all."""

from collections.abc import Generator, Iterator
from dataclasses import dataclass, field
from heapq import heappop, heappush
from typing import Any, Final

from denote.core.definitions import Definition
from denote.core.derivations import Derivation
from denote.core.overlap import may_step, rivals
from denote.core.patterns import Meta
from denote.core.rules import Rules
from denote.core.search import Search
from denote.core.small_step import right_side
from denote.core.terms import Node
from denote.proof.divergence import Divergence
from denote.proof.folds import Fold

_MOST_RESULTS: Final = 12
_GROWTH: Final = 8
_FEW_TERMS: Final = 40


@dataclass
class Budget:
    """Work that is left, in goals searched. Unlike time, it is the same on each run."""

    left: int = 0


class Results(Search):
    """The engine's search, cut off where premises lead on for ever or results have no end."""

    def __init__(self, rules: Rules, size: Fold[int], budget: Budget, inert: Any = ()) -> None:
        super().__init__(rules)
        self._size, self._budget, self._inert = size, budget, inert
        self._largest = 0
        self._is_cut = False
        self._known: dict[Node, tuple[list[Derivation], bool]] = {}

    def of(self, term: Node) -> tuple[list[Derivation], bool]:
        """A derivation for each right side that was found, and whether there are no others."""
        if term not in self._known:
            self._largest, self._is_cut = 2 * self._size(term) + _GROWTH, False
            self.goals_left = allowed = min(400 + 20 * self._size(term), 400_000)
            try:
                found = self.all(term)
            except Exception:  # Exhausted, or whatever a user's operation raises.
                found, self._is_cut = [], True
            self._budget.left -= 1 + int(allowed - self.goals_left)
            if self._is_cut:
                self.forget()
            self._known[term] = found, not self._is_cut
        return self._known[term]

    def _solve(self, left: Any, one: bool) -> Generator[Any, list[Derivation], list[Derivation]]:
        if left in self._inert:
            return []
        if self._size(left) > self._largest and not self._is_written(left):
            self._is_cut = True
            return []
        found = yield from super()._solve(left, one)
        most = _MOST_RESULTS + (0 if self.met_cycle else self._size(left))
        self._is_cut |= len(found) > most
        return found[:most]

    def _is_written(self, left: Node) -> bool:
        """Whether a large goal may just be made of large terms that the rules spell out."""
        written = (self._size(premise) for rule in self._rules for premise in rule.judgments)
        return self._size(left) <= self._largest + max(
            (n for n in written if n > _GROWTH), default=0
        )


@dataclass
class Reach:
    """What a term reaches. If `is_whole`, it reaches no other values or normal forms."""

    values: list[Node] = field(default_factory=list)
    normal_forms: list[Node] = field(default_factory=list)
    stuck: list[Node] = field(default_factory=list)
    came_from: dict[Node, Node | None] = field(default_factory=dict)
    is_whole: bool = True
    is_cut_short: bool = False  # The rest of the only path is unseen, but known to be endless.
    endless: str = ""

    def path_to(self, term: Node | None) -> list[Node]:
        path = []
        while term is not None:
            path.append(term)
            term = self.came_from[term]
        return path[::-1]


class Paths:
    """Every path under one set of step rules."""

    def __init__(self, language: Definition, rules: Rules, size: Fold[int], budget: Budget) -> None:
        self._values, self._size, self._budget = language.values, size, budget
        any_value = Meta("v", language.values.sort, language.values)
        values_rest = not may_step(rules, any_value)
        self.steps = Results(rules, size, budget, language.values if values_rest else ())
        self._divergence = Divergence(rules, language.terms)
        # Then an endless path is the only path, and there is no value on it.
        self._has_one_path = (
            values_rest and not rivals(rules) and all(len(r.judgments) < 2 for r in rules)
        )
        self._known: dict[Node, Reach] = {}

    def reach(self, start: Node) -> Reach:
        if start not in self._known:
            self._known[start] = self._explored(start)
        return self._known[start]

    def _explored(self, start: Node) -> Reach:
        reach = Reach(came_from={start: None})
        edges: dict[Node, list[Node]] = {}
        pending = [(0, 0, start)]  # The smallest first, as rules that grow terms lead nowhere.
        while pending:
            if len(edges) > _FEW_TERMS + 3 * self._size(start) * (not reach.endless) or (
                self._budget.left < 0 and len(edges) > _FEW_TERMS
            ):
                reach.is_whole = False
                break
            term = heappop(pending)[2]
            found, is_all = self.steps.of(term)
            edges[term] = [right_side(derivation) for derivation in found]
            self._budget.left -= 1 + len(found)
            reach.is_whole &= is_all
            reach.values += [term] if term in self._values else []
            if is_all and not found:
                reach.normal_forms.append(term)
                reach.stuck += [] if term in self._values else [term]
            for after in edges[term]:
                if not reach.endless and self._size(after) >= self._size(term):
                    reach.endless = self._divergence.reason(reach.path_to(term), after)
                if after not in reach.came_from:
                    reach.came_from[after] = term
                    heappush(pending, (self._size(after), len(reach.came_from), after))
            if reach.endless and self._has_one_path:
                reach.is_cut_short = True
                return reach
        if not reach.endless and (cycle := next(_on_cycles(start, edges), None)) is not None:
            reach.endless = self._divergence.reason([cycle], cycle)
        return reach


def _on_cycles(start: Node, edges: dict[Node, list[Node]]) -> Iterator[Node]:
    path, done = {start: iter(edges[start])}, set()
    while path:
        after = next(path[next(reversed(path))], None)
        if after is None:
            done.add(path.popitem()[0])
        elif after in path:
            yield after
        elif after not in done:
            path[after] = iter(edges.get(after, ()))
