"""What a law is tested on: small terms from its own names and numbers, and the solver's model."""

from collections.abc import Callable, Iterator, Sequence
from itertools import chain, islice, product
from random import Random
from typing import Any

from denote.core.syntax.constructors import Field
from denote.core.syntax.memory import Memory
from denote.core.syntax.patterns import Meta, match
from denote.core.syntax.terms import Node, children, subterms
from denote.proof.refuting.generating.enumeration import built
from denote.proof.refuting.leads import Leads
from denote.proof.refuting.replay import Replay
from denote.proof.refuting.user_errors import attempted

Trial = tuple[Sequence[object], Memory | None]
"""What stands for each metavariable, and a memory if the language has one."""


class Trials:
    def __init__(
        self,
        sides: Sequence[object],
        metas: Sequence[Meta],
        is_allowed: Callable[[Node], bool],
        replay: Replay,
        leads: Leads,
    ) -> None:
        self._metas, self._is_allowed, self._rows = metas, is_allowed, leads.rows
        self._replay, self._definition, self._random = replay, replay.definition, Random(0)
        nodes = (term for it in sides if isinstance(it, Node) for term in subterms(it))
        fields = (pair for term in nodes for pair in zip(term._fields, term._parts(), strict=True))
        plain = [part for field, part in fields if not field.choices]
        self._names = list(dict.fromkeys([*(it for it in plain if type(it) is str), "x", "y"]))
        numbers = *leads.numbers, 0, 1, *(it for it in plain if type(it) is int), 2, -1, 3, 7
        self._numbers = list(dict.fromkeys(numbers))
        self._pool = dict.fromkeys(leads.terms)
        for _ in range(3):
            self._pool |= dict.fromkeys([*self._grown()])

    def _choices(self, field: Field) -> list[Any]:
        if issubclass(field.sort, Node):
            return [it for it in self._pool if isinstance(it, field.sort)]
        own: dict[type, list[Any]] = {int: self._numbers, str: self._names}
        return [*(field.choices or own.get(field.sort) or self._replay.terms.literals(field))]

    def _grown(self) -> Iterator[Node]:
        for cls in self._definition.programs:
            if all(pools := [*map(self._choices, cls._fields)]):
                drawn = ([*map(self._early, pools)] for _ in range(12))
                for parts in chain(islice(product(*pools), 3 if cls._subterms else 60), drawn):
                    yield from built(cls, parts)

    def _early(self, pool: list[Any]) -> Any:
        """Any member, and the simple ones at the front most often."""
        return pool[int(len(pool) * self._random.random() ** 3)]

    def _for(self, meta: Meta) -> list[Any]:
        if not issubclass(meta.sort, Node):
            return self._choices(Field("", meta.sort, meta.choices))
        terms: Any = dict.fromkeys([*self._pool, *self._replay.terms.few(meta, 12)])
        return [it for it in terms if match(meta, it) is not None and self._is_allowed(it)]

    def __iter__(self) -> Iterator[Trial]:
        definition, pools = self._definition, [*map(self._for, self._metas)]
        yield from self._modelled(pools)
        for parts in islice(product(*(pool[:12] for pool in pools)), 60):
            yield parts, Memory() if definition.has_memory else None
        stored = (
            it for it in self._pool if definition.has_memory and it in definition.stored_values
        )
        values = [it for it in stored if definition.is_loadable("x", it)]
        values = [it for it in values if not children(it)] + [*filter(children, values)][:2]
        while all(pools) and (pools or values):
            names = (it for it in self._names if values and self._random.random() < 0.9)
            memory = Memory({name: self._early(values) for name in names})
            yield [*map(self._early, pools)], memory if definition.has_memory else None

    def _modelled(self, pools: Sequence[list[Any]]) -> Iterator[Trial]:
        definition = self._definition
        meaning: dict[object, Node] = {}
        for term in self._pool if self._rows and definition.has_running_meanings else ():
            if term in definition.values:
                meaning.setdefault(_key(attempted(definition.denotational.element, term)), term)

        def choices(meta: Meta, given: object, pool: list[Any]) -> list[Any]:
            if issubclass(meta.sort, Node) and not isinstance(given, Node):
                given = meaning.get(_key(given))
            return [given] if given is not None and match(meta, given) is not None else pool[:8]

        for given, cells in self._rows:
            known = {x: meaning[_key(it)] for x, it in cells.items() if _key(it) in meaning}
            memory = Memory(known) if definition.has_memory else None
            rows = (choices(m, given.get(m), it) for m, it in zip(self._metas, pools, strict=True))
            yield from ((row, memory) for row in islice(product(*rows), 64))


def _key(element: object) -> object:
    """One for each integer and truth value, and one for each other class of elements."""
    if type(element) in (int, bool):
        return type(element), element
    return element if isinstance(element, type) else type(element)
