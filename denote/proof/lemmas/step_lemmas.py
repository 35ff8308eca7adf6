"""Lemmas about one relation: what is normal, what is determined, and what shrinks."""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise, product
from typing import Any, NamedTuple

from denote.core.inference.rules import Rules
from denote.core.syntax.operations import metas_in
from denote.core.syntax.patterns import Category
from denote.core.syntax.terms import Node
from denote.proof.kernel.cases import Fact, Obligation, Unproved, establish, if_provable, once
from denote.proof.kernel.encoding import TERM
from denote.proof.kernel.induction import (
    ON_DERIVATIONS,
    ON_PAIRS,
    derived,
    on_derivations,
    on_terms,
    pair_cases,
    rule_cases,
)
from denote.proof.kernel.measures import Measure
from denote.proof.kernel.relations import Predicate, RuleUse
from denote.proof.kernel.theory import ANY_TERM, Schema, Theory
from denote.proof.smt.formulas import BOOL, Expr, and_, eq, implies, less, not_, number, or_


def categories_in(*patterns: object) -> list[Category[Any]]:
    found = (meta.category for pattern in patterns for meta in metas_in(pattern))
    return list(dict.fromkeys(filter(None, found)))


def categories_of(theory: Theory, rules: Rules) -> list[Category[Any]]:
    """The values, and the other categories that rules speak of."""
    parts = (part for rule in rules for part in (rule.conclusion, *rule.given))
    return list(dict.fromkeys([theory.definition.values, *categories_in(*parts)]))


def _mentioned(category: Category[Any]) -> list[Category[Any]]:
    found = [category]
    for each in found:
        found += (inner for inner in categories_in(*each._written) if inner not in found)
    return found


def _group(category: Category[Any]) -> list[Category[Any]]:
    """A category and those that are defined together with it, which one induction must cover."""
    return [each for each in _mentioned(category) if category in _mentioned(each)]


def inner_categories(category: Category[Any]) -> list[Category[Any]]:
    group = _group(category)
    written = (form for each in group for form in each._written)
    return [inner for inner in categories_in(*written) if inner not in group]


def _is_in_group(theory: Theory, category: Category[Any], term: Expr) -> Expr:
    return or_(*(theory.member(each, term) for each in _group(category)))


def symbol(theory: Theory, relation: Predicate) -> str:
    return "⇓" if relation is theory.big_step else "-->"


def step_everywhere(step: Predicate) -> Schema:
    """Says nothing, but has the rules tried on every term that occurs."""
    return Schema(ANY_TERM, lambda t: or_(step.applies(t), not_(step.applies(t))))


@once
def sorted_well(theory: Theory, relation: Predicate) -> list[Fact]:
    """Where there are several sorts: rules build only well-formed terms, and which sorts stay."""
    encoding, arrow = theory.encoding, symbol(theory, relation)
    if encoding.is_plain:
        return []

    def obligations() -> Iterator[Obligation]:
        formed = encoding.well_formed
        for name, use in rule_cases(theory, relation):
            goal = formed(use.right)
            for asked, answer in reversed(use.premises):
                goal = and_(formed(asked), implies(formed(answer), goal))
            yield Obligation(name, (use.left,), and_(use.conditions, formed(use.left)), goal)

    statement = f"the rules for {arrow} build well-formed terms{relation.label}"
    facts = [establish(theory, statement, ON_DERIVATIONS, obligations())]

    def keeps(sort: type, t: Expr, u: Expr) -> Expr:
        return implies(encoding.has_sort(t, sort), encoding.has_sort(u, sort))

    for sort in dict.fromkeys(field.sort for cls in encoding.names for field in cls._fields):
        if issubclass(sort, Node) and not all(issubclass(cls, sort) for cls in encoding.names):
            statement = f"{arrow} keeps the sort {sort.__name__}{relation.label}"
            claim = partial(keeps, sort)
            facts += if_provable(on_derivations, theory, statement, relation, claim, facts[:1])
    return facts


@once
def is_normal(theory: Theory, step: Predicate, category: Category[Any]) -> Fact:
    using = list(sorted_well(theory, step))
    for inner in inner_categories(category):
        using += if_provable(is_normal, theory, step, inner)
    statement = f"{category.description} does not step{step.label}"
    return on_derivations(
        theory, statement, step, lambda t, _: not_(_is_in_group(theory, category, t)), using
    )


@once
def is_at_rest(theory: Theory, step: Predicate, category: Category[Any]) -> Fact:
    """A category is normal, or failing that, its members step only to themselves."""
    for fact in if_provable(is_normal, theory, step, category):
        return fact
    using = list(sorted_well(theory, step))
    for inner in inner_categories(category):
        using += if_provable(is_at_rest, theory, step, inner)
    statement = f"{category.description} steps only to itself{step.label}"
    return on_derivations(
        theory,
        statement,
        step,
        lambda t, u: implies(_is_in_group(theory, category, t), eq(t, u)),
        using,
    )


@once
def basics(theory: Theory, step: Predicate) -> list[Fact]:
    """What most arguments about steps need: which of the rules' categories are normal."""
    normal = (if_provable(is_at_rest, theory, step, c) for c in categories_of(theory, step.rules))
    return [*sorted_well(theory, step), *(fact for facts in normal for fact in facts)]


def deterministic(theory: Theory, relation: Predicate, statement: str, using: list[Fact]) -> Fact:
    def only(left: Expr, right: Expr, t: Expr, u: Expr) -> Expr:
        return implies(and_(relation(t, u), eq(t, left)), eq(u, right))

    obligations = (
        Obligation(
            name,
            (a.left,),
            and_(
                derived(theory, relation, a),
                derived(theory, relation, b),
                *(only(a.left, a.right, *premise) for premise in b.premises),
            ),
            eq(a.right, b.right),
            [Schema(relation.head, partial(only, *premise)) for premise in a.premises],
        )
        for name, a, b in pair_cases(theory, relation)
    )

    def is_the_one(t: Expr, u: Expr) -> Expr:
        return implies(relation(t, u), eq(u, relation.some(t)))

    schema = Schema(relation.head, is_the_one, is_determinacy=True)
    return establish(theory, statement, ON_PAIRS, obligations, using, [schema])


@once
def one_successor(theory: Theory, step: Predicate) -> Fact:
    return deterministic(theory, step, "if t --> u and t --> w, then u = w", basics(theory, step))


def _smaller_pairs(a: RuleUse, b: RuleUse) -> Iterator[tuple[tuple[Expr, Expr], ...]]:
    """The pairs of judgments, with smaller derivations, that may have one left side."""
    yield from product(a.premises, b.premises)
    yield from (((a.left, a.right), premise) for premise in b.premises if premise[0] == a.left)
    yield from ((premise, (b.left, b.right)) for premise in a.premises if premise[0] == b.left)


@once
def forks_meet(theory: Theory, step: Predicate, most: int) -> Fact:
    """Two steps from one term can be brought together by at most `most` steps on each side."""
    session = theory.session

    def meet(first: Expr, second: Expr) -> Expr:
        end = session.variable(TERM)
        paths = [
            [start, *(session.variable(TERM) for _ in range(most - 1)), end]
            for start in (first, second)
        ]
        return and_(*(or_(eq(t, u), step(t, u)) for path in paths for t, u in pairwise(path)))

    def obligation(name: str, a: RuleUse, b: RuleUse) -> Obligation:
        hypotheses = (
            implies(eq(t, also_t), meet(u, w)) for (t, u), (also_t, w) in _smaller_pairs(a, b)
        )
        # The goal is denied by two growing sets, around each result, that never touch.
        sets = [[session.function("near", [TERM], BOOL) for _ in range(most + 1)] for _ in "ab"]

        def spread(t: Expr, u: Expr) -> Expr:
            return and_(*(
                implies(and_(Expr(near, BOOL, t), step(t, u)), Expr(further, BOOL, u))
                for side in sets
                for near, further in pairwise(side)
            ))  # fmt: skip

        def apart(t: Expr) -> Expr:
            nested = (
                implies(Expr(near, BOOL, t), Expr(further, BOOL, t))
                for side in sets
                for near, further in pairwise(side)
            )
            return and_(*nested, not_(and_(*(Expr(side[-1], BOOL, t) for side in sets))))

        starts = and_(Expr(sets[0][0], BOOL, a.right), Expr(sets[1][0], BOOL, b.right))
        denials = [Schema(step.head, spread), step_everywhere(step)]
        denials += [Schema(side[i], apart) for side in sets for i in (0, 1)]
        assumed = and_(derived(theory, step, a), derived(theory, step, b), *hypotheses)
        return Obligation(name, (a.left,), assumed, not_(starts), denials=denials)

    within = "one step" if most == 1 else f"{most} steps"
    statement = f"if t --> u and t --> w, then u and w meet within {within} each"
    obligations = (obligation(*case) for case in pair_cases(theory, step))
    return establish(theory, statement, ON_PAIRS, obligations, basics(theory, step))


@once
def makes_progress(theory: Theory, step: Predicate, category: Category[Any]) -> Fact:
    def claim(t: Expr) -> Expr:
        return implies(theory.member(category, t), or_(theory.is_value(t), step.applies(t)))

    statement = f"{category.description} is a value or steps"
    return on_terms(theory, statement, claim, sorted_well(theory, step))


def all_step(theory: Theory, step: Predicate) -> Fact:
    return on_terms(theory, "every term steps", step.applies, sorted_well(theory, step))


@once
def is_positive(theory: Theory, measure: Measure) -> Fact:
    def claim(t: Expr) -> Expr:
        return less(number(0), measure(t))

    return on_terms(theory, f"{measure} of a term is positive", claim, stated_at=measure.head)


@once
def shrinks(theory: Theory, step: Predicate, measure: Measure) -> Fact:
    using = [is_positive(theory, measure), *basics(theory, step)]
    statement = f"a step lowers {measure}{step.label}"
    return on_derivations(theory, statement, step, lambda t, u: less(measure(u), measure(t)), using)


@once
def terminates(theory: Theory, step: Predicate) -> Fact:
    try:
        return shrinks(theory, step, theory.measure({}))
    except Unproved:
        if (numbers := theory.measure_search.find(step.rules)) is None:
            raise
    return shrinks(theory, step, theory.measure(numbers))


class Strategy(NamedTuple):
    """Some of a relation's rules, and the lemma that they cannot be followed for ever."""

    step: Predicate
    ends: Fact


@once
def strategy(theory: Theory, step: Predicate) -> Strategy:
    """To reach a result it is enough that some path does, so rules that loop may be left out."""
    for ends in if_provable(terminates, theory, step):
        return Strategy(step, ends)
    find = theory.measure_search.find
    kept = [rule for rule in step.rules if find([rule], plain=True) is not None]
    for rule in step.rules:
        if rule not in kept and find([*kept, rule]) is not None:
            kept.append(rule)
    dropped = [rule.name for rule in step.rules if rule not in kept]
    label = f"{step.label}, leaving out {', '.join(dropped)}"
    fewer = theory.relation(step.rules.without(*dropped), label)
    return Strategy(fewer, terminates(theory, fewer))
