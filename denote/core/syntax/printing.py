"""How terms are printed: each says how it is laid out, and one loop adds the parentheses."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import islice
from string import Formatter
from typing import Any, Final, NamedTuple

from denote.core.base import limits
from denote.core.base.errors import LimitError
from denote.core.base.integers import digits

# How tightly a form binds. A language may use any level in between.
LOOSEST: Final = 0
PREFIX: Final = 50
ATOM: Final = 100

_TOKEN: Final = re.compile(r"[\w']+|[^\w\s'(){}\[\],;]+")
_LONGEST_TOKEN: Final = 30
_PIECES_AT_ONCE: Final = 100
_PIECES_BEFORE_MEASURING: Final = 1_000_000


class Name(str):
    """Printed text that is a user's identifier, not a keyword."""

    __slots__ = ()


class MetaName(str):
    """Printed text that is a metavariable, such as `t1'`."""

    __slots__ = ()


class Mark(str):
    """An empty piece of text that stands at one end of a highlighted part."""

    __slots__ = ()


MARK_START: Final = Mark()
MARK_END: Final = Mark()


class Part(NamedTuple):
    """A part of a term. It gets parentheses if it binds less tightly than `level`."""

    term: object
    level: int = LOOSEST


class Layout(NamedTuple):
    """A term as fixed text and parts.

    A `greedy` form reaches as far right as it can, so it gets parentheses wherever something
    follows that it would swallow.
    """

    pieces: Sequence[str | Part]
    level: int = ATOM
    greedy: bool = False


class Marked(NamedTuple):
    """Stands in for a part of a term that is to be highlighted."""

    term: object


@cache
def template_pieces(template: str) -> tuple[tuple[str, str | None], ...]:
    """A template such as `succ {operand}` as pairs of fixed text and the field that follows."""
    pairs: list[tuple[str, str | None]] = []
    for text, field, _, _ in Formatter().parse(template):
        # The parser breaks the text at each escaped brace.
        pairs.append((pairs.pop()[0] + text if pairs and pairs[-1][1] is None else text, field))
    return tuple(pairs)


def layout_of(thing: object) -> Layout:
    if method := getattr(thing, "__layout__", None):
        layout: Layout = method()
        return layout
    if isinstance(thing, bool):
        return Layout(["true" if thing else "false"])
    if isinstance(thing, int):
        return Layout([digits(thing)])
    return Layout([Name(thing)])


def hides_greedy(thing: object) -> bool:
    """Whether a greedy form is left open in a first operand, as in `let ... in x < 2`."""
    pending = [(Part(thing), False)]
    while pending:
        part, is_open = pending.pop()
        inner, level, greedy = layout_of(part.term)
        if level >= part.level:
            if greedy and is_open:
                return True
            for index in {0, len(inner) - 1} if inner else ():
                if isinstance(piece := inner[index], Part):
                    pending.append((piece, is_open or (not index and piece.level == LOOSEST)))
    return False


def pieces(thing: object, lay_out: Callable[[object], Layout] = layout_of) -> Iterator[str]:
    """The text of a term, memory, pattern or judgment, piece by piece and lazily."""
    pending: list[Any] = [(thing, LOOSEST, False)]
    push, pop = pending.append, pending.pop
    while pending:
        if type(item := pop()) is not tuple:
            yield item
            continue
        term, needed, followed = item
        if type(term) is Marked:
            pending += MARK_END, (term.term, needed, followed), MARK_START
            continue
        inner, level, greedy = lay_out(term)
        if level < needed or (greedy and followed):
            yield "("
            push(")")
            followed = False
        for piece in reversed(inner):
            if type(piece) is Part:
                term, needed = piece
                push((term, needed, followed and needed > LOOSEST))
                followed = True
            else:
                push(piece)
                followed = followed or not isinstance(piece, Mark)


def show(thing: object) -> str:
    """The whole text of `thing`. Shared parts can make that vast, hence the limit."""
    rest = pieces(thing)
    text: list[str] = []
    characters = 0
    while some := list(islice(rest, _PIECES_AT_ONCE)):
        text.append("".join(some))
        _check_length(characters := characters + len(text[-1]))
        if len(text) == _PIECES_BEFORE_MEASURING // _PIECES_AT_ONCE and _is_shared(thing):
            _check_length(_length(thing))
    return "".join(text)


def _is_shared(thing: Any) -> bool:
    """Whether a part with parts occurs twice. Only then does measuring pay, for it is slow."""
    seen, pending = set(), [thing]
    while pending:
        if (parts := getattr(part := pending.pop(), "_parts", None)) is None:
            if hasattr(part, "__layout__"):
                return True  # It may hold anything.
        elif id(part) not in seen:
            seen.add(id(part))
            pending += parts()
        elif part._subterms:
            return True
    return False


def _check_length(characters: int) -> None:
    if characters > limits.PRINTED_CHARACTERS:
        raise LimitError(
            f"the term is too long to print: the limit is {limits.PRINTED_CHARACTERS:,} characters"
        )


def _length(thing: object) -> int:
    """The length of the text, parentheses aside, in one visit to each shared part."""
    lengths: dict[int, int] = {}
    visited = []  # Holds the parts, so that their ids stay their own.
    pending: list[tuple[object, Layout | None]] = [(thing, None)]
    while pending:
        term, layout = pending.pop()
        if layout:
            sizes = (len(p) if isinstance(p, str) else lengths[id(p.term)] for p in layout.pieces)
            lengths[id(term)] = sum(sizes)
        elif id(term) not in lengths:
            visited.append(term)
            layout = Layout([Part(term.term)]) if isinstance(term, Marked) else layout_of(term)
            pending.append((term, layout))
            pending += ((part.term, None) for part in layout.pieces if isinstance(part, Part))
    return lengths[id(thing)]


def whole_tokens(text: str, width: int) -> str:
    """The start of `text`, within `width`. Only a very long word or number is cut in two."""
    for token in _TOKEN.finditer(text, 0, width + _LONGEST_TOKEN + 1):
        if token.start() < width < token.end() and len(token[0]) <= _LONGEST_TOKEN:
            return text[: token.start()]
    return text[:width]


def brief(thing: object, width: int = 60) -> str:
    """The text of `thing`, cut to `width` characters."""
    text = ""
    for piece in pieces(thing):
        text += piece
        if len(text) > width:
            return whole_tokens(text, width - 3) + "..."
    return text


def quoted(thing: object) -> str:
    """`thing` as a message quotes it."""
    return f"`{brief(thing)}`"
