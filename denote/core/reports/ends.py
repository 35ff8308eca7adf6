"""The ways in which a style ends on one program, and which of them another style rules out."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from denote.core.definition import A_FUNCTION, Definition
from denote.core.reports.choices import Choice, Names
from denote.core.styles.outcomes import Outcome, OutOfFuel, Stuck, Value
from denote.core.syntax.memory import Config, Memory
from denote.core.syntax.printing import show
from denote.core.syntax.terms import Node

_WORDS: dict[type, str] = {Stuck: "wrong", OutOfFuel: "out of fuel"}


class End(NamedTuple):
    """How one style ends. `seen` is its value as it is shown; in `result`, terms are meanings."""

    style: str
    outcome: Outcome[Any]
    seen: object
    result: object

    def __str__(self) -> str:
        return show(self.seen) if isinstance(self.outcome, Value) else _WORDS[type(self.outcome)]


def end_of(language: Definition, style: str, outcome: Outcome[Any]) -> End:
    if not isinstance(outcome, Value):
        return End(style, outcome, None, None)
    seen = language.observe(value := language.result_of(outcome), by_meaning=False)
    has_terms = isinstance(seen, Node | Memory)
    return End(style, outcome, seen, language.observe(value) if has_terms else seen)


def differ(language: Definition, first: End, second: End) -> bool:
    """Rules must give the same value, even where the equations do not tell two values apart."""
    if isinstance(first.outcome, OutOfFuel) or isinstance(second.outcome, OutOfFuel):
        return False
    if type(first.outcome) is not type(second.outcome):
        return True
    if "denotational" in (first.style, second.style):
        return _key(language, first.result) != _key(language, second.result)
    return _key(language, first.seen) != _key(language, second.seen)


def unlike_functions(language: Definition, small: End, big: End) -> tuple[Node, Node] | None:
    """Two functions that the two kinds of rules give in one place, if their bodies differ."""
    if not (isinstance(small.outcome, Value) and isinstance(big.outcome, Value)):
        return None
    canonical = language.canonical
    pending = [(small.seen, language.result_of(small.outcome), language.result_of(big.outcome))]
    while pending:
        seen, one, other = pending.pop()
        if type(one) is not type(other):
            continue  # One style may have closures, where the other has terms.
        if isinstance(seen, Memory) and isinstance(one, Memory):
            pending += ((seen[it], one._cells[it], other._cells[it]) for it in one)
        elif isinstance(seen, Config) and isinstance(one, Config):
            pending += zip(seen._parts(), one._parts(), other._parts(), strict=True)
        elif seen is A_FUNCTION and one != other and canonical(one) != canonical(other):
            return one, other
    return None


class _EndKey(tuple[object, ...]):
    def __hash__(self) -> int:
        try:
            return super().__hash__()
        except TypeError:  # A dialect may observe a value as a list.
            return 0


class EndSet:
    """The different ends of one style, in the order in which they are found."""

    def __init__(self, language: Definition, style: str) -> None:
        self._language, self._style = language, style
        self.found: list[End] = []
        self._by_key: dict[_EndKey, End] = {}
        self._ways: dict[_EndKey, Any] = {}
        self.has_ended = False
        """Whether these are all its ends, and it does more than loop."""

    def add(self, outcome: Outcome[Any], way: object = None) -> End | None:
        """Note an outcome and the way to it. Gives its end, if that is new."""
        end = end_of(self._language, self._style, outcome)
        if not isinstance(outcome, OutOfFuel):
            self.has_ended = True
        elif not outcome.loops:
            self.has_ended = False
        key = self._key(end)
        self._ways[key] = self._ways.get(key) or way
        if self._by_key.setdefault(key, end) is not end:
            return None
        self.found.append(end)
        return end

    def like(self, end: End) -> End | None:
        """Its own end that is the same as one of the other rules."""
        return self._by_key.get(self._key(end))

    def rules_out(self, end: End) -> bool:
        """Whether another style's end is at odds with these. This is as the theorems have it.

        The meaning speaks of every path. Big-step rules say nothing of a path that goes wrong.
        """
        if not self.has_ended or isinstance(end.outcome, OutOfFuel):
            return False
        if "denotational" not in (self._style, end.style):
            return isinstance(end.outcome, Value) and not self.like(end)
        return all(
            isinstance(own.outcome, OutOfFuel) or differ(self._language, own, end)
            for own in self.found
        )

    def choices(self, rules_of: Callable[[Sequence[Any]], list[Names]]) -> list[Choice]:
        if len(self.found) < 2:
            return []
        named = zip(self.found, rules_of([*self._ways.values()]), strict=True)
        return [Choice(*end, rules) for end, rules in named]

    def _key(self, end: End) -> _EndKey:
        loops = isinstance(end.outcome, OutOfFuel) and end.outcome.loops
        return _EndKey((type(end.outcome), loops, _key(self._language, end.seen)))


def _key(language: Definition, result: object) -> object:
    """Python has `True == 1`, and the languages do not."""
    if isinstance(result, Memory):
        return tuple([(name, _key(language, value)) for name, value in result.items()])
    if isinstance(result, Config):
        return Config, *(_key(language, part) for part in result._parts())
    return type(result), language.canonical(result) if isinstance(result, Node) else result
