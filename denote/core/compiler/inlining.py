"""Writes an operation's body in the place of its call, where that body is plain arithmetic."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, Final

from denote.core.compiler.script import Script
from denote.core.symbolic.computations import Computation
from denote.core.symbolic.exploring import explore
from denote.core.symbolic.unknowns import Result, Symbolic, variable

_INFIX: Final = frozenset(["+", "-", "*", "<", "<=", ">", ">=", "==", "!="])
_PREFIX: Final = {"neg": "-", "not": "not "}
_LARGEST: Final = 12


@lru_cache(maxsize=1_000)
def _body(function: Callable[..., object], given: tuple[object, ...]) -> Symbolic | None:
    """What a function gives, if it makes no test and calls nothing that might have an effect.

    Each of `given` is the class of an unknown argument, or else a known argument in a tuple.
    """
    arguments = [it[0] if isinstance(it, tuple) else variable(i, it) for i, it in enumerate(given)]  # type: ignore[arg-type]
    if isinstance(function, Computation):
        tree = function.tree(*arguments)
    else:
        tree = explore(lambda path: path.call(function, *arguments), function, runs_calls=False)
    value = tree.value if isinstance(tree, Result) else None
    return value if isinstance(value, Symbolic) and value.size <= _LARGEST else None


def _text(code: Script, value: Symbolic, arguments: Sequence[str]) -> str | None:
    first: Any = value.operands[0]
    if value.operator in ("variable", "constant"):
        return arguments[first] if value.operator == "variable" else code.constant(first)
    parts: Any = [_text(code, part, arguments) for part in value.parts]
    if None in parts or value.operator not in (*_INFIX, *_PREFIX):
        return None
    is_infix = value.operator in _INFIX
    return (
        f"({f' {value.operator} '.join(parts) if is_infix else _PREFIX[value.operator] + parts[0]})"
    )


def in_place(
    code: Script, function: Any, given: Sequence[object], arguments: Sequence[str], gives: type
) -> str | None:
    """An expression for a call on `arguments`, which are expressions that have no effect."""
    try:
        body = _body(function, tuple(given))
    except TypeError:  # The function or a known argument has no hash.
        return None
    return _text(code, body, arguments) if body is not None and body.sort is gives else None
