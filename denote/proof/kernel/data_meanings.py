"""The function `⟦·⟧` in the logic, from the trees that the language's equations are read into."""

from collections.abc import Sequence
from itertools import product
from typing import Any, Final

from denote.core.denotations.equation_trees import (
    EquationReading,
    domain_fields,
    read_equations,
    read_function,
    unknown_element,
)
from denote.core.denotations.equations import Interpretation, Wrong
from denote.core.symbolic.exploring import where
from denote.core.symbolic.unknowns import PRIMITIVES, Element, Leaf, Raises, Result, Symbolic
from denote.core.syntax.folds import Fold
from denote.core.syntax.terms import Node, subterm_fields
from denote.proof.kernel.encoding import TERM, Encoding, sort_of
from denote.proof.smt.formulas import (
    BOOL,
    FALSE,
    TRUE,
    Expr,
    Inexpressible,
    and_,
    built_by,
    eq,
    ite,
    or_,
    select,
)
from denote.proof.smt.solver import Datum
from denote.proof.smt.translation import Atoms, branches, class_of, field_of

MEANING: Final = "Meaning"
_NO_MEANING: Final = Expr("Nothing", MEANING, constructed=True)


def _fields(domain: type) -> dict[str, type]:
    if (fields := domain_fields(domain)) is None:
        raise Inexpressible(
            f"the domain {domain.__name__} is not a frozen dataclass with its usual ==, "
            "and with fields of type int, bool or str"
        )
    return fields


class DataMeanings:
    """A datatype with a constructor for each domain, and one for an equation that failed.

    What follows from it holds only once every term is known to have a `valid` meaning.
    """

    def __init__(self, encoding: Encoding, interpret: Interpretation) -> None:
        self._encoding, self._interpret = encoding, interpret
        self._of_named: Fold[object] = Fold(interpret.apply)
        self._fields = {domain: _fields(domain) for domain in interpret.domains}
        self._names = {domain: f"D{index}" for index, domain in enumerate(self._fields)}
        session = encoding.session
        sorts = {self._names[d]: [*map(sort_of, f.values())] for d, f in self._fields.items()}
        session.datatype(MEANING, {**sorts, _NO_MEANING.head: []})
        self.head = session.function("means", [TERM], MEANING)
        self.faults: dict[type[Node], dict[str, None]] = {cls: {} for cls in encoding.names}
        self._equations = {cls: self._equation(cls) for cls in encoding.names}
        element = session.variable(MEANING)
        ways = (and_(self.within([d], element), self._accepts(d, element)) for d in self._names)
        self._valid = session.define("valid", [element], or_(*ways))

    def __call__(self, term: Expr) -> Expr:
        return Expr(self.head, MEANING, term)

    def within(self, domains: Sequence[type], meaning: Expr) -> Expr:
        return or_(*(built_by(self._names[d], meaning) for d in domains if d in self._names))

    def is_wrong(self, term: Expr) -> Expr:
        return self.within([Wrong], self(term))

    def valid(self, meaning: Expr) -> Expr:
        """Whether a domain's own constructor accepts these fields, as `Nat` does only `n >= 0`."""
        return Expr(self._valid, BOOL, meaning)

    def unfolded(self, term: Expr) -> Expr:
        """The meaning of a term whose constructor is known, from the meanings of its parts."""
        if (node := self._encoding.named.get(term)) is not None:
            try:
                return self._encoded(self._of_named(node), self._atoms({}))
            except Exception:  # Whatever an equation raises. The lemma on meanings will meet it.
                return self(term)
        parts = [self(part) if part.sort == TERM else part for part in term.args]
        return Expr(self._equations[self._encoding.classes[term.head]], MEANING, *parts)

    def decode(self, datum: Datum) -> object:
        """The element that a model gives. Raises if there is none."""
        assert isinstance(datum, tuple)
        (domain,) = (domain for domain, name in self._names.items() if name == datum[0])
        fields = self._fields[domain]
        parts = list(map(self._encoding.decode, datum[1], fields.values()))
        return parts[0] if domain in PRIMITIVES else domain(**dict(zip(fields, parts, strict=True)))

    def _atoms(self, given: dict[object, Expr]) -> Atoms:
        """`given` has a term's plain fields by name, and its subterms' meanings by position."""

        def atoms(atom: Symbolic) -> Expr:
            key: Any = atom.operands[0]
            if atom.operator == "constant":
                return self._encoding.constant(key)
            if atom.operator == "in":
                return self.within(atom.operands[1:], given[key])  # type: ignore[arg-type]
            if isinstance(key, str):
                return given[key]
            position, domain, field = key
            index = list(self._fields[domain]).index(field)
            return select(self._names[domain], index, sort_of(atom.sort), given[position])

        return atoms

    def _encoded(self, element: object, atoms: Atoms) -> Expr:
        if (domain := class_of(element)) not in self._fields:
            raise Inexpressible(f"{domain.__name__} is not a domain")
        fields = self._fields[domain]
        parts = [self._encoding.encoded(field_of(element, name), atoms) for name in fields]
        if [part.sort for part in parts] != [*map(sort_of, fields.values())]:
            raise Inexpressible(f"a field of {domain.__name__} holds another type")
        return Expr(self._names[domain], MEANING, *parts, constructed=True)

    def _accepts(self, domain: Any, element: Expr) -> Expr:
        """This is only a guess at an invariant, since the lemma on meanings has to prove it."""
        if domain in PRIMITIVES:
            return TRUE
        names, atoms = tuple(self._fields[domain]), self._atoms({0: element})
        parts = [field_of(unknown_element(0, domain), name) for name in names]
        reading = read_function(
            lambda *it: domain(**{n: it[i] for i, n in enumerate(names)}), parts
        )

        def is_kept(leaf: Leaf) -> Expr:
            if not isinstance(leaf, Result):
                return (
                    FALSE if isinstance(leaf, Raises) and leaf.exception is not TypeError else TRUE
                )
            try:
                return eq(self._encoded(leaf.value, atoms), element)
            except Inexpressible:
                return TRUE

        return branches(reading.tree, atoms, is_kept)

    def _equation(self, cls: type[Node]) -> str:
        encoding, positions = self._encoding, subterm_fields(cls)
        given: dict[object, Expr] = {}
        for index, field in enumerate(cls._fields):
            key = positions.index(index) if index in positions else field.name
            given[key] = encoding.session.variable(
                MEANING if index in positions else sort_of(field.sort)
            )
        cases = [*product(self._names, repeat=len(positions))]
        body = _NO_MEANING
        for equation in read_equations(self._interpret, cls):
            chosen = (c for c in cases if self._interpret.signature(cls, *c) == equation.signature)
            fits = (and_(*(self.within([d], given[i]) for i, d in enumerate(c))) for c in chosen)
            literals = (eq(given[f], encoding.constant(v)) for f, v in equation.literals.items())
            body = ite(and_(or_(*fits), *literals), self._result(equation, given), body)
        return encoding.session.define("equation", list(given.values()), body)

    def _result(self, equation: EquationReading, given: dict[object, Expr]) -> Expr:
        atoms = self._atoms(given)

        def result(leaf: Leaf) -> Expr:
            fault = str(leaf)
            if isinstance(leaf, Result):
                if isinstance(leaf.value, Element):
                    return given[leaf.value.position]
                try:
                    return self._encoded(leaf.value, atoms)
                except Inexpressible as error:
                    fault = (
                        f"gives what cannot be encoded {where(equation.reading.function)}: {error}"
                    )
            self.faults[equation.signature[0]][fault] = None
            return _NO_MEANING

        return branches(self._encoding.calls.confirmer.confirmed(equation.reading), atoms, result)
