"""Prints a claim from its formula, with terms and judgments in the language's own notation."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, Final

from denote.core.base.errors import listing
from denote.core.syntax.memory import Context
from denote.core.syntax.patterns import Category, Meta
from denote.core.syntax.printing import brief
from denote.core.syntax.terms import Node
from denote.proof.kernel.formulas import BOOL, FALSE, Claim, Expr, Symbol, operands, parts_of

_WIDTH: Final = 2_000
_BUILT_IN: Final = {
    "select": "{0}({1})", "store": "{0}[{1} <- {2}]", "const": "∅", "not": "not {0}",
    "ite": "if {0} then {1} else {2}", "div": "{0} // {1}", "<=": "{0} ≤ {1}",
}  # fmt: skip
_LOOSE: Final = "and", "or", "ite", "+", "-", "*", "div"


def _filled(notation: str, words: Sequence[str]) -> str:
    def word(found: re.Match[str]) -> str:
        return words[int(found[1])] if int(found[1]) < len(words) else found[0]

    return re.sub(r"\{(\d+)\}", word, notation)


class _Printer:
    """A term stays a `Node` for as long as it can, so that it gets the right parentheses."""

    def __init__(self, claim: Claim) -> None:
        self._things: dict[int, Any] = {}
        self._names: dict[Expr, str] = {}
        for each in (*claim.variables, *claim.some):
            name = each.head.name
            while name in self._names.values():
                name += "'"
            self._names[each] = name
        for part in sorted(parts_of(*claim.given, claim.then), key=lambda it: it.size):
            self._things[id(part)] = self._thing(part)

    def __call__(self, expr: Expr) -> str:
        thing = self._things[id(expr)]
        return thing.name if isinstance(thing, Meta) else brief(thing, _WIDTH) or "∅"

    def names(self, variables: Iterable[Expr]) -> str:
        by_sort: dict[str, list[str]] = {}
        for each in variables:
            by_sort.setdefault(each.sort.name, []).append(self._names[each])
        return "; ".join(f"{', '.join(names)}: {sort}" for sort, names in by_sort.items())

    def _thing(self, expr: Expr) -> Any:
        head, parts = expr.head, [self._things[id(it)] for it in expr.args]
        owner = head.origin[0] if head.kind == "selector" else head
        if head.kind in ("constructor", "selector") and owner.name == "{0}":
            return parts[0]
        if isinstance(head.origin, type) and issubclass(head.origin, Node):
            return head.origin._make(*parts)
        if expr.is_built and isinstance(head.origin, int | str):
            return head.origin
        if expr.is_a("const") and expr.sort.name == "context":
            return Context()
        return Meta(self._names.get(expr) or self._words(expr), Node)

    def _words(self, expr: Expr) -> str:
        if not expr.is_a("not"):
            return _filled(_notation(expr), self._operands(expr))
        if negated := _negated(atom := expr.args[0]):
            return _filled(negated, self._operands(atom))
        return f"not ({self(atom)})"

    def _operands(self, expr: Expr) -> list[str]:
        def is_loose(part: Expr) -> bool:
            is_test = expr.is_a("=") and part.sort is BOOL and bool(part.args)
            return is_test or any(map(part.is_a, _LOOSE))

        return [f"({self(it)})" if is_loose(it) else self(it) for it in expr.args]


def _notation(expr: Expr) -> str:
    head, places = expr.head, [f"{{{index}}}" for index in range(len(expr.args))]
    if head.kind == "tester":
        return f"{{0}} is {_kind_of(head.origin)}"
    if head.kind == "selector":
        is_alone = head.origin[0].takes.count(head.gives) == 1
        return f"{f'the {head.gives.name}' if is_alone else f'field {head.origin[1] + 1}'} of {{0}}"
    if head.kind == "built-in":
        between = f" {head.name} ".join(places) if places[1:] else f"{head.name}{{0}}"
        return _BUILT_IN.get(head.name, between)
    return head.name if "{" in head.name or not places else f"{head.name}({', '.join(places)})"


def _negated(atom: Expr) -> str | None:
    """A notion's `origin` is its notation where it is denied."""
    head = atom.head
    if head.kind == "tester":
        return f"{{0}} is not {_kind_of(head.origin)}"
    if isinstance(head.origin, Category):
        return f"{{0}} is not {head.origin.description}"
    if head.kind == "relation" and isinstance(head.origin, str) and not head.outputs:
        return head.origin
    return "{0} ≠ {1}" if atom.is_a("=") else None


def _kind_of(constructor: Symbol) -> str:
    if "{" not in constructor.name:
        return constructor.name
    inside = constructor.takes[0].name if len(constructor.takes) == 1 else "configuration"
    return "set" if constructor.gives.name == "entry" else f"of the sort {inside}"


def in_words(claim: Claim) -> str:
    printer = _Printer(claim)
    premises = [f"({printer(it)})" if it.is_a("or") else printer(it) for it in claim.given]
    given = listing(premises, "and") if premises else ""
    then = ", or ".join(map(printer, operands("or", claim.then)))
    then = f"for some {printer.names(claim.some)}, {then}" if claim.some else then
    if claim.then is FALSE:
        words = f"it is not so that {given}"
    else:
        words = f"if {given}, then {then}" if claim.given else then
    return f"for all {printer.names(claim.variables)}, {words}" if claim.variables else words


def notions_in(claims: Iterable[Claim], own: Iterable[Symbol]) -> Iterator[str]:
    """The definitions of the notions in some claims, but not of the language's `own` relations."""
    found, pending = list(own), list(claims)
    for claim in pending:
        for head in dict.fromkeys(it.head for it in parts_of(*claim.given, claim.then)):
            is_defined = {fact.kind for fact in head.facts} == {"definition"}
            if is_defined and head not in found and not isinstance(head.origin, Category):
                found.append(head)
                pending += (clauses := [it for fact in head.facts for it in fact.claims])
                yield from map(in_words, clauses)
