"""Reads the phrases between two arrows, each with the names of rules that stand beside it."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import islice, pairwise
from typing import Final

from denote.core.base.errors import DenoteError, ParseError
from denote.core.definition import Definition
from denote.core.inference.judgments import BIG_STEP, UNKNOWN
from denote.core.reading.source import Source
from denote.core.reading.term_reader import first_readable
from denote.core.syntax.memory import Memory
from denote.marking.names import Names
from denote.marking.reading.named_memories import NamedMemories
from denote.marking.reading.scanning import BARE_NAME, Gap, sign_of
from denote.marking.steps import Steps
from denote.marking.trees import Trees
from denote.marking.work import Side

_SQUARE: Final = re.compile(r"\[([^\[\]]*)\]")
_UPDATE: Final = re.compile(r"\s*[\w']+\s*(?:<[-−–]|\|?[-−–]+>|:=|[←⟵↦→≔])")
_BRACED: Final = re.compile(r"\{(\s*[^\W\d][\w'\-‐‑–,;\s]*)\}")
_AFTER_COLONS: Final = re.compile(r"::\s*([^\W\d][\w'\-‐‑–,;\s]*)$")
_LABELS: Final = {"]": (_SQUARE, "["), "}": (_BRACED, "{")}
_WORDS: Final = re.compile(r"[^\W\d][\w'\-‐‑–]*")
_ROUND: Final = re.compile(r"\((\s*[^\W\d][\w'\-‐‑–,;\s]*)\)")
_BARE: Final = re.compile(rf"\s(by\s[\w\-,;\s]+|{BARE_NAME}(?:,?\s+(?:and\s+)?{BARE_NAME})*)$")
_LONGEST_LABEL: Final = 200
_FILLERS: Final = {"by", "and", "rule", "rules", "using", "with", "via"}
_SURELY_A_NAME: Final = re.compile(r"\s*[A-Z]-[A-Z][a-z]")
_MOST_CUTS_TRIED: Final = 20  # Keeps the time linear where a phrase has very many lines.


class SideReader:
    def __init__(self, definition: Definition, memories: NamedMemories) -> None:
        self._phrase, self._memories = (
            partial(definition.reader.phrase, named=memories.sure, guessed=memories.any),
            memories,
        )
        self._terms, self._signs = definition.term_reader, definition.reader.signs
        self._reader = definition.reader
        self._truth = Trees(definition, Steps(definition)).truth
        self._names = Names(definition.rules, definition.dialect.rule_names)

    def sides(self, gap: Gap) -> list[Side]:
        """The phrases of a gap. Only the reader can tell which line ends part two of them."""
        ways = _ways_to_cut(gap, [self._is_label(line) for line in gap.lines])
        return first_readable(partial(self._cut, gap.lines, cuts) for cuts in ways)

    def _is_label(self, line: Source) -> bool:
        """Whether a line has only names of rules. A term may stand in square brackets too."""
        if not (label := _SQUARE.fullmatch(str(line))) or self._is_likely(label[1]):
            return bool(label)
        try:
            self._phrase(line)
        except ParseError:
            return True
        return False

    def _cut(self, lines: Sequence[Source], cuts: Sequence[int]) -> list[Side]:
        spans = pairwise([0, *cuts, len(lines)])
        parts = (lines[i].part(lines[i].start, lines[j - 1].end) for i, j in spans)
        return [self.side(part) for part in parts]

    def side(self, part: Source) -> Side:
        return first_readable(partial(self._side, *it) for it in self._labellings(part))

    def judgment(self, text: Source) -> Side:
        """A whole judgment of a declared relation."""
        return first_readable(partial(self._judgment, *it) for it in self._labellings(text))

    def _judgment(self, text: Source, label: str) -> Side:
        judgment = self._reader.judgment(text, self._memories.context)
        if UNKNOWN in judgment._parts():
            raise text.error(
                text.code.rindex("?", text.start, text.end), "write the result in place of this `?`"
            )
        return Side(judgment, self._split(label), text.start, text.line_number(text.start))

    def _labellings(self, part: Source) -> list[tuple[Source, str]]:
        """With and without a label, the likelier first: `(x)` may be a name or an argument."""
        text = str(part)
        labelled = []
        if (label := _SQUARE.match(text)) and label.end() < len(text):
            labelled.append((part.part(part.start + label.end(), part.end), label[1]))
        pattern, opener = _LABELS.get(text[-1:], (_ROUND, "("))
        if (at := text.rfind(opener)) > 0 and (label := pattern.fullmatch(text, at)):
            labelled.append((part.part(part.start, part.start + at), label[1]))
        elif label := _AFTER_COLONS.search(text, max(1, len(text) - _LONGEST_LABEL)):
            labelled.append((part.part(part.start, part.start + label.start()), label[1]))
        elif (label := _BARE.search(text[-_LONGEST_LABEL:])) and self._is_known(label[1]):
            labelled.append((part.part(part.start, part.end - len(label[0])), label[1]))
        likely = [each for each in labelled if self._is_likely(each[1])]
        unlikely = (it for it in labelled if it not in likely and not _UPDATE.match(it[1]))
        return [*likely, (part, ""), *unlikely]

    def _is_likely(self, label: str) -> bool:
        return (bool(label) and self._is_known(label)) or any(
            map(_SURELY_A_NAME.match, self._split(label))
        )

    def _is_known(self, label: str) -> bool:
        return all(map(self._names.meaning, self._split(label)))

    def _split(self, label: str) -> tuple[str, ...]:
        """The names in a label such as `by E-Succ and E-PredZero`. A name may hold spaces."""
        names = []
        for name in filter(None, map(str.strip, re.split("[,;]", label))):
            words = [word for word in name.split() if word.lower() not in _FILLERS]
            if self._names.meaning(name) or not words:
                names.append(name)
            elif all(map(self._names.meaning, words)):
                names += words
            else:
                names.append(" ".join(words))
        return tuple(names)

    def _side(self, part: Source, label: str) -> Side:
        if len(text := str(part)) > 1 and text.endswith(";"):
            part = part.part(part.start, part.end - 1)
        as_memory = self._memories.lone(part) if part.end - part.start < _LONGEST_LABEL else None
        undefined = self._memories.undefined
        try:
            phrase = self._phrase(part)
        except ParseError:
            self._memories.undefined = undefined
            if as_memory is None:
                raise
            phrase = as_memory
        if isinstance(phrase, Memory) and "{" in self._terms.lexer.literals:
            with suppress(ParseError):  # A term may look just like a memory.
                as_memory, phrase = phrase, self._terms.term(part)
        return Side(phrase, self._split(label), part.start, part.line_number(part.start), as_memory)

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
            left = self.side(line.part(line.start, arrow.start())).phrase
            right = self.side(line.part(arrow.end(), line.end)).phrase
            return right in self._truth(sign_of(arrow).arrow, left)
        except DenoteError:
            return False

    def label(self, text: Source) -> tuple[str, ...] | None:
        """The names in what stands beside a bar, or `None` if that is something else."""
        inside = str(text).removeprefix("::").strip()
        if inside[:1] + inside[-1:] in ("[]", "()", "{}"):
            inside = inside[1:-1]
        names = self._split(inside.removesuffix(":"))
        return (
            names if all(self._names.meaning(it) or _WORDS.fullmatch(it) for it in names) else None
        )


def follows_blank_line(code: str, offset: int) -> bool:
    """Whether a line with nothing on it comes just before `offset`."""
    start = offset
    while start and code[start - 1].isspace():
        start -= 1
    return code.count("\n", start, offset) > 1


def _ways_to_cut(gap: Gap, is_label: Sequence[bool]) -> Iterator[list[int]]:
    """Lists of the lines that start a new phrase, the likeliest first."""
    lines, code = gap.lines, gap.lines[0].code
    possible = [i for i in range(1 + is_label[0], len(lines)) if not is_label[i]]
    blank = [i for i in possible if follows_blank_line(code, lines[i].start)]
    likely = {*blank, *(i for i in possible if code[lines[i - 1].end - 1] == "]")}
    if gap.before and gap.before.arrow == BIG_STEP:
        likely.update(possible[:1])
    elif gap.before and gap.after and "\n" not in code[lines[-1].end : gap.after.start]:
        likely.update(possible[-1:])
    single = ([i] for i in possible[:_MOST_CUTS_TRIED])
    tried = []
    for cuts in (sorted(likely), blank, [], *single):
        if cuts not in tried:
            tried.append(cuts)
            yield cuts
