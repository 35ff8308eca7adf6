import math
import pickle
import tracemalloc
from collections import Counter
from pathlib import Path

import pytest
from hypothesis import given, settings
from strategies import MEMORY, simpl_programs

from denote import LimitError, Memory, OutOfFuel, Stuck, Value, simpl
from denote.core.compiler.rounds import hot_loops
from denote.core.denotations import meaning_machine
from denote.simpl import parse

STRATEGIES = ["value", "name"]
OMEGA = "(fun x -> x x) (fun x -> x x)"


def agreed(text, memory=None, **options):
    """The result on which all three styles agree."""
    comparison = simpl.compare(parse(text), memory, **options)
    assert comparison.agree, str(comparison)
    return "wrong" if isinstance(comparison.small, Stuck) else comparison.results[0]


def test_the_five_steps_of_the_slides():
    steps = list(simpl.trace(parse("if x > 5 then y := 2 + 3 else y := 3 + 4 fi"), {"x": 7}))
    assert [(str(step.after), step.rules) for step in steps] == [
        (
            "(if 7 > 5 then y := 2 + 3 else y := 3 + 4 fi, {x -> 7})",
            ("E-If", "E-RelLeft", "E-Ident"),
        ),
        ("(if true then y := 2 + 3 else y := 3 + 4 fi, {x -> 7})", ("E-If", "E-Rel")),
        ("(y := 2 + 3, {x -> 7})", ("E-IfTrue",)),
        ("(y := 5, {x -> 7})", ("E-AssignArg", "E-Op")),
        ("{x -> 7, y -> 5}", ("E-Assign",)),
    ]


@pytest.mark.slow
@pytest.mark.parametrize("strategy", STRATEGIES)
def test_random_programs_agree_and_fire_every_rule(strategy):
    language, endings, fired = simpl.language(strategy), Counter(), set()

    @settings(max_examples=500)
    @given(simpl_programs())
    def check(term):
        comparison = language.compare(term, MEMORY, fuel=2_000)
        assert comparison.verdict != "disagree"
        endings[type(comparison.small)] += 1
        if isinstance(comparison.big, Value):
            assert comparison.small == comparison.big, "functions too, to the letter"
            fired.update(node.rule for _, node in language.derive(term, MEMORY).walk())
            fired.update(name for step in language.trace(term, MEMORY) for name in step.rules)

    check()
    assert endings[Value] > 0.6 * endings.total() and endings[Stuck] > 0
    assert fired == {rule.name for rule in language.rules}


def test_the_strategies_differ_only_in_let_and_application():
    differing = set(simpl.language("value").rules) ^ set(simpl.language("name").rules)
    assert {rule.name[2:5] for rule in differing} == {"Let", "App"}


@pytest.mark.parametrize(
    ("text", "by_value", "by_name"),
    [
        ("x := 1; f := fun y -> x + y; x := 5; z := f 1; f := 0", *[{"x": 5, "f": 0, "z": 6}] * 2),
        (
            "x := 1; f := let a = x in fun y -> a; x := 5; f := f 0",
            {"x": 5, "f": 1},
            {"x": 5, "f": 5},
        ),
        ("(fun x -> 1) y", "wrong", 1),
        (f"3 ({OMEGA})", "wrong", "wrong"),
        ("false & y < 1 or true or y < 1", True, True),
        ("(fun x -> x) = (fun x -> x)", "wrong", "wrong"),
        ("y := 7; y := (fun x -> fun y -> x) (fun z -> y) 1 2", {"y": 7}, {"y": 7}),
        ("let x = 0 in let f = fun y -> x in let x = 1 in f 2", 0, 0),
    ],
)
def test_consequences_of_the_rules(text, by_value, by_name):
    assert [agreed(text, strategy=each) for each in STRATEGIES] == [by_value, by_name]


@pytest.mark.parametrize("strategy", STRATEGIES)
@pytest.mark.parametrize(
    "text", [f"(fun x -> x) + {OMEGA}", "while true do skip od", "f := fun n -> 1 + f n; x := f 0"]
)
def test_spent_fuel_is_never_wrong(text, strategy):
    comparison = simpl.compare(parse(text), strategy=strategy, fuel=30_000)
    assert comparison.verdict == "undecided"
    assert comparison.small == comparison.big == comparison.denotational == OutOfFuel(30_000)


def test_fuel_bounds_work_that_passing_by_name_doubles():
    term = parse("let a = 1 in " + "let a = a + a in " * 100 + "a")
    assert simpl.compare(term, strategy="name", fuel=10_000).verdict == "undecided"


def test_each_style_gives_its_reason():
    comparison = simpl.compare(parse("x := 1; z := x + y"))
    outcomes = comparison.small, comparison.big, comparison.denotational
    assert all("`y`" in each.reason and "set in the memory" in each.reason for each in outcomes)
    assert "write `x := 1`" in simpl.interpret(parse("x = 1"))().reason
    assert "write `x := 1`" in simpl.normalize(parse("x = 1")).reason


def test_compare_says_when_it_matched_only_a_function():
    comparison = simpl.compare(parse("f := fun x -> x"))
    assert comparison.agree and '"a function"' in comparison.notes[0]
    assert pickle.loads(pickle.dumps(comparison)) == comparison
    assert simpl.compare(parse("x := 1")).notes == ()


def test_compare_shows_a_function_without_its_body():
    vast = "let f = fun x -> fun y -> x x in " + "f (" * 40 + "fun z -> z" + ")" * 40
    for text, shown in ((vast, "function"), (f"g := {vast}", "{g -> function}")):
        rows = str(simpl.compare(simpl.parse(text))).splitlines()[1:4]
        assert [row.split(maxsplit=1)[1] for row in rows] == [shown] * 3


@pytest.mark.parametrize("text", ["let a = 1 in fun x -> a", "f := let a = 1 in fun x -> a"])
def test_the_two_kinds_of_rules_must_give_the_same_function(text):
    forgetful = simpl.language().with_rules("(let I = V in E, m) --> (E, m) [E-Let]")
    found = forgetful.compare(parse(text))
    assert found.verdict == "disagree" and "`fun x -> a`, and big-step gives `fun x -> 1`" in str(
        found
    )
    assert simpl.compare(parse(text)).verdict == "agree"


def test_functions_pass_from_one_run_to_the_next():
    define, use = parse("f := fun a -> a + x"), parse("f 1")
    for run in simpl.evaluate, simpl.normalize, lambda term, m: simpl.interpret(term)(m):
        assert str(run(use, {**run(define, {}).value, "x": 2})) == "3"


def test_an_approximant_is_defined_where_the_loop_ends_in_fewer_rounds():
    loop = parse("while 0 < n do n := n - 1 od")
    for n in range(5):
        approximant = simpl.approximant(loop, n)
        assert [rounds for rounds in range(6) if approximant({"n": rounds})] == list(range(n))
    assert simpl.approximant(loop, 5_001)({"n": 5_000}) == Value(Memory({"n": 0}))
    assert isinstance(simpl.approximant(loop, 1)({}), Stuck)


def test_a_long_loop_finishes_with_the_default_fuel():
    text = "n := 100000; s := 0; while 0 < n do s := s + n; n := n - 1 od"
    assert agreed(text) == {"n": 0, "s": 5_000_050_000}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "result"),
    [
        ("x := 0;" + "x := x + 1;" * 100_000, {"x": 100_000}),
        ("(" * 10_000 + "x := 1" + "; x := x + 1)" * 10_000, {"x": 10_001}),
        ("if true then " * 10_000 + "x := 1" + " fi" * 10_000, {"x": 1}),
        ("x := 0; " + "while x < 1 do " * 10_000 + "x := 1" + " od" * 10_000, {"x": 1}),
        ("1" + " + 1" * 10_000, 10_001),
        ("1 + (" * 10_000 + "1" + ")" * 10_000, 10_001),
        ("not " * 10_000 + "true", True),
        ("let x = 0 in " + "let x = x + 1 in " * 10_000 + "x", 10_000),
        ("(" + "fun y -> " * 10_000 + "x + y)" + " 1" * 10_000, "wrong"),
    ],
    ids=range(9),
)
def test_long_and_deep_programs(text, result):
    assert agreed(text) == result


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_church_numerals_in_the_thousands(strategy):
    text = """
        let times = fun m -> fun n -> fun f -> m (n f) in
        let five = fun f -> fun x -> f (f (f (f (f x)))) in
        let succ = fun n -> fun f -> fun x -> f (n f x) in
        times (times five five) (times five (times five five)) succ (fun f -> fun x -> x)
            (fun k -> k + 1) 0"""
    assert agreed(text, strategy=strategy) == 3_125


@pytest.mark.slow
@pytest.mark.parametrize(("compiled_after", "most_bytes"), [(10**9, 50_000), (1, 500_000)])
@pytest.mark.parametrize("style", ["normalize", "evaluate", "interpret"])
def test_a_loop_runs_in_constant_memory(style, compiled_after, most_bytes, monkeypatch):
    """In the general loop, and in one that is compiled, which itself takes some memory."""
    monkeypatch.setattr(hot_loops, "ROUNDS_BEFORE_COMPILING", compiled_after)
    monkeypatch.setattr(meaning_machine, "_ROUNDS_BEFORE_COMPILING", compiled_after)
    run, peaks = getattr(simpl.language().with_rules(), style), []
    for rounds in (10, 1_000, 20_000):  # The first run compiles the rules.
        term = parse(f"n := {rounds}; while 0 < n do n := n - 1 od")
        tracemalloc.start()
        try:
            outcome = run(term)() if style == "interpret" else run(term)
            peaks.append(tracemalloc.get_traced_memory()[1])
        finally:
            tracemalloc.stop()
        assert outcome == Value(Memory({"n": 0}))
    assert peaks[2] < min(most_bytes, peaks[1] + 20_000)


def test_integers_have_any_size():
    result = agreed("n := 2000; f := 1; while 0 < n do f := f * n; n := n - 1 od")
    assert result["f"] == math.factorial(2000)
    assert simpl.parse_memory(str(result)) == result and len(repr(Value(result))) > 5_736


def test_squaring_for_ever_meets_a_limit():
    term = parse("x := 2; while true do x := x * x od")
    for run in simpl.normalize, simpl.evaluate, lambda term: simpl.interpret(term)():
        with pytest.raises(LimitError, match="100,000 digits"):
            run(term)


def test_the_sample_on_strategies_shows_them_part():
    text = (Path(__file__).parents[2] / "docs/samples/strategies.simpl").read_text("utf-8")
    assert [agreed(text, strategy=each)["seen"] for each in STRATEGIES] == [1, 5]
