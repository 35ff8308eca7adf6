"""Meanings that are built from the combinators, and what it is to `run` one.

A meaning is a tree of combinators, as it is in Python. A `lift` or a `fix` holds a function, so
each one in the equations gets a constructor of its own, which holds the term whose equation made
it. `run` is the least solution of the equations here. Whatever they do not follow is left unknown.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, partial
from typing import Any, Final

from denote.core.denotations import meanings
from denote.core.denotations.equation_trees import Subterm, class_of, read_function
from denote.core.denotations.equations import Wrong
from denote.core.symbolic.unknowns import Leaf, Result, Symbolic, Tree
from denote.core.symbolic.unknowns import variable as unknown_value
from denote.proof.kernel.equations import DataMeanings
from denote.proof.kernel.facts import _granted
from denote.proof.kernel.formulas import (
    BOOL, INT, NAME, Claim, Expr, Inexpressible, Sort, Symbol, and_, at_most, eq, ite, less,
    literal, not_, or_, parts_of, variable,
)  # fmt: skip
from denote.proof.kernel.readings import Atoms, believed, branches
from denote.proof.kernel.sorts import cells, empty, entry, is_set, updated
from denote.proof.kernel.theory import Theory

_TITLE: Final = "combinators: the machine runs each as its equation says, and `fix` is the least"
_MOST_OPERANDS: Final = 5
Then = Callable[[Expr], Expr]


class CombinatorMeanings(DataMeanings):
    """`run(meaning, environment, store)` is an outcome, and `height` is the depth of that run."""

    sees_leaves = True

    def __init__(self, theory: Theory) -> None:
        interpret = theory.definition.denotational.interpret
        if interpret.domains != (meanings.Meaning,):
            raise Inexpressible("the meanings are not built from the combinators")
        for (_, *domains), handler in interpret.handlers.items():
            if not all(issubclass(meanings.Meaning, it) for it in domains):
                raise Inexpressible(f"the equation {handler.__name__} is not for every `Meaning`")
        self._tree = cache(self._read)
        self._sites: dict[tuple[meanings.Meaning, Expr], Symbol] = {}
        self._equations: list[tuple[Expr, Expr]] = []
        self.loops: list[tuple[Expr, Expr]] = []
        """Each `fix` of the equations, after the most general term whose equation has it."""
        super().__init__(theory)
        self._equations += self._general_equations()
        runs = [(self.run(it, self._bound, self._store), result) for it, result in self._equations]
        runs += self._lookups()
        self.run.facts += (_granted("axiom", _TITLE, (Claim((), eq(*it)) for it in runs)),)
        falls = (Claim([self.ends(run)], self._falls(run, result, ())) for run, result in runs)
        self.height.facts += (_granted("axiom", _TITLE, falls),)
        self.elements = Symbol("unknown", "⟦{0}⟧", (theory.sorts.memory,), self.store)
        self.elements.facts += (_granted("axiom", _TITLE, self._of_memories()),)

    def _declare_domains(self) -> dict[type, Symbol]:
        meaning, element, outcome = self.sort, Sort("element"), Sort("outcome")
        self.environment, self.store = Sort("environment"), Sort("store", cells(element))
        self.no_names = self.environment.add("∅")()
        self._binds = self.environment.add("{2}[{0} <- {1}]", NAME, element, self.environment)
        self._delays = self.environment.add("…", NAME, meaning, self.environment, self.environment)
        self.integer, self.truth = element.add("{0}", INT), element.add("{0}", BOOL)
        self.closure = element.add("a function", NAME, meaning, self.environment)
        self.wrong, self.bottom = outcome.add("Wrong")(), outcome.add("⊥")()
        self.gives, self.leaves = outcome.add("{0}", element), outcome.add("{0}", self.store)
        self.other = outcome.add("something else", INT)
        takes = meaning, self.environment, self.store
        self.run = Symbol("unknown", "{0} {2}", takes, outcome)
        self.height = Symbol("unknown", "the height of {0} {2}", takes, INT)
        self._unknown = Symbol("unknown", "?", takes, outcome)
        self._bound, self._store = variable("ρ", self.environment), variable("σ", self.store)
        fields = {
            meanings.Constant: [outcome],
            meanings.Identity: [],
            meanings.Variable: [NAME],
            meanings.Store: [NAME, meaning],
            meanings.Compose: [meaning, meaning],
            meanings.Cond: [meaning, meaning, meaning],
            meanings.Binding: [NAME, meaning, meaning, BOOL],
            meanings.Abstraction: [NAME, meaning],
            meanings.Application: [meaning, meaning, BOOL],
        }
        return {cls: meaning.add(cls.__name__, *its, origin=cls) for cls, its in fields.items()}

    def is_in(self, domains: Iterable[type], meaning: Expr) -> Expr:
        return not_(eq(meaning, self.none))

    def outcome(self, term: Expr, store: Expr | None = None) -> Expr:
        return self.run(self(term), self.no_names, store or empty(self.store))

    def ends(self, outcome: Expr) -> Expr:
        return not_(eq(outcome, self.bottom))

    def _meaning(self, term: Expr, result: Any) -> Expr:
        atoms, cls = partial(self.atom, term), type(result)
        if cls is Subterm:
            return self.parts(term)[int(result.position)]
        if cls is meanings.Bottom:
            return self.domains[meanings.Constant](self.bottom)
        if cls is meanings.Constant and (outcome := self._plain(result.value, atoms)):
            return self.domains[cls](outcome)
        if cls is meanings.Lift or cls is meanings.Fix:
            return self._site(term, result)
        if cls not in self.domains or cls is meanings.Constant:
            raise Inexpressible("it builds a meaning that the prover does not follow")
        found, names = [], getattr(cls, "__match_args__", ())
        for name, sort in zip(names, self.domains[cls].takes, strict=True):
            part, encoded = getattr(result, name), self.theory.operations.encoded
            found.append(self._meaning(term, part) if sort is self.sort else encoded(part, atoms))
        return self.domains[cls](*found)

    def _site(self, term: Expr, made: meanings.Lift | meanings.Fix) -> Expr:
        operands = [self._meaning(term, it) for it in getattr(made, "operands", ())]
        if (made, term) not in self._sites:
            cls, takes = type(made), (term.sort, *(it.sort for it in operands))
            symbol = self._sites[made, term] = self.sort.add(cls.__name__, *takes, origin=cls)
            whole = symbol(term, *(variable("f", self.sort) for _ in operands))
            if isinstance(made, meanings.Fix):
                self.loops.append((term, whole))
                self._equations.append((whole, self._ran(self._meaning(term, made.body))))
            elif len(operands) <= _MOST_OPERANDS:
                self._equations.append((whole, self._lifted(whole, made.function, ())))
        return self._sites[made, term](term, *operands)

    def _plain(self, value: object, atoms: Atoms) -> Expr | None:
        if constructor := {int: self.integer, bool: self.truth}.get(class_of(value)):
            return self.gives(constructor(self.theory.operations.encoded(value, atoms)))
        return self.wrong if class_of(value) is Wrong else None

    def _ran(self, meaning: Expr, bound: Expr | None = None, store: Expr | None = None) -> Expr:
        return self.run(meaning, bound or self._bound, store or self._store)

    def _unfollowed(self, whole: Expr) -> Expr:
        return self._unknown(whole, self._bound, self._store)

    def _then(self, whole: Expr, first: Expr, element: Then, store: Then | None = None) -> Expr:
        """Run a part of a meaning, and go on with the element or the store that it gives."""
        outcome, found = self._ran(first), self._unfollowed(whole)
        if store:
            found = ite(self.leaves.built(outcome), store(self.leaves.fields[0](outcome)), found)
        found = ite(self.gives.built(outcome), element(self.gives.fields[0](outcome)), found)
        return ite(or_(eq(outcome, self.wrong), eq(outcome, self.bottom)), outcome, found)

    def _read(self, function: Callable[..., object], classes: tuple[type, ...]) -> Tree:
        unknowns = [unknown_value(index, cls) for index, cls in enumerate(classes)]
        return believed(read_function(function, unknowns), self.theory.doubts)

    def _lifted(self, whole: Expr, function: Any, given: tuple[Expr, ...]) -> Expr:
        term, *operands = whole.args
        if len(given) < len(operands):
            rest = partial(self._lifted, whole, function)
            return self._then(whole, operands[len(given)], lambda it: rest((*given, it)))

        def applied(values: tuple[Expr, ...]) -> Expr:
            if len(values) < len(given):
                it = given[len(values)]
                integer, truth = (
                    applied((*values, c.fields[0](it))) for c in (self.integer, self.truth)
                )
                return ite(self.integer.built(it), integer, truth)

            def atoms(atom: Symbolic) -> Expr:
                key = atom.operands[0]
                return values[key] if isinstance(key, int) else self.atom(term, atom)

            def leaf(end: Leaf) -> Expr:
                if found := isinstance(end, Result) and self._plain(end.value, atoms):
                    return found
                fault = "gives neither int nor bool" if isinstance(end, Result) else str(end)
                self.note(term, fault)
                return self._unfollowed(whole)

            classes = tuple(int if it.sort is INT else bool for it in values)
            return branches(self._tree(function, classes), atoms, leaf)

        return ite(or_(*map(self.closure.built, given)), self.wrong, applied(()))

    def _general_equations(self) -> Iterator[tuple[Expr, Expr]]:
        x, by_name = variable("x", NAME), variable("b", BOOL)
        outcome = variable("o", self.wrong.sort)
        f, g, h = (variable(it, self.sort) for it in "fgh")
        make, bound, store, ran = self.domains, self._bound, self._store, self._ran
        then = self._then

        def wrong(_: Expr) -> Expr:
            return self.wrong

        def enter(whole: Expr, name: Expr, given: Expr, body: Expr, outer: Expr) -> Expr:
            by_value = then(whole, given, lambda it: ran(body, self._binds(name, it, outer)))
            return ite(by_name, ran(body, self._delays(name, given, bound, outer)), by_value)

        def branch(it: Expr) -> Expr:
            taken = ite(self.truth.fields[0](it), ran(g), ran(h))
            return ite(self.truth.built(it), taken, self.wrong)

        def call(it: Expr) -> Expr:
            name, body, outer = (field(it) for field in self.closure.fields)
            return ite(self.closure.built(it), enter(whole, name, g, body, outer), self.wrong)

        yield make[meanings.Constant](outcome), outcome
        yield make[meanings.Identity](), self.leaves(store)
        yield make[meanings.Abstraction](x, f), self.gives(self.closure(x, f, bound))
        whole = make[meanings.Store](x, f)
        yield whole, then(whole, f, lambda it: self.leaves(updated(store, x, it)))
        whole = make[meanings.Compose](f, g)
        yield whole, then(whole, f, wrong, lambda it: ran(g, store=it))
        whole = make[meanings.Cond](f, g, h)
        yield whole, then(whole, f, branch, wrong)
        whole = make[meanings.Binding](x, f, g, by_name)
        yield whole, enter(whole, x, f, g, bound)
        whole = make[meanings.Application](f, g, by_name)
        yield whole, then(whole, f, call, wrong)

    def _lookups(self) -> Iterator[tuple[Expr, Expr]]:
        x, y, it = variable("x", NAME), variable("y", NAME), variable("e", self.integer.gives)
        f, inner, store = variable("f", self.sort), variable("ρ'", self.environment), self._store
        use = self.domains[meanings.Variable](x)
        stored = ite(is_set(store, x), self.gives(entry(store, x)), self.wrong)
        yield self._ran(use, self.no_names), stored
        for bound, found in (
            (self._binds(y, it, self._bound), self.gives(it)),
            (self._delays(y, f, inner, self._bound), self._ran(f, inner)),
        ):
            yield self._ran(use, bound), ite(eq(x, y), found, self._ran(use))

    def _falls(self, whole: Expr, result: Expr, done: Sequence[Expr]) -> Expr:
        """That each run which a result waits for is lower than the whole."""
        now = result.args[0] if result.is_a("ite") else result
        runs = [it for it in dict.fromkeys(parts_of(now)) if it.head is self.run and it not in done]
        heights, top = [self.height(*it.args) for it in runs], self.height(*whole.args)
        falls = [and_(at_most(literal(0), it), less(it, top)) for it in heights]
        if result.is_a("ite"):
            then, otherwise = (self._falls(whole, it, [*done, *runs]) for it in result.args[1:])
            falls.append(ite(now, then, otherwise))
        return and_(*falls)

    def _of_memories(self) -> Iterator[Claim]:
        """A memory's values are replaced by the elements that they mean."""
        sorts, x = self.theory.sorts, variable("x", NAME)
        memory, value = variable("m", sorts.memory), variable("v", sorts.program)
        store, meant = self.elements(memory), self.gives.fields[0](self.outcome(value))
        yield Claim((), eq(self.elements(empty(sorts.memory)), empty(self.store)))
        yield Claim((), eq(self.elements(updated(memory, x, value)), updated(store, x, meant)))
