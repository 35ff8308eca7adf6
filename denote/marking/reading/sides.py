"""Reads the phrases between two arrows, each with the names of rules that stand beside it."""

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import partial
from itertools import islice, pairwise
from typing import Final

from denote.core.base.errors import DenoteError, ParseError
from denote.core.definition import Definition
from denote.core.inference.judgments import BIG_STEP, UNKNOWN
from denote.core.reading.source import Source
from denote.core.reading.term_reader import first_readable, tried
from denote.core.reading.tokens import NAME, NUMBER
from denote.core.syntax.memory import Config, Memory
from denote.marking.reading.entries import EntryReader
from denote.marking.reading.labels import LONGEST_LABEL, SQUARE, Labels
from denote.marking.reading.named_memories import NamedMemories
from denote.marking.reading.scanning import WIDE_GAP, Gap, arrow_of, unexplained
from denote.marking.trees import Trees
from denote.marking.work import Side

_MOST_CUTS_TRIED: Final = 20  # Keeps the time linear where a phrase has very many lines.
_REMARK: Final = re.compile(r"[\[#]|(?:by|since|because|where|from)\s|\([^\W\d][\w\s]*\)$")


class SideReader:
    def __init__(self, definition: Definition, memories: NamedMemories, labels: Labels) -> None:
        self._reader, self._memories = definition.reader, memories
        self._phrase = partial(self._reader.phrase, named=memories.sure, guessed=memories.any)
        self._terms, self._signs = definition.term_reader, definition.reader.signs
        self._truth = Trees(definition).truth
        self.labels, self.entries = labels, EntryReader(definition.reader, memories.context)

    def sides(self, gap: Gap) -> list[Side]:
        """The phrases of a gap. Only the reader can tell which line ends part two of them."""
        is_label = [self._is_label(line) for line in gap.lines]
        for index, line in enumerate(gap.lines[1:], 1):
            has_arrow = gap.after and "\n" not in line.code[line.end : gap.after.start()]
            if not (has_arrow or line.follows_blank_line()):
                is_label[index] |= self.labels.is_bare(str(line)[:LONGEST_LABEL])
        ways = _ways_to_cut(gap, is_label)
        return first_readable(partial(self._cut, gap.lines, cuts) for cuts in ways)

    def _is_label(self, line: Source) -> bool:
        """Whether a line has only names of rules. A term may stand in square brackets too."""
        if not (label := SQUARE.fullmatch(str(line))):
            return False
        return self.labels.is_likely(label[1]) or tried(self._phrase, line) is None

    def _cut(self, lines: Sequence[Source], cuts: Sequence[int]) -> list[Side]:
        spans = pairwise([0, *cuts, len(lines)])
        parts = (lines[i].before(lines[j - 1].end) for i, j in spans)
        return [self.explained(part) for part in parts]

    def side(self, part: Source) -> Side:
        return self.labelled(self._side, part)

    def labelled(self, read: Callable[[Source, str], Side], part: Source) -> Side:
        return first_readable(partial(read, *it) for it in self.labels.labellings(part))

    def explained(self, part: Source) -> Side:
        """As `side`, but if a good phrase has something beside it, the error points to that."""
        try:
            return self.side(part)
        except ParseError as error:
            raise self._unexplained(part) or error from None

    def _unexplained(self, part: Source) -> ParseError | None:
        spaces = self._signs.top_level(part, r"\s+|(?<=[)⟩}])(?=[.,])")
        for gap in islice(spaces, _MOST_CUTS_TRIED):
            head, tail = part.before(gap.start()), part.after(gap.end())
            first = tried(self.side, head)
            if first and (first.names or isinstance(first.phrase, Config | Memory)):
                is_update = isinstance(first.phrase, Memory) and str(tail).startswith("[")
                return None if is_update else unexplained(tail)
            if first and self._is_apart(gap[0], tail):
                return unexplained(tail)
            if self._reader.halves(tail) and tried(self.side, tail):
                return unexplained(head)
        return None

    def _is_apart(self, gap: str, tail: Source) -> bool:
        """Whether some text after a term is no attempt to go on with it."""
        token = next(self._terms.lexer.tokens(tail), None)
        is_operand = token is not None and token.kind in (NAME, NUMBER, "(")
        if token and token.text in self._terms.lexer.literals and token.kind != "(":
            return False
        is_wide = bool(WIDE_GAP.search(gap)) and "\n" not in gap
        return bool(_REMARK.match(str(tail))) or (is_wide and is_operand)

    def context(self, text: Source) -> Memory:
        return self._reader.context(text, self._memories.context)

    def entry(self, text: Source, label: str) -> Side:
        """A side condition that looks a name up in a context."""
        return Side(self.entries.read(text), self.labels.split(label), text)

    def judgment(self, text: Source, label: str) -> Side:
        """A whole judgment of a declared relation."""
        judgment = self._reader.judgment(text, self._memories.context)
        if UNKNOWN in judgment._parts():
            raise text.error(
                text.code.rindex("?", text.start, text.end), "write the result in place of this `?`"
            )
        return Side(judgment, self.labels.split(label), text)

    def _side(self, part: Source, label: str) -> Side:
        parts = [part]
        if len(text := str(part)) > 1 and text.endswith(";"):
            parts[self._terms.may_end_in_semicolon :] = [part.before(part.end - 1)]
        return first_readable(partial(self._exactly, it, label) for it in parts)

    def _exactly(self, part: Source, label: str) -> Side:
        self._memories.undefined.clear()
        as_memory = self._memories.lone(part) if part.end - part.start < LONGEST_LABEL else None
        try:
            phrase = self._phrase(part)
        except ParseError:
            if as_memory is None:
                raise
            phrase = as_memory
        if isinstance(phrase, Memory) and "{" in self._terms.lexer.literals:
            with suppress(ParseError):  # A term may look just like a memory.
                as_memory, phrase = phrase, self._terms.term(part)
        has_memory = as_memory is not None or isinstance(phrase, Config | Memory)
        undefined = tuple(self._memories.undefined) if has_memory else ()
        return Side(phrase, self.labels.split(label), part, as_memory, undefined)

    def own_arrows(self, line: Source) -> list[re.Match[str]]:
        """The arrows that part a line's phrases. Of those that terms hold too, that is one at most:
        the one that starts the line, or makes it true."""
        arrows = self._signs.arrows(line)
        if sure := [it for it in arrows if it[0] not in self._signs.in_terms]:
            return sure
        likely = (
            it
            for it in arrows[: _MOST_CUTS_TRIED * 2]
            if it.start() == line.start or self._is_true(line, it)
        )
        return [*islice(likely, 1)]

    def _is_true(self, line: Source, arrow: re.Match[str]) -> bool:
        try:
            left = self.side(line.before(arrow.start())).phrase
            right = self.side(line.after(arrow.end())).phrase
            return right in self._truth(arrow_of(arrow), left)
        except DenoteError:
            return False


def _ways_to_cut(gap: Gap, is_label: Sequence[bool]) -> Iterable[tuple[int, ...]]:
    """Lists of the lines that start a new phrase, the likeliest first."""
    lines, code = gap.lines, gap.lines[0].code
    possible = [i for i in range(1 + is_label[0], len(lines)) if not is_label[i]]
    blank = [i for i in possible if lines[i].follows_blank_line()]
    likely = {*blank, *(i for i in possible if code[lines[i - 1].end - 1] == "]")}
    if gap.before and arrow_of(gap.before) == BIG_STEP:
        likely.update(possible[:1])
    elif gap.before and gap.after and "\n" not in code[lines[-1].end : gap.after.start()]:
        likely.update(possible[-1:])
    single = ([i] for i in possible[:_MOST_CUTS_TRIED])
    return dict.fromkeys(map(tuple, (sorted(likely), blank, [], *single, possible)))
