"""The rules of Hoare logic for partial correctness. `P[E/I]` is `Substituted(P, E, I)`."""

from typing import Final, NamedTuple

from denote import metavariables
from denote.simpl.hoare.assertions import AnnotatedWhile, Implies, Substituted, Triple
from denote.simpl.syntax import SKIP, And, Assign, Boolean, If, Not, Seq, B, C, C1, C2, E, I


class HoareRule(NamedTuple):
    conclusion: Triple
    given: tuple[Triple | Implies, ...] = ()


P, Q, R, P_, Q_ = metavariables("P Q R P' Q'", Boolean)
(line,) = metavariables("line", int)

RULES: Final = {
    "Skip": HoareRule(Triple(P, SKIP, P)),
    "Assign": HoareRule(Triple(Substituted(P, E, I), Assign(I, E), P)),
    "Seq": HoareRule(Triple(P, Seq(C1, C2), R), given=(Triple(P, C1, Q), Triple(Q, C2, R))),
    "If": HoareRule(
        Triple(P, If(B, C1, C2), Q),
        given=(Triple(And(P, B), C1, Q), Triple(And(P, Not(B)), C2, Q)),
    ),
    "While": HoareRule(
        Triple(P, AnnotatedWhile(B, P, C, line), And(P, Not(B))),
        given=(Triple(And(P, B), C, P),),
    ),
    "Consequence": HoareRule(
        Triple(P, C, Q),
        given=(Implies(P, P_), Triple(P_, C, Q_), Implies(Q_, Q)),
    ),
}
