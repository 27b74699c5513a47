"""The ways to the course map, the rulebook and the trainee's progress."""

from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from floorsim.course import lessons
from floorsim.course.lessons import Lesson
from floorsim.storage.trainees import Trainee
from floorsim.study.attempts import Purpose
from floorsim_ui.kit.task_exit import TaskExit
from floorsim_ui.screens.course.course_screen import CourseScreen
from floorsim_ui.screens.course.progress_screen import ProgressScreen
from floorsim_ui.screens.course.rulebook_screen import RulebookScreen

if TYPE_CHECKING:
    from floorsim_ui.app.window import Window


class StudyFlow:
    def __init__(self, window: "Window") -> None:
        self._window = window
        self._before: QWidget = window.home

    @cached_property
    def course(self) -> CourseScreen:
        window, screen = self._window, CourseScreen(self._window.store)
        window.on(screen.home_wanted, window.go_home)
        window.on(screen.part_wanted, window.work.take_up_lesson)
        return screen

    @cached_property
    def rulebook(self) -> RulebookScreen:
        window, screen = self._window, RulebookScreen()
        window.on(screen.back_wanted, self._back)
        window.on(screen.drill_wanted, lambda rule: window.work.start_round(Purpose.RULE, rule))
        return screen

    @cached_property
    def progress(self) -> ProgressScreen:
        window, screen = self._window, ProgressScreen(self._window.store)
        back = TaskExit("Back to Progress", self.show_progress)
        window.on(screen.home_wanted, window.go_home)
        window.on(screen.rule_wanted, self.show_rule)
        window.on(screen.planned, self._plan)
        window.on(screen.attempts.attempt_wanted, lambda attempt: window.work.open_stored(attempt, back))
        window.on(screen.attempts.sitting_wanted, lambda sitting: window.exam.open(sitting))
        return screen

    def show_course(self, lesson: Lesson | None = None) -> None:
        self._window.turn_to(self.course).open(lesson)

    def show_progress(self) -> None:
        self._window.turn_to(self.progress).open()

    def show_rule(self, rule: str = "") -> None:
        """Back returns to whatever was being done, as it was left."""
        if (here := self._window.screens.currentWidget()) and here is not self.rulebook:
            self._before = here
        self._window.turn_to(self.rulebook).open(rule)

    def follow(self, kind: str, name: str) -> None:
        if kind == "lesson":
            self.show_course(lessons.find(name))
        else:
            self.show_rule(name)

    def _back(self) -> None:
        self._window.turn_to(self._before)

    def _plan(self, trainee: Trainee) -> None:
        self._window.store.trainees.save(trainee)
        self.progress.show_rules()
