"""Cuts a text into tokens."""

import re
from collections.abc import Collection, Iterator, Mapping
from typing import Any, Final, NoReturn

from denote.core.reading.source import Source

# The kinds of tokens that are no keyword and no symbol.
NUMBER: Final = "<number>"
NAME: Final = "<name>"
TERM: Final = "<term>"
END: Final = "<end>"
STRANGE: Final = "<strange>"

NAME_PATTERN: Final = r"[^\W\d][\w']*"


def keyword_pattern(text: str) -> str:
    """A regular expression for a symbol, or for a keyword as a whole word in any letter case."""
    return rf"(?<![\w'])(?i:{text})\b" if text.isascii() and text.isalpha() else re.escape(text)


class Refusal(Exception):
    """Text makes no sense at an offset. The reader turns this into a `ParseError`."""

    def __init__(self, offset: int, message: str) -> None:
        self.offset, self.message = offset, message


class Token:
    """A word or a symbol of a text.

    Its `kind` is the keyword or symbol that its `text` spells, or else `<number>`, `<name>`,
    `<term>`, `<end>` or `<strange>`.
    """

    __slots__ = ("_start", "_value", "kind", "text")
    kind: str
    text: str

    def __init__(self, kind: str, text: str, start: int, value: Any = None) -> None:
        self.kind, self.text, self._start, self._value = kind, text, start, value

    def beside(self, kind: str) -> "Token":
        """A keyword or symbol to insert here. An error in it is reported at this token."""
        return Lexeme(kind, self.text, self._start)

    def standing_for(self, term: object) -> "Token":
        """A token in this one's place that is read as a whole term."""
        return Lexeme(TERM, self.text, self._start, term)

    def refuse(self, message: str) -> NoReturn:
        """End the reading with a `ParseError` that points to this token."""
        raise Refusal(self._start, message)

    def __repr__(self) -> str:
        return f"<Token {self.text!r}>"


class Lexeme(Token):
    """A token with the slot in which Lark looks for the name of its terminal."""

    __slots__ = ("type",)
    type: str


class Lexer:
    """Keywords may be in any letter case. So may one of one letter, unless there are names."""

    def __init__(
        self, literals: Collection[str], spellings: Mapping[str, str], name: str, has_names: bool
    ) -> None:
        self.literals, self.spellings, self.has_names = literals, spellings, has_names
        self.name_pattern = name
        known = {**spellings, **{literal: literal for literal in literals}}
        folded = {text.lower(): kind for text, kind in known.items() if self._has_any_case(text)}
        self._kinds = folded | known
        symbols = [each for each in self._kinds if not re.fullmatch(rf"{name}|[0-9]+", each)]
        choices = "|".join(map(re.escape, sorted(symbols, key=len, reverse=True))) or "(?!)"
        self._pattern = re.compile(rf"((?ai:{choices}))|([0-9]+)|({name})|(\S)")

    def _has_any_case(self, text: str) -> bool:
        return text.isascii() and (len(text) > 1 or not self.has_names)

    @property
    def keywords(self) -> list[str]:
        return sorted(filter(str.isalpha, self.literals))

    def tokens(self, source: Source) -> Iterator[Token]:
        kinds = self._kinds
        for found in self._pattern.finditer(source.code, source.start, source.end):
            text = found[0]
            kind = kinds.get(text)
            if not kind and not text.islower() and self._has_any_case(text):
                kind = kinds.get(text.lower())
            kind = kind or (STRANGE, STRANGE, NUMBER, NAME, STRANGE)[found.lastindex or 0]
            yield Lexeme(kind, text, found.start())


class Tokens:
    """The tokens of a text. They can be gone through again, and are never all held at once."""

    def __init__(self, lexer: Lexer, source: Source) -> None:
        self._lexer, self._source = lexer, source

    def __iter__(self) -> Iterator[Token]:
        return self._lexer.tokens(self._source)
