"""Numbers the parts of a program, and tells which of them a step or a goal deals with.

Rules move most parts as they are, so those are known by their identity. What a rule builds anew
belongs to the part that it resembles, as `2 + 1` does `x + 1`, or else to the one it replaces.
"""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any, Final

from denote.core.inference.derivations import redex_path
from denote.core.inference.judgments import Relation, focus
from denote.core.styles.traces import Step
from denote.core.syntax.memory import term_of
from denote.core.syntax.printing import Layout, Mark, layout_of
from denote.core.syntax.terms import Node, children

MOST_PARTS: Final = 300
_DEEPEST: Final = 60


class Opening(Mark):
    """Stands before the text of the parts numbered from `first` to `last`."""

    first: int
    last: int


CLOSING: Final = Mark()


def _occurrences(root: Node) -> Iterator[tuple[Node, int]]:
    pending = [(root, 0)]
    while pending:
        term, depth = pending.pop()
        yield term, depth
        pending += ((part, depth + 1) for part in reversed(children(term)))


def is_small(program: Node) -> bool:
    """Whether a program has few enough parts to point at."""
    found = list(islice(_occurrences(program), MOST_PARTS + 1))
    return len(found) <= MOST_PARTS and max(depth for _, depth in found) <= _DEEPEST


class Origins:
    """`program` is a copy that shares no parts. They are numbered from the outside in."""

    def __init__(self, program: Node) -> None:
        self._parts: list[Any] = []
        self._last: list[int] = []
        self._known: dict[int, tuple[int, Node]] = {}  # Holding a term keeps its id its own.
        self.program = self._copied(program)

    def _copied(self, term: Node) -> Node:
        index = len(self._parts)
        self._parts.append(None)
        self._last.append(index)
        copy = term._make(
            *(self._copied(it) if isinstance(it, Node) else it for it in term._parts())
        )
        self._parts[index], self._last[index] = copy, len(self._parts) - 1
        self._known[id(copy)] = index, copy
        return copy

    def layout(self, thing: object) -> Layout:
        """How a part is printed, between an `Opening` and `CLOSING`."""
        layout = layout_of(thing)
        if (known := self._known.get(id(thing))) is None:
            return layout
        opening = Opening()
        opening.first, opening.last = known[0], self._last[known[0]]
        return layout._replace(pieces=[opening, *layout.pieces, CLOSING])

    def like(self, term: Node) -> Sequence[int]:
        """The parts that are equal to a term."""
        return [index for index, part in enumerate(self._parts) if part == term]

    def of_goal(self, judgment: Node, near: int) -> Sequence[int]:
        term = focus(judgment) if isinstance(judgment, Relation) else None
        return [self._adopted(term, near)] if isinstance(term, Node) else ()

    def of_step(self, before: Any, step: Step) -> Sequence[int]:
        """`before` is what the last step gave. This also finds the origins of the next term."""
        old: Any = before
        new: Any = step.after
        origin = 0
        for index in (*redex_path(step.derivation), None):
            origin = self._known.get(id(old), (origin,))[0]
            is_spine = index is not None and type(new) is type(old) and id(new) not in self._known
            if is_spine:
                self._known[id(new)] = origin, new
            elif isinstance(new, Node):
                self._adopted(term_of(new), origin)  # type: ignore[arg-type]
            if index is not None:
                old, new = old._parts()[index], new._parts()[index] if is_spine else None
        return [origin]

    def _adopted(self, term: Node, near: int, depth: int = 0) -> int:
        if id(term) not in self._known:
            inside = range(near, self._last[near] + 1)
            places = [*inside, *range(len(self._parts))] if children(term) else inside
            index = next((i for i in places if _resembles(self._parts[i], term)), None)
            if index is not None:
                self._paired(self._parts[index], term)
                return index
            self._known[id(term)] = near, term
            for part in children(term) if depth < 4 else ():
                self._adopted(part, near, depth + 1)
        return self._known[id(term)][0]

    def _paired(self, old: Node, new: Node) -> None:
        if id(new) not in self._known:
            self._known[id(new)] = self._known[id(old)][0], new
            for pair in zip(children(old), children(new), strict=False):
                self._paired(*pair)


def _resembles(old: Node, new: Node) -> bool:
    """Whether a term is a part of the program, perhaps with something in place of its variables."""
    pairs = zip(old._parts(), new._parts(), strict=True) if type(old) is type(new) else None
    return pairs is not None and all(
        a._is_variable or _resembles(a, b)
        if isinstance(a, Node) and isinstance(b, Node)
        else a == b
        for a, b in pairs
    )
