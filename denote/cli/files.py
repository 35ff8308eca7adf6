"""Reads the files and texts that a command is given."""

import sys
from collections.abc import Callable, Iterator
from functools import partial

from denote import DenoteError
from denote.core import limits
from denote.core.source import Source, decode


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
