"""Lemmas about one relation: what it gives, what is normal, and what is determined."""

from collections.abc import Iterator, Sequence
from typing import Any

from denote.core.base.errors import listing
from denote.core.inference.judgments import STEP, RelationKind
from denote.core.syntax.patterns import Category
from denote.proof.claims import styles
from denote.proof.claims.notions import Notions, defined, label_of
from denote.proof.kernel.definitions import clauses_of, relation
from denote.proof.kernel.facts import Fact, proves
from denote.proof.kernel.formulas import (
    FALSE, Claim, Expr, Sort, Symbol, and_, bare, eq, free_in, is_within, not_, or_, variable,
    widened,
)  # fmt: skip
from denote.proof.kernel.induction import Goal, directly, on_derivations, on_measures, on_terms
from denote.proof.tactics.attempts import Attempts, first_of, on_first, once
from denote.proof.tactics.measures import is_positive, lowering_measure, steps_lower
from denote.proof.tactics.triggers import is_judgment, symbols_in


def arrow_of(symbol: Symbol) -> str:
    return "⇓" if "⇓" in symbol.name else "-->"


@once
def calls_return(attempts: Attempts, *kinds: RelationKind) -> list[Fact]:
    goals = [Goal(it, name=name) for name, it in styles.calls_return(attempts.theory, *kinds)]
    judgments = [it.head for goal in goals for it in goal.claim.given if is_judgment(it)]
    return (
        [attempts.prove(directly, "no operation raises", goals, opaque=judgments)] if goals else []
    )


def _right_sides(theory: Notions, symbol: Symbol, sort: Sort, memory: Expr) -> Iterator[list[Expr]]:
    """Guesses at the forms of the right sides for the terms of a sort, the strongest first."""
    term, sorts = widened(variable("t'", sort), theory.sorts.program), theory.sorts
    if memory.sort is not sorts.memory:
        yield [term]
        return
    heads = (clause.then.args for _, clause in clauses_of(symbol))
    own = (
        it[-1].head for it in heads if is_within(bare(it[0]).sort, sort) or not bare(it[0]).is_built
    )
    shapes, other = list(dict.fromkeys(own)), variable("m'", sorts.memory)
    kept, changed = sorts.config(term, memory), sorts.config(term, other)
    forms = [it for it in (sorts.alone(term), sorts.final(other), changed) if it.head in shapes]
    yield from ([it] for it in [kept, *forms] if it.head in shapes)
    if len(forms) > 1:
        yield forms


@once
def sorts_are_kept(attempts: Attempts, symbol: Symbol) -> list[Fact]:
    """What forms the right sides have, for the terms of each sort."""
    theory, guesses = attempts.theory, []
    for sort in theory.sorts.all:
        has_own = not all(it.is_injection for it in sort.constructors)
        if is_within(sort, theory.sorts.program) and sort is not theory.right and has_own:
            start, (u,) = theory.start(variable("t", sort)), theory.results("u")
            for forms in _right_sides(theory, symbol, sort, start[-1]):
                some = [it for it in free_in(forms) if it not in start]
                guesses.append(Claim([symbol(*start, u)], or_(*(eq(u, it) for it in forms)), some))

    def title(goals: Sequence[Goal]) -> str:
        names = dict.fromkeys(bare(it.claim.given[0].args[0]).sort.name for it in goals)
        return f"{arrow_of(symbol)} keeps the sort {listing(names, 'and')}{label_of(symbol)}"

    return attempts.strongest(on_derivations, title, on_first(guesses), opaque=[symbol])


def categories_of(attempts: Attempts, *symbols: Symbol) -> list[Category[Any]]:
    """The values, and the other categories that some relations speak of."""
    found = [attempts.theory.is_value, *symbols]
    for symbol in found:
        inner = symbols_in(claim for _, claim in clauses_of(symbol))
        found += (it for it in inner if isinstance(it.origin, Category) and it not in found)
    return [it.origin for it in found if isinstance(it.origin, Category)]


@once
def basics(attempts: Attempts, step: Symbol) -> list[Fact]:
    """What most arguments about steps need: which categories are normal, or else at rest."""
    theory, categories = attempts.theory, categories_of(attempts, step)
    start, (u,) = theory.start(), theory.results("u")
    found = list(sorts_are_kept(attempts, step))
    for then, words in (
        (FALSE, "does not step"),
        (eq(u, theory.side(start)), "steps only to itself"),
    ):
        members = (theory.category(it)(widened(start[0])) for it in categories)
        claims = [Claim([step(*start, u), it], then) for it in members]

        def title(goals: Sequence[Goal], words: str = words) -> str:
            names = dict.fromkeys(it.claim.given[1].head.origin.description for it in goals)
            return f"{listing(names)} {words}{label_of(step)}"

        found += (facts := attempts.strongest(on_derivations, title, on_first(claims), found))
        categories = [
            it for it, c in zip(categories, claims, strict=True) if not proves(facts, [c])
        ]
    return found


@once
def values_are_normal(attempts: Attempts) -> list[Fact]:
    claims, known = (
        styles.values_are_normal(attempts.theory),
        basics(attempts, attempts.theory.step),
    )
    if proves(known, claims):
        return known
    return [attempts.prove(on_derivations, "no value steps", on_first(claims), known)]


@once
def functional_relations(attempts: Attempts, symbol: Symbol) -> list[Fact]:
    """Of the declared relations that some rules rest on, those whose outputs are unique."""
    found, guesses = [symbol], []
    for each in found:
        premises = (it for _, clause in clauses_of(each) for it in clause.given)
        found += dict.fromkeys(
            it.head for it in premises if is_judgment(it) and it.head not in found
        )
    for each in (it for it in found[1:] if it.outputs):
        one = [variable("x", sort) for sort in each.takes]
        other = [variable("y", it.sort) if i in each.outputs else it for i, it in enumerate(one)]
        guesses.append(Claim([each(*one), each(*other)], and_(*map(eq, one, other))))
    title = "the declared relations that the rules use have unique outputs"
    return attempts.strongest(on_derivations, lambda _: title, on_first(guesses))


@once
def determinacy(attempts: Attempts) -> list[Fact]:
    step = attempts.theory.step
    goals = on_first(styles.determinacy(attempts.theory))
    using = *basics(attempts, step), *functional_relations(attempts, step)
    return [attempts.prove(on_derivations, "if t --> u and t --> w, then u = w", goals, using)]


def never_stuck(attempts: Attempts, category: Category[Any]) -> list[Fact]:
    theory, title = attempts.theory, f"{category.description} is a value or steps"
    claim = styles.never_stuck(theory, category)[0]
    goals, using = [Goal(claim, claim.variables[0])], sorts_are_kept(attempts, theory.step)
    return [*calls_return(attempts, STEP), attempts.prove(on_terms, title, goals, using)]


def termination(attempts: Attempts) -> list[Fact]:
    theory, measure = attempts.theory, lowering_measure(attempts, attempts.theory.step)
    (claim,), opaque = styles.termination(theory), (theory.step, measure.symbol)
    using = [is_positive(attempts, measure), steps_lower(attempts, theory.step, measure)]
    (t,), (n,) = claim.variables, claim.some
    goals = on_first([Claim([theory.can_take(t, n)], measure.exceeds(t, n))])
    title = f"a term takes fewer steps than {measure}"
    using.append(attempts.prove(on_derivations, title, goals, using, opaque=opaque))
    title = "no term steps for ever"
    return [
        attempts.prove(
            directly, title, [Goal(claim)], using, opaque=opaque, witnesses={n: measure(t)}
        )
    ]


def _within(theory: Notions, most: int) -> Symbol:
    """The relation of at most so many steps."""
    symbol = relation(f"{{0}} -->* {{1}} within {most}", theory.right, theory.right, outputs=(1,))
    t, u, w = theory.results("t u w")
    longer = (
        [theory.step(t, u), _within(theory, most - 1)(u, w)] if most > 1 else [theory.step(t, w)]
    )
    return defined(symbol, Claim((), symbol(t, t)), Claim(longer, symbol(t, w)))


def _forks_meet(attempts: Attempts, most: int) -> Fact:
    theory, step = attempts.theory, attempts.theory.step
    near, (t, u, w, e) = _within(theory, most), theory.results("t u w e")
    goals = on_first([Claim([step(t, u), step(t, w)], and_(near(u, e), near(w, e)), [e])])
    within = "one step" if most == 1 else f"{most} steps"
    title = f"if t --> u and t --> w, then u and w meet within {within} each"
    return attempts.prove(on_derivations, title, goals, basics(attempts, step))


def unique_normal_forms(attempts: Attempts) -> list[Fact]:
    """All ways but one show first that a step keeps each normal form of a term."""
    theory, step = attempts.theory, attempts.theory.step
    goals, (t, u, n) = on_first(styles.unique_normal_forms(theory)), theory.results("t u n")
    ends = theory.reaches((t,), n), not_(theory.can_step(n))
    kept = Claim([*ends, step(t, u)], theory.reaches((u,), n))
    title = "if t has the normal form n and t --> u, then u has it too"

    def concluded(fact: Fact) -> list[Fact]:
        hints = [it for claim in fact.claims for it in attempts.triggers.of_hypothesis(claim, fact)]
        words = "a term has at most one normal form"
        return [attempts.prove(on_derivations, words, goals, opaque=[step], hints=hints)]

    def by_paths(*using: Fact) -> list[Fact]:
        return concluded(
            attempts.prove(on_derivations, title, on_first([kept]), using, opaque=[step])
        )

    def for_want_of_any() -> list[Fact]:
        using, goal = sorts_are_kept(attempts, step), Goal(Claim((), step(t, u), [u]), t)
        return concluded(attempts.prove(on_terms, "every term steps", [goal], using))

    def by_newman(most: int) -> list[Fact]:
        measure = lowering_measure(attempts, step)
        using = [is_positive(attempts, measure), steps_lower(attempts, step, measure)]
        using.append(_forks_meet(attempts, most))
        goal = Goal(kept, measure=measure(t))
        return concluded(
            attempts.prove(on_measures, title, [goal], using, opaque=[step, measure.symbol])
        )

    return first_of(
        lambda: by_paths(*determinacy(attempts)),
        for_want_of_any,
        lambda: by_paths(_forks_meet(attempts, 1)),
        lambda: by_newman(2),
        lambda: by_newman(3),
    )
