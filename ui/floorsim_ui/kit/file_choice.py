"""Asks for a file or a folder, starting where the last one was, and says what came of it."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QStandardPaths, Qt
from PySide6.QtWidgets import QFileDialog, QLabel

from floorsim.files.errors import InputError
from floorsim.storage.disk.faults import StorageError
from floorsim_ui.kit import asking
from floorsim_ui.kit.widgets import restyle

if TYPE_CHECKING:
    from floorsim_ui.app.window import Window

Action = Callable[[Path], str | None]  # it gives the news to show
Save = Callable[[Path, bool], str | None]  # it is also told whether it may replace a file


def report(notice: QLabel, action: Callable[[], str | None]) -> None:
    """Show an action's news or its error, and stay on the screen, so that no form is lost."""
    try:
        news, look = action() or "", "good"
    except (InputError, StorageError) as error:
        news, look = str(error), "bad"
    notice.setText(news)
    restyle(notice, "look", look)


class FileChoice:
    def __init__(self, window: "Window") -> None:
        self._window = window

    def to_open(self, title: str, kinds: str, notice: QLabel, action: Action) -> None:
        dialog = self._dialog(title, "", f"{kinds};;All files (*)")
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
        self._ask(dialog, lambda path: report(notice, lambda: action(path)))

    def to_save(
        self, title: str, name: str, notice: QLabel, save: Save, beside: Callable[[Path], Path] | None = None
    ) -> None:
        """`beside` gives the path of a second file that is written with the chosen one."""

        def chosen(path: Path) -> None:
            paths = [path, beside(path)] if beside else [path]
            asking.before_replacing(self._window, paths, lambda replace: report(notice, lambda: save(path, replace)))

        ending = Path(name).suffix
        dialog = self._dialog(title, name, f"*{ending}")
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(ending[1:])
        dialog.setOption(QFileDialog.Option.DontConfirmOverwrite)
        self._ask(dialog, chosen)

    def folder(self, title: str, notice: QLabel, action: Action) -> None:
        dialog = self._dialog(title, "", "")
        dialog.setFileMode(QFileDialog.FileMode.Directory)
        dialog.setOption(QFileDialog.Option.ShowDirsOnly)
        dialog.setLabelText(QFileDialog.DialogLabel.Accept, "Use this folder")
        self._ask(dialog, lambda path: report(notice, lambda: action(path)))

    def _dialog(self, title: str, name: str, kinds: str) -> QFileDialog:
        documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
        known = (Path(each) for each in (self._window.store.setting("folder", ""), documents) if each)
        start = next((each for each in known if each.is_dir()), Path.home())
        dialog = QFileDialog(self._window, title, str(start / name), kinds)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        return dialog

    def _ask(self, dialog: QFileDialog, then: Callable[[Path], None]) -> None:
        def chosen(path: Path) -> None:
            self._window.store.choose("folder", str(path.parent))
            then(path)

        self._window.ask(dialog, chosen)
