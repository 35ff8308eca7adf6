"""That it is decided whether a term steps, and the theorems about terms that do not."""

from collections.abc import Callable, Sequence
from typing import Any

from denote.core.inference.judgments import Condition, Judgment, Relation
from denote.core.syntax.operations import Call, calls_in, metas_in
from denote.core.syntax.patterns import Category, Meta
from denote.core.syntax.terms import Node
from denote.proof.coq.definitions.clauses import Clause
from denote.proof.coq.names import Unexportable, applied, matched
from denote.proof.coq.proofs.script import CoqClaim, ProofScript, measure, once
from denote.proof.coq.proofs.steps import inert, shapes


class _Applies:
    """The condition under which a clause applies to a phrase `p`, with no quantifier in it."""

    def __init__(self, clause: Clause, head: str) -> None:
        self._clause, self._head, self._scope = clause, head, clause.scope
        self._model, self._bound = clause.scope.model, set[Meta]()
        self._taken = [*clause.scope.variables]

    def text(self, subject: str) -> str:
        source = self._clause.source
        if isinstance(source, Node | Meta):
            return self._match(subject, source, self._scope.type_of(source), lambda: "True")
        left = source.conclusion.left
        return self._match(
            subject, left, self._scope.type_of(left), lambda: self._given(source.given), wrap=True
        )

    def _match(
        self,
        value: str,
        pattern: Any,
        type_: str,
        rest: Callable[[], str],
        *,
        wrap: bool = False,
        is_partial: bool = False,
    ) -> str:
        checks: list[str] = []
        text, is_total = self._pattern(pattern, type_, checks)
        if wrap and self._model.is_wrapped:
            text, is_total = self._model.start(type_, text), False
        inside = " /\\ ".join([*checks, rest()])
        rows = [(applied("Some", text) if is_partial else text, inside)]
        return matched(value, rows + [("_", "False")] * (is_partial or not is_total))

    def _pattern(self, pattern: Any, type_: str, checks: list[str]) -> tuple[str, bool]:
        scope, syntax = self._scope, self._model.syntax
        if isinstance(pattern, Meta) and pattern not in self._bound:
            self._bound.add(pattern)
            checks += map(str, scope.ranges([pattern]))
            return scope.names[pattern], True
        if isinstance(pattern, Node):
            types = map(syntax.of_field, pattern._fields)
            parts = [
                self._pattern(it, t, checks) for it, t in zip(pattern._parts(), types, strict=True)
            ]
            is_total = len(syntax.types[type_]) == 1 and all(it for _, it in parts)
            return applied(syntax.constructors[type(pattern)], *(it for it, _ in parts)), is_total
        if type(pattern) is bool:
            return syntax.literal(pattern), False
        self._taken.append(name := self._model.names.local("found", self._taken))
        checks.append(f"{name} = {scope.text(pattern, type_)}")
        return name, True

    def _given(self, premises: Sequence[Any]) -> str:
        scope, rule = self._scope, self._clause.source
        if not premises:
            if any(self._is_partial(it) for it in calls_in(rule.conclusion)):
                raise Unexportable(f"{rule.name} calls an operation that may raise")
            return "True"
        premise, rest = premises[0], premises[1:]
        if isinstance(premise, Condition):
            type_, value = scope.condition_type(premise), premise.value
            text, is_partial = (
                scope.call(value, type_)
                if isinstance(value, Call)
                else (scope.text(value, type_), False)
            )
            return self._match(
                text, premise.pattern, type_, lambda: self._given(rest), is_partial=is_partial
            )
        result = premise.right if isinstance(premise, Judgment) else None
        is_part = (
            isinstance(result, Meta) and isinstance(premise.left, Meta) and not result.category
        )
        if not is_part or result in {*self._bound, *(m for it in rest for m in metas_in(it))}:
            raise Unexportable(f"it is not plain when {rule.name} applies")
        return (
            f"{applied('can_step', self._head, scope.side(premise.left))} /\\ {self._given(rest)}"
        )

    def _is_partial(self, call: Call) -> bool:
        functions = self._model.operations.functions.items()
        return any(it.is_partial for key, it in functions if key[0] is call.operation.function)  # type: ignore[index]


def _decided(
    script: ProofScript, head: str, clauses: Sequence[Clause], holds: str, size: str
) -> tuple[str, list[tuple[str, str]]]:
    """The lemma that `holds p` is decided, and each clause's condition with its lemma."""
    script.tactics("Decisions")
    model, type_, found, needed = script.model, script.model.signature(head)[0], [], []
    for clause in clauses:
        subject, name = (
            model.names.local("whole", clause.scope.variables),
            model.names.new(f"{clause.name}_applies"),
        )
        script.blocks.append(
            f"Definition {name} ({subject} : {type_}) : "
            f"Prop :=\n  {_Applies(clause, head).text(subject)}.\n"
            f"#[local] Hint Unfold {name} : applies."
        )
        unfolded = f"unfold {name}; "
        found.append(
            (
                name,
                script.case(
                    f"{name}_suffices",
                    f"forall p, {name} p -> {holds} p",
                    f"{unfolded}prove_applies",
                ),
            )
        )
        parts = [*clause.premises, applied(name, clause.conclusion.arguments[0])]
        needed.append(
            script.case(f"{name}_is_needed", clause.closed(parts, 2), f"{unfolded}prove_needed")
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
            raise Unexportable("two categories are defined together")
        if (type_ := model.category_of[name][1]) in sizes:
            lemma, _ = _decided(script, name, model.categories[name], name, sizes[type_])
            script.blocks.append(f"#[local] Hint Resolve {lemma} : decisions.")


@once
def classified(script: ProofScript, head: str) -> tuple[str, str]:
    """That a term is a value, steps or is stuck, and that no rule applies to a normal form."""
    model = script.model
    for clause in model.relations[head]:  # Before any lemma is written, in case there is no plan.
        _Applies(clause, head).text("p")
    shapes(script)
    _categories_are_decided(script)
    steps, found = _decided(
        script, head, model.relations[head], f"can_step {head}", measure(script, ())[0]
    )
    proof = (
        "intro p; assert (Value : "
        f"decided (value p)) by ({'destruct p; cbn; ' * model.is_wrapped}prove_decided).\n"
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
    model = script.model
    members = {it: f"{model.category(category, it)} t" for it in model.programs}
    member = (
        f"({model.by_type('p', members, 'False')})"
        if model.is_wrapped
        else members[model.programs[0]][:-1] + "p"
    )
    lemma = progress(script, "members_step", "step", f"~ {member}", "intros; absurd")
    return CoqClaim(
        f"forall p, {member} -> value p \\/ exists u, p --> u",
        f"intros p ?; destruct ({lemma} p); tauto",
    )


def typing(script: ProofScript, relation: type[Relation]) -> str:
    """The typing judgment of `p` and `T`. The tactics will take it apart as they do a category."""
    model = script.model
    head, focus = model.heads[relation], relation._focus or 0
    if len(relation._fields) != 2 or model.is_wrapped or model.definition.has_binders:
        raise Unexportable("there is no plan for contexts, binders or several sorts of programs")
    if any(
        not isinstance(it.source.conclusion._parts()[focus], Node) for it in model.relations[head]
    ):
        raise Unexportable("a typing rule is for any term")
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
