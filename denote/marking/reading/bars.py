"""Works out from the columns which judgments stand over each bar, and which one under it."""

import unicodedata
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from typing import Final

from denote.marking.names import merged
from denote.marking.reading.rows import Bar, Placed, TreeRow, unclear
from denote.marking.work import Doubt, Draft, WrittenClaim

# A writer's editor may have had any of these: the width of a tab, and of a wide character.
_RULERS: Final = tuple(product((8, 4, 2), (2, 1)))
_STRAY: Final = 2  # So many columns of overlap may come from stray spaces.
_WIDEST_SQUEEZE: Final = 8  # A longer run of spaces shows that none were shortened.
_ONE_UNDER: Final = "put one judgment right under this bar"


def tree_draft(rows: Sequence[TreeRow]) -> Draft:
    """The trees in some rows that follow each other."""
    text = "".join(
        row.text.text[row.text.line_start(row.text.start) : row.text.end] for row in rows
    )
    has_one_ruler = "\t" not in text and not any(map(_is_wide, set(text)))
    geometries = [_Geometry(rows, *ruler) for ruler in _RULERS[: 1 if has_one_ruler else None]]
    best = min(geometries, key=lambda each: len(each.draft.doubts))
    for bar, claim in best.barred:
        claim.has_bar, claim.names = True, merged(claim.names, bar.names)
    is_stack = all(len(row.judgments) + len(row.bars) == 1 for row in rows)
    is_flush = len({row.text.start - row.text.line_start(row.text.start) for row in rows}) == 1
    # Stripping a text takes the spaces from its first line alone.
    is_stripped = not rows[0].text.start and bool(rows[0].judgments)
    if not (is_flush or best.is_untidy):
        if " " * (_WIDEST_SQUEEZE + 1) not in text:
            best.draft.cramped = best.draft.shifted[:]
        del best.draft.shifted[is_stripped:], best.among_axioms[:]
    for bar, claim in best.among_axioms:
        claim.unsure_names |= dict.fromkeys(bar.names, unclear(bar.text, _ONE_UNDER))
    if best.draft.doubts or is_stack or not has_one_ruler:
        best.draft.loose.update(best.draft.conclusions)
    return best.draft


def _is_wide(character: str) -> bool:
    return unicodedata.east_asian_width(character) in ("W", "F")


class _Geometry:
    def __init__(self, rows: Sequence[TreeRow], tab: int, wide: int) -> None:
        self._tab, self._wide = tab, wide
        self.draft = Draft([judged.piece for row in rows for judged in row.judgments])
        self.barred: list[tuple[Bar, WrittenClaim]] = []
        self.among_axioms: list[tuple[Bar, WrittenClaim]] = []
        """The bars whose conclusion only the columns tell, since some judgments have no bar."""
        self.is_untidy = False
        """Whether something sticks out of its bar, as it does once spaces have been lost."""
        for row in rows:
            if row.crowding:
                line = row.text.line_number(row.text.start)
                self.draft.doubts += (Doubt(line + down, row.crowding) for down in range(3))
        if rows[-1].bars:
            raise rows[-1].bars[0].text.error_here("expected a conclusion under this bar")
        for above, (row, below) in zip([None, *rows], pairwise(rows), strict=False):
            claims = [*self._conclusions(row, below)]
            if above and claims and not row.text.follows_blank_line():
                self._premises(above, row, claims)
                if above.judgments and len(below.judgments) > 1:
                    premises = [it.piece for it in above.judgments]
                    conclusions = [it.piece.claims[0] for it in below.judgments]
                    self.draft.shifted.append((premises, conclusions))

    def _spans(self, row: TreeRow, items: Sequence[Bar | Placed]) -> list[tuple[int, int]]:
        at, column, edges = row.text.line_start(row.text.start), 0, []
        for offset in (edge for item in items for edge in (item.text.start, item.text.end)):
            for character in row.text.text[at:offset]:
                if character == "\t":
                    column += self._tab - column % self._tab
                elif not unicodedata.combining(character):
                    column += self._wide if _is_wide(character) else 1
            at = offset
            edges.append(column)
        return list(zip(edges[::2], edges[1::2], strict=True))

    def _conclusions(self, row: TreeRow, below: TreeRow) -> Iterator[WrittenClaim]:
        """The claim under each bar of a row."""
        if len(row.bars) > len(below.judgments):
            raise unclear(
                row.bars[-1].text, "there are more bars in this line than judgments under it"
            )
        spans, last = self._spans(below, below.judgments), -1
        for index, (bar, span) in enumerate(zip(row.bars, self._spans(row, row.bars), strict=True)):
            nearest, is_sure = _nearest(span, spans)
            room = len(spans) - len(row.bars) + index
            last = min(max(nearest, last + 1), room)
            claim = below.judgments[last].piece.claims[0]
            if not is_sure or last != nearest:
                line = below.judgments[last].piece.line if len(spans) > len(row.bars) else 0
                self.draft.doubts.append(Doubt(line, unclear(bar.text, _ONE_UNDER)))
            self.barred.append((bar, claim))
            if len(spans) > len(row.bars):
                self.among_axioms.append((bar, claim))
            self.is_untidy |= len(spans) > 1 and _sticks_out(spans[last], span)
            yield claim

    def _premises(self, above: TreeRow, row: TreeRow, claims: Sequence[WrittenClaim]) -> None:
        spans = self._spans(row, row.bars)
        for judged, span in zip(above.judgments, self._spans(above, above.judgments), strict=True):
            nearest, is_sure = _nearest(span, spans)
            self.draft.conclusions[judged.piece] = claims[nearest]
            self.is_untidy |= len(spans) > 1 and _sticks_out(span, spans[nearest])
            if not is_sure:
                error = unclear(
                    judged.text, "put this judgment right over the bar of its conclusion"
                )
                self.draft.doubts.append(Doubt(claims[nearest].line, error, judged.piece))


def _sticks_out(span: tuple[int, int], bar: tuple[int, int]) -> bool:
    return span[0] < bar[0] - _STRAY or span[1] > bar[1] + _STRAY


def _nearest(span: tuple[int, int], others: Sequence[tuple[int, int]]) -> tuple[int, bool]:
    """Which of some spans in a row shares the most columns with one, and if no other shares any."""
    first = max(bisect_right(others, span[0], key=lambda other: other[1]) - 1, 0)
    last = min(bisect_left(others, span[1], key=lambda other: other[0]) + 1, len(others))
    shared = (
        (min(span[1], others[i][1]) - max(span[0], others[i][0]), i) for i in range(first, last)
    )
    (most, index), *rest = sorted(shared, reverse=True)
    return index, most > 0 and (not rest or rest[0][0] <= min(_STRAY, most // 3))
