"""Reads a line as a row of a tree: judgments side by side, and bars with names beside them."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Final, NamedTuple

from denote.core.base.errors import ParseError, listing
from denote.core.definition import Definition
from denote.core.reading.signs import ARROW, BAR, between
from denote.core.reading.source import Source
from denote.core.reading.term_reader import first_readable
from denote.marking.names import merged
from denote.marking.reading.scanning import arrow_of
from denote.marking.reading.sides import SideReader
from denote.marking.work import Piece, Side, WrittenClaim

# Dashes between two operands, as in `1---2`, are no bar.
_BAR: Final = rf"(?<![\w'])(?:{BAR.pattern})|(?:{BAR.pattern})(?=\s|\Z)"
NO_ARROW: Final = "expected a judgment, with an arrow; side conditions are not written"
SECOND_ARROW: Final = "a second arrow; put a wide gap between two judgments"
_WORD: Final = re.compile(r"\S+(?: \S+)*")


class Placed(NamedTuple):
    text: Source
    piece: Piece


@dataclass
class Bar:
    text: Source
    names: tuple[str, ...] = ()


@dataclass
class TreeRow:
    """It has `crowding` if single spaces part its judgments, so that the cuts are a guess."""

    text: Source
    judgments: list[Placed] = field(default_factory=list)
    bars: list[Bar] = field(default_factory=list)
    crowding: ParseError | None = None


def unclear(text: Source, what: str) -> ParseError:
    return text.error_here(f"the layout is unclear: {what}")


class RowReader:
    def __init__(self, definition: Definition, sides: SideReader) -> None:
        reader, self._relations = definition.reader, definition.relations
        self._signs, self._declared, self._sides = reader.signs, reader.judgments, sides
        self.has_arrows = not self._relations or any(
            isinstance(kind, str) for kind in definition.rules._kinds()
        )

    def count(self, text: Source) -> int:
        """About how many judgments a text holds."""
        count = self._declared.count(text) or len(self._signs.arrows(text))
        return count or int(self._sides.entries.may_be_in(text))

    def _has_sign(self, text: Source) -> bool:
        """Whether a text holds a judgment's own sign, and not just an arrow of a type."""
        has_arrow = any(it[0] not in self._signs.held for it in self._signs.arrows(text))
        return bool(has_arrow or self._declared.count(text) or self._sides.entries.may_be_in(text))

    def lines(self, source: Source) -> list[Source]:
        """The lines, with a judgment that is broken at its arrow put together again."""
        spans: list[tuple[int, int]] = []
        is_open = False
        for line in self._signs.lines(source):
            goes_on = (is_open or ARROW.match(str(line))) and not line.follows_blank_line()
            spans.append((spans.pop()[0] if spans and goes_on else line.start, line.end))
            last = ARROW.finditer(line.code, max(line.start, line.end - 5), line.end)
            is_open = any(it.end() == line.end for it in last)
        return [source.part(*span) for span in spans]

    def bars(self, line: Source) -> list[Bar]:
        found = self._signs.top_level(line, _BAR) if BAR.search(str(line)) else ()
        bars = [Bar(line.part(*each.span())) for each in found]
        if not self.count(line):
            return bars
        return [
            bar
            for bar in bars
            if "  " in line.code[max(bar.text.start - 2, 0) : bar.text.end + 2]
            or bar.text.start == line.start
        ]

    def row(self, line: Source) -> TreeRow:
        row = TreeRow(line, bars=self.bars(line))
        texts = between(line, ((it.text.start, it.text.end) for it in row.bars))
        for text, left, right in zip(texts, [None, *row.bars], [*row.bars, None], strict=True):
            rest = self._without_names(text, left, right)
            if str(rest):
                row.judgments += self._judgments(rest, row)
        return row

    def _without_names(self, text: Source, left: Bar | None, right: Bar | None) -> Source:
        """Give the words at each end of a text to the nearer bar, if they are names."""
        words = [text.part(*it.span()) for it in _WORD.finditer(text.code, text.start, text.end)]
        for bar, index in (left, 0), (right, -1):
            if (
                not (bar and words)
                or (names := self._sides.labels.of_bar(word := words[index])) is None
            ):
                continue
            if bar is left and right and len(words) == 1:
                is_nearer_right = right.text.start - word.end < word.start - bar.text.end
                bar = right if is_nearer_right or bar.names else bar
            bar.names = merged(bar.names, names)
            words.pop(index)
        if words and (left or right) and not self.count(text):
            message = "expected the name of a rule beside a bar; side conditions are not written"
            raise text.error(words[0].start, message)
        return text.part(words[0].start, words[-1].end) if words else text.after(text.end)

    def _judgments(self, text: Source, row: TreeRow) -> list[Placed]:
        if self.count(text) == 1 and not re.search(r"\s\s|\t|,$", str(text)):
            try:
                return [self._judgment(text)]
            except ParseError:
                if not self._sides.entries.may_be_in(text):  # Those are not counted beside others.
                    raise
        cut = partial(self._signs.side_by_side, text, self._judgment, has_sign=self._has_sign)
        try:
            return cut()
        except ParseError as error:
            if self.count(text) < 2:
                raise
            advice = "put two spaces or more between the judgments of this line"
            row.crowding = unclear(row.text, advice)
            try:
                return cut(least_gap=1)
            except ParseError:
                raise error from None

    def _judgment(self, text: Source) -> Placed:
        readings = []
        if self._declared.count(text):
            readings.append(partial(self._of_relation, self._sides.judgment, text))
        if self._sides.entries.may_be_in(text) and self._is_entry(text):
            readings.append(partial(self._of_relation, self._sides.entry, text))
        left, claim = first_readable([*readings, partial(self._with_arrow, text)])
        return Placed(text, Piece(left, text.follows_blank_line(), None, [claim]))

    def _is_entry(self, text: Source) -> bool:
        labellings = self._sides.labels.labellings(text)
        return any(self._sides.entries.may_be(part) for part, _ in labellings)

    def _of_relation(
        self, read: Callable[[Source, str], Side], text: Source
    ) -> tuple[Side, WrittenClaim]:
        whole: Any = self._sides.labelled(read, text)
        claim = WrittenClaim(whole.phrase._kind, whole._replace(phrase=whole.phrase._answer))
        return whole._replace(phrase=whole.phrase._asked, names=()), claim

    def _expected(self) -> str:
        forms = listing(f"`{re.sub('[{}]', '', it._template.text)}`" for it in self._relations)
        if not self._declared.has_contexts:
            return (
                f"expected a judgment such as {forms}, or one with an arrow; "
                "side conditions are not written, except in a comment after `//`"
            )
        return (
            f"expected a judgment such as {forms}; "
            "side conditions are not written, except `x:T ∈ Γ` or `Γ(x) = T` as a premise"
        )

    def _with_arrow(self, text: Source) -> tuple[Side, WrittenClaim]:
        arrows = self._signs.arrows(text) if self.has_arrows else []
        if not arrows:
            raise text.error_here(self._expected() if self._relations else NO_ARROW)
        arrows = (len(arrows) > 1 and self._sides.own_arrows(text)) or arrows
        if len(arrows) > 1:
            raise text.error(arrows[1].start(), SECOND_ARROW)
        halves = text.before(arrows[0].start()), text.after(arrows[0].end())
        left, right = map(self._sides.explained, halves)
        if left.names or self._sides.labels.starts_with_name(halves[0]):
            raise text.error_here("a rule's name goes beside its bar, or after its judgment")
        return left, WrittenClaim(arrow_of(arrows[0]), right)
