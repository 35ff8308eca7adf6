"""The proofs of one file: its lemmas in order, and the tactics that they need."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from denote.core.inference.judgments import STEP
from denote.proof.coq.definitions.clauses import Proposition
from denote.proof.coq.definitions.model import CoqModel
from denote.proof.coq.definitions.printer import Printer, cases_of
from denote.proof.coq.names import applied, asset, defined
from denote.proof.kernel.formulas import Symbol
from denote.proof.tactics.attempts import Attempts, once
from denote.proof.tactics.measures import Numbers, measure_of

_HINTS = "rules", "forms", "inert", "operations", "decisions", "applies"


class CoqClaim(NamedTuple):
    """A theorem's statement, and the script that proves it from the lemmas."""

    statement: str
    proof: str


class ProofScript:
    """`attempts` only give hints, such as a measure. Coq checks what is made of them."""

    def __init__(self, model: CoqModel) -> None:
        self.model, self.syntax, self.phrases = model, model.syntax, model.phrases
        self.rules = {"step": model.definition.rules.concluding(STEP)}
        self.notions: list[str] = []
        """Definitions that the statements need."""
        self.blocks: list[str] = []
        self.inverted: dict[str, str] = {}
        """For a relation that is taken apart as a category is, its pattern, with `?t` in it."""
        self.lemmas: dict[object, object] = {}

    @cached_property
    def attempts(self) -> Attempts:
        return Attempts(self.model.theory)

    def tactics(self, name: str) -> None:
        if (text := asset(f"proofs/tactics/{name}.v")) not in self.blocks:
            self.blocks.append(text)

    def lemma(self, wish: str, statement: str, proof: str) -> str:
        name = self.model.names.new(wish)
        self.blocks.append(f"Lemma {name} : {statement}.\nProof. {proof}. Qed.")
        return name

    def case(self, wish: str, statement: str, tactic: str) -> str:
        """A lemma about one rule or constructor. If it fails, Coq's message names it."""
        name = self.model.names.new(wish)
        proof = f'first [solve [{tactic}] | fail 1 "{name}"]'
        self.blocks.append(f"Lemma {name} : {statement}.\nProof. {proof}. Qed.")
        return name

    def _property(
        self, wish: str, variables: Sequence[str], types: Sequence[str], claim: str
    ) -> str:
        name = self.model.names.new(f"{wish}_for")
        declared = " ".join(f"({x} : {it})" for x, it in zip(variables, types, strict=True))
        self.blocks.append(defined(f"{name} {declared} : Prop", claim))
        return name

    def by_rules(self, wish: str, head: str, claim: str, tactic: str) -> str:
        """Induction on a derivation, with a lemma for each rule. `claim` is about `p` and `q`."""
        model = self.model
        types = model.signature(head)
        variables = ["p", "q"][: len(types)]
        holds, cases = self._property(wish, variables, types, claim), []
        for clause in (model.relations | model.categories)[head]:
            parts: list[Proposition] = []
            for premise in clause.premises:
                parts.append(premise)
                if premise.head == head:
                    parts.append(premise._replace(head=holds))
            statement = clause.closed([*parts, clause.conclusion._replace(head=holds)])
            cases.append(self.case(f"{wish}_{clause.name}", statement, f"unfold {holds}; {tactic}"))
        statement = f"forall {' '.join(variables)}, {applied(head, *variables)} ->\n  {claim}"
        return self.lemma(wish, statement, f"exact ({applied(f'{head}_ind', holds, *cases)})")

    def by_constructors(
        self, wish: str, claim: str, tactic: str | Callable[[Symbol, str, list[str]], str]
    ) -> str:
        """Induction on the term of a phrase `p`, with a lemma for each constructor.

        A `tactic` that is a function gets the constructor, the property and the earlier lemmas.
        """
        syntax, phrases, size = self.syntax, self.phrases, measure(self, ())[0]
        holds, cases = self._property(wish, ["p"], [phrases.type], claim), list[str]()
        for type_ in phrases.programs:
            for each in syntax.types[type_]:
                memory = syntax.names.local("m", syntax.variables(each))
                declared = syntax.parameters(each)
                if phrases.running:
                    declared.append(f"({memory} : memory)")
                terms = [(its, x) for its, x in syntax.parts(each) if its in phrases.programs]
                starts = (phrases.start(*it, memory) for it in (*terms, (type_, syntax.form(each))))
                statement = " -> ".join(applied(holds, it) for it in starts)
                if declared:
                    statement = f"forall {' '.join(declared)},\n  {statement}"
                own = tactic if isinstance(tactic, str) else tactic(each, holds, cases)
                cases.append(self.case(f"{wish}_{each.name}", statement, f"unfold {holds}; {own}"))
        ways = "\n    | ".join(f"simple apply {it}; smaller" for it in cases)
        proof = (
            f"apply (by_measure {size} {holds}); intros p IH; open_phrase p;\n  first [ {ways}\n"
            f"    | solve [unfold {holds}; cbn; intros; tidy; auto] ]"
        )
        return self.lemma(wish, f"forall p, {claim}", proof)

    def hooks(self) -> str:
        """What the tactics need to know of the language."""
        model, phrases = self.model, self.phrases
        members = [*(f"{it} ?t" for it in model.categories), *self.inverted.values()]
        wrappers = [*phrases.running.values(), *phrases.alone.values()]
        starts = [f"{it} ?t _" for it in phrases.running.values()]
        starts = starts or [f"{it} ?t" for it in wrappers]
        return "\n".join([
            *(f"Create HintDb {it}." for it in _HINTS),
            *(f"#[local] Hint Constructors {it} : forms." for it in model.categories),
            *(f"#[local] Hint Constructors {it} : rules." for it in model.relations),
            *(f"#[local] Hint Unfold {it} : operations." for it in model.operations.definitions),
            _tactic("member_in A", dict.fromkeys(members, "t")),
            _tactic("subject p", {**dict.fromkeys(starts, "t"), "_": "p"}),
            _tactic("is_wrapper W", dict.fromkeys(wrappers, "idtac")),
            _tactic("is_step R", dict.fromkeys(self.rules, "idtac")),
            "Ltac like x y := lazymatch x with ?W _ => constr:(W y) end."
            if phrases.is_wrapped
            else "Ltac like x y := let T := type of x in lazymatch type of y with T => y end.",
        ])  # fmt: skip


def _tactic(heading: str, cases: Mapping[str, str]) -> str:
    rows = " | ".join(f"{pattern} => {result}" for pattern, result in cases.items()) or "_ => fail"
    return f"Ltac {heading} := lazymatch {heading.split()[1]} with {rows} end."


@once
def measure(script: ProofScript, numbers: Numbers) -> tuple[str, dict[str, str]]:
    """A function from phrases to numbers: the size, or with `numbers` a weighted size.

    With it comes the function on each type of terms.
    """
    syntax, phrases = script.syntax, script.phrases
    symbol = measure_of(script.attempts, numbers).symbol
    whole = syntax.names.new("weighted_size" if numbers else "size_of")
    names = {it: syntax.names.new(f"{whole}_{it}") for it in syntax.types_in(symbol.takes[0])}
    syntax.functions |= {(symbol, it): name for it, name in names.items()}
    cases = {c: f"({it.text(Printer(syntax))})%nat" for c, it in cases_of(symbol).items()}
    script.blocks += syntax.recursive(names, "(t : {}) : nat", cases.__getitem__)
    joined = defined(f"{whole} (p : {phrases.type}) : nat", phrases.joined(names, "O"))
    script.blocks.append(f"{joined}\nArguments {whole} p /.")
    return whole, names
