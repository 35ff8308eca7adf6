"""The `html` format: a page that needs no network, or a fragment for a notebook."""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from html import escape
from importlib.resources import files

from denote.core.reports.comparison import Comparison
from denote.core.reports.graph import Graph
from denote.core.reports.proof import Lemma, Proof, Verdict
from denote.core.styles.outcomes import Value
from denote.core.syntax.memory import Memory, split, term_of
from denote.render.blocks import Formula, Note
from denote.render.formats import dot
from denote.render.formats.html_blocks import elements, inline, sentence, tag
from denote.render.formats.text_graphs import graph_lines
from denote.render.formats.text_table import Table, remarks
from denote.render.playback import Moment, Playback, rule_names
from denote.render.sketches import Sketch
from denote.render.spans import clean
from denote.render.views import TERM_CHARACTERS, View, counted

_CONTROLS = (
    '<div class="dn-controls">'
    '<button type="button" data-move="first" aria-label="First step">⇤</button>'
    '<button type="button" data-move="back" aria-label="Previous step">←</button>'
    '<button type="button" data-move="next" aria-label="Next step">→</button>'
    '<button type="button" data-move="last" aria-label="Last step">⇥</button>'
    '<input type="range" min="0" value="0" aria-label="Step"><output></output></div>'
)


@cache
def _asset(name: str) -> str:
    return files(__package__).joinpath("assets", name).read_text(encoding="utf-8")


def picture(thing: object, view: View) -> str:
    sketch = Sketch(view)
    match thing:
        case Playback():
            return _stepper(thing, sketch)
        case Table(comparisons, title):
            heading = tag("h2", "", escape(clean(title))) if title else ""
            cards = [_comparison(each, sketch) for each in comparisons]
            return "".join([heading, *cards, elements(sketch.footnotes())])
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
    script = f"<script>\n{_asset('stepper.js')}</script>\n" if _CONTROLS in body else ""
    if view.embedded:
        return f'<div class="denote"><style>\n{style}</style>\n{body}\n{script}</div>\n'
    return (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        '<title>denote</title>\n<link rel="icon" href="data:,">\n'
        f"<style>\n{_asset('page.css')}{style}</style>\n</head>\n"
        f'<body>\n<main class="denote">\n{body}\n</main>\n{script}</body>\n</html>\n'
    )


def _labelled(label: str, inside: str) -> str:
    return tag("div", "dn-field", tag("div", "dn-label", label), inside)


def _stepper(playback: Playback, sketch: Sketch) -> str:
    frames = ["".join(_frame(moment, sketch)) for moment in playback.moments(sketch.view)]
    ending = list(playback.ending())
    if not playback.is_cut:
        done = [Note(f"Done after {counted(playback.shown, 'step')}.", "aside")]
        frames[-1] += elements(done if isinstance(playback.outcome, Value) else ending)
    return (
        f'<div class="dn-stepper" tabindex="0" role="group" aria-label="Trace">{_CONTROLS}'
        + "\n".join(tag("div", "dn-frame", frame) for frame in frames)
        + "</div>"
        + elements([*(ending if playback.is_cut else ()), *sketch.footnotes()])
    )


def _frame(moment: Moment, sketch: Sketch) -> Iterator[str]:
    term, memory = split(moment.phrase)
    if term is not None:
        redex = moment.redex
        if redex and memory is not None:
            redex = redex[1:]  # The path starts at the configuration, and the term is inside it.
        yield _labelled("Program", elements([Formula(sketch.line(term, redex))]))
    if isinstance(memory, Memory):
        yield _labelled("Memory", tag("p", "dn-term dn-memory", inline(sketch.line(memory))))
    if step := moment.next:
        names = tag("span", "dn-rule", escape(rule_names(step)))
        yield _labelled(f"Next step {names}", elements(sketch.step_tree(step)))


def _badge(verdict: str) -> str:
    return tag("span", f"dn-badge dn-{verdict}", verdict)


def _comparison(comparison: Comparison[object], sketch: Sketch) -> str:
    most = TERM_CHARACTERS["html"]
    columns = []
    for end in comparison._ends:
        style, outcome, cell = end.style, end.outcome, str(end)
        shown = cell if len(cell) <= most else f"{cell[:most]}… ({len(cell):,} characters)"
        steps = [] if outcome.steps is None else [Note(counted(outcome.steps, "step"), "aside")]
        result = tag("p", "dn-term", escape(clean(shown)))
        columns.append(_labelled(style, result + elements(steps)))
    memory = split(comparison.program)[1]
    program = comparison.program if memory else term_of(comparison.program)
    return tag(
        "div",
        "dn-card",
        tag(
            "div", "dn-title", elements([Formula(sketch.line(program))]), _badge(comparison.verdict)
        ),
        tag("div", "dn-columns", *columns),
        elements(Note(each, "aside") for each in remarks(comparison)),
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
        tag("div", "dn-title", tag("h2", "", sentence(verdict.theorem)), _badge(verdict.verdict))
    ]
    parts.append(elements([Note(verdict.statement)]))
    if (found := verdict.counterexample) is not None:
        parts.append(_labelled("Counterexample", elements([Formula(sketch.line(found))])))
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
