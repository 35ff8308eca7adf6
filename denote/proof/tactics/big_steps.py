"""That the steps end in a result just when `⇓` gives it.

A step carries a result back. And a result can be carried on by some step that lowers something:
the cost of the result's derivation, or else a measure of the term.
"""

from functools import partial, reduce

from denote.core.inference.judgments import STEP
from denote.core.inference.overlap import covers, subject
from denote.core.inference.rules import Rule
from denote.core.syntax.memory import split
from denote.core.syntax.terms import Node, fold
from denote.proof.claims import styles
from denote.proof.claims.notions import Without
from denote.proof.kernel.definitions import clauses_of, define_relations, relation
from denote.proof.kernel.formulas import (
    INT, Claim, Symbol, and_, at_most, eq, free_in, less, literal, or_, plus, variable,
)  # fmt: skip
from denote.proof.kernel.induction import on_derivations
from denote.proof.tactics import steps
from denote.proof.tactics.attempts import (
    Argument, Attempts, Facts, first_of, if_provable, on_first, once,
)  # fmt: skip
from denote.proof.tactics.measures import useful_measure


@once
def about_results(attempts: Attempts) -> Facts:
    """What `⇓` gives for each sort and for values."""
    theory, big = attempts.theory, attempts.theory.big_step
    start, (v,), facts = theory.start(), theory.results("v"), steps.sorts_are_kept(attempts, big)
    gives, is_value, own = big(*start, v), theory.value(start[0]), theory.result(theory.side(start))
    goals = on_first([Claim([gives], theory.is_final(v)), Claim([gives, is_value], eq(v, own))])
    title = "what ⇓ gives is final, and for a value it is that value"
    facts = facts + attempts.using(facts).strongest(on_derivations, title, goals)
    claim = Claim([is_value], big(*start, own))
    return facts + if_provable(attempts.using(facts).on_terms, "⇓ gives each value itself", claim)


@once
def one_result(attempts: Attempts) -> Facts:
    claims = styles.determinacy(attempts.theory, big := attempts.theory.big_step)
    argument = attempts.using(about_results(attempts), steps.functional_relations(attempts, big))
    return if_provable(argument.on_derivations, "if t ⇓ u and t ⇓ w, then u = w", *claims)


@once
def _groundwork(attempts: Attempts, without: Without) -> Argument:
    theory, basics = attempts.theory, steps.basics(attempts, attempts.theory.step)
    argument = attempts.using(about_results(attempts), one_result(attempts), basics)
    if not without:
        return argument
    start, after = theory.start(), theory.start("u", "m'")
    given = theory.step(*start, theory.side(after)), theory.is_without(without, start[0])
    claim = Claim(given, theory.is_without(without, after[0]))
    return argument.using(argument.on_derivations("a step does not leave the fragment", claim))


@once
def paths_give_results(attempts: Attempts, without: Without) -> Facts:
    theory, step, big = attempts.theory, attempts.theory.step, attempts.theory.big_step
    start, after, (v,) = theory.start(), theory.start("u", "m'"), theory.results("v")
    is_covered, argument = theory.is_without(without, start[0]), _groundwork(attempts, without)
    claims = [Claim([step(*start, theory.side(after)), big(*after, v), is_covered], big(*start, v))]
    claims += (Claim([step(*start, it), is_covered], big(*start, it)) for it in theory.last_sides())
    argument = argument.using(argument.on_derivations("if t --> u and u ⇓ v, then t ⇓ v", *claims))
    title = "if the steps end in a result, ⇓ gives it"
    return argument.hiding(step, big).on_derivations(title, styles.big_step(theory, without)[0])


def _weight(attempts: Attempts, rule: Rule) -> int:
    """Nothing for a value. Other terms pay for all that a step may build in their place."""
    definition, prices = attempts.theory.definition, dict[type, int]()
    axioms = [it.conclusion for it in definition.rules.concluding(STEP) if not _has_arrow(it)]

    def price(cls: type, outer: frozenset[type]) -> int:
        if cls not in outer and cls not in prices:
            built = (split(it.right)[0] for it in axioms if type(subject(it)) is cls)
            sums = (fold(it, partial(total, outer | {cls})) for it in built if isinstance(it, Node))
            prices[cls] = 1 + max(sums, default=0)
        return 1 if cls in outer else prices[cls]

    def total(outer: frozenset[type], node: Node, below: list[int]) -> int:
        return price(type(node), outer) + sum(below)

    term = subject(rule.conclusion)
    is_value = not rule.judgments and covers(definition.values._metavariable(), term)
    return 0 if is_value else price(type(term), frozenset())


def _has_arrow(rule: Rule) -> bool:
    return any(isinstance(it._kind, str) for it in rule.judgments)


@once
def costs(attempts: Attempts) -> tuple[Symbol, Facts, Facts]:
    """`⇓` with one more output, the sum of a weight for each rule, and that the two agree."""
    theory, big, clauses = attempts.theory, attempts.theory.big_step, []
    notation = f"{big.name} at the cost {{{len(big.takes)}}}"
    outputs = (*big.outputs, len(big.takes))
    symbol = relation(notation, *big.takes, INT, outputs=outputs)
    for name, clause in clauses_of(big):
        parts = {it: variable("n", INT) for it in clause.given if it.head is big}
        given = (symbol(*it.args, parts[it]) if it in parts else it for it in clause.given)
        weight = literal(_weight(attempts, theory.definition.rules[name]))
        cost = reduce(plus, parts.values(), weight)
        clauses.append((name, Claim(given, symbol(*clause.then.args, cost))))
    define_relations({symbol: clauses})
    start, (v,), n = theory.start(), theory.results("v"), variable("n", INT)
    argument = attempts.using()
    claim = Claim([symbol(*start, v, n)], and_(big(*start, v), at_most(literal(0), n)))
    title = "what has a cost is a big-step result, and no cost is negative"
    is_result = argument.on_derivations(title, claim)
    claim = Claim([big(*start, v)], symbol(*start, v, n), [n])
    return symbol, is_result, argument.on_derivations("each big-step result has a cost", claim)


def _results_have_paths(attempts: Attempts, without: Without, by_cost: bool) -> Facts:
    theory, step, big = attempts.theory, attempts.theory.step, attempts.theory.big_step
    start, after, (v,) = theory.start(), theory.start("u", "m'"), theory.results("v")
    n, fewer, argument = variable("n", INT), variable("n'", INT), _groundwork(attempts, without)
    is_value, own = theory.value(start[0]), theory.result(theory.side(start))
    if by_cost:
        symbol, is_result, has_cost = costs(attempts)
        claim = Claim([is_value], symbol(*start, own, literal(0)))
        is_free = if_provable(attempts.using().on_terms, "a value costs nothing", claim)
        argument, what = argument.using(is_result, is_free).hiding(big), "the cost"
        gives, measure, later = symbol(*start, v, n), n, (symbol(*after, v, fewer), less(fewer, n))
    else:
        size, falls = useful_measure(attempts, step)
        argument, what, symbol = argument.using(falls), str(size), size.symbol
        gives, measure = big(*start, v), size(start[0])
        later = big(*after, v), size.falls(start[0], after[0])
    given = gives, theory.is_without(without, start[0])
    last = (and_(end.head.built(v), step(*start, v)) for end in theory.last_sides())
    ways = or_(and_(is_value, eq(v, own)), *last, and_(step(*start, theory.side(after)), *later))
    title = f"if t ⇓ v, then t is final, or some step keeps that result and lowers {what}"
    goes_on = argument.on_derivations(title, Claim(given, ways, [*after, fewer]))
    theorem, title = styles.big_step(theory, without)[1], "if ⇓ gives a result, the steps end in it"
    path = theorem.at(dict(zip(free_in(theorem.given), (*start, v), strict=True)))
    argument = argument.using(goes_on).hiding(step, big, symbol)
    claim = Claim(given, path.then, path.some)
    if not by_cost:
        return argument.on_measure(title, claim, measure)
    found = argument.on_measure(f"{title}, whatever its cost", claim, measure)
    return attempts.using(found, has_cost).hiding(*argument.hidden).directly(title, theorem)


@once
def results_have_paths(attempts: Attempts, without: Without) -> Facts:
    """Substitution makes terms grow, and with a memory there are loops, so there a cost is best."""
    definition = attempts.theory.definition
    ways = [True] if definition.has_memory else [definition.has_binders, not definition.has_binders]
    return first_of(*(partial(_results_have_paths, attempts, without, it) for it in ways))


def agreement(attempts: Attempts, without: Without = ()) -> Facts:
    facts = steps.values_are_normal(attempts) if attempts.theory.definition.has_memory else []
    return facts + paths_give_results(attempts, without) + results_have_paths(attempts, without)
