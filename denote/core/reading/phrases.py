"""Reads memories and configurations, in all their spellings, for any language."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import cached_property, partial
from typing import Final, TypeVar

from denote.core.base.errors import ParseError
from denote.core.inference.judgments import UNKNOWN, Relation
from denote.core.reading.abbreviations import may_abbreviate, with_abbreviations
from denote.core.reading.divisions import warn_of_division
from denote.core.reading.judgment_reader import JudgmentReader
from denote.core.reading.signs import Signs
from denote.core.reading.source import Source
from denote.core.reading.term_reader import TermReader, first_readable
from denote.core.reading.tokens import NAME, NAME_PATTERN
from denote.core.syntax.constructors import Field
from denote.core.syntax.memory import Config, Context, Memory, Phrase
from denote.core.syntax.printing import quoted
from denote.core.syntax.terms import Node

R = TypeVar("R")

_ENTRY_ARROW: Final = r"\|?[-−–]{1,2}>|[→↦⟶≔]|::?=|={1,2}>?|:"
UPDATE_ARROW: Final = r"<[-−–]{1,2}|[←⟵]"
_KEY: Final = r"[^\s,;:=<>|(){}\[\]→↦⟶≔←⟵−–-]+"
_ANGLES: Final = {"(": ")⟩", "⟨": ")⟩", "<": ">"}
_QUOTED: Final = re.compile(r"""(?<![\w'])'([\w']*\w)'(?=\s*:)|["“”]([^"“”]*)["“”]""")
_ESCAPE: Final = re.compile(r"\\u([0-9a-fA-F]{4})")

Named = Callable[[Source], Memory | None]
"""What a name in a memory's place stands for, if it stands for one."""


def _unnamed(_: Source) -> None:
    return None


class PhraseReader:
    """`is_storable` is `None` for a language without a memory."""

    def __init__(
        self,
        terms: TermReader,
        is_storable: Callable[[str, Node], bool] | None,
        relations: Sequence[type[Relation]],
        *,
        has_abbreviations: bool = False,
    ) -> None:
        self._has_abbreviations = has_abbreviations
        self.terms, self.is_storable = terms, is_storable
        self._relations = relations
        self._values: dict[str, Node] = {}  # Each line of a trace repeats most of its memory.

    @cached_property
    def signs(self) -> Signs:
        return Signs(self.terms)

    @cached_property
    def judgments(self) -> JudgmentReader:
        return JudgmentReader(self._relations, self.signs, self.terms.lexer.literals)

    def judgment(self, source: Source, named: Named = _unnamed) -> Relation:
        """A judgment of a declared relation. An output may be `?`."""
        return self.judgments.read(source, partial(self._field, named))

    def _field(self, named: Named, text: Source, field: Field, is_output: bool) -> object:
        if is_output and str(text) == "?":
            return UNKNOWN
        if field.sort is Context:
            return self.context(text, named)
        if field.sort is Memory:
            return self.memory(text, named, is_stored=False)
        if issubclass(field.sort, Node):
            return self.terms.term(text, field.sort)
        return plain_value(text, field)

    def context(self, text: Source, named: Named = _unnamed) -> Context:
        """`x:Bool, y:Nat`, where a later entry hides an earlier one. It may start with a name."""
        if str(text).startswith("{") and str(text).endswith("}"):
            text = text.part(text.start + 1, text.end - 1)
        first = text.match(rf"(?:([∅·•.]|empty\b|(?=\Z))|({NAME_PATTERN}))\s*(?:,|\Z)")
        known = named(text.part(*first.span(2))) if first and first[2] else Memory()
        if known is None:
            raise _error(text, "expected a context, such as `x:Bool, y:Nat`")
        rest = text.after(first.end()) if first else text
        read = partial(self._entry, _ENTRY_ARROW, is_stored=False)
        entries = self.signs.cut(rest, ",", read) if str(rest) else []
        return Context({**known._cells, **{str(name): value for name, value in entries}})

    def programs(self, source: Source, names: Collection[str] = ()) -> list[Node]:
        """The programs of a file. A configuration stands alone, or one on each line.

        `names` are those of the memory that they are to run in.
        """
        warn_of_division(source, self.terms.lexer, names)
        readings: list[Callable[[], list[Node]]] = [partial(self.terms.programs, source)]
        if self._has_abbreviations and may_abbreviate(source, self.terms):
            readings.insert(1, partial(with_abbreviations, source, self.terms, self.signs))
        if self.is_storable and re.search(r"[}∅]\s*[)⟩>]", source.code):
            readings += (partial(self._configurations, it) for it in ([source], source.lines()))
        layouts = ([source], source.lines()) if self._relations else ()
        return self._or_judgments(source, readings, [partial(self._goals, it) for it in layouts])

    def _configurations(self, texts: Sequence[Source]) -> list[Node]:
        return [self._configuration(it, _unnamed, is_program=True) for it in texts]

    def _or_judgments(
        self, source: Source, readings: Sequence[Callable[[], R]], goals: Sequence[Callable[[], R]]
    ) -> R:
        """A text that fails as a term at or before a `⊢` has its mistake as a judgment."""
        try:
            return first_readable(readings)
        except ParseError as error:
            if self.judgments.is_meant(source, error._reached):
                return first_readable(goals)
            if not self.judgments.count(source):
                raise
            try:
                return first_readable(goals)
            except ParseError as other:
                raise max(error, other, key=lambda it: it._reached) from None

    def _goals(self, texts: Sequence[Source]) -> list[Node]:
        ends = (it.start + len(str(it).rstrip().removesuffix(";")) for it in texts)
        return [self.judgment(text.before(end)) for text, end in zip(texts, ends, strict=True)]

    def program(self, source: Source) -> Node:
        warn_of_division(source, self.terms.lexer)
        readings = [partial(self.terms.term, source, is_program=True)]
        if self.halves(source):
            readings.append(partial(self._configuration, source, _unnamed, is_program=True))
        program: Node = self._or_judgments(source, readings, [partial(self.judgment, source)])
        return program

    def phrase(self, source: Source, named: Named = _unnamed, guessed: Named = _unnamed) -> Phrase:
        """One side of a judgment: a term, a configuration or a memory.

        Names that are only `guessed` to be memories count if the text is no term.
        """
        term: Callable[[], Phrase] = partial(self.terms.term, source)
        if self.halves(source):
            read: Callable[[Named], Phrase] = partial(self._configuration, source, is_program=False)
        elif self.is_storable and re.match(rf"[{{∅]|{NAME_PATTERN}\s*\[", str(source)):
            read = partial(self.memory, source)
        else:
            return term()
        readings: list[Callable[[], Phrase]] = [partial(read, named), term, partial(read, guessed)]
        return first_readable(readings)

    def halves(self, source: Source) -> tuple[Source, Source] | None:
        """The texts of the term and the memory, if this may be a configuration."""
        text = str(source).strip().removesuffix(";").rstrip()
        if self.is_storable and "|" in text and "|" not in self.terms.lexer.literals:
            for bar in self.signs.top_level(source, r"(?<=\s)\|(?=\s)"):
                return source.before(bar.start()), source.after(bar.end())
        if not self.is_storable or len(text) < 2 or text[-1] not in _ANGLES.get(text[0], ""):
            return None
        start = source.code.index(text[0], source.start) + 1
        inside = source.part(start, start + len(text) - 2)
        commas = [comma.start() for comma in self.signs.top_level(inside, ",")]
        if not commas:
            return None
        return inside.before(commas[-1]), inside.after(commas[-1] + 1)

    def _configuration(self, source: Source, named: Named, *, is_program: bool) -> Node:
        if not (halves := self.halves(source)):
            raise source.error_here("expected a configuration, such as `(x := 1, {})`")
        term = self.terms.term(halves[0], is_program=is_program)
        return Config(term, self.memory(halves[1], named))

    def bare_memory(self, source: Source) -> Memory:
        """A memory that stands alone. It may lack its braces, and may be JSON."""

        def unquoted(found: re.Match[str]) -> str:
            inside = _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), found[1] or found[2] or "")
            return inside.center(len(found[0]))  # Keeps the columns of errors.

        warn_of_division(source, self.terms.lexer)
        source = source.part(source.start, source.end)
        source.code = _QUOTED.sub(unquoted, source.code)
        if str(source).startswith(("{", "∅")):
            return self.memory(source, _unnamed)
        return Memory(self._entries(source, _ENTRY_ARROW))

    def memory(self, source: Source, named: Named, *, is_stored: bool = True) -> Memory:
        """`{x -> 1}`, `∅` or a name, with any updates such as `[x <- 2]` after it."""
        memory, at = None, source.start
        while (rest := source.after(at)).start < rest.end or memory is None:
            first = source.code[rest.start : min(rest.start + 1, rest.end)]
            if first == ("{" if memory is None else "["):
                inside, at = _enclosed(rest)
                arrow = _ENTRY_ARROW if memory is None else f"{UPDATE_ARROW}|{_ENTRY_ARROW}"
                entries = self._entries(inside, arrow, is_stored=is_stored)
                memory = Memory(entries if memory is None else {**memory._cells, **entries})
            elif memory is not None:
                raise _error(rest, f"expected the end of the memory, but found `{first}`")
            elif first == "∅":
                memory, at = Memory(), rest.start + 1
            else:
                name = rest.match(NAME_PATTERN)
                if not name or (memory := named(rest.part(*name.span()))) is None:
                    raise _error(rest, "expected a memory, such as `{x -> 7}`")
                at = name.end()
        return memory

    def _entries(
        self, source: Source, arrow: str, *, is_stored: bool = True
    ) -> Mapping[str, object]:
        bare = source.rstripped(",;")
        if not str(bare):
            return {}
        # A value may hold `; y :=`, so entries that are spelled like the first are cut off first.
        first = bare.match(rf"{_KEY}\s*({arrow})")
        marks = [(",;", re.escape(first[1])), (",;", arrow)] if first else [(",;", arrow)]
        if first and first[1] == "->":
            marks.insert(0, (",", "->"))
        read = partial(self._entry, arrow, is_stored=is_stored)
        readings = [
            partial(self.signs.cut, text, rf"[{commas}](?=\s*{_KEY}\s*(?:{sign}))", read)
            for text in ([source, bare] if self.terms.may_end_in_semicolon else [bare])
            for commas, sign in marks
        ]
        cells: dict[str, object] = {}
        for key, value in first_readable(readings):
            if str(key) in cells:
                raise _error(key, f"the memory gives `{key}` a value twice")
            cells[str(key)] = value
        return cells

    def _entry(self, arrow: str, text: Source, *, is_stored: bool) -> tuple[Source, Node]:
        found = text.match(rf"({_KEY})\s*({arrow})?")
        key = text.part(*found.span(1)) if found else text
        if not self.is_storable and not (found and found[2] and self.is_name(key)):
            raise _error(text, "expected an entry of a context: a name, `:` and what it stands for")
        if not found or not (found[2] or self.is_name(key)):
            raise _error(text, "expected an entry of a memory, such as `x -> 7`")
        rest = text.after(found.end())
        if not found[2]:
            after = f"found `{str(rest)[:20]}`" if str(rest) else "the entry ends"
            raise _error(rest, f"expected `->` after a name in a memory, but {after}")
        if not self.is_name(key):
            raise _error(key, f"`{str(key)[:40]}` cannot be a name in a memory")
        return key, self._value(str(key), rest, is_stored=is_stored)

    def is_name(self, word: Source) -> bool:
        kinds = [token.kind for token in self.terms.lexer.tokens(word)]
        return kinds == [NAME] or (
            len(str(word)) == 1 and str(word).isalpha() and not self.terms.lexer.has_names
        )

    def _value(self, name: str, text: Source, *, is_stored: bool) -> Node:
        if not str(text):
            raise _error(text, f"expected a value for `{name}` here")
        if (value := self._values.get(str(text))) is None:
            value = self.terms.term(text)
            if len(str(text)) < 100 and len(self._values) < 10_000:
                self._values[str(text)] = value
        if is_stored and self.is_storable and not self.is_storable(name, value):
            usual = f"a memory holds values, and {quoted(value)} is not one"
            raise _error(text, self.terms.dialect.misplaced(value, Memory, None) or usual)
        return value


def plain_value(text: Source, field: Field) -> object:
    """The integer, truth value or name that a text is."""
    word = str(text)
    if field.sort is int and re.fullmatch(r"-?[0-9]{1,4000}", word):
        return int(word)
    if field.sort is bool and word.lower() in ("true", "false"):
        return word.lower() == "true"
    if field.sort is str and (word in field.choices or re.fullmatch(NAME_PATTERN, word)):
        return word
    raise _error(text, f"expected the {field.name} here")


def _error(source: Source, message: str) -> ParseError:
    return source.error_here(message, source.start)


def _enclosed(source: Source) -> tuple[Source, int]:
    """What stands in the bracket that a text starts with, and the offset after its closer."""
    opener, depth = source.code[source.start], 0
    closer = "}" if opener == "{" else "]"
    for found in re.compile(f"[{re.escape(opener + closer)}]").finditer(
        source.code, source.start, source.end
    ):
        depth += 1 if found[0] == opener else -1
        if not depth:
            return source.part(source.start + 1, found.start()), found.end()
    raise _error(source, f"this `{opener}` is never closed")
