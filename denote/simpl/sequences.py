"""Commands that count as the same, because they differ only in the grouping of `;`."""

from typing import Any

from denote import Node
from denote.simpl.syntax import Command, Seq


def regrouped(term: Node) -> Node:
    """The term with every `;` nested to the right."""
    if not _nests_to_the_left(term):
        return term
    done: list[Any] = []
    pending: list[tuple[Any, int]] = [(term, 0)]
    while pending:
        part, arity = pending.pop()
        if arity and isinstance(part, Seq):
            for _ in range(arity - 1):
                done[-2:] = (Seq(*done[-2:]),)
        elif arity:
            done[-arity:] = (type(part)(*done[-arity:]),)
        elif isinstance(part, Command) and _fields(part):
            parts = _commands(part) if isinstance(part, Seq) else _fields(part)
            pending += (part, len(parts)), *((each, 0) for each in reversed(parts))
        else:
            done.append(part)
    result: Node = done[0]
    return result


def _fields(command: Any) -> list[Any]:
    return [getattr(command, name) for name in command.__match_args__]


def _nests_to_the_left(term: Node) -> bool:
    pending, seen = [term], set()
    while pending:
        if isinstance(part := pending.pop(), Command) and id(part) not in seen:
            if isinstance(part, Seq) and isinstance(part.first, Seq):
                return True
            seen.add(id(part))
            pending += _fields(part)
    return False


def _commands(sequence: Seq) -> list[Command]:
    commands, pending = [], [sequence.second, sequence.first]
    while pending:
        if isinstance(command := pending.pop(), Seq):
            pending += command.second, command.first
        else:
            commands.append(command)
    return commands
