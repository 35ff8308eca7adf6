"""Steps, and the lazy sequence of a run's steps."""

from collections.abc import Callable, Generator, Iterator
from typing import Generic, Self, TypeVar

from denote.core.base.notebook import Drawable
from denote.core.inference.derivations import Derivation, judgment_of, redex_path
from denote.core.styles.outcomes import Outcome
from denote.core.syntax.memory import Phrase
from denote.core.syntax.printing import brief
from denote.core.syntax.terms import Node, part_at

V = TypeVar("V", covariant=True)


class Step(Drawable):
    """One small step. Its parts are built when first asked for, since each is as large as the
    term is deep."""

    __slots__ = ("_after", "_before", "_derivation")

    def __init__(
        self,
        before: Phrase | Callable[[], Phrase],
        after: Phrase | Callable[[], Phrase],
        derivation: Derivation | Callable[[Phrase], Derivation],
    ) -> None:
        self._before, self._after, self._derivation = before, after, derivation

    @property
    def before(self) -> Phrase:
        self._before = before = _forced(self._before)
        return before

    @property
    def after(self) -> Phrase:
        self._after = after = _forced(self._after)
        return after

    @property
    def derivation(self) -> Derivation:
        known = self._derivation
        self._derivation = known = known if isinstance(known, Derivation) else known(self.before)
        return known

    @property
    def rules(self) -> tuple[str, ...]:
        """The names of the rules in the derivation, from the root to the redex."""
        return tuple(node.rule for _, node in self.derivation.walk())

    @property
    def redex(self) -> Node:
        """The part that the innermost rule rewrites."""
        part = part_at(self.before, redex_path(self.derivation))
        assert isinstance(part, Node)
        return part

    def __eq__(self, other: object) -> bool:
        return self.derivation == other.derivation if isinstance(other, Step) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.derivation)

    def __reduce__(self) -> tuple[object, ...]:
        return step_by, (self.derivation,)

    def __repr__(self) -> str:
        return f"<Step {brief(self.before)} --> {brief(self.after)}>"

    def __str__(self) -> str:
        return f"{self.before} --> {self.after}"


def _forced(side: Phrase | Callable[[], Phrase]) -> Phrase:
    return side() if callable(side) else side


def step_by(derivation: Derivation) -> Step:
    """The step that a derivation justifies."""
    judgment = judgment_of(derivation)
    return Step(judgment.left, judgment.right, derivation)


class Trace(Drawable, Iterator[Step], Generic[V]):
    """The steps from `start`, each taken when asked for. None is kept."""

    start: Phrase
    outcome: Outcome[V] | None
    """How the run ended, once the last step has been taken."""

    def __init__(
        self,
        start: Phrase,
        run: Callable[[], Generator[Step, None, Outcome[V]]],
        reword: Callable[[Outcome[V]], Outcome[V]],
    ) -> None:
        self.start, self.outcome = start, None
        self._run, self._reword = run, reword
        self._steps = run()

    def __next__(self) -> Step:
        try:
            return next(self._steps)
        except StopIteration as end:
            self.outcome = self.outcome or self._reword(end.value)
            raise StopIteration from None

    def _restarted(self) -> Self:
        return type(self)(self.start, self._run, self._reword)

    def __repr__(self) -> str:
        return f"<Trace from {brief(self.start)}>"
