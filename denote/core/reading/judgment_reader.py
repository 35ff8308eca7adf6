"""Reads judgments of declared relations, by cutting a text at the symbols of their notations."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import partial
from itertools import islice
from typing import Any, Final

from denote.core.base.errors import DenoteError, listing
from denote.core.inference.judgments import UNKNOWN, Relation
from denote.core.reading.forms import literals_in
from denote.core.reading.keyboard import spellings_of
from denote.core.reading.signs import Signs
from denote.core.reading.source import Source
from denote.core.reading.term_reader import first_readable
from denote.core.syntax.constructors import Field
from denote.core.syntax.memory import Context

_MOST_WAYS: Final = 40

ReadField = Callable[[Source, Field, bool], object]
"""From a text, its field, and whether that is an output, to the field's value."""


class JudgmentReader:
    """`in_terms` are the keywords and symbols of terms, which spell no sign of a judgment."""

    def __init__(
        self, relations: Sequence[type[Relation]], signs: Signs, in_terms: Collection[str]
    ) -> None:
        self._signs = signs
        slots = (slot for cls in relations for slot in cls._template.slots)
        own = {literal for slot in slots for literal in literals_in(slot.text)}
        spellings = spellings_of(own, {*own, *in_terms})
        signs_only = (it for it in own if it not in in_terms and not it.isalpha())
        self._own_sign = re.compile(
            "|".join(_pattern(it, spellings) for it in signs_only) or "(?!)"
        )
        self.has_contexts = any(field.sort is Context for cls in relations for field in cls._fields)
        self._symbols = {
            cls: [_pattern(slot.text, spellings) for slot in cls._template.slots]
            for cls in relations
        }

    @property
    def forms(self) -> str:
        """The notations, as a message lists them."""
        return listing(f"`{cls._template.text}`" for cls in self._symbols) if self._symbols else ""

    def count(self, source: Source) -> int:
        """How many judgments a text may hold at most, going by its symbols."""
        marks = ([it for it in symbols if it] for symbols in self._symbols.values())
        return max(
            (min((len(self._places(source, it)) for it in each), default=1) for each in marks),
            default=0,
        )

    def is_meant(self, source: Source, after: int) -> bool:
        """Whether a text has, from an offset on, a sign that only judgments have."""
        return any(
            it.end() > after
            for it in self._own_sign.finditer(source.code, source.start, source.end)
        )

    def read(self, source: Source, field: ReadField) -> Relation:
        readings = [
            partial(self._built, cls, texts, field)
            for cls, symbols in self._symbols.items()
            for texts in islice(self._cuts(source, cls, len(symbols) - 1, source.end), _MOST_WAYS)
        ]
        if not readings:
            list(self._signs.top_level(source, "(?!)", is_strict=True))  # Brackets may hide signs.
            raise source.error_here(f"expected a judgment of the form {self.forms}", source.start)
        return first_readable(readings)

    def _places(self, source: Source, symbol: str) -> list[tuple[int, int]]:
        return [found.span() for found in self._signs.top_level(source, symbol, is_first=True)]

    def _cuts(
        self, source: Source, cls: type[Relation], index: int, end: int
    ) -> Iterator[list[Source]]:
        """The ways to part the text before `end` into the fields up to a slot, from the right."""
        slot, symbol = cls._template.slots[index], self._symbols[cls][index]
        text = source.before(end)
        if symbol or index:
            places = self._places(text, symbol or r"\s+")[::-1]
        else:
            places = [(source.start, source.start)]
        for start, stop in places[:_MOST_WAYS]:
            part = source.part(stop, end)
            if not slot.field and str(part):
                continue
            own = [part] if slot.field else []
            if index:
                yield from ([*it, *own] for it in self._cuts(source, cls, index - 1, start))
            elif start <= text.start:
                yield own

    def _built(self, cls: Any, texts: Sequence[Source], read: ReadField) -> Relation:
        written, values = dict(zip(cls._template.fields, texts, strict=True)), []
        for index, field in enumerate(cls._fields):
            if field.name not in written:
                raise DenoteError(f"{cls.__name__} has a notation without `{field.name}`")
            text = written[field.name]
            values.append(value := read(text, field, index in cls._outputs))
            try:
                if value is not UNKNOWN:
                    field.check(cls, value)
            except DenoteError:
                wanted = getattr(field.sort, "_description", "") or f"a {field.sort.__name__}"
                message = f"expected {wanted} here, but found `{str(text)[:40]}`"
                raise text.error_here(message, text.end) from None
        made: Relation = cls._make(*values)
        return made


def _pattern(text: str, spellings: Mapping[str, str]) -> str:
    """A regular expression for the fixed text of a notation, in each of its spellings."""
    choices = []
    for literal in literals_in(text):
        others = [other for other, meant in spellings.items() if meant == literal]
        words = (
            rf"(?<![\w']){it}(?![\w'])" if it.isalpha() else re.escape(it)
            for it in sorted((literal, *others), key=len, reverse=True)
        )
        choices.append(f"(?:{'|'.join(words)})")
    return r"\s*".join(choices)
