"""The two lemmas by which `⇓` and the combinators give the same results, as in Winskel's textbook.

A loop that is only a part of a meaning is paired with a term that the rules build. `for` may mean
`compose(first, fix(...))` and step to `first; while ...`. Then its `fix` goes with that `while`.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Final, NamedTuple

from denote.proof.claims import styles
from denote.proof.claims.notions import Notions, Without
from denote.proof.kernel.definitions import clauses_of
from denote.proof.kernel.facts import Hint, Obligation, Unproved
from denote.proof.kernel.formulas import (
    FALSE, INT, NAME, Claim, Expr, Inexpressible, Sort, Symbol, and_, bare, eq, matched, not_, or_,
    parts_of, substituted, variable, widened,
)  # fmt: skip
from denote.proof.kernel.induction import Goal, on_measures, on_terms
from denote.proof.kernel.sorts import entry, is_set
from denote.proof.tactics import big_steps
from denote.proof.tactics.attempts import Argument, Attempts, Facts, first_of, once
from denote.proof.tactics.data_meanings import total
from denote.proof.tactics.triggers import LIGHT

_MOST_STAND_INS: Final = 4
_SOUND: Final = "a program means its big-step result"


def _narrowed(expr: Expr, sort: Sort) -> Expr:
    """The inverse of `widened`, for an element that is of the narrower sort."""
    if expr.sort is sort or not sort.injection:
        return expr
    return sort.injection.fields[0](_narrowed(expr, sort.injection.gives))


def about_memories(attempts: Attempts, exist: Facts) -> Facts:
    """What a memory of stored values holds, and what its meaning does, if meanings `exist`."""
    if not (claims := styles.stored_values_are_elements(attempts.theory)):
        return []
    theory, runs = attempts.theory, attempts.theory.runs
    facts = attempts.using(exist).on_terms("a stored value means an element", *claims)
    (_, m), x = theory.start(), variable("x", NAME)
    v, store = _narrowed(entry(m, x), theory.sorts.program), runs.elements(m)
    is_meant = eq(runs.outcome(v), runs.gives(entry(store, x)))
    is_fit = and_(eq(widened(v), entry(m, x)), theory.is_stored(v), is_meant)
    agrees = and_(eq(is_set(m, x), is_set(store, x)), or_(not_(is_set(m, x)), is_fit))
    argument = attempts.using(facts).hiding(theory.holds_stored, runs.run)
    title = "the meaning of a memory holds the meanings of its values"
    return facts + argument.on_derivations(title, Claim([theory.holds_stored(m)], agrees))


def _branches(meaning: Expr) -> list[Expr]:
    parts = meaning.args[1:]
    return [it for part in parts for it in _branches(part)] if meaning.is_a("ite") else [meaning]


def inner_loops(theory: Notions) -> list[tuple[Expr, Expr]]:
    """The fixed points that are not the whole of a meaning, each after its term."""
    meanings = (it.then.args[1] for it in theory.runs.function.facts[0].claims)
    wholes = [it for meaning in meanings for it in _branches(meaning)]
    return [(term, loop) for term, loop in theory.runs.loops if loop not in wholes]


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
    looping = [bare(it).head for it, _ in theory.runs.loops]
    return sorted(dict.fromkeys(found), key=lambda it: bare(it).head not in looping)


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


def _agreement(argument: Argument, without: Without, loops: Sequence[_Pair]) -> Facts:
    """One attempt, with a pair for each loop."""
    attempts, theory = argument.attempts, argument.attempts.theory
    runs, big, (v,), n = theory.runs, theory.big_step, theory.results("v"), variable("n", INT)
    t, *memory = start = theory.start()
    inner, deriving = [it for _, it in inner_loops(theory)], [it for it in loops if it.derives]
    pairs = [_Pair(t, t, runs(t)), *(it for it in loops if it.meaning in inner)]

    def outcome(pair: _Pair) -> Expr:
        return runs.run(pair.meaning, *theory.outcome(start).args[1:])

    def covered(pair: _Pair, given: Expr, then: Expr, *some: Expr) -> Claim:
        return Claim([given, theory.is_covered(without, (pair.term, *memory))], then, some)

    def sound(pair: _Pair, relation: Symbol = big, *cost: Expr) -> Claim:
        gives = relation(pair.stand_in, *memory, v, *cost)
        return covered(pair, gives, theory.denotes(v, outcome(pair)))

    def next_rounds(costs: Symbol, case: Obligation) -> Iterator[Hint]:
        """Where a meaning goes round again, ask for a derivation, and use the hypotheses on it."""
        for pair in (it for it in deriving if bare(it.term).head.name == case.name):
            asked = attempts.triggers.ask(costs(pair.stand_in, *memory, v, n))
            yield Hint(Claim((), asked), trigger=[outcome(pair)], weight=LIGHT)
            for claim in (it for it in case.hypotheses if it.variables):
                for hint in attempts.triggers.forwards(claim, None, if_known=False):
                    yield hint._replace(trigger=[*hint.trigger, claim.then.args[1]])

    def by_costs() -> Facts:
        costs, is_result, has_cost = big_steps.costs(attempts)
        costly = argument.using(is_result, big_steps.one_result(attempts)).hiding(big)
        goals = [Goal(sound(it, costs, n), it.term, n) for it in pairs]
        title = "a program means each big-step result that has a cost"
        costly = replace(costly, in_case=partial(next_rounds, costs))
        found = costly.prove(on_measures, title, goals)
        hidden = *costly.hidden, costs, runs.run, runs.function, theory.denotes
        return attempts.using(found, has_cost).hiding(*hidden).directly(_SOUND, *map(sound, pairs))

    by_rules = partial(argument.hiding(big).on_derivations, _SOUND, sound(pairs[0]))
    facts, goals = by_costs() if pairs[1:] or deriving else first_of(by_rules, by_costs), []
    for pair in pairs:
        has_result = styles.has_result(theory, outcome(pair))
        claim = covered(pair, has_result, big(pair.stand_in, *memory, v), v)
        goals.append(Goal(claim, pair.term, runs.height(*outcome(pair).args)))
    title = "a result that a program means is its big-step result"
    return facts + argument.using(facts).prove(on_terms, title, goals)


@once
def meanings_exist(attempts: Attempts) -> Facts:
    return total(attempts) + about_memories(attempts, total(attempts))


@once
def agree_with_big_step(attempts: Attempts, without: Without = ()) -> Facts:
    """A loop whose case stays open gets its next pair, until some loop has none left."""
    theory, failures = attempts.theory, []
    argument = attempts.using(meanings_exist(attempts), big_steps.about_results(attempts))
    if theory.definition.has_memory:
        argument = argument.using(theory.holds_stored.facts).hiding(theory.holds_stored)
    choices = [_pairs_for(theory, *it) for it in theory.runs.loops]
    while all(choices):
        try:
            return _agreement(argument, without, [it[0] for it in choices])
        except Unproved as failure:
            failures.append(failure)
        names = [case.name for case in attempts.failures[-1].left]
        if not (at_fault := [it for it in choices if bare(it[0].term).head.name in names]):
            break
        del at_fault[0][0]
    raise failures[0]


def agree_with_steps(attempts: Attempts, without: Without) -> Facts:
    theory, runs = attempts.theory, attempts.theory.runs
    if not theory.definition.has_big_step:
        raise Inexpressible("the proof goes by way of big-step rules, and there are none")
    # The rule at fault may be one that the fragment never uses.
    ways = (partial(big_steps.agreement, attempts, it) for it in [(), without])
    *known, there, back = first_of(*ways)
    argument = attempts.using([there, back], agree_with_big_step(attempts, without))
    argument = argument.assuming([there])
    argument = argument.hiding(theory.step, theory.big_step, theory.paths(theory.step))
    argument = argument.hiding(runs.run, runs.function, theory.denotes, theory.holds_stored)
    claims = styles.steps_and_runs(theory, without)[:2]
    return known + argument.directly("the steps agree with the meanings", *claims)
