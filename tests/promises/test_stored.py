"""What users stored with a release opens whole."""

import json
import pickle
import subprocess
import sys
from pathlib import Path

import pytest
from stored_samples import COMMANDS, facts, later_samples, output, samples

from denote import arith, draw, simpl

FOLDERS = {version: Path(__file__).with_name(version) for version in COMMANDS}
PICKLES = {v: pickle.loads((it / "results.pickle").read_bytes()) for v, it in FOLDERS.items()}
EXPECTED = {v: json.loads((it / "expected.json").read_text("utf-8")) for v, it in FOLDERS.items()}
each_version = pytest.mark.parametrize("version", FOLDERS)
EQUAL = ("term", "normalize", "evaluate", "derive", "step", "graph", "rules", "rule", "memory")


def within(expected, found):
    """Later releases may add attributes."""
    if isinstance(expected, dict):
        return all(within(value, found[key]) for key, value in expected.items())
    if isinstance(expected, list):
        return len(expected) == len(found) and all(map(within, expected, found))
    return expected == found


@pytest.mark.parametrize(("version", "name"), [(v, it) for v in FOLDERS for it in PICKLES[v]])
def test_a_pickle_shows_all_that_it_showed(version, name):
    opened = pickle.loads(PICKLES[version][name])
    assert within(EXPECTED[version][name], facts(opened))
    assert facts(pickle.loads(pickle.dumps(opened))) == facts(opened)
    if name.split()[-1] in ("derive", "step", "compare", "calculate", "graph", "proof") and opened:
        assert draw(opened) and draw(opened, "html")


def test_a_pickle_equals_what_is_made_today():
    today = samples() | later_samples()
    for stored in PICKLES.values():
        names = [name for name in stored if name.endswith(EQUAL)]
        assert len(names) > 20
        assert [name for name in names if pickle.loads(stored[name]) != today[name]] == []


@each_version
def test_what_was_opened_still_runs(version):
    _, changed, by_name, _ = pickle.loads(PICKLES[version]["languages"])
    assert changed.normalize(arith.parse("pred true")).value == arith.ZERO
    assert by_name.normalize(simpl.parse("let x = y in 1")).value == simpl.Num(1)
    for strategy, rules in zip(
        ("value", "name", "any"), pickle.loads(PICKLES[version]["simpl rules"]), strict=True
    ):
        language = simpl.language(strategy).with_rules(rules)
        assert language.normalize(simpl.parse("(fun x -> x + 1) 2")).value == simpl.Num(3)
    valid = pickle.loads(PICKLES[version]["verifications"])[0]
    assert valid.derivation() == pickle.loads(PICKLES[version]["hoare derivation"])


@each_version
def test_a_pickle_opens_before_denote_is_imported(version):
    for name in "simpl explain", "verifications":
        script = "import pickle, sys; pickle.loads(sys.stdin.buffer.read())"
        subprocess.run([sys.executable, "-c", script], input=PICKLES[version][name], check=True)


@pytest.mark.parametrize(
    ("version", "arguments"), [(v, it) for v in FOLDERS for it in COMMANDS[v]], ids=str
)
def test_a_file_gives_what_it_gave(version, arguments):
    assert output(arguments, FOLDERS[version]) == EXPECTED[version][" ".join(arguments)]
