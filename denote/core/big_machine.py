"""Compiles big-step rules to a loop with a stack of its own.

The loop has a goal (`g` and its memory `gm`), an answer (`t` and `m`, with derivation `d`) and a
continuation `k`, a linked list of tuples `(number of the waiting premise, outer continuation, g,
gm, *earlier answers)`. A last premise whose answer is the rule's own takes no room in `k`.
"""

import re
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from denote.core.codegen import Code, Places
from denote.core.decisions import Decision
from denote.core.derivations import Derivation
from denote.core.memory import Memory, join, split
from denote.core.overlap import always_answers, rules_for, subject
from denote.core.patterns import Meta
from denote.core.rules import BIG_STEP, Condition, Judgment, Rule, Rules
from denote.core.terms import Node

Run = Callable[
    [Node, Memory | None, int], tuple[bool, Node | None, Memory | None, Derivation | None, int]
]
"""From a goal and fuel to: whether it was derived; the answer, or else the goal that no rule
derives; the derivation, if recorded; and the fuel left, negative if it ran out."""

_FAIL = "return False, g, gm, None, fuel"


class _Jumps(NamedTuple):
    """The statements that go on with a new goal, and with an answer."""

    ask: str
    answer: str


_WHILE_ASKING, _WHILE_ANSWERING = _Jumps("continue", "break"), _Jumps("break", "continue")


def compile_big_step(rules: Rules, trees: list[Decision], *, recording: bool) -> Run:
    """The loop for these rules. If `recording`, it also builds the derivation."""
    return _Compiler(rules, trees, recording).compile()


def _record(
    rule: str,
    goal: tuple[Node, Memory | None],
    answer: tuple[Node | None, Memory | None],
    *premises: Derivation,
) -> Derivation:
    return Derivation(rule, Judgment._make(join(*goal), BIG_STEP, join(*answer)), premises)


class _Compiler:
    def __init__(self, rules: Rules, trees: list[Decision], recording: bool) -> None:
        self.rules, self.trees, self.recording = rules, trees, recording
        self.code = Code(rules)
        self.resumptions: list[Callable[[], None]] = []
        self.waiting: dict[tuple[int, object], int] = {}

    def compile(self) -> Run:
        code = self.code
        with code.block("def run(g, gm, fuel)"):
            code.line("k = d = t = m = None")
            with code.block("while True"):
                with code.block("while True"):
                    self.ask()
                with code.block("while True"):
                    self.answer()
        run: Run = code.function("run")
        return run

    def ask(self) -> None:
        code = self.code
        code.line("fuel -= 1")
        code.line(f"if fuel < 0: {_FAIL}")
        terms = [subject(tree.rule.conclusion) for tree in self.trees]
        heads = [type(term) for term in terms if isinstance(term, Node)]
        for term in terms:
            if isinstance(term, Meta) and term.category:
                heads += term.category._checks
        classes = list(dict.fromkeys(heads))
        numbers = code.constant({cls: number for number, cls in enumerate(classes)})
        code.line(f"c = {numbers}.get(type(g), {len(classes)})")
        code.switch("c", [partial(self.enter, cls) for cls in (*classes, object)])

    def enter(self, cls: type) -> None:
        """Find the tree for a goal of class `cls`; `object` stands for all other classes."""
        code = self.code
        for tree in self.trees:
            term, memory = split(tree.rule.conclusion.left)
            places: Places = {}
            if isinstance(term, Meta) and term.category:
                if cls not in term.category._checks:
                    continue
                places[term] = "g"
                tests = [code.membership(term.category, "g", cls)]
            elif isinstance(term, Meta) or type(term) is cls:
                tests = code.tests(term, "g", places, cls)
            else:
                continue
            if memory is not None:
                tests += code.tests(memory, "gm", places, Memory)
            with code.when(tests):
                self.follow(tree, places, _WHILE_ASKING)
            if not tests:
                return
        code.line(_FAIL)

    def answer(self) -> None:
        code = self.code
        code.line("if k is None: return True, t, m, d, fuel")
        cases = []
        for resume in self.resumptions:  # Writing one may add more.
            with code.aside() as lines:
                resume()
            cases.append(partial(code.paste, lines))
        if cases:
            code.line("c = k[0]")
            code.switch("c", cases)

    def follow(self, tree: Decision, places: Places, jumps: _Jumps) -> None:
        """Write the rest of a tree. Every way through it ends in a jump or a failure."""
        code, premise = self.code, tree.premise
        if premise is None:
            self.conclude(tree.rule, places, jumps)
        elif isinstance(premise, Condition):
            for pattern, branch in tree.branches.items():
                inner = dict(places)
                with code.when(code.condition(Condition(pattern, premise.value), inner)):
                    self.follow(branch, inner, jumps)
            code.line(_FAIL)
        else:
            term, memory = (code.build(side, places) for side in split(premise.left))
            leave = f"g, gm = {term}, {memory}; {jumps.ask}"
            if self.is_tail_call(tree, premise):
                code.line(leave)
                return
            leave = f"k = {self.frame(tree, places)}; {leave}"
            if self.try_axioms(premise, term, memory):
                with code.block("else"):
                    code.line(leave)
                code.line("fuel -= 1")
                self.branch(tree, places, jumps)
            else:
                code.line(leave)

    def is_tail_call(self, tree: Decision, premise: Judgment) -> bool:
        rule = tree.rule
        return (
            not self.recording
            and len(tree.branches) == 1
            and tree.done == len(rule.given) - 1
            and rule.conclusion.right == premise.right
            and self.cannot_refuse(rule, premise)
        )

    def cannot_refuse(self, rule: Rule, premise: Judgment) -> bool:
        """Whether every answer to a premise has the form that it asks for."""
        others = rules_for(self.rules, subject(premise))
        return all(always_answers(rule, premise, other) for other in others)

    def try_axioms(self, premise: Judgment, term: str, memory: str) -> bool:
        """Answer a premise on the spot where a rule without judgments does. Say if any might."""
        code = self.code
        axioms = [rule for rule in rules_for(self.rules, subject(premise)) if not rule.judgments]
        if self.recording or not axioms or "(" in term + memory:
            return False
        goal = code.fresh()
        code.line(f"{goal} = {term}")
        for index, rule in enumerate(axioms):
            places: Places = {}
            left = zip(split(rule.conclusion.left), (goal, memory), (object, Memory), strict=True)
            tests = [t for p, at, s in left if p is not None for t in code.tests(p, at, places, s)]
            for condition in rule.given:
                assert isinstance(condition, Condition)
                tests += code.condition(condition, places)
            with code.block(f"{'elif' if index else 'if'} {' and '.join(tests) or 'True'}"):
                self.give(rule, places)
        return True

    def frame(self, tree: Decision, places: Places) -> str:
        """The tuple that waits for the answer to a tree's premise."""
        roots = (re.split(r"\W", place)[0] for place in places.values())
        saved = ", ".join(dict.fromkeys(["g", "gm", *roots]))
        # What is saved has the same names wherever this premise is reached, so one case serves.
        key = id(tree), tuple(places.values())
        if key not in self.waiting:
            self.waiting[key] = len(self.resumptions)
            self.resumptions.append(partial(self.resume, tree, dict(places), saved))
        return f"{self.waiting[key]}, k, {saved}"

    def resume(self, tree: Decision, places: Places, saved: str) -> None:
        self.code.line(f"c, k, {saved} = k")
        self.branch(tree, places, _WHILE_ANSWERING)

    def branch(self, tree: Decision, places: Places, jumps: _Jumps) -> None:
        """Go on by the form of the answer that is in `t` and `m`."""
        code, premise = self.code, tree.premise
        assert isinstance(premise, Judgment)
        names = f"t{tree.done}", f"m{tree.done}"
        if self.recording:
            code.line(f"d{tree.done} = d")
            places = places | {tree.done: f"d{tree.done}"}
        sure = len(tree.branches) == 1 and self.cannot_refuse(tree.rule, premise)
        for pattern, branch in tree.branches.items():
            inner, tests = dict(places), []
            for side, name, sort in zip(split(pattern), names, (object, Memory), strict=True):
                if side is None:
                    tests.append(f"{name[0]} is None")
                else:
                    code.line(f"{name} = {name[0]}")
                    tests += [f"{name} is not None", *code.tests(side, name, inner, sort)]
            with code.when([] if sure else tests):
                self.follow(branch, inner, jumps)
        if not sure:
            code.line(_FAIL)

    def give(self, rule: Rule, places: Places) -> None:
        term, memory = (self.code.build(side, places) for side in split(rule.conclusion.right))
        self.code.line(f"t = {term}; m = {memory}")

    def conclude(self, rule: Rule, places: Places, jumps: _Jumps) -> None:
        code = self.code
        self.give(rule, places)
        if self.recording:
            used = "".join(f", {places[i]}" for i in range(len(rule.given)) if i in places)
            name = code.constant(rule.name)
            code.line(f"d = {code.constant(_record)}({name}, (g, gm), (t, m){used})")
        code.line(jumps.answer)
