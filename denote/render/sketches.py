"""Says what the picture of each thing holds, whatever the format."""

from collections import deque
from collections.abc import Iterator
from typing import Final

from denote.core.calculations import Calculation
from denote.core.derivations import Derivation, redex_path
from denote.core.diagnosis import NO_RULE, Explanation
from denote.core.memory import Memory
from denote.core.outcomes import OutOfFuel, Stuck, Value
from denote.core.rules import BIG_STEP, STEP, Rule, Rules
from denote.core.terms import Node, Path
from denote.core.traces import Step
from denote.render.blocks import Blocks, Formula, Gallery, Grid, Inference, Note, Tree
from denote.render.calculations import calculation_blocks
from denote.render.playback import Playback, fault_notes, rule_names
from denote.render.spans import Line, Span, clean, spans
from denote.render.views import (
    HTML_DEPTH,
    NODES,
    STEP_TREE_NODES,
    TERM_CHARACTERS,
    View,
    counted,
    cut_short,
)

_RELATIONS: Final = {STEP: "Small-step", BIG_STEP: "Big-step"}
_MORE: Final = (Span("⋮", "cut"),)


class Sketch:
    """Makes the blocks of one picture, and remembers whether it had to shorten a term."""

    def __init__(self, view: View) -> None:
        self.view = view
        self._most = TERM_CHARACTERS.get(view.format, float("inf"))
        self._shortened = False

    def line(self, thing: object, mark: Path | None = None) -> Line:
        line = spans(thing, self._most, mark)
        self._shortened = self._shortened or any(span.kind == "cut" for span in line)
        return line

    def footnotes(self) -> Iterator[Note]:
        if self._shortened:
            yield Note("Long terms are cut short at …; the json format has them whole.", "aside")

    def blocks(self, thing: object) -> Blocks:
        match thing:
            case Derivation():
                yield from self.tree(thing, self.view.most(NODES))
            case Step():
                mark = (0, *redex_path(thing.derivation))
                yield from self.tree(thing.derivation, self.view.most(NODES), mark)
            case Node() | Memory():
                yield Formula(self.line(thing))
            case Rule():
                yield Gallery([_rule(thing)])
            case Rules():
                yield from _rules(thing)
            case Playback():
                yield from self._trace(thing)
            case Explanation():
                yield from self._explanation(thing)
            case Calculation():
                yield from calculation_blocks(thing, self.line, self.view)
            case Value():
                yield Formula(self.line(thing.value))
            case Stuck() | OutOfFuel():
                yield Note(str(thing), "fault")
        yield from self.footnotes()

    def tree(self, root: Derivation, most: int | None, mark: Path | None = None) -> Blocks:
        """The `most` nodes that are nearest to the root."""
        deepest = HTML_DEPTH if self.view.format == "html" else None
        # A node may be shared, so each place in the tree gets a list of its own for its premises.
        top: _Place = (root, 0, [])
        queue, drawn, is_cut = deque([top]), 1, False
        while queue:
            node, depth, above = queue.popleft()
            if node.premises and (depth == deepest or (most and drawn + len(node.premises) > most)):
                is_cut = True
                continue
            above += [(premise, depth + 1, []) for premise in node.premises]
            queue += above
            drawn += len(above)
        nodes, pending = [], [top]
        while pending:
            node, depth, above = pending.pop()
            line = self.line(node.conclusion, None if depth else mark)
            hides = bool(node.premises) and not above
            rule = clean(node.rule)
            nodes.append(Inference(depth, line, rule, len(above) + hides, rule == NO_RULE))
            nodes += [Inference(depth + 1, _MORE)] * hides
            pending += reversed(above)
        yield Tree(nodes)
        if is_cut:
            yield Note(cut_short(f"the {counted(drawn, 'node')} nearest the root"), "aside")

    def step_tree(self, step: Step) -> Blocks:
        most = self.view.most(NODES)
        most = most and max(STEP_TREE_NODES, self.view.limit or 0)
        return self.tree(step.derivation, most, (0, *redex_path(step.derivation)))

    def _trace(self, playback: Playback) -> Blocks:
        rows: list[list[Line]] = []
        for moment in playback.moments(self.view):
            step, line = moment.last, self.line(moment.phrase, moment.redex)
            if step is None:
                rows.append([(), line, ()])
                continue
            rows.append([(Span(STEP),), line, (Span(rule_names(step), "rule"),)])
            if self.view.trees:
                yield Grid(rows, is_flush_right=True)
                yield from self.step_tree(step)
                rows = []
        if rows:
            yield Grid(rows, is_flush_right=True)
        yield from playback.ending()

    def _explanation(self, explanation: Explanation) -> Blocks:
        both = explanation.small and explanation.big
        if both:
            yield Note(_RELATIONS[STEP], "heading")
        yield from fault_notes(explanation.small)
        if both:
            yield Note(_RELATIONS[BIG_STEP], "heading")
        if explanation.partial:
            yield from self.tree(explanation.partial, self.view.most(NODES))
        yield from fault_notes([explanation.big] if explanation.big else [])


_Place = tuple[Derivation, int, "list[_Place]"]


def _rule(rule: Rule) -> Tree:
    conclusion = Inference(0, spans(rule.conclusion), clean(rule.name), len(rule.given))
    return Tree([conclusion, *(Inference(1, spans(premise)) for premise in rule.given)])


def _rules(rules: Rules) -> Blocks:
    for arrow, title in _RELATIONS.items():
        if trees := [_rule(rule) for rule in rules if rule.conclusion.arrow == arrow]:
            yield Note(title, "heading")
            yield Gallery(trees)
