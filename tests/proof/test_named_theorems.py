"""`prove` can be asked for some theorems alone, and gives them the verdicts that they have."""

import json

import pytest
from examples import example

from denote import ArgumentValueError, arith, draw


def test_the_command_counts_only_the_named_theorems(denote):
    names = "--theorem", "termination", "--theorem", "values-are-normal", "--theorem", "termination"
    done = denote("prove", "--json", "--variant", "funny1", *names)
    found = [json.loads(line)["theorem"] for line in done.stdout.splitlines()]
    assert (done.returncode, found) == (0, ["values-are-normal", "termination"])
    assert denote("prove", "--variant", "funny1", "--theorem", "determinacy").returncode == 1


def test_an_unknown_name_is_refused_with_the_choices():
    with pytest.raises(ArgumentValueError, match="no theorem `progress`; choose `determinacy`, "):
        arith.language().prove("determinacy", "progress")


def test_coq_leaves_out_a_summary_whose_parts_were_not_asked_for():
    text = draw(example("imp").imp.prove("agreement"), "coq")
    assert "it rests on determinacy, big-step and denotation" in " ".join(text.split())
