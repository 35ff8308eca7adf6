"""A language in the logic, and the unfolding of its definitions at the terms of one case.

No quantifier reaches Z3. A definition or a lemma is stated only at expressions that occur, in
rounds, and a case that the last round does not close stays open.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property
from typing import Any, Final, NamedTuple

from denote.core.definition import Definition
from denote.core.inference.judgments import BIG_STEP, STEP
from denote.core.inference.rules import Rules
from denote.core.syntax.patterns import Category
from denote.proof.kernel.data_meanings import DataMeanings
from denote.proof.kernel.encoding import TERM, Encoding
from denote.proof.kernel.measures import Measure, MeasureSearch, Place
from denote.proof.kernel.relations import Predicate
from denote.proof.smt.formulas import INT, TRUE, Expr, and_, eq, implies, number
from denote.proof.smt.solver import Datum, Session

# A case may state this many facts, and fewer once hard cases have used up the theory's share.
_MOST_FACTS: Final = 2_500
_MOST_FACTS_LATER: Final = 700
_SHARE_OF_FACTS: Final = 80_000
# A nested form, such as `cons v v`, mentions new terms each time that it is unfolded.
_DEEPEST_AT_ONCE: Final = 1
ANY_TERM: Final = ""
_Answers = dict[tuple[str, Expr], list[Expr]]


class Schema(NamedTuple):
    """A universal statement. It is stated for the arguments of each expression with this head.

    With the head `ANY_TERM`, it is stated for each term whose constructor is known.
    A schema `is_determinacy` if it says that a relation has one right side at most.
    """

    head: str
    at: Callable[..., Expr]
    is_determinacy: bool = False


class Hint(NamedTuple):
    """The terms that an open case is about, and a model in which the case fails."""

    subjects: tuple[Expr, ...]
    model: Mapping[Expr, Datum]


class Theory:
    """The symbols that stand for one language."""

    def __init__(
        self, definition: Definition, session: Session, encoding: type[Encoding] = Encoding
    ) -> None:
        self.definition, self.session = definition, session
        self.encoding = encoding(session, definition.terms)
        self.hints: list[Hint] = []
        self.facts_stated = 0
        self.lemmas: dict[object, object] = {}
        self.relations: dict[str, Predicate] = {}
        self.functions: dict[str, DataMeanings | Measure] = {}
        self.serial = session.function("serial", [TERM], INT)
        self._measures: dict[object, Measure] = {}
        self.step = self.relation(definition.rules.concluding(STEP))

    @cached_property
    def big_step(self) -> Predicate:
        return self.relation(self.definition.rules.concluding(BIG_STEP), is_new=True)

    @cached_property
    def meaning(self) -> DataMeanings:
        meanings = DataMeanings(self.encoding, self.definition.denotational.interpret)
        self.functions[meanings.head] = meanings
        return meanings

    @cached_property
    def measure_search(self) -> MeasureSearch:
        return MeasureSearch(self.encoding)

    def relation(self, rules: Rules, label: str = "", *, is_new: bool = False) -> Predicate:
        for known in () if is_new else self.relations.values():
            if known.rules == rules:
                return known
        made = Predicate(self.encoding, rules, label)
        self.relations[made.head] = self.relations[made.applies_head] = made
        return made

    def measure(self, numbers: Mapping[Place, int]) -> Measure:
        key = frozenset(item for item in numbers.items() if item[1] != 1)
        if key not in self._measures:
            made = self._measures[key] = Measure(self.encoding, numbers)
            self.functions[made.head] = made
        return self._measures[key]

    def member(self, category: Category[Any], term: Expr) -> Expr:
        return self.encoding.member(category, term)

    def is_value(self, term: Expr) -> Expr:
        return self.member(self.definition.values, term)


def _selections(term: Expr) -> int:
    return max(map(_selections, term.args), default=0) if term.constructed else term.selections


class Unfolding:
    """The facts of one case. `schemas` pairs each with the condition under which it is assumed."""

    def __init__(self, theory: Theory, schemas: Iterable[tuple[Expr, Schema]]) -> None:
        self._theory, self._encoding = theory, theory.encoding
        self._schemas: dict[str, list[tuple[Expr, Schema]]] = {}
        self._functional: set[str] = set()
        for guard, schema in schemas:
            self._schemas.setdefault(schema.head, []).append((guard, schema))
            if schema.is_determinacy and guard is TRUE:
                self._functional.add(schema.head)
        self._most = _MOST_FACTS if theory.facts_stated < _SHARE_OF_FACTS else _MOST_FACTS_LATER
        self.seen: dict[Expr, None] = {}
        self._facts: set[Expr] = {TRUE}
        self._unread: list[Expr] = []
        self._built: list[Expr] = []
        self._too_deep: list[Expr] = []
        self._defined: list[str] = []
        self._deferred: list[Expr] = []
        self._asked: list[Expr] = []
        self._answers: _Answers = {}

    @property
    def is_full(self) -> bool:
        return len(self._facts) > self._most

    def add(self, facts: Iterable[Expr]) -> None:
        """State these facts, and then all that needs no new variables."""
        self._state(facts)
        while self._unread and not self.is_full:
            expr = self._unread.pop()
            if expr not in self.seen:
                self.seen[expr] = None
                self._unread += expr.args
                self._state(self._at_once(expr))

    def deepen(self) -> bool:
        """Look one level further into variables and derivations. Say if that brought anything."""
        before = len(self._facts)
        deferred, self._deferred = self._deferred, []
        too_deep, self._too_deep = self._too_deep, []
        self.add(fact for term in too_deep for fact in self._definitions_at(term))
        self.add(fact for expr in deferred for fact in self._one_level(expr))
        answers = {asked: list(found) for asked, found in self._answers.items()}
        for atom in list(self._asked):
            self.add(self._introductions(self._theory.relations[atom.head], atom.args[0], answers))
        return len(self._facts) > before

    def _state(self, facts: Iterable[Expr]) -> None:
        for fact in facts:
            if fact not in self._facts:
                self._facts.add(fact)
                self._unread.append(fact)
                self._theory.facts_stated += 1
                self._theory.session.add([fact])
                if self.is_full:
                    return

    def _introductions(self, relation: Predicate, left: Expr, answers: _Answers) -> Iterator[Expr]:
        # At a variable every rule might apply, so only those for all terms are worth stating.
        rules = relation.rules if self._is_built(left) else relation.general_rules
        for rule in rules:
            yield from relation.introductions(
                rule, left, lambda asked: answers.get((relation.head, asked), ())
            )

    def _is_built(self, expr: Expr) -> bool:
        return expr.sort == TERM and (expr.constructed or expr in self._encoding.named)

    def _at_once(self, expr: Expr) -> Iterator[Expr]:
        theory, encoding, head = self._theory, self._encoding, expr.head
        for guard, schema in self._schemas.get(head, ()):
            yield implies(guard, schema.at(*expr.args))
        if self._is_built(expr):
            if _selections(expr) > _DEEPEST_AT_ONCE:
                self._too_deep.append(expr)
            else:
                yield from self._definitions_at(expr)
            for guard, schema in self._schemas.get(ANY_TERM, ()):
                yield implies(guard, schema.at(expr))
            if not expr.constructed:
                self._deferred.append(expr)
                # Terms with different names differ.
                serial = number(list(encoding.named).index(expr))
                yield eq(Expr(theory.serial, INT, expr), serial)
        elif head in encoding.categories or head in theory.functions or head == encoding.formed:
            if head not in self._defined:
                self._defined.append(head)
                yield from [self._definition(head, term) for term in self._built]
            if head in encoding.categories and not self._is_built(expr.args[0]):
                self._deferred.append(expr)
        elif gives := encoding.calls.sorts.get(head):
            yield encoding.has_sort(expr, gives)
            yield TRUE if theory.definition.has_memory else encoding.well_formed(expr)
        elif relation := theory.relations.get(head):
            left = expr.args[0]
            if head == relation.head:
                # Where one right side stands for all, the others would only multiply the facts.
                if head not in self._functional:
                    self._answers.setdefault((head, left), []).append(expr.args[1])
                    self._deferred.append(expr)
                elif expr.args[1] == relation.some(left):
                    self._deferred.append(expr)
                formed = map(encoding.well_formed, expr.args)
                yield implies(expr, and_(relation.applies(left), *formed))
            else:
                self._asked.append(expr)
                yield implies(expr, relation(left, relation.some(left)))

    def _definitions_at(self, term: Expr) -> list[Expr]:
        self._built.append(term)
        return [self._definition(defined, term) for defined in self._defined]

    def _definition(self, head: str, term: Expr) -> Expr:
        encoding = self._encoding
        if function := self._theory.functions.get(head):
            return eq(function(term), function.unfolded(term))
        if category := encoding.categories.get(head):
            return eq(encoding.member(category, term), encoding.has_a_form(category, term))
        if not term.constructed:
            return encoding.well_formed(term)
        fits = encoding.fields_fit(encoding.classes[term.head], term.args)
        return eq(encoding.well_formed(term), fits)

    def _one_level(self, expr: Expr) -> Iterator[Expr]:
        encoding = self._encoding
        if known := encoding.view(expr):
            yield eq(expr, encoding.construct(*known))
        elif expr.head in encoding.categories:
            yield self._definition(expr.head, expr.args[0])
        elif self._is_built(expr.args[0]):
            relation, is_function = self._theory.relations[expr.head], expr.head in self._functional
            yield relation.inversion(*expr.args, is_function=is_function)
