"""Marking written traces and derivations."""

import pickle

import pytest

from denote import DenoteError, ParseError, arith, draw, simpl

SEQUENCE = "(x := 1; y := 2; z := 3, {})"


def blamed(marking):
    return [error.line for error in marking.errors]


@pytest.mark.parametrize(
    "work",
    [
        "0",
        "succ true",
        "pred (succ (pred 0)) --> pred 1 --> 0",
        "pred (pred 2) ->\npred 1 →\n0",
        "pred (pred 2) --> [E-Pred]\npred 1 ⟶ [PredSucc]\n0",
        "pred (pred 2)\n\n--> pred 1  // inner first\n\n/* then */ --> 0;",
        "pred (pred 2)\n--> pred 1 (E-Pred, e_predsucc)\n--> (0) (predsucc)",
        "pred (pred 2)\n--> pred 1\n      [E-PredSucc]\n--> 0 []",
        "if iszero 0\n  then 1\n  else 2\n--> if true\n  then 1\n  else 2 --> 1",
        "pred (pred 2) --> pred 1\npred 1 --> 0",
        "pred 1 --> 0\niszero 0 --> true",
        "succ (if true then false else 0) --> succ false",
        "pred 1\n--> 0\n\ntrue\n\n0\n\niszero 0 ⇓ true\n  0 ⇓ 0\n\n0 ==> 0",
        "pred (pred 2) --> pred 1 [E-Pred]\n  pred 2 --> 1 [E-PredSucc]",
        "pred (pred 2)\n--> pred 1\n    pred 2 --> 1\n--> 0",
        "if true then 0 else 1 ⇓ 0 [If]\n\t0 ⇓ 0\n\n    true ⇓ true (value)",
        "if true then 0 else 1 ⇓ 0\n     true ⇓ true\n  0 ⇓ 0",
        "succ (if true\n      then 0 else 1) ⇓\n  1\n  if true\n  then 0\n  else 1 ⇓ 0\n"
        "    true\n      ⇓ true\n    0 ⇓ 0",
        "iszero 1 ⇓ false [B-IsZero]\n  1 ⇓ 1 [Succ]\n    0 ⇓ 0",
    ],
)
def test_right_work_in_arith(work):
    assert arith.check(work).verdict == "correct"


@pytest.mark.parametrize(
    "work",
    [
        "(x := y, {y -> 2}) -> (x := 2, {y ↦ 2}) -> {y -> 2, x -> 2}",
        "(fun x -> x + 1) 2 -> 2 + 1 -> 3 (E-Op)",
        "(fun x -> fun y -> x) 1 -> fun z -> 1",
        "(λx -> λy. x) 1 → λq |-> 1 (App)",
        "(fun f -> f (x)) (fun y -> y) --> (fun y -> y) (x)",
        "(1 + 2 + 3, {x -> 1}) --> 3 + 3 --> (6, {x -> 1})",
        "1 + 2 + 3 --> 3 + 3\n  1 + 2 --> 3",
        "1 + 2 + 3\n--> 3\n  + 3 --> 6",
        "(x := 1;\n y := 2,\n {})\n--> (y := 2,\n {x\n -> 1}) --> {x -> 1, y -> 2}",
        "⟨skip, {}⟩ ⟶ {}",
        "1 + 2 ⇓ 3\n  2 ⇓ 2\n  1 ⇓ 1",
        "(x + x, {x -> 3}) ⇓ (6, {x -> 3})\n  x ⇓ 3\n  x ⇓ 3",
        "(f := fun a -> a, {}) ⇓ {f -> fun b -> b}\n  fun c -> c ⇓ fun d -> d",
        "(while false do skip od, {}) ⇓ {} [While]\n  false ⇓ false [b-bool]",
        f"{SEQUENCE} ⇓ {{x -> 1, y -> 2, z -> 3}}\n"
        "  (x := 1; y := 2, {}) ⇓ {x -> 1, y -> 2}\n"
        "    (x := 1, {}) ⇓ {x -> 1}\n      1 ⇓ 1\n"
        "    (y := 2, {x -> 1}) ⇓ {x -> 1, y -> 2}\n      2 ⇓ 2\n"
        "  (z := 3, {x -> 1, y -> 2}) ⇓ {x -> 1, y -> 2, z -> 3}\n    3 ⇓ 3",
        "((skip; skip); skip, {}) ⇓ {}\n  skip ⇓ {}\n"
        "  skip; skip ⇓ {}\n    skip ⇓ {}\n    skip ⇓ {}",
        "(skip; skip; skip, {}) --> (skip; skip, {}) [Seq] --> (skip, {}) [SeqDone] --> {}",
    ],
)
def test_right_work_in_simpl(work):
    assert str(simpl.check(work)) == "correct"


@pytest.mark.parametrize(
    ("language", "work", "line", "words"),
    [
        (arith, "pred (pred 2)\n--> 0", 2, "two steps in one: expected `pred (succ 0)`"),
        (arith, "pred (pred (pred 3))\n--> 0", 2, "3 steps in one"),
        (arith, "iszero (succ (pred 0))\n--> true", 2, "but found `true`"),
        (arith, "pred (succ true)\n--> true", 2, "no step is possible"),
        (arith, "pred (succ (iszero 0))\n--> iszero 0\n--> true", 2, "wrong redex: E-PredSucc"),
        (arith, "if true then pred 1 else 0\n--> if true then 0 else 0\n--> 0", 2, "wrong redex"),
        (arith, "pred 1\n--> pred 1\n--> 0", 2, "nothing has changed"),
        (arith, "pred 1\n--> 0\n--> 0", 3, "`0` is a value"),
        (arith, "pred 1 -->\n0 [Pred]", 2, "expected E-PredSucc, but found Pred"),
        (arith, "pred 1\n--> 0 [E-PredSuc]", 2, "did you mean `E-PredSucc`"),
        (arith, "pred 1\n--> 0 [B-PredSucc]", 2, "no rule for this arrow"),
        (arith, "pred (pred 3)\n--> pred 7\n--> 1", 2, "but found `pred 7`"),
        (arith, "pred (pred 3)\n--> pred 7\n--> 6", 2, "but found `pred 7`"),
        (arith, "pred (pred 3) --> pred 2\npred 1 --> 0", 2, "does not go on"),
        (arith, "pred 1 ⇓ 0", 1, "missing premise: B-PredZero or B-PredSucc needs"),
        (arith, "pred 1 ⇓ 0\n  0 ⇓ 0", 1, "but line 2 starts `0` ⇓"),
        (arith, "pred 1 ⇓ 0\n  1 ⇓ 1\n  0 ⇓ 0", 1, "B-PredSucc takes 1, and has no use for line 3"),
        (arith, "pred 1 ⇓ 0\n" + "  1 ⇓ 1\n" * 50, 1, "at most 2, but found 50"),
        (arith, "pred 1 ⇓ 1\n  1 ⇓ 1", 1, "wrong result: expected `0` by B-PredSucc"),
        (arith, "succ true ⇓ 1\n  true ⇓ true", 1, "needs a numeric value, and `true` is not"),
        (arith, "pred 1 ⇓ 0 [B-PredSucc]\n  1 ⇓ 0", 2, "wrong result"),
        (arith, "pred 2 ⇓ 1\n  3 ⇓ 2", 2, "wrong result"),
        (arith, "iszero (pred 1) ⇓ true\n  pred 1 ⇓ 0", 2, "missing premise"),
        (arith, "pred (pred 2) --> pred 1\n  pred 2 --> 0", 2, "wrong result"),
        (arith, "pred (pred 2) --> pred 1 [PredSucc]\n  pred 2 --> 1", 1, "expected E-Pred,"),
        (simpl, "(1 + 2) * (3 + 4)\n--> (1 + 2) * 7\n--> 3 * 7 --> 21", 2, "turn of `1 + 2`"),
        (simpl, "(x := 1; skip, {})\n--> (skip, {})\n--> {}", 2, "wrong memory"),
        (simpl, "(x := 1; skip, {})\n--> (skip, {x -> 1}) [Seq]\n--> {x -> 1}", 2, "rule name"),
        (simpl, "(skip, {})\n--> {}\n--> {}", 3, "is a final memory"),
        (simpl, "(1, {}) ⇓ (1, {x -> 1})", 1, "wrong result"),
        (simpl, "(x, {}) ⇓ 1", 1, "`x` to be set in the memory"),
        (simpl, "1 + 1 ⇓ 2\n  1 ⇓ 1", 1, "missing premise"),
        (simpl, "1 + 2 ⇓ 3\n  1 ⇓ 5\n  2 ⇓ 2", 2, "expected `1` by B-Num, but found `5`"),
        (simpl, "1 + 2 ⇓ 7\n  1 ⇓ 5\n  2 ⇓ 2", 2, "expected `1` by B-Num, but found `5`"),
        (simpl, "false & true ⇓ false\n  false ⇓ false\n  true ⇓ true", 1, "extra premise"),
        (simpl, f"{'1 + ' * 40}x\n--> 2 + {'1 + ' * 38}y", 2, "but found"),
    ],
)
def test_one_slip_is_one_error(language, work, line, words):
    marking = language.check(work)
    assert blamed(marking) == [line]
    assert words in str(marking)


def test_two_slips_are_two_errors():
    assert blamed(simpl.check("1 + 2 ⇓ 9\n  1 ⇓ 5\n  2 ⇓ 2")) == [1, 2]
    assert blamed(arith.check("pred (pred 3)\n--> pred 7\n--> 4")) == [2, 3]


def test_a_difference_far_into_a_long_line_is_shown():
    rest = "; skip" * 30
    marking = simpl.check(f"(skip{rest}; x := 1, {{}}) --> ({rest[2:]}; x := 2, {{}})")
    assert marking.errors[0].message.endswith("which has `2` in place of `1`")


@pytest.mark.parametrize("work", ["pred 1", "pred (pred 2) --> pred 1", "pred 1\n\npred 0 --> 0"])
def test_a_trace_that_stops_early_is_incomplete(work):
    marking = arith.check(work)
    assert (marking.verdict, marking.errors) == ("incomplete", ())
    assert "can still step, by E-PredSucc" in marking.note


def test_every_successor_and_every_derivation_counts():
    funny = arith.language("funny1")
    assert funny.check("if true then 0 else 1 --> 1").verdict == "correct"
    assert funny.check("succ (if true then 0 else 0) --> 1 [Funny1]").verdict == "correct"
    work = "(1 + 2) * (3 + 4) --> (1 + 2) * 7 [OpRight] --> 3 * 7 --> 21"
    assert simpl.check(work, strategy="any").verdict == "correct"


def test_the_strategy_and_the_users_rules_are_followed():
    work = "(fun x -> 1) y --> 1"
    assert simpl.check(work, strategy="name").verdict == "correct"
    assert simpl.check(work).verdict == "incorrect"
    own = arith.language(rules="succ true --> 0 [E-Mine]", without=["E-PredZero"])
    assert own.check("pred (succ true) --> pred 0 (mine)").verdict == "correct"
    with pytest.raises(DenoteError, match="no big-step rules"):
        simpl.check("1 ⇓ 1", strategy="any")


def test_work_must_start_from_the_goal():
    goal = arith.parse("pred 2")
    assert arith.check("pred 2 --> 1", goal=goal).verdict == "correct"
    for work in ("pred 1\n--> 0", "pred 1\n--> 1", "pred 1 ⇓ 1\n  2 ⇓ 2"):
        marking = arith.check(work, goal=goal)
        assert blamed(marking) == [1]
        assert "expected `pred (succ (succ 0))`" in str(marking)
    assert simpl.check("x --> 3", memory={"x": 3}).verdict == "correct"
    assert blamed(simpl.check("(x, {x -> 4})\n--> 4", memory={"x": 3})) == [1]


@pytest.mark.parametrize(
    ("work", "place", "words"),
    [
        ("// nothing", (1, 1), "only comments"),
        (" ", (1, 1), "empty"),
        ("--> 0", (1, 1), "before this arrow"),
        ("pred 0\n-->", (2, 1), "after this arrow"),
        ("pred 0\n-->* 0", (2, 1), "an arrow of its own"),
        ("pred 1\n0", (2, 1), "expected an arrow"),
        ("pred (pred 1\n--> pred 0", (1, 6), "never closed"),
        ("pred 1\n--> 0)", (2, 6), "closes nothing"),
        ("pred 1\n--> 0 [E-Pred)", (2, 14), "expected `]`"),
        ("pred 1 ⇓ 0 [B-PredSucc]\n  suc 0 ⇓ 1", (2, 3), "`succ`"),
        ("pred 1 ⇓ 0 ⇓ 0", (1, 12), "a second arrow"),
        ("pred 1 ⇓ 0\n  1 ⇓ 1\n  1", (3, 3), "expected a judgment"),
        ("1 ⇓ 1\n----", (2, 1), "a conclusion under this bar"),
        ("pred 1 [E-PredSucc]\n--> 0", (1, 1), "end of its step"),
    ],
)
def test_unreadable_work_is_refused_with_its_place(work, place, words):
    with pytest.raises(ParseError) as caught:
        arith.check(work)
    assert (caught.value.line, caught.value.column) == place
    assert words in caught.value.message


@pytest.mark.slow
def test_depth_and_length_are_no_obstacle():
    tree = simpl.derive(simpl.parse("while x > 0 do x := x - 1 od"), {"x": 1050})
    assert simpl.check(draw(tree, "outline")).verdict == "correct"
    deep = "succ " * 5000
    assert blamed(arith.check(f"{deep}pred 1\n--> {deep}1")) == [2]


def test_a_marking_is_a_value():
    marking = arith.check("pred 1 --> 1")
    assert {pickle.loads(pickle.dumps(marking))} == {marking}
