"""`⟦·⟧` in the logic, found by running the real equations on parts that may mean anything.

A meaning's outcome is written as the phrase that `⇓` would give for it: an integer or a truth
value as the value that holds it, a function as the value that it was made from, and both `Wrong`
and `⊥` as `NOTHING`.
"""

from collections.abc import Callable, Sequence
from typing import Any, Final

from immutables import Map

from denote.core.constructors import Field
from denote.core.equations import Wrong, subterm_fields
from denote.core.meanings import BOTTOM, Fixpoint, Function, Jump, Meaning, finish, wrong
from denote.core.terms import Node
from denote.proof.encoding import TERM, sort_of
from denote.proof.logic import BOOL, STR, TRUE, Expr, Inexpressible, and_, eq, implies
from denote.proof.memory.judgments import is_unfolded
from denote.proof.memory.phrases import ALONE, FINAL, MEMORY, NOTHING, PHRASE, read, write
from denote.proof.memory.theory import Fragment, MemoryTheory, Scope
from denote.proof.solver import Session
from denote.proof.symbolic import Path, Unknown, UnknownStr, explore
from denote.proof.theory import Schema

_OUT_OF_SORT: Final = "meets a value of another sort"  # The lemmas rule these paths out.
_SOME_NAME: Final = "\0name\0"


class Outcomes:
    """Meanings about which nothing is known: what each gives in a memory, and in which way."""

    def __init__(self, session: Session) -> None:
        self.head = session.function("means", [TERM, MEMORY], PHRASE)
        self.is_wrong = session.function("wrong", [TERM, MEMORY], BOOL)
        self.is_put_off = session.function("later", [TERM, MEMORY], BOOL)

    def __call__(self, term: Expr, memory: Expr) -> Expr:
        return Expr(self.head, PHRASE, term, memory)


class Meanings:
    """`of(term, memory)` is what a term of a fragment means there, in the empty environment."""

    def __init__(self, theory: MemoryTheory, fragment: Fragment, within: Scope) -> None:
        self.theory, self.stored, self.opaque = theory, fragment.stored, within.opaque
        self.interpret = theory.definition.denotational.interpret
        self.of = Outcomes(theory.session)
        self.constructors = [cls for cls in theory.definition.terms if cls not in within.left_out]
        self.leaves = [cls for cls in self.constructors if not subterm_fields(cls)]
        self.definition = Schema(self.of.head, self._unfolded)
        self.obstacles: dict[type, str] = {}
        assert theory.definition.equations
        for signature, handler in theory.definition.equations._handlers.items():
            if not all(issubclass(Meaning, domain) for domain in signature[1:]):
                raise Inexpressible(f"the equation {handler.__name__} is not for every `Meaning`")

    def equation(self, term: Expr, memory: Expr, again: Outcomes) -> Expr:
        """What a term's equation gives. A fixed point's functional is applied once, to `again`."""
        anything, cls = (
            self.theory.session.variable(PHRASE),
            self.theory.encoding.classes[term.head],
        )

        def failed(reason: str) -> Expr:
            if reason != _OUT_OF_SORT:
                self.obstacles.setdefault(cls, f"the equation {reason}")
            return anything

        return explore(lambda path: _Run(self, path).outcome(cls, term, memory, again), failed)

    def _unfolded(self, term: Expr, memory: Expr) -> Expr:
        """Here a fixed point is only known to be one: `again` is the term's own meaning."""

        def means_as(known: Expr) -> Expr:
            return eq(self.of(term, memory), self.equation(known, memory, self.of))

        if term.constructed and self.theory.encoding.classes[term.head] not in self.leaves:
            return means_as(term) if is_unfolded(term, memory) else TRUE
        encoding = self.theory.encoding
        splits = ((cls, *encoding.split(cls, term)) for cls in self.leaves)
        return and_(*(
            implies(fits, means_as(encoding.construct(cls, parts)))
            for cls, fits, parts in splits
            if fits is TRUE or not fits.constructed
        ))  # fmt: skip


class _Name(UnknownStr):
    """An identifier. It may be spelled out, but only in the reason why a run goes wrong."""

    is_spelled = False

    def __format__(self, _: str) -> str:
        self.is_spelled = True
        return _SOME_NAME


class _Memory(Unknown):
    """A memory of the denotational style, seen through the memory of terms that it comes from."""

    def __init__(self, run: "_Run", expr: Expr) -> None:
        super().__init__(run.path, Map)
        self._run, self._expr = run, expr

    def get(self, name: object, default: object = None) -> object:
        run = self._run
        is_set, value = read(self._expr, run.name(name))
        if not run.path.decide(and_(is_set, run.is_stored(value))):
            return default
        return run.element(value, run.meanings.stored._forms)

    def set(self, name: object, element: object) -> "_Memory":
        run = self._run
        value = run.value(element)
        if not run.path.decide(run.is_stored(value)):
            run.path.spoil(_OUT_OF_SORT)
        return _Memory(run, write(self._expr, run.name(name), value))


class _Run:
    """One way through an equation, and through the meaning that it builds."""

    def __init__(self, meanings: Meanings, path: Path) -> None:
        self.meanings, self.path = meanings, path
        self._theory, self._encoding = meanings.theory, meanings.theory.encoding
        self._functions: list[tuple[Function, Expr]] = []
        self._names: list[_Name] = []

    def outcome(self, cls: type[Node], term: Expr, memory: Expr, again: Outcomes) -> Expr:
        path, meaning = self.path, self._meaning(cls, term.args)
        if type(meaning) is Fixpoint:
            meaning = path.call(meaning.functional, self._unknown(again, term, cls.__mro__[1]))
        start = _Memory(self, memory)
        # With no fuel, a call or a fixed point further in spoils the path.
        end = path.call(lambda: finish(meaning.run(None, start), 0))
        is_explained = type(end) is Wrong and _SOME_NAME in end.reason
        if any(name.is_spelled for name in self._names) and not is_explained:
            path.spoil("turns a name into text")
        if end is None or type(end) is Wrong:
            return NOTHING()
        if type(end) is _Memory:
            return FINAL(end._expr)
        if cls in self.meanings.opaque:
            return ALONE(term) if type(end) is Function else path.spoil("gives no function")
        return ALONE(self.value(end))

    def _meaning(self, cls: type[Node], parts: Sequence[Expr]) -> Any:
        """What the real equation gives for a term with these fields."""
        fields = list(zip(cls._fields, parts, strict=True))
        known = {f.name: self._primitive(f, part) for f, part in fields if part.sort != TERM}
        below = [self._part(part, f.sort) for f, part in fields if part.sort == TERM]
        handler = self.meanings.interpret.handler(cls, *map(type, below))
        return self.path.call(handler, Unknown(self.path, cls, known), *below)

    def _primitive(self, field: Field, part: Expr) -> object:
        for choice in field.choices:
            if self.path.decide(eq(part, self._encoding.constant(choice))):
                return choice
        if field.choices:
            self.path.spoil(_OUT_OF_SORT)
        if part.sort != STR:
            return self._encoding.unknown(self.path, part)
        self._names.append(_Name(self.path, part, self._encoding.constant))
        return self._names[-1]

    def _part(self, term: Expr, sort: type) -> Any:
        """A leaf gets its real meaning, since equations take short cuts for constants and names."""
        for cls in self.meanings.leaves:
            if issubclass(cls, sort):
                fits, parts = self._encoding.split(cls, term)
                if self.path.decide(fits):
                    return self._meaning(cls, parts)
        return self._unknown(self.meanings.of, term, sort)

    def _unknown(self, outcomes: Outcomes, term: Expr, sort: type) -> Meaning:
        """A meaning that forks on what it gives, and on whether it gives that at once."""
        path, forms = self.path, self._theory.value_forms(sort)

        def result(memory: Expr) -> object:
            phrase = outcomes(term, memory)
            if path.decide(NOTHING.fits(phrase)):
                is_wrong = path.decide(Expr(outcomes.is_wrong, BOOL, term, memory))
                return wrong("") if is_wrong else BOTTOM.run(None, None)
            shape = ALONE if forms else FINAL
            if not path.decide(shape.fits(phrase)):
                path.spoil(_OUT_OF_SORT)
            (inside,) = shape.parts(phrase)
            return self.element(inside, forms) if forms else _Memory(self, inside)

        def run(environment: object, memory: object) -> object:
            if environment is not None or type(memory) is not _Memory:
                path.spoil("runs a part in an environment, or in a memory of its own")
            found = result(memory._expr)
            if path.decide(Expr(outcomes.is_put_off, BOOL, term, memory._expr)):
                return Jump(lambda *_: found, None, memory, 0)
            return found

        return Meaning(run)

    def is_stored(self, value: Expr) -> Expr:
        return self._theory.member(self.meanings.stored, value)

    def name(self, name: object) -> Expr:
        if type(name) is _Name:
            return name._expr
        return self._encoding.constant(name)

    def element(self, value: Expr, forms: Sequence[Node]) -> object:
        """What equations get for a value of one of these forms."""
        for cls in dict.fromkeys(map(type, forms)):
            fits, parts = self._encoding.split(cls, value)
            if not self.path.decide(fits):
                continue
            if cls in self.meanings.opaque:
                return self._function(value)
            if len(parts) != 1 or self._holder(parts[0].sort) is not cls:
                self.path.spoil(f"meets a {cls.__name__}, which is no plain integer or truth value")
            return self._encoding.unknown(self.path, parts[0])
        self.path.spoil(_OUT_OF_SORT)

    def _function(self, value: Expr) -> Function:
        refuse: Callable[..., object] = lambda *_: self.path.spoil("calls a function")  # noqa: E731
        function = Function(refuse)
        function._identity = Unknown(self.path, Function)  # So `==` spoils the path too.
        self._functions.append((function, value))
        return function

    def value(self, element: object) -> Expr:
        """The inverse of `element`."""
        for function, value in self._functions:
            if function is element:
                return value
        held = self._encoding.constant(element)
        if not (cls := self._holder(held.sort)):
            self.path.spoil("gives something that no value holds")
        return self._encoding.construct(cls, [held])

    def _holder(self, sort: str) -> type[Node] | None:
        """The one constructor of values that holds just an integer, or just a truth value."""
        holders = {
            type(form)
            for form in self._theory.value_forms(Node)
            if [sort_of(field.sort) for field in form._fields] == [sort]
        }
        return holders.pop() if len(holders) == 1 and sort not in (TERM, STR) else None
