"""Values for the metavariables of a claim, held in one term so that they shrink as a term does."""

from collections.abc import Iterable
from typing import Any

from denote.core.syntax.memory import split
from denote.core.syntax.patterns import Bindings, Meta, match
from denote.core.syntax.terms import Node


class Assignments:
    """The terms that have a field for each of some metavariables."""

    def __init__(self, metas: Iterable[Meta]) -> None:
        self.metas = list(dict.fromkeys(metas))
        fields = {f"value{index}": meta.sort for index, meta in enumerate(self.metas)}
        self._constructor: type[Node] = type("Values", (Node,), {"__annotations__": fields})

    def of(self, values: Iterable[object]) -> Node:
        return self._constructor._make(*values)

    def bindings(self, start: Node) -> Bindings:
        values: Any = split(start)[0]
        return dict(zip(self.metas, values._parts(), strict=True))

    def __contains__(self, term: Node) -> bool:
        """Whether it is one of them, with each value in the range of its metavariable."""
        return isinstance(term, self._constructor) and all(
            match(meta, value) is not None for meta, value in self.bindings(term).items()
        )
