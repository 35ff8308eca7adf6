"""The two lemmas by which `⇓` and the combinators give the same results, as in Winskel's textbook.

A loop that is only a part of a meaning is paired with a term that the rules build. `for` may mean
`compose(first, fix(...))` and step to `first; while ...`. Then its `fix` is paired with that `while`.
"""

from collections.abc import Iterator, Sequence
from itertools import islice, product
from typing import Final

from denote.core.inference.judgments import BIG_STEP, STEP
from denote.core.syntax.terms import Node
from denote.proof.claims import styles
from denote.proof.claims.notions import Notions
from denote.proof.kernel.definitions import clauses_of
from denote.proof.kernel.facts import Fact, Unproved
from denote.proof.kernel.formulas import (
    FALSE,
    INT,
    NAME,
    Claim,
    Expr,
    Inexpressible,
    and_,
    bare,
    eq,
    matched,
    narrowed,
    not_,
    or_,
    parts_of,
    substituted,
    variable,
    widened,
)  # fmt: skip
from denote.proof.kernel.induction import Goal, directly, on_derivations, on_measures, on_terms
from denote.proof.kernel.sorts import entry, is_set
from denote.proof.tactics import big_steps, steps
from denote.proof.tactics.attempts import Attempts, first_of, on_first, once
from denote.proof.tactics.data_meanings import total

Without = tuple[type[Node], ...]
_MOST_PAIRINGS: Final = 6


@once
def about_memories(attempts: Attempts, known: tuple[Fact, ...]) -> list[Fact]:
    """What a memory of stored values holds, and what its meaning does. `known` is on totality."""
    theory, runs = attempts.theory, attempts.theory.runs
    if not theory.definition.has_memory:
        return []
    goals = [Goal(it, it.variables[0]) for it in styles.stored_values_are_elements(theory)]
    facts = [attempts.prove(on_terms, "a stored value means an element", goals, known)]
    (_, m), x = theory.start(), variable("x", NAME)
    v, store = narrowed(entry(m, x), theory.sorts.program), runs.elements(m)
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


def _agreement(attempts: Attempts, without: Without, stand_ins: Sequence[Expr]) -> list[Fact]:
    theory, runs, big = attempts.theory, attempts.theory.runs, attempts.theory.big_step
    using = [
        total(attempts),
        *about_memories(attempts, (total(attempts),)),
        *big_steps.about_results(attempts),
    ]
    using += theory.holds_stored.facts
    opaque, (sound, complete) = [theory.holds_stored], styles.big_step_and_runs(theory, without)[:2]
    start, (v,), n = theory.start(), theory.results("v"), variable("n", INT)
    memory = start[1:]
    parts = [(start[0], start[0], theory.outcome(start))]
    for (term, loop), stand_in in zip(inner_loops(theory), stand_ins, strict=True):
        parts.append((term, stand_in, runs.run(loop, *parts[0][2].args[1:])))
    title = "a program means its big-step result"

    def by_cost() -> Fact:
        symbol, (is_result, has_cost) = big_steps.costs(attempts)
        goals = [
            Goal(
                Claim(
                    [symbol(other, *memory, v, n), theory.is_covered(without, (term, *memory))],
                    theory.denotes(v, outcome),
                ),
                term,
                n,
            )
            for term, other, outcome in parts
        ]
        lemmas = [*using, is_result, *big_steps.one_result(attempts)]
        return (
            attempts.prove(on_measures, title, goals, lemmas, opaque=[*opaque, big]),
            has_cost,
            symbol,
        )

    try:
        if stand_ins:
            raise Unproved(None, "", (), ())
        known = [
            attempts.prove(on_derivations, title, on_first([sound]), using, opaque=[*opaque, big])
        ]
    except Unproved:
        fact, has_cost, symbol = by_cost()
        goals = [
            Goal(
                Claim(
                    [big(other, *memory, v), theory.is_covered(without, (term, *memory))],
                    theory.denotes(v, outcome),
                )
            )
            for term, other, outcome in parts
        ]
        shut = [*opaque, big, symbol, runs.run, runs.function, theory.denotes]
        known = [attempts.prove(directly, title, goals, [fact, has_cost], opaque=shut)]
    goals = [
        Goal(
            Claim(
                [styles.has_result(theory, outcome), theory.is_covered(without, (term, *memory))],
                big(other, *memory, v),
                [v],
            ),
            term,
            runs.height(*outcome.args),
        )
        for term, other, outcome in parts
    ]
    title = "a result that a program means is its big-step result"
    known.append(attempts.prove(on_terms, title, goals, [*using, *known], opaque=opaque))
    return [*using[:3], *known]


@once
def agree_with_big_step(attempts: Attempts, without: Without = ()) -> list[Fact]:
    theory = attempts.theory
    pairings = product(*(_stand_ins(theory, term) or [term] for term, _ in inner_loops(theory)))
    ways = (
        lambda it=it: _agreement(attempts, without, it) for it in islice(pairings, _MOST_PAIRINGS)
    )
    return [*steps.calls_return(attempts, BIG_STEP), *first_of(*ways)]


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
