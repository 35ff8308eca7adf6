"""Type safety by the plan of TAPL 9.3 and 13.5, and a user's `Theorem` by some induction."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Final

from denote.core.statements import Theorem
from denote.core.syntax.substitution import substitute
from denote.proof.claims.relations import Typing, implication
from denote.proof.kernel.definitions import clauses_of
from denote.proof.kernel.facts import Fact, Hint
from denote.proof.kernel.formulas import NAME, Claim, not_, parts_of, variable, widened
from denote.proof.kernel.induction import Goal, directly, on_derivations, on_terms
from denote.proof.kernel.sorts import is_set, updated
from denote.proof.tactics import steps
from denote.proof.tactics.attempts import Attempts, ProofRule, first_of, on_first, once
from denote.proof.tactics.triggers import HEAVY, is_judgment, marker

_MOST_INDUCTIONS: Final = 3
_MOST_LEMMAS: Final = 4


def progress(attempts: Attempts, typing: Typing) -> list[Fact]:
    using = steps.sorts_are_kept(attempts, attempts.theory.step)
    title = "if ⊢ t : T, then t is a value or steps"
    return [attempts.prove(on_derivations, title, on_first(typing.progress()), using)]


@once
def _weakening(attempts: Attempts, typing: Typing) -> Fact:
    t, type_ = typing.term("t"), typing.type("T")
    small, large = ((typing.gamma(a), typing.sigma(b)) for a, b in (("Γ", "Σ"), ("Δ", "Σ'")))
    given = typing(*small, t, type_), *map(typing.included, small, large)
    title = "if Γ ⊢ t : T and Γ ⊆ Δ, then Δ ⊢ t : T"
    return attempts.prove(on_derivations, title, on_first([Claim(given, typing(*large, t, type_))]))


def _substitution(attempts: Attempts, typing: Typing) -> Fact:
    substitution, sigma, x = attempts.theory.substitution, typing.sigma("Σ"), variable("x", NAME)
    (gamma,), (delta,), t, v = (
        typing.gamma("Γ"),
        typing.gamma("Δ"),
        typing.term("t"),
        typing.term("v"),
    )
    type_, its = typing.type("T"), typing.type("U")
    typed, is_closed = typing((gamma,), sigma, t, type_), typing(typing.closed, sigma, v, its)
    goals = on_first([Claim([typed, not_(is_set(gamma, x))], substitution.is_fresh(widened(t), x))])
    title = "if Γ ⊢ t : T and x is not in Γ, then x is not free in t"
    using = [attempts.prove(on_derivations, title, goals), _weakening(attempts, typing)]
    inner, result = updated(delta, x, its), typing((delta,), sigma, substitution(t, v, x), type_)
    goals = on_first([Claim([typed, is_closed, typing.included((gamma,), (inner,))], result)])
    title = "if Γ ⊢ t : T, Γ ⊆ Δ, x:U and ⊢ v : U, then Δ ⊢ t[v/x] : T"
    general = attempts.prove(on_derivations, title, goals, using)
    goal = Goal(Claim([is_closed, typing((inner,), sigma, t, type_)], result))
    title = "if ⊢ v : U and Δ, x:U ⊢ t : T, then Δ ⊢ t[v/x] : T"
    return attempts.prove(directly, title, [goal], [general], opaque=[typing.symbol])


def _wider_stores(attempts: Attempts, typing: Typing) -> Iterator[Hint]:
    """Has Z3 try `Σ` itself for `Σ'`, and `Σ` with the type of a value that is stored."""
    for sigma in typing.sigma("Σ"):
        m, x = variable("m", attempts.theory.sorts.memory), variable("x", NAME)
        v, type_ = typing.term("v"), typing.type("T")
        store = typing.is_ill_typed(sigma, m)
        stored = attempts.triggers.know(typing(typing.closed, (sigma,), v, type_)), updated(m, x, v)
        for wider, trigger in (sigma, [store]), (updated(sigma, x, type_), [store, *stored]):
            tried = marker(not_(typing.included((sigma,), (wider,))))
            yield Hint(Claim([not_(store)], tried), trigger=trigger, weight=HEAVY)


def preservation(attempts: Attempts, typing: Typing) -> list[Fact]:
    theory = attempts.theory
    built = parts_of(*(clause.then for _, clause in clauses_of(theory.step)))
    using = list(steps.sorts_are_kept(attempts, theory.step))
    if typing.closed and any(it.head.origin is substitute for it in built):
        using += _substitution(attempts, typing), _weakening(attempts, typing)
    if typing.sigma_sorts:
        using.append(_weakening(attempts, typing))
    goals, title = on_first(typing.preservation()), "if t --> u and ⊢ t : T, then ⊢ u : T"
    hints = _wider_stores(attempts, typing)
    return [attempts.prove(on_derivations, title, goals, using, opaque=[theory.step], hints=hints)]


def theorem(attempts: Attempts, stated: Theorem) -> list[Fact]:
    """Each way is tried alone, and then with the last theorems that were proved."""
    (claim,), root = implication(attempts.theory, stated), attempts.theory.sorts.root
    terms = [it for it in claim.variables if widened(it).sort is root][:_MOST_INDUCTIONS]
    ways: list[tuple[ProofRule, Goal]] = [
        *((on_derivations, Goal(claim, it)) for it in claim.given if is_judgment(it)),
        *((on_terms, Goal(claim, it)) for it in terms),
        (directly, Goal(claim, name=stated.name)),
    ]
    proved = _proved(attempts)

    def way(rule: ProofRule, goal: Goal, earlier: Sequence[Fact]) -> Fact:
        hints = (h for it in earlier for h in attempts.triggers.of_hypothesis(it.claims[0], it))
        return attempts.prove(rule, stated.statement, [goal], hints=hints)

    lemmas = [[], proved[-_MOST_LEMMAS:]] if proved else [[]]
    proved.append(first_of(*(partial(way, *it, earlier) for earlier in lemmas for it in ways)))
    return proved[-1:]


@once
def _proved(_: Attempts) -> list[Fact]:
    return []
