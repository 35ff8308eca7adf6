"""The operations that rules call: definitions where they are read, and else section variables."""

from collections.abc import Container
from itertools import product

from denote.core.syntax.substitution import substitute
from denote.proof.coq.definitions.printer import Printer
from denote.proof.coq.definitions.syntax import MixedTypes, Syntax
from denote.proof.coq.names import comment, defined
from denote.proof.kernel.formulas import (
    FALSE, Expr, Symbol, bare, forms_of, ite, parts_of, substituted,
)  # fmt: skip
from denote.proof.kernel.sorts import has_choices


def _unfolded(call: Expr) -> Expr:
    if call.head.kind != "function":
        return call
    general, body = call.head.facts[0].claims[0].then.args
    return substituted(body, dict(zip(general.args, call.args, strict=True)))


def is_vacuous(premise: Expr) -> bool:
    """Whether it says that a call does not raise, and none can with the choices of a `Literal`."""
    if not premise.is_a("not") or (call := premise.args[0]).head.kind != "function":
        return False
    rows = product(*(forms_of(it.sort) if has_choices(it.sort) else [it] for it in call.args))
    return all(_unfolded(call.head(*it)) is FALSE for it in rows)


class CoqOperations:
    """One that can fail comes with tests of that, which are premises of each rule that calls it."""

    def __init__(self, syntax: Syntax, unread: Container[Symbol]) -> None:
        self._syntax, self._unread = syntax, unread
        self.blocks: list[str] = []
        self.definitions: list[str] = []
        """The names of those that are not abstract."""

    def define_calls(self, *exprs: Expr) -> None:
        for call in reversed([*parts_of(*exprs)]):
            is_call = call.head.kind in ("function", "unknown")
            if is_call and self._syntax.key(call) not in self._syntax.functions:
                self._define(call)

    def _define(self, call: Expr) -> None:
        syntax, head = self._syntax, call.head
        places = enumerate(call.args)
        typed = [syntax.variable(f"a{i}", it.sort, syntax.type_of(it)) for i, it in places]
        body = self._pruned(_unfolded(head(*typed)))
        if head.origin is not substitute:
            syntax.results[head] = self._type_of(body)
        own = "substitute" if head.origin is substitute else head.origin or head.name
        name = syntax.functions[syntax.key(call)] = syntax.names.new(own)
        if body.head.kind == "unknown":
            note = comment(f"`{own}` stays abstract: what follows holds for any such function.")
            types = map(syntax.type_of, (*call.args, call))
            self.blocks.append(f"{note}\nVariable {name} : {' -> '.join(types)}.")
            return
        self.define_calls(body)
        printer = Printer(syntax).binding(map(bare, typed))
        heading = f"{name}{printer.parameters()} : {syntax.type_of(call)}"
        self.blocks.append(defined(heading, printer.text(body)))
        self.definitions.append(name)

    def _pruned(self, body: Expr) -> Expr:
        """Leave out the paths on which it fails, since no rule uses what it gives there."""
        if not body.is_a("ite"):
            return body
        branches = [self._pruned(it) for it in body.args[1:]]
        kept = [it for it in branches if it.head.kind != "unknown" or it.head in self._unread]
        return ite(body.args[0], *kept) if kept[1:] else (kept or branches)[0]

    def _type_of(self, body: Expr) -> str:
        """It may declare a sort of several types, if all that it gives is of one."""
        if body.is_a("ite"):
            return MixedTypes.unless_one(map(self._type_of, body.args[1:]))
        if body.head.kind == "unknown" and (types := self._syntax.types_in(body.sort)):
            return MixedTypes.unless_one(types)
        return self._syntax.type_of(body)
