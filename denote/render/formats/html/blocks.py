"""Blocks as HTML."""

from collections.abc import Iterable
from html import escape

from denote.render.blocks import Block, Equalities, Equality, Formula, Gallery, Grid, Note, Tree
from denote.render.formats.html.markup import inline, sentence, tag
from denote.render.formats.html.trees import tree_element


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
            # A narrow column may break its heading before a bracket.
            names = (inline(cell).replace("(", "<wbr>(") for cell in header)
            head = tag("tr", "", *(tag("th", "", name) for name in names))
            body = (tag("tr", "", *(tag("td", "", inline(cell)) for cell in row)) for row in rows)
            kind = "dn-chain" if is_flush_right else "dn-grid"
            opening = f'<table class="{kind}" style="--columns:{len(rows[0])}">'
            return tag("div", "dn-scroll", opening, head if header else "", *body, "</table>")
        case Equalities(rows):
            return tag("div", "dn-equalities", *map(_equality, rows))
        case Tree():
            return tree_element(block)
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
