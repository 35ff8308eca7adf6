"""Which terms the rules run, and which they store. A text may hold only those in such a place."""

from collections.abc import Iterable, Iterator, Sequence

from denote.core.inference.judgments import Judgment, Premise, Relation, flow
from denote.core.inference.rules import Rule
from denote.core.syntax.constructors import sort_in_words, sort_of
from denote.core.syntax.memory import Memory, Phrase, split, term_of
from denote.core.syntax.operations import Call, calls_in
from denote.core.syntax.patterns import match
from denote.core.syntax.printing import quoted
from denote.core.syntax.terms import Node


def sorts_beside_arrows(parts: Iterable[Premise]) -> Iterator[type]:
    """The sort of the term on each side of each `-->` and `⇓`."""
    judgments = (it for it in parts if isinstance(it, Judgment))
    return (sort_of(split(side)[0]) for it in judgments for side in flow(it))


def program_terms(terms: Sequence[type[Node]], run: Iterable[type]) -> list[type[Node]]:
    """The constructors of the sorts that are `run`, of their kin and of their parts."""
    sorts, found = list(run), set[type]()
    for family in map(_family, sorts):
        for cls in (it for it in terms if issubclass(it, family) and it not in found):
            found.add(cls)
            sorts += (field.sort for field in cls._fields if issubclass(field.sort, Node))
    return [cls for cls in terms if cls in found]


def _family(sort: type) -> type:
    """The widest sort below `Node` that a class belongs to, or else `Node`."""
    sorts = [it for it in sort.__mro__ if issubclass(it, Node) and not it._is_constructor]
    return sorts[max(len(sorts) - 2, 0)] if sorts else sort


def program_sorts(terms: Sequence[type[Node]], found: Iterable[type]) -> tuple[type, ...]:
    """The sorts of whole programs, given those that are `found` to be run. A type is of none."""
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
