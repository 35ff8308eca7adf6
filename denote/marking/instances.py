"""The ways in which a rule applies to a phrase, up to what the language counts as the same."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial, reduce
from itertools import islice, product
from operator import attrgetter
from typing import Any, Final, NamedTuple, cast

from denote.core.definition import Definition
from denote.core.inference.judgments import Condition, Premise, Relation
from denote.core.inference.premises import ways_to_meet
from denote.core.inference.rules import Rule
from denote.core.syntax.binders import free_identifiers
from denote.core.syntax.memory import Config, Context, Memory, Phrase, join, split
from denote.core.syntax.operations import Call, instantiate, is_call_of, lookup, metas_in
from denote.core.syntax.patterns import Bindings, match
from denote.core.syntax.substitution import substitute
from denote.core.syntax.terms import Node, Path, part_at, replace_at
from denote.marking.work import Entry

_MOST_RENAMINGS: Final = 300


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
    """Each way to conclude something about `left` by `rule`.

    A lookup needs no premise, but one in a context may also take its answer from the supply.
    """
    if (start := match(rule.conclusion._asked, left)) is None:
        return []

    def ask(asked: Phrase, used: tuple[Answer, ...]) -> Iterator[Answer]:
        if isinstance(asked, Entry):
            yield from (Answer(asked, it, lookup) for it in asked.held())
        if not isinstance(asked, Entry) or isinstance(asked.context, Context):
            yield from supply(asked, _supplied(used))

    given, matches = map(_as_entry, rule.given), partial(_match, definition)
    return [
        Way(rule.name, _supplied(used), cast(Phrase, instantiate(rule.conclusion._answer, bound)))
        for bound, used in ways_to_meet(given, start, left, ask, attrgetter("right"), matches)
    ]


def _as_entry(premise: Premise) -> Premise:
    """A side condition that looks a name up, as the judgment that a writer may give for it."""
    if isinstance(premise, Condition) and is_call_of(premise.value, lookup):
        memory, name = cast(Call, premise.value).arguments
        return Entry._make(name, premise.pattern, memory)
    return premise


def _supplied(used: tuple[Answer, ...]) -> tuple[Answer, ...]:
    return tuple(it for it in used if it.origin is not lookup)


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


def renamings(
    definition: Definition, rule: Rule, left: Phrase, premises: Sequence[Phrase]
) -> Iterator[tuple[Phrase, bool]]:
    """`left` with names from the `premises` for the binders that `rule` opens, the likeliest first.

    Each comes with whether its new names are fresh for the rest of `left`, such as a context.
    """
    pattern = rule.conclusion._asked
    if not (definition.has_binders and premises and rule.judgments):
        return
    if not (paths := list(_opened(pattern))) or match(pattern, left) is None:
        return
    nodes: list[Any] = [part_at(left, path) for path in paths]
    own = [node._parts()[binder] for node in nodes for binder, _ in node._binders]
    known = set(_names(left))
    found = dict.fromkeys(it for premise in premises for it in _names(premise))
    names = [*dict.fromkeys(name for name, _ in sorted(found, key=known.__contains__))]
    names = names[: max(int(_MOST_RENAMINGS ** (1 / len(own))), len(own))]
    around = {name for name, value in known if value is None}
    choices = product(*(dict.fromkeys([*names, old]) for old in own))
    for chosen in islice(choices, _MOST_RENAMINGS * 10):
        variant: Any = left
        new = iter(chosen)
        for path in paths:
            variant = replace_at(variant, path, _renamed(definition, part_at(variant, path), new))
        # A name that captures makes another term.
        if list(chosen) != own and same(definition, variant, left):
            yield variant, around.isdisjoint({*chosen} - {*own})


def _opened(pattern: object, path: Path = ()) -> Iterator[Path]:
    """Where a pattern takes a binder apart, the outermost first."""
    if isinstance(pattern, Node) and any(metas_in(pattern)):
        if pattern._binders:
            yield path
        for index, part in enumerate(pattern._parts()):
            yield from _opened(part, (*path, index))


def _names(phrase: object) -> Iterator[tuple[str, object]]:
    """The entries of a phrase's contexts, and its free names, each with `None`."""
    parts = phrase._parts() if isinstance(phrase, Relation | Config) else (phrase,)
    for part in parts:
        cells = sorted(part._cells.items()) if isinstance(part, Memory) else []
        yield from cells
        for it in (part, *(value for _, value in cells)):
            if isinstance(it, Node):
                yield from ((name, None) for name in sorted(free_identifiers(it)))
            elif isinstance(it, str):
                yield it, None


def _renamed(definition: Definition, node: Any, names: Iterator[str]) -> Node:
    """The node with the next `names` for its binders, whatever they capture."""
    parts = list(node._parts())
    variables = [cls for cls in definition.terms if cls._is_variable]
    # By way of names that no text can spell, since two binders may swap theirs.
    apart = [(binder, scope, f"#{binder}") for binder, scope in reversed(node._binders)]
    final = [(binder, scope, next(names)) for binder, scope in node._binders]
    for binder, scope, new in apart + final:
        for index, variable in product(scope, variables):
            parts[index] = substitute(parts[index], variable._make(new), parts[binder])
        parts[binder] = new
    renamed: Node = node._make(*parts)
    return renamed
