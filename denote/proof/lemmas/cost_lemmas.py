"""The lemmas that make the steps end in a result just when `⇓` gives it."""

from collections.abc import Iterator

from denote.core.inference.overlap import covers, subject
from denote.core.inference.rules import Rule
from denote.core.syntax.memory import split
from denote.core.syntax.terms import Node, children
from denote.proof.kernel.cases import Fact, Obligation, establish, if_provable
from denote.proof.kernel.configurations import CONFIG, MEMORY
from denote.proof.kernel.encoding import TERM
from denote.proof.kernel.fragments import Fragment, MemoryTheory, Scope, once
from denote.proof.kernel.functions import any_term, is_defined, is_unfolded
from denote.proof.kernel.theory import Schema
from denote.proof.lemmas.call_lemmas import operations_return
from denote.proof.lemmas.sort_lemmas import (
    BY_RULES,
    deterministic,
    results_have_sorts,
    steps_keep_sorts,
)
from denote.proof.smt.formulas import (
    INT,
    Expr,
    and_,
    at_most,
    eq,
    implies,
    ite,
    less,
    number,
    or_,
    plus,
)


class Cost:
    """The least total weight of the rules in a configuration's big-step derivations.

    Weights are natural numbers, so a cost is one too, whichever weights are chosen.
    """

    def __init__(self, theory: MemoryTheory) -> None:
        self._theory = theory
        self._prices: dict[type, int] = {}
        self._head = theory.session.function("cost", [TERM, MEMORY], INT)
        self.definition = Schema(theory.evaluates.head, self._unfolded)

    def __call__(self, term: Expr, memory: Expr) -> Expr:
        return Expr(self._head, INT, term, memory)

    def _weight(self, rule: Rule) -> int:
        """Nothing for a value. Other terms pay for all that a step may build in their place."""
        term, values = subject(rule.conclusion), self._theory.definition.values
        if not rule.judgments and covers(values._metavariable(), term):
            return 0
        return self._price(type(term), frozenset())

    def _price(self, cls: type, outer: frozenset[type]) -> int:
        if cls in outer:
            return 1
        if cls not in self._prices:
            axioms = (rule.conclusion for rule in self._theory.steps.rules if not rule.judgments)
            built = [split(it.right)[0] for it in axioms if type(subject(it)) is cls]
            prices = (
                sum(self._price(type(part), outer | {cls}) for part in _parts(it)) for it in built
            )
            self._prices[cls] = 1 + max(prices, default=0)
        return self._prices[cls]

    def _unfolded(self, term: Expr, memory: Expr) -> Expr:
        evaluates, cost = self._theory.evaluates, self(term, memory)
        facts = [at_most(number(0), cost)]
        if is_unfolded(term, memory):
            cheapest = []
            for use in evaluates.uses_at(term, memory):
                below = (self(premise.term, premise.memory) for premise in use.premises)
                total = plus(number(self._weight(use.rule)), *below)
                facts.append(implies(use.conditions, at_most(cost, total)))
                cheapest.append(and_(use.conditions, eq(cost, total)))
            facts.append(implies(is_defined(evaluates(term, memory)), or_(*cheapest)))
        return and_(*facts)


def _parts(pattern: object) -> list[Node]:
    """The nodes that a pattern builds, each as often as it occurs. A large constant counts less."""
    found = [pattern] if isinstance(pattern, Node) else []
    for part in found:
        found += children(part) if len(found) < 1000 else ()
    return found


@once
def cost_of(theory: MemoryTheory) -> Cost:
    return Cost(theory)


@once
def scope_of(theory: MemoryTheory, fragment: Fragment | None) -> Scope:
    return Scope(theory, fragment)


@once
def _values_evaluate(theory: MemoryTheory) -> Fact:
    evaluates, cost = theory.evaluates, cost_of(theory)

    def gives_itself(term: Expr, memory: Expr) -> Expr:
        return and_(
            eq(evaluates(term, memory), theory.result(term, memory)),
            eq(cost(term, memory), number(0)),
        )

    def cases() -> Iterator[Obligation]:
        for cls in dict.fromkeys(map(type, theory.definition.values._forms)):
            term, memory = any_term(theory.encoding, cls), theory.session.variable(MEMORY)
            goal = gives_itself(term, memory)
            yield Obligation(cls.__name__, (term,), theory.is_value(term), goal, [cost.definition])

    return establish(
        theory,
        "⇓ gives a value itself, at no cost",
        "cases on the value",
        cases(),
        [deterministic(theory, evaluates)],
        [Schema(evaluates.head, lambda t, m: implies(theory.is_value(t), gives_itself(t, m)))],
    )


def _steps_keep_results(theory: MemoryTheory, within: Scope) -> Fact:
    evaluates, cost = theory.evaluates, cost_of(theory)

    def claim(term: Expr, memory: Expr, right: Expr) -> Expr:
        result, after, goes_on = evaluates(term, memory), CONFIG.parts(right), CONFIG.fits(right)
        cheaper = implies(is_defined(result), less(cost(*after), cost(term, memory)))
        kept = eq(result, ite(goes_on, evaluates(*after), right))
        return implies(within(term), and_(kept, implies(goes_on, and_(within(after[0]), cheaper))))

    return establish(
        theory,
        f"{within.words}a step keeps the big-step result or the lack of one, and lowers the cost "
        f"of deriving it{'; it does not leave the fragment' if within.words else ''}",
        BY_RULES,
        (
            case._replace(hypotheses=[cost.definition, within.definition])
            for case in theory.steps.induction(claim, within.left_out)
        ),
        [
            deterministic(theory, theory.steps),
            deterministic(theory, evaluates),
            *if_provable(results_have_sorts, theory),
            *if_provable(steps_keep_sorts, theory),
            _values_evaluate(theory),
        ],
    )


def _results_make_progress(theory: MemoryTheory, within: Scope) -> Fact:
    def claim(term: Expr, memory: Expr, _right: Expr) -> Expr:
        moves = is_defined(theory.steps(term, memory))
        return implies(within(term), or_(theory.is_value(term), moves))

    return establish(
        theory,
        f"{within.words}a term with a big-step result is a value or steps",
        BY_RULES,
        (
            case._replace(hypotheses=[within.definition])
            for case in theory.evaluates.induction(claim, within.left_out)
        ),
        [
            deterministic(theory, theory.steps),
            deterministic(theory, theory.evaluates),
            *if_provable(steps_keep_sorts, theory),
            _values_evaluate(theory),
        ],
    )


@once
def steps_and_big_step_agree(theory: MemoryTheory, fragment: Fragment | None) -> list[Fact]:
    """The lemmas for the programs of a fragment, or for all."""
    within = scope_of(theory, fragment)
    calls = [*operations_return(theory, theory.steps), *operations_return(theory, theory.evaluates)]
    return [*calls, _steps_keep_results(theory, within), _results_make_progress(theory, within)]
