"""All that denote prints passes `check`, and one changed line is one error."""

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from strategies import MEMORY, arith_terms, simpl_programs

from denote import Derivation, OutOfFuel, arith, draw, simpl

FUEL = 60
ARITH = st.tuples(
    st.sampled_from([None, "wrong", "funny1", "funny2", "branches-first"]).map(arith.language),
    arith_terms(),
    st.none(),
)
SIMPL = st.tuples(
    st.sampled_from(["value", "name", "any"]).map(simpl.language), simpl_programs(), st.just(MEMORY)
)
RUNS = ARITH | SIMPL


def trace_of(language, term, memory):
    assume(not isinstance(language.normalize(term, memory, fuel=FUEL), OutOfFuel))
    return draw(language.trace(term, memory), "outline")


def derivation_of(language, term, memory):
    assume("any order" not in language.name)
    derivation = language.derive(term, memory, fuel=FUEL)
    assume(isinstance(derivation, Derivation))
    return draw(derivation, "outline")


def with_another_result(line, arrow):
    """The line with something after its arrow that no rule could give there."""
    left, _, rest = line.partition(f"{arrow} ")
    right, _, names = rest.rpartition("   [")
    changed = right.replace("{", "{stray -> 0, ") if "{" in right else "777"
    return f"{left}{arrow} {changed}   [{names}"


@pytest.mark.slow
@settings(max_examples=100)
@given(RUNS, st.data())
def test_traces(run, data):
    language = run[0]
    lines = trace_of(*run).split("\n")
    assert language.check("\n".join(lines)).verdict == "correct"
    steps = [index for index, line in enumerate(lines) if line.startswith("-->")]
    if steps:
        at = data.draw(st.sampled_from(steps))
        for changed in (with_another_result(lines[at], "-->"), f"{lines[at][:-1]}, E-Other]"):
            marking = language.check("\n".join([*lines[:at], changed, *lines[at + 1 :]]))
            assert [error.line for error in marking.errors] == [at + 1]
        assert language.check("\n".join(lines[: steps[-1]])).verdict == "incomplete"


@pytest.mark.slow
@settings(max_examples=100)
@given(RUNS, st.data())
def test_derivations(run, data):
    language = run[0]
    lines = derivation_of(*run).split("\n")
    assert str(language.check("\n".join(lines))) == "correct"
    at = data.draw(st.integers(0, len(lines) - 1))
    for changed in (with_another_result(lines[at], "⇓"), f"{lines[at][:-1]}Other]"):
        marking = language.check("\n".join([*lines[:at], changed, *lines[at + 1 :]]))
        assert [error.line for error in marking.errors] == [at + 1]
    if len(lines) > 1:
        assert language.check("\n".join(lines[:-1])).verdict == "incorrect"


@pytest.mark.slow
@settings(max_examples=100)
@given(RUNS)
def test_the_trees_of_steps(run):
    language, term, memory = run
    for step in language.successors(term, memory)[:5]:
        marking = language.check(draw(step, "outline"))
        assert marking.errors == ()
        assert marking.verdict == "correct" or not step.derivation.premises
