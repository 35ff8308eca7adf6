"""The ways to read a text of written work, the plainest first."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import chain

from denote.core.base.errors import ParseError
from denote.core.definition import Definition
from denote.core.reading.signs import BAR
from denote.core.reading.source import Source
from denote.core.syntax.memory import Memory
from denote.marking.reading.bars import tree_draft, unclear
from denote.marking.reading.named_memories import NamedMemories
from denote.marking.reading.outlines import Outline, Stretch, indented, stretch
from denote.marking.reading.rows import RowReader
from denote.marking.reading.scanning import blanked, gaps, line_numbers
from denote.marking.reading.sides import SideReader, follows_blank_line
from denote.marking.work import Doubt, Draft

_Reading = Callable[[], Draft]


class Work:
    """A text that can be read in some way. Work that names no memory starts from `memory`."""

    def __init__(self, definition: Definition, source: Source, memory: Memory | None) -> None:
        if not source.code.strip():
            what = "has only comments" if source.text.strip() else "is empty"
            raise source.error(0, f"expected a trace or a derivation, but the text {what}")
        self.memory, self._errors = memory, list[ParseError]()
        numbers = list(line_numbers(source))
        texts = [source, blanked(source, numbers)] if numbers else [source]
        drafts = chain.from_iterable(self._drafts(definition, text) for text in texts)
        if (first := next(drafts, None)) is None:
            raise self._errors[-1]
        self.drafts = chain([first], drafts)

    def _drafts(self, definition: Definition, source: Source) -> Iterator[Draft]:
        errors = []
        try:
            readings = _Readings(definition, source, self.memory)
        except ParseError as error:
            self._errors.append(error)
            return
        for reading in readings:
            try:
                yield readings.with_trees(reading())
            except ParseError as error:
                errors.append(error)
        self._errors += errors[:1]


class _Readings:
    """A paragraph with bars or a declared relation has one reading. The rest may have several."""

    def __init__(self, definition: Definition, source: Source, memory: Memory | None) -> None:
        self._signs = definition.reader.signs
        self._named = NamedMemories(definition.reader, source, memory)
        self._sides = SideReader(definition, self._named)
        self._rows, self._trees = RowReader(definition.reader, self._sides), Draft()
        source, spans = blanked(source, self._named.lines), []
        for lines in (
            self._paragraphs(source) if BAR.search(source.code) or definition.relations else ()
        ):
            has_bars = any(map(self._rows.bars, lines))
            if not (has_bars or self._is_declared(lines, definition)):
                continue
            rows = [self._rows.row(line) for line in lines]
            # A line of dashes on its own parts two pieces of work.
            if not has_bars:
                self._trees.extend(indented(rows))
            elif any(row.judgments or any(bar.names for bar in row.bars) for row in rows):
                self._trees.extend(tree_draft(rows))
            spans.append((lines[0].start, lines[-1].end))
        self._rest = blanked(source, spans)

    def _is_declared(self, lines: Sequence[Source], definition: Definition) -> bool:
        """Whether some lines derive a judgment of a declared relation, or rest on one."""
        for line in filter(definition.reader.judgments.count, lines):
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
            if not paragraphs or (follows_blank_line(line.code, line.start) and not is_due):
                paragraphs.append([])
            paragraphs[-1].append(line)
            is_due = bool(self._rows.bars(line)) and (
                len(paragraphs[-1]) > 1 or not BAR.fullmatch(str(line))
            )
        return paragraphs

    def __iter__(self) -> Iterator[_Reading]:
        for skipped in self._arrows_in_terms():
            stretches = cache(partial(self._stretches, skipped))
            for is_lenient in False, True:
                yield lambda: Outline(self._rest, is_lenient=is_lenient).read(stretches())  # noqa: B023
        yield self._in_rows

    def _arrows_in_terms(self) -> Iterator[frozenset[int]]:
        """The arrows to pass over: none, and then those that are better taken as parts of terms."""
        yield frozenset()
        if any(map(self._signs.may_part, self._signs.in_terms)):
            yield frozenset(
                at for line in self._signs.lines(self._rest) for at in self._inner(line)
            )

    def _inner(self, line: Source) -> set[int]:
        return {it.start() for it in self._signs.arrows(line)} - {
            it.start() for it in self._sides.own_arrows(line)
        }

    def _stretches(self, skipped: frozenset[int]) -> Sequence[Stretch]:
        return [
            stretch(gap, self._sides, self._rest) for gap in gaps(self._signs, self._rest, skipped)
        ]

    def _in_rows(self) -> Draft:
        """As on slides, where premises stand side by side with no bar under them."""
        lines = self._rows.lines(self._rest)
        if all(len(self._signs.arrows(line)) < 2 for line in lines):
            raise self._rest.error(
                0, "no judgments stand side by side"
            )  # Indentation counts, then.
        rows = [self._rows.row(line) for line in lines]
        for row in rows:
            if row.is_crowded:
                raise unclear(row.text, "put two spaces or more between the judgments of this line")
        return Draft([judged.piece for row in rows for judged in row.judgments])

    def with_trees(self, draft: Draft) -> Draft:
        draft.extend(self._trees)
        draft.pieces.sort(key=lambda piece: piece.written.start)
        if not draft.pieces:
            raise self._rest.error(0, "expected a trace or a derivation, but the text has none")
        if name := self._named.undefined:
            message = (
                f"nothing says what the memory `{name}` holds; "
                f"add a line such as `{name} = {{x -> 7}}`, or give a first memory"
            )
            draft.doubts.append(Doubt(None, name.error(name.start, message)))
        for arrow in filter(self._signs.may_part, sorted(self._signs.in_terms)):
            for found in [it for it in self._signs.arrows(self._rest) if it[0] == arrow][1:2]:
                other = "==>" if arrow == "⇓" else "~>"
                message = (
                    f"this is ambiguous, since terms hold `{arrow}` too; "
                    f"write `{other}` between two terms"
                )
                draft.doubts.append(Doubt(None, self._rest.error(found.start(), message)))
        return draft
