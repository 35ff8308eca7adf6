"""`⟦·⟧` for equations whose domains are plain data."""

from collections.abc import Iterator
from typing import Final

from denote.core.denotations.equation_trees import domain_fields
from denote.proof.coq.definitions.model import CoqModel
from denote.proof.coq.definitions.printer import Printer, cases_of
from denote.proof.coq.names import comment, defined

_PLAIN: Final[dict[type, str]] = {int: "Number", bool: "TruthValue", str: "Text"}


class DataDenotation:
    def __init__(self, model: CoqModel) -> None:
        self._model, self.means, syntax = model, model.theory.means, model.syntax
        syntax.words |= {self.means.sort: "domain", self.means.none.head: "Raises"}
        for domain, constructor in self.means.domains.items():
            syntax.words[constructor] = model.names.new(_PLAIN.get(domain, domain.__name__))
            syntax.fields[constructor] = [it or "value" for it in domain_fields(domain) or ()]
        self.functions = model.meaning_functions(self.means.function)
        self.blocks = list(self._text())

    def _text(self) -> Iterator[str]:
        syntax, phrases, means = self._model.syntax, self._model.phrases, self.means
        cases, forms = cases_of(means.function), [*means.domains.values(), means.none.head]
        note = comment("`Raises` stands for an exception, or for Python that is not understood.")
        yield "(** * Meanings *)"
        yield f"{note}\nInductive {syntax.declared('domain', forms)}."
        yield from syntax.recursive(
            self.functions, "(t : {}) : domain", lambda it: cases[it].text(Printer(syntax))
        )
        if phrases.is_wrapped:
            yield defined("den (p : phrase) : domain", phrases.joined(self.functions, "Raises"))
        yield 'Notation "⟦ t ⟧" := (den t).'
