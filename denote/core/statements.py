"""Theorems that a language states beside the usual ones. `denote.proof` decides them."""

from collections.abc import Iterable, Set
from copy import copy
from dataclasses import dataclass, replace
from typing import Any

from denote.core.base.errors import DefinitionError, listing
from denote.core.inference.extensions import Widening
from denote.core.inference.judgments import Condition, Premise, Relation, flow
from denote.core.inference.rules import Rule, Rules
from denote.core.syntax.memory import Memory
from denote.core.syntax.operations import calls_in, metas_in
from denote.core.syntax.patterns import Category, Meta
from denote.core.syntax.printing import show
from denote.core.syntax.terms import Node


@dataclass(frozen=True)
class Statement:
    """`name` is what reports call the theorem, and `statement` says it in words."""

    name: str
    statement: str

    def _rules(self) -> Iterable[Rule]:
        return ()

    def _widened(self, widening: Widening) -> "Statement":
        """The same claim, about the values of an extension too."""
        return self


@dataclass(frozen=True)
class NeverStuck(Statement):
    """The theorem that each term of a category is a value or takes a step."""

    category: Category[Any]

    def _widened(self, widening: Widening) -> Statement:
        return replace(self, category=widening.category(self.category))


@dataclass(frozen=True)
class WrongWhenStuck(Statement):
    """The theorem that a term gets stuck exactly when, with `rules` added, it reaches `error`.

    An extension does not inherit it, since `rules` say nothing about the new terms.
    """

    error: Node
    rules: Rules

    def _rules(self) -> Iterable[Rule]:
        return self.rules

    def _widened(self, widening: Widening) -> Statement:
        return replace(self, rules=widening.rules(self.rules))


@dataclass(frozen=True)
class Confluent(Statement):
    """The theorem that terms of some `sorts` have one normal form at most, under other `rules`.

    Those are rules for any order of evaluation. Changes that are made to the language's own rules
    are made to them too. It is only tested, and an extension does not inherit it.
    """

    rules: Rules
    sorts: tuple[type[Node], ...]

    def _rules(self) -> Iterable[Rule]:
        return self.rules

    def _widened(self, widening: Widening) -> Statement:
        return replace(self, rules=widening.rules(self.rules))


@dataclass(frozen=True, init=False)
class Theorem(Statement):
    """The claim that a conclusion follows from what is `given`. It has the shape of a rule.

    It is about all values of its metavariables, except for those that only the conclusion's outputs
    mention: for them, it claims that some value exists. `where(a, b)` claims that two are equal,
    and there a side that has new metavariables counts as the output.
    """

    conclusion: Premise
    given: tuple[Premise, ...]

    def __init__(self, name: str, conclusion: Premise, given: Iterable[Premise] = ()) -> None:
        premises = (given,) if isinstance(given, Premise) else tuple(given)
        if not all(isinstance(part, Premise) for part in (conclusion, *premises)):
            raise DefinitionError(f"{name}: each part must be a judgment or a side condition")
        if call := next((it for each in premises for it in calls_in(flow(each)[1])), None):
            raise DefinitionError(f"{name} would have to match against {call}; use a `where`")
        words = f"if {listing(map(show, premises), 'and')}, then " if premises else ""
        words += show(conclusion)
        known = {meta for premise in premises for meta in metas_in(premise)}
        conclusion = _oriented(name, conclusion, known)
        inputs, outputs = flow(conclusion)
        if some := _new(outputs, {*known, *metas_in(inputs)}):
            words += f" for some {listing(map(str, some), 'and')}"
        vars(self).update(name=name, statement=words, conclusion=conclusion, given=premises)

    def _parts(self) -> Iterable[Premise]:
        return *self.given, self.conclusion

    def _widened(self, widening: Widening) -> Statement:
        return self._with(*map(widening.pattern, self._parts()))

    def _with(self, *parts: Premise) -> "Theorem":
        changed = copy(self)
        vars(changed).update(conclusion=parts[-1], given=parts[:-1])
        return changed


def _new(pattern: object, known: Set[Meta]) -> list[Meta]:
    return [meta for meta in dict.fromkeys(metas_in(pattern)) if meta not in known]


def _oriented(name: str, conclusion: Premise, known: Set[Meta]) -> Premise:
    """A conclusion whose outputs can be found by matching."""
    if isinstance(conclusion, Condition) and not any(calls_in(conclusion.value)):
        left, right = (_new(side, known) for side in conclusion._parts())
        if left and right and {*left} != {*right}:
            raise DefinitionError(
                f"both sides of the conclusion of {name} have metavariables that no premise has"
            )
        if right and not left:
            conclusion = Condition._make(conclusion.value, conclusion.pattern)
        if isinstance(new := conclusion.pattern, Meta) and not (new in known or new.category):
            raise DefinitionError(f"{name} claims nothing, as no premise mentions {new.name}")
    inputs, outputs = flow(conclusion)
    for call in calls_in(outputs):
        if free := _new(call, {*known, *metas_in(inputs)}):
            raise DefinitionError(f"{name} would have to guess {free[0]} from the result of {call}")
    return conclusion


@dataclass(frozen=True)
class Safety(Statement):
    """Progress or preservation, for a typing relation."""

    relation: type[Relation]

    @property
    def term_field(self) -> int:
        """The index of the term among the relation's fields."""
        assert self.relation._focus is not None
        return self.relation._focus

    @property
    def type_field(self) -> int:
        return next(it for it in self.relation._subterms if it != self.term_field)

    @property
    def context_fields(self) -> list[int]:
        fields = enumerate(self.relation._fields)
        return [index for index, field in fields if issubclass(field.sort, Memory)]

    def store_field(self, has_memory: bool) -> int | None:
        """The index of Σ, which types the names in the memory."""
        return self.context_fields[-1] if has_memory else None


def type_safety(relation: type[Relation]) -> list[Statement]:
    """The theorems `progress` and `preservation`, for the terms that are closed and well typed.

    The relation has a term, its type, and perhaps a `Context`. In a language with a memory it has
    one or two, and the last gives a type to each name in the memory.
    """
    is_relation = isinstance(relation, type) and issubclass(relation, Relation)
    fields = relation._fields if is_relation else ()
    contexts = [field for field in fields if issubclass(field.sort, Memory)]
    if (
        len(contexts) > 2
        or not len(fields) - len(contexts) == 2 == len(relation._subterms)
        or relation._focus is None
    ):
        raise DefinitionError(
            "`type_safety` takes a `Relation` of a term, its type, and up to two `Context`s"
        )
    return [
        Safety("progress", "a closed, well-typed term is a value or steps", relation),
        Safety("preservation", "a step keeps the type of a closed term", relation),
    ]
