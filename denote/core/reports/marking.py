"""The verdict on written work."""

from dataclasses import dataclass
from typing import Literal

Kind = Literal["trace", "step", "big-step"]
"""Steps to a normal form, the derivation of one step, or a derivation of `⇓`."""


@dataclass(frozen=True)
class Mistake:
    """One slip, on the line where it happened. Lines count from 1."""

    line: int
    message: str


@dataclass(frozen=True)
class Marking:
    """Whether a written trace or derivation follows the rules.

    Work that is right but stops early is `incomplete`. It has no errors, and `note` says why.
    """

    verdict: Literal["correct", "incorrect", "incomplete"]
    errors: tuple[Mistake, ...] = ()
    note: str = ""

    def __str__(self) -> str:
        lines = [f"  line {error.line}: {error.message}" for error in self.errors]
        return "\n".join([f"{self.verdict}: {self.note}" if self.note else self.verdict, *lines])
