"""Starts Qt, opens the saved work and shows the window."""

import gc
import signal
import sys
from contextlib import closing

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QMessageBox

from floorsim.storage.database import StorageError
from floorsim.storage.store import Store
from floorsim.training import lessons
from floorsim.training.documents import InputError
from floorsim_ui.shell import SIZE
from floorsim_ui.window import Window


def application() -> QApplication:
    app = QApplication.instance() or QApplication(["floorsim"])
    assert isinstance(app, QApplication)
    app.styleHints().setTabFocusBehavior(Qt.TabFocusBehavior.TabFocusAllControls)  # macOS would skip buttons
    return app


def run() -> int:
    app = application()
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # every step is already saved, so Ctrl+C may simply end us
    try:
        lessons.course()
        store = Store()
    except (InputError, StorageError) as error:
        print(f"floorsim: {error}", file=sys.stderr)
        box = QMessageBox(QMessageBox.Icon.Critical, "floorsim", str(error))
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.exec()
        return 2
    with closing(store):
        window, room = Window(store), app.primaryScreen().availableGeometry()
        window.resize(min(SIZE[0], room.width()), min(SIZE[1], room.height()))
        if room.width() <= SIZE[0] or room.height() <= SIZE[1]:
            window.showMaximized()
        else:
            window.show()
        gc.freeze()  # a full collection need not walk the libraries, which would be a pause in mid-shift
        return app.exec()
