"""A lesson's cards as they are being written. Each can be seen before the rest of the lesson is finished."""

from PySide6.QtWidgets import QWidget

from floorsim.authoring.forms.fields import Record
from floorsim.course.cards import LessonCard
from floorsim.course.figures.figure import CardFigure
from floorsim.files.errors import InputError
from floorsim_ui.kit.widgets import chooser, column, label
from floorsim_ui.screens.lesson.card_view import CardView


class CardPreview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._tables: list[Record] = []
        self.choice, self.view = chooser("The card to preview"), CardView()
        self.trouble = label("The figure will show here once it is complete.", "muted")
        self.choice.activated.connect(self._show)
        self.setLayout(column(self.choice, (self.view, 1), self.trouble))

    def show_cards(self, lesson: Record) -> None:
        """Take a lesson as its file would have it, and turn to the first card or key point that has changed."""
        tables = list(lesson.get("cards", []))
        if points := lesson.get("takeaways"):
            tables.append({"title": "Key points", "text": "\n".join(f"- {point}" for point in points)})
        changed = (n for n, table in enumerate(tables) if self._tables[n : n + 1] != [table])
        position = next(changed, min(self.choice.currentIndex(), len(tables) - 1))
        self._tables = tables
        self.setVisible(bool(tables))
        self.choice.clear()
        self.choice.addItems([f"{n}. {table.get('title', '')}"[:60] for n, table in enumerate(tables, 1)])
        if tables:
            self.choice.setCurrentIndex(position)
            self._show(position)

    def _show(self, position: int) -> None:
        table = self._tables[position]
        figure = table.get("figure")
        try:
            if figure is not None:
                CardFigure(figure).picture()
        except InputError:  # the form says what is wrong, at its field
            figure = None
        self.trouble.setVisible(figure is None and "figure" in table)
        self.view.show_card(LessonCard(table.get("title", ""), table.get("text", ""), figure))
