"""Laws are proved from the equations, or refuted by a run."""

import json
import pickle
import re
from itertools import product
from random import Random

import pytest
from examples import example

from denote import DenoteError, OutOfFuel, ParseError, Stuck, arith, metavariables, simpl

DEEP = f"iszero {'(pred ' * 30}nv{')' * 30}"
LANGUAGES = {
    "arith": arith.language(), "simpl": simpl.language(), "name": simpl.language("name"),
    "imp": example("imp").imp, "repeat": example("repeat").repeat,
}  # fmt: skip


@pytest.mark.slow
@pytest.mark.parametrize(
    ("language", "left", "right"),
    [
        ("arith", "if iszero nv then 0 else succ (pred nv)", "nv"),
        ("arith", "succ true", "pred false"),
        ("simpl", "while B do C od", "if B then C; while B do C od else skip fi"),
        ("simpl", "while B do skip; C od", "while not not B do C od"),
        ("simpl", "E1 * (E2 + E3)", "E1 * E2 + E1 * E3"),
        ("simpl", "x := 1; C; x := x", "x := 1; C"),
        ("simpl", "n := b + 1; n := n - 1", "n := b * 1"),
        ("simpl", "let x = E1 in E2", "(fun x -> E2) E1"),
        ("name", "let x = E in 1", "1"),
        ("imp", "a + 0", "a"),
        ("repeat", "E / 1", "E + 0"),
    ],
)
def test_a_true_law_is_proved(language, left, right):
    assert LANGUAGES[language].equivalent(left, right).verdict == "proved"


@pytest.mark.parametrize(
    ("language", "left", "right", "shown"),
    [
        ("arith", "pred (succ t)", "t", "t = true"),
        ("arith", DEEP, "true", "nv = 31"),
        ("simpl", "E + 0", "E", "-> fun"),
        ("simpl", "let x = E in 1", "1", "in the memory {}"),
        ("simpl", "x * 0 = 0", "x <> 4321", "{x -> 4321}"),
        ("simpl", "E1 * E2 = 391 & E1 > 1 & E2 > 17", "E1 * E2 = 0 & false", "E1 = 17, E2 = 23"),
        ("repeat", "E / E", "E * 0 + 1", "E = 0"),
    ],
)
def test_a_false_law_is_refuted(language, left, right, shown):
    verdict = LANGUAGES[language].equivalent(left, right)
    assert verdict.verdict == "refuted" and shown in str(verdict.counterexample)
    assert pickle.loads(pickle.dumps(verdict)) == verdict


@pytest.mark.parametrize(
    ("left", "right", "ends"),
    [
        ("while true do skip od", "skip", "gives ⊥, and the right side gives {}"),
        ("while true do skip od", "x := 1 2", "gives ⊥, and the right side gives Wrong"),
        ("C; while true do skip od", "while true do skip od", "gives Wrong, and the right"),
    ],
)
def test_looping_is_neither_ending_nor_going_wrong(left, right, ends):
    verdict = simpl.equivalent(left, right)
    assert verdict.verdict == "refuted" and ends in verdict.details[0]


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("x := 0; while x < 900 do x := x + 1 od", "x := 900"),
        ("while true do skip od", "x := 0; while true do x := x + 1 od"),
    ],
)
def test_spent_fuel_refutes_nothing(left, right):
    assert simpl.equivalent(left, right).verdict == "tested"


def test_a_sequence_may_have_any_length():
    assert simpl.equivalent("x := 1; " * 1_200 + "C", "x := 1; C").verdict == "proved"


def test_a_side_may_be_deeper_than_pythons_stack():
    assert arith.equivalent("succ " * 1_500 + "t", "t").verdict == "refuted"
    assert simpl.equivalent("E" + " + 1" * 1_500, "E + 1500").verdict != "refuted"


def test_a_law_follows_the_equations_and_not_the_rules():
    assert arith.language("funny1").equivalent("if true then t1 else t2", "t1").verdict == "proved"
    (t,) = metavariables("t", arith.Term)
    assert arith.equivalent(arith.If(arith.FALSE, arith.ZERO, t), t).verdict == "proved"
    with pytest.raises(DenoteError, match="no semantic equations"):
        example("stlc").stlc.equivalent("t", "t")
    with pytest.raises(ParseError, match="<right>:1:6"):
        arith.equivalent("t", "succ u")


@pytest.mark.slow
def test_the_command(denote):
    proved, refuted = denote("equiv", "C; skip", "C"), denote("equiv", "--json", "succ v", "v")
    assert (proved.returncode, proved.stdout.split()[0]) == (0, "proved")
    assert (refuted.returncode, json.loads(refuted.stdout)["counterexample"]) == (1, "v = true")
    assert denote("equiv", "--lang", "simpl", "x :=", "skip").stderr.startswith("LEFT:1:5")


GRAMMAR = {
    "T": ["t", "nv", "0", "true", "succ (T)", "pred (T)", "iszero (T)", "if T then T else (T)"],
    "X": ["x", "y", "0", "1", "E", "(X + X)", "(X * X)"],
    "Y": ["B", "true", "X < X", "(Y & Y)", "not (Y)"],
    "Z": ["C", "skip", "x := X", "y := X", "Z; Z", "if Y then Z else Z fi", "while Y do Z od"],
}
VALUES = {
    "t": ["true", "false", "0", "1", "2", "3", "wrong"],
    "nv": ["0", "1", "2", "3"],
    "E": ["0", "x", "y + 1"],
    "B": ["false", "x < 1", "y = 1"],
    "C": ["skip", "x := 1", "y := x + 1", "while true do skip od"],
}
MEMORIES = [{}, {"x": 0}, {"x": 2, "y": 1}, {"x": 0, "y": 0}, {"x": simpl.parse("fun a -> a")}]


def drawn(symbol, random, depth):
    form = random.choice([it for it in GRAMMAR[symbol] if depth or not GRAMMAR.keys() & {*it}])
    return "".join(drawn(c, random, depth - 1) if c in GRAMMAR else c for c in form)


def ends(text, values, memories=MEMORIES, fuel=12):
    for name, value in values.items():
        text = f" {text} ".replace("(", "( ").replace(")", " )").replace(";", " ;")
        text = text.replace(f" {name} ", f" ( {value} ) ").replace(f" {name} ", f" ( {value} ) ")
    if "t" in values:
        return [arith.interpret(arith.parse(text))]
    outcomes = (simpl.interpret(simpl.parse(text), fuel=fuel)(memory) for memory in memories)
    return ["wrong" if isinstance(it, Stuck) else it for it in outcomes]


def checked(module, left, right):
    """The verdict on a law. A counterexample must really tell the two sides apart."""
    found = module.equivalent(left, right)
    if found.verdict == "refuted":
        terms, _, memory = str(found.counterexample).partition("in the memory ")
        _, *pieces = re.split(r"(?:^|, )(t|nv|E|B|C) = ", terms.removesuffix(", "))
        values = dict(zip(pieces[::2], pieces[1::2], strict=True))
        if module is arith:
            values = {"t": "0", **values}
        start = values, [simpl.parse_memory(memory or "{}")], 10_000
        assert ends(left, *start) != ends(right, *start), (left, right, str(found.counterexample))
    return found.verdict


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_random_laws_against_brute_force(seed):
    """Of many pairs, the prover gets the first that brute force cannot tell apart, and one more."""
    random, symbol = Random(seed), "TXYZZT"[seed % 6]
    module, names = (arith, ["t", "nv"]) if symbol == "T" else (simpl, ["E", "B", "C"])
    rows = [dict(zip(names, it, strict=True)) for it in product(*map(VALUES.get, names))]
    met = {}
    for _ in range(200):
        text = drawn(symbol, random, 2)
        table = tuple(end for row in rows for end in ends(text, row))
        if met.setdefault(table, text) != text and len(met) > 2:
            break
    assert met[table] != text
    assert checked(module, met[table], text) != "tested" or "while" in met[table] + text
    other = next(it for it in met if it != table)
    pairs = [pair for pair in zip(other, table, strict=True) if pair[0] != pair[1]]
    is_plain = any(OutOfFuel not in map(type, pair) for pair in pairs)
    verdict = checked(module, met[other], text)
    assert verdict == "refuted" if is_plain else verdict != "proved"


def test_each_assignment_may_need_the_one_before():
    counting = "x := 0; " + "x := x + 1; " * 12 + "C"
    assert simpl.equivalent(counting, "x := 12; C").verdict == "proved"
