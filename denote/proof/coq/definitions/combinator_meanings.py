"""`⟦·⟧` for equations that build their meanings from the combinators."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import Any, Final

from denote.core.denotations import meanings
from denote.core.denotations.equation_trees import Subterm, read_equations, read_function
from denote.core.denotations.equations import Wrong
from denote.core.symbolic.unknowns import Leaf, Raises, Result, Symbolic, leaves, variable
from denote.core.syntax.memory import Memory
from denote.core.syntax.terms import Node, subterm_fields
from denote.proof.claims.notions import with_environments
from denote.proof.coq.definitions.data_meanings import by_literals
from denote.proof.coq.definitions.expressions import choice
from denote.proof.coq.definitions.model import CoqModel
from denote.proof.coq.definitions.operations import built
from denote.proof.coq.definitions.syntax import PRIMITIVE_TYPES
from denote.proof.coq.names import Unexportable, applied, asset, comment, defined, matched
from denote.proof.kernel.readings import class_of

_ELEMENTS: Final[dict[type, str]] = {int: "Integer", bool: "Boolean"}


class CombinatorDenotation:
    """A memory holds values, as for the rules, and a function is the value that it came from."""

    def __init__(self, model: CoqModel) -> None:
        self._model, self._syntax, definition = model, model.syntax, model.definition
        self._interpret = definition.denotational.interpret
        if self._interpret.domains != (meanings.Meaning,):
            raise Unexportable("the meanings are not built from the combinators")
        self.left_out = with_environments(definition)
        self._readings = {
            c: [*read_equations(self._interpret, c, sees_leaves=True)] for c in definition.programs
        }
        self._stored = {*map(type, definition.stored_values._forms)}
        heads = dict.fromkeys(map(type, definition.values._forms))
        self._values = {cls: it for cls in heads if (it := self._element_of(cls))}
        self.functions = {it: model.names.new(f"den_{it}") for it in model.programs}
        self._scopes = {it: model.names.new(f"in_scope_{it}") for it in model.programs}
        self.blocks = list(self._text())

    def _element_of(self, cls: type[Node]) -> tuple[type, str] | None:
        """The class of what a constructor of values means, and that element."""
        (tree, *others), syntax = (it.reading.tree for it in self._readings[cls]), self._syntax
        meaning = tree.value if isinstance(tree, Result) and not others else None
        if isinstance(meaning, meanings.Abstraction):
            return meanings.Function, applied("Function", syntax.form(cls))
        if isinstance(meaning, meanings.Identity):
            return None
        value = meaning.value if isinstance(meaning, meanings.Constant) else None
        if isinstance(value, Symbolic) and value.operator == "variable" and len(cls._fields) == 1:
            return value.sort, applied(_ELEMENTS[value.sort], *syntax.variables(cls))
        if type(value) is bool and not cls._fields:
            return bool, applied(_ELEMENTS[bool], syntax.literal(value))
        raise Unexportable(
            f"the value {cls.__name__} means no plain integer, truth value or function"
        )

    def _kinds(self, meaning: Any, cls: type[Node]) -> list[type]:
        """The kinds of data that an operand can give, by the values of its type."""
        match meaning:
            case Subterm(position):
                type_ = self._syntax.of_field(cls._fields[subterm_fields(cls)[position]])
                found = [
                    it for c, (it, _) in self._values.items() if self._syntax.type_of[c] == type_
                ]
            case meanings.Constant(value):
                found = [class_of(value)]
            case meanings.Variable():
                found = [it for c, (it, _) in self._values.items() if c in self._stored]
            case meanings.Lift():
                trees = (tree for _, tree in self._lifted(meaning, cls))
                found = [
                    class_of(it.value) for t in trees for it in leaves(t) if isinstance(it, Result)
                ]
            case _:
                found = [*_ELEMENTS]
        return [it for it in _ELEMENTS if it in found]

    def _lifted(
        self, lift: meanings.Lift, cls: type[Node]
    ) -> Iterator[tuple[tuple[type, ...], Any]]:
        for kinds in product(*(self._kinds(it, cls) for it in lift.operands)):
            reading = read_function(lift.function, [variable(*it) for it in enumerate(kinds)])
            yield kinds, self._model.operations.confirmer.confirmed(reading)

    def _equation(self, cls: type[Node]) -> str:
        if cls in self.left_out:
            return "nothing"
        syntax, local = self._syntax, self._model.names.local
        names = dict(zip((f.name for f in cls._fields), syntax.variables(cls), strict=True))
        loops: dict[meanings.Fix, str] = {}

        def atoms(atom: Symbolic) -> str:
            key: Any = atom.operands[0]
            if isinstance(key, tuple):
                raise Unexportable(f"the equation for {cls.__name__} looks into a subterm")
            if atom.operator == "constant":
                return syntax.literal(key)
            return names[key] if isinstance(key, str) else local(f"x{key + 1}", names.values())

        def plain(value: object) -> str:
            if (kind := class_of(value)) not in _ELEMENTS:
                raise Unexportable(f"the equation for {cls.__name__} gives a {kind.__name__}")
            return applied(_ELEMENTS[kind], built(value, PRIMITIVE_TYPES[kind], syntax, atoms))

        def option(end: Leaf) -> str:
            if not isinstance(end, Result | Raises):
                raise Unexportable(f"the equation for {cls.__name__} {end}")
            is_wrong = isinstance(end, Raises) or class_of(end.value) is Wrong
            return "None" if is_wrong else applied("Some", plain(end.value))  # type: ignore[union-attr]

        def lifted(lift: meanings.Lift) -> str:
            xs = [atoms(variable(i, int)) for i in range(len(lift.operands))]
            rows = [
                (
                    ", ".join(map(applied, map(_ELEMENTS.__getitem__, kinds), xs)),
                    choice(tree, atoms, option),
                )
                for kinds, tree in self._lifted(lift, cls)
            ]
            function = matched(", ".join(xs), [*rows, (", ".join("_" * len(xs)), "None")])
            return applied(
                f"lift{len(xs)}", f"fun {' '.join(xs)} => {function}", *map(text, lift.operands)
            )

        def text(meaning: Any) -> str:
            match meaning:
                case Subterm(position):
                    field = cls._fields[subterm_fields(cls)[position]]
                    return applied(self.functions[syntax.of_field(field)], names[field.name])
                case meanings.Identity():
                    return "identity"
                case meanings.Constant(value):
                    return (
                        "nothing" if class_of(value) is Wrong else applied("constant", plain(value))
                    )
                case meanings.Variable(name):
                    return applied("variable", built(name, "string", syntax, atoms))
                case meanings.Store(name, first):
                    return applied("store", built(name, "string", syntax, atoms), text(first))
                case meanings.Compose(first, second):
                    return applied("compose", text(first), text(second))
                case meanings.Cond(test, if_true, if_false):
                    return applied("cond", text(test), text(if_true), text(if_false))
                case meanings.Lift(_, operands) if 1 <= len(operands) <= 3:
                    return lifted(meaning)
                case meanings.Fix() if meaning not in loops:
                    loops[meaning] = local("again", [*names.values(), *loops.values()])
                    whole = applied("fixpoint", f"fun {loops[meaning]} => {text(meaning.body)}")
                    del loops[meaning]
                    return whole
                case meanings.Fix():
                    return loops[meaning]
            raise Unexportable(
                f"the equation for {cls.__name__} builds a meaning that is not followed"
            )

        def leaf(end: Leaf) -> str:
            return text(end.value) if isinstance(end, Result) else option(end) and "nothing"

        def result(literals: Mapping[str, object]) -> str:
            (reading,) = (it.reading for it in self._readings[cls] if it.literals == literals)
            return choice(self._model.operations.confirmer.confirmed(reading), atoms, leaf)

        return by_literals(self._model, cls, result)

    def _is_in_scope(self, cls: type[Node]) -> str:
        pairs = zip(
            map(self._syntax.of_field, cls._fields), self._syntax.variables(cls), strict=True
        )
        parts = (applied(self._scopes[type_], it) for type_, it in pairs if type_ in self._scopes)
        return "False" if cls in self.left_out else " /\\ ".join(parts) or "True"

    def value_cases(self, classes: Sequence[type[Node]]) -> list[tuple[type[Node], str, str]]:
        """Each of these constructors that is a value's, with its form and what that means."""
        return [
            (cls, self._syntax.form(cls), it)
            for cls, (_, it) in self._values.items()
            if cls in classes
        ]

    def _text(self) -> Iterator[str]:
        model, syntax = self._model, self._syntax
        entry = syntax.entries[Memory]
        stored = self.value_cases([it for it in syntax.types[entry] if it in self._stored])
        yield "(** * Meanings *)"
        yield (
            "Inductive element : Type :=\n  | Integer (n : Z)\n  | Boolean (b : bool)\n"
            f"  | Function (v : {entry})\n  | Memory (m : memory)."
        )
        reads = [(form, applied("Some", it)) for _, form, it in stored]
        reads += [("_", "None")] * (len(stored) < len(syntax.types[entry]))
        writes = [*((it, applied("Some", form)) for _, form, it in stored), ("_", "None")]
        yield (
            comment(
                "A memory holds values, as it does for the rules. Any other entry counts as unset."
            )
            + "\n"
            + defined(f"element_of (v : {entry}) : option element", matched("v", reads, 2))
            + "\n"
            + defined(f"entry_of (d : element) : option {entry}", matched("d", writes, 2))
        )
        yield asset("definitions/Combinators.v")
        yield from syntax.recursive(
            self.functions.__getitem__, "(t : {}) : meaning", self._equation, model.programs
        )
        cases = {it: f"{name} t m d" for it, name in self.functions.items()}
        yield defined("den (p : phrase) (d : element) : Prop", model.by_type("p", cases, "False"))
        values = self.value_cases(model.definition.terms)
        rows = [
            (it, applied("Some", model.phrase(syntax.type_of[c], form))) for c, form, it in values
        ]
        rows += ("Memory m", "Some (Done m)"), ("_", "None")
        note = comment("The result of the rules that an element stands for.")
        yield f"{note}\n" + defined(
            "result_of (d : element) : option phrase", matched("d", rows, 2)
        )
        if not self.left_out:
            return
        yield comment(
            "The equations that bind a name or call a function are left out, "
            "and mean `nothing` above."
        )
        yield from syntax.recursive(
            self._scopes.__getitem__, "(t : {}) : Prop", self._is_in_scope, model.programs
        )
        cases = {it: f"{name} t" for it, name in self._scopes.items()}
        yield f"Definition in_scope (p : phrase) : Prop :=\n  {model.by_type('p', cases, 'False')}."
