"""Memories and the sides of judgments in the logic, and what it takes to use a rule on them."""

from collections.abc import Callable
from typing import Final, NamedTuple

from denote.core.inference.judgments import Condition
from denote.core.inference.rules import Rule
from denote.core.syntax.memory import Config, split
from denote.core.syntax.operations import Call, is_call_of, lookup, update
from denote.core.syntax.patterns import Meta
from denote.proof.kernel.encoding import TERM, Bindings, Encoding
from denote.proof.smt.formulas import (
    FALSE,
    STR,
    TRUE,
    Expr,
    Inexpressible,
    and_,
    built_by,
    eq,
    select,
)

MEMORY: Final = f"(Array {STR} Cell)"
PHRASE: Final = "Phrase"

Answer = Callable[[Expr, Expr], Expr]
"""From a term and a memory to the phrase that a judgment gives for them."""


class Shape:
    """A constructor of cells or of phrases."""

    def __init__(self, name: str, sort: str, *fields: str) -> None:
        self.name, self.sort, self.fields = name, sort, fields

    def __call__(self, *parts: Expr) -> Expr:
        if tuple(part.sort for part in parts) != self.fields:
            raise Inexpressible("a memory or a judgment holds something that is not a term")
        return Expr(self.name, self.sort, *parts, constructed=True)

    def fits(self, value: Expr) -> Expr:
        return built_by(self.name, value)

    def parts(self, value: Expr) -> list[Expr]:
        return [select(self.name, i, sort, value) for i, sort in enumerate(self.fields)]


UNSET: Final = Shape("Unset", "Cell")
HOLDS: Final = Shape("Holds", "Cell", TERM)
NOTHING: Final = Shape("Nothing", PHRASE)
ALONE: Final = Shape("Alone", PHRASE, TERM)
FINAL: Final = Shape("Final", PHRASE, MEMORY)
CONFIG: Final = Shape("Config", PHRASE, TERM, MEMORY)


def read(memory: Expr, name: Expr) -> tuple[Expr, Expr]:
    """Whether a memory holds something for a name, and the term that it holds if so."""
    cell = Expr("select", HOLDS.sort, memory, _name(name))
    return HOLDS.fits(cell), HOLDS.parts(cell)[0]


def write(memory: Expr, name: Expr, value: Expr) -> Expr:
    return Expr("store", MEMORY, memory, _name(name), HOLDS(value))


def _name(name: Expr) -> Expr:
    if name.sort != STR:
        raise Inexpressible("a memory is used with a name that is not a string")
    return name


class Judged(NamedTuple):
    """One judgment: `(term, memory)` gives `right`."""

    term: Expr
    memory: Expr
    right: Expr


class ConfigurationUse(NamedTuple):
    """A use of a rule. It is a real one if `conditions` and the judgments in `premises` hold."""

    rule: Rule
    conclusion: Judged
    conditions: Expr
    premises: tuple[Judged, ...]
    bindings: Bindings


class Phrases:
    """Matches and builds what is around a term. The term itself is the encoding's job."""

    def __init__(self, encoding: Encoding) -> None:
        self.encoding = encoding
        for shapes in ((UNSET, HOLDS), (NOTHING, ALONE, FINAL, CONFIG)):
            encoding.session.datatype(shapes[0].sort, {each.name: each.fields for each in shapes})

    def use(self, rule: Rule, term: Expr, memory: Expr, answer: Answer) -> ConfigurationUse | None:
        """The use of a rule on a configuration, or `None` where it plainly does not apply."""
        bindings: Bindings = {}
        conditions = self._match(rule.conclusion.left, CONFIG(term, memory), bindings)
        premises = []
        for premise in rule.given:
            if conditions is FALSE:
                return None
            if isinstance(premise, Condition):
                conditions = and_(conditions, self._side_condition(premise, bindings))
            else:
                asked = CONFIG.parts(self._build(premise._asked, bindings))
                premises.append(Judged(asked[0], asked[1], answer(*asked)))
                fits = self._match(premise._answer, premises[-1].right, bindings)
                conditions = and_(conditions, fits)
        if conditions is FALSE:
            return None
        conclusion = Judged(term, memory, self._build(rule.conclusion.right, bindings))
        return ConfigurationUse(rule, conclusion, conditions, tuple(premises), bindings)

    def _side_condition(self, condition: Condition, bindings: Bindings) -> Expr:
        encoding, value = self.encoding, condition.value
        is_lookup = is_call_of(value, lookup)
        if not is_lookup and _shape_of(value)[0] is not ALONE:
            return self._match(condition.pattern, self._build(value, bindings), bindings)
        if not isinstance(value, Call):
            defined, found = TRUE, encoding.build(value, bindings)
        elif is_lookup:
            memory, name = value.arguments
            defined, found = read(self._memory(memory, bindings), encoding.build(name, bindings))
        else:
            defined, found, _ = encoding.calls(value, bindings)
        return and_(defined, encoding.match(condition.pattern, found, bindings))

    def _match(self, pattern: object, phrase: Expr, bindings: Bindings) -> Expr:
        shape, patterns = _shape_of(pattern)
        fits = [shape.fits(phrase)]
        for inner, part in zip(patterns, shape.parts(phrase), strict=True):
            if part.sort == TERM:
                fits.append(self.encoding.match(inner, part, bindings))
            elif isinstance(inner, Meta) and inner not in bindings:
                bindings[inner] = part
            else:
                fits.append(eq(self._memory(inner, bindings), part))
        return and_(*fits)

    def _build(self, pattern: object, bindings: Bindings) -> Expr:
        shape, patterns = _shape_of(pattern)
        builders = [self.encoding.build if sort == TERM else self._memory for sort in shape.fields]
        return shape(*(build(p, bindings) for build, p in zip(builders, patterns, strict=True)))

    def _memory(self, pattern: object, bindings: Bindings) -> Expr:
        if isinstance(pattern, Meta):
            return bindings[pattern]
        if isinstance(pattern, Call) and is_call_of(pattern, update):
            memory, *entry = pattern.arguments
            name, value = (self.encoding.build(each, bindings) for each in entry)
            return write(self._memory(memory, bindings), name, value)
        raise Inexpressible(f"the memory `{pattern}` is not made by `update`")


def _shape_of(pattern: object) -> tuple[Shape, list[object]]:
    term, memory = split(pattern)
    if isinstance(term, Meta | Call) and issubclass(Config, term.sort):
        raise Inexpressible(f"`{term}` may stand for a term or for a configuration")
    if memory is None:
        return ALONE, [term]
    return (FINAL, [memory]) if term is None else (CONFIG, [term, memory])
