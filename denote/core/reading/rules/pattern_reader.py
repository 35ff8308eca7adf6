"""Reads patterns: terms and memories with metavariables, and calls of a language's operations."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from typing import Any

from denote.core.inference.evaluation_contexts import Plugged
from denote.core.inference.judgments import Relation
from denote.core.reading.forms import literals_in
from denote.core.reading.grammar.actions import Misplaced, integer
from denote.core.reading.phrases import PhraseReader
from denote.core.reading.rules.calls import CallReader
from denote.core.reading.rules.term_tokens import term_tokens
from denote.core.reading.rules.vocabulary import Vocabulary
from denote.core.reading.source import Source
from denote.core.reading.term_reader import first_readable
from denote.core.reading.tokens import (
    NAME,
    NAME_PATTERN,
    NUMBER,
    TERM,
    Lexeme,
    Lexer,
    Refusal,
    Token,
)
from denote.core.syntax.constructors import Field, sort_of
from denote.core.syntax.memory import Config, Context, Memory, split
from denote.core.syntax.operations import (
    Call,
    filled,
    lookup,
    update,
)
from denote.core.syntax.patterns import Bindings, Meta
from denote.core.syntax.printing import template_pieces
from denote.core.syntax.substitution import substitute
from denote.core.syntax.terms import Node


class PatternReader:
    """`places` notes where each metavariable and call was last met."""

    def __init__(self, phrases: PhraseReader, vocabulary: Vocabulary) -> None:
        self.phrases, self.vocabulary, self._terms = phrases, vocabulary, phrases.terms
        self.places: dict[object, int] = {}
        self._calls = dict(vocabulary.calls)
        memory, name, value = Meta("m", Memory), Meta("x", str), Meta("v", Node)
        declared = vocabulary.declared.metavariables
        usual: list[Any] = []
        if phrases.is_storable or any(issubclass(it.sort, Memory) for it in declared):
            usual += lookup(memory, name), update(memory, name, value)  # type: ignore[arg-type, type-var]
        if declared and any(cls._is_variable for cls in self._terms.constructors):
            usual.append(substitute(value, value, name))  # type: ignore[arg-type, type-var]
        self._calls |= {it.operation: it for it in usual if it.operation not in self._calls}

    @cached_property
    def lexer(self) -> Lexer:
        """The language's own, with the symbols of its operations."""
        own = self._terms.lexer
        texts = (text for it in self._calls for text, _ in template_pieces(it.notation))
        symbols = {it for text in texts for it in literals_in(text) if not re.match(r"\w", it)}
        arrows = dict.fromkeys(("<--", "←", "⟵"), "<-") if "<-" in symbols else {}
        arrows["|->"] = "↦"
        return Lexer(
            {*own.literals, *symbols - set(own.spellings)},
            {**arrows, **own.spellings},
            own.name_pattern,
            True,
        )

    def side(self, source: Source, *, is_built: bool) -> object:
        """One side of a judgment. Only one that `is_built`, and not matched, can hold a call."""
        readings = [partial(self.pattern, source, is_built=is_built)]
        if halves := self.phrases.halves(source):
            readings.insert(0, partial(self._configuration, *halves, is_built=is_built))
        return first_readable(readings)

    def _configuration(self, term: Source, memory: Source, *, is_built: bool) -> object:
        word = str(memory)
        if re.fullmatch(NAME_PATTERN, word) and not self.vocabulary.metavariable(word):
            usual = f"a memory is {self.vocabulary.listed(Memory)}, with digits and primes"
            raise memory.error_here(f"`{word[:40]}` is no metavariable; {usual}", memory.end)
        parts = self.pattern(term, is_built=is_built), self.pattern(memory, is_built=is_built)
        if split(parts[1])[0] is not None or split(parts[0])[0] is None:
            raise memory.error_here("expected a term and then a memory")
        return Config(*parts)

    def judgment(self, source: Source, *, is_premise: bool) -> Relation:
        """A judgment of a declared relation."""

        def field(text: Source, field: Field, is_output: bool) -> object:
            if field.sort is Context:
                return self._context(text)
            sort = Node if issubclass(field.sort, Node | Memory) else field.sort
            value = self.pattern(text, sort, is_built=is_output != is_premise)
            if isinstance(value, Call) and value.operation.needs:
                message = f"`{value}` can be undefined; {self.vocabulary.advice(value)}"
                raise text.error_here(message, text.end)
            return value

        return self.phrases.judgments.read(source, field)

    def _context(self, text: Source) -> object:
        """`Γ, x:T1`, which stands for an update."""
        commas = [it.start() for it in self.phrases.signs.top_level(text, ",")]
        last = text.after(commas[-1] + 1 if commas else text.start)
        if colon := next(self.phrases.signs.top_level(last, ":"), None):
            before = self._context(text.before(commas[-1])) if commas else Context()
            name = self.pattern(last.before(colon.start()), str, is_built=True)
            value = self.pattern(last.after(colon.end()), is_built=True)
            return update(before, name, value)  # type: ignore[type-var]
        if commas:
            raise last.error_here("expected an entry of a context, such as `x:T`", text.end)
        return Context() if str(text) in ("", "∅", "{}", "·") else self.pattern(text, is_built=True)

    def pattern(
        self, source: Source, sort: type = Node, *, is_built: bool, in_condition: bool = False
    ) -> Any:
        """A term, a memory, or if `sort` allows it a plain value."""
        if str(source) in ("{}", "∅") and self.phrases.is_storable:
            return Memory()
        try:
            tokens = [self._classified(token) for token in self.lexer.tokens(source)]
            usable = [
                c
                for it, c in self._calls.items()
                if in_condition
                or it in self.vocabulary.inside_terms
                or not issubclass(it.sort, int | str)
            ]
            plugs: Bindings = {}
            if self.vocabulary.declared.contexts:
                tokens = self._without_contexts(source, tokens, plugs, is_built=is_built)
            if is_built:
                calls = CallReader(self.lexer, self._whole, self._standing_for)
                tokens = calls.folded(source, tokens, usable)
                self._refuse_swapped(tokens)
            found = self._whole(source, tokens, sort)
            return filled(found, plugs) if plugs else found
        except Refusal as refusal:
            # Where a memory stands in a term, the text is better reported as a configuration.
            reached = source.start if isinstance(refusal, Misplaced) else refusal.offset
            raise source.error(refusal.offset, refusal.message, reached) from None

    def _refuse_swapped(self, tokens: Sequence[Token]) -> None:
        for bracket, name, slash in zip(tokens, tokens[1:], tokens[2:], strict=False):
            is_own = "[" in self._terms.lexer.literals
            if (bracket.kind, name.kind, slash.kind) == ("[", NAME, "/") and not is_own:
                bracket.refuse("in a substitution the name comes last, as in `t[v/x]`")

    def _without_contexts(
        self, source: Source, tokens: list[Token], plugs: Bindings, *, is_built: bool
    ) -> list[Token]:
        """Each `E[t]` becomes one token, for a metavariable that `plugs` then has."""
        found, rest = list[Token](), iter(tokens)
        for token in rest:
            if token._value is None and (context := self.vocabulary.context(token.text)):
                opening, depth = token._start + len(token.text), 0
                if source.code[opening : opening + 1] != "[":
                    token.refuse(
                        f"`{token.text}` is a context, so a term must follow, "
                        f"as in `{token.text}[t]`"
                    )
                for last in rest:
                    if not (depth := depth + last.text.count("[") - last.text.count("]")):
                        break
                else:
                    raise Refusal(opening, "this `[` is never closed")
                inside = self.pattern(source.part(opening + 1, last._start), is_built=is_built)
                plugs[meta := Meta(f"#{token._start}", sort_of(inside))] = Plugged(context, inside)
                token = token.standing_for(meta)
            found.append(token)
        return found

    def _classified(self, token: Token) -> Token:
        is_keyword = token.text in self._terms.lexer.literals
        if (
            not is_keyword
            and token.kind != NUMBER
            and (meta := self.vocabulary.metavariable(token.text))
        ):
            return self._standing_for(token, meta)
        return token

    def _standing_for(self, token: Token, value: Any) -> Token:
        """A token of the kind that the grammar takes where a value of this type may stand."""
        self.places[value] = token._start
        choices = self.vocabulary.choices_of(value)
        kinds = {int: NUMBER, bool: "true", str: self._loosest(choices) if choices else NAME}
        return Lexeme(kinds.get(value.sort, TERM), token.text, token._start, value)

    def _loosest(self, choices: Sequence[object]) -> str:
        forms = sorted(self._terms.forms, key=lambda form: form._template.level)
        fitting = (
            c for form in forms for field in form._fields for c in field.choices if c in choices
        )
        return str(next(fitting, choices[0]))

    def _whole(self, source: Source, tokens: list[Token], sort: type) -> object:
        if len(tokens) == 3 and (tokens[0].kind, tokens[2].kind) == ("(", ")") and sort is not Node:
            tokens = tokens[1:2]
        if (value := _plain(tokens, sort)) is not None:
            return value
        tokens = term_tokens(tokens, self._terms, self.vocabulary)
        return self._terms.term(source, tokens=list(_signs_apart(tokens)))


def _plain(tokens: Sequence[Token], sort: type) -> object:
    """What a text stands for without being parsed as a term, if anything."""
    if (
        sort in (int, object)
        and [token.kind for token in tokens] == ["-", NUMBER]
        and tokens[1]._value is None
    ):
        return -integer(tokens[1])
    if len(tokens) != 1:
        return None
    token = tokens[0]
    if token._value is not None:
        return (
            token._value
            if sort is not Node or not issubclass(token._value.sort, int | str)
            else None
        )
    if sort is int and token.text.isdecimal():
        return integer(token)
    if sort is bool and token.text.lower() in ("true", "false"):
        return token.text.lower() == "true"
    return token.text if sort is str and token.kind != NUMBER else None


def _signs_apart(tokens: Sequence[Token]) -> Iterator[Token]:
    """In `-n`, the sign is no part of the numeral that `n` stands for."""
    for previous, token in zip([None, *tokens], tokens, strict=False):
        is_signed = (
            previous and previous.kind == "-" and token.kind == NUMBER and token._value is not None
        )
        yield from (token.beside("("), token, token.beside(")")) if is_signed else [token]
