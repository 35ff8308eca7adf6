"""Reads `relation` lines, such as `relation Γ ⊢ t : T gives T`."""

import re
from collections.abc import Sequence
from typing import Any, Final

from denote.core.base.errors import DefinitionError, Mistakes, suggestion
from denote.core.files.declarations import Sheet
from denote.core.files.grammar.classes import Classes, name_for
from denote.core.files.grammar.constructors import Grammar
from denote.core.files.grammar.written_forms import WrittenForm, normal, words_in, written_form
from denote.core.inference.judgments import Relation
from denote.core.reading.signs import ARROW
from denote.core.reading.source import Source
from denote.core.syntax.terms import Node

_GIVES: Final = re.compile(r"\sgives(?![\w'])")


def read_relations(
    sheets: Sequence[Sheet], grammar: Grammar, classes: Classes
) -> list[type[Relation]]:
    found, mistakes = dict[object, type[Relation]](), Mistakes()
    for sheet, stems in zip(sheets, grammar.lines.stems, strict=True):
        for body in sheet.of("relation"):
            with mistakes:
                word = _GIVES.search(body.code, body.start, body.end)
                form = written_form(body.before(word.start()) if word else body, stems)
                signs = [it.text for it in form.pieces if not it.stem]
                if any(ARROW.fullmatch(it) for it in signs) and not {*signs[1:]} - {
                    *"(),⟨⟩|",
                    *signs[:1],
                }:
                    continue  # `-->` and `⇓` need no declaration.
                if (shape := grammar.shape(form)) in found:
                    raise body.error_here(f"the relation `{form.source}` is declared already")
                outputs = _outputs(form, body.after(word.end())) if word else []
                found[shape] = _relation(form, outputs, grammar, classes)
    mistakes.report()
    return list(found.values())


def _outputs(form: WrittenForm, text: Source) -> list[int]:
    own, found = [it.text for it in form.metavariables], []
    for word in [*words_in(text)] or [text]:
        if (name := normal(str(word))) == "and":
            continue
        if name not in own:
            hint = suggestion(name, own, cutoff=0.4)
            raise word.error_here(f"expected a metavariable of `{form.source}` after `gives`{hint}")
        if own.count(name) > 1:
            raise word.error_here(
                f"`{word}` occurs twice in this relation; number them, "
                f"as in `{word}1` and `{word}2`"
            )
        found.append(own.index(name))
    return found


def _relation(form: WrittenForm, outputs: Sequence[int], grammar: Grammar, classes: Classes) -> Any:
    if not form.metavariables or form.alone or form.binders:
        raise form.source.error_here(
            "expected metavariables and signs, as in `relation Γ ⊢ t : T gives T`"
        )
    fields, metas = grammar.fields(form), [grammar.metas[it.stem] for it in form.metavariables]
    lines = (grammar.lines.lines.get(form.metavariables[it].stem) for it in outputs)
    is_typing = (
        any(it and it.role == "type" for it in lines)
        and sum(issubclass(it.sort, Node) for it in metas) == 2
    )
    wish = "HasType" if is_typing else name_for(form, metas) or "Holds"
    notation = form.notation([*fields]).replace("|-", "⊢")
    try:
        return classes.new(
            wish, Relation, fields, notation=notation, gives=[[*fields][it] for it in outputs]
        )
    except DefinitionError as error:
        raise form.source.error_here(
            re.sub(r"the notation of \w+", "this relation", str(error))
        ) from None
