"""Gives a language more values without changing the language that it extends."""

from collections.abc import Iterable, Sequence
from typing import Any

from denote.core.operations import instantiate, metas_in
from denote.core.patterns import Bindings, Category, Meta
from denote.core.rules import Rules


def widened(
    values: Category[Any], forms: Sequence[object], rules: Rules
) -> tuple[Category[Any], Rules]:
    """`values` with more forms, and `rules` with their values ranging over those too."""
    if not forms:
        return values, rules

    def renaming(metas: Iterable[Meta], wider: Category[object] | None) -> Bindings:
        return {
            meta: Meta(meta.name, meta.sort, wider) for meta in metas if meta.category is values
        }

    def all_forms(itself: Meta) -> list[object]:
        return [
            instantiate(form, renaming(metas_in(form), itself.category))
            for form in (*values._written, *forms)
        ]

    wider: Category[Any] = Category(values.sort, values.name, values.description, all_forms)
    return wider, Rules(*(rule._renamed(renaming(rule._metas(), wider)) for rule in rules))
