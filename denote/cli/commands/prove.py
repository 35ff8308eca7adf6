"""`denote prove` and `denote equiv`."""

from typing import Annotated, Final

from typer import Argument, Option

from denote import Proof
from denote.cli import options
from denote.cli.languages import Setup
from denote.cli.output import Status, print_json, progress, remark, styled, worst
from denote.core.reading.source import Source

_VERDICTS: Final = {
    "proved": (Status.ANSWER, "green"),
    "refuted": (Status.NEGATIVE, "bold red"),
    "tested": (Status.UNDECIDED, "yellow"),
}
Verbose = Annotated[
    bool, Option("--verbose", help="Print each lemma, its induction and its cases.")
]


def prove(
    setup: Setup,
    verbose: Verbose = False,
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
        return Status.ANSWER
    return _reported(proof, verbose, json)


def equiv(
    left: Annotated[str, Argument(metavar="LEFT", help="A term, which may hold metavariables.")],
    right: Annotated[str, Argument(metavar="RIGHT", help="Another one.")],
    setup: Setup,
    verbose: Verbose = False,
    json: options.Json = False,
) -> Status:
    """Prove that two terms mean the same, whatever stands for their metavariables, or refute it.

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
    return _reported(Proof((verdict,)), verbose, json)


def _reported(proof: Proof, verbose: bool, json: bool) -> Status:
    if json:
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
