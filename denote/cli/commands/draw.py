"""`denote trace`, `derive`, `graph` and `rules`."""

from collections.abc import Iterator
from enum import StrEnum
from functools import partial
from pathlib import PurePath
from typing import Annotated, Any

from typer import Option

from denote import (
    Calculation,
    DenoteError,
    Derivation,
    Equations,
    Explanation,
    Graph,
    Node,
    OutOfFuel,
    Relation,
    Rules,
    Stuck,
    Trace,
)
from denote.cli import options
from denote.cli.format_options import (
    Limit,
    Standalone,
    WorkFormat,
    chosen_format,
    drawing,
    format_option,
)
from denote.cli.languages import Setup
from denote.cli.output import Status, out_of_fuel, progress, remark
from denote.cli.programs import Batch, for_each_input
from denote.core.base.limits import FUEL, GRAPH_NODES
from denote.core.reports.explanation import big_step_fault, step_faults


class DerivedStyle(StrEnum):
    BIG = "big"
    DENOTATIONAL = "denotational"


def trace(
    files: options.Files = None,
    texts: options.Texts = None,
    *,
    setup: Setup,
    fuel: options.Fuel = FUEL,
    trees: Annotated[
        bool, Option("--trees", help="Show the tree that justifies each step.")
    ] = False,
    format: WorkFormat = None,
    standalone: Standalone = False,
    limit: Limit = None,
    json: options.Json = False,
) -> Status:
    """Show each small step, with the rules that justify it.

    \b
    Example:
        denote trace --memory '{x -> 7}' -e 'if x > 5 then y := 2 + 3 else y := 3 + 4 fi'
    """
    from denote.render.playback import Playback  # Not at the top, so that `run` starts sooner.

    def work(batch: Batch) -> Iterator[Status]:
        language = batch.language
        for term in batch.terms:
            playback = Playback(
                language.trace(term, batch.memory, fuel=fuel),
                partial(language.normalize, term, batch.memory, fuel=fuel),
                partial(step_faults, language._definition),
            )
            draw(playback)
            is_said = isinstance(playback.outcome, OutOfFuel) and playback.outcome.loops
            yield Status.UNDECIDED if is_said else _status(batch, term, playback.outcome)

    with drawing(Trace, format, json, standalone=standalone, trees=trees, limit=limit) as draw:
        return for_each_input(files, texts, setup, work)


def derive(
    files: options.Files = None,
    texts: options.Texts = None,
    style: Annotated[
        DerivedStyle,
        Option("--style", case_sensitive=False, help="A big-step tree, or the equations at work."),
    ] = DerivedStyle.BIG,
    *,
    setup: Setup,
    fuel: options.Fuel = FUEL,
    format: WorkFormat = None,
    standalone: Standalone = False,
    limit: Limit = None,
    json: options.Json = False,
) -> Status:
    """Draw the derivation of a program or a judgment, or show why there is none.

    \b
    Example:
        denote derive -e 'if iszero (pred 1) then succ 0 else 0'
    """

    def work(batch: Batch) -> Iterator[Status]:
        for term in batch.terms:
            with progress("deriving"):
                picture, outcome = _derived(batch, term, style, fuel)
            draw(picture)
            yield _status(batch, term, outcome)

    kind = Derivation if style is DerivedStyle.BIG else Calculation
    with drawing(kind, format, json, standalone=standalone, limit=limit) as draw:
        return for_each_input(files, texts, setup, work)


def _derived(batch: Batch, term: Node, style: DerivedStyle, fuel: int) -> tuple[object, object]:
    """What to draw, and how the run ended."""
    language = batch.language
    if style is DerivedStyle.DENOTATIONAL:
        calculation = language.calculate(term, batch.memory, fuel=fuel)
        return calculation, calculation.outcome
    found = language.derive(term, batch.memory, fuel=fuel)
    if not isinstance(found, Stuck):
        return found, found
    if isinstance(term, Relation):
        return language.explain(term, fuel=fuel), found
    start = language._start(term, batch.memory)
    return Explanation(start, (), *big_step_fault(language._definition, start, fuel)), found


def _status(batch: Batch, term: Node, outcome: object) -> Status:
    if isinstance(outcome, OutOfFuel):
        return out_of_fuel(outcome.fuel, loops=outcome.loops)
    language = batch.language
    is_stuck = isinstance(outcome, Stuck) and not isinstance(term, Relation)
    if is_stuck and (advice := language._advice(language._start(term, batch.memory))):
        remark(advice)
    return Status.ANSWER


def graph(
    files: options.Files = None,
    texts: options.Texts = None,
    *,
    setup: Setup,
    fuel: options.Fuel = FUEL,
    max_nodes: Annotated[
        int, Option("--max-nodes", metavar="N", min=1, help="Stop exploring at this many nodes.")
    ] = GRAPH_NODES,
    format: Annotated[str | None, format_option("text, dot, svg, html or json")] = None,
    json: options.Json = False,
) -> Status:
    """Draw the terms that each program can reach, and say whether all paths meet.

    \b
    Example:
        denote graph --strategy any -e '(2 + 3) + (4 + 5)'
    """

    def work(batch: Batch) -> Iterator[Status]:
        for term in batch.terms:
            with progress("exploring"):
                found = batch.language.graph(term, batch.memory, max_nodes=max_nodes, fuel=fuel)
            draw(found)
            if found.confluent is not None:
                yield Status.ANSWER
            elif len(found.nodes) < max_nodes:
                yield out_of_fuel(max(fuel, FUEL))  # Less fuel than this searches no less.
            else:
                remark(f"the graph is cut short; give --max-nodes more than {max_nodes} to go on")
                yield Status.UNDECIDED

    with drawing(Graph, format, json) as draw:
        return for_each_input(files, texts, setup, work)


def rules(
    setup: Setup,
    style: Annotated[
        options.StyleName | None,
        Option("--style", case_sensitive=False, help="The rules or equations of one style alone."),
    ] = None,
    format: Annotated[str | None, format_option("text, outline, latex, html, json or coq")] = None,
    standalone: Standalone = False,
    json: options.Json = False,
) -> Status:
    """Print the inference rules as a rule file, or print the semantic equations.

    \b
    Example:
        denote rules --variant wrong
    """
    language = setup.language()
    definition = language._definition
    if style and chosen_format(format, json) == "coq":
        raise DenoteError("Coq's file has all the styles, so leave out --style")
    shown: Rules | Equations[Any] = language.rules
    if style is options.StyleName.DENOTATIONAL:
        _ = definition.denotational  # It raises if there is none.
        shown = language.equations
    elif style:
        engine = definition.small_step if style is options.StyleName.SMALL else definition.big_step
        shown = Rules(*engine.rules)
    with drawing(type(shown), format, json, standalone=standalone) as draw:
        draw(_named(shown, setup))
    return Status.ANSWER


def _named(thing: Rules | Equations[Any], setup: Setup) -> object:
    """A page of it is headed by its language, and by the options that have changed that."""
    changes = [f"strategy {setup.strategy.value}"] if setup.strategy else []
    if isinstance(thing, Rules):
        changes += (f"variant {it.lower()}" for it in setup.variants or ())
        changes += (f"with {PurePath(it).name}" for it in setup.rule_files or ())
        changes += (f"without {it}" for it in setup.without or ())
    thing._language = ", ".join([setup.language().name, *changes])
    return thing
