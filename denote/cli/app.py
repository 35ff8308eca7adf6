"""Puts the commands together."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from denote import __version__
from denote.cli.commands import check, definition, draw, prove, run, verify
from denote.cli.languages import Setup
from denote.cli.output import Status, reporting

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)


class _Command(TyperCommand):
    """Keeps what some versions of Typer let slip out of the help and the messages."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        try:
            return super().parse_args(ctx, args)
        except typer.BadParameter as error:
            error.message = error.message.removeprefix("Value error, ")
            raise

    def get_help(self, ctx: Any) -> str:
        for parameter in self.params:
            if parameter.param_type_name == "argument":
                vars(parameter)["display_type_rich"] = lambda **_: None  # No `<list[str]>`.
        return super().get_help(ctx).replace("\\[", "[")  # An escape for Rich, which is not used.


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


def _with_setup(command: Callable[..., Status]) -> Callable[..., Status]:
    """A command that has the options of a `Setup` in place of its parameter `setup`."""
    own = inspect.signature(command).parameters
    if "setup" not in own:
        return command
    shared = dict(inspect.signature(Setup).parameters)
    if "files" not in own:
        del shared["memory_text"]

    @wraps(command)
    def run(**given: Any) -> Status:
        setup = Setup(**{name: given.pop(name) for name in shared})
        return command(setup=setup, **given)

    groups = (shared.values() if name == "setup" else [each] for name, each in own.items())
    options = [each.replace(kind=each.KEYWORD_ONLY) for group in groups for each in group]
    vars(run)["__signature__"] = inspect.Signature(options)
    run.__annotations__ = {each.name: each.annotation for each in options}
    return run


_COMMANDS: tuple[Callable[..., Status], ...] = (
    run.compare,
    run.run,
    draw.trace,
    draw.derive,
    draw.graph,
    draw.rules,
    definition.definition,
    definition.languages,
    prove.prove,
    prove.equiv,
    check.check,
    verify.verify,
)
for _command in _COMMANDS:
    # The whole first line, which Typer would cut short in the list of commands.
    _summary = (_command.__doc__ or "").partition("\n")[0]
    app.command(cls=_Command, short_help=_summary)(reporting(_with_setup(_command)))
