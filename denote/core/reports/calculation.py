"""How the equations give a program its meaning, in a form that can be shown."""

from collections import deque
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Final, NamedTuple

from denote.core.base.notebook import Drawable
from denote.core.definition import Definition
from denote.core.denotations.combinators import compose, cond, fix
from denote.core.denotations.equation_lines import EquationLine
from denote.core.denotations.equations import Interpretation
from denote.core.denotations.meaning_machine import Suspended
from denote.core.denotations.meanings import Constant, Environment, Fix, Meaning, Probe, Watched
from denote.core.styles.denotational import outcome_of
from denote.core.styles.outcomes import Outcome, OutOfFuel, Value
from denote.core.syntax.binders import free_identifiers
from denote.core.syntax.memory import Memory, Phrase, term_and_memory
from denote.core.syntax.printing import Part, brief
from denote.core.syntax.terms import Node, children, fold

MOST_VISITS: Final = 60
_NAMES_SHOWN: Final = 4
TABLE_LOOPS: Final = 8
TABLE_ROWS: Final = 9
# Each cell runs the loop's body anew, so a whole table may cost about as much as a run.
CELL_FUEL: Final = 20_000
FURTHEST_APPROXIMANT: Final = 1_000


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

    def _ends(self) -> bool:
        """Whether the last memory that it met needs no further round."""
        return bool(self.rows) and not isinstance(self.rows[-1].approximants[1], OutOfFuel | None)


class Visit(NamedTuple):
    """A part of a program, the first time that the run came to it, and how that part ended.

    `bound` has what `let`s and calls had bound, with `None` for what is passed by name.
    `within` is the term around it and its field there, since equal parts may be one object.
    """

    term: Node
    memory: Memory
    bound: tuple[tuple[str, object], ...]
    outcome: Outcome[object]
    within: tuple[Node, int] | None = None


Column = tuple[int, tuple[Outcome[object] | None, ...]]
"""A number n, and `Γⁿ(⊥)` of the memory in each row of a table."""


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
    _visits: tuple[Visit, ...] = field(default=(), compare=False)
    _lines: tuple[EquationLine, ...] = field(default=(), compare=False)
    # For each loop, the later approximants that show where its first row becomes defined.
    _later: tuple[tuple[Column, ...], ...] = field(default=(), compare=False)

    @property
    def equations(self) -> tuple[Equation, ...]:
        """An equation for each distinct subterm, innermost first."""
        if not self._applied:
            return ()
        terms = _written_parts(term_and_memory(self.program)[0])
        return tuple(Equation(t, *rest) for t, rest in zip(terms, self._applied, strict=True))

    def __repr__(self) -> str:
        return f"<Calculation of {brief(self.program)}>"


def calculate(language: Definition, start: Phrase, fuel: int) -> Calculation:
    """Apply the language's own equations to a program, and note what they give on the way."""
    style, (term, memory) = language.denotational, term_and_memory(start)
    if not any(issubclass(domain, Meaning) for domain in style.interpret.domains):
        # A plain function of a memory has nothing to show but what it gives.
        applied = () if language.has_memory else _applied(style.interpret, term)
        outcome, lines = style.outcome(term, memory, fuel), tuple(language.equation_lines)
        return Calculation(start, outcome, _applied=applied, _lines=lines)
    reached: list[_Watch] = []
    visits = _Visits()

    def watched(node: Node, parts: list[tuple[Any, Any]]) -> tuple[Any, Any]:
        """Two meanings for a term: the second also notes the first visit to each part."""
        fields = ((i, it) for i, it in enumerate(node._parts()) if isinstance(it, Node))
        pairs = zip(fields, parts, strict=True)
        inner = [visits.watching(part, *both, (node, i)) for (i, part), both in pairs]
        plain = style.interpret.apply(node, [it[0] for it in parts])
        noting = style.interpret.apply(node, inner)
        if isinstance(plain, Fix):
            watch = _Watch(node, plain, reached)
            return watch.meaning(plain), watch.meaning(noting)
        return plain, noting

    meaning = visits.watching(term, *fold(term, watched))
    outcome = style.run(term, meaning, memory, fuel) or OutOfFuel(fuel)
    noted = visits.ended(outcome)
    count = len(reached)  # The tables may reach more loops, which are no part of the run.
    tabled, fuel = reached[:TABLE_LOOPS], min(fuel, CELL_FUEL)
    tables = tuple(watch.table(fuel) for watch in tabled)
    later = tuple(watch.later(table, fuel) for watch, table in zip(tabled, tables, strict=True))
    lines = tuple(language.equation_lines)
    return Calculation(start, outcome, tables, count, _visits=noted, _lines=lines, _later=later)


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


class _Visits:
    """Notes the first few parts that a run comes to, each when it ends."""

    def __init__(self) -> None:
        self._room = MOST_VISITS
        self._begun: list[Visit] = []
        self._done: list[Visit] = []

    def watching(
        self, term: Node, plain: Any, noting: Any, within: tuple[Node, int] | None = None
    ) -> Any:
        if isinstance(plain, Constant) or not isinstance(plain, Meaning):
            return plain
        is_new = True

        def wants(environment: Environment, memory: Memory) -> bool:
            nonlocal is_new
            if not (is_new and self._room):
                return False
            is_new, self._room = False, self._room - 1
            names = sorted(name for name in free_identifiers(term) if name in environment)
            bound = tuple((x, _element(environment[x])) for x in names[:_NAMES_SHOWN])
            self._begun.append(Visit(term, memory, bound, Value(None), within))
            return True

        return Watched(noting, plain, wants, self._note)

    def _note(self, result: object) -> None:
        visit = self._begun.pop()._replace(outcome=Value(result))
        if self._begun and not children(visit.term) and type(result) is not Memory:
            self._room += 1  # What a variable gives is plain from the memory beside it.
        else:
            self._done.append(visit)

    def ended(self, outcome: Outcome[object]) -> tuple[Visit, ...]:
        """A part that was under way when the run ended has ended as the run did."""
        self._room = 0
        return *self._done, *(visit._replace(outcome=outcome) for visit in reversed(self._begun))


def _element(bound: object) -> object:
    return None if isinstance(bound, Suspended) else bound


class _Watch:
    """Stands in for a loop's meaning, and notes the memories of the first visit to it."""

    def __init__(self, term: Node, loop: Fix, reached: "list[_Watch]") -> None:
        self.term, self.loop, self.reached = term, loop, reached
        self.met = 0
        self.environment: Environment | None = None
        self.first: list[tuple[int, Memory]] = []
        self.last: deque[tuple[int, Memory]] = deque(maxlen=TABLE_ROWS - 1)

    def meaning(self, loop: Fix) -> Meaning:
        noting = fix(lambda again: compose(Probe(self._note), loop.functional(again)))
        return cond(Probe(self._is_first_visit), noting, self.loop)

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

    def later(self, table: Loop, fuel: int) -> tuple[Column, ...]:
        """The last approximant that has too few rounds for the first memory, and the next."""
        met, columns = table.memories_met, []
        if table._ends() and met <= FURTHEST_APPROXIMANT:
            for n in range(max(met - 1, len(table.rows) + 1), met + 1):
                run = partial(
                    outcome_of, self.term, self.loop.approximant(n), self.environment or {}
                )
                columns.append((n, tuple(run(row.memory, fuel) for row in table.rows)))
        return tuple(columns)
