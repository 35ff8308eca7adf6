"""`denote definition` and `denote languages`."""

import warnings
from collections.abc import Iterator
from typing import Annotated

from denote import DenoteError, ParseError
from denote.cli import options
from denote.cli.format_options import Standalone, drawing, format_option
from denote.cli.languages import Setup
from denote.cli.output import Status, print_json, remark
from denote.shelf import SHELF


def definition(
    setup: Setup,
    format: Annotated[str | None, format_option("text, latex or html")] = None,
    standalone: Standalone = False,
) -> Status:
    """Print a language as a language file, or draw it as a book's figure.

    \b
    Example:
        denote definition --lang stlc
    """
    # Not at the top, so that the other commands start sooner.
    from denote.core.reports.figure import Figure
    from denote.render.formats.language_file import file_lines

    figure = Figure(setup.language()._definition)
    with drawing(Figure, format, json=False, standalone=standalone) as draw:
        draw(figure)
    if (format or "text").lower() != "text":
        return Status.ANSWER
    lacks = [*figure.lacks] or [*_unreadable("\n".join(file_lines(figure)))]
    for lack in lacks:
        remark(f"this file is not the same language: {lack}")
    return Status.UNDECIDED if lacks else Status.ANSWER


def _unreadable(text: str) -> Iterator[str]:
    from denote.core.files.layers import File
    from denote.shelf.loading import from_file

    try:
        with warnings.catch_warnings(action="ignore"):
            from_file(File("", "<definition>", text))
    except DenoteError as error:
        yield (
            f"line {error.line} cannot be read back: {error.message}"
            if isinstance(error, ParseError)
            else str(error)
        )


def languages(json: options.Json = False) -> Status:
    """List the languages that --lang knows by name.

    \b
    Example:
        denote languages --json
    """
    from denote.shelf.loading import variants_named

    for name, (source, about) in SHELF.items():
        if json:
            print_json(
                {"name": name, "source": source, "about": about, "variants": variants_named(name)}
            )
        else:
            also = f"; variants: {', '.join(own)}" if (own := variants_named(name)) else ""
            print(f"{name:13}{source:17}{about}{also}")
    return Status.ANSWER
