"""A tree as nested elements, which the styles set as in the book or as an outline."""

from html import escape
from typing import Final

from denote.render.blocks import Inference, Tree
from denote.render.formats.html.markup import inline, switch, tag
from denote.render.spans import cells, size

# Paper does not scroll, so a tree of more characters than this is printed as an outline.
_WIDEST_PRINTED: Final = 85
# A judgment is not broken into lines of fewer characters than this.
_UNBROKEN: Final = 18
_ROOM: Final = '<div class="dn-room">'


def switched(html: str) -> str:
    """A picture with one switch for all its trees, if it has any."""
    return tag("div", "dn-trees", switch("Outline view"), html) if _ROOM in html else html


def _measured(tree: Tree) -> list[tuple[int, int]]:
    """For each node in the book's layout, how wide its bar is and how far names overhang it."""
    sizes = []

    def measure(node: Inference, premises: list[tuple[int, int]]) -> tuple[int, int]:
        overhang = premises[-1][1] if premises else 0
        above = sum(bar + name + 2 for bar, name in premises) - overhang - 2
        name = cells(node.rule or "") + 1
        sizes.append((max(above, size(node.line) + 1), max(name, overhang)))
        return sizes[-1]

    tree.upwards(measure)
    return sizes[::-1]


def tree_element(tree: Tree) -> str:
    parts, unclosed, sizes = [], 0, _measured(tree)
    for node, (_, overhang) in zip(tree.nodes, sizes, strict=True):
        parts.append("</div></div>" * (unclosed - node.depth))
        unclosed = node.depth + 1
        kind = " dn-fails" if node.fails else " dn-bare" if node.rule is None else ""
        if node.premises:
            line = f"<details open>{tag('summary', '', inline(node.line))}</details>"
        else:
            line = tag("div", "", tag("div", "dn-leaf", inline(node.line)))
        about = f' data-about="{node.about[0]}"' if node.about else ""
        style = f"--overhang:{overhang};--least:{min(size(node.line) + 1, _UNBROKEN)}"
        parts += f'<div class="dn-node{kind}" style="{style}"{about}>', line
        parts += tag("span", "dn-rule", escape(node.rule or "")), '<div class="dn-premises">'
    width = sum(sizes[0])
    kind = " dn-wide" * (width > _WIDEST_PRINTED)
    inside = "".join(parts) + "</div></div>" * unclosed
    return f'{_ROOM}<div class="dn-tree{kind}" style="--width:{width}">{inside}</div></div>'
