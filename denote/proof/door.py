"""What the rest of the library asks of the prover."""

from collections.abc import Collection, Iterable

from denote.core.definition import Definition
from denote.core.reports.proof import Proof, Verdict
from denote.proof.laws.law import Law
from denote.proof.prover import Conjecture, Prover
from denote.proof.refuting.user_errors import Watchdog
from denote.proof.theorem_list import needed_for, theorems_of


def prove(definition: Definition, theorems: Iterable[Conjecture] | None = None) -> Proof:
    """A verdict on each of these theorems, or else on all that the language has."""
    prover = Prover(definition)
    with Watchdog():
        return Proof(tuple(map(prover.decide, theorems or theorems_of(definition))))


def prove_named(definition: Definition, names: Collection[str]) -> Proof:
    """The verdicts that `prove` gives on the theorems with these names."""
    proof = prove(definition, needed_for(names, theorems_of(definition)))
    return Proof(tuple(verdict for verdict in proof if verdict.theorem in names))


def equivalent(definition: Definition, left: object, right: object) -> Verdict:
    """Whether two patterns mean the same, whatever stands for their metavariables."""
    _ = definition.denotational  # It raises if there is none.
    with Watchdog():
        return Prover(definition).decide(Law(definition, left, right))
