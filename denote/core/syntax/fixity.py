"""What a notation such as `{left} + {right}` says about grouping, for printer and reader alike."""

import re
from collections.abc import Container
from typing import Final, Literal, NamedTuple

from denote.core.base.errors import DefinitionError, listing
from denote.core.syntax.printing import ATOM, LOOSEST, PREFIX, Layout, Part, template_pieces

Associativity = Literal["left", "right"]

_COMMENT: Final = re.compile(r"//|/\*|\*/")


class Slot(NamedTuple):
    """Fixed text, then perhaps a field, which gets parentheses if it is looser than `level`."""

    text: str
    field: str | None
    level: int


class Template:
    """A constructor's notation. Only a field at either end can be mistaken for more or less."""

    def __init__(
        self, text: str, precedence: int | None, side: Associativity | None, has_operator: bool
    ) -> None:
        self.text, pairs = text, template_pieces(text)
        texts = [fixed.strip() for fixed, _ in pairs] + [""]
        self.fields = [field for _, field in pairs if field is not None]
        self.opens_left, self.opens_right = not texts[0], pairs[-1][1] is not None
        self.is_bare = self.opens_left and len(pairs) == 1
        self.is_juxtaposition = not (any(texts) or self.is_bare or has_operator)
        self.is_minus = [fixed for fixed, _ in pairs] == ["-"]
        self.level, self.greedy = PREFIX, False
        self.nests: Associativity | None = None
        levels = [LOOSEST if texts[i] and texts[i + 1] else ATOM for i in range(len(pairs))]
        if self.is_bare or not (self.opens_left or self.opens_right):
            self.level = ATOM
        elif precedence is not None:
            self.level, self.nests = precedence, side
            if self.opens_left != self.opens_right:
                self.nests = "left" if self.opens_left else "right"
            if self.opens_left:
                levels[0] = precedence + (self.nests != "left")
            if self.opens_right and (not self.is_juxtaposition or self.nests == "right"):
                levels[-1] = precedence + (self.nests != "right")
        elif self.opens_left:
            is_suffix = not self.opens_right and not pairs[1][0][:1].isspace()
            self.level = ATOM if is_suffix else LOOSEST
        elif len(pairs) > 1 and texts[-2]:
            self.greedy, levels[-1] = True, LOOSEST
        self.slots = [Slot(*pair, level) for pair, level in zip(pairs, levels, strict=True)]

    def fill(self, fields: dict[str, object], literal: Container[str]) -> Layout:
        """The layout with these values for the fields. Those that are `literal` are fixed text."""
        filled: list[str | Part] = []
        level = self.level
        for text, field, needed in self.slots:
            if text:
                filled.append(text)
            if field in literal and isinstance(choice := fields[field or ""], str):
                filled.append(choice)
            elif field is not None:
                part = fields[field]
                if self.is_minus and _starts_with_numeral(part):
                    needed = ATOM + 1  # Or the sign would be read as the numeral's.
                elif self.greedy and field != self.fields[-1] and _may_end_greedily(part):
                    needed = max(needed, LOOSEST + 1)  # Or its end might take the next `else`.
                elif self.is_bare and type(part) is int and part < 0:
                    level = PREFIX
                elif self.is_bare and isinstance(inner := getattr(part, "_level", None), int):
                    level, needed = inner, LOOSEST  # A call, which groups as it is written.
                filled.append(Part(part, needed))
        return Layout(filled, level, self.greedy)


def _may_end_greedily(part: object) -> bool:
    return hasattr(part, "_template") and part._template.level > LOOSEST


def _starts_with_numeral(part: object) -> bool:
    if not hasattr(part, "_template"):
        return False
    while (template := getattr(part, "_template", None)) and template.opens_left:
        part = getattr(part, template.fields[0])
    return type(part) is int and part >= 0


def checked_template(
    owner: str,
    text: str,
    fields: list[str],
    precedence: int | None,
    associativity: Associativity | None,
    *,
    has_operator: bool = False,
) -> Template:
    """The template of the constructor `owner`, or an error for a mistake in it."""
    if precedence is not None and not (type(precedence) is int and LOOSEST < precedence < PREFIX):
        raise DefinitionError(f"the precedence of {owner} must be from 1 to {PREFIX - 1}")
    if associativity not in (None, "left", "right"):
        raise DefinitionError(f'the associativity of {owner} must be "left" or "right"')
    if associativity and precedence is None:
        raise DefinitionError(f"{owner} has an associativity, so it needs a precedence")
    braces = "write a brace itself as `{{` or `}}`"
    try:
        template = Template(text, precedence, associativity, has_operator)
    except ValueError:
        raise DefinitionError(f"the notation of {owner} has a stray brace; {braces}") from None
    for field in template.fields:
        if field not in fields:
            known = f"its fields are {listing(fields, 'and')}" if fields else "it has no fields"
            raise DefinitionError(f"the notation of {owner} names `{field}`, but {known}; {braces}")
    if comment := _COMMENT.search(text):
        raise DefinitionError(f"the notation of {owner} has `{comment[0]}`, which marks a comment")
    return template
