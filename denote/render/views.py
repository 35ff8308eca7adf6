"""How a drawing is asked for, and how much of a large thing each format shows."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Final, get_args

from denote.core.base.arguments import natural, one_of
from denote.core.base.errors import ArgumentValueError
from denote.render import Format

TEXT_WIDTH: Final = 120
# The formats that are not listed leave nothing out.
STEPS: Final = {"text": 5_000, "html": 500, "latex": 100}
NODES: Final = {"text": 1_000, "html": 500, "latex": 200}
GRAPH_NODES: Final = {"html": 200, "svg": 200}
STEP_TREE_NODES: Final = 30
# Of the steps of a trace that is cut short, up to this many are its last.
LAST_STEPS: Final = 50
TERM_CHARACTERS: Final = {"text": 1_000, "html": 1_000, "latex": 300}
# A tree of long terms is cut sooner: its nodes may hold this many characters each, on average.
CHARACTERS_A_NODE: Final = 150
# A browser flattens elements that nest over 512 deep, and a level of a tree takes two.
HTML_DEPTH: Final = 150

Paint = Callable[[str, str], str]
"""From a text and a style of Rich, such as `bold red`, to what a terminal is sent."""


def unpainted(text: str, _style: str) -> str:
    return text


@dataclass(frozen=True)
class View:
    """The arguments of `draw`, and what only a notebook or a terminal needs."""

    format: Format
    standalone: bool = False
    trees: bool = False
    width: int | None = None
    limit: int | None = None
    embedded: bool = False
    paint: Paint = unpainted
    in_comparison: bool = False

    def __post_init__(self) -> None:
        one_of(self.format, get_args(Format), "format")
        for name, number in ("width", self.width), ("limit", self.limit):
            if number is not None and not natural(number, f"the {name}"):
                raise ArgumentValueError(f"the {name} must be at least 1")
        if self.standalone and self.format not in ("latex", "html", "svg"):
            raise ArgumentValueError(f"standalone is for the latex format, not for {self.format}")
        if self.limit and self.format in ("outline", "json", "dot", "coq"):
            raise ArgumentValueError(f"the {self.format} format is whole, so it takes no limit")

    @property
    def columns(self) -> int:
        return self.width or TEXT_WIDTH

    def most(self, defaults: dict[str, int]) -> int | None:
        """How many steps or nodes to draw, or `None` for all."""
        return self.limit or defaults.get(self.format)

    def whole_in(self, format: Format, command: str) -> str:
        """Where to find all of a picture. A comparison has it in no format, so `command` does."""
        asked = f"`denote {command} --format {format}`"
        return asked if self.in_comparison else f"the {format} format"

    def cut_short(self, what: str, format: Format, command: str) -> str:
        """The note under a picture that shows only `what`."""
        whole = self.whole_in(format, command)
        return f"Cut short to {what}. Raise `--limit` (`limit=` of `draw`), or use {whole}."


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
