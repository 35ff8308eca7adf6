"""A trace as frames, of which a script shows one at a time."""

from collections.abc import Iterator, Mapping
from html import escape
from typing import Final

from denote.core.styles.outcomes import Value
from denote.core.syntax.memory import Memory, split
from denote.render.blocks import Formula, Note
from denote.render.formats.html.blocks import elements
from denote.render.formats.html.markup import inline, labelled, tag
from denote.render.playback import Moment, Playback, rule_names
from denote.render.sketches import Sketch
from denote.render.views import View, counted

_CONTROLS: Final = (
    '<div class="dn-controls">'
    '<button type="button" data-move="first" aria-label="First step">⇤</button>'
    '<button type="button" data-move="back" aria-label="Previous step">←</button>'
    '<button type="button" data-move="next" aria-label="Next step">→</button>'
    '<button type="button" data-move="last" aria-label="Last step">⇥</button>'
    '<span class="dn-track"><input type="range" min="0" value="0" aria-label="Step"></span>'
    "<output></output></div>"
)
_KEYS: Final = "<kbd>←</kbd> and <kbd>→</kbd> take a step."


def stepper(playback: Playback, sketch: Sketch) -> str:
    frames = {it.number: "".join(_frame(it, sketch)) for it in playback.moments(sketch.view)}
    last, ending = max(frames), list(playback.ending())
    if playback.shows_end:
        done = [Note(f"Done after {counted(last, 'step')}.", "aside")]
        frames[last] += elements(done if isinstance(playback.outcome, Value) else ending)
        ending = []
    notes = *playback.advice(sketch.view), *ending, *sketch.footnotes("trace")
    return framed(frames, sketch.view) + elements(notes)


def framed(frames: Mapping[int, str], view: View, between: str = "") -> str:
    """`frames` go by the number of steps taken. In a notebook, the keys are the notebook's."""
    hint = tag("p", "dn-hint", "After a click here, " if view.embedded else "The keys ", _KEYS)
    return (
        f'<div class="dn-stepper" tabindex="0" role="group" aria-label="Trace">{_CONTROLS}{hint}'
        + between
        + "\n".join(f'<div class="dn-frame" data-step="{n}">{it}</div>' for n, it in frames.items())
        + "</div>"
    )


def next_step(moment: Moment, sketch: Sketch) -> str:
    if not (step := moment.next):
        return elements(moment.gap())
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
