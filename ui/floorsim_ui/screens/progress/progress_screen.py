"""Progress: readiness, the plan of reviews, scores over time, mastery, and every past attempt."""

from collections import Counter
from datetime import date, timedelta
from functools import partial

from msgspec import structs
from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QCheckBox, QWidget

from floorsim.course import mastery, rulebook
from floorsim.course.exam_plan import ExamPlan
from floorsim.course.mastery import MasteryLevel
from floorsim.study import advice
from floorsim.study.progress import Progress
from floorsim.study.runs import sitting_list
from floorsim.study.store import Store
from floorsim_ui.kit import theme
from floorsim_ui.kit.fields import DayField, counter
from floorsim_ui.kit.plot import Plot
from floorsim_ui.kit.table import LEFT, Cell, Column, Table
from floorsim_ui.kit.widgets import STRETCH, Panel, column, label, page, row
from floorsim_ui.screens.progress import attempt_rows, progress_plots
from floorsim_ui.screens.progress.attempt_table import AttemptTable

_COLUMNS = (Column("Rule", LEFT), Column("Last tries", LEFT, 76), Column("Level", LEFT, 70), Column("Review", LEFT, 60))
_WORST_FIRST = (MasteryLevel.WEAK, MasteryLevel.LEARNING, MasteryLevel.UNTRIED, MasteryLevel.MASTERED)


class ProgressScreen(QWidget):
    """Shows the current trainee's progress, and lets the trainee set an exam date and a cap on reviews."""

    rule_wanted = Signal(str)
    planned = Signal(object)  # the trainee, with a new exam date or cap

    def __init__(self, store: Store) -> None:
        super().__init__()
        self._store, self._progress = store, Progress(store)
        self._rules: list[str] = []
        self.readiness, self.reviews = label(look="strong", wrap=True), label(look="muted", wrap=True)
        self.dated, self.date = QCheckBox("My exam is on"), DayField("Exam date", least_width=0)
        self.cap = counter("Most reviews in a day", 1, 200)
        self.scores, self.mastery = Plot("Scores over time"), Plot("Mastery by chapter")
        self.rules = Table("Mastery by rule", _COLUMNS, selectable=True)
        self.attempts = AttemptTable("Your attempts", partial(attempt_rows.past_work, store))
        self.rules.picked.connect(lambda number: self.rule_wanted.emit(self._rules[number]))
        for signal in (self.dated.toggled, self.date.dateChanged, self.cap.valueChanged):
            signal.connect(self._plan)
        self._lay_out()

    def _lay_out(self) -> None:
        method = label(mastery.READINESS_METHOD, "small", wrap=True)
        ready = Panel("Readiness", self.readiness, method, STRETCH, margin=12)
        planning = row(self.dated, self.date, STRETCH, label("At most"), self.cap, label("reviews a day"))
        plan = Panel("Your plan", planning, self.reviews, STRETCH, margin=12)
        scores, bars = Panel("Scores", (self.scores, 1), margin=12), Panel("Mastery", (self.mastery, 1), margin=12)
        rules = Panel("By rule", (self.rules, 1), label(mastery.MASTERY_METHOD, "small", wrap=True), margin=12)
        past = Panel("Every attempt", self.attempts, margin=12)
        scores.legend(progress_plots.SCORES_LEGEND)
        bars.legend(progress_plots.MASTERY_LEGEND)
        rules.legend("weakest first; click one to read or drill it")
        past.legend("click one to replay it")
        rows = [row((left, 1), (right, 1), gap=10) for left, right in ((ready, plan), (scores, bars), (past, rules))]
        self.setLayout(page("Progress", column(rows[0], (rows[1], 1), (rows[2], 1), gap=10)))

    def open(self) -> None:
        trainee, today = self._store.trainee, self._store.database.clock.today()
        with QSignalBlocker(self):
            self.dated.setChecked(trainee.exam_date is not None)
            self.date.set_day(trainee.exam_date or today + timedelta(days=30))
            self.cap.setValue(trainee.daily_cap)
        self._progress.catch_up()
        self.readiness.setText(self._progress.readiness().verdict(ExamPlan().pass_mark))
        sittings = sitting_list.of_trainee(self._store)
        exams = [(each.started.astimezone().date(), each.score) for each in sittings if each.score is not None]
        self.scores.draw(partial(progress_plots.scores, self._progress.days(), exams, today, ExamPlan().pass_mark))
        self.attempts.refresh()
        self.show_rules()
        self.setFocus()

    def show_rules(self) -> None:
        t, exam, today = theme.tokens(), self._store.trainee.exam_date, self._store.database.clock.today()
        entries = {name: entry for name, entry in rulebook.shipped().entries.items() if entry.scored}
        results = {name: self._progress.results(name) for name in entries}
        levels = {name: mastery.level(found) for name, found in results.items()}
        days = {card.rule: card.day(exam, today) for card in self._progress.cards()}
        missed = {card.rule for card in self._progress.mistakes()}
        self._rules = sorted(entries, key=lambda name: (name not in missed, _WORST_FIRST.index(levels[name])))
        rows = []
        for name in self._rules:
            tries = Cell("".join("✓" if right else "✗" for right in reversed(results[name])), t.muted)
            level = Cell(levels[name], progress_plots.colour(levels[name]))
            review = Cell("missed", t.bad) if name in missed else Cell(_due(days.get(name), today), t.muted)
            rows.append([Cell(entries[name].title), tries, level, review])
        self.rules.rows.update(rows)
        chapters: dict[str, Counter[MasteryLevel]] = {}
        for name, entry in entries.items():
            chapters.setdefault(entry.chapter.title, Counter())[levels[name]] += 1
        self.mastery.draw(partial(progress_plots.mastery, chapters))
        self.date.setEnabled(exam is not None)
        self.reviews.setText(f"{advice.on_reviews(Progress(self._store).reviews())} {advice.on_pace(self._store)}")

    def _plan(self) -> None:
        exam = self.date.day() if self.dated.isChecked() else None
        self.planned.emit(structs.replace(self._store.trainee, exam_date=exam, daily_cap=self.cap.value()))


def _due(day: date | None, today: date) -> str:
    if day is None:
        return ""
    return "due" if day <= today else day.strftime("%d %b")
