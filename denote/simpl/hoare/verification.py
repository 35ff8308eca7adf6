"""Decides a Hoare triple: proves its conditions, or else looks for a run that refutes it."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Final, Literal, get_args

from denote import DenoteError, Derivation, Memory, Node
from denote.core.base.errors import ArgumentTypeError, ArgumentValueError
from denote.core.syntax.printing import brief, quoted, show
from denote.core.reading.source import Source
from denote.simpl.hoare.annotation import annotated, written_out
from denote.simpl.hoare.assertions import Condition, Stated, Triple, identifiers, unstated
from denote.simpl.hoare.backwards import Backwards, Place
from denote.simpl.hoare.conditions import Conditions, Question
from denote.simpl.hoare.counterexamples import Refuter, memory_of
from denote.simpl.hoare.triples import read_with_rivals
from denote.simpl.hoare.z3_terms import Model, Solver

TIMEOUT: Final = 10.0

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


@dataclass(frozen=True)
class Failure:
    """A condition that was not proved. `line` is its loop's, and `None` for `post`.

    In an outline, `line` is that of the assertion that does not follow.

    `memory` shows that it fails, and is `None` where the solver gave up.
    """

    condition: Condition
    line: int | None
    memory: Memory | None
    message: str

    def __str__(self) -> str:
        verdict = "is undecided" if self.memory is None else "fails"
        return f"{self._subject()} {verdict}: {self.message}"

    def _subject(self) -> str:
        return f"loop on line {self.line}: {self.condition}" if self.line else "the postcondition"


class _BadStep(Failure):
    def _subject(self) -> str:
        return f"line {self.line}: the step to this assertion"


@dataclass(frozen=True)
class Verification:
    """The verdict on a triple.

    If it is `invalid`, the run from `memory` ends in `final_memory`, outside the postcondition.
    If it is `unproved`, `memory` is that of the first failure that has one.
    """

    verdict: Literal["valid", "invalid", "unproved"]
    _triple: Triple
    failures: tuple[Failure, ...] = ()
    memory: Memory | None = None
    final_memory: Memory | None = None

    @property
    def failing(self) -> tuple[Condition, ...]:
        """Which of `entry`, `preserved` and `exit` are known to fail for some loop."""
        failed = {each.condition for each in self.failures if each.memory is not None}
        return tuple(condition for condition in get_args(Condition)[:3] if condition in failed)

    def derivation(self) -> Derivation:
        """The derivation of a valid triple in Hoare logic."""
        if self.verdict != "valid":
            raise DenoteError(f"the triple is {self.verdict}, so there is no derivation to show")
        return written_out(Backwards(self._triple).derivation)

    def annotated(self) -> Node:
        """The program of a valid triple, with an assertion between each two commands."""
        return annotated(self.derivation())

    def __repr__(self) -> str:
        return f"<Verification of {brief(self._triple)}: {self.verdict}>"

    def __str__(self) -> str:
        heading: str = self.verdict
        if self.verdict == "invalid":
            heading += (
                f": the run from {self.memory} ends in {self.final_memory}, "
                f"where {quoted(self._triple.post)} is false"
            )
        elif self.verdict == "unproved":
            heading += ": no run was found that refutes the triple"
        # Where a run refutes the triple, only the bad steps of an outline have more to say.
        details = (it for it in self.failures if self.verdict != "invalid" or type(it) is _BadStep)
        return "\n".join([heading, *(f"  {failure}" for failure in details)])


def verify_text(text: str, timeout: float) -> Verification:
    return verify_source(Source(text), timeout)


def verify_source(source: Source, timeout: float) -> Verification:
    """The verdict on the triple in `source`. The solver gets `timeout` seconds a condition."""
    if isinstance(timeout, bool) or not isinstance(timeout, int | float):
        raise ArgumentTypeError(f"the timeout must be a number, not {type(timeout).__name__}")
    if not timeout > 0:
        raise ArgumentValueError("the timeout must be more than 0 seconds")
    triple, rivals = read_with_rivals(source)
    solver = Solver()

    def failures_of(reading: Triple) -> list[Failure]:
        return sorted(_failures(reading, solver, min(timeout, 1e6)), key=_place_in_report)

    failures, ambiguity = failures_of(triple), None
    for other, rival in rivals:
        if not (failures or rival.is_indented):
            break
        others = failures_of(other)
        differs = [it.line for it in others] != [it.line for it in failures]
        if differs and (rival.is_indented or not others):
            ambiguity = rival.error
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


def _failures(triple: Triple, solver: Solver, timeout: float) -> Iterator[Failure]:
    conditions = Conditions(solver, Backwards(triple).obligations, identifiers(triple))
    seconds = timeout
    for question in conditions.questions():
        answer = solver.solve(question.violation, seconds)
        stated = question.assertion if isinstance(question.assertion, Stated) else None
        failure = (
            partial(_BadStep, question.condition, stated.line)
            if stated
            else partial(Failure, question.condition, question.line or None)
        )
        if isinstance(answer, Model) and not solver.is_approximate:
            memory = memory_of(answer.values(conditions.start))
            message = _shown_by(question, conditions.place(answer), memory, answer)
            yield failure(memory, message)
        elif answer != "unsat":
            reason = (
                "on a product that is too large" if answer != "unknown" else f"within {seconds:g} s"
            )
            yield failure(None, f"the solver gave up {reason}")
            # The triple can no longer be found valid, so the rest is not worth a long wait.
            seconds = max(seconds / 4, min(timeout, 0.2))


def _shown_by(question: Question, place: Place, memory: Memory, model: Model) -> str:
    start = _PLACES[place.where].format(line=place.line, memory=show(memory))
    arrival = _ARRIVALS[question.condition].format(assertion=quoted(question.assertion))
    end = memory_of(model.values(question.end))
    return f"if {start}, {arrival}" + (f", in {end}" if end != memory else "")
