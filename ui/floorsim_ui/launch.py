"""Starts Qt, opens the saved work and shows the window."""

import gc
import signal
import sys
from contextlib import closing
from typing import TYPE_CHECKING

import shiboken6
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QMessageBox

from floorsim.storage import locks
from floorsim.storage.clock import Clock
from floorsim.storage.database import data_folder
from floorsim.storage.faults import DamagedError, StorageError
from floorsim.storage.store import Store
from floorsim.training import lessons
from floorsim.training.documents import InputError
from floorsim_ui import error_log, theme
from floorsim_ui.error_log import Catcher
from floorsim_ui.keeper import Keeper
from floorsim_ui.shell import SIZE
from floorsim_ui.window import Window

if TYPE_CHECKING:
    from floorsim.storage.backups import Backup


def application() -> QApplication:
    app = QApplication.instance() or QApplication(["floorsim"])
    assert isinstance(app, QApplication)
    app.styleHints().setTabFocusBehavior(Qt.TabFocusBehavior.TabFocusAllControls)  # macOS would skip buttons
    return app


def run() -> int:
    application()
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # every step is already saved, so Ctrl+C may simply end us
    try:
        lessons.course()
        with closing(locks.for_window(data_folder())):
            return _until_closed()
    except (InputError, StorageError) as error:
        print(f"floorsim: {error}", file=sys.stderr)
        _refuse(str(error))
        return 2
    except Exception as error:  # there is no window to carry on
        logged = error_log.write(error, "Unexpected error in starting")
        Catcher().report(error, logged)
        _refuse(f"floorsim could not start ({error_log.summary(error)}). {error_log.whereabouts(logged)}")
        return 1


class _RestoreWantedError(Exception):
    def __init__(self, damage: DamagedError, backup: "Backup | None") -> None:
        self.damage, self.backup = damage, backup


def _until_closed() -> int:
    """The window is opened anew after a backup is restored."""
    news: str | None = ""
    while news is not None:
        try:
            return _show_window(news)
        except _RestoreWantedError as wanted:
            news = _restore(wanted.damage, wanted.backup)
        except DamagedError as damage:
            print(f"floorsim: {damage}", file=sys.stderr)
            news = _offer_restore(damage)
    return 2


def _show_window(news: str) -> int:
    app = application()
    with closing(Store()) as store:
        window, room = Window(store), app.primaryScreen().availableGeometry()
        if store.database.damage:  # the home screen could not be filled in
            shiboken6.delete(window)
            raise store.database.damage
        window.home.tell(news)
        window.resize(min(SIZE[0], room.width()), min(SIZE[1], room.height()))
        if room.width() <= SIZE[0] or room.height() <= SIZE[1]:
            window.showMaximized()
        else:
            window.show()
        with closing(Keeper(window)) as keeper, keeper.catcher:
            keeper.restore_wanted.connect(app.closeAllWindows)
            gc.freeze()  # a full collection need not walk the libraries, which would be a pause in mid-shift
            status = app.exec()
        if store.database.damage and keeper.recovery and keeper.recovery.result():
            wanted = _RestoreWantedError(store.database.damage, keeper.recovery.backup)
            shiboken6.delete(window)  # with its timers, which would go on using the closed database
            raise wanted
        return status


def _offer_restore(damage: DamagedError, failure: str = "") -> str | None:
    """What was done, or None if the user would rather quit."""
    from floorsim_ui.recovery_dialog import RecoveryDialog

    theme.apply("dark")
    dialog = RecoveryDialog(None, damage, failure)
    return _restore(damage, dialog.backup) if dialog.exec() else None


def _restore(damage: DamagedError, backup: "Backup | None") -> str | None:
    from floorsim.storage import restoring

    try:
        return str(restoring.restore(data_folder(), backup, Clock()))
    except StorageError as error:
        return _offer_restore(damage, str(error))


def _refuse(message: str) -> None:
    box = QMessageBox(QMessageBox.Icon.Critical, "floorsim", message)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.exec()
