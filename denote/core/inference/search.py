"""Finds derivations by trying every rule. It is slow, but it works for any rules."""

from collections.abc import Callable, Generator
from functools import cache, partial
from typing import Any

from denote.core.inference.derivations import Derivation, right_side
from denote.core.inference.judgments import BIG_STEP, STEP, Judgment, RelationKind, focus, opened
from denote.core.inference.premises import walk
from denote.core.inference.rules import Rule, Rules
from denote.core.syntax.memory import Phrase
from denote.core.syntax.operations import instantiate
from denote.core.syntax.patterns import match
from denote.core.syntax.terms import Node

_Goal = tuple[object, bool]
"""A left side or a question, and whether its first derivation is enough."""
_Answers = list[Derivation]


def rules_about(rules: Rules, kind: RelationKind | None, cls: type) -> list[Rule]:
    """The rules of a relation, or of any arrow, that may be about terms of one constructor."""
    kinds = (kind,) if kind else (STEP, BIG_STEP)
    own = (rule for rule in rules if rule.conclusion._kind in kinds)
    return [r for r in own if type(t := focus(r.conclusion)) is cls or not isinstance(t, Node)]


class Exhausted(Exception):
    """The search has tried as many goals as it may."""


class Search:
    """A search through one style's rules, or any for a question. It remembers each goal."""

    def __init__(self, rules: Rules, goals: float = float("inf")) -> None:
        self.goals_left = goals
        self.met_cycle = False
        self._candidates: Callable[..., list[Rule]] = cache(partial(rules_about, rules))
        self._solved: dict[_Goal, _Answers] = {}
        # Equal results become one object, or comparing two deep ones would take their whole depth.
        self._results: dict[object, object] = {}

    def all(self, left: Phrase) -> list[Derivation]:
        """A derivation for each right side that `left` has, in the order of the rules."""
        return self._fixed_point((left, False))

    def first(self, left: Phrase) -> Derivation | None:
        """The derivation that takes the first rule listed wherever there is a choice."""
        return next(iter(self._fixed_point((left, True))), None)

    def answers(self, left: Phrase) -> list[Phrase]:
        """Each right side that `left` has."""
        return [right_side(derivation) for derivation in self.all(left)]

    def forget(self) -> None:
        self._solved.clear()
        self._results.clear()

    def _fixed_point(self, root: _Goal) -> _Answers:
        # A goal that needs itself gets the last round's answers, until rounds bring no more.
        earlier: dict[_Goal, _Answers] = {}
        while root not in self._solved:
            found, cyclic = self._round(root, earlier)
            self.met_cycle |= cyclic
            if not cyclic or all(len(a) <= len(earlier.get(g, ())) for g, a in found.items()):
                self._solved |= found
            earlier |= found
        return self._solved[root]

    def _round(
        self, root: _Goal, earlier: dict[_Goal, _Answers]
    ) -> tuple[dict[_Goal, _Answers], bool]:
        found: dict[_Goal, _Answers] = {}
        waiting = {root: self._solve(*root)}  # In insertion order, so it is the stack too.
        answers: _Answers | None = None
        cyclic = False
        current = root
        while True:
            try:
                goal = waiting[current].send(answers)  # type: ignore[arg-type]
            except StopIteration as done:
                answers = found[current] = done.value
                waiting.popitem()
                if not answers:
                    found[current[0], False] = answers
                if not waiting:
                    return found, cyclic
                current = next(reversed(waiting))
                continue
            answers = self._solved.get(goal, found.get(goal))
            if answers is None and goal in waiting:
                answers, cyclic = earlier.get(goal, []), True
            elif answers is None:
                current = goal
                waiting[goal] = self._solve(*goal)

    def _spend(self) -> None:
        self.goals_left -= 1
        if self.goals_left < 0:
            raise Exhausted

    def _solve(self, goal: Any, one: bool) -> Generator[_Goal, _Answers, _Answers]:
        self._spend()
        found: dict[object, Derivation] = {}
        kind, left = opened(goal)
        ask, spend = _first_of if one else _all_of, self._spend
        for rule in self._candidates(kind, type(focus(left))):
            if (bindings := match(rule.conclusion._asked, left)) is None:
                continue
            ways, unmet = yield from walk(rule.given, bindings, goal, ask, right_side, match, spend)
            if one and unmet and rule.judgments:  # An answer other than the first may fit.
                ways, unmet = yield from walk(
                    rule.given, bindings, goal, _all_of, right_side, match, spend
                )
            if unmet:
                continue
            for bindings, premises in ways:
                right = instantiate(rule.conclusion._answer, bindings)
                if not one and isinstance(right, Node):
                    right = self._results.setdefault(right, right)
                conclusion = (
                    goal._answered(right)
                    if kind
                    else Judgment._make(left, rule.conclusion.arrow, right)
                )
                if one:
                    return [Derivation(rule.name, conclusion, premises)]
                if found:
                    self._spend()
                found.setdefault(right, Derivation(rule.name, conclusion, premises))
        return list(found.values())


def _first_of(asked: object, _used: object) -> _Goal:
    return asked, True


def _all_of(asked: object, _used: object) -> _Goal:
    return asked, False
