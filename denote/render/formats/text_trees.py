"""Trees in characters: as in the book where they fit, and else as an outline."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import groupby
from typing import Final, NamedTuple

from denote.render.blocks import Inference, Tree
from denote.render.spans import Line, cells, plain, size, written
from denote.render.views import View

RULE_STYLE: Final = "cyan"
_GAP: Final = 3


def painted(line: Line, view: View) -> str:
    """A line with its redex highlighted, where the terminal can show that."""
    parts = []
    for (marked, is_rule), group in groupby(line, lambda s: (s.marked, s.kind == "rule")):
        text = "".join(map(written, group))
        if is_rule:
            text = view.paint(f"[{text}]", RULE_STYLE)
        parts.append(view.paint(text, "bold underline yellow") if marked else text)
    return "".join(parts)


def outline_line(depth: int, conclusion: str, rule: str | None, view: View) -> str:
    name = f"   {view.paint(f'[{rule}]', RULE_STYLE)}" if rule else ""
    return f"{'  ' * depth}{conclusion}{name}"


class _Box(NamedTuple):
    """A subtree in its own columns: where its conclusion and bar lie, and where its premises."""

    node: Inference
    width: int
    conclusion: range
    bar: range
    premises: "list[tuple[int, _Box]]"


def _box(node: Inference, premises: list[_Box]) -> _Box:
    length = size(node.line)
    if node.rule is None:
        return _Box(node, length, range(length), range(0), [])
    placed, edge = [], -_GAP
    for premise in premises:
        placed.append((edge + _GAP, premise))
        edge += _GAP + premise.width
    # The bar spans the premises' conclusions, and not all that stands on them.
    left = premises[0].conclusion.start if premises else 0
    right = placed[-1][0] + premises[-1].conclusion.stop if premises else 0
    span = max(right - left, length, 3)
    start = left - (span - (right - left)) // 2
    shift = max(0, -start)
    start += shift
    below = start + (span - length) // 2
    width = max(edge + shift, start + span + 1 + cells(node.rule))
    placed = [(at + shift, premise) for at, premise in placed]
    return _Box(node, width, range(below, below + length), range(start, start + span), placed)


def book_lines(tree: Tree, view: View) -> list[str]:
    """Premises over a bar with the rule's name beside it, or nothing if that will not do."""
    if view.format != "text" or (root := tree.upwards(_box)).width > view.columns:
        return []
    rows: dict[int, list[tuple[int, int, str]]] = defaultdict(list)
    pending = [(0, root)]
    while pending:
        at, (node, _, conclusion, bar, premises) = pending.pop()
        text = painted(node.line, view)
        rows[2 * node.depth].append((at + conclusion.start, len(conclusion), text))
        if node.rule is not None:
            name = view.paint(node.rule, "bold red" if node.fails else RULE_STYLE)
            length = len(bar) + 1 + cells(node.rule)
            rows[2 * node.depth + 1].append((at + bar.start, length, f"{'─' * len(bar)} {name}"))
        pending += ((at + offset, premise) for offset, premise in premises)
    return [row_of(rows[level]) for level in sorted(rows, reverse=True)]


def row_of(items: list[tuple[int, int, str]]) -> str:
    """One line from texts that each come with their first column and their width."""
    line, edge = [], 0
    for start, length, text in sorted(items):
        line.append(" " * (start - edge) + text)
        edge = start + length
    return "".join(line)


def tree_lines(tree: Tree, view: View) -> Iterable[str]:
    outline = (outline_line(it.depth, painted(it.line, view), it.rule, view) for it in tree.nodes)
    return book_lines(tree, view) or outline


def rule_lines(rule: Tree, view: View) -> list[str]:
    """A rule in one of the two layouts that rule files have."""
    conclusion, *premises = (plain(node.line) for node in rule.nodes)
    given = f"{', '.join(premises)} || " if premises else ""
    return book_lines(rule, view) or [outline_line(0, given + conclusion, rule.nodes[0].rule, view)]
