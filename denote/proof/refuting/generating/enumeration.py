"""The terms of a language: all small ones in order, and larger ones where faults may hide."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice, product
from random import Random
from typing import Any, Final

from denote.core.definition import Definition
from denote.core.inference.judgments import STEP, flow
from denote.core.inference.overlap import subject
from denote.core.inference.rules import Rule
from denote.core.syntax.constructors import Field, Placeholder
from denote.core.syntax.memory import Context, Memory, split
from denote.core.syntax.operations import (
    calls_in,
    instantiate,
    is_call_of,
    literal_places,
    metas_in,
    update,
)
from denote.core.syntax.patterns import Category, Meta, is_ground, match
from denote.core.syntax.terms import Node, children, subterms

Range = type | Category[Any]
"""A sort or a category."""

_MOST_OF_A_SIZE: Final = 2_000
_LITERALS: Final[dict[type, tuple[object, ...]]] = {
    int: (0, 1, 2, -1),
    bool: (True, False),
    str: ("x", "y"),
    float: (0.0, 1.0),
    Memory: (Memory(),),
    Context: (Context(),),
}


def built(cls: type[Node], parts: Iterable[object]) -> list[Node]:
    """The term with these fields, or nothing if its constructor refuses them."""
    try:
        return [cls(*parts)]
    except Exception:  # A constructor's own check may raise anything.
        return []


class Enumeration:
    """Terms by size, then in the order of the constructors."""

    def __init__(self, definition: Definition) -> None:
        self._definition = definition
        self._sized: dict[tuple[Range, int], list[Node]] = {}
        self._literals = {sort: dict.fromkeys(found) for sort, found in _LITERALS.items()}
        for rule in definition.rules:
            for premise in (rule.conclusion, *rule.given):
                for part in (p for node in islice(subterms(premise), 200) for p in node._parts()):
                    if type(part) is int:
                        self._literals[int].setdefault(part)

    def literals(self, field: Field) -> Sequence[object]:
        """The values to try in a field that holds no term."""
        return field.choices or list(self._literals.get(field.sort, ()))

    def up_to(self, size: int, over: Range = Node) -> Iterator[Node]:
        for each in range(1, size + 1):
            yield from self.sized(each, over)

    def sized(self, size: int, over: Range = Node) -> list[Node]:
        """The terms with this many nodes, or the first few thousand of them."""
        if (over, size) not in self._sized:
            found = (term for form in self._forms(over) for term in self._filled(form, size))
            self._sized[over, size] = list(dict.fromkeys(found))
        return self._sized[over, size]

    def _forms(self, over: Range) -> Sequence[Node]:
        if isinstance(over, Category):
            return over._forms
        return [
            cls._make(*(Meta(field.name, field.sort) for field in cls._fields))
            for cls in (self._definition.programs if over is Node else self._definition.terms)
            if issubclass(cls, over)
        ]

    def _filled(self, form: Node, size: int) -> Iterator[Node]:
        rows = self._rows(list(zip(form._fields, form._parts(), strict=True)), size - 1)
        return (term for row in islice(rows, _MOST_OF_A_SIZE) for term in built(type(form), row))

    def _rows(self, slots: list[tuple[Field, object]], size: int) -> Iterator[tuple[object, ...]]:
        if not slots:
            yield from [()] if size == 0 else []
            return
        (field, pattern), *rest = slots
        if not issubclass(field.sort, Node):
            firsts = self.literals(field) if isinstance(pattern, Placeholder) else [pattern]
            yield from ((first, *row) for first in firsts for row in self._rows(rest, size))
            return
        is_last = not any(issubclass(later.sort, Node) for later, _ in rest)
        for taken in range(max(size, 1) if is_last else 1, size + 1):
            if isinstance(pattern, Meta):
                terms = self.sized(taken, pattern.category or pattern.sort)
            else:
                terms = list(self._filled(pattern, taken)) if isinstance(pattern, Node) else []
            rows = list(islice(self._rows(rest, size - taken), _MOST_OF_A_SIZE)) if terms else []
            yield from ((first, *row) for first in terms for row in rows)

    def few(self, meta: Meta, count: int) -> Sequence[object]:
        if issubclass(meta.sort, Node):
            return list(islice(self.up_to(5, meta.category or meta.sort), count))
        if issubclass(meta.sort, Memory):
            return self._contexts(meta.sort)
        return meta.choices or list(self._literals.get(meta.sort, ()))

    def _contexts(self, kind: type[Memory]) -> list[Memory]:
        """The empty one, and some that give one or two names what the rules put there."""
        parts = (it for rule in self._definition.rules for it in (rule.conclusion, *rule.given))
        entries = (c.arguments[2] for it in parts for c in calls_in(it) if is_call_of(c, update))
        sorts = dict.fromkeys(getattr(it, "sort", type(it)) for it in entries)
        terms = [
            it for sort in sorts if issubclass(sort, Node) for it in islice(self.up_to(3, sort), 3)
        ]
        cells = [{x: it} for it in terms for x in "xy"] + [
            {"x": a, "y": b} for a in terms[:2] for b in terms[:2]
        ]
        return [kind(), *map(kind, cells)]

    def from_rules(self) -> Iterator[Node]:
        """Instances of each side of each judgment in the rules, the first of each before more."""
        judgments = [
            j for rule in self._definition.rules for j in (rule.conclusion, *rule.judgments)
        ]
        sides = dict.fromkeys([*map(subject, judgments), *(split(j._answer)[0] for j in judgments)])
        streams = [self._instances(side) for side in sides if isinstance(side, Node)]
        streams += [self._meeting_premises(r) for r in self._definition.rules if r.judgments]
        for count in (1, 4, 20):
            for stream in streams:
                yield from islice(stream, count)

    def _meeting_premises(self, rule: Rule) -> Iterator[Node]:
        """Instances of a rule's left side whose parts give, or step to, what its premises want."""
        wanted: dict[object, Sequence[object]] = {}
        for premise in rule.judgments:
            if isinstance(premise._answer, Node):
                results = list(islice(self._instances(premise._answer), 3))
                before = [term for result in results for term in self._stepping_to(result)]
                wanted[premise._asked] = before if premise._kind == STEP else results + before
        left = rule.conclusion._asked
        return self._instances(left, wanted) if wanted and isinstance(left, Node) else iter(())

    def _stepping_to(self, result: Node) -> Iterator[Node]:
        for rule in self._definition.rules.concluding(STEP):
            left, right = flow(rule.conclusion)
            if not rule.given and isinstance(left, Node) and (bound := match(right, result)):
                yield from islice(self._instances(left, {m: [v] for m, v in bound.items()}), 1)

    def _instances(
        self, pattern: Node, fixed: Mapping[object, Sequence[object]] | None = None
    ) -> Iterator[Node]:
        if type(pattern) not in self._definition.terms or any(calls_in(pattern)):
            return
        metas = list(dict.fromkeys(metas_in(pattern)))
        count = 25 if len(metas) == 1 else 12
        known: dict[object, Sequence[object]] = {**dict(literal_places(pattern)), **(fixed or {})}
        pools = [known.get(meta) or self.few(meta, count) for meta in metas]
        random = Random(0)
        rows = product(*pools) if len(metas) < 2 or not all(pools) else None
        for _ in range(25):
            row = next(rows, None) if rows else [random.choice(pool) for pool in pools]
            if row is not None:
                yield from _checked(
                    pattern, instantiate(pattern, dict(zip(metas, row, strict=True)))
                )

    def around(self, term: Node) -> Iterator[Node]:
        """The term in each field of each constructor, with small terms in the other fields."""
        for cls in self._definition.terms:
            pools = [
                self.literals(f) if not issubclass(f.sort, Node) else self.few(Meta("", f.sort), 3)
                for f in cls._fields
            ]
            for index, field in enumerate(cls._fields):
                if isinstance(term, field.sort):
                    for row in islice(product(*pools[:index], [term], *pools[index + 1 :]), 9):
                        yield from built(cls, row)

    def around_constants(self) -> Iterator[Node]:
        """The terms around each side of a conclusion that has no metavariable and is not tiny."""
        for rule in self._definition.rules:
            for side in (rule.conclusion._asked, rule.conclusion._answer):
                if isinstance(side, self._definition.terms) and is_ground(side):
                    yield from self.around(side) if any(map(children, children(side))) else ()


def _checked(pattern: object, instance: object) -> list[Node]:
    """An instance of a pattern, if the constructors accept what was put into it."""
    assert isinstance(instance, Node) and isinstance(pattern, Node)
    if is_ground(pattern):
        return [instance]
    pairs = zip(pattern._parts(), instance._parts(), strict=True)
    fits = all(_checked(inner, part) for inner, part in pairs if isinstance(inner, Node))
    return built(type(instance), instance._parts()) if fits else []
