"""The big-step judgment `t ⇓ v` of arith (TAPL, Exercise 3.5.17)."""

from typing import Final

from denote import Rule, Rules, evaluates
from denote.arith.syntax import (
    FALSE, TRUE, ZERO, If, IsZero, Pred, Succ, nv1, t1, t2, t3, v, v2, v3,
)  # fmt: skip

BIG_STEP: Final = Rules(
    Rule("B-Value", evaluates(v, v)),
    Rule("B-IfTrue", evaluates(If(t1, t2, t3), v2), [evaluates(t1, TRUE), evaluates(t2, v2)]),
    Rule("B-IfFalse", evaluates(If(t1, t2, t3), v3), [evaluates(t1, FALSE), evaluates(t3, v3)]),
    Rule("B-Succ", evaluates(Succ(t1), Succ(nv1)), [evaluates(t1, nv1)]),
    Rule("B-PredZero", evaluates(Pred(t1), ZERO), [evaluates(t1, ZERO)]),
    Rule("B-PredSucc", evaluates(Pred(t1), nv1), [evaluates(t1, Succ(nv1))]),
    Rule("B-IsZeroZero", evaluates(IsZero(t1), TRUE), [evaluates(t1, ZERO)]),
    Rule("B-IsZeroSucc", evaluates(IsZero(t1), FALSE), [evaluates(t1, Succ(nv1))]),
)
