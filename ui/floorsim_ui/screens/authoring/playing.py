"""Plays any of an instructor's items in a window."""

from collections.abc import Callable

from floorsim.class_plans.plan_file import ClassPlan
from floorsim.course.lessons import Lesson
from floorsim.course.questions.bank import Template
from floorsim.sim.journal.modes import Mode
from floorsim.sim.situations.situation import Situation
from floorsim.storage.content.library import Content
from floorsim.study.heading import Heading
from floorsim.study.runs import starting
from floorsim.study.store import Store
from floorsim.tasks import registry
from floorsim_ui.kit.task_exit import TaskExit
from floorsim_ui.screens.navigator import Navigator


def play(
    navigator: Navigator, store: Store, item: Content, mode: Mode, way_back: str, back: Callable[[], object]
) -> None:
    """Start an item. `mode` and the way back apply only to a drill or a question."""
    task_exit = TaskExit(way_back, back)
    if isinstance(item, Situation):
        task = registry.posed_by(item)
        heading = Heading(registry.title(task, item.title or "A drill"), mode)
        navigator.open_attempt(store.begin(task, heading), task_exit)
    elif isinstance(item, Template):
        navigator.open_attempt(store.begin_question(item, Heading("A question", mode)), task_exit)
    elif isinstance(item, Lesson):
        navigator.show_course(item)
    elif isinstance(item, ClassPlan):
        navigator.open_run(starting.from_library(store, item.as_playlist()).id)
    else:
        navigator.open_run(starting.from_library(store, item).id)
