"""How a laptop's copy of a debrief from a class's pit is shown."""

from collections.abc import Iterator

from floorsim.pit.grading.debrief import PitDebrief
from floorsim.tasks.pit.kept import DebriefReader, KeptDebrief
from floorsim_ui.kit.text import prose
from floorsim_ui.plain_text import pit_grade_text
from floorsim_ui.screens.presentations.base import Presentation


class KeptDebriefPresentation(Presentation[KeptDebrief, DebriefReader]):
    view = PitDebrief
    in_pit = True

    def printed(self, task: KeptDebrief) -> None:
        return None

    def explanation(self, runner: DebriefReader, rule: str) -> Iterator[str]:
        return map(prose.paragraph, self.worked(runner))

    def posed(self, runner: DebriefReader) -> list[str]:
        return [f"A mock pit, as {runner.view().role.label}."]

    def worked(self, runner: DebriefReader) -> list[str]:
        return list(pit_grade_text.lines(runner.view()))
