"""Reads the files and texts that a command is given."""

import os
import sys
from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from denote import DenoteError
from denote.cli.streams import read_input
from denote.core.base import limits
from denote.core.reading.source import Source, decode, read_path


class Input(NamedTuple):
    """A file or a text, and the way to read it. A command can go on past one that fails."""

    name: str
    read: Callable[[], Source]


def _file(path: str) -> Input:
    hint = "; to give the text itself, use -e" if " " in path else ""
    return Input("<stdin>" if path == "-" else path, partial(read_file, path, hint))


def read_file(path: str, hint: str = "") -> Source:
    """The text of a file, or of standard input for `-`. `hint` is for a file that is missing."""
    return Source(read_text(path, hint), "<stdin>" if path == "-" else path)


def read_text(path: str, hint: str = "") -> str:
    if path != "-":
        return read_path(path, hint)
    try:
        return decode(read_input(limits.FILE_BYTES + 1), "<stdin>")
    except OSError as error:
        raise DenoteError(f"<stdin>: cannot be read: {error.strerror}") from None


def inputs(files: list[str] | None, texts: list[str] | None) -> Iterator[Input]:
    if not files and not texts:
        if sys.stdin is None or sys.stdin.isatty():
            raise DenoteError("give a file, - for standard input, or -e with a text")
        files = ["-"]
    yield from map(_file, files or ())
    yield from (Input("-e", partial(Source, text, "-e")) for text in texts or ())


def inputs_in_folders(
    paths: list[str] | None, texts: list[str] | None
) -> tuple[Iterator[Input], bool]:
    """`inputs`, where a folder stands for all below it but the hidden; and if they are many."""
    is_many = len(paths or ()) + len(texts or ()) > 1 or any(map(os.path.isdir, paths or ()))
    named = (read for path in paths or () for read in _below(path))
    return chain(named, inputs(None, texts) if texts or not paths else ()), is_many


def _below(path: str) -> Iterator[Input]:
    if path == "-" or not os.path.isdir(path):
        yield _file(path)
        return
    errors: list[OSError] = []
    files = []
    for folder, inner, names in os.walk(path, onerror=errors.append):
        inner[:] = [name for name in inner if not name.startswith(".")]
        files += [os.path.join(folder, name) for name in names if not name.startswith(".")]
        # A link to a folder is not followed, as it may lead in a circle; reading it says so.
        files += filter(os.path.islink, (os.path.join(folder, name) for name in inner))
    yield from (_file(file) for file in sorted(files) if not Path(file).is_fifo())
    for error in errors:
        yield _refused(error.filename, f"cannot be read: {error.strerror}")
    if not files and not errors:
        yield _refused(path, "there is no file in this folder")


def _refused(path: str, reason: str) -> Input:
    def refuse() -> Source:
        raise DenoteError(f"{path}: {reason}")

    return Input(path, refuse)
