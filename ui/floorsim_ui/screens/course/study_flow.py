"""Connects the course map and the rulebook to the store."""

from functools import cached_property

from PySide6.QtWidgets import QWidget

from floorsim.course import lessons
from floorsim.course.lessons import Lesson
from floorsim.study.heading import Purpose
from floorsim.study.store import Store
from floorsim_ui.screens.course.course_screen import CourseScreen
from floorsim_ui.screens.navigator import Flow, Navigator
from floorsim_ui.screens.rulebook.rulebook_screen import RulebookScreen, RulebookTab


class StudyFlow(Flow):
    """Shows the screens for study, and follows links to lessons and rules."""

    def __init__(self, navigator: Navigator, store: Store) -> None:
        super().__init__(navigator, store)
        self._before: QWidget = self._navigator.current_screen

    @cached_property
    def course(self) -> CourseScreen:
        screen = CourseScreen(self._store)
        self._on(screen.part_wanted, self._navigator.take_up_lesson)
        return screen

    @cached_property
    def rulebook(self) -> RulebookScreen:
        screen = RulebookScreen(self._store)
        self._on(screen.back, lambda: self._navigator.turn_to(self._before))
        self._on(screen.rules.drill_wanted, lambda rule: self._navigator.start_round(Purpose.RULE, rule))
        return screen

    def show_course(self, lesson: Lesson | None = None) -> None:
        self._navigator.turn_to(self.course).open(lesson)

    def show_rule(self, rule: str = "") -> None:
        self._open_rulebook().open(rule)

    def show_calculators(self) -> None:
        self._open_rulebook().turn_to(RulebookTab.CALCULATORS)

    def _open_rulebook(self) -> RulebookScreen:
        """Show the rulebook. Its Back button returns to the screen that was showing, as it was left."""
        if self._navigator.current_screen is not self.rulebook:
            self._before = self._navigator.current_screen
        return self._navigator.turn_to(self.rulebook)

    def follow(self, kind: str, name: str) -> None:
        """Follow a link to a lesson or to an entry of the rulebook."""
        if kind == "lesson":
            self.show_course(lessons.find(name))
        else:
            self.show_rule(name)
