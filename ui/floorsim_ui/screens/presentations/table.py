"""Finds a task's presentation. A presentation registers itself, by being defined in a module of this folder."""

import pkgutil
from functools import cache
from importlib import import_module
from typing import Any

from floorsim.tasks import registry
from floorsim.tasks.runners import Task
from floorsim_ui.screens import presentations
from floorsim_ui.screens.presentations.base import Presentation


@cache
def by_view() -> dict[type, Presentation[Any, Any]]:
    for module in pkgutil.iter_modules(presentations.__path__):
        import_module(f"{presentations.__name__}.{module.name}")
    kinds: list[type[Any]] = list(Presentation.__subclasses__())
    return {kind.view: kind() for kind in kinds}


def of(task: Task) -> Presentation[Any, Any]:
    return by_view()[registry.kind_of(task).view]
