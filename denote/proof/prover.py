"""Decides theorems: a quick search for a counterexample, then a proof, then a longer search."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import chain, islice
from typing import ClassVar, Final, NamedTuple

from denote.core.definitions import Definition
from denote.core.terms import Node
from denote.core.verdicts import Lemma, Proof, Verdict
from denote.proof.cases import Fact, Unproved, lemmas_of
from denote.proof.encoding import TERM
from denote.proof.enumeration import Enumeration, Range
from denote.proof.logic import Expr, Inexpressible
from denote.proof.meanings import MEANING
from denote.proof.replay import Replay
from denote.proof.runs import Budget
from denote.proof.shrinking import shrink
from denote.proof.solver import Session
from denote.proof.theory import Hint, Theory

# What a search may cost for one theorem, in goals.
_QUICK_SEARCH: Final = 4_000
_LONG_SEARCH: Final = 40_000
_SHRINKING: Final = 20_000


class Theorem(ABC):
    """A statement about a language, which says how it is decided."""

    id: str
    statement: str
    survives_extension: ClassVar[bool] = True
    """Whether it is still worth asking once a language has more terms."""

    @abstractmethod
    def decide(self, prover: "Prover") -> Verdict: ...


class Prover:
    """What the theorems of one `prove()` share. Each part is made when it is first needed."""

    def __init__(self, definition: Definition) -> None:
        self.definition = definition
        self.budget = Budget()

    @cached_property
    def session(self) -> Session:
        return Session()

    @cached_property
    def theory(self) -> Theory:
        return Theory(self.definition, self.session)

    @cached_property
    def terms(self) -> Enumeration:
        return Enumeration(self.definition)

    @cached_property
    def replay(self) -> Replay:
        return Replay(self.definition, self.terms, self.budget)

    def suggested(self) -> Iterator[Node]:
        """The terms that Z3's models of open cases point to."""
        for hint in self.theory.hints if "theory" in vars(self) else ():
            for by_meaning in (False, True):
                for subject in hint.subjects:
                    with suppress(Exception):  # A model need not be made of real terms.
                        term = self._realized(subject, Node, hint, by_meaning)
                        yield from [term] if isinstance(term, Node) else []

    def _realized(self, expr: Expr, cls: type, hint: Hint, by_meaning: bool) -> object:
        encoding = self.theory.encoding
        if expr in encoding.named:
            return encoding.named[expr]
        if expr.constructed and expr.sort != TERM:
            return encoding.literal(expr)
        if known := encoding.view(expr):
            pairs = zip(known[1], known[0]._fields, strict=True)
            return known[0](*(self._realized(p, f.sort, hint, by_meaning) for p, f in pairs))
        # Z3 knows `⟦·⟧` only near the surface, so its term need not have the meaning that it chose.
        for asked, datum in hint.model.items() if by_meaning else ():
            if asked.sort == MEANING and asked.args == (expr,):
                wanted = self.theory.meaning.decode(datum)
                for value in self.replay.values_meaning(wanted, search=True):
                    return value
        return encoding.decode(hint.model[expr], cls)


def prove(definition: Definition, theorems: Iterable[Theorem]) -> Proof:
    prover = Prover(definition)
    return Proof(tuple(theorem.decide(prover) for theorem in theorems))


class Argument(NamedTuple):
    """Proved lemmas, and the step from them to a theorem."""

    facts: Sequence[Fact]
    conclusion: str


class Inductive(Theorem):
    """A theorem about each term of a language without memory."""

    over: Range = Node

    @abstractmethod
    def arguments(self) -> Sequence[Callable[[Theory], Argument]]:
        """The ways to prove it, to be tried in turn."""

    @abstractmethod
    def fault(self, replay: Replay, term: Node) -> str:
        """How this term breaks the theorem, if it certainly does."""

    def decide(self, prover: Prover) -> Verdict:
        terms, tried = prover.terms, set[Node]()
        small = islice(terms.up_to(4 if self.over is Node else 8, self.over), 300)
        for quick in (small, terms.from_rules(), terms.around_constants()):
            if refuted := self._search(prover, quick, tried, _QUICK_SEARCH):
                return refuted
        lemmas: list[Lemma] = []
        obstacles = []
        for argue in self.arguments():
            try:
                facts, conclusion = argue(prover.theory)
            except Unproved as failure:
                lemmas += failure.lemmas
                lemma, case = failure.lemmas[-1], failure.lemmas[-1].open_cases[0]
                obstacles.append(f'open: case {case.name} of "{lemma.statement}": {case.reason}')
            except Inexpressible as reason:
                obstacles.append(f"no proof was tried: {reason}")
            else:
                return Verdict(
                    self.id, self.statement, "proved", None, (conclusion,), lemmas_of(facts)
                )
        seeds = list(dict.fromkeys([*prover.suggested(), *islice(terms.from_rules(), 150)]))
        near = chain(seeds, (outer for seed in seeds for outer in terms.around(seed)))
        for candidates in (near, terms.up_to(12, self.over), terms.at_random(self.over)):
            if refuted := self._search(prover, candidates, tried, _LONG_SEARCH // 3):
                return refuted
        details = f"no counterexample among {len(tried):,} terms", *dict.fromkeys(obstacles)
        return Verdict(self.id, self.statement, "tested", None, details, (*dict.fromkeys(lemmas),))

    def _search(
        self, prover: Prover, candidates: Iterable[Node], tried: set[Node], work: int
    ) -> Verdict | None:
        replay, budget = prover.replay, prover.budget
        budget.left = work

        def fails(term: Node) -> bool:
            budget.left -= 2 + replay.size(term) // 40
            return bool(self.fault(replay, term))

        for term in candidates:
            if budget.left < 0:
                break
            if term not in tried:
                tried.add(term)
                if fails(term):
                    budget.left = _SHRINKING
                    small = list(islice(prover.terms.up_to(2), 16))
                    term = shrink(term, fails, small, lambda: budget.left > 0)
                    details = self.fault(replay, term), *replay.styles(term)
                    return Verdict(self.id, self.statement, "refuted", term, details)
        return None
