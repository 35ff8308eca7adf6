"""The two lemmas by which `⇓` and the combinators give the same results, as in Winskel's textbook.

A loop that is only a part of a meaning is paired with a term that the rules build. `for` may mean
`compose(first, fix(...))` and step to `first; while ...`. Then its `fix` goes with that `while`.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Final, NamedTuple

from denote.core.inference.judgments import BIG_STEP, STEP
from denote.core.syntax.terms import Node
from denote.proof.claims import styles
from denote.proof.claims.notions import Notions
from denote.proof.kernel.definitions import clauses_of
from denote.proof.kernel.facts import Fact, Hint, Obligation, Unproved
from denote.proof.kernel.formulas import (
    FALSE, INT, NAME, Claim, Expr, Inexpressible, Sort, Symbol, and_, bare, eq, matched, not_, or_,
    parts_of, substituted, variable, widened,
)  # fmt: skip
from denote.proof.kernel.induction import Goal, directly, on_derivations, on_measures, on_terms
from denote.proof.kernel.sorts import entry, is_set
from denote.proof.tactics import big_steps, steps
from denote.proof.tactics.attempts import Attempts, first_of, on_first, once
from denote.proof.tactics.data_meanings import total
from denote.proof.tactics.triggers import LIGHT

Without = tuple[type[Node], ...]
_MOST_STAND_INS: Final = 4
_SOUND: Final = "a program means its big-step result"


def _narrowed(expr: Expr, sort: Sort) -> Expr:
    """The inverse of `widened`, for an element that is of the narrower sort."""
    if expr.sort is sort or not sort.injection:
        return expr
    return sort.injection.fields[0](_narrowed(expr, sort.injection.gives))


@once
def about_memories(attempts: Attempts, known: tuple[Fact, ...]) -> list[Fact]:
    """What a memory of stored values holds, and what its meaning does. `known` is on totality."""
    theory, runs = attempts.theory, attempts.theory.runs
    if not theory.definition.has_memory:
        return []
    goals = [Goal(it, it.variables[0]) for it in styles.stored_values_are_elements(theory)]
    facts = [attempts.prove(on_terms, "a stored value means an element", goals, known)]
    (_, m), x = theory.start(), variable("x", NAME)
    v, store = _narrowed(entry(m, x), theory.sorts.program), runs.elements(m)
    is_meant = (
        eq(widened(v), entry(m, x)),
        theory.is_stored(v),
        eq(runs.outcome(v), runs.gives(entry(store, x))),
    )
    agrees = and_(eq(is_set(m, x), is_set(store, x)), or_(not_(is_set(m, x)), and_(*is_meant)))
    title = "the meaning of a memory holds the meanings of its values"
    goals = on_first([Claim([theory.holds_stored(m)], agrees)])
    facts.append(
        attempts.prove(on_derivations, title, goals, facts, opaque=[theory.holds_stored, runs.run])
    )
    return facts


def inner_loops(theory: Notions) -> list[tuple[Expr, Expr]]:
    """The fixed points that are not the whole of a meaning, each after its term."""
    equations = {
        it.then.args[0].args[0]: it.then.args[1] for it in theory.runs.function.facts[0].claims
    }

    def results(meaning: Expr) -> Iterator[Expr]:
        yield from (
            (it for part in meaning.args[1:] for it in results(part))
            if meaning.is_a("ite")
            else [meaning]
        )

    return [
        (term, loop) for term, loop in theory.runs.loops if loop not in results(equations[term])
    ]


def _stand_ins(theory: Notions, term: Expr) -> list[Expr]:
    """What the rules build from the parts of a term, the likeliest first."""
    found = []
    kinds = dict.fromkeys(it for it in theory.definition.rules._kinds() if isinstance(it, str))
    for _, clause in (it for kind in kinds for it in clauses_of(theory.relation(kind))):
        values, rest = matched(clause.then.args[0], term)
        if rest is not FALSE and bare(clause.then.args[0]).is_built:
            for part in parts_of(*clause.given, clause.then.args[-1]):
                is_alike = part.is_built and part.sort is bare(term).sort and part.variables
                if is_alike and {*part.variables} <= values.keys():
                    found.append(widened(substituted(part, values), term.sort))
    return sorted(
        dict.fromkeys(found),
        key=lambda it: not any(bare(it).head is bare(t).head for t, _ in theory.runs.loops),
    )


class _Pair(NamedTuple):
    """A `term`'s `meaning`, or a loop in it, gives what `⇓` gives for `stand_in`.

    With `derives`, the next round is no premise of the rules, and Z3 must derive it.
    """

    term: Expr
    stand_in: Expr
    meaning: Expr
    derives: bool = False


def _pairs_for(theory: Notions, term: Expr, loop: Expr) -> list[_Pair]:
    stand_ins = _stand_ins(theory, term) if (term, loop) in inner_loops(theory) else []
    likeliest = [it for it in stand_ins if it != term][:_MOST_STAND_INS] or [term]
    return [_Pair(term, it, loop, derives) for it in likeliest for derives in (False, True)]


class _Agreement:
    """One attempt, with a pair for each loop."""

    def __init__(self, attempts: Attempts, without: Without, loops: Sequence[_Pair]) -> None:
        self._attempts, self._theory, self._without = attempts, (theory := attempts.theory), without
        term, *self._memory = start = theory.start()
        inner = [loop for _, loop in inner_loops(theory)]
        self._pairs = [_Pair(term, term, theory.runs(term))]
        self._state = theory.outcome(start).args[1:]
        self._pairs += (it for it in loops if it.meaning in inner)
        self._deriving = [it for it in loops if it.derives]
        self._known = [total(attempts), *about_memories(attempts, (total(attempts),))]
        self._using = [*self._known, *big_steps.about_results(attempts)]
        self._opaque = [theory.holds_stored] if self._memory else []
        self._using += (fact for it in self._opaque for fact in it.facts)

    def _outcome(self, pair: _Pair) -> Expr:
        return self._theory.runs.run(pair.meaning, *self._state)

    def _is_covered(self, pair: _Pair) -> Expr:
        return self._theory.is_covered(self._without, (pair.term, *self._memory))

    def _sound(self, pair: _Pair, relation: Symbol, *cost: Expr) -> Claim:
        (v,) = self._theory.results("v")
        given = relation(pair.stand_in, *self._memory, v, *cost), self._is_covered(pair)
        return Claim(given, self._theory.denotes(v, self._outcome(pair)))

    def _by_derivations(self) -> Fact:
        big = self._theory.big_step
        goals, opaque = on_first([self._sound(self._pairs[0], big)]), [*self._opaque, big]
        return self._attempts.prove(on_derivations, _SOUND, goals, self._using, opaque=opaque)

    def _next_rounds(self, costs: Symbol, case: Obligation) -> Iterator[Hint]:
        """Where a meaning goes round again, ask for a derivation, and use the hypotheses on it."""
        triggers, (v,), n = self._attempts.triggers, self._theory.results("v"), variable("n", INT)
        for pair in (it for it in self._deriving if bare(it.term).head.name == case.name):
            asked = triggers.ask(costs(pair.stand_in, *self._memory, v, n))
            yield Hint(Claim((), asked), trigger=[self._outcome(pair)], weight=LIGHT)
            for claim in (it for it in case.hypotheses if it.variables):
                for hint in triggers.forwards(claim, None, if_known=False):
                    yield hint._replace(trigger=[*hint.trigger, claim.then.args[1]])

    def _by_costs(self) -> Fact:
        attempts, theory, big, n = (
            self._attempts,
            self._theory,
            self._theory.big_step,
            variable("n", INT),
        )
        costs, (is_result, has_cost) = big_steps.costs(attempts)
        goals = [Goal(self._sound(it, costs, n), it.term, n) for it in self._pairs]
        using, opaque = (
            [*self._using, is_result, *big_steps.one_result(attempts)],
            [*self._opaque, big],
        )
        hints = partial(self._next_rounds, costs)
        title = "a program means each big-step result that has a cost"
        fact = attempts.prove(on_measures, title, goals, using, opaque=opaque, in_case=hints)
        opaque += costs, theory.runs.run, theory.runs.function, theory.denotes
        goals = [Goal(self._sound(it, big)) for it in self._pairs]
        return attempts.prove(directly, _SOUND, goals, [fact, has_cost], opaque=opaque)

    def facts(self) -> list[Fact]:
        theory, (v,) = self._theory, self._theory.results("v")
        is_plain = not (self._pairs[1:] or self._deriving)
        sound = first_of(*[self._by_derivations] * is_plain, self._by_costs)
        goals = []
        for pair in self._pairs:
            given = styles.has_result(theory, self._outcome(pair)), self._is_covered(pair)
            claim = Claim(given, theory.big_step(pair.stand_in, *self._memory, v), [v])
            goals.append(Goal(claim, pair.term, theory.runs.height(*self._outcome(pair).args)))
        title, using = "a result that a program means is its big-step result", [*self._using, sound]
        complete = self._attempts.prove(on_terms, title, goals, using, opaque=self._opaque)
        return [*self._known, sound, complete]


@once
def agree_with_big_step(attempts: Attempts, without: Without = ()) -> list[Fact]:
    """A loop whose case stays open gets its next pair, until some loop has none left."""
    choices = [_pairs_for(attempts.theory, *it) for it in attempts.theory.runs.loops]
    failures = []
    while all(choices):
        try:
            facts = _Agreement(attempts, without, [it[0] for it in choices]).facts()
            return [*steps.calls_return(attempts, BIG_STEP), *facts]
        except Unproved as failure:
            failures.append(failure)
        names = [case.name for case in attempts.failures[-1].left]
        at_fault = [it for it in choices if bare(it[0].term).head.name in names]
        if not at_fault:
            break
        del at_fault[0][0]
    raise failures[0]


def agree_with_steps(attempts: Attempts, without: Without) -> list[Fact]:
    theory = attempts.theory
    if not theory.definition.has_big_step:
        raise Inexpressible("the proof goes by way of big-step rules, and there are none")
    # The rule at fault may be one that the fragment never uses.
    by_steps = first_of(
        *(lambda it=it: big_steps.agreement(attempts, it) for it in dict.fromkeys([(), without]))
    )
    by_meanings = agree_with_big_step(attempts, without)
    goals = [
        Goal(it, name=f"part {i + 1}")
        for i, it in enumerate(styles.steps_and_runs(theory, without)[:2])
    ]
    runs, using = theory.runs, [*by_steps[-2:], *by_meanings[-2:]]
    opaque = (
        theory.step,
        theory.big_step,
        theory.paths(theory.step),
        runs.run,
        runs.function,
        theory.denotes,
        theory.holds_stored,
    )
    hints = (
        h for it in by_steps[-2].claims for h in attempts.triggers.of_hypothesis(it, by_steps[-2])
    )
    last = attempts.prove(
        directly, "the steps agree with the meanings", goals, using, opaque=opaque, hints=hints
    )
    return [*by_steps[:-2], *steps.calls_return(attempts, STEP), *by_meanings[:-2], last]
