"""Hands goals to the kernel with the hints that they need, and remembers how each attempt went."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from functools import cache, wraps
from typing import Concatenate, Final, ParamSpec, TypeVar, cast

from denote.core.syntax.terms import Node, fold
from denote.proof.claims.notions import Notions
from denote.proof.kernel.facts import Fact, Hint, Obligation, Script, Unproved
from denote.proof.kernel.formulas import Claim, Expr, Symbol, substituted
from denote.proof.kernel.induction import Goal
from denote.proof.kernel.solver import Effort
from denote.proof.tactics.triggers import Triggers, symbols_in

P = ParamSpec("P")
R = TypeVar("R")
ProofRule = Callable[[Script, Sequence[Goal]], Fact]

_STEPS: Final = 2_000_000
_INSTANCES: Final = 20_000


def _height(_: Node, below: list[int]) -> int:
    return 1 + max(below, default=0)


class Attempts:
    """Z3 may go deep enough to unfold each of the `terms`, and each in the rules, to its leaves.

    Unless it `is_exact`, Z3 does not compare maps, and with a memory does not multiply unknowns.
    That is enough for most proofs, and keeps Z3 from straying.
    """

    def __init__(
        self, theory: Notions, terms: Iterable[object] = (), *, is_exact: bool = False
    ) -> None:
        parts = (
            part for rule in theory.definition.rules for part in (rule.conclusion, *rule.given)
        )
        size = max(
            (fold(it, _height) for it in (*terms, *parts) if isinstance(it, Node)), default=0
        )
        self.theory, self.triggers = theory, Triggers()
        multiplies = is_exact or not theory.definition.has_memory
        steps, instances = _STEPS + 2_000 * size, _INSTANCES + 30 * size
        self._effort = Effort(steps, instances, multiplies, is_exact)
        self.failures: list[Unproved] = []
        self.lemmas: dict[object, object] = {}
        self._mentioned = cache(self._symbols_of)

    def _symbols_of(self, symbol: Symbol) -> list[Symbol]:
        return symbols_in(claim for fact in symbol.facts for claim in fact.claims)

    def prove(
        self,
        rule: ProofRule,
        title: str,
        goals: Iterable[Goal],
        using: Iterable[Fact] = (),
        *,
        opaque: Collection[Symbol] = (),
        hints: Iterable[Hint] = (),
        in_case: Callable[[Obligation], Iterable[Hint]] = lambda _: (),
        witnesses: Mapping[Expr, Expr] | None = None,
    ) -> Fact:
        """Z3 gets the lemmas, and the definitions of all that is mentioned and not `opaque`."""
        goals, lemmas, triggers = list(goals), list(dict.fromkeys(using)), self.triggers
        every = [*hints, *(hint for fact in lemmas for hint in triggers.of_lemma(fact))]
        measures = (Claim((), it.measure) for it in goals if it.measure)
        symbols = symbols_in([*(it.claim for it in goals), *(it.claim for it in every), *measures])
        split = [it.on.head for it in goals if it.on]  # Their clauses are the cases.
        for symbol in symbols:
            every += () if symbol in opaque else triggers.of_definition(symbol)
            if symbol not in opaque or symbol in split:
                symbols += (it for it in self._mentioned(symbol) if it not in symbols)

        def hints_for(case: Obligation) -> Iterator[Hint]:
            on = next((it.on for it in goals if it.claim is case.goal), None)
            derived = on and substituted(on, case.values)
            for claim in case.hypotheses:
                is_split = claim.then == derived and not claim.given  # So it needs no inverting.
                yield from [Hint(claim)] if is_split else triggers.of_hypothesis(claim)
            yield from in_case(case)
            at = {it: substituted(value, case.values) for it, value in (witnesses or {}).items()}
            for negation in case.negations:
                yield from triggers.backwards(negation, None, at)

        try:
            return rule(Script(title, every, hints_for, self._effort), goals)
        except Unproved as failure:
            self.failures.append(failure)
            raise

    def strongest(
        self,
        rule: ProofRule,
        title: Callable[[Sequence[Goal]], str],
        guesses: Iterable[Goal],
        using: Iterable[Fact] = (),
        opaque: Collection[Symbol] = (),
    ) -> list[Fact]:
        """Those of some guesses that can be proved together, if there are any."""
        goals, lemmas = list(guesses), list(using)
        while goals:
            try:
                return [self.prove(rule, title(goals), goals, lemmas, opaque=opaque)]
            except Unproved as failure:
                self.failures.pop()
                failed = [case.goal for case in failure.left]
                kept = [it for it in goals if it.claim not in failed]
                goals = kept if len(kept) < len(goals) else []
        return []


def once(prove: Callable[Concatenate[Attempts, P], R]) -> Callable[Concatenate[Attempts, P], R]:
    """Let a lemma be tried once, whether or not it is proved."""

    @wraps(prove)
    def remembered(attempts: Attempts, /, *arguments: P.args, **named: P.kwargs) -> R:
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


def if_provable(prove: Callable[P, Fact], *arguments: P.args, **named: P.kwargs) -> list[Fact]:
    """A lemma that helps where it holds, and that others can do without."""
    try:
        return [prove(*arguments, **named)]
    except Unproved:
        return []


def first_of(*ways: Callable[[], R]) -> R:
    """What the first way gives that does not fail. If all do, the first failure is told."""
    failures = []
    for way in ways:
        try:
            return way()
        except Unproved as failure:
            failures.append(failure)
    raise failures[0]


def on_first(claims: Iterable[Claim]) -> list[Goal]:
    """Goals for an induction on each claim's first premise."""
    return [Goal(claim, claim.given[0]) for claim in claims]
