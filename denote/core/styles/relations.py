"""Derives a judgment of any relation, or finds the premise that fails."""

from typing import Any

from denote.core.base import limits
from denote.core.base.errors import ArgumentValueError
from denote.core.inference.derivations import Derivation
from denote.core.inference.judgments import UNKNOWN, Relation, question
from denote.core.inference.near_misses import attempts, summary
from denote.core.inference.rules import Rules
from denote.core.inference.search import Exhausted, Search
from denote.core.styles.big_step import answers_from, failing_goals
from denote.core.styles.outcomes import OutOfFuel, Stuck
from denote.core.syntax.operations import calls_in, metas_in
from denote.core.syntax.patterns import match
from denote.core.syntax.printing import quoted


def fits(goal: Relation, derivation: Derivation) -> bool:
    """Whether a conclusion has the goal's outputs, each of which is a pattern or `?`."""
    bindings: Any = {}
    for wanted, found in zip(goal._parts(), derivation.conclusion._parts(), strict=True):
        if wanted is not UNKNOWN and (bindings := match(wanted, found, bindings)) is None:
            return False
    return True


def derive(rules: Rules, goal: Relation, fuel: int) -> Derivation | Stuck | OutOfFuel:
    asked = question(goal)
    for part in (*metas_in(asked), *calls_in(goal)):
        raise ArgumentValueError(
            f"{quoted(goal)} has {part} where a term is needed; only an output may be left open"
        )
    search = Search(rules, min(fuel, limits.search_goals(fuel)))
    try:
        first = search.first(asked)
        if first and fits(goal, first):
            return first
        found = search.all(asked) if first else []
    except Exhausted:
        return OutOfFuel(fuel)
    for derivation in found:
        if fits(goal, derivation):
            return derivation
    if found:
        return Stuck(
            goal, f"{quoted(goal)} has no derivation: the rules give {quoted(found[0].conclusion)}"
        )
    answers, loops = answers_from(search.all), "; it leads back to a goal that is under way"
    try:
        *_, end = failing_goals(rules, asked, answers)
        tried = list(attempts(rules, end, answers))
    except Exhausted:
        return Stuck(goal, f"{quoted(goal)} has no derivation")
    premise = max(tried, key=lambda attempt: len(attempt.asked)).premise if tried else None
    reason = summary(end, [it.miss for it in tried], "has no derivation")
    return Stuck(premise or end, reason + loops * search.met_cycle)
