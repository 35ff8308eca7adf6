"""Lemmas about rules that take stuck terms to a term for errors (TAPL, Exercise 3.5.16)."""

from denote.core.syntax.terms import Node
from denote.proof.kernel.cases import Fact, if_provable
from denote.proof.kernel.induction import directly, on_derivations, on_terms
from denote.proof.kernel.relations import Predicate
from denote.proof.kernel.theory import Theory
from denote.proof.lemmas.meaning_lemmas import total
from denote.proof.lemmas.step_lemmas import (
    categories_of,
    is_normal,
    is_positive,
    sorted_well,
    step_everywhere,
)
from denote.proof.smt.formulas import Expr, and_, eq, less, not_, or_


def _is_stuck(theory: Theory, term: Expr) -> Expr:
    return not_(or_(theory.is_value(term), theory.step.applies(term)))


def error_is_stuck(theory: Theory, error: Node) -> Fact:
    goal = _is_stuck(theory, theory.encoding.constant(error))
    return directly(theory, f"{error} is stuck", str(error), goal, sorted_well(theory, theory.step))


def error_means_wrong(theory: Theory, error: Node) -> Fact:
    goal = theory.meaning.is_wrong(theory.encoding.constant(error))
    return directly(theory, f"{error} means Wrong", str(error), goal, [total(theory)])


def only_error_is_stuck(theory: Theory, wider: Predicate, error: Node) -> Fact:
    return on_terms(
        theory,
        f"a term is {error}, is a value or steps{wider.label}",
        lambda t: or_(eq(t, theory.encoding.constant(error)), theory.is_value(t), wider.applies(t)),
        sorted_well(theory, wider),
    )


def new_steps_are_stuck(theory: Theory, wider: Predicate) -> Fact:
    step, size = theory.step, theory.measure({})
    using = [is_positive(theory, size), *sorted_well(theory, step), *sorted_well(theory, wider)]
    for category in categories_of(theory, wider.rules):
        using += if_provable(is_normal, theory, step, category)

    def claim(t: Expr, u: Expr) -> Expr:
        both_stuck = and_(_is_stuck(theory, t), _is_stuck(theory, u))
        return or_(step(t, u), and_(both_stuck, less(size(u), size(t))))

    statement = f"a step{wider.label} is an old step, or takes a stuck term to a smaller stuck term"
    return on_derivations(theory, statement, wider, claim, using, [step_everywhere(step)])
