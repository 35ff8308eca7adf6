"""The two lemmas by which `⇓` and `⟦·⟧` give the same results, as in Winskel's textbook."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from denote.proof.kernel.cases import Fact, Obligation, Unproved, close, establish
from denote.proof.kernel.combinator_meanings import CombinatorMeanings, InnerLoop, Outcomes
from denote.proof.kernel.companions import companions
from denote.proof.kernel.configurations import ALONE, MEMORY
from denote.proof.kernel.encoding import TERM
from denote.proof.kernel.fragments import Fragment, MemoryTheory, once
from denote.proof.kernel.functions import any_term, is_defined
from denote.proof.kernel.theory import Schema
from denote.proof.lemmas.cost_lemmas import cost_of, scope_of
from denote.proof.lemmas.sort_lemmas import BY_RULES, deterministic, results_have_sorts
from denote.proof.smt.formulas import TRUE, Expr, and_, eq, implies, less, or_


class _Paired(NamedTuple):
    """An inner loop of a term, which has it if it `fits`, and the term that stands for it."""

    loop: InnerLoop
    fits: Expr
    companion: Expr


@once
def big_step_and_meanings_agree(theory: MemoryTheory, fragment: Fragment) -> list[Fact]:
    lemmas = _Agreement(theory, fragment)
    derived = lemmas.meanings_are_derived()
    if not any(lemmas.paired.values()):
        try:
            return [derived, lemmas.results_are_meant()]
        except Unproved:  # The rules may run a loop by way of another one.
            pass
    return [derived, lemmas.results_are_meant_by_cost()]


class _Agreement:
    def __init__(self, theory: MemoryTheory, fragment: Fragment) -> None:
        self._theory, self._evaluates = theory, theory.evaluates
        self._within = scope_of(theory, fragment)
        self._meanings = meanings = CombinatorMeanings(theory, fragment, self._within)
        self._using = [deterministic(theory, theory.evaluates), results_have_sorts(theory)]
        self._definitions = [meanings.definition, self._within.definition]
        self._approximant, self._memory = Outcomes(theory.session), theory.session.variable(MEMORY)
        self._terms = {cls: any_term(theory.encoding, cls) for cls in meanings.constructors}
        self.paired = {
            term: [self._pair(term, loop) for loop in meanings.inner_loops(cls)]
            for cls, term in self._terms.items()
        }

    def _pair(self, term: Expr, loop: InnerLoop) -> _Paired:
        """If no companion closes the loop's case, the term itself serves, and leaves it open."""
        known = [schema for fact in self._using for schema in fact.schemas]
        fits = self._meanings.has_literals(term, loop.literals)
        for companion in companions(self._theory, term):
            paired = _Paired(loop, fits, companion)
            if close(self._theory, self._loop_is_derived(term, paired), known).status == "closed":
                return paired
        return _Paired(loop, fits, term)

    def _case(
        self,
        term: Expr,
        assumed: Expr,
        goal: Expr,
        hypotheses: list[Schema],
        *,
        is_loop: bool = False,
    ) -> Obligation:
        cls = self._theory.encoding.classes[term.head]
        parts = [part for part in term.args if part.sort == TERM]
        subjects = term, *(ALONE.parts(self._meanings.of(part, self._memory))[0] for part in parts)
        name = f"the loop in {cls.__name__}" if is_loop else cls.__name__
        assumed, remark = and_(self._within(term), assumed), self._meanings.obstacles.get(cls, "")
        return Obligation(
            name, subjects, assumed, goal, [*hypotheses, *self._definitions], remark=remark
        )

    def _is_derived(self, term: Expr, memory: Expr, outcome: Expr) -> Expr:
        return implies(is_defined(outcome), eq(self._evaluates(term, memory), outcome))

    def _parts_are_derived(self, whole: Expr) -> Schema:
        def at(term: Expr, memory: Expr) -> Expr:
            is_part = or_(*(eq(term, part) for part in whole.args if part.sort == TERM))
            claim = self._is_derived(term, memory, self._meanings.of(term, memory))
            return implies(and_(is_part, self._within(term)), claim)

        return Schema(self._meanings.of.head, at)

    def _only_at(
        self, whole: Expr, outcomes: Outcomes, claim: Callable[[Expr, Expr], Expr]
    ) -> Schema:
        """A claim about each memory, and what some outcomes are there for one term."""
        return Schema(outcomes.head, lambda t, m: claim(m, outcomes(t, m)) if t == whole else TRUE)

    def _loop_is_derived(self, term: Expr, paired: _Paired) -> Obligation:
        claim = partial(self._is_derived, paired.companion)
        outcome = self._meanings.unfolded_loop(paired.loop, term, self._memory, self._approximant)
        hypotheses = [self._parts_are_derived(term), self._only_at(term, self._approximant, claim)]
        return self._case(term, paired.fits, claim(self._memory, outcome), hypotheses, is_loop=True)

    def meanings_are_derived(self) -> Fact:
        """A least fixed point gives a result only if some `Γⁿ(⊥)` does, and `⊥` gives none. So it
        is enough that `Γ` keeps the claim, and nothing is assumed about the loop's own meaning."""

        def of_loop(term: Expr, paired: _Paired) -> Schema:
            def claim(memory: Expr, outcome: Expr) -> Expr:
                return implies(paired.fits, self._is_derived(paired.companion, memory, outcome))

            return self._only_at(term, paired.loop.of, claim)

        def cases() -> Iterator[Obligation]:
            for term, loops in self.paired.items():
                yield from (self._loop_is_derived(term, paired) for paired in loops)
                claim = partial(self._is_derived, term)
                hypotheses = [
                    self._parts_are_derived(term),
                    self._only_at(term, self._approximant, claim),
                ]
                outcome = self._meanings.equation(term, self._memory, self._approximant)
                hypotheses += (of_loop(term, paired) for paired in loops)
                yield self._case(term, TRUE, claim(self._memory, outcome), hypotheses)

        return establish(
            self._theory,
            f"{self._within.words}a result that a program means is its big-step result",
            "induction on terms, and for a least fixed point by induction on its approximants",
            cases(),
            self._using,
        )

    def _results_are_meant(self, method: str, cases: Iterator[Obligation]) -> Fact:
        statement = f"{self._within.words}a program means its big-step result"
        method += ", where a fixed point equals its functional applied to it"
        return establish(self._theory, statement, method, cases, self._using)

    def results_are_meant(self) -> Fact:
        def claim(term: Expr, memory: Expr, right: Expr) -> Expr:
            return implies(self._within(term), eq(self._meanings.of(term, memory), right))

        cases = self._evaluates.induction(claim, self._within.left_out)
        return self._results_are_meant(
            BY_RULES, (it._replace(hypotheses=self._definitions) for it in cases)
        )

    def results_are_meant_by_cost(self) -> Fact:
        """The same, together with the claim that an inner loop gives its companion's result."""
        evaluates, cost, meanings = self._evaluates, cost_of(self._theory), self._meanings

        def is_meant(term: Expr, memory: Expr, outcome: Expr) -> Expr:
            return implies(
                is_defined(evaluates(term, memory)), eq(outcome, evaluates(term, memory))
            )

        def hypotheses(whole: Expr, bound: Expr) -> list[Schema]:
            def of_term(term: Expr, memory: Expr) -> Expr:
                is_less = and_(self._within(term), less(cost(term, memory), bound))
                return implies(is_less, is_meant(term, memory, meanings.of(term, memory)))

            def of_loop(paired: _Paired, memory: Expr, outcome: Expr) -> Expr:
                is_less = and_(paired.fits, less(cost(paired.companion, memory), bound))
                return implies(is_less, is_meant(paired.companion, memory, outcome))

            loops = (
                self._only_at(whole, it.loop.of, partial(of_loop, it)) for it in self.paired[whole]
            )
            return [Schema(meanings.of.head, of_term), *loops, cost.definition]

        def cases() -> Iterator[Obligation]:
            memory = self._memory
            for term, loops in self.paired.items():
                for loop, fits, companion in loops:
                    goal = is_meant(
                        companion, memory, meanings.unfolded_loop(loop, term, memory, loop.of)
                    )
                    yield self._case(
                        term, fits, goal, hypotheses(term, cost(companion, memory)), is_loop=True
                    )
                goal = is_meant(term, memory, meanings.equation(term, memory, meanings.of))
                yield self._case(term, TRUE, goal, hypotheses(term, cost(term, memory)))

        return self._results_are_meant("induction on the cost of a derivation", cases())
