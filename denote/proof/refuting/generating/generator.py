"""How every term is made: a constructor is applied to parts that are drawn from pools."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import islice, product
from math import prod
from random import Random
from typing import Any

from denote.core.syntax.constructors import Field
from denote.core.syntax.operations import metas_in
from denote.core.syntax.patterns import Bindings, Category, Meta, is_ground
from denote.core.syntax.terms import Node, built

Range = type | Category[Any]
"""A sort or a category."""
Hole = Field | Meta
Pool = Sequence[Any]
"""What may fill a hole, with the simplest first."""
Pick = Callable[[Pool], Any]


def range_of(hole: Hole) -> Range:
    return hole.category if isinstance(hole, Meta) and hole.category else hole.sort


def favouring_the_first(random: Random, strength: float) -> Pick:
    return lambda pool: pool[int(len(pool) * random.random() ** strength)]


def rows(pools: Sequence[Pool], most: int, pick: Pick | None = None) -> Iterator[Sequence[Any]]:
    """The ways to take a member of each pool. Of too many, it takes the first, or it picks."""
    if pick is None or prod(map(len, pools)) <= most:
        return islice(product(*pools), most)
    return ([*map(pick, pools)] for _ in range(most))


def applied(
    cls: type[Node], pools: Sequence[Pool], most: int, pick: Pick | None = None
) -> Iterator[Node]:
    return (term for row in rows(pools, most, pick) for term in built(cls, row))


class Generator:
    """Fills holes with its own terms. Where none of them fits, it asks `otherwise`."""

    def __init__(
        self,
        otherwise: Callable[[Hole], Pool],
        terms: Iterable[Node] = (),
        pick: Pick | None = None,
    ) -> None:
        self._otherwise, self._terms, self._pick = otherwise, list(terms), pick
        self._fitting: dict[Range, list[Node]] = {}

    def pool(self, hole: Hole) -> Pool:
        if (over := range_of(hole)) not in self._fitting:
            self._fitting[over] = [
                it
                for it in self._terms
                if (isinstance(it, over) if isinstance(over, type) else it in over)
            ]
        return self._fitting[over] or self._otherwise(hole)

    def terms(self, cls: type[Node], most: int) -> Iterator[Node]:
        return applied(cls, [*map(self.pool, cls._fields)], most, self._pick)

    def around(self, term: Node, constructors: Iterable[type[Node]], most: int) -> Iterator[Node]:
        """The term in each field of each constructor that takes it."""
        for cls in constructors:
            for place in (it for it in cls._fields if isinstance(term, it.sort)):
                pools = [[term] if it is place else self.pool(it) for it in cls._fields]
                yield from applied(cls, pools, most, self._pick)

    def instances(self, pattern: Node, most: int, fixed: Mapping[Any, Pool]) -> Iterator[Node]:
        """`fixed` has the pools of some metavariables."""
        metas = list(dict.fromkeys(metas_in(pattern)))
        for row in rows([fixed.get(it) or self.pool(it) for it in metas], most, self._pick):
            with suppress(Exception):  # As in `built`.
                yield _instance(pattern, dict(zip(metas, row, strict=True)))


def _instance(pattern: Any, bindings: Bindings) -> Any:
    """Unlike `instantiate`, this lets each constructor check what it is given."""
    if isinstance(pattern, Meta):
        return bindings[pattern]
    if is_ground(pattern):
        return pattern
    return type(pattern)(*(_instance(part, bindings) for part in pattern._parts()))
