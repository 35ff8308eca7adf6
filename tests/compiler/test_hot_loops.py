"""A loop that is compiled for itself gives what the general loop gives, for the same fuel."""

import runpy
from functools import cache, partial
from pathlib import Path
from random import Random

import pytest
from strategies import MEMORY, random_command

from denote import Language, Value, simpl
from denote.core.compiler.rounds import hot_loops

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"
COUNT = "n := 40; s := 1; while 0 < n do {}; n := n - 1 od"
BODIES = [
    "s := s + n",
    "s := - s * 2 - n",
    "if s < n & not n = 7 then s := s + 3 else s := s - 1 fi",
    "if s < 9 or u = 0 then s := s + 1 else skip fi",
    "k := 3; while k > 0 do k := k - 1; s := s + k od",
    "if n = 5 then s := u else s := s + 1 fi",
    "if n = 5 then s := fun x -> x else s := s + 1 fi",
    "if n = 5 then s := fun x -> x else t := s fi",
    "t := s; s := n; n := s; s := t + 1",
]
# A compiled round does not substitute, so it hands these back to the general loop.
SUBSTITUTING = ["f := fun x -> x + n; s := f s", "s := let d = n + n in d * d + s"]


def fresh(language):
    """The limit is read when a language's rules are compiled."""
    return language.with_rules()


@cache
def example(name):
    found = runpy.run_path(str(EXAMPLES / name)).values()
    return [it for it in found if isinstance(it, Language)][-1]


@pytest.fixture
def agree(monkeypatch):
    compiled = []
    rounds_of = hot_loops._add

    def add(compile, loops, loop):
        rounds_of(compile, loops, loop)
        for key, (run, term) in list(loops.items()):
            if not isinstance(run, partial):
                loops[key] = partial(watched, run), term

    def watched(run, memory, fuel, mark):
        """A compiled loop counts only if it does some of the work, and does not hand all back."""
        after = run(memory, fuel, mark)
        compiled.extend([run] * (after[1] < fuel))
        return after

    def outcomes(language, rounds, term, memory, fuels):
        monkeypatch.setattr(hot_loops, "ROUNDS_BEFORE_COMPILING", rounds)
        language = fresh(language)
        runs = (language.normalize, language.evaluate)
        found = [run(term, memory, fuel=fuel) for fuel in fuels for run in runs]
        return [(it, getattr(it, "steps", None), getattr(it, "reason", None)) for it in found]

    def check(language, term, memory=None, fuels=(350, 700, 1_000, 100_000)):
        slowly = outcomes(language, 10**9, term, memory, fuels)
        assert not compiled
        assert outcomes(language, 1, term, memory, fuels) == slowly, term
        was_compiled = bool(compiled)
        compiled.clear()
        return was_compiled

    monkeypatch.setattr(hot_loops, "_add", add)
    return check


@pytest.mark.slow
@pytest.mark.parametrize("strategy", ["value", "name"])
@pytest.mark.parametrize("body", BODIES + SUBSTITUTING)
def test_simpl(agree, strategy, body):
    assert agree(simpl.language(strategy), simpl.parse(COUNT.format(body))) == (body in BODIES)


@pytest.mark.slow
def test_random_bodies(agree):
    random = Random(5)
    for _ in range(25):
        term = simpl.parse(COUNT.format(random_command(random, 3)))
        assert agree(simpl.language(), term, MEMORY, fuels=(900, 5_000)), term


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("imp.py", "X := 0; Y := 1; while X <= 60 do (Y := Y + X; X := X + 1)"),
        ("repeat.py", "x := 90; y := 0; repeat y := y + x % 7 + 50 / x; x := x - 1 until x < 3"),
        ("repeat.py", "x := 90; y := 0; while true do y := y + 50 / x; x := x - 1 od"),
        ("repeat.py", "s := 0; for i := 1 to 70 do s := s + i * i od"),
    ],
)
def test_languages_of_ones_own(agree, name, text):
    assert agree(example(name), example(name).parse(text))


def test_a_dropped_rule_is_missed_in_the_compiled_loop(agree):
    without = simpl.language(without=["B-IfFalse", "E-IfFalse"])
    assert agree(without, simpl.parse(COUNT.format("if n > 5 then skip else skip fi")))


def test_the_fuel_that_a_long_loop_needs_is_exact():
    term = simpl.parse("n := 4000; s := 0; while 0 < n do s := s + n; n := n - 1 od")
    steps = sum(1 for _ in simpl.trace(term))
    assert simpl.normalize(term, fuel=steps) == Value({"n": 0, "s": 4000 * 4001 // 2})
    assert simpl.normalize(term).steps == steps
    assert not isinstance(simpl.normalize(term, fuel=steps - 1), Value)
