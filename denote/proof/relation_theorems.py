"""The theorems about declared relations: how each is proved or refuted."""

from collections.abc import Iterable
from functools import partial
from itertools import product
from typing import Any, Final

from denote.core.definition import Definition
from denote.core.inference.judgments import (
    Relation,
)
from denote.core.statements import Safety, Theorem
from denote.core.syntax.terms import Node
from denote.proof.kernel.cases import Unproved, once
from denote.proof.kernel.theory import Theory
from denote.proof.prover import Argument, Arguments, Conjecture
from denote.proof.refuting.candidates import Candidates
from denote.proof.refuting.implications import TheoremTrials
from denote.proof.refuting.leads import Leads
from denote.proof.refuting.replay import Replay
from denote.proof.refuting.safety import SafetyTrials
from denote.proof.relational import theorem_lemmas
from denote.proof.relational.safety_lemmas import SafetyLemmas
from denote.proof.relational.signature import Signature

_MOST_INDUCTIONS: Final = 3
_MOST_LEMMAS: Final = 4
_IS_THE_LEMMA: Final = "The last lemma is the theorem."


class _AboutRelations(Conjecture):
    logic = Signature


@once
def _lemmas(theory: Theory, relation: type[Relation]) -> SafetyLemmas:
    assert isinstance(theory, Signature)
    return SafetyLemmas(theory, relation)


class TypeSafety(_AboutRelations):
    """Progress or preservation."""

    def __init__(self, stated: Safety) -> None:
        self.id, self.statement, self._relation = stated.name, stated.statement, stated.relation
        self._trials = SafetyTrials(stated)

    def arguments(self, definition: Definition) -> Arguments:
        return [
            lambda theory: Argument(
                [getattr(_lemmas(theory, self._relation), self.id)()], _IS_THE_LEMMA
            )
        ]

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
        self._inputs = self._trials.assignments.metas

    def arguments(self, definition: Definition) -> Arguments:
        return [self._by_any_way]

    def _by_any_way(self, theory: Signature) -> Argument:
        """Each way is tried alone, and then with earlier theorems. The first failure is told."""
        given = enumerate(self._stated.given)
        terms = [it for it in self._inputs if issubclass(it.sort, Node)][:_MOST_INDUCTIONS]
        ways: list[Any] = [
            *(
                partial(theorem_lemmas.by_induction, index=i)
                for i, it in given
                if isinstance(it, Relation)
            ),
            *(partial(theorem_lemmas.by_structure, meta=it) for it in terms),
            theorem_lemmas.directly,
        ]
        proved: Any = theory.lemmas.setdefault(theorem_lemmas.Proved, [])
        failures = []
        for earlier, way in product([[], proved[-_MOST_LEMMAS:]] if proved else [[]], ways):
            try:
                fact = way(theory, self._stated, earlier)
            except Unproved as failure:
                failures.append(failure)
            else:
                proved.append(theorem_lemmas.Proved(self._stated, fact))
                return Argument([fact], _IS_THE_LEMMA)
        raise failures[0]

    def searches(self, replay: Replay, leads: Leads | None) -> Iterable[Candidates]:
        return self._trials.searches(replay, is_thorough=leads is not None)

    def fault(self, replay: Replay, start: Node) -> str:
        return self._trials.fault(replay, start)

    def shown(self, start: Node) -> Node:
        return self._trials.shown(start)

    def covers(self, program: Node) -> bool:
        return program in self._trials.assignments
