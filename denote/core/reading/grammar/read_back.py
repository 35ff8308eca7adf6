"""The terms on which a reader is tried before it is trusted.

Lark settles a conflict between shifting and reducing in silence. A conflict shows where a form
ends and the text of another goes on, so these terms put each form at each such place.
"""

from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import islice, pairwise, product
from random import Random

from denote.core.syntax.constructors import Field
from denote.core.syntax.terms import Node, built, children

_NAMES = ("x", "y", "X", "a1", "name")
_DEEP_TERMS = 600


class Witnesses:
    """A parser that forks has no bound on its lookahead, so for it the search `is_deep`.

    Constructors that are `alike` are read as some others are, and so are only tried alone.
    """

    def __init__(
        self,
        constructors: Sequence[type[Node]],
        alike: Collection[object],
        keywords: Collection[str],
        *,
        is_deep: bool,
    ) -> None:
        self._is_deep = is_deep
        self.names = [name for name in _NAMES if name.lower() not in keywords]
        self._smallest: dict[type[Node], Node] = {}
        distinct = [cls for cls in constructors if cls not in alike]
        for _, cls in product(distinct, distinct):
            if cls not in self._smallest:
                self._smallest.update((cls, term) for term in self._terms(cls, {})[:1])
        self.forms = [term for cls in self._smallest for term in self._terms(cls, {})]
        """Each constructor with the least in its fields, and each kind of plain value."""
        self._alone = [it for cls in constructors if cls in alike for it in self._terms(cls, {})]

    def _plain(self, field: Field) -> Sequence[object]:
        if issubclass(field.sort, Node):
            return [term for term in self._smallest.values() if isinstance(term, field.sort)][:1]
        return field.choices or {int: (1, -1), bool: (True,), str: self.names}.get(field.sort, ())

    def _terms(self, cls: type[Node], fixed: dict[str, Node]) -> list[Node]:
        pools = [[fixed[f.name]] if f.name in fixed else self._plain(f) for f in cls._fields]
        found: dict[object, Node] = {}
        for row in islice(product(*pools), 200):
            kind = tuple(
                None if field.sort is str and not field.choices else part
                for field, part in zip(cls._fields, row, strict=True)
            )
            if kind not in found and (made := built(cls, row)):
                found[kind] = made[0]
        return list(found.values())

    def _filled(self, cls: type[Node], name: str, inner: Sequence[Node]) -> Iterator[Node]:
        sort = _sort_of_field(cls, name)
        for term in inner:
            if isinstance(term, sort):
                yield from self._terms(cls, {name: term})

    def _ending_openly(self) -> list[Node]:
        """Each form that ends in a field, inside one of each kind of such forms."""
        forms = [term for term in self.forms if term._template.opens_right]
        kinds = {_habits(type(term)): type(term) for term in forms}.values()
        return [
            term for cls in kinds for term in self._filled(cls, cls._template.fields[-1], forms)
        ]

    def failing(self, fails: Callable[[Node], object]) -> Node | None:
        """The first of the terms that fails, without the parts that make no difference."""
        tried: set[Node] = set()
        for term in self._all():
            if term not in tried and fails(term):
                while (smaller := next(filter(fails, self._smaller(term)), None)) is not None:
                    term = smaller
                return term
            tried.add(term)
        return None

    def _smaller(self, term: Node) -> Iterator[Node]:
        parts = term._parts()
        for index, (field, part) in enumerate(zip(term._fields, parts, strict=True)):
            if isinstance(part, Node) and children(part):
                yield part
                leaves = (
                    it for it in self.forms if isinstance(it, field.sort) and not children(it)
                )
                for other in (*islice(leaves, 1), *self._smaller(part)):
                    yield from built(type(term), [*parts[:index], other, *parts[index + 1 :]])

    def _all(self) -> Iterator[Node]:
        yield from (*self.forms, *self._alone)
        places = [
            (cls, slot) for cls in self._smallest for slot in cls._template.slots if slot.field
        ]
        for cls, slot in places:
            yield from self._filled(cls, str(slot.field), self.forms)
        for cls in self._smallest:
            for first, second in pairwise(cls._template.slots):
                if first.field and second.field and not second.text.strip():
                    for a, b in product(self.forms, repeat=2):
                        yield from self._terms(cls, {first.field: a, second.field: b})[:1]
        ending_openly = self._ending_openly()
        for cls, slot in places:
            if slot is not cls._template.slots[-1]:
                yield from self._filled(cls, str(slot.field), ending_openly)
        if self._is_deep:
            yield from self._deep()

    def _deep(self) -> Iterator[Node]:
        """Terms of three and four layers. They are the same at each run."""
        random = Random(0)
        nesting = [it for it in self.forms if children(it)]

        def grown(term: Node, layers: int) -> Node:
            parts = list(term._parts())
            for index, field in enumerate(term._fields if layers else ()):
                fitting = [it for it in nesting if isinstance(it, field.sort)]
                if fitting and random.random() < 0.6:
                    parts[index] = grown(random.choice(fitting), layers - 1)
            return next(iter(built(type(term), parts)), term)

        for index in range(_DEEP_TERMS if nesting else 0):
            yield grown(nesting[index % len(nesting)], 2 + 2 * index // _DEEP_TERMS)


def _habits(cls: type[Node]) -> object:
    template = cls._template
    last_field = template.slots[-1].level, _sort_of_field(cls, template.fields[-1])
    return cls.__bases__, template.level, template.greedy, template.nests, last_field


def _sort_of_field(cls: type[Node], name: str) -> type:
    return next(field.sort for field in cls._fields if field.name == name)
