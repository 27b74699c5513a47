"""Setting up a mock exam: its length, its pass mark and its chapters."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QWidget

from floorsim.course import bank, exam_paper, exam_plan, rulebook, syllabus
from floorsim.course.exam_plan import ExamPlan
from floorsim.files.errors import InputError
from floorsim.records.wording import counted
from floorsim_ui.kit import notices
from floorsim_ui.kit.fields import counter
from floorsim_ui.kit.widgets import STRETCH, Panel, button, column, label, row

_DOWN = 7


class PlanForm(QWidget):
    """A form that edits an `ExamPlan`."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._pools = exam_paper.pools(ExamPlan(), bank.shipped(), rulebook.shipped())
        self.questions, self.minutes = counter("Questions", 1, 300), counter("Minutes", 1, 600)
        self.pass_mark = counter("Percent to pass", 1, 100)
        self.weights = {each.id: counter(f"Weight of {each.title}", 0, 100) for each in syllabus.CHAPTERS}
        self._counts = {each.id: label(look="muted") for each in syllabus.CHAPTERS}
        self.full = button("Full: 100 questions", partial(self.show_plan, ExamPlan()))
        self.short = button("Short: 20 questions", partial(self.show_plan, exam_plan.SHORT))
        self.error = label(look="bad", wrap=True)
        grid = QGridLayout()
        grid.setVerticalSpacing(8)
        grid.setHorizontalSpacing(8)
        for number, chapter in enumerate(syllabus.CHAPTERS):
            for place, widget in enumerate((label(chapter.title), self.weights[chapter.id], self._counts[chapter.id])):
                grid.addWidget(widget, number % _DOWN, 3 * (number // _DOWN) + place)
        grid.setColumnStretch(2, 1)
        grid.setColumnStretch(5, 1)
        size = (self.questions, label("questions in"), self.minutes, label("minutes;"))
        terms = row(*size, self.pass_mark, label("% to pass"), STRETCH)
        chapters = Panel("Weight of each chapter", grid, STRETCH, margin=14)
        chapters.legend("floorsim's own; the sources give none")
        length = Panel("Length", column(row(self.full, self.short, STRETCH), terms, self.error, gap=8), margin=14)
        self.setLayout(column(length, (chapters, 1), gap=10))
        self.show_plan(ExamPlan())
        for box in (self.questions, self.minutes, self.pass_mark, *self.weights.values()):
            box.valueChanged.connect(self._count)

    def plan(self) -> ExamPlan:
        weights = {chapter: box.value() for chapter, box in self.weights.items()}
        return ExamPlan(self.questions.value(), self.minutes.value(), self.pass_mark.value(), weights)

    def show_plan(self, plan: ExamPlan) -> None:
        self.questions.setValue(plan.questions)
        self.minutes.setValue(plan.minutes)
        self.pass_mark.setValue(plan.pass_mark)
        for chapter, box in self.weights.items():
            box.setValue(plan.weights.get(chapter, 0))
        self._count()

    def _count(self) -> None:
        """Show how many questions each chapter gets, or why the plan cannot be met."""
        try:
            counts, trouble = exam_paper.counts(self.plan(), self._pools), ""
        except InputError as error:
            counts, trouble = {}, str(error)
        notices.show_or_hide(self.error, trouble, "bad")
        for chapter, shown in self._counts.items():
            count = counts.get(chapter, 0)
            shown.setText(counted(count, "question") if count else "left out")
        self.changed.emit()
