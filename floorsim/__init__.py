"""floorsim: a trainer for options floor brokers.

The names in `__all__` are the public API, which docs/api.md describes. Every module below is internal.
"""

from typing import TYPE_CHECKING

from floorsim.version import __version__ as __version__

__all__ = ["Drill", "InputError", "Situation", "check", "draw", "dumps", "load", "loads", "solve"]

if TYPE_CHECKING:
    from floorsim.api import Drill, InputError, Situation, check, draw, dumps, load, loads, solve
else:

    def __getattr__(name: str) -> object:
        """The engine is imported on first use, so that `import floorsim` costs nothing."""
        if name not in __all__:
            raise AttributeError(f"module 'floorsim' has no attribute {name!r}")
        from floorsim import api

        return getattr(api, name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
