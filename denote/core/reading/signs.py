"""Finds the arrows, commas and gaps that stand between terms, and not inside them."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import pairwise
from typing import Final, TypeVar

from denote.core.base.errors import ParseError
from denote.core.reading.fences import fences_for
from denote.core.reading.source import Source
from denote.core.reading.term_reader import TermReader, first_readable
from denote.core.reading.tokens import keyword_pattern
from denote.core.syntax.terms import Node

R = TypeVar("R")

_STEP: Final = r"[-−–—]{1,3}[>→]|~>|[→⟶]"
# In `⇓e 5` the letter says what kind of phrase is evaluated. In `⇓a [B-Var]` it is the result.
_LETTER: Final = r"(?:_?[ebca]|[ₑₐ])(?=[(⟨<{]|[^\S\n]+(?![\[\s]|\([A-Z]-)\S)"
ARROW: Final = re.compile(rf"(?P<step>{_STEP})|⇓(?:{_LETTER})?|={{1,2}}>|[⇒⟹]")
DASHES: Final = "-—─–−━_═‾―‒⎯¯"
BAR: Final = re.compile(rf"(?<![{DASHES}=])(?:[{DASHES}]{{3,}}+|={{4,}}+|[─━—―]{{2}}+)(?![>→])")
_CLOSERS: Final = {"(": ")", "⟨": "⟩", "[": "]", "{": "}"}
_FEW_CUTS: Final = 12
_MOST_CUTS: Final = 60


def between(source: Source, gaps: Iterable[tuple[int, int]]) -> list[Source]:
    """The stretches before, between and after some gaps, which come in order."""
    edges = [(source.start, source.start), *gaps, (source.end, source.end)]
    return [source.part(last[1], gap[0]) for last, gap in pairwise(edges)]


class Signs:
    def __init__(self, reader: TermReader) -> None:
        self.in_terms: set[str] = set()
        """The arrows that terms hold, as in `nat -> nat`."""
        binders, odd = set(), set()
        for form in reader.forms:
            symbols, text = list(form._symbols()), " ".join(s.text for s in form._template.slots)
            odd |= {pair for pair in _CLOSERS.items() if len({*map(text.count, pair)}) > 1}
            for index, symbol in enumerate(symbols):
                arrows = ARROW.finditer(symbol) if isinstance(symbol, str) else ()
                keyword, name = symbols[index - 2 : index] if index > 1 else ("", "")
                for arrow in arrows:
                    if (
                        isinstance(keyword, str)
                        and not isinstance(name, str)
                        and not issubclass(name[0].sort, Node)
                    ):
                        binders.add(keyword)
                    else:
                        self.in_terms.add(arrow[0])
        spellings = {**reader.words, **reader.lexer.spellings}
        binders |= {text for text, kind in spellings.items() if kind in binders}
        spelt = {it for it, kind in spellings.items() if kind in self.in_terms and ARROW.match(it)}
        self.held = self.in_terms | spelt
        """Those arrows, in each of their spellings."""
        fences, is_fenced = fences_for(reader, self.in_terms, spellings)
        self._parting = {"-->", "⇓", *(self.in_terms if is_fenced else ())}
        # A notation such as `[0, 1)` leaves no way to pair its brackets.
        self._closers = dict(_CLOSERS.items() - odd)
        self._brackets = re.escape("".join(map("".join, self._closers.items())))
        keywords = "|".join(keyword_pattern(it) for it in binders if it not in _CLOSERS) or "(?!)"
        sign = ARROW.pattern.replace("?P<step>", "")
        self._binder = rf"(?:{keywords})\s*(?:{reader.dialect.name_pattern})\s*\|?(?:{sign})"
        self._binder = "|".join([*fences, self._binder])

    def top_level(
        self, source: Source, pattern: str, *, is_strict: bool = False, is_first: bool = False
    ) -> Iterator[re.Match[str]]:
        """The matches outside all brackets. If `is_strict`, brackets must pair.

        If `is_first`, the pattern may itself start with a bracket.
        """
        tokens = re.compile(
            rf"(?P<skipped>{self._binder})|(?P<bracket>[{self._brackets}])|{pattern}"
        )
        opened: list[int] = []
        own = re.compile(pattern) if is_first and re.search(r"\\[][(){}]|[⟨⟩]", pattern) else None
        for token in tokens.finditer(source.code, source.start, source.end):
            if own and token["bracket"] and len(opened) <= (token[0] not in self._closers):
                yield from filter(None, [own.match(source.code, token.start(), source.end)])
            if token["bracket"] in self._closers:
                opened.append(token.start())
            elif token["bracket"] and is_strict:
                self._close(source, opened, token.start())
            elif token["bracket"]:
                del opened[-1:]
            elif not opened and not token["skipped"]:
                yield token
        if opened and is_strict:
            raise source.error(opened[-1], f"this `{source.code[opened[-1]]}` is never closed")

    def _close(self, source: Source, opened: list[int], at: int) -> None:
        found = source.code[at]
        if not opened:
            raise source.error(at, f"this `{found}` closes nothing")
        wanted = self._closers[source.code[opened.pop()]]
        if found != wanted and {found, wanted} != {")", "⟩"}:
            raise source.error(at, f"expected `{wanted}`, but found `{found}`")

    def arrows(self, source: Source) -> list[re.Match[str]]:
        """The arrows that may part two phrases."""
        return [it for it in self.top_level(source, ARROW.pattern) if self.may_part(it[0])]

    def may_part(self, arrow: str) -> bool:
        """`-->`, `⇓` and an arrow that terms fence in may part phrases, though terms hold them."""
        return arrow not in self.in_terms or arrow in self._parting

    def lines(self, source: Source) -> list[Source]:
        """The lines with some text. One runs on for as long as a bracket is open."""
        return [line for line in self.split(source, r"\n") if line.start < line.end]

    def split(self, source: Source, separator: str) -> list[Source]:
        """The stretches between the separators that stand outside all brackets."""
        return between(source, (it.span() for it in self.top_level(source, separator)))

    def side_by_side(
        self,
        line: Source,
        read: Callable[[Source], R],
        *,
        least_gap: int = 2,
        has_sign: Callable[[Source], object] = bool,
    ) -> list[R]:
        """What stands in a line, parted by commas or gaps, wherever that makes sense.

        In a long list, it tries the wide gaps, and the commas after a stretch that `has_sign`.
        """
        line = line.rstripped(", \t")
        separator = rf"\s*+,\s*|\s{{{least_gap},}}|\t"
        gaps = [it.span() for it in self.top_level(line, separator)]
        choices = [gaps]
        if len(gaps) > _FEW_CUTS:
            pairs = zip(between(line, gaps), gaps, strict=False)
            signed = {gap for before, gap in pairs if has_sign(before)}
            wide = {gap for gap in gaps if line.code[gap[0] : gap[1]] not in (",", ", ", " ")}
            likely = dict.fromkeys(tuple(sorted(it)) for it in (wide, signed | wide, signed))
            choices = [*map(list, likely), *(choices if len(gaps) < _MOST_CUTS else ())]
        readings = (partial(self._pieces, line, it, read) for it in choices)
        return first_readable(readings) if str(line) else []

    def cut(self, line: Source, separator: str, read: Callable[[Source], R]) -> list[R]:
        """The pieces of a text, each as short as it can be with the rest still readable."""
        return self._pieces(line, [it.span() for it in self.top_level(line, separator)], read)

    def _pieces(
        self, line: Source, gaps: Sequence[tuple[int, int]], read: Callable[[Source], R]
    ) -> list[R]:
        gaps = [*gaps, (line.end, line.end)]
        reached: dict[int, tuple[int, R]] = {}  # For a gap, the one before it and what is between.
        pending = [(-1, 0)]
        furthest: tuple[tuple[int, int, int], ParseError] | None = None
        while pending and len(gaps) - 1 not in reached:
            last, index = pending.pop()
            if index < min(len(gaps), last + _MOST_CUTS):
                pending.append((last, index + 1))
                start = gaps[last][1] if last >= 0 else line.start
                try:
                    if index not in reached:
                        reached[index] = last, read(line.part(start, gaps[index][0]))
                        pending.append((index, index + 1))
                except ParseError as error:
                    if not furthest or (last, error._reached, -index) > furthest[0]:
                        furthest = (last, error._reached, -index), error
                    if furthest[0][0] - last > _MOST_CUTS:  # Going further back would mend nothing.
                        break
        if (index := len(gaps) - 1) not in reached:
            assert furthest
            raise furthest[1]
        pieces = []
        while index >= 0:
            index, piece = reached[index]
            pieces.append(piece)
        return pieces[::-1]
