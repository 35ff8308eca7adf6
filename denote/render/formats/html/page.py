"""Puts pictures, with their styles and scripts, into a page or a fragment."""

from collections.abc import Sequence
from functools import cache
from importlib.resources import files
from typing import Final

from denote.core.denotations.equations import Equations
from denote.core.inference.derivations import Derivation
from denote.core.inference.judgments import Judgment
from denote.core.inference.rules import Rules
from denote.core.reports.calculation import Calculation
from denote.core.reports.explanation import Explanation
from denote.core.reports.figure import Figure
from denote.core.reports.graph import Graph
from denote.core.reports.proof import Lemma, Proof, Verdict
from denote.core.styles.traces import Step
from denote.render.blocks import Formula, Note
from denote.render.formats.html.blocks import elements
from denote.render.formats.html.comparison import cards
from denote.render.formats.html.graph import graph_element
from denote.render.formats.html.markup import badge, labelled, sentence, tag
from denote.render.formats.html.numerals import in_digits, respelled, spelling_for
from denote.render.formats.html.sections import Section, body_of, page_title, subject_of, titled
from denote.render.formats.html.stepper import stepper
from denote.render.formats.html.trees import switched
from denote.render.formats.text_table import Table
from denote.render.playback import Playback
from denote.render.sketches import Sketch
from denote.render.views import View, counted

# Each script, and how the element opens that needs it.
_SCRIPTS: Final = {
    "stepper.js": '<div class="dn-stepper"',
    "pointing.js": '<span class="dn-part"',
    "graph.js": '<div class="dn-graph"',
}
_IN_THE_BOOK: Final = ".denote .dn-trees:not(:has(> .dn-switch :checked)) .dn-tree"


@cache
def _asset(name: str) -> str:
    return files(__package__).joinpath("assets", name).read_text(encoding="utf-8")


def pictures(thing: object, view: View) -> list[Section]:
    if isinstance(thing, Table):
        return list(cards(thing, view))
    shown = _what_is_run(thing)
    lay_out = spelling_for(*shown)
    sketch = Sketch(view, None, lay_out)
    match thing:
        case Playback():
            body = stepper(thing, sketch)
        case Graph():
            body = graph_element(thing, view, lay_out)
        case Proof():
            body = "".join(_verdict(verdict, sketch) for verdict in thing)
        case _:
            body = elements(sketch.blocks(thing))
    if isinstance(thing, Figure):
        return [titled(thing.definition.name, body)]
    if isinstance(thing, Rules | Equations) and thing._language:
        noun = "rules" if isinstance(thing, Rules) else "equations"
        return [titled(f"The {noun} of {thing._language}", body)]
    body = respelled(body, *shown) if lay_out is in_digits else body
    return [Section(switched(body), subject_of(shown[0], lay_out) if shown else ())]


def _what_is_run(thing: object) -> Sequence[object]:
    """The program of a picture, and then what it is known to reach."""
    match thing:
        case Playback():
            return [thing.trace.start]
        case Step():
            return thing.before, thing.after
        case Derivation(conclusion=Judgment() as judgment):
            return judgment.left, judgment.right
        case Derivation():
            return [thing.conclusion]
        case Explanation() | Calculation():
            return [thing.program]
        case Graph():
            return thing.nodes
    return ()


def document(sections: Sequence[Section], view: View) -> str:
    body, book = body_of(sections), _asset("book.css")
    style = (
        f"{_asset('drawing.css')}@media screen {{ {_IN_THE_BOOK} {{\n{book}}} }}\n"
        f"@media print {{ {_IN_THE_BOOK}:not(.dn-wide) {{\n{book}}} }}\n{_asset('print.css')}"
    )
    script = "".join(
        f"<script>\n{_asset(it)}</script>\n" for it in _SCRIPTS if _SCRIPTS[it] in body
    )
    if view.embedded:
        return f'<div class="denote"><style>\n{style}</style>\n{body}\n{script}</div>\n'
    return (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f'<title>{page_title(sections)}</title>\n<link rel="icon" href="data:,">\n'
        f"<style>\n{_asset('page.css')}{style}</style>\n</head>\n"
        f'<body>\n<main class="denote">\n{body}\n</main>\n{script}</body>\n</html>\n'
    )


def _verdict(verdict: Verdict, sketch: Sketch) -> str:
    title = tag("div", "dn-title", tag("h2", "", sentence(verdict.theorem)), badge(verdict.verdict))
    parts = [title, elements([Note(verdict.statement)])]
    if (found := verdict.counterexample) is not None:
        parts.append(labelled("Counterexample", elements([Formula(sketch.line(found))])))
    parts.append(elements(Note(each, "aside") for each in verdict.details))
    if verdict.lemmas:
        summary = tag("summary", "", counted(len(verdict.lemmas), "lemma"))
        parts.append(tag("details", "dn-lemmas", summary, elements(map(_lemma, verdict.lemmas))))
    return tag("div", "dn-card", *parts)


def _lemma(lemma: Lemma) -> Note:
    points = [f"by {lemma.method}: {counted(len(lemma.cases), 'case')}"]
    points += (f"open: {case.name}: {case.reason}" for case in lemma.open_cases)
    return Note(lemma.statement, "fault" if lemma.open_cases else "plain", points)
