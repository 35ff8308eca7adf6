"""The one theorem that can be asked of any language with a memory, though only tested."""

from itertools import chain, islice

from denote.core.comparisons import Comparison, compare
from denote.core.memory import Config, Memory
from denote.core.terms import Node
from denote.core.verdicts import Verdict
from denote.proof.prover import Prover, Theorem
from denote.proof.shrinking import shrink

_FUEL = 200
_TERMS = 1_000


class StylesAgree(Theorem):
    id = "agreement"
    statement = "the styles give the same outcome"

    def decide(self, prover: Prover) -> Verdict:
        prover.definition.require_two_styles()

        def compared(term: Node) -> Comparison[object]:
            return compare(prover.definition, Config(term, Memory()), _FUEL)

        def fails(term: Node) -> bool:
            try:
                return compared(term).verdict == "disagree"
            except Exception:  # Whatever a user's operation or equation raises.
                return False

        terms = prover.terms
        tried = dict.fromkeys(
            chain(islice(terms.up_to(8), _TERMS), islice(terms.at_random(), _TERMS))
        )
        for term in filter(fails, tried):
            term = shrink(term, fails, list(islice(terms.up_to(2), 16)), lambda: True)
            rows = tuple(f"{end.style}: {end}" for end in compared(term)._ends)
            return Verdict(self.id, self.statement, "refuted", term, rows)
        reasons = (
            f"no counterexample among {len(tried):,} terms, each in the empty memory",
            "no proof was tried: these rules have a memory",
        )
        return Verdict(self.id, self.statement, "tested", None, reasons)
