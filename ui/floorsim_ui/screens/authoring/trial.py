"""A trainee's whole window, in which she tries an item. It has a data folder of its own, so nobody's record changes."""

import atexit
import shutil
import tempfile
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShortcut
from PySide6.QtWidgets import QWidget

from floorsim.course.lessons import Lesson
from floorsim.sim.journal.entries import Mode
from floorsim.storage.content import library as shelves
from floorsim.storage.content.library import Content
from floorsim.study.runs import sittings
from floorsim.study.runs.sittings import Sitting
from floorsim.study.store import Store
from floorsim_ui.app import preferences
from floorsim_ui.app.window import Window
from floorsim_ui.kit.widgets import GAP, ShortLabel, button, column, label, row
from floorsim_ui.screens.authoring import playing

_BACK = "Back to the editor"


class _Tried(Window):
    left = Signal(str)

    def go_home(self, error: str = "") -> None:
        self.set_bar(None)
        self.turn_to(self.home)
        self.left.emit(error)


class Trial(QWidget):
    left = Signal(str)  # with a result or an error, if there is one

    def __init__(self, real: Store) -> None:
        super().__init__()
        self._real = real
        folder = Path(tempfile.mkdtemp(prefix="floorsim-"))
        scratch = Store(folder)
        atexit.register(_throw_away, scratch, folder)
        preferences.save(folder, preferences.load(real.database.path.parent))
        for name, default in (("theme", "dark"), ("pace", "Normal crowd"), ("voices", "off")):
            scratch.choose(name, real.setting(name, default))
        self.tried = _Tried(scratch)
        self.tried.setMinimumSize(1, 1)
        for each in self.tried.findChildren(QShortcut, options=Qt.FindChildOption.FindDirectChildrenOnly):
            each.setEnabled(False)  # the real window has the same keys
        self.tried.left.connect(self.left)
        self.back = button(_BACK, self.tried.go_home, "slim")
        top = row(
            self.back, label("Trial", "chip"), (ShortLabel("As a trainee sees it. Nothing is recorded.", "muted"), 1)
        )
        top.setContentsMargins(GAP, 4, GAP, 0)
        self.setLayout(column(top, (self.tried, 1), gap=0))

    def start(self, item: Content, part: int) -> None:
        scratch = self.tried.store.library
        for shelf in (scratch.questions, scratch.lessons):
            for key in shelf.keys():  # noqa: SIM118
                shelf.forget(key)
        for left in sittings.unscored(self.tried.store.database):  # so that a playlist starts afresh
            Sitting(self.tried.store, left.id).hand_in()
        if not isinstance(item, Lesson):
            playing.play(self.tried, item, Mode.PRACTICE, _BACK, self.tried.go_home)
            return
        for name in {name for each in item.parts for name in each.ask} & set(self._real.library.questions.keys()):
            shelves.write(
                scratch.questions.folder / f"{name}.toml", shelves.dumps(self._real.library.questions.load(name))
            )
        self.tried.work.start_lesson(scratch.lessons.load(scratch.lessons.add(item)), part)


def _throw_away(store: Store, folder: Path) -> None:
    store.close()
    shutil.rmtree(folder, ignore_errors=True)
