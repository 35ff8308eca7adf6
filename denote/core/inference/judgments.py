"""What rules are made of: judgments, and side conditions."""

from operator import attrgetter
from typing import Any, ClassVar, Final, Literal, Self

from denote.core.syntax.memory import Context, Phrase, split
from denote.core.syntax.printing import ATOM, Layout, Part
from denote.core.syntax.terms import Node

Arrow = Literal["-->", "⇓"]
STEP: Final = "-->"
BIG_STEP: Final = "⇓"


class Unknown(Node, notation="?"):
    """Stands for a result that is asked for, or that has no derivation."""


UNKNOWN: Final = Unknown()


class Relation(Node, sort=True):
    """The base of all judgments.

    `class HasType(Relation, notation="{term} : {type}", gives=["type"])` declares a relation. Its
    rules are run from the other fields, which are inputs, to those that it `gives`.
    """

    _outputs: ClassVar[tuple[int, ...]] = ()
    _focus: ClassVar[int | None] = None  # The first input that is a term.

    @property
    def _kind(self) -> "RelationKind":
        return type(self)

    @property
    def _asked(self) -> Any:
        """The question: this judgment with `?` for its outputs."""
        return self._make(
            *(UNKNOWN if i in self._outputs else it for i, it in enumerate(self._parts()))
        )

    @property
    def _answer(self) -> Any:
        """The output if there is just one, and else this judgment with `?` for its inputs."""
        if len(self._outputs) == 1:
            return self._parts()[self._outputs[0]]
        return self._make(
            *(it if i in self._outputs else UNKNOWN for i, it in enumerate(self._parts()))
        )

    def _answered(self, answer: Any) -> Self:
        parts = list(self._parts())
        for index in self._outputs:
            parts[index] = answer._parts()[index] if len(self._outputs) > 1 else answer
        return self._make(*parts)

    def __layout__(self) -> Layout:
        # Its symbols stand apart from all terms, so no part needs parentheses.
        fields = {field.name: part for field, part in zip(self._fields, self._parts(), strict=True)}
        pieces: list[str | Part] = []
        for text, name, _ in self._template.slots:
            is_side_by_side = bool(pieces) and not text.strip()
            pieces += text, *([Part(fields[name], ATOM * is_side_by_side)] if name else [])
        match pieces:
            case ["", Part(Context() as context), str(sign), *_] if not context and sign != " | ":
                pieces[:3] = [sign.lstrip()]  # `⊢ t : T`, in the empty context.
        return Layout([piece for piece in pieces if piece != ""])


RelationKind = Arrow | type[Relation]
"""Which relation a judgment belongs to."""


class Judgment(Relation, gives=["right"]):
    """`left --> right` or `left ⇓ right`. In a rule the two sides are patterns."""

    left: object
    arrow: Arrow
    right: object

    _asked = property(attrgetter("_0"))
    _kind = property(attrgetter("_1"))
    _answer = property(attrgetter("_2"))

    def __layout__(self) -> Layout:
        return Layout([Part(self.left), f" {self.arrow} ", Part(self.right)])


class Condition(Node, notation="{pattern} = {value}"):
    """A side condition: `value` is defined and has the form `pattern`."""

    pattern: object
    value: object

    def __layout__(self) -> Layout:
        if self.pattern is True:
            return Layout([Part(self.value)])
        *pieces, value = (layout := super().__layout__()).pieces
        is_term = isinstance(self.value, Node)
        return layout._replace(pieces=[*pieces, value if is_term else Part(self.value)])


Premise = Relation | Condition


def steps(before: Phrase, after: Phrase) -> Judgment:
    """The judgment `before --> after`."""
    return Judgment(before, STEP, after)


def evaluates(program: Phrase, result: Phrase) -> Judgment:
    """The judgment `program ⇓ result`."""
    return Judgment(program, BIG_STEP, result)


def where(pattern: object, value: object) -> Condition:
    """The side condition that `value`, often a call of an operation, has the form `pattern`."""
    return Condition(pattern, value)


def flow(premise: Premise) -> tuple[object, object]:
    """What a premise is given, and the pattern that its answer must match."""
    if isinstance(premise, Relation):
        return premise._asked, premise._answer
    return premise.value, premise.pattern


def question(judgment: Relation, outer: object = None) -> Any:
    """What a search asks in order to derive a judgment, as a premise for the goal `outer`.

    Within one style that is a left side. Elsewhere it must say which arrow it is about.
    """
    if isinstance(judgment, Judgment) and (outer is None or isinstance(outer, Relation)):
        return judgment._answered(UNKNOWN)
    return judgment._asked


def opened(goal: Any) -> tuple[RelationKind | None, Any]:
    """The relation that a goal is about, unless it is a left side, and what rules must match."""
    if isinstance(goal, Relation):
        return goal._kind, goal.left if isinstance(goal, Judgment) else goal
    return None, goal


def focus(asked: object) -> object:
    """The term that a goal is about, by whose constructor its rules are found."""
    if not isinstance(asked, Relation):
        return split(asked)[0]
    if isinstance(asked, Judgment):
        return split(asked.left)[0]
    return None if asked._focus is None else asked._parts()[asked._focus]


def has_memory(side: object) -> bool:
    """Whether one side of a judgment holds a memory."""
    return split(side)[1] is not None
