"""A card that the instructor shows on a seat, or the reason why it cannot be drawn."""

from PySide6.QtWidgets import QWidget

from floorsim.classroom.work import shown_cards
from floorsim.course.cards import LessonCard
from floorsim.files.errors import InputError
from floorsim_ui.kit.widgets import PAGE_MARGINS, column
from floorsim_ui.screens.lesson.card_view import CardView


class ClassCardScreen(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.view = CardView()
        self.setLayout(column((self.view, 1), margins=PAGE_MARGINS))

    def show_text(self, text: str) -> None:
        try:
            self.view.show_card(shown_cards.loads(text))
        except InputError as error:
            self.view.show_card(LessonCard("Look at the projector", f"This laptop cannot draw the card. {error}"))
        self.setFocus()  # so that what the trainee was typing presses none of the bar's buttons
