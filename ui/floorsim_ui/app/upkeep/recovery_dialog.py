"""The message about a damaged database, with the backups to choose from."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from floorsim.storage.backup import backups
from floorsim.storage.backup.backups import Backup
from floorsim.storage.disk.faults import DamagedError
from floorsim.storage.passphrase import Passphrase
from floorsim_ui.kit.asking import Dialog
from floorsim_ui.kit.widgets import STRETCH, button, chooser, label, restyle, row
from floorsim_ui.screens.settings.passphrase_dialogs import UnlockDialog


class RecoveryDialog(Dialog):
    """Once the dialog is accepted, `backup` is the backup to restore, or None to begin a new database."""

    def __init__(self, parent: QWidget | None, damage: DamagedError, failure: str = "") -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose, False)  # it is read, and offered again, after closing
        self._backups = backups.listed(damage.path.parent)
        self._passphrase = Passphrase(damage.path.parent)
        self.message, self.failure = label(str(damage), wrap=True), label(failure, "bad", wrap=True)
        self.message.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.choices = chooser("Start from", [*(f"The backup of {each}" for each in self._backups), "A new database"])
        self.restore = button("Restore" if self._backups else "Rescue what can be read", self._restore)
        self.leave = button("Not now" if parent else "Quit", self.reject)
        start = "floorsim can go back to a backup" if self._backups else "There is no backup. floorsim can begin anew"
        plan = f"{start}, and bring over whatever else it can still read. The damaged file is kept."
        self.lay_out(
            label("Your saved work needs repair", "strong"),
            self.message,
            label(plan, wrap=True),
            row(label("Start from"), (self.choices, 1)),
            self.failure,
            row(STRETCH, self.leave, self.restore),
            width=620,
        )
        self.failure.setVisible(bool(failure))
        self.fit()
        default = self.leave if parent else self.restore  # Enter may have been meant for the talk line
        default.setDefault(True)
        restyle(default, "look", "primary")
        self.choices.setFocus()

    @property
    def backup(self) -> Backup | None:
        return [*self._backups, None][self.choices.currentIndex()]

    def _restore(self) -> None:
        if not self._passphrase.path.exists():
            self.accept()
            return
        dialog = UnlockDialog(self, self._passphrase)
        dialog.accepted.connect(self.accept)
        dialog.open()
