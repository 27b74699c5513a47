"""How a part in a mock pit is shown, away from the pit's own screens."""

from collections.abc import Iterator

from floorsim.pit.views.view import PitView
from floorsim.sim.views import names
from floorsim.tasks.pit.part import PartRunner, PitPart
from floorsim_ui.kit.text import prose
from floorsim_ui.screens.presentations.base import Presentation


class PitPresentation(Presentation[PitPart, PartRunner]):
    view = PitView
    in_pit = True

    def printed(self, task: PitPart) -> None:
        return None

    def explanation(self, runner: PartRunner, rule: str) -> Iterator[str]:
        return map(prose.paragraph, self.worked(runner))

    def another(self, task: PitPart) -> str:
        return "Another pit" if task.scenario else ""

    def posed(self, runner: PartRunner) -> list[str]:
        return [f"A mock pit, as {runner.session.record.roles[runner.task.who].label}."]

    def worked(self, runner: PartRunner) -> list[str]:
        called = names.of(runner.view().floor.crowd)
        return [called.written(f"{x.name} {x.points} of {x.out_of}. {' '.join(x.notes)}") for x in runner.grade().parts]
