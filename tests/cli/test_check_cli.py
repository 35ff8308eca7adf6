"""`denote check`."""

import json

import pytest

from denote import arith


def verdicts(done):
    return [(each["file"], each["verdict"]) for each in map(json.loads, done.stdout.splitlines())]


@pytest.mark.slow
def test_a_folder_gets_a_verdict_for_each_file(denote, tmp_path):
    (tmp_path / "class").mkdir()
    works = {
        "a": "pred 1 --> 0",
        "b": "pred (",
        "c": "(x, {x -> 1})\n--> 2",
        "d": "pred 1",
        ".e": "",
    }
    for name, work in works.items():
        (tmp_path / "class" / name).write_text(work)
    done = denote("check", "--json", "class")
    found = [(file[-1], verdict) for file, verdict in verdicts(done)]
    assert found == [("a", "correct"), ("c", "incorrect"), ("d", "incomplete")]
    assert done.returncode == 2
    assert "b:1:6: this `(` is never closed" in done.stderr


@pytest.mark.slow
@pytest.mark.parametrize(
    "command", [["trace"], ["trace", "--trees"], ["derive", "--format", "outline"]]
)
def test_what_is_printed_for_several_programs_passes(denote, command):
    printed = denote(*command, "-e", "0; pred (pred 2); succ true; iszero 0; true").stdout
    done = denote("check", stdin=printed)
    assert (done.stdout, done.returncode) == ("correct\n", 0)


@pytest.mark.slow
def test_the_language_is_told_from_the_work(denote):
    works = "1 + 2 --> 3 [E-Op]", "(succ 1, {succ -> fun x -> x}) --> (fun x -> x) 1 --> 1"
    done = denote("check", "--json", "-e", works[0], "-e", works[1], "-e", "suc 0 --> 1 [E-If]")
    assert verdicts(done) == [("-e", "correct")] * 2
    assert "did you mean `succ`" in done.stderr


@pytest.mark.slow
def test_the_goal_may_have_a_memory(denote):
    done = denote("check", "--goal", "(x, {x -> 2})", "-e", "(x, {x -> 1}) --> 1")
    assert done.stdout.startswith("incorrect\n  line 1: wrong start: expected `(x, {x -> 2})`")
    assert done.returncode == 1


def test_a_users_rules_are_followed(denote, tmp_path):
    (tmp_path / "mine.rules").write_text("succ true --> 0 [E-Mine]")
    work = "succ true --> 0 (E-Mine)"
    assert denote("check", "--rules", "mine.rules", "-e", work).returncode == 0


def test_a_folder_is_read_to_any_depth(denote, tmp_path):
    for name, work in {"ann/q": "pred 1 --> 1", "bob/1/q": "pred 1 --> 0", ".git/x": "?"}.items():
        (path := tmp_path / "class" / name).parent.mkdir(parents=True)
        path.write_text(work)
    (tmp_path / "class/lost").symlink_to("nowhere")
    (tmp_path / "class/circle").symlink_to(".")
    done = denote("check", "--json", "class")
    assert verdicts(done) == [("class/ann/q", "incorrect"), ("class/bob/1/q", "correct")]
    assert "class/lost: there is no such file" in done.stderr and "class/circle" in done.stderr


@pytest.mark.slow
def test_the_goal_settles_the_language_and_is_read_once(denote, tmp_path):
    (tmp_path / "a.simpl").write_text("iszero (pred 1)")
    (tmp_path / "b.simpl").write_text("iszero (pred 1) --> iszero 0 --> true")
    done = denote("check", "--json", "--goal", "iszero (pred 1)", "a.simpl", "b.simpl")
    assert verdicts(done) == [("a.simpl", "incomplete"), ("b.simpl", "correct")]
    assert denote("check", "--goal", "pred (1", "a.simpl", "b.simpl").stderr.count("--goal") == 1
    assert denote("check", "--goal", "x", "-e", "(x, {x -> 1}) --> 1").returncode == 0


@pytest.mark.slow
@pytest.mark.parametrize(
    ("work", "expected"),
    [
        ("iszero (pred 1) --> iszero 0\n  pred 1 --> 0", ["incomplete", "correct", "incorrect"]),
        ("succ (pred 1) --> 1", ["correct", "incorrect", "incorrect"]),
        ("pred 1 --> 0", ["correct", "correct", "incorrect"]),
        ("0 ⇓ 0", ["incorrect", "incorrect", "correct"]),
    ],
)
def test_the_kind_of_work_can_be_required(denote, work, expected):
    kinds = "trace", "step", "big-step"
    assert [arith.check(work, kind=kind).verdict for kind in kinds] == expected
    assert verdicts(denote("check", "--json", "--kind", "trace", "-e", work)) == [
        ("-e", expected[0])
    ]


@pytest.mark.slow
@pytest.mark.parametrize(
    "work",
    [
        "pred 1 --> 0 (by E-PredSucc)",
        "pred 1 --> 0 [by rule E-PredSucc]",
        "pred 1 --> 0   by E-PredSucc",
        "pred 1 --> 0 by PredSucc",
        "1 + 2 --> 3 by Op",
        "succ (pred 0) --> 1 [E-Succ E-PredZero]",
        "succ (pred 0) --> 1 [E-Succ; E-PredZero]",
        "succ (pred 0) --> 1   E-Succ and E-PredZero",
        "1+2 ⇓ 3   B-Op\n  1 ⇓ 1   B-Num\n  2 ⇓ 2   B-Num",
        "x := 1+2 --> x := 3 (by E-Op)\n--> {x->3}",
        "<x := 1, {}> → {x -> 1}",
        "\u2329x, {x -> 1}\u232a → <1, {x -> 1}>",
    ],
)
def test_work_as_people_label_and_bracket_it(denote, work):
    assert denote("check", "-e", work).stdout == "correct\n"


def test_a_bare_name_is_checked_too(denote):
    assert "wrong rule name" in denote("check", "-e", "pred 1 --> 0  E-PredZero").stdout


@pytest.mark.slow
def test_work_without_a_step_is_pointed_out(denote):
    assert "no step is written" in denote("check", "--lang", "simpl", "-e", "out of time").stdout


def test_a_grader_can_ask_for_a_line_for_every_file(denote, tmp_path):
    for name, data in {"a": b"pred 1 --> 0", "b": b"\npred (", "c": b"\0\1\2"}.items():
        (tmp_path / name).write_bytes(data)
    done = denote("check", "--json", "--report-unreadable", "a", "b", "c", "d")
    assert verdicts(done) == [("a", "correct"), *((name, "unreadable") for name in "bcd")]
    errors = [json.loads(line)["errors"] for line in done.stdout.splitlines()]
    assert errors[1] == [{"line": 2, "message": "this `(` is never closed"}]
    assert errors[3] == [{"line": None, "message": "d: there is no such file"}]
    assert done.returncode == 2


@pytest.mark.slow
@pytest.mark.parametrize(
    ("work", "words"),
    [
        ("{ x > 0 } skip { x > 0 }", "a Hoare triple, which `denote verify` decides"),
        ("1. suc 0 --> 1 {E-Succ}", "did you mean `succ`"),
        ("suc 0 ⇓ 1\n----- B-Succ\npred 1 ⇓ 0", "did you mean `succ`"),
    ],
)
def test_the_error_is_that_of_the_language_meant(denote, work, words):
    assert words in denote("check", "-e", work).stderr


@pytest.mark.slow
@pytest.mark.parametrize("program", ["pred (if true then 2 else 0)", "x := 1 + 2; y := x", "1 + 2"])
def test_the_default_tree_passes(denote, program):
    printed = denote("derive", "-e", program).stdout
    assert "──" in printed and denote("check", stdin=printed).stdout == "correct\n"


@pytest.mark.slow
def test_a_configuration_takes_no_other_memory(denote):
    done = denote("run", "--memory", "x = 1", "-e", "(x, {x -> 2})")
    assert (done.returncode, done.stdout) == (2, "") and "leave out --memory" in done.stderr
    for command in "run", "compare", "trace", "derive", "graph":
        assert "2" in denote(command, "-e", "<x, {x -> 2}>").stdout


@pytest.mark.slow
@pytest.mark.parametrize(
    ("work", "place"),
    [
        ("(-(1), {}) ⇓ -1\n  (1, {}) ⇓ 1\n  -1 = 0 - 1", "3:3"),
        ("(1, {}) ⇓ 1\n------------ -1 = 0 - 1\n(-(1), {}) ⇓ -1", "2:14"),
        ("(2 * 2, {})\n--> (4, {})  by squaring", "2:14"),
    ],
)
def test_a_side_condition_or_a_remark_is_blamed_and_no_good_line(denote, work, place):
    done = denote("check", "-e", work)
    assert done.returncode == 2 and f":{place}: " in done.stderr
    assert "side conditions are not written" in done.stderr
