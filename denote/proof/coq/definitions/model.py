"""A whole language in Coq's words: its phrases, its categories and its relations."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import filterfalse
from typing import Any

from denote.core.syntax.patterns import Category
from denote.proof.claims.notions import Notions
from denote.proof.coq.definitions.binders import binders_text
from denote.proof.coq.definitions.clauses import (
    ARROWS, Clause, ClauseTypings, Proposition, as_equation,
)  # fmt: skip
from denote.proof.coq.definitions.operations import CoqOperations, is_vacuous
from denote.proof.coq.definitions.phrases import ArrowSide, Phrases, sides
from denote.proof.coq.definitions.printer import Printer
from denote.proof.coq.definitions.syntax import MixedTypes, Syntax, in_order
from denote.proof.coq.names import applied, asset, comment, defined, inductive
from denote.proof.kernel.definitions import clauses_of
from denote.proof.kernel.formulas import (
    FALSE, Claim, Expr, Inexpressible, Sort, Symbol, bare, free_in, parts_of,
)  # fmt: skip

_Typed = tuple[str, list[str], Claim]
"""The title of a clause, and one of its `ClauseTypings`."""


class CoqModel:
    """`heads` names the kernel's relations. A category has a predicate for each type."""

    def __init__(self, theory: Notions, *, defines_substitution: bool, as_one_type: bool) -> None:
        self.theory, self.definition = theory, (definition := theory.definition)
        self.syntax = syntax = Syntax(theory, as_one_type=as_one_type)
        self.names, self._typings = syntax.names, ClauseTypings(theory, syntax)
        self.operations = CoqOperations(syntax, theory.operations.unread)
        self._binders = binders_text(theory, syntax) if defines_substitution else []
        self.categories: dict[str, list[Clause]] = {}
        self.category_of: dict[str, tuple[Category[Any], str]] = {}
        self._predicates: dict[object, str] = {}
        self.heads = {theory.step: "step"} if definition.has_small_step else {}
        if definition.has_big_step:
            self.heads[theory.big_step] = "eval"
        for kind in definition.relations:
            self.heads[theory.relation(kind)] = self.names.new(kind.__name__)
        self.symbols = {head: symbol for symbol, head in self.heads.items()}
        typed = {symbol: [*self._typed(symbol)] for symbol in self.heads}
        claims = (claim for own in typed.values() for _, _, claim in own)
        parts = [part for it in claims for part in parts_of(it.then, *it.given)]
        self.entries = dict(self._entries(parts))
        self.phrases = Phrases(syntax, self._programs(parts), has_memory=definition.has_memory)
        self.values = {it: self.category(definition.values, it) for it in self.phrases.programs}
        self.relations = {self.heads[it]: self._clauses(own) for it, own in typed.items()}

    def _typed(self, symbol: Symbol) -> Iterator[_Typed]:
        for title, claim in clauses_of(symbol):
            for types, typed in self._typings.of(claim):
                typed = Claim(filterfalse(is_vacuous, typed.given), typed.then)
                self.operations.define_calls(typed.then, *typed.given)
                if FALSE not in typed.given and not any(map(self._mixes_types, typed.given)):
                    yield title, types, typed

    def _mixes_types(self, premise: Expr) -> bool:
        is_equation = premise.is_a("=") and self.syntax.types_in(premise.args[0].sort)
        return bool(is_equation) and len({*map(self.syntax.type_of, premise.args)}) > 1

    def _entries(self, parts: Sequence[Expr]) -> Iterator[tuple[Sort, str]]:
        """Each sort of map that is used, with the type of what the rules keep in it."""
        syntax, sorts = self.syntax, self.theory.sorts
        for sort in sorts.memory, sorts.context:
            cells = (it for it in parts if it.sort is sort.entries and it.is_built and it.args)
            types = [syntax.type_of(it.args[0]) for it in cells] or [*syntax.types][:1]
            if sort in syntax.held or sort in self.theory.left:
                yield sort, MixedTypes.unless_one(types)

    def _programs(self, parts: Sequence[Expr]) -> set[str]:
        """The types that the arrows, the values or the equations are about."""
        definition, sorts = self.definition, self.theory.sorts
        arrows = (it for it in parts if self.heads.get(it.head) in ARROWS)
        terms = (side.term for it in arrows for side in sides(sorts, it) if side.term)
        classes = [*map(type, definition.values._forms)]
        if definition.equations:
            classes += definition.programs
        return {*map(self.syntax.type_of, terms), *map(self.type_of_class, classes)}

    def type_of_class(self, cls: Any) -> str:
        return self.syntax.type(self.theory.sorts.constructor(cls).gives)

    def meaning_functions(self, function: Symbol) -> dict[str, str]:
        """Name `⟦·⟧` on each type of programs."""
        is_wrapped, types = self.phrases.is_wrapped, self.phrases.programs
        if sum(len(self.syntax.types[it]) for it in types) > len(self.definition.programs):
            raise Inexpressible("a type above has terms that are no programs")
        names = {it: self.names.new(f"den_{it}") if is_wrapped else "den" for it in types}
        self.syntax.functions |= {(function, it): name for it, name in names.items()}
        return names

    def add_arrow(self, head: str, symbol: Symbol, suffix: str) -> None:
        """Another relation of steps. The names of its rules get the `suffix`."""
        self.heads[symbol], self.symbols[head] = head, symbol
        self.relations[head] = self._clauses(self._typed(symbol), suffix)

    def _clauses(self, typed: Iterable[_Typed], suffix: str = "") -> list[Clause]:
        return [
            self._clause("_".join([title + suffix, *types]), title, claim)
            for title, types, claim in typed
        ]

    def _clause(self, wish: str, title: str, claim: Claim) -> Clause:
        name, atoms = self.names.new(wish), (claim.then, *claim.given)
        printer = Printer(self.syntax).binding(free_in(atoms))
        conclusion, *premises = (self._proposition(it, printer) for it in atoms)
        return Clause(name, title, claim, premises, conclusion, printer)

    def side(self, side: ArrowSide, printer: Printer) -> str:
        memory = printer.text(side.memory) if side.memory else ""
        if side.term is None:
            return applied("Done", memory)
        return self.phrases.of(self.syntax.type_of(side.term), printer.text(side.term), memory)

    def _proposition(self, atom: Expr, printer: Printer) -> Proposition:
        if atom.head.kind != "relation":
            return Proposition("=", tuple(map(printer.text, as_equation(atom))))
        if isinstance(atom.head.origin, str):
            both = (self.side(it, printer) for it in sides(self.theory.sorts, atom))
            return Proposition(self.heads[atom.head], tuple(both))
        if (head := self.heads.get(atom.head)) is None:
            head = self.category(atom.head.origin, self.syntax.type_of(atom.args[0]))
        return Proposition(head, tuple(map(printer.text, atom.args)))

    def category(self, category: Category[Any], type_: str) -> str:
        """The predicate for those members of a category that have a type."""
        if (category, type_) in self._predicates:
            return self._predicates[category, type_]
        symbol = self.theory.category(category)
        every = [*self._typed(symbol)]
        own = [it for it in every if self.syntax.type_of(it[2].then.args[0]) == type_]
        stem = category.name if len(own) == len(every) else f"{category.name}_{type_}"
        # Categories that have the same forms of this type share a predicate.
        forms = dict(zip((it for it, _ in clauses_of(symbol)), category._written, strict=True))
        if (key := (type_, *(forms[title] for title, _, _ in own))) not in self._predicates:
            self._predicates[key] = self.names.new(f"is_{stem}")
        name = self._predicates[category, type_] = self._predicates[key]
        if name not in self.category_of:
            self.category_of[name] = category, type_
            self.categories[name] = [
                self._clause(f"{stem}_{bare(claim.then.args[0]).head.name}", title, claim)
                for title, _, claim in own
            ]
        return name

    def groups(self, predicates: Mapping[str, Sequence[Clause]]) -> list[list[str]]:
        def needs(head: str) -> Iterator[str]:
            return (p.head for it in predicates[head] for p in it.premises if p.head in predicates)

        return in_order(list(predicates), needs)

    def signature(self, head: str) -> list[str]:
        if head in self.category_of:
            return [self.category_of[head][1]]
        symbol = self.symbols[head]
        is_arrow = isinstance(symbol.origin, str)
        return [self.phrases.type] * 2 if is_arrow else [*map(self.syntax.type, symbol.takes)]

    def _inductives(self, predicates: Mapping[str, Sequence[Clause]]) -> Iterator[str]:
        for group in self.groups(predicates):
            notes, blocks = [], []
            for head in group:
                heading = f"{head} : {' -> '.join(self.signature(head))} -> Prop"
                blocks.append(inductive(heading, map(str, predicates[head])))
                if head in ARROWS:
                    blocks[-1] += f"""\nwhere "t '{ARROWS[head]}' u" := ({head} t u)"""
                if head in self.category_of:
                    notes.append(comment(self.category_of[head][0].description))
            yield "\n".join([*notes, "Inductive " + "\nwith ".join(blocks) + "."])

    def text(self) -> Iterator[str]:
        phrases = self.phrases
        yield asset("definitions/Prelude.v")
        yield from (*self.syntax.text(self.entries), *phrases.text())
        yield from ("Section Semantics.", *self._binders, *self.operations.blocks)
        yield "(** * Rules *)"
        yield from self._inductives(self.categories)
        if phrases.programs and not phrases.is_wrapped:
            yield f"Notation value := {self.values[phrases.type]}."
        elif phrases.programs and not phrases.running:
            yield defined("value (p : phrase) : Prop", phrases.joined(self.values, "False"))
        yield from self._inductives(self.relations)
        if "step" in self.relations:
            yield """Notation "t '-->*' u" := (multi step t u)."""
