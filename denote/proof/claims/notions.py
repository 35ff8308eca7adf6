"""The notions that theorems speak of besides a language's own, such as `-->*`.

Each is defined by clauses, which the full report prints under the theorem.
"""

from collections.abc import Iterator, Sequence
from functools import cache, cached_property

from denote.core.definition import Definition
from denote.core.denotations import meanings
from denote.core.denotations.equation_trees import read_equations
from denote.core.inference.judgments import BIG_STEP, STEP
from denote.core.inference.rules import Rules
from denote.core.symbolic.unknowns import Result, leaves
from denote.core.syntax.memory import Memory
from denote.core.syntax.terms import Node
from denote.proof.kernel.combinators import CombinatorMeanings
from denote.proof.kernel.definitions import abbreviation, define_relations, relation
from denote.proof.kernel.equations import DataMeanings
from denote.proof.kernel.formulas import (
    INT, NAME, TRUE, Claim, Expr, Sort, Symbol, and_, bare, eq, forms_of, is_within, ite, literal,
    not_, plus, variable, widened,
)  # fmt: skip
from denote.proof.kernel.readings import Doubts
from denote.proof.kernel.sorts import empty, updated
from denote.proof.kernel.theory import Theory
from denote.proof.models.confirmation import Confirmer
from denote.proof.models.samples import parts_of_meaning

Configuration = tuple[Expr, ...]
"""A term, and a memory if the language has one."""
Without = tuple[type[Node], ...]
"""The constructors that a fragment of the language leaves out."""


def defined(symbol: Symbol, *clauses: Claim) -> Symbol:
    define_relations({symbol: [(f"clause {i + 1}", it) for i, it in enumerate(clauses)]})
    return symbol


def label_of(arrow: Symbol) -> str:
    """The words after an arrow that is not the language's own, which say whose it is."""
    return arrow.name.rpartition("}")[2]


class Notions(Theory):
    """This is where a language with a memory differs from one without."""

    def __init__(
        self,
        definition: Definition,
        programs: Sequence[type[Node]] = (),
        doubts: Doubts | None = None,
    ) -> None:
        super().__init__(definition, programs, doubts or Confirmer())
        self.paths, self.fragment = cache(self._paths), cache(self._fragment)
        self.wider_step = cache(self._wider_step)
        self.wider_rules: dict[Symbol, Rules] = {}

    @property
    def step(self) -> Symbol:
        return self.relation(STEP)

    @property
    def big_step(self) -> Symbol:
        return self.relation(BIG_STEP)

    def _wider_step(self, rules: Rules, label: str) -> Symbol:
        step = self.defined([STEP, *rules._kinds()], rules, label)[STEP]
        self.wider_rules[step] = rules
        return step

    @cached_property
    def is_value(self) -> Symbol:
        return self.category(self.definition.values)

    @cached_property
    def can_take(self) -> Symbol:
        symbol = relation("{0} can take {1} steps", self.right, INT, outputs=(1,))
        (t, u), n = self.results("t u"), variable("n", INT)
        longer = Claim([self.step(t, u), symbol(u, n)], symbol(t, plus(n, literal(1))))
        return defined(symbol, Claim((), symbol(t, literal(0))), longer)

    @property
    def program_sorts(self) -> list[Sort]:
        return [it for it in self.sorts.all if is_within(it, self.sorts.program)]

    def term(self, name: str) -> Expr:
        return variable(name, self.sorts.program)

    def results(self, names: str) -> list[Expr]:
        """Variables for right sides."""
        return [variable(name, self.right) for name in names.split()]

    def start(self, term: Expr | str = "t", memory: str = "m") -> Configuration:
        term = self.term(term) if isinstance(term, str) else widened(term, self.sorts.program)
        return term, *(variable(memory, sort) for sort in self.left[1:])

    def side(self, start: Configuration) -> Expr:
        return self.sorts.config(*start) if start[1:] else start[0]

    def last_sides(self) -> list[Expr]:
        """The general forms of the right sides that are no configurations, and so cannot step."""
        if self.right is not self.sorts.phrase:
            return []
        memory, term = variable("m'", self.sorts.memory), self.term("u")
        return [self.sorts.final(memory), self.sorts.alone(term)]

    def value(self, term: Expr) -> Expr:
        return self.is_value(widened(term))

    def _paths(self, step: Symbol) -> Symbol:
        paths = relation(f"{{0}} -->* {{1}}{label_of(step)}", self.right, self.right, outputs=(1,))
        start, (u, w) = self.start(), self.results("u w")
        longer = Claim([step(*start, u), paths(u, w)], paths(self.side(start), w))
        define_relations({paths: [("no step", Claim((), paths(u, u))), ("one more step", longer)]})
        return paths

    def reaches(self, start: Configuration, end: Expr) -> Expr:
        return self.paths(self.step)(self.side(start), end)

    @cached_property
    def can_step(self) -> Symbol:
        symbol = relation("{0} can step", self.sorts.program, origin="{0} cannot step")
        (u,) = self.results("u")
        return defined(symbol, Claim([self.step(t := self.term("t"), u)], symbol(t)))

    def is_stuck(self, term: Expr) -> Expr:
        return and_(not_(self.value(term)), not_(self.can_step(term)))

    @cached_property
    def _is_final(self) -> Symbol:
        symbol, start = relation("{0} is final", self.right), self.start("v")
        memory, alone = self.last_sides()
        return defined(
            symbol,
            Claim((), symbol(memory)),
            Claim([self.value(alone.args[0])], symbol(alone)),
            Claim([self.value(start[0])], symbol(self.side(start))),
        )

    def is_final(self, side: Expr) -> Expr:
        return self._is_final(side) if self.last_sides() else self.value(side)

    @cached_property
    def _result(self) -> Symbol:
        """`Definition.result` in the logic."""
        sorts, (end,) = self.sorts, self.results("u")
        value, memory = (field(end) for field in sorts.config.fields)
        found = sorts.alone(value)
        for cls, ending in self.definition.endings.items():
            kept = sorts.final(memory) if ending is Memory else end
            found = ite(sorts.is_of(cls, value), kept, found)
        return abbreviation("the result of {0}", [end], ite(sorts.config.built(end), found, end))

    def result(self, side: Expr) -> Expr:
        return self._result(side) if self.last_sides() else side

    @cached_property
    def means(self) -> DataMeanings:
        return self.runs if self.definition.has_running_meanings else DataMeanings(self)

    @cached_property
    def runs(self) -> CombinatorMeanings:
        return CombinatorMeanings(self)

    @property
    def lowered_meanings(self) -> DataMeanings | None:
        """The equations in the logic, if any claim has needed them so far."""
        found: DataMeanings | None = vars(self).get("means") or vars(self).get("runs")
        return found

    def outcome(self, start: Configuration) -> Expr:
        """What the meaning of a configuration's term gives in its memory."""
        return self.runs.outcome(start[0], *map(self.runs.elements, start[1:]))

    def is_stored(self, value: Expr) -> Expr:
        return self.category(self.definition.stored_values)(widened(value))

    @cached_property
    def holds_stored(self) -> Symbol:
        symbol = relation("{0} holds only stored values", sort := self.sorts.memory)
        m, x, v = variable("m", sort), variable("x", NAME), self.term("v")
        wider = Claim([symbol(m), self.is_stored(v)], symbol(updated(m, x, v)))
        return defined(symbol, Claim((), symbol(empty(sort))), wider)

    @cached_property
    def denotes(self) -> Symbol:
        """Relates the result of a run to the outcome that is its meaning."""
        runs = self.runs
        symbol = relation("{1} is the meaning of {0}", self.right, runs.wrong.sort)
        o, (v, *memory) = variable("o", runs.wrong.sort), self.start("v")
        value = self.sorts.fitted(v, self.right)
        clauses = [Claim([eq(o, runs.outcome(v)), runs.gives.built(o)], symbol(value, o))]
        for m in memory:
            given = eq(o, runs.leaves(runs.elements(m))), self.holds_stored(m)
            clauses.append(Claim(given, symbol(self.sorts.final(m), o)))
        return defined(symbol, *clauses)

    def _fragment(self, without: Without, with_values: bool) -> Symbol:
        names = ", ".join(cls.__name__ for cls in without)
        words = f"{{0}} has no {names}{' outside a value' * with_values}"
        symbol, clauses = relation(words, self.sorts.root), []
        for term in forms_of(self.sorts.root):
            cls, parts = bare(term).head.origin, bare(term).args
            if cls not in without:
                inside = (symbol(widened(parts[index])) for index in cls._subterms)
                clauses.append((cls.__name__, Claim(inside, symbol(term))))
            elif with_values and cls in map(type, self.definition.values._forms):
                clauses.append((cls.__name__, Claim([self.value(term)], symbol(term))))
        define_relations({symbol: clauses})
        return symbol

    def is_without(self, without: Without, term: Expr, with_values: bool = True) -> Expr:
        """A step may bring any value from the memory into a program, so values may be let in."""
        return self.fragment(without, with_values)(widened(term)) if without else TRUE

    def is_covered(self, without: Without, start: Configuration) -> Expr:
        return and_(self.is_without(without, start[0]), *map(self.holds_stored, start[1:]))


def _combinators_in(meaning: object) -> Iterator[meanings.Meaning]:
    seen, pending = set(), [meaning]
    while pending:
        if isinstance(part := pending.pop(), tuple):
            pending += part
        elif isinstance(part, meanings.Meaning) and id(part) not in seen:
            seen.add(id(part))
            yield part
            pending += parts_of_meaning(part)


def with_environments(definition: Definition) -> Without:
    """The constructors whose equations bind a name, or make or call a function."""
    binding = meanings.Binding, meanings.Abstraction, meanings.Application

    def binds(cls: type[Node]) -> bool:
        equations = read_equations(definition.denotational.interpret, cls, sees_leaves=True)
        ends = (leaf for it in equations for leaf in leaves(it.reading.tree))
        results = tuple(it.value for it in ends if isinstance(it, Result))
        return any(isinstance(it, binding) for it in _combinators_in(results))

    return tuple(filter(binds, definition.programs))
