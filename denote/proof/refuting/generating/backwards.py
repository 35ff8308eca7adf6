"""Makes judgments that hold, by running the rules backwards in a random order.

Few terms that are drawn from the grammar are well typed. These are, or are meant to be: whoever
uses one derives it again with the real search.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import count, cycle, islice
from random import Random
from typing import Any, Final

from denote.core.definition import Definition
from denote.core.inference.judgments import Condition, Premise, Relation, focus
from denote.core.inference.rules import Rule
from denote.core.syntax.constructors import is_subsort
from denote.core.syntax.memory import Memory
from denote.core.syntax.operations import Call, instantiate, is_call_of, lookup, metas_in, update
from denote.core.syntax.patterns import Meta, is_ground, is_same
from denote.core.syntax.terms import Node
from denote.proof.refuting.generating.constants import mentioned_numbers
from denote.proof.refuting.generating.enumeration import Enumeration

QUICK_TRIES: Final = 250
THOROUGH_TRIES: Final = 5_000
WORK_EACH: Final = 60
_WORK: Final = 120

_Known = dict[Meta, Any]
_Goals = Sequence[tuple[Premise, int]]
"""Premises, each with the height that its derivation may have."""


class Deriver:
    """Unknowns are metavariables with new names. Two names are enough for one to hide another."""

    def __init__(self, definition: Definition, terms: Enumeration) -> None:
        self._terms, self._random, self._serial = terms, Random(0), count()
        self._rules = {
            kind: list(definition.rules.concluding(kind)) for kind in definition.rules._kinds()
        }
        self._metas = {rule.name: rule._metas() for rule in definition.rules}
        self._small: dict[object, Sequence[object]] = {}
        self._work, self._numbers = 0, mentioned_numbers(definition)[:6]

    def solutions(self, premises: Sequence[Premise], height: int) -> _Known | None:
        """Values for the metavariables of some premises, under which they are likely to hold."""
        self._work = _WORK
        with suppress(Exception):  # An operation may refuse what it is given.
            for known in self._solved([(premise, height) for premise in premises], {}):
                return {meta: self._ground(meta, known) for it in premises for meta in metas_in(it)}
        return None

    def anything(self, meta: Meta) -> object:
        key = meta.category or meta.sort, meta.choices
        if key not in self._small:
            is_term = issubclass(meta.sort, Node)
            found = self._terms.up_to(3, key[0]) if is_term else self._terms.few(meta, 12)
            self._small[key] = [*islice(found, 12), *(self._numbers if meta.sort is int else ())]
        pool = self._small[key]
        return pool[min(self._random.randrange(len(pool)), self._random.randrange(len(pool)))]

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
        subject = _resolved(focus(goal), known)
        for rule in self._in_random_order(goal, height):
            own = focus(rule.conclusion)
            if (
                isinstance(subject, Node)
                and isinstance(own, Node)
                and type(own) is not type(subject)
            ):
                continue
            self._work -= 1
            if self._work < 0:
                return
            new: _Known = {
                m: Meta(f"{next(self._serial)}", m.sort, m.category, m.choices)
                for m in self._metas[rule.name]
            }
            conclusion, *given = (_renamed(part, new) for part in (rule.conclusion, *rule.given))
            calls: list[Condition] = []
            if self._unified(goal, self._without_calls(conclusion, calls), more := dict(known)):
                yield from self._solved(
                    [*((it, height - 1) for it in (*given, *calls)), *rest], more
                )

    def _in_random_order(self, goal: Relation, height: int) -> list[Rule]:
        """Mostly, rules with premises come first for as long as there is room for them."""
        rules = [
            rule for rule in self._rules.get(goal._kind, ()) if height > 0 or not rule.judgments
        ]
        bias = self._random.choice((0, 0.4, 1))
        return sorted(
            rules, key=lambda rule: self._random.random() - bias * len(rule.judgments) / 2
        )

    def _without_calls(self, pattern: Any, calls: list[Condition]) -> Any:
        if isinstance(pattern, Call):
            calls.append(Condition(result := Meta(f"{next(self._serial)}", pattern.sort), pattern))
            return result
        if not isinstance(pattern, Node) or is_ground(pattern):
            return pattern
        return pattern._make(*(self._without_calls(part, calls) for part in pattern._parts()))

    def _meeting(self, condition: Condition, known: _Known) -> Iterator[_Known]:
        call = condition.value
        if isinstance(call, Call) and is_call_of(call, lookup):
            cells = self._context(call.arguments[0], known := dict(known))._cells
            for name in self._random.sample(sorted(cells), len(cells)):
                more = dict(known)
                if self._unified(call.arguments[1], name, more) and self._unified(
                    condition.pattern, cells[name], more
                ):
                    yield more
            return
        for _ in range(3):
            more = dict(known)
            if (value := self._computed(call, more)) is not None and self._unified(
                condition.pattern, value, more
            ):
                yield more
                return

    def _context(self, pattern: object, known: _Known) -> Any:
        context = _resolved(pattern, known)
        return (
            self._ground(context, known)
            if isinstance(context, Meta)
            else self._computed(context, known)
        )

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
        if not isinstance(pattern, Node) or is_ground(pattern):
            return pattern
        return pattern._make(*(self._computed(part, known) for part in pattern._parts()))

    def _ground(self, pattern: object, known: _Known) -> Any:
        """A pattern with something small for each unknown that is left."""
        if isinstance(pattern := _resolved(pattern, known), Meta):
            known[pattern] = self.anything(pattern)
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
            new = {
                m: Meta(f"{next(self._serial)}", m.sort, m.category)
                for it in forms
                for m in metas_in(it)
            }
            return bool(forms) and self._unified(
                instantiate(self._random.choice(forms), {**new}), second, known
            )
        return True


def derived(
    definition: Definition, terms: Enumeration, goals: Sequence[Premise], is_thorough: bool
) -> Iterator[tuple[Premise, _Known]]:
    """Each goal in turn, with values under which it is likely to hold."""
    deriver = Deriver(definition, terms)
    heights = cycle((2, 3, 3, 4, 4, 5, 1) if is_thorough else (2, 3, 1, 4))
    tries = ((goal, height) for height in heights for goal in goals)
    for goal, height in islice(tries, THOROUGH_TRIES if is_thorough else QUICK_TRIES):
        if bindings := deriver.solutions([goal], height):
            yield goal, bindings


def _renamed(pattern: object, new: _Known) -> Any:
    return instantiate(pattern, new, compute=False)


def _resolved(pattern: Any, known: _Known) -> Any:
    while isinstance(pattern, Meta) and pattern in known:
        pattern = known[pattern]
    return pattern


def _occurs(meta: Meta, pattern: object, known: _Known) -> bool:
    if isinstance(pattern := _resolved(pattern, known), Node) and not is_ground(pattern):
        return any(_occurs(meta, part, known) for part in pattern._parts())
    return isinstance(pattern, Meta) and pattern == meta
