"""Lines and blocks as HTML. All of a user's text passes through `escape`."""

import re
from collections.abc import Iterable, Sequence
from html import escape
from itertools import groupby
from math import ceil
from typing import Final

from denote.render.blocks import (
    Block,
    Equalities,
    Equality,
    Formula,
    Gallery,
    Grid,
    Inference,
    Note,
    Tree,
)
from denote.render.spans import Line, Span, cells, prose, size

# Wider than this, in characters, a tree is an outline on any screen.
_WIDEST_TREE: Final = 240
_KEYWORD: Final = re.compile(r"([A-Za-z]{2,})")
_ARROW: Final = re.compile("-+&gt;")


def tag(name: str, classes: str, *inside: str, about: Sequence[int] = ()) -> str:
    """An element around HTML that is already escaped."""
    opening = f'{name} class="{classes}"' if classes else name
    return f"<{opening}{_about(about)}>{''.join(inside)}</{name}>"


def _about(parts: Sequence[int]) -> str:
    """Which parts of a program light an element when they are pointed at."""
    return f' data-about="{" ".join(map(str, parts))}"' if parts else ""


def labelled(label: str, inside: str) -> str:
    return tag("div", "dn-field", tag("div", "dn-label", label), inside)


def badge(verdict: str) -> str:
    return tag("span", f"dn-badge dn-{verdict}", verdict)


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
            return tag("code", "", text)
        case "prose":
            return text
    parts = enumerate(_KEYWORD.split(span.text))
    text = "".join(tag("b", "", p) if index % 2 else escape(p, quote=False) for index, p in parts)
    return _ARROW.sub(r'<span class="dn-arrow">\g<0></span>', text)  # A line may break after a `-`.


def inline(line: Line) -> str:
    """A line with its redex marked."""
    parts = []
    for marked, group in groupby(line, lambda span: span.marked):
        part = "".join(map(_span, group))
        parts.append(tag("mark", "", part) if marked else part)
    return "".join(parts)


def sentence(text: str) -> str:
    return inline(prose(text))


def elements(blocks: Iterable[Block]) -> str:
    return "".join(map(_element, blocks))


def _element(block: Block) -> str:
    match block:
        case Formula(line):
            return tag("p", "dn-term", inline(line))
        case Note(text, "heading"):
            return tag("h2", "", sentence(text))
        case Note(text, tone, points):
            items = [tag("li", "", sentence(point)) for point in points]
            listed = tag("ul", "", *items) if items else ""
            return tag("div", f"dn-note dn-{tone}", sentence(text), listed)
        case Grid(rows, header, is_flush_right):
            head = tag("tr", "", *(tag("th", "", inline(cell)) for cell in header))
            body = (tag("tr", "", *(tag("td", "", inline(cell)) for cell in row)) for row in rows)
            kind = "dn-chain" if is_flush_right else "dn-grid"
            return tag("div", "dn-scroll", tag("table", kind, head if header else "", *body))
        case Equalities(rows):
            return tag("div", "dn-equalities", *map(_equality, rows))
        case Tree():
            return _tree(block)
        case Gallery(rules):
            return tag("div", "dn-gallery", *map(_rule, rules))


def _equality(row: Equality) -> str:
    halves = tag("span", "", inline(row.line)), tag("span", "dn-beside", inline(row.aside))
    return tag("div", "dn-equality", *halves, about=row.about)


def _rule(rule: Tree) -> str:
    conclusion, *premises = rule.nodes
    return tag(
        "div",
        "dn-inference",
        tag("div", "dn-given", *(tag("span", "", inline(each.line)) for each in premises)),
        tag("div", "dn-conclusion", inline(conclusion.line)),
        tag("span", "dn-rule", escape(conclusion.rule or "")),
    )


def _measured(tree: Tree) -> list[tuple[int, int]]:
    """For each node in the book's layout, how wide its bar is and how far names overhang it."""
    sizes = []

    def measure(node: Inference, premises: list[tuple[int, int]]) -> tuple[int, int]:
        overhang = premises[-1][1] if premises else 0
        above = sum(bar + name + 2 for bar, name in premises) - overhang - 2
        name = ceil(0.8 * cells(node.rule or "")) + 1
        sizes.append((max(above, size(node.line) + 1), max(name, overhang)))
        return sizes[-1]

    tree.upwards(measure)
    return sizes[::-1]


def _tree(tree: Tree) -> str:
    """Nested elements that read as an outline, and as in the book where there is room."""
    parts, unclosed, sizes = [], 0, _measured(tree)
    for node, (_, overhang) in zip(tree.nodes, sizes, strict=True):
        parts.append("</div></div>" * (unclosed - node.depth))
        unclosed = node.depth + 1
        kind = " dn-fails" if node.fails else " dn-bare" if node.rule is None else ""
        line = inline(node.line)
        if node.premises:
            line = f"<details open>{tag('summary', '', line)}</details>"
        else:
            line = tag("div", "dn-leaf", line)
        parts += (
            f'<div class="dn-node{kind}" style="--overhang:{overhang}ch"{_about(node.about)}>',
            line,
        )
        parts += tag("span", "dn-rule", escape(node.rule or "")), '<div class="dn-premises">'
    width = 5 * ceil(sum(sizes[0]) / 5)
    fit = f" dn-fit-{width}" if width <= _WIDEST_TREE else ""
    return tag("div", "dn-room", tag("div", f"dn-tree{fit}", *parts, "</div></div>" * unclosed))
