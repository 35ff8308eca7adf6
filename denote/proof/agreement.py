"""The one theorem that can be asked of any language with a memory, though only tested."""

from functools import partial
from itertools import chain, islice

from denote.core.comparisons import compare
from denote.core.definitions import Definition
from denote.core.memory import Config, Memory
from denote.core.outcomes import OutOfFuel
from denote.core.terms import Node, subterms
from denote.core.verdicts import Verdict
from denote.proof.prover import Prover, Theorem
from denote.proof.shrinking import shrink

_FUEL = 200
_TERMS = 2_000
_VALUES = 2


class StylesAgree(Theorem):
    id = "agreement"
    statement = "the styles give the same outcome"

    def decide(self, prover: Prover) -> Verdict:
        language, terms = prover.definition, prover.terms
        language.require_two_styles()
        tried = dict.fromkeys(
            chain(islice(terms.up_to(8), _TERMS), islice(terms.at_random(), _TERMS))
        )
        values = list(islice(terms.up_to(3, language.values), _VALUES))
        for value in (None, *values):
            fails = partial(_disagrees, language, value)
            for term in filter(fails, tried):
                term = shrink(term, fails, list(islice(terms.up_to(2), 16)), lambda: True)
                start = _start(term, value)
                rows = [f"{end.style}: {end}" for end in compare(language, start, _FUEL)._ends]
                details = f"in the memory {start.memory}", *rows
                return Verdict(self.id, self.statement, "refuted", term, details)
        reasons = (
            f"no counterexample among {len(tried):,} terms, each in {len(values) + 1} memories",
            "no proof was tried: these rules have a memory",
        )
        return Verdict(self.id, self.statement, "tested", None, reasons)


def _start(term: Node, value: Node | None) -> Config:
    """The term in the empty memory, or in one that gives `value` to each of its names."""
    names = (part for node in subterms(term) for part in node._parts() if isinstance(part, str))
    return Config(term, Memory({} if value is None else dict.fromkeys(names, value)))


def _disagrees(language: Definition, value: Node | None, term: Node) -> bool:
    start = _start(term, value)
    try:
        # A user's meaning has no fuel, so it is not called where the steps may never end.
        if isinstance(language.small_step.normalize(start, _FUEL), OutOfFuel):
            return False
        return compare(language, start, _FUEL).verdict == "disagree"
    except Exception:  # Whatever a user's operation or equation raises.
        return False
