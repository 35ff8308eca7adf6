"""Puts the commands together."""

from collections.abc import Callable
from typing import Annotated

import typer

from denote import __version__
from denote.cli.commands import check, draw, prove, run, verify
from denote.cli.output import Status, reporting

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _show_version(asked: bool) -> None:
    if asked:
        print(f"denote {__version__}")
        raise typer.Exit


@app.callback()
def _denote(
    _: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Run programs in several styles of semantics, draw them, and prove that they agree.

    \b
    Example:
        denote compare -e 'succ (pred 0)'

    Exit status: 0 for an answer, 1 for a negative verdict, 2 for bad input, 3 for undecided.
    """


_COMMANDS: tuple[Callable[..., Status], ...] = (
    run.compare,
    run.run,
    draw.trace,
    draw.derive,
    draw.graph,
    draw.rules,
    prove.prove,
    check.check,
    verify.verify,
)
for _command in _COMMANDS:
    app.command()(reporting(_command))
