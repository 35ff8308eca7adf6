"""Lemmas about one relation of steps: what is normal, what is determined, and what ends."""

from functools import partial
from itertools import chain

from denote.core.inference.overlap import may_step
from denote.proof.coq.definitions.clauses import Clause
from denote.proof.coq.definitions.phrases import ArrowSide, sides
from denote.proof.coq.names import applied, matched
from denote.proof.coq.proofs.script import CoqClaim, ProofScript, measure
from denote.proof.kernel.facts import Unproved
from denote.proof.kernel.formulas import Inexpressible, bare, free_in, substituted
from denote.proof.tactics.attempts import once
from denote.proof.tactics.measures import lowering_measure
from denote.proof.tactics.steps import sorts_are_kept


@once
def inert(script: ProofScript, head: str) -> None:
    """That the members of a category do not step, for each whose forms show that."""
    model, phrases = script.model, script.phrases
    for name in (group[0] for group in model.groups(model.categories) if not group[1:]):
        category, type_ = model.category_of[name]
        forms = (it for it in category._forms if model.type_of_class(type(it)) == type_)
        if type_ in phrases.programs and not any(may_step(script.rules[head], it) for it in forms):
            step = applied(head, phrases.start(type_, "p"), "u")
            claim = f"forall {'m u' if phrases.running else 'u'}, {step} -> False"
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
    opened = "destruct v; cbn in Value; " * script.phrases.is_wrapped
    return CoqClaim("forall v, value v -> normal step v", f"intros v Value u Step; {opened}absurd")


@once
def terminates(script: ProofScript, head: str) -> str:
    try:
        numbers = lowering_measure(script.attempts, script.model.symbols[head])[0].numbers
    except Unproved:
        raise Inexpressible("its proof here needs every path to end") from None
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
    phrases, rows = script.phrases, []
    if not phrases.is_wrapped:
        return
    facts = sorts_are_kept(script.attempts, script.model.theory.step)
    claims = (it for fact in facts for it in fact.claims)
    steps = (it.given[0] for it in claims if {*it.given[0].args[1:-1]} & {*it.then.variables})
    keeping = {it for step in steps for it in script.syntax.types_in(bare(step.args[0]).sort)}
    for type_ in phrases.programs:
        start, later = phrases.start(type_, "_"), phrases.start(type_, "_", "later")
        rows.append((f"{start}, {later}", "later = m" if type_ in keeping else "True"))
        if type_ in ending_types(script):
            rows.append((f"{start}, Done _", "True"))
    claim = matched("p, q", [*rows, ("_, _", "False")], 2)
    lemma = script.by_rules("step_keeps_shape", "step", claim, "intros; cbn in *; tidy; auto")
    script.blocks.append(
        f"Ltac shape_of H ::= let Shape := fresh in pose proof ({lemma} _ _ H) as Shape;\n"
        "  repeat (cbv beta iota in Shape;\n"
        "    match type of Shape with context [match ?x with _ => _ end] => destruct x end)."
    )


def ending_types(script: ProofScript) -> set[str]:
    """The types whose terms can step to a memory alone."""
    syntax, steps = script.syntax, (it.claim.then for it in script.model.relations["step"])
    return {syntax.type_of(it.args[0]) for it in steps if it.args[-1].head is syntax.sorts.final}


@once
def contexts(script: ProofScript) -> None:
    """For each congruence rule, that a whole path goes on inside it."""
    shapes(script)
    uses = (_on_paths(script, it) for it in script.model.relations["step"])
    tactic = "\n  + ".join(filter(None, uses))
    script.blocks.append(f"Ltac in_context H ::=\n  {tactic or 'fail'}.")
    if script.phrases.running:
        script.blocks.append(
            "Ltac last_step H ::= lazymatch type of H with multi _ _ (Done _) =>\n"
            "  apply multi_last in H; destruct H as [H | (? & ? & H)]; "
            "[discriminate H | shape_of H; tidy] end."
        )


def _part_stepped(script: ProofScript, clause: Clause) -> tuple[ArrowSide, ArrowSide] | None:
    """The sides of a congruence rule's one step. Its other premises say nothing of those."""
    sorts, whole, given = script.syntax.sorts, clause.claim.then, clause.claim.given
    if len(steps := [it for it in given if it.head is whole.head]) != 1:
        return None
    before, after = sides(sorts, steps[0])
    pairs = [(a, b) for a, b in zip(before, after, strict=True) if a and b and a != b]
    undone, changed = {new: old for old, new in pairs if new.sort is old.sort}, {*chain(*pairs)}
    if after.term not in undone or any(it.head.kind != "variable" for it in changed):
        return None
    start, end = sides(sorts, whole)
    is_same = start == tuple(it and substituted(it, undone) for it in end)
    is_apart = changed.isdisjoint(free_in(it for it in given if it is not steps[0]))
    return (before, after) if is_same and is_apart else None


def _on_paths(script: ProofScript, clause: Clause) -> str | None:
    """If a rule steps a part, write its lemma, and give the tactic that uses that."""
    if (found := _part_stepped(script, clause)) is None:
        return None
    (before, after), printer, phrases = found, clause.printer, script.phrases
    assert after.term
    type_, name = script.syntax.type_of(after.term), printer.text(after.term)
    local = partial(script.syntax.names.local, taken=printer.names.values())
    here, now, end = map(local, ("here", "now", "last"))
    memory = printer.text(after.memory) if after.memory else ""
    is_kept = memory and after.memory == before.memory
    outer, result = clause.conclusion.arguments
    rest = [it for it in clause.premises if it.head != "step"]
    condition = f"{now} = {memory}" if is_kept else "True"
    fits = phrases.by_type(here, {type_: condition}, "False", name, now)
    plug = phrases.by_type(here, {type_: result}, here, name, "_" if is_kept else memory)
    path = " -->* ".join(script.model.side(it, printer) for it in found)
    parts = [path, *rest, f"forall {end}, {result} -->* {end} -> {outer} -->* {end}"]
    proof = (
        f"intros {' '.join(printer.names.values())} Path; intros;\n"
        f"  refine (multi_under step (fun {here} => {fits}) (fun {here} => {plug}) "
        "_ _ _ _ Path _ _ _);\n  [prove_context | cbn; trivial ..]"
    )
    lemma = script.case(f"{clause.name}_on_paths", clause.closed(parts), proof)
    return f"(eapply {lemma}; [exact H | {'search | ' * len(rest)}])"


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
