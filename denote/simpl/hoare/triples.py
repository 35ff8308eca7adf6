"""Reads Hoare triples, and outlines of proofs, which have assertions between their commands."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache, partial, reduce
from typing import Any, Final

from denote import Form, Node, Token, fold
from denote.core.reading.divisions import warn_of_division
from denote.core.reading.source import Source
from denote.core.reading.term_reader import TermReader, first_readable
from denote.core.reading.tokens import NAME, NUMBER, Lexeme, Refusal
from denote.simpl.dialect import SimplDialect
from denote.simpl.hoare.assertions import (
    After, AnnotatedWhile, Before, Iff, Implies, Stated, Triple, rebuilt,
)  # fmt: skip
from denote.simpl.hoare.body_ends import ASSERT, CLOSE, OPEN, Alternative, alternatives
from denote.simpl.loose_forms import strict_readings
from denote.simpl.loose_words import Assertion, Item, with_assertions
from denote.simpl.syntax import SKIP, TERMS, TRUE, App, Boolean, Command, Fun, Let, Seq, While

_NO_RULES: Final = "Hoare logic has no rules for `let`, `fun` and application"
_CONSEQUENCES: Final = (("-->",), ("->",), ("->", ">"), ("-->", ">"))


class _Assertions(Command):
    """Assertions in a row, before they are attached to a command."""

    stated: tuple  # type: ignore[type-arg]


def _assertion(stated: Boolean) -> Command:
    return _Assertions((stated,))


def _loop(line: int, guard: Boolean, body: Command) -> Command:
    return AnnotatedWhile(guard, TRUE, body, line)


class _TripleDialect(SimplDialect):
    spellings = {**SimplDialect.spellings, "let": "let", "fun": "fun"}  # noqa: RUF012
    forms = (
        SimplDialect.forms[0],
        Form("while {line} , {guard} do {body} od", _loop),
        Form("while {line} , {guard} invariant {invariant} do {body} od", AnnotatedWhile),
        Form("{left} -> {right}", Implies, precedence=6, associativity="right"),
        Form(ASSERT + " {stated}", _assertion),
        Form(OPEN + " {line} , {assertion} " + CLOSE, Stated),
    )

    def readings(self, tokens: Iterable[Token], is_program: bool) -> Iterator[Iterable[Token]]:
        yield next(super().readings(tokens, is_program))

    def unexpected(self, token: Token, previous: Token | None, expected: frozenset[str]) -> str:
        if token.kind in ("let", "fun"):
            return _NO_RULES
        if token.kind == "invariant":
            return (
                "a loop has one invariant, before its body; "
                "write `while B invariant I do C od`, and join several with `&`"
            )
        if advice := super().unexpected(token, previous, expected):
            return advice
        if token.kind == CLOSE:
            return "this assertion ends too early"
        if not previous or "*" not in expected or token.kind not in (NAME, NUMBER, "("):
            return ""
        if previous.kind == NAME and token.kind == "(":
            return f"{_NO_RULES}, so `{previous.text}` cannot be called; a product needs its `*`"
        if previous.kind == NAME:
            return f"{_NO_RULES}; is an operator or a `;` missing before this?"
        return (
            f"expected an operator, but found `{token.text[:40]}`; a product needs its `*`"
            + "; or is a `;` missing?" * (";" in expected)
        )


@cache
def _reader() -> TermReader:
    terms = [cls for cls in TERMS if cls not in (Let, Fun, App, While)]
    return TermReader([*terms, Implies, Iff], _TripleDialect())


def readings_of(source: Source) -> tuple[Triple, Iterator[tuple[Triple, Alternative]]]:
    """A triple, and the other outlines that may be meant, where `od` or `fi` is left out.

    Each loop keeps its invariant and its line, and so does each assertion of an outline.
    """
    warn_of_division(source, _reader().lexer)
    tokens = list(_reader().lexer.tokens(source))
    try:
        return _triple(source, tokens)
    except Refusal as refusal:
        raise source.error(refusal.offset, refusal.message) from None


def _without_implications(items: Sequence[Item]) -> list[Item]:
    """Two assertions in a row are an implication, so a `=>` or `->>` between them says no more."""
    kept: list[Item] = []
    for item in items:
        if isinstance(item, Assertion):
            for length in 1, 2:
                kinds = [it.kind for it in kept[-length - 1 :]]
                if kinds in ([item.kind, *sign] for sign in _CONSEQUENCES):
                    del kept[-length:]
        kept.append(item)
    return kept


def _triple(
    source: Source, tokens: Sequence[Token]
) -> tuple[Triple, Iterator[tuple[Triple, Alternative]]]:
    if not (items := with_assertions(tokens)):
        problem = "expected a triple, `{ P } C { Q }`, which starts with an assertion in braces"
        raise source.error(tokens[0]._start if tokens else source.start, problem)
    items = _without_implications(items)
    while items[-1].kind == ";":
        items.pop()
    first, *middle, last = items if len(items) > 1 else (items[0], items[0])
    if not isinstance(last, Assertion) or not any(isinstance(item, Token) for item in middle):
        end = tokens[-1]._start + len(tokens[-1].text)
        raise source.error(
            end, "expected a command and then a postcondition in braces, but the text ends"
        )
    assert isinstance(first, Assertion)
    is_outline = any(isinstance(item, Assertion) for item in middle)

    def spelled(item: Item) -> list[Token]:
        token = item.brace if isinstance(item, Assertion) else item
        line = Lexeme(NUMBER, token.text, token._start, source.line_number(token._start))
        if not isinstance(item, Assertion):
            return [line, token.beside(",")]
        return [
            token.beside(OPEN),
            line,
            token.beside(","),
            *item.tokens,
            (item.tokens or [token])[-1].beside(CLOSE),
        ]

    def read(sort: type, reading: list[Token]) -> Any:
        marked = [it.beside(ASSERT) if it.kind == "assert" else it for it in reading]
        return _reader().term(source, sort, tokens=marked)

    pre, post = (read(Boolean, spelled(each)) for each in (first, last))
    # In an outline the precondition may be a loop's invariant, so it is read with the rest.
    readings = strict_readings([first, *middle] if is_outline else middle, spelled)

    def attempt(reading: list[Token]) -> tuple[Any, list[Token]]:
        return read(Command, reading), reading

    command, reading = first_readable(partial(attempt, it) for it in readings)
    if not isinstance(command, Command):
        raise source.error(
            next(it for it in middle if isinstance(it, Token))._start,
            _TripleDialect().misplaced(command, Command, None),
        )
    if not is_outline:
        return Triple(pre.assertion, command, post.assertion), iter(())

    def outline(command: Command) -> Triple:
        attached: Any = fold(command, _attached)
        return Triple(pre, attached.command, post)

    others = ((outline(read(Command, it.tokens)), it) for it in alternatives(source, reading))
    return outline(command), others


def _attached(node: Node, below: list[Any]) -> Node:
    """The term with each assertion attached to the command after it, or failing that, before it."""
    if not isinstance(node, Seq):
        parts = (_around(SKIP, it) if isinstance(it, _Assertions) else it for it in below)
        return rebuilt(node, parts)
    first, second = below
    if isinstance(first, _Assertions) and isinstance(second, _Assertions):
        return _Assertions(first.stated + second.stated)
    if isinstance(first, _Assertions):
        return _around(second, first)
    if not isinstance(second, _Assertions):
        return Seq(first, second)
    attached: Node = reduce(After, second.stated, first)
    return attached


def _around(command: Command, before: _Assertions) -> Command:
    for stated in reversed(before.stated):
        command = Before(stated, command)
    return command
