"""`--lang FILE.py`."""

import json
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[2] / "docs/examples"
IMP, REPEAT = ("--lang", str(EXAMPLES / "imp.py")), ("--lang", str(EXAMPLES / "repeat.py"))
COUNT = "while X <= 2 do (Y := Y + X; X := X + 1)"
TINY = """\
from denote import *
class Zero(Node, notation="0"): ...
class Wrap(Node): part: Node
(t,) = metavariables("t", Node)
one = Language("one", terms=[Zero, Wrap], values=Category(Node, "v", "a value", [Zero()]),
    small_step=[Rule("Open", steps(Wrap(t), t))])
"""


@pytest.mark.slow
@pytest.mark.parametrize("style", ["small", "big", "denotational"])
def test_run(denote, style):
    done = denote(
        "run", *IMP, "--style", style, "--memory", "X = 1, Y = 0", "-e", COUNT, "-e", "2 <= X"
    )
    assert done.stdout == "{X -> 3, Y -> 3}\nfalse\n"


@pytest.mark.slow
@pytest.mark.parametrize(
    "command",
    [["compare"], ["trace"], ["derive"], ["derive", "--style", "denotational"], ["graph"]],
    ids=" ".join,
)
@pytest.mark.parametrize("format", ["text", "json", "html"])
def test_each_command(denote, command, format):
    done = denote(*command, *IMP, "--format", format, "-e", f"<{COUNT}, {{X := 1, Y := 0}}>")
    assert (done.returncode, done.stderr) == (0, "") and "3" in done.stdout


@pytest.mark.slow
@pytest.mark.parametrize(
    ("language", "program"),
    [
        (IMP, f"X := 2; Y := 0; {COUNT}"),
        (REPEAT, "repeat x := 7 % 4; y := x until x > 0; for i := 1 to 1 do skip od"),
    ],
)
def test_what_is_printed_reads_back(denote, tmp_path, language, program):
    for command in "trace", "derive":
        assert (
            denote(
                "check", *language, stdin=denote(command, *language, "-e", program).stdout
            ).stdout
            == "correct\n"
        )
    rules = denote("rules", *language).stdout
    (tmp_path / "all.rules").write_text(rules, "utf-8")
    assert denote("rules", *language, "--rules", "all.rules").stdout == rules


@pytest.mark.slow
def test_rule_files_and_dropped_rules(denote, tmp_path):
    (tmp_path / "once.rules").write_text("while b do c --> if b then c else skip [E-While]")
    done = denote("prove", *IMP, "--rules", "once.rules", "--json")
    assert [json.loads(line)["verdict"] for line in done.stdout.splitlines()][:2] == [
        "proved",
        "refuted",
    ]
    assert denote("run", *IMP, "--without", "E-Skip", "-e", "skip").stdout == "wrong\n"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "result"),
    [
        (
            "x := 0; repeat x := x + 1; y := x until x == 2; z := 7 / 2 * 2",
            "{x -> 2, y -> 2, z -> 6}",
        ),
        ("x := 0; REPEAT while x < 3 do x := x + 1 done UNTIL true", "{x -> 3}"),
        ("x := 0; repeat if x = 0 then x := 5 else x := 6 until true", "{x -> 5}"),
        ("s := 0; while s < 1 do for i := 1 to 2 do s := s + i done done", "{i -> 3, s -> 3}"),
        ("s := 0; while (s < 1) { for i := 1 to 2 do s := s + i od }", "{i -> 3, s -> 3}"),
        ("x := let a = 9 in (λb. a % b) 5", "{x -> 4}"),
        ("x := 1 / 0", "wrong"),
    ],
)
def test_an_extension_reads_all_that_its_base_reads(denote, text, result):
    assert denote("run", *REPEAT, "-e", text).stdout == f"{result}\n"


@pytest.mark.slow
def test_new_keywords_are_the_extensions_alone(denote):
    assert denote("run", "-e", "until := 1").stdout == "{until -> 1}\n"
    assert denote("run", *REPEAT, "-e", "until := 1").returncode == 2


@pytest.mark.slow
def test_one_of_several(denote, tmp_path):
    (tmp_path / "several.py").write_text(
        TINY + 'two = one.with_rules(without="Open")\nprint("loaded")'
    )
    assert "it defines `one` and `two`" in denote("rules", "--lang", "several.py").stderr
    assert denote("run", "--lang", "several.py:one", "-e", "wrap 0").stdout == "0\n"
    assert denote("run", "--lang", "several.py:two", "-e", "wrap 0").stdout == "wrong\n"
    assert "did you mean `two`" in denote("rules", "--lang", "several.py:twoo").stderr


def test_an_imported_language_is_not_the_files_own(denote, tmp_path):
    (tmp_path / "base.py").write_text(TINY)
    (tmp_path / "more.py").write_text("from base import one\ntwo = one.with_rules(without='Open')")
    assert denote("run", "--lang", "more.py", "-e", "wrap 0").stdout == "wrong\n"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "words"),
    [
        (TINY.replace("Wrap(t), t", "Zero(), t"), "bad.py:6: nothing binds the metavariable t"),
        (TINY.replace("Wrap(t)", "Wrop(t)"), "bad.py:6: NameError: name 'Wrop'"),
        (TINY.replace("): ...", ") ..."), "bad.py:2: SyntaxError"),
        (TINY.replace('"0"', '"{x}"'), "bad.py:2: the notation of Zero names `x`"),
        ("import sys\nsys.exit(4)", "bad.py:2: SystemExit: 4"),
        ("x = 1", "bad.py: it defines no language"),
        (
            TINY.replace(
                "(t,) =", "@operation(Node, 'f({0})')\ndef f(t): return 1 // 0\n(t,) ="
            ).replace("(t), t", "(t), f(t)"),
            "bad.py:5: ZeroDivisionError",
        ),
    ],
)
def test_a_mistake_is_shown_with_its_line(denote, tmp_path, text, words):
    (tmp_path / "bad.py").write_text(text)
    done = denote("run", "--lang", "bad.py", "-e", "wrap 0", "-e", "wrap 0")
    assert done.returncode == 2 and done.stderr.count(words) == 1 and "Traceback" not in done.stderr


@pytest.mark.slow
def test_a_file_runs_only_where_it_is_named(denote, tmp_path):
    (tmp_path / "work.py").write_text("open('ran', 'w')")
    for command in "run", "check":
        assert denote(command, "work.py").returncode == 2
    assert denote("rules", "--rules", "work.py").returncode == 2 and not (tmp_path / "ran").exists()
