"""The names of rules, as people shorten them."""

import re
from collections.abc import Collection, Iterable, Mapping

from denote.core.base.errors import listing, printable, suggestion
from denote.core.inference.rules import Rules, name_key

_PREFIX = re.compile(r"[^\W\d_]{1,3}[-_‐‑–](?=\w)")
_LAST_WORD = re.compile(r"(?<=[a-z])(?:[A-Z][a-z]*|\d+)'*$|[-_ ][^-_ ]+$")


class Names:
    """What each way to write a name can mean among some rules."""

    def __init__(self, rules: Rules, aliases: Mapping[str, str]) -> None:
        self._all = [rule.name for rule in rules]
        whole: dict[str, set[str]] = {}
        bare: dict[str, set[str]] = {}
        families: dict[str, set[str]] = {}
        for name in self._all:
            prefix = found[0] if (found := _PREFIX.match(name)) else ""
            stem = name.removeprefix(prefix)
            family = _LAST_WORD.sub("", stem)
            whole[name_key(name)] = {name}
            bare.setdefault(name_key(stem), set()).add(name)
            for spelling in (family, prefix + family):
                families.setdefault(name_key(spelling), set()).add(name)
        others = {name_key(other): {name} for other, name in aliases.items() if name in self._all}
        self._meanings = families | others | bare | whole

    def meaning(self, written: str) -> set[str]:
        """The rules that a written name may stand for."""
        return self._meanings.get(name_key(written), set())

    def unfit(self, written: Iterable[str], used: Collection[str]) -> str | None:
        """The first written name that stands for none of the rules `used`."""
        return next((name for name in written if self.meaning(name).isdisjoint(used)), None)

    def complaint(self, name: str, expected: Iterable[str], conjunction: str) -> str:
        """The message for a line that is right but for this name."""
        message = f"wrong rule name: expected {listing(expected, conjunction)}"
        message += f", but found {printable(name[:80])}"
        if self.meaning(name):
            return message
        return f"{message}, which is no rule for this arrow{suggestion(name, self._all, 0.85)}"
