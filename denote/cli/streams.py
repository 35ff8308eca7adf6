"""The standard streams, which may be closed, full or broken."""

import errno
import io
import os
import select
import signal
import sys
from contextlib import suppress
from typing import Any


class LostResults(BaseException):
    """Standard output takes no more. No handler of other errors must take this for its own."""


class _Outlet(io.RawIOBase):
    """A stream that drops all text after a failure. If it is vital, it first says so."""

    def __init__(self, raw: Any, *, is_vital: bool) -> None:
        self._raw, self._is_vital, self._has_failed = raw, is_vital, False

    def writable(self) -> bool:
        return True

    def isatty(self) -> bool:
        return bool(self._raw.isatty())

    def fileno(self) -> int:
        return int(self._raw.fileno())

    def write(self, data: Any) -> int:
        if self._has_failed:
            return len(data)
        try:
            while (written := self._raw.write(data)) is None:  # It was left non-blocking.
                select.select([], [self._raw], [])
        except OSError as error:
            self._has_failed = True
            if self._is_vital and error.errno == errno.EPIPE and hasattr(signal, "SIGPIPE"):
                signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # As in `denote run | head`.
                signal.raise_signal(signal.SIGPIPE)
            if self._is_vital:
                is_closed = error.errno == errno.EBADF
                raise LostResults(
                    "standard output is closed" if is_closed else error.strerror
                ) from None
            return len(data)
        return int(written)


def guard_streams() -> None:
    """From now on output is UTF-8, lost results raise `LostResults`, and lost messages pass."""
    for number, stream in enumerate((sys.stdin, sys.stdout, sys.stderr)):
        if stream is None:
            _plug(number)
    sys.stdout = _guarded(sys.stdout, 1)
    sys.stderr = _guarded(sys.stderr, 2)


def _plug(number: int) -> None:
    """Keep other files off a closed stream's number. Open the wrong way round, it still fails."""
    with suppress(OSError):
        os.fstat(number)
        return
    os.dup2(os.open(os.devnull, os.O_RDONLY if number else os.O_WRONLY), number)


def _guarded(stream: Any, number: int) -> Any:
    raw: object
    if stream is None:
        raw, by_lines = io.FileIO(number, "w", closefd=False), True
    elif isinstance(stream, io.TextIOWrapper):
        stream.flush()
        raw = getattr(stream.buffer, "raw", stream.buffer)
        by_lines = stream.line_buffering or stream.write_through
    else:
        return stream
    buffer = io.BufferedWriter(_Outlet(raw, is_vital=number == 1))
    return io.TextIOWrapper(buffer, "utf-8", "backslashreplace", line_buffering=by_lines)


def read_input(most: int) -> bytes:
    """Standard input, to its end or to so many bytes."""
    data = bytearray()
    while len(data) < most:
        try:
            if not (more := os.read(0, min(most - len(data), 1 << 20))):
                break
            data += more
        except BlockingIOError:
            select.select([0], [], [])
    return bytes(data)
