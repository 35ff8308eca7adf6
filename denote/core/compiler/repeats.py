"""Notices that a run has come back to a state that it was in, so that it would never end."""

from typing import Any, Final

from denote.core.syntax.memory import Memory
from denote.core.syntax.terms import Node

FIRST_LOOK: Final = 1_000


class Loops(Exception):
    """Ends a run that has `fuel` left."""

    def __init__(self, fuel: int) -> None:
        self.fuel = fuel


class RepeatFinder:
    """Brent's method: it keeps one earlier state, and replaces it at ever longer intervals.

    It is shown a state only now and then. If the states repeat, then so do those that it sees.
    """

    def __init__(self, *, has_goals: bool = False) -> None:
        self._has_goals = has_goals
        self._left = self._looks = 1
        self._gap = FIRST_LOOK
        self._kept: Any = None
        self._may_be_under_way = False

    def look(self, term: object, memory: object, rest: Any, fuel: int) -> int:
        """Raises `Loops`, or gives the fuel for the next look. `rest` is what is left to do."""
        work = self._gap // 16  # So looking never takes long beside running.
        is_back = self._kept and _are_same((term, memory), self._kept[:2], work)
        if is_back and (_are_same(rest, self._kept[2], work) or self._is_under_way(rest)):
            raise Loops(fuel)
        self._left -= 1
        if not self._left:
            self._left = self._looks = 2 * self._looks
            self._gap += self._gap // 2 + 1
            self._kept = term, memory, rest
            if type(rest) is list:  # The run goes on to change it.
                self._kept = None if len(rest) > work else (term, memory, rest[:])
            self._may_be_under_way = self._has_goals and type(rest) is tuple
        return max(fuel - self._gap, 0)

    def _is_under_way(self, rest: Any) -> bool:
        """Whether the goal that was kept still waits for its answer, and so needs itself."""
        while self._may_be_under_way and rest is not self._kept[2]:
            self._may_be_under_way = len(rest) > 1
            rest = rest[1] if self._may_be_under_way else rest
        return self._may_be_under_way


def _are_same(first: object, second: object, work: int) -> bool:
    """Whether two states are seen to be equal within some work. `True` is not `1` here."""
    pending: list[tuple[Any, Any]] = [(first, second)]
    while pending:
        a, b = pending.pop()
        if a is b:
            continue
        if type(a) is not type(b) or (work := work - 1) < 0:
            return False
        if isinstance(a, Node):
            a, b = a._parts(), b._parts()
        elif isinstance(a, Memory):
            if len(a) != len(b) or (work := work - len(a)) < 0:
                return False
            cells = a._cells
            a, b = [*cells.values()], [*map(b._cells.get, cells)]
        if type(a) in (tuple, list) and len(a) == len(b):
            pending += zip(a, b, strict=True)
        elif a != b:
            return False
    return True
