"""What can be reached along some edges."""

from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

K = TypeVar("K", bound=Hashable)


def reachable(starts: Iterable[K], successors: Callable[[K], Iterable[K]]) -> list[K]:
    """The starts and all that they lead to, each once, and the nearest first."""
    found = list(seen := dict.fromkeys(starts))
    for each in found:
        found += (new := {it: None for it in successors(each) if it not in seen})
        seen |= new
    return found
