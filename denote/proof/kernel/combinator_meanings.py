"""`⟦·⟧` in the logic: what each combinator does, applied to the trees of the real equations.

A meaning's outcome is written as the phrase that `⇓` would give for it: an element as the value
that means it, a function as the value that it was made from, and both `Wrong` and `⊥` as
`NOTHING`.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from denote.core.definition import Definition
from denote.core.denotations import meanings
from denote.core.denotations.equation_trees import Subterm, read_equations, read_function
from denote.core.denotations.equations import Wrong
from denote.core.denotations.meanings import Meaning
from denote.core.symbolic.exploring import where
from denote.core.symbolic.unknowns import (
    PRIMITIVES,
    Leaf,
    Result,
    Symbolic,
    Tree,
    leaves,
    variable,
)
from denote.core.syntax.terms import Node, subterm_fields
from denote.proof.kernel.configurations import ALONE, FINAL, MEMORY, NOTHING, PHRASE, read, write
from denote.proof.kernel.encoding import TERM, sort_of
from denote.proof.kernel.fragments import Fragment, MemoryTheory, Scope
from denote.proof.kernel.functions import any_term, is_unfolded
from denote.proof.kernel.theory import Schema
from denote.proof.smt.formulas import (
    BOOL,
    STR,
    TRUE,
    Expr,
    Inexpressible,
    and_,
    eq,
    implies,
    ite,
    select,
)
from denote.proof.smt.solver import Session
from denote.proof.smt.translation import CLASSES, branches, class_of

Then = Callable[[Expr], Expr]
"""From a result to the final phrase. A result is plain, or a memory, or the term of a function."""


def combinators_in(thing: object) -> Iterator[Meaning]:
    """Each combinator in a meaning, or in a tuple of them."""
    seen, pending = set(), [thing]
    while pending:
        if isinstance(part := pending.pop(), tuple):
            pending += part
        elif isinstance(part, Meaning) and id(part) not in seen:
            seen.add(id(part))
            yield part
            names = getattr(part, "__match_args__", ("body",) * isinstance(part, meanings.Fix))
            pending += (getattr(part, name) for name in names)


def with_environments(definition: Definition) -> list[type[Node]]:
    """The constructors whose equations bind a name, or make or call a function."""
    binding = meanings.Binding, meanings.Abstraction, meanings.Application

    def results(cls: type[Node]) -> Iterator[object]:
        for each in read_equations(definition.denotational.interpret, cls, sees_leaves=True):
            yield from (it.value for it in leaves(each.reading.tree) if isinstance(it, Result))

    return [
        cls
        for cls in definition.programs
        if any(isinstance(it, binding) for it in combinators_in(tuple(results(cls))))
    ]


class Outcomes:
    """Meanings about which nothing is known but that each gives something in each memory."""

    def __init__(self, session: Session) -> None:
        self.head = session.function("means", [TERM, MEMORY], PHRASE)

    def __call__(self, term: Expr, memory: Expr) -> Expr:
        return Expr(self.head, PHRASE, term, memory)


class _ReadEquation(NamedTuple):
    literals: dict[str, object]
    handler: object
    tree: Tree


class CombinatorMeanings:
    """`of(term, memory)` is what a term of a fragment means there, in the empty environment."""

    def __init__(self, theory: MemoryTheory, fragment: Fragment, within: Scope) -> None:
        self.theory, self.stored, self.opaque = theory, fragment.stored, within.opaque
        self.of = Outcomes(theory.session)
        self.constructors = [cls for cls in theory.definition.terms if cls not in within.left_out]
        self.definition = Schema(self.of.head, self._unfolded)
        self.obstacles: dict[type, str] = {}
        self.loops: dict[Meaning, InnerLoop] = {}
        self._lifted: dict[object, Tree] = {}
        self._confirmed = theory.encoding.calls.confirmer.confirmed
        interpret = theory.definition.denotational.interpret
        for signature, handler in interpret.handlers.items():
            if interpret.domains != (Meaning,) or not all(
                issubclass(Meaning, d) for d in signature[1:]
            ):
                raise Inexpressible(f"the equation {handler.__name__} is not for every `Meaning`")
        self.equations = {
            cls: [
                _ReadEquation(
                    dict(each.literals), each.reading.function, self._confirmed(each.reading)
                )
                for each in read_equations(interpret, cls, sees_leaves=True)
            ]
            for cls in self.constructors
        }

    def lifted(self, function: Callable[..., object], sorts: tuple[type, ...]) -> Tree:
        """What the function in a `lift` does with operands of these classes."""
        if (function, sorts) not in self._lifted:
            operands = [variable(index, sort) for index, sort in enumerate(sorts)]
            self._lifted[function, sorts] = self._confirmed(read_function(function, operands))
        return self._lifted[function, sorts]

    def equation(self, term: Expr, memory: Expr, again: Outcomes) -> Expr:
        """What a term's equation gives. A fixed point's functional is applied once, to `again`."""
        return _Run(self, term, again).outcome(memory)

    def _unfolded(self, term: Expr, memory: Expr) -> Expr:
        """Here a fixed point is only known to be one: `again` is the term's own meaning."""

        def means_as(known: Expr) -> Expr:
            return eq(self.of(term, memory), self.equation(known, memory, self.of))

        encoding = self.theory.encoding
        atoms = [cls for cls in self.constructors if not subterm_fields(cls) or cls in self.opaque]
        if term.constructed and (cls := encoding.classes[term.head]) not in atoms:
            return means_as(term) if cls in self.equations and is_unfolded(term, memory) else TRUE
        splits = ((cls, *encoding.split(cls, term)) for cls in atoms)
        return and_(*(
            implies(fits, means_as(encoding.construct(cls, parts)))
            for cls, fits, parts in splits
            if fits is TRUE or not fits.constructed
        ))  # fmt: skip

    def inner_loops(self, cls: type[Node]) -> list["InnerLoop"]:
        """The fixed points in a constructor's equations that are not the whole of its meaning."""
        self.equation(
            any_term(self.theory.encoding, cls), self.theory.session.variable(MEMORY), self.of
        )
        return [loop for loop in self.loops.values() if loop.cls is cls]

    def unfolded_loop(self, loop: "InnerLoop", term: Expr, memory: Expr, again: Outcomes) -> Expr:
        """What an inner loop's functional gives when it is applied to `again`."""
        return _Run(self, term, again).round(loop.meaning, memory)

    def has_literals(self, term: Expr, literals: Mapping[str, object]) -> Expr:
        encoding = self.theory.encoding
        fields = zip(encoding.classes[term.head]._fields, term.args, strict=True)
        return and_(
            *(eq(it, encoding.constant(literals[f.name])) for f, it in fields if f.name in literals)
        )

    @cached_property
    def holders(self) -> dict[str, type[Node]]:
        """For the integers and the truth values, the one constructor of values that holds them.

        This and `constants` pair each element with one value. The lemmas check each pair.
        """
        found: dict[str, list[type[Node]]] = {}
        for cls in dict.fromkeys(type(form) for form in self.theory.value_forms(Node)):
            if len(cls._fields) == 1 and cls._fields[0].sort in PRIMITIVES:
                found.setdefault(sort_of(cls._fields[0].sort), []).append(cls)
        return {sort: it[0] for sort, it in found.items() if len(it) == 1 and sort != STR}

    @cached_property
    def constants(self) -> dict[type[Node], Expr]:
        """The values without fields, such as `true`, that alone mean an integer or a boolean."""
        found: dict[Expr, list[type[Node]]] = {}
        for cls in dict.fromkeys(type(form) for form in self.theory.value_forms(Node)):
            for _, _, tree in () if cls._fields else self.equations.get(cls, ()):
                value = getattr(tree.value, "value", None) if isinstance(tree, Result) else None
                if (
                    type(value) in (int, bool)
                    and type(getattr(tree, "value", None)) is meanings.Constant
                ):
                    found.setdefault(self.theory.encoding.constant(value), []).append(cls)
        return {
            it[0]: each
            for each, it in found.items()
            if len(it) == 1 and each.sort not in self.holders
        }


class InnerLoop(NamedTuple):
    """A `fix` in the equation for terms of `cls` with some `literals`, and what it gives."""

    cls: type[Node]
    literals: Mapping[str, object]
    meaning: meanings.Fix
    of: Outcomes


class _Run:
    """One term's equation, and the meaning that it builds, as a formula."""

    def __init__(self, meanings: CombinatorMeanings, term: Expr, again: Outcomes) -> None:
        self._meanings, self._term, self._again = meanings, term, again
        self._theory, self._encoding = meanings.theory, meanings.theory.encoding
        self._cls = self._encoding.classes[term.head]
        self._fields = {f.name: it for f, it in zip(self._cls._fields, term.args, strict=True)}
        # Where a part gives a value of another sort. The lemmas rule that out.
        self._anything = self._theory.session.variable(PHRASE)
        self._loop: Meaning | None = None
        self._handler: object = None
        self._literals: Mapping[str, object] = {}

    def round(self, loop: meanings.Fix, memory: Expr) -> Expr:
        self._loop, self._handler = loop, loop.functional
        return self._run(loop.body, memory, self._phrase)

    def outcome(self, memory: Expr) -> Expr:
        def whole(leaf: Leaf) -> Expr:
            if not isinstance(leaf, Result):
                return self._failed(str(leaf))
            meaning: Any = leaf.value
            if self._cls in self._meanings.opaque:
                is_function = type(meaning) is meanings.Abstraction
                return ALONE(self._term) if is_function else self._cannot("gives no function")
            self._loop = meaning if type(meaning) is meanings.Fix else None
            return self._run(meaning.body if self._loop else meaning, memory, self._phrase)

        found = self._anything
        for literals, handler, tree in self._meanings.equations[self._cls]:
            self._handler, self._literals = handler, literals
            fits = self._meanings.has_literals(self._term, literals)
            if fits is TRUE or not fits.constructed:
                found = ite(fits, branches(tree, self._atom, whole), found)
        return found

    def _failed(self, fault: str) -> Expr:
        self._meanings.obstacles.setdefault(self._cls, f"its equation {fault}")
        return self._anything

    def _cannot(self, what: str) -> Expr:
        return self._failed(f"{what}, {where(self._handler)}")

    def _atom(self, atom: Symbolic, operands: Sequence[Expr] = ()) -> Expr:
        key: Any = atom.operands[0]
        if atom.operator == "constant":
            return self._encoding.constant(key)
        if isinstance(key, tuple):  # A field of a subterm that can only be a name, say.
            field, cls, index = key
            return select(self._encoding.names[cls], index, sort_of(atom.sort), self._fields[field])
        return self._fields[key] if isinstance(key, str) else operands[key]

    def _run(self, meaning: Any, memory: Expr, then: Then) -> Expr:
        match meaning:
            case Subterm(position):
                index = subterm_fields(self._cls)[position]
                part, sort = self._term.args[index], self._cls._fields[index].sort
                return self._result(self._meanings.of(part, memory), sort, then)
            case meanings.Fix() if meaning is self._loop:
                return self._result(self._again(self._term, memory), self._cls, then)
            case meanings.Identity():
                return then(memory)
            case meanings.Constant(value):
                return self._plain(value, (), then)
            case meanings.Variable(name) if class_of(name) is str:
                is_set, value = read(memory, self._encoding.encoded(name, self._atom))
                found = self._element(value, self._meanings.stored._forms, then)
                return ite(and_(is_set, self._is_stored(value)), found, NOTHING())
            case meanings.Store(name, first) if class_of(name) is str:
                key = self._encoding.encoded(name, self._atom)
                return self._run(first, memory, lambda it: self._stored(memory, key, it, then))
            case meanings.Compose(first, second):
                return self._run(first, memory, lambda it: (
                    self._run(second, it, then) if it.sort == MEMORY else NOTHING()
                ))  # fmt: skip
            case meanings.Cond(test, if_true, if_false):
                return self._run(test, memory, lambda it: (
                    ite(it, self._run(if_true, memory, then), self._run(if_false, memory, then))
                    if it.sort == BOOL else NOTHING()
                ))  # fmt: skip
            case meanings.Lift():
                return self._lift(meaning, (), memory, then)
            case meanings.Fix() if self._loop:
                return self._cannot("has a `fix` inside another")
            case meanings.Fix():
                loops = self._meanings.loops
                if meaning not in loops:
                    of = Outcomes(self._theory.session)
                    loops[meaning] = InnerLoop(self._cls, self._literals, meaning, of)
                return self._result(loops[meaning].of(self._term, memory), self._cls, then)
        return self._cannot("builds a meaning that the prover does not follow")

    def _lift(self, lift: Any, operands: tuple[Expr, ...], memory: Expr, then: Then) -> Expr:
        if len(operands) < len(lift.operands):
            operand = lift.operands[len(operands)]
            return self._run(
                operand, memory, lambda it: self._lift(lift, (*operands, it), memory, then)
            )
        if any(each.sort == TERM for each in operands):
            return NOTHING()
        if any(each.sort == MEMORY for each in operands):
            return self._cannot("lifts a function of a whole memory")

        def result(leaf: Leaf) -> Expr:
            if isinstance(leaf, Result):
                return self._plain(leaf.value, operands, then)
            return self._failed(str(leaf))

        tree = self._meanings.lifted(lift.function, tuple(CLASSES[each.sort] for each in operands))
        return branches(tree, lambda atom: self._atom(atom, operands), result)

    def _plain(self, value: object, operands: Sequence[Expr], then: Then) -> Expr:
        if class_of(value) is Wrong:
            return NOTHING()
        if class_of(value) not in PRIMITIVES:
            return self._cannot(f"gives a {class_of(value).__name__}, which is not int or bool")
        return then(self._encoding.encoded(value, lambda atom: self._atom(atom, operands)))

    def _result(self, phrase: Expr, sort: type, then: Then) -> Expr:
        """Go on with what an unknown meaning of some sort gives."""
        forms = self._theory.value_forms(self._theory.sort_of(sort))
        shape = ALONE if forms else FINAL
        (inside,) = shape.parts(phrase)
        found = self._element(inside, forms, then) if forms else then(inside)
        return ite(NOTHING.fits(phrase), NOTHING(), ite(shape.fits(phrase), found, self._anything))

    def _element(self, value: Expr, forms: Sequence[Node], then: Then) -> Expr:
        """Go on with what a value of one of these forms means."""
        found = self._anything
        for cls in dict.fromkeys(map(type, forms)):
            fits, parts = self._encoding.split(cls, value)
            if cls in self._meanings.opaque:
                found = ite(fits, then(value), found)
            elif cls in self._meanings.holders.values():
                found = ite(fits, then(parts[0]), found)
            elif cls in self._meanings.constants:
                found = ite(fits, then(self._meanings.constants[cls]), found)
            else:
                self._cannot(f"meets a {cls.__name__}, which is no plain integer or truth value")
        return found

    def _value(self, element: Expr, then: Then) -> Expr:
        """The inverse of `_element`."""
        if element.sort == TERM:
            return then(element)
        if element.sort in self._meanings.holders:
            return then(self._encoding.construct(self._meanings.holders[element.sort], [element]))
        constants = [it for it in self._meanings.constants.items() if it[1].sort == element.sort]
        found = self._anything if constants else self._cannot("gives something that no value holds")
        for cls, meant in constants:
            found = ite(eq(element, meant), then(self._encoding.construct(cls, [])), found)
        return found

    def _phrase(self, result: Expr) -> Expr:
        return FINAL(result) if result.sort == MEMORY else self._value(result, ALONE)

    def _is_stored(self, value: Expr) -> Expr:
        return self._theory.member(self._meanings.stored, value)

    def _stored(self, memory: Expr, name: Expr, element: Expr, then: Then) -> Expr:
        return self._value(element, lambda value: (
            ite(self._is_stored(value), then(write(memory, name, value)), self._anything)
        ))  # fmt: skip
