"""What rules and equations leave open about a language."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from types import MappingProxyType

from denote.core.inference.rules import name_key
from denote.core.reading.forms import Form
from denote.core.reading.tokens import NAME_PATTERN, Token
from denote.core.syntax.memory import Memory
from denote.core.syntax.terms import Node


class Dialect:
    """Subclass this, and override what your language needs. The defaults suit most."""

    spellings: Mapping[str, str] = MappingProxyType({})
    """For each other way to type a keyword or a symbol, the one that it stands for."""
    name_pattern: str = NAME_PATTERN
    """A regular expression for names, with no capturing group."""
    forms: Sequence[Form] = ()
    """Notations that are read beside the constructors' own."""
    rule_names: Mapping[str, str | tuple[str, ...]] = MappingProxyType({})
    """For each other name that a rule goes by, its own. Written work may use one for several."""
    examples: Sequence[str] = ()
    """Programs that chance would rarely build. The prover grows its tests from their parts."""

    def _own_name(self, name: str) -> str:
        """The rule that a name is another one for. Where it is for several, that is the first."""
        own = {name_key(k): it for k, it in self.rule_names.items()}.get(name_key(name), name)
        return own if isinstance(own, str) else own[0]

    def readings(self, tokens: Iterable[Token], is_program: bool) -> Iterator[Iterable[Token]]:
        """The lists of tokens that a text may stand for. The first that parses is used.

        `is_program` is false for a term that stands in a judgment or a memory.
        """
        yield tokens

    def unexpected(self, token: Token, previous: Token | None, expected: frozenset[str]) -> str:
        """A better message for a token that cannot stand here, given the kinds that could."""
        return ""

    def misplaced(self, term: Node, wanted: type, within: Node | None) -> str:
        """A better message for a term that stands where a sort, or a `Memory`, wants another."""
        return ""

    def printed(self, normal_form: Node) -> str:
        """What `denote run` prints for a value or a stuck term, if that is not the usual."""
        return ""

    def observe(self, result: object) -> object:
        """A value or a meaning as `compare` sees it, often a `bool` or an `int`.

        A term that is returned as it is gets compared by its meaning.
        """
        return result

    def canonical(self, term: Node) -> Node:
        """One term for all that count as the same, such as those that group `;` differently."""
        return term

    def load(self, name: str, value: object) -> object:
        """The term for what a user put into a memory."""
        return value

    def advice(self, term: Node, memory: Memory) -> str:
        """A remark to add to the reason why this program is stuck, if there is one."""
        return ""
