"""The ways in which a rule applies to a phrase, up to what the language counts as the same."""

from collections.abc import Callable, Iterable, Iterator
from functools import reduce
from typing import Any, NamedTuple

from denote.core.definition import Definition
from denote.core.inference.judgments import Condition, Relation, flow, question
from denote.core.inference.rules import Rule
from denote.core.syntax.memory import Memory, Phrase, join, split
from denote.core.syntax.operations import instantiate
from denote.core.syntax.patterns import Bindings, match
from denote.core.syntax.terms import Node


class Answer(NamedTuple):
    """What a premise that is `asked` about gives. `origin` tells the supplier which one it was."""

    asked: Phrase
    right: Phrase
    origin: object = None


Supply = Callable[[Phrase, tuple[Answer, ...]], Iterable[Answer]]
"""From a premise's left side, and the answers used so far, to the answers that there are."""


class Way(NamedTuple):
    rule: str
    premises: tuple[Answer, ...]
    right: Phrase


def instances(definition: Definition, rule: Rule, left: Phrase, supply: Supply) -> list[Way]:
    """Each way to conclude something about `left` by `rule`."""
    if (start := match(rule.conclusion._asked, left)) is None:
        return []
    ways: list[tuple[Bindings, tuple[Answer, ...]]] = [(start, ())]
    for premise in rule.given:
        given, pattern = flow(premise)
        given = given if isinstance(premise, Condition) else question(premise, left)
        further = []
        for bound, used in ways:
            asked: Any = instantiate(given, bound)
            if isinstance(premise, Condition):
                options = [] if asked is None else [(asked, used)]
            else:
                options = [(answer.right, (*used, answer)) for answer in supply(asked, used)]
            for found, now_used in options:
                if (more := _match(definition, pattern, found, bound)) is not None:
                    further.append((more, now_used))
        ways = further
    concluded: Iterator[Any] = (instantiate(rule.conclusion._answer, bound) for bound, _ in ways)
    return [Way(rule.name, used, next(concluded)) for _, used in ways]


def _match(
    definition: Definition, pattern: object, found: object, bound: Bindings
) -> Bindings | None:
    fresh = match(pattern, found)
    if fresh is None or not all(same(definition, bound[m], fresh[m]) for m in fresh if m in bound):
        return None
    return fresh | bound


def same(definition: Definition, first: object, second: object) -> bool:
    """Whether two phrases differ at most in what does not matter, such as bound names."""
    if first == second:
        return True
    if not isinstance(first, Node | Memory) or not isinstance(second, Node | Memory):
        return False
    return definition.canonical(first) == definition.canonical(second)


def regroupings(
    definition: Definition, left: Phrase, firsts: Iterable[Phrase] = ()
) -> list[Phrase]:
    """`left`, and the same with other brackets, where the language lets a chain be regrouped.

    The chain is cut after one link, after two, and after as many as each of `firsts` has.
    """
    term, memory = split(left)
    if not isinstance(term, Node) or isinstance(term, Relation) or len(term._parts()) != 2:
        return [left]
    cls = type(term)
    links = _links(term, cls)
    if not all(isinstance(link, Node) for link in links):
        return [left]

    def chain(parts: list[object]) -> object:
        return reduce(lambda rest, part: cls._make(part, rest), reversed(parts))

    cuts = {1, 2, *(len(_links(split(first)[0], cls)) for first in firsts)}
    terms = (cls._make(chain(links[:n]), chain(links[n:])) for n in sorted(cuts) if n < len(links))
    others = (join(each, memory) for each in terms if each != term)  # type: ignore[arg-type]
    return [left, *(other for other in others if same(definition, other, left))]


def _links(term: object, cls: type[Node]) -> list[object]:
    links, pending = [], [term]
    while pending:
        if isinstance(part := pending.pop(), cls):
            pending += reversed(part._parts())
        else:
            links.append(part)
    return links
