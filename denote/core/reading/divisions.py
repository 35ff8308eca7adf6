"""Warns of a comment that may be meant as a division, as in `7 // 2`."""

import re
import warnings
from collections.abc import Collection, Container
from copy import copy
from itertools import pairwise, takewhile
from typing import Final

from denote.core.reading.source import Source
from denote.core.reading.tokens import NAME, NUMBER, Lexer, Token

_ARITHMETIC: Final = ("+", "-", "*", "/", "%")
_TWO_NUMBERS: Final = re.compile(r"[ \t]*\d+[ \t]*//[ \t]*\d+[\s;]*")
_REACH: Final = 200  # So many characters on each side of a `//` are looked at.


def warn_of_division(source: Source, lexer: Lexer, names: Collection[str] = ()) -> None:
    """It warns of the first only. `names` are those that the text may use without showing them."""
    if not source.line_comments:
        return
    has_arithmetic = any(it in lexer.literals for it in ("+", "*", "/"))
    known = {*names, *re.findall(lexer.name_pattern, source.code)} if has_arithmetic else ()
    for start, end in source.line_comments:
        first, last = max(source.line_start(start), start - _REACH), min(end, start + _REACH)
        if has_arithmetic:
            comment = copy(source)
            comment.code, comment.start, comment.end = source.text, start + 2, last
            before, after = ([*lexer.tokens(it)] for it in (source.part(first, start), comment))
            is_tight = " " not in source.text[start - 1 : start + 3]
            is_likely = _ends_in_operand(before) and _is_operand(after, known, is_tight=is_tight)
        else:
            is_likely = bool(_TWO_NUMBERS.fullmatch(source.text, first, last))
        if is_likely:
            message = (
                "`//` starts a comment and does not divide, so the rest of this line is ignored; "
                "for a comment that looks like an operand, write `/* ... */`"
            )
            warnings.warn(str(source.error(start, message)), SyntaxWarning, stacklevel=4)
            return


def _is_atom(token: Token) -> bool:
    return token.kind in (NAME, NUMBER) or token.text.isdecimal()


def _ends_in_operand(tokens: list[Token]) -> bool:
    return bool(tokens) and (_is_atom(tokens[-1]) or tokens[-1].kind == ")")


def _is_operand(tokens: list[Token], known: Container[str], *, is_tight: bool) -> bool:
    """Whether a comment starts as code would go on after an operator, and not as prose does."""
    tokens = tokens[1:] if tokens and tokens[0].text == "=" else tokens
    code = list(takewhile(lambda it: _is_atom(it) or it.kind in ("(", ")", *_ARITHMETIC), tokens))
    if not _ends_in_operand(code) or code[0].kind in ("*", "/", "%", ")"):
        return False
    if len(tokens) > len(code):
        sign = tokens[len(code)]
        goes_on = sign.kind.isalpha() or sign.text in (";", "/", "%", "}")
        if not goes_on and (code[0].kind == NAME or sign.text in (".", ":")):
            return False  # As in `// x >= 3` and `// 1. Start`.
    is_known = is_tight or all(
        it.kind != NAME or it.text in known or len(it.text) == 1 for it in code
    )
    is_prose = any(
        _is_atom(a) and _is_atom(b) and (a.kind != NAME or a.text not in known)
        for a, b in pairwise(code)
    )
    return is_known and not is_prose
