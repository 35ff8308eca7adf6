"""The theorems about declared relations: how each is proved or refuted."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cached_property, partial
from itertools import cycle, islice, product
from typing import Any, Final, cast

from denote.core.base.errors import listing
from denote.core.definition import Definition
from denote.core.inference.judgments import (
    STEP,
    Condition,
    Premise,
    Relation,
    flow,
    focus,
    question,
)
from denote.core.reports.proof import Witness
from denote.core.statements import Safety, Theorem
from denote.core.styles.small_step import right_side
from denote.core.syntax.memory import Memory
from denote.core.syntax.operations import instantiate, metas_in
from denote.core.syntax.patterns import Bindings, Meta, is_same, match
from denote.core.syntax.printing import quoted, show
from denote.core.syntax.terms import Node
from denote.proof.kernel.cases import Unproved, once
from denote.proof.kernel.theory import Theory
from denote.proof.prover import Argument, Arguments, Conjecture
from denote.proof.refuting.backwards import Deriver
from denote.proof.refuting.candidates import Candidates
from denote.proof.refuting.mishaps import attempted
from denote.proof.refuting.replay import Replay
from denote.proof.refuting.typed_values import made_of_values
from denote.proof.relational import theorem_lemmas
from denote.proof.relational.safety_lemmas import SafetyLemmas
from denote.proof.relational.signature import Signature

_QUICK: Final = 250
_THOROUGH: Final = 5_000
_WORK_EACH: Final = 60
_MOST_INDUCTIONS: Final = 3
_MOST_LEMMAS: Final = 4
_STEPS_FOLLOWED: Final = 4
_IS_THE_LEMMA: Final = "The last lemma is the theorem."


class _AboutRelations(Conjecture):
    logic = Signature

    def _derived(
        self, replay: Replay, goals: Sequence[Premise], is_thorough: bool
    ) -> Iterator[tuple[Premise, Bindings]]:
        """Each goal in turn, with values under which it is likely to hold."""
        deriver = Deriver(replay.definition, replay.terms)
        heights = cycle((2, 3, 3, 4, 4, 5, 1) if is_thorough else (2, 3, 1, 4))
        tries = ((goal, height) for height in heights for goal in goals)
        for goal, height in islice(tries, _THOROUGH if is_thorough else _QUICK):
            if bindings := deriver.solutions([goal], height):
                yield goal, bindings


@once
def _lemmas(theory: Theory, relation: type[Relation]) -> SafetyLemmas:
    assert isinstance(theory, Signature)
    return SafetyLemmas(theory, relation)


class TypeSafety(_AboutRelations):
    """Progress or preservation."""

    def __init__(self, stated: Safety) -> None:
        self.id, self.statement, self._relation = stated.name, stated.statement, stated.relation
        fields = self._relation._fields
        self._typing = self._relation._make(
            *(f.sort() if issubclass(f.sort, Memory) else Meta(f.name, f.sort) for f in fields)
        )
        self._term: Any = focus(self._typing)
        self._given_types: dict[Node, Bindings] = {}  # Where a type is an input.

    def arguments(self, definition: Definition) -> Arguments:
        return [
            lambda theory: Argument(
                [getattr(_lemmas(theory, self._relation), self.id)()], _IS_THE_LEMMA
            )
        ]

    def _redexes(self, definition: Definition) -> list[Any]:
        """The left sides of the axioms, under names that the typing judgment does not use."""
        lefts = (
            focus(it.conclusion) for it in definition.rules.concluding(STEP) if not it.judgments
        )
        return [
            instantiate(
                left, {m: Meta(f"#{m.name}", m.sort, m.category, m.choices) for m in metas_in(left)}
            )
            for left in lefts
        ]

    def searches(self, replay: Replay, *, is_thorough: bool) -> Iterable[Candidates]:
        def terms() -> Iterator[Node]:
            shapes = [
                it for shape in self._redexes(replay.definition) for it in (shape, self._term)
            ]
            goals: Any = [
                instantiate(self._typing, {self._term: it}) for it in shapes or [self._term]
            ]
            for goal, bindings in self._derived(replay, goals, is_thorough):
                term: Any = instantiate(focus(goal), bindings)
                for _ in range(_STEPS_FOLLOWED):
                    self._given_types.setdefault(term, bindings)
                    yield term
                    if not (steps := replay.small.steps.of(term)[0]):
                        break
                    term = right_side(steps[0])

        def type_of(term: Node) -> Hashable:
            typings = attempted(self._typings, replay, term, term)
            return (
                typings[0][0]._answer if not isinstance(typings, Exception) and typings[0] else None
            )

        work = _WORK_EACH * (_THOROUGH if is_thorough else _QUICK)
        from_values = made_of_values(replay, self._term.sort, type_of)
        return [
            Candidates(it, work)
            for it in (
                (from_values, terms()) if is_thorough and self.id == "progress" else (terms(),)
            )
        ]

    def _type_in(self, typing: Node) -> object:
        (index,) = set(self._relation._subterms) - {self._relation._focus}
        return typing._parts()[index]

    def _typings(self, replay: Replay, term: Node, like: Node) -> tuple[list[Any], bool]:
        """The typings of a closed term, and whether it has no others."""
        bindings = {**self._given_types.get(like, {}), self._term: term}
        asked: Any = instantiate(self._typing._asked, bindings)
        if any(metas_in(asked)) or not isinstance(term, self._term.sort):
            return [], not any(metas_in(asked))
        found, is_all = replay.judgments.of(asked)
        return [derivation.conclusion for derivation in found], is_all

    def fault(self, replay: Replay, term: Node) -> str:
        if not (typings := self._typings(replay, term, term)[0]):
            return ""
        steps, is_all = replay.small.steps.of(term)
        if self.id == "progress":
            is_stuck = is_all and not steps and term not in replay.definition.values
            type_ = quoted(self._type_in(typings[0]))
            return f"it has the type {type_}, but it is no value and has no step" * is_stuck
        for step in steps:
            after, is_all = self._typings(replay, right_side(step), term)
            answers = [replay.definition.canonical(it._answer) for it in after]
            for typing in typings if is_all else ():
                if replay.definition.canonical(typing._answer) not in answers:
                    new = f"the type {quoted(self._type_in(after[0]))}" if after else "no type"
                    *_, (_, last) = step.walk()
                    return (
                        f"it has the type {quoted(self._type_in(typing))}, but by {last.rule} it "
                        f"steps to {quoted(right_side(step))}, which has {new}"
                    )
        return ""


class Implication(_AboutRelations):
    """A `Theorem`. A trial holds a value for each metavariable that no output binds."""

    def __init__(self, stated: Theorem) -> None:
        self.id, self.statement, self._stated = stated.name, stated.statement, stated
        bound: set[Meta] = set()
        self._inputs: list[Meta] = []
        for part in stated._parts():
            self._inputs += (m for m in dict.fromkeys(metas_in(flow(part)[0])) if m not in bound)
            bound.update(metas_in(part))

    @cached_property
    def _values(self) -> type[Node]:
        fields = {f"value{index}": meta.sort for index, meta in enumerate(self._inputs)}
        return type("Values", (Node,), {"__annotations__": fields})

    def shown(self, start: Node) -> Node:
        """The one term that it is about, or else each metavariable's value."""
        bindings = self._bindings(start)
        if len(bindings) == 1 and isinstance(only := start._parts()[0], Node):
            return only
        return Witness(
            ", ".join(f"{meta.name} = {show(it) or '∅'}" for meta, it in bindings.items())
        )

    def covers(self, program: Node) -> bool:
        return isinstance(program, self._values)

    def _bindings(self, start: Node) -> Bindings:
        return dict(zip(self._inputs, start._parts(), strict=True))

    def arguments(self, definition: Definition) -> Arguments:
        return [self._by_any_way]

    def _by_any_way(self, theory: Signature) -> Argument:
        """Each way is tried alone, and then with earlier theorems. The first failure is told."""
        given = enumerate(self._stated.given)
        terms = [it for it in self._inputs if issubclass(it.sort, Node)][:_MOST_INDUCTIONS]
        ways: list[Any] = [
            *(
                partial(theorem_lemmas.by_induction, index=i)
                for i, it in given
                if isinstance(it, Relation)
            ),
            *(partial(theorem_lemmas.by_structure, meta=it) for it in terms),
            theorem_lemmas.directly,
        ]
        proved: Any = theory.lemmas.setdefault(theorem_lemmas.Proved, [])
        failures = []
        for earlier, way in product([[], proved[-_MOST_LEMMAS:]] if proved else [[]], ways):
            try:
                fact = way(theory, self._stated, earlier)
            except Unproved as failure:
                failures.append(failure)
            else:
                proved.append(theorem_lemmas.Proved(self._stated, fact))
                return Argument([fact], _IS_THE_LEMMA)
        raise failures[0]

    def searches(self, replay: Replay, *, is_thorough: bool) -> Iterable[Candidates]:
        def trials() -> Iterator[Node]:
            deriver, parts = Deriver(replay.definition, replay.terms), [*self._stated._parts()]
            first = [next((it for it in parts if isinstance(it, Relation)), parts[0])]
            for _, bindings in islice(self._derived(replay, first, is_thorough), _THOROUGH // 3):
                yield self._values._make(
                    *(bindings[m] if m in bindings else deriver.anything(m) for m in self._inputs)
                )

        small = islice(product(*(replay.terms.few(meta, 30) for meta in self._inputs)), 400)
        work = _WORK_EACH * (_THOROUGH // 3 if is_thorough else _QUICK)
        return [
            Candidates(trials(), work),
            Candidates((self._values._make(*it) for it in small), work),
        ]

    def _ways(
        self, replay: Replay, part: Premise, bindings: Bindings
    ) -> tuple[list[Bindings], bool]:
        """How a judgment or a condition can hold, and whether there is no other way."""
        if isinstance(part, Condition):
            value = instantiate(part.value, bindings)
            answers: list[Any]
            answers, is_all = [] if value is None else [value], True
        else:
            found, is_all = replay.judgments.of(cast(Node, instantiate(question(part), bindings)))
            answers = [right_side(derivation) for derivation in found]
        pattern, canonical = flow(part)[1], replay.definition.canonical
        if bindings.keys() >= {*metas_in(pattern)}:
            wanted: Any = instantiate(pattern, bindings)
            return [bindings] * any(
                is_same(canonical(wanted), canonical(it)) for it in answers
            ), is_all
        return [
            it for it in (match(pattern, answer, bindings) for answer in answers) if it is not None
        ], is_all

    def fault(self, replay: Replay, start: Node) -> str:
        values = self._bindings(start)
        if any(match(meta, value) is None for meta, value in values.items()):
            return ""
        ways = [values]
        for premise in self._stated.given:
            ways = [more for bindings in ways for more in self._ways(replay, premise, bindings)[0]]
        for bindings in ways:
            if self._ways(replay, self._stated.conclusion, bindings) == ([], True):
                *given, conclusion = (
                    quoted(instantiate(it, bindings, compute=False)) for it in self._stated._parts()
                )
                return (
                    f"{listing(given, 'and')}, but not {conclusion}"
                    if given
                    else f"{conclusion} does not hold"
                )
        return ""
