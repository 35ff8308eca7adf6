"""Finds forms that differ only in keywords of their own, as `sin {x}` and `cos {x}` do.

The grammar reads a family by one production, and only its first form is tried with other forms.
Otherwise making the table takes time in the cube of the number of forms, and the trials its square.
"""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any, Final

from denote.core.reading.forms import Form
from denote.core.reading.grammar.actions import Action
from denote.core.syntax.terms import Node

_MANY: Final = 32  # With fewer forms, each has its own production, which an error can name.
_BUILT_IN: Final = ("true", "false", "-", "->", ":", "↦", "∅", *"(){},;")
# A word that touches no field, or a sign between spaces, never runs into its neighbour.
_APART: Final = re.compile(r"(?<![\w'}])[^\W\d][\w']*+(?!\{)|(?<= )[^\w\s()\[\]{},;]+(?= )")


class Families:
    def __init__(self, forms: Sequence[Form]) -> None:
        symbols = [it for form in forms for it in form._symbols()]
        fields = [it[0] for it in symbols if not isinstance(it, str)]
        self._uses = Counter(it for it in symbols if isinstance(it, str))
        self._uses.update(2 * [*_BUILT_IN, *(str(it) for field in fields for it in field.choices)])
        self._wanted = {field.sort for field in fields}
        alike: dict[object, list[Form]] = {}
        for form in forms if len(forms) >= _MANY else ():
            if shape := self._shape(form):
                alike.setdefault(shape, []).append(form)
        self.all = [it for it in alike.values() if len(it) > 1]
        self.of = {form: family for family in self.all for form in family}
        self.terminals = {
            keyword: f"FAMILY{number}_{place}"
            for number, family in enumerate(self.all)
            for form in family
            for place, keyword in enumerate(self.keywords(form))
        }
        """For each keyword, the terminal that it shares with those in its place."""
        self.following = dict(pair for form in self.of for pair in pairwise(self.keywords(form)))
        """For each keyword, the next of its form, which the grammar no longer asks for."""
        self.later = set(self.following.values())

    def feed(
        self, feed: Callable[..., Any], awaited: list[str], token: Any, is_end: bool = False
    ) -> Any:
        """Feed a token, unless it goes on with another form than the one that is open."""
        from lark.exceptions import UnexpectedToken

        if (is_later := token.kind in self.later) and awaited[-1:] != [token.kind]:
            raise UnexpectedToken(token, set())  # type: ignore[no-untyped-call]
        result = feed(token, is_end)
        awaited[len(awaited) - is_later :] = filter(None, [self.following.get(token.kind)])
        return result

    def keywords(self, form: Form) -> list[str]:
        """Those that no other form has."""
        fixed = "".join(it.text + "{}" * bool(it.field) for it in form._template.slots)
        return [it for it in _APART.findall(fixed) if self._uses[it] == 1]

    def action(self, family: Sequence[Form], builder: Callable[[Form], Action]) -> Action:
        """The action of the form whose keyword was read."""
        if len(family) == 1:
            return builder(family[0])
        actions = {self.keywords(form)[0]: builder(form) for form in family}
        at = list(family[0]._symbols()).index(next(iter(actions)))
        return lambda parts: actions[parts[at].kind](parts)

    def _shape(self, form: Form) -> object:
        cls: Any = form._build
        if not (isinstance(cls, type) and (own := self.keywords(form))) or cls in self._wanted:
            return None
        if getattr(cls, "__layout__", None) is not Node.__layout__:
            return None
        template = form._template
        texts = [
            _APART.sub(lambda it: f"\0{it[0].isidentifier()}" if it[0] in own else it[0], slot.text)
            for slot in template.slots
        ]
        symbols = [it for it in form._symbols() if not isinstance(it, str)]
        fields = [(field.sort, field.choices, level) for field, level in symbols]
        return cls.__bases__, template.level, template.greedy, template.nests, *texts, *fields
