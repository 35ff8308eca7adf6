"""A trace as frames, of which a script shows one at a time."""

from collections.abc import Iterator, Sequence
from html import escape
from typing import Final

from denote.core.styles.outcomes import Value
from denote.core.syntax.memory import Memory, split
from denote.render.blocks import Formula, Note
from denote.render.formats.html.blocks import elements, inline, labelled, tag
from denote.render.playback import Moment, Playback, rule_names
from denote.render.sketches import Sketch
from denote.render.views import counted

CONTROLS: Final = (
    '<div class="dn-controls">'
    '<button type="button" data-move="first" aria-label="First step">⇤</button>'
    '<button type="button" data-move="back" aria-label="Previous step">←</button>'
    '<button type="button" data-move="next" aria-label="Next step">→</button>'
    '<button type="button" data-move="last" aria-label="Last step">⇥</button>'
    '<input type="range" min="0" value="0" aria-label="Step"><output></output></div>'
)


def stepper(playback: Playback, sketch: Sketch) -> str:
    frames = ["".join(_frame(moment, sketch)) for moment in playback.moments(sketch.view)]
    ending = list(playback.ending())
    if not playback.is_cut:
        done = [Note(f"Done after {counted(playback.shown, 'step')}.", "aside")]
        frames[-1] += elements(done if isinstance(playback.outcome, Value) else ending)
    return framed(frames) + elements([*(ending if playback.is_cut else ()), *sketch.footnotes()])


def framed(frames: Sequence[str], between: str = "") -> str:
    return (
        f'<div class="dn-stepper" tabindex="0" role="group" aria-label="Trace">{CONTROLS}{between}'
        + "\n".join(tag("div", "dn-frame", frame) for frame in frames)
        + "</div>"
    )


def next_step(moment: Moment, sketch: Sketch) -> str:
    if not (step := moment.next):
        return ""
    names = tag("span", "dn-rule", escape(rule_names(step)))
    return labelled(f"Next step {names}", elements(sketch.step_tree(step)))


def _frame(moment: Moment, sketch: Sketch) -> Iterator[str]:
    term, memory = split(moment.phrase)
    if term is not None:
        redex = moment.redex
        if redex and memory is not None:
            redex = redex[1:]  # The path starts at the configuration, and the term is inside it.
        yield labelled("Program", elements([Formula(sketch.line(term, redex))]))
    if isinstance(memory, Memory):
        yield labelled("Memory", tag("p", "dn-term dn-memory", inline(sketch.line(memory))))
    yield next_step(moment, sketch)
