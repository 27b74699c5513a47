"""The window, and the ways from each screen to the next."""

import secrets
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from msgspec import structs
from PySide6.QtWidgets import QFileDialog

from floorsim.storage.advice import Step
from floorsim.storage.attempts import ROUNDS, Attempt, Heading, Purpose
from floorsim.storage.progress import Progress
from floorsim.storage.store import Store
from floorsim.training import lessons, situation_file, staging, tasks, topics, variants
from floorsim.training.debrief import Debrief, Timeline
from floorsim.training.documents import InputError
from floorsim.training.drill import Drill
from floorsim.training.item import Item
from floorsim.training.journal import Mode
from floorsim.training.lessons import Lesson
from floorsim.training.puzzles import drawing
from floorsim.training.puzzles.puzzle import Puzzle
from floorsim.training.situation import Situation
from floorsim.training.tasks import Task
from floorsim.training.topics import Pick
from floorsim_ui import dialogs
from floorsim_ui.calculators import CalculatorsScreen
from floorsim_ui.classes.flow import ClassFlow
from floorsim_ui.debrief_screen import DebriefScreen
from floorsim_ui.exam_flow import ExamFlow
from floorsim_ui.floor_screen import DEFAULT_PACE, STEP_MODE, FloorScreen
from floorsim_ui.home_screen import HomeScreen
from floorsim_ui.item_screen import ItemScreen
from floorsim_ui.practice_screen import PracticeScreen, chosen, next_drill
from floorsim_ui.puzzle_screen import PuzzleScreen
from floorsim_ui.route import Route
from floorsim_ui.shell import Shell
from floorsim_ui.study_flow import StudyFlow
from floorsim_ui.voices import NoSpeechError, Voices
from floorsim_ui.widgets import shortcut

if TYPE_CHECKING:
    from floorsim_ui.assignment_flow import AssignmentFlow
    from floorsim_ui.authoring.flow import AuthoringFlow
    from floorsim_ui.records_flow import RecordsFlow
    from floorsim_ui.setting_flow import SettingFlow


class Window(Shell):
    def __init__(self, store: Store, painted: HomeScreen | None = None) -> None:
        super().__init__(store, painted)
        self.attempt: Attempt | None = None
        self._route = Route("Home", self.go_home)
        self._onward: Callable[[], object] = self._go_on
        self.study, self.exam, self.classes, home = StudyFlow(self), ExamFlow(self), ClassFlow(self), self.home
        self.on(home.attempts.attempt_wanted, lambda attempt: self.open_attempt(store.open(attempt)))
        self.on(home.attempts.sitting_wanted, self.exam.open)
        self.press(home.go, self._take_advice)
        self.press(home.not_now, self._set_aside)
        self.press(home.review, lambda: self.start_round(Purpose.REVIEW))
        self.press(home.mistakes, lambda: self.start_round(Purpose.MISTAKES))
        self.press(home.course, self.study.show_course)
        self.press(home.rulebook, self.study.show_rule)
        self.press(home.progress, self.study.show_progress)
        self.press(home.exam, self.exam.show)
        self.press(home.drill, self._free_drill)
        self.press(home.practice, self.show_practice)
        self.press(home.voices, self._switch_voices)
        self.press(home.calculators, self.show_calculators)
        self.press("Play a situation file…", lambda: self.ask(dialogs.for_opening(self), self.open_file))
        self.press("Review a file's steps…", lambda: self.ask(dialogs.for_opening(self), self.review_file))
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
        from floorsim_ui.authoring.flow import AuthoringFlow

        return AuthoringFlow(self)

    @cached_property
    def floor(self) -> FloorScreen:
        floor = FloorScreen()
        floor.pace.setCurrentText(DEFAULT_PACE)
        floor.pace.setCurrentText(self.store.setting("pace", DEFAULT_PACE))
        self.on(floor.pace.currentTextChanged, lambda pace: self.store.choose("pace", pace))
        with suppress(NoSpeechError):  # the button on the home screen explains
            floor.voices = Voices() if self.store.setting("voices", "off") == "on" else None
        self.on(floor.finished, self._conclude)
        self.on(floor.home_wanted, self.go_home)
        self.on(floor.next_wanted, self._go_on)
        self.on(floor.again_wanted, self._again)
        return floor

    @cached_property
    def debrief(self) -> DebriefScreen:
        debrief = DebriefScreen()
        self.on(debrief.home_wanted, self.go_home)
        self.on(debrief.next_wanted, lambda: self._onward())
        self.on(debrief.vary_wanted, self._vary)
        self.on(debrief.look_alike_wanted, self._look_alike)
        self.on(debrief.retry_wanted, self._retry)
        self.on(debrief.save_wanted, self._save)
        return debrief

    @cached_property
    def puzzle(self) -> PuzzleScreen:
        puzzle = PuzzleScreen()
        self.on(puzzle.finished, self._conclude)
        self.on(puzzle.home_wanted, self.go_home)
        self.on(puzzle.next_wanted, self._go_on)
        self.on(puzzle.again_wanted, self._again)
        self.on(puzzle.vary_wanted, self._vary)
        return puzzle

    @cached_property
    def item(self) -> ItemScreen:
        item = ItemScreen()
        self.on(item.finished, self._conclude)
        self.on(item.home_wanted, self.go_home)
        self.on(item.next_wanted, self._go_on)
        self.on(item.vary_wanted, self._vary)
        return item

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
        self.on(practice.drill_wanted, self._free_drill)
        self.on(practice.shift_wanted, lambda: self._free_drill([topics.SHIFT]))
        self.on(practice.code_wanted, self.start_pick)
        return practice

    @cached_property
    def assignments(self) -> "AssignmentFlow":
        from floorsim_ui.assignment_flow import AssignmentFlow

        return AssignmentFlow(self)

    @cached_property
    def setting(self) -> "SettingFlow":
        from floorsim_ui.setting_flow import SettingFlow

        return SettingFlow(self)

    @cached_property
    def records(self) -> "RecordsFlow":
        from floorsim_ui.records_flow import RecordsFlow

        return RecordsFlow(self)

    def show_practice(self) -> None:
        self.turn_to(self.practice)
        mode = self.home.mode
        self.practice.refresh(self.store, f"{mode.capitalize()} mode, as chosen on the home screen. {mode.summary}")

    def show_calculators(self) -> None:
        self.turn_to(self.calculators)
        self.calculators.refresh()

    def follow(self, kind: str, name: str) -> None:
        """A link in any text. While an exam is sat, the book is closed."""
        if self.bar is None or not (self.classes.sealed if self.classes.seated else self._route.sealed):
            self.study.follow(kind, name)

    def start_lesson(self, lesson: Lesson, part: int) -> None:
        self.open_attempt(self.store.begin_lesson(lesson, part))

    def take_up_lesson(self, lesson: Lesson, part: int) -> None:
        if unfinished := self.store.unfinished(lesson, part):
            self.open_attempt(self.store.open(unfinished))
        else:
            self.start_lesson(lesson, part)

    def start_round(self, purpose: Purpose, rule: str = "") -> None:
        if attempt := Progress(self.store).next_in(purpose, rule):
            self.open_attempt(attempt)
        else:
            self.go_home()
            self.home.tell(
                "That was today's last review." if purpose is Purpose.REVIEW else "Nothing is left to retry."
            )

    def start_drill(self, task: Task, title: str, mode: Mode) -> None:
        self.open_attempt(self.store.begin(task, Heading(title, mode)))

    def start_pick(self, pick: Pick, mode: Mode | None = None) -> None:
        drawn = pick.situation()
        self.start_drill(tasks.posed_by(drawn), drawn.title, mode or self.home.mode)

    def open_file(self, path: Path) -> None:
        try:
            situation = situation_file.load(path)
            task = tasks.posed_by(situation)
        except InputError as error:
            self.go_home(f"{path}: {error}")
        else:
            self.start_drill(task, tasks.title(task, situation.title or path.name), self.home.mode)

    def review_file(self, path: Path) -> None:
        """Show the rulings on a file's recorded steps. They are not the trainee's, so nothing is saved."""
        try:
            record = situation_file.load(path)
            situation = tasks.posed_by(record)
        except InputError as error:
            self.go_home(f"{path}: {error}")
            return
        if isinstance(situation, Puzzle):  # it is worked before it is explained
            self.open_file(path)
            return
        title = situation.title or path.name
        self.attempt = self.store.begin(situation, Heading(title, self.home.mode))
        played = Drill(situation, Mode.EXAM, staging.recorded(record, situation.cues))
        self._route = self._route_after(self.attempt.heading)
        self._review(title, played, "Play it", self._again)

    def open_attempt(self, attempt: Attempt, route: Route | None = None) -> None:
        """By default a task leads on through its lesson or its round, or else to a new drill."""
        if route is None and attempt.heading.purpose is Purpose.ASSIGNMENT:
            route = self.assignments.route(attempt)
        self.attempt, self._route = attempt, route or self._route_after(attempt.heading)
        part = lessons.part_at(attempt.heading.lesson, attempt.heading.part, self.store.library.own_lessons())
        notes, over = (
            [note.text for note in part.notes] if part else [],
            attempt.runner.finished and not self._route.sealed,
        )
        if isinstance(attempt.task, Puzzle):
            self.turn_to(self.puzzle).work(attempt, notes, self._route)
        elif isinstance(attempt.task, Item):
            self.turn_to(self.item).work(attempt, notes, self._route)
        elif not (over and isinstance(attempt.runner, Drill)):
            self.turn_to(self.floor).work(attempt, part)
        if over:
            self._conclude()

    def _current(self) -> Attempt:
        assert self.attempt is not None
        return self.attempt

    def _route_after(self, heading: Heading) -> Route:
        if heading.purpose in ROUNDS:
            return Route("Next question", lambda: self.start_round(heading.purpose, heading.rule))
        if following := lessons.following(heading.lesson, heading.part, self.store.library.own_lessons()):
            return Route("Next part" if following[1] else "Next lesson", lambda: self._reach(*following))
        if heading.question:
            return Route("Home", self.go_home)
        return Route("New drill", self._another)

    def _reach(self, lesson: Lesson, part: int) -> None:
        """A lesson begins with its reading."""
        if part or not lesson.reading:
            self.take_up_lesson(lesson, part)
        else:
            self.study.show_course(lesson)

    def _take_advice(self) -> None:
        if (advice := self.advice) is None:
            return
        match advice.step:
            case Step.SITTING | Step.EXAM:
                self.exam.show()
            case Step.RESUME:
                self.open_attempt(self.store.open(advice.target))
            case Step.LESSON if lesson := lessons.find(advice.target):
                self._reach(lesson, self.store.next_part(lesson) or 0)
            case Step.REVIEW | Step.MISTAKES | Step.RULE:
                self.start_round(Purpose[advice.step.name], advice.target)
            case _:
                self._free_drill()

    def _conclude(self) -> None:
        attempt, route = self._current(), self._route
        if route.sealed:
            route.onward()
            return
        passed = attempt.conclude().passed
        if isinstance(attempt.runner, Drill):
            moves_on = passed or attempt.heading.sitting or attempt.heading.purpose
            self._review(
                attempt.heading.title,
                attempt.runner,
                *((route.label, self._go_on) if moves_on else ("Try again", self._again)),
            )

    def _review(self, title: str, played: Drill, onward: str, action: Callable[[], object]) -> None:
        self._onward = action
        self.turn_to(self.debrief)
        self.debrief.look_alike.setVisible(bool((pick := self._pick()) and pick.look_alike()))
        self.debrief.review(title, Debrief(played), onward)

    def _go_on(self) -> None:
        self._route.onward()

    def _another(self) -> None:
        pick = self._pick()
        mixed = pick is None or pick.topic in chosen(self.store)[0]
        self._free_drill(None if pick is None or mixed else [pick.topic])

    def _afresh(self) -> Heading:
        """The heading for another attempt at the current task, which is no part of any exam, class or review."""
        heading = structs.replace(self._current().heading, retry_of=None)
        if heading.sitting or heading.purpose not in (Purpose.NONE, Purpose.MISTAKES, Purpose.RULE):
            return Heading("Another try", Mode.PRACTICE, question=heading.question, rule=heading.rule)
        return heading

    def _again(self) -> None:
        self.open_attempt(self.store.begin(self._current().task, self._afresh()), self._route)

    def _pick(self) -> Pick | None:
        """The generated drill that is being worked, if it is one."""
        return topics.decode(tasks.code(self._current().task))

    def _free_drill(self, among: list[topics.Topic] | None = None) -> None:
        self.start_pick(next_drill(self.store, among))

    def _look_alike(self) -> None:
        if (pick := self._pick()) and (other := pick.look_alike()):
            self.start_pick(other, self._current().heading.mode)

    def _vary(self) -> None:
        task, mode, seed = self._current().task, self._current().heading.mode, secrets.randbelow(topics.SEEDS)
        if template := self.store.library.question(self._current().heading.question):
            self.open_attempt(self.store.begin_question(template, self._afresh()), self._route)
        elif pick := self._pick():
            self.start_pick(pick.again(seed), mode)
        elif isinstance(task, Situation | Puzzle):
            task = drawing.vary(task, seed) if isinstance(task, Puzzle) else variants.vary(task, seed)
            self.start_drill(task, tasks.title(task, "Same idea, new numbers"), mode)

    def _retry(self, timeline: Timeline, step: int) -> None:
        attempt = self._current()
        heading = structs.replace(self._afresh(), retry_of=attempt.id)
        self.open_attempt(self.store.begin(attempt.task, heading, timeline.journal_before(step)), self._route)

    def _save(self, timeline: Timeline, step: int) -> None:
        self.ask(dialogs.for_saving(self), lambda path: self._write(path, timeline.situation(step)))

    def _write(self, path: Path, situation: Situation) -> None:
        try:
            path.write_text(situation_file.dumps(situation), encoding="utf-8")
        except OSError as error:
            self.debrief.tell(f"Not saved ({error.strerror}): {path}", bad=True)
        else:
            self.debrief.tell(f"Saved {path}")

    def ask(self, dialog: QFileDialog, then: Callable[[Path], None]) -> None:
        self.on(dialog.fileSelected, lambda name: then(Path(name)))
        dialog.open()

    def _set_aside(self) -> None:
        if self.advice:
            self.store.set_aside(self.advice.target)
        self.go_home()

    def set_motion(self, on: bool) -> None:
        self.floor.pace.setCurrentText(DEFAULT_PACE if on else STEP_MODE)

    def _switch_voices(self) -> None:
        try:
            self.floor.voices = Voices() if self.store.setting("voices", "off") == "off" else None
        except NoSpeechError as error:
            self.go_home(str(error))
        else:
            self.store.choose("voices", "on" if self.floor.voices else "off")
            self.go_home()
