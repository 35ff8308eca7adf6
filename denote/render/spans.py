"""A line of a picture, as pieces that each format sets according to their kind."""

import re
from collections.abc import Callable
from typing import Final, Literal, NamedTuple
from unicodedata import combining, east_asian_width

from denote.core.base.errors import printable
from denote.core.syntax.printing import (
    MARK_END,
    MARK_START,
    Layout,
    Mark,
    Marked,
    MetaName,
    Name,
    Part,
    layout_of,
    pieces,
    whole_tokens,
)
from denote.core.syntax.terms import Node, Path, part_at, replace_at

Kind = Literal["fixed", "name", "meta", "rule", "prose", "quote", "cut"]


class Span(NamedTuple):
    """Text of one kind. `fixed` is a language's own notation, and a `quote` is code in prose."""

    text: str
    kind: Kind = "fixed"
    marked: bool = False


Line = tuple[Span, ...]
LayOut = Callable[[object], Layout]
ELLIPSIS: Final = Span("…", "cut")
_TOO_DEEP: Final = Mark()


class _Shallow(NamedTuple):
    """A thing down to some depth, with its part `target` marked.

    It wraps layouts, not terms, because a term may look at its parts to choose its parentheses.
    """

    thing: object
    depth: float
    target: object
    lay_out: LayOut

    def __layout__(self) -> Layout:
        if self.depth < 0:
            return Layout([_TOO_DEEP])
        layout = self.lay_out(self.thing)
        return layout._replace(pieces=[self._wrapped(piece) for piece in layout.pieces])

    def _wrapped(self, piece: str | Part) -> str | Part:
        if isinstance(piece, str):
            return piece
        inner = _Shallow(piece.term, self.depth - 1, self.target, self.lay_out)
        return Part(Marked(inner) if piece.term is self.target else inner, piece.level)


def distinct(term: Node) -> Node:
    """A copy that is no other object, for printing alone: the engines know a constant by its id."""
    if parts := term._parts():
        return term._make(*parts)
    copy = object.__new__(type(term))
    copy._member = 0
    for cache in term._caches:
        setattr(copy, cache, None)
    return copy


def spans(
    thing: object, most: float = float("inf"), mark: Path | None = None, lay_out: LayOut = layout_of
) -> Line:
    """The first `most` characters of a term or judgment, with the part at `mark` marked."""
    target = object()
    if mark is not None and isinstance(part := part_at(thing, mark), Node):
        target = distinct(part)  # The same object may occur elsewhere.
        thing = replace_at(thing, mark, target)
    # Without a bound on depth, even the first character can lie at the end of a long way.
    shallow = _Shallow(thing, most / 3, target, lay_out)
    line, marked = [], False
    for piece in pieces(Marked(shallow) if thing is target else shallow):
        if piece is MARK_START or piece is MARK_END:
            marked = piece is MARK_START
        elif piece is _TOO_DEEP:
            line.append(ELLIPSIS._replace(marked=marked))
        elif len(piece) > most:
            start = clean(whole_tokens(piece, int(most)))
            return *line, *[Span(start, _kind(piece), marked)] * bool(start), ELLIPSIS
        elif piece:
            line.append(Span(clean(piece), _kind(piece), marked))
            most -= len(piece)
    return tuple(line)


def span_of(piece: str) -> Span:
    return Span(clean(piece), _kind(piece))


def _kind(piece: str) -> Kind:
    return "name" if isinstance(piece, Name) else "meta" if isinstance(piece, MetaName) else "fixed"


def clean(text: str) -> str:
    """`text` without control characters."""
    return text if text.isprintable() else printable(text)


def prose(text: str) -> Line:
    """A sentence, in which backticks enclose code."""
    parts = enumerate(re.split(r"`([^`]*)`", clean(text)))
    return tuple(Span(part, "quote" if index % 2 else "prose") for index, part in parts if part)


def written(span: Span) -> str:
    return f"`{span.text}`" if span.kind == "quote" else span.text


def plain(line: Line) -> str:
    return "".join(map(written, line))


def cells(text: str) -> int:
    """How many columns of a terminal `text` takes."""
    if text.isascii():
        return len(text)
    return sum(0 if combining(c) else 2 if east_asian_width(c) in "WF" else 1 for c in text)


def size(line: Line) -> int:
    return cells(plain(line))
