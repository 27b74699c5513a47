"""Starts Qt, opens the saved work and shows the window. It explains whatever prevents that."""

import os
import signal
import sys
from contextlib import closing
from typing import TYPE_CHECKING

import shiboken6
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QMessageBox

from floorsim.files.errors import InputError
from floorsim.storage.disk import locks
from floorsim.storage.disk.faults import DamagedError, StorageError
from floorsim.storage.disk.folder import data_folder
from floorsim.study.store import Store
from floorsim_ui.app.frame import Frame, application
from floorsim_ui.app.preloading import Preloader
from floorsim_ui.app.upkeep import error_log
from floorsim_ui.app.upkeep.error_log import Catcher
from floorsim_ui.app.upkeep.watchdog import Watchdog
from floorsim_ui.app.window import Window
from floorsim_ui.kit import theme
from floorsim_ui.kit.collector import Collector
from floorsim_ui.screens.settings import preferences

if TYPE_CHECKING:
    from floorsim.storage.backup.backups import Backup


def run() -> int:
    """Show the window until it is closed, and return the exit status."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # every step is already saved, so Ctrl+C may simply end us
    _start_qt()
    try:
        with closing(locks.for_window(data_folder())):
            return _until_closed()
    except (InputError, StorageError) as error:
        _hide_all()
        print(f"floorsim: {error}", file=sys.stderr)
        _refuse(str(error))
        return 2
    except Exception as error:  # there is no window to carry on
        logged = error_log.write(error, "Unexpected error in starting")
        _hide_all()
        Catcher().report(error, logged)
        _refuse(f"floorsim could not start ({error_log.summary(error)}). {error_log.whereabouts(logged)}")
        return 1


def _start_qt() -> None:
    chosen = preferences.load(data_folder())
    if chosen.zoom != 100:
        os.environ.setdefault("QT_SCALE_FACTOR", str(chosen.zoom / 100))
    application()
    theme.apply(chosen.theme, chosen.text)


class _RestoreWantedError(Exception):
    """The user has closed a window with a damaged database, in order to restore a backup."""

    def __init__(self, damage: DamagedError, backup: "Backup | None") -> None:
        self.damage, self.backup = damage, backup


def _until_closed() -> int:
    """Show the window until the user closes it. After a backup is restored, it is opened anew."""
    news: str | None = ""
    while news is not None:
        try:
            return _show_window(news)
        except _RestoreWantedError as wanted:
            news = _restore(wanted.damage, wanted.backup)
        except DamagedError as damage:
            print(f"floorsim: {damage}", file=sys.stderr)
            _hide_all()
            news = _offer_restore(damage)
    return 2


def _show_window(news: str) -> int:
    app = application()
    with closing(Store()) as store:
        window = Window(store)
        frame = Frame(window, window.preferences.geometry)
        if store.database.damage:  # the home screen could not be filled in
            shiboken6.delete(frame)
            raise store.database.damage
        window.home.tell(news)
        frame.show()
        window.open_start()
        Preloader(window)
        with closing(Watchdog(window)) as watchdog, watchdog.catcher, Collector():
            watchdog.restore_wanted.connect(app.closeAllWindows)
            status = app.exec()
        if store.database.damage and watchdog.recovery and watchdog.recovery.result():
            wanted = _RestoreWantedError(store.database.damage, watchdog.recovery.backup)
            shiboken6.delete(frame)  # with its timers, which would go on using the closed database
            raise wanted
        return status


def _offer_restore(damage: DamagedError, failure: str = "") -> str | None:
    """Offer to restore a damaged database. Return what was done, or None if the user would rather quit."""
    from floorsim_ui.app.upkeep.recovery_dialog import RecoveryDialog

    dialog = RecoveryDialog(None, damage, failure)
    theme.use_in(dialog)
    return _restore(damage, dialog.backup) if dialog.exec() else None


def _restore(damage: DamagedError, backup: "Backup | None") -> str | None:
    from floorsim_ui.app.upkeep.restoring_dialog import RestoringDialog

    dialog = RestoringDialog()
    theme.use_in(dialog)
    try:
        return str(dialog.restore(data_folder(), backup))
    except StorageError as error:
        return _offer_restore(damage, str(error))


def _hide_all() -> None:
    for each in QApplication.topLevelWidgets():
        each.hide()


def _refuse(message: str) -> None:
    box = QMessageBox(QMessageBox.Icon.Critical, "floorsim", message)
    box.setTextFormat(Qt.TextFormat.PlainText)
    theme.use_in(box)
    box.exec()
