"""Text, bars and the pit for a projector, each drawn as large as its space allows."""

from collections.abc import Sequence
from dataclasses import dataclass

from PySide6.QtCore import QPoint, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetrics, QPainter, QPaintEvent, QPixmap, QRegion
from PySide6.QtWidgets import QSizePolicy, QWidget

from floorsim.sim.views.view import FloorView
from floorsim_ui.kit import theme
from floorsim_ui.screens.floor.crowd.pit import Pit
from floorsim_ui.screens.presentations.base import Words

_WRAP = int(Qt.TextFlag.TextWordWrap)
_MIDDLE = Qt.AlignmentFlag.AlignVCenter
_SMALLEST = 9  # pixels
_MOST_BARS = 8


@dataclass(frozen=True)
class ProjectedBar:
    words: str
    count: int
    colour: str


class LargeText(QWidget):
    """Paragraphs, in the largest type at which they all fit, up to a share of the window's height."""

    def __init__(self, name: str, *, centred: bool = False) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.words: Sequence[Words] = ()
        self._centred = centred

    def write(self, words: Sequence[Words]) -> None:
        self.words = [each for each in words if each.text]
        self.setAccessibleDescription(" ".join(each.text for each in self.words))
        self.update()

    def pixels(self) -> int:
        def fits(pixels: int) -> bool:
            boxes = self._boxes(pixels)
            return sum(box.height() for box in boxes) <= self.height() and all(x.width() <= self.width() for x in boxes)

        return next(filter(fits, range(self.window().height() // 19, _SMALLEST, -1)), _SMALLEST)

    def paintEvent(self, event: QPaintEvent) -> None:
        pixels = self.pixels()
        boxes = self._boxes(pixels)
        top = (self.height() - sum(box.height() for box in boxes)) // 2 if self._centred else 0
        across = Qt.AlignmentFlag.AlignHCenter if self._centred else Qt.AlignmentFlag.AlignLeft
        with QPainter(self) as painter:
            for each, box in zip(self.words, boxes, strict=True):
                painter.setFont(theme.font(round(pixels * each.scale), bold=each.bold))
                painter.setPen(QColor(each.colour or theme.tokens().text))
                painter.drawText(QRect(0, top, self.width(), box.height()), _WRAP | across, each.text)
                top += box.height()

    def _boxes(self, pixels: int) -> list[QRect]:
        fonts = (QFontMetrics(theme.font(round(pixels * each.scale), bold=each.bold)) for each in self.words)
        return [
            font.boundingRect(QRect(0, 0, self.width(), 0), _WRAP, each.text).adjusted(0, 0, 0, pixels // 4)
            for font, each in zip(fonts, self.words, strict=True)
        ]


class ProjectedBars(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("The spread of answers")
        self.bars: Sequence[ProjectedBar] = ()

    def draw(self, bars: Sequence[ProjectedBar]) -> None:
        rest = ProjectedBar("Other answers", sum(bar.count for bar in bars[_MOST_BARS - 1 :]), theme.tokens().muted)
        self.bars = bars if len(bars) <= _MOST_BARS else [*bars[: _MOST_BARS - 1], rest]
        self.setAccessibleDescription("; ".join(f"{bar.count}: {bar.words}" for bar in self.bars))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        height = self.height() // max(len(self.bars), 4)
        most = max([1, *(bar.count for bar in self.bars)])
        largest = min(height // 2, self.window().height() // 20)
        left = 3 * largest
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for number, bar in enumerate(self.bars):
                box = QRect(left, number * height, self.width() - left, height * 7 // 8)
                painter.setPen(QColor(bar.colour))
                painter.setBrush(theme.tint(bar.colour, 0.25))
                length = (box.width() - 1) * bar.count / most
                painter.drawRoundedRect(QRectF(left, box.top() + 1, length, box.height()), 8, 8)
                painter.setFont(theme.font(largest * 5 // 4, bold=True))
                beside = QRect(0, box.top(), left - 14, box.height())
                painter.drawText(beside, _MIDDLE | Qt.AlignmentFlag.AlignRight, str(bar.count))
                box.adjust(16, 0, -8, 0)
                for pixels in range(largest, _SMALLEST, -1):
                    painter.setFont(theme.font(pixels))
                    if painter.boundingRect(box, _WRAP, bar.words).height() <= box.height():
                        break
                painter.setPen(QColor(theme.tokens().text))
                painter.drawText(box, _WRAP | _MIDDLE, bar.words)


class BigPit(QWidget):
    """The ordinary pit, drawn at its smallest and magnified."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("The crowd")
        self._pit, self._across = Pit(on_panel=False), 0

    def show_view(self, view: FloorView) -> None:
        self._pit.show_series(view, view.series[view.current])
        self._across = max(105 * min(len(view.crowd), 6), self._pit.minimumWidth())
        self.setAccessibleDescription(self._pit.accessibleDescription())
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._across:
            scale = min(self.width() / self._across, self.height() / 270)
            self._pit.resize(int(self.width() / scale), int(self.height() / scale))
            picture = QPixmap(self.size() * self.devicePixelRatioF())
            picture.setDevicePixelRatio(scale * self.devicePixelRatioF())
            picture.fill(QColor(theme.tokens().window))
            self._pit.render(picture, QPoint(), QRegion(), QWidget.RenderFlag.DrawChildren)
            with QPainter(self) as painter:
                painter.drawPixmap(self.rect(), picture)
