"""An order's age in real time, beside how long it has waited against the limit that applies."""

from PySide6.QtCore import QRect
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from floorsim.sim.views.view import FloorView
from floorsim_ui.kit import theme
from floorsim_ui.kit.drawing import lettering
from floorsim_ui.kit.theme import Type
from floorsim_ui.screens.floor.tickets import paper_text

_WIDTH, _LINE, _BAR = 84, 13, 3
_PRESSING = 2 / 3  # of a limit


class Age(QWidget):
    """Its size is fixed, so that each second repaints it and lays out nothing."""

    def __init__(self) -> None:
        super().__init__()
        self.age, self.waited, self._share = "", "", 0.0
        self.setFixedSize(_WIDTH, 2 * _LINE + _BAR)
        self.hide()

    def show_age(self, view: FloorView, order: str, received: float, *, live: bool) -> None:
        is_timed = view.real_time and live
        self.setVisible(is_timed)
        shown = f"age {paper_text.minutes(view.at - received)}", *paper_text.wait(view, order)
        if is_timed and shown != (self.age, self.waited, self._share):
            self.age, self.waited, self._share = shown
            self.setAccessibleName(f"{self.age} {self.waited}")
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        t, line = theme.tokens(), QRect(0, 0, _WIDTH, _LINE)
        ink = t.bad if self._share > 1 else t.gold if self._share >= _PRESSING else t.accent
        with QPainter(self) as painter:
            lettering.write(painter, line, self.age, t.muted, pixels=Type.CAPTION, lean=1)
            if self.waited:
                below = line.translated(0, _LINE)
                lettering.write(painter, below, self.waited, ink, pixels=Type.CAPTION, bold=True, lean=1)
                painter.fillRect(0, 2 * _LINE + 1, _WIDTH, _BAR - 1, QColor(t.line))
                painter.fillRect(0, 2 * _LINE + 1, round(_WIDTH * min(self._share, 1)), _BAR - 1, QColor(ink))
