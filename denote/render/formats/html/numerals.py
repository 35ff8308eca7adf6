"""One spelling for the numerals of a run, in a language that spells out only the small ones."""

import re
from html import escape
from itertools import islice
from typing import Final

from denote.core.base.integers import digits
from denote.core.syntax.printing import Layout, Part, layout_of, show
from denote.core.syntax.terms import Node, children, plain, subterms
from denote.render.spans import LayOut

_PARTS_SEEN: Final = 1_000
_LARGEST_SPELLED: Final = 8


def _number(thing: object) -> int | None:
    """What a numeral that is built from smaller ones stands for."""
    number = plain(thing) if isinstance(thing, Node) and children(thing) else None
    return number if type(number) is int and number >= 0 else None


def _parts(layout: Layout) -> list[object]:
    return [piece.term for piece in layout.pieces if isinstance(piece, Part)]


def in_digits(thing: object) -> Layout:
    layout = layout_of(thing)
    number = _number(thing) if _parts(layout) else None
    return layout if number is None else Layout([digits(number)])


def respelled(html: str, *things: object) -> str:
    """Messages come as text, so the numerals of these things are replaced where they are quoted."""
    if "<code>" not in html:
        return html
    spelled = {}
    for part in (it for thing in things if isinstance(thing, Node) for it in subterms(thing)):
        is_small = not list(islice(subterms(part), _LARGEST_SPELLED, _LARGEST_SPELLED + 1))
        if is_small and (number := _number(part)) is not None and _parts(layout_of(part)):
            text = escape(show(part), quote=False)
            spelled[text] = spelled[f"({text})"] = digits(number)
    if not spelled:
        return html
    longest_first = "|".join(map(re.escape, sorted(spelled, key=len, reverse=True)))
    numeral = re.compile(rf"(?<!\w)(?:{longest_first})(?!\w)")
    return re.sub("<code>.*?</code>", lambda it: numeral.sub(lambda n: spelled[n[0]], it[0]), html)


def spelling_for(*things: object) -> LayOut:
    """All numerals in digits if one of these shows any so, and else as the language has them."""
    seen = list(things)
    for thing in seen:
        if not (parts := _parts(layout_of(thing))) and _number(thing) is not None:
            return in_digits
        if len(seen) < _PARTS_SEEN:
            seen += parts
    return layout_of
