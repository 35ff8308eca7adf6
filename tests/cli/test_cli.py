import json
import os
import signal
import subprocess
import sys

import pytest
from typer.main import get_command

import denote as package
from denote.cli.app import app

COMMAND = [sys.executable, "-m", "denote"]
COUNTING = "x := 0; while true do x := x + 1 od"


def test_version(denote):
    assert denote("--version").stdout == f"denote {package.__version__}\n"


@pytest.mark.slow
@pytest.mark.parametrize("name", get_command(app).commands)
def test_each_command_has_an_example_in_its_help(denote, name):
    assert f"denote {name} " in denote(name, "--help").stdout.partition("Example")[2]


def test_compare_prints_json_lines(denote):
    done = denote("compare", "--json", stdin="pred 2; succ true")
    value, stuck = map(json.loads, done.stdout.splitlines())
    assert value["small"] == {"outcome": "value", "result": 1, "steps": 1}
    assert value["big"] == value["denotational"] == {"outcome": "value", "result": 1}
    assert (stuck["verdict"], stuck["small"]["outcome"], stuck["big"]["result"]) == (
        "agree",
        "wrong",
        None,
    )
    assert done.returncode == 0 and "\x1b" not in done.stdout


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "printed"),
    [
        (["-e", "succ 1; succ true\niszero z"], "2\n(succ true)\ntrue\n"),
        (["--style", "big", "-e", "succ 1; succ true"], "2\nwrong\n"),
        (["--style", "denotational", "-e", "succ 1; succ true"], "2\nwrong\n"),
        (["--variant", "wrong", "-e", "succ true"], "wrong\n"),
        (["--without", "E-Succ", "-e", "succ pred 0"], "(succ (pred 0))\n"),
        (["-e", "y := -2; x := 7"], "{x -> 7, y -> -2}\n"),
        (["-e", "(fun x -> fun y -> x) 1"], "fun y -> 1\n"),
        (["-e", "-5"], "-5\n"),
        (["-e", "x := y"], "wrong\n"),
        (["-e", "let succ = fun n -> n + 1 in succ 0"], "1\n"),
        (["--memory", "{z -> 3}", "-e", "z"], "3\n"),
        (["--strategy", "name", "-e", "(fun x -> 1) y"], "1\n"),
        (["--strategy", "any", "-e", "fun x -> 1 + 1"], "fun x -> 2\n"),
        (["--lang", "simpl", "--without", "e-neg", "-e", "-(1)"], "wrong\n"),
    ],
)
def test_run(denote, arguments, printed):
    done = denote("run", *arguments)
    assert (done.stdout, done.returncode) == (printed, 0)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["-e", "suc 0"], "-e:1:1: expected a term, but found `suc`"),
        (["-e", "succ x + 1"], "expected a term, but found `x`"),
        (["-e", "if true then 0 els 1"], "did you mean `else`?"),
        (["-e", "x = 1; y = 2"], "`x := 1`"),
        (["missing.f"], "missing.f: there is no such file"),
        (["."], "this is a folder"),
        (["--memory", "{x -> }", "-e", "x"], "--memory:1:6: expected a value for `x`"),
        (
            ["--lang", "arith", "--memory", "{}", "-e", "0"],
            "--memory is for a language with a memory",
        ),
        (["--lang", "pascal", "-e", "0"], "there is no language `pascal`"),
        (["--variant", "funny1", "-e", "x := 1"], "no --variant"),
        (["--without", "E-Prd", "-e", "0"], "did you mean `E-Pred`?"),
        (["--strategy", "any", "-e", "1"], "has no big-step rules"),
        (["--fuel", "-1", "-e", "0"], "--fuel"),
        (["-e", "x := 2; while true do x := x * x od"], "the limit is 100,000 digits"),
    ],
)
def test_bad_input(denote, arguments, words):
    done = denote("compare", *arguments)
    assert (done.stdout, done.returncode) == ("", 2) and words in done.stderr


@pytest.mark.slow
def test_a_files_ending_names_its_language(denote, tmp_path):
    for name in "a.f", "a.ARITH", "a.simpl", "a.imp":
        (tmp_path / name).write_text("z", "utf-16")
    assert denote("run", "a.f", "a.ARITH", "a.simpl", "a.imp").stdout == "0\n0\nwrong\nwrong\n"


def test_a_file_is_parsed_whole_and_a_bad_one_does_not_stop_the_rest(denote, tmp_path):
    (tmp_path / "bad.f").write_text("0;\nsucc;")
    (tmp_path / "good.f").write_text("1;")
    done = denote("run", "bad.f", "good.f")
    assert (done.stdout, done.returncode) == ("1\n", 2) and done.stderr.startswith("bad.f:2:5:")


@pytest.mark.slow
def test_the_worst_status_wins(denote):
    def status(*texts):
        inputs = (word for text in texts for word in ("-e", text))
        return denote("compare", "--variant", "funny1", "--fuel", "3", *inputs).returncode

    undecided, disagreeing = "pred pred pred pred 0", "if true then 0 else 1"
    assert (status("0", undecided), status(undecided, disagreeing), status(disagreeing, "(")) == (
        3,
        1,
        2,
    )


@pytest.mark.slow
@pytest.mark.parametrize("command", [["run"], ["trace"], ["derive", "--style", "denotational"]])
def test_a_result_has_one_form_in_json(denote, command):
    done = denote(*command, "--format", "json", "-e", "pred 3; iszero 0", "-e", "x := 1")
    results = [json.dumps(json.loads(line)["result"]) for line in done.stdout.splitlines()]
    assert results == ["2", "true", '{"x": 1}']


@pytest.mark.slow
def test_spent_fuel_names_the_option(denote):
    done = denote("run", "--fuel", "100", "-e", COUNTING)
    assert done.returncode == 3 and "--fuel" in done.stderr


@pytest.mark.slow
def test_long_integers_are_printed(denote):
    text = "n := 2000; f := 1; while 0 < n do f := f * n; n := n - 1 od"
    for options in [], ["--json"]:
        assert "33162750924506332411" in denote("compare", *options, "-e", text).stdout


def test_rules_from_a_file(denote, tmp_path):
    (tmp_path / "my.rules").write_text("pred 0 → true [E-PredZero]\r\n", "utf-8-sig")
    assert denote("run", "--rules", "my.rules", "-e", "pred 0").stdout == "true\n"


def test_running_loads_no_solver_and_importing_no_command_line():
    script = (
        "import sys, denote.arith, denote.simpl\n"
        "assert not {'z3', 'typer', 'rich'} & set(sys.modules)\n"
        "from denote.cli.app import app\n"
        "app(['run', '-e', '0'], standalone_mode=False)\n"
        "denote.arith.compare(denote.arith.ZERO)\n"
        "assert not {'z3', 'denote.proof'} & set(sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True)
    assert (done.stdout, done.stderr) == (b"0\n", b"")


posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and terminals")


@posix_only
def test_a_closed_pipe_is_quiet():
    arguments = [*COMMAND, "run", "-e", "1000;" * 20_000]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline() == b"1000\n"
        process.stdout.close()
        assert process.stderr.read() == b""


@pytest.mark.slow
@posix_only
def test_a_terminal_shows_progress_and_ctrl_c_stops_quietly():
    screen, terminal = os.openpty()
    arguments = [*COMMAND, "run", "--fuel", str(10**12), "-e", COUNTING]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=terminal) as process:
        os.close(terminal)
        try:
            shown = b""
            while b"running" not in shown:
                shown += os.read(screen, 1000)
        finally:
            process.send_signal(signal.SIGINT)
        assert process.wait() == -signal.SIGINT and process.stdout.read() == b""
    os.close(screen)


def test_variants_apply_together(denote):
    rules = denote("rules", "--variant", "funny1", "--variant", "wrong").stdout
    assert "E-Funny1" in rules and "E-Succ-Wrong" in rules


@pytest.mark.slow
@pytest.mark.parametrize("command", ["compare", "equiv"])
def test_help_shows_no_python_types(denote, command):
    text = denote(command, "--help").stdout
    assert "Arguments:" in text
    assert "str>" not in text
    assert "str]" not in text
