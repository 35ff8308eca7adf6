"""Runs a set of big-step rules: compiled where they leave no choice, by search where they do."""

from collections.abc import Callable
from functools import cached_property, partial
from typing import Any

from denote.core.base import limits
from denote.core.compiler.big_step_loop import Run, compile_big_step
from denote.core.compiler.decisions import Decision, decisions
from denote.core.compiler.repeats import Loops
from denote.core.inference.derivations import Derivation, judgment_of
from denote.core.inference.near_misses import Answers, Miss, attempts, summary
from denote.core.inference.rules import Rules
from denote.core.inference.search import Exhausted, Search
from denote.core.styles.outcomes import Outcome, OutOfFuel, Stuck, Value
from denote.core.syntax.memory import Phrase, join, split


class BigStep:
    """The big-step style of one language."""

    def __init__(self, rules: Rules) -> None:
        self.rules = rules

    @cached_property
    def trees(self) -> list[Decision] | None:
        return decisions(self.rules) if self.rules._are_arrows_alone else None

    @cached_property
    def _run(self) -> Run:
        return compile_big_step(self.rules, self.trees or [], recording=False)

    @cached_property
    def _record(self) -> Run:
        return compile_big_step(self.rules, self.trees or [], recording=True)

    def evaluate(self, start: Phrase, fuel: int) -> Outcome[Any]:
        if self.trees is None:
            return _outcome(self._sought(start, fuel, every=False)[0])
        try:
            derived, term, memory, _, left = self._run(*split(start), fuel)  # type: ignore[arg-type]
        except Loops:
            return OutOfFuel(fuel, loops=True)
        if left < 0:
            return OutOfFuel(fuel)
        end = join(term, memory)
        return Value(end) if derived else Stuck(end, partial(self._reason, end, fuel))

    def derive(self, start: Phrase, fuel: int) -> Derivation | Stuck | OutOfFuel:
        if self.trees is None:
            return self._sought(start, fuel, every=False)[0]
        # A run without the tree is cheap, and spares building one that fuel would cut short.
        outcome = self.evaluate(start, fuel)
        if not isinstance(outcome, Value):
            return outcome
        derivation = self._record(*split(start), fuel)[3]  # type: ignore[arg-type]
        assert derivation
        return derivation

    def outcomes(self, start: Phrase, fuel: int) -> list[Outcome[Any]]:
        """Every result that the rules derive, or the reason why there is none."""
        return [outcome for outcome, _ in self.ends(start, fuel)]

    def ends(self, start: Phrase, fuel: int) -> list[tuple[Outcome[Any], Derivation | None]]:
        """The `outcomes`, each with its derivation where a search found one."""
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
        answers = answers_from(search.all)
        *_, end = failing_goals(self.rules, start, answers)
        misses = [attempt.miss for attempt in attempts(self.rules, end, answers)]
        return [Stuck(end, summary(end, misses, "has no derivation"))]

    def _reason(self, goal: Phrase, fuel: int) -> str:
        return summary(goal, self.misses(goal, fuel), "has no derivation")

    def misses(self, goal: Phrase, fuel: int) -> list[Miss]:
        """What each rule needed for a goal that has no derivation."""
        known: dict[Phrase, list[Phrase]] = {}
        if self.trees is None:
            search = Search(self.rules)  # It has ended on this goal before.
            return [it.miss for it in attempts(self.rules, goal, answers_from(search.all))]

        def answers(left: Phrase) -> list[Phrase]:
            if left not in known:
                outcome = self.evaluate(left, fuel)
                known[left] = [outcome.value] if isinstance(outcome, Value) else []
            return known[left]

        return [attempt.miss for attempt in attempts(self.rules, goal, answers)]


def answers_from(derive: Callable[[Phrase], list[Derivation]]) -> Answers:
    """The right sides of the derivations that `derive` finds."""
    return lambda left: [judgment_of(each)._answer for each in derive(left)]


def failing_goals(rules: Rules, start: Phrase, answers: Answers) -> list[Phrase]:
    """A goal without a derivation, the premise that it lacks, and so on to the one at fault."""
    path = {start: None}
    goal = start
    while True:
        blocked = (a.asked[-1] for a in attempts(rules, goal, answers) if a.blocked)
        inner = next((each for each in blocked if each not in path), None)
        if inner is None:
            return list(path)
        goal, path[inner] = inner, None


def _outcome(found: Derivation | Stuck | OutOfFuel) -> Outcome[Any]:
    return Value(judgment_of(found).right) if isinstance(found, Derivation) else found
