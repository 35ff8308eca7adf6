"""The operations that rules call: definitions where they are read, and else section variables."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from denote.core.denotations.equation_trees import read_function
from denote.core.symbolic.unknowns import (
    Hidden,
    Instance,
    Leaf,
    Raises,
    Result,
    Symbolic,
    variable,
)
from denote.core.syntax.operations import Operation
from denote.core.syntax.terms import Node
from denote.proof.coq.definitions.expressions import Atoms, choice, expression
from denote.proof.coq.definitions.syntax import PRIMITIVE_TYPES, Syntax
from denote.proof.coq.names import CoqNames, Unexportable, applied, comment, matched
from denote.proof.kernel.formulas import Inexpressible
from denote.proof.kernel.readings import Confirmer

_CLASSES = {name: cls for cls, name in PRIMITIVE_TYPES.items()}


class Fixed(NamedTuple):
    """An argument that is a part of the function, such as a table."""

    value: Any


class CoqFunction(NamedTuple):
    """One that `is_partial` gives an option, which is `None` too where Python raises."""

    name: str
    is_partial: bool
    is_abstract: bool
    text: str


def built(result: object, type_: str, syntax: Syntax, atoms: Atoms) -> str:
    """A function's result: a term or a plain value, which may hold unknowns."""
    if isinstance(result, Symbolic):
        if result.operator == "constant":
            return built(result.operands[0], type_, syntax, atoms)
        if PRIMITIVE_TYPES[result.sort] != type_:
            raise Unexportable("gives a value of another type")
        return expression(result, atoms)
    cls = result.cls if isinstance(result, Instance) else type(result)
    if type_ != (syntax.type_of.get(cls) or PRIMITIVE_TYPES.get(cls)) and not syntax.choices(type_):
        raise Unexportable("gives what is not understood")
    if not isinstance(result, Instance):
        return syntax.literal(result, type_)
    assert issubclass(cls, Node)
    parts = (
        built(result.attributes[f.name], syntax.of_field(f), syntax, atoms) for f in cls._fields
    )
    return applied(syntax.constructors[cls], *parts)


class Operations:
    """An operation is written once for each list of types at which it is called."""

    def __init__(self, syntax: Syntax, names: CoqNames) -> None:
        self._syntax, self._names = syntax, names
        self.confirmer = Confirmer()
        self.functions: dict[object, CoqFunction] = {}

    def __call__(
        self, operation: Operation, takes: Sequence[str | Fixed], gives: str
    ) -> CoqFunction:
        key = (
            operation.function,
            gives,
            *(it if isinstance(it, str) else id(it.value) for it in takes),
        )
        if key not in self.functions:
            self.functions[key] = self._written(operation, takes, gives)
        return self.functions[key]

    def _written(
        self, operation: Operation, takes: Sequence[str | Fixed], gives: str
    ) -> CoqFunction:
        own = operation.function.__name__
        name = self._names.new(own)
        parameters = {self._names.local(f"a{i}"): it for i, it in enumerate(takes)}
        typed = {x: it for x, it in parameters.items() if isinstance(it, str)}
        failures: list[Leaf] = []
        try:
            body = self._cases(operation, parameters, gives, [], failures, is_partial=False)
            if is_partial := bool(failures or operation.needs):
                body = self._cases(operation, parameters, gives, [], [], is_partial=True)
        except (Unexportable, Inexpressible):
            result = f"option {gives}" if operation.needs else gives
            note = comment(
                f"The operation `{own}` stays abstract: what follows holds for any such function."
            )
            text = f"{note}\nVariable {name} : {' -> '.join([*typed.values(), result])}."
            return CoqFunction(name, bool(operation.needs), True, text)
        declared = "".join(f" ({x} : {it})" for x, it in typed.items())
        text = f"Definition {name}{declared} : {'option ' * is_partial}{gives} :=\n  {body}."
        return CoqFunction(name, is_partial, False, text)

    def _cases(
        self,
        operation: Operation,
        parameters: dict[str, str | Fixed],
        gives: str,
        given: list[object],
        failures: list[Leaf],
        *,
        is_partial: bool,
    ) -> str:
        """The function for the arguments so far, with a case for each choice of a `Literal`."""
        names, syntax = list(parameters), self._syntax
        if len(given) < len(names):
            type_ = parameters[name := names[len(given)]]

            def rest(argument: object) -> str:
                more = [*given, argument]
                return self._cases(
                    operation, parameters, gives, more, failures, is_partial=is_partial
                )

            if isinstance(type_, Fixed):
                return rest(type_.value)
            if choices := syntax.choices(type_):
                return matched(name, [(word, rest(it)) for it, word in choices.items()], 2)
            return rest(
                variable(len(given), _CLASSES[type_]) if type_ in _CLASSES else Hidden("a term")
            )

        def atoms(atom: Symbolic) -> str:
            key: Any = atom.operands[0]
            return names[key] if atom.operator == "variable" else syntax.literal(key)

        def leaf(end: Leaf) -> str:
            if isinstance(end, Raises) or (isinstance(end, Result) and end.value is None):
                failures.append(end)
                return "None"
            if not isinstance(end, Result):
                raise Unexportable(str(end))
            text = built(end.value, gives, syntax, atoms)
            return applied("Some", text) if is_partial else text

        return choice(
            self.confirmer.confirmed(read_function(operation.function, given)), atoms, leaf
        )
