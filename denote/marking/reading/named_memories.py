"""The names that work gives to memories and contexts, as in `σ = {a -> 3}` or `Γ = x:Bool`."""

import re
from bisect import bisect_right, insort
from collections.abc import Iterator, Sequence
from itertools import islice
from operator import itemgetter
from typing import Final

from denote.core.reading.phrases import PhraseReader
from denote.core.reading.signs import between
from denote.core.reading.source import Source
from denote.core.reading.term_reader import tried
from denote.core.reading.tokens import NAME_PATTERN
from denote.core.syntax.memory import Memory

_NAMING: Final = rf"(?i:(?:let|where|with|and)\s+)?({NAME_PATTERN})\s*(?::?=|≔)\s*"
_DEFINITION: Final = re.compile(rf"{_NAMING}(?=[{{∅]|({NAME_PATTERN})\[)")
_EMPTY: Final = r"[∅·•øØ]|empty\b|\{\s*\}"
_CONTEXT: Final = re.compile(
    rf"{_NAMING}(?=(?:\{{\s*)?(?:{NAME_PATTERN}\s*,\s*)?{NAME_PATTERN}\s*(?::(?!=)|↦)|{_EMPTY}|Γ)"
)
_NEXT_CONTEXT: Final = rf"(?:[,;]\s*|\s+)(?=(?i:and\s+)?{NAME_PATTERN}\s*(?::?=|≔))"
_USUAL_NAME: Final = re.compile(r"(?:[σμρms]|sigma|mem)[\d'_₀-₉]*")
_WHERE: Final = r"(?:,\s*|(?<=\s))(?P<where>where)\s"
_SUBSCRIPTS: Final = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")


def plain_name(name: str) -> str:
    """`m1` for `m₁` and `m_1`."""
    return re.sub(r"_(?=\d)", "", name.translate(_SUBSCRIPTS))


class NamedMemories:
    """A name means its nearest definition above, or else its first, or else the `given` memory."""

    def __init__(self, reader: PhraseReader, source: Source, given: Memory | None) -> None:
        self._reader, self._given = reader, given
        self._defined: dict[str, list[tuple[int, Memory]]] = {}
        self._used: set[str] = set()
        self.lines: list[tuple[int, int]] = []
        """Where the definitions stand."""
        self.undefined: list[Source] = []
        """The names that have stood for the `given` memory, or the empty one."""
        if reader.is_storable:
            self._define_all(
                [it for line in reader.signs.lines(source) for it in self._definitions(line)]
            )
        if reader.judgments.has_contexts:
            for line in reader.signs.lines(source):
                self._define_contexts(line)
        self.lines = sorted({*self.lines})

    def _define_contexts(self, line: Source) -> None:
        """Those of a line that has nothing else, or of the `where` clause at its end."""
        reader = self._reader
        for text in self._whole_and_clause(line):
            bare = _without_comma(text)
            found = bare.match(_CONTEXT)
            if not found or reader.judgments.count(bare) or self.is_term(bare):
                continue
            if reader.is_storable and (text.start, text.end) in self.lines:
                return  # It is a memory, which serves as a context too.
            rest = bare.after(found.end())
            gaps = reader.signs.top_level(rest, _NEXT_CONTEXT)
            cuts = [it.span() for it in gaps if _CONTEXT.match(bare.code, it.end(), bare.end)]
            for definition in between(bare, cuts):
                self._define_context(line.start, definition)
            self.lines.append((text.start, text.end))
            return

    def _define_context(self, at: int, text: Source) -> None:
        if not (found := text.match(_CONTEXT)):
            raise text.error_here("expected a name for a context, as in `Γ = x:T`")
        context = self._reader.context(text.rstripped(".,;").after(found.end()), self.context)
        insort(self._defined.setdefault(plain_name(found[1]), []), (at, context), key=itemgetter(0))

    def context(self, name: Source) -> Memory | None:
        if self._is_defined(name):
            return self._meaning(name)
        if not self._reader.judgments.has_contexts:
            return None
        if re.fullmatch(_EMPTY, str(name)):
            return Memory()
        advice = f"write its entries, or define it first in a line such as `{name} = x:T, y:U`"
        raise name.error_here(f"nothing says what the context `{name}` holds; {advice}", name.end)

    def is_term(self, line: Source) -> bool:
        return tried(self._reader.terms.term, line) is not None

    def _whole_and_clause(self, line: Source) -> Iterator[Source]:
        """A line, and then the `where` clause at its end if it has one."""
        yield line
        if "where" in str(line) and "where" not in self._reader.terms.lexer.literals:
            clauses = self._reader.signs.top_level(line, _WHERE)
            yield from (line.after(it.start()) for it in islice(clauses, 1))

    def _definitions(self, line: Source) -> list[tuple[int, Source]]:
        """The definitions of memories in a line or its `where` clause, each with its place."""
        for text in self._whole_and_clause(line):
            bare = _without_comma(text)
            is_likely = bare.match(_DEFINITION)
            if is_likely and not self._reader.signs.arrows(text) and not self.is_term(text):
                parts = self._reader.signs.side_by_side(bare, self._checked)
                self.lines.append((text.start, text.end))
                return [(it.start if text is line else line.start, it) for it in parts]
        return []

    def _checked(self, text: Source) -> Source:
        self._reader.memory(_parts(text)[1], lambda _: Memory())
        return text

    def _define_all(self, written: Sequence[tuple[int, Source]]) -> None:
        """One that updates a memory which is defined further down waits for that."""
        parts = [(at, *_parts(text)) for at, text in written]
        names = {plain_name(found[1]) for _, found, _ in parts}
        waiting: dict[str, list[tuple[int, re.Match[str], Source]]] = {}
        for part in parts:
            name, base = plain_name(part[1][1]), plain_name(part[1][2] or "")
            if base != name and base in names and base not in self._defined:
                waiting.setdefault(base, []).append(part)
                continue
            ready = [part]
            for at, found, text in ready:
                name, memory = plain_name(found[1]), self._reader.memory(text, self.any)
                insort(self._defined.setdefault(name, []), (at, memory), key=itemgetter(0))
                ready += waiting.pop(name, ())
        if waiting:
            _, found, text = next(iter(waiting.values()))[0]
            raise text.error_here(f"`{found[1]}` rests on definitions that go in a circle")

    def _is_defined(self, name: Source) -> bool:
        return plain_name(str(name)) in self._defined

    def any(self, name: Source) -> Memory:
        """The memory for a name that can be nothing else where it stands."""
        self._used.add(plain_name(str(name)))
        return self._meaning(name)

    def sure(self, name: Source) -> Memory | None:
        return self.any(name) if self._is_defined(name) or str(name).startswith("σ") else None

    def lone(self, text: Source) -> Memory | None:
        """The memory for a text that is a name alone, if that is likely to name one."""
        name = plain_name(str(text))
        is_likely = name in self._defined or name in self._used or _USUAL_NAME.fullmatch(name)
        return self._meaning(text) if self._reader.is_storable and is_likely else None

    def _meaning(self, name: Source) -> Memory:
        if definitions := self._defined.get(plain_name(str(name))):
            index = bisect_right(definitions, name.start, key=itemgetter(0))
            return definitions[max(index - 1, 0)][1]
        self.undefined.append(name)
        return self._given or Memory()


def _without_comma(clause: Source) -> Source:
    return clause.after(clause.end - len(str(clause).lstrip(", \t")))


def _parts(definition: Source) -> tuple[re.Match[str], Source]:
    """What stands up to the `=`, and the memory after it."""
    if not (found := definition.match(_DEFINITION)):
        raise definition.error_here("expected a name for a memory, as in `σ = {x -> 7}`")
    return found, definition.rstripped(".;").after(found.end())
