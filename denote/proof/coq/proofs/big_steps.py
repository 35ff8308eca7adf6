"""That `⇓` gives just the results that the steps reach. Nothing here needs a run to end."""

from collections.abc import Iterator

from denote.core.syntax.memory import Config, Memory
from denote.proof.coq.names import comment, matched
from denote.proof.coq.proofs.script import CoqClaim, ProofScript
from denote.proof.coq.proofs.steps import contexts, ending_types, inert
from denote.proof.tactics.attempts import once


def _result(script: ProofScript, type_: str) -> str:
    """What the value `t` in the memory `m` counts as."""
    definition, phrases = script.model.definition, script.phrases
    results: dict[object, str] = {Memory: "Done m", Config: phrases.start(type_, "t")}
    results[None] = phrases.of(type_, "t")
    values = (
        it for it in script.syntax.types[type_] if it.origin in map(type, definition.values._forms)
    )
    endings = {it: definition.endings.get(it.origin) for it in values}
    if len(kinds := {*endings.values()}) == 1:
        return results[kinds.pop()]
    rows = [(script.syntax.form(it), results[ending]) for it, ending in endings.items() if ending]
    return matched("t", [*rows, ("_", results[None])])


def _halts(script: ProofScript) -> Iterator[tuple[str, str]]:
    """From a start and a result that it can have to the phrase in which its steps stop."""
    syntax, phrases, endings = script.syntax, script.phrases, script.model.definition.endings
    for type_ in phrases.programs:
        own, start = syntax.types[type_], phrases.start(type_, "_", "_")
        yield f"{phrases.start(type_, '_')}, {phrases.of(type_, 't')}", phrases.start(type_, "t")
        if type_ in ending_types(script):
            yield f"{start}, Done _", "r"
        elif last := [it for it in own if endings.get(it.origin) is Memory]:
            yield f"{start}, Done m", phrases.start(type_, syntax.form(last[0]))
        if any(endings.get(it.origin) is Config for it in own):
            yield f"{start}, {start}", "r"


def _notions(script: ProofScript) -> None:
    model, phrases = script.model, script.phrases
    halt = matched("p, r", [*_halts(script), ("_, _", "p")], 2) if phrases.is_wrapped else "r"
    script.blocks.append(f"Definition halt (p r : {phrases.type}) :=\n  {halt}.")
    if not phrases.running:
        script.blocks.append(
            "Definition ends_in q r := value q /\\ r = q.\nDefinition gives p r := p ⇓ r.\n"
            "Arguments ends_in q r /. Arguments gives p r /."
        )
        if not phrases.is_wrapped:
            script.blocks.append("Arguments halt p r /.")
        return
    valued = [it for it in phrases.programs if model.categories[model.values[it]]]
    rows = [
        (phrases.start(it, "t"), f"{model.values[it]} t /\\ r = {_result(script, it)}")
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
    phrases, lemma = script.phrases, agreement(script)
    if phrases.running:
        parts = (
            f"(forall t m r, reaches ({it} t m) r <-> {it} t m ⇓ r)"
            for it in phrases.running.values()
        )
        proof = f"repeat apply conj; intros t m r; apply {lemma}; reflexivity"
        return CoqClaim(" /\\\n  ".join(parts), proof)
    return CoqClaim(
        "(forall t v, value v -> (t -->* v <-> t ⇓ v)) /\\\n  (forall t v, t ⇓ v -> value v)",
        f"split; intros t v H; [| destruct ({results_are_final(script)} _ _ H); congruence].\n"
        f"  rewrite <- ({lemma} t v (iff_refl _)); cbn; split; "
        "[eauto | intros (q & ? & _ & ->); assumption]",
    )
