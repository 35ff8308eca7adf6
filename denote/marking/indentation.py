"""Mends an outline in which a stray space has put a line under the wrong conclusion."""

from typing import Final

from denote.marking.needs import MOST_PREMISES, Needs
from denote.marking.work import Claim, Conclusions, Draft, Piece

_MOST_LEVELS_UP: Final = 3


def reindented(draft: Draft, needs: Needs) -> Conclusions:
    """The outline, with each line that its conclusion has no use for moved to one that has."""
    outline = _Mending(draft, needs)
    for piece in draft.pieces:
        outline.add(piece)
    return outline.conclusions


def chosen(draft: Draft, needs: Needs, placed: set[Piece]) -> Conclusions:
    """The outline, with each line under several judgments given to one that has a use for it."""
    conclusions, given = dict(draft.conclusions), dict[Claim, list[Piece]]()
    for piece in draft.pieces:
        claims = [it.claims[0] for it in draft.choices.get(piece, ())[:MOST_PREMISES]]
        wanting = [it for it in claims if needs.wants(it, given.get(it, ()), piece)]
        if wanting:
            conclusions[piece] = min(wanting, key=lambda it: needs.follows(it, given.get(it, ())))
            placed.add(piece)
        if conclusion := conclusions.get(piece):
            given.setdefault(conclusion, []).append(piece)
        needs.memories.fill(piece, conclusion)
    return conclusions


class _Mending:
    def __init__(self, draft: Draft, needs: Needs) -> None:
        self._written, self._needs, self._owner = draft.conclusions, needs, draft.owners()
        self.conclusions: dict[Piece, Claim] = {}
        self._premises: dict[Claim, list[Piece]] = {}
        self._path: list[Piece] = []  # From a root to the line before.
        # Where a level is one space, a stray one can make a premise flush with its conclusion.
        self._is_fine = any(
            it.indent == self._indent(claim) + 1 for it, claim in self._written.items()
        )

    def _indent(self, claim: Claim) -> int:
        return self._owner[claim].indent or 0

    def add(self, piece: Piece) -> None:
        conclusion, path = self._written.get(piece), self._path
        if piece.indent is not None:
            conclusion = self._place(piece, conclusion) if len(piece.claims) == 1 else conclusion
            self._needs.memories.fill(piece, conclusion)
        while path and (not conclusion or path[-1] is not self._owner[conclusion]):
            path.pop()
        path += [piece] if piece.claims else []
        if conclusion:
            self.conclusions[piece] = conclusion
            self._premises.setdefault(conclusion, []).append(piece)

    def _wants(self, claim: Claim, piece: Piece) -> bool:
        return self._needs.wants(claim, self._premises.get(claim, ()), piece)

    def _place(self, piece: Piece, written: Claim | None) -> Claim | None:
        outwards, path = [written] if written else [], self._path
        while (
            0 < len(outwards) <= _MOST_LEVELS_UP and self._owner[outwards[-1]] in self.conclusions
        ):
            outwards.append(self.conclusions[self._owner[outwards[-1]]])
        flush = [it.claims[-1] for it in path[-1:] if self._is_fine and it.indent == piece.indent]
        lacking = [claim for claim in flush if not self._needs.follows(claim, ())]
        for claim in *lacking, *outwards:
            if self._wants(claim, piece):
                return claim
        while path and (self._is_fine or not written) and not piece.parted:
            if self._wants(path[-1].claims[-1], piece):
                return path[-1].claims[-1]
            path.pop()
        return None if not written or self._stands_alone(piece, outwards[-1]) else written

    def _stands_alone(self, piece: Piece, root: Claim) -> bool:
        """Whether a line that nothing wants looks more like other work than like a premise."""
        indent, first = piece.indent or 0, self._premises.get(root, [])[:1]
        if self._owner[root] in self.conclusions or any((it.indent or 0) <= indent for it in first):
            return False
        return piece.parted or indent == self._indent(root) + 1
