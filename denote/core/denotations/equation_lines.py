"""The equations as lines of a textbook. They are read from the handlers that run."""

import inspect
from collections.abc import Iterator, Sequence
from typing import Any, Final, NamedTuple

from denote.core.denotations.combinator_notation import CombinatorNotation
from denote.core.denotations.equation_trees import EquationReading, domain_fields, read_equations
from denote.core.denotations.equations import Equations, Interpretation, Signature
from denote.core.denotations.mathematics import (
    Blank,
    Tests,
    Unwritable,
    called,
    condition,
    ending,
    equal,
    expression,
    filled,
    literal,
    meaning_of,
    value_of,
    ways,
    written,
)
from denote.core.denotations.meanings import Constant, Meaning
from denote.core.symbolic.exploring import where
from denote.core.symbolic.unknowns import PRIMITIVES, Leaf
from denote.core.syntax.patterns import Meta, numbered, primed
from denote.core.syntax.printing import Name, show
from denote.core.syntax.terms import Node, children, subterm_fields

_LETTERS: Final[dict[type, str]] = {int: "n", bool: "b", str: "x"}


class EquationLine(NamedTuple):
    """`⟦left⟧ = right`, if the `conditions` hold, and where the `definitions` do.

    A handler that cannot be read has its docstring as a `remark`, and is not `is_read`.
    """

    name: str
    left: Any
    right: object
    conditions: tuple[object, ...] = ()
    definitions: tuple[object, ...] = ()
    is_otherwise: bool = False
    is_read: bool = True
    remark: str = ""
    signature: Signature = ()
    tests: Tests = ()
    combinators: tuple[str, ...] = ()

    def is_for(self, term: Node, meanings: Sequence[object]) -> bool:
        fields = zip(self.left._parts(), term._parts(), strict=False)
        return (
            all(map(isinstance, (term, *meanings), self.signature))
            and all(isinstance(own, Meta) or own == part for own, part in fields)
            and all(
                value_of(t, lambda key: _known(key, term, meanings)) == it for t, it in self.tests
            )
        )

    def at(
        self, term: Node, meanings: Sequence[object] = (), parts: Sequence[object] | None = None
    ) -> "EquationLine":
        """The line with the parts of a term, and their meanings, in place of its variables.

        Where meanings are combinators, `parts` say how to write the term's own.
        """

        def value(key: Any) -> object:
            if isinstance(key, int):
                return (parts or children(term))[key]
            found = _known(key, term, meanings)
            return found if type(found) is bool and parts is not None else literal(found)

        return self._replace(
            right=filled(self.right, value),
            conditions=tuple(filled(it, value) for it in self.conditions),
            definitions=tuple(filled(it, value) for it in self.definitions),
        )


def _known(key: Any, term: Node, meanings: Sequence[object]) -> Any:
    """The value of a variable of an `EquationReading`."""
    if not isinstance(key, tuple):
        return meanings[key] if isinstance(key, int) else getattr(term, key)
    owner, _, field = key
    if isinstance(owner, str):
        return getattr(term, owner)._parts()[field]
    return getattr(meanings[owner], field) if field else meanings[owner]


def line_for(lines: Sequence[EquationLine], term: Node, meanings: Sequence[Any]) -> EquationLine:
    """The line by which a term gets its meaning from those of its parts."""
    own = [it for it in lines if all(map(isinstance, (term, *meanings), it.signature))]
    best = [a for a in own if all(all(map(issubclass, a.signature, b.signature)) for b in own)]
    unknown = EquationLine("", term, None, is_read=False)
    return next((line for line in best if line.is_for(term, meanings)), unknown)


def equation_lines(equations: Equations[Any]) -> list[EquationLine]:
    """A line for each way through each equation, by constructor. `otherwise` comes last."""
    constructors: list[Any] = list(dict.fromkeys(each[0] for each in equations._handlers))
    interpret = Interpretation(equations, constructors)
    is_combined = interpret.domains == (Meaning,)
    readings = {c: [*read_equations(interpret, c, sees_leaves=is_combined)] for c in constructors}
    truths = [cls for cls, found in readings.items() if any(map(_gives_a_truth_value, found))]
    lines: list[EquationLine] = []
    for cls, found in readings.items():
        for equation in found:
            writer = _Writer(equation, equations._forms.get(cls) or _general(cls), truths)
            is_otherwise = equation.signature not in equations._handlers
            lines += (it._replace(is_otherwise=is_otherwise) for it in writer.lines())
    return sorted(lines, key=lambda line: line.is_otherwise)


def shown_lines(equations: Equations[Any]) -> list[EquationLine]:
    """The same, with one line for `otherwise` if it gives the same for every constructor."""
    lines = equation_lines(equations)
    rest = [line for line in lines if line.is_otherwise]
    is_one = len({(show(it.right), it.conditions, it.definitions) for it in rest}) == 1
    if not (rest[1:] and is_one) or "⟦" in show(rest[0].right):
        return lines
    return [*lines[: -len(rest)], rest[0]._replace(left=Meta("t", Node))]


def _gives_a_truth_value(equation: EquationReading) -> bool:
    meaning = getattr(equation.reading.tree, "value", None)
    value = meaning.value if isinstance(meaning, Constant) else None
    return getattr(value, "sort", type(value)) is bool


def _general(cls: type[Node]) -> Node:
    """A constructor's form where no rule names its parts."""
    stems = [_LETTERS.get(field.sort) or field.sort.__name__[0].lower() for field in cls._fields]
    return cls._make(*map(Meta, numbered(stems), (field.sort for field in cls._fields)))


class _Writer:
    """The lines of one equation. `truths` are the constructors that mean a truth value."""

    def __init__(self, equation: EquationReading, form: Node, truths: Sequence[type]) -> None:
        self._equation, self._truths, self._cls = equation, truths, type(form)
        pairs = zip(form._fields, form._parts(), strict=True)
        self._fields: dict[str, Any] = {
            f.name: equation.literals.get(f.name, it) for f, it in pairs
        }
        self._subterms = [form._fields[index] for index in subterm_fields(form)]
        self._taken = {it.name for it in self._fields.values() if isinstance(it, Meta)}

    def lines(self) -> list[EquationLine]:
        handler = self._equation.reading.function
        name, left = getattr(handler, "__name__", ""), self._cls._make(*self._fields.values())
        bare = EquationLine(name, left, None, signature=self._equation.signature)
        try:
            return [self._line(bare, *way) for way in ways(self._equation.reading.tree)]
        except (Unwritable, RecursionError):
            place = where(handler) * (name == "<lambda>")
            parts = map(self._part, range(len(self._subterms)))
            return [
                bare._replace(
                    right=called(Name(name), *parts),
                    conditions=tuple(self._domains(())),
                    is_read=False,
                    remark=" ".join((inspect.getdoc(handler) or place).split()),
                )
            ]

    def _part(self, position: int) -> object:
        name = self._fields[self._subterms[position].name].name
        return meaning_of(Blank(position, name))

    def _blank(self, key: Any) -> Blank:
        if not isinstance(key, tuple) or isinstance(key[0], str):
            return Blank(key, self._fields[key[0] if isinstance(key, tuple) else key].name)
        position, domain, field = key
        fields = domain_fields(domain) or {}
        stem = field if len(fields) > 1 else _LETTERS[fields[field]]
        return Blank(
            key, primed(f"{stem}{position + 1}" if self._subterms[1:] else stem, self._taken)
        )

    def _sort(self, position: int) -> type:
        sort = self._subterms[position].sort
        return bool if any(issubclass(cls, sort) for cls in self._truths) else int

    def _line(self, bare: EquationLine, tests: Tests, leaf: Leaf) -> EquationLine:
        notation = CombinatorNotation(self._blank, self._part, self._sort, self._taken)
        right = ending(leaf, notation.result)
        # A test of a truth value goes into its domain, as in `⟦t1⟧ = Bool(True)`.
        variables = ((t.operands[0], it) for t, it in tests if t.operator == "variable")
        settled = {key: it for key, it in variables if isinstance(key, tuple)}
        others = (
            condition(test, answer, self._blank)
            for test, answer in tests
            if test.operator != "in" and test.operands[0] not in settled
        )
        conditions = *self._domains(tests), *others

        def settle(thing: object) -> object:
            return filled(thing, lambda key: literal(settled[key]) if key in settled else None)

        return bare._replace(
            right=settle(right),
            conditions=tuple(map(settle, conditions)),
            definitions=tuple(notation.definitions),
            tests=tests,
            combinators=tuple(notation.used),
        )

    def _domains(self, tests: Tests) -> Iterator[object]:
        """What the signature and the tests say about the domain of each part's meaning."""
        elements: Any = self._equation.reading.arguments[1:]
        for element, wanted in zip(elements, self._equation.signature[1:], strict=True):
            asked = {
                test.operands[1]: answer
                for test, answer in tests
                if test.operator == "in" and test.operands[0] == element.position
            }
            left = [d for d in element.views if asked.get(d, not any(asked.values()))]
            if left == [Meaning] or (wanted is object and not asked and left[1:]):
                continue
            part = self._part(element.position)
            if len(left) == 1 and domain_fields(left[0]) is not None:
                yield equal(part, expression(element.views[left[0]], self._blank))
            elif wanted is not object or asked:
                names = (it.__name__ for it in left if asked or left[1:] or it in PRIMITIVES)
                yield equal(part, written(" + ".join(names) or wanted.__name__), "∈")
