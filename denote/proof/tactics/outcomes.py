"""What the meanings of each sort can give, as a command's gives a store and never a number.

The kinds are read off the equations as a guess, and then proved like any other lemma.
"""

from collections import defaultdict
from collections.abc import Sequence

from denote.proof.claims.notions import Without, defined
from denote.proof.kernel.combinators import CombinatorMeanings
from denote.proof.kernel.definitions import relation
from denote.proof.kernel.facts import proves
from denote.proof.kernel.formulas import (
    FALSE, NAME, Claim, Expr, Sort, Symbol, and_, bare, eq, is_within, matched, not_, or_,
    substituted, variable,
)  # fmt: skip
from denote.proof.kernel.induction import Goal, on_terms
from denote.proof.kernel.sorts import empty, entry, is_set, updated
from denote.proof.tactics.attempts import Attempts, Facts
from denote.proof.tactics.fixed_points import inner_loops


class _Kinds:
    """A kind is the constructor of an element, or else that of an outcome."""

    def __init__(self, runs: CombinatorMeanings, stored: list[Symbol], without: Without) -> None:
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
    """`is_proper` holds of the stores whose elements are of the kinds that stored values mean.

    The `argument` knows what such a store holds, and that the meaning of a memory is one.
    """

    def __init__(self, attempts: Attempts, exist: Facts) -> None:
        theory, runs, v = attempts.theory, attempts.theory.runs, attempts.theory.term("v")
        s, x, e = variable("σ", runs.store), variable("x", NAME), variable("e", runs.integer.gives)
        meant, memories = runs.gives.fields[0](runs.outcome(v)), theory.start()[1:]
        kinds = e.sort.constructors
        guesses = {it: Claim([theory.is_stored(v), it.built(meant)], FALSE) for it in kinds}
        goals = [Goal(it, v) for it in guesses.values() if memories]
        facts = attempts.using(exist).strongest(on_terms, "what stored values mean", goals)
        self._theory = theory
        self._stored = [it for it in kinds if not proves(facts, [guesses[it]])]
        self.is_proper = is_proper = relation("{0} holds what stored values mean", runs.store)
        wider = Claim([is_proper(s), self._is_stored(e)], is_proper(updated(s, x, e)))
        defined(is_proper, Claim((), is_proper(empty(runs.store))), wider)
        hiding = attempts.using(is_proper.facts).hiding(is_proper, theory.holds_stored)
        prove = hiding.using(facts).hiding(runs.run).on_derivations
        claim = Claim([is_proper(s), is_set(s, x)], self._is_stored(entry(s, x)))
        facts = prove("what such a store holds", claim)
        for m in memories:
            claim = Claim([theory.holds_stored(m)], is_proper(runs.elements(m)))
            facts += prove("the meaning of a memory is such a store", claim)
        self.argument = hiding.using(exist, facts)

    def _is_stored(self, element: Expr) -> Expr:
        return or_(*(it.built(element) for it in self._stored))

    def of_sorts(self, sorts: Sequence[Sort], without: Without) -> Facts:
        """What the terms of these sorts give. A store that they leave has lost no name."""
        theory, runs, goals = self._theory, self._theory.runs, []
        s, x = variable("σ", runs.store), variable("x", NAME)
        kinds = _Kinds(runs, self._stored, without)
        meanings = [(t, runs(t)) for t in (variable("t", it) for it in sorts)]
        meanings += (it for it in inner_loops(theory) if bare(it[0]).sort in sorts)
        for term, meaning in meanings:
            outcome, height = (it(meaning, runs.no_names, s) for it in (runs.run, runs.height))
            element, after = runs.gives.fields[0](outcome), runs.leaves.fields[0](outcome)
            gives, leaves = runs.gives.built(outcome), runs.leaves.built(outcome)
            own = kinds.of(meaning)
            ways = {it: and_(gives, it.built(element)) for it in element.sort.constructors}
            ways[runs.leaves] = and_(leaves, self.is_proper(after))
            ways[runs.bottom.head] = eq(outcome, runs.bottom)
            given = self.is_proper(s), theory.is_without(without, term, False)
            is_one = or_(*(way for it, way in ways.items() if it in own))
            claims = [Claim([not_(eq(outcome, runs.wrong)), *given], is_one)]
            if runs.leaves in own:
                claims.append(Claim([leaves, is_set(s, x), *given], is_set(after, x)))
            goals += [Goal(it, term, height) for it in claims]
        return self.argument.strongest(on_terms, "what each sort of term can give", goals)
