"""Lemmas about rules that take stuck terms to a term for errors (TAPL, Exercise 3.5.16)."""

from denote.core.inference.judgments import STEP
from denote.core.syntax.terms import Node
from denote.proof.claims import styles
from denote.proof.claims.notions import label_of
from denote.proof.kernel.facts import Fact
from denote.proof.kernel.formulas import Claim, Symbol, and_, eq, or_
from denote.proof.kernel.induction import Goal, directly, on_derivations, on_measures, on_terms
from denote.proof.kernel.theory import Lowering
from denote.proof.tactics import data_meanings, steps
from denote.proof.tactics.attempts import Attempts, on_first
from denote.proof.tactics.measures import is_positive, measure_of, useful_measure


def by_stuck_terms(attempts: Attempts, wider: Symbol, error: Node) -> list[Fact]:
    """A new path is an old one up to a stuck term. Then it meets only smaller stuck terms."""
    theory, step, label = attempts.theory, attempts.theory.step, label_of(wider)
    size, reaches, is_stuck = measure_of(attempts, ()), theory.paths(wider), theory.is_stuck
    (t, u, w), wrong = theory.results("t u w"), Lowering(theory).built(error, theory.right)
    using = [
        is_positive(attempts, size),
        *steps.basics(attempts, step),
        *steps.sorts_are_kept(attempts, wider),
    ]
    members = (theory.category(it) for it in steps.categories_of(attempts, wider))
    normal = on_first(
        Claim([step(t, u), it(theory.sorts.fitted(t, it.takes[0]))], or_()) for it in members
    )
    using += attempts.strongest(
        on_derivations, lambda _: "what the new rules match does not step", normal, using
    )
    new = Claim([wider(t, u)], or_(step(t, u), and_(is_stuck(t), is_stuck(u), size.falls(t, u))))
    moves = Claim((), or_(eq(t, wrong), theory.value(t), wider(t, u)), [u])
    facts = [using[0]] + [
        attempts.prove(rule, title, goals, using)
        for rule, title, goals in (
            (directly, f"{error} is stuck", [Goal(Claim((), is_stuck(wrong)))]),
            (
                on_derivations,
                f"a step is a step{label} too",
                on_first([Claim([step(t, u)], wider(t, u))]),
            ),
            (
                on_derivations,
                f"a step{label} is an old step, or takes a stuck term to a smaller stuck term",
                on_first([new]),
            ),
            (on_terms, f"a term is {error}, is a value or steps{label}", [Goal(moves, t)]),
        )
    ]
    opaque, claims = (
        (step, wider, size.symbol, theory.is_value),
        styles.errors_agree(theory, wider, error),
    )
    goal = Goal(Claim([is_stuck(t)], reaches(t, wrong)), measure=size(t))
    facts.append(
        attempts.prove(
            on_measures, f"a stuck term reaches {error}{label}", [goal], facts, opaque=opaque
        )
    )
    gets_stuck = and_(theory.reaches((t,), u), is_stuck(u), is_stuck(w))
    goals = on_first([Claim([reaches(t, w)], or_(theory.reaches((t,), w), gets_stuck), [u])])
    title = f"a path{label} is an old path, or joins two stuck terms to one"
    facts.append(attempts.prove(on_derivations, title, goals, facts[:-2], opaque=opaque))
    there = attempts.prove(
        on_derivations,
        f"old paths are paths{label}",
        on_first(claims[0:3:2]),
        [facts[2], facts[-2]],
        opaque=opaque,
    )
    back = attempts.prove(
        directly,
        f"paths{label} say no more",
        map(Goal, claims[1:4:2]),
        [facts[1], facts[-1]],
        opaque=opaque,
    )
    return [*steps.calls_return(attempts, STEP), there, back]


def by_meanings(attempts: Attempts, wider: Symbol, error: Node) -> list[Fact]:
    """Under either rules, a term reaches what has its meaning."""
    theory, means, label = attempts.theory, attempts.theory.means, label_of(wider)
    wrong, facts = (
        Lowering(theory).built(error, theory.right),
        data_meanings.agree_with_steps(attempts),
    )
    using = [
        facts[-1],
        *data_meanings.paths_keep_meanings(attempts, wider),
        *data_meanings.about_values(attempts),
    ]
    using.append(
        attempts.prove(directly, f"{error} means Wrong", [Goal(Claim((), means.is_wrong(wrong)))])
    )
    moves = data_meanings.steps_down(
        attempts, wider, lambda it: eq(it, wrong), f"a term is {error}"
    )
    title = f"each term reaches a value or {error}{label}"
    using.append(
        data_meanings.paths_end(
            attempts, wider, lambda it: or_(theory.value(it), eq(it, wrong)), title, [moves]
        )
    )
    goals = [
        Goal(it, name=f"part {i + 1}")
        for i, it in enumerate(styles.errors_agree(theory, wider, error)[:4])
    ]
    paths = map(theory.paths, (theory.step, wider))
    opaque = (
        theory.step,
        wider,
        *paths,
        means.function,
        useful_measure(attempts, wider)[0].symbol,
        theory.is_value,
    )
    return [
        *facts,
        attempts.prove(
            directly, "both sets of rules agree with the meanings", goals, using, opaque=opaque
        ),
    ]
