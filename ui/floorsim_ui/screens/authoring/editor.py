"""What the sandbox and the three editors share: a form, undo and redo, a draft that is always on disk, and saving."""

from contextlib import suppress

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QBoxLayout, QSizePolicy, QWidget

from floorsim.authoring.editing import Editing
from floorsim.authoring.forms import faults
from floorsim.authoring.forms.fields import Record
from floorsim.authoring.subjects import CheckedDraft, Subject
from floorsim.files.errors import InputError
from floorsim.storage.content import revisions
from floorsim.storage.content.library import Content, Draft, Library
from floorsim.storage.disk.faults import StorageError
from floorsim_ui.kit.widgets import Item, button, label, restyle, row, shortcut
from floorsim_ui.screens.authoring.form_view import FormView

_PAUSE = 250  # milliseconds after the last keystroke, before the draft is written and checked


class Editor(QWidget):
    back_wanted = Signal()
    trial_wanted = Signal(object, int)  # an item, and the part to begin at

    def __init__(self, library: Library, save: str = "Save") -> None:
        super().__init__()
        self.library = library
        self.key = self.draft_key = ""
        self.checked = CheckedDraft(None, [])
        self._subject: Subject | None = None
        self._saved: Record = {}
        self._insisting = False  # blanks are marked once they have stopped a save; sooner, the form would jump
        self.form = FormView("The form")
        self.title, self.status = label(look="strong"), label(look="muted", wrap=True)
        self.status.setAccessibleName("Status")
        self.status.setStyleSheet("font-size: 12px")
        self.status.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.back = button("Library", self.back_wanted.emit)
        self.undo, self.redo = button("Undo", self._undo), button("Redo", self._redo)
        self.trial = button("Try it as a trainee", self.try_out)
        self.save = button(save, self._save, "primary")
        self._timer = QTimer(self, singleShot=True, interval=_PAUSE)
        self._timer.timeout.connect(self.settle)
        self.form.changed.connect(lambda typing: self._timer.start() if typing else self.settle())
        keyed = {"Ctrl+Z": self.undo, "Ctrl+Y": self.redo, "Ctrl+T": self.trial, "Ctrl+S": self.save}
        for keys, each in keyed.items():
            each.setToolTip(keys)
            shortcut(keys, self, each.click)
        shortcut("Ctrl+Shift+Z", self, self.redo.click)

    @property
    def subject(self) -> Subject:
        assert self._subject is not None
        return self._subject

    def bar(self, *extra: Item) -> QBoxLayout:
        return row(self.back, self.title, (self.status, 1), *extra, self.undo, self.redo, self.trial, self.save, gap=8)

    def open(self, subject: Subject, draft: Record, key: str = "", draft_key: str = "") -> None:
        """`key` is the item's, if it has been saved; `draft_key` is its draft's, if it was left unsaved."""
        self._subject, self.key, self.draft_key = subject, key, draft_key
        self._saved, self._insisting = {} if draft_key else draft, False
        self.form.edit(subject.form, Editing(draft))
        self.settle()

    def settle(self) -> None:
        """Write the draft, and only then check it."""
        self._timer.stop()
        editing = self.form.editing
        self.undo.setEnabled(bool(editing.done))
        self.redo.setEnabled(bool(editing.undone))
        trouble = self._keep(editing.draft)
        self.checked = self.subject.check(editing.draft)
        untouched = not (editing.done or self.key or self.draft_key)
        self._insisting &= self.checked.item is None
        self.form.mark([each for each in self.checked.faults if self._insisting or not each.blank])
        self.show_item(self.checked.item)
        if trouble:
            self.tell(trouble, "bad")
        elif self.checked.item is None and not untouched:
            fault = min(self.checked.faults, key=lambda each: each.blank)
            self.tell(self.form.describe(fault), "pointer" if fault.blank and not self._insisting else "bad")
        else:
            self.tell("Kept as a draft until you save it." if self.draft_key else "")

    def show_item(self, item: Content | None) -> None:
        """Draw what the draft now comes to, or that it has a fault."""
        raise NotImplementedError

    def finished(self, item: Content) -> tuple[Content, str]:
        """The item as it is saved or tried, and a word on it. Raises InputError."""
        return item, ""

    def try_out(self, part: int = 0) -> None:
        if ready := self._ready():
            self.trial_wanted.emit(ready[0], part)

    def tell(self, text: str, look: str = "muted") -> None:
        self.status.setText(text)
        restyle(self.status, "look", look)

    def hideEvent(self, event: QHideEvent) -> None:
        if self._timer.isActive():
            self._timer.stop()
            self._keep(self.form.editing.draft)

    def _keep(self, draft: Record) -> str:
        """Says why not, if the draft could not be written."""
        try:
            if draft == self._saved:
                self.library.drafts.forget(self.draft_key)
                self.draft_key = ""
            else:
                title = str(draft.get("title") or draft.get("prompt") or "")[:200]
                kept = Draft(self.subject.noun, title, self.key, draft)
                self.draft_key = self.library.drafts.save(kept, self.draft_key)
        except (InputError, StorageError) as error:
            return f"Your draft is not on disk. {error}"
        return ""

    def _ready(self) -> tuple[Content, str] | None:
        """Or else go to the first fault."""
        self.settle()
        found = self.checked.faults
        try:
            if self.checked.item is not None:
                item, remark = self.finished(self.checked.item)
                return self.library.shelves[self.subject.noun].checked(item), remark
        except InputError as error:
            found = [faults.locate(self.subject.form, self.form.editing.draft, error)]
        self._insisting = True
        self.form.mark(found)
        self.form.reveal(found[0].place)
        self.tell(self.form.describe(found[0]), "bad")
        return None

    def _save(self) -> None:
        if not (ready := self._ready()):
            return
        shelf, (item, remark) = self.library.shelves[self.subject.noun], ready
        try:
            old = None
            with suppress(InputError):  # it is new, or has been deleted or damaged since
                old = shelf.load(self.key)
            self.key = shelf.save(item, self.key) if old else shelf.add(item, self._name())
            self._saved = self.form.editing.draft
            self._keep(self._saved)
            held = revisions.carry(self.library, old, shelf.load(self.key)) if old else []
        except (InputError, StorageError) as error:
            self.tell(str(error), "bad")
        else:
            self.tell(f"Saved. {remark}".strip() + f" Also changed in: {', '.join(held)}." * bool(held), "good")

    def _name(self) -> str:
        draft = self.form.editing.draft
        return str(draft.get("title") or draft.get("prompt") or draft.get("topic") or self.subject.noun)

    def _undo(self) -> None:
        self.form.editing.undo()
        self.form.redraw()
        self.settle()

    def _redo(self) -> None:
        self.form.editing.redo()
        self.form.redraw()
        self.settle()
