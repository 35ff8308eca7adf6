"""`denote check`."""

import json

import pytest


def verdicts(done):
    return [(each["file"], each["verdict"]) for each in map(json.loads, done.stdout.splitlines())]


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


@pytest.mark.parametrize(
    "command", [["trace"], ["trace", "--trees"], ["derive", "--format", "outline"]]
)
def test_what_is_printed_for_several_programs_passes(denote, command):
    printed = denote(*command, "-e", "0; pred (pred 2); succ true; iszero 0; true").stdout
    done = denote("check", stdin=printed)
    assert (done.stdout, done.returncode) == ("correct\n", 0)


def test_the_language_is_told_from_the_work(denote):
    works = "1 + 2 --> 3 [E-Op]", "(succ 1, {succ -> fun x -> x}) --> (fun x -> x) 1 --> 1"
    done = denote("check", "--json", "-e", works[0], "-e", works[1], "-e", "suc 0 --> 1 [E-If]")
    assert verdicts(done) == [("-e", "correct")] * 2
    assert "did you mean `succ`" in done.stderr


def test_the_goal_may_have_a_memory(denote):
    done = denote("check", "--goal", "(x, {x -> 2})", "-e", "(x, {x -> 1}) --> 1")
    assert done.stdout.startswith("incorrect\n  line 1: wrong start: expected `(x, {x -> 2})`")
    assert done.returncode == 1


def test_a_users_rules_are_followed(denote, tmp_path):
    (tmp_path / "mine.rules").write_text("succ true --> 0 [E-Mine]")
    work = "succ true --> 0 (E-Mine)"
    assert denote("check", "--rules", "mine.rules", "-e", work).returncode == 0
