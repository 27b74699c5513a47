"""Terms that explain themselves where they stand: under the pointer, by a click, and one by one with Shift+F1."""

import re
from collections.abc import Iterator, Sequence
from html import escape
from typing import NamedTuple, Protocol, runtime_checkable

from PySide6.QtCore import QEvent, QObject, QPoint, QRect, Qt
from PySide6.QtGui import QFontMetrics, QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen, QShowEvent
from PySide6.QtWidgets import QApplication, QFrame, QHeaderView, QToolTip, QWidget

from floorsim.course import glossary
from floorsim.course.rulebook import Term
from floorsim_ui.kit import theme
from floorsim_ui.kit.text.table import Table
from floorsim_ui.kit.theme import Space, Type
from floorsim_ui.kit.widgets import STRETCH, Panel, ShortLabel, button, column, label, row

_CARD_WIDTH = 340
_STEPS = {Qt.Key.Key_Right: 1, Qt.Key.Key_Down: 1, Qt.Key.Key_F1: 1, Qt.Key.Key_Left: -1, Qt.Key.Key_Up: -1}


class TermSpot(NamedTuple):
    """A term on screen: its box, in the widget that draws it."""

    widget: QWidget
    box: QRect
    term: Term


@runtime_checkable
class HasTerms(Protocol):
    def term_spots(self) -> list[TermSpot]: ...


def in_exam(widget: QWidget) -> bool:
    """Whether any widget around this one says, by a `holds_exam` method, that an exam is under way in it."""
    return any(each.holds_exam() for each in _around(widget) if hasattr(each, "holds_exam"))


def as_qt_counts(text: str) -> str:
    """The text with two blanks for each character that Qt counts as two, so that places in it are Qt's."""
    return re.sub("[\U00010000-\U0010ffff]", "  ", text)


def underline(widget: QWidget, spots: Sequence[TermSpot]) -> None:
    if spots:
        with QPainter(widget) as painter:
            painter.setPen(QPen(theme.tint(theme.tokens().muted, 0.85), 1, Qt.PenStyle.DotLine))
            for spot in spots:
                painter.drawLine(spot.box.bottomLeft(), spot.box.bottomRight())


def answer(owner: HasTerms, event: QEvent) -> bool:
    """Explain the term on which the pointer rests or clicks. Says whether that used up the event."""
    if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
        if (spot := _spot_at(owner, event.pos())) and (meaning := _meaning(spot)):
            tip = f"<qt><b>{escape(spot.term.term)}</b><br>{escape(meaning)}</qt>"
            QToolTip.showText(event.globalPos(), tip, spot.widget, spot.box)
            return True
    elif isinstance(event, QMouseEvent) and event.type() == QEvent.Type.MouseButtonRelease:
        spot = _spot_at(owner, event.position().toPoint())
        if spot and _meaning(spot):
            TermCard([spot])
    return False


def explain_all(screen: QWidget) -> None:
    """Open a card that steps through a screen's terms, beginning with those of the widget that has the focus."""
    owners = [each for each in screen.findChildren(QWidget) if each.isVisible() and hasattr(each, "term_spots")]
    focus = QApplication.focusWidget()
    owners.sort(key=lambda each: (each is not focus, each.mapTo(screen, QPoint()).toTuple()))
    spots: dict[Term, TermSpot] = {}
    for spot in (spot for each in owners if isinstance(each, HasTerms) for spot in each.term_spots()):
        if spot.term not in spots and _meaning(spot):
            spots[spot.term] = spot
    if spots:
        TermCard(list(spots.values()))


class TermCard(QFrame):
    """A term's meaning, below the term. Arrows go to the other terms, and Esc or a click elsewhere closes it."""

    def __init__(self, spots: Sequence[TermSpot]) -> None:
        super().__init__(spots[0].widget.window(), Qt.WindowType.Popup)
        self.setObjectName("term")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        # The floor may move on, and delete a term's widget, while the card is open.
        self._terms = [(x.term, _meaning(x), QRect(x.widget.mapToGlobal(x.box.topLeft()), x.box.size())) for x in spots]
        self._in_exam, self._at = in_exam(spots[0].widget), 0
        follower = next((each for each in _around(spots[0].widget) if hasattr(each, "follow")), None)
        self._follow = getattr(follower, "follow", None)
        self.term, self.meaning, self.keys = label(look="strong"), label(look="reading", wrap=True), label(look="small")
        self.more = button("See the rule", self._see_rule, "quiet")
        self.more.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # Enter presses it
        margins = (Space.L, Space.M, Space.L, Space.S)
        self.setLayout(column(self.term, self.meaning, row(self.keys, STRETCH, self.more), margins=margins))
        self._turn(0)
        self.show()
        self.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if step := _STEPS.get(Qt.Key(event.key())):
            self._turn(step)
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.more.isVisible():
            self._see_rule()
        elif event.text() or event.key() == Qt.Key.Key_Escape:
            self.close()

    def _turn(self, step: int) -> None:
        self._at = (self._at + step) % len(self._terms)
        term, meaning, box = self._terms[self._at]
        self.term.setText(term.term)
        self.meaning.setText(meaning)
        self.setAccessibleName(f"{term.term}: {meaning}")
        self.keys.setText(f"{self._at + 1} of {len(self._terms)}   ← →   Esc" if len(self._terms) > 1 else "Esc closes")
        self.more.setVisible(bool(term.see and self._follow) and not self._in_exam)
        width = theme.reading(_CARD_WIDTH)
        self.setFixedSize(width, self.heightForWidth(width))
        room = self.parentWidget().window().geometry()  # type: ignore[union-attr]
        below = box.bottom() + Space.XS
        top = below if below + self.height() <= room.bottom() else box.top() - Space.XS - self.height()
        self.move(max(min(box.left(), room.right() - width), room.left()), top)

    def _see_rule(self) -> None:
        self.close()
        if self._follow:
            self._follow("entry", self._terms[self._at][0].see)


class TermLabel(ShortLabel):
    """One line, whose terms explain themselves."""

    _in_exam: bool | None = None  # asked when the label is next painted

    def term_spots(self) -> list[TermSpot]:
        if self._in_exam is None:
            self._in_exam = in_exam(self)
        line = self.fontMetrics().boundingRect(self.rect(), self.alignment(), self.text())
        spots = _spots_in(self, self.text(), line, self.fontMetrics(), exam=self._in_exam)
        return [spot for spot in spots if spot.box.right() <= self.width()]

    def ask_again(self) -> None:
        """Find out afresh whether an exam is under way."""
        self._in_exam = None
        self.update()

    def showEvent(self, event: QShowEvent) -> None:
        self.ask_again()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        underline(self, self.term_spots())

    def event(self, event: QEvent) -> bool:
        return answer(self, event) or super().event(event)


class _TermHeads(QHeaderView):
    """A table's column heads, which explain themselves."""

    def __init__(self, table: Table) -> None:
        super().__init__(Qt.Orientation.Horizontal, table)
        self._columns = table.rows.columns

    def term_spots(self) -> list[TermSpot]:
        metrics, exam = QFontMetrics(theme.font(Type.CAPTION)), in_exam(self)
        spots: list[TermSpot] = []
        for number, each in enumerate(self._columns):
            head = QRect(self.sectionViewportPosition(number), 0, self.sectionSize(number), self.height() - 1)
            line = metrics.boundingRect(head, each.align | Qt.AlignmentFlag.AlignVCenter, each.title)
            spots += _spots_in(self.viewport(), each.title, line, metrics, exam=exam)
        return spots

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        underline(self.viewport(), self.term_spots())

    def viewportEvent(self, event: QEvent) -> bool:
        return answer(self, event) or super().viewportEvent(event)


def explain_heads(table: Table) -> None:
    table.use_heads(_TermHeads(table))


def explain_title(panel: Panel) -> None:
    plain, panel.heading = panel.heading, TermLabel(panel.heading.text(), "heading")
    plain.parentWidget().layout().replaceWidget(plain, panel.heading)  # type: ignore[union-attr]
    plain.hide()
    plain.deleteLater()


def _spots_in(widget: QWidget, text: str, line: QRect, metrics: QFontMetrics, *, exam: bool) -> Iterator[TermSpot]:
    """The terms of a label's text, which is drawn in the box `line`."""
    for start, end, term in glossary.mentions(text, label=True):
        if glossary.meaning(term, in_exam=exam):
            left, width = metrics.horizontalAdvance(text[:start]), metrics.horizontalAdvance(text[start:end])
            yield TermSpot(widget, QRect(line.left() + left, line.top(), width, line.height()), term)


def _spot_at(owner: HasTerms, point: QPoint) -> TermSpot | None:
    return next((spot for spot in owner.term_spots() if spot.box.contains(point)), None)


def _meaning(spot: TermSpot) -> str:
    return glossary.meaning(spot.term, in_exam=in_exam(spot.widget))


def _around(widget: QObject | None) -> Iterator[QObject]:
    while widget:
        yield widget
        widget = widget.parent()
