"""What the real evaluators do with a configuration, in each style, for the theorems to judge."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, Final, NamedTuple

from denote.core.definitions import Definition
from denote.core.endings import NoResult
from denote.core.errors import LimitError
from denote.core.explanations import is_final
from denote.core.graphs import Graph, explore
from denote.core.meaning_machine import result_of
from denote.core.meanings import Meaning
from denote.core.memory import Config, term_of
from denote.core.notation import show
from denote.core.outcomes import Outcome, OutOfFuel, Value
from denote.core.search import Exhausted, Search
from denote.core.small_step import right_side
from denote.proof.replay import some

FUEL: Final = 200
NODES: Final = 40


class Ends(NamedTuple):
    """A style's results, whether it certainly has no others, and why there are none if so."""

    results: Sequence[Any]
    is_all: bool
    otherwise: str = "does not end within the fuel"

    def __str__(self) -> str:
        return f"gives {some(self.results)}" if self.results else self.otherwise


Style = Callable[[Definition, Config, bool], Ends]
"""If it is told to be thorough, a style looks for a cycle where its fuel runs out."""


def _ends(outcomes: Iterable[Outcome[Any]], stuck: str) -> Ends:
    outcomes = list(outcomes)
    results = [outcome.value for outcome in outcomes if isinstance(outcome, Value)]
    if any(isinstance(outcome, OutOfFuel) for outcome in outcomes):
        return Ends(results, False)
    return Ends(results, True, stuck)


def reach(definition: Definition, start: Config) -> Graph:
    return explore(definition, start, NODES, FUEL)


def small_step(definition: Definition, start: Config, thorough: bool) -> Ends:
    style = definition.small_step
    ends = _ends([style.normalize(start, FUEL)], "gets stuck")
    ends = ends._replace(is_all=ends.is_all and not style._may_branch(start))
    if ends.is_all or not thorough:
        return ends
    graph = reach(definition, start)
    last = [graph.nodes[index] for index in graph.normal_forms]
    results = [term_of(each) for each in last if is_final(each, definition.values)]
    if graph.unexplored:
        return Ends([*dict.fromkeys([*ends.results, *results])], False)
    return Ends(results, True, "gets stuck" if last else "steps for ever")


def big_step(definition: Definition, start: Config, thorough: bool) -> Ends:
    ends = _ends(definition.big_step.outcomes(start, FUEL), "has no derivation")
    if ends.is_all or not thorough:
        return ends
    try:
        found = Search(definition.big_step.rules, FUEL).all(start)
    except Exhausted:
        return ends
    return Ends([right_side(derivation) for derivation in found], True, "has no derivation")


def denotational(definition: Definition, start: Config, thorough: bool) -> Ends:
    style = definition.denotational
    try:
        outcome = style.outcome(start.term, start.memory, FUEL)
        meaning = isinstance(outcome, OutOfFuel) and style.interpret(start.term)
        if isinstance(meaning, Meaning):
            if result_of(meaning, style.elements(start.memory), FUEL) is not NoResult.FUEL:
                return Ends([], True, "means ⊥")
    except LimitError:
        raise
    except Exception as error:  # Whatever a user's equation raises.
        return Ends([], True, f"raises {type(error).__name__}")
    return _ends([outcome], "means Wrong")


def difference(
    definition: Definition, start: Config, other: Style, key: Callable[[Any], Hashable]
) -> tuple[Ends, Ends] | None:
    """The ends of the steps and of another style, if one has a result that the other lacks."""
    for thorough in (False, True):
        ours, theirs = small_step(definition, start, thorough), other(definition, start, thorough)
        reached, given = set(map(key, ours.results)), set(map(key, theirs.results))
        if reached == given and not definition.small_step._may_branch(start):
            return None
    if (theirs.is_all and reached - given) or (ours.is_all and given - reached):
        return ours, theirs
    return None


def observed(definition: Definition, result: object) -> str:
    """A result as `compare` sees it."""
    return show(definition.observe(result))
