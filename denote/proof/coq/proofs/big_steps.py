"""That `⇓` gives just the results that the steps reach. Nothing here needs a run to end."""

from collections.abc import Iterator

from denote.core.syntax.memory import Config, Memory
from denote.proof.coq.names import comment, matched
from denote.proof.coq.proofs.script import CoqClaim, ProofScript, once
from denote.proof.coq.proofs.steps import contexts, ending_types, inert


def _result(script: ProofScript, type_: str) -> str:
    """What the value `t` in the memory `m` counts as."""
    model, endings = script.model, script.model.definition.endings
    results: dict[object, str] = {Memory: "Done m", Config: model.start(type_, "t")}
    results[None] = model.phrase(type_, "t")
    heads = dict.fromkeys(map(type, model.definition.values._forms))
    forms = [cls for cls in heads if model.syntax.type_of[cls] == type_]
    if len({endings.get(cls) for cls in forms}) == 1:
        return results[endings.get(forms[0])]
    rows = [(model.syntax.form(cls), results[endings[cls]]) for cls in forms if cls in endings]
    return matched("t", [*rows, ("_", results[None])])


def _halts(script: ProofScript) -> Iterator[tuple[str, str]]:
    """From a start and a result that it can have to the phrase in which its steps stop."""
    model, endings = script.model, script.model.definition.endings
    for type_ in model.programs:
        own, start = model.syntax.types[type_], model.start(type_, "_", "_")
        yield f"{model.start(type_, '_')}, {model.phrase(type_, 't')}", model.start(type_, "t")
        if type_ in ending_types(script):
            yield f"{start}, Done _", "r"
        for cls in [it for it in own if endings.get(it) is Memory][
            : type_ not in ending_types(script)
        ]:
            yield f"{start}, Done m", model.start(type_, model.syntax.form(cls))
        if Config in map(endings.get, own):
            yield f"{start}, {start}", "r"


@once
def _notions(script: ProofScript) -> None:
    model = script.model
    halt = matched("p, r", [*_halts(script), ("_, _", "p")], 2) if model.is_wrapped else "r"
    script.blocks.append(f"Definition halt (p r : {model.phrase_type}) :=\n  {halt}.")
    if not model.running:
        script.blocks.append(
            "Definition ends_in q r := value q /\\ r = q.\nDefinition gives p r := p ⇓ r.\n"
            "Arguments ends_in q r /. Arguments gives p r /."
            + " Arguments halt p r /."
            * (halt == "r")
        )
        return
    valued = [it for it in model.programs if model.categories[model.values[it]]]
    rows = [
        (model.start(it, "t"), f"{model.values[it]} t /\\ r = {_result(script, it)}")
        for it in valued
    ]
    script.notions.append(
        comment("The steps are over at a value or a memory, and `r` is then their result.")
        + "\nDefinition ends_in (q r : phrase) : Prop :=\n  "
        + matched("q", [*rows, ("Done _", "r = q"), ("_", "False")], 2)
        + ".\nDefinition reaches (p r : phrase) : Prop := exists q, p -->* q /\\ ends_in q r."
    )
    script.blocks.append("Definition gives p r := match p with Done _ => r = p | _ => p ⇓ r end.")


@once
def results_are_final(script: ProofScript) -> str:
    _notions(script)
    script.tactics("BigStep")
    return script.by_rules("result_is_final", "eval", "ends_in (halt p q) q", "prove_ends")


@once
def agreement(script: ProofScript) -> str:
    """The lemma that the steps end in a result just if `gives` has it."""
    inert(script, "step")
    ends = results_are_final(script)
    final = script.by_rules(
        "value_gives_itself", "eval", "forall r, ends_in p r -> q = r", "prove_final"
    )
    values = script.by_constructors(
        "value_evaluates", "forall r, ends_in p r -> gives p r", "prove_evaluates"
    )
    script.blocks.append(
        "#[local] Hint Extern 2 (eval ?p _) =>\n"
        f"  let t := subject p in is_var t; refine ({values} p _ _); solve [finished] : rules."
    )
    back = script.by_rules(
        "step_goes_back",
        "step",
        "forall r, gives q r -> gives p r",
        f"prove_expansion {ends} {final}",
    )
    contexts(script)
    runs = script.by_rules("result_is_reached", "eval", "p -->* halt p q", f"prove_runs {ends}")
    return script.lemma(
        "steps_give",
        "forall p r, (gives p r <-> p ⇓ r) -> ((exists q, p -->* q /\\ ends_in q r) <-> p ⇓ r)",
        f"intros p r Same; split; [intros (q & Path & End) | eauto using {ends}, {runs}].\n"
        "  apply Same, (multi_back step (fun p => gives p r)) with (2 := Path); "
        f"eauto using {back}, {values}",
    )


def big_step(script: ProofScript) -> CoqClaim:
    model, lemma = script.model, agreement(script)
    if model.running:
        parts = (
            f"(forall t m r, reaches ({it} t m) r <-> {it} t m ⇓ r)"
            for it in model.running.values()
        )
        proof = f"repeat apply conj; intros t m r; apply {lemma}; reflexivity"
        return CoqClaim(" /\\\n  ".join(parts), proof)
    return CoqClaim(
        "(forall t v, value v -> (t -->* v <-> t ⇓ v)) /\\\n  (forall t v, t ⇓ v -> value v)",
        f"split; intros t v H; [| destruct ({results_are_final(script)} _ _ H); congruence].\n"
        f"  rewrite <- ({lemma} t v (iff_refl _)); cbn; split; "
        "[eauto | intros (q & ? & _ & ->); assumption]",
    )
