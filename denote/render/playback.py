"""Goes through a trace for a drawing, and stops where the drawing is full."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import Final, NamedTuple

from denote.core.inference.derivations import redex_path
from denote.core.reports.explanation import Fault
from denote.core.styles.outcomes import Outcome, OutOfFuel, Stuck
from denote.core.styles.traces import Step, Trace
from denote.core.syntax.memory import Phrase
from denote.core.syntax.terms import Path
from denote.render.blocks import Note
from denote.render.spans import clean
from denote.render.views import STEPS, View, counted, cut_short

# A trace of vast terms is cut sooner: its steps may use this many rules each, on average.
RULES_A_STEP: Final = 20
_RULES_NAMED: Final = 8


class Moment(NamedTuple):
    """A configuration, between the step that gave it and the one that it takes."""

    phrase: Phrase
    last: Step | None
    next: Step | None

    @property
    def redex(self) -> Path | None:
        return redex_path(self.next.derivation) if self.next else None


class Playback:
    """A trace from its start. With the language at hand, more can be said about its end."""

    def __init__(
        self,
        trace: Trace[object],
        finish: Callable[[], Outcome[object]] | None = None,
        faults: Callable[[Phrase], Sequence[Fault]] | None = None,
    ) -> None:
        self.trace, self._finish, self._faults = trace._restarted(), finish, faults
        self.shown, self.is_cut, self.room = 0, False, float("inf")

    def moments(self, view: View) -> Iterator[Moment]:
        most = view.most(STEPS)
        if most:
            self.room = RULES_A_STEP * max(most, STEPS[view.format])
        moment = Moment(self.trace.start, None, next(self.trace, None))
        while step := moment.next:
            if self.shown == most or self.room <= 0:
                self.is_cut = True
                yield moment._replace(next=None)
                return
            yield moment
            self.shown += 1
            self.room -= len(step.rules) if most else 0
            moment = Moment(step.after, step, next(self.trace, None))
        yield moment

    @cached_property
    def outcome(self) -> Outcome[object] | None:
        """How the run ends, once the moments are over. A cut trace may not know."""
        return self.trace.outcome or (self._finish() if self._finish else None)

    def ending(self) -> Iterator[Note]:
        """What the steps themselves do not tell."""
        outcome = self.outcome
        if self.is_cut:
            is_known = outcome and outcome.steps and not getattr(outcome, "loops", False)
            total = f" of {outcome.steps:,}" if outcome and is_known else ""
            yield Note(cut_short(counted(self.shown, "step") + total), "aside")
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
    rules = step.rules
    return clean(", ".join(rules if len(rules) <= _RULES_NAMED else dict.fromkeys(rules)))
