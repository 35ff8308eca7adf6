"""Decides theorems: a quick search for a counterexample, then a proof, then a longer search."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import starmap
from typing import Any, ClassVar, Final, NamedTuple

from denote.core.base.errors import LimitError
from denote.core.definition import Definition
from denote.core.inference.judgments import BIG_STEP, STEP
from denote.core.reports.proof import Lemma, Verdict
from denote.core.syntax.memory import Config
from denote.core.syntax.printing import quoted
from denote.core.syntax.terms import Node
from denote.proof.kernel.cases import Fact, Unproved, lemmas_of
from denote.proof.kernel.fragments import MemoryTheory
from denote.proof.kernel.theory import Theory
from denote.proof.refuting.candidates import Candidates, Programs, program_of
from denote.proof.refuting.enumeration import Range
from denote.proof.refuting.hints import Leads, leads
from denote.proof.refuting.mishaps import DoesNotEnd, mishap
from denote.proof.refuting.replay import Replay
from denote.proof.smt.formulas import Inexpressible
from denote.proof.smt.solver import Session

_SHRINKING: Final = 20_000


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

    def searches(self, replay: Replay, *, is_thorough: bool) -> Iterable[Candidates] | None:
        """What to test it on, if not on the usual programs."""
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
        return start.term if isinstance(start, Config) and not start.memory else start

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
        trials = _Trials(theorem, self._replay if about is self._styles else Replay(about))
        lemmas: list[Lemma] = []
        obstacles: list[str] = []
        try:
            if refuted := trials.refutation(
                theorem.searches(trials.replay, is_thorough=False) or trials.programs.quick()
            ):
                return refuted
            argument = self._argument(theorem, lemmas, obstacles)
            if argument and not (trials.mishap and theorem.promises_runs):
                steps, proof = (
                    (argument.conclusion, *self._trust(theorem)),
                    lemmas_of(argument.facts),
                )
                return Verdict(theorem.id, theorem.statement, "proved", None, steps, proof)
            found = leads(self.theory, trials.replay) if "theory" in vars(self) else Leads()
            if refuted := trials.refutation(
                theorem.searches(trials.replay, is_thorough=True) or trials.programs.thorough(found)
            ):
                return refuted
        except DoesNotEnd as error:
            trials.note(error)
        details = trials.summary(), *dict.fromkeys(obstacles)
        return Verdict(
            theorem.id, theorem.statement, "tested", None, details, (*dict.fromkeys(lemmas),)
        )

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


class _Trials:
    """The search for a counterexample to one theorem."""

    def __init__(self, theorem: Conjecture, replay: Replay) -> None:
        self.replay, self._theorem = replay, theorem
        self.programs = Programs(replay, theorem.over, theorem.may_contain)
        self.mishap = ""
        self._tried: set[Node] = set()
        self._running: Node | None = None

    def refutation(self, searches: Iterable[Candidates]) -> Verdict | None:
        theorem, budget = self._theorem, self.replay.budget
        for candidates, budget.left in searches:
            for start in candidates:
                if budget.left < 0:
                    break
                if start not in self._tried and theorem.covers(program_of(start)):
                    self._tried.add(start)
                    if self._fails(start):
                        budget.left = _SHRINKING
                        start = self.programs.shrunk(start, self._fails)
                        styles = () if theorem.logic else self.replay.styles(start)
                        details = theorem.fault(self.replay, start), *styles
                        shown = theorem.shown(start)
                        return Verdict(theorem.id, theorem.statement, "refuted", shown, details)
        return None

    def _fails(self, start: Node) -> bool:
        self.replay.budget.left -= 2 + self.replay.size(start) // 40
        self._running, fault = start, ""
        try:
            if self._theorem.covers(program_of(start)) and self._is_allowed(start):
                fault = self._theorem.fault(self.replay, start)
        except LimitError:
            pass  # Like spent fuel, a limit shows nothing.
        except Exception as error:
            self.note(error)
        self._running = None
        return bool(fault)

    def _is_allowed(self, start: Node) -> bool:
        """A solver's model may hold a name or a value that the language refuses in a memory."""
        cells: Any = start.memory._cells if isinstance(start, Config) else {}
        return all(starmap(self.replay.definition.is_loadable, cells.items()))

    def note(self, error: BaseException) -> None:
        if not self.mishap or isinstance(error, DoesNotEnd):
            start = self._running or self.replay.running
            term = (
                quoted(
                    self._theorem.shown(start)
                    if start is self._running and self._theorem.logic
                    else Conjecture.shown(self._theorem, start)
                )
                if start
                else "an input from the solver"
            )
            where = f"on {term}," if isinstance(error, DoesNotEnd) else f"running {term}"
            self.mishap = f"{where} {mishap(error)}"

    def summary(self) -> str:
        what = "programs and memories" if self.replay.definition.has_memory else "terms"
        if len(self._tried) == 1 and not self.mishap:
            return "no counterexample in the one case that there is"
        return self.mishap or f"no counterexample among {len(self._tried):,} {what}"
