"""The textbook's ways to build a meaning from others. Each passes `Wrong` on."""

from collections.abc import Callable
from typing import NoReturn

from denote.core.base.errors import ArgumentTypeError
from denote.core.base.integers import safe_repr
from denote.core.denotations.meanings import (
    Abstraction,
    Application,
    Binding,
    Compose,
    Cond,
    Constant,
    Fix,
    Lift,
    Meaning,
    Store,
    Variable,
)


def constant(value: object) -> Meaning:
    """The meaning that gives `value` in every memory."""
    if isinstance(value, Meaning):
        raise ArgumentTypeError("`constant` takes a value, such as 0, and was given a meaning")
    return Constant(value)


def variable(name: str) -> Meaning:
    """What `name` is bound to, or else what the memory holds for it. If neither, it is `Wrong`."""
    if not isinstance(name, str):
        _refuse("variable", name)
    return Variable(name)


def lift(function: Callable[..., object], *meanings: Meaning, symbol: str = "") -> Meaning:
    """Run each meaning from the left, and apply a pure function to their results.

    The function may give `Wrong`. It is for data: if a result is itself a function, the whole is
    `Wrong`. `symbol` is what messages and pictures call it, such as `+`.
    """
    if not callable(function):
        raise ArgumentTypeError("`lift` takes a function first, and then the meanings")
    for meaning in meanings:
        if not isinstance(meaning, Meaning):
            _refuse("lift", "", meaning)
    return Lift(function, meanings, symbol)


def store(name: str, meaning: Meaning) -> Meaning:
    """The memory that differs in holding the result of `meaning` for `name`."""
    if not (isinstance(name, str) and isinstance(meaning, Meaning)):
        _refuse("store", name, meaning)
    return Store(name, meaning)


def compose(first: Meaning, second: Meaning) -> Meaning:
    """`second ∘ first`: run `first`, and then `second` in the memory that `first` gave."""
    if not (isinstance(first, Meaning) and isinstance(second, Meaning)):
        _refuse("compose", "", first, second)
    return Compose(first, second)


def cond(test: Meaning, if_true: Meaning, if_false: Meaning) -> Meaning:
    """Run `test`, and then one of the others. A result other than `True` or `False` is `Wrong`."""
    if not (
        isinstance(test, Meaning) and isinstance(if_true, Meaning) and isinstance(if_false, Meaning)
    ):
        _refuse("cond", "", test, if_true, if_false)
    return Cond(test, if_true, if_false)


def fix(functional: Callable[[Meaning], Meaning]) -> Meaning:
    """The least fixed point of a function from meanings to meanings. Each unfolding costs fuel."""
    if not callable(functional):
        raise ArgumentTypeError("`fix` takes a function, as in `fix(lambda again: ...)`")
    fixed = Fix(functional)
    fixed.body = functional(fixed)
    if not isinstance(fixed.body, Meaning):
        raise ArgumentTypeError("the function that `fix` takes must give a meaning")
    return fixed


def let(name: str, bound: Meaning, body: Meaning, *, by_name: bool = False) -> Meaning:
    """Run `body` with `name` bound to the result of `bound`, or `by_name` to `bound` itself."""
    if not (isinstance(name, str) and isinstance(bound, Meaning) and isinstance(body, Meaning)):
        _refuse("let", name, bound, body)
    return Binding(name, bound, body, by_name)


def function(name: str, body: Meaning) -> Meaning:
    """The function that binds `name` to its argument, and runs `body` in the caller's memory."""
    if not (isinstance(name, str) and isinstance(body, Meaning)):
        _refuse("function", name, body)
    return Abstraction(name, body)


def apply(callee: Meaning, argument: Meaning, *, by_name: bool = False) -> Meaning:
    """Call the function that `callee` gives. `by_name`, the argument is run at each of its uses."""
    if not (isinstance(callee, Meaning) and isinstance(argument, Meaning)):
        _refuse("apply", "", callee, argument)
    return Application(callee, argument, by_name)


def _refuse(combinator: str, name: object, *meanings: object) -> NoReturn:
    for meaning in meanings:
        if not isinstance(meaning, Meaning):
            raise ArgumentTypeError(
                f"`{combinator}` combines meanings, and {safe_repr(meaning)[:60]} is not one; "
                "`constant` makes one from a value"
            )
    raise ArgumentTypeError(f"`{combinator}` needs a name as a str, not {safe_repr(name)[:60]}")
