"""What may be an identifier of SIMPL."""

import re
from typing import Final
from unicodedata import is_normalized

from denote.core.errors import ArgumentValueError

KEYWORDS: Final = frozenset(
    {"and", "do", "else", "end", "false", "fi", "fun", "if", "in", "invariant", "let"}
    | {"not", "od", "or", "skip", "then", "true", "while"}
)
# The ranges are accents and vowel signs, which `\w` leaves out.
IDENTIFIER: Final = r"[^\W\dλ](?:[^\Wλ]|['\u0300-\u036f\u0900-\u0dff\u0e31-\u0e4e])*"
_WHOLE: Final = re.compile(IDENTIFIER)


def check_identifier(name: object) -> None:
    """Refuse a name that would not read back. A rule's metavariable passes."""
    if isinstance(name, str) and not (
        _WHOLE.fullmatch(name) and name.lower() not in KEYWORDS and is_normalized("NFC", name)
    ):
        raise ArgumentValueError(f"{name[:60]!r} cannot be an identifier")
