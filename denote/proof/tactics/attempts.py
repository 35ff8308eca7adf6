"""Hands goals to the kernel with the hints that they need, and remembers how each attempt went."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import wraps
from itertools import chain
from typing import Any, Concatenate, Final, ParamSpec, TypeVar, cast

from denote.core.syntax.terms import Node, fold
from denote.proof.claims.notions import Notions
from denote.proof.kernel import induction
from denote.proof.kernel.facts import Fact, Hint, Obligation, ProofPlan, Unproved
from denote.proof.kernel.formulas import Claim, Expr, Symbol, substituted
from denote.proof.kernel.induction import Goal
from denote.proof.kernel.solver import Effort
from denote.proof.tactics.triggers import Triggers, symbols_in

P = ParamSpec("P")
R = TypeVar("R")
A = TypeVar("A", bound=Any)
Facts = list[Fact]
ProofRule = Callable[[ProofPlan, Sequence[Goal]], Fact]
Title = str | Callable[[Sequence[Goal]], str]

_STEPS: Final = 2_000_000
_INSTANCES: Final = 25_000


def _height(_: Node, below: list[int]) -> int:
    return 1 + max(below, default=0)


class Attempts:
    """Z3 may go deep enough to unfold each of the `terms`, and each in the rules, to its leaves.

    Where there are `terms`, it compares maps and multiplies unknowns. Other proofs do without the
    first, and with a memory without the second, which keeps Z3 from straying.
    """

    def __init__(self, theory: Notions, terms: Sequence[object] = ()) -> None:
        parts = [it for rule in theory.definition.rules for it in (rule.conclusion, *rule.given)]
        size = max([0, *(fold(it, _height) for it in (*terms, *parts) if isinstance(it, Node))])
        multiplies = bool(terms) or not theory.definition.has_memory
        self.effort = Effort(_STEPS + 2_000 * size, _INSTANCES + 30 * size, multiplies, bool(terms))
        self.theory, self.triggers = theory, Triggers()
        self.failures: list[Unproved] = []
        self.lemmas: dict[object, object] = {}
        self.theorems: Facts = []
        """Those of the user's that have been proved so far."""

    def using(self, *known: Iterable[Fact]) -> "Argument":
        return Argument(self, tuple(dict.fromkeys(chain(*known))))


@dataclass(frozen=True)
class Argument:
    """Z3 gets the `known` lemmas, and the definitions of all that is mentioned and not `hidden`.

    Each way to prove gives a list with one fact, or raises `Unproved`.
    """

    attempts: Attempts
    known: tuple[Fact, ...]
    hidden: tuple[Symbol, ...] = ()
    hints: Sequence[Hint] = ()
    in_case: Callable[[Obligation], Iterable[Hint]] | None = None

    def using(self, *known: Iterable[Fact]) -> "Argument":
        return replace(self, known=tuple(dict.fromkeys(chain(self.known, *known))))

    def hiding(self, *symbols: Symbol) -> "Argument":
        return replace(self, hidden=(*self.hidden, *symbols))

    def assuming(self, facts: Iterable[Fact]) -> "Argument":
        """Use these lemmas as induction hypotheses are used: on what the case assumes."""
        claims = ((it, fact) for fact in facts for it in fact.claims)
        hints = (hint for it in claims for hint in self.attempts.triggers.of_hypothesis(*it))
        return replace(self, hints=[*self.hints, *hints])

    def directly(self, title: str, *claims: Claim) -> Facts:
        names = [f"part {i + 1}" for i in range(len(claims))] if claims[1:] else ["the claim"]
        goals = (Goal(it, name=name) for it, name in zip(claims, names, strict=True))
        return self.prove(induction.directly, title, goals)

    def on_derivations(self, title: str, *claims: Claim) -> Facts:
        """By induction on each claim's first premise."""
        return self.prove(induction.on_derivations, title, on_first(claims))

    def on_terms(self, title: str, *claims: Claim) -> Facts:
        """By induction on each claim's first variable."""
        return self.prove(induction.on_terms, title, (Goal(it, it.variables[0]) for it in claims))

    def on_measure(self, title: str, claim: Claim, measure: Expr) -> Facts:
        return self.prove(induction.on_measures, title, [Goal(claim, measure=measure)])

    def strongest(self, rule: ProofRule, title: Title, guesses: Iterable[Goal]) -> Facts:
        """Those of some guesses that can be proved together, if there are any."""
        goals = list(guesses)
        while goals:
            try:
                return self.prove(rule, title(goals) if callable(title) else title, goals)
            except Unproved as failure:
                self.attempts.failures.pop()
                kept = [it for it in goals if it.claim not in [c.goal for c in failure.left]]
                goals = kept if len(kept) < len(goals) else []
        return []

    def prove(self, rule: ProofRule, title: str, goals: Iterable[Goal]) -> Facts:
        goals, triggers = list(goals), self.attempts.triggers
        every = [*self.hints, *(hint for fact in self.known for hint in triggers.of_lemma(fact))]
        measures = (Claim((), it.measure) for it in goals if it.measure)
        symbols = symbols_in([*(it.claim for it in goals), *(it.claim for it in every), *measures])
        split = [it.on.head for it in goals if it.on]  # Their clauses are the cases.
        for symbol in symbols:
            every += () if symbol in self.hidden else triggers.of_definition(symbol)
            if symbol not in self.hidden or symbol in split:
                symbols += (it for it in triggers.mentioned(symbol) if it not in symbols)

        def hints_for(case: Obligation) -> Iterator[Hint]:
            on = next((it.on for it in goals if it.claim is case.goal), None)
            derived = on and substituted(on, case.values)
            for claim in case.hypotheses:
                is_split = claim.then == derived and not claim.given  # So it needs no inverting.
                yield from [Hint(claim)] if is_split else triggers.of_hypothesis(claim)
            yield from self.in_case(case) if self.in_case else ()
            for negation in case.negations:
                yield from triggers.backwards(negation, None)

        try:
            return [rule(ProofPlan(title, every, hints_for, self.attempts.effort), goals)]
        except Unproved as failure:
            self.attempts.failures.append(failure)
            raise


def once(prove: Callable[Concatenate[A, P], R]) -> Callable[Concatenate[A, P], R]:
    """Let a lemma be tried once, whether or not it is proved. Its first argument has `lemmas`."""

    @wraps(prove)
    def remembered(attempts: A, /, *arguments: P.args, **named: P.kwargs) -> R:
        key = prove, arguments, tuple(named.items())
        if key not in attempts.lemmas:
            try:
                attempts.lemmas[key] = prove(attempts, *arguments, **named)
            except Unproved as failure:
                attempts.lemmas[key] = failure
        if isinstance(known := attempts.lemmas[key], Unproved):
            raise known
        return cast(R, known)

    return remembered


def if_provable(prove: Callable[P, Facts], *arguments: P.args, **named: P.kwargs) -> Facts:
    """A lemma that helps where it holds, and that others can do without."""
    return first_of(lambda: prove(*arguments, **named), list)


def first_of(*ways: Callable[[], Facts]) -> Facts:
    """What the first way gives that does not fail. If all do, the first failure is told."""
    failures = []
    for way in ways:
        try:
            return way()
        except Unproved as failure:
            failures.append(failure)
    raise failures[0]


def on_first(claims: Iterable[Claim]) -> list[Goal]:
    return [Goal(claim, claim.given[0]) for claim in claims]
