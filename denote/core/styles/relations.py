"""Derives a judgment of any relation, or finds the premise that fails."""

from collections.abc import Callable
from typing import Any

from denote.core.base import limits
from denote.core.base.errors import ArgumentValueError
from denote.core.inference.derivations import Derivation
from denote.core.inference.judgments import UNKNOWN, Relation, question
from denote.core.inference.near_misses import attempts, failing_goals, summary
from denote.core.inference.rules import Rules
from denote.core.inference.search import Exhausted, Search
from denote.core.styles.outcomes import OutOfFuel, Stuck
from denote.core.syntax.operations import calls_in, filled, metas_in
from denote.core.syntax.patterns import Bindings, Meta, is_ground, is_same, match
from denote.core.syntax.printing import quoted
from denote.core.syntax.terms import Node

Canonical = Callable[[Any], Any]
"""Gives one phrase for all that count as the same."""


def fits(goal: Relation, derivation: Derivation, canonical: Canonical) -> bool:
    """Whether a conclusion has the goal's outputs, each of which is a pattern or `?`."""
    found: Any = derivation.conclusion
    pairs = zip(goal._parts(), found._parts(), strict=True)
    wanted = goal._make(*(part if it is UNKNOWN else it for it, part in pairs))
    if match(wanted, found) is not None:
        return True
    found, bindings = canonical(found), Bindings()
    pending: list[tuple[object, Any]] = [(wanted, found)]
    while pending:
        pattern, part = pending.pop()
        if isinstance(pattern, Meta) and match(pattern, part) is not None:
            bindings[pattern] = part
        elif isinstance(pattern, Node) and type(part) is type(pattern) and not is_ground(pattern):
            pending += zip(pattern._parts(), part._parts(), strict=True)
    instance = filled(wanted, bindings)
    return is_ground(instance) and is_same(canonical(instance), found)


def derive(
    rules: Rules, goal: Relation, fuel: int, canonical: Canonical
) -> Derivation | Stuck | OutOfFuel:
    asked = question(goal)
    if part := next(metas_in(asked), None) or next(calls_in(goal), None):
        raise ArgumentValueError(
            f"{quoted(goal)} has {part} where a term is needed; only an output may be left open"
        )
    search = Search(rules, min(fuel, limits.search_goals(fuel)))
    try:
        first = search.first(asked)
        if first and fits(goal, first, canonical):
            return first
        found = search.all(asked) if first else []
    except Exhausted:
        return OutOfFuel(fuel)
    for derivation in found:
        if fits(goal, derivation, canonical):
            return derivation
    if found:
        return Stuck(
            goal, f"{quoted(goal)} has no derivation: the rules give {quoted(found[0].conclusion)}"
        )
    try:
        *_, end = failing_goals(rules, asked, search.answers)
        tried = list(attempts(rules, end, search.answers))
    except Exhausted:
        return Stuck(goal, f"{quoted(goal)} has no derivation")
    premise = max(tried, key=lambda attempt: len(attempt.asked)).premise if tried else None
    loops = "; it leads back to a goal that is under way" if search.met_cycle else ""
    return Stuck(premise or end, summary(end, [it.miss for it in tried]) + loops)
