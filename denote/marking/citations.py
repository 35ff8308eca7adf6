"""Finds the premises whose derivations stand on their own, elsewhere in the work."""

from collections.abc import Sequence
from contextlib import suppress
from graphlib import CycleError, TopologicalSorter

from denote.core.definition import Definition
from denote.marking.work import Piece, WrittenClaim


def citations(definition: Definition, roots: Sequence[Piece]) -> dict[WrittenClaim, WrittenClaim]:
    """For each leaf that repeats the conclusion of another derivation, that conclusion."""
    trees = [it.claims[0] for it in roots if it.is_evaluation and it.claims[0].premises]
    if len(trees) < 2:
        return {}

    def key(claim: WrittenClaim) -> object:
        return definition.canonical(claim.left), claim.arrow, definition.canonical(claim.right)

    derived = {key(tree): tree for tree in reversed(trees)}
    leaves = {tree: [it for it in tree.tree() if not it.premises] for tree in trees}
    cited = {
        tree: {leaf: derived[it] for leaf in leaves[tree] if (it := key(leaf)) in derived}
        for tree in trees
    }
    # A derivation counts once all that it cites do, so none can rest on itself.
    order = TopologicalSorter({tree: lemmas.values() for tree, lemmas in cited.items()})
    with suppress(CycleError):
        order.prepare()
    grounded: set[WrittenClaim] = set()
    while ready := order.get_ready():
        grounded.update(ready)
        order.done(*ready)
    return {leaf: it for each in cited.values() for leaf, it in each.items() if it in grounded}
