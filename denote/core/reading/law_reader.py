"""Reads a side of a law: a program in which some words are metavariables."""

from collections.abc import Iterable

from denote.core.inference.rules import Rule
from denote.core.reading.pattern_reader import Vocabulary
from denote.core.syntax.patterns import Meta
from denote.core.syntax.terms import Node


class _AnyName(set[str]):
    def __contains__(self, _name: object) -> bool:
        return True


class LawVocabulary(Vocabulary):
    """Where programs have names of their own, only the metavariables for terms are not names.

    With a memory those are the ones for a whole sort, such as `E`, `B` and `C`.
    """

    def __init__(self, rules: Iterable[Rule], *, has_names: bool, has_memory: bool) -> None:
        super().__init__(rules)
        self.calls, self.names = {}, _AnyName()
        self._has_names, self._has_memory = has_names, has_memory

    def metavariable(self, word: str) -> Meta | None:
        meta = super().metavariable(word)
        if meta is None or not self._has_names:
            return meta
        is_for_terms = issubclass(meta.sort, Node) and not (self._has_memory and meta.category)
        return meta if is_for_terms and meta.name[0] == word[0] else None
