"""arith with `and` and `plus`, in three styles that are proved to agree."""

from denote import Equations, Rule, arith, draw, evaluates, metavariables, steps
from denote.arith import FALSE, NUMERIC_VALUES, VALUES, ZERO, Bool, Domain, If, Nat, Succ, Term


class And(Term, notation="{left} and {right}"):
    left: Term
    right: Term


class Plus(Term, notation="plus {left} {right}"):
    left: Term
    right: Term


t1, t2, t1_, t2_ = metavariables("t1 t2 t1' t2'", Term)
nv1, nv2, nv3 = metavariables("nv1 nv2 nv3", NUMERIC_VALUES)
(v,) = metavariables("v", VALUES)

SMALL_STEP = [
    Rule("E-And", steps(And(t1, t2), If(t1, t2, FALSE))),
    Rule("E-PlusZero", steps(Plus(ZERO, nv2), nv2)),
    Rule("E-PlusSucc", steps(Plus(Succ(nv1), nv2), Succ(Plus(nv1, nv2)))),
    Rule("E-Plus1", steps(Plus(t1, t2), Plus(t1_, t2)), given=[steps(t1, t1_)]),
    Rule("E-Plus2", steps(Plus(nv1, t2), Plus(nv1, t2_)), given=[steps(t2, t2_)]),
]

BIG_STEP = [
    Rule("B-And", evaluates(And(t1, t2), v), given=[evaluates(If(t1, t2, FALSE), v)]),
    Rule("B-PlusZero", evaluates(Plus(t1, t2), nv2), [evaluates(t1, ZERO), evaluates(t2, nv2)]),
    Rule(
        "B-PlusSucc",
        evaluates(Plus(t1, t2), Succ(nv3)),
        given=[evaluates(t1, Succ(nv1)), evaluates(t2, nv2), evaluates(Plus(nv1, nv2), nv3)],
    ),
]

# Every case that these leave out means Wrong, by arith's last equation.
EQUATIONS: Equations[Domain] = Equations()


@EQUATIONS.of(And, Bool, object)
def and_of_boolean(_: And, left: Bool, right: Domain) -> Domain:
    return right if left.value else Bool(False)


@EQUATIONS.of(Plus, Nat, Nat)
def plus_of_numbers(_: Plus, left: Nat, right: Nat) -> Domain:
    return Nat(left.value + right.value)


extended = arith.language().extend(
    "arith+", terms=[And, Plus], small_step=SMALL_STEP, big_step=BIG_STEP, equations=EQUATIONS
)

if __name__ == "__main__":
    print(extended.compare(extended.parse("true and iszero (plus 1 (pred 1))")), end="\n\n")
    print(draw(extended.derive(extended.parse("plus 1 0"))), end="\n\n")
    print(extended.prove())
