"""The way from the gradebook to "Who is who" and back."""

from collections.abc import Callable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from floorsim_ui.window import Window


class PeopleFlow:
    def __init__(self, window: "Window", back: Callable[[], object]) -> None:
        self._window, self._back = window, back

    def show(self, trainee: int | None) -> None:
        """`trainee` is the one whose work is offered for moving."""
        self._back()
