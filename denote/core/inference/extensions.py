"""Gives a language more values without changing the language that it extends.

Rules that were written for the old values must range over the new ones too, whether they came
before the extension or come after it. So must theorems, laws, goals, and any category whose forms
mention the values.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeVar, cast

from denote.core.inference.rules import Rule, Rules
from denote.core.syntax.operations import filled, metas_in
from denote.core.syntax.patterns import Bindings, Category, Meta

P = TypeVar("P")
Replacements = Mapping[Category[Any], Category[Any]]


class Widening:
    """`successors` has, for each category that has been outgrown, the one that took its place."""

    def __init__(self, successors: Replacements) -> None:
        self.successors = dict(successors)

    def values(self, values: Category[Any], forms: Sequence[object]) -> Category[Any]:
        """`values` with more forms."""
        if not forms:
            return values
        return self._successor(values, (*values._declared, *forms))

    def rules(self, rules: Iterable[Rule]) -> Rules:
        """The rules, ranging over the latest categories."""
        return Rules(*map(self.rule, Rules(*rules)))

    def rule(self, rule: Rule) -> Rule:
        renaming = self._renaming(rule._metas())
        return rule._renamed(renaming) if renaming else rule

    def pattern(self, pattern: P) -> P:
        renaming = self._renaming(metas_in(pattern))
        return cast(P, filled(pattern, renaming)) if renaming else pattern

    def _renaming(self, metas: Iterable[Meta]) -> Bindings:
        pairs = ((meta, self.category(meta.category)) for meta in metas if meta.category)
        return {old: Meta(old.name, old.sort, new) for old, new in pairs if new is not old.category}

    def category(self, category: Category[Any]) -> Category[Any]:
        while category in self.successors:
            category = self.successors[category]
        if self._is_outgrown(category, set()):
            return self._successor(category, category._declared)
        return category

    def _is_outgrown(self, category: Category[Any], seen: set[Category[Any]]) -> bool:
        seen.add(category)
        if not hasattr(category, "_declared"):  # It is the one that is being made.
            return False
        inner = {meta.category for form in category._declared for meta in metas_in(form)}
        return any(
            each in self.successors or self._is_outgrown(each, seen)
            for each in inner
            if each and each not in seen
        )

    def _successor(self, category: Category[Any], forms: Sequence[object]) -> Category[Any]:
        def latest_forms(itself: Any) -> list[object]:
            self.successors[category] = itself.category
            written = (
                form._metavariable() if isinstance(form, Category) else form for form in forms
            )
            return [*map(self.pattern, written)]

        return Category(category.sort, category.name, category.description, latest_forms)
