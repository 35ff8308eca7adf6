"""A value that keeps doubling in size is stopped, in any language and in each style."""

from dataclasses import dataclass
from fractions import Fraction

import pytest
from examples import example

from denote import (
    Category,
    Language,
    LimitError,
    Memory,
    Node,
    Rule,
    metavariables,
    operation,
    simpl,
    steps,
)  # fmt: skip
from denote.core.base import limits
from denote.core.denotations.meaning_machine import result_of
from denote.meanings import compose, fix, lift, store, variable

RUNS = {
    "small-step": lambda language, term: language.normalize(term),
    "big-step": lambda language, term: language.evaluate(term),
    "denotational": lambda language, term: language.interpret(term)({}),
    "derivation": lambda language, term: language.derive(term),
    "trace": lambda language, term: list(language.trace(term)),
    "graph": lambda language, term: language.graph(term, max_nodes=100_000),
}
# The loop is compiled in the rounds in which `x` is still 1.
LATE = "x := 1; n := 0; while true do n := n + 1; x := x * x; if n < 300 then skip else x := x + 1"


@pytest.mark.parametrize("run", RUNS)
def test_a_users_language_stops_a_loop_that_squares(run):
    language = example("imp").imp
    with pytest.raises(LimitError, match="100,000 digits"):
        RUNS[run](language, language.parse("x := 2; while true do x := x * x"))


@pytest.mark.parametrize("run", ["small-step", "big-step", "denotational"])
def test_a_compiled_loop_is_stopped_too(run):
    with pytest.raises(LimitError, match="100,000 digits"):
        RUNS[run](simpl.language(), simpl.parse(f"{LATE} fi od"))


def test_a_sum_passes_in_each_style():
    found = simpl.compare(simpl.parse("x := x + x; y := x - 1; x := -x"), {"x": 1 << 400_000})
    assert found.verdict == "agree" and found.small.value["x"] == -(1 << 400_001)


class Exp(Node, sort=True): ...


class Num(Exp, notation="{value}"):
    value: int


class Grow(Exp, notation="grow {operand}"):
    operand: Exp


@operation(Exp, "{0}²")
def squared(numeral):
    return Num(numeral.value**2)


def test_an_integer_inside_a_term_counts():
    (e,), values = metavariables("e", Exp), Category(Exp, "v", "a value", [])
    rule = Rule("E-Grow", steps(Grow(e), Grow(squared(e))))
    language = Language("growing", terms=[Num, Grow], values=values, small_step=[rule])
    with pytest.raises(LimitError, match="100,000 digits"):
        language.normalize(Grow(Num(2)))


@dataclass(frozen=True)
class Boxed:
    n: int


@pytest.mark.parametrize(
    ("start", "grown"),
    [
        (Fraction(1, 2), lambda it: it * it),
        (Boxed(2), lambda it: Boxed(it.n * it.n)),
        ("a", lambda it: it + it),
        ((1,), lambda it: it + it),
    ],
)
def test_other_values_are_stopped(start, grown, monkeypatch):
    monkeypatch.setattr(limits, "PRINTED_CHARACTERS", 1_000)
    loop = fix(lambda again: compose(store("x", lift(grown, variable("x"))), again))
    with pytest.raises(LimitError, match="grew too"):
        result_of(loop, Memory({"x": start}), 22)
