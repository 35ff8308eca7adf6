"""A loop's round as small steps, taken on a term that has variables for what memory holds."""

from itertools import count, islice
from typing import Any, Final

from denote.core.compiler.codegen import Code, Places
from denote.core.compiler.contexts import head
from denote.core.compiler.rounds.hot_loops import HAND_BACK, MOST_FUEL_A_ROUND, Rounds, rounds_of
from denote.core.inference.judgments import Condition
from denote.core.inference.rules import Rule, Rules
from denote.core.inference.search import rules_about
from denote.core.syntax.constructors import is_subsort, sort_of
from denote.core.syntax.memory import Memory, split
from denote.core.syntax.operations import Call, instantiate
from denote.core.syntax.patterns import Meta, is_ground, is_same
from denote.core.syntax.terms import Node, subterms

_MOST_STEPS: Final = 400  # On all the ways together, so that compiling stays cheap.
_Bindings = dict[Meta, Any]


def unrolls(rule: Rule) -> bool:
    """Whether a rule takes a term in a memory to one that holds it, as that for a loop does."""
    term, memory = split(rule.conclusion.right)
    is_held = isinstance(term, Node) and head(rule) in islice(subterms(term), 1, None)
    return memory is not None and is_held


class _Fork(Exception):
    """The round goes on by a test, whose text is the argument."""


class _GivesUp(Exception):
    """The round does something that only the general loop can."""


class _Way(Code):
    """One way through a round. What comes before its last answer has been written already."""

    def __init__(self, rules: Rules, loop: Node) -> None:
        super().__init__(rules)
        self._rules, self._loop, self._steps_left = rules, loop, _MOST_STEPS
        self._answers: list[bool] = []
        self._places: Places = {}

    def line(self, text: str) -> None:
        if not self._answers:
            super().line(text)

    def write(self, answers: tuple[bool, ...] = ()) -> None:
        self._answers, self._numbers, self._places = list(answers), count(), {}
        try:
            self._round()
        except (_GivesUp, RecursionError):
            self._answers = []
            self.line(HAND_BACK)
        except _Fork as fork:
            with self.block(f"if {fork.args[0]}"):
                self.write((*answers, True))
            self.write((*answers, False))

    def _round(self) -> None:
        state: Any = self._loop, self._variable("gm", Memory)
        for steps in range(1, min(MOST_FUEL_A_ROUND, self._steps_left)):
            self._steps_left -= 1
            if not (state := self._step(state[0], state[1], {})) or state[0] is None:
                break
            if state[0] == self._loop:
                return self.line(f"gm = {self._places[state[1]]}; fuel -= {steps}; continue")
        raise _GivesUp

    def _variable(self, place: str, sort: type) -> Meta:
        self._places[meta := Meta(f"#{place}", sort)] = place
        return meta

    def _test(self, text: str) -> bool:
        if not self._answers:
            raise _Fork(text)
        return self._answers.pop(0)

    def _step(self, term: Any, memory: Meta, known: dict[object, Any]) -> Any:
        """The next term and memory by the first rule that applies, or `None`."""
        if (key := (id(term), memory)) not in known:
            rules = rules_about(self._rules, None, type(term))
            tried = (self._by(it, term, memory, known) for it in rules)
            known[key] = next(filter(None, tried), None), term
        return known[key][0]

    def _by(self, rule: Rule, term: Any, memory: Meta, known: dict[object, Any]) -> Any:
        bindings: _Bindings = {}
        if not self._both(rule.conclusion.left, (term, memory), bindings):
            return None
        if term is not self._loop and unrolls(rule):
            raise _GivesUp  # A loop inside this one has rounds of its own.
        for premise in rule.given:
            if isinstance(premise, Condition):
                value = self._built(premise.value, bindings, premise.pattern)
                holds = self._matches(premise.pattern, value, bindings)
            else:
                part, held = (self._built(it, bindings) for it in split(premise._asked))
                found = self._step(part, held, known)
                holds = found and self._both(premise._answer, found, bindings)
            if not holds:
                return None
        return tuple(self._built(it, bindings) for it in split(rule.conclusion.right))

    def _both(self, pattern: object, state: tuple[Any, Any], bindings: _Bindings) -> bool:
        pairs = zip(split(pattern), state, strict=True)
        return all(
            it is own if None in (own, it) else self._matches(own, it, bindings)
            for own, it in pairs
        )

    def _matches(self, pattern: Any, value: Any, bindings: _Bindings | None) -> bool:
        """A grammar's forms have no `bindings`."""
        if isinstance(pattern, Meta) and bindings is not None and pattern in bindings:
            if bindings[pattern] is not value:
                raise _GivesUp
            return True
        if isinstance(pattern, Meta):
            if bindings is not None:
                bindings[pattern] = value
            if pattern.category:
                return any(self._matches(it, value, None) for it in pattern.category._forms)
            return is_subsort(sort_of(value), pattern.sort)
        if isinstance(pattern, Node):
            if type(value) is not type(pattern):
                return False
            pairs = zip(pattern._parts(), value._parts(), strict=True)
            return all(self._matches(*pair, bindings) for pair in pairs)
        if not isinstance(value, Meta):
            return is_same(pattern, value)
        if value.sort is not type(pattern) or value.sort not in (int, bool, str):
            raise _GivesUp
        return self._test(" and ".join(self.tests(pattern, self._places[value], {})))

    def _built(self, pattern: Any, bindings: _Bindings, wanted: object = None) -> Any:
        """An instance of a pattern, with a variable for the result of each call in it."""
        if not isinstance(pattern, Call):
            if isinstance(pattern, Node) and not is_ground(pattern):
                return pattern._make(*(self._built(it, bindings) for it in pattern._parts()))
            return bindings[pattern] if isinstance(pattern, Meta) else pattern
        call, place = instantiate(pattern, bindings, compute=False), self.fresh()
        self.line(f"{place} = {self.expression(call, self._places)}")
        if pattern.sort in (int, bool, str, Memory):
            if pattern.operation.needs:
                self.line(f"if {place} is None: {HAND_BACK}")
            return self._variable(place, pattern.sort)
        return self._shaped(place, wanted)

    def _shaped(self, place: str, wanted: Any) -> Node:
        """A term that is computed is expected to have the first plain form that is wanted."""
        forms = wanted.category._forms if isinstance(wanted, Meta) and wanted.category else [wanted]
        plain = (type(it) for it in forms if isinstance(it, Node) and not it._subterms)
        if (cls := next(plain, None)) is None:
            raise _GivesUp
        self.line(f"if not {self.has_class(place, cls)}: {HAND_BACK}")
        term = cls._make(
            *(self._variable(f"{place}._{i}", f.sort) for i, f in enumerate(cls._fields))
        )
        self._places[term] = place
        return term


def rounds_by_small_steps(rules: Rules, loop: Node) -> Rounds:
    way = _Way(rules, loop)
    return rounds_of(way, way.write)
