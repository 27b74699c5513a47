"""Where a task leads once it is finished."""

from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Route:
    """A `sealed` task is part of an exam: it shows no result, and only the exam hands it in."""

    label: str
    onward: Callable[[], object]
    sealed: bool = False
