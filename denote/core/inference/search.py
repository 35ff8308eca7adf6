"""Finds derivations by trying every rule. It is slow, but it works for any rules."""

from collections.abc import Generator

from denote.core.inference.derivations import Derivation
from denote.core.inference.judgments import Condition, Judgment, flow
from denote.core.inference.overlap import subject
from denote.core.inference.rules import Rule, Rules
from denote.core.syntax.memory import Phrase, term_of
from denote.core.syntax.operations import instantiate
from denote.core.syntax.patterns import Bindings, match
from denote.core.syntax.terms import Node

_Goal = tuple[object, bool]
"""A left side, and whether its first derivation is enough."""
_Answers = list[Derivation]
_Partial = tuple[Bindings, tuple[Derivation, ...]]


class Exhausted(Exception):
    """The search has tried as many goals as it may."""


class Search:
    """A search through the rules of one relation. It remembers each goal that it has solved."""

    def __init__(self, rules: Rules, goals: float = float("inf")) -> None:
        self.goals_left = goals
        self.met_cycle = False
        self._rules = rules
        self._by_class: dict[type, list[Rule]] = {}
        self._solved: dict[_Goal, _Answers] = {}

    def all(self, left: Phrase) -> list[Derivation]:
        """A derivation for each right side that `left` has, in the order of the rules."""
        return self._fixed_point((left, False))

    def first(self, left: Phrase) -> Derivation | None:
        """The derivation that takes the first rule listed wherever there is a choice."""
        return next(iter(self._fixed_point((left, True))), None)

    def forget(self) -> None:
        self._solved.clear()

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

    def _candidates(self, cls: type) -> list[Rule]:
        if cls not in self._by_class:
            terms = [(rule, subject(rule.conclusion)) for rule in self._rules]
            self._by_class[cls] = [r for r, t in terms if type(t) is cls or not isinstance(t, Node)]
        return self._by_class[cls]

    def _solve(self, left: object, one: bool) -> Generator[_Goal, _Answers, _Answers]:
        self._spend()
        found: dict[object, Derivation] = {}
        for rule in self._candidates(type(term_of(left))):  # type: ignore[arg-type]
            if (bindings := match(rule.conclusion.left, left)) is None:
                continue
            ways = yield from self._premises(rule, bindings, one)
            if one and not ways and rule.judgments:
                ways = yield from self._premises(rule, bindings, False)
            for bindings, premises in ways:
                right = instantiate(rule.conclusion.right, bindings)
                conclusion = Judgment._make(left, rule.conclusion.arrow, right)
                if one:
                    return [Derivation(rule.name, conclusion, premises)]
                if found:
                    self._spend()
                found.setdefault(right, Derivation(rule.name, conclusion, premises))
        return list(found.values())

    def _premises(
        self, rule: Rule, bindings: Bindings, one: bool
    ) -> Generator[_Goal, _Answers, list[_Partial]]:
        """Each way to meet a rule's premises."""
        ways: list[_Partial] = [(bindings, ())]
        for premise in rule.given:
            given, pattern = flow(premise)
            further: list[_Partial] = []
            for bound, used in ways:
                asked = instantiate(given, bound)
                if isinstance(premise, Condition):
                    if asked is not None and (more := match(pattern, asked, bound)) is not None:
                        further.append((more, used))
                    continue
                for answer in (yield asked, one):
                    if (more := match(pattern, answer.conclusion._parts()[2], bound)) is not None:
                        if further:
                            self._spend()
                        further.append((more, (*used, answer)))
            ways = further
        return ways
