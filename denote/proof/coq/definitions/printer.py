"""The kernel's formulas as expressions of Coq."""

from collections import Counter
from collections.abc import Iterable, Mapping
from copy import copy
from typing import Final, NamedTuple, TypeVar

from denote.proof.coq.definitions.syntax import Syntax
from denote.proof.coq.names import applied, enclosed, matched, string
from denote.proof.kernel.formulas import (
    BOOL, FALSE, INT, NAME, TRUE, Expr, Inexpressible, Symbol, and_, at_most, bare, free_in, less,
    not_, parts_of, substituted, variable,
)  # fmt: skip

P = TypeVar("P", bound="Printer")
_INFIX: Final = {
    "+": "+", "-": "-", "*": "*", "div": "/", "<": "<?", "<=": "<=?", "and": "&&", "or": "||",
}  # fmt: skip
_PREFIX: Final = {"-": "Z.opp", "not": "negb", "select": "lookup"}
_EQUALITY: Final = {INT: "{} =? {}", BOOL: "Bool.eqb {} {}", NAME: "String.eqb {} {}"}


def replaced(expr: Expr, values: Mapping[Expr, Expr]) -> Expr:
    """Like `substituted`, for any parts that have variables in them."""
    return substituted(expr, {**{it: it for it in free_in(values)}, **values})


def _division(expr: Expr) -> tuple[Expr, ...]:
    """The operands of Python's `//`. Coq's `/` rounds down too, so it needs no test of a sign."""
    if expr.is_a("ite") and expr.args[1].is_a("div"):
        return found if (found := _division(expr.args[1])) == _division(expr.args[2]) else ()
    if expr.is_a("div") and all(it.is_a("-") and not it.args[1:] for it in expr.args):
        return tuple(it.args[0] for it in expr.args)
    return expr.args if expr.is_a("div") else ()


def _remainder(expr: Expr) -> tuple[Expr, ...]:
    """The operands of `a % b`, which the kernel has as `a - a // b * b`."""
    if expr.is_a("-") and len(expr.args) == 2 and expr.args[1].is_a("*"):
        above, (quotient, below) = expr.args[0], expr.args[1].args
        return (above, below) if _division(quotient) == (above, below) else ()
    return ()


class Printer:
    """`names` has the text for each variable that is bound."""

    def __init__(self, syntax: Syntax) -> None:
        self.syntax, self._indent = syntax, 2
        self.names: dict[Expr, str] = {}

    def naming(self: P, variables: Iterable[Expr], names: Iterable[str]) -> P:
        inner = copy(self)
        inner.names = self.names | dict(zip(variables, names, strict=True))
        return inner

    def binding(self: P, variables: Iterable[Expr]) -> P:
        """A printer that has a new name for each of these variables."""
        inner = self.naming((), ())
        for it in variables:
            inner.names[it] = self.syntax.names.local(it.head.name, inner.names.values())
        return inner

    def opening(self: P, form: Expr) -> P:
        """A printer for the case of a `match` with this pattern, which has one constructor."""
        inner = self.naming(form.args, self.syntax.variables(form.head, self.names.values()))
        inner._indent += 4
        return inner

    def parameters(self) -> str:
        return "".join(f" ({x} : {self.syntax.type_of(it)})" for it, x in self.names.items())

    def text(self, expr: Expr) -> str:
        if (expr := bare(expr)) in self.names:
            return self.names[expr]
        if expr.head.kind == "literal":
            return _literal(expr.head.origin)
        if expr.head.kind == "constructor":
            return self._built(expr)
        if expr.head.kind in ("function", "unknown"):
            return applied(self.syntax.functions[self.syntax.key(expr)], *map(self.text, expr.args))
        if expr.head.kind == "selector":
            raise Inexpressible("an equation looks into a subterm")
        test = expr.args[0] if expr.is_a("ite") else expr
        if test.sort is BOOL and (subjects := self._tested(test)):
            return self._match(subjects[0], expr)
        return self._built_in(expr)

    def _built(self, whole: Expr) -> str:
        """A constant may be deeper than Python's stack, so its innermost parts come first."""
        parts, texts = [whole], dict[int, str]()
        for part in parts:
            if not part.variables and part.head in self.syntax.fields:
                parts += (it for it in map(bare, part.args) if it.head.kind == "constructor")
        for part in reversed(parts):
            below = (texts.get(id(bare(it))) or self.text(it) for it in part.args)
            texts[id(part)] = applied(self.syntax.words[part.head], *below)
        return texts[id(whole)]

    def _built_in(self, expr: Expr) -> str:
        for sign, operands in ("mod", _remainder(expr)), ("/", _division(expr)):
            if operands:
                return f" {sign} ".join(enclosed(self.text(it)) for it in operands)
        if expr.is_a("store"):
            table, key, cell = expr.args
            return applied("update", *map(self.text, (table, key, *cell.args)))
        if expr.is_a("const"):
            return "empty"
        if expr.is_a("ite"):
            return self._choice(*expr.args)
        name, parts = expr.head.name, [*map(self.text, expr.args)]
        if name == "=":
            return _EQUALITY[expr.args[0].sort].format(*map(enclosed, parts))
        if name in _INFIX and parts[1:]:
            return f" {_INFIX[name]} ".join(map(enclosed, parts))
        return applied(_PREFIX[name], *parts)

    def _choice(self, test: Expr, then: Expr, otherwise: Expr) -> str:
        """A branch does not ask again what the test has told, as a domain's constructor may."""
        opposite = {less: at_most, at_most: less}.get(test.head)
        known = {test: TRUE, opposite(*test.args[::-1]): FALSE} if opposite else {test: TRUE}
        first = self.text(replaced(then, known))
        second = self.text(replaced(otherwise, {it: not_(known[it]) for it in known}))
        if {first, second} == {"true", "false"}:
            return self.text(test if first == "true" else not_(test))
        return first if first == second else f"if {self.text(test)} then {first} else {second}"

    def _tested(self, test: Expr) -> list[Expr]:
        """What a test asks the constructors of: variables first, and else from left to right."""
        order = list(self.names)
        found = (it.args[0] for it in parts_of(test) if it.head.kind == "tester")
        return sorted(found, key=lambda it: (bool(it.args), [*map(order.index, it.variables)]))

    def _match(self, subject: Expr, expr: Expr) -> str:
        """The commonest result becomes the last case. That one also takes the meaning `Raises`:
        a theorem about meanings says that no term has it, so what follows from it is immaterial."""
        every, rows, general = subject.sort.constructors, dict[str, str](), Counter[str]()
        for constructor in (it for it in every if it.origin is not None):
            form = constructor(*(variable("x", it) for it in constructor.takes))
            questions = *(it.built for it in every), *constructor.fields
            values = {it(subject): it(form) for it in questions}
            inner = self.opening(form)
            rows[inner.text(form)] = result = inner.text(replaced(expr, values))
            if not any(inner.names[it] in result for it in form.args):
                general[result] += 1
        usual = max(reversed(general), key=general.__getitem__, default="Raises")
        if general[usual] == len(rows):
            return usual
        if general[usual] > 1 or len(rows) < len(every):
            rows = {row: text for row, text in rows.items() if text != usual} | {"_": usual}
        return matched(self.text(subject), rows.items(), self._indent)


class FunctionCase(NamedTuple):
    """One equation of a function that is defined by the constructor of its first argument."""

    call: Expr
    result: Expr
    condition: Expr

    def text(self, printer: Printer, *parameters: str) -> str:
        """The result, given names for the other arguments."""
        first, *others = self.call.args
        return printer.naming(others, parameters).opening(bare(first)).text(self.result)


def cases_of(function: Symbol) -> dict[Symbol, FunctionCase]:
    claims = (it for it in function.facts[0].claims if it.then is not TRUE)
    cases = (FunctionCase(it.then.args[0], it.then.args[1], and_(*it.given)) for it in claims)
    return {bare(it.call.args[0]).head: it for it in cases}


def _literal(value: int | str) -> str:
    if isinstance(value, int) and value.bit_length() > 10_000:
        raise Inexpressible("an integer is too large for Coq's file")
    return string(value) if isinstance(value, str) else str(value).lower()
