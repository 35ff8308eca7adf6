"""Runs a program in each style and says whether the results agree."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import combinations
from typing import Any, Generic, Literal, TypeVar

from denote.core.base.errors import DenoteError, listing
from denote.core.base.notebook import Drawable
from denote.core.definition import A_FUNCTION, Definition
from denote.core.reports.choices import HEADING, Choice, cell, points, rules_of_trees, rules_of_ways
from denote.core.reports.ends import End, EndSet, differ, end_of, unlike_functions
from denote.core.reports.parting import Apart, Parting, parting
from denote.core.styles.outcomes import Outcome, OutOfFuel, Stuck, Value
from denote.core.styles.paths import PathSearch
from denote.core.syntax.memory import Memory, Phrase, term_and_memory
from denote.core.syntax.printing import brief, quoted

V = TypeVar("V", covariant=True)
Verdict = Literal["agree", "disagree", "undecided"]
STYLES = ("small-step", "big-step", "denotational")


@dataclass(frozen=True)
class Comparison(Drawable, Generic[V]):
    """The outcome of one program in each style.

    Asking for a style that the language does not have raises a `DenoteError`.

    A style that can end in several ways has them all in `choices`. Its own attribute then has one
    that another style rules out, if there is one.
    """

    program: Phrase
    verdict: Verdict
    _ends: tuple[End, ...]
    notes: tuple[str, ...] = ()
    # Its language and fuel, so that a picture can show the work.
    _run: tuple[Definition, int] | None = field(default=None, compare=False)
    _parted: Parting | None = field(default=None, compare=False)
    choices: tuple[Choice, ...] = ()

    def _choices_of(self, end: End) -> list[Choice]:
        return [choice for choice in self.choices if choice.style == end.style]

    def _cell(self, end: End) -> str:
        """All that one style gives, in a few words."""
        return cell(self._choices_of(end)) or str(end)

    def _sections(self) -> list[tuple[str, list[str]]]:
        """The choices and the parting, if it has them, each as a heading and its points."""
        found = [(HEADING, list(points(self.choices)))] if self.choices else []
        return found + ([(it.heading(), it.points())] if (it := self._parting()) else [])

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
        outcomes = ", ".join(
            repr(end.outcome) + (f" of {len(own):,}" if (own := self._choices_of(end)) else "")
            for end in self._ends
        )
        return f"<Comparison of {brief(self.program)}: {self.verdict}; {outcomes}>"

    def __str__(self) -> str:
        rows = [f"  {end.style:13}{self._cell(end)}" for end in self._ends]
        rows += [f"  {each}" for each in (self.verdict, *remarks(self))]
        for heading, lines in self._sections():
            rows += f"  {heading}", *(f"    {each}" for each in lines)
        return "\n".join([brief(self.program, 100), *rows])


def compare(language: Definition, start: Phrase, fuel: int) -> Comparison[Any]:
    """Compare all the results that each style allows."""
    language.require_two_styles()
    term, memory = term_and_memory(start)
    meant = [language.denotational.outcome(term, memory, fuel)] if language.equations else []
    derived = language.big_step.ends(start, fuel) if language.has_big_step else []
    if derived[1:] or (language.has_small_step and language.small_step.may_branch(start)):
        return _with_choices(language, start, fuel, derived, meant)
    stepped = [language.small_step.normalize(start, fuel)] if language.has_small_step else []
    outcomes = zip(STYLES, (stepped, [it for it, _ in derived], meant), strict=True)
    ends = tuple([end_of(language, style, its[0]) for style, its in outcomes if its])
    if any(differ(language, *pair) for pair in combinations(ends, 2)):
        return Comparison(start, "disagree", ends, (), (language, fuel))
    if stepped and derived and (unlike := unlike_functions(language, *ends[:2])):
        note = "The functions differ: small-step gives {}, and big-step gives {}."
        words = note.format(*map(quoted, unlike))
        return Comparison(start, "disagree", ends, (words,), (language, fuel))
    if any(isinstance(end.outcome, OutOfFuel) for end in ends):
        return Comparison(start, "undecided", ends, (), (language, fuel))
    return Comparison(start, "agree", ends, _notes(ends[0].result), (language, fuel))


def _with_choices(
    language: Definition,
    start: Phrase,
    fuel: int,
    derived: Sequence[tuple[Outcome[Any], object]],
    meant: Sequence[Outcome[Any]],
) -> Comparison[Any]:
    small, big, meaning = styles = [EndSet(language, style) for style in STYLES]
    for outcome in meant:
        meaning.add(outcome)
    for outcome, tree in derived:
        big.add(outcome, tree)
    if language.has_small_step:
        paths = PathSearch(language.small_step, start, fuel, language.canonical)
        is_open = (meaning.has_ended or big.has_ended) and not _first_ruled_out(big.found, meaning)
        for outcome, way in paths:
            end = small.add(outcome, way)
            if end and small.has_ended and (not is_open or _first_ruled_out([end], meaning, big)):
                paths.hurry()  # The verdict is settled, and the paths may be endless.
    odd = (
        _first_ruled_out(small.found, meaning, big),
        _first_ruled_out(big.found, meaning, small),
        None,
    )
    ends: list[End] = []
    for style, end in zip(styles, odd, strict=True):
        if style.found:
            ends.append(end or _usual(style, ends))
    verdict: Verdict = "agree" if all(it.has_ended for it in styles if it.found) else "undecided"
    verdict = "disagree" if any(odd) else verdict
    notes = _notes(ends[0].result) if verdict == "agree" else ()
    choices = *small.choices(rules_of_ways), *big.choices(rules_of_trees)
    return Comparison(start, verdict, tuple(ends), notes, (language, fuel), choices=choices)


def _first_ruled_out(ends: Sequence[End], *others: EndSet) -> End | None:
    return next((end for other in others for end in ends if other.rules_out(end)), None)


def _usual(style: EndSet, earlier: Sequence[End]) -> End:
    """The end that stands for a style that has no odd one. Styles that agree show the same."""
    if not style.has_ended or len(style.found) == 1:
        return style.found[-1]
    ended = [end for end in style.found if not isinstance(end.outcome, OutOfFuel)]
    values = (end for end in ended if isinstance(end.outcome, Value))
    return (style.like(earlier[0]) if earlier else None) or next(values, ended[0])


def _ends_if_apart(language: Definition, start: Phrase, fuel: int) -> Apart:
    try:
        found = compare(language, start, fuel)
    except Exception:  # A part may meet a limit or a mistake that the program never does.
        return []
    ends = found._ends if found.verdict == "disagree" else ()
    return [(it.style, brief(str(it)), it.outcome, bool(found._choices_of(it))) for it in ends]


def _notes(result: object) -> tuple[str, ...]:
    values = result.values() if isinstance(result, Memory) else [result]
    if any(value is A_FUNCTION for value in values):
        return ('Matched only as "a function": the styles cannot compare the bodies of functions.',)
    return ()


def _spent(comparison: Comparison[object]) -> dict[str, bool]:
    """The styles that did not end, and whether each was seen to loop."""
    ends = comparison._ends
    return {it.style: it.outcome.loops for it in ends if isinstance(it.outcome, OutOfFuel)}


def _is_looping(comparison: Comparison[object]) -> bool:
    """Whether no style ended, and one was seen to come back to where it had been."""
    return len(spent := _spent(comparison)) == len(comparison._ends) and any(spent.values())


def wants_fuel(comparison: Comparison[object]) -> bool:
    """Whether more fuel might settle the verdict."""
    is_open = comparison.verdict == "undecided" and not _is_looping(comparison)
    return is_open and not all(_spent(comparison).values())


def remarks(comparison: Comparison[object]) -> list[str]:
    """Why the program has no result, in the words of the first style that says so; and notes."""
    only = (end for end in comparison._ends if not comparison._choices_of(end))
    found = [end.outcome.reason for end in only if isinstance(end.outcome, Stuck)][:1]
    if looping := [style for style, loops in _spent(comparison).items() if loops]:
        who = "The program" if _is_looping(comparison) else f"In {listing(looping, 'and')}, it"
        found.append(f"{who} loops: it comes back to a state that it was in, so no fuel is enough.")
    return [*found, *comparison.notes]
