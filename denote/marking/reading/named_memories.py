"""The names that work gives to memories and contexts, as in `σ = {a -> 3}` or `Γ = x:Bool`."""

import re
from bisect import bisect_right
from contextlib import suppress
from typing import Final

from denote.core.base.errors import ParseError
from denote.core.reading.phrases import MEMORY_NAME, PhraseReader
from denote.core.reading.source import Source
from denote.core.syntax.memory import Memory

_DEFINITION: Final = re.compile(
    rf"(?i:(?:let|where|with|and)\s+)?({MEMORY_NAME})\s*(?::?=|≔)\s*(?=[{{∅]|{MEMORY_NAME}\[)"
)
_CONTEXT: Final = re.compile(rf"(?i:(?:let|where)\s+)?({MEMORY_NAME})\s*=(?=[^:\n]*:(?!=))")
_USUAL_NAME: Final = re.compile(r"(?:[σμρms]|sigma|mem)[\d'_₀-₉]*")


class NamedMemories:
    """A name means its nearest definition above, or else its first, or else the `given` memory."""

    def __init__(self, reader: PhraseReader, source: Source, given: Memory | None) -> None:
        self._reader, self._given = reader, given
        self._defined: dict[str, list[tuple[int, Memory]]] = {}
        self._used: set[str] = set()
        self.lines: list[tuple[int, int]] = []
        """Where the definitions stand."""
        self.undefined: Source | None = None
        """The first name that stood for the empty memory, for want of any other."""
        for line in reader.signs.lines(source) if reader._is_storable else ():
            if (
                _DEFINITION.match(str(line))
                and not reader.signs.arrows(line)
                and not self.is_term(line)
            ):
                reader.signs.side_by_side(line, self._define)
                self.lines.append((line.start, line.end))
        for line in reader.signs.lines(source) if reader.judgments.has_contexts else ():
            found = _CONTEXT.match(line.code, line.start, line.end)
            if found and not reader.judgments.count(line) and not self.is_term(line):
                context = reader.context(line.part(found.end(), line.end), self.context)
                self._defined.setdefault(found[1], []).append((line.start, context))
                self.lines = sorted({*self.lines, (line.start, line.end)})

    def context(self, name: Source) -> Memory | None:
        return self._meaning(name) if str(name) in self._defined else None

    def is_term(self, line: Source) -> bool:
        with suppress(ParseError):
            self._reader.terms.term(line)
            return True
        return False

    def _define(self, text: Source) -> None:
        if not (found := _DEFINITION.match(text.code, text.start, text.end)):
            raise text.error(text.start, "expected a name for a memory, as in `σ = {x -> 7}`")
        end = text.start + len(str(text).rstrip(".;"))
        memory = self._reader.memory(text.part(found.end(), end), self.any)
        self._defined.setdefault(found[1], []).append((text.start, memory))

    def any(self, name: Source) -> Memory:
        """The memory for a name that can be nothing else where it stands."""
        self._used.add(str(name))
        if self._given is None and str(name) not in self._defined:
            self.undefined = self.undefined or name
        return self._meaning(name)

    def sure(self, name: Source) -> Memory | None:
        return self.any(name) if str(name) in self._defined or str(name).startswith("σ") else None

    def lone(self, text: Source) -> Memory | None:
        """The memory for a text that is a name alone, if that is likely to name one."""
        name = str(text)
        is_likely = name in self._defined or name in self._used or _USUAL_NAME.fullmatch(name)
        return self._meaning(text) if self._reader._is_storable and is_likely else None

    def _meaning(self, name: Source) -> Memory:
        if definitions := self._defined.get(str(name)):
            index = bisect_right(definitions, name.start, key=lambda pair: pair[0])
            return definitions[max(index - 1, 0)][1]
        return self._given or Memory()
