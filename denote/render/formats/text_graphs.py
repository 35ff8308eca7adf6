"""Graphs in characters: in layers where the lines stay clear, and else as a list."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import Final

from denote.core.inference.judgments import STEP
from denote.core.reports.graph import Edge, Graph
from denote.render.formats.text_trees import RULE_STYLE, outline_line, row_of
from denote.render.sketches import Sketch
from denote.render.spans import cells, clean, plain
from denote.render.views import View, counted

_GAP: Final = 4
# By whether a line leaves a place upwards, downwards, to the left and to the right.
_JOINTS: Final = dict(zip(
    ("ud", "lr", "ur", "ul", "dr", "dl", "ulr", "dlr", "udr", "udl", "udlr"), "│─└┘┌┐┴┬├┤┼",
    strict=True,
))  # fmt: skip


def summary(graph: Graph) -> str:
    """The size of a graph, and whether all its paths meet."""
    size = f"{counted(len(graph.nodes), 'node')}, {counted(len(graph.edges), 'step')}"
    ends, confluent = len(graph.normal_forms), graph.confluent
    if confluent is None:
        return f"{size}; the graph is cut short, so it is not known whether all paths meet"
    if confluent:
        return f"{size}; all paths meet{'' if ends else ', and none ends'}"
    why = f"there are {ends:,} normal forms" if ends > 1 else "some go round for ever"
    return f"{size}; not all paths meet: {why}"


def graph_lines(graph: Graph, view: View) -> Iterator[str]:
    sketch = Sketch(view)
    labels = [plain(sketch.line(node)) for node in graph.nodes]
    yield from _layered(graph, labels, view) or _listed(graph, labels, view)
    yield ""
    yield from (view.paint(note.text, "dim") for note in sketch.footnotes("graph"))
    yield view.paint(summary(graph), "bold")


def _listed(graph: Graph, labels: list[str], view: View) -> Iterator[str]:
    leaving = defaultdict(list)
    for edge in graph._labelled():
        leaving[edge.source].append(edge)
    remarks = dict.fromkeys(graph.normal_forms, "normal form")
    remarks |= dict.fromkeys(graph._stuck or (), "stuck")
    remarks |= dict.fromkeys(graph.unexplored, "not fully explored")
    for node, label in enumerate(labels):
        remark = view.paint(f"   ({remarks[node]})", "dim") if node in remarks else ""
        yield f"#{node}  {label}{remark}"
        for _, target, rule in leaving[node]:
            yield outline_line(2, f"{STEP} #{target}", clean(rule), view)


def _layered(graph: Graph, labels: list[str], view: View) -> list[str] | None:
    """Each node below those that step to it, if that fits and no two lines cross."""
    stuck = set(graph._stuck or ())
    labels = [label + "  (stuck)" * (node in stuck) for node, label in enumerate(labels)]
    depth = {0: 0}
    for source, target, _ in graph.edges:
        if depth.setdefault(target, depth.get(source, 0) + 1) != depth.get(source, 0) + 1:
            return None
    if graph.unexplored or len(depth) < len(labels):
        return None
    layers: list[list[int]] = [[] for _ in range(max(depth.values()) + 1)]
    leaving: list[list[Edge]] = [[] for _ in layers]
    for node, level in depth.items():
        layers[level].append(node)
    for edge in (labelled := graph._labelled()):
        leaving[depth[edge.source]].append(edge)
    name = 2 + max((cells(edge.rule) for edge in labelled), default=0)
    slot = max(name, *map(cells, labels)) + _GAP
    widest = max(map(len, layers))
    middle = {
        node: (2 * index + widest - len(layer) + 1) * slot // 2 - _GAP // 2
        for layer in layers
        for index, node in enumerate(layer)
    }
    if max(max(middle.values()) + name, widest * slot - _GAP) > view.columns:
        return None
    lines = []
    for layer, edges in zip(layers, leaving, strict=True):
        sizes = ((node, cells(labels[node])) for node in layer)
        lines.append(row_of([(middle[n] - size // 2, size, labels[n]) for n, size in sizes]))
        if (joining := _joining(edges, middle, view)) is None:
            return None
        lines += joining
    return lines


def _joining(edges: list[Edge], middle: dict[int, int], view: View) -> list[str] | None:
    """The lines between two layers, if they are forks and joins that do not touch."""
    out, into = Counter(e.source for e in edges), Counter(e.target for e in edges)
    fans = defaultdict(list)
    stems: dict[int, str] = {}
    tips: dict[int, str] = {}
    for source, target, rule in edges:
        forks = out[source] > 1
        if forks and into[target] > 1:
            return None
        fans[source if forks else target].append((middle[source], middle[target]))
        # The name stands at the end of a line that it shares with no other.
        at_tip = into[target] == 1
        stems[middle[source]], tips[middle[target]] = ("", rule) if at_tip else (rule, "")
    bars = sorted(map(_bar, fans.values()))
    if any(start + length >= after[0] for (start, length, _), after in pairwise(bars)):
        return None

    def ends(symbol: str, names: dict[int, str]) -> str:
        named = {at: name and f" {clean(name)}" for at, name in names.items()}
        return row_of([
            (at, 1 + cells(name), symbol + (name and view.paint(name, RULE_STYLE)))
            for at, name in named.items()
        ])  # fmt: skip

    lines = [ends("│", stems)] if any(stems.values()) else []
    if any(length > 1 for _, length, _ in bars):
        lines.append(row_of(bars))
    return [*lines, ends("↓", tips)] if edges else []


def _bar(fan: list[tuple[int, int]]) -> tuple[int, int, str]:
    ups, downs = map(set, zip(*fan, strict=True))
    left, right = min(ups | downs), max(ups | downs)
    joints = (
        _JOINTS["u" * (at in ups) + "d" * (at in downs) + "l" * (at > left) + "r" * (at < right)]
        for at in range(left, right + 1)
    )
    return left, right - left + 1, "".join(joints)
