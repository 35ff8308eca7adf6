"""All that a program can reach, as a graph."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from denote.core.base.notebook import Drawable
from denote.core.definition import Definition
from denote.core.inference.derivations import right_side
from denote.core.inference.judgments import Judgment
from denote.core.inference.near_misses import is_final
from denote.core.inference.search import Exhausted
from denote.core.syntax.memory import Phrase, split


class Edge(NamedTuple):
    """A step between two nodes, given by their positions, and the rule that fires at its redex."""

    source: int
    target: int
    rule: str


@dataclass(frozen=True)
class Graph(Drawable):
    """The configurations that `nodes[0]` reaches, with equal ones merged.

    `normal_forms` are the positions of the nodes with no step. `unexplored` are those whose steps
    are not all shown, because the graph reached its cap.
    """

    nodes: tuple[Phrase, ...]
    edges: tuple[Edge, ...]
    normal_forms: tuple[int, ...]
    unexplored: tuple[int, ...]
    # What a picture adds. A graph from an older pickle has neither.
    _labels: tuple[str, ...] = field(default=(), compare=False, repr=False)
    _stuck: tuple[int, ...] | None = field(default=None, compare=False, repr=False)

    def _labelled(self) -> Sequence[Edge]:
        """The edges, each also naming the rules that set it apart from others of its source."""
        pairs = zip(self.edges, self._labels, strict=False)
        return [edge._replace(rule=label) for edge, label in pairs] or self.edges

    @property
    def confluent(self) -> bool | None:
        """Whether all paths meet, or `None` where the cap leaves that open."""
        if len(self.normal_forms) > 1:
            return False
        if self.unexplored:
            return None
        sources = defaultdict(list)
        for edge in self.edges:
            sources[edge.target].append(edge.source)
        # If all nodes lead to one, then the last that starts a new backward search is such a one.
        seen: set[int] = set()
        last = [node for node in range(len(self.nodes)) if _spread(node, sources, seen)][-1]
        reached: set[int] = set()
        _spread(last, sources, reached)
        return len(reached) == len(self.nodes)


def _spread(start: int, neighbours: dict[int, list[int]], seen: set[int]) -> bool:
    """Add all that `start` leads to; say whether it was new."""
    new, pending = start not in seen, [start]
    while pending:
        if (node := pending.pop()) not in seen:
            seen.add(node)
            pending += neighbours[node]
    return new


def _labels(steps: Sequence[Sequence[str]]) -> list[str]:
    """For the rules of each step from one node, those where it parts from another, and the last."""
    root: dict[str, Any] = {}
    for rules in steps:
        fork = root
        for rule in rules:
            fork = fork.setdefault(rule, {})
    labels = []
    for rules in steps:
        fork, named = root, []
        for rule in rules[:-1]:
            if len(fork) > 1:
                named.append(rule)
            fork = fork[rule]
        labels.append(", ".join([*named, rules[-1]]))
    return labels


def explore(language: Definition, start: Phrase, max_nodes: int, fuel: int) -> Graph:
    """The graph of `start`, breadth first, up to `max_nodes` nodes."""
    search = language.small_step.search(fuel)
    nodes, position = [start], {language.canonical(start): 0}
    edges: list[Edge] = []
    labels: list[str] = []
    normal_forms = []
    unexplored: set[int] = set()
    for source, node in enumerate(nodes):
        try:
            found = search.all(node) if split(node)[0] is not None else []
        except Exhausted:
            unexplored.update(range(source, len(nodes)))
            break
        if not found:
            normal_forms.append(source)
        steps: dict[int, list[str]] = {}
        for derivation in found:
            key = language.canonical(right_side(derivation))
            if key not in position and len(nodes) >= max_nodes:
                unexplored.add(source)
                break
            if key not in position:
                position[key] = len(nodes)
                nodes.append(right_side(derivation))
            rules = [it.rule for _, it in derivation.walk() if isinstance(it.conclusion, Judgment)]
            steps.setdefault(position[key], rules)
        edges += (Edge(source, target, rules[-1]) for target, rules in steps.items())
        labels += _labels(list(steps.values()))
    stuck = (it for it in normal_forms if not is_final(nodes[it], language.values))
    ends, open_ended = tuple(normal_forms), tuple(sorted(unexplored))
    return Graph(tuple(nodes), tuple(edges), ends, open_ended, tuple(labels), tuple(stuck))
