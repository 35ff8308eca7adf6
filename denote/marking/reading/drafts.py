"""The ways to read a text of written work, the plainest first."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import chain
from typing import Final

from denote.core.base.errors import ParseError
from denote.core.definition import Definition
from denote.core.reading.signs import BAR
from denote.core.reading.source import Source
from denote.core.syntax.memory import Memory
from denote.marking.reading.arrow_marks import ArrowMarks
from denote.marking.reading.bars import tree_draft
from denote.marking.reading.labels import Labels
from denote.marking.reading.named_memories import NamedMemories
from denote.marking.reading.outlines import (
    Outline,
    Stretch,
    flat,
    indented,
    starts_with_conclusion,
    stretch,
)
from denote.marking.reading.respelling import respelled
from denote.marking.reading.rows import RowReader, TreeRow, unclear
from denote.marking.reading.scanning import blanked, bracketed_numbers, bullets, gaps, line_numbers
from denote.marking.reading.sides import SideReader
from denote.marking.work import Doubt, Draft

_Reading = Callable[[], Draft]
# A word that is bound, assigned or stored is an identifier, even if a rule has that name.
_IDENTIFIER: Final = re.compile(r"(?<![\w'])([^\W\d][\w']*+) ?(?::?=|\|?->|[↦→≔]|:(?!:))")


class Work:
    """A text that can be read in some way. Work that names no memory starts from `memory`."""

    def __init__(self, definition: Definition, source: Source, memory: Memory | None) -> None:
        if not source.code.strip():
            what = "has only comments" if source.text.strip() else "is empty"
            raise source.error(0, f"expected a trace or a derivation, but the text {what}")
        self.memory, self._definition = memory, definition
        self._errors: dict[Source, ParseError] = {}
        source = respelled(definition, source)
        texts = [source]
        if numbers := list(line_numbers(source)):
            texts.append(source := blanked(source, numbers))
        elif numbers := bracketed_numbers(source) or bullets(source):
            texts.insert(0, source := blanked(source, numbers))
        drafts = chain.from_iterable(map(self._unmarked, texts))
        if (first := next(drafts, None)) is None:
            error = self._errors[source]
            # The command tells the language by how far each gets, also with an error of layout.
            before = source.text.split("\n")[: error.line - 1]
            error._reached = max(
                error._reached, sum(map(len, before)) + len(before) + error.column - 1
            )
            raise error
        self.drafts = chain([first], drafts)

    def _unmarked(self, source: Source) -> Iterator[Draft]:
        marks = ArrowMarks(self._definition, source)
        likeliest, *others = marks.readings()
        doubt, is_readable = marks.refusal, False
        for reading in likeliest, *others:
            if is_readable or all(it.is_sure for it in reading.marks):
                for draft in map(reading.finish, self._drafts(reading.source)):
                    draft.doubts[:0] = [Doubt(None, doubt)] if doubt else []
                    is_readable = True
                    yield draft
            if not is_readable:
                doubt = doubt or self._errors[likeliest.source]
                doubt._reached = self._errors[likeliest.source]._reached
        if doubt and not is_readable:
            self._errors[source] = doubt

    def _drafts(self, source: Source) -> Iterator[Draft]:
        identifiers = {*_IDENTIFIER.findall(source.code), *(self.memory or ())}
        labels, is_readable = Labels(self._definition, identifiers), False
        for draft in self._labelled(source, labels):
            is_readable = True
            yield draft
        if labels.has_guessed:
            for draft in self._labelled(source, Labels(self._definition, None)):
                draft.is_fallback = True
                draft.doubts[:0] = [] if is_readable else [Doubt(None, self._errors[source])]
                yield draft

    def _labelled(self, source: Source, labels: Labels) -> Iterator[Draft]:
        errors = []
        try:
            readings = _Readings(self._definition, source, self.memory, labels)
        except ParseError as error:
            self._errors.setdefault(source, error)
            return
        for reading in readings:
            try:
                yield readings.with_trees(reading())
            except ParseError as error:
                errors.append(error)
        if errors:
            self._errors.setdefault(source, errors[-1 if readings.is_in_rows() else 0])


class _Readings:
    """A paragraph with bars or a declared relation has one reading. The rest may have several."""

    def __init__(
        self, definition: Definition, source: Source, memory: Memory | None, labels: Labels
    ) -> None:
        self._signs = definition.reader.signs
        self._named = NamedMemories(definition.reader, source, memory)
        self._undefined = list(self._named.undefined)
        self._sides = SideReader(definition, self._named, labels)
        self._rows, self._trees = RowReader(definition, self._sides), Draft()
        source, spans = blanked(source, self._named.lines), []
        may_have_trees = BAR.search(source.code) or definition.relations
        for lines in self._paragraphs(source) if may_have_trees else ():
            has_bars = any(map(self._rows.bars, lines))
            if not (has_bars or self._is_declared(lines, definition)):
                continue
            rows = [self._rows.row(line) for line in lines]
            # A line of dashes on its own parts two pieces of work.
            if not has_bars:
                is_outline = all(len(row.judgments) < 2 for row in rows)
                is_outline = is_outline or starts_with_conclusion(rows)
                self._trees.extend(indented(rows) if is_outline else flat(rows))
            elif any(row.judgments or any(bar.names for bar in row.bars) for row in rows):
                self._trees.extend(tree_draft(rows))
            spans.append((lines[0].start, lines[-1].end))
        self._rest = blanked(source, spans)

    def _is_declared(self, lines: Sequence[Source], definition: Definition) -> bool:
        """Whether some lines derive a judgment of a declared relation, or rest on one."""
        if not self._rows.has_arrows:
            return True
        count, entries = definition.reader.judgments.count, self._sides.entries
        for line in (it for it in lines if count(it) or entries.may_be(it)):
            try:
                if any(
                    not isinstance(it.piece.claims[0].arrow, str)
                    for it in self._rows.row(line).judgments
                ):
                    return True
            except ParseError:
                if not any(
                    arrow[0] in ("-->", "⇓") for it in lines for arrow in self._signs.arrows(it)
                ):
                    return not self._named.is_term(line)
        return False

    def _paragraphs(self, source: Source) -> list[list[Source]]:
        paragraphs: list[list[Source]] = []
        is_due = False  # The conclusion of a bar is, even across a blank line.
        for line in self._rows.lines(source):
            if not paragraphs or (line.follows_blank_line() and not is_due):
                paragraphs.append([])
            paragraphs[-1].append(line)
            is_due = bool(self._rows.bars(line)) and (
                len(paragraphs[-1]) > 1 or not BAR.fullmatch(str(line))
            )
        joined = paragraphs[:1]
        for lines in paragraphs[1:]:
            if self._goes_on(joined[-1], lines):
                joined[-1] += lines
            else:
                joined.append(lines)
        return joined

    def _goes_on(self, outline: Sequence[Source], lines: Sequence[Source]) -> bool:
        """Whether some lines after a gap are more premises of an outline."""
        outer, inner = (it.start - it.line_start(it.start) for it in (outline[0], lines[0]))
        has_bars = any(map(self._rows.bars, (*outline[-2:], *lines)))
        return inner > outer and not has_bars

    def __iter__(self) -> Iterator[_Reading]:
        for skipped in self._arrows_in_terms():
            stretches = cache(partial(self._stretches, skipped))
            for is_lenient in False, True:
                yield lambda: Outline(self._rest, is_lenient=is_lenient).read(stretches())  # noqa: B023
        if any(len(self._signs.arrows(line)) > 1 for line in self._rows.lines(self._rest)):
            yield partial(self._in_rows, is_likelier=True)
            yield partial(self._in_rows, is_likelier=False)

    def is_in_rows(self) -> bool:
        """Whether judgments surely stand side by side, since no trace has two `⇓`s."""
        lines = self._signs.lines(self._rest)
        return any(sum(not it["step"] for it in self._signs.arrows(line)) > 1 for line in lines)

    def _arrows_in_terms(self) -> Iterator[frozenset[int]]:
        """The arrows to pass over: none, and then those that are better taken as parts of terms."""
        yield frozenset()
        if any(map(self._signs.may_part, self._signs.in_terms)):
            lines = self._signs.lines(self._rest)
            own = {it.start() for line in lines for it in self._sides.own_arrows(line)}
            yield frozenset(it.start() for line in lines for it in self._signs.arrows(line)) - own

    def _stretches(self, skipped: frozenset[int]) -> Sequence[Stretch]:
        return [
            stretch(gap, self._sides, self._rest) for gap in gaps(self._signs, self._rest, skipped)
        ]

    def _in_rows(self, *, is_likelier: bool) -> Draft:
        """Premises side by side with no bar: indented below their conclusion, or above it."""
        rows = [self._uncrowded(self._rows.row(line)) for line in self._rows.lines(self._rest)]
        return indented(rows) if starts_with_conclusion(rows) == is_likelier else flat(rows)

    def _uncrowded(self, row: TreeRow) -> TreeRow:
        if row.crowding:
            raise row.crowding
        for text, piece in row.judgments[1:]:
            # What ends a line is likelier a remark than the start of the next line's step.
            if piece.claims[0].written.line > piece.line and "\n" not in str(piece.written.text):
                raise unclear(text, "start this judgment on the line of its arrow")
        return row

    def with_trees(self, draft: Draft) -> Draft:
        draft.extend(self._trees)
        draft.pieces.sort(key=lambda piece: piece.written.start)
        if not draft.pieces:
            raise self._rest.error(0, "expected a trace or a derivation, but the text has none")
        draft.read, draft.undefined = self._sides.side, self._undefined
        draft.read_context = self._sides.context
        for arrow in filter(self._signs.may_part, sorted(self._signs.in_terms)):
            if len(found := [it for it in self._signs.arrows(self._rest) if it[0] == arrow]) > 1:
                other = "==>" if arrow == "⇓" else "~>"
                message = (
                    f"this is ambiguous, since terms hold `{arrow}` too; "
                    f"write `{other}` between two terms"
                )
                draft.doubts.append(Doubt(None, self._rest.error(found[1].start(), message)))
        return draft
