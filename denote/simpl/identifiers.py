"""What may be an identifier of SIMPL."""

import re
import unicodedata
from typing import Final

from denote import ArgumentValueError

KEYWORDS: Final = frozenset(
    {"and", "do", "else", "end", "false", "fi", "fun", "if", "in", "invariant", "let"}
    | {"not", "od", "or", "skip", "then", "true", "while"}
)
EXPONENTS: Final = "⁰¹²³⁴⁵⁶⁷⁸⁹"
# The ranges are accents and vowel signs, which `\w` leaves out.
IDENTIFIER: Final = (
    rf"[^\W\dλ{EXPONENTS}](?:[^\Wλ{EXPONENTS}]|['\u0300-\u036f\u0900-\u0dff\u0e31-\u0e4e])*"
)
_WHOLE: Final = re.compile(IDENTIFIER)


def _is_as_read(name: str) -> bool:
    """Readers compose accents, and take the ligature `ﬁ` for two letters."""
    return unicodedata.is_normalized("NFC", name) and not re.search("[\ufb00-\ufb04]", name)


def check_identifier(name: object) -> None:
    """Refuse a name that would not read back. A rule's metavariable passes."""
    if isinstance(name, str) and not (
        _WHOLE.fullmatch(name) and name.lower() not in KEYWORDS and _is_as_read(name)
    ):
        raise ArgumentValueError(f"{name[:60]!r} cannot be an identifier")
