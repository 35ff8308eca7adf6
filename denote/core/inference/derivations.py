"""Derivation trees."""

from collections.abc import Iterable, Iterator
from typing import Any, Self

from denote.core.inference.judgments import Judgment, Relation
from denote.core.syntax.memory import split
from denote.core.syntax.printing import Layout, Part, brief
from denote.core.syntax.terms import Node, Path


class Derivation(Node, sort=True):
    """A conclusion, the name of the rule that gives it, and the derivations of its premises."""

    # It is a term with any number of parts, so that trees of any depth compare, hash and pickle.
    __slots__ = ("_conclusion", "_premises", "_rule")

    def __init__(self, rule: str, conclusion: Node, premises: "Iterable[Derivation]" = ()) -> None:
        self._hash, self._member = None, 0
        self._rule, self._conclusion, self._premises = rule, conclusion, tuple(premises)

    @property
    def rule(self) -> str:
        return self._rule

    @property
    def conclusion(self) -> Node:
        return self._conclusion

    @property
    def premises(self) -> "tuple[Derivation, ...]":
        return self._premises

    @classmethod
    def _make(cls, *parts: Any) -> Self:
        return cls(parts[0], parts[1], parts[2:])

    def _parts(self) -> tuple[object, ...]:
        return self._rule, self._conclusion, *self._premises

    def __layout__(self) -> Layout:
        return Layout([Part(self._conclusion), f"  [{self._rule}]"])

    def __repr__(self) -> str:
        return f"<Derivation of {brief(self._conclusion)} by {self._rule}>"

    def walk(self) -> "Iterator[tuple[int, Derivation]]":
        """Each node with its depth, a conclusion before its premises."""
        pending = [(0, self)]
        while pending:
            depth, node = pending.pop()
            yield depth, node
            pending += ((depth + 1, premise) for premise in reversed(node._premises))


def judgment_of(derivation: Derivation) -> Any:
    """The conclusion of a derivation that the rules made."""
    assert isinstance(derivation.conclusion, Relation)
    return derivation.conclusion


def right_side(derivation: Derivation) -> Any:
    """What a derivation's left side steps or evaluates to, or the output of its judgment."""
    return judgment_of(derivation)._answer


def redex_path(step: Derivation) -> Path:
    """The way from the left side of a step to the part that its innermost rule rewrites."""
    left = judgment_of(step).left
    path = [] if split(left)[0] is left else [0]
    while inside := [it for it in step.premises if isinstance(it.conclusion, Judgment)]:
        outer, step = judgment_of(step), inside[0]
        before, after = split(outer.left)[0], split(outer.right)[0]
        inner = split(judgment_of(step).left)[0]
        assert isinstance(before, Node)
        parts = before._parts()
        places = [index for index, part in enumerate(parts) if part is inner or part == inner]
        if len(places) > 1 and isinstance(after, type(before)):
            places = [index for index in places if after._parts()[index] != inner] or places
        if not places:
            break
        path.append(places[0])
    return tuple(path)
