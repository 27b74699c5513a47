"""The panel beside a pit that tells of rulings, and of what the role must do."""

from floorsim.pit.views.view import PitView
from floorsim.sim.views import names
from floorsim_ui.kit.text import prose
from floorsim_ui.kit.widgets import Panel


class RulingsPanel(Panel):
    def __init__(self) -> None:
        page = prose.Page("Rulings")
        super().__init__("Rulings", (page, 1))
        self.page = page

    def show_view(self, view: PitView) -> None:
        self.page.write(prose.ruling(names.of(view.floor.crowd).ruling(each)) for each in view.breaches)
