"""The three styles side by side, in characters."""

from collections.abc import Iterator, Sequence
from typing import Final, NamedTuple

from denote.core.reports.comparison import STYLES, Comparison, remarks
from denote.core.syntax.memory import term_of
from denote.core.syntax.printing import brief
from denote.render.spans import cells, clean
from denote.render.views import View

_COLOURS: Final = {"agree": "green", "disagree": "bold red", "undecided": "yellow"}


class Table(NamedTuple):
    """Comparisons that are drawn together, such as those of one file."""

    comparisons: Sequence[Comparison[object]]
    title: str = ""
    with_work: bool = False


def table_lines(table: Table, view: View) -> Iterator[str]:
    """A row for each program, or a block for each where rows would be too wide."""
    comparisons, paint = table.comparisons, view.paint
    styles = [end.style for end in comparisons[0]._ends] if comparisons else STYLES
    results = [[clean(each._cell(end)) for end in each._ends] for each in comparisons]
    widths = [max(map(cells, column)) for column in zip(styles, *results, strict=True)]
    room = view.columns - sum(widths) - len("undecided") - 8
    most = room if room >= 30 else 100
    programs = [clean(brief(term_of(each.program), most)) for each in comparisons]
    widths.insert(0, max(map(cells, ["program", *programs])))
    fits = widths[0] <= room

    def row(texts: Sequence[str]) -> str:
        sized = zip(texts, widths, strict=True)
        return "".join(text + " " * (width + 2 - cells(text)) for text, width in sized)

    if table.title:
        yield paint(f"{clean(table.title)}:", "bold")
    if fits:
        yield paint(row(["program", *styles]) + "verdict", "bold")
    for comparison, program, texts in zip(comparisons, programs, results, strict=True):
        verdict = paint(comparison.verdict, _COLOURS[comparison.verdict])
        if fits:
            yield row([program, *texts]) + verdict
        else:
            yield paint(program, "bold")
            for label, text in zip((*styles, "verdict"), (*texts, verdict), strict=True):
                yield f"  {label:14}{text}"
        for note in remarks(comparison):
            yield paint(f"  {clean(note)}", "dim")
        for heading, points in comparison._sections():
            yield f"  {clean(heading)}"
            yield from (f"    {clean(point)}" for point in points)
