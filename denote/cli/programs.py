"""The programs that a command is to work on."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from denote import Config, DenoteError, Memory, Node
from denote.cli.files import Input, inputs
from denote.cli.language_files import users_mistake
from denote.cli.languages import AnyLanguage, Setup
from denote.cli.output import Status, complain, progress, remark, worst
from denote.core.reading.roles import no_program
from denote.core.reading.source import Source
from denote.core.reading.term_reader import tried
from denote.core.syntax.printing import brief


class Batch(NamedTuple):
    """The programs of one input, and what they run in."""

    name: str
    language: AnyLanguage
    terms: Iterable[Node]
    memory: Memory | None


class _Cursor:
    """Hands out programs, and knows the one at work, so that an error can name it."""

    def __init__(self, name: str, terms: list[Node]) -> None:
        self._name, self._terms, self._number = name, terms, 0

    def __iter__(self) -> Iterator[Node]:
        for self._number, term in enumerate(self._terms, 1):  # noqa: B020
            yield term
        self._number = 0

    def blame(self, error: BaseException) -> None:
        is_about_language = type(error) is DenoteError and not users_mistake(error)
        if self._number and not is_about_language:
            which = f"program {self._number}" if self._terms[1:] else "the program"
            with suppress(Exception):  # The fault may lie in how the language prints a term.
                error.add_note(
                    f"  in {which} of {self._name}: {brief(self._terms[self._number - 1], 100)}"
                )


def for_each_input(
    files: list[str] | None,
    texts: list[str] | None,
    setup: Setup,
    work: Callable[[Batch], Iterator[Status]],
) -> Status:
    """Parse each input whole and then work on it. A bad one does not keep the rest from running."""
    memory = setup.memory()

    def attempt(file: Input) -> Status:
        try:
            with progress("reading"):
                source = file.read()
                name, terms = setup.read(source, lambda it: _programs(it, source, memory))
            if memory is not None and any(isinstance(term, Config) for term in terms):
                raise DenoteError(
                    f"{source.name}: this program comes with its memory, so leave out --memory"
                )
            if not terms:
                remark(f"{source.name}: there is no program in it")
            cursor = _Cursor(source.name, terms)
            try:
                return worst(work(Batch(source.name, setup.language(name), cursor, memory)))
            except (Exception, SystemExit) as error:
                cursor.blame(error)
                raise
        except DenoteError as error:
            return complain(error, users_mistake(error))

    return worst(map(attempt, inputs(files, texts)))


def _programs(language: AnyLanguage, source: Source, memory: Memory | None) -> list[Node]:
    definition = language._definition
    terms = definition.reader.programs(source, memory or ())
    for term in terms:
        if message := no_program(term, definition.program_sorts):
            raise source.error(_place(language, source, term), message)
    return terms


def _place(language: AnyLanguage, source: Source, term: Node) -> int:
    """Where one of the programs of a text starts."""
    reader = language._definition.reader
    ends = [it.end() for it in reader.signs.top_level(source, r"[;\n]")]
    for span in pairwise([source.start, *ends, source.end]):
        if tried(reader.phrase, part := source.part(*span)) == term:
            return part.start
    return source.part(source.start, source.end).start
