"""The `json` format: one object on one line, given in pieces so that a long one streams."""

from collections.abc import Iterator, Mapping
from typing import Final

from denote.core.base.errors import LimitError
from denote.core.definition import A_FUNCTION
from denote.core.denotations.equation_lines import EquationLine, shown_lines
from denote.core.denotations.equations import Equations
from denote.core.denotations.meanings import Function
from denote.core.inference.derivations import Derivation
from denote.core.inference.rules import Rule, Rules
from denote.core.reports.calculation import Calculation, Loop, Visit
from denote.core.reports.comparison import Comparison
from denote.core.reports.ends import End
from denote.core.reports.explanation import Explanation, Fault
from denote.core.reports.graph import Graph
from denote.core.styles.outcomes import Outcome, OutOfFuel, Stuck, Value
from denote.core.styles.traces import Step
from denote.core.syntax.memory import Memory, split, term_of
from denote.core.syntax.printing import show
from denote.core.syntax.terms import plain
from denote.render.calculation_sketch import at_work, part_at_work
from denote.render.formats.json_text import json_text
from denote.render.formats.text_table import Table
from denote.render.playback import Playback
from denote.render.views import View

Fields = dict[str, object]
_OUTCOMES: Final = {Value: "value", Stuck: "wrong", OutOfFuel: "out-of-fuel"}


def objects(thing: object, view: View) -> Iterator[str]:
    """The pieces of a thing's object, or of one for each of its rules or comparisons."""
    if isinstance(thing, Equations):
        yield from (f"{json_text(_equation(line))}\n" for line in shown_lines(thing))
        return
    if isinstance(thing, Table | Rules):
        for each in thing.comparisons if isinstance(thing, Table) else thing:
            yield from objects(each, view)
        return
    match thing:
        case Derivation():
            yield from _tree(thing)
        case Step():
            yield from _step(thing, tree=True)
        case Playback():
            yield from _trace(thing, view)
        case Explanation():
            yield from _with_tree(_explanation(thing), "partial", thing.partial)
        case _:
            yield json_text(_fields(thing))
    yield "\n"


def outcome_fields(outcome: Outcome[object], result: object) -> Fields:
    fields = {"outcome": _OUTCOMES[type(outcome)], "result": result}
    if outcome.steps is not None:
        fields["steps"] = outcome.steps
    if isinstance(outcome, Stuck):
        fields["reason"] = outcome.reason
    if isinstance(outcome, OutOfFuel) and outcome.loops:
        fields["loops"] = True
    return fields


def _outcome(outcome: Outcome[object]) -> Fields:
    return outcome_fields(outcome, _result(outcome.value) if isinstance(outcome, Value) else None)


def _result(value: object) -> object:
    if isinstance(value, Memory):
        return {name: _result(each) for name, each in value.items()}
    return A_FUNCTION if isinstance(value, Function) else plain(value)


def _fields(thing: object) -> Fields:
    match thing:
        case Comparison():
            styles = {end.style.removesuffix("-step"): _style(thing, end) for end in thing._ends}
            fields: Fields = {"program": term_of(thing.program), "verdict": thing.verdict}
            fields.update(styles, notes=thing.notes)
            if parting := thing._parting():
                uses = {style.removesuffix("-step"): how for style, _, how in parting.uses}
                fields["parting"] = _configuration(parting.phrase) | uses
            return fields
        case Rule():
            return {"rule": thing.name, "conclusion": thing.conclusion, "premises": thing.given}
        case Graph():
            return {
                "nodes": list(map(_configuration, thing.nodes)),
                "edges": [edge._asdict() for edge in thing.edges],
                "normal_forms": thing.normal_forms,
                "unexplored": thing.unexplored,
                "confluent": thing.confluent,
            }
        case Calculation():
            equations = [
                {
                    "term": each.term,
                    "meaning": each.meaning,
                    "equation": each.name,
                    "given": each.given,
                    "at_work": _right(at_work(thing, each)),
                }
                for each in thing.equations
            ]
            return {
                "program": term_of(thing.program),
                **_outcome(thing.outcome),
                "equations": equations,
                "loops": list(map(_loop, thing.loops)),
                "parts": [_visit(thing, visit) for visit in thing._visits],
            }
        case Value() | Stuck() | OutOfFuel():
            return _outcome(thing)
    return _configuration(thing)


def _style(comparison: Comparison[object], end: End) -> Fields:
    choices = [
        outcome_fields(it.outcome, it.result) | {"rules": it.rules}
        for it in comparison._choices_of(end)
    ]
    return outcome_fields(end.outcome, end.result) | ({"choices": choices} if choices else {})


def _right(line: EquationLine) -> str | None:
    return show(line.right) if line.is_read else None


def _equation(line: EquationLine) -> Fields:
    return {
        "equation": line.name,
        "term": show(line.left),
        "meaning": _right(line),
        "if": list(map(show, line.conditions)),
        "where": list(map(show, line.definitions)),
        "otherwise": line.is_otherwise,
        "remark": line.remark,
    }


def _visit(calculation: Calculation, visit: Visit) -> Fields:
    line = part_at_work(calculation, visit.term)
    fields = {"term": visit.term, "memory": _result(visit.memory), "at_work": _right(line)}
    return fields | _outcome(visit.outcome)


def _configuration(phrase: object) -> Fields:
    return dict(zip(("term", "memory"), split(phrase), strict=True))


def _loop(loop: Loop) -> Fields:
    rows = [
        row._asdict() | {"approximants": [each and _outcome(each) for each in row.approximants]}
        for row in loop.rows
    ]
    return {"term": loop.term, "memories_met": loop.memories_met, "rows": rows}


def _fault(fault: Fault) -> Fields:
    misses = [{"rule": miss.rule, "message": str(miss)} for miss in fault.misses]
    return {"term": fault.term, "misses": misses}


def _explanation(explanation: Explanation) -> Fields:
    return {
        "program": term_of(explanation.program),
        "outcome": _OUTCOMES[Stuck],
        "small": list(map(_fault, explanation.small)),
        "big": explanation.big and _fault(explanation.big),
    }


def _opening(fields: Mapping[str, object], key: str) -> str:
    """An object as far as the value of its last key, which is still to come."""
    return f"{json_text(fields)[:-1]}, {json_text(key)}: "


def _with_tree(fields: Fields, key: str, tree: Derivation | None) -> Iterator[str]:
    yield _opening(fields, key)
    yield from _tree(tree) if tree else ["null"]
    yield "}"


def _tree(root: Derivation) -> Iterator[str]:
    unclosed = 0
    for depth, node in root.walk():
        yield "]}" * (unclosed - depth) + ", " * (unclosed > depth)
        yield _opening({"rule": node.rule, "conclusion": node.conclusion}, "premises") + "["
        unclosed = depth + 1
    yield "]}" * unclosed


def _step(step: Step, tree: bool) -> Iterator[str]:
    fields = {**_configuration(step.after), "rules": step.rules, "redex": step.redex}
    return _with_tree(fields, "derivation", step.derivation) if tree else iter([json_text(fields)])


def _trace(playback: Playback, view: View) -> Iterator[str]:
    yield _opening({"start": _configuration(playback.trace.start)}, "steps") + "["
    try:
        for moment in playback.moments(view):
            if moment.next:
                step = "".join(_step(moment.next, view.trees))
                yield f", {step}" if moment.last else step
    except LimitError:
        yield '], "outcome": null, "result": null}\n'  # The line must still be JSON.
        raise
    assert playback.outcome
    ending = {key: each for key, each in _outcome(playback.outcome).items() if key != "steps"}
    yield f"], {json_text(ending)[1:]}"
