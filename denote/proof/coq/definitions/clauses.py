"""A Horn clause of the kernel as constructors of an inductive relation."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import product
from math import prod
from typing import Any, Final, NamedTuple

from denote.core.syntax.patterns import Category, general_form
from denote.proof.coq.definitions.printer import Printer
from denote.proof.coq.definitions.syntax import Syntax, common_sort
from denote.proof.coq.names import applied
from denote.proof.kernel.formulas import (
    FALSE, TRUE, Claim, Expr, Inexpressible, Symbol, bare, forms_of, parts_of, substituted, widened,
)  # fmt: skip
from denote.proof.kernel.theory import Theory

_MOST_TYPINGS: Final = 64
ARROWS: Final = {"step": "-->", "eval": "⇓"}


class Proposition(NamedTuple):
    """A relation or a category with its arguments, or else `=` with its two sides."""

    head: str
    arguments: tuple[str, ...]

    def __str__(self) -> str:
        if self.head == "=" or self.head in ARROWS:
            return f" {ARROWS.get(self.head, '=')} ".join(self.arguments)
        return applied(self.head, *self.arguments)


class Clause(NamedTuple):
    """`premises` are those of the `claim`, in their order. `printer` knows its variables."""

    name: str
    title: str
    claim: Claim
    premises: Sequence[Proposition]
    conclusion: Proposition
    printer: Printer

    def __str__(self) -> str:
        return f"{self.name} : {self.closed([*self.premises, self.conclusion], 6)}"

    def closed(self, parts: Sequence[object], indent: int = 2) -> str:
        """Some premises and a conclusion, for all values of the variables."""
        gap, variables = "\n" + " " * indent, self.printer.parameters()
        return (f"forall{variables},{gap}" if variables else "") + f" ->{gap}".join(map(str, parts))


def as_equation(condition: Expr) -> tuple[Expr, Expr]:
    """A side condition as a value, and the pattern that this is to match."""
    if not condition.is_a("="):
        return (condition.args[0], FALSE) if condition.is_a("not") else (condition, TRUE)
    left, right = condition.args
    return (left, right) if left.is_a("select") else (right, left)


class ClauseTypings:
    """Gives each variable one type. One whose sort spans several gives a claim for each."""

    def __init__(self, theory: Theory, syntax: Syntax) -> None:
        self._theory, self._syntax, self._part = theory, syntax, cache(self._part_of_a_type)

    def of(self, claim: Claim) -> Iterator[tuple[list[str], Claim]]:
        """Each typed claim, after the types that tell it from the others."""
        syntax = self._syntax
        ranges = {it: self._range(it, claim) for it in claim.variables if syntax.types_in(it.sort)}
        choices = [
            [it for it in syntax.types if own & {*syntax.types[it]}] for own in ranges.values()
        ]
        if prod(map(len, choices)) > _MOST_TYPINGS:
            raise Inexpressible("a rule has too many metavariables that range over several sorts")
        in_categories = [it.variables[0] for it in claim.given if _is_membership(it)]
        for types in product(*choices):
            given, values = [it for it in claim.given if not self._is_range(it)], {}
            for (each, own), type_ in zip(ranges.items(), types, strict=True):
                values[each] = syntax.variable(each.head.name, each.sort, type_)
                part = tuple(it for it in syntax.types[type_] if it in own)
                if each not in in_categories and len(part) < len(syntax.types[type_]):
                    given.append(self._part(part)(widened(each)))
            telling = [it for it, own in zip(types, choices, strict=True) if own[1:]]
            yield telling, Claim(given, claim.then).at(values)

    def _is_range(self, premise: Expr) -> bool:
        """Whether it says which constructors a variable may have, as its class does."""
        testers = (it for it in parts_of(premise) if it.head.kind == "tester")
        return any(it.args[0].sort in self._theory.sorts.all for it in testers)

    def _range(self, variable: Expr, claim: Claim) -> set[Symbol]:
        forms = [*forms_of(variable.sort)]
        for premise in (it for it in claim.given if it.variables == (variable,)):
            if _is_membership(premise):
                classes = {*map(type, premise.head.origin._forms)}
                forms = [it for it in forms if bare(it).head.origin in classes]
            elif self._is_range(premise):
                forms = [it for it in forms if substituted(premise, {variable: it}) is not FALSE]
        return {bare(it).head for it in forms}

    def _part_of_a_type(self, constructors: tuple[Symbol, ...]) -> Symbol:
        sort: Any = common_sort(constructors) if constructors[1:] else constructors[0].origin
        forms = [general_form(it.origin) for it in constructors]
        return self._theory.category(Category(sort, sort.__name__, "a part of a sort", forms))


def _is_membership(premise: Expr) -> bool:
    return isinstance(premise.head.origin, Category)
