"""All that a program can reach, as a graph."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from denote.core.base.graphs import reachable
from denote.core.base.notebook import Drawable
from denote.core.definition import Definition
from denote.core.inference.derivations import Derivation, right_side
from denote.core.inference.judgments import Judgment
from denote.core.inference.near_misses import is_final
from denote.core.inference.search import Exhausted
from denote.core.reports.choices import rules_of_trees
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
        sources = defaultdict(set)
        for edge in self.edges:
            sources[edge.target].add(edge.source)
        # If all nodes lead to one, then the last that starts a new backward search is such a one.
        seen: set[int] = set()
        for node in range(len(self.nodes)):
            if node not in seen:
                seen.update(reachable([last := node], lambda it: sources[it] - seen))
        return len(reachable([last], sources.__getitem__)) == len(self.nodes)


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
        steps: dict[int, Derivation] = {}
        for derivation in found:
            key = language.canonical(right_side(derivation))
            if key not in position and len(nodes) >= max_nodes:
                unexplored.add(source)
                break
            if key not in position:
                position[key] = len(nodes)
                nodes.append(right_side(derivation))
            steps.setdefault(position[key], derivation)
        for (target, step), apart in zip(
            steps.items(), rules_of_trees([*steps.values()]), strict=True
        ):
            *_, last = (it.rule for _, it in step.walk() if isinstance(it.conclusion, Judgment))
            edges.append(Edge(source, target, last))
            labels.append(", ".join(apart if apart[-1:] == (last,) else (*apart, last)))
    stuck = (it for it in normal_forms if not is_final(nodes[it], language.values))
    ends, open_ended = tuple(normal_forms), tuple(sorted(unexplored))
    return Graph(tuple(nodes), tuple(edges), ends, open_ended, tuple(labels), tuple(stuck))
