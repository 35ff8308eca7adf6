"""Says what is wrong with a definition in the words of its file, and at a place in it."""

import re
from collections.abc import Mapping

from denote.core.base.errors import DefinitionError, ParseError
from denote.core.files.grammar.written_forms import WrittenForm
from denote.core.reading.source import Source
from denote.core.reading.term_reader import Ambiguous
from denote.core.syntax.printing import show
from denote.core.syntax.terms import Node, children

_WORD = re.compile(r"[\w'-]+")
_IN_A_FILE = {
    "`type_safety`": "type safety",
    "a `Context`": "a context",
    "one `Context`": "one context",
    "cannot be read: with one token of lookahead, some": "cannot be told apart: some",
    "the notation of ": "",
}


def in_the_files_words(
    error: DefinitionError,
    forms: Mapping[type[Node], WrittenForm],
    places: Mapping[str, Source],
    file: Source,
) -> ParseError:
    """`places` says where each rule and theorem stands."""
    if isinstance(error, Ambiguous):
        own = [forms[it].source for it in error.culprits if it in forms]
        return max(own, key=lambda it: it.start, default=file).error_here(
            _two_readings(error, forms)
        )
    named = {cls.__name__: it.source for cls, it in forms.items()}
    message = re.sub(r" \(`[^`]*\{[^`]*`\)", "", str(error))
    found = [{**named, **places}.get(it) for it in _WORD.findall(message)]
    found += [places.get("progress") or places.get("preservation")] * (
        "type_safety" in message or "HasType" in message
    )
    message = _WORD.sub(
        lambda it: f"`{named[it[0]]}`" if it[0] in named and it[0] not in places else it[0], message
    )
    for python, words in {**_IN_A_FILE, "HasType": "its typing relation"}.items():
        message = message.replace(python, words)
    return next(filter(None, found), file).error_here(message)


def _two_readings(error: Ambiguous, forms: Mapping[type[Node], WrittenForm]) -> str:
    one, other = (it and _grouped(it) for it in (error.term, error.found))
    if error.found and one == other:
        one, other = (
            f"the form `{forms[type(it)].source}`" if type(it) in forms else "an inherited form"
            for it in (error.term, error.found)
        )
    second = f"and as {other}" if other else "but also as the start of another form"
    return (
        f"the grammar is ambiguous: `{error.term}` can be read as {one}, {second}; "
        "add a keyword or a bracket, or list the forms under `precedence`"
    )


def _grouped(term: Node) -> str:
    """With parentheses around each part that has parts."""

    def text(part: object) -> str:
        if not isinstance(part, Node) or not children(part):
            return show(part)
        fields = dict(zip((it.name for it in part._fields), part._parts(), strict=True))
        inside = "".join(
            it.text + (text(fields[it.field]) if it.field else "") for it in part._template.slots
        )
        return inside if part is term else f"({inside})"

    return f"`{text(term)}`"
