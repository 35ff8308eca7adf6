"""Finds the assertions of a triple, and the words that other languages use for SIMPL's own."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate
from typing import Final, NamedTuple

from denote import Token
from denote.simpl.identifiers import KEYWORDS

CLOSERS: Final = ("fi", "od", "end")
ELSE_IF: Final = ("elif", "elsif", "elseif")
_CLOSING_WORDS: Final = {
    **dict.fromkeys(("done", "endwhile", "end_while", "enddo", "wend"), "od"),
    **dict.fromkeys(("endif", "end_if"), "fi"),
}
_CLOSED_BY: Final = {"do": "od", "while": "od", "if": "fi"}
_OF_COMMANDS: Final = (":=", "skip", "if", "while")
_ENDS_A_COMMAND: Final = (
    *("<name>", "<number>", "<term>", "<assertion>", ")", "}", ";", "skip", "true", "false"),
    *CLOSERS,
)
_FOLLOWS_A_COMMAND: Final = (";", ")", "}", "{", "else", "<assertion>", *CLOSERS)
_ENDS_A_GUARD: Final = ("then", "do", "{", "invariant", ";", *_OF_COMMANDS, "else", *CLOSERS)


class Assertion(NamedTuple):
    """An assertion in braces. `brace` is the one that opens it."""

    brace: Token
    tokens: Sequence[Token]
    kind: str = "<assertion>"


Item = Token | Assertion


def with_assertions(tokens: Sequence[Token]) -> list[Item] | None:
    """If a text is a triple, its tokens with each assertion as one item."""
    # `denote verify` prints its verdict above an outline.
    start = next((i for i, it in enumerate(tokens) if it.text not in ("valid", "⊢", "|-")), 0)
    commands = [0, *accumulate(it.kind in _OF_COMMANDS or is_foreign(it) for it in tokens)]
    items: list[Item] = []
    opened: list[tuple[int, int]] = []
    for index, token in enumerate(tokens[start:], start):
        items.append(token)
        if token.kind == "{":
            opened.append((index, len(items) - 1))
        elif token.kind == "}" and opened:
            first, place = opened.pop()
            if commands[index] == commands[first] and index > first + 1:
                inside = tokens[first + 1 : index]
                is_double = (inside[0].kind, inside[-1].kind) == ("{", "}")
                items[place:] = [Assertion(tokens[first], inside[1:-1] if is_double else inside)]
    return items if items and isinstance(items[0], Assertion) else None


def is_foreign(token: Item) -> bool:
    """Whether a token is a keyword of an extension."""
    return token.kind.isalpha() and token.kind not in KEYWORDS


def with_own_words(items: Sequence[Item]) -> Iterator[Item]:
    """`od` for `done` or `end while`, `else if` for `elif`, and so on, where that fits."""
    unclosed: Counter[str] = Counter()
    previous, is_spent = "", False
    for index, (item, stop) in enumerate(zip(items, guard_ends(items), strict=True)):
        if is_spent:
            is_spent = False
            continue
        if isinstance(item, Token) and previous in _ENDS_A_COMMAND:
            word, after = _word(item), items[index + 1 : index + 3]
            if (closer := _CLOSING_WORDS.get(word)) and unclosed[closer] > 0 and _is_last(after):
                item = item.beside(closer)
            elif (
                item.kind == "end" and after and after[0].kind in _CLOSED_BY and _is_last(after[1:])
            ):
                item, is_spent = item.beside(_CLOSED_BY[after[0].kind]), True
            elif word in ELSE_IF and unclosed["fi"] > 0 and stop in ("then", "{"):
                yield item.beside("else")
                item = item.beside("if")
        unclosed[item.kind] -= item.kind in CLOSERS
        unclosed[_CLOSED_BY.get(item.kind, "")] += item.kind in ("do", "if")
        previous = item.kind
        yield item


def advice_on(word: str) -> str:
    """What to say of a name that is applied or an argument, if it looks like a keyword."""
    if word.lower() in ELSE_IF:
        return f"`{word}` is a name here; a further branch of an `if` is `{word} B then C`"
    if closer := _CLOSING_WORDS.get(word.lower()):
        opener = "an `if`" if closer == "fi" else "a `while ... do`"
        return f"`{word}` is a name here, since it does not end the body of {opener}"
    return ""


def guard_ends(items: Sequence[Item]) -> list[str]:
    """For each item, the kind of the first one after it that cannot be part of a condition."""
    return next_kinds(items, lambda kind: kind in _ENDS_A_GUARD)


def next_kinds(items: Sequence[Item], counts: Callable[[str], bool]) -> list[str]:
    """For each item, the first kind after it that `counts`, or `""`."""
    stop, stops = "", []
    for item in reversed(items):
        stops.append(stop)
        stop = item.kind if counts(item.kind) else stop
    return stops[::-1]


def _word(item: Item) -> str:
    return item.text.lower() if isinstance(item, Token) and item.kind == "<name>" else ""


def _is_last(after: Sequence[Item]) -> bool:
    """Whether a command ends before these."""
    return (
        not after
        or after[0].kind in _FOLLOWS_A_COMMAND
        or _word(after[0]) in (*_CLOSING_WORDS, *ELSE_IF)
        or is_foreign(after[0])
    )
