"""That the equations agree with the steps, and that rules for errors do."""

from typing import Any

from denote.core.denotations.equations import Wrong
from denote.core.inference.overlap import subject
from denote.core.syntax.operations import calls_in, metas_in
from denote.core.syntax.terms import Node, subterms
from denote.proof.coq.definitions.clauses import ClauseVariables
from denote.proof.coq.definitions.combinator_meanings import CombinatorDenotation
from denote.proof.coq.definitions.data_meanings import DataDenotation
from denote.proof.coq.names import applied, comment, matched
from denote.proof.coq.proofs import big_steps
from denote.proof.coq.proofs.progress import classified, progress
from denote.proof.coq.proofs.script import CoqClaim, ProofScript, once
from denote.proof.coq.proofs.steps import inert, terminates
from denote.proof.kernel.formulas import is_within
from denote.proof.tactics import data_meanings


@once
def _stuck(script: ProofScript) -> None:
    script.notions.append(
        comment("A term is stuck if it is a normal form but no value.")
        + "\nDefinition gets_stuck t := exists u, t -->* u /\\ normal step u /\\ ~ value u."
    )


@once
def _least_domains(script: ProofScript) -> dict[Any, list[type]]:
    attempts, categories = script.prover.about_styles, script.model.category_of.values()
    sorts = attempts.theory.sorts
    own = (it for it in sorts.all if is_within(it, sorts.program))
    ranges: Any = dict.fromkeys([*own, *(category for category, _ in categories)])
    return data_meanings.domains(attempts, tuple(ranges))[0]


def _domains(script: ProofScript, type_: str) -> set[type]:
    """The domains in which the meanings of one type's terms lie."""
    found, sorts = _least_domains(script), script.prover.about_styles.theory.sorts
    return {it for cls in script.model.syntax.types[type_] for it in found[sorts.of(cls)]}


def _within(
    meanings: DataDenotation, type_: str, term: str, domains: set[type], *, is_valid: bool = False
) -> str:
    rows = [
        (meanings.pattern(d), meanings.invariant(d) if is_valid else "True")
        for d in meanings.domains
        if d in domains
    ]
    return matched(f"{meanings.functions[type_]} {term}", [*rows, ("_", "False")])


@once
def _ranges(script: ProofScript, meanings: DataDenotation) -> str:
    """What the meanings of each sort and category can be. It gives the first of these lemmas."""
    model = script.model
    script.tactics("Meanings")
    cases = {}
    for type_ in model.programs:
        found = _domains(script, type_) if model.is_wrapped else {*meanings.domains}
        cases[type_] = _within(meanings, type_, "t", found, is_valid=True)
    valid = script.by_constructors(
        "has_a_meaning", model.by_type("p", cases, "False"), "by_meanings"
    )
    rows = " | ".join(
        f"{f} ?t => pose proof ({valid} ({model.start(it, 't')}))"
        for it, f in meanings.functions.items()
    )
    script.blocks.append(
        f"Ltac about x ::= try lazymatch x with {rows} end;\n"
        "  try lazymatch goal with H : _ |- _ => cbv beta iota zeta in H end."
    )
    uses = []
    for name, *_ in model.groups(model.categories):
        category, type_ = model.category_of[name]
        found = _domains(script, type_).intersection(_least_domains(script)[category])
        claim = _within(meanings, type_, "p", found)
        lemma = script.by_rules(f"{name}_means", name, claim, "by_meanings")
        uses.append(f"H : {name} _ |- _ => apply {lemma} in H")
        script.blocks.append(
            f"Ltac meanings_of_members ::= repeat match goal with {' | '.join(uses)} end."
        )
    return valid


def _is_wrong(meanings: DataDenotation) -> str:
    return f"d = {meanings.domains[Wrong]}" if Wrong in meanings.domains else "False"


@once
def _values(script: ProofScript, meanings: DataDenotation) -> str:
    """The lemmas that no value means `Wrong`, and that no two mean the same."""
    _ranges(script, meanings)
    opened = "destruct v; " * script.model.is_wrapped
    statement = f"forall v, value v -> ~ (fun d : domain => {_is_wrong(meanings)}) ⟦v⟧"
    right = script.lemma("values_are_right", statement, f"intros v ? ?; {opened}by_meanings")
    apart = script.by_constructors(
        "values_differ", "value p -> forall w, value w -> ⟦p⟧ = ⟦w⟧ -> p = w", "prove_apart"
    )
    return f"{right} {apart}"


@once
def _agreement(script: ProofScript, meanings: DataDenotation, head: str) -> tuple[str, str, str]:
    """The arguments of the general lemmas, as far as the lemma on progress, and that lemma."""
    ends = terminates(script, head)
    _values(script, meanings)
    keeps = script.by_rules(f"{head}_keeps_meaning", head, "⟦p⟧ = ⟦q⟧", "by_meanings")
    wrong = f"(fun d : domain => {_is_wrong(meanings)})"
    moves = progress(script, f"{head}_or_wrong", head, f"{wrong} ⟦p⟧", "by_meanings")
    return f"{head} value den {wrong} {ends} {keeps}", moves, _values(script, meanings)


def of_data(script: ProofScript, meanings: DataDenotation) -> CoqClaim:
    given, moves, values = _agreement(script, meanings, "step")
    _stuck(script)
    stuck = (
        f"gets_stuck t <-> ⟦t⟧ = {meanings.domains[Wrong]}"
        if Wrong in meanings.domains
        else "~ gets_stuck t"
    )
    opened = "destruct t; " * script.model.is_wrapped
    return CoqClaim(
        "(forall t v, value v -> (t -->* v <-> ⟦t⟧ = ⟦v⟧)) /\\\n  (forall t, "
        f"{stuck}) /\\\n  (forall t, ⟦t⟧ <> Raises)",
        f"split; [exact (reaches_iff_means {given} {moves} {values}) | split; intro t].\n"
        f"  - pose proof (stuck_iff_wrong {given} {moves} {values.split()[0]} "
        f"{classified(script, 'step')[0]} t); unfold gets_stuck; tauto.\n"
        f"  - pose proof ({_ranges(script, meanings)} t); intro; {opened}by_meanings",
    )


def errors(script: ProofScript, error: Node, meanings: DataDenotation | None) -> CoqClaim:
    """With `meanings` that agree with the steps, the proof goes by way of those."""
    model = script.model
    wrong = model.start(model.syntax.type_of[type(error)], model.syntax.literal(error))
    ends = terminates(script, "wider_step")
    moves = progress(
        script, "only_error_is_stuck", "wider_step", f"p = {wrong}", "intros; congruence"
    )
    if meanings:
        given, others, values = _agreement(script, meanings, "wider_step")
        old, old_moves, _ = _agreement(script, meanings, "step")
        right, cases = values.split()[0], classified(script, "step")[0]
        proof = (
            "split.\n"
            "  - intro t; unfold gets_stuck; "
            f"rewrite (stuck_iff_wrong {old} {old_moves} {right} {cases}).\n"
            f"    rewrite <- (ends_iff_wrong {given} {right} _ {moves}) by (intros ? ->; "
            "reflexivity).\n"
            "    split; [intros (? & ? & ->) |]; eauto.\n"
            "  - intros t v Value; "
            f"rewrite (reaches_iff_means {old} {old_moves} {values} t v Value).\n"
            f"    symmetry; exact (reaches_iff_means {given} {others} {values} t v Value)"
        )
    else:
        inert(script, "step")
        script.tactics("Errors")
        old = script.by_rules("old_step", "step", "wider_step p q", "intros; search")
        claim = "p --> q \\/ (normal step p /\\ ~ value p) /\\ (normal step q /\\ ~ value q)"
        new = script.by_rules("old_or_stuck", "wider_step", claim, "prove_old_or_stuck")
        lemma = applied("errors_agree step wider_step value", wrong, ends, old, new, moves)
        proof = f"apply ({lemma}); is_stuck"
    _stuck(script)
    return CoqClaim(
        f"(forall t, gets_stuck t <-> {applied('multi wider_step t', wrong)}) /\\\n"
        "  (forall t v, value v -> (t -->* v <-> multi wider_step t v))",
        proof,
    )


def _companions(script: ProofScript, cls: type[Node]) -> list[str]:
    """The terms that a constructor's big-step rules build and run, as a `for` does a `while`."""
    model, found = script.model, []
    for clause in model.relations["eval"]:
        form = subject(clause.source.conclusion)
        if type(form) is cls and all(it in clause.scope.names for it in form._parts()):
            names: Any = dict(zip(form._parts(), model.syntax.variables(cls), strict=True))
            for term in map(subject, clause.source.judgments):
                is_new = isinstance(term, Node) and cls not in map(type, subterms(term))
                if is_new and names.keys() >= {*metas_in(term)} and not any(calls_in(term)):
                    scope = ClauseVariables(model, {})
                    scope.types, scope.names = clause.scope.types, names
                    found.append(model.start(scope.type_of(term), scope.text(term), "empty"))
    return found


def of_combinators(script: ProofScript, meanings: CombinatorDenotation) -> CoqClaim:
    model, agree = script.model, big_steps.agreement(script)
    ends, scope = big_steps.results_are_final(script), "in_scope p -> " * bool(meanings.left_out)
    script.tactics("Fixpoints")
    meant = script.by_rules(
        "result_is_meant",
        "eval",
        f"{scope}exists d, den p d /\\ result_of d = Some q",
        "prove_meant",
    )
    cases = {
        it: f"forall m d, {name} t m d -> "
        f"exists r, result_of d = Some r /\\ {model.start(it, 't')} ⇓ r"
        for it, name in meanings.functions.items()
    }

    def tactic(cls: type[Node], holds: str, earlier: list[str]) -> str:
        if not (companions := _companions(script, cls)):
            return f"prove_derived {ends}"
        names, uses = (
            " ".join(model.syntax.variables(cls)),
            " | ".join(f"simple apply {it}" for it in earlier),
        )
        facts = "".join(
            f"assert ({holds} ({it})) by (repeat first [{uses} | eassumption | unfold "
            f"{holds}; eassumption]);\n  "
            for it in companions
        )
        return f"intros {names}; intros;\n  {facts}unfold {holds} in *; prove_derived {ends}"

    derived = script.by_constructors(
        "meaning_is_derived", scope + model.by_type("p", cases, "True", memory="_"), tactic
    )
    claims = (
        f"(forall t m r, {f'in_scope ({it} t m) ->' * bool(scope)}\n"
        f"    (reaches ({it} t m) r <-> exists d, den ({it} t m) d /\\ result_of d = Some r))"
        for it in model.running.values()
    )
    proof = (
        "repeat apply conj; intros t m r; intros; unfold reaches;\n"
        f"  rewrite {agree} by reflexivity; (split; [intro; apply {meant}; "
        "assumption | intros (d & Means & ?)]);\n"
        "  lazymatch goal with |- eval ?p _ =>\n"
        f"    destruct ({derived} p {'ltac:(assumption) ' * bool(scope)}m d Means) as (? & ? "
        "& ?); congruence end"
    )
    return CoqClaim(" /\\\n  ".join(claims), proof)
