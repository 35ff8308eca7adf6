"""Comparisons as cards, with a column for each style's result and work."""

from collections.abc import Iterator
from dataclasses import replace
from html import escape
from typing import Final

from denote.core.reports.choices import HEADING
from denote.core.reports.comparison import Comparison, remarks
from denote.core.styles.outcomes import Stuck
from denote.core.syntax.memory import join, split, term_and_memory
from denote.core.syntax.printing import whole_tokens
from denote.render.blocks import Formula, Note
from denote.render.formats.html.blocks import elements
from denote.render.formats.html.markup import badge, inline, labelled, sentence, tag
from denote.render.formats.html.numerals import in_digits, respelled
from denote.render.formats.html.sections import Section, subject_of
from denote.render.formats.html.stepper import framed, next_step
from denote.render.formats.html.trees import switched
from denote.render.formats.text_table import Table
from denote.render.origins import CLOSING, Opening, Origins, is_small
from denote.render.playback import Playback, rule_names
from denote.render.sketches import Sketch
from denote.render.spans import clean, span_of
from denote.render.views import TERM_CHARACTERS, View, counted
from denote.render.work_sketch import MOST_PROGRAMS, work_of

# Once the cards of a file have this many characters, the work of the rest is cut sooner.
_FULL: Final = 10_000_000
_LIMIT_WHEN_FULL: Final = 60
# A trace of long terms is cut sooner: this much HTML takes the room of one rule's name.
_CHARACTERS_A_RULE: Final = 400
_HINT: Final = "Point at a part of the program, or tap it, to light what each style does with it."


def cards(table: Table, view: View) -> Iterator[Section]:
    """Work is shown for the first few programs, and those that disagree come before the rest."""
    comparisons, room = table.comparisons, _FULL
    ranked = sorted(range(len(comparisons)), key=lambda i: comparisons[i].verdict != "disagree")
    worked = set(ranked[:MOST_PROGRAMS])
    for index, comparison in enumerate(comparisons):
        view = replace(view, limit=view.limit or (_LIMIT_WHEN_FULL if room < 0 else None))
        card = _card(comparison, Sketch(view, None, in_digits), with_work=index in worked)
        stuck = (it.outcome.term for it in comparison._ends if isinstance(it.outcome, Stuck))
        card = respelled(card, comparison.program, *stuck)
        room -= len(card)
        subject = subject_of(comparison.program, in_digits)
        yield Section(card, subject, comparison.verdict, table.title)


def _card(comparison: Comparison[object], sketch: Sketch, *, with_work: bool) -> str:
    term, memory = term_and_memory(comparison.program)
    run = comparison._run if with_work else None
    origins = Origins(term, run[0].rules) if run and is_small(term) else None
    start = join(origins.program, memory) if origins else comparison.program
    columns = []
    for end in comparison._ends:
        most, cell = TERM_CHARACTERS["html"], comparison._cell(end)
        if len(cell) > most:
            cell = f"{whole_tokens(cell, most)}… ({len(cell):,} characters)"
        inside = tag("p", "dn-term dn-result", escape(clean(cell)))
        if (steps := end.outcome.steps) is not None and not comparison._choices_of(end):
            inside += elements([Note(counted(steps, "step"), "aside")])
        work = work_of(comparison, end, start) if run else ()
        inside += switched("".join(_work(it, sketch.view, origins) for it in work))
        columns.append(labelled(end.style, inside))
    if origins:
        given = f" in {inline(sketch.line(memory))}" if memory else ""
        title = tag("p", "dn-term", *_pointable(origins), given)
    else:
        title = elements([Formula(sketch.line(comparison.program if memory else term))])
    notes = [
        Note(heading, "plain" if heading == HEADING else "fault", points)
        for heading, points in comparison._sections()
    ]
    notes += (Note(each, "aside") for each in remarks(comparison))
    if not with_work:
        words = f"Only {MOST_PROGRAMS} programs have their work shown; compare this one by itself."
        notes.append(Note(words, "aside"))
    return tag(
        "div",
        f"dn-card{' dn-worked' * bool(run)}",
        tag("div", "dn-title", title, badge(comparison.verdict)),
        tag("p", "dn-hint", _HINT) if origins else "",
        elements([*notes, *sketch.footnotes("compare")]),
        tag("div", "dn-columns", *columns),
    )


def _pointable(origins: Origins) -> Iterator[str]:
    for piece in origins.text(in_digits):
        if isinstance(piece, Opening):
            numbers = f'data-first="{piece.first}" data-last="{piece.last}"'
            yield f'<span class="dn-part" tabindex="0" {numbers}>'
        else:
            yield "</span>" if piece is CLOSING else inline((span_of(piece),))


def _work(thing: object, view: View, origins: Origins | None) -> str:
    sketch = Sketch(replace(view, in_comparison=True), origins, in_digits)
    if isinstance(thing, Playback):
        return _steps(thing, sketch, origins)
    if isinstance(thing, Note) and thing.tone == "heading":
        return tag("div", "dn-choice", sentence(thing.text))
    blocks = [thing] if isinstance(thing, Note) else sketch.blocks(thing)
    return tag("div", "dn-work", elements(blocks))


def _steps(playback: Playback, sketch: Sketch, origins: Origins | None) -> str:
    rows, frames, origin = [], {}, origins.root if origins else None
    for moment in playback.moments(sketch.view):
        step, about = moment.next, []
        if origins and step:
            origin = origin or origins.found(split(moment.phrase)[0])
            redex, origin = origins.of_step(step.derivation, origin)
            about = [redex]
        else:
            origin = None  # Steps that are left out are not followed.
        line = tag("span", "", inline(sketch.line(moment.phrase, moment.redex)))
        names = tag("span", "dn-rule", escape(rule_names(step))) if step else elements(moment.gap())
        rows.append(tag("li", "dn-reached" if moment.last else "", line, names, about=about))
        frames[moment.number] = frame = next_step(moment, sketch)
        playback.room -= len(frame) / _CHARACTERS_A_RULE
    steps = framed(frames, sketch.view, tag("ol", "dn-steps", *rows)) if rows[1:] else ""
    notes = *playback.advice(sketch.view), *playback.ending(), *sketch.footnotes("trace")
    return steps + elements(notes)
