"""The few shapes that all pictures are made of."""

from collections.abc import Callable, Iterator, Sequence
from typing import Literal, NamedTuple, TypeVar

from denote.render.spans import Line

R = TypeVar("R")


class Formula(NamedTuple):
    line: Line


class Note(NamedTuple):
    """A sentence, and the points under it."""

    text: str
    tone: Literal["plain", "heading", "aside", "fault"] = "plain"
    points: Sequence[str] = ()


class Grid(NamedTuple):
    """A table. Its first column `is_flush_right` where the second goes on from it."""

    rows: Sequence[Sequence[Line]]
    header: Sequence[Line] = ()
    is_flush_right: bool = False


class Equality(NamedTuple):
    """An equation, and what is said beside it. It is `about` some numbered parts of a program."""

    line: Line
    aside: Line = ()
    about: Sequence[int] = ()


class Equalities(NamedTuple):
    rows: Sequence[Equality]


class Inference(NamedTuple):
    """A node of a tree. One without a `rule` has no bar, like the premise of a rule."""

    depth: int
    line: Line
    rule: str | None = None
    premises: int = 0
    fails: bool = False
    about: Sequence[int] = ()


class Tree(NamedTuple):
    """Nodes in a flat list, each before its premises, so that nothing needs to recurse."""

    nodes: Sequence[Inference]

    def upwards(self, combine: Callable[[Inference, list[R]], R]) -> R:
        """Compute a result for each node from the results for its premises."""
        results: list[R] = []
        for node in reversed(self.nodes):
            results.append(combine(node, [results.pop() for _ in range(node.premises)]))
        return results[0]


class Gallery(NamedTuple):
    """Rules, side by side where there is room."""

    trees: Sequence[Tree]


Block = Formula | Note | Grid | Equalities | Tree | Gallery
Blocks = Iterator[Block]
