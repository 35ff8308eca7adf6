"""Decodes bytecode, on those Pythons where the tests have checked how it is read.

Each version may give an old instruction a new meaning, and a misreading can prove what is false.
"""

import dis
import sys
from collections.abc import Iterator
from functools import lru_cache
from types import CodeType
from typing import Any, Final, NamedTuple

PYTHONS: Final = ("3.11", "3.12", "3.13", "3.14", "3.15")
"""The final releases of these versions of CPython. `.ci/run` tests each."""


def _untested(implementation: str, version: Any) -> str:
    number, is_final = f"{version[0]}.{version[1]}", version[3] == "final"
    if implementation == "cpython" and number in PYTHONS and is_final:
        return ""
    name = "Python" if implementation == "cpython" else implementation
    return (
        f"denote reads functions only on CPython {PYTHONS[0]} to {PYTHONS[-1]}, "
        f"and this is {name} {number}{'' if is_final else f' {version[3]}'}"
    )


UNTESTED = _untested(sys.implementation.name, sys.version_info)
"""Why no bytecode is read on the Python that is running, or "" if it is."""


class Program(NamedTuple):
    """`growth` has, for each instruction, how the stack grows if it goes on and if it jumps."""

    instructions: list[dis.Instruction]
    index_at: dict[int, int]
    handlers: list[Any]
    growth: list[tuple[int, int]]

    @property
    def catches(self) -> bool:
        """Whether it has a `try` or a `with`."""
        return any(op.opname == "PUSH_EXC_INFO" for op in self.instructions)


@lru_cache(maxsize=1024)
def program(code: CodeType) -> Program:
    bytecode: Any = dis.Bytecode(code)
    instructions = list(bytecode)
    offsets = {each.offset: index for index, each in enumerate(instructions)}
    growth = [(_growth(op, jumps=False), _growth(op, jumps=True)) for op in instructions]
    return Program(instructions, offsets, bytecode.exception_entries, growth)


def _growth(op: dis.Instruction, *, jumps: bool) -> int:
    # Python 3.11 counts the arguments of a `CALL` under the `PRECALL` before it.
    if op.opname in ("PRECALL", "CALL"):
        return 0 if op.opname == "PRECALL" else -1 - (op.arg or 0)
    return dis.stack_effect(op.opcode, op.arg, jump=jumps)


def constants(code: CodeType) -> Iterator[object]:
    """From Python 3.14 on, the small integers are in the instructions."""
    yield from code.co_consts
    if not UNTESTED:
        pairs = zip(code.co_code[::2], code.co_code[1::2], strict=True)
        yield from (n for opcode, n in pairs if dis.opname[opcode] == "LOAD_SMALL_INT")
