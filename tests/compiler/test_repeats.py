"""A run that comes back to a state ends at once. No other run is said to loop."""

import json
import pickle

import pytest

from denote import OutOfFuel, Value, arith, simpl

OMEGA = "(fun x -> x x) (fun x -> x x)"
VAST = 10**15


@pytest.mark.slow
@pytest.mark.parametrize("run", [simpl.normalize, simpl.evaluate])
@pytest.mark.parametrize("strategy", ["value", "name"])
@pytest.mark.parametrize(
    "text",
    [
        OMEGA,
        f"1 + {OMEGA}",
        "while true do skip od",
        "x := 0; while true do x := 1 - x od",
        "x := 5000; while true do if x > 0 then x := x - 1 else x := 7 fi od",
    ],
)
def test_a_cycle_needs_no_fuel_to_run_out(run, strategy, text):
    outcome = run(simpl.parse(text), strategy=strategy, fuel=VAST)
    assert outcome == OutOfFuel(VAST)
    assert outcome.loops
    assert pickle.loads(pickle.dumps(outcome)).loops


def test_rules_of_ones_own_that_go_round():
    language = arith.language(rules="iszero t1 --> iszero t1  [E-IsZeroZero]")
    assert language.normalize(arith.parse("succ (iszero 0)"), fuel=VAST).loops


@pytest.mark.parametrize("run", [simpl.normalize, simpl.evaluate])
def test_a_run_that_only_looks_alike_does_not_loop(run):
    counting = run(simpl.parse("x := 0; while true do x := x + 1 od"), fuel=50_000)
    assert counting == OutOfFuel(50_000)
    assert not counting.loops
    assert isinstance(run(simpl.parse("; ".join(["x := 1"] * 6_000))), Value)
    identity = "let two = fun f -> fun x -> f (f x) in (two two two) (two two two (fun n -> n)) 0"
    assert run(simpl.parse(identity)) == Value(simpl.Num(0))


@pytest.mark.slow
def test_the_command_says_so(denote):
    done = denote("compare", "-e", OMEGA)
    assert done.returncode == 3
    assert (done.stdout + done.stderr).count("loops") == 1
    line = json.loads(denote("run", "--json", "-e", OMEGA).stdout)
    assert (line["outcome"], line["loops"]) == ("out-of-fuel", True)
