"""`denote prove` and `denote equiv`."""

from typing import Annotated, Final

from typer import Argument, Option

from denote import Proof, draw
from denote.cli import options
from denote.cli.format_options import chosen_format, format_option
from denote.cli.languages import Setup
from denote.cli.output import VERDICTS, Status, print_json, progress, remark, styled, worst
from denote.core.base.arguments import one_of
from denote.core.reading.source import Source

_FINDINGS: Final = "theorem", "verdict", "counterexample", "statement", "details"
_GROUNDS: Final = "claims", "definitions", "axioms"

Verbose = Annotated[
    bool, Option("--verbose", help="Print each lemma, its induction and its cases.")
]


def prove(
    setup: Setup,
    theorems: Annotated[
        list[str] | None,
        Option("--theorem", metavar="NAME", help="Only this theorem. It may be given again."),
    ] = None,
    verbose: Verbose = False,
    format: Annotated[str | None, format_option("text, html, json or coq")] = None,
    json: options.Json = False,
) -> Status:
    """Try to prove or refute each theorem of a language; else report it as tested.

    \b
    Example:
        denote prove --variant funny1
    """
    chosen = one_of(
        chosen_format(format, json), ("text", "html", "json", "coq"), "format of a proof"
    )
    language = setup.language()
    with progress("proving"):
        proof = language.prove(*theorems or ())
    if chosen == "coq":
        from denote.proof.coq.export import coq_file  # Not at the top, so that `run` starts sooner.

        text, unplanned = coq_file(language._definition, proof)
        print(text, end="")
        for note in unplanned:
            remark(note)
    elif not proof:
        remark(
            f"{language.name} has one style at most and states no theorem, "
            "so there is nothing to prove"
        )
    elif chosen == "html":
        print(draw(proof, "html"))
    else:
        _report(proof, verbose, chosen == "json")
    return _status(proof)


def equiv(
    left: Annotated[str, Argument(metavar="LEFT", help="A term, which may hold metavariables.")],
    right: Annotated[str, Argument(metavar="RIGHT", help="The term to compare it with.")],
    setup: Setup,
    verbose: Verbose = False,
    json: options.Json = False,
) -> Status:
    """Try to prove or refute that two terms with metavariables mean the same.

    \b
    Example:
        denote equiv 'pred (succ nv)' 'nv'
    """
    sources = Source(left, "LEFT"), Source(right, "RIGHT")
    name, sides = setup.read(
        sources[0],
        lambda it: [it._definition.read_law(source) for source in sources],
        lambda _: f"{left};\n{right}",
    )
    with progress("proving"):
        verdict = setup.language(name).equivalent(*sides)
    _report(proof := Proof((verdict,)), verbose, json)
    return _status(proof)


def _report(proof: Proof, verbose: bool, json: bool) -> None:
    if json:
        for verdict in proof:
            print_json({key: getattr(verdict, key) for key in (*_FINDINGS, *_GROUNDS)})
    else:
        print(*map(_coloured, (proof.in_full() if verbose else str(proof)).split("\n")), sep="\n")


def _status(proof: Proof) -> Status:
    return worst(VERDICTS[verdict.verdict][0] for verdict in proof)


def _coloured(line: str) -> str:
    word, space, rest = line.partition(" ")
    return styled(word, VERDICTS[word][1]) + space + rest if word in VERDICTS else line
