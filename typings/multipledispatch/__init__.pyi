from .core import dispatch as dispatch
from .dispatcher import Dispatcher as Dispatcher
from .dispatcher import MDNotImplementedError as MDNotImplementedError
from .dispatcher import halt_ordering as halt_ordering
from .dispatcher import restart_ordering as restart_ordering

__version__: str
