"""Compiles big-step rules to a loop with a stack of its own.

The loop has a goal (`g` and its memory `gm`), an answer (`t` and `m`, with derivation `d`) and a
continuation `k`, which holds for each waiting premise its number, the goal and earlier answers.
A last premise whose answer is the rule's own takes no room in `k`.

With a memory, `k` is a linked list of tuples. Without one there is so little to keep that a flat
list is faster, as it gives the garbage collector nothing to look at.
"""

from collections.abc import Callable
from functools import partial

from denote.core.compiler.codegen import GOING_DOWN, GOING_UP, Code, Jumps, Places
from denote.core.compiler.decisions import Decision
from denote.core.compiler.rounds.by_big_steps import rounds_by_big_steps
from denote.core.compiler.rounds.hot_loops import go_round
from denote.core.inference.derivations import Derivation
from denote.core.inference.judgments import BIG_STEP, Condition, Judgment, Relation, has_memory
from denote.core.inference.overlap import always_answers, rules_for, subject
from denote.core.inference.rules import Rule, Rules
from denote.core.syntax.memory import Memory, join, split
from denote.core.syntax.operations import calls_in
from denote.core.syntax.patterns import Meta
from denote.core.syntax.terms import Node

Run = Callable[
    [Node, Memory | None, int], tuple[bool, Node | None, Memory | None, Derivation | None, int]
]
"""From a goal and fuel to: whether it was derived; the answer, or else the goal that no rule
derives; the derivation, if recorded; and the fuel left, negative if it ran out."""

_FAIL = "return False, g, gm, None, fuel"


def _record(
    rule: str,
    goal: tuple[Node, Memory | None],
    answer: tuple[Node | None, Memory | None],
    *premises: Derivation,
) -> Derivation:
    return Derivation(rule, Judgment._make(join(*goal), BIG_STEP, join(*answer)), premises)


class BigStepCompiler:
    """If `recording`, the loop also builds the derivation."""

    def __init__(self, rules: Rules, trees: list[Decision], recording: bool) -> None:
        self.rules, self.trees, self.recording = rules, trees, recording
        self.code = Code(rules)
        self.flat = not any(has_memory(rule.conclusion.left) for rule in rules)
        self.resumptions: list[Callable[[], None]] = [
            partial(self.code.line, "return True, t, m, d, fuel")
        ]
        self.going_round: set[int] = set()
        self.waiting: dict[tuple[int, object], int] = {}

    def compile(self) -> Run:
        start = f"k = {'[0]' if self.flat else '0,'}; d = t = m = None"
        return self.code.main_loop("g, gm", start, self.ask, self.answer)

    def ask(self) -> None:
        code = self.code
        code.line("fuel -= 1")
        code.watch("g, gm, k", _FAIL, has_goals=True)
        terms = [subject(tree.rule.conclusion) for tree in self.trees]
        heads = [type(term) for term in terms if isinstance(term, Node)]
        for term in terms:
            if isinstance(term, Meta) and term.category:
                heads += term.category._checks
        code.by_class("g", list(dict.fromkeys(heads)), self.enter)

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
                self.follow(tree, places, GOING_DOWN)
            if not tests:
                return
        code.line(_FAIL)

    def answer(self) -> None:
        self.code.by_number("k.pop()" if self.flat else "k[0]", self.resumptions)

    def follow(self, tree: Decision, places: Places, jumps: Jumps) -> None:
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
            term, memory = (code.build(side, places) for side in split(premise._asked))
            keeps_memory = split(premise._asked)[1] == split(tree.rule.conclusion.left)[1]
            leave = f"g = {term}" if keeps_memory else f"g, gm = {term}, {memory}"
            leave += f"; {jumps.down}"
            if self.is_tail_call(tree, premise):
                if not self.flat and split(premise._asked)[0] == subject(tree.rule.conclusion):
                    self.going_round.add(id(tree))
                    code.line(f"gm = {memory}")
                    rounds = partial(rounds_by_big_steps, self.rules, self.trees, self.going_round)
                    go_round(code, rounds, "g", "gm")
                    leave = jumps.down
                code.line(leave)
                return
            leave = f"{self.wait(tree, places)}; {leave}"
            if self.try_axioms(premise, term, memory):
                with code.block("else"):
                    code.line(leave)
                code.line("fuel -= 1")
                self.branch(tree, places, jumps)
            else:
                code.line(leave)

    def is_tail_call(self, tree: Decision, premise: Relation) -> bool:
        rule = tree.rule
        return (
            not self.recording
            and len(tree.branches) == 1
            and tree.done == len(rule.given) - 1
            and rule.conclusion.right == premise._answer
            and self.cannot_refuse(rule, premise)
        )

    def cannot_refuse(self, rule: Rule, premise: Relation) -> bool:
        """Whether every answer to a premise has the form that it asks for."""
        others = rules_for(self.rules, subject(premise))
        return all(always_answers(rule, premise, other) for other in others)

    def try_axioms(self, premise: Relation, term: str, memory: str) -> bool:
        """Answer a premise on the spot where a rule without judgments does. Say if any might."""
        code = self.code
        axioms = [rule for rule in rules_for(self.rules, subject(premise)) if not rule.judgments]
        if not all(isinstance(subject(rule.conclusion), Node) for rule in axioms):
            return False  # Testing for a whole category twice costs more than it saves.
        if self.recording or not axioms or any(calls_in(premise._asked)):
            return False  # If no axiom fits, an operation would be called a second time.
        goal = code.fresh()
        code.line(f"{goal} = {term}")
        for index, rule in enumerate(axioms):
            places: Places = {}
            tests = code.tests(subject(rule.conclusion), goal, places)
            tests += code.side_tests(rule, memory, places)
            with code.block(f"{'elif' if index else 'if'} {' and '.join(tests) or 'True'}"):
                self.give(rule, places)
        return True

    def wait(self, tree: Decision, places: Places) -> str:
        """The statement that adds a tree's premise to the continuation."""
        roots = (place.partition(".")[0] for place in places.values())  # `t0` of `t0._1`.
        saved = list(dict.fromkeys(["g", *([] if self.flat else ["gm"]), *roots]))
        # What is saved has the same names wherever this premise is reached, so one case serves.
        key = id(tree), tuple(places.values())
        if key not in self.waiting:
            self.waiting[key] = len(self.resumptions)
            self.resumptions.append(partial(self.resume, tree, dict(places), saved))
        if self.flat:
            return "; ".join(f"k.append({each})" for each in (*saved, self.waiting[key]))
        return f"k = {self.waiting[key]}, k, {', '.join(saved)}"

    def resume(self, tree: Decision, places: Places, saved: list[str]) -> None:
        if self.flat:
            self.code.line("; ".join(f"{each} = k.pop()" for each in reversed(saved)))
        else:
            self.code.line(f"c, k, {', '.join(saved)} = k")
        self.branch(tree, places, GOING_UP)

    def branch(self, tree: Decision, places: Places, jumps: Jumps) -> None:
        """Go on by the form of the answer that is in `t` and `m`."""
        code, premise = self.code, tree.premise
        assert isinstance(premise, Judgment)
        names = f"t{tree.done}", f"m{tree.done}"
        if self.recording:
            code.line(f"d{tree.done} = d")
            places = places | {tree.done: f"d{tree.done}"}
        sure = len(tree.branches) == 1 and self.cannot_refuse(tree.rule, premise)
        for index, name in enumerate(names):
            is_named = any(split(pattern)[index] is not None for pattern in tree.branches)
            if is_named or not (sure or self.flat):
                code.line(f"{name} = {name[0]}")
        for pattern, branch in tree.branches.items():
            inner = dict(places)
            tests = code.answer_tests(pattern, (names[0], "" if self.flat else names[1]), inner)
            with code.when([] if sure else tests):
                self.follow(branch, inner, jumps)
        if not sure:
            code.line(_FAIL)

    def give(self, rule: Rule, places: Places) -> None:
        term, memory = (self.code.build(side, places) for side in split(rule.conclusion.right))
        self.code.line(f"t = {term}" if self.flat else f"t = {term}; m = {memory}")

    def conclude(self, rule: Rule, places: Places, jumps: Jumps) -> None:
        code = self.code
        self.give(rule, places)
        if self.recording:
            used = "".join(f", {places[i]}" for i in range(len(rule.given)) if i in places)
            name = code.constant(rule.name)
            code.line(f"d = {code.constant(_record)}({name}, (g, gm), (t, m){used})")
        code.line(jumps.up)
