"""Facts, and the rule that makes one from cases that Z3 has closed."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import InitVar, dataclass
from typing import Final, Literal, NamedTuple

from denote.core.reports.proof import Case
from denote.proof.kernel.formulas import BOOL, Claim, Expr, and_, operands, or_, require, variable
from denote.proof.kernel.solver import Effort, Solver

NOT_TRIED: Final = "not tried"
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


class Hint(NamedTuple):
    """How Z3 is to use a claim: of a `fact`, of the case at hand, or one that only sets markers.

    It is taken `at` some values, and at each match of the `trigger`. `notes` has a marker to
    set beside some atoms of its conclusion. Markers are true, so no hint changes what is assumed.
    """

    claim: Claim
    fact: Fact | None = None
    trigger: Sequence[Expr] = ()
    at: Mapping[Expr, Expr] = {}
    notes: Mapping[Expr, Expr] = {}
    weight: int = 0


def hand_over(hint: Hint, solver: Solver, known: Sequence[Claim], label: Expr | None) -> None:
    """Give Z3 a hint about one of the `known` claims."""
    only_marks = all(it.head.kind == "marker" for it in operands("and", hint.claim.then))
    require(only_marks or hint.claim in known, "a hint must be about a fact or a hypothesis")

    def noted(formula: Expr) -> Expr:
        if formula.is_a("and") or formula.is_a("or"):
            return (and_ if formula.is_a("and") else or_)(*map(noted, formula.args))
        note = hint.notes.get(formula)
        return and_(formula, note) if note and note.head.kind == "marker" else formula

    claim = hint.claim.at(hint.at)
    claim = Claim(claim.given, noted(claim.then), claim.some)
    solver.add(solver.quantified(claim, hint.trigger, hint.weight), label=label)


class ProofPlan(NamedTuple):
    """All that a tactic adds to a proof: a title, and hints for all cases and for each one."""

    title: str
    hints: Sequence[Hint]
    hints_for: Callable[[Obligation], Iterable[Hint]]
    effort: Effort


class Unproved(Exception):
    """Some cases are `left` open. `report` has the status of each case, closed ones too."""

    def __init__(self, plan: ProofPlan, method: str) -> None:
        self.plan, self.method = plan, method
        self.report: list[Case] = []
        self.left: list[Obligation] = []


def _established(
    plan: ProofPlan, claims: Iterable[Claim], method: str, cases: Iterable[Obligation]
) -> Fact:
    """The claims, if all cases close. Only the rules of `induction` call it, with their cases."""
    solver, outcome = Solver(plan.effort), Unproved(plan, method)
    assumed, negated = variable("assumed", BOOL), variable("negated", BOOL)
    facts = dict.fromkeys(hint.fact for hint in plan.hints if type(hint.fact) is Fact)
    labels = {it: variable("used", BOOL) for it in facts if it.claims and it.kind != "definition"}
    every, needed = [assumed, negated, *labels.values()], set[Expr]()
    for hint in plan.hints:
        known = hint.fact.claims if type(hint.fact) is Fact else ()
        hand_over(hint, solver, known, labels.get(hint.fact) if hint.fact else None)
    for case in cases:
        if any(it.goal is case.goal for it in outcome.left):  # Open cases are the slow ones.
            outcome.report.append(Case(case.name, "open", NOT_TRIED))
            continue
        with solver.scope():
            for hint in plan.hints_for(case):
                label = negated if hint.claim in case.negations else assumed
                hand_over(hint, solver, (*case.hypotheses, *case.negations), label)
            is_closed = solver.check(*every) == "unsat"
            needed.update(core := solver.needed(every) if is_closed else [])
        # A case may be impossible, but facts that clash by themselves would prove anything.
        if negated in core or assumed in core:
            is_vacuous = case.negations and negated not in core
            outcome.report.append(Case(case.name, "vacuous" if is_vacuous else "closed"))
        else:
            reason = "Z3 was stopped by the clock" if solver.was_stopped else "Z3 found no proof"
            reason = "the definitions and lemmas contradict each other" if is_closed else reason
            outcome.report.append(Case(case.name, "open", reason))
            outcome.left.append(case)
    if outcome.left:
        raise outcome
    uses = tuple(it for it in facts if it not in labels or labels[it] in needed)
    return Fact(_SEAL, "lemma", plan.title, tuple(claims), method, (*outcome.report,), uses)
