"""What a meaning gives in an unknown memory, as a formula. `Wrong` and `⊥` are kept apart."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any, Final, NamedTuple

from denote.core.denotations import meanings
from denote.core.denotations.equation_trees import Subterm, read_function
from denote.core.denotations.equations import Wrong
from denote.core.symbolic.unknowns import Leaf, Result, Symbolic, Tree, variable
from denote.proof.kernel.configurations import Shape
from denote.proof.kernel.theory import Theory
from denote.proof.smt.formulas import (
    BOOL,
    INT,
    STR,
    Expr,
    and_,
    eq,
    implies,
    ite,
    not_,
    number,
    or_,
)
from denote.proof.smt.translation import CLASSES, branches, class_of

OUTCOME: Final = "Outcome"
STORE: Final = f"(Array {STR} Entry)"
WRONG: Final = Shape("IsWrong", OUTCOME)
BOTTOM: Final = Shape("IsBottom", OUTCOME)
UNKNOWN: Final = Shape("IsUnknown", OUTCOME)
"""Something happened that is not followed. No law is proved where a side can give this."""
INTEGER: Final = Shape("IsInteger", OUTCOME, INT)
TRUTH: Final = Shape("IsTruth", OUTCOME, BOOL)
FUNCTION: Final = Shape("IsFunction", OUTCOME, INT)
MEMORY: Final = Shape("IsMemory", OUTCOME, STORE)
SHAPES: Final = WRONG, BOTTOM, UNKNOWN, INTEGER, TRUTH, FUNCTION, MEMORY
_NO_ENTRY: Final = Shape("NoEntry", "Entry")

_MOST_UNFOLDINGS: Final = 2
_MOST_CALLS: Final = 200


class AnyMeaning(meanings.Meaning):
    """The meaning of any term of a sort. It gives one of some `shapes`.

    If it `only_reads`, then a name that is bound is to it like a name in the memory.
    """

    def __init__(self, head: str, shapes: Sequence[Shape], *, only_reads: bool = False) -> None:
        self.head, self.shapes, self.only_reads = head, shapes, only_reads


class _Delayed(NamedTuple):
    meaning: Any
    environment: "_Environment"


_Environment = Mapping[str, Expr | _Delayed]


class OutcomeSorts:
    """The sorts of outcomes and memories. A memory holds outcomes of the `stored` shapes."""

    def __init__(self, theory: Theory, stored: Sequence[Shape]) -> None:
        self.theory, self.session = theory, theory.session
        self.entries = {it: Shape(f"Holds{it.name}", "Entry", *it.fields) for it in stored}
        self.session.datatype(
            "Entry", {it.name: it.fields for it in (_NO_ENTRY, *self.entries.values())}
        )
        self.session.datatype(OUTCOME, {it.name: it.fields for it in SHAPES})
        self._lifted: dict[object, Tree] = {}

    def any_meaning(self) -> str:
        return self.session.function("gives", [STORE], OUTCOME)

    def lifted(self, function: Callable[..., object], sorts: tuple[type, ...]) -> Tree:
        if (function, sorts) not in self._lifted:
            reading = read_function(function, [variable(*it) for it in enumerate(sorts)])
            self._lifted[function, sorts] = self.theory.encoding.calls.confirmer.confirmed(reading)
        return self._lifted[function, sorts]

    def read(self, memory: Expr, name: Expr) -> Expr:
        entry, found = Expr("select", "Entry", memory, name), WRONG()
        for shape, holds in self.entries.items():
            found = ite(holds.fits(entry), shape(*holds.parts(entry)), found)
        return found

    def written(self, memory: Expr, name: Expr, outcome: Expr) -> tuple[Expr, Expr]:
        """Whether a memory can hold an outcome, and the memory with it, or else with no entry."""
        entry = _NO_ENTRY()
        for shape, holds in self.entries.items():
            entry = ite(shape.fits(outcome), holds(*shape.parts(outcome)), entry)
        return is_one_of(self.entries, outcome), Expr("store", STORE, memory, name, entry)


def is_one_of(shapes: Any, outcome: Expr) -> Expr:
    return or_(*(shape.fits(outcome) for shape in shapes))


class SymbolicRun:
    """Follows meanings as the machine does. All that it notes in `facts` holds of the real ones.

    Each fixed point is a function about which little is known: that it equals its unfolding, and
    that it gives `loop_shapes`. For that last to hold, whoever uses the facts proves `loop_goals`.
    """

    def __init__(
        self,
        outcomes: OutcomeSorts,
        loop_shapes: Sequence[Shape],
        names: Sequence[Expr] = (),
        parts: Sequence[AnyMeaning] = (),
    ) -> None:
        self._outcomes, self._session = outcomes, outcomes.session
        self._loop_shapes, self._names, self._parts = loop_shapes, names, parts
        self.facts: dict[Expr, None] = {}
        self.uses: list[Expr] = []
        self.loops: dict[meanings.Fix, AnyMeaning] = {}
        self.unfolds = _MOST_UNFOLDINGS
        self._functions: list[_Delayed] = []
        self._calls = 0
        self._variables: dict[object, Expr] = {}
        self._known: dict[tuple[int, Expr], tuple[Expr, object]] = {}

    def within(self, shapes: Sequence[Shape], memory: Expr, outcome: Expr) -> Expr:
        """That an outcome has one of these shapes, and that no name has been lost on the way."""
        after, read = MEMORY.parts(outcome)[0], self._outcomes.read
        kept = (
            implies(WRONG.fits(read(after, x)), WRONG.fits(read(memory, x))) for x in self._names
        )
        return and_(is_one_of(shapes, outcome), implies(MEMORY.fits(outcome), and_(*kept)))

    def loop_goals(self) -> Iterator[Expr]:
        """By induction on approximants: a round keeps the shapes, if the rest of the loop does."""
        done: set[meanings.Fix] = set()
        while loop := next((it for it in self.loops if it not in done), None):
            done.add(loop)
            memory = self._session.variable(STORE)
            yield and_(
                self.within(self._loop_shapes, memory, BOTTOM()),
                self.within(self._loop_shapes, memory, self(loop.body, memory)),
            )

    def __call__(self, meaning: Any, memory: Expr, environment: _Environment | None = None) -> Expr:
        key = id(meaning), memory
        if not environment and key in self._known:
            return self._known[key][0]
        found = self._named(self._run(meaning, memory, environment or {}))
        if not environment:
            self._known[key] = found, meaning
        return found

    def equation(self, tree: Tree, memory: Expr) -> Expr:
        """What an equation that was read gives, where its subterms mean the `parts`."""

        def leaf(end: Leaf) -> Expr:
            return self(end.value, memory) if isinstance(end, Result) else UNKNOWN()

        return branches(tree, lambda atom: self._atom(atom, ()), leaf)

    def _named(self, outcome: Expr) -> Expr:
        """A long formula gets a name, or its text would double with each use."""
        if len(outcome.text) < 80:
            return outcome
        if outcome.constructed:
            return Expr(
                outcome.head, outcome.sort, *map(self._named, outcome.args), constructed=True
            )
        self.facts[eq(name := self._session.variable(outcome.sort), outcome)] = None
        return name

    def _then(self, outcome: Expr, rest: Callable[[], Expr]) -> Expr:
        stops = is_one_of((WRONG, BOTTOM, UNKNOWN), outcome)
        return outcome if stops.text == "true" else ite(stops, outcome, rest())

    def _as(self, shape: Shape, outcome: Expr, rest: Callable[[Expr], Expr]) -> Expr:
        """Go on with an outcome of one shape. Any other result goes wrong."""
        fits = shape.fits(outcome)
        return self._then(outcome, lambda: (
            WRONG() if fits.text == "false" else ite(fits, rest(*shape.parts(outcome)), WRONG())
        ))  # fmt: skip

    def _run(self, meaning: Any, memory: Expr, environment: _Environment) -> Expr:
        def run(part: object, store: Expr = memory) -> Expr:
            return self(part, store, environment)

        match meaning:
            case AnyMeaning():
                return self._part(meaning, memory, environment)
            case meanings.Identity():
                return MEMORY(memory)
            case meanings.Constant(value):
                return self._plain(value, ())
            case meanings.Variable(name) if type(name) is str and name in environment:
                return self._bound(environment[name], memory)
            case meanings.Variable(name) if class_of(name) is str:
                return self._outcomes.read(memory, self._encoded(name))
            case meanings.Store(name, first) if class_of(name) is str:
                fits, after = self._outcomes.written(
                    memory, self._encoded(name), value := run(first)
                )
                return self._then(value, lambda: ite(fits, MEMORY(after), UNKNOWN()))
            case meanings.Compose():
                return self._in_turn(meaning, memory, run)
            case meanings.Cond(test, if_true, if_false):
                return self._as(TRUTH, run(test), lambda it: (
                    run(if_true if it.text == "true" else if_false)
                    if it.constructed else ite(it, run(if_true), run(if_false))
                ))  # fmt: skip
            case meanings.Lift():
                return self._lift(meaning, [run(each) for each in meaning.operands])
            case meanings.Fix() if not environment:
                return self._loop(meaning, memory)
            case meanings.Abstraction():
                self._functions.append(_Delayed(meaning, environment))
                return FUNCTION(number(len(self._functions) - 1))
            case meanings.Binding(str(name), first, body, by_name):
                return self._enter(
                    name, _Delayed(first, environment), by_name, _Delayed(body, environment), memory
                )
            case meanings.Application(first, argument, by_name):
                given = _Delayed(argument, environment)
                return self._as(
                    FUNCTION, run(first), lambda it: self._call(it, given, by_name, memory)
                )
            case Subterm(position):
                return run(self._parts[position])
        return UNKNOWN()

    def _in_turn(self, meaning: Any, memory: Expr, run: Callable[[object, Expr], Expr]) -> Expr:
        """Composition is associative, so a sequence of any length is followed with no recursion."""
        pending, outcome = [meaning], MEMORY(memory)
        while pending:
            if isinstance(meaning := pending.pop(), meanings.Compose):
                pending += meaning.second, meaning.first
            else:
                outcome = self._named(self._as(MEMORY, outcome, partial(run, meaning)))
        return outcome

    def _part(self, part: AnyMeaning, memory: Expr, environment: _Environment) -> Expr:
        if environment and not part.only_reads:
            return UNKNOWN()
        seen, are_entries = memory, []
        for name, bound in environment.items():
            value = self._bound(bound, memory)  # By name, it may go wrong, as an unset name does.
            fits, seen = self._outcomes.written(seen, self._encoded(name), value)
            are_entries.append(or_(fits, WRONG.fits(value)))
        self.uses.append(outcome := Expr(part.head, OUTCOME, seen := self._named(seen)))
        self.facts[self.within(part.shapes, seen, outcome)] = None
        return ite(and_(*are_entries), outcome, UNKNOWN())

    def _loop(self, loop: meanings.Fix, memory: Expr) -> Expr:
        if loop not in self.loops:
            self.loops[loop] = AnyMeaning(self._outcomes.any_meaning(), self._loop_shapes)
        outcome = self._part(self.loops[loop], memory, {})
        if self.unfolds:
            self.unfolds -= 1
            unfolded = self._named(self._run(loop.body, memory, {}))
            self.facts[or_(UNKNOWN.fits(unfolded), eq(outcome, unfolded))] = None
            self.unfolds += 1
        return outcome

    def _bound(self, bound: Expr | _Delayed, memory: Expr) -> Expr:
        if isinstance(bound, Expr):
            return bound
        self._calls += 1
        return (
            self(bound.meaning, memory, bound.environment)
            if self._calls < _MOST_CALLS
            else UNKNOWN()
        )

    def _enter(
        self, name: str, given: _Delayed, by_name: bool, body: _Delayed, memory: Expr
    ) -> Expr:
        def run(bound: Expr | _Delayed) -> Expr:
            return self._bound(body._replace(environment={**body.environment, name: bound}), memory)

        if by_name:
            return run(given)
        return self._then(value := self._bound(given, memory), lambda: run(value))

    def _call(self, callee: Expr, given: _Delayed, by_name: bool, memory: Expr) -> Expr:
        if not callee.constructed:
            return UNKNOWN()
        made, environment = self._functions[int(callee.text)]
        return self._enter(made.name, given, by_name, _Delayed(made.body, environment), memory)

    def _lift(self, lift: meanings.Lift, given: Sequence[Expr]) -> Expr:
        def applied(operands: tuple[Expr, ...]) -> Expr:
            if len(operands) == len(given):
                tree = self._outcomes.lifted(
                    lift.function, tuple(CLASSES[it.sort] for it in operands)
                )
                return branches(
                    tree, lambda it: self._atom(it, operands), lambda it: leaf(it, operands)
                )
            found, outcome = UNKNOWN(), given[len(operands)]
            for shape in INTEGER, TRUTH:
                if (fits := shape.fits(outcome)).text != "false":
                    found = ite(fits, applied((*operands, *shape.parts(outcome))), found)
            return found

        def leaf(end: Leaf, operands: Sequence[Expr]) -> Expr:
            return self._plain(end.value, operands) if isinstance(end, Result) else UNKNOWN()

        found = UNKNOWN() if len(given) > 5 else applied(())
        found = ite(not_(or_(*map(FUNCTION.fits, given))), found, WRONG())
        for outcome in reversed(given):
            found = ite(is_one_of((WRONG, BOTTOM, UNKNOWN), outcome), outcome, found)
        return found

    def _plain(self, value: object, operands: Sequence[Expr]) -> Expr:
        if shape := {int: INTEGER, bool: TRUTH}.get(class_of(value)):
            return shape(self._encoded(value, operands))
        return WRONG() if class_of(value) is Wrong else UNKNOWN()

    def _encoded(self, value: object, operands: Sequence[Expr] = ()) -> Expr:
        return self._outcomes.theory.encoding.encoded(value, lambda it: self._atom(it, operands))

    def _atom(self, atom: Symbolic, operands: Sequence[Expr]) -> Expr:
        """An operand of a lift, or a plain field of the term whose equation was read."""
        key, encoding = atom.operands[0], self._outcomes.theory.encoding
        if atom.operator == "constant":
            return encoding.constant(key)
        if isinstance(key, int):
            return operands[key]
        if key not in self._variables:
            self._variables[key] = self._session.variable(encoding.sort(atom.sort))
        return self._variables[key]
