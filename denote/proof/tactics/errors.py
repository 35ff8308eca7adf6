"""Lemmas about rules that take stuck terms to a term for errors (TAPL, Exercise 3.5.16)."""

from functools import partial

from denote.core.syntax.terms import Node
from denote.proof.claims import styles
from denote.proof.claims.notions import label_of
from denote.proof.kernel.formulas import FALSE, Claim, Symbol, and_, eq, or_, widened
from denote.proof.kernel.induction import on_derivations
from denote.proof.kernel.theory import Lowering
from denote.proof.tactics import steps
from denote.proof.tactics.attempts import Attempts, Facts, on_first
from denote.proof.tactics.data_meanings import (
    about_paths, about_values, agree_with_steps, paths_end, paths_keep_meanings, steps_down,
)  # fmt: skip
from denote.proof.tactics.measures import is_positive, measure_of


def by_stuck_terms(attempts: Attempts, wider: Symbol, error: Node) -> Facts:
    """A new path is an old one up to a stuck term. Then it meets only smaller stuck terms."""
    theory, step, label = attempts.theory, attempts.theory.step, label_of(wider)
    size, reaches, is_stuck = measure_of(attempts, ()), theory.paths(wider), theory.is_stuck
    (t, u, w), wrong = theory.results("t u w"), Lowering(theory).built(error, theory.right)
    argument = attempts.using(is_positive(attempts, size), steps.basics(attempts, step))
    argument = argument.using(steps.sorts_are_kept(attempts, wider))
    members = (theory.category(it)(widened(t)) for it in steps.categories_of(attempts, wider))
    goals = on_first(Claim([step(t, u), it], FALSE) for it in members)
    title = "what the new rules match does not step"
    argument = argument.using(argument.strongest(on_derivations, title, goals))
    rests = argument.directly(f"{error} is stuck", Claim((), is_stuck(wrong)))
    old = argument.on_derivations(f"a step is a step{label} too", Claim([step(t, u)], wider(t, u)))
    claim = Claim([wider(t, u)], or_(step(t, u), and_(is_stuck(t), is_stuck(u), size.falls(t, u))))
    title = f"a step{label} is an old step, or takes a stuck term to a smaller stuck term"
    new = argument.on_derivations(title, claim)
    claim = Claim((), or_(eq(t, wrong), theory.value(t), wider(t, u)), [u])
    moves = argument.on_terms(f"a term is {error}, is a value or steps{label}", claim)

    using = attempts.using().hiding(step, wider, size.symbol, theory.is_value).using
    argument = using(is_positive(attempts, size), rests, old, new)
    claim = Claim([is_stuck(t)], reaches(t, wrong))
    ends = argument.using(moves).on_measure(f"a stuck term reaches {error}{label}", claim, size(t))
    gets_stuck = and_(theory.reaches((t,), u), is_stuck(u), is_stuck(w))
    claim = Claim([reaches(t, w)], or_(theory.reaches((t,), w), gets_stuck), [u])
    title = f"a path{label} is an old path, or joins two stuck terms to one"
    claims, joins = styles.errors_agree(theory, wider, error), argument.on_derivations(title, claim)
    there = using(old, ends).on_derivations(f"old paths are paths{label}", *claims[::2])
    return there + using(rests, joins).directly(f"paths{label} say no more", *claims[1::2])


def by_meanings(attempts: Attempts, wider: Symbol, error: Node) -> Facts:
    """Under either rules, a term reaches what has its meaning."""
    theory, wrong = attempts.theory, Lowering(attempts.theory).built(error, attempts.theory.right)
    facts = agree_with_steps(attempts) + paths_keep_meanings(attempts, wider)
    facts += about_values(attempts)
    claim = Claim((), theory.means.is_wrong(wrong))
    facts += attempts.using().directly(f"{error} means Wrong", claim)
    moves = steps_down(attempts, wider, partial(eq, wrong), f"is {error}")
    facts += paths_end(attempts, wider, partial(eq, wrong), f"{error}{label_of(wider)}", moves)
    argument = about_paths(attempts, wider).using(facts).hiding(theory.step)
    argument = argument.hiding(theory.paths(theory.step), theory.paths(wider))
    claims = styles.errors_agree(theory, wider, error)
    return argument.directly("both sets of rules agree with the meanings", *claims)
