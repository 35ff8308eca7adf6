"""Environments, which give bound identifiers their meanings in the denotational style."""

from typing import Any, NamedTuple

from immutables import Map

from denote.core.meanings import Jump, Meaning, Run, wrong

Environment = Map[str, Any] | None
"""`None` is the empty one."""


class Suspended(NamedTuple):
    """An argument passed by name: a function of the memory at the time that it is needed."""

    run: Run
    environment: Environment


class Variable(Meaning):
    """What the environment binds a name to, or else what the memory holds for it."""

    __slots__ = ("name",)

    def __init__(self, name: str) -> None:
        def run(environment: Environment, memory: Any) -> object:
            if environment is not None and (bound := environment.get(name)) is not None:
                if type(bound) is Suspended:
                    return Jump(bound.run, bound.environment, memory, 1)
                return bound
            value = memory.get(name)
            return wrong(f"`{name}` is not set in the memory") if value is None else value

        super().__init__(run)
        self.name = name


def extended(environment: Environment, name: str, bound: object) -> Environment:
    return Map({name: bound}) if environment is None else environment.set(name, bound)


def suspend(argument: Meaning, environment: Environment) -> object:
    """What a name is bound to when `argument` is passed by name."""
    # A name that is only handed on keeps its binding, or chains of them would grow without end.
    if isinstance(argument, Variable) and environment is not None and argument.name in environment:
        return environment[argument.name]
    return Suspended(argument.run, environment)
