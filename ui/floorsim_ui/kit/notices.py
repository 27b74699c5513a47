"""Shows what came of an action on the screen itself, so that an error loses no half-filled form."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QLabel

from floorsim.files.errors import InputError
from floorsim.storage.disk.faults import StorageError
from floorsim_ui.kit.widgets import restyle


def show(notice: QLabel, text: str, look: str = "good") -> None:
    notice.setText(text)
    restyle(notice, "look", look)


def show_or_hide(notice: QLabel, text: str, look: str) -> None:
    """Show a text, or hide the label if there is none."""
    show(notice, text, look)
    notice.setVisible(bool(text))


def guarded(action: Callable[..., object], complain: Callable[[str], object]) -> Callable[..., None]:
    """Wrap an action, so that the message of an InputError or a StorageError goes to `complain`."""

    def run(*arguments: object) -> None:
        try:
            action(*arguments)
        except (InputError, StorageError) as error:
            complain(str(error))

    return run


def report(notice: QLabel, action: Callable[..., str | None], *arguments: object) -> None:
    """Do an action, and put in `notice` the news that it returns or the error that it raises."""
    try:
        show(notice, action(*arguments) or "")
    except (InputError, StorageError) as error:
        show(notice, str(error), "bad")


def reporting(notice: QLabel, action: Callable[..., str | None]) -> Callable[..., None]:
    """Wrap an action, so that each call of it is reported in `notice`."""
    return partial(report, notice, action)
