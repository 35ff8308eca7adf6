"""Puts the declarations of a language's files together, as changes to a definition."""

import re
from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import replace
from functools import reduce
from pathlib import PurePath
from typing import Any

from denote.core.base.errors import DefinitionError, Mistakes, suggestion
from denote.core.building import Change, Extension, RuleChange, nothing
from denote.core.definition import Definition
from denote.core.denotations.equations import Equations
from denote.core.files.equations.clauses import clause_of
from denote.core.files.equations.domains import DataCases, declared_domain, unchecked_naturals
from denote.core.files.equations.handlers import Handlers
from denote.core.files.grammar.classes import Classes
from denote.core.files.grammar.constructors import Grammar
from denote.core.files.grammar.lines import GrammarLines
from denote.core.files.grammar.subsets import Subsets
from denote.core.files.layers import Layer
from denote.core.files.messages import in_the_files_words
from denote.core.files.numerals import FileDialect, unary_forms
from denote.core.files.relations import read_relations
from denote.core.files.rules import RuleBook, warn
from denote.core.inference.dead_rules import obstacles, warn_if_vacuous
from denote.core.inference.judgments import STEP
from denote.core.inference.rules import Rules
from denote.core.reading.phrases import PhraseReader
from denote.core.reading.rules.pattern_reader import PatternReader
from denote.core.reading.rules.vocabulary import DeclaredWords, Vocabulary
from denote.core.reading.source import Source
from denote.core.reading.term_reader import TermReader
from denote.core.statements import Theorem
from denote.core.syntax.memory import Memory
from denote.core.syntax.patterns import Category, Meta


class Assembly:
    """`base` is the language from Python that the files extend. `domains` are the usual ones."""

    def __init__(
        self,
        layers: Sequence[Layer],
        base: Definition | None,
        classes: Classes,
        domains: Mapping[str, type],
    ) -> None:
        self._layers, self._classes, self._domains = layers, classes, domains
        self._sheets, self._base = [it.sheet for it in layers], base or nothing(None)
        self._last = next(it.sheet for it in layers if it.is_last_file)
        self._places: dict[str, Source] = {}
        metas = Vocabulary([*self._base.rules, *self._base.other_rules]).by_stem()
        self._grammar = Grammar(
            self._sheets, GrammarLines(self._sheets, metas), self._base.terms, classes
        )
        if not (self._grammar.forms or base):
            raise self._last.source.error_here(
                "there is no grammar here; start with a line such as `term t ::= on | off | flip t`"
            )
        try:
            self.changes = self._read()
            self.definition = reduce(
                lambda it, change: change.applied(it), self.changes, self._base
            )
            self.definition.check()
        except DefinitionError as error:
            forms, file = self._grammar.forms, self._last.source
            raise in_the_files_words(error, forms, self._places, file) from None
        if len({it.sheet.source.name for it in layers}) > 1:
            own = (
                cls
                for cls, it in self._grammar.forms.items()
                if it.source.name == self._last.source.name
            )
            self.definition = replace(self.definition, newest=frozenset((*own, *self._book.newest)))
        self._warn()

    def _all(self, kind: str) -> list[Source]:
        return [it for sheet in self._sheets for it in sheet.of(kind)]

    def _read(self) -> list[Change]:
        base, grammar = self._base, self._grammar
        dialect = copy(base.dialect) if base.terms else FileDialect()
        dialect.spellings = {**dialect.spellings, **self._spellings()}
        terms = TermReader((*base.terms, *grammar.forms), dialect)
        _ = terms.parser  # It raises if the forms clash.
        relations = read_relations(self._sheets, grammar, self._classes)
        has_memory = any(it.sort is Memory for it in grammar.metas.values())
        phrases = PhraseReader(
            terms, (lambda *_: True) if has_memory else None, [*base.relations, *relations]
        )
        subsets = Subsets(grammar, phrases)
        self._count(dialect)
        naturals = frozenset(stem for stem, it in grammar.lines.kinds.items() if it == "naturals")
        forms = tuple(map(grammar.general_form, grammar.forms))
        declared = DeclaredWords((*grammar.metas.values(),), naturals, (*subsets.contexts,), forms)
        patterns = PatternReader(phrases, Vocabulary([*base.rules, *base.other_rules], declared))
        typings = [it for it in relations if it.__name__.startswith("HasType")]
        self._book, mistakes, equations = (
            RuleBook(self._layers, patterns, base, typings),
            Mistakes(),
            None,
        )
        self._book.read(mistakes)
        with mistakes:
            equations = self._equations(patterns)
        mistakes.report()
        self._places, rules = self._book.places, self._book.rules
        values = self._values(subsets, rules)
        unstated = self._book.gone(base.statements)
        added = [*grammar.forms], values, rules, equations, self._book.theorems, dialect
        return [
            Extension(self._name(), *added, declared=declared, reader=terms, unstated=unstated),
            RuleChange(Rules(), self._book.gone(base.rules)),
        ]

    def _name(self) -> str:
        if not self._last.of("language"):
            return PurePath(self._last.source.name).stem
        first, *others = self._last.of("language")
        if others or not re.fullmatch(r"[^\n]{1,80}", str(first)):
            raise (others[0] if others else first).error_here(
                "a file has one `language` line, with a name of up to 80 letters"
            )
        return str(first)

    def _spellings(self) -> dict[str, str]:
        known = (
            TermReader((*self._base.terms, *self._grammar.forms), self._base.dialect).lexer.literals
            if self._all("spell")
            else ()
        )
        found = {}
        for body in self._all("spell"):
            if not (words := re.fullmatch(r'"?(\S+?)"?\s+as\s+"?(\S+?)"?', str(body))):
                raise body.error_here("expected two words or signs, as in `spell lambda as λ`")
            typed, meant = words.groups()
            if meant not in known:
                raise body.error(
                    body.start + words.start(2), f"no form has `{meant}`{suggestion(meant, known)}"
                )
            if typed in known:
                raise body.error_here(f"`{typed}` has a meaning of its own in this language")
            found[typed] = meant
        return found

    def _count(self, dialect: object) -> None:
        for body in self._all("numerals"):
            numbers = self._grammar.metas.get(str(body), Meta("", str)).category
            if not (numbers and (forms := unary_forms(numbers))):
                raise body.error_here(
                    "expected the metavariable of a line such as `numeric value nv ::= 0 | succ nv`"
                )
            if any(field.sort is int for cls in self._grammar.forms for field in cls._fields):
                raise body.error_here(
                    "digits already stand for the numbers in a form of this language"
                )
            if isinstance(dialect, FileDialect):
                dialect.count_with(numbers, *forms)
            elif forms[1] in self._grammar.forms:
                raise body.error_here(f"{self._base.name} has its own numerals")

    def _values(self, subsets: Subsets, rules: Rules) -> list[object]:
        """The forms to add to inherited values. If there are none, the widest line has them."""
        lines = {line: it for line, it in self._grammar.categories.items() if line.role == "value"}
        for line in (*subsets.added, *(lines if self._base.terms else ())):
            if self._grammar.metas[line.stem].category is not self._base.values:
                raise line.forms[0].source.error_here(
                    f"of the subsets of {self._base.name}'s terms, only its values can get more "
                    f"forms, with `{self._base.values.name} ::= ... | FORM`"
                )
        inner = {
            it.category for own in lines.values() for it in own._declared if isinstance(it, Meta)
        }
        outer = [line for line, it in lines.items() if it not in inner] or [*lines]
        widest: list[Any] = [lines[it] for it in outer if it.layer == outer[-1].layer]
        if widest[1:]:
            sort = next(
                it
                for it in widest[0].sort.__mro__
                if all(issubclass(own.sort, it) for own in widest)
            )
            widest = [Category(sort, "value", "a value", widest)]
        if widest:
            self._base = nothing(widest[0])
        elif not self._base.terms and (steps := rules.concluding(STEP)):
            raise self._places[steps[0].name].error_here(
                "rules for `-->` need a line that says which terms are values, "
                "as in `value v ::= true | false`"
            )
        return [it for forms in subsets.added.values() for it in forms]

    def _equations(self, patterns: PatternReader) -> Equations[Any] | None:
        if not (bodies := self._all("equation")):
            return None
        inherited, mistakes, clauses = self._base.equations, Mistakes(), []
        domains, naturals = dict(self._domains), patterns.vocabulary.declared.naturals
        if any(it.stem in naturals for own in self._grammar.forms.values() for it in own.pieces):
            domains["Nat"] = unchecked_naturals(self._classes)
        domains |= {it.__name__: it for it in (inherited._domains if inherited else ())}
        for body in self._all("domain"):
            with mistakes:
                domains[re.split(r"\W", str(body))[0]] = declared_domain(body, self._classes)
        for body in bodies:
            with mistakes:
                clauses.append(clause_of(body, patterns))
        mistakes.report()
        forms = {cls: it.source for cls, it in self._grammar.forms.items()}
        return Handlers(clauses, DataCases(domains, naturals), forms, inherited).equations

    def _warn(self) -> None:
        rules = self.definition.rules
        for rule, obstacle in obstacles((it for it in rules if it.name in self._places), rules):
            warn(self._places[rule.name], f"{rule.name} can never apply: {obstacle}")
        for stated in (it for it in self.definition.statements if isinstance(it, Theorem)):
            warn_if_vacuous(stated.name, stated.given, rules)
