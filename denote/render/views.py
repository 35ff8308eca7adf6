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


def cut_short(what: str, whole: str = "outline") -> str:
    """The note under a picture that shows only `what`."""
    return f"Cut short to {what}. Raise `--limit` (`limit=` in Python), or use the {whole} format."


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
