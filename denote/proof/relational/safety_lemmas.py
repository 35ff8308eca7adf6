"""Progress and preservation, and the three lemmas on contexts that they rest on (TAPL 9.3).

The plan is the same for every language. Each lemma is a method that states one instance of it, so
that its induction hypothesis and its later uses cannot differ from what is proved.
"""

from collections.abc import Callable, Iterator
from functools import cached_property

from denote.core.inference.judgments import STEP, Relation
from denote.core.syntax.memory import Memory
from denote.core.syntax.operations import calls_in, is_call_of
from denote.core.syntax.substitution import substitute
from denote.proof.kernel.cases import Fact
from denote.proof.kernel.configurations import UNSET
from denote.proof.kernel.encoding import TERM
from denote.proof.relational.induction import DEPTH, on_derivations_of
from denote.proof.relational.instances import Ending, Instances, answering, asking
from denote.proof.relational.signature import CONTEXT, Atom, Signature
from denote.proof.smt.formulas import BOOL, STR, TRUE, Expr, and_, eq, implies, not_, or_

_MOST_FUEL = 3


class SafetyLemmas:
    def __init__(self, theory: Signature, relation: type[Relation]) -> None:
        self._theory, self._relation, self._encoding = theory, relation, theory.encoding
        assert relation._focus is not None
        self._term = relation._focus
        (self._type,) = set(relation._subterms) - {self._term}
        self._context = next(
            (i for i, f in enumerate(relation._fields) if issubclass(f.sort, Memory)), None
        )
        self._includes = theory.session.function("includes", [CONTEXT, CONTEXT], BOOL)
        self._differs_at = theory.session.function("differs", [CONTEXT, CONTEXT], STR)

    def _typing(self, context: Expr, term: Expr, type_: Expr | None) -> Atom:
        parts = {self._context: context, self._term: term, self._type: type_}
        return Atom(self._relation, tuple(parts[i] for i in range(len(self._relation._fields))))

    def _parts(self, atom: Atom) -> tuple[Expr, Expr, Expr]:
        context = self._encoding.empty if self._context is None else atom.parts[self._context]
        return context, atom.parts[self._term], atom.parts[self._type]

    def _typed(self, context: Expr, term: Expr, type_: Expr) -> Expr:
        return self._theory.holds(self._typing(context, term, type_))

    def _own(self, atoms: "tuple[Atom, ...] | list[Atom]") -> list[tuple[Expr, Expr, Expr]]:
        return [self._parts(atom) for atom in atoms if atom.kind is self._relation]

    def _known(self, case: Instances, term: Expr) -> list[tuple[Expr, Expr, Expr]]:
        return self._own(case.known_about(self._typing(self._encoding.empty, term, None)))

    def _types(self, case: Instances, context: Expr, term: Expr, depth: int) -> list[Expr]:
        """The types that a term may be shown to have. If types are inputs, those it had."""
        if self._relation._outputs:
            return [
                self._parts(it)[2] for it in case.answers(self._typing(context, term, None), depth)
            ]
        types = [type_ for _, _, type_ in self._known(case, term)]
        for type_ in types:
            case.answers(self._typing(context, term, type_), depth)
        return types

    def _shown(self, case: Instances, context: Expr, term: Expr, type_: Expr) -> Expr:
        """A typing as a goal, with the instances stated that may lead to it."""
        case.answers(asking(self._typing(context, term, type_)), DEPTH)
        return self._typed(context, term, type_)

    def _included(self, case: Instances, small: Expr, large: Expr) -> Expr:
        """`small ⊆ large`. Where it is false, the two differ at some name."""
        if small in (large, self._encoding.empty):
            return TRUE
        claim, name = (
            Expr(self._includes, BOOL, small, large),
            Expr(self._differs_at, STR, small, large),
        )
        case.state(or_(claim, not_(self._agree(small, large, name))))
        return claim

    def _agree(self, small: Expr, large: Expr, name: Expr) -> Expr:
        entry = self._encoding.entry(small, name)
        return or_(UNSET.fits(entry), eq(entry, self._encoding.entry(large, name)))

    def _assume_included(self, case: Instances, small: Expr, large: Expr, *formulas: Expr) -> Expr:
        """`small ⊆ large` as an assumption: they agree at each name that the case has mentioned."""
        names: dict[Expr, None] = {}
        pending, seen = [*case.facts, *case.hypotheses, *formulas], set()
        while pending:
            if (expr := pending.pop()) not in seen:
                seen.add(expr)
                pending += expr.args
                names |= {expr: None} if expr.sort == STR else {}
        return and_(*(self._agree(small, large, name) for name in sorted(names, key=str)))

    # The lemmas, each as its instances.

    def _unbound_is_fresh(self, context: Expr, term: Expr, type_: Expr, name: Expr) -> Expr:
        is_unbound = UNSET.fits(self._encoding.entry(context, name))
        return implies(
            and_(self._typed(context, term, type_), is_unbound), self._theory.is_fresh(name, term)
        )

    def _weakens(self, case: Instances, typing: tuple[Expr, Expr, Expr], wider: Expr) -> Expr:
        context, term, type_ = typing
        given = and_(self._typed(context, term, type_), self._included(case, context, wider))
        return implies(given, self._typed(wider, term, type_))

    def _substitutes(
        self,
        case: Instances,
        typing: tuple[Expr, Expr, Expr],
        outer: Expr,
        value: Expr,
        name: Expr,
        its_type: Expr,
    ) -> Expr:
        (context, term, type_), encoding = typing, self._encoding
        is_inside = self._included(case, context, encoding.extended(outer, name, its_type))
        given = and_(
            self._typed(*typing),
            is_inside,
            self._typed(encoding.empty, value, its_type),
            self._fits(value),
        )
        return implies(given, self._typed(outer, encoding.substituted(term, value, name), type_))

    def _fits(self, value: Expr) -> Expr:
        return self._encoding.has_sort(value, self._relation._fields[self._term].sort)

    def _supply(self, case: Instances, use: Callable[[Expr, Expr, int], Iterator[Expr]]) -> None:
        """Let a lemma answer questions. `use` states its instances, and gives the types in them."""

        def supplier(question: Atom, depth: int) -> Iterator[Atom]:
            if question.kind is self._relation:
                context, term, _ = self._parts(question)
                yield from (
                    answering(question, self._typing(context, term, it))
                    for it in use(context, term, depth)
                )

        case.suppliers.append(supplier)

    def _use_weakening(self, case: Instances) -> None:
        def use(context: Expr, term: Expr, _depth: int) -> Iterator[Expr]:
            for typing in self._known(case, term):
                case.state(self._weakens(case, typing, context))
                yield typing[2]

        self._supply(case, use)

    def _use_substitution(self, case: Instances) -> None:
        def use(context: Expr, whole: Expr, depth: int) -> Iterator[Expr]:
            if whole.head != self._encoding.substitute:
                return
            term, value, name = whole.args
            for its_type in self._types(case, self._encoding.empty, value, depth - 1):
                inner = self._encoding.extended(context, name, its_type)
                for type_ in self._types(case, inner, term, depth - 1):
                    case.state(
                        self._substitutes(
                            case, (inner, term, type_), context, value, name, its_type
                        )
                    )
                    yield type_

        self._supply(case, use)

    # Their proofs.

    def _by_typing(
        self,
        statement: str,
        step: Callable[[Instances, Ending], tuple[Expr, Expr]],
        *using: Fact,
        most_fuel: int = 0,
    ) -> Fact:
        return on_derivations_of(
            self._theory, self._relation, statement, step, using, most_fuel=most_fuel
        )

    def _variable(self, sort: str) -> Expr:
        return self._theory.session.variable(sort)

    @cached_property
    def _freshness(self) -> Fact:
        def step(case: Instances, ending: Ending) -> tuple[Expr, Expr]:
            name, (context, term, _) = self._variable(STR), self._parts(ending.conclusion)
            case.hypotheses |= {
                self._unbound_is_fresh(*it, name): None for it in self._own(ending.premises)
            }
            return UNSET.fits(self._encoding.entry(context, name)), self._theory.is_fresh(
                name, term
            )

        return self._by_typing("if Γ ⊢ t : T and x is not in Γ, then x is not free in t", step)

    @cached_property
    def _weakening(self) -> Fact:
        def step(case: Instances, ending: Ending) -> tuple[Expr, Expr]:
            def hypothesis(context: Expr, term: Expr, _depth: int) -> Iterator[Expr]:
                for typing in (it for it in self._own(ending.premises) if it[1] == term):
                    case.hypotheses[self._weakens(case, typing, context)] = None
                    yield typing[2]

            wider, (context, term, type_) = self._variable(CONTEXT), self._parts(ending.conclusion)
            self._supply(case, hypothesis)
            goal = self._shown(case, wider, term, type_)
            return self._assume_included(case, context, wider, ending.conditions), goal

        return self._by_typing("if Γ ⊢ t : T and Γ ⊆ Δ, then Δ ⊢ t : T", step)

    @cached_property
    def _substitution(self) -> Fact:
        encoding, using = self._encoding, (self._freshness, self._weakening)

        def step(case: Instances, ending: Ending) -> tuple[Expr, Expr]:
            def hypothesis(context: Expr, whole: Expr, _depth: int) -> Iterator[Expr]:
                for typing in self._own(ending.premises):
                    if whole == encoding.substituted(typing[1], value, name):
                        case.hypotheses[
                            self._substitutes(case, typing, context, value, name, its_type)
                        ] = None
                        yield typing[2]

            outer, value, name, its_type = map(self._variable, (CONTEXT, TERM, STR, TERM))
            context, term, type_ = self._parts(ending.conclusion)
            case.know(self._typing(encoding.empty, value, its_type))
            for binder in _names_in(term):
                case.state(self._unbound_is_fresh(encoding.empty, value, its_type, binder))
            self._supply(case, hypothesis)
            self._use_weakening(case)
            goal = self._shown(case, outer, encoding.substituted(term, value, name), type_)
            inner = encoding.extended(outer, name, its_type)
            is_inside = self._assume_included(case, context, inner, ending.conditions, goal)
            return and_(
                is_inside, self._typed(encoding.empty, value, its_type), self._fits(value)
            ), goal

        statement = "if Γ ⊢ t : T, Γ ⊆ Δ, x:U and ⊢ v : U, then Δ ⊢ t[v/x] : T"
        return self._by_typing(statement, step, *using)

    def progress(self) -> Fact:
        theory, empty = self._theory, self._encoding.empty
        sort = self._relation._fields[self._term].sort

        def moves(term: Expr, steps: list[Atom]) -> Expr:
            taken = (
                and_(theory.holds(it), self._encoding.has_sort(it.parts[1], sort)) for it in steps
            )
            return or_(theory.is_value(term), *taken)

        def step(case: Instances, ending: Ending) -> tuple[Expr, Expr]:
            for context, term, _ in self._own(ending.premises):
                case.know(after := Atom(STEP, (term, self._variable(TERM))), depth=0)
                is_closed = and_(self._included(case, context, empty), theory.is_real(term))
                case.hypotheses[implies(is_closed, moves(term, [after]))] = None
            context, term, _ = self._parts(ending.conclusion)
            goal = moves(term, case.answers(Atom(STEP, (term, None)), DEPTH))
            is_closed = (
                self._assume_included(case, context, empty, ending.conditions)
                if context != empty
                else TRUE
            )
            return and_(is_closed, theory.is_real(term)), goal

        return self._by_typing("if ⊢ t : T, then t is a value or steps", step, most_fuel=_MOST_FUEL)

    def preservation(self) -> Fact:
        theory, empty = self._theory, self._encoding.empty
        substitutes = any(
            is_call_of(call, substitute)
            for rule in theory.rules(STEP)
            for part in (rule.conclusion, *rule.given)
            for call in calls_in(part)
        )
        using = [self._substitution] if substitutes and self._context is not None else []

        def step(case: Instances, ending: Ending) -> tuple[Expr, Expr]:
            def hypothesis(_context: Expr, term: Expr, _depth: int) -> Iterator[Expr]:
                for before, after in (it.parts for it in ending.premises if it.kind == STEP):
                    for _, _, type_ in self._known(case, before) if after == term else ():
                        given = and_(self._typed(empty, before, type_), theory.is_real(before))
                        case.hypotheses[implies(given, self._typed(empty, after, type_))] = None
                        yield type_

            (before, after), type_ = ending.conclusion.parts, self._variable(TERM)
            case.know(self._typing(empty, before, type_))
            self._supply(case, hypothesis)
            for use in (self._use_weakening, self._use_substitution) if using else ():
                use(case)
            goal = self._shown(case, empty, after, type_)
            return and_(self._typed(empty, before, type_), theory.is_real(before)), goal

        statement = "if t --> u and ⊢ t : T, then ⊢ u : T"
        return on_derivations_of(theory, STEP, statement, step, using, most_fuel=2)


def _names_in(term: Expr) -> Iterator[Expr]:
    """The names that stand in a term, down to its unknown parts."""
    yield from [term] if term.sort == STR else ()
    for part in term.args if term.constructed else ():
        yield from _names_in(part)
