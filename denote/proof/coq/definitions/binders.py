"""Free names and substitution, from the binders that a language declares."""

from collections.abc import Iterator
from functools import partial

from denote.core.definition import Definition
from denote.core.syntax.terms import Node
from denote.proof.coq.definitions.syntax import Syntax
from denote.proof.coq.names import CoqNames, applied, comment, enclosed

_RENAMING = (
    "Where a binder would capture a name, denote renames it. Its choice of the new name stays "
    "abstract. That never happens if the term that is put in is closed."
)


class Binders:
    """They are defined for a language with one constructor of variables."""

    def __init__(self, definition: Definition, syntax: Syntax, names: CoqNames) -> None:
        self._syntax, self._names = syntax, names
        variables = [cls for cls in definition.terms if cls._is_variable]
        self._value = syntax.type_of[variables[0]] if len(variables) == 1 else ""
        self._open = [
            it for it in syntax.types if any(self._value in g for g in syntax.groups([it]))
        ]
        self._x, self._v = names.new("replaced"), names.new("new")
        self._functions = {
            (word, it): names.new(f"{word}_in_{it}")
            for word in ("free", "substitute", "renaming")
            for it in self._open
        }

    def substitution(self, term: object, value: object) -> str:
        is_defined = value == self._value and term in self._open
        return self._name("substitute", str(term)) if is_defined else ""

    def _name(self, word: str, type_: str) -> str:
        return self._functions[word, type_]

    def _scopes(self, cls: type[Node]) -> Iterator[tuple[int, str, list[str]]]:
        """Each field that may hold a variable, with its type and the names that are bound in it."""
        names = self._syntax.variables(cls)
        for index in cls._subterms:
            if (type_ := self._syntax.of_field(cls._fields[index])) in self._open:
                yield (
                    index,
                    type_,
                    [names[binder] for binder, scope in cls._binders if index in scope],
                )

    def _is_hidden(self, bound: list[str]) -> str:
        return " || ".join(applied("String.eqb", self._x, it) for it in bound)

    def _occurs(self, part: str, type_: str, bound: list[str]) -> str:
        free = applied(self._name("free", type_), part, self._x)
        return f"negb ({self._is_hidden(bound)}) && {free}" if bound else free

    def _free(self, cls: type[Node]) -> str:
        names = self._syntax.variables(cls)
        if cls._is_variable:
            return self._is_hidden(names[:1])
        found = (self._occurs(names[i], type_, bound) for i, type_, bound in self._scopes(cls))
        return " || ".join(found) or "false"

    def _substituted(self, cls: type[Node]) -> str:
        names, syntax = self._syntax.variables(cls), self._syntax
        if cls._is_variable:
            return f"if {self._is_hidden(names[:1])} then {self._v} else {syntax.form(cls)}"
        parts, captures = list(names), []
        for index, type_, bound in self._scopes(cls):
            below = applied(self._name("substitute", type_), names[index], self._v, self._x)
            parts[index] = (
                f"if {self._is_hidden(bound)} then {names[index]} else {below}" if bound else below
            )
            for binder in bound:
                is_free = applied(self._name("free", self._value), self._v, binder)
                captures.append(
                    f"{is_free} && {enclosed(self._occurs(names[index], type_, bound))}"
                )
        whole = applied(syntax.constructors[cls], *parts)
        renamed = applied(
            self._name("renaming", syntax.type_of[cls]), syntax.form(cls), self._v, self._x
        )
        return (
            f"if {' || '.join(captures)}\n      then {renamed}\n      else {whole}"
            if captures
            else whole
        )

    def text(self) -> Iterator[str]:
        if not self._open:
            return
        syntax, given = self._syntax, f"({self._x} : string)"
        yield "(** * Binders *)"
        yield from syntax.recursive(
            partial(self._name, "free"), f"(t : {{}}) {given} : bool", self._free, self._open
        )
        yield comment(_RENAMING) + "".join(
            f"\nVariable {self._name('renaming', it)} : {it} -> {self._value} -> string -> {it}."
            for it in self._open
        )
        signature = f"(t : {{0}}) ({self._v} : {self._value}) {given} : {{0}}"
        yield from syntax.recursive(
            partial(self._name, "substitute"), signature, self._substituted, self._open
        )
