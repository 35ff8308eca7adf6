"""Facts, and the rule that makes one from cases that Z3 has closed."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import InitVar, dataclass, field
from typing import Final, Literal, NamedTuple

from denote.core.reports.proof import Case
from denote.proof.kernel.formulas import (
    BOOL,
    FALSE,
    Claim,
    Expr,
    and_,
    operands,
    or_,
    variable,
)  # fmt: skip
from denote.proof.kernel.solver import Solver

_SEAL: Final = object()


@dataclass(frozen=True, eq=False)
class Fact:
    """Claims that are true. The `title` is only a heading, which nothing checks."""

    seal: InitVar[object]
    kind: Literal["definition", "axiom", "lemma"]
    title: str
    claims: tuple[Claim, ...]
    method: str = ""
    cases: tuple[Case, ...] = ()
    uses: tuple["Fact", ...] = ()

    def __post_init__(self, seal: object) -> None:
        if seal is not _SEAL:
            raise TypeError("only the kernel makes a fact")


def _granted(kind: Literal["definition", "axiom"], title: str, claims: Iterable[Claim]) -> Fact:
    """A fact without a proof. Nothing outside this folder may call it."""
    return Fact(_SEAL, kind, title, tuple(claims))


def proves(facts: Sequence[Fact], claims: Iterable[Claim]) -> bool:
    """Whether each of the claims is one of those that the facts hold."""
    known = [claim for fact in facts if type(fact) is Fact for claim in fact.claims]
    return all(any(claim.is_like(it) for it in known) for claim in claims)


class Obligation(NamedTuple):
    """A case of `goal`. It closes if the `hypotheses` and the `negations` of its conclusions clash.

    `values` says what stands for the goal's variables. The case's own unknowns are new constants.
    """

    name: str
    goal: Claim
    values: Mapping[Expr, Expr]
    hypotheses: tuple[Claim, ...]
    negations: tuple[Claim, ...]


def obligation(
    name: str, goal: Claim, values: Mapping[Expr, Expr], hypotheses: Iterable[Claim]
) -> Obligation:
    """The case in which some of the goal's variables have these values, and the rest have any."""
    case = goal.at(values)
    given = (Claim((), it) for it in case.given)
    negations = (Claim([it], FALSE) for it in operands("or", case.then))
    return Obligation(name, goal, values, (*given, *hypotheses), tuple(negations))


def constants_for(variables: Iterable[Expr]) -> dict[Expr, Expr]:
    return {it: variable(it.head.name, it.sort, "unknown") for it in variables}


@dataclass(frozen=True, eq=False)
class Hint:
    """How Z3 is to use a claim: of a `fact`, of the case at hand, or one that only sets markers.

    It is taken `at` some values, and at each match of the `trigger`. `notes` has a marker to
    set beside some atoms of its conclusion. Markers are true, so no hint changes what is assumed.
    """

    claim: Claim
    fact: Fact | None = None
    trigger: Sequence[Expr] = ()
    at: Mapping[Expr, Expr] = field(default_factory=dict)
    notes: Mapping[Expr, Expr] = field(default_factory=dict)
    weight: int = 0
    _texts: dict[Solver, str] = field(default_factory=dict, init=False)

    @property
    def only_marks(self) -> bool:
        return all(it.head.kind == "marker" for it in operands("and", self.claim.then))

    def text(self, solver: Solver) -> str:
        if solver not in self._texts:
            claim = self.claim.at(self.at)
            claim = Claim(claim.given, self._noted(claim.then), claim.some)
            self._texts[solver] = solver.quantified(claim, self.trigger, self.weight)
        return self._texts[solver]

    def _noted(self, formula: Expr) -> Expr:
        if formula.is_a("and") or formula.is_a("or"):
            return (and_ if formula.is_a("and") else or_)(*map(self._noted, formula.args))
        note = self.notes.get(formula)
        return and_(formula, note) if note and note.head.kind == "marker" else formula


class Script(NamedTuple):
    """All that a tactic adds to a proof: a title, and hints for all cases and for each one."""

    title: str
    solver: Solver
    hints: Sequence[Hint]
    hints_for: Callable[[Obligation], Iterable[Hint]]
    steps: int


class Unproved(Exception):
    """Some cases stay open. `report` has the status of each case, closed ones too."""

    def __init__(
        self, script: Script, method: str, report: Sequence[Case], left: Sequence[Obligation]
    ) -> None:
        self.script, self.method, self.report, self.left = script, method, report, left


def _established(
    script: Script, claims: Iterable[Claim], method: str, cases: Iterable[Obligation]
) -> Fact:
    """The claims, if all cases close. Only the rules of `induction` call it, with their cases."""
    solver, report, left = script.solver, list[Case](), list[Obligation]()
    assumed, negated = variable("assumed", BOOL), variable("negated", BOOL)
    facts = dict.fromkeys(hint.fact for hint in script.hints if hint.fact)
    labels = {it: variable("used", BOOL) for it in facts if it.claims and it.kind != "definition"}
    every, needed = [assumed, negated, *labels.values()], set[Expr]()
    with solver.scope():
        for hint in script.hints:
            if not (
                hint.only_marks or (type(hint.fact) is Fact and hint.claim in hint.fact.claims)
            ):
                raise ValueError("a hint is about a claim that is no fact")
            solver.add(hint.text(solver), label=labels.get(hint.fact) if hint.fact else None)
        for case in cases:
            if any(it.goal is case.goal for it in left):  # Open cases are the slow ones.
                report.append(Case(case.name, "open", "not tried"))
                continue
            with solver.scope():
                for hint in script.hints_for(case):
                    is_negation = hint.claim in case.negations
                    if not (is_negation or hint.claim in case.hypotheses or hint.only_marks):
                        raise ValueError("a hint is about a claim that the case does not assume")
                    solver.add(hint.text(solver), label=negated if is_negation else assumed)
                is_closed = solver.check(*every, steps=script.steps) == "unsat"
                core = solver.needed(every) if is_closed else []
            needed.update(core)
            # A case may be impossible, but facts that clash by themselves would prove anything.
            if negated in core or assumed in core:
                is_vacuous = case.negations and negated not in core
                report.append(Case(case.name, "vacuous" if is_vacuous else "closed"))
            else:
                report.append(Case(case.name, "open", _reason(solver, is_closed)))
                left.append(case)
    if left:
        raise Unproved(script, method, report, left)
    uses = tuple(it for it in facts if it not in labels or labels[it] in needed)
    return Fact(_SEAL, "lemma", script.title, tuple(claims), method, tuple(report), uses)


def _reason(solver: Solver, is_closed: bool) -> str:
    if is_closed:
        return "the definitions and lemmas contradict each other"
    return "Z3 was stopped by the clock" if solver.was_stopped else "Z3 found no proof"
