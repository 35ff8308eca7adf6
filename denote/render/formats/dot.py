"""The `dot` format, and `svg`, which Graphviz makes from it."""

import shutil
import subprocess
from collections.abc import Iterator, Sequence
from textwrap import wrap
from typing import Final

from denote.core.base.errors import DenoteError, LimitError
from denote.core.reports.graph import Graph
from denote.render.formats.text_graphs import summary
from denote.render.spans import clean, plain, spans
from denote.render.views import GRAPH_NODES, TERM_CHARACTERS, View

LAYOUT_SECONDS: Final = 60
_LABEL_WIDTH: Final = 60
_STYLE: Final = (
    'graph [fontname="Helvetica", fontsize=11, nodesep=0.4, ranksep=0.4];',
    'node [shape=box, style="rounded,filled", fillcolor="#f4f6fa", color="#8892a4", '
    'fontname="Courier", fontsize=12, margin="0.15,0.06", height=0.35];',
    'edge [color="#8892a4", arrowsize=0.7, fontname="Helvetica", fontsize=10, '
    'fontcolor="#2f5fb3"];',
)


class NoGraphviz(DenoteError):
    """The program `dot` is not installed."""


def document(graphs: Sequence[Graph], view: View) -> str:
    """One picture, with a box for each graph if there are several."""
    most = view.most(GRAPH_NODES)
    lines = list(_STYLE)
    for index, graph in enumerate(graphs):
        if len(graphs) == 1:
            lines += _statements(graph, "n", most)
        else:
            inside = (f"  {line}" for line in _statements(graph, f"g{index}n", most))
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


def _statements(graph: Graph, prefix: str, most: int | None) -> Iterator[str]:
    nodes = graph.nodes[:most]
    caption = [summary(graph)]
    if len(nodes) < len(graph.nodes):
        caption.append(f"Cut short to the first {len(nodes):,} nodes; the dot format has them all.")
    yield f"label={_quoted('', *caption)};"
    open_ended = {*graph.unexplored, *(e.source for e in graph.edges if e.target >= len(nodes))}
    looks = dict.fromkeys(open_ended, ', style="rounded,dashed"')
    looks |= dict.fromkeys(graph.normal_forms, ', class="end", penwidth=2, fillcolor="#e3f4e6"')
    for index, node in enumerate(nodes):
        label = plain(spans(node, TERM_CHARACTERS["html"]))
        lines = wrap(label, _LABEL_WIDTH, break_on_hyphens=False)
        yield f"{prefix}{index} [label={_quoted(*lines)}{looks.get(index, '')}];"
    for source, target, rule in graph.edges:
        if max(source, target) < len(nodes):
            yield f"{prefix}{source} -> {prefix}{target} [label={_quoted(f' {rule} ')}];"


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
            f"Graphviz met the limit of {LAYOUT_SECONDS} s; draw fewer nodes, or use the dot format"
        ) from None
    except OSError as error:
        raise DenoteError(f"Graphviz could not be started: {error.strerror}") from None
    if done.returncode:
        raise DenoteError(f"Graphviz failed: {clean(done.stderr[:300])}")
    return done.stdout
