"""The theorems about declared relations: how each is proved or refuted."""

from collections.abc import Iterable
from functools import cache, partial
from typing import Final

from denote.core.statements import Safety, Theorem
from denote.core.syntax.terms import Node
from denote.proof.claims.relations import Typing, implication
from denote.proof.prover import Conjecture, Prover
from denote.proof.refuting.candidates import Candidates
from denote.proof.refuting.implications import TheoremTrials
from denote.proof.refuting.leads import Leads
from denote.proof.refuting.replay import Replay
from denote.proof.refuting.safety import SafetyTrials
from denote.proof.tactics import relations
from denote.proof.tactics.attempts import Attempts

_SAFETY: Final = {
    "progress": (Typing.progress, relations.progress),
    "preservation": (Typing.preservation, relations.preservation),
}


class AboutRelations(Conjecture):
    """Progress, preservation, or a user's `Theorem`."""

    runs_programs = False

    def __init__(self, stated: Safety | Theorem) -> None:
        self._trials: SafetyTrials | TheoremTrials
        if isinstance(stated, Safety):
            self._trials = SafetyTrials(stated)
            typing = cache(partial(Typing, stated=stated))
            claims, plan = _SAFETY[stated.name]
            ways = (lambda it: claims(typing(it))), (lambda it: plan(it, typing(it.theory)))
            super().__init__(stated.name, stated.statement, *ways)
        else:
            self._trials, tactic = TheoremTrials(stated), partial(relations.theorem, stated=stated)
            super().__init__(
                stated.name, stated.statement, partial(implication, theorem=stated), tactic
            )
        self.may_be_lemma = isinstance(stated, Theorem)

    def attempts(self, prover: Prover) -> Attempts:
        return prover.about_relations

    def searches(self, replay: Replay, leads: Leads | None) -> Iterable[Candidates]:
        return self._trials.searches(replay, is_thorough=leads is not None)

    def fault(self, replay: Replay, start: Node) -> str:
        return self._trials.fault(replay, start)

    def shown(self, start: Node) -> Node:
        return self._trials.shown(start)

    def covers(self, program: Node) -> bool:
        return isinstance(self._trials, SafetyTrials) or program in self._trials.assignments
