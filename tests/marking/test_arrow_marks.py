"""What is attached to an arrow is no part of the term after it."""

import pytest
from examples import example

from denote import ParseError, arith, simpl

untyped, stlc = example("untyped_lambda").untyped, example("stlc").stlc
MARKED = r"""
    →β ->β →_β ->b →_{β} -->_v →ᵦ ->beta →_{\beta} →cbv →₁ →^β →(β) →[β] -β-> →βv →_{\mathrm{v}}
    →_{E-AppAbs} →AppAbs
"""


@pytest.mark.parametrize("arrow", [*MARKED.split(), "→ β"])
def test_a_marked_arrow_is_a_step(arrow):
    assert untyped.check(f"(λp. p) (λk. k) {arrow} λk. k").verdict == "correct"
    (error,) = untyped.check(f"(λp. p) (λk. k) {arrow} λk. p").errors
    assert error.message == "expected `λk. k` by E-AppAbs, but found `λk. p`"


@pytest.mark.parametrize(
    ("language", "work"),
    [
        (untyped, "(λp.p)((λq.q)(λk.k))\n→β(λp.p)(λk.k)\n→βλk.k"),
        (untyped, "λk. k ⇓_{cbv} λk. k"),
        (untyped, "(λx₁. x₁) (λx₂. x₂) → λx₂. x₂  (β)"),
        (untyped, "(λp. b p) (λk. k) ->b (λk. k)"),  # Here `b` is the term's.
        (stlc, "(λf:Bool → Bool. f) (λx:Bool. x) →β λx:Bool. x"),
        (arith, "pred 1 →_1 0"),
        (simpl, "1 + 2 -->_e 3"),
    ],
)
def test_right_work(language, work):
    assert str(language.check(work)) == "correct"


def test_a_rule_on_an_arrow_is_checked():
    assert "but found E-App1" in str(untyped.check("(λp. p) (λk. k) →_{E-App1} λk. k"))


@pytest.mark.parametrize(
    ("arrow", "words"),
    [
        *((it, "an arrow of its own") for it in ("→β*", "→*β", "→_β^*", "→+", "→²", "→^2")),
        ("→α", "bound names may change in any step"),
        ("⇒β", "write a step with `-->`"),
        ("->b", "`b` may belong to the arrow or to the term"),
        ("->x", "`x` may belong to the arrow or to the term"),
    ],
)
def test_unclear_marks(arrow, words):
    with pytest.raises(ParseError, match=words):
        untyped.check(f"(λb. b) (λk. k) {arrow} λk. k")


def test_a_stray_variable_is_still_a_mistake():
    assert untyped.check("(λb. b) (λk. k) -> b λk. k").verdict == "incorrect"
