"""Runs a Lark grammar over a source, and words its errors for users."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any, Final, Protocol

from denote.core.base.errors import DefinitionError, listing, suggestion
from denote.core.reading.source import Source
from denote.core.syntax.memory import Phrase
from denote.core.syntax.terms import Node

if TYPE_CHECKING:
    from lark import Lark

NUMBER: Final = "NUMBER"
WORD: Final = "WORD"
END: Final = "$END"
WORD_PATTERN: Final = r"[^\W\d][\w']*"
_STRANGE: Final = "STRANGE"


class Reader(Protocol):
    """Reads the text of one language."""

    def programs(self, source: Source) -> list[Node]:
        """The programs of a file."""

    def program(self, source: Source) -> Node:
        """Exactly one program."""

    def phrase(self, source: Source) -> Phrase:
        """One side of a judgment: a term, a configuration or a memory."""


class Token:
    """A piece of text. Its `type` is a literal of the grammar, or a declared terminal."""

    __slots__ = ("start", "text", "type", "value")
    value: Any

    def __init__(self, type: str, text: str, start: int) -> None:
        self.type, self.text, self.start = type, text, start


class Refusal(Exception):
    """Raised by a grammar's action for text that parses but makes no sense."""

    def __init__(self, offset: int, message: str) -> None:
        self.offset, self.message = offset, message


Advice = Callable[[Token, Token | None, set[str]], str | None]
"""From an unexpected token, the one before it and the literals expected, to a better message."""


@dataclass(frozen=True)
class Grammar:
    """A Lark grammar, with an action for each rule and the other spellings of its literals.

    `kinds` gives the words for a set of expected tokens, as in "a term" for all that start one.
    Literals that are `unsaid` would only clutter a list of what was expected.
    """

    text: str
    starts: tuple[str, ...]
    actions: Mapping[str, Callable[[list[Any]], object]]
    spellings: Mapping[str, str] = field(default_factory=dict)
    kinds: Mapping[str, Iterable[str]] = field(default_factory=dict)
    unsaid: frozenset[str] = frozenset()
    word: str = WORD_PATTERN
    advice: Advice | None = None
    names: Mapping[str, str] = field(default_factory=dict)  # What users call the nonterminals.
    has_names: bool = False  # Then a keyword of one letter has one case, so `B` leaves `b` a name.

    @cached_property
    def _lark(self) -> "Lark":
        from lark import Lark  # Loaded on first use, since a program may never parse.
        from lark.exceptions import GrammarError

        actions: Any = SimpleNamespace(**self.actions)
        try:
            return Lark(
                self.text,
                parser="lalr",
                lexer="basic",
                start=list(self.starts),
                transformer=actions,
                keep_all_tokens=True,
                maybe_placeholders=False,
            )
        except GrammarError as error:
            named = (
                self.names[it] for it in re.findall(r"<(\w+) :", str(error)) if it in self.names
            )
            culprits = listing([*dict.fromkeys(named)] or ["this language"], "and")
            raise DefinitionError(
                f"the notation of {culprits} cannot be read: with one token of lookahead, "
                "some text has two readings; add a keyword or a bracket"
            ) from None

    @cached_property
    def _terminals(self) -> dict[str, str]:
        """Lark's name for each literal."""
        return {terminal.pattern.value: terminal.name for terminal in self._lark.terminals}

    @property
    def keywords(self) -> list[str]:
        return sorted(filter(str.isalpha, self._terminals))

    @cached_property
    def _literals(self) -> dict[str, str]:
        """The literal that each spelling stands for."""
        folded = (each for each in self._terminals if each.isascii() and self._has_any_case(each))
        exact = {literal: literal for literal in self._terminals}
        return {literal.lower(): literal for literal in folded} | exact | dict(self.spellings)

    def _has_any_case(self, text: str) -> bool:
        return len(text) > 1 or not self.has_names

    @cached_property
    def _pattern(self) -> re.Pattern[str]:
        symbols = [
            each for each in self._literals if not re.fullmatch(rf"{self.word}|[0-9]+", each)
        ]
        choices = "|".join(map(re.escape, sorted(symbols, key=len, reverse=True)))
        return re.compile(rf"((?ai:{choices}))|([0-9]+)|({self.word})|(\S)")

    def tokens(self, source: Source) -> Iterator[Token]:
        """The tokens of a source. Those that are no literal are numbers and words."""
        literals = self._literals
        for found in self._pattern.finditer(source.code, source.start, source.end):
            text = found[0]
            kind = literals.get(text)
            if not kind and not text.islower() and text.isascii() and self._has_any_case(text):
                kind = literals.get(text.lower())
            kind = kind or (_STRANGE, _STRANGE, NUMBER, WORD, _STRANGE)[found.lastindex or 0]
            yield Token(kind, text, found.start())

    def parse(
        self,
        source: Source,
        start: str,
        tokens: Iterable[Token] | None = None,
        line_end: str | None = None,
    ) -> Any:
        """What the actions make of a source. A line's end counts as `line_end` where needed."""
        from lark.exceptions import UnexpectedToken

        parser: Any = self._lark.parse_interactive("", start=start)
        feed, names = parser.parser_state.feed_token, self._terminals
        previous, token = None, Token(END, "", source.start)
        try:
            for token in self.tokens(source) if tokens is None else tokens:
                token.type = names.get(token.type, token.type)
                try:
                    feed(token)
                except UnexpectedToken:
                    new_line = previous and "\n" in source.code[previous.start : token.start]
                    if token.type != NUMBER and re.fullmatch("[0-9]+", token.text):
                        token.type = NUMBER  # It is a literal elsewhere, as in `t.1`.
                    elif new_line and line_end:
                        feed(Token(names[line_end], line_end, token.start))
                    else:
                        raise
                    feed(token)
                previous = token
            token = Token(
                END, "", previous.start + len(previous.text) if previous else source.start
            )
            return feed(token, True)
        except UnexpectedToken:
            message = self._message(token, previous, parser.accepts())
            error = source.error(token.start, message + self._misspelling(source, token, message))
        except Refusal as refusal:
            error = source.error(refusal.offset, refusal.message)
        error._reached = token.start
        raise error

    def _misspelling(self, source: Source, token: Token, message: str) -> str:
        """A misspelt keyword passes as a name, and the error only shows later in its line."""
        start = max(source.code.rfind("\n", 0, token.start) + 1, source.start, token.start - 200)
        for word in self.tokens(source.part(start, token.start)) if "?" not in message else ():
            is_long_name = word.type == WORD and len(word.text) > 3
            if is_long_name and (hint := suggestion(word.text, self.keywords, cutoff=0.75)):
                return f"{hint[:-1]} for `{word.text}`?"
        return ""

    def _message(self, token: Token, previous: Token | None, accepted: set[str]) -> str:
        literals = {name: literal for literal, name in self._terminals.items()}
        expected = {literals.get(name, name) for name in accepted}
        for each in filter(None, (token, previous)):
            each.type = literals.get(each.type, each.type)
        if self.advice and (advice := self.advice(token, previous, expected)):
            return advice
        words, rest = [], set(expected)
        for kind, members in self.kinds.items():
            if rest >= set(members):
                words.append(kind)
                rest -= set(members)
        words += [
            f"`{literal}`" for literal in sorted(rest - self.unsaid) if literal in self._terminals
        ]
        words += ["the end of the text"] if END in expected else []
        if words[:1] == list(self.kinds)[:1]:
            del words[1:]  # Where a whole program may start, that says it all.
        found = "the text ends" if token.type == END else f"found `{token.text[:40]}`"
        keywords = [keyword for keyword in self.keywords if keyword in expected]
        hint = suggestion(token.text, keywords) if token.type == WORD else ""
        return f"expected {listing(words or ['nothing more'])}, but {found}{hint}"
