"""What the meanings of each sort can give, as a command's gives a store and never a number.

The kinds are read off the equations as a guess, and then proved like any other lemma.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from denote.core.syntax.terms import Node
from denote.proof.claims.notions import defined
from denote.proof.kernel.combinators import CombinatorMeanings
from denote.proof.kernel.definitions import relation
from denote.proof.kernel.facts import Fact
from denote.proof.kernel.formulas import (
    FALSE, NAME, Claim, Expr, Sort, Symbol, and_, bare, eq, is_within, matched, not_, or_,
    substituted, variable,
)  # fmt: skip
from denote.proof.kernel.induction import Goal, on_derivations, on_terms
from denote.proof.kernel.sorts import empty, entry, is_set, updated
from denote.proof.tactics.attempts import Attempts, if_provable, on_first
from denote.proof.tactics.fixed_points import inner_loops


class _Kinds:
    """A kind is the constructor of an element, or else that of an outcome."""

    def __init__(
        self, runs: CombinatorMeanings, stored: Sequence[Symbol], without: Sequence[type[Node]]
    ) -> None:
        self._runs, self._stored = runs, stored
        self._equations = [it.then.args for it in runs.run.facts[0].claims]
        self._of_constructor: dict[Symbol, set[Symbol]] = defaultdict(set)
        cases = [it.then.args for it in runs.function.facts[0].claims]
        before = None
        while before != (before := sum(map(len, self._of_constructor.values()))):
            for call, meaning in cases:
                if (head := bare(call.args[0]).head).origin not in without:
                    self._of_constructor[head] |= self.of(meaning)

    def of(self, meaning: Expr, outer: tuple[Expr, ...] = ()) -> set[Symbol]:
        if meaning.is_a("ite"):
            return {kind for it in meaning.args[1:] for kind in self.of(it, outer)}
        if meaning.head is self._runs.function:
            sort, known = bare(meaning.args[0]).sort, self._of_constructor.items()
            return {kind for it, its in known if is_within(it.gives, sort) for kind in its}
        if meaning in outer:
            return {self._runs.bottom.head}
        for run, result in self._equations:
            if run.args[0].head is meaning.head:
                values, _ = matched(run.args[0], meaning)
                return self._of_outcome(substituted(result, values), (*outer, meaning))
        return set()

    def _of_outcome(self, outcome: Expr, outer: tuple[Expr, ...]) -> set[Symbol]:
        runs = self._runs
        if outcome.is_a("ite"):
            then, otherwise = (self._of_outcome(it, outer) for it in outcome.args[1:])
            is_passed_on = eq(outcome.args[1], runs.bottom) in outcome.args[0].args
            return otherwise | (then & {runs.bottom.head} if is_passed_on else then)
        if outcome.head is runs.gives:
            return {outcome.args[0].head} if outcome.args[0].is_built else {*self._stored}
        return self.of(outcome.args[0], outer) if outcome.head is runs.run else {outcome.head}


class Outcomes:
    """`is_proper` holds of the stores whose elements are of the kinds that stored values mean."""

    def __init__(self, attempts: Attempts, known: Sequence[Fact]) -> None:
        self._attempts, theory = attempts, attempts.theory
        runs, v, x = theory.runs, theory.term("v"), variable("x", NAME)
        self._store, element = variable("σ", runs.store), variable("e", runs.integer.gives)
        meant, s, memories = runs.gives.fields[0](runs.outcome(v)), self._store, theory.start()[1:]
        guesses = {
            it: Claim([theory.is_stored(v), it.built(meant)], FALSE)
            for it in element.sort.constructors
        }
        goals = [Goal(it, v) for it in guesses.values() if memories]
        facts = attempts.strongest(on_terms, lambda _: "what stored values mean", goals, known)
        self._stored = [
            it for it, claim in guesses.items() if not any(claim in f.claims for f in facts)
        ]
        self.is_proper = is_proper = relation("{0} holds what stored values mean", runs.store)
        wider = Claim([is_proper(s), self._is_stored(element)], is_proper(updated(s, x, element)))
        defined(is_proper, Claim((), is_proper(empty(runs.store))), wider)
        self.opaque = [is_proper, *(theory.holds_stored for _ in memories)]
        goals = on_first([Claim([is_proper(s), is_set(s, x)], self._is_stored(entry(s, x)))])
        opaque, facts = [*self.opaque, runs.run], [*facts, *is_proper.facts]
        self.facts = [*known, *is_proper.facts]
        self.facts.append(
            attempts.prove(on_derivations, "what such a store holds", goals, opaque=opaque)
        )
        for m in memories:
            goals = on_first([Claim([theory.holds_stored(m)], is_proper(runs.elements(m)))])
            title = "the meaning of a memory is such a store"
            self.facts.append(attempts.prove(on_derivations, title, goals, facts, opaque=opaque))

    def _is_stored(self, element: Expr) -> Expr:
        return or_(*(it.built(element) for it in self._stored))

    def of_sorts(self, sorts: Sequence[Sort], without: Sequence[type[Node]]) -> list[Fact]:
        """What the terms of these sorts give. A store that they leave has lost no name."""
        attempts, theory = self._attempts, self._attempts.theory
        meanings = [(t, theory.runs(t)) for t in (variable("t", it) for it in sorts)]
        meanings += (it for it in inner_loops(theory) if bare(it[0]).sort in sorts)
        kinds = _Kinds(theory.runs, self._stored, without)
        goals = [
            goal for term, it in meanings for goal in self._goals(term, it, kinds.of(it), without)
        ]
        title = "what each sort of term can give"
        return (
            if_provable(attempts.prove, on_terms, title, goals, self.facts, opaque=self.opaque)
            if goals
            else []
        )

    def _goals(
        self, term: Expr, meaning: Expr, kinds: set[Symbol], without: Sequence[type[Node]]
    ) -> Iterator[Goal]:
        theory, s, x = self._attempts.theory, self._store, variable("x", NAME)
        runs = theory.runs
        outcome, height = (it(meaning, runs.no_names, s) for it in (runs.run, runs.height))
        element, after = runs.gives.fields[0](outcome), runs.leaves.fields[0](outcome)
        gives, leaves = runs.gives.built(outcome), runs.leaves.built(outcome)
        ways = {it: and_(gives, it.built(element)) for it in element.sort.constructors}
        ways |= {
            runs.leaves: and_(leaves, self.is_proper(after)),
            runs.bottom.head: eq(outcome, runs.bottom),
        }
        given = (
            not_(eq(outcome, runs.wrong)),
            self.is_proper(s),
            theory.is_without(without, term, False),
        )
        yield Goal(
            Claim(given, or_(*(way for it, way in ways.items() if it in kinds))), term, height
        )
        if runs.leaves in kinds:
            yield Goal(Claim([leaves, is_set(s, x), *given[1:]], is_set(after, x)), term, height)
