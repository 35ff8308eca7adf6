"""arith with types (TAPL, Figures 8-1 and 8-2)."""

from denote import Node, Relation, Rule, arith, metavariables, type_safety
from denote.arith import FALSE, TRUE, ZERO, If, IsZero, Pred, Succ, Term


class Type(Node, sort=True, description="a type"): ...


class Bool(Type, notation="Bool"): ...


class Nat(Type, notation="Nat"): ...


class HasType(Relation, notation="{term} : {type}", gives=["type"]):
    term: Term
    type: Type


t1, t2, t3 = metavariables("t1 t2 t3", Term)
(T,) = metavariables("T", Type)

TYPING = [
    Rule("T-True", HasType(TRUE, Bool())),
    Rule("T-False", HasType(FALSE, Bool())),
    Rule("T-If", HasType(If(t1, t2, t3), T), [HasType(t1, Bool()), HasType(t2, T), HasType(t3, T)]),
    Rule("T-Zero", HasType(ZERO, Nat())),
    Rule("T-Succ", HasType(Succ(t1), Nat()), [HasType(t1, Nat())]),
    Rule("T-Pred", HasType(Pred(t1), Nat()), [HasType(t1, Nat())]),
    Rule("T-IsZero", HasType(IsZero(t1), Bool()), [HasType(t1, Nat())]),
]

typed = arith.language().extend(
    "typed arith", terms=[Bool, Nat], relations=TYPING, theorems=type_safety(HasType)
)
