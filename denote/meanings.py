"""The combinators from which the equations of a language with a memory build their meanings.

A `Meaning` is a function of a memory. It gives an element such as `3` or `True`, a new memory, or
`Wrong`, which every combinator passes on. Meanings of any depth run without Python's stack.

    @equations.of(While, Meaning, Meaning)
    def loop(_: While, guard: Meaning, body: Meaning) -> Meaning:
        return fix(lambda again: cond(guard, compose(body, again), IDENTITY))
"""

from denote.core.denotations.combinators import (
    apply,
    compose,
    cond,
    constant,
    fix,
    function,
    let,
    lift,
    store,
    variable,
)
from denote.core.denotations.meanings import IDENTITY, Meaning

__all__ = [
    "IDENTITY",
    "Meaning",
    "apply",
    "compose",
    "cond",
    "constant",
    "fix",
    "function",
    "let",
    "lift",
    "store",
    "variable",
]
