"""`denote check`."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from enum import StrEnum
from typing import Annotated, Final

from typer import Option

from denote import DenoteError, Marking, Memory, ParseError, arith
from denote.cli import options
from denote.cli.files import inputs_in_folders
from denote.cli.languages import ARITH, SIMPL, AnyLanguage, Setup
from denote.cli.output import Status, complain, print_json, progress, styled, worst
from denote.core.base.errors import printable
from denote.core.reading.source import Source
from denote.core.reports.marking import Kind
from denote.core.syntax.memory import Config, Phrase

_VERDICTS: Final = {
    "correct": (Status.ANSWER, "green"),
    "incorrect": (Status.NEGATIVE, "bold red"),
    "incomplete": (Status.NEGATIVE, "yellow"),
}


class KindName(StrEnum):
    TRACE = "trace"
    STEP = "step"
    BIG_STEP = "big-step"


def check(
    files: options.FilesOrFolders = None,
    texts: options.Texts = None,
    goal: Annotated[
        str | None, Option("--goal", metavar="TERM", help="The program that work must start from.")
    ] = None,
    kind: Annotated[
        KindName | None, Option("--kind", case_sensitive=False, help="What the work must be.")
    ] = None,
    *,
    setup: Setup,
    json: options.Json = False,
) -> Status:
    """Mark written traces and derivations, line by line.

    \b
    Example:
        denote check -e 'pred (succ (pred 0)) --> pred 0 --> 0'
    """
    first_memory = setup.memory()
    if goal is not None:
        setup = _for_goal(setup, Source(goal, "--goal"))
    readers, several = inputs_in_folders(files, texts)

    def attempt(read: Callable[[], Source]) -> Status:
        try:
            with progress("marking"):
                source = read()
                marking = _marked(source, setup, goal, first_memory, kind.value if kind else None)
        except DenoteError as error:
            return complain(error)
        _report(marking, source.name, json=json, named=several)
        return _VERDICTS[marking.verdict][0]

    return worst(map(attempt, readers))


def _for_goal(setup: Setup, goal: Source) -> Setup:
    """Let the goal settle the language, so that no work passes by being read in the other."""

    def read(language: AnyLanguage) -> Phrase:
        return language._definition.reader.phrase(goal)

    try:
        language, start = setup.read(goal, read)
    except ParseError:
        if setup.told():
            raise
        with suppress(ParseError):  # `f 1` looks like a typo of arith, but the work may be SIMPL.
            read(Setup(SIMPL).language())
            return setup
        raise
    if isinstance(start, Memory):
        raise DenoteError("--goal takes a program; to give a memory, use --memory")
    is_arith = isinstance(start, arith.Term)
    is_in_both = is_arith and start in language._definition.values
    return setup if is_in_both else replace(setup, lang=ARITH if is_arith else SIMPL)


def _marked(
    source: Source, setup: Setup, goal: str | None, memory: Memory | None, kind: Kind | None
) -> Marking:
    # Not at the top, so that other commands start sooner.
    from denote.marking import mark_pieces, read_work
    from denote.marking.scanning import only_programs

    if not setup.told(source.name) and "{" in source.code:
        setup = replace(setup, lang=SIMPL)  # Only SIMPL has memories.
    language, pieces = setup.read(
        only_programs(source), lambda it: read_work(it._definition, source, memory)
    )
    definition = language._definition
    start = None if goal is None else definition.reader.phrase(Source(goal, "--goal"))
    if isinstance(start, Config):
        memory, start = start.memory, start.term
    assert not isinstance(start, Memory)
    return mark_pieces(definition, pieces, start, memory, kind)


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
