"""The theorems about a language with a memory: how each is proved, refuted or tested."""

from abc import abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import Any, ClassVar, Final

from denote.core.definitions import Definition
from denote.core.errors import listing
from denote.core.memory import Config, term_of
from denote.core.notation import quoted
from denote.core.patterns import Category
from denote.core.small_step import right_side
from denote.core.terms import Node
from denote.core.verdicts import Lemma, Verdict
from denote.proof.cases import Unproved, lemmas_of
from denote.proof.logic import Inexpressible
from denote.proof.memory import replay
from denote.proof.memory.big_step_lemmas import steps_and_big_step_agree
from denote.proof.memory.meaning_lemmas import big_step_and_meanings_agree
from denote.proof.memory.programs import Programs
from denote.proof.memory.rule_lemmas import deterministic
from denote.proof.memory.theory import Fragment, MemoryTheory
from denote.proof.prover import Argument, Prover, Theorem
from denote.proof.replay import some
from denote.proof.solver import Datum
from denote.proof.theory import Hint


@dataclass(frozen=True)
class Material:
    """What tests are made of: the values that a memory can hold, and programs to grow more from."""

    stored: Category[Any]
    samples: Sequence[Node] = ()


class OfConfigurations(Theorem):
    """A theorem about each program in each memory: a quick search, a proof, a longer search."""

    random_programs: ClassVar[int] = 4_000
    how_far: ClassVar[str] = f"with fuel {replay.FUEL}"

    def __init__(self, id: str, statement: str, material: Material) -> None:
        self.id, self.statement, self._material = id, statement, material

    def about(self, definition: Definition) -> Definition:
        """The language whose programs are run."""
        return definition

    def covers(self, program: Node) -> bool:
        return True

    def may_contain(self, part: Node) -> bool:
        """Whether a term is of use in building the programs that the theorem covers."""
        return self.covers(part)

    @abstractmethod
    def argue(self, theory: MemoryTheory) -> Argument:
        """Raises `Unproved` or `Inexpressible` unless it is a proof."""

    @abstractmethod
    def fault(self, definition: Definition, start: Config) -> Sequence[str]:
        """How this configuration breaks the theorem, if it certainly does."""

    def decide(self, prover: Prover) -> Verdict:
        definition, material = self.about(prover.definition), self._material
        programs = Programs(definition, material.stored, material.samples, self.may_contain)
        tried: set[Config] = set()
        if refuted := self._search(definition, programs, programs.small(), tried):
            return refuted
        lemmas: tuple[Lemma, ...] = ()
        focus: list[type[Node]] = []
        numbers: list[int] = []
        try:
            facts, conclusion = self.argue(theory := _theory(prover))
            return Verdict(self.id, self.statement, "proved", None, (conclusion,), lemmas_of(facts))
        except Unproved as failure:
            lemmas, case = failure.lemmas, failure.lemmas[-1].open_cases[0]
            obstacle = f'open: case {case.name} of "{lemmas[-1].statement}": {case.reason}'
            focus = [
                theory.encoding.classes[hint.subjects[0].head] for hint in _built(theory.hints)
            ]
            data = (datum for hint in theory.hints for datum in hint.model.values())
            numbers = list(dict.fromkeys(n for datum in data for n in _integers(datum)))
        except Inexpressible as reason:
            obstacle = f"no proof was tried: {reason}"
        covered = (each for each in programs.at_random(focus, numbers) if self.covers(each.term))
        larger = islice(covered, self.random_programs)
        if refuted := self._search(definition, programs, larger, tried):
            return refuted
        effort = f"no counterexample among {len(tried):,} programs and memories, run {self.how_far}"
        return Verdict(self.id, self.statement, "tested", None, (effort, obstacle), lemmas)

    def _search(
        self,
        definition: Definition,
        programs: Programs,
        starts: Iterable[Config],
        tried: set[Config],
    ) -> Verdict | None:
        def fails(start: Config) -> bool:
            try:
                return self.covers(start.term) and bool(self.fault(definition, start))
            except Exception:  # A limit, or whatever a user's operation raises.
                return False

        for start in starts:
            if start not in tried and self.covers(start.term):
                tried.add(start)
                if fails(start):
                    start = programs.shrunk(start, fails)
                    details = tuple(self.fault(definition, start))
                    shown = start if start.memory else start.term
                    return Verdict(self.id, self.statement, "refuted", shown, details)
        return None


def _theory(prover: Prover) -> MemoryTheory:
    """One theory for all theorems of a run, so that they share their lemmas."""
    if not isinstance(theory := vars(prover).get("theory"), MemoryTheory):
        theory = prover.theory = MemoryTheory(prover.definition)
    return theory


def _built(hints: Iterable[Hint]) -> Iterator[Hint]:
    return (hint for hint in hints if hint.subjects[0].constructed)


def _integers(datum: Datum) -> Iterator[int]:
    if isinstance(datum, tuple):
        yield from (n for part in datum[1] for n in _integers(part))
    elif type(datum) is int:
        yield datum


class Determinacy(OfConfigurations):
    def argue(self, theory: MemoryTheory) -> Argument:
        return Argument([deterministic(theory, theory.steps)], "The last lemma is the theorem.")

    def fault(self, definition: Definition, start: Config) -> Sequence[str]:
        steps = {}
        for derivation in definition.small_step.search(replay.FUEL).all(start):
            after, rules = right_side(derivation), [each.rule for _, each in derivation.walk()]
            steps[definition.canonical(after)] = f"to {quoted(after)} by {', '.join(rules)}"
        return [f"it steps {listing([*steps.values()][:2], 'and')}"] if len(steps) > 1 else []


_BY_COST: Final = (
    "If the steps end in a result, ⇓ gives it for the last configuration, and so for each one "
    "before. If ⇓ gives a result, steps that keep it go on until a value or a final memory, "
    "which is that result; they get there because the cost is a natural number and falls."
)


class BigStepAgrees(OfConfigurations):
    def argue(self, theory: MemoryTheory) -> Argument:
        return Argument(steps_and_big_step_agree(theory, None), _BY_COST)

    def fault(self, definition: Definition, start: Config) -> Sequence[str]:
        ends = replay.difference(definition, start, replay.big_step, definition.canonical)
        return [f"small-step: {ends[0]}", f"big-step: {ends[1]}"] if ends else []


class _AboutMeanings(OfConfigurations):
    def __init__(
        self, id: str, statement: str, material: Material, without: Iterable[type[Node]] = ()
    ) -> None:
        super().__init__(id, statement, material)
        self._fragment = Fragment(tuple(without), material.stored)

    def fault(self, definition: Definition, start: Config) -> Sequence[str]:
        key = partial(replay.observed, definition)
        ends = replay.difference(definition, start, replay.denotational, key)
        return [f"small-step: {ends[0]}", f"denotational: {ends[1]}"] if ends else []


class DenotationAgrees(_AboutMeanings):
    """For the programs `without` the constructors whose equations need an environment."""

    def covers(self, program: Node) -> bool:
        return program in self._fragment

    def argue(self, theory: MemoryTheory) -> Argument:
        try:
            facts = steps_and_big_step_agree(theory, None)
        except Unproved:  # The rule at fault may be one that the fragment never uses.
            facts = steps_and_big_step_agree(theory, self._fragment)
        return Argument(
            [*facts, *big_step_and_meanings_agree(theory, self._fragment)],
            f"{_BY_COST} By the last two lemmas, ⇓ gives a result just when it is the meaning.",
        )


class DenotationAgreesElsewhere(_AboutMeanings):
    """For the programs that `DenotationAgrees` leaves out."""

    def covers(self, program: Node) -> bool:
        return program not in self._fragment

    def may_contain(self, part: Node) -> bool:
        return True

    def argue(self, theory: MemoryTheory) -> Argument:
        names = listing([cls.__name__ for cls in self._fragment.without], "and")
        raise Inexpressible(
            f"the cases {names} need a lemma that relates substitution to environments, "
            "and the solver knows nothing of either"
        )


class ChurchRosser(OfConfigurations):
    """For the terms that have values. `free` gives the language in which any redex may step."""

    survives_extension = False
    random_programs = 600
    how_far = f"along every path, up to {replay.NODES} configurations"

    def __init__(
        self,
        id: str,
        statement: str,
        material: Material,
        free: Callable[[Definition], Definition],
        sorts: tuple[type[Node], ...],
    ) -> None:
        super().__init__(id, statement, material)
        self._free, self._sorts = free, sorts

    def about(self, definition: Definition) -> Definition:
        return self._free(definition)

    def covers(self, program: Node) -> bool:
        return isinstance(program, self._sorts)

    def argue(self, theory: MemoryTheory) -> Argument:
        raise Inexpressible(
            "forks at a binder meet only by laws of substitution, which the solver does not know"
        )

    def fault(self, definition: Definition, start: Config) -> Sequence[str]:
        graph = replay.reach(definition, start)
        ends = [term_of(graph.nodes[index]) for index in graph.normal_forms]
        return [f"it has the normal forms {some(ends)}"] if len(ends) > 1 else []
