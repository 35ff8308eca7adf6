"""Reads the files and texts that a command is given."""

import os
import sys
from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain
from pathlib import Path

from denote import DenoteError
from denote.core.base import limits
from denote.core.reading.source import Source, decode


def read_file(path: str) -> Source:
    """The text of a file, or of standard input for `-`."""
    name = "<stdin>" if path == "-" else path
    try:
        # One byte past the limit shows that a file is too large, even an endless one.
        with open(0 if path == "-" else path, "rb", closefd=path != "-") as file:
            data = file.read(limits.FILE_BYTES + 1)
    except FileNotFoundError:
        hint = "; to give a program's text, use -e" if " " in path else ""
        raise DenoteError(f"{name}: there is no such file{hint}") from None
    except IsADirectoryError:
        raise DenoteError(f"{name}: this is a folder, not a file") from None
    except OSError as error:
        raise DenoteError(f"{name[:200]}: cannot be read: {error.strerror}") from None
    return Source(decode(data, name), name)


def inputs(files: list[str] | None, texts: list[str] | None) -> Iterator[Callable[[], Source]]:
    """A way to read each input, so that a command can go on past one that fails."""
    if not files and not texts:
        if sys.stdin is None or sys.stdin.isatty():
            raise DenoteError("give a file, - for standard input, or -e with a text")
        files = ["-"]
    yield from (partial(read_file, path) for path in files or ())
    yield from (partial(Source, text, "-e") for text in texts or ())


def inputs_in_folders(
    paths: list[str] | None, texts: list[str] | None
) -> tuple[Iterator[Callable[[], Source]], bool]:
    """`inputs`, where a folder stands for all below it but the hidden; and if they are many."""
    is_many = len(paths or ()) + len(texts or ()) > 1 or any(map(os.path.isdir, paths or ()))
    named = (read for path in paths or () for read in _below(path))
    return chain(named, inputs(None, texts) if texts or not paths else ()), is_many


def _below(path: str) -> Iterator[Callable[[], Source]]:
    if path == "-" or not os.path.isdir(path):
        yield partial(read_file, path)
        return
    errors: list[OSError] = []
    files = []
    for folder, inner, names in os.walk(path, onerror=errors.append):
        inner[:] = [name for name in inner if not name.startswith(".")]
        files += [os.path.join(folder, name) for name in names if not name.startswith(".")]
        # A link to a folder is not followed, as it may lead in a circle; reading it says so.
        files += filter(os.path.islink, (os.path.join(folder, name) for name in inner))
    yield from (partial(read_file, file) for file in sorted(files) if not Path(file).is_fifo())
    for error in errors:
        yield partial(_refuse, f"{error.filename}: cannot be read: {error.strerror}")
    if not files and not errors:
        yield partial(_refuse, f"{path}: there is no file in this folder")


def _refuse(message: str) -> Source:
    raise DenoteError(message)
