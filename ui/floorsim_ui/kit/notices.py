"""Shows what came of an action on the screen itself, so that an error loses no half-filled form."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QLabel

from floorsim.files.errors import InputError
from floorsim.storage.disk.faults import StorageError
from floorsim_ui.kit.widgets import restyle


def report(notice: QLabel, action: Callable[..., str | None], *arguments: object) -> None:
    """Do an action, and put in `notice` the news that it returns or the error that it raises."""
    try:
        news, look = action(*arguments) or "", "good"
    except (InputError, StorageError) as error:
        news, look = str(error), "bad"
    notice.setText(news)
    restyle(notice, "look", look)


def reporting(notice: QLabel, action: Callable[..., str | None]) -> Callable[..., None]:
    """Wrap an action, so that each call of it is reported in `notice`."""
    return partial(report, notice, action)
