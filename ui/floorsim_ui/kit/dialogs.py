"""Asking for a situation file to open or to save."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QStandardPaths, Qt
from PySide6.QtWidgets import QFileDialog, QWidget

from floorsim_ui.kit import asking


def for_opening(parent: QWidget) -> QFileDialog:
    dialog = _dialog(parent, "Open a situation file", "")
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    return dialog


def for_saving(parent: QWidget) -> QFileDialog:
    dialog = _dialog(parent, "Save as a situation file", "situation.toml")
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix("toml")
    return dialog


def on_saving(parent: QWidget, dialog: QFileDialog, save: Callable[[Path, bool], object]) -> None:
    """Open a dialog for saving. `save` is given the path, and whether the user agreed to replace what is there."""

    def chosen(name: str) -> None:
        asking.before_replacing(parent, [Path(name)], partial(save, Path(name)))

    dialog.setOption(QFileDialog.Option.DontConfirmOverwrite)  # a system's dialog may ask before the suffix is added
    dialog.fileSelected.connect(chosen)
    dialog.open()


def _dialog(parent: QWidget, title: str, name: str) -> QFileDialog:
    folder = Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation))
    start = (folder if folder.is_dir() else Path.home()) / name
    dialog = QFileDialog(parent, title, str(start), "Situation files (*.toml);;All files (*)")
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    return dialog
