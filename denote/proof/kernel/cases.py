"""Closes cases with Z3, and makes a lemma of them if all close."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import wraps
from typing import Concatenate, Final, NamedTuple, ParamSpec, TypeVar, cast

from denote.core.reports.proof import Case, Lemma
from denote.proof.kernel.data_meanings import MEANING
from denote.proof.kernel.encoding import TERM
from denote.proof.kernel.theory import Hint, Schema, Theory, Unfolding
from denote.proof.smt.formulas import BOOL, TRUE, Expr, implies, not_

P = ParamSpec("P")
R = TypeVar("R")

_ROUNDS: Final = 7
_STEPS_FOR_SANITY: Final = 300_000
_MOST_OPEN_CASES: Final = 2  # Open cases are the slow ones, and one is enough to sink a lemma.


class Obligation(NamedTuple):
    """`assumed` and the induction `hypotheses` must give `goal`.

    Where the goal says that something exists, `denials` say of each candidate that it is not it.
    `subjects` are the terms that the case is about, and `remark` may explain a failure. `facts` are
    instances of rules and lemmas. If the case stays open, `deeper` gives it again with more.
    """

    name: str
    subjects: tuple[Expr, ...]
    assumed: Expr
    goal: Expr
    hypotheses: Sequence[Schema] = ()
    denials: Sequence[Schema] = ()
    remark: str = ""
    rounds: int = _ROUNDS
    facts: Sequence[Expr] = ()
    deeper: "Callable[[], Obligation] | None" = None


class Fact(NamedTuple):
    """A lemma with all that it rests on, in order, and the form in which others may use it."""

    lemmas: tuple[Lemma, ...]
    schemas: Sequence[Schema]


class Unproved(Exception):
    """A lemma has an open case. It is the last of `lemmas`."""

    def __init__(self, lemmas: tuple[Lemma, ...]) -> None:
        self.lemmas = lemmas


def lemmas_of(facts: Iterable[Fact]) -> tuple[Lemma, ...]:
    return tuple(dict.fromkeys(lemma for fact in facts for lemma in fact.lemmas))


def once(prove: Callable[Concatenate[Theory, P], R]) -> Callable[Concatenate[Theory, P], R]:
    """Let a lemma be tried once for each theory, whether or not it is proved."""

    @wraps(prove)
    def remembered(theory: Theory, /, *arguments: P.args, **named: P.kwargs) -> R:
        key = prove, arguments, tuple(named.items())
        if key not in theory.lemmas:
            try:
                theory.lemmas[key] = prove(theory, *arguments, **named)
            except Unproved as failure:
                theory.lemmas[key] = failure
        if isinstance(known := theory.lemmas[key], Unproved):
            raise known
        return cast(R, known)

    return remembered


def if_provable(prove: Callable[P, Fact], *arguments: P.args, **named: P.kwargs) -> list[Fact]:
    """A lemma that helps where it holds, and that others can do without."""
    try:
        return [prove(*arguments, **named)]
    except Unproved:
        return []


def establish(
    theory: Theory,
    statement: str,
    method: str,
    obligations: Iterable[Obligation],
    using: Sequence[Fact] = (),
    schemas: Sequence[Schema] = (),
) -> Fact:
    """The lemma that these obligations add up to. Raises `Unproved` unless all of them close."""
    known = [schema for fact in using for schema in fact.schemas]
    cases: list[Case] = []
    for obligation in obligations:
        if sum(case.status == "open" for case in cases) < _MOST_OPEN_CASES:
            cases.append(close(theory, obligation, known))
            while cases[-1].status == "open" and obligation.deeper:
                obligation = obligation.deeper()
                cases[-1] = close(theory, obligation, known)
        else:
            cases.append(Case(obligation.name, "open", "not tried"))
    if not cases:  # Perhaps nothing was asked by mistake, and that must not pass for a proof.
        cases.append(Case("none", "open", "the lemma has no cases"))
    uses = tuple(dict.fromkeys(fact.lemmas[-1].statement for fact in using if fact.lemmas))
    lemma = Lemma(statement, method, tuple(cases), uses)
    if lemma.open_cases:
        raise Unproved((*lemmas_of(using), lemma))
    return Fact((*lemmas_of(using), lemma), schemas)


def seems_to_hold(theory: Theory, obligation: Obligation, using: Sequence[Fact] = ()) -> bool:
    """Whether a case would close. It proves nothing, and serves to find a lemma's statement."""
    hints = list(theory.hints)
    case = close(theory, obligation, [schema for fact in using for schema in fact.schemas])
    theory.hints[:] = hints
    return case.status != "open"


def close(theory: Theory, obligation: Obligation, known: Sequence[Schema]) -> Case:
    session, name = theory.session, obligation.name
    assumed, denied = session.variable(BOOL), session.variable(BOOL)
    guarded = (TRUE, known), (assumed, obligation.hypotheses), (denied, obligation.denials)
    with session.scope():
        facts = Unfolding(theory, [(guard, each) for guard, group in guarded for each in group])
        facts.add(obligation.facts)
        facts.add([implies(assumed, obligation.assumed), implies(denied, not_(obligation.goal))])
        answer = session.check(assumed, denied)
        for _ in range(obligation.rounds):
            if answer != "sat" or facts.is_full or not facts.deepen():
                break
            answer = session.check(assumed, denied)
        unread = theory.encoding.calls.unread
        remark = obligation.remark or next(
            (unread[e.head] for e in facts.seen if e.head in unread), ""
        )
        if answer == "unknown":
            limit = "Z3 was stopped by the clock" if session.was_stopped else "Z3 reached its limit"
            return Case(name, "open", f"{limit}, and {remark}" if remark else limit)
        if answer == "sat":
            if model := session.model(_of_interest(obligation, facts), assumed, denied):
                theory.hints.append(Hint(obligation.subjects, model))
            return Case(name, "open", remark or "it does not follow from what is known")
        if session.check(assumed, steps=_STEPS_FOR_SANITY) != "unsat":
            return Case(name, "closed")
        # A case may be impossible, but definitions and lemmas that clash would prove anything.
        if session.check(steps=_STEPS_FOR_SANITY) == "unsat":
            return Case(name, "open", "the definitions and lemmas contradict each other")
        return Case(name, "vacuous")


def _of_interest(obligation: Obligation, facts: Unfolding) -> Iterator[Expr]:
    """The variables of the case's terms, and their meanings where those were mentioned."""
    pending, variables = list(obligation.subjects), []
    while pending:
        expr = pending.pop()
        pending += expr.args if expr.constructed else ()
        variables += [] if expr.constructed else [expr]
    yield from variables
    for expr in facts.seen:
        if expr.sort == MEANING and len(expr.args) == 1 and expr.args[0].sort == TERM:
            yield from [expr] if expr.args[0] in variables else []
