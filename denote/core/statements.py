"""Theorems that a language states beside the usual ones. `denote.proof` decides them."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from denote.core.inference.rules import Rule, Rules
from denote.core.syntax.patterns import Category
from denote.core.syntax.terms import Node


@dataclass(frozen=True)
class Statement:
    """`name` is what reports call the theorem, and `statement` says it in words."""

    name: str
    statement: str

    def _rules(self) -> Iterable[Rule]:
        return ()


@dataclass(frozen=True)
class NeverStuck(Statement):
    """The theorem that each term of a category is a value or takes a step."""

    category: Category[Any]


@dataclass(frozen=True)
class WrongWhenStuck(Statement):
    """The theorem that a term gets stuck just if it reaches `error` once `rules` are added.

    It is no longer asked of an extension, whose new terms get stuck in ways that they do not know.
    """

    error: Node
    rules: Rules

    def _rules(self) -> Iterable[Rule]:
        return self.rules


@dataclass(frozen=True)
class Confluent(Statement):
    """The theorem that terms of some `sorts` have one normal form at most, under other `rules`.

    Those are rules for any order of evaluation. Changes that are made to the language's own rules
    are made to them too. It is only tested, and is no longer asked of an extension.
    """

    rules: Rules
    sorts: tuple[type[Node], ...]

    def _rules(self) -> Iterable[Rule]:
        return self.rules
