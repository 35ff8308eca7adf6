"""That the equations agree with the steps, and that rules for errors do."""

from collections.abc import Iterator
from typing import Any

from denote.core.denotations.equations import Wrong
from denote.core.syntax.terms import Node
from denote.proof.coq.definitions.combinator_meanings import CombinatorDenotation
from denote.proof.coq.definitions.data_meanings import DataDenotation
from denote.proof.coq.definitions.printer import Printer, replaced
from denote.proof.coq.names import applied, comment, matched
from denote.proof.coq.proofs import big_steps
from denote.proof.coq.proofs.progress import classified, progress
from denote.proof.coq.proofs.script import CoqClaim, ProofScript
from denote.proof.coq.proofs.steps import inert, terminates
from denote.proof.kernel.formulas import TRUE, Symbol, and_, bare, is_within, parts_of, variable
from denote.proof.tactics import data_meanings
from denote.proof.tactics.attempts import once


@once
def _stuck(script: ProofScript) -> None:
    script.notions.append(
        comment("A term is stuck if it is a normal form but no value.")
        + "\nDefinition gets_stuck t := exists u, t -->* u /\\ normal step u /\\ ~ value u."
    )


@once
def _least_domains(script: ProofScript) -> dict[Any, list[type]]:
    """The domains in which the meanings of each sort and category lie."""
    sorts = script.syntax.sorts
    own = (it for it in sorts.all if is_within(it, sorts.program))
    ranges: Any = dict.fromkeys([*own, *(it for it, _ in script.model.category_of.values())])
    return data_meanings.domains(script.attempts, tuple(ranges))[0]


def _within(script: ProofScript, meaning: str, *ranges: object, is_valid: bool = False) -> str:
    """That a meaning lies in the domains of some ranges. If it `is_valid`, its class takes it."""
    means, rows, t = script.model.theory.means, [], script.model.theory.term("t")
    claims = data_meanings.total(script.attempts)[0].claims
    known = and_(*(it.at({it.variables[0]: t}).then for it in claims)) if is_valid else TRUE
    for domain, constructor in means.domains.items():
        if all(domain in _least_domains(script)[it] for it in ranges):
            form = constructor(*(variable("x", it) for it in constructor.takes))
            printer, holds = Printer(script.syntax).opening(form), replaced(known, {means(t): form})
            claim = "True" if holds is TRUE else f"({printer.text(holds)}) = true"
            rows.append((printer.text(form), claim))
    return matched(meaning, [*rows, ("_", "False")])


@once
def _ranges(script: ProofScript, meanings: DataDenotation) -> str:
    """What the meanings of each sort and category can be. It gives the first of these lemmas."""
    model, phrases, sort_of = script.model, script.phrases, script.syntax.sort_of
    script.tactics("Meanings")
    cases = {
        it: _within(script, f"{f} t", sort_of[it], is_valid=True)
        for it, f in meanings.functions.items()
    }
    valid = script.by_constructors(
        "has_a_meaning", phrases.by_type("p", cases, "False"), "by_meanings"
    )
    rows = " | ".join(
        f"{f} ?t => pose proof ({valid} ({phrases.start(it, 't')}))"
        for it, f in meanings.functions.items()
    )
    script.blocks.append(
        f"Ltac about x ::= try lazymatch x with {rows} end;\n"
        "  try lazymatch goal with H : _ |- _ => cbv beta iota zeta in H end."
    )
    uses = []
    for name, *_ in model.groups(model.categories):
        category, type_ = model.category_of[name]
        claim = _within(script, f"{meanings.functions[type_]} p", sort_of[type_], category)
        lemma = script.by_rules(f"{name}_means", name, claim, "by_meanings")
        uses.append(f"H : {name} _ |- _ => apply {lemma} in H")
        script.blocks.append(
            f"Ltac meanings_of_members ::= repeat match goal with {' | '.join(uses)} end."
        )
    return valid


def _is_wrong(script: ProofScript, meaning: str) -> str:
    wrong = script.model.theory.means.domains.get(Wrong)
    return f"{meaning} = {script.syntax.words[wrong]}" if wrong else "False"


@once
def _values(script: ProofScript, meanings: DataDenotation) -> str:
    """The lemmas that no value means `Wrong`, and that no two mean the same."""
    _ranges(script, meanings)
    opened = "destruct v; " * script.phrases.is_wrapped
    statement = f"forall v, value v -> ~ (fun d : domain => {_is_wrong(script, 'd')}) ⟦v⟧"
    right = script.lemma("values_are_right", statement, f"intros v ? ?; {opened}by_meanings")
    apart = script.by_constructors(
        "values_differ", "value p -> forall w, value w -> ⟦p⟧ = ⟦w⟧ -> p = w", "prove_apart"
    )
    return f"{right} {apart}"


@once
def _agreement(script: ProofScript, meanings: DataDenotation, head: str) -> tuple[str, str, str]:
    """The arguments of the general lemmas, as far as the lemma on progress, and that lemma."""
    ends, values = terminates(script, head), _values(script, meanings)
    keeps = script.by_rules(f"{head}_keeps_meaning", head, "⟦p⟧ = ⟦q⟧", "by_meanings")
    wrong = f"(fun d : domain => {_is_wrong(script, 'd')})"
    moves = progress(script, f"{head}_or_wrong", head, f"{wrong} ⟦p⟧", "by_meanings")
    return f"{head} value den {wrong} {ends} {keeps}", moves, values


def of_data(script: ProofScript, meanings: DataDenotation) -> CoqClaim:
    given, moves, values = _agreement(script, meanings, "step")
    _stuck(script)
    has_wrong = Wrong in meanings.means.domains
    stuck = f"gets_stuck t <-> {_is_wrong(script, '⟦t⟧')}" if has_wrong else "~ gets_stuck t"
    opened = "destruct t; " * script.phrases.is_wrapped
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
    syntax, term = script.syntax, script.syntax.sorts.constant(error)
    wrong = script.phrases.start(syntax.type_of(term), Printer(syntax).text(term))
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


def _stand_ins(script: ProofScript, constructor: Symbol) -> Iterator[str]:
    """The terms that a constructor's big-step rules build and run, as a `for` does a `while`."""
    syntax = script.syntax
    for claim in (it.claim for it in script.model.relations["eval"]):
        form = bare(claim.then.args[0])
        if form.head is constructor and form.args == form.variables:
            for term in (bare(it.args[0]) for it in claim.given if it.head is claim.then.head):
                built = {it.head for it in parts_of(term) if it not in form.args}
                is_pattern = all(it.kind in ("constructor", "literal") for it in built)
                if built and is_pattern and constructor not in built:
                    text = Printer(syntax).opening(form).text(term)
                    yield script.phrases.start(syntax.type_of(term), text, "empty")


def of_combinators(script: ProofScript, meanings: CombinatorDenotation) -> CoqClaim:
    phrases, agree = script.phrases, big_steps.agreement(script)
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
        f"exists r, result_of d = Some r /\\ {phrases.start(it, 't')} ⇓ r"
        for it, name in meanings.functions.items()
    }

    def tactic(constructor: Symbol, holds: str, earlier: list[str]) -> str:
        if not (stand_ins := [*_stand_ins(script, constructor)]):
            return f"prove_derived {ends}"
        names = " ".join(script.syntax.variables(constructor))
        uses = " | ".join(f"simple apply {it}" for it in earlier)
        facts = "".join(
            f"assert ({holds} ({it})) by (repeat first [{uses} | eassumption | unfold "
            f"{holds}; eassumption]);\n  "
            for it in stand_ins
        )
        return f"intros {names}; intros;\n  {facts}unfold {holds} in *; prove_derived {ends}"

    derived = script.by_constructors(
        "meaning_is_derived", scope + phrases.by_type("p", cases, "True", memory="_"), tactic
    )
    claims = (
        f"(forall t m r, {f'in_scope ({it} t m) ->' * bool(scope)}\n"
        f"    (reaches ({it} t m) r <-> exists d, den ({it} t m) d /\\ result_of d = Some r))"
        for it in phrases.running.values()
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
