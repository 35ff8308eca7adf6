"""Work gets the same verdict in each layout and spelling that people use."""

import pytest

from denote import ParseError, arith, draw, simpl


def blamed(marking):
    return [error.line for error in marking.errors]


IF_TREE = """\
                 ───── B-Value
                 0 ⇓ 0
          ──────────────── B-IsZeroZero     ----- [B-Value]
          iszero 0 ⇓ true                   1 ⇓ 1
(B-IfTrue) ———————————————————————————————————————
           if iszero 0 then 1 else 0 ⇓ 1
"""

RIGHT_IN_ARITH = [
    *(f"pred 1 {arrow} 0" for arrow in ("−→", "--->", "~>")),
    *(f"pred 1 {arrow} 0\n  1 {arrow} 1" for arrow in ("=>", "⇒", "⇓e", "⇓a")),
    "pred 1 --> 0 {E-PredSucc}",
    "pred 1 --> 0 :: E-PredSucc",
    "1. pred (pred 2)\n2. --> pred 1\n3. --> 0",
    "1) pred 1 ⇓ 0\n2)   1 ⇓ 1",
    "9: pred (pred 2) --> pred 1\n10: pred 1 --> 0",
    "pred (succ\n1) --> 1",
    # A stray space, and uneven siblings.
    "pred (pred (pred 3)) --> pred (pred 2)\n pred (pred 2) --> pred 1\n--> 0",
    "pred (pred (pred 3)) --> pred (pred 2)\n pred (pred 2) --> pred 1 --> 0",
    "if true then 0 else 1 ⇓ 0\n  true ⇓ true\n   0 ⇓ 0",
    "if iszero 0 then 0 else 1 ⇓ 0\n  iszero 0 ⇓ true\n    0 ⇓ 0\n   0 ⇓ 0",
    "if iszero 0 then 0 else 1 ⇓ 0\n  iszero 0 ⇓ true\n  0 ⇓ 0\n 0 ⇓ 0",
    " pred 1 ⇓ 0\n 1 ⇓ 1",
    "0 ⇓ 0\n true ⇓ true",
    "pred 1 ⇓ 0\n  1 ⇓ 1\n\n pred 0 ⇓ 0\n   0 ⇓ 0",
    "pred 1 --> 0\n\n pred (pred 2) --> pred 1 --> 0",
    # Premises above.
    "1 ⇓ 1\npred 1 ⇓ 0",
    "1 ⇓ 1\n\npred 1 ⇓ 0\n\n\niszero (pred 1) ⇓ true",
    "true ⇓ true     0 ⇓ 0\n  if true then 0 else 1 ⇓ 0",
    "0 ⇓ 0\n    pred 0 ⇓ 0\n  pred (pred 0) ⇓ 0",
    "0 ⇓ 0\nsucc 0 ⇓ 1 [B-Succ]\npred 1 ⇓ 0",
    # Bars.
    IF_TREE,
    IF_TREE.replace("\n", "\n\n"),
    "\n".join(" ".join(line.split()) for line in IF_TREE.splitlines()),
    "true ⇓ true, 0 ⇓ 0\n----\nif true then 0 else 1 ⇓ 0",
    "true ⇓ true\n0 ⇓ 0\n======== B-IfTrue\nif true then 0 else 1\n  ⇓ 0",
    "---\ntrue ⇓ true\n---\n0 ⇓ 0\n---\nif true then 0 else 1 ⇓ 0",
    "B-Value ─────\n        1 ⇓ 1\nB-PredSucc ─────────\n           pred 1 ⇓ 0",
    "1 ⇓ 1\n-------B-PredSucc\npred 1 ⇓ 0",
    "1.   1 ⇓ 1\n   ---------- PredSucc\n2. pred 1 ⇓ 0",
    "pred 1 --> 0\n------------ E-Succ\nsucc (pred 1) --> 1",
    "pred 1 --> 0\n\n--------\n\npred 2 --> 1",
    "0 ⇓ 0         1 ⇓ 1\n----------    ----------\npred 0 ⇓ 0    pred 1 ⇓ 0",
]


@pytest.mark.parametrize("work", RIGHT_IN_ARITH)
def test_right_work(work):
    assert str(arith.check(work)) == "correct"


@pytest.mark.parametrize(
    "work",
    [
        *(f"(b := 3, {{a -> 1}}) --> {{a -> 1}}[b {it} 3]" for it in ("<-", "<--", "←", "↦", ":=")),
        "(b := 3; a := 2, {}) --> (a := 2, {}[b <- 3]) --> {}[b <- 3][a <- 2] [E-Assign]",
        "σ = {a -> 3}\nσ' = σ[b <- 3]\n<b := a, σ> ⇓c σ'\n  <a, σ> ⇓e 3",
        "(skip, m) ⇓ m\nwhere m = {a -> 3}",
        "m = {a -> 1}\n(a, m) ⇓ 1\n\nm = {a -> 2}\n(a, m) ⇓ 2",
        "(skip, σ) --> σ",
        "(m, {m -> 1}) --> 1",
        "(let x = 1 in m, {m -> 1}) --> m --> 1",
        "(1 < 2, {}) ⇓b true [RelOp]\n  1 ⇓ 1 [Const]\n  2 ⇓ 2 [Int]",
        "x ⇓ 2    1 ⇓ 1\n--------------- BinOp\n(x + 1, {x -> 2}) ⇓ 3",
        "x ⇓ 2\nx ⇓ 2\n1 ⇓ 1\nx + 1 ⇓ 3\n(x + (x + 1), {x -> 2}) ⇓ 5",
        "(1---2, {}) --> (1 - 2, {}) --> -1",
        "変数 ⇓ 1\t変数 ⇓ 1\n-------------------\n(変数 + 変数, {変数 -> 1}) ⇓ 2",
    ],
)
def test_right_work_with_a_memory(work):
    assert str(simpl.check(work)) == "correct"


@pytest.mark.parametrize(
    ("work", "lines"),
    [
        (IF_TREE.replace("0 ⇓ true", "0 ⇓ false"), [4]),
        (IF_TREE.replace("B-IsZeroZero", "B-IsZeroSucc"), [4]),
        (IF_TREE.replace("1 ⇓ 1", "1 ⇓ 2"), [4]),
        (IF_TREE.replace("0 ⇓ 0", "0 ⇓ 1"), [2]),
        ("------\npred 1 ⇓ 0", [2]),
        ("------\nsucc (pred 1) --> 1", [2]),
        ("0 ⇓ 0    1 ⇓ 1\n---------------\npred 1 ⇓ 0", [3]),
        ("1 ⇓ 1         0 ⇓ 0\n----------    ----------\npred 0 ⇓ 0    pred 1 ⇓ 0", [3, 3]),
        ("if true then 0 else 1 ⇓ 0\n  true ⇓ true\n   0 ⇓ 1", [3]),
        ("pred (pred 2) --> pred 1\n pred 1 --> 1", [2]),
        ("1 ⇓ 2\n\npred 1 ⇓ 0", [1]),
        ("1 ⇓ 1\n\ntrue ⇓ true\n\npred 1 ⇓ 0", [5]),
        ("0 ⇓ 0\n  true ⇓ true", [1]),
        ("pred 0 ⇓ 0\n 0 ⇓ 0\n true ⇓ true", [1]),
        ("1. pred (pred 2) --> pred 1\n2. pred 1 --> 1", [2]),
    ],
)
def test_wrong_work_is_blamed_on_its_line(work, lines):
    assert blamed(arith.check(work)) == lines


def test_premises_above_make_one_derivation():
    work = "(4 * 2, {}) --> (8, {})\n\n(b := 4 * 2, {}) --> (b := 8, {})"
    goal = simpl.parse("b := 4 * 2")
    assert simpl.check(work, goal=goal, kind="step").verdict == "correct"
    assert simpl.check(work, kind="trace").verdict == "incomplete"
    assert arith.check("0 ⇓ 0\n1 ⇓ 1", goal=arith.parse("1")).verdict == "correct"


def test_a_name_stands_for_the_given_memory():
    work = "<a + 2, s> ⇓ 5\n  <a, s> ⇓ 3\n  <2, s> ⇓ 2"
    assert simpl.check(work, memory={"a": 3}).verdict == "correct"
    assert blamed(simpl.check(work, memory={"a": 4})) == [2]
    with pytest.raises(ParseError, match="1:9: nothing says what the memory `s` holds"):
        simpl.check(work)


@pytest.mark.parametrize(
    ("work", "words"),
    [
        ("---   ---\n0 ⇓ 0", "the layout is unclear: there are more bars"),
        ("            true ⇓ true\n-----\n0 ⇓ 0", "the layout is unclear: put this judgment"),
        ("       --- B-Succ\n0 ⇓ 0            true ⇓ true", "the layout is unclear: put one"),
        ("1 ⇓ 1\n----- if 0 = 1 - 1\npred 1 ⇓ 0", "side conditions are not written"),
        ("1 ⇓ 1   0 = 0\n-----\npred 1 ⇓ 0", "side conditions are not written"),
    ],
)
def test_an_unclear_layout_is_not_called_wrong(work, words):
    with pytest.raises(ParseError, match=words):
        arith.check(work)


def test_a_triple_is_sent_to_verify():
    with pytest.raises(ParseError, match="a Hoare triple, which `denote verify` decides"):
        simpl.check("{ x > 0 } skip { x > 0 }")


def test_a_trace_with_its_trees():
    trace = simpl.trace(simpl.parse("x := 1 + 2 * 3"))
    assert str(simpl.check(draw(trace, trees=True))) == "correct"
