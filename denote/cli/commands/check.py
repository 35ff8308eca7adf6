"""`denote check`."""

from contextlib import suppress
from dataclasses import replace
from enum import StrEnum
from typing import Annotated

from typer import Option

from denote import DenoteError, Marking, Memory, ParseError
from denote.cli import options
from denote.cli.files import Input, inputs_in_folders
from denote.cli.languages import ARITH, SIMPL, AnyLanguage, Setup, built_in
from denote.cli.output import VERDICTS, Status, complain, print_json, progress, styled, worst
from denote.core.base.errors import printable
from denote.core.reading.divisions import warn_of_division
from denote.core.reading.source import Source
from denote.core.reports.marking import Kind
from denote.core.syntax.memory import Config, Phrase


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
    unreadable: Annotated[
        bool,
        Option(
            "--report-unreadable", help="Give a file that cannot be read the verdict `unreadable`."
        ),
    ] = False,
) -> Status:
    """Mark written traces and derivations, line by line.

    \b
    Example:
        denote check -e 'pred (succ (pred 0)) --> pred 0 --> 0'
    """
    first_memory = setup.memory()
    if goal is not None:
        setup = _for_goal(setup, source := Source(goal, "--goal"))
        if setup.told():
            warn_of_division(source, setup.language()._definition.term_reader.lexer)
    readers, several = inputs_in_folders(files, texts)

    def report(file: str, verdict: str, errors: object, note: str = "", more: str = "") -> None:
        if json:
            print_json({"file": file, "verdict": verdict, "errors": errors, "note": note})
        else:
            print(f"{printable(file)}: " * several + styled(verdict, VERDICTS[verdict][1]) + more)

    def attempt(file: Input) -> Status:
        try:
            with progress("marking"):
                marking = _marked(
                    file.read(), setup, goal, first_memory, kind.value if kind else None
                )
        except DenoteError as error:
            if unreadable:
                mistake: object = {"line": None, "message": str(error)}
                if isinstance(error, ParseError):
                    mistake = {"line": error.line, "message": error.message}
                report(file.name, "unreadable", [mistake])
            return complain(error)
        verdict, errors = marking.verdict, [*map(vars, marking.errors)]
        report(file.name, verdict, errors, marking.note, str(marking).removeprefix(verdict))
        return VERDICTS[verdict][0]

    return worst(map(attempt, readers))


def _for_goal(setup: Setup, goal: Source) -> Setup:
    """Let the goal settle the language, so that no work passes by being read in the other."""
    try:
        name, start = setup.read(goal, lambda it: _goal(it, goal))
    except ParseError:
        if setup.told():
            raise
        with suppress(ParseError):  # `f 1` looks like a typo of arith, but the work may be SIMPL.
            _goal(built_in(SIMPL), goal)
            return setup
        raise
    if isinstance(start, Memory):
        raise DenoteError("--goal takes a program; to give a memory, use --memory")
    is_in_both = name == ARITH and start in built_in(ARITH)._definition.values
    return setup if is_in_both or setup.lang else replace(setup, lang=name)


def _goal(language: AnyLanguage, goal: Source) -> Phrase:
    reader = language._definition.reader
    return reader.program(goal) if reader.judgments.count(goal) else reader.phrase(goal)


def _marked(
    source: Source, setup: Setup, goal: str | None, memory: Memory | None, kind: Kind | None
) -> Marking:
    # Not at the top, so that other commands start sooner.
    from denote.marking import Work, mark
    from denote.marking.reading.scanning import only_programs

    name, work = setup.read(source, lambda it: Work(it._definition, source, memory), only_programs)
    language = setup.language(name)
    start = None if goal is None else _goal(language, Source(goal, "--goal"))
    if isinstance(start, Config):
        memory, start = start.memory, start.term
        work = Work(language._definition, source, memory)
    assert not isinstance(start, Memory)
    return mark(language._definition, work, start, memory, kind)
