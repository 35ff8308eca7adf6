"""The theorems about declared relations: how each is proved or refuted."""

from collections.abc import Iterable, Sequence
from functools import cache, partial

from denote.core.definition import Definition
from denote.core.statements import Safety, Theorem
from denote.core.syntax.terms import Node
from denote.proof.claims.notions import Notions
from denote.proof.claims.relations import Typing, implication
from denote.proof.kernel.formulas import Claim
from denote.proof.prover import Conjecture, Prover, Tactic
from denote.proof.refuting.candidates import Candidates
from denote.proof.refuting.implications import TheoremTrials
from denote.proof.refuting.leads import Leads
from denote.proof.refuting.replay import Replay
from denote.proof.refuting.safety import SafetyTrials
from denote.proof.tactics import relations
from denote.proof.tactics.attempts import Attempts


class _AboutRelations(Conjecture):
    runs_programs = False

    def attempts(self, prover: Prover) -> Attempts:
        return prover.about_relations


class TypeSafety(_AboutRelations):
    """Progress or preservation."""

    def __init__(self, stated: Safety) -> None:
        self.id, self.statement = stated.name, stated.statement
        self._typing = cache(partial(Typing, kind=stated.relation))
        self._trials = SafetyTrials(stated)

    def claims(self, theory: Notions) -> Sequence[Claim]:
        typing = self._typing(theory)
        return typing.progress() if self.id == "progress" else typing.preservation()

    def tactics(self, definition: Definition) -> Sequence[Tactic]:
        plan = relations.progress if self.id == "progress" else relations.preservation
        return [lambda it: plan(it, self._typing(it.theory))]

    def searches(self, replay: Replay, leads: Leads | None) -> Iterable[Candidates]:
        return self._trials.searches(replay, is_thorough=leads is not None)

    def fault(self, replay: Replay, start: Node) -> str:
        return self._trials.fault(replay, start)

    def shown(self, start: Node) -> Node:
        return self._trials.shown(start)


class Implication(_AboutRelations):
    """A `Theorem`."""

    def __init__(self, stated: Theorem) -> None:
        self.id, self.statement, self._stated = stated.name, stated.statement, stated
        self._trials = TheoremTrials(stated)

    def claims(self, theory: Notions) -> Sequence[Claim]:
        return implication(theory, self._stated)

    def tactics(self, definition: Definition) -> Sequence[Tactic]:
        return [partial(relations.theorem, stated=self._stated)]

    def searches(self, replay: Replay, leads: Leads | None) -> Iterable[Candidates]:
        return self._trials.searches(replay, is_thorough=leads is not None)

    def fault(self, replay: Replay, start: Node) -> str:
        return self._trials.fault(replay, start)

    def shown(self, start: Node) -> Node:
        return self._trials.shown(start)

    def covers(self, program: Node) -> bool:
        return program in self._trials.assignments
