"""The `denote` command: arguments, files and exit status. There are no semantics here."""

import gc
import signal
import sys
import warnings

from denote.cli.app import app
from denote.cli.output import Status, remark
from denote.cli.streams import LostResults, guard_streams

__all__ = ["main"]


def main() -> None:
    """Run the command line. Only here does denote touch the state of the process."""
    # The default action stops at once and in silence, even inside the solver.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    guard_streams()
    warnings.showwarning = lambda message, *_: remark(f"denote: warning: {message}")
    gc.set_threshold(100_000)  # Large terms hold no cycles, so collecting often only costs time.
    try:
        try:
            app(prog_name="denote")
        finally:
            sys.stdout.flush()
    except LostResults as error:
        remark(f"denote: cannot write the results: {error}")
        sys.exit(Status.BAD_INPUT)
