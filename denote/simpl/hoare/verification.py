"""The verdict on a Hoare triple, and the conditions that fail."""

from dataclasses import dataclass
from typing import Final, Literal, get_args

from denote import DenoteError, Derivation, Memory, Node
from denote.core.syntax.printing import brief, quoted
from denote.simpl.hoare.annotation import annotated, written_out
from denote.simpl.hoare.assertions import Condition, Triple
from denote.simpl.hoare.backwards import Backwards

TIMEOUT: Final = 10.0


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
