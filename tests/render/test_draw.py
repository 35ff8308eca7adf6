"""Drawing from Python, in the formats that need no outside tool."""

import json
import pickle
import re
import subprocess
import sys

import pytest
from drawables import (
    DIAMOND,
    FACTORIAL,
    SLIDE,
    awkward,
    countdown,
    hoare,
    hostile,
    one_of_each,
    preds,
)

from denote import DenoteError, LimitError, OutOfFuel, Stuck, Value, arith, draw, simpl
from denote.core.base import limits
from denote.core.reports.calculation import TABLE_LOOPS, TABLE_ROWS
from denote.render.canvas import drawn
from denote.render.views import View

SIMPL = simpl.language()


def test_a_tree_has_premises_over_a_bar_with_the_name_beside_it():
    assert draw(simpl.derive(simpl.parse("1 + 2"))).split("\n") == [
        "─────────── B-Num   ─────────── B-Num",
        "(1, {}) ⇓ 1         (2, {}) ⇓ 2",
        "─────────────────────────────── B-Op",
        "        (1 + 2, {}) ⇓ 3",
    ]


def test_a_tree_is_an_outline_just_when_it_is_too_wide():
    tree = simpl.derive(simpl.parse("1 + 2"))
    assert draw(tree, width=37) == draw(tree)
    assert draw(tree, width=36) == draw(tree, "outline")
    assert draw(tree, "outline").split("\n") == [
        "(1 + 2, {}) ⇓ 3   [B-Op]",
        "  (1, {}) ⇓ 1   [B-Num]",
        "  (2, {}) ⇓ 2   [B-Num]",
    ]


def test_wide_letters_take_two_columns_under_a_bar():
    bar, conclusion = draw(simpl.derive(simpl.parse("漢"), {"漢": 1})).split("\n")
    assert bar.count("─") == len(conclusion) + 2


def test_any_term_can_be_a_conclusion():
    tree = hoare()
    assert draw(tree, "outline").split("\n") == [
        f"{tree.conclusion}   [Consequence]",
        "  x > 1 --> x > 0   [Logic]",
        f"  {tree.premises[1].conclusion}   [Skip]",
    ]


def test_drawing_a_trace_neither_uses_it_up_nor_minds_how_far_it_is():
    trace = arith.trace(preds(2))
    whole = draw(trace)
    assert len(list(trace)) == 2
    assert draw(trace) == whole


@pytest.mark.parametrize(
    ("language", "text", "marked"),
    [
        (arith, "pred (pred 0)", "pred «(pred 0)»"),
        (arith, "if (if true then true else 0) then 0 else 0", "if «(if true then true else 0)» "),
        (simpl, "(1 + 1) * (1 + 1)", "(«(1 + 1)» * (1 + 1), {})"),
        (simpl, "skip; x := 1; skip", "(«skip»; x := 1; skip, {})"),
        (simpl, "- -(1)", "(- «-(1)», {})"),
    ],
)
def test_a_terminal_gets_the_redex_highlighted_and_the_same_text(language, text, marked):
    trace = language.trace(language.parse(text))
    view = View("text", paint=lambda text, style: f"«{text}»" if "underline" in style else text)
    painted = drawn(trace, view)
    assert painted.startswith(marked)
    assert re.sub("[«»]", "", painted) == draw(trace)


def test_an_explanation_shows_both_styles():
    text = draw(arith.language().explain(arith.parse("pred (succ true)")))
    assert "E-PredSucc needs a numeric value, and `true` is not one" in text
    assert re.search(r"─ no rule applies\n +succ true ⇓ \?", text)


def test_a_graph_with_a_diamond_looks_like_one():
    assert draw(simpl.language("any").graph(simpl.parse(DIAMOND))).split("\n") == [
        "             (2 + 3 + (4 + 5), {})",
        "          ┌────────────┴───────────┐",
        "          ↓ E-OpLeft, E-Op         ↓ E-OpRight, E-Op",
        "  (5 + (4 + 5), {})         (2 + 3 + 9, {})",
        "          │ E-Op                   │ E-Op",
        "          └────────────┬───────────┘",
        "                       ↓",
        "                  (5 + 9, {})",
        "                       ↓ E-Op",
        "                   (14, {})",
        "",
        "5 nodes, 5 steps; all paths meet",
    ]


def test_a_graph_names_the_rules_where_steps_part_and_says_what_is_stuck():
    graph = arith.language("funny2").graph(arith.parse("succ (if pred 1 then pred 1 else 0)"))
    lines = draw(graph, width=20).split("\n")
    assert lines[1:3] == ["    --> #1   [E-If, E-PredSucc]", "    --> #2   [E-Funny2, E-PredSucc]"]
    assert [edge.rule for edge in graph.edges[:2]] == ["E-PredSucc"] * 2
    assert "#3  succ (if 0 then 0 else 0)   (stuck)" in lines
    assert "succ (if 0 then 0 else 0)  (stuck)" in draw(graph)


@pytest.mark.parametrize("text", ["(1 + 1) * (2 + 2) + (3 + 3)", "while true do skip od"])
def test_a_graph_whose_lines_would_cross_is_a_list_of_all_its_edges(text):
    graph = simpl.language("any").graph(simpl.parse(text))
    targets = re.findall(r"--> #(\d+)", draw(graph))
    assert list(map(int, targets)) == [edge.target for edge in graph.edges]


def test_json_holds_the_whole_tree():
    tree = simpl.derive(simpl.parse(FACTORIAL))
    found, pending = [], [(0, json.loads(draw(tree, "json")))]
    while pending:
        depth, node = pending.pop()
        found.append((depth, node["rule"], node["conclusion"]))
        pending += ((depth + 1, premise) for premise in reversed(node["premises"]))
    assert found == [(depth, node.rule, str(node.conclusion)) for depth, node in tree.walk()]


def test_json_of_a_trace():
    trace = json.loads(draw(simpl.trace(simpl.parse(SLIDE), {"x": 7}), "json", trees=True))
    assert trace["start"] == {"term": SLIDE, "memory": {"x": 7}}
    assert [step["redex"] for step in trace["steps"][:2]] == ["x", "7 > 5"]
    assert trace["steps"][0]["derivation"]["premises"][0]["rule"] == "E-RelLeft"
    assert (trace["steps"][-1]["term"], trace["result"]) == (None, {"x": 7, "y": 5})


@pytest.mark.parametrize("thing", one_of_each(), ids=lambda thing: type(thing).__name__)
def test_each_thing_is_json_and_draws_itself_in_a_notebook(thing):
    assert all(isinstance(json.loads(line), dict) for line in draw(thing, "json").split("\n"))
    fragment = thing._repr_html_()
    assert fragment.startswith('<div class="denote">')
    assert fragment.count("<div") == fragment.count("</div>")
    assert " id=" not in fragment


@pytest.mark.parametrize("format", ["text", "json"])
def test_awkward_names_and_operators_come_out_as_they_are(format):
    for thing in awkward():
        assert "x_1 < 2 & true then y' := größe" in draw(thing, format)


def test_a_rule_name_cannot_command_the_terminal():
    language, term = hostile()
    for thing in language.rules, language.trace(term), language.graph(term):
        assert "[bold]" in draw(thing)
        assert "\x1b" not in draw(thing)


@pytest.mark.parametrize(
    ("thing", "options", "message"),
    [
        (
            arith.trace(arith.ZERO),
            {"format": "svg"},
            "`text`, `outline`, `latex`, `html` or `json`",
        ),
        (arith.ZERO, {"format": "png"}, "there is no format `png`"),
        (arith.ZERO, {"width": 0}, "at least 1"),
        (arith.ZERO, {"limit": "3"}, "whole number"),
        (arith.ZERO, {"standalone": True}, "for the latex format"),
        (arith.ZERO, {"format": "json", "limit": 3}, "takes no limit"),
        ("succ 0", {}, "`parse` reads text"),
    ],
)
def test_bad_arguments(thing, options, message):
    with pytest.raises(DenoteError, match=message):
        draw(thing, **options)


def test_importing_denote_loads_none_of_the_drawing():
    code = "import denote, sys; print([m for m in sys.modules if m.startswith('denote.render.')])"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "[]\n"


@pytest.mark.slow
def test_a_very_deep_tree_is_cut_short():
    tree = arith.derive(preds(100_000))
    for format in "text", "html", "latex":
        picture = draw(tree, format)
        assert "nodes nearest the root" in picture
        assert len(picture) < 400_000


def test_an_outline_is_whole_or_refused(monkeypatch):
    tree = simpl.derive(countdown(200))
    assert len(draw(tree, "outline").split("\n")) == len(list(tree.walk())) > 1_000
    monkeypatch.setattr(limits, "PRINTED_CHARACTERS", 10_000)
    with pytest.raises(LimitError, match="too long"):
        draw(tree, "outline")


def test_a_calculation_goes_equation_by_equation():
    assert draw(arith.language().calculate(arith.parse("iszero (pred 5)"))).split("\n") == [
        "⟦5⟧ = ⟦succ 4⟧ = Nat(4 + 1) = Nat(5)            since ⟦4⟧ = Nat(4)",
        "⟦pred 5⟧ = Nat(max(5 - 1, 0)) = Nat(4)          since ⟦5⟧ = Nat(5)",
        "⟦iszero (pred 5)⟧ = Bool(4 = 0) = Bool(False)   since ⟦pred 5⟧ = Nat(4)",
    ]


def test_each_equation_gives_the_meaning_of_its_term():
    for term in arith.terms(2):
        equations = arith.language().calculate(term).equations
        assert equations[-1].term == term
        assert all(each.meaning == arith.interpret(each.term) for each in equations)


def test_an_approximant_is_defined_where_fewer_rounds_are_left():
    (loop,) = SIMPL.calculate(simpl.parse(FACTORIAL)).loops
    assert [dict(row.memory) for row in loop.rows] == [
        {"x": 3, "y": 1}, {"x": 2, "y": 3}, {"x": 1, "y": 6}, {"x": 0, "y": 6},
    ]  # fmt: skip
    for row in loop.rows:
        ends = Value({"x": 0, "y": 6})
        assert list(row.approximants) == [ends if n > 3 - row.round else None for n in range(5)]


def test_loops_are_tabled_as_the_run_first_reaches_them():
    text = """if false then while true do skip od fi; i := 2;
              while i > 0 do j := i; while j > 0 do j := j - 1 od; i := i - 1 od"""
    outer, inner = SIMPL.calculate(simpl.parse(text)).loops
    assert [row.memory["i"] for row in outer.rows] == [2, 1, 0]
    assert [(row.memory["i"], row.memory["j"]) for row in inner.rows] == [(2, 2), (2, 1), (2, 0)]


def test_tables_stay_small():
    (loop,) = SIMPL.calculate(countdown(100_000)).loops
    assert (len(loop.rows), loop.memories_met) == (TABLE_ROWS, 100_001)
    assert (loop.rows[0].round, loop.rows[-1].round) == (0, 100_000)
    many = SIMPL.calculate(simpl.parse("while false do skip od;" * (TABLE_LOOPS + 2)))
    assert "No table for 2 more loops" in draw(many)


def test_loops_that_do_not_end_well():
    endless = SIMPL.calculate(simpl.parse("while true do skip od"), fuel=50)
    assert endless.outcome == OutOfFuel(50)
    assert {cell for row in endless.loops[0].rows for cell in row.approximants} == {None}
    stuck = SIMPL.calculate(simpl.parse("while true do x := y od"))
    assert isinstance(stuck.loops[0].rows[0].approximants[1], Stuck)
    assert "= Wrong" in draw(stuck)


def test_calculations_are_values():
    with_function = simpl.parse("f := fun n -> n - 1; x := 2; while x > 0 do x := f x od")
    for calculation in SIMPL.calculate(with_function), arith.language().calculate(preds(5_000)):
        copy = pickle.loads(pickle.dumps(calculation))
        assert (copy, hash(copy)) == (calculation, hash(calculation))
        assert draw(copy, limit=3) == draw(calculation, limit=3)
