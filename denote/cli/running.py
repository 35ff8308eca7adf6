"""`denote compare` and `denote run`."""

from collections.abc import Iterator, Sequence
from enum import StrEnum
from typing import Annotated, Any, Final

from typer import Option

from denote import Comparison, Node, Outcome, OutOfFuel, Stuck, Value, arith
from denote.arith.notation import as_checker_prints
from denote.cli import options
from denote.cli.languages import Setup
from denote.cli.output import Status, out_of_fuel, print_json, progress, remark, styled, width
from denote.cli.programs import Batch, for_each_input
from denote.core.comparisons import STYLES, reasons
from denote.core.limits import FUEL
from denote.core.memory import term_of
from denote.core.notation import brief, show

_VERDICTS: Final = {
    "agree": (Status.ANSWER, "green"),
    "disagree": (Status.NEGATIVE, "bold red"),
    "undecided": (Status.UNDECIDED, "yellow"),
}
_OUTCOMES: Final = {Value: "value", Stuck: "wrong", OutOfFuel: "out-of-fuel"}


class Style(StrEnum):
    SMALL = "small"
    BIG = "big"
    DENOTATIONAL = "denotational"


def compare(
    files: options.Files = None,
    texts: options.Texts = None,
    lang: options.Lang = None,
    memory: options.Memory = None,
    strategy: options.Strategy = None,
    variant: options.Variant = None,
    rules: options.RuleFiles = None,
    without: options.Without = None,
    fuel: options.Fuel = FUEL,
    json: options.Json = False,
) -> Status:
    """Run each program in three styles, side by side.

    \b
    Example:
        denote compare -e 'iszero (pred (succ 0))'
    """

    def work(batch: Batch) -> Iterator[Status]:
        with progress("comparing"):
            found = [batch.language.compare(term, batch.memory, fuel=fuel) for term in batch.terms]
        if json:
            for comparison in found:
                print_json(_comparison_json(comparison))
        elif found:
            if len(files or ()) > 1:
                print(styled(f"{brief(batch.name, 200)}:", "bold"))
            print(*_table(found), sep="\n")
        if any(comparison.verdict == "undecided" for comparison in found):
            out_of_fuel(fuel)
        return (_VERDICTS[comparison.verdict][0] for comparison in found)

    return for_each_input(
        files, texts, Setup(lang, variant, rules, without, strategy, memory), work
    )


def _outcome_json(outcome: Outcome[object], result: object) -> dict[str, object]:
    fields = {"outcome": _OUTCOMES[type(outcome)], "result": result}
    if outcome.steps is not None:
        fields["steps"] = outcome.steps
    if isinstance(outcome, Stuck):
        fields["reason"] = outcome.reason
    return fields


def _comparison_json(comparison: Comparison[object]) -> dict[str, object]:
    outcomes = comparison.small, comparison.big, comparison.denotational
    styles = zip(Style, map(_outcome_json, outcomes, comparison.results), strict=True)
    return {
        "program": str(term_of(comparison.program)),
        "verdict": comparison.verdict,
        **{style.value: fields for style, fields in styles},
        "notes": comparison.notes,
    }


def _table(comparisons: Sequence[Comparison[object]]) -> Iterator[str]:
    """A row for each program, or a block for each where rows would be too wide."""
    results = [comparison._cells() for comparison in comparisons]
    widths = [max(map(len, column)) for column in zip(STYLES, *results, strict=True)]
    room = width() - sum(widths) - len("undecided") - 8
    programs = [brief(term_of(each.program), room if room >= 30 else 100) for each in comparisons]
    widths.insert(0, max(map(len, ["program", *programs])))
    fits = widths[0] <= room

    def row(cells: Sequence[str]) -> str:
        return "".join(cell.ljust(size + 2) for cell, size in zip(cells, widths, strict=True))

    if fits:
        yield styled(row(["program", *STYLES]) + "verdict", "bold")
    for comparison, program, cells in zip(comparisons, programs, results, strict=True):
        verdict = styled(comparison.verdict, _VERDICTS[comparison.verdict][1])
        if fits:
            yield row([program, *cells]) + verdict
        else:
            yield styled(program, "bold")
            for label, cell in zip((*STYLES, "verdict"), (*cells, verdict), strict=True):
                yield f"  {label:14}{cell}"
        for note in (*reasons(comparison), *comparison.notes):
            yield styled(f"  {note}", "dim")


def run(
    files: options.Files = None,
    texts: options.Texts = None,
    style: Annotated[
        Style, Option("--style", case_sensitive=False, help="The style to run.")
    ] = Style.SMALL,
    lang: options.Lang = None,
    memory: options.Memory = None,
    strategy: options.Strategy = None,
    variant: options.Variant = None,
    rules: options.RuleFiles = None,
    without: options.Without = None,
    fuel: options.Fuel = FUEL,
    json: options.Json = False,
) -> Status:
    """Print the result of each program, one a line.

    \b
    Example:
        denote run --memory '{x -> 7}' -e 'y := x * x'
    """

    def work(batch: Batch) -> Iterator[Status]:
        observe = batch.language._definition.observe
        for term in batch.terms:
            with progress("running"):
                outcome = _run(batch, term, style, fuel)
            if json:
                result = observe(outcome.value) if isinstance(outcome, Value) else None
                print_json({"program": str(term), **_outcome_json(outcome, result)})
            elif isinstance(outcome, Value):
                is_arith = isinstance(term, arith.Term)
                print(show(observe(outcome.value) if is_arith else outcome.value))
            elif isinstance(outcome, OutOfFuel):
                print(outcome)
            elif isinstance(outcome.term, arith.Term) and style is Style.SMALL:
                print(as_checker_prints(outcome.term))
            else:
                print("wrong")
                remark(outcome.reason)
            yield out_of_fuel(fuel) if isinstance(outcome, OutOfFuel) else Status.ANSWER

    return for_each_input(
        files, texts, Setup(lang, variant, rules, without, strategy, memory), work
    )


def _run(batch: Batch, term: Node, style: Style, fuel: int) -> Outcome[Any]:
    language = batch.language
    if style is Style.SMALL:
        return language.normalize(term, batch.memory, fuel=fuel)
    if style is Style.BIG:
        return language.evaluate(term, batch.memory, fuel=fuel)
    outcome = language._definition.denotational.outcome(term, batch.memory, fuel)
    return language._advised(language._start(term, batch.memory), outcome)
