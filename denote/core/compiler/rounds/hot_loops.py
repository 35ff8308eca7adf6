"""What the two styles share: when a loop is compiled, and the function that runs its rounds."""

from collections.abc import Callable
from functools import partial
from itertools import islice
from typing import Final

from denote.core.compiler.codegen import Code
from denote.core.syntax.memory import Memory
from denote.core.syntax.terms import Node, subterms

MOST_FUEL_A_ROUND: Final = 300
HAND_BACK: Final = "return gm, start"
# Compiling a loop costs about a third of the time of this many rounds.
ROUNDS_BEFORE_COMPILING = 3_000
_MOST_LOOPS: Final = 32

Rounds = Callable[[Memory, int, int], tuple[Memory, int]]
"""From a memory, the fuel, and the fuel at which to stop, to the memory and fuel that are left."""


def rounds_of(code: Code, write_round: Callable[[], object]) -> Rounds:
    """Each way through a round ends in `HAND_BACK`, or sets `gm` and `fuel` and continues."""
    with code.block("def run(gm, fuel, mark)"):
        code.line(f"mark += {MOST_FUEL_A_ROUND}")
        with code.block("while fuel > mark"):
            code.line("start = fuel")
            write_round()
        code.line("return gm, fuel")
    return code.function("run")


def _add(compile: Callable[[Node], Rounds], loops: dict[int, object], loop: Node) -> None:
    is_small = len([*islice(subterms(loop), MOST_FUEL_A_ROUND)]) < MOST_FUEL_A_ROUND
    if id(loop) not in loops and len(loops) < _MOST_LOOPS and is_small:
        loops[id(loop)] = compile(loop), loop  # Holding the term keeps its id its own.


def go_round(code: Code, compile: Callable[[Node], Rounds], term: str, memory: str) -> None:
    """Write, where a loop is about to begin a round, the test that runs many at once."""
    code.line("rounds += 1")
    with code.block(f"if rounds > {ROUNDS_BEFORE_COMPILING}"):
        code.line(f"rounds = 0; {code.constant(partial(_add, compile))}(loops, {term})")
    with code.block(f"if loops and id({term}) in loops"):
        code.line(f"{memory}, fuel = loops[id({term})][0]({memory}, fuel, mark)")
