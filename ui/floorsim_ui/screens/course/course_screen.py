"""The course map, and the reading and the parts of the lesson chosen on it. Nothing is locked."""

from functools import partial
from itertools import groupby
from math import ceil

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QResizeEvent, QShortcut
from PySide6.QtWidgets import QListView, QListWidget, QListWidgetItem, QPushButton, QWidget

from floorsim.course import lessons, outline, syllabus
from floorsim.course.lessons import Lesson
from floorsim.sim.journal.modes import Mode
from floorsim.study import advice
from floorsim.study.store import Store
from floorsim_ui.kit import prose, theme
from floorsim_ui.kit.widgets import STRETCH, Panel, button, column, empty, page, row
from floorsim_ui.screens.course import rule_pages
from floorsim_ui.screens.navigator import TraineeScreen

_COLUMNS = 3
_LESSON = Qt.ItemDataRole.UserRole


class CourseMap(QListWidget):
    """The whole course at once, in columns."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Course map")
        self.setFlow(QListView.Flow.TopToBottom)
        self.setWrapping(True)
        self.setFont(theme.font(12))
        self.setResizeMode(QListView.ResizeMode.Adjust)
        self.setTextElideMode(Qt.TextElideMode.ElideRight)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.fit()
        super().resizeEvent(event)

    def fit(self) -> None:
        """Size the rows to fill the columns. A row is doubled to keep a chapter's title off the foot of a column."""
        rows = ceil((self.count() + _COLUMNS - 1) / _COLUMNS)
        width, height = self.width() // _COLUMNS - 2, max((self.height() - 14) // rows, 18)
        used = 0
        rows = max((self.height() - 14) // height, 1)
        for number in range(self.count()):
            after = self.item(number + 1)
            before_title = after is not None and not after.data(_LESSON)
            tall = 2 if before_title and used % rows == rows - 2 else 1
            self.item(number).setSizeHint(QSize(width, height * tall))
            self.item(number).setTextAlignment(Qt.AlignmentFlag.AlignTop if tall > 1 else Qt.AlignmentFlag.AlignVCenter)
            used += tall


class CourseScreen(TraineeScreen):
    """The map beside the chosen lesson. `part_wanted` gives the lesson and the part to start."""

    part_wanted = Signal(object, int)

    def __init__(self, store: Store) -> None:
        super().__init__()
        self._store = store
        self._lesson: Lesson | None = None
        self._own: list[Lesson] = []
        self.map, self.page = CourseMap(), prose.Page("The lesson")
        self.map.currentItemChanged.connect(self._show)
        self.map.itemActivated.connect(self._go)
        self.parts: list[QPushButton] = []
        self._parts = row(gap=4)
        self.go = button("", self._go, "primary")
        self.go.setMinimumHeight(34)
        for key in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            arrow = QShortcut(key, self.go, context=Qt.ShortcutContext.WidgetShortcut)
            arrow.activated.connect(partial(self._to_the_map, key))
        self._map = Panel("The course", self.map, margin=12)
        self._reading = Panel("Lesson", column((self.page, 1), row(self._parts, STRETCH), self.go, gap=8), margin=16)
        self.setLayout(page("Course", row((self._map, 8), (self._reading, 5), gap=10)))

    def open(self, wanted: Lesson | None = None) -> None:
        """Show the map, with a lesson chosen: by default the next one."""
        self._own = self._store.library.own_lessons()
        t, course, upcoming = theme.tokens(), (*lessons.course(), *self._own), advice.next_lesson(self._store)
        wanted = wanted or (upcoming and lessons.find(upcoming[0].id)) or course[0]
        done = 0
        self.map.clear()
        for chapter, members in groupby(course, lambda lesson: lesson.chapter):
            title = QListWidgetItem(syllabus.BY_ID[chapter].title if chapter else "From your instructor", self.map)
            title.setFlags(Qt.ItemFlag.NoItemFlags)
            title.setFont(theme.font(12, bold=True))
            title.setForeground(QColor(t.gold))
            for lesson in members:
                passed = len(self._store.passed_parts(lesson))
                if passed == len(lesson.parts):
                    mark, colour = "✓", t.buy
                    done += 1
                elif upcoming and upcoming[0].id == lesson.id:
                    mark, colour = "▶", t.accent
                else:
                    mark, colour = "◐" if passed else "○", t.text
                item = QListWidgetItem(f"{mark} {outline.place(lesson, self._own)}  {lesson.title}", self.map)
                item.setForeground(QColor(colour))
                item.setData(_LESSON, lesson.id)
                item.setToolTip(prose.paragraph(f"{lesson.title}\n\n{lesson.summary}", after=2))
                if lesson.id == wanted.id:
                    self.map.setCurrentItem(item)
        self.map.fit()
        self._map.legend(f"{done} of {len(course)} done      ✓ done   ◐ begun   ▶ next   ○ to come")
        self.go.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Pass Page Up and Page Down to the lesson's reading, wherever the focus is."""
        if event.key() in (Qt.Key.Key_PageUp, Qt.Key.Key_PageDown):
            self.page.keyPressEvent(event)
        else:
            super().keyPressEvent(event)

    def _to_the_map(self, key: Qt.Key) -> None:
        self.map.setFocus()
        self.map.keyPressEvent(QKeyEvent(QKeyEvent.Type.KeyPress, key, Qt.KeyboardModifier.NoModifier))

    def _show(self, item: QListWidgetItem | None, _before: QListWidgetItem | None) -> None:
        if not (item and (lesson := lessons.find(item.data(_LESSON) or "", self._own))):
            return
        self._lesson = lesson
        passed, upcoming = self._store.passed_parts(lesson), self._store.next_part(lesson)
        self._reading.heading.setText(f"LESSON {outline.place(lesson, self._own)}")
        self._reading.legend(f"{len(passed)} of {len(lesson.parts)} parts passed")
        self.page.write(rule_pages.reading(lesson))
        empty(self._parts)
        self.parts = []
        for number, part in enumerate(lesson.parts):
            kind = "Guided" if part.mode is Mode.LEARN else "Drill"
            name = f"{'✓' if number in passed else number + 1} {kind}"
            self.parts.append(button(name, partial(self.part_wanted.emit, lesson, number), "part"))
            self._parts.addWidget(self.parts[-1])
        QWidget.setTabOrder(self.page, self.parts[0])
        for before, after in zip(self.parts, (*self.parts[1:], self.go), strict=True):
            QWidget.setTabOrder(before, after)
        self.go.setText(_invitation(upcoming))

    def _go(self, *_item: QListWidgetItem) -> None:
        if self._lesson:
            self.part_wanted.emit(self._lesson, self._store.next_part(self._lesson) or 0)


def _invitation(next_part: int | None) -> str:
    if next_part is None:
        return "Do it again"
    return f"Go on to part {next_part + 1}" if next_part else "Start the lesson"
