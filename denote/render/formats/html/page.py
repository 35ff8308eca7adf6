"""Puts pictures, with their styles and scripts, into a page or a fragment."""

import re
from collections.abc import Sequence
from functools import cache
from html import escape
from importlib.resources import files

from denote.core.reports.graph import Graph
from denote.core.reports.proof import Lemma, Proof, Verdict
from denote.render.blocks import Formula, Note
from denote.render.formats import dot
from denote.render.formats.html.blocks import badge, elements, labelled, sentence, tag
from denote.render.formats.html.comparison import cards
from denote.render.formats.html.stepper import CONTROLS, stepper
from denote.render.formats.text_graphs import graph_lines
from denote.render.formats.text_table import Table
from denote.render.playback import Playback
from denote.render.sketches import Sketch
from denote.render.views import View, counted


@cache
def _asset(name: str) -> str:
    return files(__package__).joinpath("assets", name).read_text(encoding="utf-8")


def picture(thing: object, view: View) -> str:
    sketch = Sketch(view)
    match thing:
        case Playback():
            return stepper(thing, sketch)
        case Table():
            return "".join(cards(thing, view))
        case Graph():
            return _graph(thing, view)
        case Proof():
            return "".join(_verdict(verdict, sketch) for verdict in thing)
    return elements(sketch.blocks(thing))


def document(pictures: Sequence[str], view: View) -> str:
    body = "\n".join(tag("section", "", each) for each in pictures)
    # Each tree says how wide it is, and is set as in the book only where that much room is free.
    widths = sorted(set(map(int, re.findall(r'<div class="dn-tree dn-fit-(\d+)"', body))))
    book = _asset("book.css")
    style = _asset("drawing.css") + "".join(
        f"@container (min-width: {n}ch) {{ .denote .dn-fit-{n} {{\n{book}}} }}\n" for n in widths
    )
    needed = {"stepper.js": CONTROLS in body, "pointing.js": '<span class="dn-part"' in body}
    script = "".join(f"<script>\n{_asset(it)}</script>\n" for it in needed if needed[it])
    if view.embedded:
        return f'<div class="denote"><style>\n{style}</style>\n{body}\n{script}</div>\n'
    return (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        '<title>denote</title>\n<link rel="icon" href="data:,">\n'
        f"<style>\n{_asset('page.css')}{style}</style>\n</head>\n"
        f'<body>\n<main class="denote">\n{body}\n</main>\n{script}</body>\n</html>\n'
    )


def _graph(graph: Graph, view: View) -> str:
    try:
        svg = dot.document([graph], view)
    except dot.NoGraphviz as error:
        text = escape("\n".join(graph_lines(graph, View("text"))))
        return tag("pre", "dn-scroll", text) + elements([Note(str(error), "aside")])
    # Its ids would clash with those of another graph on the page, and its titles are only ids.
    svg = re.sub(r"<title>.*?</title>|<!--.*?-->", "", svg[svg.index("<svg") :])
    return tag("div", "dn-scroll dn-graph", re.sub(r'<g id="\w+"', "<g", svg))


def _verdict(verdict: Verdict, sketch: Sketch) -> str:
    parts = [
        tag("div", "dn-title", tag("h2", "", sentence(verdict.theorem)), badge(verdict.verdict))
    ]
    parts.append(elements([Note(verdict.statement)]))
    if (found := verdict.counterexample) is not None:
        parts.append(labelled("Counterexample", elements([Formula(sketch.line(found))])))
    details = elements(Note(each, "aside") for each in verdict.details)
    if verdict.lemmas:
        summary = tag("summary", "", counted(len(verdict.lemmas), "lemma"))
        lemmas = tag("details", "dn-lemmas", summary, elements(map(_lemma, verdict.lemmas)))
        details += lemmas
    return tag("div", "dn-card", *parts, details)


def _lemma(lemma: Lemma) -> Note:
    points = [f"by {lemma.method}: {counted(len(lemma.cases), 'case')}"]
    points += (f"open: {case.name}: {case.reason}" for case in lemma.open_cases)
    return Note(lemma.statement, "fault" if lemma.open_cases else "plain", points)
