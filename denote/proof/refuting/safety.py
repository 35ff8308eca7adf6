"""Puts progress and preservation to the test."""

from collections.abc import Hashable, Iterable, Iterator
from typing import Any, Final

from denote.core.definition import Definition
from denote.core.inference.judgments import (
    STEP,
    focus,
)
from denote.core.statements import Safety
from denote.core.styles.small_step import right_side
from denote.core.syntax.memory import Memory
from denote.core.syntax.operations import instantiate, metas_in
from denote.core.syntax.patterns import Bindings, Meta
from denote.core.syntax.printing import quoted
from denote.core.syntax.terms import Node
from denote.proof.refuting.candidates import Candidates
from denote.proof.refuting.generating.backwards import (
    QUICK_TRIES,
    THOROUGH_TRIES,
    WORK_EACH,
    derived,
)
from denote.proof.refuting.generating.typed_values import made_of_values
from denote.proof.refuting.replay import Replay
from denote.proof.refuting.user_errors import attempted

_STEPS_FOLLOWED: Final = 4


class SafetyTrials:
    def __init__(self, stated: Safety) -> None:
        self._name, self._relation = stated.name, stated.relation
        fields = self._relation._fields
        self._typing = self._relation._make(
            *(f.sort() if issubclass(f.sort, Memory) else Meta(f.name, f.sort) for f in fields)
        )
        self._term: Any = focus(self._typing)
        self._given_types: dict[Node, Bindings] = {}  # Where a type is an input.

    def shown(self, start: Node) -> Node:
        return start

    def _redexes(self, definition: Definition) -> list[Any]:
        """The left sides of the axioms, under names that the typing judgment does not use."""
        lefts = (
            focus(it.conclusion) for it in definition.rules.concluding(STEP) if not it.judgments
        )
        return [
            instantiate(
                left, {m: Meta(f"#{m.name}", m.sort, m.category, m.choices) for m in metas_in(left)}
            )
            for left in lefts
        ]

    def searches(self, replay: Replay, *, is_thorough: bool) -> Iterable[Candidates]:
        def terms() -> Iterator[Node]:
            shapes = [
                it for shape in self._redexes(replay.definition) for it in (shape, self._term)
            ]
            goals: Any = [
                instantiate(self._typing, {self._term: it}) for it in shapes or [self._term]
            ]
            for goal, bindings in derived(replay.definition, replay.terms, goals, is_thorough):
                term: Any = instantiate(focus(goal), bindings)
                for _ in range(_STEPS_FOLLOWED):
                    self._given_types.setdefault(term, bindings)
                    yield term
                    if not (steps := replay.small.steps.of(term)[0]):
                        break
                    term = right_side(steps[0])

        def type_of(term: Node) -> Hashable:
            typings = attempted(self._typings, replay, term, term)
            return (
                typings[0][0]._answer if not isinstance(typings, Exception) and typings[0] else None
            )

        work = WORK_EACH * (THOROUGH_TRIES if is_thorough else QUICK_TRIES)
        from_values = made_of_values(replay, self._term.sort, type_of)
        return [
            Candidates(it, work)
            for it in (
                (from_values, terms()) if is_thorough and self._name == "progress" else (terms(),)
            )
        ]

    def _type_in(self, typing: Node) -> object:
        (index,) = set(self._relation._subterms) - {self._relation._focus}
        return typing._parts()[index]

    def _typings(self, replay: Replay, term: Node, like: Node) -> tuple[list[Any], bool]:
        """The typings of a closed term, and whether it has no others."""
        bindings = {**self._given_types.get(like, {}), self._term: term}
        asked: Any = instantiate(self._typing._asked, bindings)
        if any(metas_in(asked)) or not isinstance(term, self._term.sort):
            return [], not any(metas_in(asked))
        found, is_all = replay.judgments.of(asked)
        return [derivation.conclusion for derivation in found], is_all

    def fault(self, replay: Replay, term: Node) -> str:
        if not (typings := self._typings(replay, term, term)[0]):
            return ""
        steps, is_all = replay.small.steps.of(term)
        if self._name == "progress":
            is_stuck = is_all and not steps and term not in replay.definition.values
            type_ = quoted(self._type_in(typings[0]))
            return f"it has the type {type_}, but it is no value and has no step" * is_stuck
        for step in steps:
            after, is_all = self._typings(replay, right_side(step), term)
            answers = [replay.definition.canonical(it._answer) for it in after]
            for typing in typings if is_all else ():
                if replay.definition.canonical(typing._answer) not in answers:
                    new = f"the type {quoted(self._type_in(after[0]))}" if after else "no type"
                    *_, (_, last) = step.walk()
                    return (
                        f"it has the type {quoted(self._type_in(typing))}, but by {last.rule} it "
                        f"steps to {quoted(right_side(step))}, which has {new}"
                    )
        return ""
