"""Ways to be sure, after finitely many steps, that a term can step for ever."""

from collections.abc import Iterator, Sequence
from itertools import islice

from denote.core.inference.judgments import flow
from denote.core.inference.overlap import covers, is_free, is_linear
from denote.core.inference.rules import Rule, Rules
from denote.core.syntax.constructors import sort_of
from denote.core.syntax.operations import metas_in
from denote.core.syntax.patterns import Meta, match
from denote.core.syntax.printing import quoted
from denote.core.syntax.terms import Node, replace_at


class Divergence:
    """What congruence rules say about the places in a term where any step may be taken."""

    def __init__(self, rules: Rules, constructors: Sequence[type[Node]]) -> None:
        self._frames = [(r, i) for r in rules if (i := _hole(r, rules, constructors)) is not None]
        # The axioms whose result always holds a redex of one of them again.
        self._pumps = [
            rule for rule in rules if not rule.given and is_linear(rule.conclusion._asked)
        ]
        while dry := [rule for rule in self._pumps if not self._redex(rule.conclusion._answer)]:
            self._pumps = [rule for rule in self._pumps if rule not in dry]

    def _active(self, term: object) -> Iterator[object]:
        """A term or a pattern, and its outer parts whose every step is a step of the whole."""
        pending = [term]
        for part in islice(pending, 200):
            yield part
            for rule, hole in self._frames:
                left = rule.conclusion._asked
                if type(left) is type(part) and isinstance(part, Node) and covers(left, part):
                    pending.append(part._parts()[hole])

    def _redex(self, term: object) -> tuple[object, Rule] | None:
        parts = self._active(term) if self._pumps else ()
        pairs = ((part, rule) for part in parts for rule in self._pumps)
        return next((pair for pair in pairs if covers(pair[1].conclusion._asked, pair[0])), None)

    def reason(self, earlier: Sequence[Node], term: Node) -> str:
        """Why a path that ends in `term` can go on for ever, if that is plain."""
        before = set(earlier)
        for part in self._active(term):
            if part in before:
                return f"{quoted(part)} comes back" + (
                    "" if part is term else " inside itself, where it can step again"
                )
        if (found := self._redex(term)) and match(found[1].conclusion._asked, found[0]) is not None:
            return f"{found[1].name} applies to {quoted(found[0])}, and always leaves a new redex"
        return ""


def _hole(rule: Rule, rules: Rules, constructors: Sequence[type[Node]]) -> int | None:
    """The field in which a rule passes on every step, whatever that field holds."""
    left = rule.conclusion._asked
    if len(rule.given) != 1 or not rule.judgments or not isinstance(left, Node):
        return None
    before, after = rule.judgments[0]._asked, rule.judgments[0]._answer
    if not (is_free(before) and is_free(after) and is_linear(left) and before in left._parts()):
        return None
    assert isinstance(before, Meta) and isinstance(after, Meta)
    hole = left._parts().index(before)
    if after in metas_in(left) or rule.conclusion._answer != replace_at(left, (hole,), after):
        return None
    takes_all = all(issubclass(c, before.sort) and issubclass(c, after.sort) for c in constructors)
    keeps_sort = before.sort is after.sort and all(_keeps(r, before.sort) for r in rules)
    return hole if takes_all or keeps_sort else None


def _keeps(rule: Rule, sort: type) -> bool:
    left, right = map(sort_of, flow(rule.conclusion))
    return issubclass(right, sort) or not (issubclass(left, sort) or issubclass(sort, left))
