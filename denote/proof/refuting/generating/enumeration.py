"""The small terms of a language in order, and the pools that its own text gives."""

from collections.abc import Iterator, Sequence
from functools import cache, cached_property
from itertools import combinations, islice
from operator import sub
from random import Random
from typing import Any, Final

from denote.core.definition import Definition
from denote.core.inference.judgments import STEP, Condition, flow
from denote.core.inference.overlap import subject
from denote.core.inference.rules import Rule
from denote.core.reading.source import Source
from denote.core.syntax.constructors import Field, Placeholder
from denote.core.syntax.memory import Memory, split
from denote.core.syntax.operations import (
    calls_in, is_call_of, literal_places, lookup, metas_in, update,
)  # fmt: skip
from denote.core.syntax.patterns import Category, Meta, general_form, is_ground, match
from denote.core.syntax.terms import Node, children, subterms
from denote.proof.refuting.generating.constants import mentioned_numbers
from denote.proof.refuting.generating.generator import (
    Generator, Hole, Pool, Range, applied, range_of,
)  # fmt: skip

NAMES: Final = "x", "y"  # Two are enough for one to hide another.
_MOST_OF_A_SIZE: Final = 2_000
_PLAIN: Final[dict[type, Pool]] = {bool: (True, False), str: NAMES, float: (0.0, 1.0)}


class Enumeration:
    """Terms by size, then in the order of the constructors."""

    def __init__(self, definition: Definition) -> None:
        self.definition, self.mentioned = definition, mentioned_numbers(definition)
        self._parts = [it for rule in definition.rules for it in (rule.conclusion, *rule.given)]
        self.sized = cache(self._sized)
        self._few: dict[object, Pool] = {}
        nodes = (node for it in self._parts for node in islice(subterms(it), 200))
        numbers = (part for node in nodes for part in node._parts() if type(part) is int)
        self._plain = _PLAIN | {int: list(dict.fromkeys((0, 1, 2, -1, *numbers)))}

    def up_to(self, size: int, over: Range = Node) -> Iterator[Node]:
        for each in range(1, size + 1):
            yield from self.sized(each, over)

    def _sized(self, size: int, over: Range) -> list[Node]:
        """The terms with this many nodes, or the first few thousand of them."""
        found = (term for form in self._forms(over) for term in self._filled(form, size))
        return list(dict.fromkeys(found))

    def _forms(self, over: Range) -> Sequence[Node]:
        if isinstance(over, Category):
            return over._forms
        constructors = self.definition.programs if over is Node else self.definition.terms
        return [general_form(cls) for cls in constructors if issubclass(cls, over)]

    def _filled(self, form: Node, size: int) -> Iterator[Node]:
        places = list(enumerate(zip(form._fields, form._parts(), strict=True)))
        shares = _shares(size - 1, form)
        pools = ([self._pool(*place, it.get(i, 0)) for i, place in places] for it in shares)
        terms = (term for it in pools for term in applied(type(form), it, _MOST_OF_A_SIZE))
        return islice(terms, _MOST_OF_A_SIZE)

    def _pool(self, field: Field, pattern: Any, size: int) -> Pool:
        if not issubclass(field.sort, Node):
            return self.plain(field) if isinstance(pattern, Placeholder) else [pattern]
        if isinstance(pattern, Meta):
            return self.sized(size, range_of(pattern))
        return list(self._filled(pattern, size)) if isinstance(pattern, Node) else []

    def plain(self, hole: Hole) -> Pool:
        """What to try in a hole that holds no term."""
        if issubclass(hole.sort, Memory):
            return [hole.sort()]
        return hole.choices or self._plain.get(hole.sort, ())

    def few(self, hole: Hole, count: int = 12, size: int = 5) -> Pool:
        """The first things that fit a hole."""
        if not issubclass(hole.sort, Node | Memory):
            return self.plain(hole)
        if (key := (over := range_of(hole), count, size)) not in self._few:
            if issubclass(hole.sort, Memory):
                self._few[key] = self._memories(hole.sort)
            else:
                self._few[key] = list(islice(self.up_to(size, over), count))
        return self._few[key]

    @cached_property
    def examples(self) -> list[Node]:
        """The dialect's examples, and their parts."""
        sources = map(Source, self.definition.dialect.examples)
        return [part for it in sources for part in subterms(self.definition.reader.program(it))]

    def may_store(self, value: Node) -> bool:
        """A rule may read more kinds of value from a memory than a user can put there."""
        return value in self.definition.stored_values and self.definition.is_loadable("x", value)

    @cached_property
    def stored(self) -> list[Node]:
        """Some values for a memory."""
        small = islice(self.up_to(2, self.definition.stored_values), 12)
        return list(filter(self.may_store, (*small, *self.examples)))

    def _memories(self, kind: type[Memory]) -> list[Memory]:
        """The empty one, and some that give one or two names what the rules put or seek there."""
        calls = (call for it in self._parts for call in calls_in(it) if call.sort is kind)
        entries = [call.arguments[2] for call in calls if is_call_of(call, update)]
        for it in self._parts:
            is_lookup = isinstance(it, Condition) and is_call_of(it.value, lookup)
            if is_lookup and getattr(next(calls_in(it)).arguments[0], "sort", None) is kind:
                entries.append(it._parts()[0])
        sorts = dict.fromkeys(getattr(it, "sort", type(it)) for it in entries)
        terms = [it for s in sorts if issubclass(s, Node) for it in self.few(Field("", s), 3, 3)]
        if kind is Memory and self.definition.has_memory:
            terms = self.stored[:6]
        cells = [{name: it} for it in terms for name in NAMES]
        cells += ({"x": a, "y": b} for a in terms[:2] for b in terms[:2])
        return [kind(), *map(kind, cells)]

    @cached_property
    def from_rules(self) -> list[Node]:
        """Instances of each side of each judgment in the rules, the first of each before more."""
        judgments = [it for it in self._parts if not isinstance(it, Condition)]
        sides = dict.fromkeys([*map(subject, judgments), *(split(j._answer)[0] for j in judgments)])
        streams = [self._instances(side, {}) for side in sides]
        streams += map(self._meeting_premises, self.definition.rules)
        return [term for count in (1, 4, 20) for it in streams for term in islice(it, count)]

    def _meeting_premises(self, rule: Rule) -> Iterator[Node]:
        """Instances of a rule's left side whose parts give, or step to, what its premises want."""
        wanted: dict[object, Pool] = {}
        for premise in rule.judgments:
            if isinstance(premise._answer, Node):
                results = list(islice(self._instances(premise._answer, {}), 3))
                before = [term for result in results for term in self._stepping_to(result)]
                wanted[premise._asked] = before if premise._kind == STEP else results + before
        return self._instances(rule.conclusion._asked, wanted) if wanted else iter(())

    def _stepping_to(self, result: Node) -> Iterator[Node]:
        for rule in self.definition.rules.concluding(STEP):
            left, right = flow(rule.conclusion)
            if not rule.given and (bound := match(right, result)):
                yield from islice(self._instances(left, {m: [v] for m, v in bound.items()}), 1)

    def _instances(self, pattern: Any, fixed: dict[Any, Pool]) -> Iterator[Node]:
        if type(pattern) not in self.definition.terms or any(calls_in(pattern)):
            return iter(())
        count = 25 if len({*metas_in(pattern)}) == 1 else 12
        generator = Generator(lambda hole: self.few(hole, count), pick=Random(0).choice)
        return generator.instances(pattern, 25, dict(literal_places(pattern)) | fixed)

    def around(self, term: Node) -> Iterator[Node]:
        """The term in each field of each constructor, with small terms in the other fields."""
        return Generator(lambda hole: self.few(hole, 3)).around(term, self.definition.terms, 9)

    def around_constants(self) -> Iterator[Node]:
        """The terms around each side of a conclusion that has no metavariable and is not tiny."""
        for side in (it for rule in self.definition.rules for it in flow(rule.conclusion)):
            is_constant = isinstance(side, self.definition.terms) and is_ground(side)
            if is_constant and isinstance(side, Node) and any(map(children, children(side))):
                yield from self.around(side)


def _shares(total: int, form: Node) -> Iterator[dict[int, int]]:
    """The ways to share out some nodes among the fields for terms, with one at least for each."""
    places = form._subterms
    if not places:
        if total == 0:
            yield {}
    elif total >= len(places):
        # With one field, even the range would make a chain of n terms cost n².
        for cuts in combinations(range(1, total), len(places) - 1) if places[1:] else [()]:
            yield dict(zip(places, map(sub, (*cuts, total), (0, *cuts)), strict=True))
