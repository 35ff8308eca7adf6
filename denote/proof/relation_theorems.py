"""The theorems about declared relations: how each is proved or refuted."""

from functools import cache, partial
from typing import Final

from denote.core.statements import Safety, Theorem
from denote.proof.claims.relations import Typing, implication
from denote.proof.prover import Conjecture, Prover
from denote.proof.refuting.implications import TheoremTrials
from denote.proof.refuting.safety import SafetyTrials
from denote.proof.tactics import relations
from denote.proof.tactics.attempts import Attempts

_SAFETY: Final = {
    "progress": (Typing.progress, relations.progress),
    "preservation": (Typing.preservation, relations.preservation),
}


class _AboutRelations(Conjecture):
    runs_programs = False

    def attempts(self, prover: Prover) -> Attempts:
        return prover.about_relations


class TypeSafety(SafetyTrials, _AboutRelations):
    """Progress or preservation."""

    def __init__(self, stated: Safety) -> None:
        SafetyTrials.__init__(self, stated)
        typing = cache(partial(Typing, stated=stated))
        claims, plan = _SAFETY[stated.name]
        ways = (lambda it: claims(typing(it))), (lambda it: plan(it, typing(it.theory)))
        Conjecture.__init__(self, stated.name, stated.statement, *ways)


class UsersTheorem(TheoremTrials, _AboutRelations):
    def __init__(self, stated: Theorem) -> None:
        TheoremTrials.__init__(self, stated)
        ways = partial(implication, theorem=stated), partial(relations.theorem, stated=stated)
        Conjecture.__init__(self, stated.name, stated.statement, *ways)
