"""The options that choose a format, and the printing of a drawing."""

import shutil
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Annotated, Any

from typer import Option

from denote import DenoteError
from denote.cli.output import in_colour, styled


def format_option(choices: str) -> Any:
    return Option("--format", metavar="FORMAT", help=f"{choices}; text if left out.")


WorkFormat = Annotated[str | None, format_option("text, outline, latex, html or json")]
Standalone = Annotated[
    bool, Option("--standalone", help="With --format latex, print a whole document.")
]
Limit = Annotated[
    int | None,
    Option(
        "--limit", metavar="N", min=1, help="Cut the drawing short after this many steps or nodes."
    ),
]


def chosen_format(format: str | None, json: bool) -> str:
    chosen = ("json" if json else "text") if format is None else format.lower()
    if json and chosen != "json":
        raise DenoteError("--json is short for --format json, so give only one of them")
    return chosen


@contextmanager
def drawing(
    kind: type,
    format: str | None,
    json: bool,
    *,
    standalone: bool = False,
    trees: bool = False,
    limit: int | None = None,
) -> Iterator[Callable[[object], None]]:
    """A way to print things of one kind, which all go into one document."""
    # Not at the top, so that the other commands start sooner.
    from denote.render.canvas import Canvas, check_format
    from denote.render.views import View, unpainted

    chosen: Any = chosen_format(format, json)
    check_format(kind, chosen)
    is_text = chosen == "text"
    paint = styled if is_text and in_colour() else unpainted
    columns = shutil.get_terminal_size().columns if is_text and sys.stdout.isatty() else None
    canvas = Canvas(View(chosen, standalone, trees, columns, limit, paint=paint))
    yield lambda thing: sys.stdout.writelines(canvas.add(thing))
    sys.stdout.writelines(canvas.close())
