"""The four rules that prove claims. Each builds its own cases, and raises unless all close.

Several goals are proved together, and each may use the induction hypotheses of all.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from denote.proof.kernel.definitions import clauses_of
from denote.proof.kernel.facts import Fact, Obligation, ProofPlan, _established
from denote.proof.kernel.formulas import (
    FALSE, TRUE, Claim, Expr, Unsound, at_most, bare, forms_of, free_in, less, literal, matched,
    operands, require, substituted, variable, widened,
)  # fmt: skip


class Goal(NamedTuple):
    """A claim, the premise or the term that the induction is `on`, and an integer that falls."""

    claim: Claim
    on: Expr | None = None
    measure: Expr | None = None
    name: str = "the claim"


def _constants_for(variables: Iterable[Expr]) -> dict[Expr, Expr]:
    return {it: variable(it.head.name, it.sort, "unknown") for it in variables}


def _case(name: str, goal: Goal, target: Expr | None, *known: Expr) -> Obligation | None:
    """The case in which the goal is about `target`, unless the two clash."""
    values, rest = matched(widened(goal.on), target) if goal.on and target else ({}, TRUE)
    if rest is FALSE:
        return None
    parts = *goal.claim.variables, *rest.variables, *(goal.measure or rest).variables
    constants = _constants_for(it for it in parts if it not in values)
    case = goal.claim.at(values := values | constants)
    assumed = *case.given, substituted(rest, constants), *known
    hypotheses = tuple(Claim((), it) for it in assumed if it is not TRUE)
    negations = tuple(Claim([it], FALSE) for it in operands("or", case.then))
    return Obligation(name, goal.claim, values, hypotheses, negations)


def _hypotheses(goals: Sequence[Goal], target: Expr | None, bound: Expr | None) -> Iterator[Claim]:
    """Each goal about `target`, if there is one, and with a measure below `bound`, likewise."""
    for claim, on, measure, _ in goals:
        values, rest = matched(widened(on), target) if on and target else ({}, TRUE)
        if bound and measure:
            measure = substituted(measure, values)
            yield claim.at(values, rest, at_most(literal(0), measure), less(measure, bound))
        elif rest is not FALSE and not bound:
            yield claim.at(values, rest)


def _assuming(case: Obligation, hypotheses: Iterator[Claim]) -> Obligation:
    useful = (it for it in hypotheses if FALSE not in it.given)
    return case._replace(hypotheses=(*case.hypotheses, *useful))


def _bound(goal: Goal, case: Obligation) -> Expr | None:
    return goal.measure and substituted(goal.measure, case.values)


def _proved(
    plan: ProofPlan, goals: Sequence[Goal], method: str, cases: Iterator[Obligation]
) -> Fact:
    for claim, on, measure, _ in goals:
        subjects = free_in(it for it in (on, measure) if it)
        require({*claim.some}.isdisjoint(subjects), "no induction is on what only exists")
    return _established(plan, [it.claim for it in goals], method, cases)


def directly(plan: ProofPlan, goals: Sequence[Goal]) -> Fact:
    cases = (_case(it.name, it, None) for it in goals)
    return _proved(plan, goals, "unfolding", filter(None, cases))


def on_derivations(plan: ProofPlan, goals: Sequence[Goal]) -> Fact:
    """Each goal is `on` one of its premises. It has a case for each clause of that relation."""

    def hypotheses(premises: Sequence[Expr]) -> Iterator[Claim]:
        for premise in premises:
            about = [it for it in goals if it.on and it.on.head is premise.head]
            yield from _hypotheses(about, premise, None)

    def cases() -> Iterator[Obligation]:
        for goal in goals:
            if not goal.on or goal.on not in goal.claim.given:
                raise Unsound("an induction on a derivation must be on a premise")
            for name, clause in clauses_of(goal.on.head):
                last = clause.at(_constants_for(clause.variables))
                if case := _case(name, goal, last.then, *last.given):
                    yield _assuming(case, hypotheses(last.given))

    return _proved(plan, goals, "induction on the derivation", cases())


def _by_constructor(goals: Sequence[Goal]) -> Iterator[tuple[Goal, Expr, Obligation]]:
    sorts = {widened(it.on).sort if it.on else None for it in goals}
    if len(sorts) != 1 or not (sort := sorts.pop()) or not sort.constructors:
        raise Unsound("an induction on terms must be on terms")
    for goal in goals:
        for term in forms_of(sort, "unknown"):
            if case := _case(bare(term).head.name, goal, term):
                yield goal, term, case


def on_terms(plan: ProofPlan, goals: Sequence[Goal]) -> Fact:
    """The goals hold of a term's parts. They also hold of the term itself, at a lower measure."""

    def hypotheses(term: Expr, bound: Expr | None) -> Iterator[Claim]:
        for part in map(widened, bare(term).args):
            yield from _hypotheses(goals, part, None) if part.sort is term.sort else ()
        yield from _hypotheses(goals, term, bound) if bound else ()

    cases = (
        _assuming(case, hypotheses(term, _bound(goal, case)))
        for goal, term, case in _by_constructor(goals)
    )
    return _proved(plan, goals, "induction on the term", cases)


def on_measures(plan: ProofPlan, goals: Sequence[Goal]) -> Fact:
    """The goals hold wherever their measure is lower. If they are `on` a term, it is split."""

    def cases() -> Iterator[Obligation]:
        whole = ((it, None, _case(it.name, it, None)) for it in goals)
        for goal, _, case in _by_constructor(goals) if any(it.on for it in goals) else whole:
            if not (case and (bound := _bound(goal, case))):
                raise Unsound("each goal needs a measure")
            yield _assuming(case, _hypotheses(goals, None, bound))

    return _proved(plan, goals, "induction on a natural number", cases())
