"""A theorem that a user states, by induction on the derivation of one of its premises."""

from collections.abc import Iterator, Sequence

from denote.core.inference.judgments import Condition, Premise, Relation, flow
from denote.core.statements import Theorem
from denote.core.syntax.operations import metas_in
from denote.proof.kernel.cases import Fact, Obligation, establish
from denote.proof.kernel.encoding import Bindings
from denote.proof.relational.induction import DEPTH, on_derivations_of
from denote.proof.relational.instances import Ending, Instances, answering
from denote.proof.relational.signature import Atom, Signature, focus_of
from denote.proof.smt.formulas import TRUE, Expr, and_, implies, or_


def _is_real(case: Instances, atom: Atom) -> Expr:
    return case.theory.is_real(term) if (term := focus_of(atom)) else TRUE


def _assumed(case: Instances, premises: Sequence[Premise], bindings: Bindings) -> Expr:
    conditions, atoms = case.assumed(premises, bindings)
    for atom in atoms:
        case.know(atom)
    return and_(conditions, *map(case.theory.holds, atoms))


def _claimed(case: Instances, conclusion: Premise, bindings: Bindings) -> tuple[Expr, Expr]:
    """That the inputs of a conclusion are in range, and that it holds for some outputs."""
    in_range = case.invented(flow(conclusion)[0], bindings)
    return in_range, or_(*(claim for claim, _ in case.ways([conclusion], TRUE, bindings, DEPTH)))


def directly(theory: Signature, theorem: Theorem) -> Fact:
    case, bindings = Instances(theory, 1), Bindings()
    given = _assumed(case, theorem.given, bindings)
    in_range, goal = _claimed(case, theorem.conclusion, bindings)
    obligation = Obligation(theorem.name, (), and_(given, in_range), goal, facts=list(case.facts))
    return establish(
        theory,
        theorem.statement,
        "unfolding the rules",
        [obligation],
        [Fact((), theory.definitions)],
    )


def by_induction(theory: Signature, theorem: Theorem, index: int) -> Fact:
    main = theorem.given[index]
    assert isinstance(main, Relation)
    others, conclusion = (
        [it for i, it in enumerate(theorem.given) if i != index],
        theorem.conclusion,
    )

    def matched(case: Instances, atom: Atom, bindings: Bindings) -> Expr:
        fits = (case.fit(main, atom, bindings, outputs=it) for it in (False, True))
        return and_(*fits, _is_real(case, atom))

    def hypothesis(
        case: Instances, premise: Atom, question: Atom | None, depth: int
    ) -> Iterator[Atom]:
        """The theorem for a smaller derivation. A question may say what its other inputs are."""
        bindings: Bindings = {}
        fits = matched(case, premise, bindings)
        if question and isinstance(conclusion, Relation):
            wished: Bindings = {}
            case.fit(conclusion, question, wished, outputs=False)
            new = {meta: it for meta, it in wished.items() if meta not in bindings}
            fits = and_(fits, *(case.encoding.in_range(meta, it) for meta, it in new.items()))
            bindings |= new
        for given, bound in [*case.ways(others, fits, bindings, depth)]:
            if bound.keys() >= {*metas_in(flow(conclusion)[0])}:
                conditions, atoms = case.assumed([conclusion], bound)
                case.hypotheses[implies(given, and_(conditions, *map(theory.holds, atoms)))] = None
                yield from atoms

    def step(case: Instances, ending: Ending) -> tuple[Expr, Expr]:
        smaller = [premise for premise in ending.premises if premise.kind == main._kind]

        def supplier(question: Atom, depth: int) -> Iterator[Atom]:
            if not isinstance(conclusion, Condition) and question.kind == conclusion._kind:
                for premise in smaller:
                    yield from (
                        answering(question, it)
                        for it in hypothesis(case, premise, question, depth - 1)
                    )

        bindings: Bindings = {}
        fits = matched(case, ending.conclusion, bindings)
        given = _assumed(case, others, bindings)
        for atom in [it for premise in smaller for it in hypothesis(case, premise, None, 1)]:
            case.know(atom)
        case.suppliers.append(supplier)
        in_range, goal = _claimed(case, conclusion, bindings)
        return and_(fits, given, in_range), goal

    return on_derivations_of(theory, main._kind, theorem.statement, step, most_fuel=1)
