"""Looks for a run that refutes a triple. The solver only suggests; the small-step rules decide."""

import time
from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import islice
from random import Random
from typing import Any, Final

from denote import Config, LimitError, Memory, Node, Value
from denote.core.base.limits import FUEL
from denote.core.styles.small_step import SmallStep
from denote.core.syntax.terms import fold, subterms
from denote.simpl.hoare.assertions import AnnotatedWhile, Triple, identifiers, plain, rebuilt
from denote.simpl.hoare.backwards import Backwards
from denote.simpl.hoare.conditions import Conditions
from denote.simpl.small_step import SMALL_STEP
from denote.simpl.hoare.formulas import Model, Formulas
from denote.simpl.syntax import SKIP, TRUE, VALUES, Command, If, Num, Seq

SECONDS: Final = 12
SAMPLES: Final = 40
ROUNDS: Final = (2, 5, 12)
MORE_ROUNDS: Final = 40
UNROLLED_COMMANDS: Final = 10_000
# Most runs are short, so each gets little fuel at first, and only a few get all.
FIRST_FUEL: Final = 5_000
MORE_FUEL: Final = ((100_000, 8), (FUEL, 2))

_SCALES: Final = (1, 3, 3, 8, 20, 50, 200, 2_000)
_NEVER_ENDS: Final = AnnotatedWhile(TRUE, TRUE, SKIP, 1)
_STRETCH: Final = 1_000
_NOTABLE: Final = 8

_Values = Mapping[str, Any]
_Run = tuple[Memory, Memory]  # Where it starts, and where it ends.


@cache
def _small_step() -> SmallStep:
    return SmallStep(SMALL_STEP["value"], VALUES)


class Refuter:
    def __init__(self, triple: Triple, solver: Formulas) -> None:
        self._triple, self._solver, self._names = triple, solver, identifiers(triple)
        self._pre, self._command, self._post = map(plain, (triple.pre, triple.command, triple.post))
        self._deadline = time.monotonic() + SECONDS
        self._seen: set[Memory] = set()
        self._unfinished: list[Memory] = []

    def search(self, hints: Sequence[_Values]) -> _Run | None:
        """A run from the precondition that ends outside the postcondition, if one is found."""
        return next(filter(None, self._runs(hints)), None)

    def _runs(self, hints: Sequence[_Values]) -> Iterator[_Run | None]:
        yield from map(self._begin, hints[:SAMPLES])
        yield from map(self._begin, self._samples(hints[:SAMPLES]))
        for rounds in ROUNDS:
            yield from map(self._begin, self._unrolling(rounds, 3 if rounds > 10 else 1))
        for fuel, most in MORE_FUEL:
            starts, self._unfinished = self._unfinished[-most:], []
            yield from (self._refutes(start, fuel) for start in starts)
        for values in self._unrolling(MORE_ROUNDS, 2):
            yield self._refutes(memory_of(values), FUEL)

    def _left(self, most: float = SECONDS) -> float:
        return max(0, min(most, self._deadline - time.monotonic()))

    def _begin(self, values: _Values) -> _Run | None:
        start = memory_of(values)
        if start in self._seen:
            return None
        self._seen.add(start)
        return self._refutes(start, FIRST_FUEL)

    def _refutes(self, start: Memory, fuel: int) -> _Run | None:
        try:
            if not _gives(self._pre, start, True):
                return None
            end = self._end(start, fuel)
            return (start, end) if end is not None and _gives(self._post, end, False) else None
        except LimitError:
            return None

    def _end(self, start: Memory, fuel: int) -> Memory | None:
        # In stretches, since fuel alone does not bound the time that vast integers take.
        machine = _small_step().machine
        assert machine
        states = machine.states(self._command, start)
        for _ in range(0, fuel, _STRETCH):
            for term, memory, context in deque(islice(states, _STRETCH), maxlen=1):
                if term is None and context is None:
                    return memory
            if not self._left():
                break
        self._unfinished.append(start)
        return None

    def _samples(self, hints: Sequence[_Values]) -> Iterator[_Values]:
        """Memories that meet the precondition, each as like a wish as a few tries can make it."""
        solver, random = self._solver, Random(0)
        state = {name: solver.unknown() for name in identifiers(self._triple.pre)}
        unseen, stop = solver.holds(self._triple.pre, state), self._left() - SECONDS / 6
        for wish in (*hints, *self._wishes(random, hints)):
            kept = random.sample(list(state), len(state))
            while self._left() > stop:
                pins = [solver.compare(state[x], "=", solver.number(wish[x])) for x in kept]
                answer = solver.solve(solver.all([*pins, unseen]), self._left(0.5))
                if isinstance(answer, Model):
                    found = answer.values(state)
                    yield {**wish, **found}
                    if not kept and len(state) == len(self._names):
                        others = (
                            solver.compare(state[x], "<>", solver.number(found[x])) for x in state
                        )
                        unseen = solver.all([unseen, solver.any(others)])
                if isinstance(answer, Model) or not kept:
                    break
                kept = kept[: len(kept) // 2]

    def _wishes(self, random: Random, hints: Sequence[_Values]) -> Iterator[_Values]:
        """Small numbers first, then larger ones, then those that the triple and the hints name."""
        numerals = [part.value for part in subterms(self._triple) if isinstance(part, Num)]

        def number(scale: int) -> int:
            if numerals and scale > 3 and random.random() < 0.25:
                return random.choice(numerals) + random.randint(-1, 2)
            return random.randint(0, scale) * (-1 if random.random() < 0.2 else 1)

        for index in range(SAMPLES):
            scale = _SCALES[index * len(_SCALES) // SAMPLES]
            yield {name: number(scale) for name in self._names}
        notable = {*numerals, *(value for hint in hints for value in hint.values())}
        for value in sorted(notable, key=abs)[-_NOTABLE:]:
            yield from (dict.fromkeys(self._names, value + more) for more in (0, 1, -1))

    def _unrolling(self, rounds: int, seconds: float) -> Iterator[_Values]:
        """A start from which the triple fails within so many rounds of each loop."""
        pre, command, post = self._triple.pre, self._triple.command, self._triple.post
        unrolled, size = _unrolled(command, rounds)
        if unrolled == command or size > UNROLLED_COMMANDS or not self._left():
            return
        obligations = Backwards(Triple(pre, unrolled, post)).obligations
        from_start = [each for each in obligations if each.place.where == "start"]
        conditions = Conditions(self._solver, from_start, self._names)
        for question in conditions.questions(only="post"):
            answer = self._solver.solve(question.violation, self._left(seconds))
            if isinstance(answer, Model):
                yield answer.values(conditions.start)


def memory_of(values: _Values) -> Memory:
    return Memory({name: Num(value) for name, value in values.items()})


def _gives(assertion: Node, memory: Memory, truth: bool) -> bool:
    outcome = _small_step().normalize(Config(assertion, memory), FUEL)
    return isinstance(outcome, Value) and (outcome.value == TRUE) == truth


def _unrolled(command: Command, rounds: int) -> tuple[Command, int]:
    """The command with loops that never end after so many rounds, and how many commands it has."""

    def unroll(node: Node, below: list[tuple[Node, int]]) -> tuple[Node, int]:
        size = isinstance(node, Command) + sum(size for _, size in below)
        if not isinstance(node, AnnotatedWhile):
            return rebuilt(node, (part for part, _ in below)), size
        loop = If(node.guard, _NEVER_ENDS, SKIP)
        for _ in range(rounds):
            loop = If(node.guard, Seq._make(below[2][0], loop), SKIP)
        return loop, (size + 2) * rounds

    unrolled, size = fold(command, unroll)
    assert isinstance(unrolled, Command)
    return unrolled, size
