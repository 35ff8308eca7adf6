"""Puts a `Theorem` to the test."""

from collections.abc import Iterable, Iterator
from itertools import islice, product
from typing import Any, cast

from denote.core.base.errors import listing
from denote.core.inference.judgments import (
    Condition,
    Premise,
    Relation,
    flow,
    question,
)
from denote.core.reports.proof import Witness
from denote.core.statements import Theorem
from denote.core.styles.small_step import right_side
from denote.core.syntax.operations import instantiate, metas_in
from denote.core.syntax.patterns import Bindings, Meta, is_same, match
from denote.core.syntax.printing import quoted, show
from denote.core.syntax.terms import Node
from denote.proof.refuting.assignments import Assignments
from denote.proof.refuting.candidates import Candidates
from denote.proof.refuting.generating.backwards import (
    QUICK_TRIES,
    THOROUGH_TRIES,
    WORK_EACH,
    Deriver,
    derived,
)
from denote.proof.refuting.replay import Replay


class TheoremTrials:
    """A trial holds a value for each metavariable that no output binds."""

    def __init__(self, stated: Theorem) -> None:
        self._stated = stated
        bound: set[Meta] = set()
        inputs: list[Meta] = []
        for part in stated._parts():
            inputs += (m for m in dict.fromkeys(metas_in(flow(part)[0])) if m not in bound)
            bound.update(metas_in(part))
        self.assignments = Assignments(inputs)

    def shown(self, start: Node) -> Node:
        """The one term that it is about, or else each metavariable's value."""
        bindings = self.assignments.bindings(start)
        if len(bindings) == 1 and isinstance(only := start._parts()[0], Node):
            return only
        return Witness(
            ", ".join(f"{meta.name} = {show(it) or '∅'}" for meta, it in bindings.items())
        )

    def searches(self, replay: Replay, *, is_thorough: bool) -> Iterable[Candidates]:
        def trials() -> Iterator[Node]:
            deriver, parts = Deriver(replay.definition, replay.terms), [*self._stated._parts()]
            first = [next((it for it in parts if isinstance(it, Relation)), parts[0])]
            for _, bindings in islice(
                derived(replay.definition, replay.terms, first, is_thorough), THOROUGH_TRIES // 3
            ):
                yield self.assignments.of(
                    bindings[m] if m in bindings else deriver.anything(m)
                    for m in self.assignments.metas
                )

        small = islice(
            product(*(replay.terms.few(meta, 30) for meta in self.assignments.metas)), 400
        )
        work = WORK_EACH * (THOROUGH_TRIES // 3 if is_thorough else QUICK_TRIES)
        return [
            Candidates(trials(), work),
            Candidates((self.assignments.of(it) for it in small), work),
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
        values = self.assignments.bindings(start)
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
