"""Follows every path that the step rules allow."""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass
from typing import Any, Final

from denote.core.base.limits import FUEL
from denote.core.inference.derivations import Derivation, right_side
from denote.core.inference.search import Exhausted
from denote.core.styles.outcomes import Outcome, OutOfFuel
from denote.core.styles.small_step import SmallStep
from denote.core.syntax.memory import Phrase, split

# What is left to a search in a hurry. More than the usual fuel raises both in proportion.
_GOALS: Final = 20_000
_ENDS: Final = 500


@dataclass(eq=False, repr=False, slots=True)
class Trail:
    """A path, as its last step and the path before that. Paths share their beginnings."""

    step: Derivation
    before: "Trail | None"


class PathSearch:
    """How each path from `start` ends, and the way there. The first is the one that a run takes.

    A path that comes back on itself ends in an `OutOfFuel` that `loops`. One that does not loop
    comes last, if some paths remain unknown. The way is `None` where no search was needed.
    """

    def __init__(
        self, style: SmallStep, start: Phrase, fuel: int, key: Callable[[Phrase], Hashable]
    ) -> None:
        self._style, self._start, self._fuel, self._key = style, start, fuel, key
        self._search = style.search(fuel)
        self._ends_left = float("inf")

    def hurry(self) -> None:
        """Spend only a small share of the fuel on the paths that remain."""
        fuel = max(self._fuel, FUEL)
        self._search.goals_left = min(self._search.goals_left, _GOALS * fuel // FUEL)
        self._ends_left = min(self._ends_left, _ENDS * fuel // FUEL)

    def __iter__(self) -> Iterator[tuple[Outcome[Any], Trail | None]]:
        style, start, fuel = self._style, self._start, self._fuel
        if not style.may_branch(start):
            yield style.normalize(start, fuel), None
            return
        if style.machine:  # One path, even where all are too many.
            first = style.normalize(start, fuel)
            if not isinstance(first, OutOfFuel) or first.loops:
                yield first, None
        is_on_path: dict[Hashable, bool] = {}
        try:
            yield from self._depth_first(is_on_path)
        except Exhausted:
            yield OutOfFuel(fuel, steps=len(is_on_path) - 1), None

    def _depth_first(
        self, is_on_path: dict[Hashable, bool]
    ) -> Iterator[tuple[Outcome[Any], Trail | None]]:
        path: list[tuple[Hashable, Trail | None, Iterator[Derivation]]] = []
        current, way = self._start, None
        while True:
            if (mark := self._key(current)) not in is_on_path:
                is_on_path[mark] = True
                if len(is_on_path) - 1 > self._fuel or self._ends_left <= 0:
                    raise Exhausted
                steps = self._search.all(current) if split(current)[0] is not None else []
                if not steps:
                    self._ends_left -= 1
                    yield self._style.outcome(current, len(path)), way
                path.append((mark, way, iter(steps)))
            elif is_on_path[mark]:
                yield OutOfFuel(self._fuel, steps=len(path), loops=True), way
            while (step := next(path[-1][2], None)) is None:
                is_on_path[path.pop()[0]] = False
                if not path:
                    return
            current, way = right_side(step), Trail(step, path[-1][1])
