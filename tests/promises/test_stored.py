"""What users stored with a release opens whole."""

import json
import pickle
import subprocess
import sys
from pathlib import Path

import pytest
from stored_samples import COMMANDS, facts, output, samples

from denote import arith, draw, simpl

FOLDER = Path(__file__).with_name("version_1")
PICKLES = pickle.loads((FOLDER / "results.pickle").read_bytes())
EXPECTED = json.loads((FOLDER / "expected.json").read_text("utf-8"))
EQUAL = ("term", "normalize", "evaluate", "derive", "step", "graph", "rules", "rule", "memory")


def within(expected, found):
    """Later releases may add attributes."""
    if isinstance(expected, dict):
        return all(within(value, found[key]) for key, value in expected.items())
    if isinstance(expected, list):
        return len(expected) == len(found) and all(map(within, expected, found))
    return expected == found


@pytest.mark.parametrize("name", PICKLES)
def test_a_pickle_shows_all_that_it_showed(name):
    opened = pickle.loads(PICKLES[name])
    assert within(EXPECTED[name], facts(opened))
    assert facts(pickle.loads(pickle.dumps(opened))) == facts(opened)
    if name.split()[-1] in ("derive", "step", "compare", "calculate", "graph", "proof") and opened:
        assert draw(opened) and draw(opened, "html")


@pytest.mark.slow
def test_a_pickle_equals_what_is_made_today():
    for name, made in samples().items():
        assert not name.endswith(EQUAL) or pickle.loads(PICKLES[name]) == made, name


@pytest.mark.slow
def test_what_was_opened_still_runs():
    _, changed, by_name, _ = pickle.loads(PICKLES["languages"])
    assert changed.normalize(arith.parse("pred true")).value == arith.ZERO
    assert by_name.normalize(simpl.parse("let x = y in 1")).value == simpl.Num(1)
    for strategy, rules in zip(
        ("value", "name", "any"), pickle.loads(PICKLES["simpl rules"]), strict=True
    ):
        language = simpl.language(strategy).with_rules(rules)
        assert language.normalize(simpl.parse("(fun x -> x + 1) 2")).value == simpl.Num(3)
    valid = pickle.loads(PICKLES["verifications"])[0]
    assert valid.derivation() == pickle.loads(PICKLES["hoare derivation"])


def test_a_pickle_opens_before_denote_is_imported():
    for name in "simpl explain", "verifications":
        script = "import pickle, sys; pickle.loads(sys.stdin.buffer.read())"
        subprocess.run([sys.executable, "-c", script], input=PICKLES[name], check=True)


@pytest.mark.slow
@pytest.mark.parametrize("arguments", COMMANDS, ids=" ".join)
def test_a_file_gives_what_it_gave(arguments):
    assert output(arguments, FOLDER) == EXPECTED[" ".join(arguments)]
