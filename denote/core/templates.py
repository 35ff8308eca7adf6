"""Reads terms by the `notation` templates of their constructors, so that any language parses."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property, partial
from itertools import combinations
from typing import Any, ClassVar

from denote.core import limits
from denote.core.constructors import Field
from denote.core.errors import DefinitionError, DenoteError
from denote.core.fixity import Template
from denote.core.integers import from_digits
from denote.core.memory import Config, Memory, Phrase
from denote.core.notation import ATOM, LOOSEST, PREFIX, quoted
from denote.core.parsing import END, NUMBER, WORD, Grammar, Refusal, Token
from denote.core.source import Source
from denote.core.terms import Node

Action = Callable[[list[Any]], object]

_GRAMMAR = """
program: term {last}
programs: {programs}
?phrase: term {configurations}
memory: "{{" (entry ("," entry)*)? "}}"
entry: WORD "->" term
?integer: natural | negative
natural: NUMBER
negative.2: "-" NUMBER
%declare NUMBER WORD META
"""
_WORD = r"[^\W\d][\w']*"
_LITERAL = re.compile(rf"{_WORD}|[()\[\]{{}},;]|[^\w\s()\[\]{{}},;]+|\d+")
_CONFIGURATIONS = '| memory | "(" term "," memory ")" -> configuration'


class TemplateReader:
    """The reader of a language that has no grammar of its own.

    A subclass may give productions of its own, `atoms` and `prefixes`, for the constructors in
    `covered`.
    """

    atoms: ClassVar[tuple[str, ...]] = ()
    prefixes: ClassVar[tuple[str, ...]] = ()
    covered: ClassVar[tuple[type[Node], ...]] = ()
    actions: ClassVar[Mapping[str, Action]] = {}
    spellings: ClassVar[Mapping[str, str]] = {}

    def __init__(self, constructors: Sequence[type[Node]], *, memory: bool = False) -> None:
        self._constructors, self._memory = constructors, memory

    @cached_property
    def grammar(self) -> Grammar:
        forms = [cls for cls in self._constructors if cls not in self.covered]
        strata = _Strata(forms)
        strata.choices[ATOM] += ['"(" term ")" -> second', "META -> token_value", *self.atoms]
        strata.choices[PREFIX] += self.prefixes
        actions: dict[str, Action] = {**_ACTIONS, **self.actions}
        names: dict[str, str] = {}
        lines, operators = [], set()
        for cls in forms:
            for level, symbols in strata.productions(cls):
                names[name := f"form{len(names)}"] = cls.__name__
                actions[name] = partial(_build, cls, [field for _, field in symbols])
                strata.choices[level].append(name)
                lines.append(f"{name}: {' '.join(symbol for symbol, _ in symbols)}")
            operators.update(_operator(cls))
        own_semicolon = any('";"' in line for line in lines)
        frame = _GRAMMAR.format(
            last="" if own_semicolon else '";"?',
            programs="term?" if own_semicolon else '(term? ";")* term?',
            configurations=_CONFIGURATIONS if self._memory else "",
        )
        firsts = [re.sub(r"^form\d+: ", "", each) for each in (*lines, *self.atoms, *self.prefixes)]
        found = filter(None, map(re.compile(r'"([^"]+)"|(NUMBER|WORD)|(natural)').match, firsts))
        starters = {"(", *((each[1] or each[2] or NUMBER).replace("\\\\", "\\") for each in found)}
        if any(cls._template.is_juxtaposition and not cls._template.nests for cls in forms):
            operators |= starters
        return Grammar(
            "\n".join([frame, *strata.lines(), *lines]),
            ("program", "programs", "phrase"),
            actions,
            self.spellings,
            {"a term": starters, "a number": [NUMBER], "a name": [WORD]},
            word="|".join([*_glued_words(forms), _WORD]).join(("(?:", ")")),
            advice=partial(_advice, operators),
            names=names,
        )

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


_Symbols = list[tuple[str, Field | None]]


class _Strata:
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


def _operator(cls: type[Node]) -> list[str]:
    """The literal that follows a form's first subterm, if the form starts with one."""
    template = cls._template
    if not template.opens_left or template.is_bare:
        return []
    (first,) = (field for field in cls._fields if field.name == template.fields[0])
    return _LITERAL.findall(template.slots[1].text)[:1] if issubclass(first.sort, Node) else []


def _glued_words(forms: Sequence[type[Node]]) -> Iterator[str]:
    """Patterns for keywords that a field follows with no space, as in `λx` and `r1`."""
    for text, field, _ in (slot for cls in forms for slot in cls._template.slots):
        if field and (word := re.search(rf"{_WORD}$", text)):
            yield re.escape(word[0]) + ("(?=[0-9])" if word[0].isascii() else "")


def _advice(
    operators: set[str], token: Token, _previous: Token | None, expected: set[str]
) -> str | None:
    if token.type in operators and expected & {END, ")"}:
        return f"the notation does not say how this `{token.text}` groups; add parentheses"
    return None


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
        message = str(error)
    for field in cls._fields:
        if isinstance(part := values[field.name], Node) and not isinstance(part, field.sort):
            message = (
                f"{cls.__name__} needs a term of sort {field.sort.__name__} "
                f"where it found {quoted(part)}; are parentheses missing?"
            )
    starts = [part.start for part in parts if isinstance(part, Token)]
    raise Refusal(min(starts, default=0), message)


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
    "natural": lambda parts: integer(parts[0]),
    "negative": lambda parts: -integer(parts[1]),
}
