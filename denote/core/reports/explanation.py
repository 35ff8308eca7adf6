"""The full account of a stuck program, in both operational styles."""

from dataclasses import dataclass

from denote.core.base import limits
from denote.core.base.notebook import Drawable
from denote.core.definition import Definition
from denote.core.inference.derivations import Derivation
from denote.core.inference.judgments import BIG_STEP, UNKNOWN, Judgment, Relation, question
from denote.core.inference.near_misses import Miss, attempts, failing_goals, misses_of
from denote.core.inference.rules import Rules
from denote.core.inference.search import Exhausted, Search
from denote.core.styles.outcomes import Stuck
from denote.core.styles.relations import derive
from denote.core.syntax.memory import Phrase, term_of
from denote.core.syntax.printing import quoted

NO_RULE = "no rule applies"
_LEVELS_SHOWN = 3


@dataclass(frozen=True)
class Fault:
    """A term that no rule fits, and the rules that came close."""

    term: Phrase
    misses: tuple[Miss, ...]

    def __str__(self) -> str:
        lines = [f"  {miss}" for miss in self.misses] or ["  there is no rule for it"]
        return "\n".join([f"no rule applies to {quoted(self.term)}:", *lines])


@dataclass(frozen=True)
class Explanation(Drawable):
    """Why a program is stuck.

    `small` has the innermost stuck part of the normal form, then the parts right around it.
    `big` is the goal that no big-step rule derives, and `partial` the tree down to that goal.
    A style in which the program is not stuck has nothing here.
    """

    program: Phrase
    small: tuple[Fault, ...]
    big: Fault | None
    partial: Derivation | None

    def __str__(self) -> str:
        return "\n".join(map(str, self.small or [self.big]))


def explain(language: Definition, start: Phrase, fuel: int) -> Explanation | None:
    """The explanation, or `None` if the program is not stuck in either style."""
    if isinstance(start, Relation):
        return explain_judgment(language, start, fuel)
    outcome = language.small_step.normalize(start, fuel) if language.has_small_step else None
    small = step_faults(language, outcome.term) if isinstance(outcome, Stuck) else ()
    big, partial = big_step_fault(language, start, fuel) if language.has_big_step else (None, None)
    return Explanation(start, small, big, partial) if small or big else None


def step_faults(language: Definition, normal_form: Phrase) -> tuple[Fault, ...]:
    """The innermost stuck parts of a normal form, innermost first."""
    faults = language.small_step.faults(normal_form, _LEVELS_SHOWN)
    return tuple(Fault(term_of(part), tuple(misses)) for part, misses in faults)


def big_step_fault(
    language: Definition, start: Phrase, fuel: int
) -> tuple[Fault | None, Derivation | None]:
    """The goal at fault and, unless it is too large to search, the partial tree."""
    style = language.big_step
    outcome = style.evaluate(start, fuel)
    if not isinstance(outcome, Stuck):
        return None, None
    fault = Fault(term_of(outcome.term), tuple(style.misses(outcome.term, fuel)))
    return fault, _partial_tree(style.rules, start)[1]


def explain_judgment(language: Definition, goal: Relation, fuel: int) -> Explanation | None:
    """Why a judgment has no derivation, or `None` if it has one or the fuel ran out."""
    if not isinstance(derive(language.rules, goal, fuel, language.canonical), Stuck):
        return None
    search = Search(language.rules, limits.search_goals(fuel))
    if other := search.first(question(goal)):
        miss = Miss(other.rule, "another output", f": it gives {quoted(other.conclusion)}")
        return Explanation(goal, (), Fault(goal, (miss,)), other)
    fault, tree = _partial_tree(language.rules, question(goal))
    return Explanation(goal, (), fault or Fault(goal, ()), tree)


def _partial_tree(rules: Rules, start: Phrase) -> tuple[Fault | None, Derivation | None]:
    search = Search(rules, limits.SEARCH_GOALS)
    answers = search.answers
    try:
        goals = failing_goals(rules, start, answers)
    except Exhausted:
        return None, None
    search.goals_left = float("inf")  # What follows only asks about solved goals.
    tree, inner = None, None
    for goal in reversed(goals):
        tried = [a for a in attempts(rules, goal, answers) if not tree or inner in a.asked]
        best = max(tried, key=lambda attempt: len(attempt.asked), default=None)
        derived = [d for left in (best.asked if best else ()) for d in search.all(left)[:1]]
        rule = best.rule if best and tree else NO_RULE
        premises = [*derived, tree] if tree else derived
        asked = goal if isinstance(goal, Relation) else Judgment(goal, BIG_STEP, UNKNOWN)
        tree, inner = Derivation(rule, asked, premises), goal
    return Fault(term_of(goals[-1]), tuple(misses_of(rules, goals[-1], answers))), tree
