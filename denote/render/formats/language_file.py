"""A whole language as the text of a language file."""

import re
from collections.abc import Container, Iterable, Iterator
from typing import Any

from denote.core.denotations.equation_trees import domain_fields
from denote.core.files.grammar.written_forms import stem_of
from denote.core.reports.figure import KIND_WORDS, Figure, bare
from denote.core.syntax.printing import show
from denote.core.syntax.terms import Node
from denote.render.calculation_sketch import equality
from denote.render.spans import clean, plain, spans


def file_lines(figure: Figure) -> Iterator[str]:
    paragraphs = [
        [
            f"language {figure.definition.name}",
            *(f"// No file can say this: {it}." for it in figure.lacks),
        ],
        [f"{', '.join(stems)} ∈ {kind}" for kind, stems in figure.ranges.items()],
        [*_grammar(figure), *(f"numerals {it}" for it in figure.numerals)],
        [*_precedence(figure)],
        [
            f"spell {typed} as {meant}"
            for typed, meant in figure.definition.dialect.spellings.items()
        ],
        [_relation(it, figure.metas) for it in figure.relations],
        *(
            [_rule(it.given, it.conclusion, it.name) for it in figure.rules.concluding(kind)]
            for kind in figure.rules._kinds()
        ),
        [*_equations(figure)],
        [
            f"theorem {it}"
            for it in (
                *figure.named_theorems,
                *(_rule(it.given, it.conclusion, it.name) for it in figure.theorems),
            )
        ],
    ]
    for index, lines in enumerate(filter(None, paragraphs)):
        yield from map(clean, [""] * bool(index) + lines)


def _form(form: Any, stems: Container[str]) -> str:
    """With quotes around each keyword that would be taken for a metavariable or a bar."""
    if not isinstance(form, Node):
        return show(form)
    parts = dict(zip((it.name for it in form._fields), form._parts(), strict=True))
    pieces = []
    for text, field, _ in form._template.slots:
        pieces.append(
            re.sub(
                r"[^\W\d][\w']*|(?<!\S)\|(?!\S)",
                lambda it: f'"{it[0]}"' if it[0] == "|" or stem_of(it[0]) in stems else it[0],
                text,
            )
        )
        if field:
            part = parts[field]
            pieces.append(
                f"({_form(part, stems)})"
                if isinstance(part, Node) and not (part._template.is_bare or not part._fields)
                else _form(part, stems)
            )
    return "".join(pieces)


def _grammar(figure: Figure) -> Iterator[str]:
    heads = [f"{it.words} {', '.join(it.stems)}".strip() for it in figure.grammar]
    for head, line in zip(heads, figure.grammar, strict=True):
        forms = []
        for form in line.forms:
            binders = getattr(form, "_binders", ()) if line.is_sort else ()
            parts = form._parts() if binders else ()
            clauses = (
                f" binds {parts[name]} in {', '.join(str(parts[it]) for it in scope)}"
                for name, scope in binders
            )
            forms.append(_form(form if binders else bare(form), figure.metas) + "".join(clauses))
        yield f"{head:{max(map(len, heads))}} ::= {' | '.join(forms)}"


def _precedence(figure: Figure) -> Iterator[str]:
    for index, (side, forms) in enumerate(figure.precedence):
        yield from ["precedence"] * (not index)
        yield f"  {side} {' | '.join(_form(it, figure.metas) for it in forms)}"


def _relation(form: Any, stems: Container[str]) -> str:
    outputs = ", ".join(str(form._parts()[it]) for it in form._outputs)
    return f"relation {_form(form, stems)}" + f" gives {outputs}" * bool(outputs)


def _rule(given: Iterable[object], conclusion: object, name: str) -> str:
    premises = "   ".join(map(show, given))
    return f"{premises} || " * bool(premises) + f"{show(conclusion)}    [{name}]"


def _equations(figure: Figure) -> Iterator[str]:
    for domain in figure.definition.equations._domains if figure.definition.equations else ():
        if (
            domain.__name__ not in ("Bool", "Nat", "Wrong")
            and "" not in (held := domain_fields(domain) or {})
            and hasattr(domain, "__dataclass_fields__")
        ):
            naturals = getattr(domain, "_naturals", ())
            kinds = ", ".join(
                "naturals" if name in naturals else KIND_WORDS[sort] for name, sort in held.items()
            )
            yield f"domain {domain.__name__}" + f"({kinds})" * bool(kinds)
    for line in figure.equations:
        row = equality(line._replace(remark=""), spans)
        yield f"{plain(row.line)}   {plain(row.aside)}".rstrip()
