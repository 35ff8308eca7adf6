"""The arguments that several commands share, so that each has one name and one help text."""

from enum import StrEnum
from typing import Annotated

from typer import Argument, Option


class StyleName(StrEnum):
    SMALL = "small"
    BIG = "big"
    DENOTATIONAL = "denotational"


class StrategyName(StrEnum):
    VALUE = "value"
    NAME = "name"
    ANY = "any"


Files = Annotated[
    list[str] | None,
    Argument(metavar="FILE", help="Files to read; - is standard input.", show_default=False),
]
FilesOrFolders = Annotated[
    list[str] | None,
    Argument(
        metavar="FILE",
        help="Files to read, or folders of them; - is standard input.",
        show_default=False,
    ),
]
Texts = Annotated[
    list[str] | None,
    Option("-e", metavar="TEXT", help="Read this text in place of a file; may be repeated."),
]
Lang = Annotated[
    str | None,
    Option(
        "--lang",
        metavar="LANGUAGE",
        help="A language of the shelf, a language file (FILE.sem), or a Python file that defines a "
        "language (FILE.py or FILE.py:NAME). "
        "If left out, it is arith, or simpl if the input is written in that.",
    ),
]
Memory = Annotated[
    str | None,
    Option("--memory", metavar="MEMORY", help="The memory to start from, as in '{x -> 7}'."),
]
Strategy = Annotated[
    StrategyName | None,
    Option(
        "--strategy",
        case_sensitive=False,
        help="Evaluate SIMPL call-by-value (the default), call-by-name, or in any order.",
    ),
]
Variant = Annotated[
    list[str] | None,
    Option(
        "--variant",
        metavar="NAME",
        help="A variant of the language; may be repeated. Those of arith are wrong, funny1, funny2 "
        "and branches-first.",
    ),
]
RuleFiles = Annotated[
    list[str] | None,
    Option(
        "--rules", metavar="FILE", help="A rule file that adds or replaces rules; may be repeated."
    ),
]
Without = Annotated[
    list[str] | None, Option("--without", metavar="RULE", help="Drop a rule; may be repeated.")
]
Fuel = Annotated[
    int,
    Option(
        "--fuel",
        metavar="N",
        min=0,
        help="The most steps, rule uses or loop rounds that each style may spend on a program.",
    ),
]
Json = Annotated[bool, Option("--json", help="Print one JSON object a line.")]
