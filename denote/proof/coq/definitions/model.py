"""A whole language in Coq's words: its phrases, its categories and its relations."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import count
from typing import Any

from denote.core.definition import Definition
from denote.core.inference.judgments import BIG_STEP, STEP, Judgment
from denote.core.inference.rules import Rules
from denote.core.syntax.memory import Context, Memory, split
from denote.core.syntax.operations import metas_in
from denote.core.syntax.patterns import Category, Meta, is_ground
from denote.core.syntax.terms import Node
from denote.proof.coq.definitions.binders import Binders
from denote.proof.coq.definitions.clauses import (
    Clause,
    ClauseVariables,
    Proposition,
    clauses_of,
    typings,
)
from denote.proof.coq.definitions.operations import Operations
from denote.proof.coq.definitions.syntax import Syntax, in_order
from denote.proof.coq.names import CoqNames, applied, asset, comment, matched


class CoqModel:
    """Where there is one sort of programs and no memory, a phrase is a term. Otherwise it is a
    term in a memory, a term alone, or a memory alone."""

    def __init__(self, definition: Definition, *, defines_substitution: bool) -> None:
        self.definition, self.names = definition, CoqNames()
        self.syntax = syntax = Syntax(definition, self.names)
        self.operations = Operations(syntax, self.names)
        self._binders = Binders(definition, syntax, self.names) if defines_substitution else None
        parts = (it for rule in definition.rules for it in (rule.conclusion, *rule.given))
        sides = [
            split(s)[0] for it in parts if isinstance(it, Judgment) for s in (it.left, it.right)
        ]
        heads = [it for it in (*sides, *definition.values._forms) if isinstance(it, Node | Meta)]
        classes = {cls for it in heads for cls in syntax.classes_of(it)}
        classes |= {*definition.programs} if definition.equations else set()
        self.programs = [it for it, members in syntax.types.items() if classes & {*members}]
        self.is_wrapped = definition.has_memory or len(self.programs) > 1
        self.alone = {it: self.names.new(f"Is{it}") for it in self.programs if self.is_wrapped}
        self.running = {
            it: self.names.new(f"Run{it}") for it in self.programs if definition.has_memory
        }
        self.categories: dict[str, list[Clause]] = {}
        self.category_of: dict[str, tuple[Category[Any], str]] = {}
        self._predicates: dict[object, str] = {}
        self._sorts: dict[type, Category[Any]] = {}
        self.heads: dict[object, str] = {STEP: "step", BIG_STEP: "eval"}
        self.heads |= {it: self.names.new(it.__name__) for it in definition.relations}
        self.values = {it: self.category(definition.values, it) for it in self.programs}
        self.relations: dict[str, list[Clause]] = {}
        has = definition.has_small_step, definition.has_big_step, *definition.relations
        for (kind, head), is_there in zip(self.heads.items(), has, strict=True):
            if is_there and (self.programs or not isinstance(kind, str)):
                self.add(head, definition.rules.concluding(kind), self.heads)  # type: ignore[arg-type]

    def add(self, head: str, rules: Rules, heads: Mapping[object, str], suffix: str = "") -> None:
        found = (clauses_of(self, rule, heads, rule.name + suffix) for rule in rules)
        self.relations[head] = [clause for clauses in found for clause in clauses]

    def substitution(self, term: object, value: object) -> str:
        return self._binders.substitution(term, value) if self._binders else ""

    @property
    def phrase_type(self) -> str:
        return "phrase" if self.is_wrapped else self.programs[0]

    def phrase(self, type_: str, term: str, memory: str = "") -> str:
        if not self.is_wrapped:
            return term
        return (
            applied(self.running[type_], term, memory)
            if memory
            else applied(self.alone[type_], term)
        )

    def start(self, type_: str, term: str, memory: str = "m") -> str:
        """The phrase from which a term runs."""
        return self.phrase(type_, term, memory * self.definition.has_memory)

    def by_type(
        self, phrase: str, cases: Mapping[str, str], rest: str, term: str = "t", memory: str = "m"
    ) -> str:
        """A choice by the type of the term that a phrase runs."""
        if not self.is_wrapped:
            return f"let {term} := {phrase} in {cases.get(self.programs[0], rest)}"
        rows = [(self.start(it, term, memory), text) for it, text in cases.items()]
        is_total = not self.definition.has_memory and len(cases) == len(self.programs)
        return matched(phrase, rows + [("_", rest)] * (not is_total), 2)

    def range_of(self, meta: Meta, type_: str) -> str:
        """The predicate for a metavariable's range, or "" if that is the whole type."""
        if meta.category:
            return self.category(meta.category, type_)
        classes = self.syntax.classes_of(meta)
        if type_ not in self.syntax.types or {*self.syntax.types[type_]} <= {*classes}:
            return ""
        if meta.sort not in self._sorts:
            forms = [c._make(*(Meta(f.name, f.sort) for f in c._fields)) for c in classes]
            self._sorts[meta.sort] = Category(
                meta.sort, meta.sort.__name__, "a part of a sort", forms
            )
        return self.category(self._sorts[meta.sort], type_)

    def category(self, category: Category[Any], type_: str) -> str:
        """The predicate for those members of a category that have a type."""
        syntax, own = self.syntax, {*self.syntax.types[type_]}
        forms = tuple(it for it in category._written if own & {*syntax.classes_of(it)})
        if (key := (type_, forms)) in self._predicates:
            return self._predicates[key]
        is_split = not own >= {*map(type, category._forms)}
        stem = f"{category.name}_{type_}" if is_split else category.name
        name = self._predicates[key] = self.names.new(f"is_{stem}")
        self.category_of[name], clauses = (category, type_), []
        for form in map(_linear, forms):
            word = form.name if isinstance(form, Meta) else type(form).__name__
            types = {form: type_} if isinstance(form, Meta) else typings(self, [form])[0]
            clause, scope = self.names.new(f"{stem}_{word}"), ClauseVariables(self, types)
            conclusion = Proposition(name, (scope.text(form),))
            clauses.append(Clause(clause, scope.ranges(), conclusion, scope, form))
        self.categories[name] = clauses
        return name

    def groups(self, predicates: Mapping[str, Sequence[Clause]]) -> list[list[str]]:
        def needs(head: str) -> Iterator[str]:
            return (p.head for it in predicates[head] for p in it.premises if p.head in predicates)

        return in_order(list(predicates), needs)

    def signature(self, head: str) -> list[str]:
        if head in self.category_of:
            return [self.category_of[head][1]]
        relation: Any = next((kind for kind, it in self.heads.items() if it == head), STEP)
        is_arrow = isinstance(relation, str)
        return (
            [self.phrase_type] * 2 if is_arrow else [*map(self.syntax.of_field, relation._fields)]
        )

    def _inductives(self, predicates: Mapping[str, Sequence[Clause]]) -> Iterator[str]:
        for group in self.groups(predicates):
            blocks = []
            for head in group:
                lines = [f"{head} : {' -> '.join(self.signature(head))} -> Prop :="]
                lines += (
                    f"  | {it.name} : {it.closed([*it.premises, it.conclusion])}"
                    for it in predicates[head]
                )
                if arrow := {"step": "-->", "eval": "⇓"}.get(head):
                    lines.append(f"""where "t '{arrow}' u" := ({head} t u)""")
                blocks.append("\n".join(lines))
            notes = [
                comment(self.category_of[it][0].description)
                for it in group
                if it in self.category_of
            ]
            yield "\n".join([*notes, "Inductive " + "\nwith ".join(blocks) + "."])

    def syntax_text(self) -> Iterator[str]:
        yield asset("definitions/Prelude.v")
        fields = (
            f.sort
            for cls in (*self.definition.terms, *self.definition.relations)
            for f in cls._fields
        )
        maps = {it for it in fields if issubclass(it, Memory)} | (
            {Memory} if self.running else set()
        )
        yield from [asset("definitions/Maps.v")] * bool(maps)
        yield "(** * Syntax *)"
        yield from self.syntax.text()
        for kind, name in (Memory, "memory"), (Context, "context"):
            yield from [f"Definition {name} : Type := partial_map {self.syntax.entries[kind]}."] * (
                kind in maps
            )
        if self.is_wrapped:
            forms = [f"{name} (t : {it}) (m : memory)" for it, name in self.running.items()]
            forms += (f"{name} (t : {it})" for it, name in self.alone.items())
            forms += ["Done (m : memory)"] * self.definition.has_memory
            note = comment("What stands on either side of an arrow.")
            yield (
                f"{note}\nInductive phrase : Type :=" + "".join(f"\n  | {it}" for it in forms) + "."
            )

    def rules_text(self) -> Iterator[str]:
        yield from self._binders.text() if self._binders else ()
        yield from (it.text for it in self.operations.functions.values())
        yield "(** * Rules *)"
        yield from self._inductives(self.categories)
        if self.programs and not self.is_wrapped:
            yield f"Notation value := {self.values[self.programs[0]]}."
        elif self.programs and not self.running:
            cases = {it: f"{name} t" for it, name in self.values.items()}
            yield f"Definition value (p : phrase) : Prop :=\n  {self.by_type('p', cases, 'False')}."
        yield from self._inductives(self.relations)
        yield from ["""Notation "t '-->*' u" := (multi step t u)."""] * ("step" in self.relations)


def _linear(form: Any) -> Any:
    """In a grammar, a metavariable that comes twice stands for two terms."""
    metas, numbers = list(metas_in(form)), count(1)

    def renamed(part: Any) -> Any:
        if isinstance(part, Meta) and metas.count(part) > 1:
            return Meta(f"{part.name}_{next(numbers)}", part.sort, part.category, part.choices)
        is_open = isinstance(part, Node) and not is_ground(part)
        return part._make(*map(renamed, part._parts())) if is_open else part

    return renamed(form)
