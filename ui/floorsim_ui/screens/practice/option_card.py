"""One of a few choices, drawn as a card."""

from functools import partial

from PySide6.QtWidgets import QRadioButton

from floorsim_ui.kit.drawing.icons import Icon
from floorsim_ui.kit.theme import Space
from floorsim_ui.kit.widgets import STRETCH, Card, column, label, restyle, row


def option_card(option: QRadioButton, icon: str, about: str) -> Card:
    """An option on a card, a click anywhere on which chooses it."""
    option.setAccessibleDescription(about)
    words = column(STRETCH, option, row(label(about, "muted", wrap=True), margins=(22, 0, 0, 0)), STRETCH, gap=0)
    card = Card(column(row((words, 1), Icon(icon, "muted", 24), margins=(Space.S, 0, Space.M, 0))), margin=0)
    card.pressed.connect(option.click)
    option.toggled.connect(partial(restyle, card, "chosen"))
    return card
