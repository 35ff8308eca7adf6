"""Where a body without `od` or `fi` may end, if assertions follow its last command.

The reader ends it before them, or after them if `else` comes next. The writer may mean otherwise.
"""

from collections.abc import Iterator, Sequence
from typing import Final, NamedTuple

from denote import ParseError, Token
from denote.core.reading.source import Source

# These are put in around an assertion. No text has them, since a `Source` drops what is invisible.
ASSERT, OPEN, CLOSE = "\u200b", "\u200c", "\u200d"
_WRITTEN_CLOSERS: Final = ("fi", "od", "end", "done")
_BEFORE_A_COMMAND: Final = ("do", "then", "else", ";", "(")
_MOST_MOVED: Final = 4


class Alternative(NamedTuple):
    """Another reading, and the error if it matters. It `is_indented` if the layout suggests it."""

    tokens: list[Token]
    error: ParseError
    is_indented: bool


class _Closer(NamedTuple):
    """An `od` or a `fi` that the writer left out, and how many assertions of its run come first."""

    token: Token
    opener: Token
    place: int


class _Ending(NamedTuple):
    """The assertions and the left-out closers, innermost first, that stand between two offsets."""

    start: int
    end: int
    assertions: list[Sequence[Token]]
    closers: list[_Closer]


def alternatives(source: Source, tokens: Sequence[Token]) -> Iterator[Alternative]:
    """The reading that the indentation suggests, and those that it does not rule out."""
    runs = list(_runs(tokens))
    seen = [[[it.place for it in run.closers] for run in runs]]
    for moved in range(_MOST_MOVED + 1):
        places = [_places(source, run, moved) for run in runs]
        if places not in seen:
            seen.append(places)
            yield _alternative(source, tokens, runs, places, is_indented=not moved)


def _runs(tokens: Sequence[Token]) -> Iterator[_Ending]:
    openers: list[Token] = []
    groups: list[bool] = []  # For each open bracket, whether it holds commands.
    run, at, is_grouped = _Ending(0, 0, [], []), 0, False
    while at < len(tokens):
        token, end = tokens[at], at + 1
        opener = openers.pop() if token.kind in ("fi", "od") and openers else None
        if token.kind == ";" and end < len(tokens) and tokens[end].kind == "assert":
            end = next(i for i in range(end, len(tokens)) if tokens[i].kind == CLOSE) + 1
            run.assertions.append(tokens[at:end])
        elif opener and token.text.lower() not in _WRITTEN_CLOSERS and not is_grouped:
            run.closers.append(_Closer(token, opener, len(run.assertions)))
        else:
            if run.assertions and run.closers:
                yield run._replace(end=at)
            run = _Ending(end, end, [], [])
            openers += [token] * (token.kind in ("if", "while"))
            if token.kind == "(":
                groups.append(at > 0 and tokens[at - 1].kind in _BEFORE_A_COMMAND)
            is_grouped = token.kind == ")" and bool(groups) and groups.pop()
        at = end
    if run.assertions and run.closers:
        yield run._replace(end=at)


def _places(source: Source, run: _Ending, moved: int) -> list[int]:
    """For each closer, how many assertions are inside: `moved`, where no indentation tells."""
    places, braces = [0], enumerate(it[0] for it in run.assertions)
    indents = {i: _indent(source, it._start) for i, it in braces if _starts_line(source, it)}
    for closer in run.closers:
        level = _indent(source, closer.opener._start)
        body = source.part(closer.opener._start, run.assertions[0][0]._start)
        if any(it > level for it in indents.values()) or _indent(source, body.end - 1) > level:
            outside = (index for index, indent in indents.items() if indent <= level)
            place = next(outside, len(run.assertions))
        else:
            place = min(moved, len(run.assertions)) or closer.place
        places.append(max(place, places[-1]))
    return places[1:]


def _indent(source: Source, offset: int) -> int:
    start = source.line_start(offset)
    line = source.code[start : min(offset + 1, start + 1000)].expandtabs(4)
    return len(line) - len(line.lstrip())


def _starts_line(source: Source, token: Token) -> bool:
    return not source.code[source.line_start(token._start) : token._start].strip()


def _alternative(
    source: Source,
    tokens: Sequence[Token],
    runs: Sequence[_Ending],
    places: Sequence[Sequence[int]],
    *,
    is_indented: bool,
) -> Alternative:
    changed: list[Token] = []
    at, moves = 0, []
    for run, wanted in zip(runs, places, strict=True):
        changed += tokens[at : run.start]
        closers = list(zip(run.closers, wanted, strict=True))
        for index, assertion in enumerate([*run.assertions, ()]):
            changed += *(it.token for it, place in closers if place == index), *assertion
        moves += [(run, it, place) for it, place in closers if place != it.place]
        at = run.end
    run, closer, place = moves[0]
    word, keyword = closer.token.kind, closer.opener.kind
    message = (
        f"this is ambiguous without `{word}`: this assertion may be inside the `{keyword}` "
        f"on line {source.line_number(closer.opener._start)} or after it; "
        f"write `C {{ P }} {word}` for inside, or `C {word} {{ P }}` for after"
    )
    error = source.error(run.assertions[min(place, closer.place)][0]._start, message)
    return Alternative([*changed, *tokens[at:]], error, is_indented)
