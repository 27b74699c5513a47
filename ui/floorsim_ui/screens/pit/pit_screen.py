"""The frame of a pit: a bar that every role shares, above the role's own screen."""

from PySide6.QtWidgets import QStackedWidget

from floorsim.pit.admission import PersonsStep
from floorsim.pit.views.view import PitView
from floorsim.sim.drill_session import NotAllowedError
from floorsim.tasks.pit.part import RunsPit
from floorsim_ui.kit.widgets import NARROW_MARGINS, column, label
from floorsim_ui.screens.navigator import TraineeScreen
from floorsim_ui.screens.pit import roles
from floorsim_ui.screens.pit.role_screen import RoleScreen


class PitScreen(TraineeScreen):
    role: RoleScreen
    _runner: RunsPit

    def __init__(self) -> None:
        super().__init__()
        self.view: PitView | None = None
        self._screens: dict[type[RoleScreen], RoleScreen] = {}
        self._stack, self._bar = QStackedWidget(), label(look="strong")
        self._bar.setFixedHeight(44)
        self.setLayout(column(self._bar, (self._stack, 1), margins=NARROW_MARGINS))

    def enter(self, runner: RunsPit) -> None:
        """Show a pit from the runner's place in it."""
        self._runner, view = runner, runner.view()
        kind = roles.SCREENS[view.role]
        if kind not in self._screens:
            screen = self._screens[kind] = kind()
            screen.said.connect(self.send)
            screen.asked.connect(self._ask)
            self._stack.addWidget(screen)
        self.role = self._screens[kind]
        self._stack.setCurrentWidget(self.role)
        self._bar.setText(view.role.label if view.role else "Looking on")
        self.role.begin(view)
        self.refresh()
        self.role.take_focus()

    def refresh(self) -> None:
        self.view = self._runner.view()
        self.role.show_view(self.view)
        self.role.rulings.show_view(self.view)
        self.role.show_time(self.view.at)

    def send(self, steps: list[PersonsStep]) -> None:
        try:
            for step in steps:
                self._runner.say(step)
        except NotAllowedError as error:
            self.refresh()
            self.role.complain(str(error))
        else:
            self.refresh()
            self.role.show_taken(steps)

    def _ask(self, line: str, series: str) -> None:
        try:
            self.role.hear(self._runner.answer(line, series))
        except NotAllowedError as error:
            self.role.complain(str(error))
