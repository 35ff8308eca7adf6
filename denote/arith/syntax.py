"""The terms and values of arith (TAPL, Figures 3-1 and 3-2)."""

from typing import Final

from denote import Category, Layout, Node, Part, metavariables

LARGEST_NUMERAL: Final = 2_000_000
_PREFIX, _ATOM = 50, 100  # How tightly `succ t` and `0` bind.


class Term(Node, sort=True):
    """A term of arith."""


class TrueTerm(Term, notation="true"):
    def __repr__(self) -> str:
        return "TRUE"

    def __plain__(self) -> bool:
        return True


class FalseTerm(Term, notation="false"):
    def __repr__(self) -> str:
        return "FALSE"

    def __plain__(self) -> bool:
        return False


class ZeroTerm(Term, notation="0"):
    def __repr__(self) -> str:
        return "ZERO"

    def __plain__(self) -> int:
        return 0


class WrongTerm(Term, notation="wrong"):
    def __repr__(self) -> str:
        return "WRONG"


class Succ(Term, notation="succ {operand}"):
    operand: Term

    def __plain__(self) -> object:
        return number(self) or self

    def __layout__(self) -> Layout:
        # As in the book, small numerals are spelled out, so that the rules can be seen to match.
        n = number(self)
        if n is None or n < 3:
            return super().__layout__()
        if n <= LARGEST_NUMERAL:
            return Layout([str(n)])
        return Layout(["succ " * (n - LARGEST_NUMERAL) + str(LARGEST_NUMERAL)], _PREFIX)


class Pred(Term, notation="pred {operand}"):
    operand: Term


class IsZero(Term, notation="iszero {operand}"):
    operand: Term


class If(Term, notation="if {guard} then {then} else {otherwise}"):
    guard: Term
    then: Term
    otherwise: Term

    def __layout__(self) -> Layout:
        parts = self.guard, self.then, self.otherwise
        guard, then, otherwise = (
            Part(it, _ATOM if isinstance(it, If) else _PREFIX) for it in parts
        )
        return Layout(["if ", guard, " then ", then, " else ", otherwise], _PREFIX, greedy=True)


TRUE: Final[Term] = TrueTerm()
FALSE: Final[Term] = FalseTerm()
ZERO: Final[Term] = ZeroTerm()
WRONG: Final[Term] = WrongTerm()
TERMS: Final = (TrueTerm, FalseTerm, If, ZeroTerm, Succ, Pred, IsZero, WrongTerm)

NUMERIC_VALUES: Final = Category(Term, "nv", "a numeric value", lambda nv: [ZERO, Succ(nv)])
VALUES: Final = Category(Term, "v", "a value", [TRUE, FALSE, NUMERIC_VALUES])
BAD_NATS: Final = Category(Term, "badnat", "a non-numeric normal form", [WRONG, TRUE, FALSE])
BAD_BOOLS: Final = Category(Term, "badbool", "a non-boolean normal form", [WRONG, NUMERIC_VALUES])
BOOLEAN_TERMS: Final = Category(
    Term, "b", "a term of booleans and `if` alone", lambda b: [TRUE, FALSE, If(b, b, b)]
)

t, t1, t2, t3, t1_, t2_, t3_ = metavariables("t t1 t2 t3 t1' t2' t3'", Term)
v, v2, v3 = metavariables("v v2 v3", VALUES)
nv, nv1 = metavariables("nv nv1", NUMERIC_VALUES)
(badnat,) = metavariables("badnat", BAD_NATS)
(badbool,) = metavariables("badbool", BAD_BOOLS)


def number(term: object) -> int | None:
    """The number that a numeric value stands for, or `None` for any other term."""
    if term not in NUMERIC_VALUES:
        return None
    count = 0
    while isinstance(term, Succ):
        term, count = term.operand, count + 1
    return count
