"""The big-step rules of SIMPL. The strategies differ in `let` and application."""

from typing import Final

from denote import Config, Judgment, Memory, Rule, Rules, evaluates, lookup, update, where
from denote.simpl.operators import calculate, holds, negate
from denote.simpl.substitution import substitute
from denote.simpl.syntax import (
    FALSE, SKIP, TRUE, And, App, Assign, Fun, Ident, If, Let, Neg, Not, Num, Op, Or, Rel, Seq, Term,
    Truth, While, B, B1, B2, C, C1, C2, E, E1, E2, I, N, N1, N2, V, V1, V2, b, m, m_, m__, op, rel,
)  # fmt: skip


def gives(term: Term, result: Term | Memory, memory: Memory = m) -> Judgment:
    """`(term, memory) ⇓ result`."""
    return evaluates(Config(term, memory), result)


# Both operands are evaluated before an operator looks at them.
_OPERANDS: Final = gives(E1, V1), gives(E2, V2), where(Num(N1), V1), where(Num(N2), V2)

EXPRESSIONS: Final = Rules(
    Rule("B-Num", gives(Num(N), Num(N))),
    Rule("B-Ident", gives(Ident(I), V), [where(V, lookup(m, I))]),
    Rule("B-Fun", gives(Fun(I, E), Fun(I, E))),
    Rule("B-Op", gives(Op(op, E1, E2), Num(N)), [*_OPERANDS, where(N, calculate(N1, op, N2))]),
    Rule("B-Neg", gives(Neg(E), Num(N)), [gives(E, Num(N1)), where(N, negate(N1))]),
)

BOOLEANS: Final = Rules(
    Rule("B-Bool", gives(Truth(b), Truth(b))),
    Rule("B-Rel", gives(Rel(rel, E1, E2), Truth(b)), [*_OPERANDS, where(b, holds(N1, rel, N2))]),
    Rule("B-AndFalse", gives(And(B1, B2), FALSE), [gives(B1, FALSE)]),
    Rule("B-AndTrue", gives(And(B1, B2), Truth(b)), [gives(B1, TRUE), gives(B2, Truth(b))]),
    Rule("B-OrTrue", gives(Or(B1, B2), TRUE), [gives(B1, TRUE)]),
    Rule("B-OrFalse", gives(Or(B1, B2), Truth(b)), [gives(B1, FALSE), gives(B2, Truth(b))]),
    Rule("B-NotTrue", gives(Not(B), FALSE), [gives(B, TRUE)]),
    Rule("B-NotFalse", gives(Not(B), TRUE), [gives(B, FALSE)]),
)

COMMANDS: Final = Rules(
    Rule("B-Skip", gives(SKIP, m)),
    Rule("B-Assign", gives(Assign(I, E), update(m, I, V)), [gives(E, V)]),
    Rule("B-Seq", gives(Seq(C1, C2), m__), [gives(C1, m_), gives(C2, m__, m_)]),
    Rule("B-IfTrue", gives(If(B, C1, C2), m_), [gives(B, TRUE), gives(C1, m_)]),
    Rule("B-IfFalse", gives(If(B, C1, C2), m_), [gives(B, FALSE), gives(C2, m_)]),
    Rule("B-WhileFalse", gives(While(B, C), m), [gives(B, FALSE)]),
    Rule(
        "B-WhileTrue",
        gives(While(B, C), m__),
        [gives(B, TRUE), gives(C, m_), gives(While(B, C), m__, m_)],
    ),
)

BY_VALUE: Final = Rules(
    Rule("B-Let", gives(Let(I, E1, E2), V), [gives(E1, V1), gives(substitute(E2, V1, I), V)]),
    Rule(
        "B-App",
        gives(App(E1, E2), V),
        [gives(E1, Fun(I, E)), gives(E2, V2), gives(substitute(E, V2, I), V)],
    ),
)

BY_NAME: Final = Rules(
    Rule("B-Let", gives(Let(I, E1, E2), V), [gives(substitute(E2, E1, I), V)]),
    Rule("B-App", gives(App(E1, E2), V), [gives(E1, Fun(I, E)), gives(substitute(E, E2, I), V)]),
)

BIG_STEP: Final[dict[str, Rules]] = {
    "value": Rules(*EXPRESSIONS, *BY_VALUE, *BOOLEANS, *COMMANDS),
    "name": Rules(*EXPRESSIONS, *BY_NAME, *BOOLEANS, *COMMANDS),
}
