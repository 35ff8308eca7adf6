"""Decides theorems: a quick search for a counterexample, then a proof, then a longer search."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, ClassVar, NamedTuple

from denote.core.definition import Definition
from denote.core.inference.judgments import BIG_STEP, STEP
from denote.core.reports.proof import Lemma, Verdict
from denote.core.syntax.patterns import Meta
from denote.core.syntax.terms import Node
from denote.proof.kernel.cases import Fact, Unproved, lemmas_of
from denote.proof.kernel.fragments import MemoryTheory
from denote.proof.kernel.theory import Theory
from denote.proof.refuting.candidates import Candidates, without_empty_memory
from denote.proof.refuting.generating.generator import Range
from denote.proof.refuting.hints import leads
from denote.proof.refuting.leads import Leads
from denote.proof.refuting.replay import Replay
from denote.proof.refuting.search import CounterexampleSearch
from denote.proof.refuting.user_errors import DoesNotEnd
from denote.proof.smt.formulas import Inexpressible
from denote.proof.smt.solver import Session


class Argument(NamedTuple):
    """Proved lemmas, and the step from them to a theorem."""

    facts: Sequence[Fact]
    conclusion: str


Arguments = Sequence[Callable[[Any], Argument]]
"""Each takes a `Theory`, and raises `Unproved` or `Inexpressible` unless it is a proof."""


class Conjecture(ABC):
    """A statement about each program of a language, with how it is proved and how it fails."""

    id: str
    statement: str
    over: Range = Node
    promises_runs: ClassVar[bool] = True
    """Whether it says that runs get somewhere, which one that raises does not."""

    logic: "Callable[[Definition], Theory] | None" = None
    """The theory that its arguments take, if that is not the usual one."""

    metas: Sequence[Meta] | None = None
    """The metavariables that its leads are to have rows for, if it has a use for rows."""

    def searches(self, replay: Replay, leads: Leads | None) -> Iterable[Candidates] | None:
        """What to test it on, if not on the usual programs. With `leads`, the search is long."""
        return None

    def about(self, definition: Definition) -> Definition:
        """The language whose programs are run."""
        return definition

    def covers(self, program: Node) -> bool:
        return True

    def may_contain(self, part: Node) -> bool:
        """Whether a term is of use in building the programs that the theorem covers."""
        return self.covers(part)

    def shown(self, start: Node) -> Node:
        """A counterexample as the verdict gives it."""
        return without_empty_memory(start)

    @abstractmethod
    def arguments(self, definition: Definition) -> Arguments:
        """The ways to prove it, to be tried in turn."""

    @abstractmethod
    def fault(self, replay: Replay, start: Node) -> str:
        """How this term or configuration breaks the theorem, if it certainly does."""


class Prover:
    """What the theorems of one `prove()` share. Each part is made when it is first needed."""

    def __init__(self, definition: Definition) -> None:
        self.definition = definition
        self._theories: dict[object, Theory] = {}

    @cached_property
    def _styles(self) -> Definition:
        """The language without the terms and rules that only its declared relations have."""
        whole = self.definition
        rules = whole.rules._needed_for(STEP).updated(whole.rules._needed_for(BIG_STEP))
        return replace(whole, rules=rules, terms=whole.programs) if whole.relations else whole

    @cached_property
    def theory(self) -> Theory:
        definition = self._styles
        if not definition.rules._are_arrows_alone:
            raise Inexpressible("a rule for `-->` or `⇓` rests on a declared relation")
        return MemoryTheory(definition) if definition.has_memory else Theory(definition, Session())

    def _theory_of(self, theorem: Conjecture) -> Theory:
        if (make := theorem.logic) is None:
            return self.theory
        if make not in self._theories:
            self._theories[make] = make(self.definition)
        return self._theories[make]

    @cached_property
    def _replay(self) -> Replay:
        return Replay(self._styles)

    def decide(self, theorem: Conjecture) -> Verdict:
        about = self.definition if theorem.logic else theorem.about(self._styles)
        replay = self._replay if about is self._styles else Replay(about)
        search = CounterexampleSearch(theorem, replay, runs_programs=not theorem.logic)
        lemmas: list[Lemma] = []
        obstacles: list[str] = []
        try:
            if refuted := search.quick():
                return refuted
            argument = self._argument(theorem, lemmas, obstacles)
            if argument and not (search.error and theorem.promises_runs):
                steps, proof = (
                    (argument.conclusion, *self._trust(theorem)),
                    lemmas_of(argument.facts),
                )
                return Verdict(theorem.id, theorem.statement, "proved", None, steps, proof)
            if refuted := search.thorough(self._leads(theorem, replay)):
                return refuted
        except DoesNotEnd as error:
            search.note(error)
        details = search.summary(), *dict.fromkeys(obstacles)
        return Verdict(
            theorem.id, theorem.statement, "tested", None, details, (*dict.fromkeys(lemmas),)
        )

    def _leads(self, theorem: Conjecture, replay: Replay) -> Leads:
        if theorem.logic:
            theory = None if theorem.metas is None else self._theories.get(theorem.logic)
        else:
            theory = vars(self).get("theory")
        return leads(theory, replay, theorem.metas) if theory else Leads()

    def _trust(self, theorem: Conjecture) -> list[str]:
        unread = dict.fromkeys(self._theory_of(theorem).encoding.calls.unread.values())
        return [f"Taken on trust to be a function that always returns: {each}." for each in unread]

    def _argument(
        self, theorem: Conjecture, lemmas: list[Lemma], obstacles: list[str]
    ) -> Argument | None:
        """A proof. Each attempt that fails adds its lemmas, and what stood in its way."""
        for argue in theorem.arguments(self.definition):
            try:
                return argue(self._theory_of(theorem))
            except Unproved as failure:
                lemmas += failure.lemmas
                lemma, case = failure.lemmas[-1], failure.lemmas[-1].open_cases[0]
                obstacles.append(f'open: case {case.name} of "{lemma.statement}": {case.reason}')
            except Inexpressible as reason:
                obstacles.append(f"no proof was tried: {reason}")
            except RecursionError:
                obstacles.append("no proof was tried: the terms are nested too deeply")
        return None
