"""What the theorems about steps, `⇓` and meanings claim. Each is a list of claims."""

from collections.abc import Sequence
from typing import Any

from denote.core.inference.judgments import RelationKind
from denote.core.syntax.patterns import Category
from denote.core.syntax.terms import Node
from denote.proof.claims.notions import Notions, Without
from denote.proof.kernel.formulas import (
    FALSE, INT, Claim, Expr, Symbol, and_, at_most, eq, literal, not_, or_, variable, widened,
)  # fmt: skip
from denote.proof.kernel.theory import Lowering


def calls_return(theory: Notions, *kinds: RelationKind) -> list[tuple[str, Claim]]:
    """No operation raises. Without that, the logic may have a derivation that no run finds."""
    needed = (it for kind in kinds for it in theory.definition.rules._needed_for(kind)._kinds())
    symbols = dict.fromkeys(map(theory.relation, needed))
    return [it for symbol in symbols for it in theory.calls_return.get(symbol, ())]


def determinacy(theory: Notions, symbol: Symbol | None = None) -> list[Claim]:
    step, start, (u, w) = symbol or theory.step, theory.start(), theory.results("u w")
    return [Claim([step(*start, u), step(*start, w)], eq(u, w))]


def values_are_normal(theory: Notions) -> list[Claim]:
    start, (u,) = theory.start(), theory.results("u")
    return [Claim([theory.step(*start, u), theory.value(start[0])], FALSE)]


def never_stuck(theory: Notions, category: Category[Any]) -> list[Claim]:
    t, u = theory.results("t u")
    moves = or_(theory.value(t), theory.step(t, u))
    return [Claim([theory.category(category)(widened(t))], moves, [u])]


def unique_normal_forms(theory: Notions) -> list[Claim]:
    t, u, w = theory.results("t u w")
    normal = (not_(theory.can_step(it)) for it in (u, w))
    return [Claim([theory.reaches((t,), u), theory.reaches((t,), w), *normal], eq(u, w))]


def termination(theory: Notions) -> list[Claim]:
    t, n = theory.term("t"), variable("n", INT)
    return [Claim((), and_(at_most(literal(0), n), not_(theory.can_take(t, n))), [n])]


def big_step(theory: Notions, without: Without = ()) -> list[Claim]:
    """With a memory, steps end only where none is left, so no value may step."""
    start, (u, v) = theory.start(), theory.results("u v")
    ends, big = and_(theory.reaches(start, u), theory.is_final(u)), theory.big_step
    is_covered = theory.is_without(without, start[0])
    return [
        Claim([ends, is_covered], big(*start, theory.result(u))),
        Claim([big(*start, v), is_covered], and_(ends, eq(v, theory.result(u))), [u]),
        *(values_are_normal(theory) if start[1:] else ()),
    ]


def stored_values_are_elements(theory: Notions) -> list[Claim]:
    if not theory.definition.has_memory:
        return []
    runs, v = theory.runs, theory.term("v")
    return [Claim([theory.is_stored(v)], runs.gives.built(runs.outcome(v)))]


def side_conditions(
    theory: Notions, kinds: Sequence[RelationKind], of_meanings: bool
) -> list[Claim]:
    """Until each term is known to have a meaning, the logic's `⟦·⟧` need not be the real one."""
    claims = [it for _, it in calls_return(theory, *kinds)]
    if of_meanings:
        claims.append(Claim((), theory.means.exists(theory.term("t"))))
        claims += stored_values_are_elements(theory)
    return claims


def steps_and_data(theory: Notions) -> list[Claim]:
    means, (t, u, v) = theory.means, theory.results("t u v")
    is_same, gets_stuck = eq(means(t), means(v)), and_(theory.reaches((t,), u), theory.is_stuck(u))
    return [
        Claim([theory.reaches((t,), v), theory.value(v)], is_same),
        Claim([theory.value(v), is_same], theory.reaches((t,), v)),
        Claim([gets_stuck], means.is_wrong(t)),
        Claim([means.is_wrong(t)], gets_stuck, [u]),
    ]


def big_step_and_data(theory: Notions) -> list[Claim]:
    means, big, (t, v) = theory.means, theory.big_step, theory.results("t v")
    return [
        Claim([big(t, v)], and_(theory.value(v), eq(means(t), means(v)), not_(means.is_wrong(t)))),
        Claim([not_(means.is_wrong(t))], big(t, v), [v]),
    ]


def has_result(theory: Notions, outcome: Expr) -> Expr:
    return and_(not_(eq(outcome, theory.runs.wrong)), theory.runs.ends(outcome))


def big_step_and_runs(theory: Notions, without: Without = ()) -> list[Claim]:
    start, (v,) = theory.start(), theory.results("v")
    is_covered, outcome = theory.is_covered(without, start), theory.outcome(start)
    return [
        Claim([theory.big_step(*start, v), is_covered], theory.denotes(v, outcome)),
        Claim([has_result(theory, outcome), is_covered], theory.big_step(*start, v), [v]),
    ]


def steps_and_runs(theory: Notions, without: Without) -> list[Claim]:
    start, (u,) = theory.start(), theory.results("u")
    is_covered, outcome = theory.is_covered(without, start), theory.outcome(start)
    ends = and_(theory.reaches(start, u), theory.is_final(u))
    return [
        Claim([ends, is_covered], theory.denotes(theory.result(u), outcome)),
        Claim([has_result(theory, outcome), is_covered], ends, [u]),
        *(values_are_normal(theory) if start[1:] else ()),
    ]


def errors_agree(theory: Notions, wider: Symbol, error: Node) -> list[Claim]:
    (t, u, v), reaches = theory.results("t u v"), theory.paths(wider)
    gets_stuck = and_(theory.reaches((t,), u), theory.is_stuck(u))
    goes_wrong = reaches(t, Lowering(theory).built(error, theory.right))
    return [
        Claim([gets_stuck], goes_wrong),
        Claim([goes_wrong], gets_stuck, [u]),
        Claim([theory.reaches((t,), v), theory.value(v)], reaches(t, v)),
        Claim([reaches(t, v), theory.value(v)], theory.reaches((t,), v)),
    ]


def law(theory: Notions, left: object, right: object, without: Without) -> list[Claim]:
    lowering, means = Lowering(theory), theory.means
    one, other = (lowering.built(it, theory.sorts.program) for it in (left, right))
    if not theory.definition.has_running_meanings:
        return [Claim(lowering.given, and_(eq(means(one), means(other)), means.exists(one)))]
    terms = (it for it in lowering.variables.values() if widened(it).sort is theory.sorts.root)
    given = [*lowering.given, *(theory.is_without(without, it, False) for it in terms)]
    memory = theory.start()[1:]
    is_same = eq(theory.outcome((one, *memory)), theory.outcome((other, *memory)))
    return [
        Claim([*given, *map(theory.holds_stored, memory)], is_same),
        Claim(given, and_(means.exists(one), means.exists(other))),
        *stored_values_are_elements(theory),
    ]
