"""Lemmas that tie the big-step rules straight to the small-step ones, with no equations."""

from functools import partial

from denote.proof.kernel.cases import Fact, Obligation, establish, if_provable, once
from denote.proof.kernel.encoding import TERM
from denote.proof.kernel.induction import (
    ON_DERIVATIONS,
    derived,
    on_derivations,
    on_terms,
    rule_cases,
)
from denote.proof.kernel.relations import Predicate, RuleUse
from denote.proof.kernel.theory import Schema, Theory
from denote.proof.lemmas.step_lemmas import basics, deterministic, sorted_well
from denote.proof.smt.formulas import Expr, and_, eq, implies, not_, or_


@once
def gives_values(theory: Theory) -> Fact:
    def claim(t: Expr, v: Expr) -> Expr:
        return and_(theory.is_value(v), implies(theory.is_value(t), eq(t, v)))

    statement = "if t ⇓ v, then v is a value, and it is t if t is one"
    big = theory.big_step
    return on_derivations(theory, statement, big, claim, sorted_well(theory, big))


@once
def values_evaluate(theory: Theory) -> Fact:
    big = theory.big_step
    return on_terms(
        theory,
        "v ⇓ v for each value v",
        lambda t: implies(theory.is_value(t), big(t, t)),
        sorted_well(theory, big),
        stated_at=big.applies_head,
    )


@once
def _about_results(theory: Theory) -> list[Fact]:
    big = theory.big_step
    facts = [*sorted_well(theory, big), gives_values(theory), values_evaluate(theory)]
    statement = "if t ⇓ v and t ⇓ w, then v = w"
    return facts + if_provable(deterministic, theory, big, statement, facts)


@once
def results_carry_back(theory: Theory) -> Fact:
    step, big = theory.step, theory.big_step

    def hypothesis(before: Expr, after: Expr, t: Expr, v: Expr) -> Expr:
        return implies(and_(eq(t, after), big(t, v)), big(before, v))

    def obligation(name: str, use: RuleUse) -> Obligation:
        v = theory.session.variable(TERM)
        assumed = and_(derived(theory, step, use), big(use.right, v))
        hypotheses = [Schema(big.head, partial(hypothesis, *premise)) for premise in use.premises]
        return Obligation(name, (use.left,), assumed, big(use.left, v), hypotheses)

    return establish(
        theory,
        "if t --> u and u ⇓ v, then t ⇓ v",
        ON_DERIVATIONS,
        (obligation(*case) for case in rule_cases(theory, step)),
        [*_about_results(theory), *basics(theory, step)],
    )


@once
def results_carry_on(theory: Theory, step: Predicate) -> Fact:
    big = theory.big_step

    def hypothesis(t: Expr, v: Expr) -> Expr:
        u = theory.session.variable(TERM)
        return or_(eq(t, v), and_(step(t, u), big(u, v)))

    def obligation(name: str, use: RuleUse) -> Obligation:
        def denial(t: Expr, u: Expr) -> Expr:
            return not_(and_(step(t, u), big(u, use.right))) if t == use.left else eq(t, t)

        assumed = and_(derived(theory, big, use), *(hypothesis(*p) for p in use.premises))
        # The second half adds nothing to the denial, but has the step rules tried on the term.
        witness = step.some(use.left)
        goal = or_(eq(use.left, use.right), and_(step(use.left, witness), big(witness, use.right)))
        return Obligation(name, (use.left,), assumed, goal, denials=[Schema(step.head, denial)])

    return establish(
        theory,
        f"if t ⇓ v, then t is v, or t --> u and u ⇓ v for some u{step.label}",
        ON_DERIVATIONS,
        (obligation(*case) for case in rule_cases(theory, big)),
        [*_about_results(theory), *basics(theory, step)],
    )
