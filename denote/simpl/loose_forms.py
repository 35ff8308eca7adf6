"""Rewrites programs as people type them into the tokens of SIMPL's own notation.

That covers blocks in braces, bodies with no `od` or `fi`, and the assertions of a triple. The
grammar knows none of these.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Final

from denote import Token
from denote.simpl.loose_words import (
    CLOSERS, ELSE_IF, Assertion, Item, guard_ends, is_foreign, next_kinds, with_own_words,
)  # fmt: skip

_CLOSER: Final = {"if": "fi", "while": "od"}
_OPENER: Final = {"if": "then", "while": "do"}
_AFTER_A_GUARD: Final = ("do", "{", "invariant")
IMPLICATIONS: Final = ("-->", "->", "<->")


Spell = Callable[[Item], Iterable[Token]]
"""What to put for an assertion, and after a `while`. Without one, assertions are dropped."""


def strict_readings(items: Sequence[Item], spell: Spell | None = None) -> Iterator[list[Token]]:
    """The ways to put a text into SIMPL's own notation. At most one of them parses."""
    items = list(with_own_words(items))
    is_closed = any(item.kind in CLOSERS for item in items)
    mixed = [False, True] if is_closed and any(item.kind == "{" for item in items) else [False]
    foreign = [False, True] if not is_closed and any(map(is_foreign, items)) else [False]
    for braces_close, keywords_close in product(mixed, foreign):
        yield _Rewriter(is_closed, braces_close, keywords_close, spell).rewritten(items)


@dataclass
class _Open:
    """An `if`, a `while` or a bracket that has begun."""

    token: Token
    part: str = "guard"
    closes_itself: bool = False
    is_grouped: bool = False
    inner_took_else: bool = False
    is_brace_style: bool = False
    invariant: Assertion | None = None

    @property
    def may_take_else(self) -> bool:
        return self.token.kind == "if" and self.part == "body"


class _Rewriter:
    def __init__(
        self, is_closed: bool, braces_close: bool, keywords_close: bool, spell: Spell | None
    ) -> None:
        self._is_closed, self._braces_close = is_closed, braces_close
        self._keywords_close, self._spell = keywords_close, spell
        self._tokens: list[Token] = []
        self._open: list[_Open] = []
        self._at_start = True  # Of a command.
        self._has_ended = False  # A command has, so the next needs a `;` before it.
        self._is_body_due = self._is_in_invariant = self._has_do_while = False
        self._unclear: _Open | None = None
        self._before: Assertion | None = None

    def rewritten(self, items: Sequence[Item]) -> list[Token]:
        nexts = next_kinds(items, lambda kind: kind not in ("<assertion>", ";"))
        tails = [
            item.kind == "while" and stop not in _AFTER_A_GUARD
            for item, stop in zip(items, guard_ends(items), strict=True)
        ]
        self._has_do_while, is_extended = any(tails), any(map(is_foreign, items))
        for item, following, is_tail in zip(items, nexts, tails, strict=True):
            if isinstance(item, Assertion):
                self._assertion(item, following)
            elif is_tail and (is_extended or self._is_in_do()):
                self._end_do(item)
            elif item.kind == ";" and self._in_guard() and following in ("{", "do", "then"):
                if following == "{":  # In C it would be the body. A shell has it before `do`.
                    item.refuse("a `;` cannot stand between a condition and its body; remove it")
            else:
                self._token(item)
        if self._tokens:
            self._close_all(self._tokens[-1])
        return self._tokens

    @property
    def _top(self) -> _Open | None:
        return self._open[-1] if self._open else None

    def _in_guard(self) -> bool:
        return bool(self._top and self._top.part == "guard")

    def _is_in_do(self) -> bool:
        inner = next((it for it in reversed(self._open) if not it.closes_itself), None)
        return bool(inner and inner.token.kind == "do")

    def _end_do(self, token: Token) -> None:
        """The `while` of an extension's `do C while B`, or the like, begins no loop."""
        if self._is_in_do():
            self._close_all(token)
            self._open.pop()
        self._tokens.append(token)
        self._at_start = self._has_ended = False
        self._unclear = None

    def _token(self, token: Token) -> None:
        kind = token.kind
        if self._in_guard() and (kind in ("then", "do", "{")):
            self._begin_body(token)
            if kind != "{":
                return
        if self._is_in_invariant or (kind == "invariant" and self._in_guard()):
            self._is_in_invariant = True
            self._tokens += [token] if self._spell else []
        elif kind == ";" and not self._at_start:
            self._at_start = self._has_ended = True
        elif kind == ";" and (self._has_ended or self._before):
            pass
        elif kind == "else":
            self._begin_else(token)
        elif kind in (*CLOSERS, ")", "}"):
            self._close(token)
        else:
            self._within_command(token)

    def _within_command(self, token: Token) -> None:
        kind = token.kind
        if self._spell and kind in IMPLICATIONS:
            token.refuse(f"`{token.text}` is only for assertions; in a program, write `not A or B`")
        is_first = self._at_start
        if is_first:
            self._begin_command(token)
        elif self._keywords_close and is_foreign(token):
            self._close_all(token)
        before, self._before = self._before, None
        self._tokens.append(token.beside("(") if kind == "{" else token)
        if kind in _CLOSER:
            self._open.append(_Open(token, invariant=before))
            self._tokens += self._spell(token) if self._spell and kind == "while" else ()
        elif kind == "do" and (self._is_closed or (is_first and self._has_do_while)):
            # It is an extension's, and an `od` or a `while` will close it.
            self._open.append(_Open(token, "bracket"))
        elif kind in ("(", "{"):
            self._open.append(_Open(token, "bracket"))
            self._at_start = kind == "{" or self._at_start
            return
        self._at_start = kind == "do"

    def _begin_command(self, token: Token) -> None:
        if self._has_ended:
            if unclear := self._close_all(token) or self._unclear:
                token.refuse(_ambiguity(unclear.token.kind))
            self._tokens.append(token.beside(";"))
        elif self._is_body_due and (top := self._top):
            is_chain = top.is_brace_style or _is_elif(token)
            is_chain &= top.part == "else" and token.kind == "if"
            top.is_grouped = token.kind in ("(", "{") or is_chain
            top.closes_itself |= self._braces_close and token.kind == "{" and top.part != "else"
        self._has_ended = self._is_body_due = False

    def _begin_body(self, token: Token) -> None:
        top = self._open[-1]
        keyword = top.token.kind
        if self._spell and keyword == "while" and top.invariant and not self._is_in_invariant:
            self._tokens += token.beside("invariant"), *self._spell(top.invariant)
        top.part, top.is_brace_style = "body", token.kind == "{"
        top.closes_itself = not self._is_closed or top.is_brace_style
        self._tokens.append(token.beside(_OPENER[keyword]) if top.is_brace_style else token)
        self._at_start = self._is_body_due = True
        self._is_in_invariant = False

    def _begin_else(self, token: Token) -> None:
        while (top := self._top) and top.closes_itself and not top.may_take_else:
            self._close_top(token)
        if top and top.token.kind == "if":
            top.part = "else"
            for outer in reversed(self._open[:-1]):
                if not outer.closes_itself or outer.is_grouped:
                    break
                outer.inner_took_else = top.closes_itself and outer.may_take_else
        self._tokens.append(token)
        self._at_start = self._is_body_due = True
        self._has_ended, self._unclear, self._before = False, None, None

    def _close(self, token: Token) -> None:
        self._close_all(token)
        if token.kind == "}" and self._tokens and self._tokens[-1].text == "{":
            self._tokens.append(token.beside("skip"))
        top = self._open.pop() if self._open else None
        closer = _CLOSER.get(top.token.kind) if top and token.kind == "end" else None
        is_block = token.kind == "}" and top is not None and top.token.kind == "{"
        self._tokens.append(
            token.beside(")") if is_block else token.beside(closer) if closer else token
        )
        while top and _is_elif(top.token) and self._open:  # One `fi` closes the whole chain.
            top = self._open.pop()
            self._tokens.append(token.beside("fi"))
        self._at_start = self._has_ended = is_block
        self._unclear = self._before = None

    def _close_top(self, token: Token) -> None:
        top = self._open.pop()
        if top.inner_took_else and top.part == "body":
            top.token.refuse(
                "this is ambiguous without `fi`: "
                "the `else` may belong to this `if` or to the one inside "
                "it; write `if A then (if B then C else D)` or `if A then (if B then C) else D`"
            )
        self._tokens.append(token.beside(_CLOSER[top.token.kind]))

    def _close_all(self, token: Token) -> _Open | None:
        """End the bodies that have no closer. Give one that might have been meant to go on."""
        unclear = None
        while (top := self._top) and top.closes_itself:
            unclear = unclear or (None if top.is_grouped else top)
            self._close_top(token)
        return unclear

    def _assertion(self, assertion: Assertion, following: str) -> None:
        if self._in_guard():  # As in `while B { I } do`, or `invariant { I }`.
            keyword = [] if self._is_in_invariant else [assertion.brace.beside("invariant")]
            self._tokens += (*keyword, *self._spell(assertion)) if self._spell else ()
            self._is_in_invariant = True
            return
        has_ended = self._has_ended or not self._at_start
        if has_ended and following != "else":
            self._unclear = self._close_all(assertion.brace) or self._unclear
        if self._spell:
            semicolon = assertion.brace.beside(";")
            marked = assertion.brace.beside("assert"), *self._spell(assertion)
            self._tokens += (semicolon, *marked) if has_ended else (*marked, semicolon)
        self._at_start, self._has_ended, self._before = True, has_ended, assertion


def _is_elif(token: Token) -> bool:
    return token.text.lower() in ELSE_IF


def _ambiguity(keyword: str) -> str:
    closer, form = _CLOSER[keyword], "while B do" if keyword == "while" else "if B then A else"
    return (
        f"this is ambiguous without `{closer}`: "
        f"the command here may be inside the `{keyword}` or after "
        f"it; write `{form} C; D {closer}` for inside, or `{form} C {closer}; D` for after"
    )
