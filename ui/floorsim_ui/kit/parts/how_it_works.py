"""A panel that tells, in a few steps, how something is done."""

from PySide6.QtWidgets import QWidget

from floorsim_ui.kit.parts.empty_state import Badge, EmptyState
from floorsim_ui.kit.theme import Space
from floorsim_ui.kit.widgets import STRETCH, Item, Panel, column, holder, label, row


def how_it_works(*steps: tuple[str, str, str], upright: bool = False) -> Panel:
    """Each step is an icon, a title and a sentence or two. They stand side by side unless it is `upright`."""
    laid_out: list[Item] = []
    for number, (icon, title, words) in enumerate(steps, 1):
        above: list[Item] = [STRETCH] if upright else []
        heading, sentence = label(f"{number}. {title}", "strong"), label(words, "aside", wrap=True)
        told = column(*above, heading, sentence, STRETCH, gap=Space.XS)
        laid_out.append((row(column(*above, Badge(icon), STRETCH), (told, 1), gap=Space.L), 1))
    arrange = column if upright else row
    whole = arrange(*laid_out, gap=Space.L, margins=(0, Space.S, 0, 0))
    return Panel("How it works", (whole, 1), margin=Space.L)


def first_visit(invitation: EmptyState, *steps: tuple[str, str, str]) -> QWidget:
    """The whole of a screen that has nothing on it yet: the way to begin, beside how it will go."""
    return holder(row((Panel("", (invitation, 1)), 3), (how_it_works(*steps, upright=True), 2), gap=Space.M))
