"""A form as a grammar line writes it: keywords and metavariables, with their spacing."""

import re
import unicodedata
from collections.abc import Callable, Container, Iterator, Sequence
from typing import Final, NamedTuple

from denote.core.reading.forms import literals_in
from denote.core.reading.keyboard import typed_as
from denote.core.reading.source import Source
from denote.core.reading.tokens import NAME_PATTERN

_PIECE: Final = re.compile(rf"""["“]([^"”\n]+)["”]|({NAME_PATTERN})|[^\s"\w]+?(?=["\w\s]|\Z)|\S""")
_BAR: Final = re.compile(r"""["“][^"”\n]+["”]|(?P<bar>(?<![^\w\s()\[\]{}'"])\|(?![-|=>]))""")
_BINDS: Final = re.compile(
    rf"\s+binds\s+({NAME_PATTERN})\s+in\s+({NAME_PATTERN}(?:\s*,\s*{NAME_PATTERN})*)"
)
_GREEK: Final = re.compile(r"[α-ωΑ-Ω]")

Shape = tuple[object, ...]
"""A text for each keyword, a set of texts for a choice, and a class for any other metavariable."""


def normal(word: str) -> str:
    """A word with plain digits for its subscripts."""
    return unicodedata.normalize("NFKC", word)


def stem_of(word: str) -> str:
    return re.sub(r"_?[0-9']*\Z", "", normal(word))


class FormPiece(NamedTuple):
    """A keyword or a sign, or with a `stem` a metavariable."""

    text: str
    start: int
    stem: str = ""
    follows_space: bool = False


class Binder(NamedTuple):
    name: Source
    scope: Sequence[Source]


class WrittenForm(NamedTuple):
    source: Source
    pieces: Sequence[FormPiece]
    binders: Sequence[Binder] = ()

    @property
    def metavariables(self) -> list[FormPiece]:
        return [it for it in self.pieces if it.stem]

    @property
    def alone(self) -> str:
        """The stem of its metavariable, if it is nothing but that."""
        return "" if self.pieces[1:] else self.pieces[0].stem

    def notation(self, fields: Sequence[str]) -> str:
        """With each metavariable's field in braces."""
        names, words = iter(fields), []
        for text, _, stem, follows_space in self.pieces:
            escaped = text.replace("{", "{{").replace("}", "}}")
            words.append(" " * follows_space + (f"{{{next(names)}}}" if stem else escaped))
        return "".join(words)

    def shape(self, of_stem: Callable[[str], object]) -> Shape:
        texts = "".join(
            " " * it.follows_space + ("\0" if it.stem else it.text) for it in self.pieces
        )
        found, stems = list[object](), (it.stem for it in self.metavariables)
        for index, text in enumerate(texts.split("\0")):
            found += (*([of_stem(next(stems))] if index else []), *literals_in(text))
        return tuple(found)


def written_form(source: Source, stems: Container[str]) -> WrittenForm:
    if not str(source):
        raise source.error_here("expected a form here")
    clauses = list(_BINDS.finditer(source.code, source.start, source.end))
    if clauses and (rest := source.after(clauses[-1].end())).start < rest.end:
        raise rest.error_here("expected `|`, or another `binds`, after the parts of a binder")
    if not clauses and (
        word := re.compile(r"\sbinds\s").search(source.code, source.start, source.end)
    ):
        raise source.error(word.start() + 1, "a binder is declared as `binds x in t`")
    binders = [
        Binder(source.part(*it.span(1)), [*words_in(source.part(*it.span(2)))]) for it in clauses
    ]
    source = source.before(clauses[0].start()) if clauses else source
    return WrittenForm(source, [*_pieces(source, stems)], binders)


def words_in(source: Source) -> Iterator[Source]:
    found = re.compile(NAME_PATTERN).finditer(source.code, source.start, source.end)
    return (source.part(*it.span()) for it in found)


def _pieces(source: Source, stems: Container[str]) -> Iterator[FormPiece]:
    for found in _PIECE.finditer(source.code, source.start, source.end):
        start, word = found.start(), found[2] or ""
        follows_space = start > source.start and source.code[start - 1].isspace()
        if stem_of(word) not in stems and _GREEK.match(word) and stem_of(word[1:]) in stems:
            yield FormPiece(word[0], start, "", follows_space)
            start, word, follows_space = start + 1, word[1:], False
        if stem_of(word) in stems:
            yield FormPiece(normal(word), start, stem_of(word), follows_space)
        else:
            yield FormPiece(found[1] or found[0], start, "", follows_space)


def alternatives(source: Source) -> list[Source]:
    """The texts between the bars. A bar may also stand before the first."""
    bars = (it.span() for it in _BAR.finditer(source.code, source.start, source.end) if it["bar"])
    ends = [source.start, *(at for span in bars for at in span), source.end]
    found = [source.part(*span) for span in zip(ends[::2], ends[1::2], strict=True)]
    return found[1:] if found[1:] and not str(found[0]) else found


def fits(shape: Shape, other: Shape) -> bool:
    """Whether the first restates the second, perhaps with one sign for a choice of them."""
    return len(shape) == len(other) and all(map(_fits, shape, other))


def _fits(part: object, other: object) -> bool:
    if isinstance(other, frozenset):
        return all(
            any(_fits(it, sign) for sign in other)
            for it in (part if isinstance(part, frozenset) else [part])
        )
    if isinstance(part, type) and isinstance(other, type):
        return part is other or (
            part not in (int, bool) and (issubclass(part, other) or issubclass(other, part))
        )
    is_text = isinstance(part, str) and isinstance(other, str)
    return part == other or (
        is_text and (part in typed_as(str(other)) or other in typed_as(str(part)))
    )
