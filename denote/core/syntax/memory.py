"""Memories, and configurations: a term together with a memory."""

from collections.abc import Iterator, Mapping
from functools import reduce
from itertools import starmap
from operator import xor
from typing import Self

from denote.core.base.errors import ArgumentTypeError
from denote.core.base.integers import safe_repr
from denote.core.base.maps import SMALL, frozen, updated
from denote.core.syntax.printing import Layout, Name, Part, show
from denote.core.syntax.terms import Node, plain

_new = object.__new__


def _entry_hash(name: str, value: object) -> int:
    # The hash of a pair changes too evenly with its parts, so that entries could cancel out.
    return hash(frozenset([(name, plain(value))]))


class Memory(Mapping[str, object]):
    """An immutable map from identifiers to values. It equals any mapping with the same items."""

    # The cells hold what the rules stored, which is terms. Readers get numerals as integers.
    __slots__ = ("_cells", "_hash")
    _cells: Mapping[str, object]
    _hash: int

    def __init__(self, items: Mapping[str, object] | None = None) -> None:
        if not isinstance(items, Mapping | None):
            raise ArgumentTypeError(f"a memory must be a mapping, not {safe_repr(items)[:60]}")
        self._cells = items._cells if isinstance(items, Memory) else frozen(dict(items or {}))

    def _updated(self, name: str, value: object) -> Self:
        changed, cells = _new(type(self)), self._cells
        if type(cells) is dict and len(cells) < SMALL:  # As `updated` does, but with no call.
            changed._cells = cells = cells.copy()
            cells[name] = value
        else:
            changed._cells = updated(cells, name, value)
            # A search hashes each context that it makes, so a large one must not start afresh.
            if hasattr(self, "_hash") and isinstance(value, Node):
                old = _entry_hash(name, cells[name]) if name in cells else 0
                changed._hash = self._hash ^ old ^ _entry_hash(name, value)
        return changed

    def __getitem__(self, name: str) -> object:
        return plain(self._cells[name])

    def __iter__(self) -> Iterator[str]:
        return iter(sorted(self._cells))

    def __len__(self) -> int:
        return len(self._cells)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Memory):
            return super().__eq__(other)
        # Python has `True == 1`, and a search must not take the one term for the other.
        return self._cells == other._cells or (
            super().__eq__(other) and all(type(self[it]) is type(other[it]) for it in self._cells)
        )

    def __hash__(self) -> int:
        if not hasattr(self, "_hash"):
            self._hash = reduce(xor, starmap(_entry_hash, self._cells.items()), 0)
        return self._hash

    def __reduce__(self) -> tuple[type[Self], tuple[dict[str, object]]]:
        return type(self), (dict(self._cells),)

    def __repr__(self) -> str:
        entries = ", ".join(f"{name!r}: {safe_repr(value)}" for name, value in self.items())
        return f"{type(self).__name__}({{{entries}}})"

    def __str__(self) -> str:
        return show(self)

    def __layout__(self) -> Layout:
        """How the memory is printed: `{x -> 7, y -> -2}`."""
        entries: list[str | Part] = []
        for name in self:
            entries += ", ", Name(name), " -> ", Part(self._cells[name])
        return Layout(["{", *entries[1:], "}"])


class Context(Memory):
    """A map from names to terms, such as a typing context. It prints as `x:Bool, y:Nat`."""

    __slots__ = ()
    _needs_braces = True
    __hash__ = Memory.__hash__

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Context) and len(self) > SMALL and self._cells == other._cells:
            # Then what is built on the one shares its entries with what was built on the other.
            other._cells = self._cells
            return True
        return super().__eq__(other)

    def __layout__(self) -> Layout:
        entries: list[str | Part] = []
        for name in self:
            entries += ", ", Name(name), ":", Part(self._cells[name])
        return Layout(entries[1:] or ["∅"])


class Config(Node, notation="({term}, {memory})"):
    """A configuration: a term together with the memory in which it runs."""

    term: Node
    memory: Memory


Phrase = Node | Memory
"""One side of a judgment: a term, a configuration or a final memory."""


def split(phrase: object) -> tuple[object, object]:
    """The term and the memory of a phrase or a pattern for one; `None` for what it lacks."""
    if isinstance(phrase, Config):
        return phrase.term, phrase.memory
    if isinstance(phrase, Memory) or getattr(phrase, "sort", None) is Memory:
        return None, phrase
    return phrase, None


def term_and_memory(program: Phrase) -> tuple[Node, Memory | None]:
    """`split`, for a phrase that is known to have a term."""
    assert isinstance(program, Node)
    return (program.term, program.memory) if isinstance(program, Config) else (program, None)


def join(term: Node | None, memory: Memory | None) -> Phrase:
    """The inverse of `split`."""
    if term is None:
        assert memory is not None
        return memory
    return term if memory is None else Config._make(term, memory)


def term_of(phrase: Phrase) -> Phrase:
    """A configuration's term, and any other phrase as it is."""
    return phrase.term if isinstance(phrase, Config) else phrase
