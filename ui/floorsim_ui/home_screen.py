"""Home: the one best thing to do next, the lessons, practice, and past attempts."""

from functools import partial

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QButtonGroup, QFrame, QPushButton, QWidget

from floorsim.storage.store import Store, Summary
from floorsim.training import lessons
from floorsim.training.journal import Mode
from floorsim.training.lessons import Lesson, LessonPart
from floorsim_ui import theme
from floorsim_ui.table import LEFT, RIGHT, Cell, Column, Table
from floorsim_ui.widgets import STRETCH, Card, Panel, ShortLabel, button, column, holder, label, row, scrolling

_RECENT = 50
_DISCLAIMER = (
    "floorsim teaches the rules in NYSE Amex documents of 2009 to 2012; today's may differ. "
    "It is not affiliated with any exchange and is not its exam."
)


class HomeScreen(QWidget):
    lesson_wanted = Signal(object, int)
    attempt_wanted = Signal(str)
    set_aside_wanted = Signal(str)
    drill_wanted = Signal()
    practice_wanted = Signal()
    voices_wanted = Signal()
    calculators_wanted = Signal()
    file_wanted = Signal()
    review_wanted = Signal()
    theme_wanted = Signal()

    def __init__(self, store: Store) -> None:
        super().__init__()
        self._store = store
        self._recent: list[Summary] = []
        self._interrupted: Summary | None = None
        self._next: tuple[Lesson, int] | None = None
        self.headline, self.detail = ShortLabel(look="strong"), label(look="muted", wrap=True)
        self.go = button("", self._go, "primary")
        self.go.setMinimumSize(170, 38)
        self.not_now = button("Not now", self._set_aside)
        self.error = label(look="bad", wrap=True)
        self.theme = button("", self.theme_wanted.emit)
        self.modes = {mode: button(mode.capitalize(), self._describe_mode) for mode in Mode}
        self._mode_group = QButtonGroup(self)
        for each in self.modes.values():
            each.setCheckable(True)
            self._mode_group.addButton(each)
        self._mode_summary = label(look="muted", wrap=True)
        self.drill = button("New drill", self.drill_wanted.emit)
        self.open_file = button("Play a situation file…", self.file_wanted.emit)
        self.review_file = button("Review the steps in a file…", self.review_wanted.emit)
        self.practice = button("Topics, levels and shifts…", self.practice_wanted.emit)
        self.voices = button("", self.voices_wanted.emit)
        self.calculators = button("Calculators…", self.calculators_wanted.emit)
        columns = [
            Column("Attempt", LEFT),
            Column("Mode", LEFT, 66),
            Column("When", LEFT, 100),
            Column("Result", RIGHT, 106),
        ]
        self.attempts = Table("Your attempts", columns, selectable=True)
        self.attempts.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.attempts.clicked.connect(self._open_attempt)
        self.parts: dict[tuple[str, int], QPushButton] = {}
        self._lessons = scrolling()
        self._lay_out()

    def _lay_out(self) -> None:
        tagline = label("Work orders in an open-outcry crowd, with a referee who shows the arithmetic.", "muted")
        upcoming = Panel(
            "Next", row((column(self.headline, self.detail, gap=2), 1), self.not_now, self.go, gap=10), margin=14
        )
        free = Panel(
            "Practice",
            column(
                label("New numbers every time, and nothing to say which rule applies.", wrap=True),
                row(*self.modes.values(), STRETCH, self.practice, self.drill),
                self._mode_summary,
                row(self.open_file, self.review_file, STRETCH, self.calculators),
                gap=8,
            ),
            margin=14,
        )
        past = Panel("Your attempts", self.attempts, margin=14)
        past.legend("click one to replay or resume it")
        whole = column(
            row(label("floorsim", "title"), tagline, STRETCH, self.voices, self.theme, gap=16),
            self.error,
            upcoming,
            (row((Panel("Lessons", self._lessons, margin=14), 6), (column(free, (past, 1), gap=10), 5), gap=10), 1),
            ShortLabel(_DISCLAIMER, "small"),
            gap=10,
        )
        whole.setContentsMargins(28, 16, 28, 10)
        self.setLayout(whole)

    @property
    def mode(self) -> Mode:
        return next((mode for mode, each in self.modes.items() if each.isChecked()), Mode.PRACTICE)

    def refresh(self, error: str = "") -> None:
        store = self._store
        self.error.setText(error)
        self.error.setVisible(bool(error))
        self.theme.setText("Light theme" if theme.tokens() is theme.THEMES["dark"] else "Dark theme")
        self.voices.setText(f"Crowd's voices: {store.setting('voices', 'off')}")
        self.modes[self.mode].setChecked(True)
        self._describe_mode()
        self._recent, self._interrupted = store.recent(_RECENT), store.interrupted()
        nothing = [[Cell("Nothing yet.", theme.tokens().muted), Cell(), Cell(), Cell()]]
        self.attempts.rows.update([*map(_attempt, self._recent)] or [*nothing])
        self.attempts.clearSelection()
        course = lessons.course()
        self._lessons.setWidget(holder(column(*(self._lesson(n, each) for n, each in enumerate(course, 1)))))
        self._next = next(((each, part) for each in course if (part := store.next_part(each)) is not None), None)
        self.not_now.setVisible(self._interrupted is not None)
        if self._interrupted:
            words = self._interrupted.title, "You were in the middle of this. Every step was saved.", "Resume"
        elif self._next:
            lesson, part = self._next
            title = f"Lesson {course.index(lesson) + 1}: {lesson.title}" + (f", part {part + 1}" if part else "")
            words = title, lesson.summary, "Continue" if self._recent else "Start"
        else:
            words = "You have passed every lesson", "Keep sharp on new numbers.", "New drill"
        self.headline.setText(words[0])
        self.detail.setText(words[1])
        self.go.setText(words[2])
        self.go.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.attempts.hasFocus():
            self._open_attempt(self.attempts.currentIndex())
        else:
            super().keyPressEvent(event)

    def _lesson(self, number: int, lesson: Lesson) -> QFrame:
        passed = self._store.passed_parts(lesson)
        kinds = [_part_name(part) for part in lesson.parts]
        for n, kind in enumerate(kinds):
            nth = f" {kinds[: n + 1].count(kind)}" if kinds.count(kind) > 1 else ""
            name = f"{'✓ ' if n in passed else ''}{kind}{nth}"
            self.parts[lesson.id, n] = button(name, partial(self.lesson_wanted.emit, lesson, n), "part")
            self.parts[lesson.id, n].setAccessibleName(f"{lesson.title}: {name}")
        buttons = (self.parts[lesson.id, n] for n in range(len(lesson.parts)))
        title = row(ShortLabel(f"{number}. {lesson.title}", "strong"), STRETCH, *buttons, gap=4)
        return Card(column(title, ShortLabel(lesson.summary, "muted"), gap=2), margin=6)

    def _describe_mode(self) -> None:
        self._mode_summary.setText(self.mode.summary)

    def _go(self) -> None:
        if self._interrupted:
            self.attempt_wanted.emit(self._interrupted.id)
        elif self._next:
            self.lesson_wanted.emit(*self._next)
        else:
            self.drill_wanted.emit()

    def _set_aside(self) -> None:
        if self._interrupted:
            self.set_aside_wanted.emit(self._interrupted.id)

    def _open_attempt(self, index: QModelIndex) -> None:
        if 0 <= index.row() < len(self._recent):
            self.attempt_wanted.emit(self._recent[index.row()].id)


def _part_name(part: LessonPart) -> str:
    if part.puzzle:
        return "Puzzle"
    return "Question" if part.question else "Walkthrough" if part.mode is Mode.LEARN else "Drill"


def _attempt(attempt: Summary) -> list[Cell]:
    t = theme.tokens()
    if attempt.score is None:
        result = Cell("unfinished", t.muted)
    else:
        result = Cell(
            f"{attempt.score} {'passed' if attempt.passed else 'not passed'}", t.buy if attempt.passed else t.bad
        )
    when = attempt.touched.astimezone().strftime("%d %b %H:%M")
    return [Cell(attempt.title), Cell(attempt.mode.capitalize(), t.muted), Cell(when, t.muted), result]
