"""Makes a counterexample as small as it can be made by changing its parts."""

from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import chain, islice
from typing import Any, Final

from denote.core.syntax.memory import Config, Memory
from denote.core.syntax.terms import Node, Path, built, children, sizes
from denote.proof.refuting.generating.enumeration import Enumeration
from denote.proof.refuting.paths import Budget

_WORK: Final = 20_000
_MOST_PLACES: Final = 60
_FURTHEST: Final = 512


def shrink(term: Node, fails: Callable[[Node], bool], terms: Enumeration, budget: Budget) -> Node:
    """A term or a configuration that still `fails`, whose tests use up the `budget`."""
    budget.left = _WORK
    size, small = sizes(), list(islice(terms.up_to(2), 24))
    rank = {each: index for index, each in enumerate(small)}

    def simpler(part: object) -> Iterator[object]:
        if isinstance(part, Memory):
            yield from map(type(part), simpler_cells(part._cells))
        if type(part) is int:
            yield from (n for n in (0, 1, part // 2, part - 1, -part) if _order(n) < _order(part))
        if isinstance(part, Node):
            limit = rank.get(part, len(small))
            yield from (each for each in small[:limit] if size(each) <= size(part))
            yield from children(part)
            # Far descendants, so that a long chain need not be cut one link at a time.
            inner, depth, far = part, 0, []
            while depth < _FURTHEST and (below := children(inner)):
                inner, depth = max(below, key=size), depth + 1
                far += [inner] if depth > 1 and depth & (depth - 1) == 0 else []
            yield from reversed(far)

    def simpler_cells(cells: Mapping[str, Any]) -> Iterator[dict[str, Any]]:
        for name, cell in sorted(cells.items()):
            yield {other: it for other, it in cells.items() if other != name}
            if terms.definition.has_memory and terms.may_store(cell):
                for path, part in islice(_places(cell), _MOST_PLACES):
                    inner = variants(cell, [path], part)
                    yield from ({**cells, name: it} for it in inner if terms.may_store(it))

    def variants(root: Node, paths: Sequence[Path], part: object) -> Iterator[Node]:
        """With one simpler thing in all these places, each of which has the `part`."""
        for new in simpler(part):
            found = [root]
            for path in paths:
                found = [variant for it in found for variant in replaced(it, path, new)]
            yield from found

    while True:
        # A configuration must stay one.
        places = list(islice(_places(term), isinstance(term, Config), _MOST_PLACES))
        changes: list[tuple[list[Path], object]] = [([path], part) for path, part in places]
        # Equal parts may have to stay equal, as two mentions of a type do.
        alike: dict[Node, list[Path]] = {}
        for path, part in places:
            if isinstance(part, Node) and 1 < size(part) < _MOST_PLACES:
                alike.setdefault(part, []).append(path)
        changes += ((paths, part) for part, paths in alike.items() if paths[1:])
        for variant in chain.from_iterable(variants(term, *it) for it in changes):
            if budget.left <= 0:
                return term
            if fails(variant):
                term = variant
                break
        else:
            return term


def _order(n: int) -> tuple[int, bool]:
    return abs(n), n < 0


def _places(root: Node) -> Iterator[tuple[Path, object]]:
    pending: deque[tuple[Path, object]] = deque([((), root)])
    while pending:
        path, part = pending.popleft()
        yield path, part
        if isinstance(part, Node):
            pending += (((*path, index), inner) for index, inner in enumerate(part._parts()))


def replaced(root: object, path: Path, new: object) -> list[Node]:
    """The term with a new part, or nothing if a constructor refuses it."""
    if not path:
        return [new] if isinstance(new, Node) else []
    assert isinstance(root, Node)
    parts, index = root._parts(), path[0]
    inner = replaced(parts[index], path[1:], new) if path[1:] else [new]
    return [
        t for each in inner for t in built(type(root), (*parts[:index], each, *parts[index + 1 :]))
    ]
