"""A panel that tells, in a few steps, how something is done."""

from floorsim_ui.kit.empty_state import Badge
from floorsim_ui.kit.theme import Space
from floorsim_ui.kit.widgets import STRETCH, Item, Panel, column, label, row


def how_it_works(*steps: tuple[str, str, str], upright: bool = False) -> Panel:
    """Each step is an icon, a title and a sentence or two. They stand side by side unless it is `upright`."""
    laid_out: list[Item] = []
    for number, (icon, title, words) in enumerate(steps, 1):
        told = column(label(f"{number}. {title}", "strong"), label(words, "aside", wrap=True), STRETCH, gap=Space.XS)
        laid_out.append((row(column(Badge(icon), STRETCH), (told, 1), gap=Space.M), 1))
    arrange = column if upright else row
    return Panel("How it works", arrange(*laid_out, gap=Space.XL, margins=(0, Space.S, 0, 0)), margin=Space.L)
