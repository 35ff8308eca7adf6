"""Lets objects draw themselves in a notebook, although `core` knows nothing of pictures."""

from collections.abc import Callable

painters: list[Callable[[object], str]] = []
"""The package adds the one that makes HTML when it loads."""


class Drawable:
    """Something that Jupyter shows as a picture."""

    __slots__ = ()

    def _repr_html_(self) -> str:
        return painters[-1](self)
