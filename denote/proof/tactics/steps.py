"""Lemmas about one relation: what it gives, what is normal, and what is determined."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from denote.core.base.errors import listing
from denote.core.base.graphs import reachable
from denote.core.inference.judgments import RelationKind
from denote.core.syntax.patterns import Category
from denote.proof.claims import styles
from denote.proof.claims.notions import Notions, defined, label_of
from denote.proof.kernel.definitions import clauses_of, relation
from denote.proof.kernel.facts import Hint, Obligation, proves
from denote.proof.kernel.formulas import (
    FALSE, Claim, Expr, Sort, Symbol, and_, bare, eq, free_in, is_within, less, not_, or_,
    variable, widened,
)  # fmt: skip
from denote.proof.kernel.induction import Goal, directly, on_derivations
from denote.proof.tactics.attempts import Attempts, Facts, first_of, on_first, once
from denote.proof.tactics.measures import lowering_measure
from denote.proof.tactics.triggers import is_judgment


@once
def calls_return(attempts: Attempts, *kinds: RelationKind) -> Facts:
    goals = [Goal(it, name=name) for name, it in styles.calls_return(attempts.theory, *kinds)]
    judgments = (it.head for goal in goals for it in goal.claim.given if is_judgment(it))
    argument = attempts.using().hiding(*judgments)
    return argument.prove(directly, "no operation raises", goals) if goals else []


def _right_sides(theory: Notions, symbol: Symbol, sort: Sort, memory: Expr) -> Iterator[list[Expr]]:
    """Guesses at the forms of the right sides for the terms of a sort, the strongest first."""
    term, sorts = widened(variable("t'", sort), theory.sorts.program), theory.sorts
    if memory.sort is not sorts.memory:
        yield [term]
        return
    sides = ((bare(it.then.args[0]), it.then.args[-1]) for _, it in clauses_of(symbol))
    shapes = [right.head for it, right in sides if is_within(it.sort, sort) or not it.is_built]
    other = variable("m'", sorts.memory)
    every = sorts.alone(term), sorts.final(other), sorts.config(term, other)
    forms = [it for it in every if it.head in shapes]
    yield from ([it] for it in [sorts.config(term, memory), *forms] if it.head in shapes)
    if len(forms) > 1:
        yield forms


@once
def sorts_are_kept(attempts: Attempts, symbol: Symbol) -> Facts:
    """What forms the right sides have, for the terms of each sort."""
    theory, guesses = attempts.theory, []
    for sort in theory.program_sorts:
        if sort is not theory.right and not all(it.is_injection for it in sort.constructors):
            start, (u,) = theory.start(variable("t", sort)), theory.results("u")
            for forms in _right_sides(theory, symbol, sort, start[-1]):
                some = [it for it in free_in(forms) if it not in start]
                guesses.append(Claim([symbol(*start, u)], or_(*(eq(u, it) for it in forms)), some))

    def title(goals: Sequence[Goal]) -> str:
        names = dict.fromkeys(bare(it.claim.given[0].args[0]).sort.name for it in goals)
        return f"{symbol.origin} keeps the sort {listing(names, 'and')}{label_of(symbol)}"

    return attempts.using().hiding(symbol).strongest(on_derivations, title, on_first(guesses))


def categories_of(attempts: Attempts, *symbols: Symbol) -> list[Category[Any]]:
    """The values, and the other categories that some relations speak of."""
    starts, mentioned = [attempts.theory.is_value, *symbols], attempts.triggers.mentioned
    found = reachable(
        starts, lambda each: (it for it in mentioned(each) if isinstance(it.origin, Category))
    )
    return [it.origin for it in found if isinstance(it.origin, Category)]


@once
def basics(attempts: Attempts, step: Symbol) -> Facts:
    """What most arguments about steps need: which categories are normal, or else at rest."""
    theory, facts = attempts.theory, sorts_are_kept(attempts, step)
    start, (u,) = theory.start(), theory.results("u")
    members = [theory.category(it)(widened(start[0])) for it in categories_of(attempts, step)]
    stays = eq(u, theory.side(start))
    for then, words in (FALSE, "does not step"), (stays, "steps only to itself"):
        claims = [Claim([step(*start, u), it], then) for it in members]

        def title(goals: Sequence[Goal], words: str = words) -> str:
            names = dict.fromkeys(it.claim.given[1].head.origin.description for it in goals)
            return f"{listing(names)} {words}{label_of(step)}"

        facts = facts + attempts.using(facts).strongest(on_derivations, title, on_first(claims))
        members = [it.given[1] for it in claims if not proves(facts, [it])]
    return facts


@once
def values_are_normal(attempts: Attempts) -> Facts:
    known = basics(attempts, attempts.theory.step)
    if proves(known, claims := styles.values_are_normal(attempts.theory)):
        return known
    return attempts.using(known).on_derivations("no value steps", *claims)


@once
def functional_relations(attempts: Attempts, symbol: Symbol) -> Facts:
    """Of the declared relations that some rules rest on, those whose outputs are unique."""
    found, guesses = reachable([symbol], attempts.triggers.mentioned), []
    for each in (it for it in found[1:] if it.outputs):
        one = [variable("x", sort) for sort in each.takes]
        other = [variable("y", it.sort) if i in each.outputs else it for i, it in enumerate(one)]
        guesses.append(Claim([each(*one), each(*other)], and_(*map(eq, one, other))))
    title = "the declared relations that the rules use have unique outputs"
    return attempts.using().strongest(on_derivations, title, on_first(guesses))


@once
def determinacy(attempts: Attempts) -> Facts:
    step, claims = attempts.theory.step, styles.determinacy(attempts.theory)
    argument = attempts.using(basics(attempts, step), functional_relations(attempts, step))
    return argument.on_derivations("if t --> u and t --> w, then u = w", *claims)


def never_stuck(attempts: Attempts, category: Category[Any]) -> Facts:
    claims = styles.never_stuck(attempts.theory, category)
    argument = attempts.using(sorts_are_kept(attempts, attempts.theory.step))
    return argument.on_terms(f"{category.description} is a value or steps", *claims)


def termination(attempts: Attempts) -> Facts:
    theory, (claim,) = attempts.theory, styles.termination(attempts.theory)
    (t,), (n,) = claim.variables, claim.some
    measure, falls = lowering_measure(attempts, theory.step)
    argument = attempts.using(falls).hiding(theory.step, measure.symbol)
    bound = Claim([theory.can_take(t, n)], less(n, measure(t)))
    is_bounded = argument.on_derivations(f"a term takes fewer steps than {measure}", bound)

    def at_the_measure(case: Obligation) -> list[Hint]:
        return [Hint(it, at={n: measure(case.values[t])}) for it in case.negations]

    argument = replace(argument.using(is_bounded), in_case=at_the_measure)
    return argument.directly("no term steps for ever", claim)


def _within(theory: Notions, most: int) -> Symbol:
    """The relation of at most so many steps."""
    symbol = relation(f"{{0}} -->* {{1}} within {most}", theory.right, theory.right, outputs=(1,))
    t, u, w = theory.results("t u w")
    rest = [_within(theory, most - 1)(u, w)] if most > 1 else []
    longer = Claim([theory.step(t, u if rest else w), *rest], symbol(t, w))
    return defined(symbol, Claim((), symbol(t, t)), longer)


def _forks_meet(attempts: Attempts, most: int) -> Facts:
    theory, step = attempts.theory, attempts.theory.step
    near, (t, u, w, e) = _within(theory, most), theory.results("t u w e")
    claim = Claim([step(t, u), step(t, w)], and_(near(u, e), near(w, e)), [e])
    within = "one step" if most == 1 else f"{most} steps"
    title = f"if t --> u and t --> w, then u and w meet within {within} each"
    return attempts.using(basics(attempts, step)).on_derivations(title, claim)


def unique_normal_forms(attempts: Attempts) -> Facts:
    """All ways but one show first that a step keeps each normal form of a term."""
    theory, step = attempts.theory, attempts.theory.step
    t, u, n = theory.results("t u n")
    ends = [theory.reaches((t,), n), not_(theory.can_step(n))]
    argument = attempts.using().hiding(step)
    kept = Claim([*ends, step(t, u)], theory.reaches((u,), n))
    title = "if t has the normal form n and t --> u, then u has it too"

    def for_want_of_any() -> Facts:
        moves = Claim((), step(t, u), [u])
        return attempts.using(sorts_are_kept(attempts, step)).on_terms("every term steps", moves)

    def by_newman(most: int) -> Facts:
        measure, falls = lowering_measure(attempts, step)
        meeting = argument.using(falls, _forks_meet(attempts, most))
        return meeting.hiding(measure.symbol).on_measure(title, kept, measure(t))

    lemma = first_of(
        lambda: argument.using(determinacy(attempts)).on_derivations(title, kept),
        for_want_of_any,
        lambda: argument.using(_forks_meet(attempts, 1)).on_derivations(title, kept),
        lambda: by_newman(2),
        lambda: by_newman(3),
    )
    claims = styles.unique_normal_forms(theory)
    return argument.assuming(lemma).on_derivations("a term has at most one normal form", *claims)
