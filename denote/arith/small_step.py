"""The one-step evaluation relation of arith, the reference, and the book's variants of it."""

from typing import Final, Literal

from denote import Rule, Rules, steps
from denote.arith.syntax import (
    FALSE, TRUE, WRONG, ZERO, If, IsZero, Pred, Succ, badbool, badnat, nv1, t1, t1_, t2, t2_, t3,
    t3_, v2, v3,
)  # fmt: skip

SMALL_STEP: Final = Rules(
    Rule("E-IfTrue", steps(If(TRUE, t2, t3), t2)),
    Rule("E-IfFalse", steps(If(FALSE, t2, t3), t3)),
    Rule("E-If", steps(If(t1, t2, t3), If(t1_, t2, t3)), given=[steps(t1, t1_)]),
    Rule("E-Succ", steps(Succ(t1), Succ(t1_)), given=[steps(t1, t1_)]),
    Rule("E-PredZero", steps(Pred(ZERO), ZERO)),
    Rule("E-PredSucc", steps(Pred(Succ(nv1)), nv1)),
    Rule("E-Pred", steps(Pred(t1), Pred(t1_)), given=[steps(t1, t1_)]),
    Rule("E-IsZeroZero", steps(IsZero(ZERO), TRUE)),
    Rule("E-IsZeroSucc", steps(IsZero(Succ(nv1)), FALSE)),
    Rule("E-IsZero", steps(IsZero(t1), IsZero(t1_)), given=[steps(t1, t1_)]),
)

Variant = Literal["wrong", "funny1", "funny2", "branches-first"]

# Each variant is its difference from the book: a rule replaces its namesake, or is added last.
VARIANTS: Final[dict[Variant, Rules]] = {
    "wrong": Rules(  # Exercise 3.5.16
        Rule("E-If-Wrong", steps(If(badbool, t1, t2), WRONG)),
        Rule("E-Succ-Wrong", steps(Succ(badnat), WRONG)),
        Rule("E-Pred-Wrong", steps(Pred(badnat), WRONG)),
        Rule("E-IsZero-Wrong", steps(IsZero(badnat), WRONG)),
    ),
    "funny1": Rules(  # Exercise 3.5.13
        Rule("E-Funny1", steps(If(TRUE, t2, t3), t3)),
    ),
    "funny2": Rules(  # Exercise 3.5.13
        Rule("E-Funny2", steps(If(t1, t2, t3), If(t1, t2_, t3)), given=[steps(t2, t2_)]),
    ),
    "branches-first": Rules(  # Exercise 3.5.18
        Rule("E-IfTrue", steps(If(TRUE, v2, v3), v2)),
        Rule("E-IfFalse", steps(If(FALSE, v2, v3), v3)),
        Rule("E-If", steps(If(t1, v2, v3), If(t1_, v2, v3)), given=[steps(t1, t1_)]),
        Rule("E-IfThen", steps(If(t1, t2, t3), If(t1, t2_, t3)), given=[steps(t2, t2_)]),
        Rule("E-IfElse", steps(If(t1, v2, t3), If(t1, v2, t3_)), given=[steps(t3, t3_)]),
    ),
}
