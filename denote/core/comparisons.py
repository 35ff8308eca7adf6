"""Runs a program in each style and says whether the results agree."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Generic, Literal, TypeVar

from denote.core.definitions import A_FUNCTION, Definition
from denote.core.display import Drawable
from denote.core.memory import Config, Memory, Phrase, term_of
from denote.core.notation import brief, show
from denote.core.outcomes import Outcome, OutOfFuel, Stuck, Value
from denote.core.terms import Node

V = TypeVar("V", covariant=True)
STYLES = ("small-step", "big-step", "denotational")
_WORDS: dict[type, str] = {Stuck: "wrong", OutOfFuel: "out of fuel"}


@dataclass(frozen=True)
class Comparison(Drawable, Generic[V]):
    """The outcomes of one program in three styles.

    `results` has, for each style, the value in the form in which it was compared, or `None`.
    """

    program: Phrase
    verdict: Literal["agree", "disagree", "undecided"]
    small: Outcome[V]
    big: Outcome[V]
    denotational: Outcome[object]
    results: tuple[object, object, object]
    notes: tuple[str, ...] = ()

    @property
    def agree(self) -> bool:
        """Whether all three styles ended, and in the same way."""
        return self.verdict == "agree"

    def _cells(self) -> list[str]:
        """Each style's result in words."""
        outcomes = self.small, self.big, self.denotational
        return [
            show(result) if isinstance(outcome, Value) else _WORDS[type(outcome)]
            for outcome, result in zip(outcomes, self.results, strict=True)
        ]

    def __str__(self) -> str:
        rows = [f"  {style:13}{cell}" for style, cell in zip(STYLES, self._cells(), strict=True)]
        remarks = [f"  {each}" for each in (self.verdict, *reasons(self), *self.notes)]
        return "\n".join([brief(self.program, 100), *rows, *remarks])


class _Ending:
    """An outcome, and a key that equals another's just when the two outcomes agree."""

    def __init__(self, language: Definition, outcome: Outcome[Any]) -> None:
        self.outcome = outcome
        self.result = language.observe(outcome.value) if isinstance(outcome, Value) else None
        self.key = None if isinstance(outcome, OutOfFuel) else (type(outcome), _typed(self.result))


def _typed(result: object) -> object:
    """Python has `True == 1`, and the languages do not."""
    if isinstance(result, Memory):
        return {name: _typed(value) for name, value in result.items()}
    return type(result), result


def _telling(
    language: Definition, outcomes: Iterable[Outcome[Any]], others: list[_Ending]
) -> tuple[_Ending, bool]:
    """The outcome to show for one style, and whether anything differs from it or from `others`."""
    finished = [other.key for other in others if other.key]
    shown = None
    for outcome in outcomes:
        ending = _Ending(language, outcome)
        if ending.key is None:
            shown = ending
        elif any(key != ending.key for key in finished):
            return ending, True
        elif shown is None:
            shown = ending
            finished.append(ending.key)
    assert shown
    return shown, False


def compare(language: Definition, start: Phrase, fuel: int) -> Comparison[Any]:
    """Compare every result that the rules allow with the program's meaning."""
    term = term_of(start)
    assert isinstance(term, Node)
    memory = start.memory if isinstance(start, Config) else None
    big_step, denotational = language.big_step, language.denotational
    meaning = _Ending(language, denotational.outcome(term, memory, fuel))
    big, big_differs = _telling(language, big_step.outcomes(start, fuel), [meaning])
    paths = language.small_step.outcomes(start, fuel, language.canonical)
    others = [meaning] if big_differs and meaning.key else [meaning, big]
    small, small_differs = _telling(language, paths, others)
    endings = small, big, meaning
    verdict: Literal["agree", "disagree", "undecided"] = "agree"
    if big_differs or small_differs:
        verdict = "disagree"
    elif not all(ending.key for ending in endings):
        verdict = "undecided"
    results = small.result, big.result, meaning.result
    notes = _notes(small.result) if verdict == "agree" else ()
    return Comparison(start, verdict, small.outcome, big.outcome, meaning.outcome, results, notes)


def _notes(result: object) -> tuple[str, ...]:
    values = result.values() if isinstance(result, Memory) else [result]
    if any(value is A_FUNCTION for value in values):
        return ('Matched only as "a function": the styles cannot compare the bodies of functions.',)
    return ()


def reasons(comparison: Comparison[object]) -> list[str]:
    """Why the program goes wrong, in the words of the first style that says so."""
    outcomes = comparison.small, comparison.big, comparison.denotational
    stuck = [outcome for outcome in outcomes if isinstance(outcome, Stuck)]
    return [outcome.reason for outcome in stuck[:1]]
