"""The programs on which theorems are tested, each with a memory. They are the same on each run."""

from collections.abc import Callable, Iterator, Sequence
from itertools import count, islice
from random import Random
from typing import Any, Final

from denote.core.constructors import Field
from denote.core.definitions import Definition
from denote.core.memory import Config, Memory
from denote.core.outcomes import Value
from denote.core.patterns import Category
from denote.core.terms import Node, subterms
from denote.proof.enumeration import Enumeration, built
from denote.proof.folds import sizes
from denote.proof.memory.replay import FUEL
from denote.proof.shrinking import shrink

_LARGEST: Final = 30
_POOL: Final = 150
_SHRINKING: Final = 1_500
_SEARCHED_STEPS: Final = 8  # Without compiled rules, each step is a search from the root.

Fails = Callable[[Config], bool]


class Programs:
    """Programs built of `wanted` terms, in memories of `stored` values.

    Random ones grow from small terms and from the parts of `samples`.
    """

    def __init__(
        self,
        definition: Definition,
        stored: Category[Any],
        samples: Sequence[Node],
        wanted: Callable[[Node], bool],
    ) -> None:
        self._definition, self._wanted, self._size = definition, wanted, sizes()
        self._terms = Enumeration(definition)
        self._samples = [part for each in samples for part in subterms(each) if wanted(part)]
        self._names = [str(name) for name in self._terms.literals(Field("", str))]
        self._values = list(islice(self._terms.up_to(2, stored), 12))
        self._values += [part for each in samples for part in subterms(each) if part in stored]

    def _memory(self, random: Random) -> Memory:
        # The smallest values come more often, as more programs get somewhere with those.
        values = self._values[:4] if random.random() < 0.6 else self._values
        return Memory({name: random.choice(values) for name in self._names if values})

    def small(self) -> Iterator[Config]:
        """The samples, and a few terms of each size and constructor, in two memories."""
        random, terms = Random(0), []
        for size in range(1, 5):
            for cls in self._definition.terms:
                found = list(filter(self._wanted, self._terms.sized(size, cls)))
                terms += found if len(found) <= 10 else random.sample(found, 10)
        terms += self._samples
        yield from (Config(term, Memory()) for term in terms)
        yield from (Config(term, self._memory(random)) for term in terms)

    def at_random(self, focus: Sequence[type[Node]], numbers: Sequence[int]) -> Iterator[Config]:
        """Larger programs. Half are built by a constructor in `focus`, and some hold `numbers`."""
        random, constructors = Random(0), self._definition.terms
        base = [*filter(self._wanted, islice(self._terms.up_to(2), 40)), *self._samples]
        odd = [term for cls in constructors for n in numbers for term in built(cls, [n])]
        base += odd * 3
        grown: list[Node] = []

        def part(field: Field) -> object:
            if not issubclass(field.sort, Node):
                return random.choice(self._terms.literals(field) or [None])
            pool = grown if random.random() < 0.5 else base
            fitting = [term for term in pool if isinstance(term, field.sort)]
            return random.choice(
                fitting or [t for t in base if isinstance(t, field.sort)] or [None]
            )

        for attempt in range(50_000):
            cls = random.choice(focus if focus and attempt % 2 else constructors)
            for term in built(cls, map(part, cls._fields)):
                if self._size(term) <= _LARGEST and self._wanted(term):
                    start = Config(term, self._memory(random))
                    yield start
                    # Most random programs are stuck at once, and so would be all built on them.
                    if random.random() < 0.1 or self._ends(start):
                        grown[:] = *grown[-_POOL:], term

    def _ends(self, start: Config) -> bool:
        style = self._definition.small_step
        try:
            fuel = FUEL if style.machine else _SEARCHED_STEPS
            return isinstance(style.normalize(start, fuel), Value)
        except Exception:  # Whatever a user's operation raises.
            return False

    def shrunk(self, start: Config, fails: Fails) -> Config:
        """A configuration that still fails, with a small term and little in its memory."""
        tries, small = count(), list(islice(self._terms.up_to(2), 24))

        def go_on() -> bool:
            return next(tries) < _SHRINKING

        def smaller(start: Config) -> Config:
            cells = dict(start.memory._cells)
            for name in sorted(cells):
                fewer = {other: cell for other, cell in cells.items() if other != name}
                for changed in (fewer, *(cells | {name: value} for value in self._values[:4])):
                    if fails(Config(start.term, Memory(changed))):
                        cells = changed
                        break

            def still_fails(term: Node) -> bool:
                return self._wanted(term) and fails(Config(term, Memory(cells)))

            return Config(shrink(start.term, still_fails, small, go_on), Memory(cells))

        while go_on() and (after := smaller(start)) != start:
            start = after
        return start
