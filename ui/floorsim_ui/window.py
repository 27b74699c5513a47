"""The window, and the ways from each screen to the next."""

import secrets
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from pathlib import Path

from PySide6.QtCore import SignalInstance
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QFileDialog, QMainWindow, QStackedWidget

from floorsim.bundled import bundled
from floorsim.storage.attempts import Attempt, Heading
from floorsim.storage.database import StorageError
from floorsim.storage.store import Store
from floorsim.training import lessons, situation_file, staging, tasks, topics, variants
from floorsim.training.debrief import Debrief, Timeline
from floorsim.training.documents import InputError
from floorsim.training.drill import Drill
from floorsim.training.journal import Mode
from floorsim.training.lessons import Lesson
from floorsim.training.puzzles import drawing
from floorsim.training.puzzles.puzzle import Puzzle
from floorsim.training.situation import Situation
from floorsim.training.tasks import Task
from floorsim.training.topics import Pick
from floorsim_ui import dialogs, theme
from floorsim_ui.calculators import CalculatorsScreen
from floorsim_ui.debrief_screen import DebriefScreen
from floorsim_ui.floor_screen import DEFAULT_PACE, FloorScreen
from floorsim_ui.home_screen import HomeScreen
from floorsim_ui.practice_screen import PracticeScreen, chosen, next_drill
from floorsim_ui.puzzle_screen import PuzzleScreen
from floorsim_ui.voices import NoSpeechError, Voices

SIZE = (1366, 768)
SMALLEST = (1240, 620)  # fits 1920x1080 at 150%, with the taskbar


class Window(QMainWindow):
    def __init__(self, store: Store) -> None:
        super().__init__()
        self.store = store
        self.attempt: Attempt | None = None
        self._onward: Callable[[], None] = self._go_on
        theme.apply(store.setting("theme", "dark"))
        self.setWindowTitle("floorsim")
        self.setMinimumSize(*SMALLEST)
        self.setWindowIcon(QIcon(str(bundled("assets") / "icon.svg")))
        self.screens = QStackedWidget()
        self.setCentralWidget(self.screens)
        self.home = home = HomeScreen(store)
        self.screens.addWidget(home)
        self._on(home.lesson_wanted, self._take_up_lesson)
        self._on(home.attempt_wanted, lambda attempt: self.open_attempt(store.open(attempt)))
        self._on(home.set_aside_wanted, self._set_aside)
        self._on(home.drill_wanted, self._free_drill)
        self._on(home.practice_wanted, self.show_practice)
        self._on(home.voices_wanted, self._switch_voices)
        self._on(home.calculators_wanted, self.show_calculators)
        self._on(home.file_wanted, lambda: self._ask(dialogs.for_opening(self), self.open_file))
        self._on(home.review_wanted, lambda: self._ask(dialogs.for_opening(self), self.review_file))
        self._on(home.theme_wanted, self._switch_theme)
        self.go_home()

    @cached_property
    def floor(self) -> FloorScreen:
        floor = FloorScreen()
        floor.pace.setCurrentText(DEFAULT_PACE)
        floor.pace.setCurrentText(self.store.setting("pace", DEFAULT_PACE))
        self._on(floor.pace.currentTextChanged, lambda pace: self.store.choose("pace", pace))
        with suppress(NoSpeechError):  # the button on the home screen explains
            floor.voices = Voices() if self.store.setting("voices", "off") == "on" else None
        self._on(floor.finished, self._conclude)
        self._on(floor.home_wanted, self.go_home)
        self._on(floor.next_wanted, self._go_on)
        self._on(floor.again_wanted, self._again)
        self.screens.addWidget(floor)
        return floor

    @cached_property
    def debrief(self) -> DebriefScreen:
        debrief = DebriefScreen()
        self._on(debrief.home_wanted, self.go_home)
        self._on(debrief.next_wanted, lambda: self._onward())
        self._on(debrief.vary_wanted, self._vary)
        self._on(debrief.look_alike_wanted, self._look_alike)
        self._on(debrief.retry_wanted, self._retry)
        self._on(debrief.save_wanted, self._save)
        self.screens.addWidget(debrief)
        return debrief

    @cached_property
    def puzzle(self) -> PuzzleScreen:
        puzzle = PuzzleScreen()
        self._on(puzzle.finished, self._conclude)
        self._on(puzzle.home_wanted, self.go_home)
        self._on(puzzle.next_wanted, self._go_on)
        self._on(puzzle.again_wanted, self._again)
        self._on(puzzle.vary_wanted, self._vary)
        self.screens.addWidget(puzzle)
        return puzzle

    @cached_property
    def calculators(self) -> CalculatorsScreen:
        calculators = CalculatorsScreen()
        self._on(calculators.home_wanted, self.go_home)
        self.screens.addWidget(calculators)
        return calculators

    @cached_property
    def practice(self) -> PracticeScreen:
        practice = PracticeScreen()
        self._on(practice.home_wanted, self.go_home)
        self._on(practice.chose, self.store.choose)
        self._on(practice.drill_wanted, self._free_drill)
        self._on(practice.shift_wanted, lambda: self._free_drill([topics.SHIFT]))
        self._on(practice.code_wanted, self.start_pick)
        self.screens.addWidget(practice)
        return practice

    def show_practice(self) -> None:
        self.screens.setCurrentWidget(self.practice)
        mode = self.home.mode
        self.practice.refresh(self.store, f"{mode.capitalize()} mode, as chosen on the home screen. {mode.summary}")

    def show_calculators(self) -> None:
        self.screens.setCurrentWidget(self.calculators)
        self.calculators.refresh()

    def go_home(self, error: str = "") -> None:
        self.screens.setCurrentWidget(self.home)
        self.home.refresh(error)

    def start_lesson(self, lesson: Lesson, part: int) -> None:
        self.open_attempt(self.store.begin_lesson(lesson, part))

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
        self._review(title, played, "Play it", self._again)

    def open_attempt(self, attempt: Attempt) -> None:
        self.attempt = attempt
        part = lessons.part_at(attempt.heading.lesson, attempt.heading.part)
        if isinstance(attempt.task, Puzzle):
            self.screens.setCurrentWidget(self.puzzle)
            self.puzzle.work(attempt, [note.text for note in part.notes] if part else [], self._onward_label())
        elif not (attempt.runner.finished and isinstance(attempt.runner, Drill)):
            self.screens.setCurrentWidget(self.floor)
            self.floor.work(attempt, part)
        if attempt.runner.finished:
            self._conclude()

    def _on(self, source: SignalInstance, action: Callable[..., object]) -> None:
        """Connect a signal, so that a failure to save or to read is shown and the window carries on."""

        def guarded(*arguments: object) -> None:
            try:
                action(*arguments)
            except StorageError as error:
                self.go_home(str(error))

        source.connect(guarded)

    def _current(self) -> Attempt:
        assert self.attempt is not None
        return self.attempt

    def _following(self) -> tuple[Lesson, int] | None:
        heading = self._current().heading
        return lessons.following(heading.lesson, heading.part)

    def _onward_label(self) -> str:
        following = self._following()
        return "New drill" if following is None else "Next part" if following[1] else "Next lesson"

    def _conclude(self) -> None:
        attempt = self._current()
        passed = attempt.conclude().passed
        if isinstance(attempt.runner, Drill):
            step = (self._onward_label(), self._go_on) if passed else ("Try again", self._again)
            self._review(attempt.heading.title, attempt.runner, *step)

    def _review(self, title: str, played: Drill, onward: str, action: Callable[[], None]) -> None:
        self._onward = action
        self.screens.setCurrentWidget(self.debrief)
        self.debrief.look_alike.setVisible(bool((pick := self._pick()) and pick.look_alike()))
        self.debrief.review(title, Debrief(played), onward)

    def _take_up_lesson(self, lesson: Lesson, part: int) -> None:
        if unfinished := self.store.unfinished(lesson, part):
            self.open_attempt(self.store.open(unfinished))
        else:
            self.start_lesson(lesson, part)

    def _go_on(self) -> None:
        if following := self._following():
            self.start_lesson(*following)
        else:
            pick = self._pick()
            mixed = pick is None or pick.topic in chosen(self.store)[0]
            self._free_drill(None if pick is None or mixed else [pick.topic])

    def _again(self) -> None:
        self.open_attempt(self.store.begin(self._current().task, self._current().heading))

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
        assert isinstance(task, Situation | Puzzle)
        if pick := self._pick():
            self.start_pick(pick.again(seed), mode)
        else:
            task = drawing.vary(task, seed) if isinstance(task, Puzzle) else variants.vary(task, seed)
            self.start_drill(task, tasks.title(task, "Same idea, new numbers"), mode)

    def _retry(self, timeline: Timeline, step: int) -> None:
        attempt = self._current()
        heading = Heading(
            attempt.heading.title, attempt.heading.mode, attempt.heading.lesson, attempt.heading.part, attempt.id
        )
        self.open_attempt(self.store.begin(attempt.task, heading, timeline.journal_before(step)))

    def _save(self, timeline: Timeline, step: int) -> None:
        self._ask(dialogs.for_saving(self), lambda path: self._write(path, timeline.situation(step)))

    def _write(self, path: Path, situation: Situation) -> None:
        try:
            path.write_text(situation_file.dumps(situation), encoding="utf-8")
        except OSError as error:
            self.debrief.tell(f"Not saved ({error.strerror}): {path}", bad=True)
        else:
            self.debrief.tell(f"Saved {path}")

    def _ask(self, dialog: QFileDialog, then: Callable[[Path], None]) -> None:
        self._on(dialog.fileSelected, lambda name: then(Path(name)))
        dialog.open()

    def _set_aside(self, attempt: str) -> None:
        self.store.set_aside(attempt)
        self.go_home()

    def _switch_voices(self) -> None:
        try:
            self.floor.voices = Voices() if self.store.setting("voices", "off") == "off" else None
        except NoSpeechError as error:
            self.go_home(str(error))
        else:
            self.store.choose("voices", "on" if self.floor.voices else "off")
            self.go_home()

    def _switch_theme(self) -> None:
        name = "light" if theme.tokens() is theme.THEMES["dark"] else "dark"
        self.store.choose("theme", name)
        theme.apply(name)
        self.go_home()
