"""The window. It owns every flow, and is the navigator through which the flows lead to one another.

Each flow is imported and built when it is first needed, so that Home opens without them.
"""

from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QCloseEvent, QShortcut
from PySide6.QtWidgets import QLabel, QPushButton

from floorsim.study.advice import NextStep
from floorsim.study.heading import Purpose
from floorsim.study.runs import closed_book
from floorsim.study.store import Store
from floorsim_ui.app.shell import Shell
from floorsim_ui.kit import notices
from floorsim_ui.kit.file_choice import FileChoice
from floorsim_ui.kit.task_exit import TaskExit
from floorsim_ui.kit.widgets import shortcut
from floorsim_ui.screens.navigator import Navigator
from floorsim_ui.screens.settings import preferences
from floorsim_ui.screens.settings.instructor_area import InstructorArea

if TYPE_CHECKING:
    from floorsim.course.lessons import Lesson
    from floorsim.study.attempts import Attempt
    from floorsim_ui.screens.assignments.assignment_flow import AssignmentFlow
    from floorsim_ui.screens.assignments.set_work_flow import SetWorkFlow
    from floorsim_ui.screens.authoring.flow import AuthoringFlow
    from floorsim_ui.screens.classroom.seat_flow import SeatFlow
    from floorsim_ui.screens.classroom.teacher_flow import TeacherFlow
    from floorsim_ui.screens.course.study_flow import StudyFlow
    from floorsim_ui.screens.exam.exam_flow import ExamFlow
    from floorsim_ui.screens.gradebook.records_flow import RecordsFlow
    from floorsim_ui.screens.puzzle.calculators import CalculatorsScreen
    from floorsim_ui.screens.settings.saved_work_screen import SavedWorkScreen
    from floorsim_ui.screens.task_flow import TaskFlow

_START_A_CLASS = "Start a class"


class Window(Shell):
    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self.area = InstructorArea(self, store, self.home)
        self.on(self.screens.currentChanged, lambda _index: self._screen_changed())
        self.on(self.picker.chosen, self._switch_trainee)
        self.on(self.home.attempts.attempt_wanted, self.open_stored)
        self.on(self.home.attempts.sitting_wanted, self.open_run)
        for button, action in self._home_actions().items():
            self._connect_home_button(button, action)
        shortcut("Ctrl+R", self, lambda: self.follow("entry", ""))
        self.go_home()

    # The flows.

    @cached_property
    def work(self) -> "TaskFlow":
        from floorsim_ui.screens.task_flow import TaskFlow

        return TaskFlow(self, self.store)

    @cached_property
    def study(self) -> "StudyFlow":
        from floorsim_ui.screens.course.study_flow import StudyFlow

        return StudyFlow(self, self.store)

    @cached_property
    def exam(self) -> "ExamFlow":
        from floorsim_ui.screens.exam.exam_flow import ExamFlow

        return ExamFlow(self, self.store)

    @cached_property
    def authoring(self) -> "AuthoringFlow":
        from floorsim_ui.screens.authoring.flow import AuthoringFlow

        return AuthoringFlow(self, self.store)

    @cached_property
    def assignments(self) -> "AssignmentFlow":
        from floorsim_ui.screens.assignments.assignment_flow import AssignmentFlow

        return AssignmentFlow(self, self.store)

    @cached_property
    def set_work(self) -> "SetWorkFlow":
        from floorsim_ui.screens.assignments.set_work_flow import SetWorkFlow

        return SetWorkFlow(self, self.store)

    @cached_property
    def records(self) -> "RecordsFlow":
        from floorsim_ui.screens.gradebook.records_flow import RecordsFlow

        return RecordsFlow(self, self.store)

    @cached_property
    def seat(self) -> "SeatFlow":
        from floorsim_ui.screens.classroom.seat_flow import SeatFlow

        return SeatFlow(self, self.store)

    @cached_property
    def teacher(self) -> "TeacherFlow":
        from floorsim_ui.screens.classroom.teacher_flow import TeacherFlow

        teacher = TeacherFlow(self, self.store)
        self.area.claim(teacher.console)  # the console comes back by itself when a watched seat leaves
        self.area.found_locked.connect(teacher.close_projector)  # or anyone could turn it to the model answer
        return teacher

    @cached_property
    def calculators(self) -> "CalculatorsScreen":
        from floorsim_ui.screens.puzzle.calculators import CalculatorsScreen

        return CalculatorsScreen()

    @cached_property
    def saved_work(self) -> "SavedWorkScreen":
        from floorsim_ui.screens.settings.saved_work_screen import SavedWorkScreen

        return SavedWorkScreen(self.store)

    def _is_built(self, flow: str) -> bool:
        return flow in vars(self)  # where cached_property keeps what it has built

    @property
    def attempt_on_screen(self) -> "Attempt | None":
        """The attempt that is being worked or debriefed. A seat in a class has none, because the host keeps it."""
        return self.work.attempt_on_screen if self._is_built("work") else None

    @property
    def _hosting(self) -> bool:
        return self._is_built("teacher") and self.teacher.host is not None

    # The rest of the navigator, which `screens.navigator` documents.

    def with_passphrase(self, action: Callable[[], object]) -> None:
        self.area.permit(action)

    def nested(self, store: Store, on_home: Callable[[str], object]) -> Navigator:
        preferences.save(store.database.path.parent, self.preferences)
        window = _NestedWindow(store)
        window.went_home.connect(on_home)
        return window

    def go_home(self, error: str = "", news: str = "") -> None:
        super().go_home(error, news)
        self.area.refresh()
        self.home.offered[_START_A_CLASS].setText("Back to your class" if self._hosting else _START_A_CLASS)

    def show_course(self, lesson: "Lesson | None" = None) -> None:
        self.study.show_course(lesson)

    def take_up_lesson(self, lesson: "Lesson", part: int) -> None:
        self.work.take_up_lesson(lesson, part)

    def start_round(self, purpose: Purpose, rule: str = "") -> None:
        self.work.start_round(purpose, rule)

    def open_attempt(self, attempt: "Attempt", task_exit: TaskExit | None = None) -> None:
        self.work.open_attempt(attempt, task_exit)

    def open_stored(self, attempt_id: str, task_exit: TaskExit | None = None) -> None:
        self.work.open_stored(attempt_id, task_exit)

    def open_run(self, sitting: str, position: int | None = None) -> None:
        self.exam.open(sitting, position)

    def show_assignment(self, submission: str, remark: str) -> None:
        self.assignments.show(submission, remark)

    def import_results(self, notice: QLabel) -> None:
        self.records.choose_results(notice)

    # What Home's buttons, links and the window's own events do.

    def show_calculators(self) -> None:
        self.turn_to(self.calculators).refresh()

    def follow(self, kind: str, name: str) -> None:
        """Follow a link in any text. While an exam is open the link leads nowhere, and Home says why."""
        if why := closed_book.why_shut(self.store):
            self.home.complain(why)
        else:
            self.study.follow(kind, name)

    def set_motion(self, on: bool) -> None:
        self.work.set_motion(on)

    def closeEvent(self, event: QCloseEvent) -> None:
        if self._is_built("seat"):
            self.seat.leave()
        if self._is_built("teacher"):
            self.teacher.stop()
        super().closeEvent(event)

    def _home_actions(self) -> dict[QPushButton, Callable[[], object]]:
        home, offered = self.home, self.home.offered
        return {
            home.theme: self.switch_theme,
            home.settings: self.show_settings,
            home.about: self.show_about,
            home.voices: lambda: self.work.switch_voices(),
            home.go: self._take_advice,
            home.not_now: self._set_aside,
            home.review: lambda: self.start_round(Purpose.REVIEW),
            home.mistakes: lambda: self.start_round(Purpose.MISTAKES),
            home.course: self.show_course,
            home.rulebook: lambda: self.study.show_rule(),
            home.progress: lambda: self.study.show_progress(),
            home.exam: lambda: self.exam.show(),
            home.drill: lambda: self.work.free_drill(),
            home.practice: lambda: self.work.show_practice(),
            home.calculators: self.show_calculators,
            offered["Join a class"]: lambda: self.seat.show(),
            offered["Assignments…"]: lambda: self.assignments.show(),
            offered["Your instructor's drills"]: lambda: self.authoring.show_library(editing=False),
            offered["Play a situation file…"]: lambda: self._choose_situation(self.work.open_file),
            offered["Review a file's steps…"]: lambda: self._choose_situation(self.work.review_file),
            offered["Backups and moving…"]: lambda: self.turn_to(self.saved_work).refresh(),
            offered[_START_A_CLASS]: lambda: self.teacher.show(),
            offered["Sandbox"]: lambda: self.authoring.show_sandbox(),
            offered["Your library"]: lambda: self.authoring.show_library(editing=True),
            offered["Set work or a worksheet…"]: lambda: self.set_work.show_work(),
            offered["Gradebook and records…"]: lambda: self.records.show(),
            offered["Moodle, GIFT and xAPI…"]: lambda: self.set_work.show_exchange(),
        }

    def _choose_situation(self, action: Callable[[Path], object]) -> None:
        FileChoice(self, self.store).situation_to_open(notices.guarded(action, self.go_home))

    def _connect_home_button(self, button: QPushButton, action: Callable[[], object]) -> None:
        """An open exam shuts every button that could lead to an answer. An instructor's button needs the passphrase."""

        def clicked() -> None:
            returns_to_class = button is self.home.offered[_START_A_CLASS] and self._hosting
            if button not in self.home.open_in_exams and not returns_to_class:
                closed_book.check(self.store)
            if button in self.home.instructors_own:
                self.area.enter(action)
            else:
                action()

        self.on(button, clicked)

    def _screen_changed(self) -> None:
        self.area.note_screen()
        if self.current_screen is self.home and self._is_built("seat"):
            self.seat.leave()

    def _switch_trainee(self, trainee: int) -> None:
        self.area.lock()
        self.store.switch(trainee)
        self.go_home()

    def _take_advice(self) -> None:
        if (advice := self.advice) is None:
            return
        if advice.step not in (NextStep.EXAM_IN_HAND, NextStep.CLASS_EXAM):
            closed_book.check(self.store)
        match advice.step:
            case NextStep.EXAM_IN_HAND | NextStep.RUN_IN_HAND:
                self.open_run(advice.target)
            case NextStep.CLASS_EXAM:
                self.seat.show()
            case NextStep.EXAM:
                self.exam.show()
            case NextStep.RESUME:
                self.open_stored(advice.target)
            case NextStep.LESSON:
                self.work.continue_lesson(advice.target)
            case NextStep.REVIEW | NextStep.MISTAKES | NextStep.RULE:
                self.start_round(Purpose[advice.step.name], advice.target)
            case _:
                self.work.free_drill()

    def _set_aside(self) -> None:
        if self.advice and self.advice.step is NextStep.RUN_IN_HAND:
            self.exam.set_aside(self.advice.target)
        elif self.advice:
            self.store.set_aside(self.advice.target)
        self.go_home()


class _NestedWindow(Window):
    """A window inside a screen of the real one. Going home leaves it."""

    went_home = Signal(str)

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self.setMinimumSize(1, 1)
        for each in self.findChildren(QShortcut, options=Qt.FindChildOption.FindDirectChildrenOnly):
            each.setEnabled(False)  # the real window has the same keys

    def go_home(self, error: str = "", news: str = "") -> None:
        self.set_bar(None)
        self.turn_to(self.home)
        self.went_home.emit(error)
