"""The boxes that ask for the instructor's passphrase, and that set, change or remove it."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QLineEdit, QWidget

from floorsim.files.errors import InputError
from floorsim.storage.disk.faults import StorageError
from floorsim.storage.passphrase import SHORTEST, Passphrase
from floorsim_ui.kit.asking import Dialog
from floorsim_ui.kit.fields import text_field
from floorsim_ui.kit.widgets import STRETCH, button, column, holder, label, row

_WIDTH = 580
_PURPOSE = (
    "floorsim will ask for it before any tool in Teach, before backups and moving, and before the "
    "instructor's commands. It does not encrypt the files, so it will not stop someone who opens the data folder."
)
_KEEP_THE_CODE = (
    "Write this recovery code down, and keep it away from this machine. It is not shown again. "
    "If you forget the passphrase, the code lets you change or remove it."
)


class _SecretDialog(Dialog):
    """What the two dialogs share: the passphrase, a line for errors, and Cancel."""

    def __init__(self, parent: QWidget | None, passphrase: Passphrase) -> None:
        super().__init__(parent, "Instructor's passphrase")
        self._passphrase = passphrase
        self.error = label(look="bad", wrap=True)
        self.cancel = button("Cancel", self.reject)

    def _complain(self, error: object, field: QLineEdit) -> None:
        self.error.setText(str(error))
        self.fit()
        field.selectAll()
        field.setFocus()


class UnlockDialog(_SecretDialog):
    """Asks for the passphrase, and is accepted only for the right one."""

    def __init__(self, parent: QWidget | None, passphrase: Passphrase) -> None:
        super().__init__(parent, passphrase)
        self.typed = _secret("Passphrase")
        self.unlock = button("Unlock", self._unlock, "primary")
        self.forgotten = button("I have forgotten it…", self._recover)
        heading = label("This is for the instructor", "headline")
        buttons = row(self.forgotten, STRETCH, self.cancel, self.unlock)
        self.lay_out(heading, _labelled(self.typed), self.error, buttons, width=_WIDTH)
        self.unlock.setDefault(True)
        self.typed.setFocus()

    def _unlock(self) -> None:
        try:
            self._passphrase.check(self.typed.text())
        except (InputError, StorageError) as error:
            self._complain(error, self.typed)
        else:
            self.accept()

    def _recover(self) -> None:
        dialog = PassphraseDialog(self, self._passphrase, is_set=True)
        dialog.accepted.connect(self.accept)
        dialog.open()


class PassphraseDialog(_SecretDialog):
    """Sets, changes or removes the passphrase, and is accepted once that is done."""

    def __init__(self, parent: QWidget, passphrase: Passphrase, *, is_set: bool) -> None:
        super().__init__(parent, passphrase)
        self.current = _secret("Current passphrase, or the recovery code")
        self.new, self.again = _secret(f"New passphrase, of {SHORTEST} characters or more"), _secret("The same again")
        self.save = button("Change it" if is_set else "Set it", self._save, "primary")
        self.remove = button("Remove the passphrase", self._remove)
        self.code = label(look="title")
        self.code.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.noted = button("I have written it down", self.accept, "primary")
        self._heading = label("Change or remove the passphrase" if is_set else "Set a passphrase", "headline")
        current, buttons = _labelled(self.current), row(self.remove, STRETCH, self.cancel, self.save)
        fields = (current, _labelled(self.new), _labelled(self.again))
        self._form = holder(column(label(_PURPOSE, "muted", wrap=True), *fields, self.error, buttons, gap=10))
        self._result = holder(column(label(_KEEP_THE_CODE, wrap=True), self.code, row(STRETCH, self.noted), gap=10))
        self._result.hide()
        current.setVisible(is_set)
        self.remove.setVisible(is_set)
        self.lay_out(self._heading, self._form, self._result, width=_WIDTH)
        self.save.setDefault(True)
        (self.current if is_set else self.new).setFocus()

    def reject(self) -> None:
        """Closing the box does not take back a passphrase that has been set."""
        self.done(QDialog.DialogCode.Accepted if self.code.text() else QDialog.DialogCode.Rejected)

    def _save(self) -> None:
        if self.new.text() != self.again.text():
            self._complain("The two new passphrases differ.", self.again)
            return
        try:
            code = self._passphrase.change(self.new.text(), self.current.text())
        except (InputError, StorageError) as error:
            self._complain(error, self.new if len(self.new.text()) < SHORTEST else self.current)
            return
        self._heading.setText("The passphrase is set")
        self.code.setText(code)
        self._form.hide()
        self._result.show()
        self.code.setFocus()  # not the button, or a second Enter would put the code away unread
        self.save.setEnabled(False)
        self.setMinimumHeight(0)
        self.fit()

    def _remove(self) -> None:
        try:
            self._passphrase.remove(self.current.text())
        except (InputError, StorageError) as error:
            self._complain(error, self.current)
        else:
            self.accept()


def _secret(name: str) -> QLineEdit:
    field = text_field(name)
    field.setEchoMode(QLineEdit.EchoMode.Password)
    return field


def _labelled(field: QLineEdit) -> QWidget:
    return holder(column(label(field.accessibleName()), field, gap=3))
