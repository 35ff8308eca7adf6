"""Measures that fall at each step: a weight for each constructor and a factor for each field.

The search here only proposes. What it finds is proved like any other lemma.
"""

from collections import Counter
from collections.abc import Iterable
from itertools import islice
from typing import Final

from denote.core.inference.judgments import Judgment
from denote.core.inference.rules import Rule
from denote.core.syntax.operations import metas_in
from denote.core.syntax.patterns import Meta, is_ground
from denote.core.syntax.terms import Node, fold, subterms
from denote.proof.claims.notions import Notions, label_of
from denote.proof.kernel.definitions import clauses_of, define_function
from denote.proof.kernel.facts import Unproved
from denote.proof.kernel.formulas import (
    BOOL, INT, Claim, Expr, Symbol, and_, at_most, bare, eq, forms_of, less, literal, plus, times,
    variable, widened,
)  # fmt: skip
from denote.proof.models.finder import ModelFinder
from denote.proof.tactics.attempts import Attempts, Facts, once

Place = tuple[type[Node], int | None]
"""A constructor's field, or with `None` the constructor itself."""
Numbers = tuple[tuple[Place, int], ...]
"""Those that are not 1."""
_Linear = dict[Meta | None, Expr]
"""A factor for each metavariable's measure, and with `None` a constant."""

_LARGEST_FACTOR: Final = 4
_LARGE_TERM: Final = 12
_ONE: Final = literal(1)


def _scaled(factor: Expr, value: Expr) -> Expr:
    return value if factor == _ONE else factor if value == _ONE else times(factor, value)


class Measure:
    """A term's weight plus its subterms' measures, each times a factor."""

    def __init__(self, theory: Notions, numbers: Numbers) -> None:
        self.numbers, known = numbers, dict(numbers)
        self.symbol = Symbol("function", "|{0}|", (theory.sorts.program,), INT)

        def unfolded(term: Expr) -> Expr:
            cls = term.head.origin
            parts = (
                _scaled(literal(known.get((cls, i), 1)), self(term.args[i])) for i in cls._subterms
            )
            return plus(literal(known.get((cls, None), 1)), literal(0), *parts)

        forms = forms_of(theory.sorts.program)
        define_function(self.symbol, [(self(it), unfolded(bare(it))) for it in forms])

    def __call__(self, term: Expr) -> Expr:
        return self.symbol(widened(term, self.symbol.takes[0]))

    def falls(self, before: Expr, after: Expr) -> Expr:
        return less(self(after), self(before))

    def __str__(self) -> str:
        changes = [
            f"{cls.__name__} weighs {n}"
            if index is None
            else f"the {cls._fields[index].name} of {cls.__name__} counts {n} times"
            for (cls, index), n in self.numbers
        ]
        return f"the weighted size ({', '.join(changes)})" if changes else "the size"


@once
def measure_of(attempts: Attempts, numbers: Numbers) -> Measure:
    return Measure(attempts.theory, numbers)


@once
def is_positive(attempts: Attempts, measure: Measure) -> Facts:
    claim = Claim((), less(literal(0), measure(attempts.theory.term("t"))))
    return attempts.using().on_terms(f"{measure} of a term is positive", claim)


def _steps_lower(attempts: Attempts, step: Symbol, numbers: Numbers) -> tuple[Measure, Facts]:
    (t, u), measure = attempts.theory.results("t u"), measure_of(attempts, numbers)
    known, title = is_positive(attempts, measure), f"a step lowers {measure}{label_of(step)}"
    claim = Claim([step(t, u)], measure.falls(t, u))
    return measure, known + attempts.using(known).hiding(step).on_derivations(title, claim)


def _rules_of(attempts: Attempts, step: Symbol) -> list[Rule]:
    rules = attempts.theory.wider_rules.get(step, attempts.theory.definition.rules)
    return [rules[name] for name, _ in clauses_of(step)]


@once
def lowering_measure(attempts: Attempts, step: Symbol) -> tuple[Measure, Facts]:
    """A measure, and the facts that it is positive and that every step lowers it."""
    try:
        return _steps_lower(attempts, step, ())
    except Unproved:
        if (numbers := MeasureSearch(attempts.theory).find(_rules_of(attempts, step))) is None:
            raise
        return _steps_lower(attempts, step, numbers)


@once
def useful_measure(attempts: Attempts, step: Symbol) -> tuple[Measure, Facts]:
    """To reach a result it is enough that some path does, so rules that loop may be left out."""
    try:
        return lowering_measure(attempts, step)
    except Unproved:
        find, rules = MeasureSearch(attempts.theory).find, _rules_of(attempts, step)
        kept = [rule for rule in rules if find([rule], plain=True) is not None]
        for rule in rules:
            if rule not in kept and find([*kept, rule]) is not None:
                kept.append(rule)
        return (measure := measure_of(attempts, find(kept) or ())), is_positive(attempts, measure)


class MeasureSearch:
    """Asks Z3 for numbers under which rules shrink their terms."""

    def __init__(self, theory: Notions) -> None:
        self._solver, self._terms = ModelFinder(), theory.definition.terms
        self._unknowns: dict[Place, Expr] = {
            (cls, index): variable("n", INT)
            for cls in self._terms
            for index in (None, *cls._subterms)
        }

    def find(self, rules: Iterable[Rule], *, plain: bool = False) -> Numbers | None:
        """Numbers that suit all these rules, with few that are not 1. If `plain`, none are."""
        solver = self._solver
        with solver.scope():
            solver.add(*map(self._need, rules))
            for (_, index), unknown in self._unknowns.items():
                solver.add(eq(unknown, _ONE) if plain else at_most(_ONE, unknown))
                if index is not None:
                    solver.add(at_most(unknown, literal(_LARGEST_FACTOR)))
            if solver.check() != "sat":
                return None
            for unknown in self._unknowns.values():
                solver.add(eq(unknown, _ONE), label=(is_one := variable("one", BOOL)))
                if plain or solver.check(is_one) == "sat":
                    solver.add(is_one)
            model = solver.model(self._unknowns.values()) or {}
        found = ((place, model.get(it, _ONE).head.origin) for place, it in self._unknowns.items())
        return tuple(it for it in found if it[1] != 1)

    def _need(self, rule: Rule) -> Expr:
        needs: list[Expr] = []
        bounds: dict[Meta, _Linear] = {m: {m: _ONE} for m in metas_in(rule.conclusion.left)}
        for premise in (it for it in rule.judgments if isinstance(it, Judgment)):
            smaller = self._linear(premise.left, bounds, needs)
            smaller[None] = plus(smaller.get(None, literal(0)), literal(-1))
            bounds = dict.fromkeys(metas_in(premise.right), smaller) | bounds
        before = self._linear(rule.conclusion.left, bounds, needs)
        after = self._linear(rule.conclusion.right, bounds, needs)
        needs += (at_most(factor, before[meta]) for meta, factor in after.items() if meta)
        # With no factor growing, the worst case is where each metavariable measures 1.
        return and_(*needs, less(plus(_ONE, *after.values()), plus(_ONE, *before.values())))

    def _linear(self, pattern: object, bounds: dict[Meta, _Linear], needs: list[Expr]) -> _Linear:
        if isinstance(pattern, Meta) and pattern in bounds:
            return dict(bounds[pattern])
        if not isinstance(pattern, Node) or type(pattern) not in self._terms:
            return {None: _ONE}  # A guess at what an operation gives.
        if is_ground(pattern) and [*islice(subterms(pattern), _LARGE_TERM, _LARGE_TERM + 1)]:
            return {None: self._of_large(pattern, needs)}
        total: _Linear = {None: self._unknowns[type(pattern), None]}
        for index in pattern._subterms:
            for meta, factor in self._linear(pattern._parts()[index], bounds, needs).items():
                scaled = _scaled(self._unknowns[type(pattern), index], factor)
                total[meta] = plus(total[meta], scaled) if meta in total else scaled
        return total

    def _of_large(self, term: Node, needs: list[Expr]) -> Expr:
        """The factors in a large term must be 1, or its measure would be astronomical."""
        counts: Counter[type[Node]] = fold(term, lambda it, below: sum(below, Counter([type(it)])))
        needs += (eq(self._unknowns[c, i], _ONE) for c in counts for i in c._subterms)
        weights = (times(literal(n), self._unknowns[cls, None]) for cls, n in counts.items())
        return plus(literal(0), *weights)
