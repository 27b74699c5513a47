"""The interface of a presentation, and the pieces from which one is built."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Generic, NamedTuple, TypeVar

from floorsim.tasks.runners import Runner, Task
from floorsim_ui.kit import theme
from floorsim_ui.printing.pdf import blanks, text
from floorsim_ui.screens.large.scenes import ProjectedScene, Words, in_pages
from floorsim_ui.screens.sheet_screen import SheetScreen

T = TypeVar("T", bound=Task)
R = TypeVar("R", bound=Runner)
_LETTERS, _LINES = 80, 4  # of a page of working, below the task


class PrintedTask(NamedTuple):
    """A task's part of a worksheet and of its answer key, as HTML."""

    question: str
    answer: str


class Presentation(ABC, Generic[T, R]):
    """How the window shows one kind of task. The projector's scenes are by default made from `posed` and `worked`."""

    view: type  # what the kind's runner shows
    screen: type[SheetScreen] | None = None  # None for a task that is worked on the floor's screen
    in_pit = False  # whether it has a pit's screen and a pit's debrief in place of those

    @abstractmethod
    def printed(self, task: T) -> PrintedTask | None:
        """The task on paper, or None if paper cannot hold it."""

    @abstractmethod
    def explanation(self, runner: R, rule: str) -> Iterator[str]:
        """Finished work explained in an exam's result, as HTML. The task was set to test `rule`, if any."""

    def another(self, task: T) -> str:
        """The label of a way on to another such task, if that follows a finished one in place of a new drill."""
        return ""

    def posed(self, runner: R) -> list[str]:
        """The task in plain lines, for a kind that has a screen of its own."""
        return []

    def worked(self, runner: R) -> list[str]:
        """The answer and the reasons for it, in plain lines."""
        return []

    def choices(self, task: T) -> dict[str, bool]:
        """Each answer that can be given, in a mark's words, and whether it is right. Nothing if they are not few."""
        return {}

    def first_scene(self, runner: R) -> ProjectedScene:
        """The task on the projector, as a trainee first sees it."""
        *facts, prompt = (line.strip() for line in self.posed(runner))
        return ProjectedScene([Words(line) for line in facts], words=[Words(prompt, bold=True)])

    def question(self, runner: R) -> ProjectedScene:
        """What was asked, in few enough words to go with the spread of answers."""
        return self.first_scene(runner)

    def solution(self, runner: R) -> list[Words]:
        """The answer to finished work, in a line or two."""
        return [Words(line, theme.tokens().buy, bold=True) for line in self.worked(runner)[:1]]

    def replay(self, runner: R, answer: str) -> list[ProjectedScene]:
        """The scenes in which the projector goes through the work: the `answer` given, and then each stage."""
        start = self.first_scene(runner)
        stages = self.stages(runner)
        if answer:
            stages.insert(
                0, replace(start, foot=[Words(f"The answer given: {answer}", theme.tokens().accent, 1, True)])
            )
        return stages or [start]

    def stages(self, runner: R) -> list[ProjectedScene]:
        """The working, in as many parts as the projector should show one by one."""
        start = self.first_scene(runner)
        pages = in_pages((Words(line.strip()) for line in self.worked(runner)), _LETTERS, _LINES)
        return [replace(start, foot=page) for page in pages if page]


def printed_lines(lines: Iterable[str], size: int = 12) -> str:
    """Plain lines as HTML for print. One that begins with a space is indented."""
    return "".join(text(line.strip(), size, left=14 if line.startswith(" ") else 0) for line in lines if line)


def room_to_answer(labels: list[str]) -> str:
    """Labelled blanks for print, three across."""
    return "".join(blanks([(each, "") for each in labels[n : n + 3]], 8, across=3) for n in range(0, len(labels), 3))
