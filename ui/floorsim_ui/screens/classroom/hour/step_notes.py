"""What the console says of the plan's current step: the instructor's notes, beside what the trainees were asked."""

from collections.abc import Iterator

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QWidget

from floorsim.class_plans.steps import QuestionStep, RevealStep
from floorsim.classroom.hour.agenda import PlanProgress
from floorsim.classroom.room.overview import Overview
from floorsim.classroom.work.rounds import SPECIMEN, Round
from floorsim.sim.journal.modes import Mode
from floorsim.tasks import registry
from floorsim_ui.kit import theme
from floorsim_ui.kit.text import prose
from floorsim_ui.kit.text.fitted_page import FittedPage
from floorsim_ui.kit.theme import Space, Type
from floorsim_ui.kit.widgets import row
from floorsim_ui.kit.zoom import zoom_of
from floorsim_ui.screens.presentations import table as presentations

_TALLEST = 124  # pixels; longer text scrolls


class StepNotes(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.notes, self.asked = FittedPage("Your notes"), FittedPage("The question")
        self._shown: object = None
        self.setLayout(row((self.notes, 1), (self.asked, 1), gap=Space.L))
        for page in (self.notes, self.asked):
            page.redrawn.connect(self._fit)

    def show_step(self, overview: Overview, progress: PlanProgress | None) -> None:
        """Shows the notes while the room is at a step, and hides them while it has been given something else."""
        step = progress.step if progress and progress.is_showing(overview.meeting) else None
        shown = step, overview.meeting.round, theme.tokens()
        if shown == self._shown:
            return
        self._shown, pushed = shown, overview.round
        asks = pushed and pushed.terms.withheld and isinstance(step, QuestionStep | RevealStep)
        notes = step.notes if step else ""
        self.notes.write([prose.paragraph(notes, pixels=Type.LEAD)])
        self.asked.write(_question(pushed) if pushed and asks else ())
        self.notes.setVisible(bool(notes))
        self.asked.setVisible(bool(asks))
        self.setVisible(bool(notes or asks))
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def _fit(self) -> None:
        pages = [page for page in (self.notes, self.asked) if not page.isHidden()]
        needed = max((page.height_needed(self.width() // len(pages) - Space.L) for page in pages), default=0)
        for page in pages:
            page.setFixedHeight(min(needed, round(_TALLEST * zoom_of(self))))


def _question(pushed: Round) -> Iterator[str]:
    task, muted = pushed.task(SPECIMEN, 0), theme.tokens().muted
    if not pushed.terms.same:
        yield prose.paragraph("Each trainee has other numbers than these.", muted, bold=True, after=2)
    for line in presentations.of(task).posed(registry.start(task, Mode.EXAM)):
        yield prose.paragraph(line, muted, after=2)
