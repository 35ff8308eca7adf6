"""Reads arithmetic and logic as books write them, for side conditions and for equations."""

import re
from collections.abc import Callable, Sequence
from itertools import islice
from typing import Final, NamedTuple

from denote.core.base.errors import listing
from denote.core.base.integers import from_digits
from denote.core.reading.rules.vocabulary import Vocabulary
from denote.core.reading.source import Source
from denote.core.symbolic.computations import applied
from denote.core.symbolic.unknowns import Symbolic, symbolic

_SPELLINGS: Final = {
    "or": "∨ \\/ or", "and": "∧ /\\ && & and", "not": "¬ not", "==": "== =", "!=": "≠ != <> /=",
    "<=": "≤ ⩽ <=", ">=": "≥ ⩾ >=", "<": "<", ">": ">", "∈": "∈ in", "∘": "∘",
    "+": "+", "-": "- − –", "*": "* × · ∗", "//": "/ ÷ div", "%": "% mod",
}  # fmt: skip
OPERATORS: Final = {text: name for name, its in _SPELLINGS.items() for text in its.split()}
"""For each way to write an operator, its name in a `Symbolic`."""
BINARY: Final = {text: it for text, it in OPERATORS.items() if it not in ("not", "∈", "∘")}
"""Those that a metavariable such as `op` may stand for."""
_LEVELS: Final = {
    "or": 1, "and": 2, **dict.fromkeys(("==", "!=", "<", "<=", ">", ">=", "∈"), 4), "∘": 5,
    "+": 6, "-": 6, "*": 7, "//": 7, "%": 7,
}  # fmt: skip
_NOT, _OF_A_CHOICE, _NEGATION = 3, 6, 8
_FUNCTIONS: Final = {"abs": 1, "max": 2, "min": 2}
_TRUTHS: Final = {"true": True, "false": False}
_SIGNS: Final = sorted((it for it in OPERATORS if not it.isalpha()), key=len, reverse=True)
_TOKEN: Final = re.compile(
    r"(?P<meaning>⟦[^⟧]*⟧|\[\[.*?\]\](?!\]))|(?P<number>[0-9]+)"
    rf"|(?P<word>[^\W\d][\w']*(?:-by-name)?)|{'|'.join(map(re.escape, _SIGNS))}|\S"
)
_MOST_TOKENS: Final = 150


class Parsed(NamedTuple):
    """`head` is an operator's name, or one of `number`, `word`, `meaning`, `call`, `fix` and `op`.

    `text` is the number, the word, what stands in `⟦ ⟧`, the function, or the operator.
    """

    head: str
    text: Source
    parts: tuple["Parsed", ...] = ()

    def is_word(self, *words: str) -> bool:
        return self.head == "word" and str(self.text) in words


class ExpressionReader:
    """The `vocabulary` tells the metavariables, such as `op`, that stand for an operator."""

    def __init__(self, source: Source, vocabulary: Vocabulary) -> None:
        self._source, self._vocabulary = source, vocabulary
        found = _TOKEN.finditer(source.code, source.start, source.end)
        self._tokens = [*islice(found, _MOST_TOKENS + 1)][::-1]
        if len(self._tokens) > _MOST_TOKENS:
            raise source.error_here(
                f"this is too long: the limit is {_MOST_TOKENS} signs and words"
            )

    def _is_operator(self, word: str) -> bool:
        return bool(self._vocabulary.choices_of(self._vocabulary.metavariable(word)))

    @property
    def next(self) -> str:
        return self._tokens[-1][0] if self._tokens else ""

    def takes(self, *texts: str) -> bool:
        """Pass the next token, if it is one of these."""
        return self.next in texts and bool(self._tokens.pop())

    def expect(self, *texts: str) -> None:
        """Pass one of these tokens. The empty one is the end."""
        if self.next not in texts:
            raise self._unexpected(listing(f"`{it}`" if it else "nothing more" for it in texts))
        del self._tokens[-1:]

    def _unexpected(self, wanted: str) -> Exception:
        at = self._tokens[-1].start() if self._tokens else self._source.end
        found = f"found `{self.next[:40]}`" if self._tokens else "the text ends"
        return self._source.error(at, f"expected {wanted}, but {found}", at)

    def _taken(self) -> Source:
        return self._source.part(*self._tokens.pop().span())

    def whole(self) -> Parsed:
        found = self.expression()
        self.expect("")
        return found

    def several(self) -> list[Parsed]:
        found = [self.expression()]
        while self.takes(","):
            found.append(self.expression())
        return found

    def expression(self, least: int = 0) -> Parsed:
        left = self._operand()
        while True:
            name = "∘" if self.next == "o" else OPERATORS.get(self.next, "")
            name = "op" if self.next and self._is_operator(self.next) else name
            if (level := _OF_A_CHOICE if name == "op" else _LEVELS.get(name, 0)) <= least:
                return left
            left = Parsed(name, self._taken(), (left, self.expression(level)))

    def _operand(self) -> Parsed:
        kind, name = self._tokens[-1].lastgroup if self._tokens else None, OPERATORS.get(self.next)
        if name in ("-", "not"):
            sign, operand = self._taken(), self.expression(_NEGATION if name == "-" else _NOT)
            return Parsed("neg" if name == "-" else "not", sign, (operand,))
        if self.takes("("):
            inside = self.expression()
            self.expect(")")
            return inside
        if kind is None or name:
            raise self._unexpected("a number, a metavariable or `(`")
        text = self._taken()
        if kind == "meaning":
            width = 1 if str(text).startswith("⟦") else 2
            return Parsed(kind, text.part(text.start + width, text.end - width))
        if str(text) == "fix":
            return Parsed("fix", text, (self._operand(),))
        if kind != "word" or not self.takes("("):
            return Parsed(kind, text)
        parts = [] if self.next == ")" else self.several()
        self.expect(")")
        return Parsed("call", text, tuple(parts))


Leaves = Callable[[Parsed, type], Symbolic]
"""From a part that is no arithmetic, and the sort that is wanted there, to its value."""
_SORTS: Final = {int: "a number", bool: "a truth value", str: "a name or a sign"}


def is_arithmetic(expression: Parsed) -> bool:
    """Whether it is an operator's application, or a known function's."""
    is_function = expression.head == "call" and str(expression.text) in _FUNCTIONS
    return is_function or expression.head in (*_LEVELS.keys() - {"∘", "∈"}, "neg", "not", "op")


def scalar(expression: Parsed, leaves: Leaves, wanted: type = object) -> Symbolic:
    """An expression for a number, a truth value or a name."""
    head, text, parts = expression
    if head == "number":
        found = symbolic(from_digits(str(text)))
    elif head == "word" and str(text).lower() in _TRUTHS:
        found = symbolic(_TRUTHS[str(text).lower()])
    elif head == "op" or not is_arithmetic(expression):
        found = leaves(expression, wanted)
    elif head == "call" and len(parts) != _FUNCTIONS[str(text)]:
        raise text.error_here(f"`{text}` takes {_FUNCTIONS[str(text)]}, and here has {len(parts)}")
    else:
        found = operated(str(text) if head == "call" else head, parts, leaves)
    if object not in (wanted, found.sort) and found.sort is not wanted:
        message = f"expected {_SORTS[wanted]} here, but `{text}` gives {_SORTS[found.sort]}"
        raise text.error_here(message, text.end)
    return found


def operated(name: str, parts: Sequence[Parsed], leaves: Leaves) -> Symbolic:
    """An operator, by its name in a `Symbolic`, applied to some expressions."""
    if name in ("==", "!="):
        first = scalar(parts[0], leaves)
        second = scalar(parts[1], leaves, first.sort)
        return applied(name, bool, scalar(parts[0], leaves, second.sort), second)
    takes = bool if name in ("and", "or", "not") else int
    gives = bool if takes is bool or name in ("<", "<=", ">", ">=") else int
    return applied(name, gives, *(scalar(it, leaves, takes) for it in parts))
