"""That the steps end in a result just when `⇓` gives it.

A step carries a result back. And a result can be carried on by some step that lowers something:
the cost of the result's derivation, or else a measure of the term.
"""

from collections.abc import Iterator

from denote.core.inference.judgments import BIG_STEP, STEP
from denote.core.inference.overlap import covers, subject
from denote.core.inference.rules import Rule
from denote.core.syntax.memory import split
from denote.core.syntax.terms import Node, children
from denote.proof.claims import styles
from denote.proof.kernel.definitions import clauses_of, define_relations, relation
from denote.proof.kernel.facts import Fact
from denote.proof.kernel.formulas import (
    INT, Claim, Symbol, and_, at_most, eq, free_in, less, literal, or_, plus, variable,
)  # fmt: skip
from denote.proof.kernel.induction import Goal, directly, on_derivations, on_measures, on_terms
from denote.proof.tactics import steps
from denote.proof.tactics.attempts import Attempts, first_of, if_provable, on_first, once
from denote.proof.tactics.measures import useful_measure

Without = tuple[type[Node], ...]
_LARGE_TERM = 1_000


@once
def about_results(attempts: Attempts) -> list[Fact]:
    """What `⇓` gives for each sort and for values, and that it gives one result if it does."""
    theory, big = attempts.theory, attempts.theory.big_step
    start, (v,) = theory.start(), theory.results("v")
    facts, own = list(steps.sorts_are_kept(attempts, big)), theory.result(theory.side(start))
    claims = [
        Claim([big(*start, v)], theory.is_final(v)),
        Claim([big(*start, v), theory.value(start[0])], eq(v, own)),
    ]
    title = "what ⇓ gives is final, and for a value it is that value"
    facts += attempts.strongest(on_derivations, lambda _: title, on_first(claims), facts)
    goal = Goal(Claim([theory.value(start[0])], big(*start, own)), start[0])
    facts += if_provable(attempts.prove, on_terms, "⇓ gives each value itself", [goal], facts)
    return facts


@once
def one_result(attempts: Attempts) -> list[Fact]:
    big = attempts.theory.big_step
    goals = on_first(styles.determinacy(attempts.theory, big))
    using = *about_results(attempts), *steps.functional_relations(attempts, big)
    return if_provable(
        attempts.prove, on_derivations, "if t ⇓ u and t ⇓ w, then u = w", goals, using
    )


def _using(attempts: Attempts) -> list[Fact]:
    found = [*about_results(attempts), *one_result(attempts)]
    return found + steps.basics(attempts, attempts.theory.step)


@once
def _stays_within(attempts: Attempts, without: Without) -> list[Fact]:
    theory = attempts.theory
    start, after = theory.start(), theory.start("u", "m'")
    given = theory.step(*start, theory.side(after)), theory.is_without(without, start[0])
    goals = on_first([Claim(given, theory.is_without(without, after[0]))])
    title = "a step does not leave the fragment"
    return [attempts.prove(on_derivations, title, goals, _using(attempts))] if without else []


@once
def _paths_give_results(attempts: Attempts, without: Without) -> Fact:
    theory, step, big = attempts.theory, attempts.theory.step, attempts.theory.big_step
    start, after, (v,) = theory.start(), theory.start("u", "m'"), theory.results("v")
    is_covered = theory.is_without(without, start[0])
    claims = [Claim([step(*start, theory.side(after)), big(*after, v), is_covered], big(*start, v))]
    claims += (Claim([step(*start, it), is_covered], big(*start, it)) for it in theory.last_sides())
    using = [*_using(attempts), *_stays_within(attempts, without)]
    using.append(
        attempts.prove(on_derivations, "if t --> u and u ⇓ v, then t ⇓ v", on_first(claims), using)
    )
    goals = on_first(styles.big_step(theory, without)[:1])
    title = "if the steps end in a result, ⇓ gives it"
    return attempts.prove(on_derivations, title, goals, using, opaque=[step, big])


def _weight(attempts: Attempts, rule: Rule) -> int:
    """Nothing for a value. Other terms pay for all that a step may build in their place."""
    definition, prices = attempts.theory.definition, dict[type, int]()
    axioms = [it.conclusion for it in definition.rules.concluding(STEP) if not _has_arrow(it)]

    def price(cls: type, outer: frozenset[type]) -> int:
        if cls not in outer and cls not in prices:
            built = (split(it.right)[0] for it in axioms if type(subject(it)) is cls)
            sums = (sum(price(type(part), outer | {cls}) for part in _parts(it)) for it in built)
            prices[cls] = 1 + max(sums, default=0)
        return 1 if cls in outer else prices[cls]

    term = subject(rule.conclusion)
    is_value = not rule.judgments and covers(definition.values._metavariable(), term)
    return 0 if is_value else price(type(term), frozenset())


def _has_arrow(rule: Rule) -> bool:
    return any(isinstance(it._kind, str) for it in rule.judgments)


def _parts(pattern: object) -> list[Node]:
    """The nodes that a pattern builds, each as often as it occurs. A large constant counts less."""
    found = [pattern] if isinstance(pattern, Node) else []
    for part in found:
        found += children(part) if len(found) < _LARGE_TERM else ()
    return found


@once
def costs(attempts: Attempts) -> tuple[Symbol, list[Fact]]:
    """`⇓` with one more output: the sum of a weight for each rule of the derivation."""
    theory, big = attempts.theory, attempts.theory.big_step
    count = len(big.takes)
    symbol = relation(
        f"{big.name} at the cost {{{count}}}", *big.takes, INT, outputs=(count - 1, count)
    )

    def clauses() -> Iterator[tuple[str, Claim]]:
        for name, clause in clauses_of(big):
            parts = {it: variable("n", INT) for it in clause.given if it.head is big}
            given = (symbol(*it.args, parts[it]) if it in parts else it for it in clause.given)
            weight = literal(_weight(attempts, theory.definition.rules[name]))
            yield (
                name,
                Claim(
                    given,
                    symbol(*clause.then.args, plus(weight, *parts.values()) if parts else weight),
                ),
            )

    define_relations({symbol: [*clauses()]})
    start, (v,), n = theory.start(), theory.results("v"), variable("n", INT)
    goals = on_first([Claim([symbol(*start, v, n)], and_(big(*start, v), at_most(literal(0), n)))])
    title = "what has a cost is a big-step result, and no cost is negative"
    facts = [attempts.prove(on_derivations, title, goals)]
    goals = on_first([Claim([big(*start, v)], symbol(*start, v, n), [n])])
    return symbol, [
        *facts,
        attempts.prove(on_derivations, "each big-step result has a cost", goals),
    ]


@once
def _free_values(attempts: Attempts) -> list[Fact]:
    theory, (symbol, _) = attempts.theory, costs(attempts)
    start = theory.start("v")
    is_free = symbol(*start, theory.result(theory.side(start)), literal(0))
    goal = Goal(Claim([theory.value(start[0])], is_free), start[0])
    return if_provable(attempts.prove, on_terms, "a value costs nothing", [goal])


def _results_have_paths(attempts: Attempts, without: Without, *, by_cost: bool) -> Fact:
    theory, step, big = attempts.theory, attempts.theory.step, attempts.theory.big_step
    start, after, (v,) = theory.start(), theory.start("u", "m'"), theory.results("v")
    n, fewer = variable("n", INT), variable("n'", INT)
    using = [*_using(attempts), *_stays_within(attempts, without)]
    if by_cost:
        symbol, (is_result, has_cost) = costs(attempts)
        using += is_result, *_free_values(attempts)
        gives, later, measure = symbol(*start, v, n), symbol(*after, v, fewer), n
        falls, what, opaque = less(fewer, n), "the cost", [step, big, symbol]
    else:
        size, facts = useful_measure(attempts, step)
        using += facts
        gives, later, measure = big(*start, v), big(*after, v), size(start[0])
        falls, what, opaque = size.falls(start[0], after[0]), str(size), [step, big, size.symbol]
    given = gives, theory.is_without(without, start[0])
    ends = and_(theory.value(start[0]), eq(v, theory.result(theory.side(start))))
    last = []
    for end in theory.last_sides():
        last.append(and_(end.head.built(v), step(*start, v)))
    goes_on = and_(step(*start, theory.side(after)), later, falls)
    goals = on_first([Claim(given, or_(ends, *last, goes_on), [*after, fewer])])
    title = f"if t ⇓ v, then t is final, or some step keeps that result and lowers {what}"
    using.append(attempts.prove(on_derivations, title, goals, using, opaque=[big] * by_cost))
    theorem = styles.big_step(theory, without)[1]
    path = theorem.at(dict(zip(free_in(theorem.given), (*start, v), strict=True)))
    goal = Goal(Claim(given, path.then, path.some), measure=measure)
    title = "if ⇓ gives a result, the steps end in it"
    fact = attempts.prove(
        on_measures, title + ", whatever its cost" * by_cost, [goal], using, opaque=opaque
    )
    return (
        attempts.prove(directly, title, [Goal(theorem)], [fact, has_cost], opaque=opaque)
        if by_cost
        else fact
    )


@once
def agreement(attempts: Attempts, without: Without = ()) -> list[Fact]:
    definition = attempts.theory.definition
    ways = (
        [True]
        if definition.has_memory
        else [True, False]
        if definition.has_binders
        else [False, True]
    )
    return [
        *steps.calls_return(attempts, STEP, BIG_STEP),
        *(steps.values_are_normal(attempts) if definition.has_memory else ()),
        _paths_give_results(attempts, without),
        first_of(
            *(lambda it=it: _results_have_paths(attempts, without, by_cost=it) for it in ways)
        ),
    ]
