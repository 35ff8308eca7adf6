"""A law as a conjecture: how it is proved, and how it is put to the test."""

from collections.abc import Iterable
from functools import partial
from itertools import islice
from typing import Any, Final

from denote.core.base.errors import listing
from denote.core.definition import Definition
from denote.core.denotations.endings import NoResult
from denote.core.denotations.equations import Wrong
from denote.core.reports.proof import Witness
from denote.core.syntax.memory import Config, join
from denote.core.syntax.operations import filled, metas_in
from denote.core.syntax.printing import brief, show
from denote.core.syntax.terms import Node, subterms
from denote.proof.agreement_theorems import memories_in_words
from denote.proof.claims import styles
from denote.proof.claims.notions import Notions, with_environments
from denote.proof.laws.trials import trials
from denote.proof.prover import Conjecture, Prover
from denote.proof.refuting.assignments import Assignments
from denote.proof.refuting.candidates import Candidates
from denote.proof.refuting.leads import Leads
from denote.proof.refuting.replay import Replay
from denote.proof.tactics import laws
from denote.proof.tactics.attempts import Attempts

_QUICK: Final = 250
_THOROUGH: Final = 3_000
_WORK_EACH: Final = 12


class Law(Conjecture):
    """A trial holds a term for each metavariable, and a memory if the language has one."""

    promises_runs = runs_programs = False

    def __init__(self, definition: Definition, left: Any, right: Any) -> None:
        self._sides, is_run = (left, right), definition.has_running_meanings
        self._assignments = Assignments([*metas_in(left), *metas_in(right)])
        self.metas = self._assignments.metas
        self._left_out = without = with_environments(definition) if is_run else ()
        title = f"⟦{brief(left, 200)}⟧ = ⟦{brief(right, 200)}⟧"
        if self.metas:
            title += f", for all {listing([it.name for it in self.metas], 'and')}"
        if self.metas and without:
            title += f" without {listing([it.__name__ for it in without], 'and')}"
        title += memories_in_words(definition) if definition.has_memory else ""
        claims = partial(styles.law, left=left, right=right, without=without)
        plan = partial(laws.about_runs, without=without) if is_run else laws.about_data
        super().__init__("law", title, claims, lambda it: plan(it, title, claims(it.theory)))

    def attempts(self, prover: Prover) -> Attempts:
        return Attempts(Notions(prover.styles), self._sides)

    def shown(self, start: Node) -> Node:
        bindings = self._assignments.bindings(start)
        words = [f"{meta.name} = {show(it)}" for meta, it in bindings.items()]
        words += [f"in the memory {start.memory}"] if isinstance(start, Config) else []
        return Witness(", ".join(words) or "the terms as they stand")

    def covers(self, program: Node) -> bool:
        return program in self._assignments and self.may_contain(program)

    def may_contain(self, part: Node) -> bool:
        return not any(type(it) in self._left_out for it in subterms(part))

    def searches(self, replay: Replay, leads: Leads | None) -> Iterable[Candidates]:
        found = trials(self._sides, self.metas, self.may_contain, replay, leads or Leads())
        count = _QUICK if leads is None else _THOROUGH
        sides = (it for it in self._sides if isinstance(it, Node))
        size = sum(len([*islice(subterms(it), 5_000)]) for it in sides)
        count = max(20, count * 40 // max(40, size))
        starts = (join(self._assignments.of(terms), memory) for terms, memory in found)
        return [Candidates(islice(starts, count), count * _WORK_EACH)]  # type: ignore[arg-type]

    def _end(self, replay: Replay, side: Any, start: Node) -> tuple[object, str]:
        """How a side ends, for comparing and in words. The first is `None` if that is unknown."""
        term: Any = filled(side, self._assignments.bindings(start))
        if replay.definition.has_running_meanings:
            result = replay.run_meaning(
                Config(term, start.memory) if type(start) is Config else term
            )
            if isinstance(result, NoResult):
                return (None if result is NoResult.FUEL else NoResult), "⊥"
            if isinstance(result, Wrong):
                return Wrong, "Wrong"
            seen = replay.definition.observe(result)
            return show(seen), brief(seen, 200)
        if isinstance(meaning := replay.meaning(term), Exception):
            raise meaning
        key = (type(meaning), meaning) if replay.is_comparable(term) else None
        return key, brief(str(meaning), 200)

    def fault(self, replay: Replay, start: Node) -> str:
        (left, one), (right, other) = (self._end(replay, side, start) for side in self._sides)
        if left is None or right is None or left == right:
            return ""
        return f"the left side gives {one}, and the right side gives {other}"
