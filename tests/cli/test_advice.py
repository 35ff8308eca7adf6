"""Each flag, format and command that a message advises is one that the user can then give."""

import ast
import html
import re
import shlex
import shutil
from pathlib import Path

import pytest
from typer.main import get_command
from typer.testing import CliRunner

import denote as package
from denote.cli.app import app

FLAGS = {
    name: {flag for each in command.params for flag in each.opts}
    for name, command in get_command(app).commands.items()
}
FLAG = r"(?<![\w-])(?:--[a-z][a-z-]+|-e\b)"
OTHER_COMMAND = rf"denote ((?:{'|'.join(FLAGS)})(?: --trees| --[a-z-]+ [a-z]+)*)"
COUNTING = "-e 'x := 0; while true do x := x + 1 od'"
COUNTDOWN = "-e 'x := 3; while x > 0 do x := x - 1 od'"
LONG_TERM = f"-e 'x := {'9' * 1100} + 1'"
TRIPLE = "-e '{ x = 0 } x := x + 1; x := x + 1 { x = 2 }'"
RUNNING = "run", "compare", "trace", "derive", "derive --style denotational"
DRAWING = "trace", "derive", "derive --style denotational"
CASES = [
    *(f"{it} --fuel 9 {COUNTING}" for it in RUNNING),
    *(
        f"{it} --format {format} --limit 1 -e 'pred (pred 2)'"
        for it in DRAWING
        for format in ("text", "latex", "html")
    ),
    *(f"compare {it} --limit 2 {COUNTDOWN}" for it in ("--verbose", "--format html")),
    *(f"{it} --format html {LONG_TERM}" for it in ("derive --limit 2", "graph --max-nodes 1")),
    f"compare --format html --limit 1 {LONG_TERM}",
    "compare --verbose --limit 1 -e 'x := 9000; while x > 0 do x := x - 1 od'",
    *(f"verify --show derivation --format {it} --limit 1 {TRIPLE}" for it in ("text", "html")),
    f"graph --max-nodes 2 {COUNTDOWN}",
    *(f"{it} --format none -e 0" for it in (*RUNNING, "graph")),
    *(f"{it} --format none" for it in ("rules", "rules --style denotational", f"verify {TRIPLE}")),
    *(f"{it} 'succ 0'" for it in ("run", "check", "verify")),
    f"check {TRIPLE}",
    "check --goal '{x -> 1}' -e skip",
    "run --memory '{x -> 1}' -e '(x, {x -> 2})'",
    "rules --style big --format coq",
    "run --lang none -e 0",
]


def said(arguments):
    done = CliRunner().invoke(app, arguments)
    text = re.sub(r"(?s)<(style|script)\b.*?</\1>", "", done.output)
    return done.exit_code, html.unescape(re.sub(r"</?[a-z][^<>]*>", "", text))


def without(arguments, *flags):
    pairs = zip([None, *arguments], arguments, strict=False)
    return [it for before, it in pairs if it not in flags and before not in flags]


def advice(arguments, text):
    """Each piece of advice, and whether the command line accepts what it asks for."""
    program = arguments[arguments.index("-e") :] if "-e" in arguments else []
    for command in dict.fromkeys(re.findall(OTHER_COMMAND, text)):
        little = ["--fuel", "300"] * ("--fuel" in FLAGS[command.split()[0]])
        yield command, said([*command.split(), *little, *program])[0] != 2
    text = re.sub(OTHER_COMMAND, "", text)
    for flag in dict.fromkeys(re.findall(FLAG, text)):
        yield flag, flag in FLAGS[arguments[0]]
    choices = re.findall(r"`(\w+)`", "".join(re.findall(r"; choose (.*)", text)))
    for format in dict.fromkeys([*re.findall(r"the (\w+) format", text), *choices]):
        if format != "svg" or shutil.which("dot"):
            again = [*without(arguments, "--format", "--limit"), "--format", format]
            yield format, said(again)[0] != 2


@pytest.mark.parametrize("line", CASES, ids=lambda it: it[:60])
def test_advice_can_be_followed(line):
    arguments = shlex.split(line)
    found = dict(advice(arguments, said(arguments)[1]))
    assert found and all(found.values()), found


@pytest.mark.parametrize(
    "text", ["give --max-nodes", "use the outline format", "`denote run --format html` has it"]
)
def test_bad_advice_is_noticed(text):
    assert [is_good for _, is_good in advice(["compare", "-e", "0"], text)] == [False]


@pytest.mark.parametrize("option", ["--rules", "--lang"])
def test_a_missing_file_that_is_no_program_does_not_advise_a_text(option):
    assert said(["rules", option, "my own.py"]) == (2, "denote: my own.py: there is no such file\n")


def test_the_advised_language_can_be_pasted(denote, tmp_path):
    text = "from denote import arith\none, two = arith.language(), arith.language('wrong')"
    (tmp_path / "my own.py").write_text(text)
    advised = denote("run", "--lang", "my own.py", "-e", "1").stderr.partition("as in ")[2]
    assert denote("run", *shlex.split(advised), "-e", "1").stdout == "1\n"


def test_every_flag_in_the_source_exists():
    named = {
        flag
        for path in Path(package.__file__).parent.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.Constant) and isinstance(node.value, str)
        for flag in re.findall(rf"(?:^|(?<=[ `])){FLAG}(?![:\w-])", node.value)
    }
    assert "--fuel" in named and named - set().union(*FLAGS.values()) <= {"--help", "--version"}
