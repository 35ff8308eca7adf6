"""Comparisons as cards, with a column for each style's result and work."""

from collections.abc import Iterator
from html import escape
from typing import Any

from denote.core.reports.comparison import Comparison
from denote.core.syntax.memory import join, split
from denote.core.syntax.printing import pieces
from denote.render.blocks import Formula, Note
from denote.render.formats.html.blocks import badge, elements, inline, labelled, tag
from denote.render.formats.html.stepper import framed, next_step
from denote.render.formats.text_table import Table, remarks
from denote.render.origins import CLOSING, Opening, Origins, is_small
from denote.render.playback import Playback, rule_names
from denote.render.sketches import Sketch
from denote.render.spans import clean, span_of
from denote.render.views import TERM_CHARACTERS, View, counted
from denote.render.work_sketch import MOST_PROGRAMS, shorter, work_of


def cards(table: Table, view: View) -> Iterator[str]:
    """Work is shown for the first few programs, and those that disagree come before the rest."""
    comparisons, sketch = table.comparisons, Sketch(view)
    ranked = sorted(range(len(comparisons)), key=lambda i: comparisons[i].verdict != "disagree")
    worked = set(ranked[:MOST_PROGRAMS])
    yield tag("h2", "", escape(clean(table.title))) if table.title else ""
    for index, comparison in enumerate(comparisons):
        yield _card(comparison, sketch, with_work=index in worked)
    if len(comparisons) > len(worked):
        words = f"The work is shown for {len(worked)} of {len(comparisons):,} programs."
        yield elements([Note(words, "aside")])
    yield elements(sketch.footnotes())


def _card(comparison: Comparison[object], sketch: Sketch, *, with_work: bool) -> str:
    term: Any
    memory: Any
    term, memory = split(comparison.program)
    origins = Origins(term) if with_work and comparison._run and is_small(term) else None
    start = join(origins.program, memory) if origins else comparison.program
    work = dict(work_of(comparison, start)) if with_work else {}
    columns = []
    for end in comparison._ends:
        most, cell, steps = TERM_CHARACTERS["html"], str(end), end.outcome.steps
        shown = cell if len(cell) <= most else f"{cell[:most]}… ({len(cell):,} characters)"
        inside = tag("p", "dn-term dn-result", escape(clean(shown)))
        inside += elements([] if steps is None else [Note(counted(steps, "step"), "aside")])
        inside += _work(work[end.style], shorter(sketch.view), origins) if work else ""
        columns.append(labelled(end.style, inside))
    if origins:
        given = f" in {inline(sketch.line(memory))}" if memory else ""
        title = tag("p", "dn-term", *_pointable(origins), given)
    else:
        title = elements([Formula(sketch.line(comparison.program if memory else term))])
    notes = [Note(each, "aside") for each in remarks(comparison)]
    if parting := comparison._parting():
        notes.insert(0, Note(parting.heading(), "fault", parting.points()))
    return tag(
        "div",
        f"dn-card{' dn-worked' * bool(work)}",
        tag("div", "dn-title", title, badge(comparison.verdict)),
        elements(notes),
        tag("div", "dn-columns", *columns),
    )


def _pointable(origins: Origins) -> Iterator[str]:
    for piece in pieces(origins.program, origins.layout):
        if isinstance(piece, Opening):
            numbers = f'data-first="{piece.first}" data-last="{piece.last}"'
            yield f'<span class="dn-part" tabindex="0" {numbers}>'
        else:
            yield "</span>" if piece is CLOSING else inline((span_of(piece),))


def _work(thing: object, view: View, origins: Origins | None) -> str:
    if not isinstance(thing, Playback):
        blocks = [thing] if isinstance(thing, Note) else Sketch(view, origins).blocks(thing)
        return tag("div", "dn-work", elements(blocks))
    sketch, rows, frames = Sketch(view), [], []
    for moment in thing.moments(view):
        line = tag("span", "", inline(sketch.line(moment.phrase, moment.redex)))
        step = moment.next
        names = tag("span", "dn-rule", escape(rule_names(step))) if step else ""
        about = origins.of_step(moment.phrase, step) if origins and step else ()
        rows.append(tag("li", "", line, names, about=about))
        frames.append(next_step(moment, sketch))
    steps = framed(frames, tag("ol", "dn-steps", *rows)) if rows[1:] else ""
    return steps + elements([*thing.ending(), *sketch.footnotes()])
