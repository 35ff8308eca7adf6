"""Which premises a claim has a use for. That places a line where the layout does not."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from itertools import product
from typing import Any, Final, NamedTuple

from denote.core.base.errors import LimitError
from denote.core.inference.judgments import opened
from denote.core.inference.rules import Rule
from denote.core.syntax.memory import Config, Phrase, term_of
from denote.marking.instances import Answer, instances, regroupings, same
from denote.marking.trees import Trees
from denote.marking.work import Memories, Piece, WrittenClaim

MOST_PREMISES: Final = 12
MOST_NEAR: Final = 60

_Offer = Callable[[Phrase], Iterable[Piece]]


class Use(NamedTuple):
    """The premises that a rule takes, and whether the claim follows from them."""

    follows: bool
    premises: list[Piece]


class Needs:
    def __init__(self, memories: Memories) -> None:
        self._definition, self.memories = memories.definition, memories
        self.trees = Trees(memories.definition)

    def follows(self, claim: WrittenClaim, given: Sequence[Piece]) -> bool:
        uses = self._uses(claim, lambda _: given[:MOST_PREMISES], given)
        return any(use.follows for use in uses)

    def best(self, claim: WrittenClaim, offered: _Offer, near: Sequence[Piece]) -> Use:
        """The best that a rule can make of the pieces that are offered for each left side.

        A binder may take a name from the pieces that are `near`.
        """
        uses = self._uses(claim, offered, near)
        if uses and not any(use.follows for use in uses):
            uses += self._uses(claim, offered, near, is_mending=True)
        return max(uses, key=lambda use: (use.follows, len(use.premises)), default=Use(False, []))

    def wants(self, claim: WrittenClaim, given: Sequence[Piece], piece: Piece) -> bool:
        near = [piece, *given]
        ways = (
            self._uses(claim, lambda _: [*given, piece], near, is_mending=it)
            for it in (False, True)
        )
        return len(given) < MOST_PREMISES and any(
            piece in use.premises for uses in ways for use in uses
        )

    def _uses(
        self,
        claim: WrittenClaim,
        offered: _Offer,
        near: Sequence[Piece],
        *,
        is_mending: bool = False,
    ) -> list[Use]:
        """If `is_mending`, a premise also counts as it should be, lest a slip hide the next one."""
        rules, names = self.trees.relation(claim.arrow)
        written = [name for name in claim.names if not names.is_remark(name)]
        uses = []

        def supply(asked: Phrase, used: tuple[Answer, ...]) -> list[Answer]:
            taken: list[Any] = [answer.origin for answer in used]
            kind, left = opened(asked)
            for piece in offered(left):
                premise = piece.claims[0]
                if (
                    piece not in taken
                    and premise.arrow == (kind or claim.arrow)
                    and self._answers(piece, left)
                ):
                    uses.append(Use(False, [*taken, piece]))
                    truth = self.trees.truth(claim.arrow, asked) if is_mending else []
                    rights = self.memories.right(left, premise), *truth
                    return [Answer(asked, right, piece) for right in dict.fromkeys(rights)]
            return []

        def attempt(left: Phrase, rule: Rule) -> None:
            is_named = not written or any(rule.name in names.meaning(it) for it in written)
            for way in instances(self._definition, rule, left, supply):
                origins: list[Any] = [answer.origin for answer in way.premises]
                if same(self._definition, way.right, claim.right):
                    uses.append(Use(is_named, origins))

        with suppress(LimitError):
            for left, rule in product(regroupings(self._definition, claim.left), rules):
                attempt(left, rule)
            renamed = self.trees.renamed(claim, [it.written.phrase for it in near[:MOST_NEAR]])
            while not any(use.follows for use in uses) and (other := next(renamed, None)):
                attempt(*other)
        return uses

    def _answers(self, piece: Piece, asked: Phrase) -> bool:
        written = piece.written.phrase
        return same(
            self._definition, written, asked if isinstance(written, Config) else term_of(asked)
        )
