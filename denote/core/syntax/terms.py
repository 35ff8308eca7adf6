"""Immutable trees. No operation here recurses, so a term may have any depth."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, ClassVar, NamedTuple, Self, TypeVar, dataclass_transform

from denote.core.base.errors import ArgumentTypeError
from denote.core.base.integers import safe_repr
from denote.core.base.notebook import Drawable
from denote.core.syntax.constructors import Field, NodeType
from denote.core.syntax.fixity import Template
from denote.core.syntax.printing import ATOM, Layout, Part, hides_greedy, show

R = TypeVar("R")
Path = tuple[int, ...]
"""The way from a term to one of its parts, as a field's index at each level."""


@dataclass_transform(frozen_default=True, eq_default=False)
class Node(Drawable, metaclass=NodeType):
    """The base of all terms.

    `class Term(Node, sort=True)` declares a sort. A class below it is a constructor: its
    annotated fields are checked when it is called, `notation="succ {operand}"` says how it is
    written, `precedence=` and `associativity=` how it groups, and `description="a numeral"` is
    what messages call it. `variable=True` marks the use of a name, and `binds={"name": ["body"]}`
    says which field holds a bound name, and in which fields it is bound.
    """

    __slots__ = ("_free", "_hash", "_member")
    _free: frozenset[str]  # Set on first use.
    _hash: int | None
    _member: int  # Bits that remember which categories hold this term and which do not.
    _caches: ClassVar[tuple[str, ...]] = ("_hash",)
    _is_constructor: ClassVar[bool] = False
    _fields: ClassVar[tuple[Field, ...]] = ()
    _template: ClassVar[Template]
    _templates: ClassVar[dict[object, Template]] = {}  # By the choice in a `Literal` field.
    _simply: ClassVar[Callable[[Any], Layout] | None] = None  # A faster way, for a plain notation.
    _description: ClassVar[str] = ""
    _subterms: ClassVar[tuple[int, ...]] = ()  # The fields that hold terms.
    _containers: ClassVar[tuple[int, ...]] = ()  # Those, such as a tuple, that may hide terms.
    _is_variable: ClassVar[bool] = False
    _has_variables: ClassVar[bool] = False  # Of a sort.
    _binders: ClassVar[tuple[tuple[int, tuple[int, ...]], ...]] = ()  # Each with its scope.

    def __init__(self) -> None:
        raise ArgumentTypeError(f"{type(self).__name__} is a sort; call one of its constructors")

    @classmethod
    def _make(cls, *parts: object) -> Self:
        """Build a term without checking its parts."""
        raise NotImplementedError

    def _parts(self) -> tuple[object, ...]:
        raise NotImplementedError

    def __plain__(self) -> object:
        """The Python value that stands for this term in a memory or a result, if one does."""
        return self

    def __layout__(self) -> Layout:
        """How this term is printed. Override it for finer points than `notation=` can state."""
        if self._simply:
            return self._simply()
        template = self._template
        fields = {field.name: part for field, part in zip(self._fields, self._parts(), strict=True)}
        if self._templates:
            (choice,) = (fields[field.name] for field in self._fields if field.choices)
            template = self._templates.get(choice, template)
        fields = {
            name: _Braced(it) if getattr(it, "_needs_braces", False) else it
            for name, it in fields.items()
        }
        layout = template.fill(fields, [field.name for field in self._fields if field.choices])
        first = layout.pieces[0] if template.opens_left and layout.pieces else None
        if (
            isinstance(first, Part)
            and isinstance(first.term, Node)
            and not isinstance(first.term, type(self).__mro__[1])
            and hides_greedy(first.term)
        ):  # Or in `let x = 1 in x < 2 ? 3 : 4` the `let` would take all the rest.
            return layout._replace(pieces=[Part(first.term, ATOM), *layout.pieces[1:]])
        return layout

    def __str__(self) -> str:
        return show(self)

    def __repr__(self) -> str:
        text = []
        pending: list[Node | str] = [self]
        while pending:
            item = pending.pop()
            if isinstance(item, str):
                text.append(item)
            elif item is not self and type(item).__repr__ is not Node.__repr__:
                text.append(repr(item))
            else:
                text.append(f"{type(item).__name__}(")
                pending.append(")")
                for index, part in enumerate(reversed(item._parts())):
                    shown = part if isinstance(part, Node) else safe_repr(part)
                    pending += ", " if index else "", shown
        return "".join(text)

    def __hash__(self) -> int:
        if self._hash is None:
            for node in bottom_up(self, lambda node: node._hash is None):
                node._hash = hash((type(node), *node._parts()))
        return self._hash or 0

    def __eq__(self, other: object) -> bool:
        if self is other:
            return True
        return _equal(self, other) if isinstance(other, Node) else NotImplemented

    def __reduce__(self) -> tuple[object, ...]:
        return _unflatten, _flatten(self)

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, _: object) -> Self:
        return self


class _Braced(NamedTuple):
    """A context inside a term, whose commas must not run into the term's own."""

    context: Any

    def __layout__(self) -> Layout:
        return Layout(["{", Part(self.context), "}"] if self.context else ["{}"])


def _equal(first: Node, second: Node) -> bool:
    pending: list[tuple[object, object]] = [(first, second)]
    partner: dict[int, object] = {}  # Without it, shared parts would be compared again and again.
    while pending:
        a, b = pending.pop()
        if a is b or partner.get(id(a), a) is b:
            continue
        if type(a) is not type(b):
            return False
        if isinstance(a, Node) and isinstance(b, Node):
            left, right = a._parts(), b._parts()
            if len(left) != len(right) or (a._hash and b._hash and a._hash != b._hash):
                return False
            partner[id(a)] = b
            pending += zip(left, right, strict=True)
        elif a != b:
            return False
    return True


def _flatten(root: Node) -> tuple[list[object], list[int]]:
    """A term as a table of classes and leaves, and a program of indices that rebuilds it."""
    table: list[object] = []
    program: list[int] = []
    leaves: dict[int, int] = {}
    built: dict[int, int] = {}

    def leaf(value: object) -> int:
        if id(value) not in leaves:
            table.append(value)
            leaves[id(value)] = -len(table)
        return leaves[id(value)]

    for node in bottom_up(root, lambda node: id(node) not in built):
        parts = node._parts()
        program += leaf(type(node)), len(parts)
        program += [built[id(part)] if isinstance(part, Node) else leaf(part) for part in parts]
        built[id(node)] = len(built)
    return table, program


def _unflatten(table: Sequence[type[Node]], program: Sequence[int]) -> Node:
    built: list[Node] = []
    at = 0
    while at < len(program):
        end = at + 2 + program[at + 1]
        parts = [built[i] if i >= 0 else table[-1 - i] for i in program[at + 2 : end]]
        built.append(table[-1 - program[at]]._make(*parts))
        at = end
    return built[-1]


def plain(thing: object) -> object:
    """A numeral or a truth value of any style as Python's own, and anything else as it is."""
    method = getattr(thing, "__plain__", None)
    return method() if method else thing


def subterm_fields(constructor: Any) -> list[int]:
    """The indices of the fields that hold terms."""
    return list(constructor._subterms)


def built(cls: type[Node], parts: Iterable[object]) -> list[Node]:
    """The term with these fields, or nothing if its constructor refuses them."""
    try:
        return [cls(*parts)]
    except Exception:  # A constructor's own check may raise anything.
        return []


def children(node: Node) -> list[Node]:
    """The immediate subterms."""
    return [part for part in node._parts() if isinstance(part, Node)]


def bottom_up(root: Node, undone: Callable[[Node], bool]) -> Iterator[Node]:
    """The subterms that are `undone`, each after its children. The caller must get each done."""
    pending = [root]
    while pending:
        node = pending[-1]
        height = len(pending)
        if not undone(node):
            pending.pop()
            continue
        for part in node._parts():
            if isinstance(part, Node) and undone(part):
                pending.append(part)
        if len(pending) == height:
            yield pending.pop()


def fold(root: Node, combine: Callable[[Node, list[R]], R]) -> R:
    """Compute a result for each subterm from the results for its children."""
    return folding(combine)(root)


def folding(combine: Callable[[Node, list[R]], R]) -> Callable[[Node], R]:
    """A fold that keeps its results, so that a part shared by many terms costs once."""
    results: dict[int, R] = {}
    kept: list[Node] = []  # An id is only good while its term lives, and a root keeps its parts.

    def folded(root: Node) -> R:
        if id(root) not in results:
            kept.append(root)
            for node in bottom_up(root, lambda node: id(node) not in results):
                results[id(node)] = combine(node, [results[id(child)] for child in children(node)])
        return results[id(root)]

    return folded


def sizes() -> Callable[[Node], int]:
    """A fold that counts nodes."""
    return folding(lambda _, below: 1 + sum(below))


def subterms(root: Node) -> Iterator[Node]:
    """Each subterm, outermost and leftmost first. One that is shared comes once."""
    seen = set()
    pending = [root]
    while pending:
        node = pending.pop()
        if id(node) not in seen:
            seen.add(id(node))
            yield node
            pending += reversed(children(node))


def part_at(root: object, path: Path) -> object:
    """The part of a term that `path` leads to."""
    for index in path:
        assert isinstance(root, Node)
        root = root._parts()[index]
    return root


def replace_at(root: object, path: Path, new: object) -> object:
    """`root` with `new`, which is not checked, in place of the part at `path`."""
    above = []
    for index in path:
        assert isinstance(root, Node)
        above.append((root, index))
        root = root._parts()[index]
    for node, index in reversed(above):
        parts = node._parts()
        new = node._make(*parts[:index], new, *parts[index + 1 :])
    return new
