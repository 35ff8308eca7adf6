"""Compiles a fixed point to a Python loop that keeps the memory's names in local variables.

What does not fit a plain loop, such as a call, is handed back to the machine. As in compiled
rules, users' names and functions reach the code as numbered constants.
"""

from collections.abc import Callable, Sequence
from operator import add, eq, ge, gt, le, lt, ne, neg, sub
from typing import Any, Final

from denote.core.base.sizes import MOST_BITS, bounded
from denote.core.compiler.script import Script
from denote.core.denotations.endings import (
    UNSET,
    Halt,
    NoResult,
    alike,
    checked,
    lifted,
    misused,
    unset,
)
from denote.core.denotations.meanings import (
    Compose,
    Cond,
    Constant,
    Fix,
    Identity,
    Lift,
    Meaning,
    Store,
    Variable,
)
from denote.core.symbolic.computations import Computation
from denote.core.syntax.memory import Memory

_MOST_NODES: Final = 3_000
_DEEPEST: Final = 12  # Python allows only 20 loops inside each other.
# On integers these give a truth value, or an integer that has gained one bit at most.
_NEED_NO_CHECK: Final = add, sub, neg, lt, le, eq, ne, ge, gt


def compile_loop(loop: Fix) -> tuple[Callable[..., object], Sequence[str]]:
    """A function of the machine, an environment and a memory, and the names that the environment
    must not bind."""
    # The first pass only finds the names, which the second must save and load as a whole.
    first = _LoopCompiler({}, {})
    first.write(loop)
    second = _LoopCompiler(first.locals, first.stored)
    second.write(loop)
    return second.code.function("run"), list(second.locals)


def _saved(memory: Memory, names: Sequence[str], values: Sequence[object]) -> Memory:
    for name, value in zip(names, values, strict=True):
        if value is not UNSET and memory._cells.get(name, UNSET) is not value:
            memory = memory._updated(name, value)
    return memory


class _LoopCompiler:
    """Wherever a method takes `known`, that holds the names which are surely set."""

    def __init__(self, locals: dict[str, str], stored: dict[str, str]) -> None:
        self.locals, self.stored = dict(locals), dict(stored)
        self.code = Script()
        self._nodes = self._depth = 0
        self._loops: set[Fix] = set()

    def write(self, loop: Fix) -> None:
        code = self.code
        with code.block("def run(machine, e, m)"):
            code.line("fuel = machine.fuel")
            self._load()
            self._loop(loop, is_outermost=True)

    def _local(self, name: str) -> str:
        return self.locals.setdefault(name, f"v{len(self.locals)}")

    def _load(self) -> None:
        constant = self.code.constant
        for name, local in self.locals.items():
            self.code.line(f"{local} = m._cells.get({constant(name)}, {constant(UNSET)})")

    def _memory(self) -> str:
        constant, values = self.code.constant, "".join(f"{v}, " for v in self.stored.values())
        return f"{constant(_saved)}(m, {constant(tuple(self.stored))}, ({values}))"

    def _raise(self, make: Callable[..., Halt], *arguments: str) -> str:
        return f"raise {self.code.constant(make)}({', '.join(arguments)})"

    def _has_room(self) -> bool:
        self._nodes += 1
        return self._nodes < _MOST_NODES and self._depth < _DEEPEST

    def _loop(self, loop: Fix, *, is_outermost: bool) -> None:
        code = self.code
        self._loops.add(loop)
        now = ["m._cells", *self.stored.values()][::-1]
        then = [code.fresh() for _ in now]
        mark, interval = code.fresh(), code.fresh()
        code.line(f"{' = '.join(then)} = machine; {interval} = 8")
        code.line(f"{mark} = fuel - 8 if fuel > 8 else 0")
        with code.block("while True"):
            code.line("fuel -= 1")
            # Brent's method finds a round that starts as an earlier one did.
            states = (f"({', '.join(each)},)" for each in (now, then))
            tests = [*map(" == ".join, zip(now, then, strict=True))]
            with code.when([*tests, f"{code.constant(alike)}({', '.join(states)})"]):
                code.line(self._raise(Halt, code.constant(NoResult.LOOPS)))
            with code.block(f"if fuel < {mark}"):
                code.line(f"if fuel < 0: {self._raise(Halt, code.constant(NoResult.FUEL))}")
                code.line(f"{', '.join(then)} = {', '.join(now)}")
                code.line(f"{interval} *= 2; {mark} = max(fuel - {interval}, 0)")
            self._last(loop.body, loop, set(), is_outermost)

    def _last(self, meaning: Meaning, loop: Fix, known: set[str], is_outermost: bool) -> None:
        """The rest of a round. Each way through it goes round again or leaves the loop."""
        code = self.code
        while type(meaning) is Compose and self._has_room():
            self._command(meaning.first, known)
            meaning = meaning.second
        if meaning is loop:
            code.line("continue")
        elif type(meaning) is Cond and self._has_room():
            self._choose(meaning, known, lambda m, k: self._last(m, loop, k, is_outermost))
        elif is_outermost:
            result = self._value(meaning, known)
            code.line(f"machine.fuel = fuel; return {result}")
        else:
            self._command(meaning, known)
            code.line("break")

    def _choose(
        self, cond: Cond, known: set[str], write: Callable[[Meaning, set[str]], object]
    ) -> None:
        code, test = self.code, self._value(cond.first, known)
        self._depth += 1
        if_true, if_false = set(known), set(known)
        with code.block(f"if {test} is True"):
            code.line("pass")
            write(cond.if_true, if_true)
        with code.block(f"elif {test} is False"):
            code.line("pass")
            write(cond.if_false, if_false)
        known &= if_true & if_false
        self._depth -= 1
        code.line(f"else: {self._raise(misused, test, code.constant('a truth value'))}")

    def _command(self, meaning: Any, known: set[str]) -> None:
        """Run a meaning that must give a memory, and go on in that memory."""
        code, pending = self.code, [meaning]
        while pending:
            meaning = pending.pop()
            kind = type(meaning) if self._has_room() else None
            if kind is Compose:
                pending += meaning.second, meaning.first
            elif kind is Store:
                value = self._value(meaning.first, known)
                self.stored[meaning.name] = self._local(meaning.name)
                code.line(f"{self._local(meaning.name)} = {value}")
                known.add(meaning.name)
            elif kind is Cond:
                self._choose(meaning, known, self._command)
            elif kind is Fix and meaning not in self._loops:
                self._depth += 1
                self._loop(meaning, is_outermost=False)
                self._depth -= 1
                known.clear()
            elif kind is not Identity:
                code.line(f"m = {self._by_machine(meaning)}")
                refusal = self._raise(misused, "m", code.constant("a memory"))
                code.line(f"if type(m) is not {code.constant(Memory)}: {refusal}")
                self._load()
                known.clear()

    def _value(self, meaning: Any, known: set[str]) -> str:
        """Run a meaning, and return the variable that holds its result."""
        code, kind = self.code, type(meaning) if self._has_room() else None
        if kind is Variable:
            local = self._local(meaning.name)
            if meaning.name not in known:
                refusal = self._raise(unset, code.constant(meaning.name))
                code.line(f"if {local} is {code.constant(UNSET)}: {refusal}")
                known.add(meaning.name)
            return local
        if kind is Constant and type(meaning.value) in (int, bool):
            return code.constant(meaning.value)
        result = code.fresh()
        if kind is Identity:
            code.line(f"{result} = {self._memory()}")
        elif kind is Cond:
            self._choose(meaning, known, lambda m, k: code.line(f"{result} = {self._value(m, k)}"))
        elif kind is Lift:
            self._depth += 1
            self._lift(meaning, [self._value(each, known) for each in meaning.operands], result)
            self._depth -= 1
        else:
            return self._by_machine(meaning)
        return result

    def _lift(self, lift: Lift, operands: list[str], result: str) -> None:
        code, listed = self.code, "".join(f"{each}, " for each in operands)
        with code.block(f"if {' and '.join(f'type({x}) is int' for x in operands) or 'True'}"):
            function = lift.function
            function = function.compiled if isinstance(function, Computation) else function
            code.line(f"{result} = {code.constant(function)}({listed})")
            if not any(lift.function is it for it in _NEED_NO_CHECK):
                is_small = f"type({result}) is int and {result}.bit_length() <= {MOST_BITS}"
                check = f"{code.constant(checked)}({code.constant(bounded)}({result}, ({listed})))"
                code.line(f"if not ({is_small} or type({result}) is bool): {result} = {check}")
        code.line(f"else: {result} = {code.constant(lifted)}({code.constant(lift)}, ({listed}))")

    def _by_machine(self, meaning: Meaning) -> str:
        code, result = self.code, self.code.fresh()
        call = f"machine.run({code.constant(meaning)}, e, {self._memory()})"
        code.line(f"machine.fuel = fuel; {result} = {call}; fuel = machine.fuel")
        return result
