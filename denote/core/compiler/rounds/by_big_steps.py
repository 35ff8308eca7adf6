"""A loop's round as a derivation, whose goals are parts of the loop."""

from collections.abc import Container, Sequence
from typing import Any, Final

from denote.core.compiler.codegen import Code, Places
from denote.core.compiler.decisions import Decision
from denote.core.compiler.rounds.hot_loops import HAND_BACK, MOST_FUEL_A_ROUND, Rounds, rounds_of
from denote.core.inference.judgments import Condition
from denote.core.inference.rules import Rules
from denote.core.syntax.memory import Memory, split
from denote.core.syntax.operations import calls_in, instantiate, metas_in
from denote.core.syntax.patterns import Bindings, match
from denote.core.syntax.terms import Node

_DEEPEST: Final = 25  # Python allows 100 levels of indentation.


def rounds_by_big_steps(
    rules: Rules, trees: Sequence[Decision], going_round: Container[int], loop: Node
) -> Rounds:
    """`going_round` has the ids of the decisions whose last premise is about their own term."""
    code = Code(rules)
    return rounds_of(code, lambda: _RoundWriter(code, trees, going_round).goal(loop, "gm", None, 0))


class _RoundWriter:
    def __init__(self, code: Code, trees: Sequence[Decision], going_round: Container[int]) -> None:
        self._code, self._trees, self._going_round, self._goals = code, trees, going_round, 0

    def goal(self, term: Node, memory: str, answer: tuple[str, str] | None, depth: int) -> None:
        """Put a goal's answer in two variables. With none, it is the answer of the whole round."""
        code, self._goals = self._code, self._goals + 1
        if self._goals >= MOST_FUEL_A_ROUND or depth >= _DEEPEST:
            return code.line(HAND_BACK)
        for tree in self._trees:
            pattern, held = split(tree.rule.conclusion.left)
            if (known := match(pattern, term)) is not None:
                places: Places = {meta: code.constant(it) for meta, it in known.items()}
                places[pattern] = code.constant(term)
                if not code.tests(held, memory, places, Memory):
                    code.line("fuel -= 1")
                    return self._follow(tree, places, known, answer, depth)
                break
        return code.line(HAND_BACK)

    def _follow(
        self,
        tree: Decision,
        places: Places,
        known: Bindings,
        answer: tuple[str, str] | None,
        depth: int,
    ) -> None:
        code, premise = self._code, tree.premise
        if premise is None:
            if not answer:
                return code.line(HAND_BACK)
            sides = [code.build(it, places) for it in split(tree.rule.conclusion.right)]
            return code.line("; ".join(map("{} = {}".format, answer, sides)))
        if isinstance(premise, Condition):
            plain: Bindings = {m: it for m, it in known.items() if type(it) is str}
            value = instantiate(premise.value, plain, compute=False)
        else:
            asked, held = split(premise._asked)
            if any(calls_in(asked)) or not known.keys() >= {*metas_in(asked)}:
                return code.line(HAND_BACK)
            memory, result = code.fresh(), (code.fresh(), code.fresh())
            code.line(f"{memory} = {code.build(held, places)}")
            if id(tree) in self._going_round:  # A loop inside this one has rounds of its own.
                return code.line(HAND_BACK if answer else f"gm = {memory}; continue")
            term: Any = instantiate(asked, known)
            self.goal(term, memory, result, depth + 1)
        for index, (pattern, branch) in enumerate(tree.branches.items()):
            inner = dict(places)
            if isinstance(premise, Condition):
                tests = code.condition(Condition._make(pattern, value), inner)
            else:
                tests = code.answer_tests(pattern, result, inner)
            if len(tree.branches) == 1:
                code.line(f"if not ({' and '.join(tests) or True}): {HAND_BACK}")
                return self._follow(branch, inner, known, answer, depth)
            with code.block(f"{'elif' if index else 'if'} {' and '.join(tests) or True}"):
                self._follow(branch, inner, known, answer, depth + 1)
        return code.line(f"else: {HAND_BACK}")
