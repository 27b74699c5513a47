"""Connects the Progress screen to the work and the rules that it lists."""

from collections.abc import Callable
from functools import partial

from floorsim.study.heading import Purpose
from floorsim.study.store import Store
from floorsim_ui.kit.task_exit import TaskExit
from floorsim_ui.screens.navigator import Flow, Navigator
from floorsim_ui.screens.progress.progress_screen import HISTORY, OVERVIEW, ProgressScreen


class ProgressFlow(Flow):
    def __init__(self, navigator: Navigator, store: Store, show_rule: Callable[[str], object]) -> None:
        super().__init__(navigator, store)
        self.screen = screen = ProgressScreen(store)
        back = TaskExit("Back to Progress", partial(self.show, HISTORY))
        self._on(screen.place_wanted, navigator.visit)
        self._on(screen.rule_wanted, show_rule)
        self._on(screen.weak.drill_wanted, partial(navigator.start_round, Purpose.RULE))
        self._on(screen.attempts.attempt_wanted, lambda attempt: navigator.open_stored(attempt, back))
        self._on(screen.attempts.sitting_wanted, navigator.open_run)

    def show(self, tab: int = OVERVIEW) -> None:
        self._navigator.turn_to(self.screen).open(tab)

    def show_history(self) -> None:
        """Turn the screen, which is showing, to its list of attempts."""
        self.screen.tabs[HISTORY].click()
        self.screen.attempts.setFocus()
