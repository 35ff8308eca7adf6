"""`denote compare` and `denote run`."""

import sys
from collections.abc import Iterator
from itertools import compress
from typing import Annotated, Any, cast

from typer import Option

from denote import Comparison, Derivation, Node, Outcome, OutOfFuel, Relation, Value
from denote.cli import options
from denote.cli.format_options import Limit, chosen_format, drawing, format_option
from denote.cli.languages import Setup
from denote.cli.options import StyleName
from denote.cli.output import VERDICTS, Status, out_of_fuel, print_json, progress, remark
from denote.cli.programs import Batch, for_each_input
from denote.core.base.arguments import one_of
from denote.core.base.errors import printable
from denote.core.base.limits import FUEL
from denote.core.definition import Definition
from denote.core.reports.comparison import wants_fuel
from denote.core.syntax.memory import term_of
from denote.core.syntax.printing import brief, quoted, show
from denote.core.syntax.terms import plain


def compare(
    files: options.Files = None,
    texts: options.Texts = None,
    *,
    setup: Setup,
    fuel: options.Fuel = FUEL,
    verbose: Annotated[
        bool, Option("--verbose", help="Print the trace, the tree and the calculation too.")
    ] = False,
    format: Annotated[str | None, format_option("text, html or json")] = None,
    limit: Limit = None,
    json: options.Json = False,
) -> Status:
    """Run each program in three styles, side by side.

    \b
    Example:
        denote compare -e 'iszero (pred (succ 0))'
    """
    # Not at the top, so that `run` starts sooner.
    from denote.render.formats.text_table import Table

    def work(batch: Batch) -> Iterator[Status]:
        found = []
        try:
            with progress("comparing"):
                for term in batch.terms:
                    found.append(batch.language.compare(term, batch.memory, fuel=fuel))
        finally:  # The rows before a program that fails still stand.
            if found:
                draw(Table(found, brief(batch.name, 200) if len(files or ()) > 1 else "", verbose))
        if any(map(wants_fuel, found)):  # That a program loops is said under its row.
            out_of_fuel(fuel)
        return (VERDICTS[comparison.verdict][0] for comparison in found)

    with drawing(Comparison, format, json, limit=limit) as draw:
        return for_each_input(files, texts, setup, work)


def run(
    files: options.Files = None,
    texts: options.Texts = None,
    style: Annotated[
        StyleName | None,
        Option(
            "--style",
            case_sensitive=False,
            help="The style to run; the first that the language has if left out.",
        ),
    ] = None,
    *,
    setup: Setup,
    fuel: options.Fuel = FUEL,
    typed: Annotated[
        bool,
        Option("--typed", help="Print each result with its type, and run no ill-typed program."),
    ] = False,
    format: Annotated[str | None, format_option("text or json")] = None,
    json: options.Json = False,
) -> Status:
    """Print the result of each program, one a line.

    \b
    Example:
        denote run --memory '{x -> 7}' -e 'y := x * x'
    """
    json = one_of(chosen_format(format, json), ("text", "json"), "format of results") == "json"

    def work(batch: Batch) -> Iterator[Status]:
        definition = batch.language._definition
        has = definition.has_small_step, definition.has_big_step, bool(definition.equations)
        chosen = style or next(compress(StyleName, has), StyleName.SMALL)
        for term in batch.terms:
            type_ = _type_of(batch, term, fuel) if typed else None
            if isinstance(type_, Status):
                if json:
                    print_json({"program": str(term_of(term)), "type": None})
                yield type_
                continue
            with progress("running"):
                outcome = _run(batch, term, chosen, fuel)
            if json:
                _print_fields(definition, term, outcome, type_)
            else:
                _print_result(definition, chosen, outcome, f" : {type_}" * typed)
            if isinstance(outcome, OutOfFuel):
                yield out_of_fuel(fuel, loops=outcome.loops)

    return for_each_input(files, texts, setup, work)


def _type_of(batch: Batch, term: Node, fuel: int) -> Node | Status:
    """The program's type, or else the status, once the reason is printed."""
    goal = batch.language._definition.typing_goal(term_of(term))
    found = batch.language.derive(goal, fuel=fuel)
    if isinstance(found, OutOfFuel):
        return out_of_fuel(fuel, loops=found.loops)
    if isinstance(found, Derivation):
        return cast(Node, cast(Relation, found.conclusion)._answer)
    why = batch.language.explain(goal, fuel=fuel) or found.reason
    for line in f"{quoted(term_of(term))} has no type: {why}".splitlines():
        print(printable(line), file=sys.stderr)
    return Status.NEGATIVE


def _print_fields(
    definition: Definition, term: Node, outcome: Outcome[Any], type_: Node | None
) -> None:
    from denote.render.formats.json import outcome_fields

    result = None
    if isinstance(outcome, Value):
        result = definition.observe(definition.result_of(outcome))
    typed = {"type": str(type_)} if type_ else {}
    print_json({"program": str(term_of(term)), **outcome_fields(outcome, result), **typed})


def _print_result(
    definition: Definition, style: StyleName, outcome: Outcome[Any], typed: str
) -> None:
    printed = definition.dialect.printed
    if isinstance(outcome, OutOfFuel):
        print(outcome)
    elif isinstance(outcome, Value):
        if isinstance(value := definition.result_of(outcome), Node):
            print((printed(value) or show(value)) + typed)
        else:
            print(show(value if definition.has_memory else plain(value)) + typed)
    elif style is StyleName.SMALL and (text := printed(cast(Node, outcome.term))):
        print(text)
    else:
        print("wrong")
        remark(outcome.reason)


def _run(batch: Batch, term: Node, style: StyleName, fuel: int) -> Outcome[Any]:
    language = batch.language
    if style is StyleName.SMALL:
        return language.normalize(term, batch.memory, fuel=fuel)
    if style is StyleName.BIG:
        return language.evaluate(term, batch.memory, fuel=fuel)
    outcome = language._definition.denotational.outcome(*language._apart(term, batch.memory), fuel)
    return language._advised(language._start(term, batch.memory), outcome)
