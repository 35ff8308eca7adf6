"""All that a program can reach, as a graph."""

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from denote.core.base.notebook import Drawable
from denote.core.definition import Definition
from denote.core.inference.judgments import Judgment
from denote.core.inference.search import Exhausted
from denote.core.styles.small_step import right_side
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


def explore(language: Definition, start: Phrase, max_nodes: int, fuel: int) -> Graph:
    """The graph of `start`, breadth first, up to `max_nodes` nodes."""
    search = language.small_step.search(fuel)
    nodes, position = [start], {language.canonical(start): 0}
    edges: dict[tuple[int, int], Edge] = {}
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
        for derivation in found:
            key = language.canonical(right_side(derivation))
            if key not in position and len(nodes) >= max_nodes:
                unexplored.add(source)
                break
            if key not in position:
                position[key] = len(nodes)
                nodes.append(right_side(derivation))
            *_, innermost = (
                it for _, it in derivation.walk() if isinstance(it.conclusion, Judgment)
            )
            edges.setdefault((source, position[key]), Edge(source, position[key], innermost.rule))
    return Graph(
        tuple(nodes), tuple(edges.values()), tuple(normal_forms), tuple(sorted(unexplored))
    )
