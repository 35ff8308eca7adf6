"""Turns the notations of constructors into productions of a Lark grammar."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations

from denote.core.base.errors import DefinitionError
from denote.core.reading.parsing import NUMBER, WORD, WORD_PATTERN
from denote.core.syntax.constructors import Field
from denote.core.syntax.fixity import Template
from denote.core.syntax.printing import ATOM, LOOSEST, PREFIX
from denote.core.syntax.terms import Node

_LITERAL = re.compile(rf"{WORD_PATTERN}|[()\[\]{{}},;]|[^\w\s()\[\]{{}},;]+|\d+")
_FIRST = re.compile(r'"([^"]+)"|(NUMBER|WORD)|natural')

_Symbols = list[tuple[str, Field | None]]


class Strata:
    """A nonterminal for each level of binding, which also takes all that binds more tightly."""

    def __init__(self, forms: Sequence[type[Node]]) -> None:
        levels = sorted({LOOSEST, PREFIX, ATOM, *(cls._template.level for cls in forms)})
        self.choices: dict[int, list[str]] = {level: [] for level in levels}
        nesting = [cls for cls in forms if cls._template.nests]
        for first, second in combinations(nesting, 2):
            one, other = first._template, second._template
            if one.level == other.level and one.nests != other.nests:
                raise DefinitionError(
                    f"{first.__name__} and {second.__name__} have one precedence, "
                    "but nest to different sides"
                )

    def name(self, least: int) -> str:
        level = next(level for level in self.choices if level >= least)
        return {LOOSEST: "term", PREFIX: "operand", ATOM: "atom"}.get(level, f"level{level}")

    def lines(self) -> Iterator[str]:
        for level, choices in self.choices.items():
            tighter = [self.name(level + 1)] if level < ATOM else []
            yield f"?{self.name(level)}: " + "\n    | ".join([*tighter, *choices])

    def productions(self, cls: type[Node]) -> Iterator[tuple[int, _Symbols]]:
        """A constructor's productions, each with its level and the field that each symbol fills."""
        template, fields = cls._template, {field.name: field for field in cls._fields}
        for left_out in fields.keys() - template.fields:
            raise DefinitionError(f"{cls.__name__} has a notation without `{left_out}`")
        symbols: _Symbols = []
        for text, name, level in template.slots:
            symbols += ((_literal(literal), None) for literal in _LITERAL.findall(text))
            if name is not None:
                least = _lenient(template, level, is_first=not symbols)
                symbols.append((_symbol(cls, fields[name], self.name(least)), fields[name]))
        if template.is_bare and symbols[0][0] == "integer":
            # So that `f -1` can be a subtraction.
            yield ATOM, [("natural", symbols[0][1])]
            yield PREFIX, [("negative", symbols[0][1])]
        else:
            yield ATOM if template.greedy else template.level, symbols


def _lenient(template: Template, level: int, *, is_first: bool) -> int:
    """The printer puts more parentheses round an operand than the reader needs."""
    takes_suffix = is_first and template.level == ATOM
    is_argument = not is_first and template.is_juxtaposition
    if level < ATOM or takes_suffix or is_argument:
        return level
    return LOOSEST + 1 if template.level == LOOSEST else PREFIX


def operator_of(cls: type[Node]) -> list[str]:
    """The literal that follows a form's first subterm, if the form starts with one."""
    template = cls._template
    if not template.opens_left or template.is_bare:
        return []
    (first,) = (field for field in cls._fields if field.name == template.fields[0])
    return _LITERAL.findall(template.slots[1].text)[:1] if issubclass(first.sort, Node) else []


def word_pattern(forms: Sequence[type[Node]]) -> str:
    """What a word is. A keyword that a field follows with no space, as in `λx`, ends early."""
    slots = (slot for cls in forms for slot in cls._template.slots if slot.field)
    glued = filter(None, (re.search(rf"{WORD_PATTERN}$", slot.text) for slot in slots))
    keywords = (re.escape(it[0]) + ("(?=[0-9])" if it[0].isascii() else "") for it in glued)
    return f"(?:{'|'.join([*keywords, WORD_PATTERN])})"


def starters(productions: Iterable[str]) -> set[str]:
    """The tokens that these right sides start with."""
    found = filter(None, map(_FIRST.match, productions))
    return {(it[1] or it[2] or NUMBER).replace("\\\\", "\\") for it in found}


def _literal(text: object) -> str:
    return '"' + str(text).replace("\\", "\\\\").replace('"', '\\"') + '"'


def _symbol(cls: type[Node], field: Field, subterm: str) -> str:
    if issubclass(field.sort, Node):
        return subterm
    if field.sort is bool:
        return '("true" | "false")'
    if field.choices and field.sort is str:
        return f"({' | '.join(map(_literal, field.choices))})"
    if field.sort in (int, str):
        return "integer" if field.sort is int else WORD
    raise DefinitionError(f"there is no way to read the {field.name} of {cls.__name__} from text")
