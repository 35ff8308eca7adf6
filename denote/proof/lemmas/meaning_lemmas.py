"""Lemmas that tie the rules to the equations."""

from collections.abc import Iterable
from functools import partial
from itertools import product
from typing import Any

from denote.core.base.errors import listing
from denote.core.denotations.equations import Wrong
from denote.core.syntax.patterns import Category
from denote.core.syntax.terms import Node
from denote.proof.kernel.cases import Fact, Obligation, establish, if_provable, once, seems_to_hold
from denote.proof.kernel.data_meanings import MEANING
from denote.proof.kernel.encoding import TERM
from denote.proof.kernel.induction import (
    ON_TERMS,
    constructor_cases,
    on_derivations,
    on_terms,
)
from denote.proof.kernel.relations import Predicate
from denote.proof.kernel.theory import Schema, Theory
from denote.proof.lemmas.call_lemmas import operations_return
from denote.proof.lemmas.step_lemmas import (
    basics,
    categories_of,
    inner_categories,
    sorted_well,
    strategy,
)
from denote.proof.smt.formulas import Expr, and_, eq, implies, not_, or_


@once
def total(theory: Theory) -> Fact:
    """No equation fails. Until this is known, the logic's `⟦·⟧` need not be the real one."""
    means = theory.meaning

    def remark(term: Expr) -> str:
        faults = means.faults[theory.encoding.classes[term.head]]
        return f"its equation {listing(faults)}" if faults else ""

    return on_terms(
        theory,
        "each term has a meaning",
        lambda t: means.valid(means(t)),
        stated_at=means.head,
        remark=remark,
    )


_Range = type | Category[Any]
_Domains = dict[_Range, list[type]]


def _is_in(theory: Theory, over: _Range, term: Expr) -> Expr:
    if isinstance(over, Category):
        return theory.member(over, term)
    return theory.encoding.has_sort(term, over)


def _keeps_to(theory: Theory, domains: _Domains, term: Expr) -> Expr:
    within = partial(theory.meaning.within, meaning=theory.meaning(term))
    return and_(*(implies(_is_in(theory, it, term), within(its)) for it, its in domains.items()))


def least_domains(theory: Theory, ranges: Iterable[_Range], using: list[Fact]) -> _Domains:
    """For each range, the domains that some equation can give if its parts keep to theirs."""
    every = theory.definition.denotational.interpret.domains
    found: _Domains = {over: [] for over in ranges}

    def follows(term: Expr, parts: list[Expr], wanted: _Domains) -> bool:
        assumed = and_(
            theory.encoding.well_formed(term), *(_keeps_to(theory, found, it) for it in parts)
        )
        case = Obligation("", (term,), assumed, _keeps_to(theory, wanted, term))
        return seems_to_hold(theory, case, using)

    cases, has_grown = [case[1:] for case in constructor_cases(theory)], True
    while has_grown:
        has_grown = False
        for case in (it for it in cases if not follows(*it, found)):
            for over, domain in product(found, every):
                others = [it for it in every if it is not domain]
                if domain not in found[over] and not follows(*case, {over: others}):
                    found[over] = [it for it in every if it is domain or it in found[over]]
                    has_grown = True
    return found


def _named(domains: list[type]) -> str:
    return listing([domain.__name__ for domain in domains] or ["nothing"])


@once
def means_one_of(theory: Theory, category: Category[Any]) -> Fact:
    """The domains of a category, as `Nat` is of `nv`."""
    using = [total(theory)]
    for inner in inner_categories(category):
        using += if_provable(means_one_of, theory, inner)
    domains = least_domains(theory, [category], using)
    statement = f"the meaning of {category.description} is in {_named(domains[category])}"
    claim = partial(_keeps_to, theory, domains)
    return on_terms(theory, statement, claim, using, stated_at=theory.meaning.head)


@once
def sorts_have_domains(theory: Theory) -> Fact:
    """Sorts hold each other, so one induction covers them all."""
    fields, using = (f for cls in theory.definition.terms for f in cls._fields), [total(theory)]
    sorts = dict.fromkeys(field.sort for field in fields if issubclass(field.sort, Node))
    domains = least_domains(theory, sorts, using)
    statement = "; ".join(f"{sort.__name__} means {_named(domains[sort])}" for sort in sorts)
    claim = partial(_keeps_to, theory, domains)
    return on_terms(theory, statement, claim, using, stated_at=theory.meaning.head)


def _typing(theory: Theory, relation: Predicate) -> list[Fact]:
    first = total(theory), *sorted_well(theory, relation)
    return [*first, *domains_of(theory, categories_of(theory, relation.rules))[1:]]


def domains_of(theory: Theory, categories: Iterable[Category[Any]]) -> list[Fact]:
    """That each term has a meaning, and in which domains those of sorts and categories lie."""
    facts = [total(theory)]
    if not theory.encoding.is_plain:
        facts += if_provable(sorts_have_domains, theory)
    for category in categories:
        facts += if_provable(means_one_of, theory, category)
    return facts


@once
def values_are_right(theory: Theory) -> Fact:
    means = theory.meaning
    return on_terms(
        theory,
        f"no value means {Wrong()}",
        lambda t: implies(theory.is_value(t), not_(means.is_wrong(t))),
        _typing(theory, theory.step),
        stated_at=means.head,
    )


@once
def values_differ(theory: Theory) -> Fact:
    means, formed = theory.meaning, theory.encoding.well_formed

    def claim(v: Expr, w: Expr) -> Expr:
        both = and_(theory.is_value(v), theory.is_value(w), formed(v), formed(w))
        return implies(and_(both, eq(means(v), means(w))), eq(v, w))

    def obligation(name: str, v: Expr, parts: list[Expr]) -> Obligation:
        w = theory.session.variable(TERM)
        hypotheses = [Schema(means.head, partial(claim, part)) for part in parts]
        return Obligation(name, (v, w), theory.is_value(v), claim(v, w), hypotheses)

    inverse = theory.session.function("value", [MEANING], TERM)

    def recovered(v: Expr) -> Expr:
        return implies(and_(theory.is_value(v), formed(v)), eq(Expr(inverse, TERM, means(v)), v))

    return establish(
        theory,
        "different values have different meanings",
        ON_TERMS,
        (obligation(*case) for case in constructor_cases(theory)),
        _typing(theory, theory.step),
        [Schema(means.head, recovered)],
    )


@once
def keeps_meaning(theory: Theory, step: Predicate) -> Fact:
    means, using = theory.meaning, [*_typing(theory, step), *basics(theory, step)]
    statement = f"a step keeps the meaning{step.label}"
    return on_derivations(theory, statement, step, lambda t, u: eq(means(t), means(u)), using)


@once
def right_terms_progress(theory: Theory, step: Predicate) -> Fact:
    return on_terms(
        theory,
        f"a term means {Wrong()}, is a value or steps{step.label}",
        lambda t: or_(theory.meaning.is_wrong(t), theory.is_value(t), step.applies(t)),
        _typing(theory, step),
    )


def values_agree(theory: Theory) -> list[Fact]:
    """The lemmas that give `t -->* v` iff `⟦t⟧ = ⟦v⟧`."""
    facts = [keeps_meaning(theory, theory.step), values_are_right(theory), values_differ(theory)]
    fewer, ends = strategy(theory, theory.step)
    return [
        *operations_return(theory, theory.step),
        *facts,
        ends,
        right_terms_progress(theory, fewer),
    ]


@once
def wrong_terms_stop(theory: Theory) -> list[Fact]:
    """Where rules were left out to end every path: they cannot move a term that is then stuck."""
    step, fewer = theory.step, strategy(theory, theory.step).step
    if fewer is step:
        return []
    using, statement = _typing(theory, step), f"a term that steps can also step{fewer.label}"
    if found := if_provable(
        on_derivations, theory, statement, step, lambda t, _: fewer.applies(t), using
    ):
        return found

    def claim(t: Expr, _: Expr) -> Expr:
        return implies(theory.meaning.is_wrong(t), fewer.applies(t))

    statement = f"a term that means {Wrong()} and steps can also step{fewer.label}"
    return [on_derivations(theory, statement, step, claim, using)]


@once
def big_step_is_sound(theory: Theory) -> Fact:
    means, big = theory.meaning, theory.big_step
    return on_derivations(
        theory,
        "if t ⇓ v, then v is a value and ⟦t⟧ = ⟦v⟧",
        big,
        lambda t, v: and_(theory.is_value(v), eq(means(t), means(v))),
        _typing(theory, big),
    )


@once
def big_step_is_complete(theory: Theory) -> Fact:
    big = theory.big_step
    return on_terms(
        theory,
        f"a term means {Wrong()} or has a big-step result",
        lambda t: or_(theory.meaning.is_wrong(t), big.applies(t)),
        [*_typing(theory, big), big_step_is_sound(theory), values_differ(theory)],
    )
