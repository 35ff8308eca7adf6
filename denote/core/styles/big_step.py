"""Runs a set of big-step rules: compiled where they leave no choice, by search where they do."""

from functools import cache, cached_property, partial
from typing import Any

from denote.core.base import limits
from denote.core.compiler.big_step_loop import BigStepCompiler, Run
from denote.core.compiler.decisions import Decision, decisions
from denote.core.compiler.repeats import Loops
from denote.core.inference.derivations import Derivation, right_side
from denote.core.inference.near_misses import Miss, failing_goals, misses_of, summary
from denote.core.inference.rules import Rules
from denote.core.inference.search import Exhausted, Search
from denote.core.styles.outcomes import Outcome, OutOfFuel, Stuck, Value
from denote.core.syntax.memory import Phrase, join, split, term_and_memory


class BigStep:
    """The big-step style of one language."""

    def __init__(self, rules: Rules) -> None:
        self.rules = rules

    @cached_property
    def trees(self) -> list[Decision] | None:
        return decisions(self.rules) if self.rules._are_arrows_alone else None

    @cached_property
    def _run(self) -> Run:
        return BigStepCompiler(self.rules, self.trees or [], recording=False).compile()

    @cached_property
    def _record(self) -> Run:
        return BigStepCompiler(self.rules, self.trees or [], recording=True).compile()

    def evaluate(self, start: Phrase, fuel: int) -> Outcome[Any]:
        if self.trees is None:
            return _outcome(self._sought(start, fuel, every=False)[0])
        try:
            derived, term, memory, _, left = self._run(*term_and_memory(start), fuel)
        except Loops:
            return OutOfFuel(fuel, loops=True)
        if left < 0:
            return OutOfFuel(fuel)
        end = join(term, memory)
        return Value(end) if derived else Stuck(end, lambda: summary(end, self.misses(end, fuel)))

    def derive(self, start: Phrase, fuel: int) -> Derivation | Stuck | OutOfFuel:
        if self.trees is None:
            return self._sought(start, fuel, every=False)[0]
        # A run without the tree is cheap, and spares building one that fuel would cut short.
        outcome = self.evaluate(start, fuel)
        if not isinstance(outcome, Value):
            return outcome
        derivation = self._record(*term_and_memory(start), fuel)[3]
        assert derivation
        return derivation

    def results(self, start: Phrase, fuel: int) -> list[Phrase]:
        """Every result that the rules derive."""
        return [it.value for it, _ in self.ends(start, fuel) if isinstance(it, Value)]

    def ends(self, start: Phrase, fuel: int) -> list[tuple[Outcome[Any], Derivation | None]]:
        """Every result, with its derivation if a search found it, or else why there is none."""
        if self.trees is not None:
            return [(self.evaluate(start, fuel), None)]
        found = self._sought(start, fuel, every=True)
        return [(_outcome(it), it if isinstance(it, Derivation) else None) for it in found]

    def _sought(
        self, start: Phrase, fuel: int, *, every: bool
    ) -> list[Derivation | Stuck | OutOfFuel]:
        search = Search(self.rules, min(fuel, limits.search_goals(fuel)))
        try:
            found = search.all(start) if every else list(filter(None, [search.first(start)]))
        except Exhausted:
            first = self._sought(start, fuel, every=False) if every else []
            return [*(it for it in first if isinstance(it, Derivation)), OutOfFuel(fuel)]
        if found:
            return list(found)
        if search.met_cycle and split(start)[1] is not None:
            return [OutOfFuel(fuel, loops=True)]
        search.goals_left = float("inf")  # What follows only asks about solved goals.
        *_, end = failing_goals(self.rules, start, search.answers)
        return [Stuck(end, summary(end, misses_of(self.rules, end, search.answers)))]

    def misses(self, goal: Phrase, fuel: int) -> list[Miss]:
        """What each rule needed for a goal that has no derivation."""
        if self.trees is None:  # A search has ended on this goal before.
            return misses_of(self.rules, goal, Search(self.rules).answers)
        return misses_of(self.rules, goal, cache(partial(self.results, fuel=fuel)))


def _outcome(found: Derivation | Stuck | OutOfFuel) -> Outcome[Any]:
    return Value(right_side(found)) if isinstance(found, Derivation) else found
