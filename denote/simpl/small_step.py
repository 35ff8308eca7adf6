"""The transition rules of SIMPL, the reference. The strategies differ in `let` and application."""

from typing import Final, Literal

from denote import Config, Judgment, Rule, Rules, lookup, steps, update, where
from denote.simpl.operators import calculate, holds, negate
from denote.simpl.substitution import apart, hide, substitute
from denote.simpl.syntax import (
    FALSE, SKIP, TRUE, And, App, Assign, Fun, Ident, If, Let, Neg, Not, Num, Op, Or, Rel, Seq, Term,
    Truth, While, B, B1, B1_, B2, B2_, B_, C, C1, C1_, C2, E, E1, E1_, E2, E2_, E_, I, I_, N, N1,
    N2, V, b, m, m_, op, rel,
)  # fmt: skip

Strategy = Literal["value", "name", "any"]


def reduces(before: Term, after: Term) -> Judgment:
    """A step that leaves the memory alone."""
    return steps(Config(before, m), Config(after, m))


EXPRESSIONS: Final = Rules(
    Rule("E-Ident", reduces(Ident(I), V), [where(V, lookup(m, I))]),
    Rule("E-OpLeft", reduces(Op(op, E1, E2), Op(op, E1_, E2)), [reduces(E1, E1_)]),
    Rule("E-OpRight", reduces(Op(op, V, E2), Op(op, V, E2_)), [reduces(E2, E2_)]),
    Rule("E-Op", reduces(Op(op, Num(N1), Num(N2)), Num(N)), [where(N, calculate(N1, op, N2))]),
    Rule("E-NegArg", reduces(Neg(E), Neg(E_)), [reduces(E, E_)]),
    Rule("E-Neg", reduces(Neg(Num(N1)), Num(N)), [where(N, negate(N1))]),
    Rule("E-AppFun", reduces(App(E1, E2), App(E1_, E2)), [reduces(E1, E1_)]),
)

BOOLEANS: Final = Rules(
    Rule("E-RelLeft", reduces(Rel(rel, E1, E2), Rel(rel, E1_, E2)), [reduces(E1, E1_)]),
    Rule("E-RelRight", reduces(Rel(rel, V, E2), Rel(rel, V, E2_)), [reduces(E2, E2_)]),
    Rule("E-Rel", reduces(Rel(rel, Num(N1), Num(N2)), Truth(b)), [where(b, holds(N1, rel, N2))]),
    Rule("E-AndFalse", reduces(And(FALSE, B), FALSE)),
    Rule("E-AndTrue", reduces(And(TRUE, B), B)),
    Rule("E-And", reduces(And(B1, B2), And(B1_, B2)), [reduces(B1, B1_)]),
    Rule("E-OrTrue", reduces(Or(TRUE, B), TRUE)),
    Rule("E-OrFalse", reduces(Or(FALSE, B), B)),
    Rule("E-Or", reduces(Or(B1, B2), Or(B1_, B2)), [reduces(B1, B1_)]),
    Rule("E-NotTrue", reduces(Not(TRUE), FALSE)),
    Rule("E-NotFalse", reduces(Not(FALSE), TRUE)),
    Rule("E-Not", reduces(Not(B), Not(B_)), [reduces(B, B_)]),
)

COMMANDS: Final = Rules(
    Rule("E-Skip", steps(Config(SKIP, m), m)),
    Rule("E-AssignArg", reduces(Assign(I, E), Assign(I, E_)), [reduces(E, E_)]),
    Rule("E-Assign", steps(Config(Assign(I, V), m), update(m, I, V))),
    Rule(
        "E-Seq",
        steps(Config(Seq(C1, C2), m), Config(Seq(C1_, C2), m_)),
        [steps(Config(C1, m), Config(C1_, m_))],
    ),
    Rule("E-SeqDone", steps(Config(Seq(C1, C2), m), Config(C2, m_)), [steps(Config(C1, m), m_)]),
    Rule("E-IfTrue", reduces(If(TRUE, C1, C2), C1)),
    Rule("E-IfFalse", reduces(If(FALSE, C1, C2), C2)),
    Rule("E-If", reduces(If(B, C1, C2), If(B_, C1, C2)), [reduces(B, B_)]),
    Rule("E-While", reduces(While(B, C), If(B, Seq(C, While(B, C)), SKIP))),
)

BY_VALUE: Final = Rules(
    Rule("E-LetArg", reduces(Let(I, E1, E2), Let(I, E1_, E2)), [reduces(E1, E1_)]),
    Rule("E-Let", reduces(Let(I, V, E), substitute(E, V, I))),
    Rule("E-AppArg", reduces(App(Fun(I, E), E2), App(Fun(I, E), E2_)), [reduces(E2, E2_)]),
    Rule("E-App", reduces(App(Fun(I, E), V), substitute(E, V, I))),
)

BY_NAME: Final = Rules(
    Rule("E-Let", reduces(Let(I, E1, E2), substitute(E2, E1, I))),
    Rule("E-App", reduces(App(Fun(I, E), E2), substitute(E, E2, I))),
)

# Under a binder its own name is hidden from the memory, and it is first renamed `apart` from the
# functions that the body may read from there.
_IN_BODY: Final = steps(Config(E, hide(m, I_)), Config(E_, m_))

ANY_ORDER: Final = Rules(
    Rule("E-OpRight", reduces(Op(op, E1, E2), Op(op, E1, E2_)), [reduces(E2, E2_)]),
    Rule("E-RelRight", reduces(Rel(rel, E1, E2), Rel(rel, E1, E2_)), [reduces(E2, E2_)]),
    Rule("E-AndRight", reduces(And(B1, B2), And(B1, B2_)), [reduces(B2, B2_)]),
    Rule("E-OrRight", reduces(Or(B1, B2), Or(B1, B2_)), [reduces(B2, B2_)]),
    Rule("E-AppArg", reduces(App(E1, E2), App(E1, E2_)), [reduces(E2, E2_)]),
    BY_VALUE["E-LetArg"],
    Rule(
        "E-LetBody",
        reduces(Let(I, E1, E2), Let(I_, E1, E_)),
        [where(Let(I_, E1, E), apart(Let(I, E1, E2), m)), _IN_BODY],
    ),
    Rule(
        "E-FunBody",
        reduces(Fun(I, E1), Fun(I_, E_)),
        [where(Fun(I_, E), apart(Fun(I, E1), m)), _IN_BODY],
    ),
)

SMALL_STEP: Final[dict[Strategy, Rules]] = {
    "value": Rules(*EXPRESSIONS, *BY_VALUE, *BOOLEANS, *COMMANDS),
    "name": Rules(*EXPRESSIONS, *BY_NAME, *BOOLEANS, *COMMANDS),
    # Calls come first, so that a single run goes outermost first and finds any normal form.
    "any": Rules(*BY_NAME, *EXPRESSIONS, *BOOLEANS, *COMMANDS).updated(ANY_ORDER),
}
