"""Contexts as people write and name them, and the side conditions that look into them."""

import pytest
from examples import example

from denote import Language, ParseError

s = example("stlc")
stlc = s.stlc
typing_only = Language("types", terms=[s.Bool, s.Arrow, s.Var, s.Abs], relations=s.TYPING[2:4])


def blamed(work):
    return [error.line for error in stlc.check(work).errors]


def refusal(work, language=stlc):
    with pytest.raises(ParseError) as caught:
        language.check(work)
    return caught.value.line, caught.value.message


@pytest.mark.parametrize(
    "layout",
    [
        "{}\n----------------------- T-Var\nG ⊢ f : Bool → Bool",
        "G ⊢ f : Bool → Bool  [T-Var]\n  {}",
        "{}\nG ⊢ f : Bool → Bool",
        "-------------------  {}\nG ⊢ f : Bool → Bool",
    ],
)
@pytest.mark.parametrize(
    "condition",
    [
        "f:Bool → {} ∈ G",
        "f : Bool -> {} in a:Bool, f:Bool -> Bool",
        "(f:Bool → {}) ∈ {{f:Bool → Bool, a:Bool}}",
        "G(f) = Bool → {}",
        "Bool → {} = (G, a:Bool)(f)",
    ],
)
def test_a_lookup_is_right_if_true_and_one_mistake_if_false(layout, condition):
    work = "G = a:Bool, f:Bool → Bool\n" + layout
    assert stlc.check(work.format(condition.format("Bool"))).verdict == "correct"
    (error,) = stlc.check(work.format(condition.format("Bool × Bool"))).errors
    assert error.message.startswith("false side condition")


def test_lookups_may_stand_side_by_side():
    work = """\
a:Bool ∈ a:Bool, b:Bool      b:Bool ∈ a:Bool, b:Bool
-------------------------    -------------------------
a:Bool, b:Bool ⊢ a : Bool    b:Bool, a:Bool ⊢ b : Bool
------------------------------------------------------
a:Bool, b:Bool ⊢ {a, b} : Bool × Bool"""
    assert stlc.check(work).verdict == "correct"


@pytest.mark.parametrize(
    ("work", "line"),
    [
        ("⊢ a : Bool\n  a:Bool ∈ ∅", 2),
        ("⊢ a : Bool\n  a:Bool ∈ a:Bool", 1),
        ("a:Bool ⊢ a : Bool × Bool\n  a:Bool ∈ a:Bool", 1),
        ("a:Bool, a:Bool × Bool ⊢ a : Bool\n  a:Bool ∈ a:Bool, a:Bool × Bool", 2),
        ("⊢ λa:Bool. a : Bool → Bool\n  a:Bool ∈ a:Bool", 1),
        ("a:Bool, a:Bool × Bool ⊢ a : Bool", 1),
        ("a:Bool ⊢ λb:Bool. b : Bool → Bool\n  b:Bool ⊢ b : Bool", 1),
    ],
)
def test_a_wrong_use_of_a_context_is_one_mistake(work, line):
    assert blamed(work) == [line]


@pytest.mark.parametrize(
    ("work", "line", "words"),
    [
        ("a:Bool ∈ a:Bool", 1, "which rule asks for it"),
        ("a:Bool, b:Bool ⊢ a : Bool\n  b:Bool ∈ a:Bool, b:Bool", 2, "which rule asks for it"),
        ("a:Bool ⊢ true : Bool\n  a:Bool ∈ a:Bool", 2, "which rule asks for it"),
        ("a:Bool ⊢ a : Bool  [a:Bool ∈ a:Bool]", 1, "as a premise"),
        ("a:Bool ⊢ a : Bool\n  a:Bool ∈ Γ", 2, "what the context `Γ` holds"),
        ("Γ, a:Bool ⊢ a : Bool", 1, "what the context `Γ` holds"),
        ("a:Bool ⊢ a : Bool\n  a is known", 2, "`context ⊢ term : type`"),
    ],
)
def test_what_is_unclear_gets_no_verdict(work, line, words):
    found, message = refusal(work)
    assert found == line and words in message and "arrow" not in message


@pytest.mark.parametrize("work", ["a\nb\nc --> d", "λa:Bool. a", "a:Bool ⊢ a : Bool\n  a ⇓ a"])
def test_a_language_without_arrows_never_asks_for_one(work):
    assert "`context ⊢ term : type`" in refusal(work, typing_only)[1]


@pytest.mark.parametrize(
    "work",
    [
        "let Γ = b:Bool.\nΓ ⊢ λa:Bool. b : Bool → Bool\n  Γ, a:Bool ⊢ b : Bool",
        "Γ := ∅\nΓ ⊢ true : Bool",
        "Γ ⊢ a : Bool  [T-Var]  where Γ = a:Bool",
        "Γ ⊢ a : Bool\nwhere Γ = a:Bool",
        "Γ1 = a:Bool, Γ₂ = Γ_1, b:Bool\nΓ2 ⊢ b : Bool\n  b:Bool ∈ Γ1, b:Bool",
        "Γ = a:Bool\nΓ ⊢ a : Bool\n\nΓ = b:Bool\nΓ ⊢ b : Bool",
        "⊢ λa:Bool. a : Bool → Bool\n  Δ = a:Bool\n  Δ ⊢ a : Bool",
        "⊢ λa:Bool. a : Bool → Bool\n  // the body\n  a:Bool ⊢ a : Bool",
    ],
)
def test_a_context_may_be_named(work):
    assert stlc.check(work).verdict == "correct"


@pytest.mark.parametrize("empty", ["", "∅", "ø", "·", "{}", "empty"])
@pytest.mark.parametrize(
    "inner", ["b:Bool, a:Bool", "a:Bool, b:Bool", "a:Bool × Bool, b:Bool, a:Bool"]
)
def test_entries_come_in_any_order_and_a_hidden_one_may_stay(empty, inner):
    work = f"""\
{empty} ⊢ λa:Bool × Bool. λb:Bool. λa:Bool. a : Bool × Bool → Bool → Bool → Bool
  a:Bool × Bool ⊢ λb:Bool. λa:Bool. a : Bool → Bool → Bool
    b:Bool, a:Bool × Bool ⊢ λa:Bool. a : Bool → Bool
      {inner} ⊢ a : Bool"""
    assert stlc.check(work).verdict == "correct"


def test_a_lookup_in_another_context_is_told_what_to_say():
    work = "Γ = x:Bool\nΓ, y:Bool ⊢ x : Bool\n  x:Bool ∈ Γ"
    assert refusal(work)[1].endswith("for line 2, write `x:Bool ∈ Γ, y:Bool`")
    assert stlc.check(f"{work}, y:Bool").verdict == "correct"


def test_the_premise_that_is_needed_again_is_named():
    work = "⊢ if true then false else false : Bool\n  ⊢ true : Bool\n  ⊢ false : Bool"
    (error,) = stlc.check(work).errors
    assert error.message == "missing premise: `⊢ false : ?` is needed more than once"
