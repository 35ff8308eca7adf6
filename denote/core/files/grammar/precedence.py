"""Gives each form that a `precedence` declaration lists its level and its side."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Final, NamedTuple

from denote.core.base.errors import Mistakes, suggestion
from denote.core.files.grammar.written_forms import (
    Shape,
    WrittenForm,
    alternatives,
    fits,
    written_form,
)
from denote.core.reading.source import Source
from denote.core.syntax.fixity import Associativity
from denote.core.syntax.printing import LOOSEST, PREFIX

_SIDES: Final[dict[str, Associativity | None]] = {"left": "left", "right": "right", "none": None}


class Listable(NamedTuple):
    """A form, with one `sign` for its choice if it has one. One from Python has its `level`."""

    shape: Shape
    text: str
    sign: str = ""
    level: int | None = None


@dataclass(eq=False)
class Rung:
    side: Associativity | None
    place: Source
    forms: list[Listable] = field(default_factory=list)
    level: int = 0


class Ladder:
    """The rungs of all the declarations, from the loosest."""

    def __init__(self, forms: Sequence[Listable], shape_of: Callable[[WrittenForm], Shape]) -> None:
        self._forms, self._shape_of = forms, shape_of
        self._rungs: list[Rung] = []
        self.rung_of: dict[Listable, Rung] = {}

    def add(self, body: Source, stems: set[str]) -> None:
        """A rung that has no known form comes just after the one above it."""
        mistakes, placed, pending = Mistakes(), list[Rung](), list[Rung]()
        for line in _lines(body):
            with mistakes:
                rung = self._rung(line, stems, [*placed, *pending])
                if rung not in self._rungs:
                    pending.append(rung)
                    continue
                if placed and self._rungs.index(rung) < self._rungs.index(placed[-1]):
                    raise line.error_here("these forms bind more loosely than those above them")
                at = self._rungs.index(placed[-1]) + 1 if placed else self._rungs.index(rung)
                self._rungs[at:at], placed, pending = pending, [*placed, *pending, rung], []
        at = self._rungs.index(placed[-1]) + 1 if placed else len(self._rungs)
        self._rungs[at:at] = pending
        mistakes.report()

    def _rung(self, line: Source, stems: set[str], above: Sequence[Rung]) -> Rung:
        word = line.match(r"\w*")
        assert word
        if word[0].lower() not in _SIDES:
            raise line.error_here(
                f"expected `left`, `right` or `none`{suggestion(word[0], _SIDES)}"
            )
        rung, listed = Rung(_SIDES[word[0].lower()], line), list[tuple[Listable, Source]]()
        for text in alternatives(line.after(word.end())):
            shape = self._shape_of(written_form(text, stems))
            if not (found := [it for it in self._forms if fits(it.shape, shape)]):
                hint = suggestion(str(text), (it.text for it in self._forms))
                raise text.error_here(f"no grammar line has the form `{str(text)[:60]}`{hint}")
            listed += ((it, text) for it in found)
        known = next((self.rung_of[it] for it, _ in listed if it in self.rung_of), rung)
        for form, text in listed:
            if known in above or self.rung_of.setdefault(form, known) is not known:
                raise text.error_here(f"`{text}` has its precedence on another line already")
            known.forms.append(form)
        if known.side != rung.side:
            raise line.error_here("these forms nest to another side where they are first listed")
        return known

    def number(self) -> None:
        """Spread the levels evenly between those that forms from Python have."""
        fixed = [(-1, LOOSEST), (len(self._rungs), PREFIX)]
        for index, rung in enumerate(self._rungs):
            fixed[-1:-1] = [(index, it.level) for it in rung.forms if it.level is not None][:1]
        for (first, low), (last, high) in pairwise(fixed):
            for index in range(first + 1, min(last + 1, len(self._rungs))):
                if high - low < last - first:
                    message = (
                        f"there is no level left here: at most {max(high - low - 1, 0)} lines fit"
                    )
                    raise self._rungs[index].place.error_here(message)
                self._rungs[index].level = low + (high - low) * (index - first) // (last - first)


def _lines(body: Source) -> Iterator[Source]:
    """A line that starts with a bar goes on with the one above."""
    found = re.compile(r"\S[^\n]*(?:\n\s*\|[^\n]*)*").finditer(body.code, body.start, body.end)
    return (body.part(*it.span()) for it in found)
