"""How an ear test is shown."""

from collections.abc import Iterator
from dataclasses import replace

from floorsim.course import solutions
from floorsim.tasks.ear.listening import EarView, Listening
from floorsim.tasks.ear.scene import EarTest
from floorsim_ui.kit.text import prose
from floorsim_ui.kit.theme import Type
from floorsim_ui.plain_text import ear_text
from floorsim_ui.printing.pdf import text
from floorsim_ui.screens.ear import ear_screen
from floorsim_ui.screens.large.scenes import ProjectedScene, notice
from floorsim_ui.screens.presentations.base import Presentation, PrintedTask, printed_lines, room_to_answer


class EarPresentation(Presentation[EarTest, Listening]):
    """Plays an ear test in the pit. On paper and in the projector's replay its scene is written out."""

    view = EarView
    screen = ear_screen.EarScreen

    def printed(self, task: EarTest) -> PrintedTask:
        view: EarView = solutions.solved(task).view()
        assert view.result is not None
        blanks = room_to_answer([blank.label for blank in view.blanks])
        return PrintedTask(printed_lines(ear_text.scene(view)) + text(view.question) + blanks, text(view.result.answer))

    def explanation(self, runner: Listening, rule: str) -> Iterator[str]:
        view = runner.view()
        if view.result:
            yield from (prose.paragraph(line) for line in ([] if view.beats else ear_text.scene(view)))
            yield prose.paragraph(view.question, bold=True, pixels=Type.LEAD)
            yield from ear_screen.verdict(view.result)
            yield from ear_screen.account(view, view.result)

    def posed(self, runner: Listening) -> list[str]:
        view = runner.view()
        return [*ear_text.scene(view), view.question or view.brief]

    def first_scene(self, runner: Listening) -> ProjectedScene:
        """Written out, the scene would do the listening for the class."""
        return notice("Listen on your own laptop", runner.view().brief)

    def stages(self, runner: Listening) -> list[ProjectedScene]:
        written = super().first_scene(runner)
        return [replace(written, foot=each.foot) for each in super().stages(runner)]

    def worked(self, runner: Listening) -> list[str]:
        result = runner.view().result
        return [result.answer, *result.reasons] if result else []
