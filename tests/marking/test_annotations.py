"""What people write beside their phrases is read, or called unclear, but never called wrong."""

import pytest

from denote import ParseError, arith, simpl

START = {"a": 4}


def blamed(marking):
    return [error.line for error in marking.errors]


def refusal(language, work, **options):
    with pytest.raises(ParseError) as caught:
        language.check(work, **options)
    return (caught.value.line, caught.value.column), caught.value.message


@pytest.mark.parametrize(
    "work",
    [
        # Bare names, and the course's names in a trace.
        "a * 2 ⇓ 8   BinOp\n  a ⇓ 4   var\n  2 ⇓ 2 Int",
        "a ⇓ 4  Var    a ⇓ 4  Var\n-------------------- BinOp\na * a ⇓ 16",
        "a ⇓ 4\n   Ident\n2 ⇓ 2\n   Num\na * 2 ⇓ 8",
        "b := a\n--> (b := 4, {a -> 4})  AssignArg, Ident\n--> {a -> 4, b -> 4}  Assign",
        "a < 5 --> 4 < 5 [Var] --> true [RelOp]",
        "b := 1 --E-Assign--> {a -> 4, b -> 1}",
        "a --[Ident]--> 4",
        # A word that may be a rule's name is still an argument where that is right.
        "(fun x -> fun Op -> x Op) 1 --> fun Op -> 1  Op",
        "(fun x -> fun y -> y  Var) 1 --> fun y -> y  Var",
        "(fun x -> fun y -> y (done)) 1 --> fun y -> y (done)",
        "skip; skip; Skip --> skip;  Skip --> skip --> {a -> 4}",
        # Remarks on the result.
        "a --> 4 (value)",
        "a ⇓ 4 (done)",
        "a + b --> 4 + b [Ident] (stuck)",
        "a + b\n--> 4 + b\nstuck",
        # Updates, subscripts and definitions.
        "(b := -1, σ) --> σ[-1/b]",
        "(b := 1, σ) --> σ[b/1] [Assign]",
        "(b := 1; c := 2, σ) --> (c := 2, σ[1/b]) --> σ[1/b, 2/c]",
        "m_1 = m[5/a]\n(a := 5; skip, m) --> (skip, m₁) --> m1",
        "(a := 5; skip, m)\n--> (skip, n), where n = m[a <- 5]\n--> n",
        "(b := 6, m) --> m2\nwhere m2 = m1[a <- 4], m1 = m[b <- 6]",
        "(1) a ⇓ 4\n(2) 1 ⇓ 1\n(3) a - 1 ⇓ 3",
        "[1] (a - 1, σ)\n[2] --> 4 - 1\n[3] --> 3",
        "(1) ⇓ 1\n(2) ⇓ 2",
        # Premises side by side in an outline.
        "a * 2 ⇓ 8\n  a ⇓ 4    2 ⇓ 2",
        "a * 2 ⇓ 8\n  a ⇓ 4, 2 ⇓ 2\n\na ⇓ 4   1 ⇓ 1\na + 1 ⇓ 5",
        "(a + 1) * (a + 2) ⇓ 30\n  a + 1 ⇓ 5   a + 2 ⇓ 6\n    a ⇓ 4   1 ⇓ 1\n    a ⇓ 4   2 ⇓ 2",
        # A line that leads down from a short subtree.
        "1 ⇓ 1    a ⇓ 4\n  |      --------\n  |      -a ⇓ -4\n----------------\n1 + -a ⇓ -3",
    ],
)
def test_right_work(work):
    assert str(simpl.check(work, memory=START)) == "correct"


@pytest.mark.parametrize(
    ("work", "line", "words"),
    [
        ("a\n--> 4  BinOp", 2, "expected E-Ident, but found BinOp"),
        ("a\n--> 5  Var", 2, "but found `(5, {a -> 4})`"),
        ("a\n--> 5  by lookup", 2, "expected `(4, {a -> 4})`"),
        ("(fun x -> x) 1\n--> 1 x", 2, "but found `(1 x,"),
        ("(fun App -> App) 1\n--> 1 App", 2, "but found `(1 App,"),
        ("a + 1\n--> 4 + 1 (stuck)\n--> 5", 2, "`4 + 1` is not stuck, since it can step"),
        ("a + b\n--> 4 + b (value)", 2, "`4 + b` is not a value, but stuck"),
        ("a ⇓ 4 (stuck)", 1, "`4` is not stuck"),
        ("(b := 1, σ)\n--> σ[2/b]", 2, "but found `{a -> 4, b -> 2}`"),
        ("(b := 1, σ)\n--> σ", 2, "wrong memory"),
        ("-a\n--> -5", 2, "expected `(-(4), {a -> 4})`"),
        ("a * 2 ⇓ 9\n  a ⇓ 4    2 ⇓ 2", 1, "wrong result: expected `8`"),
        ("a * 2 ⇓ 8\n  a ⇓ 4    2 ⇓ 3", 2, "wrong result: expected `2`"),
        ("-a ⇓ -4\n  a ⇓ 4    2 ⇓ 2", 1, "extra premise"),
    ],
)
def test_wrong_work(work, line, words):
    marking = simpl.check(work, memory=START)
    assert blamed(marking) == [line] and words in str(marking)


@pytest.mark.parametrize(
    ("work", "place", "words"),
    [
        ("a\n--> 4  by lookup", (2, 8), "unclear what `by lookup` is"),
        ("a\n--> 4 (lookup)", (2, 7), "unclear what `(lookup)` is"),
        ("a\n--> 4 -- lookup", (2, 7), "unclear what `-- lookup` is"),
        ("a\n--> (4, σ) as before", (2, 12), "unclear what `as before` is"),
        ("a ⇓ 4 [σ(a) = 4]", (1, 7), "unclear what `[σ(a) = 4]` is"),
        ("b := a\n--> (b := 4, σ)   lookup\n--> σ[4/b]", (2, 19), "unclear what `lookup` is"),
        ("a ⇓ 4   1 ⇓ 1   5 = 4 + 1\n-----\na + 1 ⇓ 5", (1, 17), "side conditions"),
        ("a + 1 ⇓ 5\n  a ⇓ 4\n  5 = 4 + 1\n  1 ⇓ 1", (3, 3), "side conditions"),
        ("σ(a) = 4\n(a, σ) ⇓ 4", (1, 1), "a memory is defined as a whole"),
        ("1. (a + 1, σ)\n2. (4 + 1, σ)\n3. (5, σ)", (2, 4), "expected an arrow before this line"),
        ("-a\n--> -4\n--> -4", (2, 5), "`-(4)`, which needs its brackets"),
        ("(a := 4, m) --> m'", (1, 17), "only `m` can stand for the first memory"),
        ("(-a, s) ⇓ -4\n  (a, t) ⇓ 4", (2, 7), "nothing says what the memory `t` holds"),
        ("n = k[a <- 4]\n(skip, m) ⇓ n", (1, 5), "nothing says what the memory `k` holds"),
        ("(a := 5, {a -> 4}) --> σ'", (1, 24), "nothing says what the memory `σ'` holds"),
        ("m = n[a <- 1]\nn = m[a <- 2]\n(skip, m) ⇓ m", (1, 5), "in a circle"),
    ],
)
def test_unclear_work(work, place, words):
    found, message = refusal(simpl, work, memory=START)
    assert found == place and words in message


def test_remarks_in_a_language_without_application():
    assert arith.check("iszero 0 --> true (value)").verdict == "correct"
    assert arith.check("succ (iszero 0) --> succ true  IsZeroZero (stuck)").verdict == "correct"
    assert blamed(arith.check("pred 1 --> 0 (predsuc)")) == [1]
    assert "names no rule" in refusal(arith, "pred 1 --> 0 (obvious)")[1]
    assert "ambiguous" in refusal(arith, "pred 1 ⇓ 0 (value)\n  1 ⇓ 1")[1]


LEMMA = "pred 1 ⇓ 0\n  1 ⇓ 1"
USE = "iszero (pred 1) ⇓ true\n  pred 1 ⇓ 0"


def test_a_premise_may_be_derived_on_its_own():
    goal = arith.parse("iszero (pred 1)")
    for work in f"{LEMMA}\n\n{USE}", f"{USE} [PredSucc]\n\n{LEMMA}":
        assert arith.check(work, goal=goal, kind="big-step").verdict == "correct"
    assert blamed(arith.check(f"{LEMMA}\n\n{USE} [PredZero]")) == [5]
    assert blamed(arith.check(f"pred 1 ⇓ 0\n  1 ⇓ 2\n\n{USE}")) == [2]


def test_no_derivation_rests_on_itself():
    loop = "while true do skip od ⇓ {}"
    circle = f"{loop}\n  true ⇓ true\n  skip ⇓ {{}}\n  {loop}"
    assert blamed(simpl.check(f"{circle}\n\n{circle}")) == [4, 9]


@pytest.mark.parametrize(
    "work",
    [
        "pred (pred 0) --E-Pred--> pred 0 [E-Pred, E-PredZero] -> 0",
        "pred (pred 0) ->_{e-pred} pred 0 [E-Pred] ->[PredZero] 0 [PredZero]",
        "pred 0 -> 0\n------ E-Pred\npred (pred 0) -> pred 0 [E-Pred]",
        "succ (succ (succ (pred 0))) -> 3 [E-Succ, E-Succ, E-PredZero]",
        "pred 0 -> 0 (normal form) (E-PredZero)",
        "pred 1 -> 0 by E-PredSucc.",
        "pred (pred 0)\n-> pred 0\n-> 0.",
        "- pred 1 ⇓ 0\n  - 1 ⇓ 1",
        "pred 1 ⇓ 0\n  * 1 ⇓ 1",
    ],
)
def test_repeated_names_full_stops_and_bullets(work):
    assert str(arith.check(work)) == "correct"


@pytest.mark.parametrize(
    ("work", "line", "words"),
    [
        (
            "pred (pred 0) -> pred 0 [E-Pred, E-Pred, E-Pred, E-PredZero] -> 0",
            1,
            "E-Pred is named 3 times, but the step uses it once",
        ),
        ("pred 0 -> 0\n------ E-Pred, E-Pred\npred (pred 0) -> pred 0", 3, "named twice"),
        ("pred 0 -> 0 (stuck) (E-PredZero)", 1, "`0` is not stuck"),
        ("pred 0 -> 0 by E-PredSucc.", 1, "expected E-PredZero"),
        ("- pred 1 ⇓ 0\n  - 1 ⇓ 2", 2, "wrong result"),
        ("0 ⇓ 0\niszero 0 ⇓ true\nif iszero 0 then 0 else 1 ⇓ 0", 3, "B-IfTrue needs a premise"),
    ],
)
def test_the_mistake_that_is_named(work, line, words):
    marking = arith.check(work)
    assert blamed(marking) == [line] and words in str(marking)


def test_a_dash_is_a_bullet_only_in_a_list():
    assert simpl.check("- 1 + 2 ⇓ 3\n  - 1 ⇓ 1\n  - 2 ⇓ 2").verdict == "correct"
    assert simpl.check("- (1 + 2)\n--> 3").verdict == "incorrect"
