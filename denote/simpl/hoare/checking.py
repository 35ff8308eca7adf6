"""Decides a Hoare triple: proves its conditions, or else looks for a run that refutes it."""

from collections.abc import Iterator
from typing import Final, get_args

from denote import Memory
from denote.core.base.errors import ArgumentTypeError, ArgumentValueError
from denote.core.syntax.printing import quoted, show
from denote.core.reading.source import Source
from denote.simpl.hoare.assertions import Condition, Stated, Triple, identifiers, unstated
from denote.simpl.hoare.backwards import Backwards, Place
from denote.simpl.hoare.conditions import Conditions, Question
from denote.simpl.hoare.counterexamples import Refuter, memory_of
from denote.simpl.hoare.triples import readings_of
from denote.simpl.hoare.formulas import Model, Formulas

from denote.simpl.hoare.verification import Failure, Verification, _BadStep

_PLACES: Final = {
    "start": "the program starts in {memory}",
    "inside": "a round of the loop on line {line} starts in {memory}",
    "after": "the loop on line {line} ends in {memory}",
    "assertion": "the assertion on line {line} holds in {memory}",
}
_ARRIVALS: Final[dict[Condition, str]] = {
    "entry": "the invariant {assertion} is false when the loop is reached",
    "preserved": "the invariant {assertion} is false at the end of the round",
    "exit": "the postcondition {assertion} is false at the end",
    "post": "the postcondition {assertion} is false at the end",
    "assertion": "{assertion} is false when it is reached",
}


def verify_source(source: Source | str, timeout: float) -> Verification:
    """The verdict on the triple in `source`. The solver gets `timeout` seconds a condition."""
    if isinstance(timeout, bool) or not isinstance(timeout, int | float):
        raise ArgumentTypeError(f"the timeout must be a number, not {type(timeout).__name__}")
    if not timeout > 0:
        raise ArgumentValueError("the timeout must be more than 0 seconds")
    triple, alternatives = readings_of(source if isinstance(source, Source) else Source(source))
    solver = Formulas()

    def failures_of(reading: Triple) -> list[Failure]:
        return sorted(_failures(reading, solver, min(timeout, 1e6)), key=_place_in_report)

    failures, ambiguity = failures_of(triple), None
    for other, alternative in alternatives:
        if not (failures or alternative.is_indented):
            break
        others = failures_of(other)
        differs = [it.line for it in others] != [it.line for it in failures]
        if differs and (alternative.is_indented or not others):
            ambiguity = alternative.error
            break
    if ambiguity and not failures:
        raise ambiguity
    if not failures:
        return Verification("valid", triple)
    shown = [failure.memory for failure in failures if failure.memory is not None]
    if run := Refuter(unstated(triple), solver).search(shown):
        # The run refutes each reading, but which step is bad depends on the one that is meant.
        steps = () if ambiguity else tuple(failures)
        return Verification("invalid", triple, steps, *run)
    if ambiguity:
        raise ambiguity
    return Verification("unproved", triple, tuple(failures), shown[0] if shown else None)


def _place_in_report(failure: Failure) -> tuple[int, int]:
    return failure.line or 0, get_args(Condition).index(failure.condition)


def _failures(triple: Triple, solver: Formulas, timeout: float) -> Iterator[Failure]:
    conditions = Conditions(solver, Backwards(triple).obligations, identifiers(triple))
    seconds = timeout
    for question in conditions.questions():
        answer = solver.solve(question.violation, seconds)
        kind, line = Failure, question.line or None
        if isinstance(question.assertion, Stated):
            kind, line = _BadStep, question.assertion.line
        if isinstance(answer, Model) and not solver.is_approximate:
            memory = memory_of(answer.values(conditions.start))
            message = _shown_by(question, conditions.place(answer), memory, answer)
            yield kind(question.condition, line, memory, message)
        elif answer != "unsat":
            is_late = answer == "unknown"
            reason = f"within {seconds:g} s" if is_late else "on a product that is too large"
            yield kind(question.condition, line, None, f"the solver gave up {reason}")
            # The triple can no longer be found valid, so the rest is not worth a long wait.
            seconds = max(seconds / 4, min(timeout, 0.2))


def _shown_by(question: Question, place: Place, memory: Memory, model: Model) -> str:
    start = _PLACES[place.where].format(line=place.line, memory=show(memory))
    arrival = _ARRIVALS[question.condition].format(assertion=quoted(question.assertion))
    end = memory_of(model.values(question.end))
    return f"if {start}, {arrival}" + (f", in {end}" if end != memory else "")
