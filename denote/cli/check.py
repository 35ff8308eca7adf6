"""`denote check`."""

import os
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Annotated, Final

from typer import Argument, Option

from denote import DenoteError, Marking, Memory
from denote.cli import options
from denote.cli.files import inputs
from denote.cli.languages import SIMPL, Setup
from denote.cli.output import Status, complain, print_json, progress, styled, worst
from denote.core.errors import printable
from denote.core.memory import Config
from denote.core.source import Source

_VERDICTS: Final = {
    "correct": (Status.ANSWER, "green"),
    "incorrect": (Status.NEGATIVE, "bold red"),
    "incomplete": (Status.NEGATIVE, "yellow"),
}


def check(
    files: Annotated[
        list[str] | None,
        Argument(
            metavar="[FILE]...",
            help="Files to mark, or folders of them; - is standard input.",
            show_default=False,
        ),
    ] = None,
    texts: options.Texts = None,
    goal: Annotated[
        str | None, Option("--goal", metavar="TERM", help="The program that work must start from.")
    ] = None,
    lang: options.Lang = None,
    memory: options.Memory = None,
    strategy: options.Strategy = None,
    variant: options.Variant = None,
    rules: options.RuleFiles = None,
    without: options.Without = None,
    json: options.Json = False,
) -> Status:
    """Mark written traces and derivations, line by line.

    \b
    Example:
        denote check -e 'pred (succ (pred 0)) --> pred 0 --> 0'
    """
    setup = Setup(lang, variant, rules, without, strategy, memory)
    first_memory = setup.memory()
    several = len(files or ()) + len(texts or ()) > 1 or any(map(os.path.isdir, files or ()))

    def attempt(read: Callable[[], Source]) -> Status:
        try:
            with progress("marking"):
                source = read()
                marking = _marked(source, setup, goal, first_memory)
        except DenoteError as error:
            return complain(error)
        _report(marking, source.name, json=json, named=several)
        return _VERDICTS[marking.verdict][0]

    def statuses() -> Iterator[Status]:
        for path in files or ():
            try:
                yield from map(attempt, inputs(_files_at(path), None))
            except DenoteError as error:
                yield complain(error)
        if texts or not files:
            yield from map(attempt, inputs(None, texts))

    return worst(statuses())


def _files_at(path: str) -> list[str]:
    """A file, or the files in a folder that are not hidden."""
    if path == "-" or not os.path.isdir(path):
        return [path]
    try:
        paths = [os.path.join(path, name) for name in sorted(os.listdir(path)) if name[0] != "."]
    except OSError as error:
        raise DenoteError(f"{path}: cannot be read: {error.strerror}") from None
    if found := list(filter(os.path.isfile, paths)):
        return found
    raise DenoteError(f"{path}: there is no file in this folder")


def _marked(source: Source, setup: Setup, goal: str | None, memory: Memory | None) -> Marking:
    # Not at the top, so that other commands start sooner.
    from denote.marking import mark_pieces, read_work
    from denote.marking.scanning import only_programs

    if not setup.told(source.name) and "{" in source.code:
        setup = replace(setup, lang=SIMPL, _made=setup._made)  # Only SIMPL has memories.
    language, pieces = setup.read(
        only_programs(source), lambda it: read_work(it._definition, source, memory)
    )
    definition = language._definition
    start = None if goal is None else definition.reader.phrase(Source(goal, "--goal"))
    if isinstance(start, Memory):
        raise DenoteError("--goal takes a program; to give a memory, use --memory")
    if isinstance(start, Config):
        memory, start = start.memory, start.term
    return mark_pieces(definition, pieces, start, memory)


def _report(marking: Marking, file: str, *, json: bool, named: bool) -> None:
    if json:
        errors = [{"line": error.line, "message": error.message} for error in marking.errors]
        print_json(
            {"file": file, "verdict": marking.verdict, "errors": errors, "note": marking.note}
        )
        return
    verdict = styled(marking.verdict, _VERDICTS[marking.verdict][1])
    heading = f"{printable(file)}: {verdict}" if named else verdict
    print(heading + str(marking).removeprefix(marking.verdict))
