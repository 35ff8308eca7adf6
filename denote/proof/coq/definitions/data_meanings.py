"""`⟦·⟧` for equations whose domains are plain data."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Final

from denote.core.denotations.equation_trees import (
    domain_fields,
    read_equations,
    read_function,
    unknown_element,
)
from denote.core.denotations.equations import Wrong
from denote.core.symbolic.unknowns import PRIMITIVES, Element, Leaf, Raises, Result, Symbolic
from denote.core.syntax.terms import Node, subterm_fields
from denote.proof.coq.definitions.expressions import choice
from denote.proof.coq.definitions.model import CoqModel
from denote.proof.coq.definitions.operations import built
from denote.proof.coq.definitions.syntax import PRIMITIVE_TYPES
from denote.proof.coq.names import Unexportable, applied, comment, defined, matched
from denote.proof.kernel.readings import class_of, field_of

_PLAIN: Final[dict[type, str]] = {int: "Number", bool: "TruthValue", str: "Text"}


class DataDenotation:
    def __init__(self, model: CoqModel) -> None:
        self._model, self._syntax = model, model.syntax
        self._interpret = model.definition.denotational.interpret
        self._variables: dict[str, str] = {}
        self.fields: dict[type, dict[str, type]] = {}
        for domain in self._interpret.domains:
            if (fields := domain_fields(domain)) is None:
                raise Unexportable(f"the domain {domain.__name__} is not plain data")
            self.fields[domain] = fields
        self.domains = {d: model.names.new(_PLAIN.get(d, d.__name__)) for d in self.fields}
        self.functions = {
            it: model.names.new(f"den_{it}") if model.is_wrapped else "den" for it in model.programs
        }
        self.blocks = list(self._text())

    def _variable(self, position: object, field: str) -> str:
        """Its name is nobody else's, since patterns for several subterms may enclose it."""
        if (wish := f"{field or 'value'}_{position}") not in self._variables:
            self._variables[wish] = self._model.names.new(wish)
        return self._variables[wish]

    def pattern(self, domain: type, position: object = 0) -> str:
        return applied(
            self.domains[domain], *(self._variable(position, it) for it in self.fields[domain])
        )

    def element(self, value: object, atoms: Any = None) -> str:
        if (domain := class_of(value)) not in self.fields:
            raise Unexportable(f"an equation gives a {domain.__name__}, which is not a domain")
        fields = self.fields[domain].items()
        parts = (
            built(field_of(value, x), PRIMITIVE_TYPES[t], self._syntax, atoms) for x, t in fields
        )
        return applied(self.domains[domain], *parts)

    def _atom(self, atom: Symbolic, names: Mapping[str, str], case: Sequence[type]) -> str:
        key: Any = atom.operands[0]
        if atom.operator == "constant":
            return self._syntax.literal(key)
        if atom.operator == "in":
            return str(case[key] is atom.operands[1]).lower()
        return names[key] if isinstance(key, str) else self._variable(key[0] + 1, key[2])

    def invariant(self, domain: Any) -> str:
        """What a domain's own constructor requires of its fields, as far as that is read."""
        if domain in PRIMITIVES:
            return "True"
        names = tuple(self.fields[domain])
        parts = [field_of(unknown_element(-1, domain), name) for name in names]
        tree = read_function(
            lambda *it: domain(**{x: it[i] for i, x in enumerate(names)}), parts
        ).tree

        def leaf(end: Leaf) -> str:
            return str(not isinstance(end, Raises) or end.exception is TypeError)

        return choice(tree, lambda atom: self._atom(atom, {}, ()), leaf)

    def _equation(self, cls: type[Node]) -> str:
        syntax, confirmed = self._syntax, self._model.operations.confirmer.confirmed
        names = dict(zip((f.name for f in cls._fields), syntax.variables(cls), strict=True))
        fields = (cls._fields[index] for index in subterm_fields(cls))
        parts = [applied(self.functions[syntax.of_field(f)], names[f.name]) for f in fields]
        equations = [(it, confirmed(it.reading)) for it in read_equations(self._interpret, cls)]

        def result(literals: Mapping[str, object], case: tuple[type, ...]) -> str:
            def atoms(atom: Symbolic) -> str:
                return self._atom(atom, names, case)

            def leaf(end: Leaf) -> str:
                if not isinstance(end, Result | Raises):
                    raise Unexportable(f"the equation for {cls.__name__} {end}")
                if isinstance(end, Raises):
                    return "Raises"
                is_part = isinstance(value := end.value, Element)
                return parts[value.position] if is_part else self.element(value, atoms)  # type: ignore[attr-defined]

            if len(case) < len(parts):
                results = {d: result(literals, (*case, d)) for d in self.domains}
                return self._by_domain(parts[len(case)], len(case) + 1, results)
            key = self._interpret.signature(cls, *case), literals
            return choice(next(t for it, t in equations if it[:2] == key), atoms, leaf)

        return by_literals(self._model, cls, lambda literals: result(literals, ()))

    def _by_domain(self, part: str, position: int, results: Mapping[type, str]) -> str:
        def is_general(domain: type) -> bool:
            return not any(
                self._variable(position, it) in results[domain] for it in self.fields[domain]
            )

        counts = Counter(text for domain, text in results.items() if is_general(domain))
        usual, times = (counts.most_common(1) or [("", 0)])[0]
        if times == len(results) > 1:
            return usual
        rest = usual if times and Wrong in results and results[Wrong] == usual else "Raises"
        rows = [(self.pattern(d, position), it) for d, it in results.items() if it != rest]
        return matched(part, [*rows, ("_", rest)], 2 + 4 * position)

    def _text(self) -> Iterator[str]:
        model = self._model
        forms = (
            " ".join(
                [
                    name,
                    *(
                        f"({self._variable(0, x)} : {PRIMITIVE_TYPES[t]})"
                        for x, t in self.fields[d].items()
                    ),
                ]
            )
            for d, name in self.domains.items()
        )
        yield "(** * Meanings *)"
        yield (
            comment("`Raises` stands for an exception in Python.")
            + "\nInductive domain : Type :="
            + "".join(f"\n  | {it}" for it in (*forms, "Raises"))
            + "."
        )
        yield from self._syntax.recursive(
            self.functions.__getitem__, "(t : {}) : domain", self._equation, model.programs
        )
        if model.is_wrapped:
            cases = {it: f"{name} t" for it, name in self.functions.items()}
            yield defined("den (p : phrase) : domain", model.by_type("p", cases, "Raises"))
        yield 'Notation "⟦ t ⟧" := (den t).'


def by_literals(
    model: CoqModel, cls: type[Node], result: Any, chosen: Mapping[str, object] | None = None
) -> str:
    """A case for each choice in a constructor's `Literal` fields. `result` takes those choices."""
    chosen = chosen or {}
    for field, name in zip(cls._fields, model.syntax.variables(cls), strict=True):
        if field.choices and field.name not in chosen:
            words = model.syntax.choices(model.syntax.of_field(field)).items()
            rows = [
                (word, by_literals(model, cls, result, {**chosen, field.name: it}))
                for it, word in words
            ]
            return matched(name, rows, 6)
    return str(result(chosen))
