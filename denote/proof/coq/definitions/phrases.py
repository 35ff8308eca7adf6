"""What stands on either side of an arrow."""

from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from denote.proof.coq.definitions.syntax import Syntax
from denote.proof.coq.names import applied, comment, inductive, matched
from denote.proof.kernel.formulas import Expr, bare
from denote.proof.kernel.sorts import TermSorts


class ArrowSide(NamedTuple):
    term: Expr | None
    memory: Expr | None = None


def sides(sorts: TermSorts, arrow: Expr) -> tuple[ArrowSide, ArrowSide]:
    """The two sides of an atom of `-->` or `⇓`. Their terms have no injections around them."""
    term, *memory, right = arrow.args
    left = ArrowSide(bare(term), *memory)
    if right.head is sorts.final:
        return left, ArrowSide(None, *right.args)
    term, *memory = right.args if right.sort is sorts.phrase else [right]
    return left, ArrowSide(bare(term), *memory)


class Phrases:
    """Where there is one type of programs and no memory, a phrase is a term. Otherwise it is a
    term in a memory, a term alone, or a memory alone."""

    def __init__(self, syntax: Syntax, programs: Collection[str], *, has_memory: bool) -> None:
        self.programs = [it for it in syntax.types if it in programs]
        self.is_wrapped = has_memory or len(self.programs) > 1
        self.alone = {it: syntax.names.new(f"Is{it}") for it in self.programs if self.is_wrapped}
        self.running = {it: syntax.names.new(f"Run{it}") for it in self.programs if has_memory}

    @property
    def type(self) -> str:
        return "phrase" if self.is_wrapped else self.programs[0]

    def of(self, type_: str, term: str, memory: str = "") -> str:
        if memory:
            return applied(self.running[type_], term, memory)
        return applied(self.alone[type_], term) if self.is_wrapped else term

    def start(self, type_: str, term: str, memory: str = "m") -> str:
        """The phrase from which a term runs."""
        return self.of(type_, term, memory if self.running else "")

    def by_type(
        self, phrase: str, cases: Mapping[str, str], rest: str, term: str = "t", memory: str = "m"
    ) -> str:
        """A choice by the type of the term that a phrase runs."""
        if not self.is_wrapped:
            return f"let {term} := {phrase} in {cases.get(self.programs[0], rest)}"
        rows = [(self.start(it, term, memory), text) for it, text in cases.items()]
        is_total = not self.running and len(cases) == len(self.programs)
        return matched(phrase, rows if is_total else [*rows, ("_", rest)], 2)

    def joined(self, functions: Mapping[str, str], rest: str, arguments: str = "t") -> str:
        """A function of the phrase `p`, from one for each type of programs."""
        return self.by_type("p", {it: f"{functions[it]} {arguments}" for it in self.programs}, rest)

    def text(self) -> Iterator[str]:
        forms = [f"{name} (t : {it}) (m : memory)" for it, name in self.running.items()]
        forms += (f"{name} (t : {it})" for it, name in self.alone.items())
        if self.running:
            forms.append("Done (m : memory)")
        if forms:
            note = comment("What stands on either side of an arrow.")
            yield f"{note}\nInductive {inductive('phrase : Type', forms)}."
