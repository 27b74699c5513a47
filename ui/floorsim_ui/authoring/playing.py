"""Plays any of an instructor's items in a window."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from floorsim.storage.attempts import Heading
from floorsim.storage.library import Content
from floorsim.storage.runs import starting
from floorsim.training import tasks
from floorsim.training.course.bank import Template
from floorsim.training.journal import Mode
from floorsim.training.lessons import Lesson
from floorsim.training.situation import Situation
from floorsim_ui.kit.route import TaskExit

if TYPE_CHECKING:
    from floorsim_ui.window import Window


def play(window: "Window", item: Content, mode: Mode, way_back: str, back: Callable[[], object]) -> None:
    """`mode` and the way back are for a drill or a question."""
    route = TaskExit(way_back, back)
    if isinstance(item, Situation):
        task = tasks.posed_by(item)
        window.work.open_attempt(
            window.store.begin(task, Heading(tasks.title(task, item.title or "A drill"), mode)), route
        )
    elif isinstance(item, Template):
        window.work.open_attempt(window.store.begin_question(item, Heading("A question", mode)), route)
    elif isinstance(item, Lesson):
        window.study.show_course(item)
    else:
        window.exam.open(starting.from_library(window.store, item).id)
