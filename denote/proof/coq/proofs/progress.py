"""That it is decided whether a term steps, and the theorems about terms that do not."""

from collections.abc import Sequence
from typing import Any

from denote.core.inference.judgments import Relation
from denote.core.syntax.patterns import Category
from denote.proof.coq.definitions.clauses import Clause, as_equation
from denote.proof.coq.names import applied, defined, matched
from denote.proof.coq.proofs.script import CoqClaim, ProofScript, measure
from denote.proof.coq.proofs.steps import inert, shapes
from denote.proof.kernel.formulas import BOOL, Expr, Inexpressible, bare, free_in
from denote.proof.tactics.attempts import once


class _Applies:
    """The condition under which a clause applies to a phrase, with no quantifier in it."""

    def __init__(self, script: ProofScript, clause: Clause) -> None:
        self._syntax, self._phrases, self._clause = script.syntax, script.phrases, clause
        self._bound, self._taken = set[Expr](), [*clause.printer.names.values()]

    def text(self, subject: str) -> str:
        whole, checks = self._clause.claim.then, list[str]()
        text, is_total = self._pattern(whole.args[0], checks)
        if whole.head.outputs and self._phrases.is_wrapped:
            text, is_total = self._phrases.start(self._syntax.type_of(whole.args[0]), text), False
        return self._match(subject, text, is_total, checks, 0)

    def _match(self, value: str, pattern: str, is_total: bool, checks: list[str], done: int) -> str:
        row = pattern, " /\\ ".join([*checks, self._given(done)])
        return matched(value, [row] if is_total else [row, ("_", "False")])

    def _pattern(self, pattern: Expr, checks: list[str]) -> tuple[str, bool]:
        """Its text, and whether all values match that. What no `match` can test joins `checks`."""
        pattern, syntax, printer = bare(pattern), self._syntax, self._clause.printer
        if pattern.head.kind == "variable" and pattern not in self._bound:
            self._bound.add(pattern)
            return printer.text(pattern), True
        if pattern.head in syntax.fields:
            parts = [self._pattern(it, checks) for it in pattern.args]
            is_total = not syntax.types[syntax.type_of(pattern)][1:] and all(it for _, it in parts)
            return applied(syntax.words[pattern.head], *(it for it, _ in parts)), is_total
        if pattern.is_built and pattern.sort is BOOL:
            return printer.text(pattern), False
        self._taken.append(name := syntax.names.local("found", self._taken))
        checks.append(f"{name} = {printer.text(pattern)}")
        return name, True

    def _given(self, done: int) -> str:
        """The premises after the first few."""
        clause, given = self._clause, self._clause.claim.given
        if done == len(given):
            return "True"
        premise, written, checks = given[done], clause.premises[done], list[str]()
        if written.head == "=":
            pattern = self._pattern(as_equation(premise)[1], checks)
            return self._match(written.arguments[0], *pattern, checks, done + 1)
        if not premise.head.outputs:
            return f"{written} /\\ {self._given(done + 1)}"
        before, after = map(bare, premise.args)
        is_part = before.head.kind == after.head.kind == "variable"
        if not is_part or after in (*self._bound, *free_in(given[done + 1 :])):
            raise Inexpressible(f"it is not plain when {clause.title} applies")
        can_step = applied("can_step", written.head, written.arguments[0])
        return f"{can_step} /\\ {self._given(done + 1)}"


def _decided(
    script: ProofScript, head: str, clauses: Sequence[Clause], holds: str, size: str
) -> tuple[str, list[tuple[str, str]]]:
    """The lemma that `holds p` is decided, and each clause's condition with its lemma."""
    script.tactics("Decisions")
    model, type_, found, needed = script.model, script.model.signature(head)[0], [], []
    for clause in clauses:
        subject = model.names.local("whole", clause.printer.names.values())
        name = model.names.new(f"{clause.name}_applies")
        applies = _Applies(script, clause).text(subject)
        script.blocks.append(defined(f"{name} ({subject} : {type_}) : Prop", applies))
        script.blocks.append(f"#[local] Hint Unfold {name} : applies.")
        unfolded, suffices = f"unfold {name}; ", f"forall p, {name} p -> {holds} p"
        found.append((name, script.case(f"{name}_suffices", suffices, f"{unfolded}prove_applies")))
        parts = [*clause.premises, applied(name, clause.conclusion.arguments[0])]
        needed.append(
            script.case(f"{name}_is_needed", clause.closed(parts), f"{unfolded}prove_needed")
        )
    some = " \\/ ".join([*(f"{name} p" for name, _ in found), "False"])
    choices = " | ".join(
        f"{'right; ' * i}left; eapply {it}; solve [eauto]" for i, it in enumerate(needed)
    )
    proof = (
        f"apply (by_measure {size} (fun p => decided ({holds} p))); intros p IH.\n"
        f"  apply (decided_as _ ({some})).\n"
        f"  - intuition auto 2 using {', '.join(it for _, it in found) or 'I'}.\n"
        f"  - intros {'[]' if holds == head else '[? []]'}; first [{choices or 'fail'}].\n"
        "  - autounfold with applies; prove_decided"
    )
    return script.lemma(f"{head}_is_decided", f"forall p, decided ({holds} p)", proof), found


@once
def _categories_are_decided(script: ProofScript) -> None:
    model, sizes = script.model, measure(script, ())[1]
    for name, *others in model.groups(model.categories):
        if others:
            raise Inexpressible("two categories are defined together")
        if (type_ := model.category_of[name][1]) in sizes:
            lemma, _ = _decided(script, name, model.categories[name], name, sizes[type_])
            script.blocks.append(f"#[local] Hint Resolve {lemma} : decisions.")


@once
def classified(script: ProofScript, head: str) -> tuple[str, str]:
    """That a term is a value, steps or is stuck, and that no rule applies to a normal form."""
    model = script.model
    for clause in model.relations[head]:  # Before any lemma is written, in case there is no plan.
        _Applies(script, clause).text("p")
    shapes(script)
    _categories_are_decided(script)
    steps, found = _decided(
        script, head, model.relations[head], f"can_step {head}", measure(script, ())[0]
    )
    proof = (
        "intro p; assert (Value : "
        f"decided (value p)) by ({'destruct p; cbn; ' * script.phrases.is_wrapped}prove_decided).\n"
        f"  destruct Value, ({steps} p) as [| Stops]; auto.\n"
        "  right; right; split; [intros q ?; apply Stops; exists q |]; assumption"
    )
    cases = script.lemma(
        f"{head}_or_stuck",
        f"forall p, value p \\/ can_step {head} p \\/ normal {head} p /\\ ~ value p",
        proof,
    )
    none = " /\\ ".join([*(f"~ {name} p" for name, _ in found), "True"])
    uses = " | ".join(f"apply {it} in H" for _, it in found) or "fail"
    proof = (
        f"intros p Normal; repeat split; intro H; first [{uses}];\n  destruct H as [? H]; "
        "exact (Normal _ H)"
    )
    return cases, script.lemma(f"no_rule_for_{head}", f"forall p, normal {head} p -> {none}", proof)


def progress(script: ProofScript, wish: str, head: str, otherwise: str, finish: str) -> str:
    """That a term is a value, or steps, or else has the property `otherwise`."""
    inert(script, head)
    cases, no_rule = classified(script, head)
    claim = f"value p \\/ can_step {head} p \\/ {otherwise}"
    return script.by_constructors(
        wish, claim, f"prove_progress {cases} {no_rule} ltac:(idtac; {finish})"
    )


def never_stuck(script: ProofScript, category: Category[Any]) -> CoqClaim:
    phrases = script.phrases
    members = {it: script.model.category(category, it) for it in phrases.programs}
    member = (
        f"({phrases.joined(members, 'False')})"
        if phrases.is_wrapped
        else f"{members[phrases.type]} p"
    )
    lemma = progress(script, "members_step", "step", f"~ {member}", "intros; absurd")
    return CoqClaim(
        f"forall p, {member} -> value p \\/ exists u, p --> u",
        f"intros p ?; destruct ({lemma} p); tauto",
    )


def typing(script: ProofScript, relation: type[Relation]) -> str:
    """The typing judgment of `p` and `T`. The tactics will take it apart as they do a category."""
    model = script.model
    head, focus = model.heads[model.theory.relation(relation)], relation._focus or 0
    if len(relation._fields) != 2 or model.phrases.is_wrapped or model.definition.has_binders:
        raise Inexpressible("there is no plan for contexts, binders or several sorts of programs")
    if not all(bare(it.claim.then.args[focus]).is_built for it in model.relations[head]):
        raise Inexpressible("a typing rule is for any term")
    order = slice(None, None, -1 if focus else 1)
    script.inverted[head] = " ".join([head, *["?t", "_"][order]])
    return " ".join([head, *["{}", "T"][order]])


def well_typed_progress(script: ProofScript, relation: type[Relation]) -> CoqClaim:
    typed = typing(script, relation).format("p")
    finish = "intros; tidy; exfalso; match goal with H : ~ _ |- _ => apply H; solve [eauto] end"
    lemma = progress(script, "typed_terms_step", "step", f"~ (exists T, {typed})", finish)
    statement = f"forall p T, {typed} -> value p \\/ exists u, p --> u"
    return CoqClaim(statement, f"intros p T ?; destruct ({lemma} p) as [| [| []]]; eauto")


def preservation(script: ProofScript, relation: type[Relation]) -> CoqClaim:
    claim = "forall T, {} -> {}".format(*map(typing(script, relation).format, "pq"))
    lemma = script.by_rules("step_keeps_type", "step", claim, "prove_preservation")
    return CoqClaim(f"forall p q, p --> q -> {claim}", f"exact {lemma}")
