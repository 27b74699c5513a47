"""The last look at a run's tasks before it is handed in."""

from collections.abc import Collection
from functools import partial
from math import ceil

from PySide6.QtCore import QRect, Signal
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QGridLayout, QPushButton, QSizePolicy

from floorsim.study.set_place import SetPlace
from floorsim_ui.kit import theme
from floorsim_ui.kit.drawing import icons, lettering
from floorsim_ui.kit.drawing.icons import Icon
from floorsim_ui.kit.theme import Space, Type
from floorsim_ui.kit.widgets import Panel, button, column, connect, holder, label, lead_button, page, row
from floorsim_ui.kit.zoom import ZoomedScreen
from floorsim_ui.screens.exam.exam_figures import ShareRing
from floorsim_ui.screens.sheet_screen import bare_scrolling

_ANSWERED, _BLANK, _BEGUN, _FLAGGED = "answered", "not answered", "not finished", "flagged"
_SIGNS = {
    _ANSWERED: ("check", "accent"),
    _BLANK: ("circle-dashed", "muted"),
    _BEGUN: ("pencil", "sell"),
    _FLAGGED: ("flag", "gold"),
}
_FEW = 30  # tasks, which are laid out five across and not ten


class TaskTile(QPushButton):
    """A task's number, with a sign for its state and one for its flag."""

    def __init__(self, number: int, state: str, *, flagged: bool) -> None:
        super().__init__(autoDefault=True)
        self._number, self._states = number, [state, _FLAGGED] if flagged else [state]
        self.setProperty("look", "option")
        self.setAccessibleName(", ".join([f"Question {number}", *self._states]))
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setMinimumHeight(36)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        t, answered = theme.tokens(), _ANSWERED in self._states
        pixels = min(max(min(self.height(), self.width()) // 4, Type.LEAD), Type.FIGURE)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if answered:
                painter.setPen(theme.tint(t.accent, 0))
                painter.setBrush(theme.tint(t.accent, 0.18))
                painter.drawRoundedRect(self.rect().adjusted(2, 2, -2, -2), 8, 8)
            number, gap = str(self._number), pixels // 3
            wide = lettering.width(number, pixels, bold=True) + Space.XS
            left = (self.width() - wide - len(self._states) * (pixels + gap)) // 2
            box = QRect(left, 0, wide, self.height())
            lettering.write(painter, box, number, t.text if answered else t.muted, pixels=pixels, bold=True)
            for place, (icon, token) in enumerate(_SIGNS[each] for each in self._states):
                box = QRect(left + wide + gap + place * (pixels + gap), (self.height() - pixels) // 2, pixels, pixels)
                icons.paint(painter, icon, box, getattr(t, token))


class ExamReview(ZoomedScreen):
    """A tile for each task, beside what is still open and the button that hands in."""

    question_wanted = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.questions: list[TaskTile] = []
        self._position, self._area, self._ring = 0, bare_scrolling(), ShareRing()
        self.headline, self.summary = label(look="headline", wrap=True), label(look="aside", wrap=True)
        self.resume = lead_button("", lambda: self.question_wanted.emit(self._position))
        self.hand_in, self.discard = button("Hand in for good", look="danger"), button("Discard it", look="quiet")
        self.hand_in.setProperty("large", True)
        self.discard.setToolTip("Nothing is answered, so it need not go on your record")
        self.discard.hide()
        words = column(self.headline, self.summary, margins=(0, Space.M, 0, Space.M))
        side = column((self._ring, 1), words, self.resume, self.hand_in, self.discard, gap=Space.S)
        key = row(gap=Space.S)
        for state, (icon, token) in _SIGNS.items():
            key.addLayout(row(Icon(icon, token, 16), label(state.capitalize(), "muted"), margins=(Space.M, 0, 0, 0)))
        body = row((self._area, 5), (Panel("", (side, 1), margin=Space.XL), 2), gap=Space.XL)
        self.setLayout(page("Before you hand in", body, actions=key))

    def open(self, place: SetPlace, begun: Collection[int] = ()) -> None:
        """`begun` are the tasks that have an answer and are not finished."""
        self.questions, grid = [], QGridLayout()
        grid.setSpacing(Space.S)
        across = 10 if place.count > _FEW else min(5, ceil(place.count**0.5))
        for position in range(place.count):
            state = _BEGUN if position in begun else _ANSWERED if position in place.done else _BLANK
            tile = TaskTile(position + 1, state, flagged=position in place.flagged)
            connect(tile, partial(self.question_wanted.emit, position))
            grid.addWidget(tile, *divmod(position, across))
            self.questions.append(tile)
        self._area.setWidget(holder(column((grid, 1))))
        self._summarise(place, begun)
        self.resume.setFocus()

    def _summarise(self, place: SetPlace, begun: Collection[int]) -> None:
        blank = [position for position in range(place.count) if position not in place.done]
        answered = place.count - len(blank)
        self._ring.show_share(answered / place.count, f"{answered}/{place.count}")
        self.headline.setText(f"{len(blank)} still to answer" if blank else "Every one has an answer")
        halfway = f" {len(begun)} not finished, which would be graded as it stands." if begun else ""
        self.summary.setText(f"{answered} of {place.count} answered, and {len(place.flagged)} flagged.{halfway}")
        self._position = next(iter([*blank, *sorted(begun), *sorted(place.flagged)]), place.position)
        self.resume.setText(f"Go to question {self._position + 1}")
