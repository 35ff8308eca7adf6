"""Type safety by the plan of TAPL 9.3 and 13.5, and a user's `Theorem` by some induction."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import product
from typing import Final

from denote.core.statements import Theorem
from denote.core.syntax.substitution import substitute
from denote.proof.claims.relations import Typing, implication
from denote.proof.kernel.definitions import clauses_of
from denote.proof.kernel.facts import Hint
from denote.proof.kernel.formulas import NAME, Claim, not_, parts_of, variable, widened
from denote.proof.kernel.induction import Goal, directly, on_derivations, on_terms
from denote.proof.kernel.sorts import is_set, updated
from denote.proof.tactics import steps
from denote.proof.tactics.attempts import Attempts, Facts, ProofRule, first_of, once
from denote.proof.tactics.triggers import HEAVY, is_judgment, marker

_MOST_INDUCTIONS: Final = 3
_MOST_LEMMAS: Final = 4


def progress(attempts: Attempts, typing: Typing) -> Facts:
    argument = attempts.using(steps.sorts_are_kept(attempts, attempts.theory.step))
    return argument.on_derivations("if ⊢ t : T, then t is a value or steps", *typing.progress())


@once
def _weakening(attempts: Attempts, typing: Typing) -> Facts:
    t, type_ = typing.term("t"), typing.type("T")
    small, large = ((typing.gamma(a), typing.sigma(b)) for a, b in (("Γ", "Σ"), ("Δ", "Σ'")))
    given = typing(*small, t, type_), *map(typing.included, small, large)
    title = "if Γ ⊢ t : T and Γ ⊆ Δ, then Δ ⊢ t : T"
    return attempts.using().on_derivations(title, Claim(given, typing(*large, t, type_)))


def _substitution(attempts: Attempts, typing: Typing) -> Facts:
    substitution, sigma, x = attempts.theory.substitution, typing.sigma("Σ"), variable("x", NAME)
    (gamma,), (delta,) = map(typing.gamma, "ΓΔ")
    t, v, type_, its = *map(typing.term, "tv"), *map(typing.type, "TU")
    typed, is_closed = typing((gamma,), sigma, t, type_), typing(typing.closed, sigma, v, its)
    claim = Claim([typed, not_(is_set(gamma, x))], substitution.is_fresh(widened(t), x))
    title = "if Γ ⊢ t : T and x is not in Γ, then x is not free in t"
    is_fresh = attempts.using().on_derivations(title, claim)
    argument = attempts.using(is_fresh, _weakening(attempts, typing))
    inner, result = updated(delta, x, its), typing((delta,), sigma, substitution(t, v, x), type_)
    claim = Claim([typed, is_closed, typing.included((gamma,), (inner,))], result)
    title = "if Γ ⊢ t : T, Γ ⊆ Δ, x:U and ⊢ v : U, then Δ ⊢ t[v/x] : T"
    argument = attempts.using(argument.on_derivations(title, claim)).hiding(typing.symbol)
    claim = Claim([is_closed, typing((inner,), sigma, t, type_)], result)
    return argument.directly("if ⊢ v : U and Δ, x:U ⊢ t : T, then Δ ⊢ t[v/x] : T", claim)


def _wider_stores(attempts: Attempts, typing: Typing) -> Iterator[Hint]:
    """Has Z3 try `Σ` itself for `Σ'`, and `Σ` with the type of a value that is stored."""
    (sigma,), m = typing.sigma("Σ"), variable("m", attempts.theory.sorts.memory)
    x = variable("x", NAME)
    v, type_, store = typing.term("v"), typing.type("T"), typing.is_ill_typed(sigma, m)
    stored = attempts.triggers.know(typing(typing.closed, (sigma,), v, type_)), updated(m, x, v)
    for wider, trigger in (sigma, [store]), (updated(sigma, x, type_), [store, *stored]):
        tried = marker(not_(typing.included((sigma,), (wider,))))
        yield Hint(Claim([not_(store)], tried), trigger=trigger, weight=HEAVY)


def preservation(attempts: Attempts, typing: Typing) -> Facts:
    step = attempts.theory.step
    built = parts_of(*(it.then for _, it in clauses_of(step)))
    argument = attempts.using(steps.sorts_are_kept(attempts, step)).hiding(step)
    if typing.closed and any(it.head.origin is substitute for it in built):
        argument = argument.using(_substitution(attempts, typing), _weakening(attempts, typing))
    if typing.sigma_sorts:
        argument = argument.using(_weakening(attempts, typing))
        argument = replace(argument, hints=[*_wider_stores(attempts, typing)])
    return argument.on_derivations("if t --> u and ⊢ t : T, then ⊢ u : T", *typing.preservation())


def theorem(attempts: Attempts, stated: Theorem) -> Facts:
    """Each way is tried alone, and then with the last theorems that were proved."""
    (claim,), root = implication(attempts.theory, stated), attempts.theory.sorts.root
    terms = [it for it in claim.variables if widened(it).sort is root][:_MOST_INDUCTIONS]
    ways: list[tuple[ProofRule, Goal]] = [
        *((on_derivations, Goal(claim, it)) for it in claim.given if is_judgment(it)),
        *((on_terms, Goal(claim, it)) for it in terms),
        (directly, Goal(claim, name=stated.name)),
    ]
    lemmas = dict.fromkeys([(), tuple(attempts.theorems[-_MOST_LEMMAS:])])
    tries = product(map(attempts.using().assuming, lemmas), ways)
    facts = first_of(
        *(partial(it.prove, rule, stated.statement, [goal]) for it, (rule, goal) in tries)
    )
    attempts.theorems += facts
    return facts
