"""Reads traces, and derivations that have their conclusion first and their premises indented."""

from collections.abc import Sequence
from typing import Final

from denote.core.inference.judgments import BIG_STEP, STEP
from denote.core.reading.source import Source
from denote.core.syntax.memory import term_of
from denote.marking.reading.rows import TreeRow
from denote.marking.reading.scanning import Gap, Sign
from denote.marking.reading.sides import SideReader, follows_blank_line
from denote.marking.work import Claim, Draft, Piece, Side

_TAB: Final = 4

Stretch = tuple[Gap, Sequence[Side]]


def stretch(gap: Gap, reader: SideReader, source: Source) -> Stretch:
    """A gap with its phrases."""
    is_starred = gap.lines and str(gap.lines[0]).startswith("*")
    if gap.before and is_starred and not source.code[gap.lines[0].start - 1].isspace():
        raise source.error(gap.before.start, "write each step with an arrow of its own")
    if gap.lines:
        return gap, reader.sides(gap)
    if gap.before:
        raise source.error(gap.before.start, "expected something after this arrow")
    if gap.after:
        raise source.error(gap.after.start, "expected a program before this arrow")
    return gap, ()


class Outline:
    """If `is_lenient`, an indented line that can only be part of a trace is no premise."""

    def __init__(self, source: Source, *, is_lenient: bool) -> None:
        self._source, self._is_lenient, self._draft = source, is_lenient, Draft()
        self._last_root: Piece | None = None
        self._open: list[Piece] = []  # From a conclusion to its innermost premise.

    def read(self, stretches: Sequence[Stretch]) -> Draft:
        for gap, sides in stretches:
            if gap.before:
                self._link(gap.before, sides[0])
            for side in sides[bool(gap.before) :]:
                self._begin(side, has_arrow=side is sides[-1] and gap.after is not None)
        return self._draft

    def _begin(self, side: Side, *, has_arrow: bool) -> None:
        """Start a piece of work, or a premise of the nearest line that is indented less."""
        if side.names:
            message = "a rule's name goes at the end of its step, not before the arrow"
            raise self._source.error(side.start, message)
        indent, last = _column(self._source, side.start), self._last_root
        piece = Piece(side, follows_blank_line(self._source.code, side.start), indent)
        while self._open and ((self._open[-1].indent or 0) >= indent or not self._open[-1].claims):
            self._open.pop()
        if last and not piece.parted and not (has_arrow and last.claims):
            message = "expected an arrow before this line"
            if self._open or last.is_evaluation or last is not self._draft.pieces[-1]:
                message = "expected a judgment, with an arrow; side conditions are not written"
            raise self._source.error(side.start, message)
        if not has_arrow or (self._is_lenient and self._goes_on(side)):
            self._open.clear()
        if self._open:
            self._draft.conclusions[piece] = self._open[-1].claims[-1]
        else:
            self._last_root = piece
        self._draft.pieces.append(piece)
        self._open.append(piece)

    def _goes_on(self, side: Side) -> bool:
        last = self._open[0].claims[-1] if self._open else None
        return bool(
            last and last.arrow == STEP and term_of(last.written.phrase) == term_of(side.phrase)
        )

    def _link(self, sign: Sign, side: Side) -> None:
        """Add a claim that leads on from the last phrase."""
        if len(self._open) > 1 and self._open[-1].claims:
            if _column(self._source, sign.start) <= (self._open[1].indent or 0):
                del self._open[1:]  # A trace may go on below the derivation of one of its steps.
            elif self._is_lenient and len(self._open) == 2 and self._open[1].parted:
                del self._draft.conclusions[self._open[1]], self._open[0]
                self._last_root = self._open[0]
            else:
                raise self._source.error(sign.start, "a second arrow; a premise is one judgment")
        piece = self._open[-1]
        if piece.claims and (piece.is_evaluation or sign.arrow == BIG_STEP):
            message = "a second arrow; put a wide gap between two judgments, or give each a line"
            raise self._source.error(sign.start, message)
        piece.claims.append(Claim(sign.arrow, side))


def indented(rows: Sequence[TreeRow]) -> Draft:
    """Rows without bars, whose indentation counts if each has one judgment."""
    draft, path = Draft(), list[Piece]()
    is_side_by_side = any(len(row.judgments) > 1 for row in rows)
    for text, piece in (placed for row in rows for placed in row.judgments):
        draft.pieces.append(piece)
        if is_side_by_side:
            continue
        piece.indent = indent = _column(text, text.start)
        while path and (path[-1].indent or 0) >= indent:
            path.pop()
        if path:
            draft.conclusions[piece] = path[-1].claims[0]
        path.append(piece)
    return draft


def _column(source: Source, offset: int) -> int:
    return len(source.code[source.line_start(offset) : offset].expandtabs(_TAB))
