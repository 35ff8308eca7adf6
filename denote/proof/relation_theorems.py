"""The theorems about declared relations: how each is proved or refuted."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, partial
from itertools import cycle, islice, product
from typing import Any, Final, cast

from denote.core.base.errors import listing
from denote.core.definition import Definition
from denote.core.inference.judgments import Condition, Premise, Relation, flow, focus, question
from denote.core.statements import Safety, Theorem
from denote.core.styles.small_step import right_side
from denote.core.syntax.memory import Memory
from denote.core.syntax.operations import instantiate, metas_in
from denote.core.syntax.patterns import Bindings, Meta, is_same, match
from denote.core.syntax.printing import quoted
from denote.core.syntax.terms import Node
from denote.proof.kernel.cases import once
from denote.proof.kernel.theory import Theory
from denote.proof.prover import Argument, Arguments, Conjecture
from denote.proof.refuting.backwards import Deriver
from denote.proof.refuting.candidates import Candidates
from denote.proof.refuting.replay import Replay
from denote.proof.relational import theorem_lemmas
from denote.proof.relational.safety_lemmas import SafetyLemmas
from denote.proof.relational.signature import Signature

_QUICK: Final = 150
_THOROUGH: Final = 12_000
_WORK_EACH: Final = 60
_STEPS_FOLLOWED: Final = 4
_IS_THE_LEMMA: Final = "The last lemma is the theorem."


class _AboutRelations(Conjecture):
    logic = Signature

    def _derived(
        self, replay: Replay, premises: Sequence[Premise], is_thorough: bool
    ) -> Iterator[Bindings]:
        deriver = Deriver(replay.definition, replay.terms)
        heights = cycle((1, 2, 3, 3, 4, 4, 5) if is_thorough else (1, 2, 3))
        for height in islice(heights, _THOROUGH if is_thorough else _QUICK):
            yield from filter(None, [deriver.solutions(premises, height)])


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

    def searches(self, replay: Replay, *, is_thorough: bool) -> Iterable[Candidates]:
        def terms() -> Iterator[Node]:
            for bindings in self._derived(replay, [self._typing], is_thorough):
                term: Any = bindings[self._term]
                for _ in range(_STEPS_FOLLOWED):
                    self._given_types.setdefault(term, bindings)
                    yield term
                    if not (steps := replay.small.steps.of(term)[0]):
                        break
                    term = right_side(steps[0])

        return [Candidates(terms(), _WORK_EACH * (_THOROUGH if is_thorough else _QUICK))]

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
            return f"{quoted(typings[0])}, but it is no value and has no step" * is_stuck
        for step in steps:
            after, is_all = self._typings(replay, right_side(step), term)
            answers = [replay.definition.canonical(it._answer) for it in after]
            for typing in typings if is_all else ():
                if replay.definition.canonical(typing._answer) not in answers:
                    then = f"and {quoted(after[0])}" if after else "which has no type"
                    *_, (_, last) = step.walk()
                    return (
                        f"{quoted(typing)}, but by {last.rule} it steps to "
                        f"{quoted(right_side(step))}, {then}"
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
        parts = [*self._stated._parts()]
        subjects = (
            instantiate(focus(it), self._bindings(start), compute=False)
            for it in parts
            if isinstance(it, Relation)
        )
        terms = (
            it
            for it in (*subjects, *start._parts())
            if isinstance(it, Node) and not any(metas_in(it))
        )
        return next(terms, start)

    def _bindings(self, start: Node) -> Bindings:
        return dict(zip(self._inputs, start._parts(), strict=True))

    def arguments(self, definition: Definition) -> Arguments:
        given = self._stated.given
        ways: list[Any] = [
            partial(theorem_lemmas.by_induction, index=i)
            for i, it in enumerate(given)
            if isinstance(it, Relation)
        ]
        return [partial(self._argument, way) for way in (*ways, theorem_lemmas.directly)]

    def _argument(self, way: Any, theory: Signature) -> Argument:
        return Argument([way(theory, self._stated)], _IS_THE_LEMMA)

    def searches(self, replay: Replay, *, is_thorough: bool) -> Iterable[Candidates]:
        def trials() -> Iterator[Node]:
            deriver, parts = Deriver(replay.definition, replay.terms), [*self._stated._parts()]
            first = [next((it for it in parts if isinstance(it, Relation)), parts[0])]
            for bindings in islice(self._derived(replay, first, is_thorough), _THOROUGH // 6):
                yield self._values._make(
                    *(bindings[m] if m in bindings else deriver.anything(m) for m in self._inputs)
                )

        small = islice(product(*(replay.terms.few(meta, 30) for meta in self._inputs)), 400)
        work = _WORK_EACH * (_THOROUGH // 6 if is_thorough else _QUICK)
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
