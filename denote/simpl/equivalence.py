"""Terms that count as the same: those that differ in bound names or in the grouping of `;`."""

from collections.abc import Mapping
from typing import Any

from denote import Node
from denote.core.base.maps import updated
from denote.core.syntax.terms import children
from denote.simpl.substitution import surely_avoids
from denote.simpl.syntax import Expression, Fun, Ident, Let, Seq


def nameless(term: Node) -> Node:
    """The term with de Bruijn indices for bound names, which no text can spell."""
    done: list[object] = []
    pending: list[tuple[Any, Mapping[str, int], int, bool]] = [(term, {}, 0, False)]
    closed: dict[int, object] = {}
    while pending:
        part, levels, depth, ready = pending.pop()
        if not isinstance(part, Node):
            done.append(part)
            continue
        alone = isinstance(part, Expression) and surely_avoids(part, levels)
        parts = part._parts()
        if ready:
            split = len(done) - len(parts)
            done[split:] = (part._make(*done[split:]),)
            if alone:
                closed[id(part)] = done[-1]
        elif isinstance(part, Ident):
            done.append(part if alone else Ident._make(f"#{depth - levels[part.name]}"))
        elif alone and id(part) in closed:
            done.append(closed[id(part)])
        else:
            inside = [(each, levels, depth, False) for each in parts]
            if isinstance(part, Fun | Let):
                inside[0] = "#", levels, depth, False
                inside[-1] = part.body, updated(levels, part.name, depth + 1), depth + 1, False
            pending += (part, levels, depth, True), *reversed(inside)
    assert isinstance(done[0], Node)
    return done[0]


def regrouped(term: Node) -> Node:
    """The term with every `;` nested to the right."""
    done: list[Any] = []
    pending: list[tuple[Any, int | None]] = [(term, None)]
    while pending:
        part, arity = pending.pop()
        if arity and isinstance(part, Seq):
            for _ in range(arity - 1):
                done[-2:] = (Seq._make(*done[-2:]),)
        elif arity:
            done[-arity:] = (part._make(*done[-arity:]),)
        elif isinstance(part, Expression) or not isinstance(part, Node) or not children(part):
            done.append(part)
        else:
            parts = _commands(part) if isinstance(part, Seq) else part._parts()
            pending += (part, len(parts)), *((each, None) for each in reversed(parts))
    regrouped_term: Node = done[0]
    return regrouped_term


def _commands(sequence: Seq) -> tuple[object, ...]:
    commands, pending = [], [sequence.second, sequence.first]
    while pending:
        if isinstance(command := pending.pop(), Seq):
            pending += command.second, command.first
        else:
            commands.append(command)
    return tuple(commands)
