"""Compiles step rules to a loop that keeps the evaluation context between steps.

The loop has a term `t`, a memory `m` and a context `k`, a linked list of tuples `(frame's number,
outer context, *the frame's other fields)`. It goes down into `t` until an axiom fires, and up out
of `k` once `t` has no step. `t` is `None` when a step ended in a bare memory.
"""

from collections.abc import Callable, Iterator
from functools import cached_property, partial
from typing import Any

from denote.core.compiler.codegen import GOING_DOWN, GOING_UP, Code, Jumps, Places
from denote.core.compiler.contexts import Contexts, head
from denote.core.compiler.rounds.by_small_steps import rounds_by_small_steps, unrolls
from denote.core.compiler.rounds.hot_loops import go_round
from denote.core.inference.overlap import keeps_memory, may_step, rules_for, subject
from denote.core.inference.rules import Rule, Rules
from denote.core.syntax.memory import Memory, Phrase, join, split
from denote.core.syntax.patterns import Category, Meta, is_ground
from denote.core.syntax.terms import Node

Context = tuple[Any, ...] | None
State = tuple[Node | None, Memory | None, Context]
Run = Callable[[Node, Memory | None, int], tuple[Node | None, Memory | None, int]]
"""From a term, a memory and fuel to the normal form and the fuel left, negative if it ran out."""


class StepMachine:
    """Compiled step rules: `run` gives the end of a run, and `states` each state after a step."""

    def __init__(self, rules: Rules, contexts: Contexts, values: Category[Any]) -> None:
        self._compiler = partial(_StepCompiler, rules, contexts, values)
        self.run: Run = self._compiler(tracing=False).compile()

    @cached_property
    def _traced(self) -> tuple[Callable[..., Iterator[State]], list[tuple[type[Node], int]]]:
        compiler = self._compiler(tracing=True)
        return compiler.compile(), compiler.shapes()

    def states(self, term: Node, memory: Memory | None) -> Iterator[State]:
        return self._traced[0](term, memory, 0)

    def plug(self, term: Node | None, memory: Memory | None, context: Context) -> Phrase:
        """A state as one phrase, with its term in its context."""
        shapes = self._traced[1]
        while context is not None:
            number, context, *others = context
            cls, hole = shapes[number]
            term = cls._make(*others[:hole], term, *others[hole:])
        return join(term, memory)


class _StepCompiler:
    def __init__(
        self, rules: Rules, contexts: Contexts, values: Category[Any], *, tracing: bool
    ) -> None:
        self.rules, self.contexts, self.tracing = rules, contexts, tracing
        self.values = None if may_step(rules, Meta("v", values.sort, values)) else values
        self.code = Code(rules)
        self.resumptions: list[tuple[Rule, frozenset[int]]] = []
        """Each frame as the loop meets it: its rule, and the fields known to have no step."""
        self.ends_normal = {
            rule.name
            for rule in rules
            if (term := split(rule.conclusion.right)[0]) is None or not may_step(rules, term)
        }

    def shapes(self) -> list[tuple[type[Node], int]]:
        return [(type(head(r)), self.contexts.frames[r.name].hole) for r, _ in self.resumptions]

    def compile(self) -> Callable[..., Any]:
        return self.code.main_loop("t, m", "k = None", self.go_down, self.go_up)

    def go_down(self) -> None:
        if not self.tracing:
            self.code.watch("t, m, k", "return t, m, fuel")
        self.code.by_class("t", list(self.contexts.rules), self.enter)

    def enter(self, cls: type[Node]) -> None:
        if cls not in self.contexts.rules:
            self.code.line(GOING_DOWN.up)
            return
        fields = [self.code.fresh() for _ in cls._fields]
        if not self.tracing and any(map(unrolls, self.contexts.rules[cls])):
            go_round(self.code, partial(rounds_by_small_steps, self.rules), "t", "m")
        for index, field in enumerate(fields):
            self.code.line(f"{field} = t._{index}")
        self.choose(cls, fields, frozenset(), "t", GOING_DOWN)

    def go_up(self) -> None:
        code = self.code
        with code.block("if k is None"):
            if self.tracing:
                code.line("if t is None: yield t, m, k")
            code.line("return" if self.tracing else "return t, m, fuel")
        code.by_number("k[0]", (partial(self.resume, *it) for it in self.resumptions))

    def resume(self, rule: Rule, normal: frozenset[int]) -> None:
        code, cls, frame = self.code, type(head(rule)), self.contexts.frames[rule.name]
        fields = [code.fresh() for _ in cls._fields]
        code.line(f"{', '.join(['c', 'k', *_others(fields, frame.hole)])} = k")
        if frame.finish:
            with code.block("if t is None"):
                places: Places = {frame.finish.judgments[0].right: "m"}
                code.field_tests(head(frame.finish), fields, places)
                self.conclude(frame.finish, places, GOING_UP, unfold=False)
        code.line(f"{fields[frame.hole]} = t")
        self.choose(cls, fields, normal, None, GOING_UP)

    def choose(
        self,
        cls: type[Node],
        fields: list[str],
        normal: frozenset[int],
        whole: str | None,
        jumps: Jumps,
        unfold: bool = True,
    ) -> None:
        """Try the rules on a term that is given by its fields, and is only built if need be."""
        code = self.code
        for rule in self.contexts.rules[cls]:
            frame = self.contexts.frames.get(rule.name)
            if frame and frame.hole in normal:
                continue
            places: Places = {head(rule): whole} if whole else {}
            tests = code.field_tests(head(rule), fields, places)
            tests += code.side_tests(rule, "m", places)
            if frame and self.values:
                sort = cls._fields[frame.hole].sort
                if any(issubclass(type(form), sort) for form in self.values._forms):
                    tests.append(f"not {code.membership(self.values, fields[frame.hole], sort)}")
            with code.when(tests):
                if frame:
                    self.descend(rule, fields, normal | {frame.hole}, jumps, unfold)
                else:
                    code.line("fuel -= 1")
                    self.conclude(rule, places, jumps, unfold)
            if not tests:
                return
        if not whole:
            code.line(f"t = {code.node(cls, fields)}")
        code.line(jumps.up)

    def descend(
        self, rule: Rule, fields: list[str], normal: frozenset[int], jumps: Jumps, unfold: bool
    ) -> None:
        code, hole = self.code, self.contexts.frames[rule.name].hole
        if not self.tracing and (leaf := next(self.leaves(subject(rule.judgments[0])), None)):
            # One step leaves the hole normal, so no frame is needed.
            places: Places = {}
            tests = code.tests(head(leaf), fields[hole], places)
            tests += code.side_tests(leaf, "m", places)
            with code.when(tests):
                code.line("fuel -= 1")
                code.line(f"{fields[hole]} = {code.build(split(leaf.conclusion.right)[0], places)}")
                self.choose(type(head(rule)), fields, normal, None, jumps, unfold)
        if (rule, normal) not in self.resumptions:
            self.resumptions.append((rule, normal))
        number = self.resumptions.index((rule, normal))
        code.line(f"k = {', '.join([str(number), 'k', *_others(fields, hole)])}")
        code.line(f"t = {fields[hole]}")
        code.line(jumps.down)

    def leaves(self, pattern: object) -> Iterator[Rule]:
        """The sole axioms of constructors without subterms that take them to a normal term."""
        return (
            rule
            for rule in rules_for(self.rules, pattern)
            if self.contexts.rules.get(type(head(rule))) == [rule]
            and not head(rule)._subterms
            and rule.name in self.ends_normal
            and keeps_memory(rule)
            and split(rule.conclusion.right)[0] is not None
        )

    def conclude(self, rule: Rule, places: Places, jumps: Jumps, unfold: bool) -> None:
        """Put the right side of a rule that fires into `t` and `m`."""
        code = self.code
        term, memory = split(rule.conclusion.right)
        if (
            unfold
            and not self.tracing
            and isinstance(term, Node)
            and not is_ground(term)
            and type(term) in self.contexts.rules
            and keeps_memory(rule)
        ):
            # The new term's constructor is known, so its rules are tried before it is built.
            fields = [code.fresh() for _ in term._fields]
            for field, part in zip(fields, term._parts(), strict=True):
                code.line(f"{field} = {code.build(part, places)}")
            self.choose(type(term), fields, frozenset(), None, jumps, unfold=False)
            return
        built = code.build(term, places)
        if memory is not None and not keeps_memory(rule):
            code.line(f"t, m = {built}, {code.build(memory, places)}")
        else:
            code.line(f"t = {built}")
        if self.tracing and term is not None:
            code.line("yield t, m, k")
        code.line(jumps.up if rule.name in self.ends_normal else jumps.down)


def _others(fields: list[str], hole: int) -> list[str]:
    return fields[:hole] + fields[hole + 1 :]
