"""Stops a trial whose integers grow too large. Forty squarings in a loop would fill any machine."""

from collections.abc import Sequence
from dataclasses import replace
from functools import wraps
from typing import Any, Final

from denote.core.base.errors import LimitError
from denote.core.definition import Definition
from denote.core.denotations.endings import lifted
from denote.core.denotations.meanings import Lift
from denote.core.inference.rules import Rule, Rules
from denote.core.syntax.operations import Call, Operation, is_call_of, lookup, update
from denote.core.syntax.patterns import is_ground
from denote.core.syntax.terms import Node

_MOST_BITS: Final = 20_000


def _small(result: object) -> object:
    for part in result._parts() if isinstance(result, Node) else [result]:
        if type(part) is int and part.bit_length() > _MOST_BITS:
            raise LimitError("an integer grew too large to try")
    return result


def lifted_if_small(lift: Lift, operands: Sequence[object]) -> object:
    return _small(lifted(lift, operands))


def with_small_integers(definition: Definition) -> Definition:
    """The language, with operations that refuse to give a vast integer."""
    made: dict[Operation, Operation] = {}

    def watched(operation: Operation) -> Operation:
        function = wraps(operation.function)(lambda *given: _small(operation.function(*given)))
        return made.setdefault(operation, replace(operation, function=function))

    def changed(pattern: Any) -> Any:
        if isinstance(pattern, Call):
            is_own = pattern.sort is not bool and not (
                is_call_of(pattern, lookup) or is_call_of(pattern, update)
            )
            operation = watched(pattern.operation) if is_own else pattern.operation
            return Call(operation, tuple(map(changed, pattern.arguments)), pattern.sort)
        if is_ground(pattern) or not isinstance(pattern, Node):
            return pattern
        return pattern._make(*map(changed, pattern._parts()))

    rules = (
        Rule(it.name, changed(it.conclusion), map(changed, it.given)) for it in definition.rules
    )
    return replace(definition, rules=Rules(*rules))
