"""Where styles that disagree part: the smallest term on which they differ, and what each used."""

from collections.abc import Callable, Iterable, Iterator
from itertools import dropwhile, islice, repeat
from typing import Any, Final, NamedTuple

from denote.core.base import limits
from denote.core.definition import Definition
from denote.core.denotations.equation_lines import line_for
from denote.core.denotations.meanings import IDENTITY, Meaning
from denote.core.inference.derivations import Derivation, redex_path, right_side
from denote.core.inference.search import Exhausted, Search
from denote.core.styles.outcomes import Outcome, OutOfFuel, Stuck, Value
from denote.core.styles.paths import PathSearch
from denote.core.styles.traces import Step
from denote.core.syntax.memory import Phrase, join, split, term_and_memory
from denote.core.syntax.printing import brief, quoted, show
from denote.core.syntax.terms import children, sizes, subterms

_FUEL: Final = 20_000
_MOST_TRIED: Final = 300
_STEPS_FOLLOWED: Final = 2_000
_STEPS_NAMED: Final = 60
_NO_RULE: Final = "no rule, since "
_MOST_RULES: Final = 4

Apart = list[tuple[str, str, Outcome[Any], bool]]
"""For each style, its name, how it ends in words, its outcome, and whether it has others."""


class Parting(NamedTuple):
    """`uses` has each style, its result, and the rule or equation that it used for the term."""

    phrase: Phrase
    uses: tuple[tuple[str, str, str], ...]
    choosing: tuple[str, ...] = ()
    """The styles that can end in other ways too."""

    def heading(self) -> str:
        term, memory = split(self.phrase)
        return f"The styles part at {quoted(term)}{f', in {quoted(memory)}' if memory else ''}:"

    def points(self) -> list[str]:
        return [self._point(*use) for use in self.uses]

    def _point(self, style: str, result: str, how: str) -> str:
        goes, gives = ("can go", "can give") if style in self.choosing else ("goes", "gives")
        if how.startswith(_NO_RULE):
            return f"{style} {goes} wrong: {how.removeprefix(_NO_RULE)}"
        return f"{style} {gives} `{result}`, by {how}"


def parting(
    language: Definition, start: Phrase, fuel: int, differing: Callable[[Phrase, int], Apart]
) -> Parting:
    """`differing` gives how the styles end if they disagree, and otherwise nothing."""

    def first_apart(phrases: Iterable[Phrase]) -> Phrase | None:
        return next((it for it in phrases if differing(it, min(fuel, _FUEL))), None)

    found = first_apart(_candidates(language, start))
    phrase = found or _by_halving(start, lambda it: bool(differing(it, fuel)))
    if split(phrase)[1] != split(start)[1]:  # A part of a later redex may differ there too.
        phrase = first_apart(_candidates(language, phrase, follows_steps=False)) or phrase
    ways = {"small-step": _small_rule, "big-step": _big_rule, "denotational": _equation}
    ends = differing(phrase, fuel)
    uses = tuple((s, text, ways[s](language, phrase, end)) for s, text, end, _ in ends)
    return Parting(phrase, uses, tuple(style for style, _, _, has_more in ends if has_more))


def _candidates(language: Definition, start: Phrase, *, follows_steps: bool = True) -> list[Phrase]:
    """The smallest parts of the program and, with a memory, the redexes that its run meets."""
    (program, memory), size = term_and_memory(start), sizes()
    smallest = sorted(subterms(program), key=size)
    found = {join(it, memory): size(it) for it in smallest[: 10 * _MOST_TRIED]}
    has_redexes = follows_steps and memory is not None and language.has_small_step
    if has_redexes and size(program) < _MOST_TRIED:
        for step in islice(language.small_step.steps(start, _FUEL), _STEPS_FOLLOWED):
            parts = len(list(islice(subterms(step.redex), _MOST_TRIED)))
            found.setdefault(join(step.redex, term_and_memory(step.before)[1]), parts)
    most = _MOST_TRIED + (_STEPS_FOLLOWED if language.has_memory else 0)
    return sorted(found, key=found.__getitem__)[:most]


def _by_halving(start: Phrase, differs: Callable[[Phrase], bool]) -> Phrase:
    """For a large program. It takes few runs, and finds a term none of whose children differs."""
    (term, memory), size = term_and_memory(start), sizes()
    while True:
        chain = [term]
        while below := children(chain[-1]):
            chain.append(max(below, key=size))
        low, high = 0, len(chain)
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (middle, high) if differs(join(chain[middle], memory)) else (low, middle)
        inner = (it for it in children(chain[low]) if differs(join(it, memory)))
        if (term := next(inner, chain[low])) is chain[low]:
            return join(term, memory)


def path_to(language: Definition, start: Phrase, end: Outcome[Any]) -> Iterator[Step]:
    """Steps that, where the rules leave a choice, lead to a given outcome."""
    style, current = language.small_step, start
    for stop in _stops(language, start, end) or repeat(None):
        if split(current)[0] is None or not (steps := style.successors(current, _FUEL)):
            return
        yield (step := next((it for it in steps if it.after == stop), steps[0]))
        current = step.after


def _stops(language: Definition, start: Phrase, end: Outcome[Any]) -> list[Phrase]:
    """What a path to an outcome passes, or nothing if the path that a run takes will do."""
    style = language.small_step
    if not style.may_branch(start) or (isinstance(end, OutOfFuel) and not end.loops):
        return []
    paths, stops = PathSearch(style, start, limits.FUEL, language.canonical), []
    way = next((way for outcome, way in paths if _mark(outcome) == _mark(end)), None)
    while way:
        stops.append(right_side(way.step))
        way = way.before
    return stops[::-1]


def _mark(outcome: Outcome[Any]) -> object:
    """Equality of outcomes would ignore a value's memory, and whether a run loops."""
    if isinstance(outcome, OutOfFuel):
        return outcome.loops
    return outcome._end if isinstance(outcome, Value) else outcome.term


def _in_turn(rules: Iterable[str]) -> str:
    return ", then ".join(list(dict.fromkeys(rules))[:_MOST_RULES])


def _small_rule(language: Definition, start: Phrase, end: Outcome[Any]) -> str:
    """The rules from the one that rewrites the term itself, or else the last that steps a part."""
    if isinstance(end, Stuck):
        return _NO_RULE + end.reason
    steps = list(islice(path_to(language, start, end), _STEPS_NAMED))
    own = list(dropwhile(lambda it: len(redex_path(it.derivation)) > language.has_memory, steps))
    rules = [it.rules[-1] if index else it.rules[0] for index, it in enumerate(own or steps[-1:])]
    return _in_turn(rules[:1] if language.has_memory else rules) or "being a value"


def tree_to(language: Definition, start: Phrase, end: Outcome[Any]) -> Derivation | None:
    """A big-step derivation of a given outcome, if one is found soon."""
    style = language.big_step
    try:
        found = (
            [style.derive(start, _FUEL)] if style.trees else Search(style.rules, _FUEL).all(start)
        )
    except Exhausted:
        return None
    trees = (it for it in found if isinstance(it, Derivation))
    return next((it for it in trees if Value(right_side(it)) == end), None)


def _big_rule(language: Definition, start: Phrase, end: Outcome[Any]) -> str:
    """The last rule, and then those for the terms that it builds and runs."""
    if isinstance(end, Stuck):
        return _NO_RULE + end.reason
    if (tree := tree_to(language, start, end)) is None:
        return "a long derivation"
    parts = {id(it) for it in islice(subterms(term_and_memory(start)[0]), _MOST_TRIED)}
    rules = [tree.rule]
    while not language.has_memory and tree.premises and len(rules) < _STEPS_NAMED:
        tree = tree.premises[-1]
        if id(getattr(tree.conclusion, "left", None)) in parts:
            break
        rules.append(tree.rule)
    return _in_turn(rules)


def _equation(language: Definition, start: Phrase, _end: Outcome[Any]) -> str:
    term, interpret = term_and_memory(start)[0], language.denotational.interpret
    is_combined = interpret.domains == (Meaning,)
    meanings = [IDENTITY if is_combined else interpret(it) for it in children(term)]
    line = line_for(language.equation_lines, term, meanings)
    if not line.is_read:
        return f"the equation {interpret.handler(type(term), *map(type, meanings)).__name__}"
    groups = ("if", line.conditions), ("where", line.definitions)
    beside = "".join(
        f", {word} {' and '.join(f'`{show(it)}`' for it in parts)}"
        for word, parts in groups
        if parts
    )
    return (
        f"`⟦{brief(line.left)}⟧ = {show(line.right)}`{beside}{' (otherwise)' * line.is_otherwise}"
    )
