"""Builds terms from the bottom up, out of well-typed values alone.

Such a term is about to take its step, or to be stuck, so it shows a fault that a random one hides.
"""

from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import islice, product
from math import prod
from random import Random
from typing import Final

from denote.core.syntax.constructors import Field
from denote.core.syntax.terms import Node, children
from denote.proof.refuting.generating.constants import mentioned_numbers
from denote.proof.refuting.generating.enumeration import built
from denote.proof.refuting.replay import Replay

_ROUNDS: Final = 5
_MOST_FOR_A_CONSTRUCTOR: Final = 900
_VALUES_OF_A_CONSTRUCTOR: Final = 8


def made_of_values(
    replay: Replay, sort: type[Node], type_of: Callable[[Node], Hashable]
) -> Iterator[Node]:
    """Terms of a sort that have a type. `type_of` gives `None` for any other."""
    definition, random = replay.definition, Random(0)
    # One value stands for all with its type, its constructor, and those of its parts.
    values: dict[Hashable, Node] = {}
    met: set[Node] = set()
    numbers = mentioned_numbers(definition)[:3]

    def choices(field: Field) -> Sequence[object]:
        if not issubclass(field.sort, Node):
            is_number = field.sort is int and not field.choices
            return [*replay.terms.literals(field)[:2], *(numbers if is_number else ())]
        fitting = [it for it in values.values() if isinstance(it, field.sort)]
        return fitting or [*islice(replay.terms.up_to(1, field.sort), 2)]

    def next_round() -> Iterator[Node]:
        for cls in (it for it in definition.programs if issubclass(it, sort)):
            pools = [*map(choices, cls._fields)]
            if prod(map(len, pools)) <= _MOST_FOR_A_CONSTRUCTOR:
                yield from (term for parts in product(*pools) for term in built(cls, parts))
            else:
                for _ in range(_MOST_FOR_A_CONSTRUCTOR):
                    yield from built(cls, [random.choice(pool) for pool in pools])

    for _ in range(_ROUNDS):
        for term in [it for it in next_round() if it not in met]:
            met.add(term)
            if (type_ := type_of(term)) is not None:
                yield term
                alike = sum(type(it) is type(term) for it in values.values())
                if term in definition.values and alike < _VALUES_OF_A_CONSTRUCTOR:
                    values.setdefault(
                        (
                            type_,
                            type(term),
                            *map(type, children(term)),
                            *(n for n in numbers if n in term._parts()),
                        ),
                        term,
                    )
