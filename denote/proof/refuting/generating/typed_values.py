"""Builds terms from the bottom up, out of well-typed values alone.

Such a term is about to take its step, or to be stuck, so it shows a fault that a random one hides.
"""

from collections.abc import Callable, Hashable, Iterator
from random import Random
from typing import Final

from denote.core.syntax.terms import Node, children
from denote.proof.refuting.generating.enumeration import Enumeration
from denote.proof.refuting.generating.generator import Generator, Hole, Pool

_ROUNDS: Final = 5
_MOST_FOR_A_CONSTRUCTOR: Final = 900
_VALUES_OF_A_CONSTRUCTOR: Final = 8


def made_of_values(
    terms: Enumeration, sort: type[Node], type_of: Callable[[Node], Hashable]
) -> Iterator[Node]:
    """Terms of a sort that have a type. `type_of` gives `None` for any other."""
    definition, pick, numbers = terms.definition, Random(0).choice, terms.mentioned[:3]
    constructors = [cls for cls in definition.programs if issubclass(cls, sort)]
    # One value stands for all with its type, its constructor, and those of its parts.
    values: dict[Hashable, Node] = {}
    met: set[Node] = set()

    def least(hole: Hole) -> Pool:
        is_number = hole.sort is int and not hole.choices
        return [*terms.few(hole, size=1)[:2], *(numbers if is_number else ())]

    for _ in range(_ROUNDS):
        generator = Generator(least, values.values(), pick)
        made = (it for cls in constructors for it in generator.terms(cls, _MOST_FOR_A_CONSTRUCTOR))
        for term in (it for it in made if it not in met):
            met.add(term)
            if (type_ := type_of(term)) is not None:
                yield term
                alike = sum(type(it) is type(term) for it in values.values())
                if term in definition.values and alike < _VALUES_OF_A_CONSTRUCTOR:
                    held = (n for n in numbers if n in term._parts())
                    values.setdefault((type_, *map(type, (term, *children(term))), *held), term)
