"""The programs on which a theorem is tested. They are the same on each run."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice
from random import Random
from typing import Final, NamedTuple

from denote.core.definition import Definition
from denote.core.inference.judgments import STEP
from denote.core.inference.overlap import subject
from denote.core.reading.source import Source
from denote.core.syntax.binders import free_identifiers
from denote.core.syntax.constructors import Field
from denote.core.syntax.memory import Config, Memory, split
from denote.core.syntax.terms import Node, subterms
from denote.proof.refuting.generating.constants import mentioned_numbers
from denote.proof.refuting.generating.enumeration import Range, built
from denote.proof.refuting.leads import Leads
from denote.proof.refuting.replay import Replay
from denote.proof.refuting.shrinking import shrink

# What a search may cost, in goals.
_QUICK: Final = 4_000
_THOROUGH: Final = 13_000

_LARGEST: Final = 30
_POOL: Final = 150
_ROUND: Final = (*range(3, 65), 99, 100, 127, 128, 255, 256, 1000, *range(-2, -10, -1))


class Candidates(NamedTuple):
    """Terms or configurations to try, and the work that may go into them."""

    candidates: Iterable[Node]
    work: int


def program_of(start: Node) -> Node:
    return start.term if isinstance(start, Config) else start


def _looping(definition: Definition) -> list[type[Node]]:
    """With a memory, the constructors that a rule unfolds into themselves, or into such a one."""
    unfoldings = []
    for rule in definition.rules if definition.has_memory else ():
        is_congruence = rule.judgments and rule.conclusion._kind == STEP
        built = (
            []
            if is_congruence
            else [*map(subject, rule.judgments), split(rule.conclusion._answer)[0]]
        )
        inner = {type(t) for it in built if isinstance(it, Node) for t in subterms(it)}
        unfoldings.append((type(subject(rule.conclusion)), inner))
    values = set(map(type, definition.values._forms))
    own = {cls for cls, inner in unfoldings if cls in inner} - values
    return [
        cls for cls in definition.terms if any(cls is c and inner & own for c, inner in unfoldings)
    ]


class Programs:
    """Terms, mostly of the range `over`, whose parts are `wanted`; each in a memory if need be."""

    def __init__(self, replay: Replay, over: Range, wanted: Callable[[Node], bool]) -> None:
        self._replay, self._over, self._wanted = replay, over, wanted
        self._definition, self._terms = replay.definition, replay.terms
        examples, read = (
            map(Source, self._definition.dialect.examples),
            self._definition.reader.program,
        )
        parts = [part for each in map(read, examples) for part in subterms(each)]
        self._samples = list(filter(wanted, parts))
        self._random = Random(0)
        stored = self._definition.stored_values
        values = *islice(self._terms.up_to(2, stored), 12), *(p for p in parts if p in stored)
        self._values = list(filter(self._is_loadable, values))

    def _is_loadable(self, value: Node) -> bool:
        """A rule may read more kinds of value from a memory than a user can put there."""
        return not self._definition.has_memory or self._definition.is_loadable("x", value)

    def quick(self) -> Iterator[Candidates]:
        terms = self._terms
        for found in (self._small(), terms.from_rules(), terms.around_constants()):
            yield Candidates(self._started(found), _QUICK)
        if self._definition.has_binders:
            yield Candidates(self._started(self._self_applications()), _QUICK)
        numbers = [n + more for more in (0, -1, 1) for n in mentioned_numbers(self._definition)]
        yield Candidates(self._started(self._with_numbers(numbers)), _QUICK)

    def _self_applications(self) -> Iterator[Node]:
        """Each small value beside itself, as in Ω."""
        closed = (
            it for it in self._terms.up_to(5, self._definition.values) if not free_identifiers(it)
        )
        pairs = [cls for cls in self._definition.programs if len(cls._fields) == 2]
        return filter(
            self._wanted,
            (term for it in islice(closed, 400) for cls in pairs for term in built(cls, [it, it])),
        )

    def _numerals(self, numbers: Iterable[int]) -> list[Node]:
        return [term for n in numbers for cls in self._definition.terms for term in built(cls, [n])]

    def _with_numbers(self, numbers: Iterable[int]) -> Iterator[Node]:
        for numeral in self._numerals(numbers):
            yield from (numeral, *self._terms.around(numeral))

    def thorough(self, leads: Leads) -> Iterator[Candidates]:
        terms = self._terms
        seeds = list(dict.fromkeys([*leads.terms, *islice(terms.from_rules(), 150)]))
        near = chain(seeds, (outer for seed in seeds for outer in terms.around(seed)))
        yield Candidates(self._started(near), _THOROUGH)
        yield Candidates(self._started(self._with_numbers([*leads.numbers, *_ROUND])), _THOROUGH)
        yield Candidates(self._loops(), _THOROUGH)
        if not self._definition.has_memory:  # With one, there are too many small terms.
            yield Candidates(terms.up_to(12, self._over), _THOROUGH)
        yield Candidates(self._at_random(leads), _THOROUGH * (1 + self._definition.has_memory))

    def _small(self) -> Iterator[Node]:
        if not self._definition.has_memory:
            yield from islice(self._terms.up_to(4 if self._over is Node else 8, self._over), 300)
            return
        for size in range(1, 5):
            for cls in self._definition.terms:
                found = list(filter(self._wanted, self._terms.sized(size, cls)))
                yield from found if len(found) <= 10 else self._random.sample(found, 10)
        yield from self._samples

    def _started(self, terms: Iterable[Node]) -> Iterator[Node]:
        """Each term in the empty memory, and in one that gives its names values."""
        terms = iter(terms)
        while batch := list(islice(terms, 300 if self._definition.has_memory else 1)):
            yield from (Config(term, Memory()) for term in batch if self._definition.has_memory)
            yield from map(self._start, batch)

    def _start(self, term: Node) -> Node:
        if not self._definition.has_memory:
            return term
        # The smallest values come more often, as more programs get somewhere with those.
        values = self._values[:4] if self._random.random() < 0.6 else self._values
        fields = (
            (f, p) for t in subterms(term) for f, p in zip(t._fields, t._parts(), strict=True)
        )
        names = {part for field, part in fields if field.sort is str and not field.choices}
        names.update(self._terms.literals(Field("", str)))
        return Config(
            term,
            Memory(
                {str(x): self._random.choice(values) for x in sorted(map(str, names)) if values}
            ),
        )

    def _loops(self) -> Iterator[Node]:
        """Loops on small parts that mention a name. Those that count get more to do."""
        random, terms = self._random, self._terms
        loops = _looping(self._definition)
        small = (
            [it for size in (1, 2, 3, 4) for it in terms.sized(size) if self._wanted(it)]
            if loops
            else []
        )
        named = [it for it in small if any(str in map(type, t._parts()) for t in subterms(it))]
        pools = {
            f.sort: [it for it in named if isinstance(it, f.sort)]
            or [it for it in small if isinstance(it, f.sort)]
            for cls in loops
            for f in cls._fields
        }
        numbers = [
            it
            for it in self._numerals(range(-3, 6))
            if it in self._definition.stored_values and self._is_loadable(it)
        ]
        for _ in range(20_000 if loops and numbers else 0):
            cls = random.choice(loops)
            parts = [
                random.choice(pools[f.sort] or terms.literals(f) or [None]) for f in cls._fields
            ]
            memory = Memory(
                {str(x): random.choice(numbers) for x in terms.literals(Field("", str))}
            )
            for loop in filter(self._wanted, built(cls, parts)):
                start = Config(loop, memory)
                if not self._replay.goes_round(start):
                    yield from [start] if random.random() < 0.1 else []
                    continue
                yield start
                for index, part in enumerate(parts):
                    wider = self._beside(part, named) if isinstance(part, Node) else ()
                    for other in (
                        it
                        for each in wider
                        for it in built(cls, [*parts[:index], each, *parts[index + 1 :]])
                    ):
                        yield Config(other, memory)
                yield from (Config(outer, memory) for outer in self._beside(loop, named))

    def _beside(self, term: Node, others: Sequence[Node]) -> Iterator[Node]:
        """A term before and after another, in each constructor that joins two."""
        for cls in self._definition.terms:
            if len(cls._fields) == 2 and all(isinstance(term, field.sort) for field in cls._fields):
                fitting = [it for it in others if isinstance(it, cls._fields[0].sort)]
                for other in self._random.sample(fitting, min(2, len(fitting))):
                    yield from (*built(cls, [term, other]), *built(cls, [other, term]))

    def _at_random(self, leads: Leads) -> Iterator[Node]:
        """Larger programs, grown from small ones. Half are built by a constructor in `leads`."""
        random, terms, constructors = self._random, self._terms, self._definition.terms
        small = *islice(terms.up_to(2), 40), *islice(terms.up_to(4, self._over), 30)
        base = [*filter(self._wanted, (*small, *islice(terms.from_rules(), 30))), *self._samples]
        base += self._numerals(leads.numbers) * 3
        grown: list[Node] = []

        def part(field: Field) -> object:
            if not issubclass(field.sort, Node):
                return random.choice(terms.literals(field) or [None])
            pools = (grown, base) if random.random() < 0.5 else (base,)
            fitting = ([term for term in pool if isinstance(term, field.sort)] for pool in pools)
            return random.choice(next(filter(None, fitting), [None]))

        for attempt in range(50_000):
            cls = random.choice(
                leads.constructors if leads.constructors and attempt % 2 else constructors
            )
            for term in built(cls, map(part, cls._fields)):
                if self._replay.size(term) <= _LARGEST and self._wanted(term):
                    yield (start := self._start(term))
                    # Most random programs are stuck at once, and so would be all built on them.
                    if random.random() < 0.2 or self._replay.has_result(start):
                        grown[:] = *grown[-_POOL:], term

    def shrunk(self, start: Node, fails: Callable[[Node], bool]) -> Node:
        """A start that still fails, with a small term and little in its memory."""
        small, budget = list(islice(self._terms.up_to(2), 24)), self._replay.budget

        def smaller(start: Node) -> Node:
            if not isinstance(start, Config):
                return shrink(start, fails, small, lambda: budget.left > 0)
            cells = dict(start.memory._cells)
            for name in sorted(cells):
                fewer = {other: cell for other, cell in cells.items() if other != name}
                changes = fewer, *(cells | {name: value} for value in self._values[:4])
                cells = next((c for c in changes if fails(Config(start.term, Memory(c)))), cells)
            memory = Memory(cells)
            term = shrink(
                start.term, lambda t: fails(Config(t, memory)), small, lambda: budget.left > 0
            )
            return Config(term, memory)

        while budget.left > 0 and (after := smaller(start)) != start:
            start = after
        return start
