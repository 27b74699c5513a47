"""A panel that tells, in a few steps, how something is done."""

from PySide6.QtWidgets import QWidget

from floorsim_ui.kit.parts.empty_state import EmptyState
from floorsim_ui.kit.parts.step_cards import StepCard, StepCards
from floorsim_ui.kit.theme import Space
from floorsim_ui.kit.widgets import Panel, column, holder


def numbered(*steps: tuple[str, str, str]) -> list[StepCard]:
    """A card for each step, which is an icon, a title and a sentence or two."""
    return [StepCard(icon, f"{number}. {title}", words) for number, (icon, title, words) in enumerate(steps, 1)]


def panel_of(title: str, drawing: QWidget) -> Panel:
    return Panel(title, (column(drawing, margins=(0, Space.XS, 0, 0)), 1), margin=Space.L)


def how_it_works(*steps: tuple[str, str, str]) -> Panel:
    return panel_of("How it works", StepCards("The steps", numbered(*steps), quiet=True))


def first_visit(invitation: EmptyState, *steps: tuple[str, str, str]) -> QWidget:
    """The whole of a screen that has nothing on it yet: the way to begin, over how it will go."""
    return holder(column((Panel("", (invitation, 1)), 3), (how_it_works(*steps), 2), gap=Space.M))
