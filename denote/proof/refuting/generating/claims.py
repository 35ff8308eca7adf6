"""Small terms and memories, made of the names and numbers in a claim and in the solver's models."""

from collections.abc import Iterable
from random import Random

from denote.core.syntax.memory import Memory
from denote.core.syntax.patterns import Meta, match
from denote.core.syntax.terms import Node, children, subterms
from denote.proof.refuting.generating.enumeration import NAMES, Enumeration
from denote.proof.refuting.generating.generator import (
    Generator, Hole, Pool, applied, favouring_the_first,
)  # fmt: skip
from denote.proof.refuting.leads import Leads


class ClaimPools:
    """`claim` has the patterns that a law or a theorem is made of."""

    def __init__(self, claim: Iterable[object], enumeration: Enumeration, leads: Leads) -> None:
        self._enumeration, self._random = enumeration, Random(0)
        self.pick = favouring_the_first(self._random, 3)
        nodes = (term for it in claim if isinstance(it, Node) for term in subterms(it))
        fields = (pair for term in nodes for pair in zip(term._fields, term._parts(), strict=True))
        plain = [part for field, part in fields if not field.choices]
        names = *(it for it in plain if type(it) is str), *NAMES
        numbers = *leads.numbers, 0, 1, *(it for it in plain if type(it) is int), 2, -1, 3, 7
        self._own: dict[type, Pool] = {str: [*dict.fromkeys(names)], int: [*dict.fromkeys(numbers)]}
        self.terms = dict.fromkeys(leads.terms)
        for _ in range(3):
            generator = Generator(self._plain, self.terms, self.pick)
            for cls in enumeration.definition.programs:
                first = applied(
                    cls, [*map(generator.pool, cls._fields)], 3 if cls._subterms else 60
                )
                self.terms |= dict.fromkeys([*first, *generator.terms(cls, 12)])
        has_memory = enumeration.definition.has_memory
        stored = [it for it in self.terms if has_memory and enumeration.may_store(it)]
        self._stored = [it for it in stored if not children(it)] + [*filter(children, stored)][:2]

    def _plain(self, hole: Hole) -> Pool:
        return hole.choices or self._own.get(hole.sort) or self._enumeration.plain(hole)

    def pool(self, meta: Meta) -> Pool:
        if meta.sort is Memory and self._stored:
            return [self.memory() for _ in range(100)]
        if not issubclass(meta.sort, Node | Memory):
            return self._plain(meta)
        found = dict.fromkeys([*self.terms, *self._enumeration.few(meta)])
        return [it for it in found if match(meta, it) is not None]

    def memory(self) -> Memory:
        names = (it for it in self._own[str] if self._stored and self._random.random() < 0.9)
        return Memory({name: self.pick(self._stored) for name in names})
