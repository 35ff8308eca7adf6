"""Turns claims into hints, so that Z3 uses them as the search for derivations would use rules.

Two markers steer it. `ask` says that a judgment's outputs are wanted for some inputs, which sets
off the rules that conclude it. `know` says that a judgment was assumed, which has it inverted.
A relation without outputs needs neither, since its atoms say all.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import Final

from denote.core.denotations.meanings import Application, Fix
from denote.core.syntax.patterns import Category
from denote.proof.kernel.definitions import clauses_of, inversion
from denote.proof.kernel.facts import Fact, Hint
from denote.proof.kernel.formulas import (
    BOOL, FALSE, Claim, Expr, Symbol, and_, bare, forms_of, free_in, parts_of, substituted,
    variable,
)  # fmt: skip

# Z3 follows a chain of instances until their weights add up to 10. A hint that cannot set itself
# off without end weighs nothing.
LIGHT, MIDDLING, HEAVY = 1, 2, 3
_FEW_CLAUSES: Final = 4
_INTERPRETED: Final = "built-in", "selector", "tester"


def is_judgment(atom: Expr) -> bool:
    head = atom.head
    return head.kind == "relation" and (bool(head.outputs) or isinstance(head.origin, type))


def is_range(atom: Expr) -> bool:
    """Whether it says that a term is of a category."""
    return isinstance(atom.head.origin, Category)


def _inputs(atom: Expr) -> list[Expr]:
    return [it for index, it in enumerate(atom.args) if index not in atom.head.outputs]


def marker(*args: Expr) -> Expr:
    return Symbol("marker", "marker", tuple(it.sort for it in args), BOOL)(*args)


def _is_matchable(expr: Expr) -> bool:
    return expr.head.kind not in _INTERPRETED or any(map(expr.is_a, ("select", "store", "const")))


def _pattern(expr: Expr) -> Expr:
    """Z3 cannot match arithmetic or a choice, so a new variable stands in for each."""
    if all(map(_is_matchable, parts_of(expr))):
        return expr
    if expr.is_a("select") and (table := expr.args[0]).head.kind == "selector":
        return expr.head(table.head(_pattern(table.args[0])), _pattern(expr.args[1]))
    return expr.head(*map(_pattern, expr.args)) if _is_matchable(expr) else variable("_", expr.sort)


def _calls(*formulas: Expr) -> list[Expr]:
    """The parts that may serve as a trigger."""
    parts = (it for it in parts_of(*formulas) if it.args and it.variables and not it.is_built)
    return [_pattern(it) for it in parts if _is_matchable(it) and not it.is_a("store")]


def _solved(pattern: Expr, value: Expr, known: Sequence[Expr]) -> Iterator[tuple[Expr, Expr]]:
    if pattern.head.kind == "variable" and pattern not in known:
        yield pattern, value
    elif pattern.head.kind == "constructor" and pattern.variables:
        for part, field in zip(pattern.args, pattern.head.fields, strict=True):
            yield from _solved(part, field(value), known)


def _covering(missing: Sequence[Expr], candidates: Sequence[Expr]) -> list[list[Expr]]:
    """Ways to bind all the missing variables. Failing all else, each entry of a map is one."""
    useful = [it for it in dict.fromkeys(candidates) if {*missing} & {*it.variables}]
    if not useful:
        return [] if missing else [[]]
    firsts = [it for it in useful if not it.is_a("select")][:1] or useful
    return [
        [first, *rest]
        for first in firsts
        for rest in _covering([it for it in missing if it not in first.variables], useful)
    ]


def _descends(claim: Claim) -> bool:
    """Whether each judgment among the premises is about a part of the conclusion's inputs."""
    parts = free_in(it for it in _inputs(claim.then) if bare(it).args)
    premises = (it for it in claim.given if is_judgment(it) and claim.then is not FALSE)
    return all(any(bare(it) in parts for it in _inputs(premise)) for premise in premises)


class Triggers:
    def __init__(self) -> None:
        self._markers: dict[object, Symbol] = {}
        self.of_definition, self.of_lemma = cache(self._of_definition), cache(self._of_lemma)
        self.mentioned = cache(lambda it: symbols_in(c for fact in it.facts for c in fact.claims))

    def _marked(self, role: str, atom: Expr, args: Sequence[Expr]) -> Expr:
        if (role, atom.head) not in self._markers:
            self._markers[role, atom.head] = marker(*args).head
        return self._markers[role, atom.head](*args)

    def ask(self, atom: Expr) -> Expr:
        return self._marked("ask", atom, _inputs(atom)) if atom.head.outputs else atom

    def know(self, atom: Expr) -> Expr:
        return self._marked("know", atom, atom.args) if is_judgment(atom) else atom

    def _notes(self, formula: Expr) -> dict[Expr, Expr]:
        return {it: self.know(it) for it in parts_of(formula) if is_judgment(it)}

    def forwards(self, claim: Claim, fact: Fact | None, *, if_known: bool) -> Iterator[Hint]:
        """Use a claim where its premises are at hand. What it concludes is then known."""
        trigger: list[Expr] = []
        at: dict[Expr, Expr] = {}
        for premise in sorted(claim.given, key=lambda it: not it.is_a("=")):
            premise = substituted(premise, at)
            if is_judgment(premise) and not {*premise.variables} <= {*free_in(trigger)}:
                trigger.append(_pattern(self.know(premise) if if_known else premise))
            elif premise.is_a("=") and not premise.args[1].variables:
                at |= _solved(premise.args[0], premise.args[1], ())
        case = claim.at(at)
        notes = self._notes(case.then)
        asks = (_pattern(self.ask(it)) for it in notes if it.head.outputs)
        # A call among the premises says more about where a claim is of use than a range does.
        calls = sorted(_calls(*case.given), key=lambda it: it.head.kind == "relation")
        calls += *asks, *_calls(case.then)
        candidates = [it for it in calls if it.variables and not {*it.variables} & {*claim.some}]
        missing = [it for it in case.variables if it not in free_in(trigger)]
        weight = (HEAVY if claim.some and fact else LIGHT) if notes else 0
        for more in _covering(missing, candidates):
            yield Hint(claim, fact, [*trigger, *more], at, notes, weight)

    def backwards(self, claim: Claim, fact: Fact | None) -> Iterator[Hint]:
        """Use a claim where its conclusion is asked for. Its premises are asked in their turn."""
        at, passed, waiting = dict[Expr, Expr](), list[Expr](), list[Expr]()
        goal = [] if claim.then is FALSE else [_pattern(self.ask(claim.then))]
        trigger, weight = [it for it in goal if it.variables], 0 if _descends(claim) else LIGHT

        def missing(*parts: Expr) -> list[Expr]:
            return [it for it in free_in(parts) if it not in free_in(trigger)]

        for premise in claim.given:
            premise = substituted(premise, at)
            if is_judgment(premise):
                inputs = _inputs(premise)
                trigger += next(iter(_covering(missing(*inputs), _calls(*waiting))), ())
                if missing(*inputs):
                    trigger.append(_pattern(self.know(premise)))
                elif premise.head.outputs:
                    bound = [it for it in free_in(trigger) if it in claim.variables]
                    stage = [marker(*bound, *inputs)] if missing(premise) else []
                    asking = Claim(passed, and_(self.ask(premise), *stage))
                    yield Hint(asking, None, [*trigger], weight=weight)
                    trigger = self._answered(stage[0], premise) if stage else trigger
            elif premise.is_a("="):
                for pattern, value in premise.args, premise.args[::-1]:
                    at |= () if missing(value) else _solved(pattern, value, free_in(trigger))
                premise = substituted(premise, at)
            (waiting if missing(premise) else passed).append(premise)
        case = claim.at(at)
        # An atom that a rule denies has to be brought up by the rule, so it is no trigger.
        denied = [it.args[0] for it in case.given if goal and it.is_a("not")]
        calls = [it for it in _calls(*case.given, case.then) if it not in denied]
        # An answer asks nothing new, so it is free unless the rule can answer its own question.
        if claim.then.head.outputs and self.ask(claim.then) not in map(self.ask, claim.given):
            weight = 0
        for more in _covering(missing(*case.variables), calls):
            yield Hint(claim, fact, [*trigger, *more], at, weight=weight)

    def _answered(self, stage: Expr, premise: Expr) -> list[Expr]:
        """Matches an answer to the question that was asked at a stage."""
        outputs = premise.head.outputs
        parts = [
            _pattern(it) if i in outputs else variable("_", it.sort)
            for i, it in enumerate(premise.args)
        ]
        inputs = _inputs(answer := premise.head(*parts))
        return [stage.head(*stage.args[: len(stage.args) - len(inputs)], *inputs), answer]

    def _of_lemma(self, fact: Fact) -> list[Hint]:
        found: list[Hint] = []
        for claim in fact.claims:
            if fact.kind == "definition" or (is_judgment(claim.then) and not claim.some):
                found += self.backwards(claim, fact)
            else:
                found += self.forwards(claim, fact, if_known=False)
        return found

    def of_hypothesis(self, claim: Claim, fact: Fact | None = None) -> Iterator[Hint]:
        yield from self.forwards(claim, fact, if_known=True)
        if is_judgment(claim.then) and claim.given and not claim.some:
            yield from self.backwards(claim, fact)

    def _of_definition(self, symbol: Symbol) -> list[Hint]:
        if symbol.kind == "relation":
            rules = [hint for fact in symbol.facts for hint in self.of_lemma(fact)]
            return [*rules, *self._inversions(symbol)]
        return [hint for fact in symbol.facts for hint in self._equations(symbol, fact)]

    def _equations(self, symbol: Symbol, fact: Fact) -> Iterator[Hint]:
        for claim in fact.claims:
            if claim.then.is_a("=") and (call := claim.then.args[0]).head is symbol:
                weight = HEAVY * any(it.head.origin in (Fix, Application) for it in call.args[:1])
                yield Hint(claim, fact, [_pattern(call)] if call.variables else [], weight=weight)
            else:
                yield from self.forwards(claim, fact, if_known=False)

    def _inversions(self, symbol: Symbol) -> Iterator[Hint]:
        """A relation with many clauses is inverted once its term's constructor is known."""
        general = symbol(*(variable("x", it) for it in symbol.takes))
        clauses = [it for _, it in clauses_of(symbol)]
        places = (i for i in range(len(symbol.takes)) if i not in symbol.outputs)
        subjects = [i for i in places if any(bare(it.then.args[i]).is_built for it in clauses)]
        is_split = subjects and (len(clauses) > _FEW_CLAUSES or is_range(general))
        if is_split:
            at = subjects[0]
            for term in forms_of(symbol.takes[at]):
                own = [it for it in clauses if bare(it.then.args[at]).head is bare(term).head]
                weight = is_judgment(general) * (LIGHT if all(map(_descends, own)) else MIDDLING)
                atom = symbol(*general.args[:at], term, *general.args[at + 1 :])
                yield self._inverted(atom, weight)
        if not is_split or is_range(general):
            is_recursive = any(it.head is symbol for clause in clauses for it in clause.given)
            yield self._inverted(general, HEAVY if is_recursive else 0)

    def _inverted(self, atom: Expr, weight: int) -> Hint:
        fact = inversion(atom)
        (claim,) = fact.claims
        trigger = [self.know(atom)] if atom.variables else []
        return Hint(claim, fact, trigger, notes=self._notes(claim.then), weight=weight)


def symbols_in(claims: Iterable[Claim]) -> list[Symbol]:
    """The symbols of some claims about which something is known."""
    parts = parts_of(*(it for claim in claims for it in (*claim.given, claim.then)))
    return list(dict.fromkeys(it.head for it in parts if it.head.facts))
