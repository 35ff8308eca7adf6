"""The worked examples run, use public names only, and pass `mypy --strict`."""

import ast
import importlib
import runpy
import subprocess
import sys
from pathlib import Path

import pytest

from denote import DenoteError, Equations, Rule, arith, metavariables, steps

ROOT = Path(__file__).parents[2]
EXTEND, OWN = (ROOT / "docs/examples" / name for name in ("extend_arith.py", "own_language.py"))


def test_the_extension_compares_draws_and_proves(capsys):
    runpy.run_path(str(EXTEND), run_name="__main__")
    comparison, tree, proof = capsys.readouterr().out.split("\n\n")
    assert comparison.endswith("agree")
    assert "B-PlusSucc" in tree
    assert [line.split()[0] for line in proof.splitlines()] == ["proved"] * 7


def test_the_new_language_is_proved_and_then_refuted(capsys):
    runpy.run_path(str(OWN), run_name="__main__")
    comparison, proved, refuted = capsys.readouterr().out.split("\n\n")
    assert "Vector(x=3, y=2)" in comparison
    assert proved.startswith("proved   denotation")
    assert refuted.startswith("refuted  denotation")
    assert "counterexample: left go(0, 1)\n" in refuted


def test_every_theorem_of_the_new_language_is_proved():
    assert runpy.run_path(str(OWN))["walks"].prove().proved


class Same(arith.Term, notation="plus {operand}"):
    operand: arith.Term


def test_two_extensions_leave_each_other_and_arith_alone():
    rules = arith.language().rules
    first = runpy.run_path(str(EXTEND))["extended"]
    (t,) = metavariables("t", arith.Term)
    equations = Equations()
    equations.of(Same, object)(lambda _, meaning: meaning)
    second = arith.language().extend(
        "other", terms=[Same], small_step=[Rule("E-Same", steps(Same(t), t))], equations=equations
    )
    assert first.interpret(first.parse("plus 2 3")) == arith.Nat(5)
    assert second.interpret(second.parse("plus 2")) == arith.Nat(2)
    assert second.prove()["big-step"].counterexample == Same(arith.TRUE)
    assert arith.language().rules == rules
    with pytest.raises(DenoteError):
        arith.parse("plus 2 3")


@pytest.mark.parametrize("example", [EXTEND, OWN], ids=lambda path: path.name)
def test_only_public_names_are_used(example):
    for node in ast.walk(ast.parse(example.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.module.startswith("denote"):
            assert node.module in ("denote", "denote.arith")
            public = {*importlib.import_module(node.module).__all__, "arith"}
            assert {alias.name for alias in node.names} <= public
        if isinstance(node, ast.Attribute):
            assert not node.attr.startswith("_")


def test_the_examples_pass_strict_type_checking():
    command = [sys.executable, "-m", "mypy", "--strict", "--follow-imports=silent", EXTEND, OWN]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout
