"""Runs a program in each style and says whether the results agree."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Generic, Literal, NamedTuple, TypeVar

from denote.core.base.errors import DenoteError, LimitError
from denote.core.base.notebook import Drawable
from denote.core.definition import A_FUNCTION, Definition
from denote.core.reports.parting import Ends, Parting, parting
from denote.core.styles.outcomes import Outcome, OutOfFuel, Stuck, Value
from denote.core.syntax.memory import Config, Memory, Phrase, term_of
from denote.core.syntax.printing import brief, show
from denote.core.syntax.terms import Node

V = TypeVar("V", covariant=True)
STYLES = ("small-step", "big-step", "denotational")
_WORDS: dict[type, str] = {Stuck: "wrong", OutOfFuel: "out of fuel"}


class End(NamedTuple):
    """How one style ends. `seen` is its value as it is shown; in `result`, terms are meanings."""

    style: str
    outcome: Outcome[Any]
    seen: object
    result: object

    def __str__(self) -> str:
        return show(self.seen) if isinstance(self.outcome, Value) else _WORDS[type(self.outcome)]


@dataclass(frozen=True)
class Comparison(Drawable, Generic[V]):
    """The outcome of one program in each style.

    Asking for a style that the language does not have raises a `DenoteError`.
    """

    program: Phrase
    verdict: Literal["agree", "disagree", "undecided"]
    _ends: tuple[End, ...]
    notes: tuple[str, ...] = ()
    # Its language and fuel, so that a picture can show the work.
    _run: tuple[Definition, int] | None = field(default=None, compare=False)
    _parted: Parting | None = field(default=None, compare=False)

    def _parting(self) -> Parting | None:
        """Where styles that disagree part. It takes more runs, so it waits until it is shown."""
        if self.verdict == "disagree" and self._run and not self._parted:
            language, fuel = self._run
            vars(self)["_parted"] = parting(
                language, self.program, fuel, partial(_ends_if_apart, language)
            )
        return self._parted

    def __getstate__(self) -> dict[str, object]:
        return {**vars(self), "_parted": self._parting(), "_run": None}

    @property
    def small(self) -> Outcome[V]:
        return self._outcome("small-step")

    @property
    def big(self) -> Outcome[V]:
        return self._outcome("big-step")

    @property
    def denotational(self) -> Outcome[object]:
        return self._outcome("denotational")

    @property
    def results(self) -> tuple[object, object, object]:
        """For each style, the value in the form in which it was compared, or `None`."""
        small, big, meaning = map({end.style: end.result for end in self._ends}.get, STYLES)
        return small, big, meaning

    @property
    def agree(self) -> bool:
        """Whether all styles ended, and in the same way."""
        return self.verdict == "agree"

    def _outcome(self, style: str) -> Outcome[Any]:
        for end in self._ends:
            if end.style == style:
                return end.outcome
        raise DenoteError(f"this language has no {style} style")

    def __repr__(self) -> str:
        outcomes = ", ".join(repr(end.outcome) for end in self._ends)
        return f"<Comparison of {brief(self.program)}: {self.verdict}; {outcomes}>"

    def __str__(self) -> str:
        rows = [f"  {end.style:13}{end}" for end in self._ends]
        remarks = [f"  {each}" for each in (self.verdict, *reasons(self), *self.notes)]
        if parted := self._parting():
            remarks += f"  {parted.heading()}", *(f"    {each}" for each in parted.points())
        return "\n".join([brief(self.program, 100), *rows, *remarks])


def _end(language: Definition, style: str, outcome: Outcome[Any]) -> End:
    if not isinstance(outcome, Value):
        return End(style, outcome, None, None)
    seen = language.observe(value := language.result_of(outcome), by_meaning=False)
    has_terms = isinstance(seen, Node | Memory)
    return End(style, outcome, seen, language.observe(value) if has_terms else seen)


def _differ(language: Definition, first: End, second: End) -> bool:
    """Rules must give the same value, even where the equations do not tell two values apart."""
    if isinstance(first.outcome, OutOfFuel) or isinstance(second.outcome, OutOfFuel):
        return False
    if type(first.outcome) is not type(second.outcome):
        return True
    if "denotational" in (first.style, second.style):
        return _key(language, first.result) != _key(language, second.result)
    return _key(language, first.seen) != _key(language, second.seen)


def _key(language: Definition, result: object) -> object:
    """Python has `True == 1`, and the languages do not."""
    if isinstance(result, Memory):
        return {name: _key(language, value) for name, value in result.items()}
    if isinstance(result, Config):
        return [_key(language, part) for part in result._parts()]
    return type(result), language.canonical(result) if isinstance(result, Node) else result


def _telling(
    language: Definition, style: str, outcomes: Iterable[Outcome[Any]], others: list[End]
) -> tuple[End, bool]:
    """The outcome to show for one style, and whether anything differs from it or from `others`."""
    shown, others = None, list(others)
    for outcome in outcomes:
        end = _end(language, style, outcome)
        if isinstance(outcome, OutOfFuel):
            shown = end
        elif any(_differ(language, end, other) for other in others):
            return end, True
        elif shown is None:
            shown = end
            others.append(end)
    assert shown
    return shown, False


def compare(language: Definition, start: Phrase, fuel: int) -> Comparison[Any]:
    """Compare every result that the rules allow with the program's meaning."""
    language.require_two_styles()
    term = term_of(start)
    assert isinstance(term, Node)
    memory = start.memory if isinstance(start, Config) else None
    meanings, bigs, big_differs = [], [], False
    if language.equations:
        meanings = [
            _end(language, "denotational", language.denotational.outcome(term, memory, fuel))
        ]
    if language.has_big_step:
        answers = language.big_step.outcomes(start, fuel)
        big, big_differs = _telling(language, "big-step", answers, meanings)
        bigs = [big]
    ends, small_differs = (*bigs, *meanings), False
    if language.has_small_step:
        paths = language.small_step.outcomes(start, fuel, language.canonical)
        others = meanings if big_differs and _all_ended(meanings) else meanings + bigs
        small, small_differs = _telling(language, "small-step", paths, others)
        ends = small, *ends
    if big_differs or small_differs:
        return Comparison(start, "disagree", ends, (), (language, fuel))
    if not _all_ended(ends):
        return Comparison(start, "undecided", ends, (), (language, fuel))
    return Comparison(start, "agree", ends, _notes(ends[0].result), (language, fuel))


def _ends_if_apart(language: Definition, start: Phrase, fuel: int) -> Ends:
    try:
        found = compare(language, start, fuel)
    except LimitError:  # A part may meet one that the program never does.
        return []
    ends = found._ends if found.verdict == "disagree" else ()
    return [(end.style, brief(str(end)), end.outcome) for end in ends]


def _all_ended(ends: Sequence[End]) -> bool:
    return bool(ends) and not any(isinstance(end.outcome, OutOfFuel) for end in ends)


def _notes(result: object) -> tuple[str, ...]:
    values = result.values() if isinstance(result, Memory) else [result]
    if any(value is A_FUNCTION for value in values):
        return ('Matched only as "a function": the styles cannot compare the bodies of functions.',)
    return ()


def is_looping(comparison: Comparison[object]) -> bool:
    """Whether no style ended, and one was seen to come back to where it had been."""
    spent = [end.outcome for end in comparison._ends if isinstance(end.outcome, OutOfFuel)]
    return len(spent) == len(comparison._ends) and any(it.loops for it in spent)


def reasons(comparison: Comparison[object]) -> list[str]:
    """Why the program has no result, in the words of the first style that says so."""
    stuck = [end.outcome for end in comparison._ends if isinstance(end.outcome, Stuck)]
    loops = ["The program loops: it comes back to a state that it was in."] * is_looping(comparison)
    return [outcome.reason for outcome in stuck[:1]] + loops
