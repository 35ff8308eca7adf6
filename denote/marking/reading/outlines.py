"""Reads traces, and derivations that have their conclusion first and their premises indented."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from typing import Final

from denote.core.base.errors import ParseError
from denote.core.inference.judgments import BIG_STEP, STEP
from denote.core.reading.source import Source
from denote.core.reading.tokens import NAME_PATTERN
from denote.core.syntax.memory import term_of
from denote.marking.reading.rows import NO_ARROW, SECOND_ARROW, TreeRow, unclear
from denote.marking.reading.scanning import Gap, arrow_of
from denote.marking.reading.sides import SideReader
from denote.marking.work import Doubt, Draft, Piece, Side, WrittenClaim

_TAB: Final = 4
_LOOKUP: Final = re.compile(rf"{NAME_PATTERN} ?\({NAME_PATTERN}\)\s*=")

Stretch = tuple[Gap, Sequence[Side]]


def stretch(gap: Gap, reader: SideReader, source: Source) -> Stretch:
    """A gap with its phrases."""
    if gap.lines:
        return gap, reader.sides(gap)
    if gap.before:
        raise source.error(gap.before.start(), "expected something after this arrow")
    if gap.after:
        raise source.error(gap.after.start(), "expected a program before this arrow")
    return gap, ()


class Outline:
    """If `is_lenient`, an indented line that can only be part of a trace is no premise."""

    def __init__(self, source: Source, *, is_lenient: bool) -> None:
        self._source, self._is_lenient, self._draft = source, is_lenient, Draft()
        self._last_root: Piece | None = None
        self._open: list[Piece] = []  # From a conclusion to its innermost premise.

    def read(self, stretches: Sequence[Stretch]) -> Draft:
        try:
            for gap, sides in stretches:
                if gap.before:
                    self._link(gap.before, sides[0])
                for side in sides[bool(gap.before) :]:
                    self._begin(side, has_arrow=side is sides[-1] and gap.after is not None)
        except ParseError as error:
            error._reached = self._source.end  # All phrases were read, so the language is right.
            raise
        return self._draft

    def _begin(self, side: Side, *, has_arrow: bool) -> None:
        """Start a piece of work, or a premise of the nearest line that is indented less."""
        if side.names:
            message = "a rule's name goes at the end of its step, not before the arrow"
            raise side.text.error_here(message)
        indent, last = _column(self._source, side.start), self._last_root
        piece = Piece(side, side.text.follows_blank_line(), indent)
        while self._open and ((self._open[-1].indent or 0) >= indent or not self._open[-1].claims):
            self._open.pop()
        if last and not piece.parted and not (has_arrow and last.claims):
            message = "expected an arrow before this line"
            if not last.claims and _LOOKUP.match(str(last.written.text)):
                message = f"{NO_ARROW}, and a memory is defined as a whole, as in `σ = {{x -> 7}}`"
                raise last.written.text.error_here(message)
            if self._open or last.is_evaluation or last is not self._draft.pieces[-1]:
                message = NO_ARROW
            raise side.text.error_here(message)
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

    def _link(self, sign: re.Match[str], side: Side) -> None:
        """Add a claim that leads on from the last phrase."""
        if len(self._open) > 1 and self._open[-1].claims:
            if _column(self._source, sign.start()) <= (self._open[1].indent or 0):
                del self._open[1:]  # A trace may go on below the derivation of one of its steps.
            elif self._is_lenient and len(self._open) == 2 and self._open[1].parted:
                del self._draft.conclusions[self._open[1]], self._open[0]
                self._last_root = self._open[0]
            else:
                raise self._source.error(sign.start(), "a second arrow; a premise is one judgment")
        piece = self._open[-1]
        if piece.claims and (piece.is_evaluation or arrow_of(sign) == BIG_STEP):
            raise self._source.error(sign.start(), f"{SECOND_ARROW}, or give each a line")
        piece.claims.append(WrittenClaim(arrow_of(sign), side))


def flat(rows: Sequence[TreeRow]) -> Draft:
    """Rows without bars, whose indentation says nothing."""
    return Draft([judged.piece for row in rows for judged in row.judgments])


def starts_with_conclusion(rows: Sequence[TreeRow]) -> bool:
    """Whether the first row has one judgment, and the next is indented below it."""
    indents = [_column(row.text, row.text.start) for row in rows]
    return len(rows) > 1 and len(rows[0].judgments) == 1 and min(indents) == indents[0] < indents[1]


def indented(rows: Sequence[TreeRow]) -> Draft:
    """Rows without bars, each with premises of the nearest row that is indented less."""
    draft, path = flat(rows), list[tuple[int, TreeRow, list[int]]]()
    for row in (row for row in rows if row.judgments):
        indent = _column(row.text, row.text.start)
        columns = [_column(text, text.start) for text, _ in row.judgments]
        while path and path[-1][0] >= indent:
            path.pop()
        for column, (text, piece) in zip(columns, row.judgments, strict=True):
            piece.indent = indent
            if not path:
                continue
            _, parent, starts = path[-1]
            conclusion = parent.judgments[max(bisect_right(starts, column) - 1, 0)].piece
            draft.conclusions[piece] = conclusion.claims[0]
            if len(starts) > 1:
                draft.choices[piece] = [it.piece for it in parent.judgments]
                error = unclear(text, "give the conclusion of this premise a line of its own")
                draft.doubts.append(Doubt(conclusion.line, error, piece))
        path.append((indent, row, columns))
    return draft


def _column(source: Source, offset: int) -> int:
    return len(source.code[source.line_start(offset) : offset].expandtabs(_TAB))
