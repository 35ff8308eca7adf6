"""Puts a file together: definitions, then statements, and only then proofs."""

from collections.abc import Iterator
from functools import cached_property
from itertools import takewhile
from typing import NamedTuple

from denote.core.base.errors import DenoteError, listing
from denote.core.definition import Definition
from denote.core.inference.judgments import STEP
from denote.core.reports.proof import Proof, Verdict
from denote.core.statements import NeverStuck, Safety, WrongWhenStuck
from denote.core.symbolic import bytecode
from denote.proof.claims.notions import Notions
from denote.proof.coq.definitions.combinator_meanings import CombinatorDenotation
from denote.proof.coq.definitions.data_meanings import DataDenotation
from denote.proof.coq.definitions.model import CoqModel
from denote.proof.coq.definitions.syntax import MixedTypes
from denote.proof.coq.names import asset, comment, defined
from denote.proof.coq.proofs import big_steps, denotations, progress, steps
from denote.proof.coq.proofs.script import CoqClaim, ProofScript
from denote.proof.kernel.formulas import Inexpressible
from denote.proof.refuting.user_errors import Watchdog
from denote.proof.theorem_list import theorems_of
from denote.proof.wrong_theorem import wider_rules


class CoqFile(NamedTuple):
    """`unplanned` says, for each proved theorem that is left out, why that is."""

    text: str
    unplanned: tuple[str, ...]


class _Theorem(NamedTuple):
    """`claim` names the definition that states it."""

    name: str
    claim: str
    proof: str


class Export:
    """With no `proof`, it has the definitions alone."""

    def __init__(self, definition: Definition, proof: Proof | None = None) -> None:
        self._definition, self._verdicts = definition, tuple(proof or ())
        # On a Python whose bytecode is not read, the file has abstract operations.
        theory = Notions(definition, doubts=(lambda *_: {}) if bytecode.UNTESTED else None)
        try:
            self.model = CoqModel(theory, defines_substitution=proof is None, as_one_type=False)
        except MixedTypes:
            self.model = CoqModel(theory, defines_substitution=proof is None, as_one_type=True)
        self._script = ProofScript(self.model)
        self._claims: dict[str, _Theorem] = {}
        self._no_meanings = ""

    @cached_property
    def meanings(self) -> DataDenotation | CombinatorDenotation | None:
        definition = self._definition
        try:
            if definition.has_running_meanings and not definition.has_memory:
                raise Inexpressible("combinators are defined only for a language with a memory")
            kind = CombinatorDenotation if definition.has_memory else DataDenotation
            return kind(self.model) if definition.equations else None
        except Inexpressible as reason:
            self._no_meanings = str(reason)
            return None

    def _claim(self, theorem: str) -> CoqClaim:
        script, definition = self._script, self._definition
        stated = next((it for it in definition.statements if it.name == theorem), None)
        if self.model.syntax.is_loose:
            raise Inexpressible("the types above have more terms than the language has")
        rules = definition.rules._needed_for(STEP)
        if not definition.has_small_step or not rules._are_arrows_alone:
            raise Inexpressible("there is no plan for this theorem")
        match stated or theorem:
            case "determinacy":
                return steps.determinacy(script)
            case "values-are-normal":
                return steps.values_are_normal(script)
            case "unique-normal-forms":
                is_deterministic = "determinacy" in self._claims
                return steps.unique_normal_forms(script, is_deterministic=is_deterministic)
            case "termination":
                return steps.termination(script)
            case "big-step":
                return big_steps.big_step(script)
            case "denotation" if isinstance(self.meanings, DataDenotation):
                return denotations.of_data(script, self.meanings)
            case "denotation" if isinstance(self.meanings, CombinatorDenotation):
                return denotations.of_combinators(script, self.meanings)
            case "denotation":
                raise Inexpressible(self._no_meanings)
            case "agreement":
                return self._summary(theorem)
            case NeverStuck(category=category):
                return progress.never_stuck(script, category)
            case WrongWhenStuck(error=error):
                meanings = self.meanings if "denotation" in self._claims else None
                return denotations.errors(
                    script, error, meanings if isinstance(meanings, DataDenotation) else None
                )
            case Safety(name=name, relation=relation):
                plan = progress.well_typed_progress if name == "progress" else progress.preservation
                return plan(script, relation)
        raise Inexpressible("there is no plan for this theorem")

    def _summary(self, theorem: str) -> CoqClaim:
        """The conjunction of the theorems that come before this one."""
        parts = takewhile(lambda it: it.id != theorem, theorems_of(self._definition))
        if lacking := [it.id for it in parts if it.id not in self._claims]:
            raise Inexpressible(f"it rests on {listing(lacking, 'and')}, which this file lacks")
        names = [it.name for it in self._claims.values()]
        proof = f"repeat (split; [solve [auto using {', '.join(names)}] |]); exact {names[-1]}"
        return CoqClaim(" /\\ ".join(it.claim for it in self._claims.values()), proof)

    def _stated(self, verdict: Verdict) -> tuple[str, str]:
        """A theorem's part of the statements, and why it is left out if it is though proved."""
        heading = f"{verdict.theorem}: {verdict.statement}."
        if verdict.verdict != "proved":
            found = verdict.counterexample
            why = "is only tested" if found is None else f"is refuted, by {str(found)[:200]}"
            return comment(f"{heading} It is left out, since it {why}."), ""
        try:
            claim = self._claim(verdict.theorem)
        except Inexpressible as reason:
            note = f"{verdict.theorem} is proved, but is left out of the Coq file: {reason}"
            return comment(f"{heading} Z3 proves it, but it is left out: {reason}."), note
        name = verdict.theorem.replace("-", "_")
        stated = f"{name}_claim"
        if any(it.name == verdict.theorem for it in self._definition.statements):  # A user's word.
            name, stated = self.model.names.new(name), self.model.names.new(stated)
        self._claims[verdict.theorem] = _Theorem(name, stated, claim.proof)
        return f"{comment(heading, '(**')}\n{defined(f'{stated} : Prop', claim.statement)}", ""

    def _prepare(self) -> None:
        """Define what the stated theorems speak of, before any lemma needs to know it all."""
        model, proved = self.model, {it.theorem for it in self._verdicts if it.verdict == "proved"}
        for stated in (it for it in self._definition.statements if it.name in proved):
            if isinstance(stated, NeverStuck):
                for type_ in model.phrases.programs:
                    model.category(stated.category, type_)
            elif isinstance(stated, WrongWhenStuck):
                rules = wider_rules(self._definition, stated.rules)
                if rules._are_arrows_alone:
                    self._script.rules["wider_step"] = rules
                    model.add_arrow("wider_step", model.theory.wider_step(rules, ""), "_wider")

    def file(self) -> CoqFile:
        meanings = self.meanings
        self._prepare()
        stated = [self._stated(verdict) for verdict in self._verdicts]
        title = comment(f"{self._definition.name}, as denote runs it.", "(**")
        blocks = [title, *self.model.text()]
        if meanings:
            blocks += meanings.blocks
        elif self._no_meanings:
            blocks.append(comment(f"The equations are left out: {self._no_meanings}."))
        if stated:
            blocks += "(** * Theorems *)", *self._script.notions, *(text for text, _ in stated)
        blocks += self._proofs() if self._claims else ["End Semantics."]
        text = "\n\n".join(it.strip() for it in blocks) + "\n"
        return CoqFile(text, tuple(note for _, note in stated if note))

    def _proofs(self) -> Iterator[str]:
        yield "(** * Proofs\n    Coq checks all that follows, so a reader need not. *)"
        yield from (asset("proofs/tactics/Paths.v"), self._script.hooks())
        yield from (asset("proofs/tactics/Basics.v"), *self._script.blocks)
        for name, claim, proof in self._claims.values():
            yield f"Theorem {name} : {claim}.\nProof. unfold {claim}; {proof}. Qed."
        yield "End Semantics."
        yield "\n".join(f"Print Assumptions {it.name}." for it in self._claims.values())


def coq_file(definition: Definition, proof: Proof | None) -> CoqFile:
    """The definitions, and with a `proof` those of its theorems for which there is a plan."""
    try:
        with Watchdog():
            return Export(definition, proof).file()
    except Inexpressible as reason:
        raise DenoteError(f"{definition.name} cannot be written in Coq: {reason}") from None
