"""Runs a Lark grammar over tokens, and words its errors for users."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import cached_property, partial
from types import SimpleNamespace
from typing import Any

from denote.core.base.errors import DefinitionError, ParseError, listing, suggestion
from denote.core.reading.dialect import Dialect
from denote.core.reading.grammar.forking import ForkingRun, ForkingTable
from denote.core.reading.grammar.productions import Productions
from denote.core.reading.source import Source
from denote.core.reading.tokens import END, NAME, NUMBER, TERM, Lexeme, Lexer, Refusal, Token
from denote.core.syntax.constructors import sort_of
from denote.core.syntax.memory import Memory

_FEW_OPERATORS = 3


class Parser:
    """Making one raises `DefinitionError` if Lark finds two readings of some text."""

    def __init__(
        self, productions: Productions, lexer: Lexer, dialect: Dialect, unsaid: set[str]
    ) -> None:
        from lark import Lark  # Loaded on first use, since a program may never parse.
        from lark.exceptions import GrammarError

        self.productions, self._lexer = productions, lexer
        self._dialect, self._unsaid = dialect, unsaid
        actions: Any = SimpleNamespace(**productions.actions)
        try:
            self._lark = Lark(
                productions.text,
                parser=None if productions.forks else "lalr",
                lexer="basic",
                start=productions.starts,
                transformer=None if productions.forks else actions,
                keep_all_tokens=True,
                maybe_placeholders=False,
            )
        except GrammarError as error:
            clashing = set(re.findall(r"<(\w+) :", str(error)))  # Lark's own order varies.
            named = (name for rule, name in productions.names.items() if rule in clashing)
            culprits = listing([*dict.fromkeys(named)] or ["this language"], "and")
            raise DefinitionError(
                f"the notation of {culprits} cannot be read: with one token of lookahead, "
                "some text has two readings; add a keyword or a bracket"
            ) from None
        self._types = {terminal.pattern.value: terminal.name for terminal in self._lark.terminals}
        self._types |= {NUMBER: "NUMBER", NAME: "NAME", END: "$END"}
        self._types |= productions.families.terminals
        self._forking = None
        if productions.forks:
            contested = {self._types[kind] for kind in productions.contested if kind in self._types}
            self._forking = ForkingTable(
                self._lark.rules, productions.starts, productions.actions, contested
            )
        self._accepted_after: dict[tuple[object, ...], set[str]] = {}
        self._term_types: dict[type, str] = {}

    def _term_type(self, term: Any) -> str:
        if (sort := sort_of(term)) not in self._term_types:
            is_map = issubclass(sort, Memory)
            self._term_types[sort] = "MAP" if is_map else f"TERM{self.productions.group_of(sort)}"
        return self._term_types[sort]

    def parse(self, source: Source, start: str, tokens: Iterable[Any]) -> Any:
        """What the forms make of some tokens. Among `programs`, a line's end may stand for `;`."""
        from lark.exceptions import UnexpectedToken

        (feed, accepted), types = self._begin(source, start), self._types
        families, awaited = self.productions.families, list[str]()
        if families.following:
            feed = partial(families.feed, feed, awaited)
        token: Any
        previous, token = None, Lexeme(END, "", source.start)
        try:
            for token in tokens if start == "programs" else self._without_idle_semicolons(tokens):
                kind = token.kind
                token.type = self._term_type(token._value) if kind is TERM else types.get(kind, "")
                try:
                    feed(token)
                except UnexpectedToken:
                    new_line = previous and "\n" in source.code[previous._start : token._start]
                    self._recover(feed, token, bool(new_line) and start == "programs")
                previous = token
            end = previous._start + len(previous.text) if previous else source.start
            token = self._lexeme(END, "", end)
            return feed(token, True)[0]
        except UnexpectedToken:
            names, early = accepted(), families.later - {*awaited[-1:]}
            expected = frozenset(kind for kind, name in types.items() if name in names) - early
            error = self._unexpected(source, token, previous, expected)
        except Refusal as refusal:
            error = source.error(refusal.offset, refusal.message)
            error._cause = type(refusal)
        error._reached = token._start
        raise error

    def _begin(
        self, source: Source, start: str
    ) -> tuple[Callable[..., Any], Callable[[], set[str]]]:
        """A function that takes the next token, and one that tells which terminals it would."""
        if self._forking:
            run = ForkingRun(self._forking, start, source.code)
            return run.feed, lambda: set(filter(run.takes, {*self._types.values()}))
        parser: Any = self._lark.parse_interactive("", start=start)
        return parser.parser_state.feed_token, partial(self._accepted, parser)

    def _accepted(self, parser: Any) -> set[str]:
        """Lark is slow to tell what may come next, and written work is read by trial and error."""
        stack = tuple(parser.parser_state.state_stack)
        if stack not in self._accepted_after:
            if len(self._accepted_after) > 1000 or len(stack) > 100:
                return set(parser.accepts())
            self._accepted_after[stack] = parser.accepts()
        return self._accepted_after[stack]

    def _without_idle_semicolons(self, tokens: Iterable[Token]) -> Iterator[Token]:
        """A `;` is passed over before what closes a term, unless some notation has one there."""
        held = None
        for token in tokens:
            if held and token.kind not in self._closers:
                yield held
            held = token if token.kind == ";" and self.productions.separates_by_semicolon else None
            if not held:
                yield token

    @cached_property
    def _closers(self) -> set[str]:
        productions = self.productions
        if ";" not in productions.operators:
            return set()
        words = {kind for kind in self._lexer.literals if kind.isalpha() or kind in ")]}"}
        return words.difference(productions.operators, *productions.firsts) | {";"}

    def _lexeme(self, kind: str, text: str, start: int) -> Lexeme:
        token = Lexeme(kind, text, start)
        token.type = self._types[kind]
        return token

    def _recover(self, feed: Any, token: Lexeme, may_end_program: bool) -> None:
        """Take a token in another sense: `1` is a numeral, but a keyword in `t.1`."""
        from lark.exceptions import UnexpectedToken

        text, senses = token.text, []
        if token.kind is not NAME and text.isascii():
            senses = [NUMBER if text.isdecimal() else None, text, self._lexer.spellings.get(text)]
        for kind in senses:
            if kind in self._types and self._types[kind] != token.type and kind != token.kind:
                with suppress(UnexpectedToken):
                    feed(self._lexeme(kind, text, token._start))
                    return
        if may_end_program:
            feed(self._lexeme(";", text, token._start))
        feed(token)

    def _unexpected(
        self, source: Source, token: Token, previous: Token | None, expected: frozenset[str]
    ) -> ParseError:
        advice = self._dialect.unexpected(token, previous, expected)
        message = advice or self._message(token, expected)
        error = source.error(token._start, message + self._misspelling(source, token, message))
        error._cause = Dialect if advice else None
        return error

    def _misspelling(self, source: Source, token: Token, message: str) -> str:
        """A misspelt keyword passes as a name, and the error only shows later in its line."""
        if "?" in message:
            return ""
        start = max(source.code.rfind("\n", 0, token._start) + 1, source.start, token._start - 200)
        for word in self._lexer.tokens(source.part(start, token._start)):
            is_long_name = word.kind == NAME and len(word.text) > 3
            if is_long_name and (hint := suggestion(word.text, self._lexer.keywords, cutoff=0.75)):
                return f"{hint[:-1]} for `{word.text}`?"
        return ""

    @cached_property
    def _phrases(self) -> list[tuple[str, set[str]]]:
        """The words for all that can start a term of some group, the largest set first."""
        groups, firsts = self.productions.groups, self.productions.firsts
        named = [(_description(group), first) for group, first in zip(groups, firsts, strict=True)]
        whole = [("a term", set().union(*firsts))] if len(groups) > 1 else []
        return sorted([*named, *whole], key=lambda pair: -len(pair[1]))

    def _words(self, expected: frozenset[str]) -> Iterator[str]:
        rest = set(expected)
        for words, first in self._phrases:
            if first <= rest:
                yield words
                return  # Where a whole term may start, that says it all.
        if len(operators := rest & self.productions.operators) > _FEW_OPERATORS:
            yield "an operator"
            rest -= operators.union(*self.productions.firsts) if "(" in operators else operators
        yield from (
            words for kind, words in ((NUMBER, "a number"), (NAME, "a name")) if kind in rest
        )
        yield from (f"`{kind}`" for kind in sorted(rest - self._unsaid - {NUMBER, NAME, END}))
        if END in rest:
            yield "the end of the text"

    def _message(self, token: Token, expected: frozenset[str]) -> str:
        if token.kind in self.productions.operators - {"(", ";"} and expected & {END, ")"}:
            return f"the notation does not say how this `{token.text}` groups; add parentheses"
        found = "the text ends" if token.kind == END else f"found `{token.text[:40]}`"
        keywords = [keyword for keyword in self._lexer.keywords if keyword in expected]
        hint = suggestion(token.text, keywords) if token.kind == NAME else ""
        return (
            f"expected {listing([*self._words(expected)] or ['nothing more'])}, but {found}{hint}"
        )


def _description(group: Iterable[Any]) -> str:
    sorts = (
        base for cls in group for base in cls.__mro__ if not getattr(base, "_is_constructor", True)
    )
    common = (sort for sort in sorts if all(issubclass(cls, sort) for cls in group))
    return next(filter(None, (sort._description for sort in common)), "a term")
