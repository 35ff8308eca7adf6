"""Where two phrases differ, and how a message says so."""

from collections.abc import Iterator
from typing import Final

from denote.core.syntax.memory import Memory
from denote.core.syntax.printing import brief
from denote.core.syntax.terms import Node

_WIDTH: Final = 100


def shown(phrase: object) -> str:
    return f"`{brief(phrase, _WIDTH)}`"


def narrowing(first: object, second: object) -> Iterator[tuple[object, object]]:
    """Two phrases, then ever smaller parts of them outside which they are equal."""
    hash((first, second))  # With their hashes known, unequal parts are told apart at once.
    while True:
        yield first, second
        if not isinstance(first, Node) or not isinstance(second, type(first)):
            return
        pairs = [(a, b) for a, b in zip(first._parts(), second._parts(), strict=True) if a != b]
        if len(pairs) != 1 or not isinstance(pairs[0][0], Node | Memory):
            return
        ((first, second),) = pairs


def contrast(expected: object, found: object, reason: str = "") -> str:
    """`expected ..., but found ...`. Where the two are too long to show, it adds what differs."""
    message = f"expected {shown(expected)}{reason}, but found {shown(found)}"
    if all(brief(each, _WIDTH) == brief(each, 2 * _WIDTH) for each in (expected, found)):
        return message
    *_, (wanted, given) = narrowing(expected, found)
    if isinstance(wanted, Memory) and isinstance(given, Memory):
        wanted, given = _without(wanted, given), _without(given, wanted)
    if wanted is expected:
        return message
    return f"{message}, which has {shown(given)} in place of {shown(wanted)}"


def _without(memory: Memory, other: Memory) -> Memory:
    return Memory({k: cell for k, cell in memory._cells.items() if other._cells.get(k) != cell})
