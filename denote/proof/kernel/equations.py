"""The function `⟦·⟧` in the logic, from the trees that a language's equations are read into."""

from collections.abc import Iterable
from functools import partial
from itertools import product
from typing import Any, ClassVar

from denote.core.denotations.equation_trees import (
    EquationReading, class_of, domain_fields, field_of, read_equations,
)  # fmt: skip
from denote.core.denotations.equations import Wrong
from denote.core.symbolic.exploring import where
from denote.core.symbolic.unknowns import Element, Leaf, Result, Symbolic
from denote.proof.kernel.definitions import define_function
from denote.proof.kernel.formulas import (
    Expr, Inexpressible, Sort, Symbol, and_, bare, eq, forms_of, ite, literal, not_, or_, widened,
)  # fmt: skip
from denote.proof.kernel.readings import PURE, Atoms, believed, branches
from denote.proof.kernel.sorts import PRIMITIVE_SORTS, plain
from denote.proof.kernel.theory import Theory


class DataMeanings:
    """Meanings are a datatype with a constructor for each domain.

    It has one more, `none`, for an equation that raises or is not understood. The logic's `⟦t⟧` is
    the real one wherever it is not `none`.
    """

    sees_leaves: ClassVar[bool] = False

    def __init__(self, theory: Theory) -> None:
        self.theory, self._interpret = theory, theory.definition.denotational.interpret
        self.sort = Sort("meaning")
        self.none = self.sort.add("nothing")()
        self.domains = self._declare_domains()
        self.function = Symbol("function", "⟦{0}⟧", (theory.sorts.program,), self.sort)
        self.faults: dict[str, dict[str, None]] = {}
        """By the name of a constructor, what its equations do that the logic cannot follow."""
        cases = [(self.function(it), self._result(it)) for it in forms_of(theory.sorts.program)]
        define_function(self.function, cases)
        self.function.facts += (PURE,)

    def _declare_domains(self) -> dict[type, Symbol]:
        found = {}
        for domain in self._interpret.domains:
            if (fields := domain_fields(domain)) is None:
                raise Inexpressible(
                    f"the domain {domain.__name__} is not a frozen dataclass with its usual ==, "
                    "and with fields of type int, bool or str"
                )
            sorts = map(PRIMITIVE_SORTS.__getitem__, fields.values())
            found[domain] = self.sort.add(domain.__name__, *sorts, origin=domain)
        return found

    def __call__(self, term: Expr) -> Expr:
        return self.function(widened(term, self.function.takes[0]))

    def is_in(self, domains: Iterable[type], meaning: Expr) -> Expr:
        return or_(*(self.domains[it].built(meaning) for it in domains if it in self.domains))

    def is_wrong(self, term: Expr) -> Expr:
        return self.is_in([Wrong], self(term))

    def exists(self, term: Expr) -> Expr:
        return not_(eq(self(term), self.none))

    def parts(self, term: Expr) -> list[Expr]:
        """The meanings of a term's subterms."""
        return [self(bare(term).args[index]) for index in bare(term).head.origin._subterms]

    def _result(self, term: Expr) -> Expr:
        cls, parts, found = bare(term).head.origin, self.parts(term), self.none
        cases = [*product(self._interpret.domains, repeat=len(parts))]
        for equation in read_equations(self._interpret, cls, sees_leaves=self.sees_leaves):
            own = (it for it in cases if self._interpret.signature(cls, *it) == equation.signature)
            fits = (
                and_(*(self.is_in([d], m) for d, m in zip(it, parts, strict=True))) for it in own
            )
            fields = ((self._field(term, name), it) for name, it in equation.literals.items())
            literals = (eq(field, literal(it)) for field, it in fields)  # type: ignore[arg-type]
            tree = believed(equation.reading, self.theory.doubts)
            result = branches(tree, partial(self.atom, term), partial(self._leaf, term, equation))
            found = ite(and_(or_(*fits), *literals), result, found)
        return found

    def _leaf(self, term: Expr, equation: EquationReading, leaf: Leaf) -> Expr:
        fault = str(leaf)
        if isinstance(leaf, Result):
            try:
                return self._meaning(term, leaf.value)
            except Inexpressible as error:
                fault = f"gives what cannot be encoded {where(equation.reading.function)}: {error}"
        self.note(term, fault)
        return self.none

    def note(self, term: Expr, fault: str) -> None:
        self.faults.setdefault(bare(term).head.name, {})[fault] = None

    def _meaning(self, term: Expr, result: object) -> Expr:
        if isinstance(result, Element):
            return self.parts(term)[result.position]
        return self.element(result, partial(self.atom, term))

    def element(self, result: object, atoms: Atoms) -> Expr:
        if (domain := class_of(result)) not in self.domains:
            raise Inexpressible(f"{domain.__name__} is not a domain")
        fields = (field_of(result, name) for name in domain_fields(domain) or ())
        return self.domains[domain](*(self.theory.operations.encoded(it, atoms) for it in fields))

    def _field(self, term: Expr, name: str) -> Expr:
        names = [field.name for field in bare(term).head.origin._fields]
        return plain(bare(term).args[names.index(name)])

    def atom(self, term: Expr, atom: Symbolic) -> Expr:
        """What an unknown of an equation stands for. `EquationReading` says what their keys are."""
        key: Any = atom.operands[0]
        if atom.operator == "in":
            return self.is_in(atom.operands[1:], self.parts(term)[key])  # type: ignore[arg-type]
        if isinstance(key, str):
            return self._field(term, key)
        if isinstance(key[0], str):
            selector = self.theory.sorts.constructors[key[1]].fields[key[2]]
            return plain(selector(self._field(term, key[0])))
        index = [*(domain_fields(key[1]) or ())].index(key[2])
        return self.domains[key[1]].fields[index](self.parts(term)[key[0]])
