"""Bytecode is read on just the Pythons that CI tests, and on any other nothing rests on it."""

import dis
import functools
import re
import sys
import tomllib
from pathlib import Path

import pytest
from examples import example

from denote import Value, arith, draw, simpl
from denote.core.compiler import inlining
from denote.core.denotations.equation_trees import read_function
from denote.core.symbolic import bytecode, frames
from denote.core.symbolic.unknowns import Raises, Unread, leaves, variable

ROOT = Path(__file__).parents[2]
REASON = bytecode._untested("cpython", (3, 99, 0, "final", 0))


def tree_of(function):
    return read_function(function, [variable(0, int)]).tree


def test_the_reader_the_package_the_manual_and_ci_name_the_same_pythons():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    claimed = re.findall(r"Python :: (3\.\d+)", "\n".join(project["classifiers"]))
    (tested,) = re.findall(r"^pythons=\((.*)\)$", (ROOT / ".ci/run").read_text("utf-8"), re.M)
    assert claimed == tested.split() == list(bytecode.PYTHONS)
    assert project["requires-python"] == f">={claimed[0]}"
    for page in "README.md", "docs/proofs.md":
        assert f"CPython {claimed[0]} to {claimed[-1]}" in (ROOT / page).read_text("utf-8")


@pytest.mark.parametrize(
    ("implementation", "version", "name"),
    [
        ("cpython", (3, 99, 0, "final", 0), "Python 3.99"),
        ("cpython", (3, 15, 0, "alpha", 2), "Python 3.15 alpha"),
        ("pypy", (3, 11, 9, "final", 0), "pypy 3.11"),
    ],
)
def test_another_version_or_implementation_is_untested(implementation, version, name):
    assert bytecode._untested(implementation, version).endswith(f"this is {name}")


@pytest.fixture
def untested(monkeypatch):
    monkeypatch.setattr(bytecode, "UNTESTED", REASON)
    monkeypatch.setattr(bytecode, "program", lambda _: pytest.fail("bytecode was read"))
    monkeypatch.setattr(inlining, "_body", inlining._body.__wrapped__)  # Past its cache.


def test_on_an_untested_python_what_needs_a_function_is_only_tested(untested):
    proof = arith.language().with_rules().prove()
    assert [it.theorem for it in proof if it.verdict != "proved"] == ["denotation"]
    law = simpl.language().with_rules().equivalent("E + 0", "0 + E")
    for verdict in proof["denotation"], law:
        assert verdict.verdict == "tested" and REASON in verdict.details[1]


@pytest.mark.slow
def test_on_an_untested_python_no_operation_is_taken_on_trust(untested):
    verdict = example("imp").imp.with_rules().prove()["big-step"]
    assert verdict.verdict == "tested" and REASON in verdict.details[1]


def test_on_an_untested_python_programs_run_and_are_drawn(untested):
    language = simpl.language().with_rules()
    term = language.parse("n := 4000; while 0 < n do n := n - 1 od")
    comparison = language.compare(term)
    assert comparison.agree and comparison.small == Value({"n": 0})
    assert "⟦C1; C2⟧ = sequence(⟦C1⟧, ⟦C2⟧)" in draw(language.equations)
    assert "stays abstract" in draw(language.rules, "coq")


def test_a_model_that_leaves_the_stack_wrong_is_not_believed(monkeypatch):
    monkeypatch.setattr(frames.Activation, "UNARY_NEGATIVE", lambda self, _: self.stack.append(0))
    assert "UNARY_NEGATIVE" in tree_of(lambda n: -n).what


def test_the_small_integers_of_a_function_are_among_its_constants():
    assert {7, 255, 1000} <= {*bytecode.constants((lambda n: n * 7 + 255 - 1000).__code__)}


def test_a_generator_expression_takes_its_iterator_at_once():
    tree = tree_of(lambda n: [(n for _ in None), n][1])
    assert isinstance(tree, Raises) and tree.exception is TypeError


if sys.version_info >= (3, 14):

    def test_the_common_constants_are_pythons_own():
        own = dis._common_constants
        assert [*map(repr, frames._COMMON_CONSTANTS[: len(own)])] == [*map(repr, own)]

    def test_a_placeholder_is_not_taken_for_an_argument():
        first = functools.partial(lambda a, *_: a is None, functools.Placeholder, 1)
        assert [type(leaf) for leaf in leaves(tree_of(first))] == [Unread]


if sys.version_info >= (3, 15):

    def test_a_lazy_import_is_read_as_what_it_imports():
        exec("lazy from errno import EDOM\ndef f(n): return n == EDOM", scope := {})
        assert tree_of(scope["f"]).value.operator == "=="
