"""The limits that every language shares. `docs/limits.md` gives the reason for each."""

from typing import Final

FUEL: Final = 2_000_000
FILE_BYTES: Final = 20_000_000
LANGUAGE_FILE: Final = 200_000
FORMS: Final = 500
PARENTS: Final = 30
INTEGER_DIGITS: Final = 100_000
PATTERN_DEPTH: Final = 50
GRAPH_NODES: Final = 1_000
APPROXIMANT: Final = 200_000
PRINTED_CHARACTERS: Final = 50_000_000

# Rules that cannot be compiled are searched, and a searched goal takes far longer than a step.
SEARCH_GOALS: Final = 250_000


def search_goals(fuel: int) -> int:
    """How many goals a run with this fuel may search."""
    return max(SEARCH_GOALS, fuel * SEARCH_GOALS // FUEL)
