"""The two lemmas by which `⇓` and `⟦·⟧` give the same results, as in Winskel's textbook."""

from collections.abc import Iterator
from functools import partial

from denote.proof.kernel.cases import Fact, Obligation, establish
from denote.proof.kernel.combinator_meanings import CombinatorMeanings, Outcomes
from denote.proof.kernel.configurations import ALONE, MEMORY
from denote.proof.kernel.encoding import TERM
from denote.proof.kernel.fragments import Fragment, MemoryTheory, Scope
from denote.proof.kernel.functions import any_term, is_defined
from denote.proof.kernel.theory import Schema
from denote.proof.lemmas.cost_lemmas import scope_of
from denote.proof.lemmas.sort_lemmas import BY_RULES, deterministic, results_have_sorts
from denote.proof.smt.formulas import Expr, and_, eq, implies, or_


def _meanings_are_derived(
    theory: MemoryTheory, meanings: CombinatorMeanings, within: Scope
) -> Fact:
    """A least fixed point gives a result only if some `Γⁿ(⊥)` does, and `⊥` gives none. So it is
    enough that `Γ` keeps the claim, and nothing is assumed about the loop's own meaning."""
    evaluates, approximant = theory.evaluates, Outcomes(theory.session)

    def is_derived(term: Expr, memory: Expr, outcome: Expr) -> Expr:
        return implies(
            and_(within(term), is_defined(outcome)), eq(evaluates(term, memory), outcome)
        )

    def of_parts(parts: list[Expr], term: Expr, memory: Expr) -> Expr:
        is_part = or_(*(eq(term, part) for part in parts))
        return implies(is_part, is_derived(term, memory, meanings.of(term, memory)))

    def cases() -> Iterator[Obligation]:
        for cls in meanings.constructors:
            term, memory = any_term(theory.encoding, cls), theory.session.variable(MEMORY)
            parts = [part for part in term.args if part.sort == TERM]
            hypotheses = [
                Schema(meanings.of.head, partial(of_parts, parts)),
                Schema(approximant.head, lambda t, m: is_derived(t, m, approximant(t, m))),
                meanings.definition,
                within.definition,
            ]
            goal = is_derived(term, memory, meanings.equation(term, memory, approximant))
            subjects = term, *(ALONE.parts(meanings.of(part, memory))[0] for part in parts)
            remark = meanings.obstacles.get(cls, "")
            yield Obligation(cls.__name__, subjects, within(term), goal, hypotheses, remark=remark)

    return establish(
        theory,
        f"{within.words}a result that a program means is its big-step result",
        "induction on terms, and for a least fixed point by induction on its approximants",
        cases(),
        [deterministic(theory, evaluates), results_have_sorts(theory)],
    )


def _results_are_meant(theory: MemoryTheory, meanings: CombinatorMeanings, within: Scope) -> Fact:
    def claim(term: Expr, memory: Expr, right: Expr) -> Expr:
        return implies(within(term), eq(meanings.of(term, memory), right))

    return establish(
        theory,
        f"{within.words}a program means its big-step result",
        f"{BY_RULES}, where a fixed point equals its functional applied to it",
        (
            case._replace(hypotheses=[meanings.definition, within.definition])
            for case in theory.evaluates.induction(claim, within.left_out)
        ),
        [deterministic(theory, theory.evaluates), results_have_sorts(theory)],
    )


def big_step_and_meanings_agree(theory: MemoryTheory, fragment: Fragment) -> list[Fact]:
    within = scope_of(theory, fragment)
    meanings = CombinatorMeanings(theory, fragment, within)
    return [
        lemma(theory, meanings, within) for lemma in (_meanings_are_derived, _results_are_meant)
    ]
