"""Prints a claim from its formula, with terms and judgments in the language's own notation."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, Final

from denote.core.base.errors import listing
from denote.core.syntax.memory import Context
from denote.core.syntax.patterns import Category, Meta
from denote.core.syntax.printing import brief
from denote.core.syntax.terms import Node
from denote.proof.kernel.definitions import clauses_of
from denote.proof.kernel.formulas import FALSE, Claim, Expr, Symbol, operands, parts_of

_WIDTH: Final = 2_000
_BUILT_IN: Final = {
    "select": "{0}({1})", "store": "{0}[{1} <- {2}]", "const": "∅", "not": "not {0}",
    "ite": "if {0} then {1} else {2}", "div": "{0} // {1}", "<=": "{0} ≤ {1}",
}  # fmt: skip
_NEGATED: Final = {"=": "{0} ≠ {1}", "{0} can step": "{0} cannot step"}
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
        if (
            head.kind != "tester"
            and isinstance(head.origin, type)
            and issubclass(head.origin, Node)
        ):
            return head.origin._make(*parts)
        if expr.is_built and isinstance(head.origin, int | str):
            return head.origin
        if expr.is_a("const") and expr.sort.name == "context":
            return Context()
        return Meta(self._names.get(expr) or self._words(expr), Node)

    def _words(self, expr: Expr) -> str:
        head, is_negated = expr.head, expr.is_a("not")
        if is_negated and (negated := _negated(expr.args[0].head)):
            return _filled(negated, self._operands(expr.args[0]))
        words = self._operands(expr)
        if head.kind == "tester":
            return f"{words[0]} is {_kind_of(head.origin)}"
        if head.kind == "selector":
            return f"field {head.origin[1] + 1} of {words[0]}"
        if is_negated:
            return f"not ({self(expr.args[0])})"
        if head.kind == "built-in" and head.name not in _BUILT_IN:
            return f" {head.name} ".join(words) if words[1:] else f"{head.name}{words[0]}"
        notation = _BUILT_IN[head.name] if head.kind == "built-in" else head.name
        return (
            _filled(notation, words)
            if "{" in notation or not words
            else f"{notation}({', '.join(words)})"
        )

    def _operands(self, expr: Expr) -> list[str]:
        is_loose = (any(map(it.is_a, _LOOSE)) for it in expr.args)
        return [
            f"({self(it)})" if loose else self(it)
            for it, loose in zip(expr.args, is_loose, strict=True)
        ]


def _negated(head: Symbol) -> str | None:
    if head.kind == "relation" and isinstance(head.origin, Category):
        return f"{{0}} is not {head.origin.description}"
    if head.kind == "relation" and isinstance(head.origin, str):
        return head.origin
    return _NEGATED.get(head.name)


def _kind_of(constructor: Symbol) -> str:
    if "{" not in constructor.name:
        return constructor.name
    inside = constructor.takes[0].name if len(constructor.takes) == 1 else "configuration"
    return "set" if constructor.gives.name == "entry" else f"of the sort {inside}"


def in_words(claim: Claim) -> str:
    printer = _Printer(claim)
    given = listing(
        [f"({printer(it)})" if it.is_a("or") else printer(it) for it in claim.given] or [""], "and"
    )
    then = ", or ".join(map(printer, operands("or", claim.then)))
    then = f"for some {printer.names(claim.some)}, {then}" if claim.some else then
    if claim.then is FALSE:
        words = f"it is not so that {given}"
    else:
        words = f"if {given}, then {then}" if claim.given else then
    return f"for all {printer.names(claim.variables)}, {words}" if claim.variables else words


def notions_in(claims: Iterable[Claim], own: Iterable[Symbol]) -> Iterator[str]:
    """The clauses of the relations that some claims speak of, but for the language's `own`."""
    found, pending = list(own), list(claims)
    for claim in pending:
        for head in dict.fromkeys(it.head for it in parts_of(*claim.given, claim.then)):
            if (
                head.kind == "relation"
                and head not in found
                and not isinstance(head.origin, Category)
            ):
                found.append(head)
                pending += (clauses := [clause for _, clause in clauses_of(head)])
                yield from map(in_words, clauses)
