"""Elements, and lines as HTML. All of a user's text passes through `escape`."""

import re
from collections.abc import Sequence
from html import escape
from itertools import groupby
from typing import Final

from denote.core.inference.judgments import STEP
from denote.render.spans import Line, Span, prose

_KEYWORD: Final = re.compile(r"([A-Za-z]{2,})")
_ARROW: Final = re.compile(r"-+&gt;|--\w+")
_STEP: Final = re.compile(rf"(?<!\S){escape(STEP)}(?!\S)")


def tag(name: str, classes: str, *inside: str, about: Sequence[int] = ()) -> str:
    """An element around escaped HTML. It lights up with the parts that it is `about`."""
    opening = f'{name} class="{classes}"' if classes else name
    opening += f' data-about="{" ".join(map(str, about))}"' if about else ""
    return f"<{opening}>{''.join(inside)}</{name}>"


def labelled(label: str, inside: str) -> str:
    return tag("div", "dn-field", tag("div", "dn-label", label), inside)


def badge(verdict: str) -> str:
    return tag("span", f"dn-badge dn-{verdict}", verdict)


def switch(label: str) -> str:
    """The styles look at it, so it works without a script."""
    return tag("label", "dn-switch", '<input type="checkbox"> ', label)


def _with_arrows(html: str) -> str:
    html = _STEP.sub('<span class="dn-step">⟶</span>', html)
    return _ARROW.sub(r'<span class="dn-arrow">\g<0></span>', html)  # A line may break after a `-`.


def _span(span: Span) -> str:
    text = escape(span.text, quote=False)
    match span.kind:
        case "name":
            return tag("var", "", text)
        case "meta":
            return tag("var", "", re.sub(r"([0-9]+)('*)$", r"<sub>\1</sub>\2", text))
        case "rule":
            return tag("span", "dn-rule", text)
        case "quote":
            return tag("code", "", _with_arrows(text))
        case "prose":
            return text
    parts = enumerate(_KEYWORD.split(span.text))
    text = "".join(tag("b", "", p) if index % 2 else escape(p, quote=False) for index, p in parts)
    return _with_arrows(text)


def inline(line: Line) -> str:
    """A line with its redex marked."""
    parts = []
    for marked, group in groupby(line, lambda span: span.marked):
        part = "".join(map(_span, group))
        parts.append(tag("mark", "", part) if marked else part)
    return "".join(parts)


def sentence(text: str) -> str:
    return inline(prose(text))
