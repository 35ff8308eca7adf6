"""Digits for unary numbers, which a `numerals` line asks for."""

from collections.abc import Iterable, Iterator
from typing import Any, Final

from denote.core.reading.dialect import Dialect
from denote.core.reading.tokens import Token
from denote.core.syntax.patterns import Category, Meta
from denote.core.syntax.printing import Layout
from denote.core.syntax.terms import Node

LARGEST: Final = 2_000_000
_LEAST_IN_DIGITS: Final = 3  # Smaller ones are spelled out, so that rules can be seen to match.


def unary_forms(category: Category[Any]) -> tuple[Node, Any] | None:
    """The constant and the constructor of a category such as `nv ::= 0 | succ nv`."""
    forms = sorted(category._forms, key=lambda it: len(it._fields))
    match [it._parts() for it in forms]:
        case [[], [Meta(category=inner)]] if inner is category:
            return forms[0], type(forms[1])
    return None


class FileDialect(Dialect):
    _numbers: Category[Any] | None = None

    def count_with(self, numbers: Category[Any], zero: Any, successor: Any) -> None:
        """From now on, the `numbers` are read and printed as digits."""
        self._numbers, self._zero, self._successor = numbers, zero, successor
        spelled_out = successor.__layout__

        def layout(term: Node) -> Layout:
            number = self._number(term) or 0
            return (
                Layout([str(number)])
                if _LEAST_IN_DIGITS <= number <= LARGEST
                else spelled_out(term)
            )

        successor.__layout__, successor.__plain__ = layout, lambda it: self._number(it) or it
        type(zero).__plain__ = lambda _: 0

    def _number(self, term: Any) -> int | None:
        if self._numbers is None or term not in self._numbers:
            return None
        count = 0
        while term is not self._zero:
            term, count = term._0, count + 1
        return count

    def readings(self, tokens: Iterable[Token], is_program: bool) -> Iterator[Iterable[Token]]:
        yield (
            tokens if self._numbers is None else _WithDigits(tokens, self._zero, self._successor)
        )

    def printed(self, normal_form: Node) -> str:
        return "" if (number := self._number(normal_form)) is None else str(number)


class _WithDigits:
    """Tokens in which digits stand for terms. They can be gone through again."""

    def __init__(self, tokens: Iterable[Token], zero: Node, successor: Any) -> None:
        self._tokens, self._zero, self._successor = tokens, zero, successor

    def __iter__(self) -> Iterator[Token]:
        numerals = [self._zero]  # Shared, so that many numerals cost no more than the largest.
        for token in self._tokens:
            if token.text.isascii() and token.text.isdigit():
                digits = token.text.lstrip("0") or "0"
                if len(digits) > 20 or int(digits) > LARGEST:
                    token.refuse(f"this numeral is too large to build: the limit is {LARGEST:,}")
                while len(numerals) <= int(digits):
                    numerals.append(self._successor(numerals[-1]))
                token = token.standing_for(numerals[int(digits)])
            yield token
