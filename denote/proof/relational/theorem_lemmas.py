"""A theorem that a user states, by induction on one of its premises or on one of its terms."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import islice, starmap
from typing import Final, NamedTuple

from denote.core.inference.judgments import Premise, Relation, flow
from denote.core.statements import Theorem
from denote.core.syntax.operations import metas_in
from denote.core.syntax.patterns import Meta
from denote.proof.kernel.cases import Fact, Obligation, establish
from denote.proof.kernel.encoding import Bindings
from denote.proof.kernel.induction import constructor_cases
from denote.proof.relational.induction import DEPTH, on_derivations_of
from denote.proof.relational.instances import Ending, Instances, answering
from denote.proof.relational.signature import Atom, Signature, focus_of
from denote.proof.smt.formulas import FALSE, TRUE, Expr, and_, implies, or_

_MOST_USES: Final = 6
_FEW_RULES: Final = 4


def _is_real(case: Instances, atom: Atom) -> Expr:
    return case.theory.is_real(term) if (term := focus_of(atom)) else TRUE


def _assumed(case: Instances, premises: Sequence[Premise], bindings: Bindings) -> Expr:
    conditions, atoms = case.assumed(premises, bindings)
    for atom in atoms:
        case.know(atom)
        if len(case.theory.rules(atom.kind)) <= _FEW_RULES:  # As `b ≤ z` gives that `b` is `z`.
            case.invert(atom, 1)
    return and_(conditions, *map(case.theory.holds, atoms))


def _claimed(case: Instances, conclusion: Premise, bindings: Bindings) -> tuple[Expr, Expr]:
    """That the inputs of a conclusion are in range, and that it holds for some outputs."""
    in_range = case.invented(flow(conclusion)[0], bindings)
    return in_range, or_(*(claim for claim, _ in case.ways([conclusion], TRUE, bindings, DEPTH)))


class Proved(NamedTuple):
    """An earlier theorem, which later ones may use."""

    theorem: Theorem
    fact: Fact


def _instances(
    case: Instances,
    conclusion: Premise,
    premises: Sequence[Premise],
    start: tuple[Expr, Bindings],
    question: Atom | None,
    depth: int,
) -> Iterator[tuple[Expr, Expr, Bindings, tuple[Atom, ...]]]:
    """What instances of a theorem assume and claim. A question may say what their inputs are."""
    fits, bindings = start[0], dict(start[1])
    if question and isinstance(conclusion, Relation):
        wished: Bindings = {}
        if case.fit(conclusion, question, wished, outputs=False) is FALSE and not bindings:
            return
        new = {meta: it for meta, it in wished.items() if meta not in bindings}
        fits = and_(fits, *(case.encoding.in_range(meta, it) for meta, it in new.items()))
        bindings |= new
    for given, bound in [*case.ways(premises, fits, bindings, depth)]:
        if bound.keys() >= {*metas_in(flow(conclusion)[0])}:
            universal = dict(bound)
            conditions, atoms = case.assumed([conclusion], bound)
            yield given, and_(conditions, *map(case.theory.holds, atoms)), universal, atoms


def _use(
    case: Instances, stated: Callable[[Atom | None, int], Iterator[Atom]], kind: object
) -> None:
    """State instances for what the case knows, and later for each question that they may answer."""

    def supplier(question: Atom, depth: int) -> Iterator[Atom]:
        if question.kind == kind:
            yield from (answering(question, it) for it in stated(question, depth - 1))

    for atom in [*stated(None, 1)]:
        case.know(atom)
    case.suppliers.append(supplier)


def _use_earlier(case: Instances, earlier: Sequence[Proved]) -> None:
    def stated(theorem: Theorem, question: Atom | None, depth: int) -> Iterator[Atom]:
        found = _instances(case, theorem.conclusion, theorem.given, (TRUE, {}), question, depth)
        for given, claim, bindings, atoms in islice(found, _MOST_USES):
            are_real = map(case.encoding.well_formed, bindings.values())
            case.state(implies(and_(given, *are_real), claim))
            yield from atoms

    for theorem, _ in earlier:
        _use(case, partial(stated, theorem), getattr(theorem.conclusion, "_kind", None))


def _obligation(
    case: Instances, name: str, theorem: Theorem, bindings: Bindings, prepare: Callable[[], Expr]
) -> Obligation:
    given = and_(_assumed(case, theorem.given, bindings), prepare())
    in_range, goal = _claimed(case, theorem.conclusion, bindings)
    assumed = and_(given, in_range, *case.hypotheses)
    return Obligation(name, (), assumed, goal, facts=list(case.facts), rounds=2)


def _using(theory: Signature, earlier: Sequence[Proved]) -> list[Fact]:
    return [*(it.fact for it in earlier), Fact((), theory.definitions)]


def directly(theory: Signature, theorem: Theorem, earlier: Sequence[Proved]) -> Fact:
    case = Instances(theory, 1)

    def prepare() -> Expr:
        _use_earlier(case, earlier)
        return TRUE

    cases = [_obligation(case, theorem.name, theorem, {}, prepare)]
    return establish(
        theory, theorem.statement, "unfolding the rules", cases, _using(theory, earlier)
    )


def by_structure(
    theory: Signature, theorem: Theorem, earlier: Sequence[Proved], meta: Meta
) -> Fact:
    """Induction on the term that a metavariable stands for. The others stay general."""
    encoding, conclusion = theory.encoding, theorem.conclusion

    def obligation(name: str, term: Expr, parts: Sequence[Expr]) -> Obligation:
        case = Instances(theory, 1)

        def hypotheses(question: Atom | None, depth: int) -> Iterator[Atom]:
            for part in parts:
                start = encoding.in_range(meta, part), {meta: part}
                for given, claim, _, atoms in _instances(
                    case, conclusion, theorem.given, start, question, depth
                ):
                    case.hypotheses[implies(given, claim)] = None
                    yield from atoms

        def prepare() -> Expr:
            _use(case, hypotheses, getattr(conclusion, "_kind", None))
            _use_earlier(case, earlier)
            return and_(encoding.in_range(meta, term), encoding.well_formed(term))

        return _obligation(case, name, theorem, {meta: term}, prepare)

    cases = (
        it
        for it in constructor_cases(theory)
        if issubclass(encoding.classes[it[1].head], meta.sort)
    )
    method = f"induction on {meta.name}"
    return establish(
        theory, theorem.statement, method, starmap(obligation, cases), _using(theory, earlier)
    )


def by_induction(
    theory: Signature, theorem: Theorem, earlier: Sequence[Proved], index: int
) -> Fact:
    main, conclusion = theorem.given[index], theorem.conclusion
    assert isinstance(main, Relation)
    others = [it for i, it in enumerate(theorem.given) if i != index]

    def matched(case: Instances, atom: Atom, bindings: Bindings) -> Expr:
        fits = (case.fit(main, atom, bindings, outputs=it) for it in (False, True))
        return and_(*fits, _is_real(case, atom))

    def step(case: Instances, ending: Ending) -> tuple[Expr, Expr]:
        def hypotheses(question: Atom | None, depth: int) -> Iterator[Atom]:
            for premise in (it for it in ending.premises if it.kind == main._kind):
                own: Bindings = {}
                start = matched(case, premise, own), own
                for given, claim, _, atoms in _instances(
                    case, conclusion, others, start, question, depth
                ):
                    case.hypotheses[implies(given, claim)] = None
                    yield from atoms

        bindings: Bindings = {}
        fits = matched(case, ending.conclusion, bindings)
        given = _assumed(case, others, bindings)
        _use(case, hypotheses, getattr(conclusion, "_kind", None))
        _use_earlier(case, earlier)
        in_range, goal = _claimed(case, conclusion, bindings)
        return and_(fits, given, in_range), goal

    using = [it.fact for it in earlier]
    return on_derivations_of(theory, main._kind, theorem.statement, step, using, most_fuel=1)
