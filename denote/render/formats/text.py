"""The `text` and `outline` formats. Beside a trace or rules, all else is a `//` comment."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Final

from denote.core.inference.derivations import Derivation
from denote.core.inference.judgments import STEP
from denote.core.inference.rules import Rules
from denote.core.reports.figure import Figure
from denote.core.reports.graph import Graph
from denote.core.reports.proof import Proof
from denote.core.styles.traces import Step
from denote.core.syntax.printing import show
from denote.render.blocks import Block, Equalities, Formula, Gallery, Grid, Note, Tree
from denote.render.formats.language_file import file_lines
from denote.render.formats.text_graphs import graph_lines
from denote.render.formats.text_table import Table, table_lines
from denote.render.formats.text_trees import outline_line, painted, rule_lines, tree_lines
from denote.render.playback import RULES_A_STEP, Playback, rule_names
from denote.render.sketches import Sketch
from denote.render.spans import clean, size, spans
from denote.render.views import View, unpainted
from denote.render.work_sketch import work_of

_TONES: Final = {"heading": "bold", "aside": "dim", "fault": "bold red"}
_UNDER_STEP: Final = "    // "


def lines(thing: object, view: View) -> Iterator[str]:
    match thing:
        case Playback():
            return _trace(thing, view)
        case Figure():
            return file_lines(thing)
        case Graph():
            return graph_lines(thing, view)
        case Table(with_work=True):
            return _with_work(thing, view)
        case Table():
            return table_lines(thing, view)
        case Proof():
            return map(clean, str(thing).split("\n"))
        case Step() if view.format == "outline":
            return lines(thing.derivation, view)
        case Derivation() if view.format == "outline":
            nodes = ((depth, show(it.conclusion), it.rule) for depth, it in thing.walk())
            return (outline_line(at, clean(text), clean(rule), view) for at, text, rule in nodes)
    comment = "// " if view.format == "outline" or isinstance(thing, Rules) else ""
    return _blocks(Sketch(view).blocks(thing), view, comment)


def _with_work(table: Table, view: View) -> Iterator[str]:
    for index, comparison in enumerate(table.comparisons):
        if index:
            yield ""
        yield from table_lines(Table([comparison], "" if index else table.title), view)
        narrower = replace(view, width=max(1, view.columns - 2), in_comparison=True)
        if not comparison._run:  # A pickled one has no work to show.
            continue
        for end in comparison._ends:
            yield from ("", view.paint(f"{end.style}:", "bold"))
            for work in work_of(comparison, end, comparison.program):
                shown = _block(work, view) if isinstance(work, Note) else lines(work, narrower)
                yield from (f"  {line}".rstrip() for line in shown)


def _trace(playback: Playback, view: View) -> Iterator[str]:
    sketch = Sketch(view)
    narrower = replace(view, width=max(1, view.columns - len(_UNDER_STEP)))
    is_whole = True
    for moment in playback.moments(view):
        # A configuration is shortened only past a gap, where the trace no longer reads back.
        if not is_whole:
            text = painted(sketch.line(moment.phrase, moment.redex), view)
        elif view.paint is unpainted:
            text = clean(show(moment.phrase))
        else:
            text = painted(spans(moment.phrase, mark=moment.redex), view)
        playback.room -= len(text) / RULES_A_STEP
        step = moment.last
        yield outline_line(0, f"{STEP} {text}", rule_names(step), view) if step else text
        if step and view.trees:
            yield from _blocks(sketch.step_tree(step), narrower, _UNDER_STEP)
        yield from _blocks(moment.gap(), view, "// ")
        is_whole = is_whole and not moment.left_out
    notes = *playback.advice(view), *playback.ending(), *sketch.footnotes("trace")
    yield from _blocks(notes, view, "// ")


def _blocks(blocks: Iterable[Block], view: View, comment: str) -> Iterator[str]:
    """Blocks with a gap between them. `comment` opens each line that is not a rule."""
    previous = None
    for block in blocks:
        goes_on = isinstance(previous, Note) and isinstance(block, Note) and block.tone != "heading"
        if previous and not goes_on:
            yield "" if Gallery in (type(previous), type(block)) else comment.rstrip()
        for line in _block(block, view):
            yield line if isinstance(block, Gallery) else comment + line
        previous = block


def _block(block: Block, view: View) -> Iterator[str]:
    match block:
        case Formula(line):
            yield painted(line, view)
        case Note(text, tone, points):
            yield view.paint(clean(text), _TONES[tone]) if tone in _TONES else clean(text)
            yield from (f"  {clean(point)}" for point in points)
        case Grid():
            yield from _grid(block, view)
        case Equalities(rows):
            widths = (size(row.line) for row in rows if row.aside)
            column = max((width for width in widths if width <= view.columns // 2), default=0)
            for line, aside, _ in rows:
                gap = " " * (3 + max(0, column - size(line))) if aside else ""
                yield painted(line, view) + gap + painted(aside, view)
        case Tree():
            yield from tree_lines(block, view)
        case Gallery(rules):
            for index, rule in enumerate(rules):
                if index and view.format == "text":
                    yield ""
                yield from rule_lines(rule, view)


def _grid(grid: Grid, view: View) -> Iterator[str]:
    rows = [grid.header, *grid.rows] if grid.header else grid.rows
    widths = [max(map(size, column)) for column in zip(*rows, strict=True)]
    # Lining up columns that wrap anyway would only add blanks.
    aligned = grid.header or sum(widths) + 2 * len(widths) <= view.columns
    for row in rows:
        first, *rest = (
            painted(cell, view) + " " * (width - size(cell) if aligned else 0)
            for cell, width in zip(row, widths, strict=True)
        )
        line = (first + (" " if grid.is_flush_right else "  ") + "  ".join(rest)).rstrip()
        yield view.paint(line, "bold") if row is grid.header else line
