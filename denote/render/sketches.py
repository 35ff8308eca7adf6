"""Says what the picture of each thing holds, whatever the format."""

from collections import deque
from collections.abc import Iterator, Sequence
from itertools import groupby
from math import inf
from typing import Final, NamedTuple

from denote.core.denotations.equations import Equations
from denote.core.inference.derivations import Derivation, redex_path
from denote.core.inference.judgments import BIG_STEP, STEP, RelationKind, kind_in_words
from denote.core.inference.rules import Rule, Rules
from denote.core.reports.calculation import Calculation
from denote.core.reports.explanation import NO_RULE, Explanation
from denote.core.styles.outcomes import OutOfFuel, Stuck, Value
from denote.core.styles.traces import Step
from denote.core.syntax.memory import Memory
from denote.core.syntax.printing import Layout, Part
from denote.core.syntax.terms import Node, Path
from denote.render.blocks import Blocks, Formula, Gallery, Grid, Inference, Note, Tree
from denote.render.calculation_sketch import calculation_blocks, equations_blocks
from denote.render.origins import Origins
from denote.render.playback import Playback, fault_notes, rule_names
from denote.render.spans import Line, Span, clean, size, spans
from denote.render.views import (
    CHARACTERS_A_NODE,
    HTML_DEPTH,
    NODES,
    STEP_TREE_NODES,
    TERM_CHARACTERS,
    View,
    counted,
    cut_short,
)

_RELATIONS: Final[dict[RelationKind, str]] = {STEP: "Small-step", BIG_STEP: "Big-step"}
_MORE: Final = (Span("⋮", "cut"),)


class _Place(NamedTuple):
    """A node where it stands in a tree, since one node may stand in several places."""

    node: Derivation
    line: Line
    depth: int
    above: "list[_Place]"


class _Row(NamedTuple):
    """One line of a term whose layout has several."""

    pieces: list[str | Part]

    def __layout__(self) -> Layout:
        return Layout(self.pieces)


class Sketch:
    """Makes the blocks of one picture, and remembers whether it had to shorten a term."""

    def __init__(self, view: View, origins: Origins | None = None) -> None:
        self.view, self._origins = view, origins
        self._most = TERM_CHARACTERS.get(view.format, inf)
        self._shortened = False

    def line(self, thing: object, mark: Path | None = None) -> Line:
        line = spans(thing, self._most, mark)
        self._shortened = self._shortened or any(span.kind == "cut" for span in line)
        return line

    def parts_like(self, term: Node) -> Sequence[int]:
        return self._origins.like(term) if self._origins else ()

    def footnotes(self) -> Iterator[Note]:
        if self._shortened:
            yield Note("Long terms are cut short at …; the json format has them whole.", "aside")

    def blocks(self, thing: object) -> Blocks:
        match thing:
            case Derivation():
                yield from self.tree(thing, self.view.most(NODES))
            case Step():
                yield from self.step_tree(thing, self.view.most(NODES))
            case Node() if "\n" in (pieces := thing.__layout__().pieces):
                rows = (
                    it for is_break, it in groupby(pieces, lambda it: it == "\n") if not is_break
                )
                yield Grid([[self.line(_Row(list(row)))] for row in rows])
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
                yield from calculation_blocks(thing, self.line, self.view, self.parts_like)
            case Equations():
                yield from equations_blocks(thing, self.line)
            case Value():
                yield Formula(self.line(thing.value))
            case Stuck() | OutOfFuel():
                yield Note(str(thing), "fault")
        yield from self.footnotes()

    def tree(self, root: Derivation, most: int | None, mark: Path | None = None) -> Blocks:
        """The `most` nodes that are nearest to the root."""
        deepest = HTML_DEPTH if self.view.format == "html" else None
        room = CHARACTERS_A_NODE * max(most, NODES[self.view.format]) if most else inf
        top = _Place(root, self.line(root.conclusion, mark), 0, [])
        queue, drawn, is_cut = deque([top]), 1, False
        while queue:
            node, _, depth, above = queue.popleft()
            if depth == deepest or room < 0 or drawn + len(node.premises) > (most or inf):
                is_cut = is_cut or bool(node.premises)
                continue
            above += [_Place(p, self.line(p.conclusion), depth + 1, []) for p in node.premises]
            queue += above
            drawn += len(above)
            room -= sum(size(place.line) for place in above)
        nodes, pending = [], [(top, 0)]
        while pending:
            (node, line, depth, above), origin = pending.pop()
            rule, hides = clean(node.rule), bool(node.premises) and not above
            about = self._origins.of_goal(node.conclusion, origin) if self._origins else ()
            nodes.append(Inference(depth, line, rule, len(above) + hides, rule == NO_RULE, about))
            nodes += [Inference(depth + 1, _MORE)] * hides
            pending += ((place, about[0] if about else 0) for place in reversed(above))
        yield Tree(nodes)
        if is_cut:
            yield Note(cut_short(f"the {counted(drawn, 'node')} nearest the root"), "aside")

    def step_tree(self, step: Step, most: int | None = None) -> Blocks:
        """The tree of a step, with its redex marked. Within a trace it gets less room."""
        most = most or (self.view.most(NODES) and max(STEP_TREE_NODES, self.view.limit or 0))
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
        elif explanation.big:
            yield Note("The tree down to the fault is too large to work out.", "aside")
        yield from fault_notes([explanation.big] if explanation.big else [])


def _rule(rule: Rule) -> Tree:
    conclusion = Inference(0, spans(rule.conclusion), clean(rule.name), len(rule.given))
    return Tree([conclusion, *(Inference(1, spans(premise)) for premise in rule.given)])


def _rules(rules: Rules) -> Blocks:
    for kind in dict.fromkeys([*_RELATIONS, *rules._kinds()]):
        if trees := [_rule(rule) for rule in rules.concluding(kind)]:
            yield Note(_RELATIONS.get(kind) or kind_in_words(kind), "heading")
            yield Gallery(trees)
