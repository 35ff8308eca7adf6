"""The pictures of the denotational style: equations, calculations, and tables of approximants."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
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
from denote.core.reports.calculation import (
    MOST_VISITS,
    Calculation,
    Column,
    Equation,
    Loop,
    Row,
    Visit,
)
from denote.core.styles.outcomes import Outcome, OutOfFuel, Stuck, Value
from denote.core.syntax.memory import term_and_memory
from denote.core.syntax.printing import ATOM, MetaName, Name, Part, brief
from denote.core.syntax.terms import Node, children
from denote.render.blocks import Blocks, Equalities, Equality, Grid, Note
from denote.render.combinator_key import key_to
from denote.render.origins import Origins
from denote.render.spans import ELLIPSIS, LayOut, Line, Span, clean, plain, prose
from denote.render.spans import spans as cut
from denote.render.views import NODES, View, counted

Spans = Callable[[object], Line]
_RAISED: Final = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_PART_CHARACTERS: Final = 32
_EQUALS: Final = Span(" = ")


def equations_blocks(equations: Equations[Any], spans: Spans) -> Blocks:
    lines = shown_lines(equations)
    rows = [equality(it, spans) for it in lines]
    yield Equalities(rows) if rows else Note("There are no equations.", "aside")
    yield from key_to(lines)


def equality(line: EquationLine, spans: Spans) -> Equality:
    return Equality(spans(chain([meaning_of(line.left), line.right])), _beside(line, "if", spans))


def _beside(line: EquationLine, word: str, spans: Spans) -> Line:
    groups = [_after(word, line.conditions, spans), _after("where", line.definitions, spans)]
    groups += [prose("otherwise")] * line.is_otherwise + [prose(line.remark)]
    return tuple(it for group in groups if group for it in (Span(", ", "prose"), *group))[1:]


def _after(word: str, parts: Sequence[object], spans: Spans) -> Line:
    words = (f"{word} ", *(" and " for _ in parts))
    pairs = zip(words, parts, strict=False)
    return tuple(it for text, part in pairs for it in (Span(text, "prose"), *spans(part)))


def at_work(calculation: Calculation, equation: Equation) -> EquationLine:
    """The line of the equation that was used, with the term's parts and their meanings in it."""
    term, given = equation.term, equation.given
    return line_for(calculation._lines, term, given).at(term, given)


def part_at_work(calculation: Calculation, term: Node) -> EquationLine:
    """The same as `at_work`, for a term whose parts mean functions of a memory."""
    line = line_for(calculation._lines, term, [IDENTITY for _ in children(term)])
    return line.at(term, parts=[*map(_abridged, children(term))])


def _abridged(term: Node) -> Written:
    """Each part has a line of its own, so a line about a longer one may leave out its middle."""
    line = cut(term, _PART_CHARACTERS)
    if line[-1:] == (ELLIPSIS,) and (whole := cut(term, 20 * _PART_CHARACTERS))[-1] != ELLIPSIS:
        start = cut(term, _PART_CHARACTERS - 8)
        before, after = plain(start[:-1]).endswith(" "), plain(whole[-4:]).startswith(" ")
        gap = Span(f"{' ' * (not before)}…{' ' * (not after)}")
        line = (*start[:-1], gap, *whole[-4:]) if len(whole) > len(start) + 4 else whole
    return Written(tuple(Name(it.text) if it.kind == "name" else it.text for it in line))


def _name(row: Row) -> Line:
    return (Span(f"m{row.round}", "meta"),)


def _approximant(n: int) -> str:
    return f"Γ{str(n).translate(_RAISED)}(⊥)"


@dataclass
class CalculationSketch:
    calculation: Calculation
    spans: Spans
    origins: Origins | None
    lay_out: LayOut

    def blocks(self, view: View) -> Blocks:
        calculation = self.calculation
        if equations := calculation.equations:
            most = view.most(NODES) or len(equations)
            if len(equations) > most:
                what = f"the last {most:,} of {counted(len(equations), 'equation')}"
                yield Note(view.cut_short(what, "json", "derive --style denotational"), "aside")
            yield Equalities([*map(self._applied, equations[-most:])])
            return
        if len(calculation._visits) == MOST_VISITS:
            yield Note(f"These are the first {MOST_VISITS} parts that the run comes to.", "aside")
        for is_row, group in groupby(self._parts(), lambda it: type(it) is Equality):
            rows = list(group)
            yield from [Equalities(rows)] if is_row else rows
        if more := calculation.loops_reached - len(calculation.loops):
            untabled = counted(more, "more loop")
            yield Note(f"No table for {untabled}; calculate one by itself.", "aside")
        if not isinstance(calculation.outcome, Value):
            yield Note(str(calculation.outcome), "fault")
        if view.format == "html":
            yield from key_to(part_at_work(calculation, it.term) for it in calculation._visits)

    def _applied(self, equation: Equation) -> Equality:
        term, line, spans = equation.term, at_work(self.calculation, equation), self.spans
        sides: list[object] = [meaning_of(term)]
        if children(term) and not any(isinstance(it, Part) for it in self.lay_out(term).pieces):
            sides.append(meaning_of(Written((*Node.__layout__(term).pieces,))))  # `1` is `succ 0`.
        result = literal(equation.meaning)
        if line.is_read and brief(line.right, 200) != brief(result, 200):
            sides.append(line.right)
        if not line.is_read:
            given = called(name := Name(clean(equation.name)), *map(literal, equation.given))
            aside = _after("by", [given if equation.given else name], spans)
        elif line.is_otherwise:
            known = map(equal, map(meaning_of, children(term)), map(literal, equation.given))
            aside = _after("since no other equation fits", list(known), spans)
        else:
            aside = _beside(line, "since", spans)
        # Equal parts have one equation between them.
        about = self.origins.like(term) if self.origins else ()
        return Equality(spans(chain([*sides, result])), aside, about)

    def _about(self, part: Node, field: int | None = None) -> Sequence[int]:
        return self.origins.at(part, field) if self.origins else ()

    def _parts(self) -> Iterator[Any]:
        """A row for each part as it ends, after the table of its approximants if it is a loop."""
        calculation, spans, later = self.calculation, self.spans, iter(self.calculation._later)
        tables = {id(it.term): self._loop(it, next(later, ())) for it in calculation.loops}
        for visit in calculation._visits:
            yield from tables.pop(id(visit.term), ())
            yield self._visited(visit)
        for table in tables.values():
            yield from table
        term, memory = term_and_memory(calculation.program)
        applied = () if memory is None else (Span(" "), *spans(memory))
        line = *spans(meaning_of(term)), *applied, _EQUALS, *self._result(calculation.outcome)
        yield Equality(line, (), self._about(term))

    def _visited(self, visit: Visit) -> Equality:
        line, m = part_at_work(self.calculation, visit.term), MetaName("m")
        sides = [written(meaning_of(_abridged(visit.term)), " ", m)]
        if line.is_read:
            sides.append(written(Part(line.right, ATOM), " ", m))
        has_table = any(it.term is visit.term for it in self.calculation.loops)
        bound = (
            written(Name(x), " is passed by name") if it is None else equal(written(Name(x)), it)
            for x, it in visit.bound
        )
        known = equal(written(m), visit.memory), *bound, *(() if has_table else line.definitions)
        row = *self.spans(chain(sides)), _EQUALS, *self._result(visit.outcome)
        about = self._about(*visit.within) if visit.within else self._about(visit.term)
        return Equality(row, _after("where", known, self.spans), about)

    def _result(self, outcome: Outcome[object] | None) -> Line:
        if isinstance(outcome, Value):
            return self.spans(outcome.value)
        return (Span("⊥" if outcome is None else "Wrong" if isinstance(outcome, Stuck) else "?"),)

    def _loop(self, loop: Loop, later: Sequence[Column]) -> Iterator[Any]:
        line, spans = part_at_work(self.calculation, loop.term), self.spans
        fixed = *spans(meaning_of(loop.term)), _EQUALS, Span("fix Γ")
        yield Equality(fixed, _after("where", line.definitions, spans), self._about(loop.term))
        if not loop.rows:
            return
        names: dict[object, Line] = {Value(row.memory): _name(row) for row in loop.rows}
        columns = [*enumerate(zip(*(row.approximants for row in loop.rows), strict=True)), *later]
        header = [prose("memory")]
        rows = [[(*_name(it), _EQUALS, *spans(it.memory))] for it in loop.rows]
        for index, (n, cells) in enumerate(columns):
            has_gap = index > 0 and n > columns[index - 1][0] + 1
            header += *[(Span("⋯", "cut"),)] * has_gap, (Span(_approximant(n)),)
            for row, outcome in zip(rows, cells, strict=True):
                row += *[()] * has_gap, names.get(outcome) or self._result(outcome)
        if loop.memories_met > len(loop.rows):
            rows.insert(1, [(Span("⋮", "cut"),), *(() for _ in header[1:])])
        yield Grid(rows, header)
        if (met := loop.memories_met) > len(loop.rows):
            words = f"The loop meets {met:,} memories; these are the first and the last."
            words += f" `{_approximant(met)}` is defined on the first." * loop._ends()
            yield Note(words, "aside")
        if any(isinstance(each, OutOfFuel) for _, cells in columns for each in cells):
            yield Note("At ?, a cell ran out of the fuel that each is given.", "aside")
