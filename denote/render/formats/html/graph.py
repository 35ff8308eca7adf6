"""A graph on a page, as Graphviz lays it out."""

import re
from html import escape

from denote.core.reports.graph import Graph
from denote.render.blocks import Note
from denote.render.formats import dot
from denote.render.formats.html.blocks import elements
from denote.render.formats.html.markup import switch, tag
from denote.render.formats.text_graphs import graph_lines
from denote.render.spans import LayOut
from denote.render.views import View


def graph_element(graph: Graph, view: View, lay_out: LayOut) -> str:
    try:
        svg = dot.document([graph], view, lay_out)
    except dot.NoGraphviz as error:
        text = escape("\n".join(graph_lines(graph, View("text"))))
        return tag("pre", "dn-scroll", text) + elements([Note(str(error), "aside")])
    # Its ids would clash with those of another graph on the page, and its titles are only ids.
    svg = re.sub(r"<title>.*?</title>|<!--.*?-->", "", svg[svg.index("<svg") :])
    svg = re.sub(r'<g id="\w+"', "<g", svg)
    svg = re.sub(r'^<svg width="(\d+)pt"', r'\g<0> style="--width:\1"', svg)
    caption = elements(map(Note, dot.caption(graph, view)))
    return tag(
        "div", "dn-graph", switch("Fit to the screen"), caption, tag("div", "dn-scroll", svg)
    )
