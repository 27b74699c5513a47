"""Practice: pick topics and a level, work a shift, or enter a drill's code."""

import secrets
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QButtonGroup, QCheckBox, QWidget

from floorsim.files.errors import InputError
from floorsim.generators import topics
from floorsim.generators.topics import Pick
from floorsim.sim.journal.modes import Mode
from floorsim.study.store import Store
from floorsim_ui.kit.fields import text_field
from floorsim_ui.kit.widgets import STRETCH, Panel, button, column, exclusive, label, row

_LEVELS = {
    0: ("Mixed", "Any of the three levels."),
    1: ("Level 1", "One rule, and a small twist. A shift is 10 minutes."),
    2: ("Level 2", "The book, the Specialist and the fine print come in. A shift is 15 minutes."),
    3: ("Level 3", "Several rules at once, and a market that moves. A shift is 20 minutes."),
}
_PASSES, _RECENT = 10, 100  # a trainee with fewer passes among so many latest attempts is a newcomer
_FLOOR = ",".join(topic.name for topic in topics.TOPICS if topic.ideas)


def chosen(store: Store) -> tuple[list[topics.Topic], int]:
    """The topics and the level that were last picked.

    Until then they are everything in the crowd at every level or, for a newcomer, priority at level 1.
    """
    names, level = store.setting("topics", _FLOOR).split(","), store.setting("level", "")
    if not (level or store.setting("topics", "")) and sum(bool(x.passed) for x in store.recent(_RECENT)) < _PASSES:
        return [topics.named("outcry-priority")], 1
    return [topic for topic in topics.TOPICS if topic.name in names], int(level) if level in ("1", "2", "3") else 0


def next_drill(store: Store, among: list[topics.Topic] | None = None) -> Pick:
    picked, level = chosen(store)
    options = [topic for topic in topics.TOPICS if not topic.equities]
    return topics.choose(among or picked or options, secrets.randbelow(topics.SEEDS), level or None)


class PracticeScreen(QWidget):
    chose = Signal(str, str)  # a setting and its value
    code_wanted = Signal(object)
    mode_chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.topics = {topic.name: QCheckBox(topic.title) for topic in topics.TOPICS}
        self.levels = {level: button(name, self._store_choices) for level, (name, _) in _LEVELS.items()}
        self._group = QButtonGroup(self)
        for level, each in self.levels.items():
            each.setCheckable(True)
            self._group.addButton(each, level)
        self.start = button("", look="primary")
        self.start.setMinimumSize(220, 38)
        self.modes = {mode: button(mode.capitalize(), partial(self._choose_mode, mode)) for mode in Mode}
        exclusive(self, self.modes.values())
        self.calculators = button("Calculators", look="quiet")
        self.shift = button("Start a shift")
        self.code = text_field("Drill code", placeholder="XXX-XXX-XXX", width=160)
        self.play_code = button("Play it", self._play_code)
        self.code.returnPressed.connect(self._play_code)
        self._level, self._mode = label(look="muted", wrap=True), label(look="muted", wrap=True)
        self.error = label(look="bad", wrap=True)
        for box in self.topics.values():
            box.clicked.connect(self._store_choices)
        self._lay_out()

    def _lay_out(self) -> None:
        levels, modes = row(*self.levels.values(), STRETCH), row(*self.modes.values(), STRETCH)
        level = column(levels, self._level, modes, self._mode, row(self.start, STRETCH), gap=10)
        shift = "A live floor, with several tickets at once, clients who change their minds, and one debrief."
        code = "Every drill has a code in its title. It gives the same drill on any machine."
        code_entry = row(self.code, self.play_code, STRETCH)
        right = column(
            Panel("Level", level, margin=16),
            Panel("A shift", column(label(shift, wrap=True), row(self.shift, STRETCH), gap=10), margin=16),
            (Panel("A code", column(label(code, wrap=True), code_entry, self.error, STRETCH, gap=10), margin=16), 1),
            gap=10,
        )
        mixing = "Work tickets on the floor. Mix topics, and nothing tells you which one you have."
        crowd = self._topic_panel("In the crowd", mixing, floor=True)
        screen = self._topic_panel("On the screen", "Puzzles on the electronic options market.")
        elective = "An elective on stocks. Its rules never apply to options."
        stocks = self._topic_panel("NYSE equities", elective, equities=True)
        whole = column(
            row(label("Practice", "title"), STRETCH, self.calculators, gap=16),
            (row((crowd, 3), (screen, 3), (stocks, 3), (right, 4), gap=10), 1),
            gap=10,
            margins=(28, 16, 28, 16),
        )
        self.setLayout(whole)

    def _topic_panel(self, title: str, about: str, *, floor: bool = False, equities: bool = False) -> Panel:
        listed = [topic for topic in topics.TOPICS if (bool(topic.ideas), topic.equities) == (floor, equities)]
        boxes = [self.topics[topic.name] for topic in listed]
        entries = (column(self.topics[topic.name], label(topic.about, "small", wrap=True), gap=1) for topic in listed)
        every, none = (partial(self._set_checked, boxes, checked) for checked in (True, False))
        ticks = row(button("All", every, "part"), button("None", none, "part"), STRETCH)
        return Panel(title, column(label(about, "muted", wrap=True), *entries, STRETCH, ticks, gap=6), margin=12)

    def refresh(self, store: Store, mode: Mode) -> None:
        picked, level = chosen(store)
        for name, box in self.topics.items():
            box.setChecked(any(topic.name == name for topic in picked))
        self.levels[level].setChecked(True)
        self.modes[mode].setChecked(True)
        self._mode.setText(mode.summary)
        self.error.clear()
        self._describe_choices()
        self.start.setFocus()

    def _choose_mode(self, mode: Mode) -> None:
        self._mode.setText(mode.summary)
        self.mode_chosen.emit(mode)

    def _set_checked(self, boxes: list[QCheckBox], checked: bool) -> None:
        for box in boxes:
            box.setChecked(checked)
        self._store_choices()

    def _store_choices(self) -> None:
        self.chose.emit("topics", ",".join(name for name, box in self.topics.items() if box.isChecked()))
        self.chose.emit("level", str(self._group.checkedId()))
        self._describe_choices()

    def _describe_choices(self) -> None:
        count = sum(box.isChecked() for box in self.topics.values())
        self.start.setText({0: "Pick a topic", 1: "Drill this topic"}.get(count, f"Drill {count} topics, mixed"))
        self.start.setEnabled(count > 0)
        self._level.setText(_LEVELS[self._group.checkedId()][1])

    def _play_code(self) -> None:
        try:
            pick = topics.asked_for(self.code.text())
        except InputError as error:
            self.error.setText(str(error))
            return
        if pick:
            self.code.clear()
            self.code_wanted.emit(pick)
        else:
            typed = self.code.text().strip()[:20]
            self.error.setText(f'"{typed}" is no drill\'s code. A code has nine letters and digits.')
