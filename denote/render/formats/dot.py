"""The `dot` format, and `svg`, which Graphviz makes from it."""

import re
import shutil
import subprocess
from collections.abc import Iterator, Sequence
from textwrap import wrap
from typing import Final

from denote.core.base.errors import DenoteError, LimitError
from denote.core.reports.graph import Graph
from denote.core.syntax.printing import layout_of
from denote.render.formats.text_graphs import summary
from denote.render.spans import LayOut, clean, plain, spans
from denote.render.views import GRAPH_NODES, TERM_CHARACTERS, View

LAYOUT_SECONDS: Final = 60
_LABEL_WIDTH: Final = 60
_LABEL_WIDTH_ON_A_PAGE: Final = 32
_STYLE: Final = (
    'graph [fontname="Helvetica", fontsize=11, nodesep=0.4, ranksep=0.4];',
    'node [shape=box, style="rounded,filled", fillcolor="#f4f6fa", color="#8892a4", '
    'fontname="Courier", fontsize=12, margin="0.15,0.06", height=0.35];',
    'edge [color="#8892a4", arrowsize=0.7, fontname="Helvetica", fontsize=12, '
    'fontcolor="#2f5fb3"];',
)


class NoGraphviz(DenoteError):
    """The program `dot` is not installed."""


def document(graphs: Sequence[Graph], view: View, lay_out: LayOut = layout_of) -> str:
    """One picture, with a box for each graph if there are several."""
    lines = list(_STYLE)
    for index, graph in enumerate(graphs):
        if len(graphs) == 1:
            lines += _statements(graph, "n", view, lay_out)
        else:
            inside = (f"  {line}" for line in _statements(graph, f"g{index}n", view, lay_out))
            lines += f"subgraph cluster{index} {{", '  color="#c8cdd6";', *inside, "}"
    source = "digraph steps {\n" + "".join(f"  {line}\n" for line in lines) + "}\n"
    return source if view.format == "dot" else _laid_out(source)


def _quoted(*lines: str) -> str:
    # Graphviz reads both backslash escapes and HTML entities in a label.
    escaped = (
        clean(line).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
        for line in lines
    )
    return '"' + "\\n".join(escaped) + '"'


def caption(graph: Graph, view: View) -> Iterator[str]:
    yield summary(graph)
    if (most := view.most(GRAPH_NODES)) and most < len(graph.nodes):
        yield f"Cut short to the first {most:,} nodes; the dot format has them all."


def _statements(graph: Graph, prefix: str, view: View, lay_out: LayOut) -> Iterator[str]:
    nodes, is_page = graph.nodes[: view.most(GRAPH_NODES)], view.format == "html"
    if not is_page:  # A page has it as text, which stays in view.
        yield f"label={_quoted('', *caption(graph, view))};"
    open_ended = {*graph.unexplored, *(e.source for e in graph.edges if e.target >= len(nodes))}
    looks = dict.fromkeys(open_ended, ', style="rounded,dashed"')
    value = "" if graph._stuck is None else ', class="end", fillcolor="#e3f4e6"'
    looks |= dict.fromkeys(graph.normal_forms, f", penwidth=2{value}")
    stuck = dict.fromkeys(graph._stuck or (), ', penwidth=2, class="stuck", fillcolor="#fde4e2"')
    looks |= stuck
    width = _LABEL_WIDTH_ON_A_PAGE if is_page else _LABEL_WIDTH
    for index, node in enumerate(nodes):
        label = plain(spans(node, TERM_CHARACTERS["html"], lay_out=lay_out))
        lines = wrap(label, width, break_on_hyphens=False) + ["(stuck)"] * (index in stuck)
        yield f"{prefix}{index} [label={_quoted(*lines)}{looks.get(index, '')}];"
    for source, target, rules in graph._labelled():
        if max(source, target) < len(nodes):
            names = (f" {it} " for it in re.split("(?<=,) ", rules))
            yield f"{prefix}{source} -> {prefix}{target} [label={_quoted(*names)}];"


def _laid_out(source: str) -> str:
    program = shutil.which("dot")
    if program is None:
        raise NoGraphviz(
            "a picture of a graph needs Graphviz, whose `dot` is not on the PATH. Install it with "
            "`apt install graphviz`, `brew install graphviz` or `winget install graphviz`; "
            "the text, dot and json formats work without it"
        )
    try:
        done = subprocess.run(
            [program, "-Tsvg"],
            input=source,
            capture_output=True,
            encoding="utf-8",
            timeout=LAYOUT_SECONDS,
        )
    except subprocess.TimeoutExpired:
        raise LimitError(
            f"Graphviz met the limit of {LAYOUT_SECONDS} s; lower `--max-nodes`, "
            "or use the dot format"
        ) from None
    except OSError as error:
        raise DenoteError(f"Graphviz could not be started: {error.strerror}") from None
    if done.returncode:
        raise DenoteError(f"Graphviz failed: {clean(done.stderr[:300])}")
    return done.stdout
