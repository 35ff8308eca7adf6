"""`denote verify`."""

from enum import StrEnum
from typing import Annotated, Final

from typer import Option

from denote import DenoteError, Derivation
from denote.cli import options
from denote.cli.files import Input, inputs_in_folders
from denote.cli.format_options import Limit, Standalone, WorkFormat, chosen_format, drawing
from denote.cli.output import (
    VERDICTS,
    Status,
    complain,
    print_json,
    progress,
    remark,
    styled,
    worst,
)
from denote.core.base.errors import printable

_JSON_KEYS: Final = "verdict", "failing", "memory", "final_memory"


class Show(StrEnum):
    DERIVATION = "derivation"
    ANNOTATED = "annotated"


def verify(
    files: options.FilesOrFolders = None,
    texts: options.Texts = None,
    show: Annotated[
        Show | None,
        Option(
            "--show",
            case_sensitive=False,
            help="Draw a valid triple's derivation, or its program with assertions.",
        ),
    ] = None,
    format: WorkFormat = None,
    standalone: Standalone = False,
    limit: Limit = None,
    timeout: Annotated[
        float | None,
        Option("--timeout", metavar="SECONDS", help="The solver's time for each condition."),
    ] = None,
    json: options.Json = False,
) -> Status:
    """Decide Hoare triples of SIMPL.

    \b
    Example:
        denote verify -e '{ x = 0 } while x < 9 invariant x <= 9 do x := x + 1 od { x = 9 }'
    """
    # Not at the top, so that arith starts sooner.
    from denote.simpl.hoare.checking import verify_source
    from denote.simpl.hoare.verification import TIMEOUT

    chosen = chosen_format(format, json)
    is_document = chosen not in ("text", "json")
    show = show or (Show.DERIVATION if is_document else None)
    if show is Show.ANNOTATED and chosen == "outline":
        format = "text"  # A program has only the one layout.
    readers, several = inputs_in_folders(files, texts)

    def attempt(file: Input) -> Status:
        try:
            with progress("verifying"):
                source = file.read()
                found = verify_source(source, TIMEOUT if timeout is None else timeout)
            heading = f"{printable(source.name)}: " if several else ""
            status, colour = VERDICTS[found.verdict]
            if chosen == "json":
                fields = {key: getattr(found, key) for key in _JSON_KEYS}
                failures = [vars(failure) for failure in found.failures]
                print_json({"file": source.name, **fields, "failures": failures})
            elif is_document:
                remark(f"{heading}{found}")
            else:
                print(heading + str(found).replace(found.verdict, styled(found.verdict, colour), 1))
            if show and found.verdict == "valid":
                draw(found.derivation() if show is Show.DERIVATION else found.annotated())
            return status
        except DenoteError as error:
            return complain(error)

    with drawing(Derivation, format, json, standalone=standalone, limit=limit) as draw:
        return worst(map(attempt, readers))
