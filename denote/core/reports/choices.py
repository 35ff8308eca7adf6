"""The several ends of a style whose rules leave a choice, and the rules that lead to each."""

from collections.abc import Iterator, Sequence
from typing import Any, Final, NamedTuple

from denote.core.inference.derivations import Derivation
from denote.core.styles.outcomes import Outcome, OutOfFuel, Stuck, Value
from denote.core.styles.paths import Trail
from denote.core.syntax.printing import brief, show

HEADING: Final = "The rules leave a choice:"
_MOST_RULES: Final = 12
_MOST_LISTED: Final = 20
_MOST_IN_A_CELL: Final = 4

Names = tuple[str, ...]


class Choice(NamedTuple):
    """One of the ways in which a style can end.

    `rules` are those that it takes where it parts from the others, or the last 12 of them.
    `result` is its value as it was compared, and `seen` its value as it is shown.
    """

    style: str
    outcome: Outcome[Any]
    seen: object
    result: object
    rules: Names

    def __str__(self) -> str:
        by = f", by {', then '.join(self.rules)}" if self.rules else ""
        match self.outcome:
            case Value():
                return f"{self.style} gives `{brief(self.seen, 200)}`{by}"
            case Stuck(_, reason):
                return f"{self.style} goes wrong{by}: {reason}"
            case OutOfFuel(loops=True):
                return f"{self.style} can go on for ever{by}"
        return f"{self.style} may end in other ways, which the fuel did not reach"


def cell(choices: Sequence[Choice]) -> str:
    """The ends of one style, in a few words."""
    if len(choices) <= _MOST_IN_A_CELL:
        return " or ".join(map(_word, choices))
    shown = choices[: _MOST_IN_A_CELL - 1]
    return " or ".join([*map(_word, shown), f"{len(choices) - len(shown):,} more"])


def _word(choice: Choice) -> str:
    if isinstance(choice.outcome, OutOfFuel):
        return "no end" if choice.outcome.loops else str(choice.outcome)
    return show(choice.seen) if isinstance(choice.outcome, Value) else "wrong"


def points(choices: Sequence[Choice]) -> Iterator[str]:
    """A line for each end, or for the first few of a style that has many."""
    for style in dict.fromkeys(it.style for it in choices):
        own = [it for it in choices if it.style == style]
        yield from map(str, own[:_MOST_LISTED])
        if len(own) > _MOST_LISTED:
            yield f"{style} has {len(own) - _MOST_LISTED:,} more, which the json format lists"


def rules_of_trees(trees: Sequence[Derivation | None]) -> list[Names]:
    """For each derivation of one goal, its rules at the places where it parts from the others."""
    names: list[Names] = [()] * len(trees)
    unread = [[tree] if tree else [] for tree in trees]
    groups = [list(range(len(trees)))]
    while groups:
        if len(group := [index for index in groups.pop() if unread[index]]) < 2:
            continue
        nodes = [unread[index].pop() for index in group]
        if all(node is nodes[0] for node in nodes):
            groups.append(group)
            continue
        by_rule: dict[str, list[int]] = {}
        for index, node in zip(group, nodes, strict=True):
            by_rule.setdefault(node.rule, []).append(index)
            unread[index] += reversed(node.premises)
        if len(by_rule) > 1:
            for index, node in zip(group, nodes, strict=True):
                names[index] = (*names[index], node.rule)[-_MOST_RULES:]
        groups += by_rule.values()
    return names


def rules_of_ways(ways: Sequence[Trail | None]) -> list[Names]:
    """The same for paths from one start. A fork whose branches meet again is not named."""
    onward: dict[Trail | None, list[Trail]] = {}
    placed = set()
    for way in ways:
        while way and way not in placed:
            placed.add(way)
            onward.setdefault(way.before, []).append(way)
            way = way.before
    names: dict[Trail | None, Names] = {None: ()}
    pending: list[Trail | None] = [None]
    while pending:
        branches = onward.get(fork := pending.pop(), [])
        for branch, own in zip(branches, rules_of_trees([it.step for it in branches]), strict=True):
            names[branch] = (*names[fork], *own)[-_MOST_RULES:]
        pending += branches
    return [names[way] for way in ways]
