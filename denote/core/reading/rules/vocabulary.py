"""The words that a rule file or a law may use, learnt from the language's own rules."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Final

from denote.core.base.errors import listing
from denote.core.inference.evaluation_contexts import EvaluationContext
from denote.core.inference.extensions import Widening
from denote.core.inference.judgments import Condition, Relation
from denote.core.inference.rules import Rule
from denote.core.reading.keyboard import typed_as
from denote.core.symbolic.computations import Computation
from denote.core.syntax.operations import (
    Call,
    calls_in,
    literal_places,
    metas_in,
)
from denote.core.syntax.patterns import Meta
from denote.core.syntax.terms import Node, subterms

_METAVARIABLE: Final = re.compile(r"([^\d'_]+|.*?[^\d'_])_?(\d*'*|'+\d+)")


@dataclass(frozen=True)
class DeclaredWords:
    """What a language file declares for its rules.

    `naturals` has the stems of some integers, and `forms` each constructor as its line writes it.
    """

    metavariables: tuple[Meta, ...] = ()
    naturals: frozenset[str] = frozenset()
    contexts: tuple[EvaluationContext[Any], ...] = ()
    forms: tuple[Node, ...] = ()

    def joined(self, later: "DeclaredWords", widening: Widening) -> "DeclaredWords":
        metas = map(widening.pattern, (*self.metavariables, *later.metavariables))
        contexts = dict.fromkeys((*later.contexts, *self.contexts))
        forms = *self.forms, *later.forms
        return DeclaredWords((*metas,), self.naturals | later.naturals, (*contexts,), forms)


class Vocabulary:
    """The metavariables, operations and names that some rules use, or that are `declared`."""

    def __init__(self, rules: Iterable[Rule], declared: DeclaredWords | None = None) -> None:
        parts = [part for rule in rules for part in (rule.conclusion, *rule.given)]
        self.declared = declared = declared or DeclaredWords()
        self.metavariables: dict[str, Meta] = {}
        self.stems: dict[str, Meta] = {it.name: it for it in declared.metavariables}
        for meta in (meta for part in parts for meta in metas_in(part)):
            if (stem := _split(meta.name)[0]) not in (it.name for it in declared.metavariables):
                self.metavariables.setdefault(meta.name, meta)
                self.stems.setdefault(stem, meta)
        self._greek = {text: stem for stem in self.stems for text in typed_as(stem)}
        self._greek |= {"G": "Γ"} if "Γ" in self.stems else {}
        self.results = {
            it.value.operation: it.pattern
            for it in parts
            if isinstance(it, Condition) and isinstance(it.value, Call) and type(it.pattern) is Meta
        }
        """For an operation, a metavariable that some side condition gives its result."""
        self.choices = {
            _split(m.name)[0]: it
            for p in parts
            for m, it in literal_places(p)
            if isinstance(m, Meta)
        }
        calls = (c for p in parts for c in calls_in(p))
        self.calls = {
            it.operation: it for it in calls if not isinstance(it.operation.function, Computation)
        }
        sides = (side for p in parts if isinstance(p, Relation) for side in p._parts())
        self.inside_terms = {call.operation for side in sides for call in calls_in(side)}
        """The operations that stand in a judgment somewhere, and not only in side conditions."""
        self.names = {
            it for p in parts for t in subterms(p) for it in t._parts() if type(it) is str
        }

    def metavariable(self, word: str) -> Meta | None:
        stem, rest = _split(unicodedata.normalize("NFKC", word))
        if word in self.metavariables or stem + rest in self.metavariables:
            return self.metavariables.get(word) or self.metavariables[stem + rest]
        stem = next((it for it in (stem, stem.lower()) if it in self.stems), stem)
        if greek := stem not in self.stems and word not in self.names and self._greek.get(stem):
            return self.metavariable(greek + rest)
        if (kind := self.stems.get(stem)) is None:
            return None
        return Meta(stem + rest, kind.sort, kind.category, kind.choices)

    def by_stem(self) -> dict[str, Meta]:
        """For each stem, the metavariable that has just that name, with its choices."""
        pairs = self.stems.items()
        return {stem: replace(it, name=stem, choices=(*self.choices_of(it),)) for stem, it in pairs}

    def is_natural(self, meta: Meta) -> bool:
        return _split(meta.name)[0] in self.declared.naturals

    def context(self, word: str) -> EvaluationContext[Any] | None:
        stem = _split(unicodedata.normalize("NFKC", word))[0]
        return next((it for it in self.declared.contexts if it.name == stem), None)

    def advice(self, call: Call) -> str:
        """How to write a call as a side condition."""
        if (name := self.results.get(call.operation)) is None:
            return "give its result a metavariable in a side condition, and write that here"
        return f"write `{name} = {call}` among the premises, and `{name}` here"

    def listed(self, sort: type = object) -> str:
        """The metavariables of a sort, as a message lists them."""
        fitting = [f"`{stem}`" for stem, meta in self.stems.items() if issubclass(meta.sort, sort)]
        return listing(fitting or ["one that the rules use"])

    def choices_of(self, value: object) -> Sequence[object]:
        """The operators or the like that a metavariable ranges over."""
        stem = _split(getattr(value, "name", ""))[0]
        return getattr(value, "choices", ()) or self.choices.get(stem, ())


class _AnyName(set[str]):
    def __contains__(self, _name: object) -> bool:
        return True


class LawVocabulary(Vocabulary):
    """Where programs have names of their own, only the metavariables for terms are not names.

    With a memory those are the ones for a whole sort, such as `E`, `B` and `C`.
    """

    def __init__(
        self, rules: Iterable[Rule], declared: DeclaredWords, *, has_names: bool, has_memory: bool
    ) -> None:
        super().__init__(rules, declared)
        self.calls, self.names = {}, _AnyName()
        self._has_names, self._has_memory = has_names, has_memory

    def metavariable(self, word: str) -> Meta | None:
        meta = super().metavariable(word)
        if meta is None or not self._has_names:
            return meta
        is_for_terms = issubclass(meta.sort, Node) and not (self._has_memory and meta.category)
        return meta if is_for_terms and meta.name[0] == word[0] else None


def _split(name: str) -> tuple[str, str]:
    """A name's stem, and its digits and primes in their usual order."""
    if not (found := _METAVARIABLE.fullmatch(name)):
        return name, ""
    return found[1], found[2].strip("'") + "'" * found[2].count("'")
