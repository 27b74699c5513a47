"""The way from the gradebook to "Who is who" and back."""

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING

from floorsim_ui.screens.people.who_is_who_screen import WhoIsWhoScreen

if TYPE_CHECKING:
    from floorsim_ui.app.window import Window


class PeopleFlow:
    def __init__(self, window: "Window", back: Callable[[], object]) -> None:
        self._window, self._back = window, back

    @cached_property
    def screen(self) -> WhoIsWhoScreen:
        screen = WhoIsWhoScreen(self._window.store)
        self._window.on(screen.back_wanted, self._back)
        return screen

    def show(self, trainee: int | None) -> None:
        """`trainee` is the one whose work is offered for moving."""
        self._window.turn_to(self.screen).open_at(trainee)
