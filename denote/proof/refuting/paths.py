"""Runs concrete terms along every path, within a budget, and knows when it has seen them all."""

from collections.abc import Callable, Generator
from dataclasses import dataclass, field
from functools import cache
from graphlib import CycleError, TopologicalSorter
from heapq import heappop, heappush
from typing import Any, Final

from denote.core.base.errors import LimitError
from denote.core.definition import Definition
from denote.core.inference.derivations import Derivation, right_side
from denote.core.inference.near_misses import is_final
from denote.core.inference.overlap import covers, is_free, may_step, overlapping_rules
from denote.core.inference.rules import Rules
from denote.core.inference.search import Exhausted, Search
from denote.core.syntax.memory import Config, Memory, term_of
from denote.core.syntax.patterns import Meta
from denote.core.syntax.terms import Node
from denote.proof.refuting.divergence import Divergence

_MOST_GOALS: Final = 50_000
_FEW_TERMS: Final = 40


@dataclass
class Budget:
    """Work that is left, in goals searched. Unlike time, it is the same on each run."""

    left: int = 0


class Results(Search):
    """The engine's search, cut off where premises lead on for ever or results have no end."""

    def __init__(
        self, rules: Rules, size: Callable[[Any], int], budget: Budget, inert: Any = ()
    ) -> None:
        super().__init__(rules)
        self._size, self._budget, self._inert = size, budget, inert
        self._largest = self._most = 0
        # A premise may ask about a large term that its rule spells out.
        asked = (j._asked for rule in rules for j in rule.judgments)
        self._spelled_out = max((size(t) - 1 for t in asked if isinstance(t, Node)), default=0)
        self._is_cut = False
        self.of = cache(self._searched)

    def _searched(self, term: Node) -> tuple[list[Derivation], bool]:
        """A derivation for each right side that was found, and whether there are no others."""
        size = self._size(term) + self._spelled_out
        found = self._within(term, 2 * size + 8, 12)
        is_all = not self._is_cut
        # A narrow search may still find some results where a wide one gets lost.
        if found is None and size < 100:
            found = self._within(term, size + 1, 3)
            self.forget()
        return found or [], is_all

    def _within(self, term: Node, largest: int, most: int) -> list[Derivation] | None:
        self._largest, self._most, self._is_cut = largest, most, False
        self.goals_left = allowed = min(400 + 20 * self._size(term), _MOST_GOALS)
        try:
            return self.all(term)
        except (Exhausted, LimitError):
            self._is_cut = True
            return None
        finally:
            self._budget.left -= 1 + int(allowed - self.goals_left)
            if self._is_cut:
                self.forget()

    def _solve(self, left: Any, one: bool) -> Generator[Any, list[Derivation], list[Derivation]]:
        if isinstance(left, Memory) or term_of(left) in self._inert:
            return []
        if self._size(left) > self._largest:
            self._is_cut = True
            return []
        found = yield from super()._solve(left, one)
        most = self._most + (0 if self.met_cycle else self._size(left))
        self._is_cut |= len(found) > most
        return found[:most]


@dataclass
class Reach:
    """What a term reaches. If `is_whole`, it reaches no other values or normal forms."""

    values: list[Any] = field(default_factory=list)
    normal_forms: list[Node] = field(default_factory=list)
    stuck: list[Node] = field(default_factory=list)
    came_from: dict[Node, Node | None] = field(default_factory=dict)
    is_whole: bool = True
    may_stick: bool = True  # Whether paths that were not followed may end in a stuck term.
    is_cut_short: bool = False  # The rest of the only path is unseen, but known to be endless.
    endless: str = ""

    @property
    def never_sticks(self) -> bool:
        return not self.stuck and (self.is_whole or not self.may_stick)

    def path_to(self, term: Node | None) -> list[Node]:
        path = []
        while term is not None:
            path.append(term)
            term = self.came_from[term]
        return path[::-1]


class Paths:
    """Every path under one set of step rules."""

    def __init__(
        self, language: Definition, rules: Rules, size: Callable[[Any], int], budget: Budget
    ) -> None:
        self._values, self._size, self._budget = language.values, size, budget
        self._result = language.result
        any_value = Meta("v", language.values.sort, language.values)
        values_rest = not may_step(rules, any_value)
        self.steps = Results(rules, size, budget, language.values if values_rest else ())
        self._divergence = Divergence(rules, language.terms)
        are_simple = values_rest and all(len(rule.judgments) < 2 for rule in rules)
        # Then an endless path is the only path, and there is no value on it.
        self._has_one_path = are_simple and not overlapping_rules(rules)
        axioms = [rule.conclusion._asked for rule in rules if not rule.given]
        self._all_step = any(
            is_free(left) and all(covers(left, Meta("t", cls)) for cls in language.terms)
            for left in axioms
        )
        self.reach = cache(self._explored)

    def _explored(self, start: Node) -> Reach:
        reach = Reach(came_from={start: None}, may_stick=not self._all_step)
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
            is_normal, is_result = is_all and not found, is_final(term, self._values)
            if is_result and (is_normal or not isinstance(term, Config)):
                reach.values.append(self._result(term))
            if is_normal:
                reach.normal_forms.append(term)
                reach.stuck += [] if is_result else [term]
            for after in edges[term]:
                if not reach.endless and self._size(after) >= self._size(term):
                    reach.endless = self._divergence.reason(reach.path_to(term), after)
                if after not in reach.came_from:
                    reach.came_from[after] = term
                    heappush(pending, (self._size(after), len(reach.came_from), after))
            if reach.endless and self._has_one_path:
                reach.is_cut_short = True
                return reach
        if not reach.endless:
            try:
                TopologicalSorter(edges).prepare()
            except CycleError as error:
                again = error.args[1][0]
                reach.endless = self._divergence.reason([again], again)
        return reach
