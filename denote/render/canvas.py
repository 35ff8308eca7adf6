"""Chooses how a thing is drawn, and puts several drawings into one document."""

from collections.abc import Iterator
from itertools import chain
from typing import Any, Final

from denote.core.base import limits
from denote.core.base.errors import ArgumentTypeError, ArgumentValueError, LimitError, listing
from denote.core.base.integers import safe_repr
from denote.core.denotations.equations import Equations
from denote.core.inference.derivations import Derivation
from denote.core.inference.rules import Rule, Rules
from denote.core.reports.calculation import Calculation
from denote.core.reports.comparison import Comparison
from denote.core.reports.explanation import Explanation
from denote.core.reports.figure import Figure
from denote.core.reports.graph import Graph
from denote.core.reports.proof import Proof
from denote.core.styles.outcomes import OutOfFuel, Stuck, Value
from denote.core.styles.traces import Step, Trace
from denote.core.syntax.memory import Memory
from denote.core.syntax.terms import Node
from denote.render import Format
from denote.render.formats import dot, json, latex, text
from denote.render.formats.html import page
from denote.render.formats.html.sections import Section
from denote.render.formats.text_table import Table
from denote.render.playback import Playback
from denote.render.views import View

_OF_TERMS: Final[tuple[Format, ...]] = ("text", "latex", "html", "json")
_OF_WORK: Final[tuple[Format, ...]] = ("text", "outline", "latex", "html", "json")
# A derivation is a term too, so it must come first.
FORMATS: Final[dict[type, tuple[str, tuple[Format, ...]]]] = {
    Derivation: ("a derivation", _OF_WORK),
    Node: ("a term", _OF_TERMS),
    Memory: ("a memory", _OF_TERMS),
    Rule: ("a rule", _OF_WORK),
    Rules: ("a set of rules", (*_OF_WORK, "coq")),
    Equations: ("a set of equations", _OF_TERMS),
    Figure: ("a definition", ("text", "latex", "html")),
    Step: ("a step", _OF_WORK),
    Trace: ("a trace", _OF_WORK),
    Explanation: ("an explanation", _OF_WORK),
    Value: ("a value", _OF_TERMS),
    Stuck: ("an outcome", _OF_WORK),
    OutOfFuel: ("an outcome", _OF_WORK),
    Calculation: ("a calculation", _OF_TERMS),
    Graph: ("a graph", ("text", "dot", "svg", "html", "json")),
    Comparison: ("a comparison", ("text", "html", "json")),
    Proof: ("a proof", ("text", "html", "coq")),
}


def check_format(kind: type, format: str) -> None:
    noun, formats = FORMATS[kind]
    if format not in formats:
        choices = listing(f"`{each}`" for each in formats)
        raise ArgumentValueError(f"{noun} cannot be drawn as `{format[:40]}`; choose {choices}")


class Canvas:
    """One document. It gives its text in pieces, as early as the format allows."""

    def __init__(self, view: View) -> None:
        self.view = view
        self._is_empty = True
        self._sections: list[Section] = []
        self._displays: list[latex.Display] = []
        self._graphs: list[Graph] = []

    def add(self, thing: object) -> Iterator[str]:
        view = self.view
        if isinstance(thing, Trace):
            thing = Playback(thing)
        elif isinstance(thing, Comparison):
            thing = Table([thing], with_work=view.trees)
        if view.format == "json":
            yield from json.objects(thing, view)
        elif view.format == "coq":
            yield _in_coq(thing)
        elif view.format in ("text", "outline"):
            yield "" if self._is_empty or isinstance(thing, Table) else "\n"
            yield from (f"{line}\n" for line in text.lines(thing, view))
        elif view.format == "html":
            self._sections += page.pictures(thing, view)
        elif view.format == "latex":
            self._displays += latex.picture(thing, view)
        else:
            assert isinstance(thing, Graph)
            self._graphs.append(thing)
        self._is_empty = False

    def close(self) -> Iterator[str]:
        if self._is_empty:
            return
        if self.view.format == "html":
            yield page.document(self._sections, self.view)
        elif self.view.format == "latex":
            yield latex.document(self._displays, self.view)
        elif self._graphs:
            yield dot.document(self._graphs, self.view)


def _in_coq(thing: Any) -> str:
    if thing._in_coq is None:
        raise ArgumentValueError(
            "Coq's file is of a whole language, so draw its `.rules` or its `.prove()`, "
            "neither changed nor pickled"
        )
    return str(thing._in_coq(thing if isinstance(thing, Proof) else None))


def drawn(thing: object, view: View) -> str:
    """The whole document for one thing, without its last line end."""
    kind = next((kind for kind in FORMATS if isinstance(thing, kind)), None)
    if kind is None:
        hint = "; `parse` reads text" if isinstance(thing, str) else ""
        raise ArgumentTypeError(f"there is no picture of {safe_repr(thing)[:60]}{hint}")
    check_format(kind, view.format)
    canvas, pieces, room = Canvas(view), [], limits.PRINTED_CHARACTERS
    for piece in chain(canvas.add(thing), canvas.close()):
        pieces.append(piece)
        if (room := room - len(piece)) < 0:
            raise LimitError(
                f"the drawing is too long: the limit is {limits.PRINTED_CHARACTERS:,} characters; "
                "the command line prints one of any length"
            )
    return "".join(pieces).removesuffix("\n")
