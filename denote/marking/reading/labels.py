"""Finds the names of rules that stand beside a phrase or a bar."""

import re
from collections.abc import Container, Iterator
from typing import Final

from denote.core.definition import Definition
from denote.core.reading.source import Source
from denote.marking.names import Names, ending, merged
from denote.marking.reading.scanning import BARE_NAME, WIDE_GAP

SQUARE: Final = re.compile(r"\[([^\[\]]*)\]")
LONGEST_LABEL: Final = 200
_UPDATE: Final = re.compile(r"\s*[\w']+\s*(?:<[-−–]|\|?[-−–]+>|:=|[←⟵↦→≔])")
_CONDITION: Final = re.compile(r"[=<>≠≤≥∈∉]|:.*\sin\s")
_WORD: Final = r"[^\W\d][\w'\-‐‑–]*"
_LIST: Final = r"\s*[^\W\d][\w'\-‐‑–,;\s]*"
_BRACED: Final = re.compile(rf"\{{({_LIST})\}}")
_ROUND: Final = re.compile(rf"\(({_LIST})\)")
_AFTER_COLONS: Final = re.compile(rf"::({_LIST})$")
_LABELS: Final = {"]": (SQUARE, "["), "}": (_BRACED, "{")}
_IN_FULL: Final = re.compile(rf"\s(by\s[\w\-,;\s]+|{BARE_NAME}(?:,?\s+(?:and\s+)?{BARE_NAME})*)$")
_WORDS: Final = re.compile(rf"{_WORD}(?:,? +{_WORD}|,{_WORD})*")
_FILLERS: Final = {"by", "and", "rule", "rules", "using", "with", "via"}
_SURELY_A_NAME: Final = re.compile(r"\s*[A-Z]-[A-Z][a-z]")
_MOST_BARE_WORDS: Final = 8

Labelling = tuple[Source, str]
"""The text of a phrase, and its label."""


class Labels:
    """A bare word may be a label, unless it is one of the `identifiers`, or those are `None`."""

    def __init__(self, definition: Definition, identifiers: Container[str] | None) -> None:
        self._names = Names(definition.rules, definition.rule_names)
        self._identifiers, self._has_memory = identifiers, definition.has_memory
        self._keywords = definition.term_reader.lexer.keywords
        self.has_guessed = False
        """Whether a word was taken for a label that may also be part of a term."""

    def labellings(self, part: Source) -> list[Labelling]:
        """With and without a label, the likelier first: `(x)` may be a name or an argument."""
        if len(text := str(part)) > 1 and text.endswith("."):  # It may end a sentence.
            return self._labellings(part) + self._labellings(part.before(part.end - 1))
        return self._labellings(part)

    def _labellings(self, part: Source) -> list[Labelling]:
        marked = list(self._marked(part))
        likely = [each for each in marked if self.is_likely(each[1])] + list(self._bare(part))
        twice = [
            (rest, ", ".join(merged(self.split(first), self.split(last))))
            for shorter, last in likely
            for rest, first in (*self._marked(shorter), *self._bare(shorter))
            if self._may_precede(first, last, is_on_arrow=rest.start > shorter.start)
        ]
        unlikely = (it for it in marked if it not in likely and self._may_be_misspelled(*it))
        return [*twice, *likely, (part, ""), *unlikely]

    def _may_precede(self, first: str, last: str, *, is_on_arrow: bool) -> bool:
        """Whether what stands before a label is a label too, and no part of the term."""
        if ending(last):
            return self.is_likely(first)
        is_marked = is_on_arrow or ending(first) or re.search(BARE_NAME, first)
        return bool(is_marked) and self._is_guessed(first)

    def _marked(self, part: Source) -> Iterator[Labelling]:
        text = str(part)
        if (label := SQUARE.match(text)) and label.end() < len(text):
            yield part.after(part.start + label.end()), label[1]
        pattern, opener = _LABELS.get(text[-1:], (_ROUND, "("))
        if (at := text.rfind(opener)) > 0 and (label := pattern.fullmatch(text, at)):
            yield part.before(part.start + at), label[1]
        elif label := _AFTER_COLONS.search(text, max(1, len(text) - LONGEST_LABEL)):
            yield part.before(part.start + label.start()), label[1]
        elif (label := _IN_FULL.search(text[-LONGEST_LABEL:])) and self._is_known(label[1]):
            yield part.before(part.end - len(label[0])), label[1]

    def _bare(self, part: Source) -> Iterator[Labelling]:
        """As in `1 + y  Var`, the longest label first."""
        first = max(part.start, part.end - LONGEST_LABEL)
        gaps = list(re.compile(r"(?<=[^\s;])\s+").finditer(part.code, first, part.end))
        for gap in gaps[-_MOST_BARE_WORDS:]:
            label = part.after(gap.end())
            is_apart = bool(WIDE_GAP.search(gap[0])) and "\n" not in gap[0]
            if self.is_bare(str(label), is_apart=is_apart) and not label.follows_blank_line():
                yield part.before(gap.start()), str(label)

    def is_bare(self, text: str, *, is_apart: bool = False) -> bool:
        """Whether some words are a label. A name needs its capital, unless it `is_apart`."""
        if not _WORDS.fullmatch(text) or text.lower().startswith("and "):
            return False
        is_marked = is_apart or not text.islower() or bool(ending(text))
        return is_marked and self._is_guessed(text)

    def starts_with_name(self, part: Source) -> bool:
        """Whether a text starts with the label of the judgment to its left."""
        first, *rest = WIDE_GAP.split(str(part)[:LONGEST_LABEL], maxsplit=1)
        return bool(rest) and first.lower() not in self._keywords and self.is_bare(first)

    def _is_guessed(self, label: str) -> bool:
        if self._identifiers is None or any(it in self._identifiers for it in label.split()):
            return False
        is_guessed = all(self._names.meaning(it) or ending(it) for it in self.split(label))
        self.has_guessed |= is_guessed
        return is_guessed

    def is_likely(self, label: str) -> bool:
        if bool(label) and (self._is_known(label) or self._is_guessed(label)):
            return True
        return any(map(_SURELY_A_NAME.match, self.split(label)))

    def _is_known(self, label: str) -> bool:
        return all(map(self._names.meaning, self.split(label)))

    def _may_be_misspelled(self, rest: Source, label: str) -> bool:
        """Whether a label that names no rule is meant to, and is no update, condition or remark."""
        after = rest.code[rest.end : rest.end + LONGEST_LABEL]
        if _UPDATE.match(label) or _CONDITION.search(label):
            return False
        if self._has_memory and label.strip() and not re.fullmatch(_LIST, label):
            return not after.startswith("[") and "/" not in label
        is_prose = after.lstrip().startswith("(") and label.islower()
        return not is_prose or all(map(self._names.is_near, self.split(label)))

    def split(self, label: str) -> tuple[str, ...]:
        """The names in a label such as `by E-Succ and E-PredZero`. A name may hold spaces."""
        names = []
        for name in filter(None, map(str.strip, re.split("[,;]", label))):
            words = [it for it in re.split(r"[\s/]+", name) if it.lower() not in _FILLERS]
            if self._names.meaning(name) or not words:
                names.append(name)
            elif all(map(self._names.meaning, words)):
                names += words
            else:
                names.append(" ".join(words))
        return tuple(names)

    def of_bar(self, text: Source) -> tuple[str, ...] | None:
        """The names in what stands beside a bar, or `None` if that is something else."""
        inside = str(text).removeprefix("::").removesuffix(".").strip()
        if inside[:1] + inside[-1:] in ("[]", "()", "{}"):
            inside = inside[1:-1]
        names = self.split(inside.removesuffix(":"))
        are_names = all(self._names.meaning(it) or re.fullmatch(_WORD, it) for it in names)
        return names if are_names else None
