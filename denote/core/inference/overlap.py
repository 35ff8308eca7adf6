"""What can be told about rules without running them.

Every answer errs on the safe side: "they may overlap", "it may step", "it is not covered".
"""

from collections.abc import Iterator
from itertools import combinations, product

from denote.core.inference.judgments import Relation, flow
from denote.core.inference.rules import Rule, Rules
from denote.core.syntax.constructors import Placeholder, is_subsort, sort_of
from denote.core.syntax.memory import split
from denote.core.syntax.operations import Call, metas_in
from denote.core.syntax.patterns import Meta, is_ground, match, placeholders
from denote.core.syntax.terms import Node, part_at

_MAY_STEP_QUESTIONS = 200  # Also bounds the recursion of one `may_step`.


def subject(judgment: Relation) -> object:
    """The term on the left of an arrow, without its memory; for another relation, its question."""
    return split(judgment._asked)[0]


def canonical(rule: Rule) -> Rule:
    """`rule` with its metavariables numbered, so that equal beginnings of rules are `==`."""
    numbered = enumerate(rule._metas())
    return rule._renamed({meta: Meta(f"x{i}", meta.sort, meta.category) for i, meta in numbered})


def is_free(pattern: object) -> bool:
    """Whether a pattern is a metavariable that ranges over a whole sort."""
    return isinstance(pattern, Meta) and pattern.category is None


def is_linear(pattern: object) -> bool:
    """Whether no metavariable occurs twice."""
    metas = list(metas_in(pattern))
    return len(metas) == len(set(metas))


def meet(first: object, second: object) -> Iterator[object]:
    """Patterns that together cover every term that matches both."""
    first, second = _without_call(first), _without_call(second)
    if isinstance(second, Meta) and not isinstance(first, Meta):
        first, second = second, first
    if isinstance(first, Meta):
        yield from _meet_metavariable(first, second)
    elif is_ground(first) or is_ground(second):
        term, pattern = (first, second) if is_ground(first) else (second, first)
        if _fits(pattern, term):
            yield term
    elif isinstance(first, Node) and isinstance(second, type(first)):
        pairs = zip(first._parts(), second._parts(), strict=True)
        for parts in product(*(meet(a, b) for a, b in pairs)):
            yield first._make(*parts)


def _without_call(pattern: object) -> object:
    return Meta("_", pattern.sort) if isinstance(pattern, Call) else pattern


def _fits(pattern: object, term: object) -> bool:
    if isinstance(pattern, Node) and not is_ground(pattern):
        return isinstance(term, type(pattern)) and all(map(_fits, pattern._parts(), term._parts()))
    return match(_without_call(pattern), term) is not None


def _meet_metavariable(meta: Meta, other: object) -> Iterator[object]:
    if isinstance(other, Meta):
        if not (is_subsort(meta.sort, other.sort) or is_subsort(other.sort, meta.sort)):
            return
        if meta.category is None or other.category is None:
            yield meta if meta.category or covers(other, meta) else other
        elif meta.category._checks.keys() & other.category._checks.keys():
            yield other if covers(meta, other) else meta
    elif meta.category is None or is_ground(other):
        if covers(meta, other):
            yield other
    else:
        for form in meta.category._forms:
            yield from meet(form, other)


def overlap(first: object, second: object) -> bool:
    """Whether some term may match both patterns."""
    return any(True for _ in meet(first, second))


def covers(general: object, special: object, assumed: frozenset[object] = frozenset()) -> bool:
    """Whether all that matches `special` matches `general`, repeated metavariables aside."""
    if is_ground(special):
        return _fits(general, special)
    if isinstance(general, Meta) and general.category is None:
        return is_subsort(sort_of(special), general.sort)
    if isinstance(special, Meta) and special.category:
        question = (general.category if isinstance(general, Meta) else general, special.category)
        return question in assumed or all(
            covers(general, form, assumed | {question}) for form in special.category._forms
        )
    if isinstance(general, Meta) and general.category:
        return any(covers(form, special, assumed) for form in general.category._forms)
    if isinstance(general, Node) and isinstance(special, type(general)):
        pairs = zip(general._parts(), special._parts(), strict=True)
        return all(covers(a, b, assumed) for a, b in pairs)
    return False


def rules_for(rules: Rules, pattern: object) -> list[Rule]:
    """The rules that may apply to a term of this form."""
    return [rule for rule in rules if overlap(subject(rule.conclusion), pattern)]


def always_answers(rule: Rule, premise: Relation, other: Rule) -> bool:
    """Whether all that `other` concludes matches the right side of `rule`'s premise."""
    term, memory = split(premise._answer)
    earlier = rule._matched()[: rule.given.index(premise) + 1]
    bound = {meta for pattern in earlier for meta in metas_in(pattern)}
    if not is_linear(premise._answer) or bound.intersection(metas_in(term)):
        return False
    if memory in bound and not (memory == split(premise._asked)[1] and keeps_memory(other)):
        return False
    return covers(premise._answer, other.conclusion._answer)


def keeps_memory(rule: Rule) -> bool:
    """Whether a rule ends in the memory that it starts from."""
    return split(rule.conclusion._answer)[1] == split(rule.conclusion._asked)[1]


def premise_subjects(rule: Rule, instance: object) -> list[object]:
    """The parts of an instance of a rule's left side that its premises are about."""
    places = {meta: path for path, meta in placeholders(subject(rule.conclusion))}
    asked = [subject(premise) for premise in rule.judgments]
    return [part_at(instance, places[s]) for s in asked if isinstance(s, Meta) and s in places]


def may_step(rules: Rules, pattern: object) -> bool:
    """Whether some term of this form may have a step, in some memory."""
    questions = 0

    def ask(pattern: object, assumed_normal: frozenset[object]) -> bool:
        nonlocal questions
        questions += 1
        if questions > _MAY_STEP_QUESTIONS:
            return True
        if isinstance(pattern, Meta) and pattern.category:
            # By induction on derivations: a smallest step of a member rests on no other.
            assumed = assumed_normal | {pattern.category}
            forms = () if pattern.category in assumed_normal else pattern.category._forms
            return any(ask(form, assumed) for form in forms)
        if isinstance(pattern, Placeholder):
            return bool(rules_for(rules, pattern))
        for rule in rules:
            for instance in meet(pattern, subject(rule.conclusion)):
                for part in premise_subjects(rule, instance):
                    if not ask(part, assumed_normal):
                        break
                else:
                    return True
        return False

    return ask(pattern, frozenset())


def exclusive(rules: Rules, first: Rule, second: Rule) -> bool:
    """Whether no term steps by both rules."""
    return all(
        not all(
            may_step(rules, part)
            for rule in (first, second)
            for part in premise_subjects(rule, instance)
        )
        for instance in meet(subject(first.conclusion), subject(second.conclusion))
    )


def _split_on_answer(first: Rule, second: Rule) -> bool:
    """Whether two rules ask the same question and want different answers."""
    first, second = canonical(first), canonical(second)
    if first.conclusion._asked != second.conclusion._asked or not first.given or not second.given:
        return False
    (asked, wanted), (also_asked, also_wanted) = flow(first.given[0]), flow(second.given[0])
    same_kind = type(first.given[0]) is type(second.given[0])
    return same_kind and asked == also_asked and not overlap(wanted, also_wanted)


def overlapping_rules(rules: Rules) -> list[tuple[Rule, Rule]]:
    """The pairs of step rules that may leave a choice. With none, a term has one step at most."""
    return [
        pair
        for pair in combinations(rules, 2)
        if not exclusive(rules, *pair) and not _split_on_answer(*pair)
    ]
