"""The pictures of the denotational style: equations, calculations, and tables of approximants."""

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from typing import Any, Final

from denote.core.denotations.equation_lines import EquationLine, line_for, shown_lines
from denote.core.denotations.equations import Equations
from denote.core.denotations.mathematics import (
    Written,
    called,
    chain,
    equal,
    literal,
    meaning_of,
    written,
)
from denote.core.denotations.meanings import IDENTITY
from denote.core.reports.calculation import MOST_VISITS, Calculation, Equation, Loop, Row, Visit
from denote.core.styles.outcomes import Outcome, OutOfFuel, Stuck, Value
from denote.core.syntax.memory import split
from denote.core.syntax.printing import ATOM, MetaName, Name, Part, brief
from denote.core.syntax.terms import Node, children
from denote.render.blocks import Blocks, Equalities, Equality, Grid, Note
from denote.render.spans import ELLIPSIS, Line, Span, clean, prose
from denote.render.spans import spans as cut
from denote.render.views import NODES, View, counted, cut_short

Spans = Callable[[object], Line]
About = Callable[[Node], Sequence[int]]
_RAISED: Final = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_PART_CHARACTERS: Final = 32
_EQUALS: Final = Span(" = ")


def equations_blocks(equations: Equations[Any], spans: Spans) -> Blocks:
    rows = [
        Equality(spans(chain([meaning_of(it.left), it.right])), _beside(it, "if", spans))
        for it in shown_lines(equations)
    ]
    yield Equalities(rows) if rows else Note("There are no equations.", "aside")


def _beside(line: EquationLine, word: str, spans: Spans) -> Line:
    groups = [_after(word, line.conditions, spans), _after("where", line.definitions, spans)]
    groups += [prose("otherwise")] * line.is_otherwise + [prose(line.remark)]
    return tuple(it for group in groups if group for it in (Span(", ", "prose"), *group))[1:]


def _after(word: str, parts: Sequence[object], spans: Spans) -> Line:
    words = (f"{word} ", *(" and " for _ in parts))
    pairs = zip(words, parts, strict=False)
    return tuple(it for text, part in pairs for it in (Span(text, "prose"), *spans(part)))


def calculation_blocks(calculation: Calculation, spans: Spans, view: View, about: About) -> Blocks:
    if equations := calculation.equations:
        most = view.most(NODES) or len(equations)
        if len(equations) > most:
            what = f"the last {most:,} of {counted(len(equations), 'equation')}"
            yield Note(cut_short(what, "json"), "aside")
        yield Equalities([_applied(calculation, it, spans, about) for it in equations[-most:]])
        return
    if len(calculation._visits) == MOST_VISITS:
        yield Note(f"These are the first {MOST_VISITS} parts that the run comes to.", "aside")
    for is_row, group in groupby(
        _parts(calculation, spans, about), lambda it: type(it) is Equality
    ):
        if is_row:
            yield Equalities(list(group))
        else:
            yield from group
    if more := calculation.loops_reached - len(calculation.loops):
        yield Note(f"No table for {counted(more, 'more loop')}; calculate one by itself.", "aside")
    if not isinstance(calculation.outcome, Value):
        yield Note(str(calculation.outcome), "fault")


def at_work(calculation: Calculation, equation: Equation) -> EquationLine:
    """The line of the equation that was used, with the term's parts and their meanings in it."""
    term, given = equation.term, equation.given
    return line_for(calculation._lines, term, given).at(term, given)


def _applied(calculation: Calculation, equation: Equation, spans: Spans, about: About) -> Equality:
    term, line = equation.term, at_work(calculation, equation)
    sides: list[object] = [meaning_of(term)]
    if children(term) and not any(isinstance(it, Part) for it in term.__layout__().pieces):
        sides.append(meaning_of(Written(tuple(Node.__layout__(term).pieces))))  # `1` is `succ 0`.
    result = literal(equation.meaning)
    if line.is_read and brief(line.right, 200) != brief(result, 200):
        sides.append(line.right)
    if not line.is_read:
        given = called(Name(clean(equation.name)), *map(literal, equation.given))
        aside = _after("by", [given if equation.given else Name(clean(equation.name))], spans)
    elif line.is_otherwise:
        known = map(equal, map(meaning_of, children(term)), map(literal, equation.given))
        aside = _after("since no other equation fits", list(known), spans)
    else:
        aside = _beside(line, "since", spans)
    return Equality(spans(chain([*sides, result])), aside, about(term))


def _parts(calculation: Calculation, spans: Spans, about: About) -> Iterator[Any]:
    """A row for each part as it ends, after the table of its approximants if it is a loop."""
    tables = {id(loop.term): loop for loop in calculation.loops}
    term, memory = split(calculation.program)
    for visit in calculation._visits:
        if loop := tables.pop(id(visit.term), None):
            yield from _loop(loop, calculation, spans, about)
        yield _visited(calculation, visit, spans, about)
    for loop in tables.values():
        yield from _loop(loop, calculation, spans, about)
    applied = () if memory is None else (Span(" "), *spans(memory))
    line = *spans(meaning_of(term)), *applied, _EQUALS, *_result(calculation.outcome, spans)
    yield Equality(line, (), about(term) if isinstance(term, Node) else ())


def part_at_work(calculation: Calculation, term: Node) -> EquationLine:
    """The same as `at_work`, for a term whose parts mean functions of a memory."""
    line = line_for(calculation._lines, term, [IDENTITY for _ in children(term)])
    return line.at(term, parts=[*map(_abridged, children(term))])


def _abridged(term: Node) -> Written:
    """Each part has a line of its own, so a line about a longer one may leave out its middle."""
    line = cut(term, _PART_CHARACTERS)
    if line[-1:] == (ELLIPSIS,) and (whole := cut(term, 20 * _PART_CHARACTERS))[-1] != ELLIPSIS:
        start = cut(term, _PART_CHARACTERS - 8)
        line = (*start, *whole[-4:]) if len(whole) > len(start) + 4 else whole
    return Written(tuple(Name(it.text) if it.kind == "name" else it.text for it in line))


def _visited(calculation: Calculation, visit: Visit, spans: Spans, about: About) -> Equality:
    line, m = part_at_work(calculation, visit.term), MetaName("m")
    sides = [written(meaning_of(_abridged(visit.term)), " ", m)]
    sides += [written(Part(line.right, ATOM), " ", m)] if line.is_read else []
    functions = () if any(it.term is visit.term for it in calculation.loops) else line.definitions
    bound = (
        written(Name(name), " is passed by name") if it is None else equal(written(Name(name)), it)
        for name, it in visit.bound
    )
    aside = _after("where", [equal(written(m), visit.memory), *bound, *functions], spans)
    row = *spans(chain(sides)), _EQUALS, *_result(visit.outcome, spans)
    return Equality(row, aside, about(visit.term))


def _result(outcome: Outcome[object] | None, spans: Spans) -> Line:
    if isinstance(outcome, Value):
        return spans(outcome.value)
    return (Span("⊥" if outcome is None else "Wrong" if isinstance(outcome, Stuck) else "?"),)


def _name(row: Row) -> Line:
    return (Span(f"m{row.round}", "meta"),)


def _loop(loop: Loop, calculation: Calculation, spans: Spans, about: About) -> Iterator[Any]:
    line = part_at_work(calculation, loop.term)
    fixed = *spans(meaning_of(loop.term)), _EQUALS, Span("fix Γ")
    yield Equality(fixed, _after("where", line.definitions, spans), about(loop.term))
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
