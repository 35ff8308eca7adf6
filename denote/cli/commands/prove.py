"""`denote prove`."""

from typing import Annotated, Final

from typer import Option

from denote.cli import options
from denote.cli.languages import Setup
from denote.cli.output import Status, print_json, progress, remark, styled, worst

_VERDICTS: Final = {
    "proved": (Status.ANSWER, "green"),
    "refuted": (Status.NEGATIVE, "bold red"),
    "tested": (Status.UNDECIDED, "yellow"),
}


def prove(
    setup: Setup,
    verbose: Annotated[
        bool, Option("--verbose", help="Print each lemma, its induction and its cases.")
    ] = False,
    json: options.Json = False,
) -> Status:
    """Prove the theorems from the rules, or refute them.

    \b
    Example:
        denote prove --variant funny1
    """
    language = setup.language()
    with progress("proving"):
        proof = language.prove()
    if not proof:
        remark(
            f"{language.name} has one style at most and states no theorem, "
            "so there is nothing to prove"
        )
    elif json:
        for verdict in proof:
            found = verdict.counterexample
            print_json(
                {
                    "theorem": verdict.theorem,
                    "verdict": verdict.verdict,
                    "counterexample": None if found is None else str(found),
                    "statement": verdict.statement,
                    "details": list(verdict.details),
                }
            )
    else:
        print(*map(_coloured, (proof.in_full() if verbose else str(proof)).split("\n")), sep="\n")
    return worst(_VERDICTS[verdict.verdict][0] for verdict in proof)


def _coloured(line: str) -> str:
    word, space, rest = line.partition(" ")
    return styled(word, _VERDICTS[word][1]) + space + rest if word in _VERDICTS else line
