"""Lemmas about one relation of steps: what is normal, what is determined, and what ends."""

from typing import Any

from denote.core.inference.overlap import may_step
from denote.core.inference.rules import Rules
from denote.core.syntax.memory import Config, split
from denote.core.syntax.operations import instantiate, metas_in
from denote.core.syntax.patterns import Meta
from denote.proof.coq.definitions.clauses import Clause, Proposition
from denote.proof.coq.names import Unexportable, applied, matched
from denote.proof.coq.proofs.script import CoqClaim, ProofScript, measure, once
from denote.proof.tactics.measures import MeasureSearch


def rules_of(script: ProofScript, head: str) -> Rules:
    return Rules(*dict.fromkeys(it.source for it in script.model.relations[head]))


@once
def inert(script: ProofScript, head: str) -> None:
    """That the members of a category do not step, for each whose forms show that."""
    model, rules = script.model, rules_of(script, head)
    for name in (group[0] for group in model.groups(model.categories) if not group[1:]):
        category, type_ = model.category_of[name]
        forms = (it for it in category._forms if model.syntax.type_of.get(type(it)) == type_)
        if type_ in model.programs and not any(may_step(rules, form) for form in forms):
            claim = (
                f"forall {'m ' * bool(model.running)}u, "
                f"{applied(head, model.start(type_, 'p'), 'u')} -> False"
            )
            lemma = script.by_rules(f"{name}_has_no_{head}", name, claim, "prove_inert")
            script.blocks.append(f"#[local] Hint Resolve {lemma} : inert.")


@once
def one_successor(script: ProofScript) -> str:
    inert(script, "step")
    return script.by_rules(
        "one_successor", "step", "forall w, p --> w -> q = w", "prove_determinacy"
    )


def determinacy(script: ProofScript) -> CoqClaim:
    return CoqClaim(
        "forall t u w, t --> u -> t --> w -> u = w", f"eauto using {one_successor(script)}"
    )


def values_are_normal(script: ProofScript) -> CoqClaim:
    inert(script, "step")
    opened = "destruct v; cbn in Value; " * script.model.is_wrapped
    return CoqClaim("forall v, value v -> normal step v", f"intros v Value u Step; {opened}absurd")


@once
def terminates(script: ProofScript, head: str) -> str:
    search = MeasureSearch(script.prover.about_styles.theory)
    if (numbers := search.find(rules_of(script, head))) is None:
        raise Unexportable("its proof here needs every path to end")
    whole, by_type = measure(script, numbers)
    lemmas = [
        script.lemma(f"{it}_is_positive", f"forall t, (0 < {it} t)%nat", "destruct t; cbn; lia")
        for it in by_type.values()
    ]
    positive = f"ltac:(fun t => first [{' | '.join(f'generalize ({it} t)' for it in lemmas)}])"
    lower = script.by_rules(
        f"{head}_lowers", head, f"({whole} q < {whole} p)%nat", f"prove_lower {positive}"
    )
    return script.lemma(
        f"{head}_terminates", f"terminates {head}", f"exact (lower_terminates _ _ {lower})"
    )


def termination(script: ProofScript) -> CoqClaim:
    return CoqClaim(
        "forall t, Acc (fun next last => last --> next) t", f"exact {terminates(script, 'step')}"
    )


@once
def shapes(script: ProofScript) -> None:
    """Tell the tactics what form the two phrases of a step have."""
    model = script.model
    if not model.is_wrapped:
        return
    rows, clauses = [], model.relations["step"]
    keeping = set(model.running)
    for _ in model.running:  # A type keeps the memory if each of its rules does.
        keeping = {
            it
            for it in keeping
            if all(_keeps(c, keeping) for c in clauses if type_stepped(c) == it)
        }
    for type_ in model.programs:
        pair = f"{model.start(type_, '_')}, {model.start(type_, '_', 'later')}"
        rows.append((pair, "later = m" if type_ in keeping else "True"))
        rows += [(f"{model.start(type_, '_')}, Done _", "True")] * (type_ in ending_types(script))
    claim = matched("p, q", [*rows, ("_, _", "False")], 2)
    lemma = script.by_rules("step_keeps_shape", "step", claim, "intros; cbn in *; tidy; auto")
    script.blocks.append(
        f"Ltac shape_of H ::= let Shape := fresh in pose proof ({lemma} _ _ H) as Shape;\n"
        "  repeat (cbv beta iota in Shape;\n"
        "    match type of Shape with context [match ?x with _ => _ end] => destruct x end)."
    )


def type_stepped(clause: Clause) -> str:
    left = clause.source.conclusion.left
    return clause.scope.type_of(left.term if isinstance(left, Config) else left)


def ending_types(script: ProofScript) -> set[str]:
    """The types whose terms can step to a memory alone."""
    clauses = script.model.relations["step"]
    return {type_stepped(it) for it in clauses if it.conclusion.arguments[1].startswith("Done ")}


def _keeps(clause: Clause, keeping: set[str]) -> bool:
    rule = clause.source
    same = [rule.conclusion.left.memory]
    for it in rule.judgments:
        if isinstance(it.right, Config) and clause.scope.type_of(it.left.term) in keeping:
            same += [it.right.memory] * (it.left.memory in same)
    return isinstance(rule.conclusion.right, Config) and rule.conclusion.right.memory in same


@once
def contexts(script: ProofScript) -> None:
    """For each congruence rule, that a whole path goes on inside it."""
    model, uses = script.model, []
    shapes(script)
    for clause in model.relations["step"]:
        if (found := _context(script, clause)) is not None:
            fits, plug, step, rest = found
            end = model.names.local("last", clause.scope.variables)
            (left, right), (outer, after) = step.arguments, clause.conclusion.arguments
            parts = [
                f"{left} -->* {right}",
                *rest,
                f"forall {end}, {after} -->* {end} -> {outer} -->* {end}",
            ]
            names = " ".join(clause.scope.variables)
            proof = (
                f"intros {names} Path; intros;\n  refine (multi_under step ({fits}) ({plug}) "
                "_ _ _ _ Path _ _ _);\n"
                "  [prove_context | cbn; trivial ..]"
            )
            lemma = script.case(f"{clause.name}_on_paths", clause.closed(parts, 2), proof)
            uses.append(f"(eapply {lemma}; [exact H | {'search | ' * len(rest)}])")
    script.blocks.append(
        f"Ltac in_context H ::=\n  {' + '.join(uses) or 'fail'}.".replace(" + ", "\n  + ")
    )
    if model.running:
        script.blocks.append(
            "Ltac last_step H ::= lazymatch type of H with multi _ _ (Done _) =>\n"
            "  apply multi_last in H; destruct H as [H | (? & ? & H)]; "
            "[discriminate H | shape_of H; tidy] end."
        )


def _context(
    script: ProofScript, clause: Clause
) -> tuple[str, str, Proposition, list[Proposition]] | None:
    """If a rule steps a part: what fits there, the rule's term around that, and its premises."""
    model, scope, rule = script.model, clause.scope, clause.source
    steps = [it for it in clause.premises if it.head == "step"]
    if len(steps) != 1 or len(rule.judgments) != 1:
        return None
    (before, memory), (after, later) = map(split, (rule.judgments[0].left, rule.judgments[0].right))
    if (
        not (isinstance(before, Meta) and isinstance(after, Meta))
        or scope.types[before] != scope.types[after]
    ):
        return None
    undone: Any = {after: before, **({later: memory} if isinstance(later, Meta) else {})}
    others = [it for it in rule.given if it is not rule.judgments[0]]
    mentioned = {meta for it in others for meta in metas_in(it)} | {
        m for m in (before, after) if m.category
    }
    whole = instantiate(rule.conclusion.right, undone, compute=False)
    if whole != rule.conclusion.left or mentioned & {
        before,
        after,
        *[memory, later] * (later != memory),
    }:
        return None
    type_, name, here = (
        scope.types[after],
        scope.names[after],
        model.names.local("here", scope.variables),
    )
    is_kept, now = memory is not None and later == memory, model.names.local("now", scope.variables)
    fits = model.by_type(
        here, {type_: f"{now} = {scope.text(memory)}" if is_kept else "True"}, "False", name, now
    )
    inner = "_" if is_kept or memory is None else scope.text(later)
    plug = model.by_type(here, {type_: clause.conclusion.arguments[1]}, here, name, inner)
    rest = [it for it in clause.premises if it is not steps[0]]
    return f"fun {here} => {fits}", f"fun {here} => {plug}", steps[0], rest


def unique_normal_forms(script: ProofScript, *, is_deterministic: bool) -> CoqClaim:
    if is_deterministic:
        confluent = f"deterministic_confluent _ {one_successor(script)}"
    else:
        ends = terminates(script, "step")
        inert(script, "step")
        contexts(script)
        forks = script.by_rules(
            "forks_meet", "step", "forall w, p --> w -> meet step q w", "prove_meeting"
        )
        confluent = f"newman _ {ends} {forks}"
    statement = "forall t u w, t -->* u -> t -->* w -> normal step u -> normal step w -> u = w"
    return CoqClaim(statement, f"exact (one_normal_form _ ({confluent}))")
