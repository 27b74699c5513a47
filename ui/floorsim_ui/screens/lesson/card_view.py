"""One card of a lesson: its words beside its figure."""

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QFrame

from floorsim.course.cards import LessonCard
from floorsim.course.figures.figure import CardFigure
from floorsim_ui.kit.text import prose
from floorsim_ui.kit.theme import Space, Type
from floorsim_ui.kit.widgets import row
from floorsim_ui.screens.figures.figure_view import FigureView

_SIDE_BY_SIDE, _LARGE = 860, 1500  # widths, in pixels
_SHORT = 340  # characters, up to which a text is in larger type
_MEASURE = 36  # the longest line, in heights of its type


class CardView(QFrame):
    """In a narrow place, such as a preview, the words go above the figure. A `small` one is for a low place."""

    def __init__(self, *, small: bool = False) -> None:
        super().__init__()
        self._small = small
        self.setObjectName("panel")
        self.card: LessonCard | None = None
        self.page, self.figure = prose.Page("The card's text"), FigureView()
        self.page.document().documentLayout().documentSizeChanged.connect(self._centre)
        self._layout = row((self.page, 5), (self.figure, 9), gap=Space.XXL)
        self.setLayout(self._layout)

    def show_card(self, card: LessonCard) -> None:
        self.card = card
        self.figure.setVisible(card.figure is not None)
        if card.figure is not None:
            self.figure.show_figure(CardFigure(card.figure))
        self._arrange()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def _arrange(self) -> None:
        if self.card is None:
            return
        wide, alone = self.width() >= _SIDE_BY_SIDE or self._small, self.card.figure is None
        title, body = (Type.TITLE, Type.PROMPT) if wide else (Type.HEADLINE, Type.LEAD)
        if self._small:
            title, body = Type.HEADLINE, Type.LEAD
        elif self.width() >= _LARGE or (wide and alone):
            title, body = Type.FIGURE, Type.HEADLINE
        elif wide and len(self.card.text) <= _SHORT:
            body = Type.HEADLINE
        margin = Space.S if self._small else Space.XL if wide else Space.XS
        side = max((self.width() - _MEASURE * body) // 2, margin) if alone else margin
        self._layout.setContentsMargins(side, margin, side, margin)
        self._layout.setSpacing(Space.XXL if wide else Space.XS)
        self._layout.setDirection(QBoxLayout.Direction.LeftToRight if wide else QBoxLayout.Direction.TopToBottom)
        text = prose.paragraph(self.card.text, pixels=body, after=Space.M).replace(
            'style="', 'style="line-height:125%; '
        )
        self.page.write([prose.paragraph(self.card.title, bold=True, pixels=title, after=Space.L), text])
        self._layout.activate()
        self._centre()

    def _centre(self) -> None:
        """Keep short text in the middle of the card's height."""
        spare = self.page.height() - round(self.page.document().size().height())
        self.page.setViewportMargins(0, max(spare // 2 - Space.S, 0), 0, 0)
