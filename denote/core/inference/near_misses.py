"""Why no rule applies to a term, worked out from the rules themselves."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import groupby
from typing import Any

from denote.core.base.errors import listing
from denote.core.inference.judgments import STEP, Condition, Judgment, Relation, focus, opened
from denote.core.inference.overlap import is_free
from denote.core.inference.premises import walk, walked
from denote.core.inference.rules import Rule, Rules
from denote.core.inference.search import rules_about
from denote.core.syntax.memory import Phrase, split, term_of
from denote.core.syntax.operations import Call, instantiate
from denote.core.syntax.patterns import Bindings, Category, Meta, is_ground, match, mismatch
from denote.core.syntax.printing import brief, quoted
from denote.core.syntax.terms import Node

Answers = Callable[[Any], Sequence[Phrase]]
"""The right sides that the rules derive for a left side."""


@dataclass(frozen=True)
class Miss:
    """A rule that came close: what it needed, and what stood in the way."""

    rule: str
    needed: str
    obstacle: str = ""
    _subject: str = field(default="", compare=False, repr=False)  # If that is not a rule.
    _would_step_a_value: bool = field(default=False, compare=False, repr=False)

    def _needs(self) -> str:
        return f"{self._subject or self.rule} needs {self.needed}"

    def __str__(self) -> str:
        return self._needs() + self.obstacle


@dataclass(frozen=True)
class Attempt:
    """How far a rule got: the left sides of the premises that it `asked`, the last in vain if
    `blocked`."""

    rule: str
    _worded: Callable[[], Miss]
    asked: tuple[Phrase, ...] = ()
    blocked: bool = False
    premise: Relation | None = None
    """The premise that was not met, if it is of a declared relation."""

    @cached_property
    def miss(self) -> Miss:
        """It is put into words only on demand, since each goal on a long path may be large."""
        return self._worded()


_PRIMITIVES: dict[type, str] = {int: "a numeral", bool: "a truth value", str: "a name"}


def describe(pattern: object) -> str:
    """A pattern in words where it has some, else as it is written."""
    if isinstance(pattern, Meta) and pattern.category:
        return pattern.category.description
    if isinstance(pattern, Node) and pattern._description and all(map(is_free, pattern._parts())):
        return pattern._description
    if isinstance(pattern, Node) and pattern._template.is_bare and not is_ground(pattern):
        return _PRIMITIVES.get(pattern._fields[0].sort) or f"the form {quoted(pattern)}"
    return quoted(pattern) if is_ground(pattern) else f"the form {quoted(pattern)}"


def _found(name: str, fault: tuple[object, object]) -> Miss:
    wanted, found = describe(fault[0]), quoted(fault[1])
    is_a_kind = wanted.startswith(("a ", "an "))
    return Miss(name, wanted, f", and {found} is not one" if is_a_kind else f", not {found}")


def _narrowed(fault: tuple[object, object]) -> tuple[object, object]:
    """From two different terms with one constructor to the first parts that differ."""
    wanted, found = fault
    if isinstance(wanted, Node) and isinstance(found, type(wanted)):
        pairs = zip(wanted._parts(), found._parts(), strict=True)
        return next((a, b) for a, b in pairs if a != b)
    return fault


def attempts(rules: Rules, goal: Phrase, answers: Answers) -> Iterator[Attempt]:
    """How each rule for the constructor of `goal` fails."""
    kind, left = opened(goal)
    for rule in rules_about(rules, kind, type(focus(left))):
        term = focus(rule.conclusion)
        if not isinstance(term, Meta) or match(term, focus(left)) is not None:
            bindings: Bindings = {}
            if fault := mismatch(rule.conclusion._asked, left, bindings):
                fault = _narrowed(fault) if fault[0] is term else fault
                yield Attempt(rule.name, partial(_found, rule.name, fault))
            elif attempt := _try_premises(rule, goal, bindings, answers):
                yield attempt


def _try_premises(rule: Rule, goal: Phrase, bindings: Bindings, answers: Answers) -> Attempt | None:
    asked: list[Any] = []
    given: Sequence[Phrase] = ()

    def ask(question: Any, _used: object) -> Sequence[Phrase]:
        nonlocal given
        asked.append(question)
        given = answers(question)
        return given

    walking = walk(rule.given, bindings, goal, ask, lambda it: it, first_only=True)
    [(bindings, _)], premise = walked(walking)
    if premise is None:
        return None
    wanted = None
    if isinstance(premise, Condition):
        return Attempt(rule.name, partial(_false_condition, rule, premise, bindings), (*asked,))
    if isinstance(asked[-1], Relation):
        wanted = asked[-1]._answered(instantiate(premise._answer, bindings))
        miss = partial(_unmet, rule.name, wanted, given)
    else:
        miss = partial(_wrong_answer, rule, premise, asked[-1], given)
    return Attempt(rule.name, miss, (*asked,), not given, wanted)


def misses_of(rules: Rules, goal: Phrase, answers: Answers) -> list[Miss]:
    """What each rule for the constructor of `goal` needed."""
    return [attempt.miss for attempt in attempts(rules, goal, answers)]


def failing_goals(rules: Rules, start: Phrase, answers: Answers) -> list[Phrase]:
    """A goal without a derivation, the premise that it lacks, and so on to the one at fault."""
    path = {start: None}
    goal = start
    while True:
        blocked = (a.asked[-1] for a in attempts(rules, goal, answers) if a.blocked)
        inner = next((each for each in blocked if each not in path), None)
        if inner is None:
            return list(path)
        goal, path[inner] = inner, None


def _unmet(rule: str, wanted: Relation, given: Sequence[object]) -> Miss:
    """That a judgment was needed, and what the rules give for its inputs instead."""
    if not given:
        return Miss(rule, quoted(wanted), ", which has no derivation")
    return Miss(rule, quoted(wanted), f", but the rules give {quoted(wanted._answered(given[0]))}")


def _wrong_answer(rule: Rule, premise: Relation, asked: Phrase, given: Sequence[Phrase]) -> Miss:
    inner, is_step = quoted(term_of(asked)), premise._kind == STEP
    if not given:
        return Miss(rule.name, f"{inner} to {'take a step' if is_step else 'have a result'}")
    verb = "step to" if is_step else "give"
    wanted, found = split(premise._answer)[0] or premise._answer, term_of(given[0])
    if not is_step and quoted(found) == inner:  # It is a value, and gives itself.
        return _found(rule.name, (wanted, found))
    return Miss(rule.name, f"{inner} to {verb} {describe(wanted)}", f", not {quoted(found)}")


def _false_condition(rule: Rule, condition: Condition, bindings: Bindings) -> Miss:
    value = instantiate(condition.value, bindings)
    if value is None and isinstance(call := condition.value, Call):
        arguments = [instantiate(argument, bindings) for argument in call.arguments]
        return Miss(rule.name, call.needs.format(*map(brief, arguments)))
    fault = mismatch(condition.pattern, value, dict(bindings))
    return _found(rule.name, fault or (condition.pattern, value))


def is_final(phrase: Phrase, values: Category[Any]) -> bool:
    """Whether a run that ends here has ended well: in a value or a bare memory."""
    term = split(phrase)[0]
    return term is None or term in values


def stuck_parts(
    rules: Rules, values: Category[Any], normal_form: Phrase, answers: Answers
) -> Iterator[Phrase]:
    """A stuck term, then the stuck part that it waits for, and so on inwards."""
    pairs = ((rule.conclusion, *rule.judgments)[:2] for rule in rules if rule.judgments)
    waiting = [
        (a.left, b.left) for a, b in pairs if isinstance(a, Judgment) and isinstance(b, Judgment)
    ]
    goal: Any = normal_form
    while goal is not None:
        yield goal
        outer, goal = goal, None
        for left, premise in waiting:
            if type(split(left)[0]) is type(term_of(outer)) and (bound := match(left, outer)):
                inner: Any = instantiate(premise, bound, compute=False)
                # A premise that builds its subject may lead on for ever; a part cannot.
                is_part = isinstance(split(premise)[0], Meta) and split(premise)[0] in bound
                if is_part and not is_final(inner, values) and not answers(inner):
                    goal = inner
                    break


def step_misses(rules: Rules, values: Category[Any], goal: Phrase, answers: Answers) -> list[Miss]:
    """What each rule for a stuck term needed, and what keeps the term from being a value."""
    misses = []
    for attempt in attempts(rules, goal, answers):
        miss = attempt.miss
        if attempt.blocked and not attempt.premise:
            is_value = is_final(attempt.asked[-1], values)
            obstacle = f", but it is {'a value' if is_value else 'stuck'}"
            miss = Miss(miss.rule, miss.needed, obstacle, _would_step_a_value=is_value)
        misses.append(miss)
    for form in values._forms:
        if type(form) is type(term_of(goal)) and (fault := mismatch(form, term_of(goal), {})):
            word = next((it.strip() for it in form.__layout__().pieces if type(it) is str), "")
            subject = f"`{word}`" if word.isalpha() else f"to be {values.description}, it"
            misses.append(replace(_found(f"being {values.description}", fault), _subject=subject))
    return misses


def _needs(misses: Sequence[Miss]) -> str:
    if misses[1:] and len({miss.needed for miss in misses}) == 1:
        names = listing([miss._subject or miss.rule for miss in misses], "and")
        return f"{names} need {misses[0].needed}"
    return listing((miss._needs() for miss in misses), "and")


def summary(goal: Phrase, misses: Sequence[Miss], verdict: str = "has no derivation") -> str:
    """One sentence on a goal that no rule fits."""
    telling = [miss for miss in misses if not miss._would_step_a_value] or misses
    clauses = [
        _needs(list(group)) + obstacle
        for obstacle, group in groupby(telling, lambda it: it.obstacle)
    ]
    return f"{quoted(term_of(goal))} {verdict}: {'; '.join(clauses) or 'there is no rule for it'}"
