"""Runs the rules of Hoare logic from the postcondition backwards.

That gives a derivation of any triple but for the implications that Consequence needs. Those are
the conditions to prove.
"""

from collections.abc import Generator
from typing import Any, Final, Literal, NamedTuple

from denote import Derivation
from denote.core.syntax.operations import instantiate, metas_in
from denote.core.syntax.patterns import Bindings, Meta, match
from denote.simpl.hoare.assertions import After, AnnotatedWhile, Before, Implies, Owed, Triple
from denote.simpl.hoare.axiomatic import RULES, HoareRule
from denote.simpl.syntax import And, Boolean, Command

CONSEQUENCE: Final = "Consequence"
LOGIC: Final = "Logic"


class Place(NamedTuple):
    """Where all that is known is one assertion: the start, in or after a loop, or in an outline."""

    where: Literal["start", "inside", "after", "assertion"]
    line: int = 0


class Entailment(NamedTuple):
    """What is `known` at a place must imply what the code from there on `needs`."""

    place: Place
    known: Boolean
    needs: Boolean


class Backwards:
    """The `derivation` of a triple, and the `obligations` that it rests on."""

    def __init__(self, triple: Triple) -> None:
        self.obligations: list[Entailment] = []
        post = Owed(triple.post, "post", 0)
        waiting, found = [self._derive(triple.command, post)], None
        while waiting:
            try:
                waiting.append(self._derive(*waiting[-1].send(found)))  # type: ignore[arg-type]
                found = None
            except StopIteration as done:
                found = done.value
                waiting.pop()
        assert found
        self.derivation = self._consequence(found, triple.pre, post, Place("start"))

    def _derive(
        self, command: Command, post: Boolean
    ) -> Generator[tuple[Command, Boolean], Derivation, Derivation]:
        """A derivation with this postcondition, and the weakest precondition that rules allow."""
        if isinstance(command, Before | After):
            stated = Owed(command.stated, "assertion", command.stated.line)
            above = yield command.command, post if isinstance(command, Before) else stated
            pre = stated if isinstance(command, Before) else triple_of(above).pre
            return self._consequence(above, pre, post, Place("assertion", stated.line))
        name, rule, bound = _rule_for(command)
        if isinstance(rule.conclusion.post, Meta):
            bound.setdefault(rule.conclusion.post, post)
        fixed = set(bound)
        line = command.line if isinstance(command, AnnotatedWhile) else 0
        found: list[tuple[Boolean, Derivation, Place | None]] = []
        for premise in reversed(rule.given):
            assert isinstance(premise, Triple)
            goal = _filled(premise.post, bound)
            goal = Owed(goal, "preserved", line) if line else goal
            above = yield _filled(premise.command, bound), goal
            if fixed.issuperset(metas_in(premise.pre)):
                found.append((premise.pre, above, Place("inside", line)))
            else:
                _choose(premise.pre, triple_of(above).pre, bound)
                found.append((premise.pre, above, None))
        premises = [
            self._consequence(above, _filled(pre, bound), triple_of(above).post, place)
            for pre, above, place in reversed(found)
        ]
        pre, ends = _filled(rule.conclusion.pre, bound), _filled(rule.conclusion.post, bound)
        pre = Owed(pre, "entry", line) if line else pre
        derived = Derivation(name, Triple(pre, command, ends), premises)
        return self._consequence(derived, pre, post, Place("after", line))

    def _consequence(
        self, above: Derivation, pre: Boolean, post: Boolean, place: Place | None
    ) -> Derivation:
        """`above` with these assertions. Without a `place`, `pre` was chosen to be enough."""
        inner = triple_of(above)
        if inner.pre is pre and inner.post is post:
            return above
        rule, conclusion = RULES[CONSEQUENCE], Triple(pre, inner.command, post)
        (middle,) = (premise for premise in rule.given if isinstance(premise, Triple))
        bound = match(middle, inner, match(rule.conclusion, conclusion))
        assert bound
        premises = []
        for premise in rule.given:
            if premise is middle:
                premises.append(above)
            elif (implication := _filled(premise, bound)).left is not implication.right:
                premises.append(Derivation(LOGIC, implication))
                if place:
                    self.obligations.append(Entailment(place, implication.left, implication.right))
        return Derivation(CONSEQUENCE, conclusion, premises)


def triple_of(derivation: Derivation) -> Triple:
    assert isinstance(derivation.conclusion, Triple)
    return derivation.conclusion


def _filled(pattern: object, bound: Bindings) -> Any:
    return instantiate(pattern, bound)


def _rule_for(command: Command) -> tuple[str, HoareRule, Bindings]:
    for name, rule in RULES.items():
        if (bound := match(rule.conclusion.command, command)) is not None:
            return name, rule, bound
    raise AssertionError("each command has a rule")


def _choose(pattern: object, needed: Boolean, bound: Bindings) -> None:
    """Make the open metavariable of `P` or `P & B` just strong enough to imply `needed`."""
    if isinstance(pattern, And):
        needed, pattern = Implies(_filled(pattern.right, bound), needed), pattern.left
    assert isinstance(pattern, Meta)
    bound[pattern] = And(needed, _filled(pattern, bound)) if pattern in bound else needed
