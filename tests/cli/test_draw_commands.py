"""`denote trace`, `derive`, `graph` and `rules`, and the formats of `compare`."""

import json
import subprocess
import sys

import pytest
from drawables import DIAMOND, FACTORIAL, SLIDE

from denote import arith, draw
from denote.core.reading.source import Source


@pytest.mark.slow
def test_trace_prints_the_five_steps_of_the_slides(denote):
    done = denote("trace", "--memory", "{x -> 7}", "-e", SLIDE)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.splitlines() == [
        f"({SLIDE}, {{x -> 7}})",
        f"--> ({SLIDE.replace('x', '7')}, {{x -> 7}})   [E-If, E-RelLeft, E-Ident]",
        f"--> ({SLIDE.replace('x > 5', 'true')}, {{x -> 7}})   [E-If, E-Rel]",
        "--> (y := 2 + 3, {x -> 7})   [E-IfTrue]",
        "--> (y := 5, {x -> 7})   [E-AssignArg, E-Op]",
        "--> {x -> 7, y -> 5}   [E-Assign]",
    ]


@pytest.mark.slow
@pytest.mark.parametrize(
    "arguments",
    [
        ("trace", "--trees", "-e", FACTORIAL),
        ("trace", "--trees", "--format", "outline", "-e", "pred (succ (iszero 0)); pred 3"),
        ("derive", "--format", "outline", "-e", "pred 1; succ true; iszero 0"),
    ],
)
def test_what_is_printed_passes_check(denote, arguments):
    marked = denote("check", "-", stdin=denote(*arguments).stdout)
    assert marked.returncode == 0, marked.stdout + marked.stderr


@pytest.mark.slow
def test_a_stuck_program_is_an_answer_with_an_explanation(denote):
    traced, derived = (denote(verb, "-e", "pred (succ true)") for verb in ("trace", "derive"))
    assert traced.returncode == derived.returncode == 0
    assert "//   E-PredSucc needs a numeric value, and `true` is not one" in traced.stdout
    assert "succ true ⇓ ?" in derived.stdout
    assert "B-Succ needs a numeric value, and `true` is not one" in derived.stdout


@pytest.mark.slow
@pytest.mark.parametrize("command", ["trace --limit 3", "derive", "derive --style denotational"])
def test_out_of_fuel(denote, command):
    counting = "x := 0; while true do x := x + 1 od"
    done = denote(*command.split(), "--fuel", "50", "-e", counting)
    assert done.returncode == 3
    assert "out of fuel" in done.stdout
    assert "--fuel" in done.stderr


def test_an_endless_trace_streams_and_stops_with_its_reader():
    command = "trace", "--format", "outline", "--fuel", "9" * 15, "-e", "while true do skip od"
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-m", "denote", *command], **pipes) as process:
        try:
            assert process.stdout.readline() == b"(while true do skip od, {})\n"
            process.stdout.close()
            process.wait(timeout=60)
            assert process.stderr.read() == b""
        finally:
            process.kill()


def test_json_is_one_object_a_program(denote):
    lines = denote("derive", "--json", "-e", "0; succ true").stdout.splitlines()
    derived, stuck = map(json.loads, lines)
    assert derived == {"rule": "B-Value", "conclusion": "0 ⇓ 0", "premises": []}
    assert (stuck["outcome"], stuck["partial"]["conclusion"]) == ("wrong", "succ true ⇓ ?")


@pytest.mark.slow
def test_a_trace_that_meets_a_limit_is_still_json(denote):
    done = denote("trace", "--json", "-e", "x := 10; while true do x := x * x od")
    assert done.returncode == 2
    assert json.loads(done.stdout, parse_int=str)["outcome"] is None


@pytest.mark.slow
def test_graph_says_whether_all_paths_meet(denote):
    parted = denote("graph", "--variant", "funny1", "-e", "if true then 0 else false")
    assert parted.returncode == 0
    assert "not all paths meet: there are 2 normal forms" in parted.stdout
    capped = denote("graph", "--strategy", "any", "--max-nodes", "2", "--json", "-e", DIAMOND)
    assert (capped.returncode, json.loads(capped.stdout)["confluent"]) == (3, None)
    assert "--max-nodes" in capped.stderr


@pytest.mark.parametrize("variant", [None, "wrong", "funny1", "funny2", "branches-first"])
@pytest.mark.parametrize("options", [{}, {"width": 40}, {"format": "outline"}])
def test_rules_read_back_as_the_same_rules(variant, options):
    rules = arith.language(variant).rules
    assert arith.language()._definition.read_rules(Source(draw(rules, **options))) == rules


@pytest.mark.slow
def test_the_output_of_rules_is_a_rule_file(denote, tmp_path):
    printed = denote("rules", "--variant", "branches-first").stdout
    (tmp_path / "mine.rules").write_text(printed, encoding="utf-8")
    assert denote("rules", "--rules", "mine.rules").stdout == printed != denote("rules").stdout


@pytest.mark.slow
def test_several_inputs_make_one_page_even_past_a_bad_one(denote):
    done = denote("compare", "--format", "html", "-e", "0; true", "-e", "succ (", "-e", "x := 1")
    assert done.returncode == 2
    assert done.stdout.count("<!DOCTYPE html>") == done.stdout.count("</html>") == 1
    assert done.stdout.count('class="dn-card') == 3


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("graph --format latex -e 0", "choose `text`, `dot`, `svg`, `html` or `json`"),
        ("trace --json --format html -e 0", "give only one"),
    ],
)
def test_bad_options(denote, arguments, message):
    done = denote(*arguments.split())
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr
