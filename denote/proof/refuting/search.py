"""Tries a theorem on candidates until one breaks it, and shrinks that one."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from itertools import starmap
from typing import Any, ClassVar

from denote.core.base.errors import LimitError
from denote.core.reports.proof import Verdict
from denote.core.syntax.memory import Config, term_and_memory
from denote.core.syntax.printing import quoted
from denote.core.syntax.terms import Node
from denote.proof.refuting.candidates import Candidates, Programs, without_empty_memory
from denote.proof.refuting.generating.generator import Range
from denote.proof.refuting.leads import Leads
from denote.proof.refuting.replay import Replay
from denote.proof.refuting.shrinking import shrink
from denote.proof.refuting.user_errors import DoesNotEnd, described


class Refutable(ABC):
    """What the search needs of a theorem."""

    id: str
    statement: str
    over: Range = Node
    runs_programs: ClassVar[bool] = True
    """Whether its trials are programs, and not values for some metavariables."""

    def searches(self, replay: Replay, leads: Leads | None) -> Iterable[Candidates] | None:
        """What to test it on, if not on the usual programs. With `leads`, the search is long."""
        return None

    def covers(self, program: Node) -> bool:
        return True

    def may_contain(self, part: Node) -> bool:
        """Whether a term is of use in building the programs that the theorem covers."""
        return self.covers(part)

    def shown(self, start: Node) -> Node:
        """A counterexample as the verdict gives it."""
        return without_empty_memory(start)

    @abstractmethod
    def fault(self, replay: Replay, start: Node) -> str:
        """How this term or configuration breaks the theorem, if it certainly does."""


class CounterexampleSearch:
    """The search for a counterexample to one theorem."""

    def __init__(self, theorem: Refutable, replay: Replay) -> None:
        self.replay, self._theorem = replay, theorem
        self._programs = Programs(replay, theorem.over, theorem.may_contain)
        self.error = ""
        """What a user's function raised, or that it did not return."""
        self._tried: set[Node] = set()
        self._running: Node | None = None

    def run(self, leads: Leads | None = None) -> Verdict | None:
        """A refutation, if one is found. With `leads`, the search is long."""
        theorem, budget = self._theorem, self.replay.budget
        usual = self._programs.quick() if leads is None else self._programs.thorough(leads)
        for candidates, budget.left in theorem.searches(self.replay, leads) or usual:
            for start in candidates:
                if budget.left < 0:
                    break
                if start not in self._tried and theorem.covers(term_and_memory(start)[0]):
                    self._tried.add(start)
                    if self._fails(start):
                        start = shrink(start, self._fails, self.replay.terms, budget)
                        styles = self.replay.styles(start) if theorem.runs_programs else ()
                        details = theorem.fault(self.replay, start), *styles
                        shown = theorem.shown(start)
                        return Verdict(theorem.id, theorem.statement, "refuted", shown, details)
        return None

    def _fails(self, start: Node) -> bool:
        self.replay.budget.left -= 2 + self.replay.size(start) // 40
        self._running, fault = start, ""
        try:
            if self._theorem.covers(term_and_memory(start)[0]) and self._is_allowed(start):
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
        if not self.error or isinstance(error, DoesNotEnd):
            start = self._running or self.replay.running
            is_own = start is self._running and not self._theorem.runs_programs
            shown = self._theorem.shown if is_own else without_empty_memory
            term = quoted(shown(start)) if start else "an input from the solver"
            where = f"on {term}," if isinstance(error, DoesNotEnd) else f"running {term}"
            self.error = f"{where} {described(error)}"

    def summary(self) -> str:
        what = "programs and memories" if self.replay.definition.has_memory else "terms"
        if len(self._tried) == 1 and not self.error:
            return "no counterexample in the one case that there is"
        return self.error or f"no counterexample among {len(self._tried):,} {what}"
