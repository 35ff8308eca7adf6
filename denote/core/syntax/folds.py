"""Folds over terms that keep their results, so that a part shared by many terms costs once."""

from collections.abc import Callable
from typing import Generic, TypeVar

from denote.core.syntax.terms import Node, bottom_up, children

R = TypeVar("R")


class Fold(Generic[R]):
    """A function of a term, given by its value on the results for the term's children."""

    def __init__(self, combine: Callable[[Node, list[R]], R]) -> None:
        self._combine = combine
        self._results: dict[int, R] = {}
        self._kept: list[Node] = []  # An id is only good while its term lives.

    def __call__(self, root: Node) -> R:
        results = self._results
        if id(root) not in results:
            for node in bottom_up(root, lambda node: id(node) not in results):
                results[id(node)] = self._combine(node, [results[id(c)] for c in children(node)])
                self._kept.append(node)
        return results[id(root)]


def sizes() -> Fold[int]:
    """A fold that counts nodes."""
    return Fold(lambda _, below: 1 + sum(below))
