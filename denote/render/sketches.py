"""Says what the picture of each thing holds, whatever the format."""

from collections import deque
from collections.abc import Iterator
from itertools import groupby, zip_longest
from math import inf
from typing import Final, NamedTuple

from denote.core.denotations.equations import Equations
from denote.core.denotations.mathematics import Written
from denote.core.inference.derivations import Derivation, redex_path
from denote.core.inference.judgments import BIG_STEP, STEP, Relation, RelationKind
from denote.core.inference.rules import Rule, Rules
from denote.core.reports.calculation import Calculation
from denote.core.reports.explanation import NO_RULE, Explanation
from denote.core.reports.figure import Figure
from denote.core.styles.outcomes import OutOfFuel, Stuck, Value
from denote.core.styles.traces import Step
from denote.core.syntax.memory import Memory
from denote.core.syntax.operations import metas_in
from denote.core.syntax.patterns import Meta, numbered
from denote.core.syntax.printing import layout_of, show
from denote.core.syntax.terms import Node, Path
from denote.render.blocks import Blocks, Formula, Gallery, Grid, Inference, Note, Tree
from denote.render.calculation_sketch import CalculationSketch, equations_blocks
from denote.render.figure_sketch import figure_blocks
from denote.render.origins import Origin, Origins
from denote.render.playback import Playback, fault_notes, rule_names
from denote.render.spans import LayOut, Line, Span, clean, size, spans
from denote.render.views import (
    CHARACTERS_A_NODE,
    HTML_DEPTH,
    NODES,
    STEP_TREE_NODES,
    TERM_CHARACTERS,
    View,
    counted,
)

_RELATIONS: Final[dict[RelationKind, str]] = {STEP: "Small-step", BIG_STEP: "Big-step"}
_MORE: Final = (Span("⋮", "cut"),)


class _Place(NamedTuple):
    """A node where it stands in a tree, since one node may stand in several places."""

    node: Derivation
    line: Line
    depth: int
    above: "list[_Place]"


class Sketch:
    """Makes the blocks of one picture, and remembers whether it had to shorten a term."""

    def __init__(
        self, view: View, origins: Origins | None = None, lay_out: LayOut = layout_of
    ) -> None:
        self.view, self._origins, self._lay_out = view, origins, lay_out
        self._most = TERM_CHARACTERS.get(view.format, inf)
        self._shortened = False

    def line(self, thing: object, mark: Path | None = None) -> Line:
        line = spans(thing, self._most, mark, self._lay_out)
        self._shortened = self._shortened or any(span.kind == "cut" for span in line)
        return line

    def footnotes(self, command: str) -> Iterator[Note]:
        if self._shortened:
            whole = self.view.whole_in("json", command)
            yield Note(f"Long terms are cut short at …; {whole} has them whole.", "aside")

    def blocks(self, thing: object) -> Blocks:
        match thing:
            case Derivation():
                yield from self.tree(thing, self.view.most(NODES))
            case Step():
                yield from self.step_tree(thing, self.view.most(NODES))
            case Node() if "\n" in (pieces := thing.__layout__().pieces):
                runs = groupby(pieces, lambda it: it != "\n")
                yield Grid([[self.line(Written((*row,)))] for is_row, row in runs if is_row])
            case Node() | Memory():
                yield Formula(self.line(thing))
            case Rule():
                yield Gallery([_rule(thing)])
            case Rules():
                yield from _rules(thing)
            case Figure():
                yield from figure_blocks(thing, _rules)
            case Playback():
                yield from self._trace(thing)
            case Explanation():
                yield from self._explanation(thing)
            case Calculation():
                sketch = CalculationSketch(thing, self.line, self._origins, self._lay_out)
                yield from sketch.blocks(self.view)
            case Equations():
                yield from equations_blocks(thing, self.line)
            case Value():
                yield Formula(self.line(thing.value))
            case Stuck() | OutOfFuel():
                yield Note(str(thing), "fault")
        style = " --style denotational" * isinstance(thing, Calculation)
        yield from self.footnotes(f"derive{style}")

    def tree(self, root: Derivation, most: int | None, mark: Path | None = None) -> Blocks:
        """The `most` nodes that are nearest to the root. Only a step's tree has a `mark`."""
        deepest = HTML_DEPTH if self.view.format == "html" else None
        room = CHARACTERS_A_NODE * max(most, NODES[self.view.format]) if most else inf
        top = _Place(root, self.line(root.conclusion, mark), 0, [])
        queue, drawn, is_full, is_deep = deque([top]), 1, False, False
        while queue:
            node, _, depth, above = queue.popleft()
            if depth == deepest or room < 0 or drawn + len(node.premises) > (most or inf):
                is_deep = is_deep or (depth == deepest and bool(node.premises))
                is_full = is_full or (depth != deepest and bool(node.premises))
                continue
            above += [_Place(p, self.line(p.conclusion), depth + 1, []) for p in node.premises]
            queue += above
            drawn += len(above)
            room -= sum(size(place.line) for place in above)
        yield Tree(list(self._inferences(top, None if mark else self._origins)))
        what = f"the {counted(drawn, 'node')} nearest the root"
        command = "trace --trees" if mark else "derive"
        if is_deep:  # No limit helps here.
            whole = self.view.whole_in("outline", command)
            yield Note(f"Cut short to {what}. A page nests no deeper, so use {whole}.", "aside")
        elif is_full:
            yield Note(self.view.cut_short(what, "outline", command), "aside")

    def _inferences(self, top: _Place, origins: Origins | None) -> Iterator[Inference]:
        pending: list[tuple[_Place, Origin | None]] = [(top, origins.root if origins else None)]
        while pending:
            (node, line, depth, above), origin = pending.pop()
            rule, hides = clean(node.rule), bool(node.premises) and not above
            about = [origin.number] if origin else ()
            yield Inference(depth, line, rule, len(above) + hides, rule == NO_RULE, about)
            if hides:
                yield Inference(depth + 1, _MORE)
            inner = origins.of_premises(node, origin) if origins and origin and above else ()
            pending += reversed(list(zip_longest(above, inner)))

    def step_tree(self, step: Step, most: int | None = None) -> Blocks:
        """The tree of a step, with its redex marked. Within a trace it gets less room."""
        most = most or (self.view.most(NODES) and max(STEP_TREE_NODES, self.view.limit or 0))
        return self.tree(step.derivation, most, (0, *redex_path(step.derivation)))

    def _trace(self, playback: Playback) -> Blocks:
        rows: list[list[Line]] = []
        for moment in playback.moments(self.view):
            step, line = moment.last, self.line(moment.phrase, moment.redex)
            names = (Span(rule_names(step), "rule"),) if step else ()
            rows.append([(Span(STEP),) if step else (), line, names])
            under = [*(self.step_tree(step) if step and self.view.trees else ()), *moment.gap()]
            if under:
                yield from (Grid(rows, is_flush_right=True), *under)
                rows = []
        if rows:
            yield Grid(rows, is_flush_right=True)
        yield from playback.advice(self.view)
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
        if own := rules.concluding(kind):
            yield Note(_RELATIONS.get(kind) or _heading([it.conclusion for it in own]), "heading")
            yield Gallery([*map(_rule, own)])


def _heading(conclusions: list[Relation]) -> str:
    """A relation goes by its form, as `Γ ⊢ t : T`, in the metavariables of its rules."""
    relation = type(conclusions[0])
    stems = []
    for field, *parts in zip(relation._fields, *(it._parts() for it in conclusions), strict=True):
        own = [it for it in parts if isinstance(it, Meta)] or [
            meta for it in conclusions for meta in metas_in(it) if meta.sort is field.sort
        ]
        name = min(own, key=lambda it: bool(it.category)).name if own else field.name
        stems.append(name.rstrip("0123456789'") or name)
    return f"Rules for `{show(relation._make(*(Meta(it, Node) for it in numbered(stems))))}`"
