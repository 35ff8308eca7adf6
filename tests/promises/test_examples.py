"""The worked examples run, use public names only, and pass `mypy --strict`."""

import ast
import doctest
import importlib
import re
import runpy
import subprocess
import sys
from pathlib import Path

import pytest

from denote import DenoteError, Equations, Rule, arith, metavariables, steps

ROOT = Path(__file__).parents[2]
EXTEND, OWN = (ROOT / "docs/examples" / name for name in ("extend_arith.py", "own_language.py"))
EXAMPLES = sorted(ROOT.glob("docs/examples/*.py"))


@pytest.mark.slow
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


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.name)
def test_only_public_names_are_used(example):
    for node in ast.walk(ast.parse(example.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.module.startswith("denote"):
            assert node.module in ("denote", "denote.arith", "denote.meanings", "denote.simpl")
            public = {*importlib.import_module(node.module).__all__, "arith", "simpl"}
            assert {alias.name for alias in node.names} <= public
        if isinstance(node, ast.Attribute):
            assert not node.attr.startswith("_")


def mypy(*arguments):
    command = [sys.executable, "-m", "mypy", "--follow-imports=silent", *arguments]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout


@pytest.mark.slow
def test_the_examples_pass_strict_type_checking():
    mypy("--strict", *EXAMPLES)


@pytest.mark.slow
def test_the_manuals_sessions_pass_type_checking(tmp_path):
    for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
        blocks = re.findall(
            r"^```pycon\n(.*?)^```", page.read_text("utf-8"), re.MULTILINE | re.DOTALL
        )
        code = "".join(it.source for it in doctest.DocTestParser().get_examples("\n".join(blocks)))
        (tmp_path / f"page_{page.stem.replace('-', '_')}.py").write_text(code, "utf-8")
    # A session leaves out annotations, and does not check which outcome it got.
    lenient = "no-untyped-def", "no-untyped-call", "union-attr", "index", "untyped-decorator"
    mypy("--strict", *(f"--disable-error-code={code}" for code in lenient), tmp_path)
