"""Runs a set of step rules: compiled where they have contexts, by search where they do not."""

from collections import deque
from collections.abc import Callable, Generator, Iterator
from functools import cached_property, partial
from typing import Any

from denote.core.base import limits
from denote.core.base.errors import LimitError
from denote.core.compiler.contexts import contexts
from denote.core.compiler.repeats import FIRST_LOOK, Loops, RepeatFinder
from denote.core.compiler.small_step_loop import StepMachine
from denote.core.inference.derivations import Derivation, right_side
from denote.core.inference.near_misses import Miss, is_final, step_misses, stuck_parts, summary
from denote.core.inference.overlap import overlapping_rules, subject
from denote.core.inference.rules import Rule, Rules
from denote.core.inference.search import Exhausted, Search
from denote.core.styles.outcomes import Outcome, OutOfFuel, Stuck, Value
from denote.core.styles.traces import Step, step_by
from denote.core.syntax.memory import Config, Memory, Phrase, join, split, term_and_memory, term_of
from denote.core.syntax.operations import calls_in
from denote.core.syntax.patterns import Category
from denote.core.syntax.terms import Node, subterms


class SmallStep:
    """The small-step style of one language."""

    def __init__(self, rules: Rules, values: Category[Any]) -> None:
        self.rules, self.values = rules, values

    @cached_property
    def machine(self) -> StepMachine | None:
        found = contexts(self.rules) if self.rules._are_arrows_alone else None
        return StepMachine(self.rules, found, self.values) if found else None

    def search(self, fuel: int) -> Search:
        return Search(self.rules, limits.search_goals(fuel))

    def successors(self, start: Phrase, fuel: int, *, first_only: bool = False) -> list[Step]:
        # Where rules have contexts, each premise is about a part, so the search ends by itself.
        search = Search(self.rules) if self.machine else self.search(fuel)
        try:
            found = [search.first(start)] if first_only else list(search.all(start))
        except Exhausted:
            raise LimitError(
                f"the search for a step gave up after {limits.search_goals(fuel):,} goals; "
                "a rule's premise may lead on for ever"
            ) from None
        return [step_by(derivation) for derivation in found if derivation]

    def normalize(self, start: Phrase, fuel: int) -> Outcome[Any]:
        try:
            if not self.machine:
                return self._by_search(start, fuel)
            term, memory, left = self.machine.run(*term_and_memory(start), fuel)
        except Loops as repeat:
            return OutOfFuel(fuel, steps=fuel - repeat.fuel, loops=True)
        if left < 0:
            return OutOfFuel(fuel, steps=fuel)
        return self.outcome(join(term, memory), fuel - left)

    def _by_search(self, start: Phrase, fuel: int) -> Outcome[Any]:
        steps, repeats = self.steps(start, fuel), RepeatFinder()
        left, mark = fuel, fuel - FIRST_LOOK
        while True:
            try:
                step = next(steps)
            except StopIteration as end:
                outcome: Outcome[Any] = end.value
                return outcome
            if (left := left - 1) < mark:
                mark = repeats.look(step.after, None, None, left)

    def steps(self, start: Phrase, fuel: int) -> Generator[Step, None, Outcome[Any]]:
        taken, last = 0, None
        try:
            for step in self._compiled_steps(start) if self.machine else self._sought(start, fuel):
                if taken == fuel:
                    raise Exhausted
                taken, last = taken + 1, step
                yield step
        except Exhausted:
            return OutOfFuel(fuel, steps=taken)
        return self.outcome(last.after if last else start, taken)

    def _compiled_steps(self, start: Phrase) -> Iterator[Step]:
        assert self.machine
        before: Phrase | Callable[[], Phrase] = start
        for state in self.machine.states(*term_and_memory(start)):
            after = partial(self.machine.plug, *state)
            yield Step(before, after, self._derive)
            before = after

    def _derive(self, before: Phrase) -> Derivation:
        derivation = Search(self.rules).first(before)
        assert derivation
        return derivation

    def _sought(self, current: Phrase, fuel: int) -> Iterator[Step]:
        search = self.search(fuel)
        while split(current)[0] is not None and (derivation := search.first(current)):
            yield step_by(derivation)
            current = right_side(derivation)
            search.forget()

    def outcome(self, normal_form: Phrase, steps: int) -> Outcome[Any]:
        if is_final(normal_form, self.values):
            return Value(term_of(normal_form), steps=steps, _end=normal_form)
        return Stuck(normal_form, partial(self._reason, normal_form), steps)

    def faults(self, normal_form: Phrase, most: int) -> list[tuple[Phrase, list[Miss]]]:
        """The innermost stuck parts of a normal form, innermost first, and what rules needed."""
        # Where rules have contexts, a part that could step would make the whole step.
        answers = (lambda _: ()) if self.machine else Search(self.rules).answers
        parts = deque(stuck_parts(self.rules, self.values, normal_form, answers), most)
        return [(it, step_misses(self.rules, self.values, it, answers)) for it in reversed(parts)]

    def _reason(self, normal_form: Phrase) -> str:
        [(part, misses)] = self.faults(normal_form, 1)
        return summary(part, misses, "is stuck")

    @cached_property
    def _branching(self) -> set[type]:
        """The constructors that can lead to a choice of rules. `Node` stands for all."""
        if not self.rules._are_arrows_alone:
            return {Node}
        found = {_head(second) for _, second in overlapping_rules(self.rules)}
        if not found:
            return found
        for _ in self.rules:
            for rule in self.rules:
                parts = (*rule.given, rule.conclusion)
                built = {type(term) for part in parts for term in subterms(part)}
                if built & found or any(any(calls_in(part)) for part in parts):
                    found.add(_head(rule))
        return found

    def may_branch(self, start: Phrase) -> bool:
        if not self._branching:
            return False
        if Node in self._branching or isinstance(start, Config | Memory):
            return True
        return any(type(part) in self._branching for part in subterms(start))


def _head(rule: Rule) -> type:
    term = subject(rule.conclusion)
    return type(term) if isinstance(term, Node) else Node
