"""The start of a mock exam; and for any run of tasks, the bar above each task and the review before handing in."""

from collections.abc import Collection
from functools import partial
from math import ceil

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QPushButton, QWidget

from floorsim.study.store import Store
from floorsim_ui.kit import notices
from floorsim_ui.kit.widgets import GAP, STRETCH, Panel, button, column, holder, label, page, row, scrolling, shortcut
from floorsim_ui.screens.exam.exam_setup import PlanForm
from floorsim_ui.screens.progress import attempt_rows
from floorsim_ui.screens.progress.attempt_table import AttemptTable

_TERMS = (
    "Skip, flag and change any answer until you hand in. Each question is worth one point, and a wrong answer costs "
    "nothing. On a task on the floor there are no hints and no take-backs. The rulebook and the lessons are shut "
    "until you hand in.\n\n"
    "Every answer is saved as you give it. The clock runs on if you leave, close floorsim or let the machine sleep; "
    "when time is up, what you have answered is graded.\n\n"
    "This is not the exchange's exam. The questions are model-written, and no exchange has reviewed them."
)
_HURRY = 300  # seconds
_ACROSS = 10


class ExamStart(QWidget):
    """The screen on which a mock exam is set up and started."""

    start_wanted = Signal(object)

    def __init__(self, store: Store) -> None:
        super().__init__()
        self.form = PlanForm()
        self.start = button("Start the clock", lambda: self.start_wanted.emit(self.form.plan()), "primary")
        self.start.setMinimumSize(220, 38)
        self.past = AttemptTable("Your mock exams", partial(attempt_rows.past_exams, store))
        self.form.changed.connect(lambda: self.start.setEnabled(not self.form.error.text()))
        terms = Panel("How it works", column(label(_TERMS, wrap=True), row(self.start, STRETCH), gap=14), margin=14)
        right = column(terms, (Panel("Your mock exams", self.past, margin=14), 1), gap=10)
        self.setLayout(page("Mock exam", row((self.form, 3), (right, 2), gap=10)))


class ExamBar(QWidget):
    """The strip above each task of a run: the clock, and the buttons that move between tasks."""

    moved = Signal(int)  # by so many questions

    def __init__(self) -> None:
        super().__init__()
        self.clock, self.count = label(look="strong"), label(look="muted")
        self.clock.setAccessibleName("Time left")
        self.back = button("◀ Back (Alt+Left)", partial(self.moved.emit, -1), "part")
        self.forward = button("Next (Alt+Right) ▶", partial(self.moved.emit, 1), "part")
        self.flag = button("Flag (Alt+F)", look="part")
        self.flag.setCheckable(True)
        self.review = button("Review and hand in (Alt+R)", look="part")
        self._steps = holder(row(self.back, self.flag, self.forward, self.review))
        self.setLayout(row(self.clock, self.count, STRETCH, self._steps, gap=14, margins=(2 * GAP, 4, GAP, 0)))
        for keys, each in (("Left", self.back), ("Right", self.forward), ("F", self.flag), ("R", self.review)):
            shortcut(f"Alt+{keys}", self._steps, each.click)

    def show_place(self, position: int | None, *, flagged: bool = False) -> None:
        """Show the buttons for a task, or with no position hide them, as at the review."""
        self._steps.setVisible(position is not None)
        self.back.setEnabled(bool(position))
        self.flag.setChecked(flagged)
        self.flag.setText("Flagged (Alt+F)" if flagged else "Flag (Alt+F)")

    def show_time(self, seconds: float | None) -> None:
        minutes, rest = divmod(ceil(seconds or 0), 60)
        left = f"{minutes // 60}:{minutes % 60:02d}:{rest:02d} left"
        hurry = seconds is not None and seconds <= _HURRY
        notices.show(self.clock, "No time limit" if seconds is None else left, "sell" if hurry else "strong")


class ExamReview(QWidget):
    """The last look before handing in: a button for each question, which shows whether it is answered."""

    question_wanted = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.summary = label(look="strong", wrap=True)
        self.resume = button("Back to the questions", lambda: self.question_wanted.emit(self._position))
        self.hand_in = button("Hand in for good", look="primary")
        self.discard = button("Discard it")
        self.discard.setToolTip("Nothing is answered, so it need not go on your record")
        self.discard.hide()
        self.questions: list[QPushButton] = []
        self._position, self._area = 0, scrolling()
        grid = Panel("Questions", (self._area, 1), margin=14)
        grid.legend("● answered   ◐ not finished   ○ not answered   ⚑ flagged; click one to go to it")
        ways = Panel("", row((self.summary, 1), self.resume, self.discard, self.hand_in, gap=10), margin=14)
        self.setLayout(page("Review", column((grid, 1), ways, gap=10)))

    def open(
        self, count: int, answered: Collection[int], flagged: Collection[int], at: int, begun: Collection[int] = ()
    ) -> None:
        self._position, self.questions = at, []
        grid = QGridLayout()
        for number in range(count):
            sign, state = ("●", "answered") if number in answered else ("○", "not answered")
            if number in begun:
                sign, state = "◐", "not finished"
            text, look = f"{sign} {number + 1}", "" if number in answered else "blank"
            if number in flagged:
                text, state, look = f"{text} ⚑", f"{state}, flagged", "flagged"
            each = button(text, partial(self.question_wanted.emit, number), look)
            each.setAccessibleName(f"Question {number + 1}, {state}")
            each.setMinimumHeight(34)
            grid.addWidget(each, *divmod(number, _ACROSS))
            self.questions.append(each)
        self._area.setWidget(holder(column(grid, STRETCH)))
        halfway = f" {len(begun)} not finished, which would be graded as it stands." if begun else ""
        self.summary.setText(f"{len(answered)} of {count} answered, and {len(flagged)} flagged.{halfway}")
        self.resume.setFocus()
