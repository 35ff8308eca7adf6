"""Reads terms by the `notation` templates of their constructors, so that any language parses."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property, partial
from typing import Any, ClassVar

from denote.core.base import limits
from denote.core.base.errors import DefinitionError, DenoteError, ParseError, listing
from denote.core.base.integers import from_digits
from denote.core.reading.parsing import END, NUMBER, WORD, Grammar, Refusal, Token
from denote.core.reading.productions import Strata, operator_of, starters, word_pattern
from denote.core.reading.read_back import Witnesses
from denote.core.reading.source import Source
from denote.core.syntax.constructors import Field
from denote.core.syntax.memory import Config, Memory, Phrase
from denote.core.syntax.printing import ATOM, PREFIX, quoted
from denote.core.syntax.terms import Node, subterm_fields, subterms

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
        """Raises `DefinitionError` if it would misread what the language prints."""
        if set(self._constructors) - set(self.covered):
            for term in self._witnesses:
                self._require_read_back(term, "program")
        return self._grammar

    @cached_property
    def _phrase_grammar(self) -> Grammar:
        grammar = self.grammar
        for term in self._witnesses.forms if self._memory else ():
            for phrase in (
                term,
                Config(term, Memory(dict.fromkeys(self._witnesses.names[:2], term))),
            ):
                self._require_read_back(phrase, "phrase")
        return grammar

    @cached_property
    def _witnesses(self) -> Witnesses:
        return Witnesses(
            self._constructors, [*map(str.lower, self._grammar.keywords), *self.spellings]
        )

    def _misreading(self, phrase: Node, start: str) -> str:
        try:
            source = Source(str(phrase))
            found = self._grammar.parse(source, start, self.tokens(source))
        except ParseError as error:
            return f"cannot be read: {error.message}"
        return "" if found == phrase else f"would be read as {found!r}"

    def _require_read_back(self, phrase: Node, start: str) -> None:
        if not (misreading := self._misreading(phrase, start)):
            return
        used = [cls for cls in self._constructors if cls in map(type, subterms(phrase))]
        # The form that it is mistaken for is one without which it reads back.
        fewer = (
            [c for c in self._constructors if c is not cls]
            for cls in self._constructors
            if cls not in used
        )
        readers = (type(self)(each, memory=self._memory) for each in fewer)
        cure = next(
            (each._constructors for each in readers if not each._misreading(phrase, start)),
            self._constructors,
        )
        rivals = [cls for cls in self._constructors if cls not in cure]
        culprits = [cls for cls in used if subterm_fields(cls)] or used
        named = (f"{cls.__name__} (`{cls._template.text}`)" for cls in (*culprits, *rivals))
        raise DefinitionError(
            f"the notation of {listing(named, 'and')} needs another keyword or bracket: "
            f"{phrase!r} is printed as "
            f"`{phrase}`, which {misreading}"
        )

    @cached_property
    def _grammar(self) -> Grammar:
        forms = [cls for cls in self._constructors if cls not in self.covered]
        strata = Strata(forms)
        strata.choices[ATOM] += ['"(" term ")" -> second', "META -> token_value", *self.atoms]
        strata.choices[PREFIX] += self.prefixes
        actions: dict[str, Action] = {**_ACTIONS, **self.actions}
        names: dict[str, str] = {}
        sides: dict[str, str] = {}
        for cls in forms:
            for level, symbols in strata.productions(cls):
                name = f"form{len(names)}"
                names[name], sides[name] = cls.__name__, " ".join(symbol for symbol, _ in symbols)
                actions[name] = partial(_build, cls, [field for _, field in symbols])
                strata.choices[level].append(name)
        own_semicolon = any('";"' in side for side in sides.values())
        frame = _GRAMMAR.format(
            last="" if own_semicolon else '";"?',
            programs="term?" if own_semicolon else '(term? ";")* term?',
            configurations=_CONFIGURATIONS if self._memory else "",
        )
        firsts = {"(", *starters([*sides.values(), *self.atoms, *self.prefixes])}
        operators = {literal for cls in forms for literal in operator_of(cls)}
        if any(cls._template.is_juxtaposition and not cls._template.nests for cls in forms):
            operators |= firsts
        return Grammar(
            "\n".join([frame, *strata.lines(), *map(": ".join, sides.items())]),
            ("program", "programs", "phrase"),
            actions,
            self.spellings,
            {"a term": firsts, "a number": [NUMBER], "a name": [WORD]},
            word=word_pattern(forms),
            advice=partial(_advice, operators),
            names=names,
            has_names=any(WORD in side.split() for side in sides.values()),
        )

    def tokens(self, source: Source) -> Iterator[Token]:
        return self._grammar.tokens(source)

    def programs(self, source: Source) -> list[Node]:
        line_end = ";" if '";"' in self.grammar.text else None
        terms: list[Node] = self.grammar.parse(source, "programs", self.tokens(source), line_end)
        return terms

    def program(self, source: Source) -> Node:
        term: Node = self.grammar.parse(source, "program", self.tokens(source))
        return term

    def phrase(self, source: Source) -> Phrase:
        phrase: Phrase = self._phrase_grammar.parse(source, "phrase", self.tokens(source))
        return phrase

    def pattern(self, source: Source, metavariable: Callable[[Token], object]) -> object:
        """A term in which each word that is no keyword is a metavariable."""

        def tokens() -> Iterator[Token]:
            for token in self.tokens(source):
                if token.type == WORD:
                    token.type, token.value = "META", metavariable(token)
                yield token

        return self.grammar.parse(source, "phrase", tokens())


def _advice(
    operators: set[str], token: Token, _previous: Token | None, expected: set[str]
) -> str | None:
    if token.type in operators and expected & {END, ")"}:
        return f"the notation does not say how this `{token.text}` groups; add parentheses"
    return None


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
