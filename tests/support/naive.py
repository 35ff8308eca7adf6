"""What rules mean, in the fewest lines: the yardstick for the rule compiler and the search."""

from denote import Node
from denote.core.inference.judgments import Condition
from denote.core.syntax.operations import Call
from denote.core.syntax.patterns import Meta


def same(first, second):
    return type(first) is type(second) and first == second


def fits(form, term):
    """In a grammar, a metavariable that occurs twice stands for two terms that may differ."""
    if isinstance(form, Meta):
        if form.category:
            return any(fits(each, term) for each in form.category._written)
        return isinstance(term, form.sort) and not (form.sort is int and type(term) is bool)
    if isinstance(form, Node) and type(form) is type(term):
        return all(map(fits, form._parts(), term._parts()))
    return same(form, term)


def match(pattern, term, bound):
    if bound is None:
        return None
    if isinstance(pattern, Meta):
        is_fit = fits(pattern, term) and same(bound.get(pattern, term), term)
        return bound | {pattern: term} if is_fit else None
    if isinstance(pattern, Node) and type(pattern) is type(term):
        for inner, part in zip(pattern._parts(), term._parts(), strict=True):
            bound = match(inner, part, bound)
        return bound
    return bound if same(pattern, term) else None


def build(pattern, bound):
    if isinstance(pattern, Call):
        return pattern.operation.function(*(build(each, bound) for each in pattern.arguments))
    if isinstance(pattern, Node):
        return type(pattern)(*(build(part, bound) for part in pattern._parts()))
    return bound[pattern] if isinstance(pattern, Meta) else pattern


def results(rules, left):
    """Each right side that the rules derive for `left`, in the order of the rules."""
    for rule in rules:
        for bound in _solutions(rules, rule.given, match(rule.conclusion.left, left, {})):
            yield build(rule.conclusion.right, bound)


def _solutions(rules, premises, bound):
    if bound is not None and not premises:
        yield bound
    elif bound is not None and isinstance(premises[0], Condition):
        if (value := build(premises[0].value, bound)) is not None:
            yield from _solutions(rules, premises[1:], match(premises[0].pattern, value, bound))
    elif bound is not None:
        for right in results(rules, build(premises[0].left, bound)):
            yield from _solutions(rules, premises[1:], match(premises[0].right, right, bound))
