"""Makes judgments that hold, by running the rules backwards in a random order.

Few terms that are drawn from the grammar are well typed. These are, or are meant to be: whoever
uses one derives it again with the real search.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import count, cycle, islice
from random import Random
from typing import Any, Final, NamedTuple

from denote.core.inference.judgments import Condition, Premise, Relation, focus
from denote.core.inference.rules import Rule
from denote.core.syntax.constructors import is_subsort
from denote.core.syntax.memory import Memory
from denote.core.syntax.operations import Call, instantiate, is_call_of, lookup, metas_in, update
from denote.core.syntax.patterns import Meta, is_ground, is_same
from denote.core.syntax.terms import Node
from denote.proof.refuting.generating.enumeration import Enumeration
from denote.proof.refuting.generating.generator import favouring_the_first

WORK_EACH: Final = 60
"""What a search may cost for each of its `tries`, in goals."""
_WORK: Final = 120

_Known = dict[Meta, Any]
_Goals = Sequence[tuple[Premise, int]]
"""Premises, each with the height that its derivation may have."""


class _Clause(NamedTuple):
    """A rule in which each call in the conclusion has become a last side condition."""

    conclusion: Relation
    given: Sequence[Premise]
    metas: Sequence[Meta]
    branches: int


def _clause(rule: Rule) -> _Clause:
    calls: list[Condition] = []
    conclusion, given = _without_calls(rule.conclusion, calls), (*rule.given, *calls)
    metas = dict.fromkeys(meta for it in (conclusion, *given) for meta in metas_in(it))
    return _Clause(conclusion, given, [*metas], len(rule.judgments))


def _without_calls(pattern: Any, calls: list[Condition]) -> Any:
    if isinstance(pattern, Call):
        calls.append(Condition(result := Meta(f"#{len(calls)}", pattern.sort), pattern))
        return result
    return _mapped(pattern, _without_calls, calls)


def tries(goals: Sequence[Premise], is_thorough: bool) -> list[tuple[Premise, int]]:
    """Each goal in turn, with a height for its derivation."""
    heights = cycle((2, 3, 3, 4, 4, 5, 1) if is_thorough else (2, 3, 1, 4))
    pairs = ((goal, height) for height in heights for goal in goals)
    return list(islice(pairs, 5_000 if is_thorough else 250))


class Deriver:
    """Unknowns are metavariables with new names."""

    def __init__(self, terms: Enumeration) -> None:
        self._terms, self._random, self._serial, self._work = terms, Random(0), count(), 0
        self._pick, rules = favouring_the_first(self._random, 1.7), terms.definition.rules
        self._clauses = {kind: [*map(_clause, rules.concluding(kind))] for kind in rules._kinds()}

    def solution(self, goal: Any, height: int, others: Iterable[Meta] = ()) -> _Known | None:
        """Values for a goal's metavariables and for `others`, under which it is likely to hold."""
        self._work = _WORK
        with suppress(Exception):  # An operation may refuse what it is given.
            for known in self._solved([(goal, height)], {}):
                return {meta: self._ground(meta, known) for meta in (*metas_in(goal), *others)}
        return None

    def _renaming(self, metas: Iterable[Meta]) -> _Known:
        return {m: Meta(f"{next(self._serial)}", m.sort, m.category, m.choices) for m in metas}

    def _solved(self, goals: _Goals, known: _Known) -> Iterator[_Known]:
        if not goals:
            yield known
            return
        (goal, height), rest = goals[0], goals[1:]
        if isinstance(goal, Condition):
            for more in self._meeting(goal, known):
                yield from self._solved(rest, more)
            return
        goal = self._computed(goal, known := dict(known))
        for clause in self._in_random_order(goal, _resolved(focus(goal), known), height):
            self._work -= 1
            if self._work < 0:
                return
            new = self._renaming(clause.metas)
            if self._unified(goal, instantiate(clause.conclusion, new), more := dict(known)):
                given: Any = [instantiate(it, new, compute=False) for it in clause.given]
                yield from self._solved([*((it, height - 1) for it in given), *rest], more)

    def _in_random_order(self, goal: Relation, subject: object, height: int) -> list[_Clause]:
        """Mostly, rules with premises come first for as long as there is room for them."""
        clauses = [it for it in self._clauses.get(goal._kind, ()) if height > 0 or not it.branches]
        if isinstance(subject, Node):
            fitting = type(subject), Meta, type(None)
            clauses = [it for it in clauses if isinstance(focus(it.conclusion), fitting)]
        bias = self._random.choice((0, 0.4, 1))
        return sorted(clauses, key=lambda it: self._random.random() - bias * it.branches / 2)

    def _meeting(self, condition: Condition, known: _Known) -> Iterator[_Known]:
        pattern, call = condition._parts()
        if isinstance(call, Call) and is_call_of(call, lookup):
            cells = self._context(call.arguments[0], known := dict(known))._cells
            for name in self._random.sample(sorted(cells), len(cells)):
                is_named = self._unified(call.arguments[1], name, more := dict(known))
                if is_named and self._unified(pattern, cells[name], more):
                    yield more
            return
        for _ in range(3):
            value = self._computed(call, more := dict(known))
            if value is not None and self._unified(pattern, value, more):
                yield more
                return

    def _context(self, pattern: object, known: _Known) -> Any:
        if isinstance(context := _resolved(pattern, known), Meta):
            return self._ground(context, known)
        return self._computed(context, known)

    def _computed(self, pattern: Any, known: _Known) -> Any:
        """A pattern with its calls carried out. That settles their arguments."""
        if isinstance(pattern, Call) and is_call_of(pattern, update):
            context, name, value = pattern.arguments
            return self._context(context, known)._updated(
                self._ground(name, known), self._computed(value, known)
            )
        if isinstance(pattern, Call):
            return pattern.operation.function(
                *(self._ground(self._computed(it, known), known) for it in pattern.arguments)
            )
        return _mapped(pattern, self._computed, known)

    def _ground(self, pattern: object, known: _Known) -> Any:
        """A pattern with something small for each unknown that is left."""
        if isinstance(pattern := _resolved(pattern, known), Meta):
            numbers = self._terms.mentioned[:6] if pattern.sort is int else ()
            known[pattern] = self._pick([*self._terms.few(pattern, size=3), *numbers])
            return known[pattern]
        if isinstance(pattern, Memory):
            return type(pattern)({x: self._ground(it, known) for x, it in pattern._cells.items()})
        if not isinstance(pattern, Node):
            return pattern
        return pattern._make(*(self._ground(part, known) for part in pattern._parts()))

    def _unified(self, first: object, second: object, known: _Known) -> bool:
        """Whether two patterns can be made equal. It adds to `known` what that takes."""
        first, second = _resolved(first, known), _resolved(second, known)
        if isinstance(second, Meta) and (
            not isinstance(first, Meta) or (first.category and not second.category)
        ):
            first, second = second, first
        if first is second or (isinstance(first, Meta) and first == second):
            return True
        if not isinstance(first, Meta):
            if isinstance(first, Node) and isinstance(second, Node) and type(first) is type(second):
                return all(
                    self._unified(a, b, known)
                    for a, b in zip(first._parts(), second._parts(), strict=True)
                )
            return is_same(first, second)
        if not isinstance(second, Meta) and (
            not is_subsort(type(second), first.sort) or _occurs(first, second, known)
        ):
            return False
        known[first] = second
        if first.category and isinstance(second, Node):
            forms = [form for form in first.category._forms if type(form) is type(second)]
            if not forms:
                return False
            form = self._random.choice(forms)
            return self._unified(instantiate(form, self._renaming(metas_in(form))), second, known)
        return True


def _mapped(pattern: Any, function: Callable[[Any, Any], Any], state: object) -> Any:
    if not isinstance(pattern, Node) or is_ground(pattern):
        return pattern
    return pattern._make(*[function(part, state) for part in pattern._parts()])


def _resolved(pattern: Any, known: _Known) -> Any:
    while isinstance(pattern, Meta) and pattern in known:
        pattern = known[pattern]
    return pattern


def _occurs(meta: Meta, pattern: object, known: _Known) -> bool:
    if isinstance(pattern := _resolved(pattern, known), Node) and not is_ground(pattern):
        return any(_occurs(meta, part, known) for part in pattern._parts())
    return isinstance(pattern, Meta) and pattern == meta
