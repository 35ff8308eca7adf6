"""The semantic equations of arith. A term's meaning depends only on the meanings of its parts."""

from typing import Final

from denote import Equations, Wrong
from denote.arith.domains import Bool, Domain, Nat
from denote.arith.syntax import (
    FalseTerm, If, IsZero, Pred, Succ, Term, TrueTerm, WrongTerm, ZeroTerm,
)  # fmt: skip

EQUATIONS: Final[Equations[Domain]] = Equations(Bool, Nat, Wrong)
equation = EQUATIONS.of


@equation(TrueTerm)
def true(_: TrueTerm) -> Domain:
    return Bool(True)


@equation(FalseTerm)
def false(_: FalseTerm) -> Domain:
    return Bool(False)


@equation(ZeroTerm)
def zero(_: ZeroTerm) -> Domain:
    return Nat(0)


@equation(WrongTerm)
def wrong(_: WrongTerm) -> Domain:
    return Wrong()


@equation(Succ, Nat)
def succ_of_number(_: Succ, n: Nat) -> Domain:
    return Nat(n.value + 1)


@equation(Pred, Nat)
def pred_of_number(_: Pred, n: Nat) -> Domain:
    return Nat(max(n.value - 1, 0))


@equation(IsZero, Nat)
def iszero_of_number(_: IsZero, n: Nat) -> Domain:
    return Bool(n.value == 0)


@equation(If, Bool, object, object)
def if_of_boolean(_: If, guard: Bool, then: Domain, otherwise: Domain) -> Domain:
    return then if guard.value else otherwise


@EQUATIONS.otherwise
def every_other_case(_: Term, *_parts: Domain) -> Domain:
    return Wrong()
