"""Puts progress and preservation to the test."""

from collections.abc import Hashable, Iterable, Iterator
from functools import cache, partial
from random import Random
from typing import Any, Final

from denote.core.inference.derivations import right_side
from denote.core.inference.judgments import STEP, focus
from denote.core.statements import Safety
from denote.core.syntax.memory import Memory, join, split
from denote.core.syntax.operations import instantiate, metas_in
from denote.core.syntax.patterns import Meta
from denote.core.syntax.printing import quoted
from denote.core.syntax.terms import Node
from denote.proof.refuting.candidates import Candidates
from denote.proof.refuting.generating.backwards import WORK_EACH, Deriver, tries
from denote.proof.refuting.generating.enumeration import NAMES
from denote.proof.refuting.generating.typed_values import made_of_values
from denote.proof.refuting.leads import Leads
from denote.proof.refuting.replay import Replay
from denote.proof.refuting.search import Refutable
from denote.proof.refuting.typings import Typings
from denote.proof.refuting.user_errors import attempted

_STEPS_FOLLOWED: Final = 4
_MEMORIES: Final = 40
_MEMORIES_FOR_VALUES: Final = 4

_Typed = tuple[Memory | None, Memory]
"""A memory if the language has one, and a store typing under which it is likely well typed."""


class SafetyTrials(Refutable):
    """A trial is a term or a configuration. Its types and its store typing are worked out."""

    def __init__(self, stated: Safety) -> None:
        self._stated, self._typings = stated, cache(partial(Typings, stated))

    def searches(self, replay: Replay, leads: Leads | None) -> Iterable[Candidates]:
        typings, deriver = self._typings(replay), Deriver(replay.terms)
        memories: list[_Typed] = [(None, Memory())]
        if replay.definition.has_memory:
            memories = [_memory(typings, deriver, index % 8) for index in range(_MEMORIES)]
        goals = tries(_goals(typings), is_thorough=leads is not None)
        streams = [_derived(typings, deriver, goals, memories)]
        if leads is not None and self._stated.name == "progress":
            streams[:0] = (_of_values(typings, *it) for it in memories[-_MEMORIES_FOR_VALUES:])
        return [Candidates(it, WORK_EACH * len(goals)) for it in streams]

    def fault(self, replay: Replay, start: Node) -> str:
        typings = self._typings(replay)
        broken = _stuck if self._stated.name == "progress" else _changed
        term, memory = _opened(start)
        for store in typings.stores(memory, Memory())[0]:
            for type_ in typings.of(term, store)[0]:
                if why := broken(typings, start, store, type_):
                    under = f"under the store typing {quoted(store)}, " if store else ""
                    return f"{under}it has the type {quoted(type_)}, but {why}"
        return ""


def _opened(phrase: object) -> tuple[Any, Any]:
    term, memory = split(phrase)
    return term, memory or Memory()


def _stuck(typings: Typings, start: Node, store: Memory, type_: Node) -> str:
    replay = typings.replay
    is_value = split(start)[0] in replay.definition.values
    is_stuck = replay.small.steps.of(start) == ([], True) and not is_value
    return "it is no value and has no step" if is_stuck else ""


def _changed(typings: Typings, start: Node, store: Memory, type_: Node) -> str:
    for step in typings.replay.small.steps.of(start)[0]:
        term, memory = _opened(after := right_side(step))
        stores, is_all = typings.stores(memory, store)
        if not is_all or any(
            not term or typings.has(term, it, type_) is not False for it in stores
        ):
            continue
        if stores:
            types = typings.of(term, stores[0], type_)[0]
            why = f"which has the type {quoted(types[0])}" if types else "which has no type"
        else:
            why = "where no extension of the store typing fits the memory"
        *_, (_, last) = step.walk()
        return f"by {last.rule} it steps to {quoted(after)}, {why}"
    return ""


def _goals(typings: Typings) -> list[Any]:
    """That the left side of an axiom has a type, and by turns, that any term has one."""
    goals: list[Any] = []
    for rule in typings.replay.definition.rules.concluding(STEP):
        if not rule.judgments:
            left = focus(rule.conclusion)
            apart = {m: Meta(f"#{m.name}", m.sort, m.category, m.choices) for m in metas_in(left)}
            redex = instantiate(left, {**apart})
            goals += instantiate(typings.judgment, {typings.term: redex}), typings.judgment
    return goals or [typings.judgment]


def _typed(typings: Typings, deriver: Deriver, goal: Any, height: int, store: Memory) -> Any:
    """A term that is likely to meet a goal, and its type; or `None`."""
    if (bindings := deriver.solution(instantiate(goal, {typings.store: store}), height)) is None:
        return None
    return instantiate(focus(goal), bindings), bindings[typings.type]


def _memory(typings: Typings, deriver: Deriver, most_names: int) -> _Typed:
    """Each value may mention the names before its own."""
    memory, store = Memory(), typings.store.sort()
    values = typings.replay.definition.values
    goal = instantiate(typings.judgment, {typings.term: Meta("#v", values.sort, values)})
    for name in NAMES[:most_names]:
        if found := _typed(typings, deriver, goal, 1, store):
            typings.likely.setdefault(*found)
            memory, store = memory._updated(name, found[0]), store._updated(name, found[1])
    return memory, store


def _derived(
    typings: Typings, deriver: Deriver, goals: Iterable[tuple[Any, int]], memories: list[_Typed]
) -> Iterator[Any]:
    """Well-typed terms in their memories, and the first few steps from each."""
    random = Random(0)
    for goal, height in goals:
        memory, store = random.choice(memories)
        if found := _typed(typings, deriver, goal, height, store):
            start: Any = join(found[0], memory)
            for _ in range(_STEPS_FOLLOWED):
                typings.likely.setdefault(_opened(start)[0], found[1])
                yield start
                run = attempted(typings.replay.small.steps.of, start)
                steps = [] if isinstance(run, Exception) else run[0]
                if not steps or isinstance(start := right_side(steps[0]), Memory):
                    break


def _of_values(typings: Typings, memory: Memory | None, store: Memory) -> Iterator[Any]:
    def type_of(term: Node) -> Hashable:
        found = attempted(typings.of, term, store)
        return None if isinstance(found, Exception) else next(iter(found[0]), None)

    terms = made_of_values(typings.replay.terms, typings.term.sort, type_of)
    return map(partial(join, memory=memory), terms)
