"""What Z3's models of open cases say about where a counterexample may be."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any, Final

from denote.core.denotations.equation_trees import domain_fields
from denote.core.denotations.meanings import Function
from denote.core.symbolic.unknowns import PRIMITIVES
from denote.core.syntax.patterns import Meta
from denote.core.syntax.terms import Node
from denote.proof.claims.notions import Notions
from denote.proof.kernel.facts import Obligation, ProofPlan, hand_over
from denote.proof.kernel.formulas import NAME, Expr, bare, is_within, matched, parts_of, substituted
from denote.proof.kernel.sorts import cell
from denote.proof.models.finder import ModelFinder
from denote.proof.refuting.leads import Leads, ModelRow
from denote.proof.refuting.replay import Replay
from denote.proof.tactics.attempts import Attempts
from denote.proof.tactics.triggers import HEAVY, is_range

_MOST_CASES: Final = 8
_MOST_SUBJECTS: Final = 8
_MOST_NAMES: Final = 20


def leads(attempts: Attempts, replay: Replay, metas: Sequence[Meta]) -> Leads:
    cases = [(failure.plan, case) for failure in attempts.failures for case in failure.left]
    models = [_Model(attempts.theory, replay, *it) for it in cases[-_MOST_CASES:]]
    terms = (term for it in models for term in it.terms())
    subjects = (term.head.origin for it in models for term in it.subjects[:1])
    numbers = (part.head.origin for it in models for part in parts_of(*it.values.values()))
    return Leads(
        list(dict.fromkeys(terms)),
        [cls for cls in subjects if cls],
        list(dict.fromkeys(n for n in numbers if type(n) is int)),
        [row for it in models for row in it.rows(metas)],
    )


class _Model:
    """Z3's best guess at values for the unknowns of an open case, and for their meanings."""

    def __init__(self, theory: Notions, replay: Replay, plan: ProofPlan, case: Obligation) -> None:
        self._replay, means, solver = replay, theory.lowered_meanings, ModelFinder(plan.effort)
        claims = (*case.hypotheses, *case.negations)
        formulas = (it for claim in claims for it in (*claim.given, claim.then))
        parts = dict.fromkeys(parts_of(*case.values.values(), *formulas))
        self._unknowns = [it for it in parts if it.head.kind == "unknown" and not it.args]
        closed = (it for it in parts if not it.variables)
        terms = [it for it in closed if is_within(it.sort, theory.sorts.program)]
        built = [it for it in dict.fromkeys(map(bare, terms)) if it.is_built]
        self.subjects = built[:_MOST_SUBJECTS]
        self._meanings: dict[Expr, Expr] = {}
        self._entries: dict[str, Expr] = {}
        equations = means.function.facts[0].claims if means else ()
        for hint in (*plan.hints, *plan.hints_for(case)):
            # Z3 is to guess what an unknown term means, and not to build it piece by piece.
            builds = hint.claim in equations or any(is_range(it) for it in hint.trigger)
            weight = HEAVY if builds else hint.weight
            hand_over(hint._replace(weight=weight), solver, [hint.claim], None)
        if means:
            by_head = {bare(it.then.args[0].args[0]).head: it.then for it in equations}
            for term in built:
                equation = by_head[term.head]
                values, _ = matched(bare(equation.args[0].args[0]), term)
                solver.add(substituted(equation, values))
            memory = [it for it in self._unknowns if it.sort is theory.sorts.memory][:1]
            is_run = theory.definition.has_running_meanings
            for it in (it for it in self._unknowns if it in terms):
                self._meanings[it] = theory.outcome((it, *memory)) if is_run else means(it)
            names = [it for it in parts if it.sort is NAME and it.is_built][:_MOST_NAMES]
            for store in map(theory.runs.elements, memory) if is_run else ():
                self._entries = {x.head.origin: cell(store, x) for x in names}
        wanted = [it for it in self._unknowns if not it.sort.entries]
        wanted += *self._meanings.values(), *self._entries.values()
        self.values = solver.model(wanted, may_guess=True) or {}

    def terms(self) -> Iterator[Node]:
        for by_meaning in False, True:
            for subject in self.subjects:
                with suppress(Exception):  # A model need not be made of real terms.
                    yield self._real(subject, by_meaning)

    def rows(self, metas: Sequence[Meta]) -> Iterator[ModelRow]:
        by_name = {it.head.name: it for it in self._unknowns}
        own = {meta: by_name[meta.name] for meta in metas if meta.name in by_name}
        if self._replay.definition.has_running_meanings:
            yield (
                self._elements({m: self._meanings.get(it) for m, it in own.items()}),
                self._elements(self._entries),
            )
        for by_meaning in (True, False) if own else ():
            with suppress(Exception):
                yield {meta: self._real(it, by_meaning) for meta, it in own.items()}, {}

    def _elements(self, asked: Mapping[Any, Expr | None]) -> dict[Any, object]:
        found = ((key, self.values.get(it)) for key, it in asked.items() if it)
        elements = ((key, it.args[0]) for key, it in found if it and it.args and it.args[0].args)
        return {key: Function if it.args[1:] else it.args[0].head.origin for key, it in elements}

    def _real(self, expr: Expr, by_meaning: bool) -> Any:
        # Z3 knows `⟦·⟧` only near the surface, so its term need not have the meaning that it chose.
        meaning = self.values.get(self._meanings.get(expr := bare(expr), expr))
        if by_meaning and expr in self._meanings and meaning and meaning.head.origin:
            domain, parts = meaning.head.origin, [it.head.origin for it in meaning.args]
            fields = dict(zip(domain_fields(domain) or (), parts, strict=True))
            element = parts[0] if domain in PRIMITIVES else domain(**fields)
            for value in self._replay.values_meaning(element, search=True):
                return value
        if not expr.is_built:
            return self._real(self.values[expr], by_meaning)
        origin = expr.head.origin
        below = (self._real(it, by_meaning) for it in expr.args)
        return origin(*below) if isinstance(origin, type) else origin
