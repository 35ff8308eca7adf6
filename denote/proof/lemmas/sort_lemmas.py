"""Lemmas about one set of rules: it is deterministic, and its right sides have the right sort."""

from collections.abc import Iterator

from denote.core.base.errors import listing
from denote.core.inference.overlap import subject
from denote.core.syntax.memory import split
from denote.core.syntax.terms import Node
from denote.proof.kernel.cases import Fact, Obligation, establish
from denote.proof.kernel.configurations import ALONE, CONFIG, FINAL, Shape
from denote.proof.kernel.fragments import MemoryTheory, once
from denote.proof.kernel.functions import RuleFunction
from denote.proof.kernel.theory import Schema
from denote.proof.smt.formulas import Expr, and_, eq, implies, not_, or_

BY_RULES = "induction on derivations"


@once
def values_are_normal(theory: MemoryTheory) -> Fact:
    def cases() -> Iterator[Obligation]:
        for rule in theory.steps.rules:
            for use in theory.steps.uses_of(rule, theory.any_answer):
                term, below = use.conclusion.term, (premise.term for premise in use.premises)
                assumed = and_(use.conditions, *(not_(theory.is_value(each)) for each in below))
                yield Obligation(rule.name, (term,), assumed, not_(theory.is_value(term)))

    return establish(theory, "no value steps", BY_RULES, cases())


def _pairs(theory: MemoryTheory, judgment: RuleFunction) -> Iterator[Obligation]:
    """Two derivations for one configuration, by their last rules."""
    answer = theory.any_answer
    subjects = [subject(rule.conclusion) for rule in judgment.rules]
    # No derivation is about such a term, as none is about `abort` in `abort; c --> abort`.
    without_rule = [
        cls
        for cls in theory.definition.terms
        if all(isinstance(it, Node) and type(it) is not cls for it in subjects)
    ]
    for index, rule in enumerate(judgment.rules):
        for first in judgment.uses_of(rule, answer):
            term, memory, right = first.conclusion
            for other in judgment.rules[index:]:
                if not (second := theory.phrases.use(other, term, memory, answer)):
                    continue
                known = [
                    implies(and_(eq(p.term, q.term), eq(p.memory, q.memory)), eq(p.right, q.right))
                    for p in first.premises
                    for q in second.premises
                ]
                for below in (it.term for it in (*first.premises, *second.premises)):
                    known += (not_(theory.encoding.has_sort(below, cls)) for cls in without_rule)
                    known += [not_(theory.is_value(below))] if judgment is theory.steps else []
                assumed = and_(first.conditions, second.conditions, *known)
                name = f"{rule.name} and {other.name}"
                yield Obligation(name, (term,), assumed, eq(right, second.conclusion.right))


@once
def deterministic(theory: MemoryTheory, judgment: RuleFunction) -> Fact:
    is_step = judgment is theory.steps
    return establish(
        theory,
        f"a configuration has at most one {'successor' if is_step else 'big-step result'}",
        "induction on two derivations, for each pair of rules that are about the same terms",
        _pairs(theory, judgment),
        [values_are_normal(theory)] if is_step else [],
        [Schema(judgment.head, judgment.definition)],
    )


def _sorts_in_words(theory: MemoryTheory, *shapes: Shape) -> str:
    names = [sort.__name__ for sort in theory.sorts if theory.shape_of(sort) in shapes]
    return listing(names or ["no sort"], "or")


@once
def steps_keep_sorts(theory: MemoryTheory) -> Fact:
    has_sort = theory.encoding.has_sort

    may_end = any(split(rule.conclusion.right)[0] is None for rule in theory.steps.rules)

    def claim(term: Expr, memory: Expr, right: Expr) -> Expr:
        after, memory_after = CONFIG.parts(right)

        def expected(sort: type) -> Expr:
            stays = and_(CONFIG.fits(right), has_sort(after, sort))
            if (shape := theory.shape_of(sort)) is ALONE:
                return and_(stays, eq(memory_after, memory))
            return or_(stays, FINAL.fits(right)) if shape is FINAL and may_end else stays

        return and_(*(implies(has_sort(term, sort), expected(sort)) for sort in theory.sorts))

    return establish(
        theory,
        "a step keeps a term's sort, and only a term of sort "
        f"{_sorts_in_words(theory, FINAL, CONFIG)} changes the memory or ends in one",
        BY_RULES,
        theory.steps.induction(claim),
        [deterministic(theory, theory.steps)],
        [theory.steps.schema(claim)],
    )


@once
def results_have_sorts(theory: MemoryTheory) -> Fact:
    has_sort = theory.encoding.has_sort

    def claim(term: Expr, _memory: Expr, right: Expr) -> Expr:
        def expected(sort: type) -> Expr:
            if (shape := theory.shape_of(sort)) is FINAL:
                return FINAL.fits(right)
            value = shape.parts(right)[0]
            return and_(shape.fits(right), has_sort(value, sort), theory.is_value(value))

        return and_(*(implies(has_sort(term, sort), expected(sort)) for sort in theory.sorts))

    return establish(
        theory,
        f"⇓ gives a term of sort {_sorts_in_words(theory, ALONE, CONFIG)} a value of that "
        "sort, and any other term a memory",
        BY_RULES,
        theory.evaluates.induction(claim),
        [deterministic(theory, theory.evaluates)],
        [theory.evaluates.schema(claim)],
    )
