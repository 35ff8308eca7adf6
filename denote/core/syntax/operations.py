"""Python functions that rules call: arithmetic, substitution, reading and writing a memory."""

import re
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass, is_dataclass, replace
from functools import lru_cache, wraps
from inspect import isfunction, signature
from pkgutil import resolve_name
from typing import Any, ParamSpec, TypeVar, cast

from denote.core.base.errors import DefinitionError
from denote.core.base.integers import safe_repr
from denote.core.base.sizes import bounded
from denote.core.syntax.constructors import Placeholder, is_subsort, sort_of
from denote.core.syntax.memory import Context, Memory
from denote.core.syntax.patterns import Bindings, Meta, is_ground, is_same
from denote.core.syntax.printing import ATOM, LOOSEST, Layout, Part, show, template_pieces
from denote.core.syntax.terms import Node, bottom_up

P = ParamSpec("P")
R = TypeVar("R")
M = TypeVar("M", bound=Memory)


@dataclass(frozen=True)
class Operation:
    """A function and its notation. `needs` is empty unless the function is partial.

    The result of one that `keeps_sort` has the sort of its first argument.
    """

    function: Callable[..., object]
    sort: type
    notation: str
    needs: str
    keeps_sort: bool
    keywords: tuple[str, ...] = ()

    def call(self, arguments: tuple[object, ...]) -> "Call":
        if not self.keeps_sort:
            return Call(self, arguments, self.sort)
        sort: Any = sort_of(arguments[0])
        is_constructor = getattr(sort, "_is_constructor", False)
        return Call(self, arguments, sort.__mro__[1] if is_constructor else sort)

    def with_keywords(self, keywords: tuple[str, ...]) -> "Operation":
        """The operation that takes these keyword arguments as its last positional ones."""
        return _with_keywords(self, keywords) if keywords else self

    def checked(self, result: object, arguments: Iterable[object]) -> object:
        """The result of a call, or an error if it is too large or not of the declared sort."""
        if result is None and self.needs:
            return None
        if is_subsort(type(result), self.sort):
            return bounded(result, arguments)
        hint = "; if it is partial, say what it `needs` and call it in a `where`"
        raise DefinitionError(
            f"the operation {self.function.__name__} gave {safe_repr(result)[:60]}, "
            f"which is not of type {self.sort.__name__}{hint if result is None else ''}"
        )

    def __reduce__(self) -> tuple[object, ...]:
        if is_dataclass(self.function):  # It is data, as a language file's arithmetic is.
            return Operation, tuple(vars(self).values())
        # The function's own name now leads to the wrapper that `operation` made.
        name = f"{self.function.__module__}:{self.function.__qualname__}._operation"
        return (_named, (name, self.keywords)) if self.keywords else (resolve_name, (name,))


def _named(name: str, keywords: tuple[str, ...]) -> Operation:
    known: Operation = resolve_name(name)
    return known.with_keywords(keywords)


@lru_cache(maxsize=1024)  # So that two calls that are written alike are equal.
def _with_keywords(known: Operation, keywords: tuple[str, ...]) -> Operation:
    function, count = known.function, len(keywords)

    @wraps(function)
    def by_position(*arguments: object) -> object:
        named = {name: arguments[index - count] for index, name in enumerate(keywords)}
        return function(*arguments[:-count], **named)

    return replace(known, function=by_position, keywords=keywords)


@dataclass(frozen=True)
class Call(Placeholder):
    """An operation applied to patterns, to be computed when its rule fires."""

    operation: Operation
    arguments: tuple[object, ...]
    sort: type

    def __layout__(self) -> Layout:
        if self.sort is Context and is_call_of(self, update):
            context, name, value = map(Part, self.arguments)
            entry: list[str | Part] = [name, ":", value]
            return Layout(
                entry if self.arguments[0] == Context() else [context, ", ", *entry], LOOSEST
            )
        pieces: list[str | Part] = []
        for text, field in template_pieces(self.operation.notation):
            pieces += [text] if field is None else [text, Part(self.arguments[int(field)], ATOM)]
        return Layout(pieces, self._level)

    @property
    def _level(self) -> int:
        """A call that is written as an infix operator needs parentheses inside another."""
        return LOOSEST if re.fullmatch(r"\{\d+\} .* \{?\w+\}?", self.operation.notation) else ATOM

    @property
    def needs(self) -> str:
        first = self.arguments[0] if is_call_of(self, lookup) else None
        is_in_context = sort_of(first) is Context
        return "`{1}` to be in the context" if is_in_context else self.operation.needs

    def __repr__(self) -> str:
        return show(self)


def operation(
    gives: type, notation: str, *, needs: str = ""
) -> Callable[[Callable[P, R]], Callable[P, R]]:
    """Let rules call a pure function. Applied to metavariables, it stands for its result.

    `notation` shows a call, with `{0}` for the first argument. A partial function returns `None`
    where it is undefined and says in `needs`, a template of the same kind, what it was missing.
    """
    return as_operation(gives, notation, needs)


def as_operation(
    gives: type, notation: str, needs: str = "", *, keeps_sort: bool = False
) -> Callable[[Callable[P, R]], Callable[P, R]]:
    def decorate(function: Callable[P, R]) -> Callable[P, R]:
        known = Operation(function, gives, notation, needs, keeps_sort)
        for template in (notation, needs):
            _check_template(function, template)

        @wraps(function)
        def call(*arguments: P.args, **named: P.kwargs) -> R:
            if not _hides_metavariable((*arguments, *named.values())):
                return function(*arguments, **named)
            try:
                bound = signature(function).bind(*arguments, **named)
            except TypeError as error:
                raise DefinitionError(f"the operation {function.__name__}: {error}") from None
            keywords = bound.kwargs
            bound.apply_defaults()
            keywords = {name: it for name, it in keywords.items() if name in bound.kwargs}
            given = (*bound.args, *keywords.values())
            _check_arguments(function, given)
            return cast(R, known.with_keywords(tuple(keywords)).call(given))

        vars(call).update(_operation=known, _wrapper=call)
        return call

    return decorate


def plain_function(function: Any) -> object:
    """The function inside an `@operation`, and any other as it is."""
    is_wrapper = isfunction(function) and vars(function).get("_wrapper") is function
    return function._operation.function if is_wrapper else function


def _check_arguments(function: Callable[..., object], arguments: Iterable[object]) -> None:
    for argument in arguments:
        if not isinstance(argument, Hashable) or _hides_metavariable(argument):
            raise DefinitionError(
                f"a rule gives the operation {function.__name__} {safe_repr(argument)[:60]}; "
                "each argument must be a pattern, or a constant that can be hashed"
            )


def _hides_metavariable(argument: object) -> bool:
    inside = argument if isinstance(argument, tuple | list) else ()
    return any(not is_ground(each) or _hides_metavariable(each) for each in inside)


def _check_template(function: Callable[..., object], template: str) -> None:
    try:
        indices = [int(field) for _, field in template_pieces(template) if field is not None]
        if isfunction(function):
            signature(function).bind_partial(*range(max(indices, default=-1) + 1))
    except (TypeError, ValueError):
        raise DefinitionError(
            f"the operation {function.__name__} has the notation `{template}`, "
            "whose braces must hold the numbers of its positional arguments, from `{0}`"
        ) from None


@operation(Node, "{0}({1})", needs="`{1}` to be set in the memory")
def lookup(memory: Memory, name: str) -> object:
    """`m(I)`: what the memory holds for a name, if anything."""
    return memory._cells.get(name)


@as_operation(Memory, "{0}[{1} <- {2}]", keeps_sort=True)
def update(memory: M, name: str, value: object) -> M:
    """`m[I <- V]`: the memory, or the context, that differs in holding `value` for `name`."""
    return memory._updated(name, value)


@operation(bool, "{0} is one of {1}")
def is_among(value: object, choices: tuple[object, ...]) -> bool:
    """The side condition for a metavariable over a `Literal`."""
    return value in choices


@operation(bool, "{0} ≠ {1}")
def differ(first: object, second: object) -> bool:
    return not is_same(first, second)


@operation(bool, "{0} ∈ dom({1})")
def is_in_domain(name: str, memory: Memory) -> bool:
    return name in memory._cells


@operation(bool, "{0} ∉ dom({1})")
def is_not_in_domain(name: str, memory: Memory) -> bool:
    return name not in memory._cells


def is_call_of(pattern: object, function: object) -> bool:
    """Whether a pattern is a call of this `@operation`."""
    return isinstance(pattern, Call) and pattern.operation.function is plain_function(function)


def instantiate(pattern: object, bindings: Bindings, *, compute: bool = True) -> object:
    """`pattern` with bound metavariables replaced and, unless told not to, calls computed."""
    if isinstance(pattern, Meta):
        return bindings.get(pattern, pattern)
    if isinstance(pattern, Call):
        arguments = tuple(instantiate(a, bindings, compute=compute) for a in pattern.arguments)
        if compute:
            operation = pattern.operation
            return operation.checked(operation.function(*arguments), arguments)
        return Call(pattern.operation, arguments, pattern.sort)
    if not isinstance(pattern, Node) or is_ground(pattern):
        return pattern
    return pattern._make(*[instantiate(p, bindings, compute=compute) for p in pattern._parts()])


def filled(pattern: object, bindings: Bindings) -> object:
    """`instantiate` without computing, for a pattern of any depth. It is slower on small ones."""
    if not isinstance(pattern, Node):
        return instantiate(pattern, bindings, compute=False)
    made: dict[int, object] = {}
    for node in bottom_up(pattern, lambda it: id(it) not in made and not is_ground(it)):
        made[id(node)] = node._make(*(
            made.get(id(it), it) if isinstance(it, Node) else filled(it, bindings)
            for it in node._parts()
        ))  # fmt: skip
    return made.get(id(pattern), pattern)


def _placeholders_in(pattern: object) -> Iterator[Placeholder]:
    pending = [pattern]
    while pending:
        if isinstance(part := pending.pop(), Placeholder):
            yield part
            if isinstance(part, Call):
                pending += reversed(part.arguments)
        elif isinstance(part, Node) and not is_ground(part):
            pending += reversed(part._parts())


def metas_in(pattern: object) -> Iterator[Meta]:
    """Each occurrence of a metavariable, inside calls too."""
    return (it for it in _placeholders_in(pattern) if isinstance(it, Meta))


def calls_in(pattern: object) -> Iterator[Call]:
    """Each call, inner ones too."""
    return (it for it in _placeholders_in(pattern) if isinstance(it, Call))


def literal_places(pattern: object) -> Iterator[tuple[Placeholder, tuple[object, ...]]]:
    """Each metavariable or call that stands in a `Literal` field, with that field's choices."""
    if isinstance(pattern, Call):
        for argument in pattern.arguments:
            yield from literal_places(argument)
    elif isinstance(pattern, Node) and not is_ground(pattern):
        for field, part in zip(pattern._fields, pattern._parts(), strict=True):
            if field.choices and isinstance(part, Placeholder):
                yield part, field.choices
            yield from literal_places(part)
