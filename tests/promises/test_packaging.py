"""The built wheel, as a downstream tool with a type checker meets it."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
import venv
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]

SCRIPT = """
from typing import assert_never, assert_type

from denote import OutOfFuel, Rule, Stuck, Value, arith, metavariables, simpl, steps
from denote.arith import ZERO, Bool, Nat, Succ, Wrong


def whole(term: arith.Term) -> int:
    match meaning := arith.interpret(term):
        case Nat(n):
            return n
        case Bool(b):
            return int(b)
        case Wrong():
            return -1
        case _:
            assert_never(meaning)


def forgetful(term: arith.Term) -> None:
    match meaning := arith.interpret(term):
        case Nat() | Bool():
            pass
        case _:
            assert_never(meaning)  # misuse


def ending(term: arith.Term) -> str:
    match outcome := arith.evaluate(term):
        case Value(value):
            return str(assert_type(value, arith.Term))
        case Stuck(_, reason):
            return reason
        case OutOfFuel(fuel):
            return str(fuel + 1)
        case _:
            assert_never(outcome)


(t,) = metavariables("t", arith.Term)
mine = arith.language("funny1", rules=[Rule("E-Mine", steps(Succ(t), t))])
assert_type(mine.compare(Succ(ZERO)).agree, bool)
assert_type(mine.interpret(ZERO), Bool | Nat | Wrong)
simpl.interpret(simpl.parse("x"), strategy="name")({"x": 7})

Succ(1)  # misuse
Succ(ZERO).operand = ZERO  # misuse
Nat("1")  # misuse
arith.interpret("succ 0")  # misuse
arith.interpret(simpl.parse("x"))  # misuse
arith.interpret(ZERO).value  # misuse
arith.evaluate(ZERO).value  # misuse
arith.step(ZERO).after  # misuse
arith.language("funny3")  # misuse
simpl.evaluate(simpl.SKIP, strategy="need")  # misuse
simpl.Assign("x", simpl.TRUE)  # misuse
simpl.Op("/", simpl.Num(1), simpl.Num(2))  # misuse
"""


def run(*command, cwd):
    environment = {key: value for key, value in os.environ.items() if key != "MYPYPATH"}
    return subprocess.run(command, cwd=cwd, env=environment, capture_output=True, encoding="utf-8")


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """A folder outside the checkout, and a Python that has denote only from the wheel."""
    folder = tmp_path_factory.mktemp("downstream")
    built = run(sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", folder, cwd=ROOT)
    assert built.returncode == 0, built.stderr
    (wheel,) = folder.glob("*.whl")
    assert "denote/py.typed" in zipfile.ZipFile(wheel).namelist()
    venv.create(folder / "env", symlinks=os.name == "posix")
    paths = sysconfig.get_paths("venv", {"base": folder / "env", "platbase": folder / "env"})
    python = shutil.which("python", path=paths["scripts"])
    pip = sys.executable, "-m", "pip", "install", "--no-deps", "--no-index"
    done = run(*pip, "--target", paths["purelib"], wheel, cwd=folder)
    assert done.returncode == 0, done.stderr
    # The dependencies are borrowed, so that the test needs no network.
    Path(paths["purelib"], "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    return folder, python


def mypy(installed, *files):
    folder, python = installed
    options = "--strict", "--disallow-any-expr", "--python-executable", python
    return run(sys.executable, "-m", "mypy", *options, *files, cwd=folder)


@pytest.mark.slow
def test_the_wheel_runs_outside_the_checkout(installed):
    folder, python = installed
    assert str(folder) in run(python, "-c", "import denote; print(denote)", cwd=folder).stdout
    assert run(python, "-m", "denote", "run", "-e", "succ (pred 0)", cwd=folder).stdout == "1\n"
    typed = run(python, "-m", "denote", "run", "--typed", "--lang", "stlc", "-e", "0", cwd=folder)
    assert typed.stdout == "0 : Nat\n"


@pytest.mark.slow
def test_mypy_passes_right_use_and_flags_each_misuse(installed):
    (installed[0] / "user.py").write_text(SCRIPT)
    output = mypy(installed, "user.py").stdout
    flagged = {int(line) for line in re.findall(r"^user\.py:(\d+): error", output, re.MULTILINE)}
    misuses = {n for n, line in enumerate(SCRIPT.split("\n"), 1) if line.endswith("# misuse")}
    assert flagged == misuses, output


@pytest.mark.slow
@pytest.mark.parametrize("example", ["extend_arith.py", "own_language.py"])
def test_the_examples_run_and_type_check_on_the_wheel(installed, example):
    folder, python = installed
    shutil.copy(ROOT / "docs/examples" / example, folder)
    assert "proved" in run(python, "-X", "utf8", example, cwd=folder).stdout
    checked = mypy(installed, example)
    assert checked.returncode == 0, checked.stdout


@pytest.mark.slow
def test_our_stubs_match_multipledispatch():
    options = "--ignore-missing-stub", "--mypy-config-file", "pyproject.toml"
    done = run(sys.executable, "-m", "mypy.stubtest", *options, "multipledispatch", cwd=ROOT)
    assert done.returncode == 0, done.stdout
