"""A language with a memory in the logic, and the parts of it that a theorem can be about."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any, Concatenate, ParamSpec, TypeVar, cast

from denote.core.definition import Definition
from denote.core.inference.judgments import BIG_STEP, STEP
from denote.core.inference.overlap import subject
from denote.core.inference.rules import Rules
from denote.core.syntax.memory import Memory, split
from denote.core.syntax.patterns import Category
from denote.core.syntax.terms import Node, subterms
from denote.proof.kernel import cases
from denote.proof.kernel.configurations import ALONE, CONFIG, FINAL, PHRASE, Phrases, Shape
from denote.proof.kernel.encoding import TERM
from denote.proof.kernel.functions import RuleFunction
from denote.proof.kernel.theory import ANY_TERM, Schema, Theory
from denote.proof.smt.formulas import BOOL, FALSE, INT, TRUE, Expr, and_, eq, ite
from denote.proof.smt.solver import Session

P = ParamSpec("P")
R = TypeVar("R")


@dataclass(frozen=True)
class Fragment:
    """The programs without some constructors, in memories whose entries are `stored` values.

    A memory may still hold a value of such a constructor, and a step may then bring it into the
    program. It is opaque there: nothing looks inside.
    """

    without: tuple[type[Node], ...]
    stored: Category[Any]

    def __contains__(self, program: Node) -> bool:
        return not self.without or not any(type(part) in self.without for part in subterms(program))


class _LinearSession(Session):
    """Tells Z3 of a product of unknowns only that it is a function of them.

    That is enough where the styles multiply alike, and Z3 gets lost in the real thing.
    """

    def __init__(self) -> None:
        super().__init__()
        self._product = self.function("product", [INT, INT], INT)

    def add(self, facts: Iterable[Expr]) -> None:
        super().add(map(self._linear, facts))

    def _linear(self, expr: Expr) -> Expr:
        if "(* " not in expr.text:
            return expr
        is_product = expr.head == "*" and not any(factor.constructed for factor in expr.args)
        head = self._product if is_product else expr.head
        return Expr(head, expr.sort, *map(self._linear, expr.args))


class MemoryTheory(Theory):
    """The theory of the terms alone, and on top of it the judgments about configurations."""

    def __init__(self, definition: Definition) -> None:
        super().__init__(replace(definition, rules=Rules(), has_memory=False), _LinearSession())
        self.definition = definition
        self.phrases = Phrases(self.encoding)
        self.steps = RuleFunction(self.phrases, definition.rules.concluding(STEP))
        self.evaluates = RuleFunction(self.phrases, definition.rules.concluding(BIG_STEP))
        self.sorts = _sorts(definition)

    def any_answer(self, _term: Expr, _memory: Expr) -> Expr:
        """A premise's right side, while it is not yet known to have only one."""
        return self.session.variable(PHRASE)

    def value_forms(self, sort: type) -> list[Node]:
        """The forms of a sort's values, but for one such as `skip`, which stands for its memory."""
        return _value_forms(self.definition, sort)

    def sort_of(self, cls: type) -> type:
        """The widest sort whose terms give the same kind of result as those of a class."""
        return next((sort for sort in self.sorts if issubclass(cls, sort)), cls)

    def shape_of(self, sort: type) -> Shape:
        """What the results of a sort look like. One without values is a sort of commands."""
        forms, endings = self.value_forms(self.sort_of(sort)), self.definition.endings
        return FINAL if not forms else CONFIG if type(forms[0]) in endings else ALONE

    def result(self, value: Expr, memory: Expr) -> Expr:
        """The result of steps that end in a value: `Definition.result` in the logic."""
        found = ALONE(value)
        for cls, ending in self.definition.endings.items():
            special = FINAL(memory) if ending is Memory else CONFIG(value, memory)
            found = ite(self.encoding.has_sort(value, cls), special, found)
        return found


def _value_forms(definition: Definition, sort: type) -> list[Node]:
    forms = (form for form in definition.values._forms if isinstance(form, sort))
    return [form for form in forms if definition.endings.get(type(form)) is not Memory]


def _sorts(definition: Definition) -> list[type]:
    """The widest sorts that fields ask for and that do not mix commands with expressions.

    This is a guess, on which lemmas are stated. Nothing rests on it but through their proofs.
    """
    ends = (r.conclusion for r in definition.rules if split(r.conclusion.right)[0] is None)
    commands = [type(subject(judgment)) for judgment in ends]
    wanted = {field.sort for cls in definition.terms for field in cls._fields}

    def widest(cls: type) -> type:
        for sort in reversed(cls.__mro__[1:]):
            is_mixed = _value_forms(definition, sort) and any(issubclass(c, sort) for c in commands)
            if sort in wanted and issubclass(sort, Node) and not is_mixed:
                return sort
        return cls.__mro__[1]

    return list(dict.fromkeys(map(widest, definition.terms)))


def once(
    prove: Callable[Concatenate[MemoryTheory, P], R],
) -> Callable[Concatenate[MemoryTheory, P], R]:
    """`cases.once`, for the lemmas that need this kind of theory."""
    return cases.once(cast("Callable[Concatenate[Theory, P], R]", prove))


class Scope:
    """What the programs of a fragment can become, as a predicate. With no fragment, any term."""

    def __init__(self, theory: MemoryTheory, fragment: Fragment | None) -> None:
        self._theory = theory
        without = fragment.without if fragment else ()
        self.opaque = [cls for cls in without if theory.value_forms(cls)]
        self.left_out = [cls for cls in without if cls not in self.opaque]
        self.words = "in the fragment, " if fragment else ""
        self._head = theory.session.function("within", [TERM], BOOL) if fragment else ""
        self.definition = Schema(ANY_TERM, self._unfolded)

    def __call__(self, term: Expr) -> Expr:
        return Expr(self._head, BOOL, term) if self._head else TRUE

    def _unfolded(self, term: Expr) -> Expr:
        encoding = self._theory.encoding
        if not self._head or not (known := encoding.view(term)):
            return TRUE
        cls, parts = known
        if cls in self.opaque or cls in self.left_out:
            return eq(self(term), self._theory.is_value(term) if cls in self.opaque else FALSE)
        fit = [
            encoding.is_among(part, field.choices)
            if field.choices
            else and_(encoding.has_sort(part, field.sort), self(part))
            for field, part in zip(cls._fields, parts, strict=True)
            if field.choices or part.sort == TERM
        ]
        return eq(self(term), and_(*fit))
