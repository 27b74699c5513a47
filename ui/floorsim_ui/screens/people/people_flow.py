"""The way from the gradebook to "Who is who" and back."""

from collections.abc import Callable
from functools import cached_property

from floorsim.study.store import Store
from floorsim_ui.screens.navigator import Navigator
from floorsim_ui.screens.people.who_is_who_screen import WhoIsWhoScreen


class PeopleFlow:
    def __init__(self, navigator: Navigator, store: Store, back: Callable[[], object]) -> None:
        self._navigator, self._store, self._back = navigator, store, back

    @cached_property
    def screen(self) -> WhoIsWhoScreen:
        screen = WhoIsWhoScreen(self._store)
        self._navigator.on(screen.back, self._back)
        return screen

    def show(self, trainee: int | None) -> None:
        """Show "Who is who", with the work of `trainee` offered for moving."""
        self._navigator.turn_to(self.screen).open_at(trainee)
