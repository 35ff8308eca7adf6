"""The functions written in C that are understood, each with a model that takes unknowns."""

import dataclasses
import functools
import math
import operator
from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain
from typing import Any, Final

from denote.core.symbolic import arithmetic, containers, objects
from denote.core.symbolic.arithmetic import TEXT, binary, compare, truth
from denote.core.symbolic.branches import Path, described, holds_unknown, raised
from denote.core.symbolic.containers import items
from denote.core.symbolic.objects import MISSING, class_of
from denote.core.symbolic.unknowns import PRIMITIVES, Instance, Stream, Symbolic, is_constant
from denote.core.syntax.terms import Node

Model = Callable[..., object]
"""Takes the path, and then the function's own arguments."""


def _extreme(
    name: str, path: Path, *given: object, key: object = None, default: object = MISSING
) -> object:
    values = [path.seen(each) for each in (given if len(given) > 1 else items(path, *given))]
    if not values:
        if default is MISSING:
            raise raised(ValueError)
        return default
    is_plain = key is None and all(class_of(path, each) is int for each in values)
    if is_plain and len(values) > 1 and holds_unknown(values):
        return functools.reduce(partial(path.applied, name, int), values)
    ranked = [(each if key is None else path.call(key, each), each) for each in values]
    best = ranked[0]
    for other in ranked[1:]:
        if truth(path, compare(path, ">" if name == "max" else "<", other[0], best[0])):
            best = other
    return best[1]


def _is_ordered(path: Path, rank: Any) -> bool:
    """Only under a total order does every way of sorting give the same list."""
    if type(rank) is tuple:
        return all(_is_ordered(path, part) for part in rank)
    return class_of(path, rank) in (int, bool)


def _sorted(path: Path, values: object, /, *, key: object = None, reverse: bool = False) -> object:
    ranked = [(each if key is None else path.call(key, each), each) for each in items(path, values)]
    if not all(_is_ordered(path, rank) for rank, _ in ranked):
        path.refuse("sorts something other than integers")
    comparison = ">" if truth(path, reverse) else "<"
    done: list[tuple[object, object]] = []
    for pair in ranked:
        before = (
            i
            for i, old in enumerate(done)
            if truth(path, compare(path, comparison, pair[0], old[0]))
        )
        done.insert(next(before, len(done)), pair)
    return path.own([value for _, value in done])


def _sort(path: Path, values: Any, /, **options: Any) -> None:
    path.may_change(values)
    values[:] = _sorted(path, values, **options)


def _update(path: Path, table: Any, entries: object = (), /, **named: object) -> None:
    pairs = entries.items() if type(entries) is dict else items(path, entries)
    is_mapping = type(entries) is not Stream and hasattr(class_of(path, entries), "keys")
    if is_mapping and type(entries) is not dict:
        path.refuse("makes a dict of a mapping that is no dict")
    for pair in (*pairs, *named.items()):
        containers.set_item(path, table, *items(path, pair))


def _dict(path: Path, /, *entries: object, **named: object) -> object:
    table: dict[object, object] = path.own({})
    _update(path, table, *entries, **named)
    return table


def _total(symbol: str, unit: int) -> Model:
    def model(path: Path, values: object, /, start: object = unit) -> object:
        if arithmetic.is_text(start):
            raise raised(TypeError)
        return functools.reduce(partial(binary, path, symbol), items(path, values), start)

    return model


def _reduce(path: Path, function: object, values: object, /, *start: object) -> object:
    return functools.reduce(partial(path.call, function), items(path, values), *start)


def _filter(path: Path, test: object, values: object, /) -> object:
    kept = (x for x in items(path, values) if truth(path, path.call(test or bool, x)))
    return Stream(kept)


def _next(path: Path, stream: Any, default: object = MISSING, /) -> object:
    if type(stream) is not Stream or not isinstance(stream.source, Iterator):
        path.refuse(f"uses `next` on {described(stream)}")
    if (found := next(stream.source, default)) is MISSING:
        raise raised(StopIteration)
    return found


def _zip(path: Path, *rows: object, strict: bool = False) -> object:
    columns = zip(*(items(path, row) for row in rows), strict=truth(path, strict))
    return Stream(columns)


def _enumerate(path: Path, values: object, start: object = 0) -> object:
    numbered = enumerate(items(path, values))
    return Stream((binary(path, "+", start, i), each) for i, each in numbered)


def _reversed(path: Path, values: Any, /) -> object:
    if type(values) not in (tuple, list):
        return path.natively("`reversed`", reversed, values)
    return Stream(reversed(values))


def _int(path: Path, value: object, /) -> object:
    if arithmetic.is_number(value := path.seen(value)):
        return arithmetic.as_int(path, value)
    return path.natively("`int`", int, value)


def _divmod(path: Path, left: object, right: object, /) -> object:
    if not all(arithmetic.is_number(path.seen(each)) for each in (left, right)):
        return path.natively("`divmod`", divmod, left, right)
    return binary(path, "//", left, right), binary(path, "%", left, right)


def as_text(convert: Callable[..., str], path: Path, value: object, /, *form: object) -> object:
    """`str`, `repr` or `format`. The text of an unknown may only be handed on, as a reason is."""
    value = path.seen(value)
    if holds_unknown(value) and not is_constant(value) and form in ((), ("",)):
        cls = value.sort if type(value) is Symbolic else getattr(value, "cls", object)
        if cls is str and convert in (str, format):
            return value
        if cls in (int, str) or issubclass(cls, Node):
            if path.catchers and cls is not str:  # Python refuses to write a vast integer.
                path.refuse("makes text from an unknown where an exception may be caught")
            return TEXT
    return path.natively(f"`{convert.__name__}`", convert, value, *form)


def _type(path: Path, value: object, /) -> type:
    if issubclass(cls := class_of(path, value), Node):  # Terms' own methods keep caches by it.
        path.refuse("uses `type` on a term")
    return cls


def _getattr(path: Path, owner: object, name: object, default: object = MISSING, /) -> object:
    (known,) = path.natively("`getattr`", lambda real: (real,), name)
    if not holds_unknown(owner):
        return path.natively(
            "`getattr`", getattr, owner, known, *[default][: default is not MISSING]
        )
    if default is not MISSING and not _hasattr(path, owner, known):
        return default
    return objects.attribute(path, owner, known)


def _hasattr(path: Path, owner: object, name: str, /) -> bool:
    owner = path.seen(owner)
    cls = class_of(path, owner)
    is_closed = cls in PRIMITIVES or (type(owner) is Instance and name not in owner.attributes)
    lacks = all(objects.defined(cls, each) is MISSING for each in (name, "__getattr__"))
    if is_closed and lacks:
        return False
    objects.attribute(path, owner, name)
    return True


def _replace(path: Path, original: object, /, **changes: object) -> object:
    cls: Any = class_of(path, original)
    kept = (f.name for f in dataclasses.fields(cls) if f.init and f.name not in changes)
    return path.call(
        cls, **{name: objects.attribute(path, original, name) for name in kept}, **changes
    )


def _astuple(path: Path, record: object, /) -> object:
    cls: Any = class_of(path, record)
    parts = tuple(objects.attribute(path, record, field.name) for field in dataclasses.fields(cls))
    if any(class_of(path, part) not in PRIMITIVES for part in parts):
        path.refuse("uses `astuple` on fields other than int, bool and str")
    return parts


def _dict_get(path: Path, table: object, key: object, default: object = None, /) -> object:
    if type(table) is not dict:
        return path.natively("`get`", dict.get, table, key, default)
    found = containers.entry(path, table, key)
    return default if found is MISSING else found


def _view(method: Callable[[Any], Any], path: Path, table: object, /) -> object:
    if type(table) is dict and holds_unknown(table):
        return Stream(method(table))  # The bare view would hide its unknowns.
    return path.natively(f"`{method.__name__}`", method, table)


def _change(method: Callable[..., object], path: Path, values: object, /, *given: object) -> object:
    path.may_change(values)
    if method is list.extend:
        given = ([*items(path, *given)],)
    return method(values, *given)


def _index(path: Path, values: Any, wanted: object, /) -> object:
    for index, each in enumerate(values):
        if path.decide(arithmetic.equal_items(path, each, wanted)):
            return index
    raise raised(ValueError)


def _count(path: Path, values: Any, wanted: object, /) -> object:
    return sum(path.decide(arithmetic.equal_items(path, each, wanted)) for each in values)


def _new_tuple(path: Path, cls: Any, values: object, /) -> object:
    return tuple.__new__(cls, [*items(path, values)])


def _mapped(path: Path, function: object, *rows: object) -> Iterator[object]:
    return map(partial(path.call, function), *(items(path, row) for row in rows))


def _with_symbol(model: Callable[..., object], symbol: str) -> Model:
    return lambda path, *operands: model(path, symbol, *operands)


_LIST_CHANGES: Final = list.append, list.extend, list.insert, list.pop, list.reverse
UNDERSTOOD: Final[dict[object, Model]] = {
    abs: _with_symbol(arithmetic.unary, "abs"),
    all: lambda path, values, /: all(truth(path, each) for each in items(path, values)),
    any: lambda path, values, /: any(truth(path, each) for each in items(path, values)),
    bool: arithmetic.as_bool,
    callable: lambda path, value, /: (
        objects.defined(class_of(path, value), "__call__") is not MISSING
    ),
    dict: _dict,
    divmod: _divmod,
    enumerate: _enumerate,
    filter: _filter,
    format: partial(as_text, format),
    getattr: _getattr,
    hasattr: _hasattr,
    int: _int,
    isinstance: objects.is_instance,
    iter: lambda path, values, /: Stream(items(path, values)),
    len: containers.length,
    list: lambda path, values=(), /: path.own([*items(path, values)]),
    map: lambda path, *arguments: Stream(_mapped(path, *arguments)),
    max: partial(_extreme, "max"),
    min: partial(_extreme, "min"),
    next: _next,
    partial: lambda _path, function, /, *given, **named: partial(function, *given, **named),
    pow: _with_symbol(binary, "**"),
    repr: partial(as_text, repr),
    reversed: _reversed,
    sorted: _sorted,
    str: partial(as_text, str),
    sum: _total("+", 0),
    super: lambda _path, after, owner, /: Instance(super, {"after": after, "owner": owner}),
    tuple: lambda path, values=(), /: (*items(path, values),),
    type: _type,
    zip: _zip,
    chain: lambda path, *rows: Stream(chain.from_iterable(items(path, row) for row in rows)),
    dataclasses.astuple: _astuple,
    dataclasses.replace: _replace,
    functools.reduce: _reduce,
    math.prod: _total("*", 1),
    dict.get: _dict_get,
    dict.update: _update,
    list.sort: _sort,
    list.copy: lambda path, values, /: path.own(list.copy(values)),
    **dict.fromkeys((list.count, tuple.count), _count),
    object.__init__: lambda _path, _made, /: None,
    **{method: partial(_view, method) for method in (dict.keys, dict.values, dict.items)},
    **{method: partial(_change, method) for method in _LIST_CHANGES},
    **dict.fromkeys((list.index, tuple.index), _index),
    object.__setattr__: objects.set_attribute,
    tuple.__new__: _new_tuple,
    operator.contains: containers.contains,
    operator.getitem: containers.item_at,
    **{
        getattr(operator, f"__i{name}__"): _with_symbol(partial(binary, in_place=True), symbol)
        for symbol, name in arithmetic.BINARY.items()
    },
    operator.is_: arithmetic.identical,
    operator.is_not: lambda path, *pair: arithmetic.negation(
        path, arithmetic.identical(path, *pair)
    ),
    operator.not_: arithmetic.negation,
    operator.truth: arithmetic.as_bool,
    **{
        getattr(operator, f"__{name}__"): _with_symbol(model, symbol)
        for model, names in (
            (binary, arithmetic.BINARY),
            (arithmetic.unary, arithmetic.UNARY),
            (compare, arithmetic.COMPARISONS),
        )
        for symbol, name in names.items()
    },
}
