"""What the picture of a whole language holds: its grammar, its rules and its equations."""

from collections.abc import Callable

from denote.core.inference.rules import Rules
from denote.core.reports.figure import Figure, Production, bare
from denote.render.blocks import Blocks, Equalities, Gallery, Grid, Note, Tree
from denote.render.calculation_sketch import equality
from denote.render.combinator_key import key_to
from denote.render.spans import Line, Span, prose, spans


def figure_blocks(figure: Figure, rule_blocks: Callable[[Rules], Blocks]) -> Blocks:
    newest = figure.definition.newest
    yield Note("Syntax", "heading")
    rows = [row for it in figure.grammar for row in _rows(it, newest)]
    rows += (
        [_stems(stems), (Span("∈ "), *prose(kind)), ()] for kind, stems in figure.ranges.items()
    )
    yield Grid(rows, is_flush_right=True)
    for block in rule_blocks(figure.rules):
        if isinstance(block, Gallery):
            block = Gallery(
                [_set_off(it) if it.nodes[0].rule in newest else it for it in block.trees]
            )
        yield block
    if figure.equations:
        yield Note("Meanings", "heading")
        yield Equalities([equality(it, spans) for it in figure.equations])
        yield from key_to(figure.equations)
    if newest:
        yield Note(
            f"What {figure.definition.name} adds to the language that it extends is marked.",
            "aside",
        )


def _stems(stems: list[str]) -> Line:
    return tuple(it for stem in stems for it in (Span(", "), Span(stem, "meta")))[1:]


def _rows(line: Production, newest: frozenset[object]) -> list[list[Line]]:
    rows = []
    for index, form in enumerate(line.forms):
        shown = _marked(spans(bare(form))) if type(form) in newest else spans(bare(form))
        rows.append(
            [
                () if index else _stems([*line.stems]),
                (Span("  | " if index else "::= "), *shown),
                () if index else prose(line.words),
            ]
        )
    return rows


def _marked(line: Line) -> Line:
    return tuple(it._replace(marked=True) for it in line)


def _set_off(tree: Tree) -> Tree:
    return Tree([it._replace(line=_marked(it.line)) for it in tree.nodes])
