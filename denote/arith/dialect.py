"""arith as people type it, and its results as the book's checker prints them."""

from collections.abc import Iterable, Iterator
from typing import Any

from denote import Dialect, Node, Token
from denote.arith.syntax import LARGEST_NUMERAL, ZERO, If, IsZero, Pred, Succ, number


class _WithNumerals:
    """Tokens in which digits stand for nested `succ`."""

    def __init__(self, tokens: Iterable[Token]) -> None:
        self._tokens = tokens

    def __iter__(self) -> Iterator[Token]:
        numerals = [ZERO]  # Shared, so that many numerals cost no more than the largest.
        for token in self._tokens:
            if token.kind == "0" or (token.text.isascii() and token.text.isdigit()):
                n = _number(token)
                while len(numerals) <= n:
                    numerals.append(Succ(numerals[-1]))
                token = token.standing_for(numerals[n])
            yield token


def _number(token: Token) -> int:
    digits = token.text.lstrip("0") if token.text.isdigit() else ""
    if len(digits) > 20 or int(digits or 0) > LARGEST_NUMERAL:
        token.refuse(f"this numeral is too large to build: the limit is {LARGEST_NUMERAL:,}")
    return int(digits or 0)


class ArithDialect(Dialect):
    spellings = {"z": "0", "zero": "0", "zero?": "iszero"}  # noqa: RUF012

    def readings(self, tokens: Iterable[Token], is_program: bool) -> Iterator[Iterable[Token]]:
        yield _WithNumerals(tokens)

    def printed(self, normal_form: Node) -> str:
        """As the OCaml checker of TAPL chapter 4 prints it, but on one line."""
        text = []
        pending: list[str | tuple[Any, bool]] = [(normal_form, True)]
        while pending:
            item = pending.pop()
            if isinstance(item, str):
                text.append(item)
                continue
            part, enclosed = item
            if (n := number(part)) is not None:
                text.append(str(n))
            elif not isinstance(part, If | Succ | Pred | IsZero):
                text.append(f"({part})" if text and part.__match_args__ else str(part))
            else:
                if enclosed or isinstance(part, Succ):
                    text.append("(")
                    pending.append(")")
                for piece in reversed(part.__layout__().pieces):
                    pending.append(
                        piece if isinstance(piece, str) else (piece.term, not isinstance(part, If))
                    )
        return "".join(text)
