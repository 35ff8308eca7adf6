"""Reads terms by the notations of their constructors, so that any language parses."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property, partial
from itertools import chain
from typing import Any, TypeVar

from denote.core.base.errors import DefinitionError, ParseError, listing
from denote.core.reading.dialect import Dialect
from denote.core.reading.forms import Form, binder_start, own_forms, sort_groups
from denote.core.reading.grammar.actions import Misplaced
from denote.core.reading.grammar.parsing import Parser
from denote.core.reading.grammar.productions import MAP_SYMBOLS, Productions
from denote.core.reading.grammar.read_back import Witnesses
from denote.core.reading.keyboard import spellings_of, typed_as
from denote.core.reading.source import Source
from denote.core.reading.tokens import NAME, NAME_PATTERN, Lexer, Refusal, Token, Tokens
from denote.core.syntax.constructors import is_subsort
from denote.core.syntax.memory import Memory
from denote.core.syntax.terms import Node, subterm_fields, subterms

R = TypeVar("R")


def first_readable(readings: Iterable[Callable[[], R]]) -> R:
    """The first reading that works, or else the error of the first one that got furthest."""
    errors = []
    for reading in readings:
        try:
            return reading()
        except ParseError as error:
            errors.append(error)
    raise max(errors, key=lambda error: error._reached)


def tried(read: Callable[[Source], R], text: Source) -> R | None:
    """What `read` makes of a text, or `None` if it cannot be read so."""
    with suppress(ParseError):
        return read(text)
    return None


class Ambiguous(DefinitionError):
    """The text of a `term` is `found` to be another term, or none, because of some constructors."""

    term: Node
    found: Node | None
    culprits: Sequence[type[Node]]


class TermReader:
    """The first use raises `DefinitionError` if it would misread what the language prints."""

    def __init__(self, constructors: Sequence[type[Node]], dialect: Dialect) -> None:
        self.constructors, self.dialect = constructors, dialect
        self.forms: list[Form] = [
            *chain.from_iterable(map(own_forms, constructors)),
            *dialect.forms,
        ]

    @cached_property
    def lexer(self) -> Lexer:
        fields = [field for form in self.forms for field in form._fields]
        literals = {"(", ")", ";", *_literals(self.forms)}
        literals |= {choice for field in fields for choice in field.choices if type(choice) is str}
        for sort, symbols in (bool, {"true", "false"}), (int, {"-"}), (Memory, MAP_SYMBOLS):
            if any(is_subsort(field.sort, sort) for field in fields):
                literals |= symbols
        usual = {
            text: kind
            for text, kind in spellings_of(literals, self._taken(literals)).items()
            if not text.isalpha() or not text.isascii()
        }
        has_names = (
            any(field.sort is str and not field.choices for field in fields) or "∅" in literals
        )
        return Lexer(
            literals, usual | dict(self.dialect.spellings), self._name_pattern(), has_names
        )

    def _taken(self, literals: set[str]) -> set[str]:
        """The language's own symbols, and pairs that may touch, as in `x<-1` or `[[a]]`."""
        symbols = [list(form._symbols()) for form in self.forms]
        firsts, lasts = ({it[end] for it in symbols if isinstance(it[end], str)} for end in (0, -1))
        firsts |= {"-"} & literals
        return literals | {
            text
            for text in chain.from_iterable(map(typed_as, literals))
            for one, other in ((text[:n], text[n:]) for n in range(1, len(text)))
            if (one in literals and other in firsts) or (one in lasts and other in lasts)
        }

    @cached_property
    def may_end_in_semicolon(self) -> bool:
        return any(form._template.text.rstrip().endswith(";") for form in self.forms)

    @cached_property
    def words(self) -> dict[str, str]:
        """Words for signs, such as `lambda`. They stay names in a text that reads that way."""
        spellings = spellings_of(self.lexer.literals, self._reserved)
        return {text: kind for text, kind in spellings.items() if text.isascii() and text.isalpha()}

    def readings(self, tokens: Iterable[Token], is_program: bool) -> Iterator[Iterable[Token]]:
        """The dialect's ways to take a text, and then those with signs for their words."""
        yield from self.dialect.readings(tokens, is_program)
        if (words := self.words) and any(it.kind == NAME and it.text in words for it in tokens):
            spelt = [
                it.beside(words[it.text]) if it.kind == NAME and it.text in words else it
                for it in tokens
            ]
            yield from self.dialect.readings(spelt, is_program)

    def _name_pattern(self) -> str:
        """A keyword that a field follows with no space, as in `λx`, ends early.

        So does a name that runs into a binder, as in `fλx. x`.
        """
        name = self.dialect.name_pattern
        slots = (slot for form in self.forms for slot in form._template.slots if slot.field)
        glued = filter(None, (re.search(rf"(?:{name})$", slot.text) for slot in slots))
        keywords = (re.escape(it[0]) + ("(?=[0-9])" if it[0].isascii() else "") for it in glued)
        if name != NAME_PATTERN or not (binder := binder_start(self.forms, self.dialect.spellings)):
            return f"(?:{'|'.join([*keywords, name])})"
        before = rf"[^\W\d][\w']*?(?={binder})"
        return f"(?:{'|'.join([*keywords, binder, before, name])})"

    @cached_property
    def _groups(self) -> list[list[type]]:
        return sort_groups(self.forms)

    def _parser(self, groups: Sequence[Sequence[type]], **options: bool) -> Parser:
        productions = Productions(self.forms, groups, self.dialect, **{"together": True, **options})
        own = _literals(form for form in self.forms if form not in self.dialect.forms)
        return Parser(productions, self.lexer, self.dialect, _literals(self.dialect.forms) - own)

    @cached_property
    def _unsorted(self) -> Parser:
        """It reads all sorts alike, and so can say which term has the wrong one."""
        return self._parser([[*chain.from_iterable(self._groups)]])

    def _forking(self) -> Parser:
        return self._parser(self._groups, forks=True, by_precedence=True)

    @cached_property
    def _by_sorts(self) -> Parser:
        """It reads `x < 1 ? 2 : 3` in the only way that has sorts, whatever the precedences."""
        return self._parser(self._groups, forks=True)

    def _candidates(self) -> Iterator[Callable[[], Parser]]:
        """Notations that clash under one grammar may not under the next."""
        if len(self._groups) > 1:
            yield partial(self._parser, self._groups)
        yield lambda: self._unsorted
        if len(self._groups) > 1:
            yield partial(self._parser, self._groups, together=False)
            yield self._forking

    @cached_property
    def parser(self) -> Parser:
        # denote's own languages are tried in its tests, so they start without this.
        is_tried = all(re.match(r"denote\.(?!core)", cls.__module__) for cls in self.constructors)
        errors: list[Callable[[], DefinitionError]] = []
        for make in self._candidates():
            try:
                parser = make()
            except DefinitionError as error:
                errors.append(partial(DefinitionError, *error.args))
                continue
            forks = parser.productions.forks
            if is_tried:
                return parser
            alike = {form._build for it in parser.productions.families.all for form in it[1:]}
            terms = Witnesses(self.constructors, alike, self._reserved, is_deep=forks)
            if (misread := terms.failing(partial(self._misreading, parser))) is None:
                return parser
            # What a forking parser misreads is a true clash, and no mere lack of lookahead.
            errors.insert(0 if forks else len(errors), partial(self._clash, parser, misread))
        raise errors[0]()

    @property
    def _reserved(self) -> list[str]:
        return [text.lower() for text in (*self.lexer.keywords, *self.lexer.spellings)]

    def _reread(self, parser: Parser, term: Node) -> Node | ParseError:
        try:
            source = Source(str(term))
            own = parser.productions.starts[parser.productions.group_of(type(term))]
            start = "program" if "program" in parser.productions.starts else own
            reading = next(self.dialect.readings(Tokens(self.lexer, source), False))
            found: Node = parser.parse(source, start, reading)
        except ParseError as error:
            return error
        return found

    def _misreading(self, parser: Parser, term: Node) -> str:
        if isinstance(found := self._reread(parser, term), ParseError):
            return f"cannot be read: {found.message}"
        return "" if found == term else f"would be read as {found!r}"

    def _clash(self, parser: Parser, term: Node) -> DefinitionError:
        used = [cls for cls in self.constructors if cls in map(type, subterms(term))]
        culprits = [cls for cls in used if subterm_fields(cls)] or used
        # The form that it is mistaken for is one without which it reads back.
        for other in (cls for cls in self.constructors if cls not in used):
            fewer = TermReader([cls for cls in self.constructors if cls is not other], self.dialect)
            with suppress(DefinitionError):
                again = next(fewer._candidates())
                if parser.productions.forks:
                    again = fewer._forking
                if not fewer._misreading(again(), term):
                    culprits.append(other)
                    break
        named = listing((f"{cls.__name__} (`{cls._template.text}`)" for cls in culprits), "and")
        error = Ambiguous(
            f"the notation of {named} needs another keyword or bracket: {term!r} is printed as "
            f"`{term}`, which {self._misreading(parser, term)}"
        )
        found = self._reread(parser, term)
        error.term, error.culprits = term, culprits
        error.found = found if isinstance(found, Node) else None
        return error

    def programs(self, source: Source) -> list[Node]:
        """The programs of a file. If `;` is part of the notation, there is one at most."""
        if "programs" in self.parser.productions.starts:
            terms: list[Node] = self._read(source, ["programs"], Tokens(self.lexer, source), True)
            return terms
        return [self.term(source, is_program=True)] if str(source).strip() else []

    def term(
        self,
        source: Source,
        sort: type = Node,
        *,
        is_program: bool = False,
        tokens: Iterable[Token] | None = None,
    ) -> Any:
        """One term, which is looked for among those of `sort`."""
        productions = self.parser.productions
        groups = [
            i for i, it in enumerate(productions.groups) if any(issubclass(c, sort) for c in it)
        ]
        starts = [productions.starts[index] for index in groups or [0]]
        starts = ["program"] if len(starts) > 1 and "program" in productions.starts else starts
        return self._read(
            source, starts, Tokens(self.lexer, source) if tokens is None else tokens, is_program
        )

    def _read(
        self, source: Source, starts: list[str], tokens: Iterable[Token], is_program: bool
    ) -> Any:
        failure: tuple[ParseError, Iterable[Token]] | None = None
        try:
            for reading in self.readings(tokens, is_program):
                try:
                    return first_readable(
                        partial(self.parser.parse, source, s, reading) for s in starts
                    )
                except ParseError as error:
                    if not failure or error._reached >= failure[0]._reached:
                        failure = error, reading
        except Refusal as refusal:
            raise source.error(refusal.offset, refusal.message, source.end) from None
        assert failure
        return self._without_sorts(source, starts[0], *failure)

    def _without_sorts(
        self, source: Source, start: str, error: ParseError, reading: Iterable[Token]
    ) -> Any:
        if self.parser.productions.forks:
            with suppress(ParseError):
                return self._by_sorts.parse(source, start, reading)
        if error._cause is None and len(self.parser.productions.groups) > 1:
            try:
                return self._unsorted.parse(
                    source, "programs" if start == "programs" else "program", reading
                )
            except ParseError as other:
                error = other if other._cause is Misplaced else error
            except DefinitionError:
                pass  # Its notations need their sorts to be told apart.
        raise error


def _literals(forms: Iterable[Form]) -> set[str]:
    return {symbol for form in forms for symbol in form._symbols() if isinstance(symbol, str)}
