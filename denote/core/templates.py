"""Reads terms by the `notation` templates of their constructors, so that any language parses."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property, partial
from typing import Any, ClassVar

from denote.core import limits
from denote.core.constructors import Field
from denote.core.errors import DefinitionError, DenoteError
from denote.core.integers import from_digits
from denote.core.memory import Config, Memory, Phrase
from denote.core.notation import LOOSEST, template_levels, template_pieces
from denote.core.parsing import NUMBER, WORD, Grammar, Refusal, Token
from denote.core.source import Source
from denote.core.terms import Node

Action = Callable[[list[Any]], object]

_GRAMMAR = """
program: term {last}
programs: {programs}
?term: operand {infix}
?operand: "(" term ")" -> second | META -> token_value {prefix}
?phrase: term {configurations}
memory: "{{" (entry ("," entry)*)? "}}"
entry: WORD "->" term
integer: "-"? NUMBER
%declare NUMBER WORD META
"""
_CONFIGURATIONS = '| memory | "(" term "," memory ")" -> configuration'


class TemplateReader:
    """The reader of a language that has no grammar of its own.

    A subclass may give `productions` of its own for the constructors in `covered`.
    """

    productions: ClassVar[str] = ""
    covered: ClassVar[tuple[type[Node], ...]] = ()
    actions: ClassVar[Mapping[str, Action]] = {}
    spellings: ClassVar[Mapping[str, str]] = {}

    def __init__(self, constructors: Sequence[type[Node]], *, memory: bool = False) -> None:
        self._constructors, self._memory = constructors, memory

    @cached_property
    def grammar(self) -> Grammar:
        actions: dict[str, Action] = {**_ACTIONS, **self.actions}
        infix, prefix = "", self.productions
        for number, cls in enumerate(c for c in self._constructors if c not in self.covered):
            symbols = list(_symbols(cls))
            actions[f"form{number}"] = partial(_build, cls, [field for _, field in symbols])
            production = f"\n    | {' '.join(symbol for symbol, _ in symbols)} -> form{number}"
            if template_levels(cls._notation)[0] == LOOSEST:
                infix += production
            else:
                prefix += production
        own_semicolon = '";"' in infix + prefix
        text = _GRAMMAR.format(
            last="" if own_semicolon else '";"?',
            programs="term?" if own_semicolon else '(term? ";")* term?',
            infix=infix,
            prefix=prefix,
            configurations=_CONFIGURATIONS if self._memory else "",
        )
        first_words = re.findall(r'\|\s*(?:"([^"]+)"|(NUMBER|WORD))', prefix)
        starters = {"(", *(literal or name for literal, name in first_words)}
        kinds = {"a term": starters, "a number": [NUMBER], "a name": [WORD]}
        return Grammar(text, ("program", "programs", "phrase"), actions, self.spellings, kinds)

    def tokens(self, source: Source) -> Iterator[Token]:
        return self.grammar.tokens(source)

    def programs(self, source: Source) -> list[Node]:
        line_end = ";" if '";"' in self.grammar.text else None
        terms: list[Node] = self.grammar.parse(source, "programs", self.tokens(source), line_end)
        return terms

    def program(self, source: Source) -> Node:
        term: Node = self.grammar.parse(source, "program", self.tokens(source))
        return term

    def phrase(self, source: Source) -> Phrase:
        phrase: Phrase = self.grammar.parse(source, "phrase", self.tokens(source))
        return phrase

    def pattern(self, source: Source, metavariable: Callable[[Token], object]) -> object:
        """A term in which each word that is no keyword is a metavariable."""

        def tokens() -> Iterator[Token]:
            for token in self.tokens(source):
                if token.type == WORD:
                    token.type, token.value = "META", metavariable(token)
                yield token

        return self.grammar.parse(source, "phrase", tokens())


def _symbols(cls: type[Node]) -> Iterator[tuple[str, Field | None]]:
    """The right side of a constructor's production, with the field that each symbol fills."""
    fields = {field.name: field for field in cls._fields}
    levels = template_levels(cls._notation)[1]
    for text, name in template_pieces(cls._notation):
        for literal in re.findall(r"[^\W\d][\w']*|[()\[\]{},;]|[^\w\s()\[\]{},;]+|\d+", text):
            yield _literal(literal), None
        if name is not None:
            yield _symbol(cls, fields[name], levels[name]), fields[name]


def _literal(text: object) -> str:
    return '"' + str(text).replace("\\", "\\\\").replace('"', '\\"') + '"'


def _symbol(cls: type[Node], field: Field, level: int) -> str:
    if issubclass(field.sort, Node):
        return "term" if level == LOOSEST else "operand"
    if field.sort is bool:
        return '("true" | "false")'
    if field.choices and field.sort is str:
        return f"({' | '.join(map(_literal, field.choices))})"
    if field.sort in (int, str):
        return "integer" if field.sort is int else WORD
    raise DefinitionError(f"there is no way to read the {field.name} of {cls.__name__} from text")


def _build(cls: type[Node], fields: list[Field | None], parts: list[Any]) -> Node:
    values: dict[str, object] = {}
    for field, part in zip(fields, parts, strict=True):
        if field and isinstance(part, Token):
            values[field.name] = part.text.lower() == "true" if field.sort is bool else part.text
        elif field:
            values[field.name] = part
    try:
        return cls(**values)
    except DenoteError as error:
        starts = [part.start for part in parts if isinstance(part, Token)]
        raise Refusal(min(starts, default=0), str(error)) from None


def integer(token: Token) -> int:
    """The value of a NUMBER token."""
    if len(token.text) > limits.INTEGER_DIGITS:
        raise Refusal(
            token.start, f"this numeral is too large: the limit is {limits.INTEGER_DIGITS:,} digits"
        )
    return from_digits(token.text)


def _nodes(parts: list[Any]) -> list[Any]:
    return [part for part in parts if not isinstance(part, Token)]


_ACTIONS: dict[str, Action] = {
    "program": lambda parts: parts[0],
    "programs": _nodes,
    "second": lambda parts: parts[1],
    "token_value": lambda parts: parts[0].value,
    "configuration": lambda parts: Config(*_nodes(parts)),
    "memory": lambda parts: Memory(dict(_nodes(parts))),
    "entry": lambda parts: (parts[0].text, parts[2]),
    "integer": lambda parts: integer(parts[-1]) * (-1 if len(parts) > 1 else 1),
}
