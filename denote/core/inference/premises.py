"""Runs a rule's premises from left to right. The caller says who answers its judgments."""

from collections.abc import Callable, Generator, Iterable
from typing import Any, TypeVar

from denote.core.inference.judgments import Condition, Premise, question
from denote.core.syntax.operations import instantiate
from denote.core.syntax.patterns import Bindings, match

A = TypeVar("A")
Q = TypeVar("Q")

Way = tuple[Bindings, tuple[A, ...]]
"""How some premises are met: what they have bound, and the answer that each judgment took."""
Matches = Callable[[object, object, Bindings], Bindings | None]


def walk(
    premises: Iterable[Premise],
    bindings: Bindings,
    goal: object,
    ask: Callable[[Any, tuple[A, ...]], Q],
    output: Callable[[A], object],
    matches: Matches = match,
    on_branch: Callable[[], None] | None = None,
    first_only: bool = False,
) -> Generator[Q, Iterable[A], tuple[list[Way[A]], Premise | None]]:
    """Each way to meet the premises, and `None`; or the ways up to one that fails, and that one.

    For each judgment it yields `ask(question, answers so far)`, and is sent the answers. So a
    search can keep its own stack. `goal` is what the premises are for, as `question` takes it.
    """
    ways: list[Way[A]] = [(bindings, ())]
    for premise in premises:
        further: list[Way[A]] = []
        if isinstance(premise, Condition):
            for bound, used in ways:
                if (value := instantiate(premise.value, bound)) is None:
                    continue
                if (more := matches(premise.pattern, value, bound)) is not None:
                    further.append((more, used))
        else:
            given, pattern = question(premise, goal), premise._answer
            for bound, used in ways:
                for answer in (yield ask(instantiate(given, bound), used)):
                    if (more := matches(pattern, output(answer), bound)) is not None:
                        if further and on_branch:
                            on_branch()
                        further.append((more, (*used, answer)))
        if not further:
            return ways, premise
        ways = further[:1] if first_only else further
    return ways, None


def walked(walking: Generator[Any, Any, Q]) -> Q:
    """The end of a `walk` whose `ask` gives the answers itself."""
    answers = None
    while True:
        try:
            answers = walking.send(answers)
        except StopIteration as done:
            end: Q = done.value
            return end


def ways_to_meet(
    premises: Iterable[Premise],
    bindings: Bindings,
    goal: object,
    ask: Callable[[Any, tuple[A, ...]], Iterable[A]],
    output: Callable[[A], object],
    matches: Matches = match,
) -> list[Way[A]]:
    """Each way to meet all the premises with the answers that `ask` gives."""
    ways, unmet = walked(walk(premises, bindings, goal, ask, output, matches))
    return [] if unmet else ways
