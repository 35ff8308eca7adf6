"""What the commands print, where it goes, and the exit status."""

import os
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from enum import IntEnum
from functools import wraps
from typing import Final, ParamSpec

import typer

from denote import DenoteError, ParseError
from denote.cli.language_files import users_mistake
from denote.core.base.errors import printable
from denote.render.formats.json_text import json_text

P = ParamSpec("P")


class Status(IntEnum):
    ANSWER = 0
    NEGATIVE = 1
    BAD_INPUT = 2
    UNDECIDED = 3


VERDICTS: Final = {
    **dict.fromkeys(("agree", "correct", "valid", "proved"), (Status.ANSWER, "green")),
    **dict.fromkeys(("disagree", "incorrect", "invalid", "refuted"), (Status.NEGATIVE, "bold red")),
    **dict.fromkeys(("undecided", "unproved", "tested"), (Status.UNDECIDED, "yellow")),
    "incomplete": (Status.NEGATIVE, "yellow"),
    "unreadable": (Status.BAD_INPUT, "yellow"),
}


def worst(statuses: Iterable[Status]) -> Status:
    """The status of several results together. It takes them all, so every one gets printed."""
    seen = set(statuses)
    order = Status.BAD_INPUT, Status.NEGATIVE, Status.UNDECIDED
    return next((status for status in order if status in seen), Status.ANSWER)


def reporting(command: Callable[P, Status]) -> Callable[P, None]:
    """Turn a command's status into the exit status, and its errors into messages."""

    @wraps(command)
    def run(*arguments: P.args, **named: P.kwargs) -> None:
        try:
            status = command(*arguments, **named)
        except DenoteError as error:
            status = complain(error)
        except MemoryError as error:
            status = complain(error, "out of memory")
        except (Exception, SystemExit) as error:
            if not (message := users_mistake(error)) and not isinstance(error, OSError):
                raise
            status = complain(error, message)
        raise typer.Exit(status)

    return run


def complain(error: BaseException, message: str = "") -> Status:
    """Report bad input on standard error, with the error's notes."""
    opening = "" if isinstance(error, ParseError) and not message else "denote: "
    remark("\n".join([f"{opening}{message or error}", *getattr(error, "__notes__", ())]))
    return Status.BAD_INPUT


def remark(text: str) -> None:
    """Say something that is not a result."""
    if sys.stderr.isatty():
        sys.stdout.flush()
    print(*map(printable, text.split("\n")), sep="\n", file=sys.stderr)


def out_of_fuel(fuel: int, *, loops: bool = False) -> Status:
    remark(
        "the program loops: it comes back to a state that it was in, so no fuel is enough"
        if loops
        else f"out of fuel, so there is no result; give --fuel more than {fuel} to go further"
    )
    return Status.UNDECIDED


def print_json(value: object) -> None:
    print(json_text(value))


def in_colour() -> bool:
    return sys.stdout.isatty() and not os.environ.get("NO_COLOR")


def styled(text: str, style: str) -> str:
    """`text` in a style of Rich, such as `bold red`, on a terminal, and plain anywhere else."""
    if not in_colour():
        return text
    from rich.style import Style

    return Style.parse(style).render(text)


@contextmanager
def progress(doing: str) -> Iterator[None]:
    """On a terminal, show how long the block has been at work, once that is over a second."""
    if not sys.stderr.isatty():
        yield
        return
    done, began = threading.Event(), time.monotonic()

    def tick() -> None:
        shown = ""
        while not done.wait(1):
            shown = f"{doing}... {time.monotonic() - began:.0f} s (Ctrl-C stops)"
            print(f"\r{shown}", end="", file=sys.stderr, flush=True)
        if shown:
            print(f"\r{' ' * len(shown)}\r", end="", file=sys.stderr, flush=True)

    ticker = threading.Thread(target=tick, daemon=True)
    ticker.start()
    try:
        yield
    finally:
        done.set()
        ticker.join()
