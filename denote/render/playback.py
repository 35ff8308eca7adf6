"""Goes through a trace for a drawing, and leaves out its middle where it is too long."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import islice
from typing import Final, NamedTuple

from denote.core.base import limits
from denote.core.base.errors import LimitError
from denote.core.inference.derivations import redex_path
from denote.core.inference.evaluation_contexts import FrameName
from denote.core.reports.explanation import Fault
from denote.core.styles.outcomes import Outcome, OutOfFuel, Stuck
from denote.core.styles.traces import Step, Trace
from denote.core.syntax.memory import Phrase
from denote.core.syntax.terms import Path
from denote.render.blocks import Note
from denote.render.spans import clean
from denote.render.views import LAST_STEPS, STEPS, View, counted

# A trace of vast terms is cut sooner: its steps may use this many rules each, on average.
RULES_A_STEP: Final = 20
_RULES_NAMED: Final = 8


class Moment(NamedTuple):
    """A configuration, between the step that gave it and the one that it takes.

    It is reached after `number` steps. The drawing goes on `left_out` steps after it.
    """

    phrase: Phrase
    last: Step | None
    next: Step | None
    number: int = 0
    left_out: int = 0

    @property
    def redex(self) -> Path | None:
        return redex_path(self.next.derivation) if self.next else None

    def gap(self) -> list[Note]:
        if not self.left_out:
            return []
        return [Note(f"… {counted(self.left_out, 'step')} left out", "aside")]


class Playback:
    """A trace from its start. With the language at hand, more can be said about its end.

    Its last steps are sought no further than `reach` steps on.
    """

    def __init__(
        self,
        trace: Trace[object],
        finish: Callable[[], Outcome[object]] | None = None,
        faults: Callable[[Phrase], Sequence[Fault]] | None = None,
        reach: int = limits.FUEL,
    ) -> None:
        self.trace, self._finish, self._faults = trace._restarted(), finish, faults
        self.room, self._reach = float("inf"), reach
        self._last: Sequence[Step] = ()
        self._total = 0
        self._cut_to = ""

    def moments(self, view: View) -> Iterator[Moment]:
        most = view.most(STEPS)
        if most:
            self.room = RULES_A_STEP * max(most, STEPS[view.format])
        kept = min((most or 0) // 2, LAST_STEPS)
        steps: Iterator[Step] = self.trace
        moment = Moment(self.trace.start, None, next(steps, None))
        while step := moment.next:
            is_full = moment.number == most or self.room <= 0
            if most and steps is self.trace and (is_full or moment.number == most - kept):
                following = list(islice(steps, kept))
                self._seek_end([step, *following], moment.number, kept)
                steps = iter(following)
            if is_full or (most and self._total > most):
                yield from self._cut(moment)
                return
            yield moment
            self.room -= len(step.rules) if most else 0
            moment = Moment(step.after, step, next(steps, None), moment.number + 1)
        yield moment

    def _seek_end(self, taken: list[Step], before: int, kept: int) -> None:
        """Note the run's last steps. One that does not end has none worth showing."""
        last = deque(enumerate(taken, before + 1), kept + 1)
        with suppress(LimitError):  # The steps that are shown do not get that far.
            known = self.trace.outcome or (self.outcome if self._finish else None)
            if isinstance(known, OutOfFuel) or (known and (known.steps or 0) > self._reach):
                return
            last.extend(enumerate(islice(self.trace, self._reach), last[-1][0] + 1))
            if self.trace.outcome and not isinstance(self.trace.outcome, OutOfFuel):
                self._total, self._last = last[-1][0], [step for _, step in last]

    def _cut(self, moment: Moment) -> Iterator[Moment]:
        if not self._last:
            outcome = self.outcome
            is_known = outcome and outcome.steps and not getattr(outcome, "loops", False)
            total = f" of {outcome.steps:,}" if outcome and is_known else ""
            self._cut_to = counted(moment.number, "step") + total
            yield moment._replace(next=None)
            return
        kept, room = 0, RULES_A_STEP * LAST_STEPS
        while kept < min(len(self._last), self._total - moment.number) - 1:
            if (room := room - len(self._last[-1 - kept].rules)) < 0:
                break
            kept += 1
        first, total = f"the first {moment.number:,}", counted(self._total, "step")
        last_ones = f" and the last {kept:,} of {total}" if kept else f" of {total}, and the result"
        self._cut_to = first + last_ones
        start = self._total - kept
        yield moment._replace(next=None, left_out=start - moment.number)
        steps = self._last[-1 - kept :]
        for index, (last, step) in enumerate(zip(steps, [*steps[1:], None], strict=True)):
            yield Moment(last.after, last if index else None, step, start + index)

    @cached_property
    def outcome(self) -> Outcome[object] | None:
        """How the run ends, once the moments are over. A cut trace may not know."""
        return self.trace.outcome or (self._finish() if self._finish else None)

    @property
    def shows_end(self) -> bool:
        return bool(self._last) or not self._cut_to

    def advice(self, view: View) -> Iterator[Note]:
        """How to see the steps that were left out."""
        if self._cut_to:
            yield Note(view.cut_short(self._cut_to, "outline", "trace"), "aside")

    def ending(self) -> Iterator[Note]:
        """What the steps themselves do not tell."""
        outcome = self.outcome
        if isinstance(outcome, OutOfFuel) and outcome.loops:
            yield Note("out of fuel: it loops, coming back to a state that it was in", "fault")
        elif isinstance(outcome, OutOfFuel):
            yield Note(f"out of fuel after {counted(outcome.steps or 0, 'step')}", "fault")
        elif isinstance(outcome, Stuck) and self._faults:
            yield from fault_notes(self._faults(outcome.term), "stuck: ")
        elif isinstance(outcome, Stuck):
            yield Note(outcome.reason, "fault")


def fault_notes(faults: Sequence[Fault], opening: str = "") -> Iterator[Note]:
    """A note on the innermost fault, then one on each part around it."""
    for index, fault in enumerate(faults):
        heading, *misses = map(str.strip, str(fault).split("\n"))
        yield Note(("so " if index else opening) + heading, "plain" if index else "fault", misses)


def rule_names(step: Step) -> str:
    """The rules of a step, from the root to the redex. A long list names each only once."""
    rules = [it for it in step.rules if not isinstance(it, FrameName)]
    return clean(", ".join(rules if len(rules) <= _RULES_NAMED else dict.fromkeys(rules)))
