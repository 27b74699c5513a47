"""Setting up a mock exam: its length, its pass mark, its documents and its chapters."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QGridLayout, QWidget

from floorsim.course import rulebook, syllabus
from floorsim.course.exams import exam_paper, exam_plan
from floorsim.course.exams.exam_plan import ExamPlan
from floorsim.course.questions import bank
from floorsim.course.syllabus import SourceDocument
from floorsim.files.errors import InputError
from floorsim_ui.kit import notices
from floorsim_ui.kit.fields import counter
from floorsim_ui.kit.theme import Space
from floorsim_ui.kit.widgets import STRETCH, Panel, ShortLabel, button, column, holder, label, row

_DOWN = 7
_ELECTIVE, _ELECTIVE_WEIGHT = "equities", 5
_DOCUMENTS = {
    SourceDocument.PRIORITY_SHEET: "Trading priority sheet",
    SourceDocument.OPRA_GUIDELINES: "OPRA BBO Guidelines",
    SourceDocument.OPENING_NOTICE: "Opening Auctions notice",
    SourceDocument.SEC_RELEASE: "SEC release on equities",
    SourceDocument.GENERAL: "General knowledge",
}


class PlanForm(QWidget):
    """A form that edits an `ExamPlan`. With `presets`, it has a button for each standard paper."""

    changed = Signal()

    def __init__(self, *, presets: bool = True) -> None:
        super().__init__()
        self.questions, self.minutes = counter("Questions", 1, 300), counter("Minutes", 1, 600)
        self.pass_mark = counter("Percent to pass", 1, 100)
        self.weights = {each.id: counter(f"Weight of {each.title}", 0, 100) for each in syllabus.CHAPTERS}
        self.sources = {source: QCheckBox(title) for source, title in _DOCUMENTS.items()}
        self.counts: dict[str, int] = {}  # of questions, by chapter
        self._counts = {each.id: label(look="muted") for each in syllabus.CHAPTERS}
        self.full = button("Full paper", partial(self.show_plan, exam_plan.FULL), "quiet")
        self.short = button("Quick exam", partial(self.show_plan, exam_plan.SHORT), "quiet")
        self.error = label(look="bad", wrap=True)
        self._lay_out()
        for each in (self.full, self.short):
            each.setVisible(presets)
        self.show_plan(exam_plan.FULL)
        for box in (self.questions, self.minutes, self.pass_mark, *self.weights.values()):
            box.valueChanged.connect(self._count)
        for tick in self.sources.values():
            tick.toggled.connect(self._count)
        self.sources[SourceDocument.SEC_RELEASE].clicked.connect(self._weigh_elective)

    def plan(self) -> ExamPlan:
        weights = {chapter: box.value() for chapter, box in self.weights.items()}
        others = tuple(source for source, tick in self.sources.items() if tick.isChecked())
        return ExamPlan(self.questions.value(), self.minutes.value(), self.pass_mark.value(), weights, others)

    def show_plan(self, plan: ExamPlan) -> None:
        self.questions.setValue(plan.questions)
        self.minutes.setValue(plan.minutes)
        self.pass_mark.setValue(plan.pass_mark)
        for chapter, box in self.weights.items():
            box.setValue(plan.weights.get(chapter, 0))
        for source, tick in self.sources.items():
            tick.setChecked(source in plan.other_sources)
        self._count()

    def _lay_out(self) -> None:
        size = (self.questions, label("questions in"), self.minutes, label("minutes;"))
        terms = row(*size, self.pass_mark, label("% to pass"), STRETCH)
        documents, grid = QGridLayout(), QGridLayout()
        for number, tick in enumerate(self.sources.values()):
            documents.addWidget(tick, *divmod(number, 3))
        for number, chapter in enumerate(syllabus.CHAPTERS):
            parts = ShortLabel(chapter.title), self.weights[chapter.id], self._counts[chapter.id]
            for place, widget in enumerate(parts):
                grid.addWidget(widget, number % _DOWN, 4 * (number // _DOWN) + place)
        grid.setColumnMinimumWidth(3, Space.L)  # the gutter between the two halves
        for line in range(_DOWN):
            grid.setRowStretch(line, 1)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(2)
        grid.setHorizontalSpacing(Space.XS)
        for place, stretch in ((0, 4), (3, 1), (4, 4)):
            grid.setColumnStretch(place, stretch)
        length = Panel("Length", terms, row(self.short, self.full, STRETCH), self.error, margin=Space.M)
        sources = Panel("Besides the Floor Broker Manual, ask from", documents, margin=Space.M)
        chapters = Panel("Weight of each chapter", (holder(grid), 1), margin=Space.M)
        chapters.legend("floorsim's own; the sources give none")
        self.setLayout(column(length, sources, (chapters, 1), gap=Space.S))

    def _weigh_elective(self, included: bool) -> None:
        """The elective has no weight by default, so its document alone would add no question."""
        box = self.weights[_ELECTIVE]
        box.setValue((box.value() or _ELECTIVE_WEIGHT) if included else 0)

    def _count(self) -> None:
        """Show how many questions each chapter gets, or why the plan cannot be met."""
        plan = self.plan()
        pools = exam_paper.pools(plan, bank.shipped(), rulebook.shipped())
        try:
            self.counts, trouble = exam_paper.counts(plan, pools), ""
        except InputError as error:
            self.counts, trouble = {}, str(error)
        notices.show_or_hide(self.error, trouble, "bad")
        for chapter, shown in self._counts.items():
            count = self.counts.get(chapter, 0)
            shown.setText(f"asks {count}" if count else "left out")
        self.changed.emit()
