"""The proofs of one file: its lemmas in order, and the tactics that they need."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import wraps
from typing import Concatenate, NamedTuple, ParamSpec, TypeVar, cast

from denote.core.syntax.terms import Node, subterm_fields
from denote.proof.coq.definitions.clauses import Proposition
from denote.proof.coq.definitions.model import CoqModel
from denote.proof.coq.names import applied, asset
from denote.proof.prover import Prover
from denote.proof.tactics.measures import Numbers

P = ParamSpec("P")
R = TypeVar("R")
_HINTS = "rules", "forms", "inert", "operations", "decisions", "applies"


class CoqClaim(NamedTuple):
    """A theorem's statement, and the script that proves it from the lemmas."""

    statement: str
    proof: str


class ProofScript:
    """`prover` only gives hints, such as a measure. Coq checks what is made of them."""

    def __init__(self, model: CoqModel, prover: Prover) -> None:
        self.model, self.prover = model, prover
        self.notions: list[str] = []
        """Definitions that the statements need."""
        self.blocks: list[str] = []
        self.inverted: dict[str, str] = {}
        """For a relation that is taken apart as a category is, its pattern, with `?t` in it."""
        self.made: dict[object, object] = {}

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
        self.blocks.append(f"Definition {name} {declared} : Prop :=\n  {claim}.")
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
                parts += [premise, *[premise._replace(head=holds)] * (premise.head == head)]
            statement = clause.closed([*parts, clause.conclusion._replace(head=holds)], 2)
            cases.append(self.case(f"{wish}_{clause.name}", statement, f"unfold {holds}; {tactic}"))
        statement = f"forall {' '.join(variables)}, {applied(head, *variables)} ->\n  {claim}"
        return self.lemma(wish, statement, f"exact ({applied(f'{head}_ind', holds, *cases)})")

    def by_constructors(
        self, wish: str, claim: str, tactic: str | Callable[[type[Node], str, list[str]], str]
    ) -> str:
        """Induction on the term of a phrase `p`, with a lemma for each constructor.

        A `tactic` that is a function gets the constructor, the property and the earlier lemmas.
        """
        model, syntax, size = self.model, self.model.syntax, measure(self, ())[0]
        holds, cases = (
            self._property(wish, ["p"], [model.phrase_type], claim),
            cast("list[str]", []),
        )
        for type_ in model.programs:
            for cls in syntax.types[type_]:
                names, types = syntax.variables(cls), [*map(syntax.of_field, cls._fields)]
                memory = model.names.local("m", names)
                declared = [f"({x} : {it})" for x, it in zip(names, types, strict=True)]
                declared += [f"({memory} : memory)"] * model.definition.has_memory
                terms = [
                    (types[i], names[i]) for i in subterm_fields(cls) if types[i] in model.programs
                ]
                parts = (
                    applied(holds, model.start(*it, memory))
                    for it in (*terms, (type_, syntax.form(cls)))
                )
                statement = f"forall {' '.join(declared)},\n  " * bool(declared) + " -> ".join(
                    parts
                )
                own = tactic if isinstance(tactic, str) else tactic(cls, holds, cases)
                cases.append(
                    self.case(f"{wish}_{cls.__name__}", statement, f"unfold {holds}; {own}")
                )
        ways = "\n    | ".join(f"simple apply {it}; smaller" for it in cases)
        proof = (
            f"apply (by_measure {size} {holds}); intros p IH; open_phrase p;\n  first [ {ways}\n"
            f"    | solve [unfold {holds}; cbn; intros; tidy; auto] ]"
        )
        return self.lemma(wish, f"forall p, {claim}", proof)

    def hooks(self) -> Iterable[str]:
        """What the tactics need to know of the language."""
        model = self.model
        members = [*(f"{it} ?t" for it in model.categories), *self.inverted.values()]
        wrappers = [*model.running.values(), *model.alone.values()]
        starts = [f"{it} ?t _" for it in model.running.values()] or [f"{it} ?t" for it in wrappers]
        steps = [it for it in ("step", "wider_step") if it in model.relations]
        yield "\n".join([
            *(f"Create HintDb {it}." for it in _HINTS),
            *(f"#[local] Hint Constructors {it} : forms." for it in model.categories),
            *(f"#[local] Hint Constructors {it} : rules." for it in model.relations),
            *(
                f"#[local] Hint Unfold {it.name} : operations."
                for it in model.operations.functions.values()
                if not it.is_abstract
            ),
            _tactic("member_in A", dict.fromkeys(members, "t")),
            _tactic("subject p", {**dict.fromkeys(starts, "t"), "_": "p"}),
            _tactic("is_wrapper W", dict.fromkeys(wrappers, "idtac")),
            _tactic("is_step R", dict.fromkeys(steps, "idtac")),
            "Ltac like x y := lazymatch x with ?W _ => constr:(W y) end."
            if model.is_wrapped
            else "Ltac like x y := let T := type of x in lazymatch type of y with T => y end.",
        ])  # fmt: skip


def _tactic(heading: str, cases: Mapping[str, str]) -> str:
    rows = " | ".join(f"{pattern} => {result}" for pattern, result in cases.items()) or "_ => fail"
    return f"Ltac {heading} := lazymatch {heading.split()[1]} with {rows} end."


def once(
    write: Callable[Concatenate[ProofScript, P], R],
) -> Callable[Concatenate[ProofScript, P], R]:
    """Let a lemma be written once, where it is first needed."""

    @wraps(write)
    def remembered(script: ProofScript, /, *arguments: P.args, **named: P.kwargs) -> R:
        if (key := (write, arguments)) not in script.made:
            script.made[key] = write(script, *arguments, **named)
        return cast(R, script.made[key])

    return remembered


@once
def measure(script: ProofScript, numbers: Numbers) -> tuple[str, dict[str, str]]:
    """A function from phrases to numbers: the size, or with `numbers` a weighted size.

    With it comes the function on each type of terms.
    """
    model, syntax, known = script.model, script.model.syntax, dict(numbers)
    whole = model.names.new("weighted_size" if numbers else "size_of")
    types = [it for group in syntax.groups(model.programs) for it in group]
    names = {it: model.names.new(f"{whole}_{it}") for it in types}

    def case(cls: type[Node]) -> str:
        variables = syntax.variables(cls)
        terms = [
            (f"{known[cls, i]} * " if (cls, i) in known else "")
            + applied(names[syntax.of_field(cls._fields[i])], variables[i])
            for i in subterm_fields(cls)
        ]
        return f"({' + '.join([str(known.get((cls, None), 1)), *terms])})%nat"

    script.blocks += syntax.recursive(names.__getitem__, "(t : {}) : nat", case, types)
    cases = {it: f"{names[it]} t" for it in model.programs}
    script.blocks.append(
        f"Definition {whole} (p : {model.phrase_type}) : "
        f"nat :=\n  {model.by_type('p', cases, 'O')}.\n"
        f"Arguments {whole} p /."
    )
    return whole, names
