"""The window, and where each of Home's buttons leads."""

from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QPushButton

from floorsim.course import lessons
from floorsim.generators import topics
from floorsim.study.advice import NextStep
from floorsim.study.attempts import Purpose
from floorsim.study.runs import closed_book
from floorsim.study.store import Store
from floorsim_ui.app.shell import Shell
from floorsim_ui.kit import dialogs
from floorsim_ui.kit.widgets import shortcut
from floorsim_ui.screens.classroom.flow import ClassFlow
from floorsim_ui.screens.course.course_screen import CourseScreen
from floorsim_ui.screens.course.rulebook_screen import RulebookScreen
from floorsim_ui.screens.course.study_flow import StudyFlow
from floorsim_ui.screens.exam.exam_flow import ExamFlow
from floorsim_ui.screens.floor.debrief_screen import DebriefScreen
from floorsim_ui.screens.floor.floor_screen import DEFAULT_PACE, STEP_MODE, FloorScreen
from floorsim_ui.screens.floor.practice_screen import PracticeScreen
from floorsim_ui.screens.floor.voices import NoSpeechError, Voices
from floorsim_ui.screens.home.home_screen import HomeScreen
from floorsim_ui.screens.puzzle.calculators import CalculatorsScreen
from floorsim_ui.screens.puzzle.puzzle_screen import PuzzleScreen
from floorsim_ui.screens.question.item_screen import ItemScreen
from floorsim_ui.screens.task_flow import TaskFlow

if TYPE_CHECKING:
    from floorsim_ui.screens.assignments.assignment_flow import AssignmentFlow
    from floorsim_ui.screens.assignments.setting_flow import SettingFlow
    from floorsim_ui.screens.authoring.flow import AuthoringFlow
    from floorsim_ui.screens.gradebook.records_flow import RecordsFlow


class Window(Shell):
    TRAINEES_SCREENS = (CourseScreen, RulebookScreen, FloorScreen, DebriefScreen, PuzzleScreen, ItemScreen)

    def __init__(self, store: Store, painted: HomeScreen | None = None) -> None:
        super().__init__(store, painted)
        self.work = TaskFlow(self)
        self.study, self.exam, self.classes, home = StudyFlow(self), ExamFlow(self), ClassFlow(self), self.home
        self.on(self.attempts.attempt_wanted, lambda attempt: self.work.open_stored(attempt))
        self.on(self.attempts.sitting_wanted, self.exam.open)
        self.press(home.go, self._take_advice)
        self.press(home.not_now, self._set_aside)
        self.press(home.review, lambda: self.work.start_round(Purpose.REVIEW))
        self.press(home.mistakes, lambda: self.work.start_round(Purpose.MISTAKES))
        self.press(home.course, self.study.show_course)
        self.press(home.rulebook, self.study.show_rule)
        self.press(home.progress, self.study.show_progress)
        self.press(home.exam, self.exam.show)
        self.press(home.drill, self.work.free_drill)
        self.press(home.practice, self.show_practice)
        self.press(home.voices, self._switch_voices)
        self.press(home.calculators, self.show_calculators)
        self.press("Play a situation file…", lambda: self.ask(dialogs.for_opening(self), self.work.open_file))
        self.press("Review a file's steps…", lambda: self.ask(dialogs.for_opening(self), self.work.review_file))
        self.press("Assignments…", lambda: self.assignments.show())
        self.press("Set work or a worksheet…", lambda: self.setting.show_work())
        self.press("Gradebook and records…", lambda: self.records.show())
        self.press("Moodle, GIFT and xAPI…", lambda: self.setting.show_exchange())
        self.press("Your instructor's drills", lambda: self.authoring.show_library(editing=False))
        self.press("Sandbox", lambda: self.authoring.show_sandbox())
        self.press("Your library", lambda: self.authoring.show_library(editing=True))
        shortcut("Ctrl+R", self, lambda: self.follow("entry", ""))
        self.go_home()

    @cached_property
    def authoring(self) -> "AuthoringFlow":
        from floorsim_ui.screens.authoring.flow import AuthoringFlow

        return AuthoringFlow(self)

    @cached_property
    def calculators(self) -> CalculatorsScreen:
        calculators = CalculatorsScreen()
        self.on(calculators.home_wanted, self.go_home)
        return calculators

    @cached_property
    def practice(self) -> PracticeScreen:
        practice = PracticeScreen()
        self.on(practice.home_wanted, self.go_home)
        self.on(practice.chose, self.store.choose)
        self.on(practice.drill_wanted, self.work.free_drill)
        self.on(practice.shift_wanted, lambda: self.work.free_drill([topics.SHIFT]))
        self.on(practice.code_wanted, self.work.start_pick)
        return practice

    @cached_property
    def assignments(self) -> "AssignmentFlow":
        from floorsim_ui.screens.assignments.assignment_flow import AssignmentFlow

        return AssignmentFlow(self)

    @cached_property
    def setting(self) -> "SettingFlow":
        from floorsim_ui.screens.assignments.setting_flow import SettingFlow

        return SettingFlow(self)

    @cached_property
    def records(self) -> "RecordsFlow":
        from floorsim_ui.screens.gradebook.records_flow import RecordsFlow

        return RecordsFlow(self)

    def show_practice(self) -> None:
        self.turn_to(self.practice)
        mode = self.home.mode
        self.practice.refresh(self.store, f"{mode.capitalize()} mode, as chosen on the home screen. {mode.summary}")

    def show_calculators(self) -> None:
        self.turn_to(self.calculators)
        self.calculators.refresh()

    def follow(self, kind: str, name: str) -> None:
        """A link in any text. While an exam is open it leads nowhere, and Home says why."""
        if why := closed_book.reason(self.store):
            self.home.complain(why)
        else:
            self.study.follow(kind, name)

    def is_open_in_exams(self, button: QPushButton) -> bool:
        return super().is_open_in_exams(button) or (button is self.classes.start and self.classes.hosting)

    def _take_advice(self) -> None:
        if (advice := self.advice) is None:
            return
        if advice.step not in (NextStep.EXAM_IN_HAND, NextStep.CLASS_EXAM):
            closed_book.check(self.store)
        match advice.step:
            case NextStep.EXAM_IN_HAND | NextStep.RUN_IN_HAND:
                self.exam.open(advice.target)
            case NextStep.CLASS_EXAM:
                self.classes.seat.show()
            case NextStep.EXAM:
                self.exam.show()
            case NextStep.RESUME:
                self.work.open_stored(advice.target)
            case NextStep.LESSON if lesson := lessons.find(advice.target):
                self.work.reach(lesson, self.store.next_part(lesson) or 0)
            case NextStep.REVIEW | NextStep.MISTAKES | NextStep.RULE:
                self.work.start_round(Purpose[advice.step.name], advice.target)
            case _:
                self.work.free_drill()

    def _set_aside(self) -> None:
        if self.advice and self.advice.step is NextStep.RUN_IN_HAND:
            self.exam.set_aside(self.advice.target)
        elif self.advice:
            self.store.set_aside(self.advice.target)
        self.go_home()

    def set_motion(self, on: bool) -> None:
        self.work.floor.pace.setCurrentText(DEFAULT_PACE if on else STEP_MODE)

    def _switch_voices(self) -> None:
        try:
            self.work.floor.voices = Voices() if self.store.setting("voices", "off") == "off" else None
        except NoSpeechError as error:
            self.go_home(str(error))
        else:
            self.store.choose("voices", "on" if self.work.floor.voices else "off")
            self.go_home()
