"""Builds a definition from what its author gives: at once, by extension, or by changing rules."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import Any

from denote.core.base.errors import DefinitionError, DenoteError
from denote.core.base.integers import safe_repr
from denote.core.definition import Definition
from denote.core.denotations.equations import Equations
from denote.core.inference.evaluation_contexts import as_written, context_of, lowered
from denote.core.inference.extensions import Widening
from denote.core.inference.judgments import BIG_STEP, STEP, Judgment, Relation, has_memory
from denote.core.inference.rules import Rule, Rules, name_key
from denote.core.inference.shorthand import in_memory, with_memories
from denote.core.reading.dialect import Dialect
from denote.core.reading.rules.vocabulary import DeclaredWords
from denote.core.reading.term_reader import TermReader
from denote.core.statements import Statement, Theorem
from denote.core.syntax.patterns import Category
from denote.core.syntax.terms import Node, children, subterms


def sorted_rules(
    small_step: Iterable[Rule], big_step: Iterable[Rule], relations: Iterable[Rule]
) -> Rules:
    groups = {STEP: Rules(*small_step), BIG_STEP: Rules(*big_step), "relations": Rules(*relations)}
    for arrow, rules in groups.items():
        for rule in rules:
            kind = rule.conclusion._kind
            if arrow != (kind if isinstance(kind, str) else "relations"):
                raise DefinitionError(
                    f"{rule.name} stands among the rules for {arrow}, but is not one"
                )
    return Rules(*chain.from_iterable(groups.values()))


def nothing(values: Category[Any] | None) -> Definition:
    """The definition with no terms and no rules, of which each language is an extension."""
    values = Category(Node, "v", "a value", []) if values is None else values
    if not isinstance(values, Category):
        raise DefinitionError(
            'the values must be a `Category`, as in `Category(Term, "v", "a value", forms)`'
        )
    return Definition("", (), values, Rules(), None, TermReader((), Dialect()))


@dataclass(frozen=True)
class Extension:
    """What is added to a language. `styles` are the arrows that it has even with no rules."""

    name: str
    terms: Sequence[type[Node]]
    values: Sequence[object]
    rules: Rules
    equations: Equations[Any] | None
    statements: Sequence[Statement]
    dialect: Dialect | None
    styles: Sequence[str] = ()
    declared: DeclaredWords = field(default_factory=DeclaredWords)
    reader: TermReader | None = None
    """One that has been made for these very terms, and need not be made again."""
    unstated: Sequence[str] = ()
    """The inherited theorems that it drops."""

    def __post_init__(self) -> None:
        for cls in self.terms:
            if not getattr(cls, "_is_constructor", False) or issubclass(cls, Relation):
                raise DefinitionError(
                    f"{cls!r} is among the terms, but is not a constructor of terms"
                )
        for each in self.statements:
            if not isinstance(each, Statement):
                raise DefinitionError(
                    f"{safe_repr(each)[:60]} is among the theorems, but is not one"
                )

    def applied(self, base: Definition) -> Definition:
        widening = Widening(base.widened)
        values = widening.values(base.values, self.values)
        kept = [it for it in base.statements if it.name not in self.unstated]
        statements = [it._widened(widening) for it in (*kept, *self.statements)]
        stated = (rule for each in self.statements for rule in each._rules())
        listed_sorts = base.listed_sorts | {cls.__mro__[1] for cls in self.terms}
        terms = tuple(dict.fromkeys((*base.terms, *self.terms, *self._unlisted(listed_sorts))))
        known = [each for each in (base.equations, self.equations) if each]
        declared = base.declared.joined(self.declared, widening)
        stating = replace(base, statements=tuple(statements), declared=declared)
        is_fit = self.reader and tuple(self.reader.constructors) == terms
        reader = self.reader if is_fit else None
        extended = replace(
            _with_rules(stating, self.rules, widening, stated=stated, styles=self.styles),
            name=self.name,
            terms=terms,
            listed_sorts=listed_sorts,
            values=values,
            equations=Equations._joined(*known) if known else None,
            term_reader=reader or TermReader(terms, self.dialect or base.dialect),
            newest=frozenset((*self.terms, *(it.name for it in self.rules)) if base.terms else ()),
        )
        if base.terms and extended.programs == base.programs and not self.values:
            return extended  # It only adds types, say.
        first_steps = extended.rules.concluding(STEP)
        return replace(extended, inherited=len(kept), first_steps=first_steps)

    def _unlisted(self, listed_sorts: frozenset[type]) -> list[type[Node]]:
        """A sort that is left out whole, as types may be, is taken from the rules."""
        rules = (rule for rule in self.rules if not isinstance(rule.conclusion, Judgment))
        sides = (it for r in rules for part in (r.conclusion, *r.given) for it in children(part))
        built = (type(term) for side in sides for term in subterms(side))
        return [cls for cls in built if cls.__mro__[1] not in (Node, *listed_sorts)]


@dataclass(frozen=True)
class RuleChange:
    """Each rule takes the place of its namesake, or else comes last. Then some are dropped."""

    rules: Rules
    without: Sequence[str]

    def applied(self, base: Definition) -> Definition:
        return _with_rules(base, self.rules, Widening(base.widened), self.without)


Change = Extension | RuleChange


def _with_rules(
    base: Definition,
    added: Rules,
    widening: Widening,
    without: Sequence[str] = (),
    stated: Iterable[Rule] = (),
    styles: Sequence[str] = (),
) -> Definition:
    """A variation, which has a memory and each style if these rules bring them."""
    before = widening.rules(base.rules)
    named = *(rule.name for rule in added), *without
    written = as_written(before, base.lowerings, named).updated(widening.rules(added))
    written = with_memories(written, lambda it: base.is_from_file or bool(context_of(it)))
    plain = lowered(written.without(*without))
    rules = widening.rules(chain.from_iterable(plain.values()))
    gone = (rule for rule in before if rule not in rules)
    kinds = *styles, *(rule.conclusion._kind for rule in rules)
    has_memories = base.has_memory or any(has_memory(rule.conclusion._asked) for rule in rules)
    return replace(
        base,
        rules=rules,
        lowerings={it: [own.name for own in its] for it, its in plain.items() if its != [it]},
        other_rules=(*map(widening.rule, (*base.other_rules, *stated)), *gone),
        widened=widening.successors,
        earlier_relations=tuple(base.relations),
        has_memory=has_memories,
        statements=tuple(map(_in_memory, base.statements)) if has_memories else base.statements,
        has_small_step=base.has_small_step or STEP in kinds,
        has_big_step=base.has_big_step or BIG_STEP in kinds,
    )


def _in_memory(stated: Statement) -> Statement:
    """A theorem may leave the memory out, as a rule may."""
    return stated._with(*in_memory([*stated._parts()])) if isinstance(stated, Theorem) else stated


def redone(changes: Iterable[Change], old: Definition, new: Definition) -> Iterator[Change]:
    """Changes that were made to `old`, as they are made to `new`, which has the same terms.

    They lose what belongs to a style that `new` lacks.
    """
    lacks_big_step = old.has_big_step and not new.has_big_step
    lacking = old.rules.concluding(BIG_STEP) if lacks_big_step else Rules()
    differing = {name_key(it.name) for it in {*old.rules} ^ {*new.rules} if it not in lacking}
    for change in changes:
        rules = [r for r in change.rules if not (lacks_big_step and r.conclusion._kind == BIG_STEP)]
        dropped = change.without if isinstance(change, RuleChange) else ()
        for name in (*(rule.name for rule in rules), *dropped):
            if name_key(name) in differing:
                raise DenoteError(f"it changes {name}, a rule in which the two differ")
        if isinstance(change, RuleChange):
            gone = {name_key(rule.name) for rule in lacking}
            yield RuleChange(Rules(*rules), [it for it in dropped if name_key(it) not in gone])
        else:
            equations = change.equations if new.equations or not old.equations else None
            yield replace(change, rules=Rules(*rules), equations=equations)
