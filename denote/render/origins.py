"""Numbers the parts of a program, and tells which of them a step or a goal deals with.

Equal parts, such as two `skip`s, may be one object, so a part is followed by its place: through
the patterns of each rule that moves it. What a rule builds belongs to the part that it replaces.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice, zip_longest
from typing import Any, Final, NamedTuple

from denote.core.inference.derivations import Derivation, judgment_of
from denote.core.inference.judgments import Judgment, Relation, focus
from denote.core.inference.rules import Rules
from denote.core.syntax.memory import split
from denote.core.syntax.operations import Call
from denote.core.syntax.patterns import Meta
from denote.core.syntax.printing import Layout, Mark, pieces
from denote.core.syntax.terms import Node, children
from denote.render.spans import LayOut, distinct

MOST_PARTS: Final = 300
_DEEPEST: Final = 60


class Opening(Mark):
    """Stands before the text of the parts numbered from `first` to `last`."""

    first: int
    last: int


CLOSING: Final = Mark()


class Origin(NamedTuple):
    """The number of the part that a term stems from, and what is known of its parts, by field."""

    number: int
    term: object
    parts: "Mapping[int, Origin]"


_Bindings = dict[Meta, Origin]


def is_small(program: Node) -> bool:
    """Whether a program has few enough parts to point at."""
    found = [(program, 0)]
    for term, depth in islice(found, MOST_PARTS):
        found += ((part, depth + 1) for part in children(term))
    return len(found) <= MOST_PARTS and found[-1][1] <= _DEEPEST


class Origins:
    """`program` is a copy that shares only constants. Parts are numbered from the outside in."""

    def __init__(self, program: Node, rules: Rules) -> None:
        self._rules = {rule.name: rule for rule in rules}
        self._parts: list[Any] = []
        self._last: list[int] = []
        self.root = self._copied(program)
        self.program: Any = self.root.term
        self._known: dict[int, Origin] = {id(it.term): it for it in self._parts if it.term._fields}

    def _copied(self, term: Node) -> Origin:
        number, fields = len(self._parts), list(term._parts())
        self._parts.append(None)
        self._last.append(number)
        parts = {i: self._copied(it) for i, it in enumerate(fields) if isinstance(it, Node)}
        copy = term._make(*(parts[i].term if i in parts else it for i, it in enumerate(fields)))
        self._parts[number] = origin = Origin(number, copy, parts)
        self._last[number] = len(self._parts) - 1
        return origin

    def text(self, lay_out: LayOut) -> Iterator[str]:
        """The pieces of the program, with each part between an `Opening` and `CLOSING`."""
        shown: dict[int, Node] = {}
        for number, term, parts in reversed(self._parts):
            fields = (
                shown[parts[i].number] if i in parts else it for i, it in enumerate(term._parts())
            )
            shown[number] = distinct(term._make(*fields))
        numbers = {id(term): number for number, term in shown.items()}

        def enclosed(thing: object) -> Layout:
            layout = lay_out(thing)
            if (number := numbers.get(id(thing))) is None:
                return layout
            opening = Opening()
            opening.first, opening.last = number, self._last[number]
            return layout._replace(pieces=[opening, *layout.pieces, CLOSING])

        return pieces(shown[0], enclosed)

    def like(self, term: Node) -> Sequence[int]:
        """The parts that are equal to a term."""
        return [it.number for it in self._parts if it.term == term]

    def at(self, term: Node, field: int | None = None) -> Sequence[int]:
        """The part that is this very term of `program`, or that is in a field of it."""
        origin = self._known.get(id(term), self.root)
        return [(origin if field is None else origin.parts.get(field, origin)).number]

    def of_premises(self, node: Derivation, origin: Origin) -> list[Origin]:
        """The origin of each premise's term, given that of the conclusion's."""
        return self._premises(node, origin, self._matched(node, origin))

    def of_step(self, step: Derivation, origin: Origin) -> tuple[int, Origin]:
        """The number of a step's redex and the origin of its right side, given that of its left."""
        way: list[tuple[Derivation, Origin, _Bindings, int | None]] = []
        while True:
            bindings = self._matched(step, origin)
            inner = (i for i, it in enumerate(step.premises) if isinstance(it.conclusion, Judgment))
            way.append((step, origin, bindings, index := next(inner, None)))
            if index is None:
                break
            step, origin = step.premises[index], self._premises(step, origin, bindings)[index]
        redex = origin.number
        for step, before, bindings, index in reversed(way):
            rule = self._rules[step.rule]
            if index is not None:
                stepped = _right(judgment_of(step.premises[index]))
                self._bind(_right(rule.judgments[index]), stepped, origin, bindings)
            pattern, term = _right(rule.conclusion), _right(judgment_of(step))
            origin = self._built(pattern, term, bindings, before.number)
        return redex, origin

    def _matched(self, node: Derivation, origin: Origin) -> _Bindings:
        bindings: _Bindings = {}
        if rule := self._rules.get(node.rule):
            self._bind(focus(rule.conclusion), focus(node.conclusion), origin, bindings)
        return bindings

    def _premises(self, node: Derivation, origin: Origin, bindings: _Bindings) -> list[Origin]:
        rule = self._rules.get(node.rule)
        pairs = zip_longest(node.premises, rule.judgments[: len(node.premises)] if rule else ())
        return [
            self._built(focus(pattern), focus(premise.conclusion), bindings, origin.number)
            for premise, pattern in pairs
        ]

    def _bind(self, pattern: object, term: object, origin: Origin, bindings: _Bindings) -> None:
        if isinstance(pattern, Meta):
            bindings.setdefault(pattern, origin)
        for index, inner, part in _pairs(pattern, term):
            known = origin.parts.get(index) if type(origin.term) is type(term) else None
            if not known or type(known.term) is not type(part):  # As where a variable stood.
                known = self.found(part, (known or origin).number)
            self._bind(inner, part, known, bindings)

    def _built(self, pattern: object, term: object, bindings: _Bindings, near: int) -> Origin:
        if isinstance(pattern, Meta | Call):
            # An operation such as substitution mostly keeps the shape of its first argument.
            first = next(iter(pattern.arguments), None) if isinstance(pattern, Call) else pattern
            known = bindings.get(first) if isinstance(first, Meta) else None
            return known if known and type(known.term) is type(term) else self.found(term, near)
        if type(pattern) is not type(term):
            return self.found(term, near)
        pairs = _pairs(pattern, term)
        return Origin(near, term, {i: self._built(p, it, bindings, near) for i, p, it in pairs})

    def found(self, term: object, near: int = 0) -> Origin:
        """For a term that no pattern accounts for: the one part that it is or resembles."""
        if id(term) in self._known:
            return self._known[id(term)]
        if isinstance(term, Node) and children(term):
            for parts in self._parts[near : self._last[near] + 1], self._parts:
                similar: list[Origin] = [it for it in parts if _resembles(it.term, term)]
                if len(similar) == 1:
                    return similar[0]
        return Origin(near, term, {})


def _right(judgment: Relation) -> object:
    return split(judgment._answer)[0]


def _pairs(pattern: object, term: object) -> list[tuple[int, object, Node]]:
    """Each field that holds a term, with the pattern for it."""
    if not (isinstance(pattern, Node) and isinstance(term, type(pattern))):
        return []
    fields = enumerate(zip(pattern._parts(), term._parts(), strict=True))
    return [(index, inner, part) for index, (inner, part) in fields if isinstance(part, Node)]


def _resembles(old: Node, new: Any) -> bool:
    """Whether a term is a part of the program, perhaps with something in place of its variables."""
    pairs = zip(old._parts(), new._parts(), strict=True) if type(old) is type(new) else None
    return pairs is not None and all(
        a._is_variable or _resembles(a, b)
        if isinstance(a, Node) and isinstance(b, Node)
        else a == b
        for a, b in pairs
    )
