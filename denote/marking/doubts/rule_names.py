"""Finds the names of rules that cannot be called right or wrong."""

from collections.abc import Iterable

from denote.core.base.errors import ParseError
from denote.core.definition import Definition
from denote.marking.names import Names
from denote.marking.work import Draft


def drop_unsure_names(definition: Definition, drafts: Iterable[Draft]) -> dict[int, ParseError]:
    """Takes them off their claims. For each line that had one, it gives the error to raise."""
    names = Names(definition.rules, definition.rule_names)
    lexer = definition.term_reader.lexer
    keywords = {it.lower() for it in (*lexer.keywords, *lexer.spellings)}
    errors: dict[int, ParseError] = {}
    for draft in drafts:
        for claim in draft.owners():
            text = claim.written.text
            unsure = {
                name: text.error_here(
                    f"it is unclear which rule `{name[:80]}` is, since none has that name; "
                    "`denote rules` lists the names, and a remark goes in a comment after `//`",
                )
                for name in claim.names
                if names.is_foreign(name, keywords)
            } | {name: it for name, it in claim.unsure_names.items() if name in claim.names}
            claim.names = tuple(name for name in claim.names if name not in unsure)
            for error in unsure.values():
                errors.setdefault(claim.line, error)
    return errors
