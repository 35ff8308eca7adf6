"""The picture of the denotational style: equations, and tables of approximants."""

from collections.abc import Callable
from typing import Final

from denote.core.reports.calculation import Calculation, Equation, Loop, Row
from denote.core.styles.outcomes import Outcome, OutOfFuel, Stuck, Value
from denote.core.syntax.memory import split
from denote.core.syntax.printing import Layout
from denote.render.blocks import Blocks, Formula, Grid, Note
from denote.render.spans import Line, Span, clean, prose
from denote.render.views import NODES, View, counted, cut_short

Spans = Callable[[object], Line]
_RAISED: Final = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_EQUALS: Final = Span(" = ")


class _Element:
    """An element of a semantic domain, which has a `str` and perhaps no layout."""

    def __init__(self, element: object) -> None:
        self.element = element

    def __layout__(self) -> Layout:
        return Layout([str(self.element)])


def calculation_blocks(calculation: Calculation, spans: Spans, view: View) -> Blocks:
    if equations := calculation.equations:
        most = view.most(NODES) or len(equations)
        if len(equations) > most:
            what = f"the last {most:,} of {counted(len(equations), 'equation')}"
            yield Note(cut_short(what, "json"), "aside")
        yield Grid(
            [_equation(equation, spans) for equation in equations[-most:]], is_flush_right=True
        )
        return
    for loop in calculation.loops:
        yield from _loop(loop, spans)
    if more := calculation.loops_reached - len(calculation.loops):
        yield Note(f"No table for {counted(more, 'more loop')}; calculate one by itself.", "aside")
    term, memory = split(calculation.program)
    applied = () if memory is None else (Span(" "), *spans(memory))
    outcome = calculation.outcome
    yield Formula((*_bracketed(spans(term)), *applied, _EQUALS, *_result(outcome, spans)))
    if not isinstance(outcome, Value):
        yield Note(str(outcome), "fault")


def _bracketed(term: Line) -> Line:
    return Span("⟦"), *term, Span("⟧")


def _equation(equation: Equation, spans: Spans) -> list[Line]:
    result = Span("= "), *spans(_Element(equation.meaning))
    reason = Span("by ", "prose"), Span(clean(equation.name), "name")
    given = spans(_Element(f"({', '.join(map(str, equation.given))})")) if equation.given else ()
    return [_bracketed(spans(equation.term)), result, (*reason, *given)]


def _result(outcome: Outcome[object] | None, spans: Spans) -> Line:
    if isinstance(outcome, Value):
        return spans(outcome.value)
    return (Span("⊥" if outcome is None else "Wrong" if isinstance(outcome, Stuck) else "?"),)


def _name(row: Row) -> Line:
    return (Span(f"m{row.round}", "meta"),)


def _loop(loop: Loop, spans: Spans) -> Blocks:
    yield Formula((*_bracketed(spans(loop.term)), _EQUALS, Span("fix Γ")))
    if not loop.rows:
        return
    names: dict[object, Line] = {Value(row.memory): _name(row) for row in loop.rows}

    def cell(outcome: Outcome[object] | None) -> Line:
        return names.get(outcome) or _result(outcome, spans)

    columns = range(len(loop.rows[0].approximants))
    rows: list[list[Line]] = []
    for index, row in enumerate(loop.rows):
        if index == 1 and row.round > 1:
            rows.append([(Span("⋮", "cut"),), *(() for _ in columns)])
        memory = *_name(row), _EQUALS, *spans(row.memory)
        rows.append([memory, *map(cell, row.approximants)])
    header = [(Span(f"Γ{str(n).translate(_RAISED)}(⊥)"),) for n in columns]
    yield Grid(rows, [prose("memory"), *header])
    if loop.memories_met > len(loop.rows):
        met = f"{loop.memories_met:,}"
        yield Note(f"The loop meets {met} memories; these are the first and the last.", "aside")
    if any(isinstance(each, OutOfFuel) for row in loop.rows for each in row.approximants):
        yield Note("At ?, a cell ran out of the fuel that each is given.", "aside")
