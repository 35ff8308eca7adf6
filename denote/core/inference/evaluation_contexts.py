"""Evaluation contexts. A rule that uses one is lowered to plain rules, one for each frame."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import count
from typing import Any, Final, Generic, TypeVar, cast

from denote.core.base.errors import DefinitionError
from denote.core.inference.judgments import STEP, Judgment, Relation
from denote.core.inference.rules import Rule, Rules, name_key
from denote.core.syntax.constructors import NodeType, is_subsort, sort_of
from denote.core.syntax.memory import join, split
from denote.core.syntax.operations import filled, metas_in
from denote.core.syntax.patterns import Meta
from denote.core.syntax.printing import Layout
from denote.core.syntax.terms import Node, subterms

T = TypeVar("T", bound=Node)

HOLE: Final = "[]"
"""The name of the metavariable that marks the hole of a frame."""


class FrameName(str):
    """The name of a rule that only passes a step through a frame. A trace leaves it out."""

    __slots__ = ()


class Plugged(Node, notation="{context}[{term}]"):
    """`E[t]` in a rule that is yet to be lowered."""

    context: object
    term: object


class EvaluationContext(Generic[T]):
    """Terms with a hole, as in `E ::= [] | E t | v E`. In a rule, `E[t]` has `t` in the hole.

    `frames` gives the forms one layer deep, as `lambda hole: [App(hole, t), App(v, hole)]` does.
    Unless it `nests`, a context is just one of those.
    """

    def __init__(
        self, sort: type[T], name: str, frames: Callable[[T], Iterable[Node]], *, nests: bool = True
    ) -> None:
        self.name, self._nests, self._may_be_empty = name, nests, nests
        self._frames = tuple(frames(cast(T, Meta(HOLE, sort))))
        for frame in self._frames:
            if not isinstance(frame, Node) or [it.name for it in metas_in(frame)].count(HOLE) != 1:
                raise DefinitionError(f"`{frame}` must have one hole to be a frame of {name}")

    def __getitem__(self, term: T) -> T:
        return cast(T, Plugged(self, term))

    def __repr__(self) -> str:
        return self.name

    def __layout__(self) -> Layout:
        return Meta(self.name, Node).__layout__()


def _hole(frame: Node) -> Meta:
    return next(it for it in metas_in(frame) if it.name == HOLE)


def _plugs(rule: Rule) -> list[Plugged]:
    parts = (rule.conclusion, *rule.given)
    return [it for part in parts for it in subterms(part) if isinstance(it, Plugged)]


def _mapped(pattern: Any, plug: Callable[[Any], Any]) -> Any:
    if not isinstance(pattern, Node):
        return pattern
    parts = [_mapped(it, plug) for it in pattern._parts()]
    return plug(parts[1]) if isinstance(pattern, Plugged) else pattern._make(*parts)


def _rewritten(rule: Rule, name: str, plug: Callable[[Any], Any]) -> Rule:
    conclusion, *given = (_mapped(it, plug) for it in (rule.conclusion, *rule.given))
    return Rule(name, conclusion, given)


def _apart(frame: Node, taken: Iterable[Meta]) -> Node:
    """A frame whose metavariables are all new. In a grammar, two of one name may differ."""
    names = {it.name for it in taken}

    def renamed(part: Any) -> Any:
        if isinstance(part, Node):
            return part._make(*map(renamed, part._parts()))
        if not isinstance(part, Meta) or part.name == HOLE:
            return part
        stem = part.name.rstrip("0123456789'")
        names.add(name := next(it for n in count(1) if (it := f"{stem}{n}") not in names))
        return Meta(name, part.sort, part.category, part.choices)

    found: Node = renamed(frame)
    return found


def _is_congruence(rule: Rule) -> bool:
    """Whether it is `t --> t' || E[t] --> E[t']`, with or without a memory."""
    if rule.conclusion._kind != STEP or len(rule.given) != 1 or len(_plugs(rule)) != 2:
        return False
    sides = rule.conclusion.left, rule.conclusion.right
    holes = (split(it)[0] for it in sides)
    is_whole = all(isinstance(it, Plugged) and isinstance(it.term, Meta) for it in holes)
    return is_whole and _mapped(rule.conclusion, lambda it: it) == rule.given[0]


def _is_in_place(rule: Rule) -> bool:
    """Whether it is `E[l] --> E[r]`, and so only says where `l --> r` may be used."""
    sides = (rule.conclusion.left, rule.conclusion.right) if rule.conclusion._kind == STEP else ()
    is_whole = bool(sides) and all(isinstance(split(it)[0], Plugged) for it in sides)
    return is_whole and len(_plugs(rule)) == 2 and all(it._kind != STEP for it in rule.judgments)


def context_of(rule: Rule) -> EvaluationContext[Any] | None:
    contexts: list[Any] = list(dict.fromkeys(it.context for it in _plugs(rule)))
    if contexts[1:]:
        raise DefinitionError(f"{rule.name} has two evaluation contexts, and a rule may have one")
    return next(iter(contexts), None)


def _for_each_frame(rule: Rule, context: EvaluationContext[Any]) -> Iterator[Rule]:
    inner: list[Any] = [it.term for it in _plugs(rule)]
    is_congruence = _is_congruence(rule)
    for number, written in enumerate(context._frames, 1):
        frame, hole, own = _apart(written, rule._metas()), _hole(written), rule
        if is_congruence and not all(is_subsort(sort_of(it), hole.sort) for it in inner):
            own = rule._renamed({it: Meta(it.name, hole.sort) for it in inner})
        elif not all(is_subsort(sort_of(it), hole.sort) for it in inner):
            continue
        name = FrameName(f"{rule.name}-{number}") if is_congruence else f"{rule.name}-{number}"
        yield _rewritten(own, name, partial(_filled, frame, hole))


def _filled(frame: Node, hole: Meta, term: object) -> object:
    return filled(frame, {hole: term})


def _by_relation(rule: Rule, context: EvaluationContext[Any]) -> Iterator[Rule]:
    """A rule that drops or copies a context of any depth gets a relation that finds its redex.

    That gives what the right side needs: the redex's metavariables, and each `E[t]` filled in.
    """
    (left, memory), right = split(rule.conclusion._asked), rule.conclusion._answer
    plugs = list(dict.fromkeys(_plugs(rule))) if isinstance(left, Plugged) else []
    built = (
        [it for it in dict.fromkeys(subterms(right)) if isinstance(it, Plugged)]
        if isinstance(right, Node)
        else []
    )
    is_nested = any(
        isinstance(part, Plugged)
        for it in plugs
        if isinstance(it.term, Node)
        for part in subterms(it.term)
    )
    if (
        not isinstance(rule.conclusion, Judgment)
        or not plugs
        or is_nested
        or {*plugs} - {left, *built}
    ):
        raise DefinitionError(
            f"{rule.name} cannot be run: a context that nests must be the whole of the left side, "
            "and may stand again only on the right, outside any other"
        )
    assert isinstance(left, Plugged)
    held = [*metas_in(memory)]
    needed = [
        it for it in dict.fromkeys(metas_in(_mapped(right, lambda _: None))) if it not in held
    ]
    sort = next(
        it for it in sort_of(left.term).__mro__ if not getattr(it, "_is_constructor", False)
    )
    whole, *holes = (Meta(f"{context.name}{'′' * i}", sort) for i in range(len(built) + 1))
    sorts = [sort, *(it.sort for it in (*held, *needed, *holes))]
    fields = [f"part{index}" for index in range(len(sorts))]
    inputs, outputs = fields[: 1 + len(held)], fields[1 + len(held) :]
    words = [", ".join(f"{{{it}}}" for it in each) for each in (inputs, outputs)]
    notation = f"{words[0]} has a redex of {rule.name}" + f" with {words[1]}" * bool(outputs)
    namespace = {"__annotations__": dict(zip(fields, sorts, strict=True))}
    finds: Any = NodeType("Finds", (Relation,), namespace, notation=notation, gives=outputs)
    found = finds._make(whole, *held, *needed, *holes)
    filling = dict(zip((it.term for it in built), holes, strict=True))
    start = join(cast(Node, whole), cast(Any, memory))
    conclusion = Judgment(start, rule.conclusion.arrow, _mapped(right, filling.__getitem__))
    yield Rule(rule.name, conclusion, [found])
    yield Rule(
        f"{rule.name}-0",
        finds._make(left.term, *held, *needed, *(it.term for it in built)),
        rule.given,
    )
    for number, written in enumerate(context._frames, 1):
        frame = _apart(written, (*held, *needed))
        inside = [filled(frame, {_hole(frame): it}) for it in (whole, *holes)]
        yield Rule(
            f"{rule.name}-{number}", finds._make(inside[0], *held, *needed, *inside[1:]), [found]
        )


def lowered(rules: Sequence[Rule]) -> dict[Rule, list[Rule]]:
    """For each rule, the plain rules that stand for it."""
    contexts = {rule: context_of(rule) for rule in rules}
    passing = {contexts[it] for it in rules if _is_congruence(it)}
    step_rules = [it for it in rules if it.conclusion._kind == STEP]
    # If all steps are taken in one context, each rule may as well be passed on by its frames.
    is_uniform = all(map(_is_in_place, step_rules)) and len({*map(contexts.get, step_rules)}) == 1
    found: dict[Rule, list[Rule]] = {}
    for rule, context in contexts.items():
        if context is None:
            found[rule] = [rule]
        elif _is_congruence(rule):
            found[rule] = [*_for_each_frame(rule, context)]
        elif not context._nests:
            plain = _rewritten(rule, f"{rule.name}-0", lambda it: it)
            is_idle = (
                plain.conclusion in plain.given
                or plain.conclusion._asked == plain.conclusion._answer
            )
            found[rule] = [plain] * (context._may_be_empty and not is_idle) + [
                *_for_each_frame(rule, context)
            ]
        elif _is_in_place(rule) and (is_uniform or context in passing):
            found[rule] = [_rewritten(rule, rule.name, lambda it: it)]
            if context not in passing:
                passing.add(context)
                found[rule] += _for_each_frame(_congruence(rule, context), context)
        else:
            found[rule] = [*_by_relation(rule, context)]
    return found


def _congruence(model: Rule, context: EvaluationContext[Any]) -> Rule:
    """`t --> t' || E[t] --> E[t']`, with a memory if the `model` has one."""
    memory: Any = split(model.conclusion.left)[1]
    sort = _hole(context._frames[0]).sort if context._frames else Node
    terms: list[Any] = [Meta("t", sort), Meta("t'", sort)]
    memories: list[Any] = [memory and Meta(it, memory.sort) for it in ("μ", "μ'")]
    inside = map(join, terms, memories)
    outside = map(join, (context[it] for it in terms), memories)
    judgments = [Judgment(before, STEP, after) for before, after in (outside, inside)]
    return Rule(f"{context.name}-Context", judgments[0], judgments[1:])


def as_written(
    rules: Rules, lowerings: Mapping[Rule, Sequence[str]], apart: Iterable[str] = ()
) -> Rules:
    """The rules with contexts in the place of the plain ones that `lowerings` names for each.

    Those stay plain that have one of the names `apart` among them.
    """
    kept, whole = {*map(name_key, apart)}, dict[str, Rule]()
    for rule, names in lowerings.items():
        if not any(name_key(it) in kept for it in names if it != rule.name):
            whole |= dict.fromkeys(names, rule)
    return Rules(*dict.fromkeys(whole.get(it.name, it) for it in rules)) if whole else rules
