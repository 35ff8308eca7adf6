"""Maps that are never changed: `updated` gives a new one and leaves the old one as it was.

A small map is a `dict`, and is copied. A large one is a `Trie` of small ones, and only the path
to one of those is copied, so n updates take time in n log n however many names there are.
"""

from collections.abc import Iterator, Mapping
from typing import Any, Final, TypeVar

V = TypeVar("V")

SMALL: Final = 32
_BITS: Final = 5
_MASK: Final = (1 << _BITS) - 1
_HASH_BITS: Final = 64

_Branch = list[Any] | dict[str, Any]


class Trie(Mapping[str, V]):
    """A list chooses by some bits of a name's hash, and a `dict` ends the path."""

    __slots__ = ("_root", "_size")

    def __init__(self, root: _Branch, size: int) -> None:
        self._root, self._size = root, size

    def get(self, name: str, default: Any = None) -> Any:
        branch, code = self._root, hash(name)
        while isinstance(branch, list):
            branch, code = branch[code & _MASK], code >> _BITS
        return branch.get(name, default)

    def __getitem__(self, name: str) -> V:
        value: V = self.get(name, self)
        if value is self:
            raise KeyError(name)
        return value

    def __iter__(self) -> Iterator[str]:
        pending = [self._root]
        while pending:
            if isinstance(branch := pending.pop(), list):
                pending += branch
            else:
                yield from branch

    def __len__(self) -> int:
        return self._size

    def __eq__(self, other: object) -> bool:
        # The names settle the shape, and lists skip the branches that they share.
        return self._root == other._root if isinstance(other, Trie) else super().__eq__(other)

    def updated(self, name: str, value: V) -> "Trie[V]":
        parent: list[Any] = [self._root]
        top, index, code, shift = parent, 0, hash(name), 0
        while isinstance(branch := parent[index], list):
            parent[index] = parent = branch.copy()
            index, shift = code >> shift & _MASK, shift + _BITS
        parent[index] = _spread({**branch, name: value}, shift)
        return Trie(top[0], self._size + (name not in branch))


def _spread(entries: dict[str, Any], shift: int) -> _Branch:
    if len(entries) <= SMALL or shift >= _HASH_BITS:
        return entries
    groups: list[dict[str, Any]] = [{} for _ in range(_MASK + 1)]
    for name, value in entries.items():
        groups[hash(name) >> shift & _MASK][name] = value
    return [_spread(group, shift + _BITS) for group in groups]


def frozen(entries: dict[str, V]) -> Mapping[str, V]:
    """A map that takes over a `dict` which nothing else will change."""
    return entries if len(entries) <= SMALL else Trie(_spread(entries, 0), len(entries))


def updated(entries: Mapping[str, V], name: str, value: V) -> Mapping[str, V]:
    """The map that differs from `entries` in holding `value` for `name`."""
    if type(entries) is Trie:
        return entries.updated(name, value)
    changed = {**entries, name: value}
    return changed if len(changed) <= SMALL else frozen(changed)
