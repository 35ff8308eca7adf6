"""The three ways in which a run ends."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Generic, Self, TypeVar, final

from denote.core.base.integers import safe_repr
from denote.core.syntax.memory import Phrase
from denote.core.syntax.printing import brief, show

V = TypeVar("V", covariant=True)


@final
@dataclass(frozen=True, repr=False)
class Value(Generic[V]):
    """The run ended in a value. `steps` counts small steps, and equality ignores it."""

    value: V
    steps: int | None = field(default=None, compare=False, kw_only=True)
    _end: Phrase | None = field(default=None, compare=False, kw_only=True)  # With its memory.

    def __repr__(self) -> str:
        return f"Value({safe_repr(self.value)})"

    def __str__(self) -> str:
        return show(self.value)


@final
class Stuck:
    """The run went wrong at `term`.

    That is the normal form in small-step, the goal that no rule derives in big-step, and the
    program itself in the denotational style.
    """

    __slots__ = ("_reason", "_steps", "_term")
    __match_args__ = ("term", "reason")

    def __init__(
        self, term: Phrase, reason: str | Callable[[], str], steps: int | None = None
    ) -> None:
        self._term, self._reason, self._steps = term, reason, steps

    @property
    def term(self) -> Phrase:
        return self._term

    @property
    def reason(self) -> str:
        """Which part is stuck, and why. It is worked out when first asked for."""
        reason = self._reason
        self._reason = reason = reason if isinstance(reason, str) else reason()
        return reason

    @property
    def steps(self) -> int | None:
        return self._steps

    def __eq__(self, other: object) -> bool:
        return self._term == other._term if isinstance(other, Stuck) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._term)

    def __reduce__(self) -> tuple[type[Self], tuple[Phrase, str, int | None]]:
        return type(self), (self._term, self.reason, self._steps)

    def __repr__(self) -> str:
        return f"Stuck({brief(self._term)!r}, {self.reason!r})"

    def __str__(self) -> str:
        return f"wrong: {self.reason}"


@final
@dataclass(frozen=True)
class OutOfFuel:
    """The run did not end within its `fuel`.

    If it `loops`, it came back to a state that it had been in, and was stopped there: no fuel
    would be enough. Otherwise nothing is known about its result.
    """

    fuel: int
    steps: int | None = field(default=None, compare=False, kw_only=True, repr=False)
    loops: bool = field(default=False, compare=False, kw_only=True, repr=False)

    def __str__(self) -> str:
        return "out of fuel"


Outcome = Value[V] | Stuck | OutOfFuel
