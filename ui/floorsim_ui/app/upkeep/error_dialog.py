"""Tells of an unexpected error, and saves the situation in which it came."""

from pathlib import Path
from traceback import format_exception

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from floorsim.files.errors import InputError
from floorsim.sim.journal.modes import Mode
from floorsim.storage.disk import saving
from floorsim.study.attempts import Attempt
from floorsim.study.heading import Purpose
from floorsim.study.store import Store
from floorsim.tasks import registry
from floorsim.version import __version__
from floorsim_ui.app.upkeep import error_log
from floorsim_ui.kit import notices
from floorsim_ui.kit.asking import Dialog
from floorsim_ui.kit.file_choice import FileChoice
from floorsim_ui.kit.widgets import STRETCH, button, label, row

_MOST_SHOWN = 3


class ErrorDialog(Dialog):
    """Errors that come while the dialog is open are added to it."""

    def __init__(self, parent: QWidget, store: Store, attempt: Attempt | None) -> None:
        super().__init__(parent)
        self._files = FileChoice(self, store)
        self._errors: list[BaseException] = []
        self._situation = _situation(attempt) if attempt else ""
        self.cause, self.note = label(look="bad", wrap=True), label(look="muted", wrap=True)
        self.cause.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.save = button("Save the situation…" if self._situation else "Save a report…", self._ask)
        self.carry_on = button("Carry on", self.accept, "primary")
        fault = "The fault is floorsim's, not yours. Every step that you had taken is saved, and you can carry on."
        heading, buttons = label("Something went wrong", "strong"), row(STRETCH, self.save, self.carry_on)
        self.lay_out(heading, label(fault, wrap=True), self.cause, self.note, buttons, width=620)
        self.carry_on.setDefault(True)
        self.carry_on.setFocus()

    def add(self, error: BaseException, logged: bool) -> None:
        self._errors.append(error)
        self.cause.setText("\n".join(map(error_log.summary, self._errors[:_MOST_SHOWN])))
        self._tell(f"{error_log.whereabouts(logged)} This error will not be shown again until floorsim is restarted.")

    def _tell(self, news: str, look: str = "muted") -> None:
        notices.show(self.note, news, look)
        self.fit()

    def _ask(self) -> None:
        self._files.situation_to_save(self._write)

    def _write(self, path: Path, replace: bool) -> None:
        """Save the situation with the errors below it as comments, so that the file can still be played and checked."""
        tracebacks = "".join(line for error in self._errors for line in format_exception(error))
        lines = [f"floorsim {__version__} met an unexpected error.", *tracebacks.splitlines()]
        comments = "".join(f"# {''.join(filter(str.isprintable, line))}\n" for line in lines)
        try:
            saving.write(path, f"{self._situation}\n{comments}".lstrip().encode(), replace=replace)
        except InputError as error:
            self._tell(str(error), "bad")
        else:
            self._tell(f"Saved {path}", "good")


def _situation(attempt: Attempt) -> str:
    """An attempt as a situation file. An exam or a rated task under way gives nothing: it would tell the answer.

    Nor does class work that holds other trainees' secrets.
    """
    runner = attempt.runner
    if attempt.heading.purpose is Purpose.CLASS and registry.kind_of(attempt.task).has_secrets:
        return ""
    counts = attempt.heading.skill or (attempt.heading.lesson and registry.code(attempt.task))
    in_exam = runner.mode is Mode.EXAM and (attempt.heading.sitting or not runner.finished)
    if in_exam or (counts and not runner.finished):
        return ""
    try:
        return registry.kind_of(attempt.task).as_file(runner)
    except Exception as error:  # the same fault may well be in the way
        error_log.write(error, "The situation could not be written out")
        return ""
