"""The approximants `Γⁿ(⊥)` of a loop's meaning."""

from collections.abc import Mapping

from denote import Outcome
from denote.core.base.arguments import checked_fuel, natural
from denote.core.definition import Definition
from denote.core.base.errors import ArgumentTypeError, LimitError
from denote.core.denotations.meanings import Fix
from denote.simpl.syntax import Term, While

LARGEST_APPROXIMANT = 200_000


class Approximant:
    """A function of a memory that is defined where the loop ends in fewer than `n` rounds."""

    def __init__(self, language: Definition, loop: Term, n: int, fuel: int) -> None:
        if not isinstance(loop, While):
            raise ArgumentTypeError("only a `while` loop has approximants")
        if natural(n, "an approximant's index") > LARGEST_APPROXIMANT:
            raise LimitError(f"the index is too large: the limit is {LARGEST_APPROXIMANT:,}")
        self.n = n
        self._style, self._loop, self._fuel = language.denotational, loop, checked_fuel(fuel)
        meaning = self._style.interpret(loop)
        assert isinstance(meaning, Fix)
        self._meaning = meaning.approximant(n)

    def __call__(self, memory: Mapping[str, object] | None = None) -> Outcome[object] | None:
        """The outcome from this memory, or `None` where the approximant is undefined."""
        return self._style.run(self._loop, self._meaning, memory, self._fuel)

    def __repr__(self) -> str:
        return f"<Approximant {self.n}>"
