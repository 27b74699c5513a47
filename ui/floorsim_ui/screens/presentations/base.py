"""The interface of a presentation, and the pieces from which one is built."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeVar

from floorsim.sim.views.view import FloorView
from floorsim.tasks.runners import Runner, Task
from floorsim_ui.kit import theme
from floorsim_ui.printing.pdf import blanks, text
from floorsim_ui.screens.sheet_screen import SheetScreen

T = TypeVar("T", bound=Task)
R = TypeVar("R", bound=Runner)


@dataclass(frozen=True)
class Words:
    """A paragraph for the projector."""

    text: str
    colour: str = ""
    scale: float = 1
    bold: bool = False


@dataclass(frozen=True)
class ProjectedScene:
    """A floor above its `foot`, or else one or two columns of words."""

    left: Sequence[Words] = ()
    right: Sequence[Words] = ()
    foot: Sequence[Words] = ()
    floor: Callable[[], FloorView] | None = None
    step: int = 0  # of a drill, as the debrief and the records number it


class PrintedTask(NamedTuple):
    """A task's part of a worksheet and of its answer key, as HTML."""

    question: str
    answer: str


class Presentation(ABC, Generic[T, R]):
    """How the window shows one kind of task. The projector's scenes are by default made from `posed` and `worked`."""

    view: type  # what the kind's runner shows
    screen: type[SheetScreen] | None = None  # None for a task that is worked on the floor's screen

    @abstractmethod
    def printed(self, task: T) -> PrintedTask | None:
        """The task on paper, or None if paper cannot hold it."""

    @abstractmethod
    def explanation(self, runner: R, rule: str) -> Iterator[str]:
        """Finished work explained in an exam's result, as HTML. The task was set to test `rule`, if any."""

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
        lines = [line.strip() for line in self.posed(runner)]
        start = self.prompt_line(runner)
        facts = [Words(line) for line in lines[:start]]
        prompt, *rest = lines[start:]
        question = [Words(prompt, bold=True), *map(Words, rest)]
        return ProjectedScene(facts, question) if facts else ProjectedScene(question)

    def prompt_line(self, runner: R) -> int:
        """The index of the line of `posed` at which the facts end and the question begins."""
        return -1

    def replay(self, runner: R, answer: str) -> list[ProjectedScene]:
        """The scenes in which the projector goes through the work: the `answer` given, and then each stage."""
        start = self.first_scene(runner)
        stages = self.stages(runner)
        if answer or not stages:
            said = f"The answer given: {answer}" if answer else ""
            stages.insert(0, [Words(said, theme.tokens().accent, bold=True)])
        return [ProjectedScene([*start.left, *start.right], stage) for stage in stages]

    def stages(self, runner: R) -> list[list[Words]]:
        """The working, in as many parts as the projector should show one by one."""
        return [[Words(line.strip()) for line in self.worked(runner)]]


def printed_lines(lines: Iterable[str], size: int = 12) -> str:
    """Plain lines as HTML for print. One that begins with a space is indented."""
    return "".join(text(line.strip(), size, left=14 if line.startswith(" ") else 0) for line in lines if line)


def room_to_answer(labels: list[str]) -> str:
    """Labelled blanks for print, three across."""
    return "".join(blanks([(each, "") for each in labels[n : n + 3]], 8, across=3) for n in range(0, len(labels), 3))
