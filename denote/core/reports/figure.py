"""Any language as a book's figure has it, and so as a language file does."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import groupby
from typing import Any, Final, NamedTuple

from denote.core.base.graphs import reachable
from denote.core.definition import Definition
from denote.core.denotations.equation_lines import EquationLine, shown_lines
from denote.core.files.numerals import unary_forms
from denote.core.inference.evaluation_contexts import HOLE, as_written
from denote.core.inference.judgments import STEP
from denote.core.inference.rules import Rules
from denote.core.reading.forms import own_forms
from denote.core.reading.rules.vocabulary import Vocabulary
from denote.core.reading.source import Source
from denote.core.reading.term_reader import tried
from denote.core.statements import Confluent, Safety, Theorem
from denote.core.symbolic.computations import Computation
from denote.core.syntax.constructors import Field
from denote.core.syntax.fixity import Template
from denote.core.syntax.memory import Context, Memory
from denote.core.syntax.operations import calls_in, filled, metas_in
from denote.core.syntax.patterns import Category, Meta, numbered
from denote.core.syntax.terms import Node

KIND_WORDS: Final = {
    str: "names",
    int: "integers",
    bool: "booleans",
    Context: "contexts",
    Memory: "memories",
}


class Production(NamedTuple):
    """A grammar line. The `forms` of a sort make its constructors, and may declare binders."""

    words: str
    stems: Sequence[str]
    forms: Sequence[Any]
    is_sort: bool = False


def bare(pattern: Any) -> Any:
    """A form with no digits or primes on its metavariables."""
    renaming = {it: replace(it, name=it.name.rstrip("0123456789'")) for it in metas_in(pattern)}
    return filled(pattern, {**renaming}) if renaming else pattern


class Figure:
    """`metas` has a metavariable for each stem: those of the rules, and any that the forms need."""

    def __init__(self, definition: Definition) -> None:
        self.definition = definition
        self.rules: Rules = as_written(definition.rules, definition.lowerings)
        self.theorems = [it for it in definition.statements if isinstance(it, Theorem)]
        self.metas = Vocabulary(definition.rules, definition.words).by_stem()
        for meta in (
            it for each in self.theorems for part in each._parts() for it in metas_in(part)
        ):
            self.metas.setdefault(bare(meta).name, bare(meta))
        declared = {type(it): it for it in definition.declared.forms}
        self.forms = {cls: declared.get(cls) or self._general(cls) for cls in definition.terms}
        self.relations = [*map(self._general, definition.relations)]
        self.grammar = [*self._sorts(), *self._subsets(), *self._contexts()]

    def _stem_for(self, field: Field, category: Category[Any] | None = None) -> Meta:
        """A metavariable over just what a field holds. It is made up if the rules have none."""
        wanted = field.sort, category, {*field.choices}
        own = (it for it in self.metas.values() if (it.sort, it.category, {*it.choices}) == wanted)
        if (found := next(own, None)) is None:
            letters = re.sub("[^a-z]", "", field.name.lower()) + "abcdefgh"
            keywords = self.definition.term_reader.lexer.literals
            names = (
                field.name if category else letters[0],
                *(letters[0] + letters[1:n] for n in range(2, 9)),
            )
            name = next(it for it in names if it not in self.metas and it not in keywords)
            found = self.metas[name] = Meta(name, field.sort, category, field.choices)
        return found

    def _general(self, cls: Any) -> Any:
        metas = [*map(self._stem_for, cls._fields)]
        names = numbered([it.name for it in metas])
        return cls._make(*(replace(it, name=name) for it, name in zip(metas, names, strict=True)))

    def _line(
        self, words: str, meta: Meta, forms: Sequence[Any], *, is_sort: bool = False
    ) -> Production:
        stems = [
            it.name
            for it in self.metas.values()
            if (it.sort, it.category) == (meta.sort, meta.category)
        ]
        return Production(
            " ".join(re.findall(r"[^\W\d][\w-]*", re.sub("^an? ", "", words))[-6:]),
            stems,
            forms,
            is_sort,
        )

    def _sorts(self) -> Iterator[Production]:
        typed = {
            it.relation._fields[it.type_field].sort
            for it in self.definition.statements
            if isinstance(it, Safety)
        }
        sorts = dict.fromkeys(
            it for cls in self.forms for it in cls.__mro__[1:] if Node in it.__mro__[1:]
        )
        for sort in sorts or [Node]:
            inner = [self._stem_for(Field(it.__name__, it)) for it in sorts if it.__base__ is sort]
            own = [form for cls, form in self.forms.items() if cls.__base__ is sort]
            words = getattr(sort, "_description", "") or sort.__name__.lower()
            words = "type" if sort in typed and not words.endswith("type") else words
            meta = self._stem_for(Field(sort.__name__, sort))
            yield self._line(
                "" if words.startswith("a phrase of") else words, meta, [*inner, *own], is_sort=True
            )

    @cached_property
    def _categories(self) -> list[Category[Any]]:
        values = [self.definition.values] if self.definition.values._declared else []
        used = [it.category for it in self.metas.values() if it.category]
        return reachable(
            [*values, *used],
            lambda it: [
                own.category for form in it._declared for own in metas_in(form) if own.category
            ],
        )

    def _subsets(self) -> Iterator[Production]:
        for category in self._categories:
            words, is_values = category.description, category is self.definition.values
            is_within = all(it in self.definition.values._forms for it in category._forms)
            words = "value" if is_values and not words.endswith("value") else words
            words += " term" * (words.endswith("value") and not is_within)
            meta = self._stem_for(Field(category.name, category.sort), category)
            yield self._line(words, meta, [*map(self._restated, category._declared)])

    def _restated(self, form: Any, hole: str = "") -> Any:
        def known(meta: Meta) -> Meta:
            if meta.name == HOLE:
                return replace(meta, name=hole)
            own = self.metas.get(bare(meta).name)
            is_own = own and (own.sort, own.category) == (meta.sort, meta.category)
            return (
                own
                if own and is_own
                else self._stem_for(Field(bare(meta).name, meta.sort, meta.choices), meta.category)
            )

        return filled(form, {it: known(it) for it in metas_in(form)})

    def _contexts(self) -> Iterator[Production]:
        for it in self.definition.words.contexts:
            frames = [self._restated(frame, it.name if it._nests else HOLE) for frame in it._frames]
            empty = [Meta(HOLE, Node)] * it._may_be_empty
            yield Production("context" if it._nests else "frame", [it.name], [*empty, *frames])

    @property
    def ranges(self) -> dict[str, list[str]]:
        """For `names`, `{+, -}` and the like, the metavariables over it."""
        alone = [it for it in self.forms.values() if it._template.is_bare and not it._is_variable]
        has_binders = self.definition.has_binders
        labels = {
            bare(it).name
            for form in alone
            for it in metas_in(form)
            if it.sort is str and has_binders
        }
        found: dict[str, list[str]] = {}
        for stem, meta in self.metas.items():
            kind = (
                "naturals"
                if stem in self.definition.declared.naturals
                else KIND_WORDS.get(meta.sort)
            )
            kind = f"{{{', '.join(map(str, meta.choices))}}}" if meta.choices else kind
            if kind:
                found.setdefault(
                    "labels" if stem in labels and kind == "names" else kind, []
                ).append(stem)
        return found

    @property
    def precedence(self) -> Iterator[tuple[str, list[Node]]]:
        """Each level from the loosest, with its side and its forms."""
        listed: list[tuple[Template, Node]] = []
        for cls, general in self.forms.items():
            for form in own_forms(cls):
                template, fields = form._template, zip(form._fields, general._parts(), strict=True)
                if (
                    template.level != Template(template.text, None, None, False).level
                    or template.nests
                ):
                    signs: dict[Any, Any] = {
                        it: field.choices
                        for field, it in fields
                        if field.choices and cls._templates
                    }
                    each = [
                        filled(general, {it: sign}) for it, its in signs.items() for sign in its
                    ]
                    listed += ((template, bare(it)) for it in each or [general])
        for _, level in groupby(sorted(listed, key=lambda it: it[0].level), lambda it: it[0].level):
            templates, forms = zip(*level, strict=True)
            sides = (it.nests for it in templates if it.opens_left and it.opens_right)
            yield next(sides, None) or "none", [*forms]

    @property
    def numerals(self) -> Iterator[str]:
        for category in self._categories:
            if forms := unary_forms(category):
                three = tried(self.definition.term_reader.term, Source("3"))
                if three == forms[1](forms[1](forms[1](forms[0]))):
                    yield self._stem_for(Field(category.name, category.sort), category).name

    @cached_property
    def equations(self) -> list[EquationLine]:
        if not self.definition.equations:
            return []
        equations = self.definition.named_equations()
        equations._forms |= self.forms
        sort = self.definition.program_sorts
        whole = next(it for it in self.metas.values() if it.sort in sort and not it.category)
        return [
            it._replace(left=whole) if isinstance(it.left, Meta) else it
            for it in shown_lines(equations)
        ]

    @property
    def named_theorems(self) -> list[str]:
        statements, steps = self.definition.statements, self.definition.rules.concluding(STEP)
        safety = [it.name for it in statements if isinstance(it, Safety)]
        confluent = any(isinstance(it, Confluent) and it.rules == steps for it in statements)
        return (["type safety"] if safety[1:] else safety) + ["church-rosser"] * confluent

    @property
    def lacks(self) -> Iterator[str]:
        """The parts that no file can say."""
        calls = (
            (rule, it.operation.function)
            for rule in self.rules
            for part in (rule.conclusion, *rule.given)
            for it in calls_in(part)
        )
        foreign: dict[str, str] = {}
        for rule, function in calls:
            if not (
                isinstance(function, Computation) or function.__module__.startswith("denote.core")
            ):
                foreign.setdefault(function.__name__, rule.name)
        for name, rule_name in foreign.items():
            yield f"the operation `{name}`, which {rule_name} calls, is written in Python"
        for line in self.equations:
            if not line.is_read:
                yield f"the equation `{line.name}` is written in Python"
