"""JSON for results. Python's own encoder refuses long integers and deep nesting."""

import json
from collections.abc import Mapping

from denote.core.base.integers import digits


class _Verbatim(str):
    __slots__ = ()


def json_text(value: object) -> str:
    """`value` as one line of JSON. Whatever JSON has no form for is given as its text."""
    text = []
    pending = [value]
    while pending:
        item = pending.pop()
        if isinstance(item, _Verbatim):
            text.append(str(item))
        elif isinstance(item, Mapping):
            inside: list[object] = []
            for key, each in item.items():
                inside += _Verbatim(", "), str(key), _Verbatim(": "), each
            pending += _Verbatim("}"), *reversed(inside[1:]), _Verbatim("{")
        elif isinstance(item, list | tuple):
            inside = [part for each in item for part in (_Verbatim(", "), each)]
            pending += _Verbatim("]"), *reversed(inside[1:]), _Verbatim("[")
        elif item is None or isinstance(item, bool | float):
            text.append(json.dumps(item))
        elif isinstance(item, int):
            text.append(digits(item))
        else:
            text.append(json.dumps(str(item), ensure_ascii=False))
    return "".join(text)
