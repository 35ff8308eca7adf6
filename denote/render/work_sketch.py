"""How each style got its result in a comparison: the trace, the tree and the calculation."""

from collections.abc import Iterator
from functools import partial
from typing import Any, Final

from denote.core.base import limits
from denote.core.definition import Definition
from denote.core.reports.calculation import calculate
from denote.core.reports.choices import Choice
from denote.core.reports.comparison import Comparison
from denote.core.reports.ends import End
from denote.core.reports.explanation import Explanation, big_step_fault, step_faults
from denote.core.reports.parting import path_to, tree_to
from denote.core.styles.outcomes import OutOfFuel, Stuck
from denote.core.styles.traces import Trace
from denote.core.syntax.memory import Phrase
from denote.render.blocks import Note
from denote.render.playback import Playback

# Beside the others, a style has less fuel than on its own.
_FUEL: Final = 20_000
MOST_PROGRAMS: Final = 20
_MOST_CHOICES: Final = 3


def work_of(comparison: Comparison[object], end: End, start: Phrase) -> Iterator[object]:
    """The things to draw for one style. A pickled comparison has none.

    Where the rules leave a choice, the way to each of the first few ends stands under a note.
    """
    if comparison._run is None:
        return
    if not (choices := comparison._choices_of(end)):
        yield _work(*comparison._run, start, end)
    # The end that the verdict rests on is never left out.
    chosen = sorted(choices, key=lambda it: it.outcome is not end.outcome)[:_MOST_CHOICES]
    for choice in (it for it in choices if any(it is each for each in chosen)):
        if not isinstance(choice.outcome, OutOfFuel) or choice.outcome.loops:
            yield Note(str(choice), "heading")
            yield _work(*comparison._run, start, choice)


def _work(language: Definition, whole_fuel: int, start: Phrase, end: End | Choice) -> object:
    outcome, fuel = end.outcome, min(whole_fuel, _FUEL)
    if end.style == "small-step":
        return _steps(language, whole_fuel, start, end)
    if end.style == "denotational":
        found = calculate(language, start, fuel)
        is_cut = isinstance(found.outcome, OutOfFuel) and not isinstance(outcome, OutOfFuel)
        return _too_long("denote derive --style denotational") if is_cut else found
    if isinstance(outcome, OutOfFuel):
        return outcome
    if isinstance(language.big_step.evaluate(start, fuel), Stuck):
        return Explanation(start, (), *big_step_fault(language, start, fuel))
    return tree_to(language, start, outcome) or _too_long("denote derive")


def _too_long(command: str) -> Note:
    return Note(f"This is too long to show here; `{command}` draws it.", "aside")


def _steps(language: Definition, fuel: int, start: Phrase, end: End | Choice) -> Playback:
    def chosen_path() -> Any:
        yield from path_to(language, start, end.outcome)
        return end.outcome

    is_chosen = isinstance(end, Choice)
    run = chosen_path if is_chosen else partial(language.small_step.steps, start, fuel)
    trace, faults = Trace(start, run, lambda it: it), partial(step_faults, language)
    return Playback(trace, lambda: end.outcome, faults, _FUEL if is_chosen else limits.FUEL)
