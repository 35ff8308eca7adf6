"""What a caller has set in Z3 changes no verdict, and stays set."""

import re
from pathlib import Path

import pytest
import z3

import denote
from denote import LimitError, arith, simpl

TRIPLES = {
    "{ x = 0 } while x < 9 invariant x <= 9 do x := x + 1 od { x = 9 }": "valid",
    "{ true } x := y { x <> 123457 }": "invalid",
    "{ true } x := y * y { x >= 0 }": "valid",
    "{ x > 1 & y > 1 } z := x * y { z <> 391 }": "invalid",
    "{ x + x = 2 * y + 1 } skip { false }": "valid",
}
SETTINGS = [
    {"rlimit": 10},
    {"timeout": 1, "solver.timeout": 1},
    {"model": False, "proof": True, "unsat_core": True, "auto_config": False},
    {"smt.max_conflicts": 0, "smt.arith.nl": False, "tactic.default_tactic": "fail"},
    {"smt.arith.solver": 0, "smt.logic": "QF_BV", "combined_solver.ignore_solver1": True},
]


@pytest.fixture(autouse=True)
def defaults_afterwards():
    yield
    z3.reset_params()


@pytest.mark.parametrize("settings", SETTINGS, ids=" ".join)
def test_a_callers_parameters_change_no_verdict(settings):
    z3.set_param(*(part for pair in settings.items() for part in pair))
    before = list(map(z3.get_param, settings))
    assert {triple: simpl.verify(triple).verdict for triple in TRIPLES} == TRIPLES
    assert simpl.language().equivalent("x := y + y", "x := 2 * y").verdict == "proved"
    assert list(map(z3.get_param, settings)) == before


def test_the_theorems_are_proved_under_all_those_parameters():
    z3.set_param(*(part for each in SETTINGS for pair in each.items() for part in pair))
    assert {it.verdict for it in arith.language().prove()} == {"proved"}


@pytest.mark.parametrize(
    "decide",
    [
        lambda: simpl.verify("{ x > 0 } x := x + 1 { x > 1 }"),
        lambda: simpl.language().equivalent("x := y + y", "x := 2 * y"),
        lambda: arith.language("funny2").prove(),
    ],
    ids=["verify", "equiv", "prove"],
)
def test_a_limit_that_cannot_be_lifted_is_an_error(decide):
    z3.set_param("rewriter.max_steps", 0)
    with pytest.raises(LimitError, match=r"`rewriter\.max_steps`"):
        decide()


def test_z3_is_imported_in_one_place():
    package = Path(denote.__file__).parent
    sources = {path.name: path.read_text("utf-8") for path in package.rglob("*.py")}
    assert [name for name, text in sources.items() if re.search(r"(import|from) z3\b", text)] == [
        "z3_defaults.py"
    ]
