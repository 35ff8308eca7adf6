"""Finds the calls of a language's operations, such as `m(I)`, among the tokens of a pattern."""

import re
from collections.abc import Callable, Sequence
from typing import Final

from denote.core.base.errors import DenoteError
from denote.core.reading.phrases import UPDATE_ARROW
from denote.core.reading.source import Source
from denote.core.reading.tokens import NAME, NUMBER, Lexer, Refusal, Token
from denote.core.syntax.constructors import is_subsort, sort_of
from denote.core.syntax.memory import Memory
from denote.core.syntax.operations import Call, is_call_of, update
from denote.core.syntax.patterns import is_ground
from denote.core.syntax.printing import template_pieces
from denote.core.syntax.substitution import substitute
from denote.core.syntax.terms import Node

_OPENERS, _CLOSERS = ("(", "[", "{"), (")", "]", "}")
_MOST_TOKENS_WITH_CALLS: Final = 400


class CallReader:
    """`whole` reads an argument of some type, and `standing_for` makes a token of a call."""

    def __init__(
        self,
        lexer: Lexer,
        whole: Callable[[Source, list[Token], type], object],
        standing_for: Callable[[Token, Call], Token],
    ) -> None:
        self._lexer, self._whole, self._standing_for = lexer, whole, standing_for

    def folded(self, source: Source, tokens: list[Token], calls: Sequence[Call]) -> list[Token]:
        """The tokens with each call, innermost first, as one."""
        if len(tokens) >= _MOST_TOKENS_WITH_CALLS:
            return tokens
        # Those that start with a keyword come first, or `f(x)` might be taken for a lookup.
        calls = sorted(calls, key=lambda call: call.operation.notation.startswith("{"))
        start = 0
        while start < len(tokens):
            found = (
                self._call_at(source, tokens, start, call, notation)
                for call in calls
                for notation in _notations(call)
            )
            if match := next(filter(None, found), None):
                end, made = match
                tokens = [*tokens[:start], self._standing_for(tokens[start], made), *tokens[end:]]
            start = 0 if match else start + 1
        return tokens

    def _call_at(
        self, source: Source, tokens: list[Token], at: int, model: Call, notation: str
    ) -> tuple[int, Call] | None:
        symbols: list[Token | int] = []
        for text, field in template_pieces(notation):
            symbols += [*self._lexer.tokens(Source(text)), *([int(field)] if field else [])]
        arguments, start = list(model.arguments), at
        is_after_operand = bool(at) and (
            tokens[at - 1]._value is not None or tokens[at - 1].kind in (*_CLOSERS, NUMBER)
        )
        if is_after_operand and isinstance(symbols[0], Token) and symbols[0].kind == "-":
            return None
        for index, symbol in enumerate(symbols):
            if isinstance(symbol, Token):
                if at == len(tokens) or not _spells(tokens[at], symbol):
                    return None
                at += 1
                continue
            closer = symbols[index + 1] if 0 < index < len(symbols) - 1 else None
            end = _argument_end(tokens, at, closer if isinstance(closer, Token) else None)
            wanted = sort_of(model.arguments[symbol])
            wanted = next((it for it in (Node, Memory) if issubclass(wanted, it)), wanted)
            try:
                arguments[symbol] = (
                    self._whole(source, tokens[at:end], wanted) if end > at else None
                )
            except (Refusal, DenoteError):
                return None
            if not is_subsort(sort_of(arguments[symbol]), wanted):
                return None
            at = end
        if at - start == 1 or all(map(is_ground, arguments)):
            return None
        return at, model.operation.call(tuple(arguments))


def _notations(call: Call) -> list[str]:
    """Winskel writes an update as `m[V/I]`, and Pierce a substitution as `[x ↦ v]t`."""
    others = {update: "{0}[{2}/{1}]", substitute: "[{2} <- {1}]{0}"}
    return [call.operation.notation, *(it for f, it in others.items() if is_call_of(call, f))]


def _spells(token: Token, symbol: Token) -> bool:
    if token._value is not None and token.text != symbol.text:
        return False
    is_update = symbol.kind == "<-" and re.fullmatch(f"{UPDATE_ARROW}|↦|→|\\|?->|:?=|≔", token.text)
    return (
        bool(is_update)
        or token.text == symbol.text
        or symbol.kind == token.kind not in (NAME, NUMBER, "<strange>")
    )


def _argument_end(tokens: Sequence[Token], start: int, closer: Token | None) -> int:
    """An argument runs up to the text after it. At either end it is one token, or a bracket."""
    depth = 0
    for index in range(start, len(tokens)):
        if closer and not depth and index > start and _spells(tokens[index], closer):
            return index
        depth += (tokens[index].kind in _OPENERS) - (tokens[index].kind in _CLOSERS)
        if depth < 0 or not (closer or depth):
            return index + 1 if depth == 0 else start
    return start
