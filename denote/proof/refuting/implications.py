"""Puts a `Theorem` to the test."""

from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any, Final

from denote.core.base.errors import listing
from denote.core.inference.derivations import Derivation, right_side
from denote.core.inference.judgments import Relation, flow
from denote.core.inference.premises import ways_to_meet
from denote.core.reports.proof import Witness
from denote.core.statements import Theorem
from denote.core.syntax.operations import instantiate, metas_in
from denote.core.syntax.patterns import Bindings, Meta, is_same, match
from denote.core.syntax.printing import quoted, show
from denote.core.syntax.terms import Node
from denote.proof.refuting.assignments import Assignments
from denote.proof.refuting.candidates import Candidates
from denote.proof.refuting.generating.backwards import WORK_EACH, Deriver, tries
from denote.proof.refuting.generating.claims import ClaimPools
from denote.proof.refuting.generating.generator import rows
from denote.proof.refuting.leads import Leads
from denote.proof.refuting.replay import Replay
from denote.proof.refuting.search import Refutable

_MOST_TRIES: Final = 1_700


class TheoremTrials(Refutable):
    """A trial holds a value for each metavariable that no output binds."""

    def __init__(self, stated: Theorem) -> None:
        self._stated = stated
        bound: set[Meta] = set()
        inputs: list[Meta] = []
        for part in stated._parts():
            inputs += (m for m in dict.fromkeys(metas_in(flow(part)[0])) if m not in bound)
            bound.update(metas_in(part))
        self._assignments = Assignments(inputs)

    def covers(self, program: Node) -> bool:
        return program in self._assignments

    def shown(self, start: Node) -> Node:
        """The one term that it is about, or else each metavariable's value."""
        bindings = self._assignments.bindings(start)
        if len(bindings) == 1 and isinstance(only := start._parts()[0], Node):
            return only
        values = (f"{meta.name} = {show(it) or '∅'}" for meta, it in bindings.items())
        return Witness(", ".join(values))

    def searches(self, replay: Replay, leads: Leads | None) -> Iterable[Candidates]:
        parts, metas = [*self._stated._parts()], self._assignments.metas
        first = next((it for it in parts if isinstance(it, Relation)), parts[0])
        deriver, goals = Deriver(replay.terms), tries([first], leads is not None)[:_MOST_TRIES]
        solutions = filter(None, (deriver.solution(*it, metas) for it in goals))
        streams: list[Iterable[Sequence[object]]] = [
            ([it[meta] for meta in metas] for it in solutions),
            rows([replay.terms.few(meta, 30) for meta in metas], 400),
        ]
        if leads is not None:
            source = ClaimPools(parts, replay.terms, Leads())
            streams.append(rows([*map(source.pool, metas)], _MOST_TRIES, source.pick))
        return [Candidates(map(self._assignments.of, it), WORK_EACH * len(goals)) for it in streams]

    def fault(self, replay: Replay, start: Node) -> str:
        stated, canonical = self._stated, replay.definition.canonical
        are_all: list[bool] = []  # For each question, whether it surely has no other answers.

        def ask(question: Node, _used: object) -> list[Derivation]:
            found, is_all = replay.judgments.of(question)
            are_all.append(is_all)
            return found

        def matches(pattern: object, found: Any, bindings: Bindings) -> Bindings | None:
            if not bindings.keys() >= {*metas_in(pattern)}:
                return match(pattern, found, bindings)
            wanted: Any = instantiate(pattern, bindings)
            return bindings if is_same(canonical(wanted), canonical(found)) else None

        ways = partial(ways_to_meet, goal=None, ask=ask, output=right_side, matches=matches)
        for bindings, _ in ways(stated.given, self._assignments.bindings(start)):
            are_all.clear()
            if not ways([stated.conclusion], bindings) and all(are_all):
                parts = (instantiate(it, bindings, compute=False) for it in stated._parts())
                *given, conclusion = map(quoted, parts)
                if given:
                    return f"{listing(given, 'and')}, but not {conclusion}"
                return f"{conclusion} does not hold"
        return ""
