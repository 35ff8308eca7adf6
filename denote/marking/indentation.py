"""Mends an outline in which uneven indentation has put a line under the wrong conclusion."""

import re
from collections.abc import Iterator
from itertools import islice, pairwise
from typing import Final

from denote.marking.needs import MOST_NEAR, MOST_PREMISES, Needs
from denote.marking.work import Conclusions, Draft, Piece, WrittenClaim

_MOST_LEVELS_UP: Final = 3
_OTHER_TABS: Final = (2, 8)
_SPACES: Final = re.compile(r"\s*")


def is_uneven(draft: Draft) -> bool:
    """Whether the levels of an outline differ in width, or in what they are made of."""
    owner = draft.owners()
    levels = {
        _margin(piece).removeprefix(_margin(owner[claim]))
        for piece, claim in draft.conclusions.items()
        if piece.indent is not None
    }
    return len(levels) > 1 or bool(_ragged(draft))


def _margin(piece: Piece) -> str:
    text = piece.written.text
    return next(_SPACES.finditer(text.code, text.line_start(text.start), text.start))[0]


def _are_comparable(first: Piece, second: Piece) -> bool:
    """Whether the width of a tab has no say in which line is indented more."""
    shorter, longer = sorted(map(_margin, (first, second)), key=len)
    return longer.startswith(shorter)


def _ragged(draft: Draft) -> set[Piece]:
    """The lines that do not line up with their siblings, or do so only at some width of a tab."""
    owner, siblings, first = draft.owners(), dict[WrittenClaim | Piece, list[Piece]](), None
    lines = [it for it in draft.pieces if it.indent is not None]
    for piece in lines:
        if first is None or (piece.parted and piece not in draft.conclusions):
            first = piece
        siblings.setdefault(draft.conclusions.get(piece, first), []).append(piece)
    ragged: set[Piece] = set()
    mixed = {piece for before, piece in pairwise(lines) if not _are_comparable(before, piece)}
    for above, pieces in siblings.items():
        is_mixed = isinstance(above, WrittenClaim) and not _are_comparable(owner[above], pieces[0])
        if is_mixed or mixed.intersection(pieces) or len({*map(_margin, pieces)}) > 1:
            ragged.update(it for it in pieces if it is not above)
    return ragged


def reindented(draft: Draft, needs: Needs) -> Iterator[Conclusions]:
    """The outline, with each line that its conclusion has no use for moved to one that has.

    Then the same, with the lines that do not line up placed by their order alone.
    """
    ragged = _ragged(draft)
    for by_order in (set(), ragged) if ragged else (ragged,):
        outline = _Mending(draft, needs, by_order)
        for piece in draft.pieces:
            outline.add(piece)
        yield outline.conclusions


def retabbed(draft: Draft) -> Iterator[Conclusions]:
    """The outline as it looks at other widths of a tab, if it mixes tabs and spaces."""
    margins = {it: _margin(it) for it in draft.pieces if it.indent is not None}
    if not {*"".join(margins.values())} >= {" ", "\t"}:
        return
    for width in _OTHER_TABS:
        conclusions, path = dict(draft.conclusions), list[tuple[int, Piece]]()
        for piece, margin in margins.items():
            indent = len(margin.expandtabs(width))
            while path and path[-1][0] >= indent:
                path.pop()
            if path and piece in conclusions and len(path[-1][1].claims) == 1:
                conclusions[piece] = path[-1][1].claims[0]
            path.append((indent, piece))
        yield conclusions


def chosen(draft: Draft, needs: Needs, placed: set[Piece]) -> Conclusions:
    """The outline, with each line under several judgments given to one that has a use for it."""
    conclusions, given = dict(draft.conclusions), dict[WrittenClaim, list[Piece]]()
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
    def __init__(self, draft: Draft, needs: Needs, ragged: set[Piece]) -> None:
        self._written, self._needs, self._owner = draft.conclusions, needs, draft.owners()
        self.conclusions: dict[Piece, WrittenClaim] = {}
        self._premises: dict[WrittenClaim, list[Piece]] = {}
        self._path: list[Piece] = []  # From a root to the line before.
        self._ragged = ragged
        self._last: WrittenClaim | None = None
        self._follows: dict[WrittenClaim, bool] = {}
        # Where a level is one space, a stray one can make a premise flush with its conclusion.
        self._is_fine = any(
            it.indent == self._indent(claim) + 1 for it, claim in self._written.items()
        )

    def _indent(self, claim: WrittenClaim) -> int:
        return self._owner[claim].indent or 0

    def add(self, piece: Piece) -> None:
        conclusion, path = self._written.get(piece), self._path
        if piece.indent is not None:
            conclusion = self._place(piece, conclusion) if len(piece.claims) == 1 else conclusion
            self._needs.memories.fill(piece, conclusion)
        while path and (not conclusion or path[-1] is not self._owner[conclusion]):
            path.pop()
        if piece.claims:
            path.append(piece)
        self._last = piece.claims[-1] if piece.claims and piece.indent is not None else None
        if conclusion:
            self._follows.pop(conclusion, None)
            self.conclusions[piece] = conclusion
            self._premises.setdefault(conclusion, []).append(piece)

    def _wants(self, claim: WrittenClaim, piece: Piece) -> bool:
        return self._needs.wants(claim, self._premises.get(claim, ()), piece)

    def _lacks(self, claim: WrittenClaim) -> bool:
        if claim not in self._follows:
            self._follows[claim] = self._needs.follows(claim, self._premises.get(claim, ()))
        return not self._follows[claim]

    def _outwards(self, claim: WrittenClaim | None) -> Iterator[WrittenClaim]:
        while claim:
            yield claim
            claim = self.conclusions.get(self._owner[claim])

    def _place(self, piece: Piece, written: WrittenClaim | None) -> WrittenClaim | None:
        outwards, path = [*islice(self._outwards(written), _MOST_LEVELS_UP + 1)], self._path
        near = [it.claims[-1] for it in path[-1:] if self._is_fine and it.indent == piece.indent]
        last: list[WrittenClaim] = []
        if piece in self._ragged:
            near = [*islice(self._outwards(self._last), MOST_NEAR)]
            last = near[:1]  # It may follow as it is, and still have a use for a premise.
        for claim in *filter(self._lacks, near), *outwards, *last:
            if self._wants(claim, piece):
                return claim
        while path and (self._is_fine or not written) and not piece.parted:
            if self._wants(path[-1].claims[-1], piece):
                return path[-1].claims[-1]
            path.pop()
        return None if not written or self._stands_alone(piece, outwards[-1]) else written

    def _stands_alone(self, piece: Piece, root: WrittenClaim) -> bool:
        """Whether a line that nothing wants looks more like other work than like a premise."""
        indent, first = piece.indent or 0, self._premises.get(root, [])[:1]
        if self._owner[root] in self.conclusions or any((it.indent or 0) <= indent for it in first):
            return False
        return piece.parted or indent == self._indent(root) + 1
