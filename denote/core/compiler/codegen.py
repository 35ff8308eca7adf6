"""Python source for matching and building patterns."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any, Final, NamedTuple

from denote.core.base.sizes import MOST_BITS
from denote.core.compiler.closed_substitution import closed_substitution
from denote.core.compiler.inlining import in_place
from denote.core.compiler.repeats import FIRST_LOOK, RepeatFinder
from denote.core.compiler.script import Script
from denote.core.inference.judgments import Condition
from denote.core.inference.overlap import covers
from denote.core.inference.rules import Rule, Rules
from denote.core.symbolic.unknowns import PRIMITIVES
from denote.core.syntax.constructors import is_subsort
from denote.core.syntax.memory import Memory, split
from denote.core.syntax.operations import (
    Call,
    Operation,
    calls_in,
    is_call_of,
    literal_places,
    lookup,
    metas_in,
    update,
)
from denote.core.syntax.patterns import Category, Meta, is_ground, is_same, placeholders
from denote.core.syntax.substitution import substitute
from denote.core.syntax.terms import Node, children, replace_at

Places = dict[object, str]
"""For each pattern that has been matched, the expression that holds what it matched."""


class Jumps(NamedTuple):
    """The statements that go on down into a term, and up to what waits for its result."""

    down: str
    up: str


GOING_DOWN: Final = Jumps("continue", "break")
GOING_UP: Final = Jumps("break", "continue")


def is_recursive(category: Category[object]) -> bool:
    """Whether membership can depend on parts at any depth."""
    return any(meta.category for form in category._forms for meta in metas_in(form))


class Code(Script):
    """A script that matches and builds the patterns of some rules."""

    def __init__(self, rules: Rules) -> None:
        super().__init__()
        used = dict.fromkeys(meta.category for rule in rules for meta in rule._metas())
        self._recursive = [category for category in used if category and is_recursive(category)]
        self._substitute = closed_substitution()
        self._choices: dict[Operation, dict[int, Sequence[object]]] = {}
        for rule in rules:
            known = dict(literal_places(rule.conclusion))
            for call in (it for part in (*rule.given, rule.conclusion) for it in calls_in(part)):
                for index, it in enumerate(call.arguments):
                    if isinstance(it, Meta) and it in known:
                        self._choices.setdefault(call.operation, {})[index] = known[it]

    def tests(self, pattern: object, place: str, places: Places, sort: type = object) -> list[str]:
        """Tests that what `place` holds, known to be of `sort`, matches. Adds to `places`."""
        if isinstance(pattern, Meta):
            if pattern in places:
                same = f"{self.constant(is_same)}({place}, {places[pattern]})"
                return [f"({place} is {places[pattern]} or {same})"]
            places[pattern] = place
            if pattern.category:
                return [self.membership(pattern.category, place)]
            if is_subsort(sort, pattern.sort):
                return []
            tests = [f"isinstance({place}, {self.constant(pattern.sort)})"]
            return [*tests, f"type({place}) is not bool"] if pattern.sort is int else tests
        if isinstance(pattern, Node) and not pattern._fields:
            return [f"{place} is {self.constant(pattern)}"]  # Such terms have one instance.
        if type(pattern) is bool:
            return [f"{place} is {pattern}"]
        if not isinstance(pattern, Node):
            return [f"{place} == {self.constant(pattern)}", self.has_class(place, type(pattern))]
        tests = [] if sort is type(pattern) else [self.has_class(place, type(pattern))]
        if is_ground(pattern) and children(pattern):
            return [*tests, f"{place} == {self.constant(pattern)}"]
        fields = [f"{place}._{index}" for index in range(len(pattern._fields))]
        tests += self.field_tests(pattern, fields, places)
        places.setdefault(pattern, place)
        return tests

    def answer_tests(self, pattern: object, answer: tuple[str, str], places: Places) -> list[str]:
        """`tests` for a term and a memory, either of which may be `None`, or the second unnamed."""
        (term, memory), (t, m) = split(pattern), answer
        tests = [f"{t} is None"] if term is None else self.tests(term, t, places)
        if memory is not None:
            return [*tests, f"{m} is not None", *self.tests(memory, m, places, Memory)]
        return [*tests, f"{m} is None"] if m else tests

    def side_tests(self, rule: Rule, memory: str, places: Places) -> list[str]:
        """What is left to test once a rule's term has matched: its memory and side conditions."""
        pattern = split(rule.conclusion.left)[1]
        tests = [] if pattern is None else self.tests(pattern, memory, places, Memory)
        for premise in rule.given:
            if isinstance(premise, Condition):
                tests += self.condition(premise, places)
        return tests

    def main_loop(
        self, parameters: str, start: str, down: Callable[[], None], up: Callable[[], None]
    ) -> Callable[..., Any]:
        """A function with two loops that take turns. Each goes on with either, by its `Jumps`."""
        with self.block(f"def run({parameters}, fuel)"):
            self.line(start)
            self.line(f"repeats = None; mark = fuel - {FIRST_LOOK} if fuel > {FIRST_LOOK} else 0")
            self.line("rounds = 0; loops = {}")  # For `go_round`.
            with self.block("while True"):
                for write in down, up:
                    with self.block("while True"):
                        write()
        return self.function("run")

    def by_class(self, term: str, classes: Sequence[type], write: Callable[[Any], None]) -> None:
        """A case for each class that a term may have, and one for `object`, meaning all others."""
        numbers = self.constant({cls: number for number, cls in enumerate(classes)})
        self.line(f"c = {numbers}.get(type({term}), {len(classes)})")
        self.switch("c", [partial(write, cls) for cls in (*classes, object)])

    def by_number(self, number: str, writers: Iterable[Callable[[], None]]) -> None:
        """A case for each of the `writers`, to which writing one may add more."""
        cases = []
        for write in writers:
            with self.aside() as lines:
                write()
            cases.append(partial(self.paste, lines))
        if cases:
            self.line(f"c = {number}")
            self.switch("c", cases)

    def watch(self, state: str, out_of_fuel: str, *, has_goals: bool = False) -> None:
        """Stop if the fuel is spent. The same test tells when to look for a state that repeats."""
        with self.block("if fuel < mark"):
            self.line(f"if fuel < 0: {out_of_fuel}")
            self.line(f"repeats = repeats or {self.constant(RepeatFinder)}(has_goals={has_goals})")
            self.line(f"mark = repeats.look({state}, fuel)")

    def has_class(self, place: str, cls: type) -> str:
        return f"type({place}) is {self.constant(cls)}"

    def field_tests(self, pattern: Node, fields: Sequence[str], places: Places) -> list[str]:
        """`tests` for a term that is known to have the pattern's constructor."""
        rows = zip(pattern._parts(), fields, pattern._fields, strict=True)
        return [t for part, at, field in rows for t in self.tests(part, at, places, field.sort)]

    def membership(self, category: Category[object], place: str, sort: type = object) -> str:
        """A test of membership: one level of the grammar inline, and the memo for the rest."""
        options = []
        for form in category._forms:
            if not issubclass(type(form), sort):
                continue
            if not any(meta.category for meta in metas_in(form)):
                options.append(" and ".join(self.tests(_unshared(form), place, {}, sort)) or "True")
                continue
            tests = [] if sort is type(form) else [self.has_class(place, type(form))]
            unknown = [
                f"type({place}._{index}) in {self.constant(part.category._checks)}"
                for index, part in enumerate(form._parts())
                if isinstance(part, Meta) and part.category
            ]
            unknown.append(f"{place} in {self.constant(category)}")
            tests.append(f"({place}._member & {category._inside} or {' and '.join(unknown)})")
            options.append(" and ".join(tests))
        return f"({' or '.join(options) or 'False'})"

    def condition(self, condition: Condition, places: Places) -> list[str]:
        """Tests that compute a side condition's value and match it."""
        place, value = self.fresh(), condition.value
        if isinstance(value, Meta):
            return self.tests(condition.pattern, places[value], places, value.sort)
        tests = [f"({place} := {self.expression(value, places)}) is not None"]
        sort = value.sort if isinstance(value, Call) and not is_call_of(value, lookup) else object
        return tests + self.tests(condition.pattern, place, places, sort)

    def expression(self, pattern: object, places: Places) -> str:
        """An expression for an instance of a pattern."""
        if is_ground(pattern):
            return self.constant(pattern)
        if pattern in places:
            return places[pattern]
        if isinstance(pattern, Node):
            return self.call(pattern._make, pattern._parts(), places)
        assert isinstance(pattern, Call)
        if is_call_of(pattern, lookup) or is_call_of(pattern, update):
            memory, *rest = (self.expression(it, places) for it in pattern.arguments)
            return f"{memory}.{'_updated' if rest[1:] else '_cells.get'}({', '.join(rest)})"
        if is_call_of(pattern, substitute):
            return self.call(self._substitute, pattern.arguments, places)
        return self._in_place(pattern, places, self._checked_call(pattern, places))

    def _checked_call(self, call: Call, places: Places) -> str:
        """A truth value or a small integer passes at once, and the operation checks the rest."""
        operation, result = call.operation, self.fresh()
        given = {self.fresh(): self.expression(it, places) for it in call.arguments}
        arguments = ", ".join(f"({name} := {text})" for name, text in given.items())
        made = f"({result} := {self.constant(operation.function)}({arguments}))"
        is_small = f"type{made} is int and {result}.bit_length() <= {MOST_BITS}"
        passes = {int: is_small, bool: f"type{made} is bool"}.get(operation.sort)
        check, names = self.constant(operation.checked), "".join(f"{it}, " for it in given)
        if passes is None:
            return f"{check}({made}, ({names}))"
        return f"({result} if {passes} else {check}({result}, ({names})))"

    def _in_place(self, call: Call, places: Places, otherwise: str) -> str:
        """The arithmetic that a call does, for each choice of one `Literal` among its arguments."""
        if not all(isinstance(it, Meta) or type(it) in PRIMITIVES for it in call.arguments):
            return otherwise
        texts = [self.expression(it, places) for it in call.arguments]
        given = [it.sort if isinstance(it, Meta) else (it,) for it in call.arguments]
        others = [
            index
            for index, it in enumerate(given)
            if it not in (int, bool) and type(it) is not tuple
        ]

        def inline(choice: object = None) -> str | None:
            known = [(choice,) if index in others else it for index, it in enumerate(given)]
            text = in_place(self, call.operation.function, known, texts, call.sort)
            if text is None or call.sort is not int or " * " not in text:
                return text
            product = self.fresh()  # One that is too large is worked out again, to be checked.
            is_small = f"({product} := {text}).bit_length() <= {MOST_BITS}"
            return f"({product} if {is_small} else {otherwise})"

        if not others:
            return inline() or otherwise
        choices = () if others[1:] else self._choices.get(call.operation, {}).get(others[0], ())
        found = ((inline(it), self.constant(it)) for it in choices)
        cases = (f"{text} if {texts[others[0]]} == {it} else " for text, it in found if text)
        return f"({''.join(cases)}{otherwise})"

    def call(self, function: object, arguments: Sequence[object], places: Places) -> str:
        listed = ", ".join(self.expression(argument, places) for argument in arguments)
        return f"{self.constant(function)}({listed})"

    def build(self, pattern: object, places: Places) -> str:
        """Like `expression`, but with statements that save a call for each new term."""
        if not isinstance(pattern, Node) or is_ground(pattern) or pattern in places:
            return self.expression(pattern, places)
        known = (c._inside for c in self._recursive if covers(Meta("", c.sort, c), pattern))
        fields = [self.build(part, places) for part in pattern._parts()]
        return self.node(type(pattern), fields, sum(known))

    def node(self, cls: type[Node], fields: Sequence[str], member: int = 0) -> str:
        """Write the statements that make one term, and return its variable."""
        if not fields:
            return self.constant(cls._make())
        made = self.fresh()
        stores = [f"{made}._{index} = {field}" for index, field in enumerate(fields)]
        stores += [f"{made}._member = {member}", *(f"{made}.{c} = None" for c in cls._caches)]
        self.line("; ".join([f"{made} = new({self.constant(cls)})", *stores]))
        return made


def _unshared(form: object) -> object:
    """In a grammar, a metavariable that occurs twice stands for two terms."""
    for path, part in placeholders(form):
        if isinstance(part, Meta):
            form = replace_at(form, path, Meta(str(path), part.sort))
    return form
