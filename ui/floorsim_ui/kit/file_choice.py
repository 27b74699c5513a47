"""The one way in which the window asks for a file or a folder."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import QStandardPaths, Qt
from PySide6.QtWidgets import QFileDialog, QWidget

from floorsim.storage.disk.faults import StorageError
from floorsim.study.store import Store
from floorsim_ui.kit import asking

SITUATION_FILES = "Situation files (*.toml)"


class FileChoice:
    """Opens file dialogs, each in the folder of the last choice. A dialog calls its action once a path is chosen."""

    def __init__(self, parent: QWidget, store: Store) -> None:
        self._parent, self._store = parent, store

    def to_open(self, title: str, kinds: str, action: Callable[[Path], object]) -> None:
        dialog = self._dialog(title, "", f"{kinds};;All files (*)", action)
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
        dialog.open()

    def to_save(
        self,
        title: str,
        name: str,
        save: Callable[[Path, bool], object],
        *,
        kinds: str = "",
        beside: Callable[[Path], Path] | None = None,
    ) -> None:
        """Suggest a name. `save` is given the path, and whether the user agreed to replace what is there.

        `beside` gives the path of a second file that is written with the chosen one.
        """

        def chosen(path: Path) -> None:
            paths = [path, beside(path)] if beside else [path]
            asking.before_replacing(self._parent, paths, partial(save, path))

        suffix = Path(name).suffix
        dialog = self._dialog(title, name, f"{kinds};;All files (*)" if kinds else f"*{suffix}", chosen)
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(suffix.removeprefix("."))
        dialog.setOption(QFileDialog.Option.DontConfirmOverwrite)  # a system's dialog may ask before adding the suffix
        dialog.open()

    def folder(self, title: str, action: Callable[[Path], object]) -> None:
        dialog = self._dialog(title, "", "", action)
        dialog.setFileMode(QFileDialog.FileMode.Directory)
        dialog.setOption(QFileDialog.Option.ShowDirsOnly)
        dialog.setLabelText(QFileDialog.DialogLabel.Accept, "Use this folder")
        dialog.open()

    def situation_to_open(self, action: Callable[[Path], object]) -> None:
        self.to_open("Open a situation file", SITUATION_FILES, action)

    def situation_to_save(self, save: Callable[[Path, bool], object]) -> None:
        self.to_save("Save as a situation file", "situation.toml", save, kinds=SITUATION_FILES)

    def _dialog(self, title: str, name: str, kinds: str, action: Callable[[Path], object]) -> QFileDialog:
        def chosen(selected: str) -> None:
            path = Path(selected)
            with suppress(StorageError):  # a file can still be saved when the database cannot
                self._store.choose("folder", str(path.parent))
            action(path)

        dialog = QFileDialog(self._parent, title, str(self._first_folder() / name), kinds)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.fileSelected.connect(chosen)
        return dialog

    def _first_folder(self) -> Path:
        folders = [QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)]
        with suppress(StorageError):
            folders.insert(0, self._store.setting("folder", ""))
        return next((Path(each) for each in folders if each and Path(each).is_dir()), Path.home())
