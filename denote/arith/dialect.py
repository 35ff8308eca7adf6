"""Reading arith, and printing results as the book's checker does."""

from collections.abc import Iterator, Mapping, Sequence
from typing import ClassVar, Final

from denote import Dialect, Node, Rules
from denote.arith import syntax
from denote.arith.syntax import FALSE, LARGEST_NUMERAL, TRUE, WRONG, ZERO, If, IsZero, Pred, Succ
from denote.core.reading.parsing import NUMBER, Reader, Refusal, Token
from denote.core.syntax.patterns import Meta
from denote.core.reading.rule_files import read_rules
from denote.core.reading.source import Source
from denote.core.reading.term_reader import Action, TemplateReader
from denote.core.syntax.terms import children


class ArithReader(TemplateReader):
    """The shared grammar adds parentheses, and `;` or a line's end between terms."""

    atoms = ('"true" -> true', '"false" -> false', '"wrong" -> wrong', "NUMBER -> token_value")
    prefixes = (
        '"succ" operand -> succ',
        '"pred" operand -> pred',
        '"iszero" operand -> iszero',
        '"if" term "then" term "else" term -> conditional',
    )
    covered = syntax.TERMS
    spellings: ClassVar[Mapping[str, str]] = {"z": NUMBER, "zero": NUMBER, "zero?": "iszero"}
    actions: ClassVar[Mapping[str, Action]] = {
        "true": lambda _: TRUE,
        "false": lambda _: FALSE,
        "wrong": lambda _: WRONG,
        "succ": lambda parts: Succ(parts[1]),
        "pred": lambda parts: Pred(parts[1]),
        "iszero": lambda parts: IsZero(parts[1]),
        "conditional": lambda parts: If(*parts[1::2]),
    }

    def tokens(self, source: Source) -> Iterator[Token]:
        numerals = [ZERO]  # Shared, so that many numerals cost no more than the largest.
        for token in super().tokens(source):
            if token.type == NUMBER or (token.text.isascii() and token.text.isdigit()):
                n = _number(token)
                while len(numerals) <= n:
                    numerals.append(Succ(numerals[-1]))
                token.value = numerals[n]
            yield token


def _number(token: Token) -> int:
    digits = token.text.lstrip("0") if token.text.isdigit() else ""
    if len(digits) > 20 or int(digits or 0) > LARGEST_NUMERAL:
        raise Refusal(
            token.start, f"this numeral is too large to build: the limit is {LARGEST_NUMERAL:,}"
        )
    return int(digits or 0)


class ArithDialect(Dialect):
    """arith has a grammar of its own, for numerals and other spellings."""

    def _reader(self, terms: Sequence[type[Node]], memory: bool) -> Reader:
        return ArithReader(terms)


_READER: Final = ArithReader(syntax.TERMS)
_METAVARIABLES: Final = (syntax.t, syntax.v, syntax.nv, syntax.badnat, syntax.badbool)


def parse_rules(source: Source) -> Rules:
    """The rules of a rule file."""
    kinds = {meta.name: meta for meta in map(_as_meta, _METAVARIABLES)}
    return read_rules(source, _READER, kinds)


def _as_meta(metavariable: object) -> Meta:
    assert isinstance(metavariable, Meta)
    return metavariable


def as_checker_prints(term: Node) -> str:
    """A normal form as the OCaml checker of TAPL chapter 4 prints it, on one line."""
    text = []
    pending: list[str | tuple[Node, bool]] = [(term, True)]
    while pending:
        item = pending.pop()
        if isinstance(item, str):
            text.append(item)
            continue
        part, enclosed = item
        if (n := syntax.number(part)) is not None:
            text.append(str(n))
        elif not children(part):
            text.append(str(part))
        else:
            if enclosed or isinstance(part, Succ):
                text.append("(")
                pending.append(")")
            for piece in reversed(part._layout().pieces):
                is_operand = not isinstance(part, If)
                pending.append(piece if isinstance(piece, str) else (piece.term, is_operand))  # type: ignore[arg-type]
    return "".join(text)
