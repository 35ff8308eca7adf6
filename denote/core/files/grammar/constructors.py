"""Turns grammar lines into sorts and constructors."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partialmethod
from typing import Any, Final

from denote.core.base.errors import DefinitionError, Mistakes, suggestion
from denote.core.files.declarations import Sheet
from denote.core.files.grammar.classes import Classes, fields_for, name_for, refuse_negative
from denote.core.files.grammar.lines import GrammarLine, GrammarLines, Sorting
from denote.core.files.grammar.precedence import Ladder, Listable, Rung
from denote.core.files.grammar.written_forms import Shape, WrittenForm, normal
from denote.core.reading.forms import own_forms
from denote.core.reading.source import Source
from denote.core.syntax.memory import Memory
from denote.core.syntax.patterns import Category, Meta, numbered
from denote.core.syntax.terms import Node

_FIELD_WORDS: Final = {
    "integers": "number",
    "naturals": "number",
    "booleans": "truth",
    "memories": "memory",
}


class Grammar:
    """`metas` has a metavariable for each stem. Its categories still lack their forms."""

    def __init__(
        self,
        sheets: Sequence[Sheet],
        lines: GrammarLines,
        inherited: Sequence[type[Node]],
        classes: Classes,
    ) -> None:
        self.lines, self._classes, self._sorting = lines, classes, Sorting(lines)
        self._sorts: dict[GrammarLine, type[Node]] = {}
        self.categories: dict[GrammarLine, Category[Any]] = {}
        self.metas = dict(lines.plain)
        for stem, line in lines.lines.items():
            if not line.is_context:
                self.metas[stem] = self._metavariable(stem, line)
        made = [(line, form) for line, forms in self._sorting.makes.items() for form in forms]
        listable = [[*self._listable(form)] for _, form in made]
        self._ladder = Ladder(
            [*(it for own in listable for it in own), *_inherited(inherited)], self.shape
        )
        for sheet, stems in zip(sheets, lines.stems, strict=True):
            for body in sheet.of("precedence"):
                self._ladder.add(body, stems)
        self._ladder.number()
        self.forms: dict[type[Node], WrittenForm] = {}
        mistakes = Mistakes()
        for (line, form), own in sorted(
            zip(made, listable, strict=True), key=lambda it: self._place(it[0])
        ):
            with mistakes:
                self.forms[self._constructor(line, form, own)] = form
        mistakes.report()

    def _place(self, made: tuple[GrammarLine, WrittenForm]) -> int:
        return self.lines.distinct.index(made[0])

    def _sort(self, line: GrammarLine) -> type[Node]:
        if line.inherited:
            return line.inherited.sort
        if line not in self._sorts:
            wider = self._sorting.wider.get(line)
            wish = line.words.title() or line.stem.upper()
            base = self._sort(wider) if wider else Node
            self._sorts[line] = self._classes.new(
                wish, base, {}, sort=True, description=line.description
            )
        return self._sorts[line]

    def _metavariable(self, stem: str, line: GrammarLine) -> Meta:
        if line.inherited:
            return Meta(stem, line.inherited.sort, line.inherited.category)
        if line in self._sorting.makes and line.role != "value":
            return Meta(stem, self._sort(line))
        if line not in self.categories:
            homes = [self._sort(it) for it in self._sorting.homes(line)]
            widest = homes[0].__mro__ if homes else [Node]
            category = self.categories[line] = object.__new__(Category)
            category.sort = next(it for it in widest if all(issubclass(own, it) for own in homes))
            category.name, category.description = line.stem, line.description
        return Meta(stem, self.categories[line].sort, self.categories[line])

    def shape(self, form: WrittenForm) -> Shape:
        return form.shape(
            lambda stem: frozenset(self._meta(stem, form).choices) or self.metas[stem].sort
        )

    def _meta(self, stem: str, form: WrittenForm) -> Meta:
        if stem not in self.metas:
            at = next(it.start for it in form.pieces if it.stem == stem)
            raise form.source.error(
                at, f"`{stem}` is an evaluation context, and cannot be a part of a term"
            )
        return self.metas[stem]

    def _listable(self, form: WrittenForm) -> Iterator[Listable]:
        shape = self.shape(form)
        choices = [it for it in shape if isinstance(it, frozenset)]
        for sign in sorted(choices[0]) if len(choices) == 1 else [""]:
            yield Listable(
                tuple(sign if sign and it in choices else it for it in shape),
                str(form.source),
                sign,
            )

    def fields(self, form: WrittenForm) -> dict[str, object]:
        def words(meta: Meta) -> str:
            if line := self.lines.lines.get(meta.name):
                return line.words or "term"
            kind = self.lines.kinds.get(meta.name, "")
            return "op" if meta.choices else _FIELD_WORDS.get(kind) or kind.removesuffix("s")

        return fields_for([self._meta(it.stem, form) for it in form.metavariables], words)

    def _constructor(
        self, line: GrammarLine, form: WrittenForm, listable: Sequence[Listable]
    ) -> Any:
        fields, kinds = (
            self.fields(form),
            [self.lines.kinds.get(it.stem) for it in form.metavariables],
        )
        metas, methods = [self.metas[it.stem] for it in form.metavariables], dict[str, object]()
        if naturals := [
            name for name, kind in zip(fields, kinds, strict=True) if kind == "naturals"
        ]:
            methods["__post_init__"] = partialmethod(refuse_negative, naturals)
        if form.alone and metas[0].sort in (int, bool):
            methods["__plain__"] = lambda term: term._parts()[0]
        if form.alone and issubclass(metas[0].sort, Memory):
            raise form.source.error_here(
                f"`{form.source}` alone cannot be a term; give it a keyword"
            )
        is_variable = (
            bool(form.alone)
            and metas[0].sort is str
            and not metas[0].choices
            and kinds != ["labels"]
        )
        wish = name_for(form, metas)
        try:
            return self._classes.new(
                wish, self._sort(line), fields, methods=methods, notation=form.notation([*fields]),
                variable=is_variable, binds=self._binds(form, [*fields]), **self._fixity(listable),
            )  # fmt: skip
        except DefinitionError as error:
            raise form.source.error_here(
                re.sub(r"the notation of \w+", "this form", str(error))
            ) from None

    def _fixity(self, listable: Sequence[Listable]) -> dict[str, object]:
        rungs: dict[str, Rung | None] = {it.sign: self._ladder.rung_of.get(it) for it in listable}
        if (first := next(filter(None, rungs.values()), None)) is None:
            return {}
        for sign, rung in rungs.items():
            if rung is None:
                raise first.place.error_here(
                    f"`{listable[0].text}` is listed for some signs, but not for `{sign}`"
                )
            if rung.side != first.side:
                raise rung.place.error_here(
                    f"all the signs of `{listable[0].text}` must nest to one side; "
                    f"give `{sign}` a form of its own"
                )
        levels = {sign: rung.level for sign, rung in rungs.items() if rung}
        return {"precedence": levels.get("") or levels, "associativity": first.side}

    def _binds(self, form: WrittenForm, fields: Sequence[str]) -> dict[str, list[str]]:
        def field(word: Source, sort: type, what: str) -> str:
            pairs = zip(fields, form.metavariables, strict=True)
            found = [(name, it) for name, it in pairs if it.text == normal(str(word))]
            if not found:
                hint = suggestion(str(word), (it.text for it in form.metavariables), cutoff=0.4)
                if any(it.text == str(word) for it in form.pieces):
                    raise word.error_here(
                        f"`{word}` is read as a keyword here; declare it, as in `{word} ∈ names`"
                    )
                hint = hint or '; if a bar belongs to this form, write it as `"|"`'
                raise word.error_here(f"the form `{form.source}` has no `{word}`{hint}")
            if found[1:]:
                raise word.error_here(
                    f"`{word}` occurs twice in this form; number them, "
                    f"as in `{word}1` and `{word}2`"
                )
            if not issubclass((meta := self.metas[found[0][1].stem]).sort, sort) or meta.choices:
                raise word.error_here(f"`{word}` is not {what}")
            return found[0][0]

        binds: dict[str, list[str]] = {}
        for name, scope in form.binders:
            own = binds.setdefault(field(name, str, "a name, so it cannot be bound"), [])
            own += (field(it, Node, "a term, so nothing can be bound in it") for it in scope)
        return binds

    def general_form(self, cls: type[Node]) -> Node:
        """A constructor with the metavariables that its form has."""
        pieces = self.forms[cls].metavariables
        names = [it.text for it in pieces]
        names = names if len({*names}) == len(names) else numbered([it.stem for it in pieces])
        return cls._make(
            *(
                replace(self.metas[it.stem], name=name)
                for it, name in zip(pieces, names, strict=True)
            )
        )


def _inherited(constructors: Sequence[type[Node]]) -> Iterator[Listable]:
    for form in (
        it
        for cls in constructors
        for it in own_forms(cls)
        if cls._template.nests or cls._template.level
    ):
        parts = [
            it if isinstance(it, str) else frozenset(it[0].choices) or it[0].sort
            for it in form._symbols()
        ]
        choices = next((it for it in parts if isinstance(it, frozenset)), frozenset([""]))
        for sign in sorted(map(str, choices)):
            shape = tuple(sign if it is choices else it for it in parts)
            yield Listable(shape, form._template.text, sign, form._template.level)
