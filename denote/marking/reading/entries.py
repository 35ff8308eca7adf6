"""Reads a side condition that looks a name up in a context: `x:T ∈ Γ`, or `Γ(x) = T`."""

import re
from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import Final

from denote.core.reading.phrases import Named, PhraseReader
from denote.core.reading.source import Source
from denote.core.reading.term_reader import first_readable
from denote.core.reading.tokens import NAME_PATTERN
from denote.marking.work import Entry

_MEMBER: Final = r"∈|(?<![\w'])in(?![\w'])"
_PAIR: Final = re.compile(rf"({NAME_PATTERN})\s*(?::|↦|\|?->)")
_ARGUMENT: Final = re.compile(rf"\(\s*({NAME_PATTERN})\s*\)\Z")
_APPLIED: Final = rf"[\w')}}] ?\(\s*{NAME_PATTERN}\s*\)"
_SIGN: Final = re.compile(rf"{_MEMBER}|{_APPLIED}\s*=|=[^=]*?{_APPLIED}")
_MOST_CUTS: Final = 20

_Parts = tuple[Source, Source, Source]
"""The texts of a name, its value and a context."""


class EntryReader:
    def __init__(self, reader: PhraseReader, named: Named) -> None:
        self._reader, self._named = reader, named

    def may_be_in(self, text: Source) -> bool:
        return self._reader.judgments.has_contexts and bool(_SIGN.search(str(text)))

    def may_be(self, text: Source) -> bool:
        return self.may_be_in(text) and any(self._cuts(text))

    def read(self, text: Source) -> Entry:
        if readings := [partial(self._built, *it) for it in islice(self._cuts(text), _MOST_CUTS)]:
            return first_readable(readings)
        raise text.error_here("expected a side condition such as `x:T ∈ Γ` or `Γ(x) = T`")

    def _cuts(self, text: Source) -> Iterator[_Parts]:
        text = self._unbracketed(text)
        for sign in self._reader.signs.top_level(text, f"{_MEMBER}|="):
            left, right = text.before(sign.start()), text.after(sign.end())
            if sign[0] != "=":
                pair = self._unbracketed(left)
                if found := pair.match(_PAIR):
                    yield pair.part(*found.span(1)), pair.after(found.end()), right
                continue
            for call, value in (left, right), (right, left):
                found = _ARGUMENT.search(call.code, call.start, call.end)
                if found and found.start() > call.start:
                    yield call.part(*found.span(1)), value, call.before(found.start())

    def _unbracketed(self, text: Source) -> Source:
        is_enclosed = str(text).startswith("(") and str(text).endswith(")")
        if is_enclosed and not any(self._reader.signs.top_level(text, r"\S")):
            return text.part(text.start + 1, text.end - 1)
        return text

    def _built(self, name: Source, value: Source, context: Source) -> Entry:
        known = self._reader.context(self._unbracketed(context), self._named)
        return Entry(str(name), self._reader.terms.term(value), known)
