"""Cuts a language file into its declarations, its equations, and the stretches of rules between."""

import re
from collections.abc import Iterator, Sequence
from copy import copy
from typing import Final, NamedTuple

from denote.core.base import limits
from denote.core.base.errors import suggestion
from denote.core.reading.source import Source
from denote.core.reading.tokens import NAME_PATTERN

KINDS: Final = "names", "labels", "integers", "naturals", "booleans", "contexts", "memories"
_KEYWORDS: Final = (
    "language", "extends", "without", "variant", "precedence", "spell", "numerals", "relation",
    "theorem", "domain",
)  # fmt: skip
STEMS: Final = rf"(?P<stems>{NAME_PATTERN}(?:\s*,\s*{NAME_PATTERN})*)"
RANGE: Final = re.compile(
    rf"{STEMS}\s*(?:∈|\sin\s)\s*(?P<over>\{{.*?\}}|[A-Za-z]{{4,}}(?![\w(]))[\s,;]*"
)
HEAD: Final = re.compile(rf"(?P<words>(?:[^\W\d][\w-]*[^\S\n]+){{0,6}}?){STEMS}\s*(?:::=|⩴)")
_KEYWORD: Final = re.compile(rf"({'|'.join(_KEYWORDS)})(?![\w'-])", re.IGNORECASE)
_EQUATION: Final = re.compile(r"(?:⟦.*?⟧|\[\[.*?\]\])\s*=(?![=>])")
_SIGN_OF_A_RULE: Final = re.compile(r"-->|⟶|⇓|==>|\|\|")
_ALTERNATIVE: Final = re.compile(r"\|(?![|-])")


class Declaration(NamedTuple):
    """`kind` is its keyword, or `range`, `grammar`, `equation` or `rules`. `body` follows that."""

    kind: str
    body: Source


class Sheet(NamedTuple):
    """The declarations of one file, or of one of its variants."""

    source: Source
    declarations: Sequence[Declaration]

    def of(self, kind: str) -> list[Source]:
        return [it.body for it in self.declarations if it.kind == kind]

    def names(self, kind: str) -> list[Source]:
        """The names that the declarations of a kind list, with commas between."""
        found = []
        for body in self.of(kind):
            spans = re.compile(r"[^,\s][^,\n]*").finditer(body.code, body.start, body.end)
            if not (own := [body.part(*it.span()) for it in spans]):
                raise body.error_here(f"expected a name after `{kind}`")
            found += own
        return found

    def variants(self) -> Iterator[tuple[Source, "Sheet"]]:
        for body in self.of("variant"):
            name, *lines = body.lines() or [body]
            if not re.fullmatch(r"\w[\w-]*", str(name)):
                raise name.error_here(
                    "expected the variant's name here, and its lines indented below"
                )
            inner = sheet_of(body.after(lines[0].start if lines else body.end))
            for kind in ("variant", "extends", "language"):
                for misplaced in inner.of(kind):
                    raise misplaced.error_here(f"`{kind}` cannot stand inside a variant")
            yield name, inner


def _indent(line: Source) -> int:
    return len(line.text[line.line_start(line.start) : line.start].expandtabs(4))


def _declaration(line: Source) -> Declaration | None:
    text = str(line)
    if found := line.match(_KEYWORD):
        kind, rest = found[1].lower(), line.after(found.end())
        is_grammar = line.match(HEAD) and kind not in ("relation", "theorem")
        if kind in ("relation", "theorem") or not (is_grammar or _SIGN_OF_A_RULE.search(text)):
            return Declaration(kind, rest)
    if line.match(HEAD):
        return Declaration("grammar", line)
    if line.match(RANGE) and not RANGE.sub("", text):
        return Declaration("range", line)
    return Declaration("equation", line) if line.match(_EQUATION) else None


def sheet_of(source: Source) -> Sheet:
    if source.end - source.start > limits.LANGUAGE_FILE:
        raise source.error_here(
            "this is too large for a language file: "
            f"the limit is {limits.LANGUAGE_FILE:,} characters"
        )
    source = copy(source)
    source.code = re.sub(r"[^\S\n\t ]", " ", source.code)
    found: list[Declaration] = []
    first = source
    for line in source.lines():
        kind, body = found[-1] if found else ("rules", source)
        is_below = _indent(line) > _indent(first)
        if kind == str(first).lower() == "theorem":  # Its rule stands below it, up to a blank line.
            is_below = is_below or not (line.follows_blank_line() or _declaration(line))
        goes_on = kind != "rules" and (is_below or (kind == "grammar" and line.match(_ALTERNATIVE)))
        if not goes_on and (new := _declaration(line)):
            found.append(new)
            first = line
        elif goes_on or (found and kind == "rules"):
            found[-1] = Declaration(kind, source.part(body.start, line.end))
        else:
            found.append(Declaration("rules", line))
    return Sheet(source, found)


def misspelt_keyword(line: Source) -> str:
    """A question for a line that was taken for a rule, but starts much like a declaration."""
    word = re.match(r"[A-Za-z]{5,}", str(line))
    return (
        suggestion(word[0], _KEYWORDS, cutoff=0.75)
        if word and not _SIGN_OF_A_RULE.search(str(line))
        else ""
    )
