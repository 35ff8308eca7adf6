from collections.abc import Callable

from .dispatcher import Dispatcher

global_namespace: dict[str, Dispatcher]

def dispatch(*types: type, **kwargs: object) -> Callable[[Callable[..., object]], Dispatcher]: ...
