"""What a law is tested on: the solver's models, and small terms from its own names and numbers."""

from collections.abc import Callable, Iterator, Sequence

from denote.core.definition import Definition
from denote.core.syntax.memory import Memory
from denote.core.syntax.patterns import Meta, match
from denote.core.syntax.terms import Node
from denote.proof.refuting.generating.claims import ClaimPools
from denote.proof.refuting.generating.generator import Pool, rows
from denote.proof.refuting.leads import Leads
from denote.proof.refuting.replay import Replay
from denote.proof.refuting.user_errors import attempted


def trials(
    sides: Sequence[object],
    metas: Sequence[Meta],
    is_allowed: Callable[[Node], bool],
    replay: Replay,
    leads: Leads,
) -> Iterator[tuple[Sequence[object], Memory | None]]:
    """What stands for each metavariable, and a memory if the language has one."""
    definition, source = replay.definition, ClaimPools(sides, replay.terms, leads)
    pools = [
        [it for it in source.pool(meta) if not isinstance(it, Node) or is_allowed(it)]
        for meta in metas
    ]
    values = _by_meaning(definition, [*source.terms]) if leads.rows else {}

    def modelled(meta: Meta, given: object, pool: Pool) -> Pool:
        if issubclass(meta.sort, Node) and not isinstance(given, Node):
            given = values.get(_key(given))
        return [given] if given is not None and match(meta, given) is not None else pool[:8]

    for given, cells in leads.rows:
        memory = Memory({x: values[_key(it)] for x, it in cells.items() if _key(it) in values})
        for row in rows([*map(modelled, metas, map(given.get, metas), pools)], 64):
            yield row, memory if definition.has_memory else None
    for row in rows([pool[:12] for pool in pools], 60):
        yield row, Memory() if definition.has_memory else None
    while all(pools) and (pools or definition.has_memory):
        yield [*map(source.pick, pools)], source.memory() if definition.has_memory else None


def _by_meaning(definition: Definition, terms: Sequence[Node]) -> dict[object, Node]:
    """The first value that gives each element."""
    values = [it for it in terms if definition.has_running_meanings and it in definition.values]
    return {_key(attempted(definition.denotational.element, it)): it for it in reversed(values)}


def _key(element: object) -> object:
    """One for each integer and truth value, and one for each other class of elements."""
    if type(element) in (int, bool):
        return type(element), element
    return element if isinstance(element, type) else type(element)
