"""The console's form for what to push."""

from pathlib import Path
from textwrap import shorten

from msgspec import structs
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QLineEdit, QListWidget, QWidget

from floorsim.classroom.work import choices
from floorsim.classroom.work.choices import PushChoice
from floorsim.course.playlist import Playlist
from floorsim.files.errors import InputError
from floorsim.generators import topics
from floorsim.sim.journal.entries import Mode
from floorsim_ui.kit.counters import counter
from floorsim_ui.kit.widgets import STRETCH, Panel, button, chooser, column, holder, label, row

TOPICS, QUESTIONS, OWN, EXAMS = SOURCES = ("Drills and puzzles", "Questions", "Your own", "Exams")
_LONGEST_SAMPLE = 200  # characters


class PushForm(QWidget):
    push_wanted = Signal()
    file_wanted = Signal()

    def __init__(self, home: Path) -> None:
        super().__init__()
        self._home = home
        self._all: list[PushChoice] = []
        self._listed: list[PushChoice] = []
        self._files: list[PushChoice] = []
        self._titles: list[tuple[str, str]] | None = None
        self.source, self.search, self.list = chooser("What to push", SOURCES), QLineEdit(), QListWidget()
        self.search.setAccessibleName("Search, or a drill's code")
        self.search.setPlaceholderText("Search, or type a drill's code")
        self.list.setAccessibleName("Things to push")
        self.list.setWordWrap(True)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setMinimumHeight(60)
        self.list.setSpacing(1)
        self.sample = label(look="muted", wrap=True)
        self.sample.setAccessibleName("A sample of the question")
        self.file, self.trouble = button("A file…", self.file_wanted.emit, "part"), label(look="muted", wrap=True)
        self.mode = chooser("Mode", [f"{mode.capitalize()} mode" for mode in Mode])
        self.level = chooser("Level", ["Any level", *(f"Level {level}" for level in topics.LEVELS)])
        self.count, self.minutes = counter("How many", 1, choices.MOST_TASKS), counter("Minutes", 0, 1440)
        self.minutes.setSpecialValueText("none")
        self.different = QCheckBox("Different numbers for each trainee")
        self.explain = QCheckBox("Explain each task as it is handed in")
        self.push = button("Push to the class", self.push_wanted.emit, "primary")
        self._many = holder(row(label("How many"), self.count))
        form = column(
            row((self.source, 1), self.file),
            self.search,
            (self.list, 1),
            self.sample,
            self.trouble,
            row((self.mode, 1), (self.level, 1)),
            row(label("Minutes"), self.minutes, STRETCH, self._many),
            self.different,
            self.explain,
            self.push,
        )
        self.setLayout(column(Panel("Push", (form, 1), margin=10)))
        self.source.currentIndexChanged.connect(self.stock)
        self.search.textChanged.connect(self._filter)
        self.list.currentRowChanged.connect(self._chosen)
        self.mode.currentIndexChanged.connect(self._enable)
        self.stock()

    def stock(self) -> None:
        """List the source afresh, and keep her choice if it is still there."""
        source, chosen = self.source.currentText(), self._choice
        own, damaged = choices.library_choices(self._home) if source == OWN else ([], [])
        self._all = {TOPICS: choices.drills, QUESTIONS: choices.questions, EXAMS: choices.exams}.get(
            source, lambda: [*self._files, *own]
        )()
        empty = "What you write in the editors, or open as a file, is listed here." * (not self._all)
        self.trouble.setText(" ".join(damaged[:1]) or empty)
        self.trouble.setVisible(bool(self.trouble.text()))
        if self._titles != (titles := [(each.title, each.key) for each in self._all]):
            self._titles = titles
            self._filter()
        elif chosen:
            fresh = {(each.title, each.key): each for each in self._all}
            self._listed = [fresh.get((each.title, each.key), each) for each in self._listed]

    def offer(self, path: Path) -> None:
        """Raises InputError."""
        others = [each for each in self._files if each.key != str(path)]
        self._files, self._titles = [choices.fixed_choice(path.name, choices.from_file(path), str(path)), *others], None
        self.search.clear()
        self.source.setCurrentText(OWN)
        self.stock()

    def playlist(self) -> Playlist:
        """Raises InputError."""
        if (choice := self._choice) is None:
            raise InputError("", "Choose something to push.")
        made = choice.make(self.count.value(), self.level.currentIndex())
        return structs.replace(made, mode=list(Mode)[self.mode.currentIndex()], minutes=self.minutes.value())

    @property
    def _choice(self) -> PushChoice | None:
        return self._listed[self.list.currentRow()] if 0 <= self.list.currentRow() < len(self._listed) else None

    def _filter(self) -> None:
        text, words = self.search.text(), self.search.text().casefold().split()
        self.list.clear()
        self._listed = [each for each in self._all if all(word in each.title.casefold() for word in words)]
        nothing = f'Nothing in "{self.source.currentText()}" matches. Try another group, above.'
        try:
            if topics.asked_for(text):
                self._listed.append(choices.fixed_choice(choices.from_code(text).title, choices.from_code(text)))
        except InputError as error:
            nothing = str(error)
        self.list.addItems([each.title for each in self._listed])
        self.list.setCurrentRow(0)
        if words and not self._listed:
            self.sample.setText(nothing)
            self.sample.show()

    def _chosen(self) -> None:
        """A playlist or an exam brings its own mode and time."""
        self.sample.clear()
        if choice := self._choice:
            self.count.setValue(choice.count or 1)
            made = choice.make(1, 0)
            self.mode.setCurrentIndex(list(Mode).index(made.mode))
            self.minutes.setValue(choice.minutes or made.minutes)
            sample = "" if choice.count else shorten(choices.sample(made), _LONGEST_SAMPLE)
            self.sample.setText(made.note or sample)
        self.sample.setVisible(bool(self.sample.text()))
        self._enable()

    def _enable(self) -> None:
        choice = self._choice
        self._many.setVisible(bool(choice and choice.count))
        self.level.setVisible(bool(choice and choice.levels))
        self.explain.setVisible(list(Mode)[self.mode.currentIndex()] is not Mode.EXAM)
        self.push.setEnabled(choice is not None)
