"""What the prover reports: a verdict for each theorem, with its lemmas and their cases."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from textwrap import fill
from typing import Literal

from denote.core.base.errors import ArgumentValueError, listing, printable
from denote.core.base.notebook import Drawable
from denote.core.syntax.printing import Layout, brief
from denote.core.syntax.terms import Node

_WIDTH = 100


def _paragraph(text: str, indent: int, hanging: int = 0) -> str:
    first, later = " " * indent, " " * (indent + hanging)
    return fill(text, _WIDTH, initial_indent=first, subsequent_indent=later, break_on_hyphens=False)


@dataclass(frozen=True)
class Case:
    """One obligation, named for its rules or its constructor.

    It is `vacuous` where its own assumptions exclude each other, as for two rules that never
    apply to one term. `reason` says why it is `open`.
    """

    name: str
    status: Literal["closed", "vacuous", "open"]
    reason: str = ""


@dataclass(frozen=True)
class Lemma:
    """A statement, the way in which it is split into cases, and the statements that they use.

    `statement` is a title. What was proved is in `claims`, which are printed from the formulas.
    """

    statement: str
    method: str
    cases: tuple[Case, ...]
    uses: tuple[str, ...] = ()
    claims: tuple[str, ...] = ()

    @property
    def open_cases(self) -> tuple[Case, ...]:
        return tuple(case for case in self.cases if case.status == "open")


class Witness(Node):
    """What breaks a law: a term for each metavariable, and perhaps a memory."""

    text: str

    def __layout__(self) -> Layout:
        return Layout([self.text])


@dataclass(frozen=True)
class Verdict:
    """What is known about one theorem.

    `details` says what a `proved` theorem takes on trust, what each style does with the
    counterexample of a `refuted` one, or what was tried for one that is only `tested`.

    `statement` is a title. For a `proved` theorem, `claims` are printed from the formulas that were
    proved, `definitions` has the clauses of notions such as `-->*`, and `axioms` what was assumed.
    """

    theorem: str
    statement: str
    verdict: Literal["proved", "refuted", "tested"]
    counterexample: Node | None = None
    details: tuple[str, ...] = ()
    lemmas: tuple[Lemma, ...] = ()
    claims: tuple[str, ...] = ()
    definitions: tuple[str, ...] = ()
    axioms: tuple[str, ...] = ()

    def _heading(self, width: int) -> str:
        return f"{self.verdict:9}{self.theorem:{width}}  {self.statement}"

    def _evidence(self) -> list[str]:
        found = self.counterexample
        lines = [] if found is None else [f"counterexample: {brief(found, 1000)}"]
        return [_paragraph(line, 9) for line in (*lines, *self.details)]

    def _summary(self, width: int = 0) -> str:
        evidence = [] if self.verdict == "proved" else self._evidence()
        return "\n".join([self._heading(width), *evidence])

    def __str__(self) -> str:
        return self._summary()


@dataclass(frozen=True, repr=False)
class Proof(Drawable):
    """The verdicts on a language's theorems. Iterate over it, or index it by a theorem's id."""

    verdicts: tuple[Verdict, ...]
    _in_coq: Callable[["Proof"], str] | None = field(default=None, compare=False)

    def __getstate__(self) -> dict[str, object]:
        return {"verdicts": self.verdicts}

    def __iter__(self) -> Iterator[Verdict]:
        return iter(self.verdicts)

    def __len__(self) -> int:
        return len(self.verdicts)

    def __contains__(self, theorem: object) -> bool:
        return any(theorem in (verdict, verdict.theorem) for verdict in self)

    def __getitem__(self, theorem: str) -> Verdict:
        for verdict in self:
            if verdict.theorem == theorem:
                return verdict
        known = listing([f"`{verdict.theorem}`" for verdict in self] or ["none"])
        raise ArgumentValueError(f"there is no theorem `{printable(str(theorem))}`; choose {known}")

    @property
    def proved(self) -> bool:
        """Whether every theorem is proved."""
        return all(verdict.verdict == "proved" for verdict in self)

    def __repr__(self) -> str:
        return f"<Proof {', '.join(f'{each.theorem}: {each.verdict}' for each in self)}>"

    def __str__(self) -> str:
        width = max((len(verdict.theorem) for verdict in self), default=0)
        return "\n".join(verdict._summary(width) for verdict in self)

    def in_full(self) -> str:
        """The whole proof: each lemma where it is first used, with its induction and cases."""
        numbers: dict[str, int] = {}
        blocks = []
        for verdict in self:
            lines = [verdict._heading(0), *_labelled("Claim", verdict.claims, 9)]
            lines += _labelled("Definition", verdict.definitions, 9)
            lines += _labelled("Axiom", verdict.axioms, 9)
            for lemma in verdict.lemmas:
                is_new = lemma.statement not in numbers
                number = numbers.setdefault(lemma.statement, len(numbers) + 1)
                title = f"Lemma {number}{'' if is_new else ', above'}: {lemma.statement}."
                lines.append(_paragraph(title, 9))
                lines += _lemma_lines(lemma, numbers) if is_new else ()
            blocks.append("\n".join(lines + verdict._evidence()))
        return "\n\n".join(blocks)


def _labelled(label: str, texts: tuple[str, ...], indent: int) -> Iterator[str]:
    return (_paragraph(f"{label}: {text}.", indent, hanging=2) for text in texts)


def _lemma_lines(lemma: Lemma, numbers: dict[str, int]) -> Iterator[str]:
    used = [str(n) for n in sorted(numbers[each] for each in lemma.uses if each in numbers)]
    using = f", using Lemma{'s' * (len(used) > 1)} {listing(used, 'and')}" if used else ""
    yield from _labelled("Claim", lemma.claims, 11)
    yield _paragraph(f"By {lemma.method}{using}.", 11)
    for case in lemma.cases:
        yield f"{'':13}{case.status:9}{case.name}{': ' if case.reason else ''}{case.reason}"
