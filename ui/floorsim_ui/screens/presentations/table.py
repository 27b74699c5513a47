"""The one table of presentations, by the view that a kind of task gives."""

from typing import Any

from floorsim.sim.views.view import FloorView
from floorsim.tasks import registry
from floorsim.tasks.puzzle.view import PuzzleView
from floorsim.tasks.question.item import ItemView
from floorsim.tasks.runners import Task
from floorsim_ui.screens.presentations.base import Presentation
from floorsim_ui.screens.presentations.drill import DrillPresentation
from floorsim_ui.screens.presentations.puzzle import PuzzlePresentation
from floorsim_ui.screens.presentations.question import QuestionPresentation

BY_VIEW: dict[type, Presentation[Any, Any]] = {
    FloorView: DrillPresentation(),
    ItemView: QuestionPresentation(),
    PuzzleView: PuzzlePresentation(),
}


def of(task: Task) -> Presentation[Any, Any]:
    return BY_VIEW[registry.kind_of(task).view]
