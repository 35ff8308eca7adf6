"""Which terms the rules run, and which they store. A text may hold only those in such a place."""

from collections.abc import Iterable, Iterator, Sequence

from denote.core.inference.judgments import Judgment, Relation, flow
from denote.core.inference.rules import Rule
from denote.core.syntax.constructors import sort_in_words, sort_of
from denote.core.syntax.memory import Memory, Phrase, split, term_of
from denote.core.syntax.operations import Call, calls_in
from denote.core.syntax.patterns import match
from denote.core.syntax.printing import quoted
from denote.core.syntax.terms import Node


def program_sorts(
    terms: Sequence[type[Node]], rules: Iterable[Rule], others: Iterable[type]
) -> tuple[type, ...]:
    """The sorts of what stands beside an arrow, and of the `others`. A type is of none."""
    judgments = (it for r in rules for it in (r.conclusion, *r.given) if isinstance(it, Judgment))
    found = {*others, *(sort_of(split(side)[0]) for it in judgments for side in flow(it))}
    run = {it for it in found if issubclass(it, Node)}
    run |= {base for it in run if getattr(it, "_is_constructor", False) for base in it.__bases__}
    # What may stand in the same field as a program is one too, though it has no rule.
    fields = {field.sort for cls in terms for field in cls._fields if issubclass(field.sort, Node)}
    run |= {sort for sort in fields if any(issubclass(it, sort) for it in run)}
    return tuple(run) or (Node,)


def no_program(term: Phrase, sorts: tuple[type, ...]) -> str:
    """Why a term or a configuration cannot be run, if it is of none of the `sorts`."""
    if isinstance(inner := term_of(term), (*sorts, Relation, Memory)):
        return ""
    sort = next(it for it in type(inner).__mro__ if not getattr(it, "_is_constructor", True))
    what = sort_in_words(sort)
    return f"expected a program, but {quoted(inner)} is {what}, and no rule runs that sort"


def stored_patterns(rules: Iterable[Rule]) -> Iterator[object]:
    """The terms that rules give to an operation that makes a memory, such as `update`."""
    for rule in rules:
        sides = (side for it in (rule.conclusion, *rule.given) for side in flow(it))
        for call in (it for side in sides for it in calls_in(side) if it.sort is Memory):
            yield from (it for it in call.arguments if issubclass(sort_of(it), Node))


def may_give(pattern: object, term: Node) -> bool:
    """Whether a pattern may stand for a term, whatever its calls return."""
    if isinstance(pattern, Call) or any(calls_in(pattern)):
        return isinstance(term, sort_of(pattern))
    return match(pattern, term) is not None
