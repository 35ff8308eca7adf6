"""The `denote` command: arguments, files and exit status. There are no semantics here."""

import gc
import io
import signal
import sys
import warnings

from denote.cli.app import app
from denote.cli.output import remark

__all__ = ["main"]


def main() -> None:
    """Run the command line. Only here does denote touch the state of the process."""
    # The default actions stop at once and in silence, even inside the solver.
    for name in ("SIGINT", "SIGPIPE"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), signal.SIG_DFL)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    warnings.showwarning = lambda message, *_: remark(f"denote: warning: {message}")
    gc.set_threshold(100_000)  # Large terms hold no cycles, so collecting often only costs time.
    app(prog_name="denote")
