"""Draws terms, rules, derivations, traces and graphs. It names no language.

`sketches` turns a thing into `blocks`, which `text`, `latex` and `html` each set in their own way.
The rest of the package is loaded at the first drawing, so that `import denote` stays quick.
"""

from typing import Literal

Format = Literal["text", "outline", "latex", "html", "dot", "svg", "json", "coq"]


def draw(
    thing: object,
    format: Format = "text",
    *,
    standalone: bool = False,
    trees: bool = False,
    width: int | None = None,
    limit: int | None = None,
) -> str:
    """A picture of a term, of rules, or of what a language's methods give.

    `standalone` makes LaTeX a whole document, and `trees` adds to a trace the tree of each step,
    and to a comparison the work of each style. A tree in text or LaTeX is broken up where it is
    over `width` characters wide. `limit` is the most
    steps, nodes or equations to draw; `outline` and `json` leave nothing out.
    """
    from denote.render.canvas import drawn
    from denote.render.views import View

    return drawn(thing, View(format, standalone, trees, width, limit))


def notebook_html(thing: object) -> str:
    """A piece of HTML whose styles and script touch nothing else on the page."""
    from denote.render.canvas import drawn
    from denote.render.views import View

    return drawn(thing, View("html", embedded=True))
