"""A language: its definition, and everything that can be done with it."""

import sys
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial, reduce
from pkgutil import resolve_name
from typing import Any, Generic, Never, Self, cast

from typing_extensions import TypeVar

from denote.core.base import limits
from denote.core.base.arguments import checked_fuel, natural
from denote.core.base.errors import (
    ArgumentTypeError,
    ArgumentValueError,
    DefinitionError,
    LimitError,
)
from denote.core.base.integers import safe_repr
from denote.core.building import Change, Extension, RuleChange, nothing, redone, sorted_rules
from denote.core.definition import Definition
from denote.core.denotations.equations import Equations
from denote.core.denotations.meanings import Meaning
from denote.core.inference.dead_rules import warn_if_vacuous, warn_of_dead, warn_of_near_names
from denote.core.inference.derivations import Derivation
from denote.core.inference.extensions import Widening
from denote.core.inference.judgments import (
    BIG_STEP,
    STEP,
    Judgment,
    Relation,
    RelationKind,
)
from denote.core.inference.rules import Rule, Rules
from denote.core.reading.dialect import Dialect
from denote.core.reading.source import Source
from denote.core.reports.calculation import Calculation, calculate
from denote.core.reports.comparison import Comparison, compare
from denote.core.reports.explanation import Explanation, explain
from denote.core.reports.graph import Graph, explore
from denote.core.reports.marking import Kind, Marking
from denote.core.reports.proof import Proof, Verdict
from denote.core.statements import Statement, Theorem
from denote.core.styles.denotational import Denotation
from denote.core.styles.outcomes import Outcome, OutOfFuel, Stuck
from denote.core.styles.relations import derive
from denote.core.styles.traces import Step, Trace
from denote.core.syntax.memory import Config, Memory, Phrase
from denote.core.syntax.operations import calls_in
from denote.core.syntax.patterns import Category, Meta
from denote.core.syntax.printing import brief
from denote.core.syntax.terms import Node

T = TypeVar("T", bound=Node)
D = TypeVar("D", default=object)
M = TypeVar("M", default=Never)
R = TypeVar("R")
Entries = Mapping[str, object] | None


class Language(Generic[T, D, M]):
    """A language with terms `T` and meanings `D`. `M` is `Memory` where runs can end in one.

    Methods that take a `memory` start from an empty one if it is left out. Each run has `fuel`
    of its own, spent on steps, on rule uses, or on loop unfoldings and calls.
    """

    def __init__(
        self,
        name: str,
        *,
        terms: Iterable[type[Node]],
        values: Category[T] | None = None,
        small_step: Iterable[Rule] | None = None,
        big_step: Iterable[Rule] | None = None,
        equations: Equations[D] | Equations[Meaning] | None = None,
        relations: Iterable[Rule] = (),
        theorems: Iterable[Statement] = (),
        dialect: Dialect | None = None,
    ) -> None:
        if values is None and small_step is not None:
            raise DefinitionError(f"{name} has small-step rules, so it needs `values=`")
        styles = [
            arrow for arrow, it in ((STEP, small_step), (BIG_STEP, big_step)) if it is not None
        ]
        rules = sorted_rules(small_step or (), big_step or (), relations)
        whole = Extension(name, [*terms], (), rules, equations, [*theorems], dialect, styles)
        self._definition = self._first = whole.applied(nothing(values))
        self._changes: tuple[Change, ...] = ()
        self._recipe: Callable[[], object] | None = None
        self._module = _calling_module()
        self._definition.check()
        warn_of_dead(self._definition.rules, self._definition.rules)
        self._warn_of_theorems(0)

    @classmethod
    def _of(
        cls,
        definition: Definition,
        base: Self | None,
        changes: Iterable[Change],
        recipe: Callable[[], object],
    ) -> Self:
        """The language that some files define, by these changes to a `base` if they have one."""
        made = object.__new__(cls)
        made._definition, made._first = definition, base._first if base else definition
        made._changes = (*base._changes, *changes) if base else ()
        made._recipe, made._module = recipe, ""
        return made

    @property
    def constructors(self) -> Mapping[str, Any]:
        """The classes of its terms by their names, which is how Python builds a file's terms."""
        return {cls.__name__: cls for cls in self._definition.terms}

    @property
    def relations(self) -> Mapping[str, Any]:
        """The classes of its declared relations, by their names."""
        return {cls.__name__: cls for cls in self._definition.relations}

    @property
    def name(self) -> str:
        return self._definition.name

    @property
    def rules(self) -> Rules:
        """The small-step rules, then the big-step rules, then those of each relation."""
        rules = self._definition.rules
        kinds: list[RelationKind] = [STEP, BIG_STEP, *self._definition.relations]
        ordered = Rules(*(rule for kind in map(rules.concluding, kinds) for rule in kind))
        ordered._in_coq, ordered._language = self._in_coq, self.name
        return ordered

    @property
    def equations(self) -> Equations[D]:
        """A copy of the semantic equations, to draw or to build on."""
        return self._definition.named_equations()

    def __repr__(self) -> str:
        return f"<Language {self.name}>"

    def __reduce__(self) -> tuple[object, ...]:
        # As a class is, a language is pickled by its name in the module that defines it.
        scope = getattr(sys.modules.get(self._module), "__dict__", {})
        if names := [name for name, value in scope.items() if value is self]:
            return resolve_name, (f"{self._module}:{names[0]}",)
        if self._recipe is None:
            raise TypeError(f"{self.name} cannot be pickled; give it a name at the top of a module")
        return self._recipe, ()

    def _changed(self, change: Change) -> Self:
        definition = change.applied(self._definition)
        definition.check()
        changed = object.__new__(type(self))
        vars(changed).update(
            vars(self), _definition=definition, _changes=(*self._changes, change), _recipe=None
        )
        return changed

    def _redone_on(self, other: Self) -> Self:
        """The language that comes of `other` by the changes that made this one."""
        changes = redone(self._changes, self._first, other._definition)
        return reduce(lambda language, change: language._changed(change), changes, other)

    def with_rules(self, rules: str | Iterable[Rule] = (), *, without: Iterable[str] = ()) -> Self:
        """A copy of this language with other rules, and without the rules named in `without`.

        Each rule replaces the one of the same name, or else is added last.

        `rules` may be the text of a rule file.
        """
        names = (without,) if isinstance(without, str) else tuple(without)
        names = tuple(map(self._definition.dialect._own_name, names))
        given = (
            self._definition.read_rules(Source(rules, "<rules>"))
            if isinstance(rules, str)
            else Rules(*rules)
        )
        varied = self._changed(RuleChange(given, names))
        changed = varied._definition.rules
        warn_of_near_names(Widening(varied._definition.widened).rules(given), changed)
        warn_of_dead((rule for rule in changed if rule not in self._definition.rules), changed)
        varied._module = _calling_module()
        varied._recipe = partial(Language.with_rules, self, given, without=names)
        return varied

    def extend(
        self,
        name: str,
        *,
        terms: Iterable[type[Node]] = (),
        values: Iterable[T] = (),
        small_step: Iterable[Rule] = (),
        big_step: Iterable[Rule] = (),
        equations: Equations[Any] | None = None,
        relations: Iterable[Rule] = (),
        theorems: Iterable[Statement] = (),
        dialect: Dialect | None = None,
    ) -> Self:
        """A new language with more terms, forms of values, rules, equations and theorems.

        A `dialect` takes the place of this language's.
        """
        added = sorted_rules(small_step, big_step, relations)
        copied = equations and equations._joined()
        language = self._changed(
            Extension(name, [*terms], [*values], added, copied, [*theorems], dialect)
        )
        rules = language._definition.rules
        names = {rule.name for rule in added}
        warn_of_dead((it for it in rules if it.name in names), rules)
        language._warn_of_theorems(len(self._definition.statements))
        language._module = _calling_module()
        return language

    def _warn_of_theorems(self, first: int) -> None:
        for stated in self._definition.statements[first:]:
            if isinstance(stated, Theorem):
                warn_if_vacuous(stated.name, stated.given, self._definition.rules)

    def parse(self, text: str) -> T:
        """The one program that `text` holds.

        For `(x, {x -> 1})` it is a `Config`, which the other methods take for a term and a memory.
        """
        return cast(T, self._definition.reader.program(Source(text)))

    def parse_memory(self, text: str) -> Memory:
        """The memory that `text` holds, as in `{x -> 7, y -> -2}`."""
        self._loaded({})
        return self._definition.reader.bare_memory(Source(text))

    def interpret(self, term: T, *, fuel: int = limits.FUEL) -> D:
        """The term's meaning."""
        style = self._definition.denotational
        meaning = style.interpret(self._checked(term))
        if isinstance(meaning, Meaning):
            meaning = Denotation(style, term, meaning, checked_fuel(fuel), self._advised)
        return cast(D, meaning)

    def evaluate(
        self, term: T, memory: Entries = None, *, fuel: int = limits.FUEL
    ) -> Outcome[T | M]:
        """Run the big-step rules, and return a `Value`, `Stuck` or `OutOfFuel`."""
        start = self._start(term, memory)
        return self._advised(start, self._definition.big_step.evaluate(start, checked_fuel(fuel)))

    def derive(
        self, term: T | Relation, memory: Entries = None, *, fuel: int = limits.FUEL
    ) -> Derivation | Stuck | OutOfFuel:
        """The big-step derivation, or the reason why there is none.

        In place of a term, it takes a judgment of any relation, with metavariables for its outputs.
        """
        if isinstance(term, Relation):
            definition, goal = self._definition, self._goal(term)
            return derive(definition.rules, goal, checked_fuel(fuel), definition.canonical)
        start = self._start(term, memory)
        return self._advised(start, self._definition.big_step.derive(start, checked_fuel(fuel)))

    def step(self, term: T, memory: Entries = None, *, fuel: int = limits.FUEL) -> Step | None:
        """The next step, by the first rule that applies, or `None` for a normal form."""
        start, style = self._start(term, memory), self._definition.small_step
        return next(iter(style.successors(start, checked_fuel(fuel), first_only=True)), None)

    def successors(
        self, term: T, memory: Entries = None, *, fuel: int = limits.FUEL
    ) -> tuple[Step, ...]:
        """A step to each term that can come next."""
        start = self._start(term, memory)
        return tuple(self._definition.small_step.successors(start, checked_fuel(fuel)))

    def trace(self, term: T, memory: Entries = None, *, fuel: int = limits.FUEL) -> Trace[T | M]:
        """An iterator over the small steps, each of which is taken when it is asked for."""
        start = self._start(term, memory)
        steps = partial(self._definition.small_step.steps, start, checked_fuel(fuel))
        return Trace(start, steps, partial(self._advised, start))

    def normalize(
        self, term: T, memory: Entries = None, *, fuel: int = limits.FUEL
    ) -> Outcome[T | M]:
        """Take small steps until none is left, and return a `Value`, `Stuck` or `OutOfFuel`."""
        start, style = self._start(term, memory), self._definition.small_step
        return self._advised(start, style.normalize(start, checked_fuel(fuel)))

    def compare(
        self, term: T, memory: Entries = None, *, fuel: int = limits.FUEL
    ) -> Comparison[T | M]:
        """The outcomes of all three styles, and whether they agree."""
        start = self._start(term, memory)
        found = compare(self._definition, start, checked_fuel(fuel))
        if not isinstance(start, Config):
            return found
        advised = (end._replace(outcome=self._advised(start, end.outcome)) for end in found._ends)
        return replace(found, _ends=tuple(advised))

    def explain(
        self, term: T | Relation, memory: Entries = None, *, fuel: int = limits.FUEL
    ) -> Explanation | None:
        """Why the program gets stuck, or a judgment has no derivation; otherwise `None`."""
        start = self._goal(term) if isinstance(term, Relation) else self._start(term, memory)
        return explain(self._definition, start, checked_fuel(fuel))

    def calculate(self, term: T, memory: Entries = None, *, fuel: int = limits.FUEL) -> Calculation:
        """How the equations give the program its meaning."""
        return calculate(self._definition, self._start(term, memory), checked_fuel(fuel))

    def check(
        self,
        work: str,
        *,
        goal: T | Relation | None = None,
        memory: Entries = None,
        kind: Kind | None = None,
    ) -> Marking:
        """Mark written work. It must start from `goal` and `memory`, and be of `kind`, if given."""
        # Not at the top, so that the command starts sooner.
        from denote.marking import Work, mark

        is_program = goal is not None and not isinstance(goal, Relation)
        term, loaded = (
            self._apart(goal, memory) if is_program else (self._widened(goal), self._loaded(memory))
        )
        return mark(
            self._definition, Work(self._definition, Source(work), loaded), term, loaded, kind
        )

    def graph(
        self,
        term: T,
        memory: Entries = None,
        *,
        max_nodes: int = limits.GRAPH_NODES,
        fuel: int = limits.FUEL,
    ) -> Graph:
        """The graph of the configurations that the term can reach, up to `max_nodes` of them."""
        start, cap = self._start(term, memory), natural(max_nodes, "max_nodes")
        return explore(self._definition, start, cap, checked_fuel(fuel))

    def common_reduct(
        self, first: T, second: T, memory: Entries = None, *, max_nodes: int = limits.GRAPH_NODES
    ) -> Phrase | None:
        """Something that both terms reach, or `None` if there is nothing.

        Raises `LimitError` if none is found and one of them reaches more than `max_nodes`.
        """
        graphs = [self.graph(term, memory, max_nodes=max_nodes) for term in (first, second)]
        reached = set(map(self._definition.canonical, graphs[1].nodes))
        for node in graphs[0].nodes:
            if self._definition.canonical(node) in reached:
                return node
        if any(graph.unexplored for graph in graphs):
            raise LimitError(f"no common reduct within the limit of {max_nodes:,} nodes each")
        return None

    def prove(self, *theorems: str) -> Proof:
        """A verdict on each theorem, from the rules and equations that this language runs.

        If some theorems are named, as in `prove("determinacy")`, only those get one.
        """
        from denote.proof import door

        definition = self._definition
        found = door.prove_named(definition, theorems) if theorems else door.prove(definition)
        return replace(found, _in_coq=self._in_coq)

    def _in_coq(self, proof: Proof | None) -> str:
        from denote.proof.coq.export import coq_file

        return coq_file(self._definition, proof).text

    def equivalent(self, left: T | str, right: T | str) -> Verdict:
        """Whether two terms mean the same in all memories, whatever stands for their metavariables.

        A side may be text, in which the metavariables are those of the language's rules.
        """
        from denote.proof import door

        return door.equivalent(
            self._definition, self._side(left, "left"), self._side(right, "right")
        )

    def _side(self, side: object, name: str) -> object:
        if isinstance(side, str):
            return self._definition.read_law(Source(side, f"<{name}>"))
        if call := next(calls_in(side), None):
            raise ArgumentValueError(f"a law is about terms, and {call} is a call of an operation")
        return self._widened(side if isinstance(side, Meta) else self._checked(side))

    def _widened(self, pattern: R) -> R:
        widened = self._definition.widened
        return Widening(widened).pattern(pattern) if widened else pattern

    def _checked(self, term: object) -> Node:
        if type(term) not in self._definition.terms:
            hint = "; `parse` reads text" if isinstance(term, str) else ""
            hint = "; only `derive` takes a judgment" if isinstance(term, Relation) else hint
            found = brief(term) if isinstance(term, Relation) else safe_repr(term)[:60]
            raise ArgumentTypeError(f"expected a term of {self.name}, not {found}{hint}")
        return term  # type: ignore[return-value]

    def _goal(self, goal: Relation) -> Relation:
        if not isinstance(goal, Judgment) and type(goal) not in self._definition.relations:
            raise ArgumentTypeError(f"{self.name} has no rules for {type(goal).__name__}")
        return self._widened(goal)

    def _apart(self, program: object, memory: Entries) -> tuple[Node, Memory | None]:
        if isinstance(program, Config):
            if memory is not None:
                raise ArgumentValueError("this program comes with its memory, so give no other")
            memory, program = program.memory, program.term
        return self._checked(program), self._loaded(memory)

    def _start(self, term: object, memory: Entries) -> Phrase:
        term, loaded = self._apart(term, memory)
        return Config(term, loaded or Memory()) if self._definition.has_memory else term

    def _loaded(self, memory: Entries) -> Memory | None:
        if memory is None:
            return None
        if not self._definition.has_memory:
            raise ArgumentTypeError(f"{self.name} has no memory")
        cells = Memory(memory)._cells.items()
        return Memory({name: self._definition.load(name, cell) for name, cell in cells})

    def _advice(self, start: Phrase) -> str:
        """What the dialect adds to the reason why a run from here is stuck."""
        dialect = self._definition.dialect
        return dialect.advice(start.term, start.memory) if isinstance(start, Config) else ""

    def _advised(self, start: Phrase, outcome: R) -> R:
        if isinstance(outcome, Stuck) and (advice := self._advice(start)):
            return cast(R, Stuck(outcome.term, f"{outcome.reason}; {advice}", outcome.steps))
        return outcome


def _calling_module() -> str:
    frame = sys._getframe(2)
    while frame.f_back and frame.f_code.co_name != "<module>":
        frame = frame.f_back
    return str(frame.f_globals.get("__name__"))
