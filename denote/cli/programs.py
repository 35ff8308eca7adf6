"""The programs that a command is to work on."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from denote import Config, DenoteError, Memory, Node
from denote.cli.files import Input, inputs
from denote.cli.languages import AnyLanguage, Setup
from denote.cli.output import Status, complain, progress, remark, worst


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
                name, terms = setup.read(source, lambda it: it._definition.reader.programs(source))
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
