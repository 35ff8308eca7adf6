"""The programs that a command is to work on."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from denote import Config, DenoteError, Memory, Node, ParseError
from denote.cli.files import Input, inputs
from denote.cli.languages import AnyLanguage, Setup
from denote.cli.output import Status, complain, progress, remark, worst
from denote.core.reading.roles import no_program
from denote.core.reading.source import Source


class Batch(NamedTuple):
    """The programs of one input, and what they run in."""

    name: str
    language: AnyLanguage
    terms: list[Node]
    memory: Memory | None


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
            return worst(work(Batch(source.name, setup.language(name), terms, memory)))
        except DenoteError as error:
            return complain(error)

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
        with suppress(ParseError):
            if reader.phrase(part := source.part(*span)) == term:
                return part.start
    return source.part(source.start, source.end).start
