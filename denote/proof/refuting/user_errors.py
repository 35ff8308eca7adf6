"""What a user's own Python may do to a proof: raise an exception, or never return."""

import ctypes
import sys
import sysconfig
import threading
import traceback
from collections.abc import Callable
from types import FrameType
from typing import Final, ParamSpec, TypeVar

from denote.core.base.errors import LimitError, printable
from denote.core.compiler.script import FILE_NAME
from denote.core.symbolic.frames import place

P = ParamSpec("P")
R = TypeVar("R")

SECONDS_PER_CALL: Final = 4.0
_LOOKS: Final = 16
_LIBRARIES: Final = ("denote", "lark", "multipledispatch", "z3")


class DoesNotEnd(BaseException):
    """Raised inside a user's function that has run too long. Its own `except` should miss it."""


def _is_users(frame: FrameType) -> bool:
    file = frame.f_code.co_filename
    is_standard = file.startswith(sysconfig.get_path("stdlib")) and "-packages" not in file
    package = str(frame.f_globals.get("__name__")).partition(".")[0]
    return not (is_standard or package in _LIBRARIES or file.startswith((FILE_NAME, "<frozen")))


def described(error: BaseException) -> str:
    """What went wrong and in which function, in words that can follow a subject or a place."""
    frames = [each for each in traceback.walk_tb(error.__traceback__) if _is_users(each[0])]
    where = f" in {place(frames[-1][0].f_code, frames[-1][1])}" if frames else ""
    if isinstance(error, DoesNotEnd):
        return f"a call was still running{where} after {SECONDS_PER_CALL:g} s, and may never end"
    return f"raises {type(error).__name__}{where}: {printable(str(error))[:200]}".rstrip(": ")


def attempted(function: Callable[P, R], *arguments: P.args, **named: P.kwargs) -> R | Exception:
    """What a call gives, or what it raises. A `LimitError` is raised as it is."""
    try:
        return function(*arguments, **named)
    except LimitError:
        raise
    except Exception as error:
        return error


class Watchdog:
    """Within its block, no call of a user's function runs for much over `SECONDS_PER_CALL`.

    Another thread looks at this one's stack now and then, so the calls themselves cost no more.
    """

    def __enter__(self) -> None:
        self._root, self._watched = sys._getframe(1), threading.get_ident()
        self._done = threading.Event()
        self._thread = threading.Thread(target=self._watch, daemon=True)
        self._thread.start()

    def __exit__(self, *_: object) -> None:
        self._done.set()
        self._thread.join()

    def _users_call(self) -> FrameType | None:
        frame, outermost = sys._current_frames().get(self._watched), None
        while frame and frame is not self._root:
            outermost = frame if _is_users(frame) else outermost
            frame = frame.f_back
        return outermost if frame else None

    def _watch(self) -> None:
        earlier, looks = None, 0
        while not self._done.wait(SECONDS_PER_CALL / _LOOKS):
            call = self._users_call()
            earlier, looks = call, looks + 1 if call and call is earlier else 0
            if looks >= _LOOKS:
                thread, exception = ctypes.c_ulong(self._watched), ctypes.py_object(DoesNotEnd)
                ctypes.pythonapi.PyThreadState_SetAsyncExc(thread, exception)
