"""A law about meanings with a memory, and the lemma on what each sort of term can give."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, Final

from denote.core.definition import Definition
from denote.core.denotations import meanings
from denote.core.denotations.equation_trees import read_equations
from denote.core.inference.rules import Rules
from denote.core.symbolic import bytecode
from denote.core.symbolic.unknowns import Leaf, Result, Unread, leaves
from denote.core.syntax.memory import Memory
from denote.core.syntax.operations import metas_in
from denote.core.syntax.patterns import Meta
from denote.core.syntax.terms import Node, bottom_up, children, subterm_fields
from denote.proof.kernel.cases import Fact, Obligation, establish, seems_to_hold
from denote.proof.kernel.combinator_meanings import combinators_in, with_environments
from denote.proof.kernel.configurations import Shape
from denote.proof.kernel.theory import Theory
from denote.proof.laws.outcomes import (
    BOTTOM,
    FUNCTION,
    INTEGER,
    MEMORY,
    STORE,
    TRUTH,
    UNKNOWN,
    WRONG,
    AnyMeaning,
    OutcomeSorts,
    SymbolicRun,
    is_one_of,
)  # fmt: skip
from denote.proof.smt.formulas import STR, TRUE, Expr, Inexpressible, and_, eq, not_
from denote.proof.smt.solver import Session
from denote.proof.smt.translation import class_of

_SHAPES: Final = {int: INTEGER, bool: TRUTH, meanings.Function: FUNCTION, Memory: MEMORY}
_WORDS: Final = {
    **{INTEGER: "an integer", TRUTH: "a truth value", FUNCTION: "a function"},
    **{MEMORY: "a memory", WRONG: "Wrong", BOTTOM: "⊥"},
}
_OF_LOOPS: Final = MEMORY, WRONG, BOTTOM


class LawTheory(Theory):
    """The equations alone. A metavariable stands for a term that binds and calls nothing."""

    def __init__(self, definition: Definition) -> None:
        super().__init__(replace(definition, rules=Rules(), has_memory=False), Session())
        self.definition, self._interpret = definition, definition.denotational.interpret
        if self._interpret.domains != (meanings.Meaning,):
            raise Inexpressible("the meanings are not built from the combinators")
        self._readings = {
            cls: [*read_equations(self._interpret, cls, sees_leaves=True)]
            for cls in definition.programs
        }
        left_out = with_environments(definition)
        self._fragment = [cls for cls in definition.programs if cls not in left_out]
        stored = definition.stored_values
        forms = (shape for form in stored._forms for shape in self._shapes_of_value(type(form)))
        self.outcomes = OutcomeSorts(self, list(dict.fromkeys(forms)))
        self._asked: dict[object, Expr] = {}  # What each name holds, and each metavariable gives.

    def modelled(self) -> Iterator[tuple[dict[str, Any], dict[Meta, Any]]]:
        """What each model of an open case puts in the memory, and has each metavariable give.

        Each is the class of an element, with the element itself or 0.
        """
        classes = {shape.name: cls for cls, shape in _SHAPES.items()}
        for hint in self.hints:
            data: Any = {key: hint.model.get(it, ("",)) for key, it in self._asked.items()}
            found = {
                key: (cls, it[1][0] if cls in (int, bool) else 0)
                for key, it in data.items()
                if (cls := classes.get(it[0]))
            }
            yield {k: it for k, it in found.items() if type(k) is str}, found

    def _ends(self, cls: type[Node]) -> Iterator[Leaf]:
        return (leaf for each in self._readings[cls] for leaf in leaves(each.reading.tree))

    def _shapes_of_value(self, cls: type[Node]) -> Iterator[Shape]:
        for leaf in self._ends(cls):
            meaning = leaf.value if isinstance(leaf, Result) else None
            if isinstance(meaning, meanings.Abstraction):
                yield FUNCTION
            elif isinstance(meaning, meanings.Constant) and class_of(meaning.value) in (int, bool):
                yield _SHAPES[class_of(meaning.value)]
            else:
                why = f"a memory may hold a {cls.__name__}, which is not plain data"
                raise Inexpressible(bytecode.UNTESTED or why)

    def _below(self, sorts: Sequence[type]) -> tuple[list[type], list[type[Node]]]:
        """These sorts and those of their parts, and the constructors of them all."""
        found = list(dict.fromkeys(sorts))
        for sort in found:
            fields = (f for cls in self._fragment if issubclass(cls, sort) for f in cls._fields)
            found += {
                f.sort: None for f in fields if issubclass(f.sort, Node) and f.sort not in found
            }
        return found, [cls for cls in self._fragment if issubclass(cls, tuple(found))]

    def _uses(self, sort: type, combinator: type) -> bool:
        ends = (it for cls in self._below([sort])[1] for it in self._ends(cls))
        values = tuple(it.value for it in ends if isinstance(it, Result))
        return any(isinstance(it, combinator) for it in combinators_in(values))

    def _least_shapes(self, sorts: Sequence[type]) -> dict[type, list[Shape]]:
        """For each sort, the results that some equation can give if its parts keep to theirs."""
        ends = {sort: [WRONG, *[BOTTOM] * self._uses(sort, meanings.Fix)] for sort in sorts}
        shapes, has_grown = dict(ends), True
        while has_grown:
            has_grown = False
            for cls in self._below(sorts)[1]:
                run, _, outcomes = self._outcomes_of(cls, shapes)
                for sort in (it for it in sorts if issubclass(cls, it)):
                    lacking = [it for it in _SHAPES.values() if it not in shapes[sort]]
                    if self._may_give(run, outcomes, lacking):
                        never = [it for it in lacking if not self._may_give(run, outcomes, [it])]
                        has_grown |= never != lacking
                        shapes[sort] = [it for it in _SHAPES.values() if it not in never]
                        shapes[sort] += ends[sort]
        return shapes

    def _may_give(self, run: SymbolicRun, outcomes: list[Expr], shapes: list[Shape]) -> bool:
        never = and_(*(not_(is_one_of(shapes, it)) for it in outcomes))
        case = Obligation("", (), TRUE, never, facts=list(run.facts), rounds=0)
        return never.text != "true" and not seems_to_hold(self, case)

    def _outcomes_of(
        self, cls: type[Node], shapes: dict[type, list[Shape]]
    ) -> tuple[SymbolicRun, Expr, list[Expr]]:
        """What each equation for a constructor gives in any memory, if its parts have `shapes`."""
        parts = [self._part(cls._fields[i].sort, shapes) for i in subterm_fields(cls)]
        run = SymbolicRun(self.outcomes, _OF_LOOPS, [self.session.variable(STR)], parts)
        run.unfolds, memory = 0, self.session.variable(STORE)
        trees = (self.encoding.calls.confirmer.confirmed(it.reading) for it in self._readings[cls])
        return run, memory, [run.equation(tree, memory) for tree in trees]

    def _part(self, sort: type, shapes: dict[type, list[Shape]]) -> AnyMeaning:
        only_reads = not any(self._uses(sort, it) for it in (meanings.Store, meanings.Identity))
        return AnyMeaning(self.outcomes.any_meaning(), shapes[sort], only_reads=only_reads)

    def _sorts_have_shapes(self, shapes: dict[type, list[Shape]]) -> Fact:
        def cases() -> Iterator[Obligation]:
            for cls in self._below(list(shapes))[1]:
                run, memory, outcomes = self._outcomes_of(cls, shapes)
                goals = (
                    run.within(its, memory, outcome)
                    for outcome in outcomes
                    for sort, its in shapes.items()
                    if issubclass(cls, sort)
                )
                goal = and_(*goals, *run.loop_goals())
                yield Obligation(cls.__name__, (), TRUE, goal, facts=list(run.facts), rounds=0)

        gives = (
            f"{s.__name__} gives {' or '.join(map(_WORDS.__getitem__, it))}"
            for s, it in shapes.items()
        )
        statement = f"{'; '.join(gives)}; a name that is set stays set"
        return establish(self, statement, "induction on terms and on approximants", cases())

    def law(self, statement: str, left: Any, right: Any, *, by_rounds: bool) -> Fact:
        """With `by_rounds`, both sides are loops, and their functionals are to be the same."""
        metas = list(dict.fromkeys((*metas_in(left), *metas_in(right))))
        for meta in (it for it in metas if it.category or not issubclass(it.sort, Node)):
            raise Inexpressible(f"{meta.name} does not stand for all terms of a sort")
        shapes = self._least_shapes(self._below([meta.sort for meta in metas])[0])
        using = [self._sorts_have_shapes(shapes)] if metas else []
        known: dict[object, Any] = {meta: self._part(meta.sort, shapes) for meta in metas}
        first, second = (self._meaning(side, known) for side in (left, right))
        texts = (it for t in known if isinstance(t, Node) for it in t._parts() if type(it) is str)
        named = {it: self.encoding.constant(it) for it in texts}
        names = list(named.values())
        memory = self.session.variable(STORE)

        def cases() -> Iterator[Obligation]:
            run = SymbolicRun(self.outcomes, _OF_LOOPS, names[:20])
            sides = first, second
            if by_rounds:
                inner = combinators_in(
                    tuple(known[it] for side in (left, right) for it in children(side))
                )
                if {*sides} & {*inner} or {*map(type, sides)} != {meanings.Fix}:
                    raise Inexpressible("the sides are not two loops apart from each other")
                run.loops[first] = run.loops[second] = AnyMeaning(
                    self.outcomes.any_meaning(), _OF_LOOPS
                )
                run.unfolds, sides = 0, (first.body, second.body)
            one, other = (run(side, memory) for side in sides)
            uses = {it.head: it for it in reversed(run.uses)}
            gives = {m: uses[known[m].head] for m in metas if known[m].head in uses}
            stores = [MEMORY.parts(it)[0] for m, it in gives.items() if MEMORY in known[m].shapes]
            self._asked = {m: it for m, it in gives.items() if MEMORY not in known[m].shapes}
            self._asked |= {x: self.outcomes.read(memory, it) for x, it in named.items()}
            later = (self.outcomes.read(store, name) for store in stores for name in names[:5])
            questions = tuple(it for it in (*self._asked.values(), *later) if not it.constructed)
            rounds = SymbolicRun(self.outcomes, _OF_LOOPS, names[:20])
            rounds.unfolds, rounds.loops = 0, dict(run.loops)
            if goals := list(rounds.loop_goals()):
                yield Obligation(
                    "the loops", (), TRUE, and_(*goals), facts=list(rounds.facts), rounds=0
                )
            goal = and_(eq(one, other), not_(UNKNOWN.fits(one)))
            yield Obligation("the law", questions, TRUE, goal, facts=list(run.facts), rounds=0)

        method = "induction on approximants" if by_rounds else "unfolding the equations"
        return establish(self, statement, method, cases(), using)

    def _meaning(self, side: Any, known: dict[object, Any]) -> Any:
        """Equal parts get one meaning, so that a loop on both sides is one loop."""
        for term in bottom_up(side, lambda it: it not in known) if isinstance(side, Node) else ():
            known[term] = self._applied(term, known)
        return known[side]

    def _applied(self, term: Any, known: dict[object, Any]) -> Any:
        for leaf in (it for it in self._ends(type(term)) if isinstance(it, Unread)):
            raise Inexpressible(f"the equation for {type(term).__name__} {leaf}")
        parts = [term._parts()[index] for index in subterm_fields(type(term))]
        if any(isinstance(it, Meta) and it.sort._is_constructor for it in parts):  # type: ignore[attr-defined]
            raise Inexpressible("an equation may look at what a metavariable stands for")
        return self._interpret.apply(term, [known[it] for it in parts])
