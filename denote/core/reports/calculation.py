"""How the equations give a program its meaning, in a form that can be shown."""

from collections import deque
from dataclasses import dataclass
from typing import Any, Final, NamedTuple

from denote.core.base.notebook import Drawable
from denote.core.definition import Definition
from denote.core.denotations.combinators import compose, cond, fix
from denote.core.denotations.equations import Interpretation
from denote.core.denotations.meanings import Environment, Fix, Meaning, Probe
from denote.core.styles.denotational import outcome_of
from denote.core.styles.outcomes import Outcome, OutOfFuel
from denote.core.syntax.memory import Config, Memory, Phrase
from denote.core.syntax.printing import Part, brief
from denote.core.syntax.terms import Node, children, fold

TABLE_LOOPS: Final = 8
TABLE_ROWS: Final = 9
# Each cell runs the loop's body anew, so a whole table may cost about as much as a run.
CELL_FUEL: Final = 20_000


_Applied = tuple[object, str, tuple[object, ...]]


class Equation(NamedTuple):
    """`⟦term⟧ = meaning`, by the equation `name`, given what the term's parts mean."""

    term: Node
    meaning: object
    name: str
    given: tuple[object, ...]


class Row(NamedTuple):
    """The memory after some rounds of a loop, and `Γⁿ(⊥)` of it for each n. `None` is `⊥`."""

    round: int
    memory: Memory
    approximants: tuple[Outcome[object] | None, ...]


class Loop(NamedTuple):
    """The approximants of a loop, on memories that it meets the first time it is reached."""

    term: Node
    rows: tuple[Row, ...]
    memories_met: int


@dataclass(frozen=True, repr=False)
class Calculation(Drawable):
    """The meaning of a program, worked out.

    A term that means an element of a domain has `equations`. One that means a function of a
    memory has `loops`: a table for each of the first few that its run reaches.
    """

    program: Phrase
    outcome: Outcome[object]
    loops: tuple[Loop, ...] = ()
    loops_reached: int = 0
    # The terms are left out, since pickling each on its own would take quadratic time.
    _applied: tuple[_Applied, ...] = ()

    @property
    def equations(self) -> tuple[Equation, ...]:
        """An equation for each distinct subterm, innermost first."""
        if not self._applied:
            return ()
        terms = _written_parts(_term(self.program))
        return tuple(Equation(t, *rest) for t, rest in zip(terms, self._applied, strict=True))

    def __repr__(self) -> str:
        return f"<Calculation of {brief(self.program)}>"


def calculate(language: Definition, start: Phrase, fuel: int) -> Calculation:
    """Apply the language's own equations to a program, and note what they give on the way."""
    style, term = language.denotational, _term(start)
    memory = start.memory if isinstance(start, Config) else None
    if not any(issubclass(domain, Meaning) for domain in style.interpret.domains):
        # A plain function of a memory has nothing to show but what it gives.
        applied = () if language.has_memory else _applied(style.interpret, term)
        return Calculation(start, style.outcome(term, memory, fuel), _applied=applied)
    reached: list[_Watch] = []

    def watched(node: Node, parts: list[Any]) -> Any:
        meaning = style.interpret.apply(node, parts)
        if isinstance(meaning, Fix):
            return _Watch(node, meaning, reached).meaning
        return meaning

    outcome = style.run(term, fold(term, watched), memory, fuel) or OutOfFuel(fuel)
    count = len(reached)  # The tables may reach more loops, which are no part of the run.
    tables = tuple(watch.table(min(fuel, CELL_FUEL)) for watch in reached[:TABLE_LOOPS])
    return Calculation(start, outcome, tables, count)


def _term(program: Phrase) -> Node:
    term = program.term if isinstance(program, Config) else program
    assert isinstance(term, Node)
    return term


def _written_parts(root: Node) -> list[Node]:
    """Each distinct subterm, after its parts. One written as a unit, like `100`, has none."""
    done: dict[Node, None] = {}
    pending = [(root, False)]
    while pending:
        term, is_ready = pending.pop()
        if is_ready:
            done[term] = None
        elif term not in done:
            pending.append((term, True))
            if any(isinstance(piece, Part) for piece in term.__layout__().pieces):
                pending += ((part, False) for part in reversed(children(term)))
    return list(done)


def _applied(interpret: Interpretation, root: Node) -> tuple[_Applied, ...]:
    known: dict[Node, _Applied] = {}
    for term in _written_parts(root):
        parts = [known[part][0] if part in known else interpret(part) for part in children(term)]
        name = interpret.handler(type(term), *map(type, parts)).__name__
        known[term] = interpret.apply(term, parts), name, tuple(parts)
    return tuple(known.values())


class _Watch:
    """Stands in for a loop's meaning, and notes the memories of the first visit to it."""

    def __init__(self, term: Node, loop: Fix, reached: "list[_Watch]") -> None:
        self.term, self.loop, self.reached = term, loop, reached
        self.met = 0
        self.environment: Environment | None = None
        self.first: list[tuple[int, Memory]] = []
        self.last: deque[tuple[int, Memory]] = deque(maxlen=TABLE_ROWS - 1)
        noting = fix(lambda again: compose(Probe(self._note), loop.functional(again)))
        self.meaning = cond(Probe(self._is_first_visit), noting, loop)

    def _is_first_visit(self, environment: Environment, _memory: Memory) -> bool:
        if self.environment is not None:
            return False
        self.environment = environment
        self.reached.append(self)
        return True

    def _note(self, _environment: Environment, memory: Memory) -> Memory:
        (self.last if self.first else self.first).append((self.met, memory))
        self.met += 1
        return memory

    def table(self, fuel: int) -> Loop:
        met, environment = [*self.first, *self.last], self.environment or {}
        approximants = [self.loop.approximant(n) for n in range(len(met) + 1)]

        def row(n: int, memory: Memory) -> Row:
            cells = (outcome_of(self.term, a, environment, memory, fuel) for a in approximants)
            return Row(n, memory, tuple(cells))

        return Loop(self.term, tuple(row(*each) for each in met), self.met)
