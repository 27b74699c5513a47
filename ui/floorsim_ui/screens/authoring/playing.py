"""Plays any of an instructor's items in a window."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from floorsim.course.bank import Template
from floorsim.course.lessons import Lesson
from floorsim.sim.journal.entries import Mode
from floorsim.sim.situations.situation import Situation
from floorsim.storage.content.library import Content
from floorsim.study.attempts import Heading
from floorsim.study.runs import starting
from floorsim.tasks import registry
from floorsim_ui.kit.task_exit import TaskExit

if TYPE_CHECKING:
    from floorsim_ui.app.window import Window


def play(window: "Window", item: Content, mode: Mode, way_back: str, back: Callable[[], object]) -> None:
    """`mode` and the way back are for a drill or a question."""
    route = TaskExit(way_back, back)
    if isinstance(item, Situation):
        task = registry.posed_by(item)
        window.work.open_attempt(
            window.store.begin(task, Heading(registry.title(task, item.title or "A drill"), mode)), route
        )
    elif isinstance(item, Template):
        window.work.open_attempt(window.store.begin_question(item, Heading("A question", mode)), route)
    elif isinstance(item, Lesson):
        window.study.show_course(item)
    else:
        window.exam.open(starting.from_library(window.store, item).id)
