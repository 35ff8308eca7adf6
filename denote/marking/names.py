"""The names of rules, as people shorten them."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from difflib import get_close_matches

from denote.core.base.errors import listing, printable, suggestion
from denote.core.inference.rules import Rules, name_key

_PREFIX = re.compile(r"[^\W\d_]{1,3}[-_‐‑–](?=\w)")
_LAST_WORD = re.compile(r"(?<=[a-z])(?:[A-Z][a-z]*|\d+)'*$|[-_ ][^-_ ]+$")
_REMARKS = {
    "a value": "value, a value, is a value, final value",
    "stuck": "stuck, is stuck, stuck term",
    "a normal form": "normal form, a normal form, in normal form, nf, irreducible, "
    "no rule applies, done, final",
}
_ENDINGS = {name_key(it): kind for kind, texts in _REMARKS.items() for it in texts.split(",")}


def ending(remark: str) -> str | None:
    """What a remark such as `(stuck)` says that a result is."""
    return _ENDINGS.get(name_key(remark))


def merged(first: Sequence[str], second: Sequence[str]) -> tuple[str, ...]:
    """The names of two labels of one step. A rule that both name is not named twice."""
    known = {*map(name_key, first)}
    return *first, *(name for name in second if name_key(name) not in known)


def _stem(name: str) -> str:
    return name[found.end() :] if (found := _PREFIX.match(name)) else name


def _prefix(name: str) -> str:
    return name_key(name.removesuffix(_stem(name)))


class Names:
    """What each way to write a name can mean among some rules."""

    def __init__(self, rules: Rules, aliases: Mapping[str, str | tuple[str, ...]]) -> None:
        self._all = [rule.name for rule in rules]
        is_declared = any(isinstance(rule.conclusion._kind, type) for rule in rules)
        self._subject = "relation" if is_declared else "arrow"
        whole = {name_key(name): {name} for name in self._all}
        bare: dict[str, set[str]] = {}
        families: dict[str, set[str]] = {}
        for name in self._all:
            stem = _stem(name)
            prefix = name.removesuffix(stem)
            family = _LAST_WORD.sub("", stem)
            bare.setdefault(name_key(stem), set()).add(name)
            for spelling in (family, prefix + family):
                families.setdefault(name_key(spelling), set()).add(name)
        # Another name for B-Ident also serves for E-Ident, where only that can be meant.
        others: dict[str, set[str]] = {}
        for other, meant in aliases.items():
            for name in (meant,) if isinstance(meant, str) else meant:
                for own in [name] if name in self._all else bare.get(name_key(_stem(name)), ()):
                    for spelling in (other, own.removesuffix(_stem(own)) + other):
                        others.setdefault(name_key(spelling), set()).add(own)
        self._meanings = families | others | bare | whole

    def meaning(self, written: str) -> set[str]:
        """The rules that a written name may stand for."""
        return self._meanings.get(name_key(written), set())

    def is_near(self, written: str, cutoff: float = 0.8) -> bool:
        """Whether a name may be a misspelling of a rule's."""
        return bool(get_close_matches(name_key(written[:100]), self._meanings, 1, cutoff))

    def is_foreign(self, written: str, keywords: Collection[str]) -> bool:
        """Whether a name that no rule has may be another book's for the right one.

        One with their prefix is offered as one of these rules, unless it only repeats a keyword.
        """
        if self.meaning(written) or ending(written):
            return False
        if _stem(written).lower() in keywords:
            return True
        is_misspelled = self.is_near(written, 0.85)
        return not (is_misspelled or _prefix(written) in {*map(_prefix, self._all)} - {""})

    def is_remark(self, written: str) -> bool:
        return not self.meaning(written) and ending(written) is not None

    def unfit(self, written: Iterable[str], used: Collection[str]) -> str | None:
        """The first written name that stands for none of the rules `used`."""
        names = (name for name in written if not self.is_remark(name))
        return next((name for name in names if self.meaning(name).isdisjoint(used)), None)

    def complaint(self, name: str, expected: Iterable[str]) -> str:
        """The message for a line that is right but for this name."""
        message = f"wrong rule name: expected {listing(expected)}, but found {printable(name[:80])}"
        if self.meaning(name):
            return message
        advice = suggestion(name, self._all, 0.85)
        return f"{message}, which is no rule for this {self._subject}{advice}"
