"""What a typing relation says of closed terms and of memories, and whether that is certain."""

from collections.abc import Mapping
from functools import cache, cached_property
from typing import Any, Final

from denote.core.statements import Safety
from denote.core.syntax.memory import Memory
from denote.core.syntax.operations import calls_in, instantiate, is_call_of, lookup, update
from denote.core.syntax.patterns import Meta
from denote.core.syntax.terms import Node
from denote.proof.refuting.replay import Replay
from denote.proof.refuting.user_errors import attempted

_GUESSES: Final = 4
_UNDECIDED: Final = object()
"""In a store typing, a type that is yet to be chosen. It is no term, so a `lookup` of it raises."""


class Typings:
    """A list of answers comes with whether there are certainly no others."""

    def __init__(self, stated: Safety, replay: Replay) -> None:
        self.replay, self._stated = replay, stated
        metas = [Meta(field.name, field.sort) for field in stated.relation._fields]
        self.term, self.type = metas[stated.term_field], metas[stated.type_field]
        store = stated.store_field(replay.definition.has_memory)
        # Without a memory the judgment has no place for it, and it stays empty.
        self.store = Meta("#Σ", Memory) if store is None else metas[store]
        holes = self.term, self.type, self.store
        self.judgment = stated.relation._make(*(it if it in holes else it.sort() for it in metas))
        self._guesses = replay.terms.few(self.type, _GUESSES)
        self.stores = cache(self._stores)
        self.likely: dict[Node, Node] = {}
        """Where the type is an input, the one to try first for a term."""

    def of(self, term: Node, store: Memory, wanted: Node | None = None) -> tuple[list[Node], bool]:
        """The types of a term. Where the type is an input, only `wanted` counts, or it guesses."""
        if not isinstance(term, self.term.sort):
            return [], True
        tried: list[object] = [wanted or self.type]
        is_all = wanted is not None or self._stated.type_field in self.judgment._outputs
        if not is_all:
            tried = [self.likely[term]] if term in self.likely else [*self._guesses]
        types: list[Any] = []
        for type_ in tried:
            bindings = {self.term: term, self.store: store, self.type: type_}
            judgment: Any = instantiate(self.judgment, bindings)
            found, is_whole = self.replay.judgments.of(judgment._asked)
            is_all &= is_whole
            for parts in (derivation.conclusion._parts() for derivation in found):
                if all(parts[i] == judgment._parts()[i] for i in self._stated.context_fields):
                    types.append(parts[self._stated.type_field])
        return types, is_all

    def has(self, term: Node, store: Memory, type_: Node) -> bool | None:
        """`None` if that is not known."""
        (types, is_all), canonical = self.of(term, store, type_), self.replay.definition.canonical
        return canonical(type_) in map(canonical, types) or (False if is_all else None)

    def _stores(self, memory: Memory, base: Memory) -> tuple[list[Memory], bool]:
        """The store typings that extend `base`, and under which a memory is well typed."""
        cells: Mapping[str, Any] = memory._cells
        known: Mapping[str, Any] = base._cells
        values = self.replay.definition.values
        if known.keys() - cells.keys() or not all(it in values for it in cells.values()):
            return [], True
        new = sorted(cells.keys() - known.keys())
        store = self.store.sort({**known, **dict.fromkeys(new, _UNDECIDED)})
        if not new:
            answers = {self.has(cells[name], store, known[name]) for name in known}
            return [store] if all(answers) else [], False in answers or None not in answers
        options = {name: self._whatever_is_decided(cells[name], store) for name in new}
        name = max(new, key=lambda it: options[it][1])
        (types, is_all), stores = options[name], []
        for type_ in types if types or is_all else self._guesses:
            more, is_whole = self.stores(memory, base._updated(name, type_))
            stores += more
            is_all &= is_whole
        return stores, is_all

    def _whatever_is_decided(self, value: Node, store: Memory) -> tuple[list[Node], bool]:
        """The types that a value has, however the rest of a store typing is chosen."""
        found = attempted(self.of, value, store)
        if isinstance(found, Exception):
            return [], False
        return found[0], found[1] and self._only_looks_up

    @cached_property
    def _only_looks_up(self) -> bool:
        """Whether `lookup` is the one way in which the rules can learn a type from a context."""
        rules = self.replay.definition.rules._needed_for(self._stated.relation)
        parts = [it for rule in rules for it in (rule.conclusion, *rule.given)]
        calls = (call for it in parts for call in calls_in(it))
        others = (it for it in calls if not (is_call_of(it, lookup) or is_call_of(it, update)))
        sorts = (getattr(it, "sort", object) for call in others for it in call.arguments)
        return not (
            any(issubclass(sort, Memory) for sort in sorts)
            or any(isinstance(it, Memory) and it for part in parts for it in part._parts())
            or {*self._stated.context_fields} & {*self.judgment._outputs}
        )
