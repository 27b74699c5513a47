"""A skill as a card that starts a drill: its rating and trend, or the lesson that teaches it."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QPushButton, QSizePolicy

from floorsim.course import outline
from floorsim.study.rating import wording
from floorsim.study.rating.ratings import Track
from floorsim.study.rating.skills import Skill
from floorsim_ui.kit import notices
from floorsim_ui.kit.empty_state import Badge
from floorsim_ui.kit.sparkline import Sparkline
from floorsim_ui.kit.theme import Space
from floorsim_ui.kit.widgets import STRETCH, ShortLabel, column, label, restyle, row

_LEAST_SPAN = 200  # points of rating in the height of a sparkline
_SHOWN = 30  # results in a card's sparkline
_ROOMY = 96  # pixels of height, from which the card has room to say what its skill is about
ICONS = {
    "outcry-priority": "megaphone",
    "customer-cross": "handshake",
    "regular-cross": "git-merge",
    "facilitation": "building-2",
    "solicited-cross": "phone-incoming",
    "at-risk-cross": "triangle-alert",
    "choose-the-cross": "split",
    "duties": "scale",
    "complex": "layers",
    "who-gets-what": "chart-pie",
    "opra": "radio",
    "what-happens": "list-checks",
    "obligations": "timer",
    "opening": "bell-ring",
    "obvious-error": "gavel",
    "nyse-order-type": "chart-candlestick",
    "nyse-ioc": "zap",
    "nyse-opening": "sunrise",
    "nyse-ranks": "list-ordered",
    "nyse-close": "sunset",
    "who-was-first": "ear",
    "market-now": "activity",
    "read-the-hands": "hand",
    "say-the-ticket": "ticket",
}


class SkillCard(QPushButton):
    def __init__(self, skill: Skill, about: str) -> None:
        super().__init__(autoDefault=True)
        self.setProperty("look", "row")
        self.setAccessibleName(skill.title)
        self.setToolTip(about)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Expanding)
        self._skill, self._icon = skill, ICONS[skill.name]
        self._badge, self._title = Badge(self._icon, 40), ShortLabel(skill.title)
        self._about = ShortLabel(about, "muted")
        self.rating, self.trend, self.status = label(look="strong"), label(), ShortLabel(look="muted")
        self._line = Sparkline(_LEAST_SPAN)
        self._line.setFixedHeight(Space.XL)
        self._about.hide()
        standing = row(self.rating, self.trend, (self.status, 1), (self._line, 1), gap=Space.S)
        words = column(STRETCH, self._title, self._about, standing, STRETCH, gap=2)
        self.setLayout(row(self._badge, (words, 1), gap=Space.M, margins=(Space.M, 0, Space.M, 0)))

    def show_track(self, track: Track, *, in_mix: bool) -> None:
        rated = bool(track.points)
        self._badge.show_icon(self._icon, "accent" if in_mix else "muted")
        restyle(self._title, "look", "strong" if in_mix else "aside")
        self.rating.setText(str(track.rating))
        notices.show(self.trend, wording.signed(track.trend), "good" if track.trend >= 0 else "bad")
        self._line.show_values(track.values(_SHOWN))
        self.status.setText("Ready to be rated" if in_mix else f"Taught in lesson {self._lesson_place()}")
        for each in (self.rating, self.trend, self._line):
            each.setVisible(rated)
        self.status.setVisible(not rated)
        rating = f"{'Provisional rating' if track.rating.provisional else 'Rating'} {track.rating.points}"
        self.setAccessibleDescription(f"{rating}, {wording.on_trend(track)}" if rated else self.status.text())

    def sizeHint(self) -> QSize:
        return QSize(240, 60)

    def minimumSizeHint(self) -> QSize:
        return QSize(160, 52)

    def resizeEvent(self, event: QResizeEvent) -> None:
        roomy = self.height() >= _ROOMY
        self._about.setVisible(roomy)
        self._badge.setFixedSize(QSize(52, 52) if roomy else QSize(40, 40))

    def _lesson_place(self) -> str:
        return outline.place(next(each for each in outline.shipped().values() if each.id == self._skill.lesson))
