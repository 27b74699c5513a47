"""The end of a lesson: its key points, how each part went, and the way on."""

from collections.abc import Iterator

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QWidget

from floorsim.course import rulebook
from floorsim.course.lessons import Lesson
from floorsim.study.lesson_progress import PartRecord
from floorsim_ui.kit.drawing.icons import Icon
from floorsim_ui.kit.parts.empty_state import Badge
from floorsim_ui.kit.text import prose
from floorsim_ui.kit.theme import Space, Type
from floorsim_ui.kit.widgets import (
    PAGE_MARGINS,
    STRETCH,
    Card,
    Panel,
    ShortLabel,
    button,
    column,
    empty,
    holder,
    label,
    lead_button,
    row,
    scrolling,
)
from floorsim_ui.kit.zoom import ZoomedScreen
from floorsim_ui.screens.figures.figure_view import PictureView
from floorsim_ui.screens.navigator import TraineeScreen


class SummaryScreen(TraineeScreen, ZoomedScreen):
    """`cards_wanted` and `left` give this lesson. `onward_wanted` gives the next, or None at the end of the course."""

    cards_wanted = Signal(object)
    left = Signal(object)
    onward_wanted = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._lesson: Lesson | None = None
        self._following: Lesson | None = None
        self._badge = Icon("trophy", "gold", 64)
        self.verdict, self.title = label(look="figure"), ShortLabel(look="prompt")
        self.score, self.upcoming = label(look="figure"), ShortLabel(look="strong")
        self.score.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.rules = prose.Page("The lesson's rules")
        self._points, self._parts = column(gap=Space.S), column(gap=Space.XS)
        self.cards = button("Read the cards", lambda: self.cards_wanted.emit(self._lesson), "quiet")
        self.course = button("Course map", lambda: self.left.emit(self._lesson), "quiet")
        self.onward = lead_button("", lambda: self.onward_wanted.emit(self._following))
        points, parts = scrolling(), scrolling()
        points.setWidget(holder(self._points))
        parts.setWidget(holder(self._parts))
        tally = column(self.score, label("parts passed first time", "muted"), gap=0)
        head = row(self._badge, (column(self.verdict, self.title, gap=0), 1), tally, gap=Space.XL)
        self._rules = Panel("In the rulebook", self.rules, margin=Space.L)
        self._cover = PictureView()
        self._figure = Panel("", self._cover, margin=Space.L)
        record = row((Panel("How you did", parts, margin=Space.L), 3), (self._rules, 2), gap=Space.L)
        beside = column((self._figure, 3), (record, 2), gap=Space.L)
        body = row((Panel("Key points", points, margin=Space.L), 5), (beside, 6), gap=Space.L)
        foot = row(self.course, self.cards, STRETCH, self.upcoming, self.onward, gap=Space.L)
        self.setLayout(column(head, (body, 1), foot, gap=Space.L, margins=PAGE_MARGINS))

    def open(self, lesson: Lesson, records: list[PartRecord], following: Lesson | None) -> None:
        self._lesson, self._following = lesson, following
        complete = all(record.passed for record in records)
        self._badge.show_icon(*(("trophy", "gold") if complete else ("route", "accent")))
        self.verdict.setText("Lesson complete" if complete else "End of the lesson")
        self.title.setText(lesson.title)
        self.score.setText(f"{sum(record.passed and record.tries == 1 for record in records)} of {len(records)}")
        self._cover.show_picture(cover := lesson.cover())
        self._figure.setVisible(cover is not None)
        self._show_points()
        empty(self._parts)
        for part in _part_rows(lesson, records):
            self._parts.addWidget(part)
        entries = [found for rule in lesson.rules if (found := rulebook.shipped().entries.get(rule))]
        self.rules.write(prose.link(found.title, "entry", found.id, pixels=Type.LEAD) for found in entries)
        self._rules.setVisible(bool(entries))
        self.cards.setVisible(bool(lesson.deck))
        self.upcoming.setText(f"Up next: {following.title}" if following else "")
        self.onward.setText("Next lesson" if following else "Back to Today")
        self.onward.setFocus()

    def _show_points(self) -> None:
        empty(self._points)
        for point in (self._lesson.takeaways or (self._lesson.summary,)) if self._lesson else ():
            words = label(point, "prompt", wrap=True)
            self._points.addWidget(Card(row(Badge("lightbulb", token="gold"), (words, 1), gap=Space.L), margin=Space.L))


def _part_rows(lesson: Lesson, records: list[PartRecord]) -> Iterator[QWidget]:
    for number, (part, record) in enumerate(zip(lesson.parts, records, strict=True), 1):
        mark = Icon("check", "buy") if record.passed else Icon("x", "muted")
        yield holder(
            row(mark, (label(f"{number}. {part.label}", "strong"), 1), label(str(record), "muted"), gap=Space.M)
        )
