"""`⟦·⟧` for equations that build their meanings from the combinators."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import Final

from denote.core.base.errors import listing
from denote.core.denotations import meanings
from denote.proof.claims.notions import with_environments
from denote.proof.coq.definitions.model import CoqModel
from denote.proof.coq.definitions.printer import FunctionCase, Printer, cases_of, replaced
from denote.proof.coq.names import applied, asset, comment, defined, matched
from denote.proof.kernel.formulas import (
    FALSE, Expr, Inexpressible, Symbol, bare, eq, parts_of, variable,
)  # fmt: skip

_MOST_OPERANDS: Final = 3
_FOLLOWED: Final = "Identity", "Variable", "Store", "Compose", "Cond"


class _MeaningPrinter(Printer):
    """`values` has the equations for the constructors of values, and `stored` some of those."""

    def __init__(
        self, model: CoqModel, values: dict[Symbol, FunctionCase], stored: list[Symbol]
    ) -> None:
        super().__init__(model.syntax)
        self._runs, self._values, self._stored = model.theory.runs, values, stored
        self._equations = cases_of(self._runs.run)

    def text(self, expr: Expr) -> str:
        runs = self._runs
        if expr.head is runs.domains[meanings.Constant]:
            (outcome,) = expr.args
            return applied("constant", self.text(*outcome.args)) if outcome.args else "nothing"
        if expr.sort is runs.wrong.sort and expr.head.kind == "unknown":
            return "None"
        if (
            expr in self.names
            or expr.head in self.syntax.words
            or expr.head not in runs.sort.constructors
        ):
            return super().text(expr)
        if any(expr.head is loop.head for _, loop in runs.loops):
            inner = self.naming([expr], [self.syntax.names.local("again", self.names.values())])
            equation = self._equations.get(expr.head)  # A loop that is its own body has none.
            body = inner.text(equation.result.args[0] if equation else expr)
            return applied("fixpoint", f"fun {inner.names[expr]} => {body}")
        xs = [variable(f"x{i}", runs.integer.gives) for i in range(1, len(expr.args))]
        names, rows = [*map(self.binding(xs).text, xs)], []
        for elements, result in self._lifted(expr):
            inner = self.naming((it.args[0] for it in elements), names)
            rows.append((", ".join(map(inner.text, elements)), inner.text(result)))
        cases = matched(", ".join(names), [*rows, (", ".join("_" * len(xs)), "None")])
        function = f"fun {' '.join(names)} => {cases}"
        return applied(f"lift{len(xs)}", function, *map(self.text, expr.args[1:]))

    def _lifted(self, lift: Expr) -> Iterator[tuple[list[Expr], Expr]]:
        """Each list of elements that the operands of a `lift` may give, with the outcome then."""
        if not 1 <= len(operands := lift.args[1:]) <= _MOST_OPERANDS:
            raise Inexpressible("an equation builds a meaning that is not followed")
        runs, (run, result, _) = self._runs, self._equations[lift.head]
        outcomes = [runs.run(it, *run.args[1:]) for it in run.args[0].args[1:]]
        for kinds in product(*map(self._kinds, operands)):
            elements = [it(variable("x", it.takes[0])) for it in kinds]
            given = dict(zip(outcomes, map(runs.gives, elements), strict=True))
            yield elements, replaced(result, given)

    def _kinds(self, operand: Expr) -> Sequence[Symbol]:
        """The constructors of the plain elements that an operand can give."""
        runs, both = self._runs, (self._runs.integer, self._runs.truth)
        if operand.head is runs.function:
            own = self.syntax.types[self.syntax.type_of(operand.args[0])]
            sources = [self._values[it].result for it in own if it in self._values]
        elif operand.head is runs.domains[meanings.Variable]:
            sources = [self._values[it].result for it in self._stored]
        elif operand.head is runs.domains[meanings.Constant]:
            sources = [operand]
        elif operand.head.name == meanings.Lift.__name__:
            sources = [result for _, result in self._lifted(operand)]
        else:
            return both
        return [it for it in both if any(part.head is it for part in parts_of(*sources))]


class CombinatorDenotation:
    """A memory holds values, as for the rules, and a function is the value that it came from."""

    def __init__(self, model: CoqModel) -> None:
        self._model, self._syntax, self._runs = model, model.syntax, model.theory.runs
        definition, runs, constructor = model.definition, self._runs, model.syntax.sorts.constructor
        words = model.syntax.words
        words |= {it: it.name.lower() for it in runs.domains.values() if it.name in _FOLLOWED}
        words |= {runs.integer: "Integer", runs.truth: "Boolean", runs.gives: "Some"}
        words |= {runs.none.head: "nothing", runs.wrong.head: "None"}
        self.left_out = [*map(constructor, with_environments(definition))]
        self.functions = model.meaning_functions(runs.function)
        self._cases = {c: self._plain(it) for c, it in cases_of(runs.function).items()}
        heads = (constructor(type(it)) for it in definition.values._forms)
        values = {it: self._cases[it] for it in heads}
        self._stored = [constructor(type(it)) for it in definition.stored_values._forms]
        self._printer = _MeaningPrinter(model, values, self._stored)
        self._elements = {c: it for c, case in values.items() if (it := self._element(case))}
        self._scopes = {it: model.names.new(f"in_scope_{it}") for it in model.phrases.programs}
        self.blocks = list(self._text())

    def _element(self, case: FunctionCase) -> str | None:
        """What a value means, unless that is the memory. It must tell which value it came from."""
        domains, form, meaning = self._runs.domains, bare(case.call.args[0]), case.result
        if meaning.head is domains[meanings.Identity]:
            return None
        if meaning.head is domains[meanings.Abstraction]:
            return applied("Function", self._syntax.form(form.head))
        if meaning.head is domains[meanings.Constant] and meaning.args[0].args:
            (element,) = meaning.args[0].args
            if element.args == form.args or (element.head is self._runs.truth and not form.args):
                return self._printer.opening(form).text(element)
        name = form.head.name
        raise Inexpressible(f"the value {name} means no plain integer, truth value or function")

    def _plain(self, case: FunctionCase) -> FunctionCase:
        """The kernel asks first whether each part has a meaning. Here all do, if only `nothing`."""
        lacking = (eq(it, self._runs.none) for it in self._runs.parts(case.call.args[0]))
        return case._replace(result=replaced(case.result, dict.fromkeys(lacking, FALSE)))

    def _equation(self, constructor: Symbol) -> str:
        is_left_out = constructor in self.left_out
        return "nothing" if is_left_out else self._cases[constructor].text(self._printer)

    def _is_in_scope(self, constructor: Symbol) -> str:
        parts = (applied(self._scopes[type_], it) for type_, it in self._syntax.parts(constructor))
        return "False" if constructor in self.left_out else " /\\ ".join(parts) or "True"

    def _text(self) -> Iterator[str]:
        model, syntax, phrases = self._model, self._syntax, self._model.phrases
        entry = model.entries[syntax.sorts.memory]
        held = {*self._stored} & {*syntax.types[entry]}
        stored = [(syntax.form(c), it) for c, it in self._elements.items() if c in held]
        yield "(** * Meanings *)"
        yield (
            "Inductive element : Type :=\n  | Integer (n : Z)\n  | Boolean (b : bool)\n"
            f"  | Function (v : {entry})\n  | Memory (m : memory)."
        )
        reads = [(form, applied("Some", it)) for form, it in stored]
        if len(stored) < len(syntax.types[entry]):
            reads.append(("_", "None"))
        writes = [*((it, applied("Some", form)) for form, it in stored), ("_", "None")]
        note = "A memory holds values, as it does for the rules. Any other entry counts as unset."
        yield comment(note)
        yield defined(f"element_of (v : {entry}) : option element", matched("v", reads, 2))
        yield defined(f"entry_of (d : element) : option {entry}", matched("d", writes, 2))
        yield asset("definitions/Combinators.v")
        for name, faults in self._runs.faults.items():
            yield comment(f"No result is given below where {name}'s equation {listing(faults)}.")
        yield from syntax.recursive(self.functions, "(t : {}) : meaning", self._equation)
        heading = "den (p : phrase) (d : element) : Prop"
        yield defined(heading, phrases.joined(self.functions, "False", "t m d"))
        rows = [
            (element, applied("Some", phrases.of(syntax.type(it.gives), syntax.form(it))))
            for it, element in self._elements.items()
        ]
        rows += ("Memory m", "Some (Done m)"), ("_", "None")
        note = comment("The result of the rules that an element stands for.")
        yield f"{note}\n{defined('result_of (d : element) : option phrase', matched('d', rows, 2))}"
        if self.left_out:
            yield comment(
                "The equations that bind a name or call a function are left out, "
                "and mean `nothing` above."
            )
            yield from syntax.recursive(self._scopes, "(t : {}) : Prop", self._is_in_scope)
            yield defined("in_scope (p : phrase) : Prop", phrases.joined(self._scopes, "False"))
