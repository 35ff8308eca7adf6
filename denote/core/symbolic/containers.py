"""What is understood of tuples, lists, dicts and sets: looking in them, and going through them."""

import operator
from collections.abc import Iterator
from types import MappingProxyType
from typing import Any, Final

from denote.core.symbolic.arithmetic import Truth, as_bool, binary, compare, equal_items, truth
from denote.core.symbolic.branches import Path, described, holds_unknown, raised
from denote.core.symbolic.objects import MISSING, class_of, defined, method_of
from denote.core.symbolic.unknowns import PRIMITIVES, Stream, Symbolic, is_constant

_SEQUENCES: Final = (tuple, list)
_TABLES: Final = (dict, MappingProxyType)


def _behaves_as_sequence(value: object, method: str) -> bool:
    return any(defined(type(value), method) is vars(cls)[method] for cls in _SEQUENCES)


def items(path: Path, value: Any) -> Iterator[object]:
    """`iter(value)`."""
    value = path.seen(value)
    if type(value) is Stream:
        return iter(value.source)
    if type(value) is dict or _behaves_as_sequence(value, "__iter__"):
        return _counted(path, iter(value))
    if holds_unknown(value) and (method := method_of(path, value, "iter")) is not MISSING:
        return items(path, path.call(method, value))
    return _counted(path, path.natively("iteration", iter, value))


def _counted(path: Path, real: Iterator[object]) -> Iterator[object]:
    while (item := path.natively("iteration", next, real, MISSING)) is not MISSING:
        path.spend()
        yield item


def length(path: Path, value: Any) -> object:
    if type(value) is dict or _behaves_as_sequence(value, "__len__"):
        return len(value)
    if holds_unknown(value) and (method := method_of(path, value, "len")) is not MISSING:
        return path.natively("`len`", lambda n: len(range(n)), path.call(method, value))
    return path.natively("`len`", len, value)


def key_for(path: Path, table: Any, key: object) -> object:
    """The key of a dict or a set that equals an unknown one, or `MISSING`."""
    _require_hash(path, key)
    for candidate in table:
        if path.decide(equal_items(path, key, candidate)):
            return candidate
    return MISSING


def _require_hash(path: Path, key: object) -> None:
    """Only where a hash surely follows `==` may comparing take its place."""
    if type(key := path.seen(key)) is tuple:
        for part in key:
            _require_hash(path, part)
    elif not holds_unknown(key):
        path.natively("hashing", hash, key)
    elif class_of(path, key) not in PRIMITIVES:
        path.refuse(f"hashes {described(key)}")


def contains(path: Path, container: Any, item: object) -> Truth:
    container, item = path.seen(container), path.seen(item)
    if _behaves_as_sequence(container, "__contains__"):
        return any(path.decide(equal_items(path, item, each)) for each in container)
    if holds_unknown(item) and not is_constant(item):
        if type(container) in (*_TABLES, set, frozenset):
            return key_for(path, container, item) is not MISSING
        if type(container) is range and container.step > 0 and class_of(path, item) is int:
            offset = binary(path, "-", item, container.start)
            if container.step > 1 and truth(path, binary(path, "%", offset, container.step)):
                return False
            is_above = truth(path, compare(path, ">=", item, container.start))
            return is_above and as_bool(path, compare(path, "<", item, container.stop))
    if type(container) is Stream:
        return any(path.decide(equal_items(path, item, each)) for each in container.source)
    if (method := method_of(path, container, "contains")) is not MISSING:
        return as_bool(path, path.call(method, container, item))
    haystack = set(container) if type(container) is dict else container
    return as_bool(path, path.natively("`in`", operator.contains, haystack, item))


def entry(path: Path, table: Any, key: object) -> object:
    """What a dict holds for a key, or `MISSING`."""
    if holds_unknown(key := path.seen(key)):
        key = key_for(path, table, key)
    else:
        _require_hash(path, key)
    return table.get(key, MISSING)


def item_at(path: Path, container: Any, key: object) -> object:
    """`container[key]`."""
    container, key = path.seen(container), path.seen(key)
    if type(container) in _TABLES:
        if (found := entry(path, container, key)) is MISSING:
            raise raised(KeyError)
        return found
    if (method := method_of(path, container, "getitem")) is not MISSING:
        return path.call(method, container, key)
    if not _behaves_as_sequence(container, "__getitem__"):
        return path.natively("`[ ]`", operator.getitem, container, key)
    positions = range(len(container))
    if type(key) is slice:
        return path.own(container[key])
    if type(key) is Symbolic and key.sort is not str:
        for index in (*positions, *range(-len(container), 0)):
            if truth(path, compare(path, "==", key, index)):
                return container[index]
        raise raised(IndexError)
    return container[path.natively("`[ ]`", operator.getitem, positions, key)]


def set_item(path: Path, container: Any, key: object, value: object) -> None:
    """`container[key] = value`."""
    path.may_change(container)
    if type(container) is dict:
        container[known_key(path, key)] = value
    elif type(container) is list and type(key) is int and -len(container) <= key < len(container):
        container[key] = value
    else:
        path.refuse("assigns to an item in an unusual way")


def known_key(path: Path, key: object) -> object:
    """A key for a new dict or set, which must be known."""
    (real,) = path.natively("hashing", lambda known: {known}, key)
    return real
