"""Inference rules as data."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, overload

from denote.core.base import limits
from denote.core.base.errors import DefinitionError, DenoteError, printable, suggestion
from denote.core.base.graphs import reachable
from denote.core.base.integers import safe_repr
from denote.core.base.notebook import Drawable
from denote.core.inference.judgments import (
    Condition,
    Judgment,
    Premise,
    Relation,
    RelationKind,
    flow,
    has_memory,
    where,
)
from denote.core.syntax.constructors import sort_of
from denote.core.syntax.memory import Phrase, split
from denote.core.syntax.operations import (
    Call,
    calls_in,
    instantiate,
    is_among,
    literal_places,
    metas_in,
)
from denote.core.syntax.patterns import Bindings, Meta, is_ground
from denote.core.syntax.printing import show
from denote.core.syntax.terms import Node, children, fold


class RuleError(DefinitionError):
    """A mistake in one rule. `part` is the premise, conclusion or metavariable at fault."""

    def __init__(self, message: str, part: object = None) -> None:
        super().__init__(message)
        self.part = part


@dataclass(frozen=True, init=False)
class Rule(Drawable):
    """An inference rule. Its premises run from left to right."""

    name: str
    conclusion: Any
    """A `Judgment`, or an instance of a declared `Relation`."""
    given: tuple[Premise, ...]

    def __init__(self, name: str, conclusion: Relation, given: Iterable[Premise] = ()) -> None:
        if isinstance(given, Premise):
            raise RuleError(f"{name}: `given` is a list of premises, so put this one in brackets")
        vars(self).update(name=name, conclusion=conclusion, given=tuple(given))
        _check_shape(self)
        vars(self).update(given=tuple(_with_choices(self)))
        _check_flow(self)

    def __str__(self) -> str:
        premises = f"{', '.join(map(show, self.given))} || " if self.given else ""
        return f"{premises}{show(self.conclusion)}    [{self.name}]"

    @property
    def judgments(self) -> tuple[Any, ...]:
        """The premises that are not side conditions."""
        return tuple(premise for premise in self.given if isinstance(premise, Relation))

    def _renamed(self, renaming: Bindings) -> "Rule":
        parts = self.conclusion, *self.given
        renamed: list[Any] = [instantiate(part, renaming, compute=False) for part in parts]
        return Rule(self.name, renamed[0], renamed[1:])

    def _matched(self) -> list[object]:
        """The patterns that are matched as the rule runs: its inputs, and each premise's answer."""
        return [self.conclusion._asked, *(flow(premise)[1] for premise in self.given)]

    def _metas(self) -> list[Meta]:
        """The metavariables in the order in which they are bound."""
        return list(dict.fromkeys(meta for it in self._matched() for meta in metas_in(it)))


def unguarded_call(part: Premise) -> Call | None:
    """A call that can be undefined, and is not the whole value of a side condition."""
    whole = part.value if isinstance(part, Condition) else None
    return next((it for it in calls_in(part) if it.operation.needs and it is not whole), None)


def _with_choices(rule: Rule) -> Iterator[Premise]:
    """The premises, with a check wherever a metavariable has fewer choices than its field."""
    checked = set[Meta]()
    for premise, binder in zip((None, *rule.given), rule._matched(), strict=True):
        if premise:
            yield premise
        checked |= {
            m for m, it in literal_places(binder) if isinstance(m, Meta) and {*it} <= {*m.choices}
        }
        for meta in metas_in(binder):
            check = where(True, is_among(meta, meta.choices))
            if meta.choices and meta not in checked and check not in rule.given:
                checked.add(meta)
                yield check


def _open_depth(node: Node, below: list[int]) -> int:
    return 0 if is_ground(node) else 1 + max(below, default=0)


def _check_shape(rule: Rule) -> None:
    if not isinstance(rule.conclusion, Relation):
        raise RuleError(
            f"{rule.name}: the conclusion must come from `steps`, `evaluates` or a `Relation`"
        )
    for part in (*rule.given, rule.conclusion):
        if not isinstance(part, Premise):
            raise RuleError(f"{rule.name}: a premise must be a judgment or a side condition")
        for side in (part.left, part.right) if isinstance(part, Judgment) else ():
            if not issubclass(sort_of(side), Phrase):
                raise RuleError(
                    f"{rule.name}: each side of an arrow is a term, a configuration or a memory, "
                    f"and {safe_repr(side)[:60]} is none; build a term by calling a constructor"
                )
        if children(part) and fold(part, _open_depth) > limits.PATTERN_DEPTH:
            raise RuleError(
                f"{rule.name} nests its metavariables too deeply: "
                f"the limit is {limits.PATTERN_DEPTH} levels",
                part,
            )
        if call := unguarded_call(part):
            raise RuleError(f"{rule.name}: {call} can be undefined, so put it in a `where`")
    for matched in rule._matched():
        if call := next(calls_in(matched), None):
            raise RuleError(f"{rule.name} cannot be run: it would have to match against {call}")
    judgments = [it for it in (*rule.given, rule.conclusion) if isinstance(it, Judgment)]
    if len({has_memory(judgment.left) for judgment in judgments}) > 1:
        raise RuleError(f"{rule.name} has a memory in some of its judgments but not in all")
    for judgment in judgments:
        if isinstance(rule.conclusion, Judgment) and judgment.arrow != rule.conclusion.arrow:
            raise RuleError(
                f"the premise `{judgment}` of {rule.name} cannot be run: the styles are kept "
                f"apart, so a rule for {rule.conclusion._kind} cannot rest on {judgment._kind}",
                judgment,
            )
        if not isinstance(split(judgment._asked)[0], Node | Meta | Call):
            raise RuleError(f"{rule.name}: `{judgment}` does not start from a term", judgment)


def _check_flow(rule: Rule) -> None:
    bound = set(metas_in(rule.conclusion._asked))
    places = "left of the conclusion's arrow, or right of {}'s"
    if not all(isinstance(it, Judgment | Condition) for it in (rule.conclusion, *rule.given)):
        places = "in an input of the conclusion, or in an output of {}"
    for premise in rule.given:
        given, answer = flow(premise)
        for meta in metas_in(given):
            if meta not in bound:
                raise RuleError(
                    f"the premise `{premise}` of {rule.name} cannot be run: nothing binds "
                    f"{meta}. It must occur {places.format('an earlier premise')}",
                    premise,
                )
        bound.update(metas_in(answer))
    for meta in metas_in(rule.conclusion._answer):
        if meta not in bound:
            message = f"nothing binds the metavariable {meta} in {rule.name}"
            raise RuleError(f"{message}. It must occur {places.format('a premise')}", meta)
    for name in (names := [meta.name for meta in bound]):
        if names.count(name) > 1:
            raise RuleError(f"{rule.name} has two different metavariables that are called {name}")


def name_key(name: str) -> str:
    """What two spellings of a rule's name share: `E-PredSucc`, `e_predsucc`, `(E-PREDSUCC)`."""
    return re.sub(r"[^\w']|_", "", name).casefold()


class Rules(Drawable, Sequence[Rule]):
    """Rules with distinct names, in the order in which they are tried."""

    _in_coq: "Callable[[None], str] | None" = None  # Only a language's own rules have it.
    _language = ""  # Likewise. It heads a page of them.

    def __getstate__(self) -> dict[str, object]:
        return {name: it for name, it in vars(self).items() if name != "_in_coq"}

    def __init__(self, *rules: Rule) -> None:
        self._by_name: dict[str, Rule] = {}
        for rule in rules:
            if not isinstance(rule, Rule):
                raise DefinitionError(f"expected a Rule, not {rule!r}")
            if name_key(rule.name) in self._by_name:
                raise RuleError(f"the name {rule.name} is used for two rules", rule)
            self._by_name[name_key(rule.name)] = rule
        self._rules = rules

    @overload
    def __getitem__(self, index: int | str) -> Rule: ...
    @overload
    def __getitem__(self, index: slice) -> "Rules": ...
    def __getitem__(self, index: int | str | slice) -> "Rule | Rules":
        """A rule by its position, or by its name as people type it."""
        if isinstance(index, slice):
            return Rules(*self._rules[index])
        if isinstance(index, int):
            return self._rules[index]
        if name_key(index) not in self._by_name:
            nearest = suggestion(index, (rule.name for rule in self), cutoff=0.0)
            raise DenoteError(f"there is no rule `{printable(index)}`{nearest}")
        return self._by_name[name_key(index)]

    def __iter__(self) -> Iterator[Rule]:
        return iter(self._rules)

    def __len__(self) -> int:
        return len(self._rules)

    def __eq__(self, other: object) -> bool:
        return self._rules == other._rules if isinstance(other, Rules) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._rules)

    def __repr__(self) -> str:
        return f"<Rules {', '.join(rule.name for rule in self)}>"

    def __str__(self) -> str:
        return "\n".join(map(str, self))

    def updated(self, changes: Iterable[Rule]) -> "Rules":
        """A copy in which each new rule replaces the one of its name, or else comes last."""
        return Rules(*(self._by_name | Rules(*changes)._by_name).values())

    def without(self, *names: str) -> "Rules":
        """A copy of these rules without the named ones."""
        dropped = {self[name].name for name in names}
        return Rules(*(rule for rule in self if rule.name not in dropped))

    def concluding(self, arrow: RelationKind) -> "Rules":
        """The rules of one relation."""
        return Rules(*(rule for rule in self if rule.conclusion._kind == arrow))

    def _kinds(self) -> list[RelationKind]:
        """The relations that these rules conclude or rest on."""
        judgments = (it for rule in self for it in (rule.conclusion, *rule.judgments))
        return list(dict.fromkeys(judgment._kind for judgment in judgments))

    def _needed_for(self, kind: RelationKind) -> "Rules":
        """The rules of a relation, and then those of each that it rests on."""
        kinds = reachable([kind], lambda it: self.concluding(it)._kinds())
        return Rules(*(rule for each in kinds for rule in self.concluding(each)))

    @property
    def _are_arrows_alone(self) -> bool:
        """Only such rules are compiled, and only their styles are proved to agree."""
        return all(isinstance(kind, str) for kind in self._kinds())
