"""Other books' names for rules, and `-3` for a negation, are never called mistakes."""

import pytest
from examples import example

from denote import ParseError, arith, simpl

stlc, START = example("stlc").stlc, {"x": 3}


@pytest.mark.parametrize(
    "work",
    [
        "y := -x --> y := -3 --> {x -> 3, y -> -3}",
        "-(1 + 2) --> -3",
        "(fun a -> -a + -a) 3 --> -3 + -3",
        "(fun a -> -a) 0 --> -0",
        "(fun a -> fun b -> -a) 3 --> fun b -> -3",
        "-3 ⇓ -3\n  3 ⇓ 3",
        "let a = 3 in -a ⇓ -3\n  3 ⇓ 3\n  -3 ⇓ -3",
    ],
)
def test_a_numeral_for_a_negation_is_unclear(work):
    with pytest.raises(ParseError, match="which needs its brackets"):
        simpl.check(work, memory=START)


@pytest.mark.parametrize("work", ["-x --> -4", "-3 + 1 ⇓ -2", "-3 ⇓ -3\n  2 ⇓ 2", "-x + 1 --> -2"])
def test_other_slips_with_a_minus_are_mistakes(work):
    assert simpl.check(work, memory=START).verdict == "incorrect"


@pytest.mark.parametrize(
    ("language", "work", "verdict"),
    [
        (simpl, "true ⇓ true [Const]", "correct"),
        (simpl, "2 ⇓ 2 [B-Const]", "correct"),
        (simpl, "1 + 1 --> 2 [E-BinOp]", "correct"),
        (simpl, "true ⇓ true [Int]", "incorrect"),
        (simpl, "true ⇓ true [B-Other]", "incorrect"),
        (stlc, "⊢ {true, false} : Bool × Bool\n  ⊢ true : Bool [T-True]\n"
               "  ⊢ false : Bool [T-False]", "correct"),
        (stlc, "⊢ false : Bool [T-Bool]", "correct"),
        (stlc, "⊢ false : Bool [T-True]", "incorrect"),
    ],
)  # fmt: skip
def test_other_names_of_rules(language, work, verdict):
    assert language.check(work).verdict == verdict


@pytest.mark.parametrize("name", ["Axiom", "True", "B-True", "R-Literal"])
@pytest.mark.parametrize("language", [arith, simpl])
def test_a_name_that_no_rule_has_is_unclear_and_hides_no_mistake(language, name):
    with pytest.raises(ParseError, match=f"unclear which rule `{name}` is"):
        language.check(f"true ⇓ true [{name}]")
    marking = language.check(f"true ⇓ true [{name}]\n\ntrue ⇓ false")
    assert [error.line for error in marking.errors] == [3]


def test_a_type_is_no_trace():
    with pytest.raises(ParseError, match="`Bool` is a type"):
        stlc.check("Bool")
