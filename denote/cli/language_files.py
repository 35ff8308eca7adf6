"""Runs the Python file that `--lang` names, and reports its mistakes by their lines there."""

import inspect
import re
import shlex
import sys
import traceback
from contextlib import redirect_stdout, suppress
from functools import cache
from itertools import pairwise
from pathlib import Path
from types import ModuleType
from typing import Any, Final

from denote import DenoteError, Language, Node
from denote.cli.files import read_text
from denote.core.base.errors import listing, suggestion
from denote.core.base.integers import safe_repr
from denote.core.syntax.printing import quoted

_FILE: Final = re.compile(r"(?s)(.*\.py)(?::([^:/\\]*))?", re.IGNORECASE)
_PACKAGE: Final = Path(__file__).parent.parent


def names_a_file(lang: str) -> bool:
    return bool(_FILE.fullmatch(lang))


def load_language(lang: str) -> Language[Any, Any, Any]:
    """The language for `FILE.py` or `FILE.py:NAME`."""
    found = _FILE.fullmatch(lang)
    assert found
    path, wanted = found[1], found[2]
    module = _run(path)
    languages = {name: it for name, it in vars(module).items() if isinstance(it, Language)}
    if wanted:
        by_title = {language.name: language for language in languages.values()}
        if language := languages.get(wanted) or by_title.get(wanted):
            return language
        hint = suggestion(wanted, languages) or (
            f"; it has {_listed(languages)}" if languages else ""
        )
        raise DenoteError(f"{path}: there is no language `{wanted}` in it{hint}")
    # One that it imports, to extend it, is not its own.
    own = {name: it for name, it in languages.items() if it._module == module.__name__} or languages
    if len(set(own.values())) > 1:
        last = shlex.quote(f"{path}:{list(own)[-1]}")
        raise DenoteError(f"{path}: it defines {_listed(own)}; choose one, as in --lang {last}")
    if not own:
        raise DenoteError(
            f"{path}: it defines no language; give a `Language` a name at its top level"
        )
    return next(iter(own.values()))


def _listed(names: dict[str, Any]) -> str:
    return listing((f"`{name}`" for name in names), "and")


def _run(path: str) -> ModuleType:
    text = read_text(path)
    stem = Path(path).stem
    # Under its own name, a file such as `imp.py` or `types.py` might stand in for another module.
    is_taken = stem in sys.modules or stem in sys.stdlib_module_names or not stem.isidentifier()
    module = ModuleType("denote_language" if is_taken else stem)
    module.__file__ = path
    sys.modules[module.__name__] = module
    sys.path.append(str(Path(path).resolve().parent))  # So that it can import its neighbours.
    try:
        with redirect_stdout(sys.stderr):
            exec(compile(text, path, "exec", dont_inherit=True), vars(module))
    except (Exception, SystemExit) as error:
        raise DenoteError(users_mistake(error) or f"{path}: {_cause(error)}") from None
    return module


def users_mistake(error: BaseException) -> str:
    """An exception with the last line of the user's own code that it passed, if it passed one."""
    if (
        isinstance(error, SyntaxError)
        and error.filename
        and error.lineno
        and _is_users(error.filename)
    ):
        return _placed(
            error.filename, error.lineno, f"{type(error).__name__}: {error.msg}", error.text
        )
    frames = traceback.extract_tb(error.__traceback__)
    if frame := next((it for it in reversed(frames) if _is_users(it.filename)), None):
        return _placed(frame.filename, frame.lineno, _cause(error), frame.line) + _call(error)
    return ""


def _call(error: BaseException) -> str:
    """A line on the last call that denote made of the user's code, such as an equation."""
    frames = (frame for frame, _ in traceback.walk_tb(error.__traceback__))
    called = [
        frame
        for caller, frame in pairwise(frames)
        if _is_users(frame.f_code.co_filename) and not _is_users(caller.f_code.co_filename)
    ]
    if called:
        frame = called[-1]
        with suppress(Exception):  # The fault may lie in how the language prints a term.
            names, rest, _, values = inspect.getargvalues(frame)
            given = [*(values[name] for name in names), *(values[rest] if rest else ())]
            shown = [quoted(it) if isinstance(it, Node) else safe_repr(it)[:60] for it in given]
            name = frame.f_code.co_name.replace("<lambda>", "a lambda")
            return f"\n  in {name}, applied to {listing(shown, 'and')}" if given else ""
    return ""


@cache
def _is_users(file: str) -> bool:
    parents = Path(file).resolve().parents
    libraries = _PACKAGE.resolve(), Path(re.__file__).resolve().parent.parent
    return not file.startswith("<") and not any(
        it in libraries or it.name == "site-packages" for it in parents
    )


def _cause(error: BaseException) -> str:
    name = "" if isinstance(error, DenoteError) else type(error).__name__
    return ": ".join(filter(None, (name, str(error)[:2000])))


def _placed(file: str, line: int | None, cause: str, text: str | None) -> str:
    return f"{file}:{line}: {cause}" + (f"\n    {text.strip()[:200]}" if text else "")
