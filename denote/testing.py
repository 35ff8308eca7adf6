"""Hypothesis strategies for the terms of any language. They need the `hypothesis` extra."""

from typing import TypeVar, cast

from hypothesis import strategies as st

from denote.core.base.errors import DefinitionError
from denote.core.syntax.constructors import Field
from denote.core.syntax.terms import Node
from denote.language import Language

__all__ = ["terms"]

T = TypeVar("T", bound=Node)
D = TypeVar("D")
M = TypeVar("M")

_NAMES = ("x", "y", "z")  # Few, so that binders and assignments meet.


def terms(
    language: Language[T, D, M], sort: type[T] | None = None, *, max_depth: int = 5
) -> st.SearchStrategy[T]:
    """Terms of a language, or of one of its sorts, that shrink towards the shallowest."""
    constructors = language._definition.terms
    # Level by level, what each constructor can build from the terms of the level before.
    built: dict[type[Node], st.SearchStrategy[Node]] = {}
    for _ in range(max_depth):
        below = dict(built)
        for cls in constructors:
            fields = [_field(field, below) for field in cls._fields]
            if all(field is not None for field in fields):
                built[cls] = st.builds(cls, *(field for field in fields if field is not None))
    chosen = _of_sort(sort or Node, built)
    if chosen is None:
        raise DefinitionError(f"{language.name} has no such terms of depth {max_depth} or less")
    return cast("st.SearchStrategy[T]", chosen)


def _of_sort(
    sort: type, built: dict[type[Node], st.SearchStrategy[Node]]
) -> st.SearchStrategy[object] | None:
    options = [strategy for cls, strategy in built.items() if issubclass(cls, sort)]
    # Deferred, or Hypothesis would walk the whole tree of alternatives at each level.
    return st.sampled_from(range(len(options))).flatmap(options.__getitem__) if options else None


def _field(
    field: Field, below: dict[type[Node], st.SearchStrategy[Node]]
) -> st.SearchStrategy[object] | None:
    if issubclass(field.sort, Node):
        return _of_sort(field.sort, below)
    if field.choices or field.sort is str:
        return st.sampled_from(field.choices or _NAMES)
    return st.from_type(field.sort)
