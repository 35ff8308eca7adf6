"""How each style got its result in a comparison: the trace, the tree and the calculation."""

from collections.abc import Iterator
from functools import partial
from typing import Any, Final

from denote.core.reports.calculation import calculate
from denote.core.reports.comparison import Comparison
from denote.core.reports.explanation import Explanation, big_step_fault, step_faults
from denote.core.reports.parting import path_to, tree_to
from denote.core.styles.outcomes import Outcome, OutOfFuel, Stuck
from denote.core.styles.traces import Trace
from denote.core.syntax.memory import Phrase
from denote.render.blocks import Note
from denote.render.playback import Playback

# Beside the others, a style has less fuel than on its own.
_FUEL: Final = 20_000
MOST_PROGRAMS: Final = 20


def work_of(comparison: Comparison[object], start: Phrase) -> Iterator[tuple[str, object]]:
    """Each style, with the thing to draw for it. A pickled comparison has none."""
    if comparison._run is None:
        return
    language, fuel = comparison._run[0], min(comparison._run[1], _FUEL)
    for style, outcome, _, _ in comparison._ends:
        if style == "small-step":
            yield style, _steps(language, start, outcome, comparison)
        elif style == "denotational":
            found = calculate(language, start, fuel)
            is_cut = isinstance(found.outcome, OutOfFuel) and not isinstance(outcome, OutOfFuel)
            yield style, _too_long("denote derive --style denotational") if is_cut else found
        elif isinstance(outcome, OutOfFuel):
            yield style, outcome
        elif isinstance(language.big_step.evaluate(start, fuel), Stuck):
            yield style, Explanation(start, (), *big_step_fault(language, start, fuel))
        else:
            yield style, tree_to(language, start, outcome) or _too_long("denote derive")


def _too_long(command: str) -> Note:
    return Note(f"This is too long to show here; `{command}` draws it.", "aside")


def _steps(
    language: Any, start: Phrase, end: Outcome[Any], comparison: Comparison[Any]
) -> Playback:
    def to_the_end_shown() -> Any:
        yield from path_to(language, start, end)
        return end

    assert comparison._run
    style, fuel, faults = language.small_step, comparison._run[1], partial(step_faults, language)
    if comparison.verdict == "disagree" and style.normalize(start, fuel) != end:
        return Playback(Trace(start, to_the_end_shown, lambda it: it), lambda: end, faults, _FUEL)
    first = Trace(start, partial(style.steps, start, fuel), lambda it: it)
    return Playback(first, lambda: end, faults)
