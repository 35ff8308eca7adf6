"""The programs on which a theorem is tested. They are the same on each run."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, filterfalse, islice
from random import Random
from typing import Final, NamedTuple, cast

from denote.core.definition import Definition
from denote.core.inference.judgments import STEP
from denote.core.inference.overlap import subject
from denote.core.syntax.binders import free_identifiers
from denote.core.syntax.memory import Config, Memory, split
from denote.core.syntax.terms import Node, built, part_at, subterms
from denote.proof.refuting.generating.enumeration import NAMES
from denote.proof.refuting.generating.generator import Generator, Range
from denote.proof.refuting.leads import Leads
from denote.proof.refuting.replay import Replay
from denote.proof.refuting.shrinking import replaced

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


def without_empty_memory(start: Node) -> Node:
    return start.term if isinstance(start, Config) and not start.memory else start


def _looping(definition: Definition) -> list[type[Node]]:
    """The constructors that a rule unfolds into themselves, or into such a one."""
    unfoldings = []
    for rule in definition.rules:
        if not (rule.judgments and rule.conclusion._kind == STEP):  # A congruence unfolds nothing.
            made = *map(subject, rule.judgments), split(rule.conclusion._answer)[0]
            inner = {type(t) for it in made if isinstance(it, Node) for t in subterms(it)}
            unfoldings.append((type(subject(rule.conclusion)), inner))
    values = set(map(type, definition.values._forms))
    own = {cls for cls, inner in unfoldings if cls in inner} - values
    looping = {cls for cls, inner in unfoldings if inner & own}
    return [cls for cls in definition.terms if cls in looping]


def _names_in(term: Node) -> set[str]:
    fields = (pair for it in subterms(term) for pair in zip(it._fields, it._parts(), strict=True))
    return {str(part) for field, part in fields if field.sort is str and not field.choices}


class Programs:
    """Terms, mostly of the range `over`, whose parts are `wanted`; each in a memory if need be."""

    def __init__(self, replay: Replay, over: Range, wanted: Callable[[Node], bool]) -> None:
        self._replay, self._over, self._wanted = replay, over, wanted
        self._definition, self._terms = replay.definition, replay.terms
        self._random = Random(0)

    def quick(self) -> Iterator[Candidates]:
        terms = self._terms
        for found in (self._small(), terms.from_rules, terms.around_constants()):
            yield Candidates(self._started(found), _QUICK)
        if self._definition.has_binders:
            yield Candidates(self._started(self._self_applications()), _QUICK)
        numbers = [n + more for more in (0, -1, 1) for n in terms.mentioned]
        yield Candidates(self._started(self._with_numbers(numbers)), _QUICK)

    def _self_applications(self) -> Iterator[Node]:
        """Each small value beside itself, as in Ω."""
        small = self._terms.up_to(5, self._definition.values)
        closed = islice(filterfalse(free_identifiers, small), 400)
        pairs = [cls for cls in self._definition.programs if len(cls._fields) == 2]
        doubled = (term for it in closed for cls in pairs for term in built(cls, [it, it]))
        return filter(self._wanted, doubled)

    def _numerals(self, numbers: Iterable[int]) -> list[Node]:
        return [term for n in numbers for cls in self._definition.terms for term in built(cls, [n])]

    def _with_numbers(self, numbers: Iterable[int]) -> Iterator[Node]:
        for numeral in self._numerals(numbers):
            yield from (numeral, *self._terms.around(numeral))

    def thorough(self, leads: Leads) -> Iterator[Candidates]:
        terms = self._terms
        seeds = list(dict.fromkeys([*leads.terms, *terms.from_rules[:150]]))
        near = chain(seeds, (outer for seed in seeds for outer in terms.around(seed)))
        yield Candidates(self._started(near), _THOROUGH)
        yield Candidates(self._started(self._with_numbers([*leads.numbers, *_ROUND])), _THOROUGH)
        if self._definition.has_memory:
            yield Candidates(self._loops(), _THOROUGH)
        else:  # With a memory, there are too many small terms.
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
        yield from filter(self._wanted, self._terms.examples)

    def _started(self, terms: Iterable[Node]) -> Iterator[Node]:
        """Each term in the empty memory, and in one that gives its names values."""
        terms = iter(terms)
        if not self._definition.has_memory:
            yield from terms
        while batch := list(islice(terms, 300)):
            yield from (Config(term, Memory()) for term in batch)
            yield from map(self._start, batch)

    def _start(self, term: Node) -> Node:
        if not self._definition.has_memory:
            return term
        # The smallest values come more often, as more programs get somewhere with those.
        values = self._terms.stored[:4] if self._random.random() < 0.6 else self._terms.stored
        return Config(term, self._memory(sorted({*NAMES, *_names_in(term)}), values))

    def _memory(self, names: Iterable[str], values: Sequence[Node]) -> Memory:
        return Memory({name: self._random.choice(values) for name in names if values})

    def _loops(self) -> Iterator[Node]:
        """Loops on small parts that mention a name. Those that count get more to do."""
        random, terms, loops = self._random, self._terms, _looping(self._definition)
        numbers = list(filter(terms.may_store, self._numerals(range(-3, 6))))
        if not (loops and numbers):
            return
        small = list(filter(self._wanted, terms.up_to(4)))
        pool = Generator(terms.plain, small).pool
        named = Generator(pool, filter(_names_in, small), random.choice)
        for _ in range(20_000):
            memory = self._memory(NAMES, numbers)
            for loop in filter(self._wanted, named.terms(random.choice(loops), 1)):
                if self._replay.goes_round(start := Config(loop, memory)):
                    yield start
                    yield from (Config(it, memory) for it in self._widened(loop, named))
                elif random.random() < 0.1:
                    yield start

    def _widened(self, loop: Node, others: Generator) -> Iterator[Node]:
        """With another term before or after it or one of its parts, by a constructor of two."""
        pairs = [cls for cls in self._definition.terms if len(cls._fields) == 2]
        for path in (*((index,) for index in loop._subterms), ()):
            part = cast(Node, part_at(loop, path))
            joins = (cls for cls in pairs if all(isinstance(part, it.sort) for it in cls._fields))
            for wider in others.around(part, joins, 2):
                yield from replaced(loop, path, wider)

    def _at_random(self, leads: Leads) -> Iterator[Node]:
        """Larger programs, grown from small ones. Half are built by a constructor in `leads`."""
        random, terms, constructors = self._random, self._terms, self._definition.terms
        small = *islice(terms.up_to(2), 40), *islice(terms.up_to(4, self._over), 30)
        base = list(filter(self._wanted, (*small, *terms.from_rules[:30], *terms.examples)))
        base += self._numerals(leads.numbers) * 3
        grown: deque[Node] = deque(maxlen=min(_POOL, len(base)))
        generator = Generator(terms.plain, base, random.choice)
        for attempt in range(50_000):
            follows_leads = leads.constructors and attempt % 2
            cls = random.choice(leads.constructors if follows_leads else constructors)
            for term in generator.terms(cls, 1):
                if self._replay.size(term) <= _LARGEST and self._wanted(term):
                    yield (start := self._start(term))
                    # Most random programs are stuck at once, and so would be all built on them.
                    if random.random() < 0.2 or self._replay.has_result(start):
                        grown.append(term)
                        generator = Generator(terms.plain, (*base, *grown), random.choice)
