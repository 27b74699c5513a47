"""A trainee's assignments: open one, give a name, work it, and save the result to return."""

from collections.abc import Iterator

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from floorsim.records.assignments.files import Assignment
from floorsim.records.assignments.submissions import Submission
from floorsim.records.identity.person import Person
from floorsim.records.wording import counted
from floorsim.sim.journal.modes import Mode
from floorsim_ui.kit import theme
from floorsim_ui.kit.table import LEFT, RIGHT, Cell, Column, Table
from floorsim_ui.kit.widgets import STRETCH, Panel, button, column, holder, label, page, restyle, row
from floorsim_ui.screens.people.person_form import PersonForm

_HOW = (
    "Your instructor gives you an assignment as a file. Open it here and work it; every step is saved, so you can stop "
    "and come back. Then save your result, and return that file by mail or on a memory stick."
)


class AssignmentScreen(QWidget):
    """The list of assignments, beside either the form that begins one or the tasks of one that is begun."""

    start_wanted = Signal()
    chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self._ids: list[str] = []
        self.open_file = button("Open an assignment file…")
        columns = [Column("Assignment", LEFT), Column("State", RIGHT, 130)]
        self.listed = Table("Your assignments", columns, selectable=True)
        self.listed.row_changed.connect(self._choose)
        self.title, self.terms = label(look="strong", wrap=True), label(look="muted", wrap=True)
        self.standing, self.notice, self.form = label(wrap=True), label(wrap=True), PersonForm()
        self.form.entered.connect(self.start_wanted)
        self.form.setMaximumWidth(460)
        self.start = button("", self.start_wanted.emit, "primary")
        self.work, self.save = button(""), button("Save my result…")
        self.release = button("Enter the release code…")
        for each in (self.start, self.work, self.save, self.release):
            each.setMinimumSize(180, 38)
        columns = [Column("Task", LEFT), Column("Score", RIGHT, 60), Column("", LEFT, 16), Column("Result", LEFT, 150)]
        self.tasks = Table("Its tasks", columns, selectable=True)
        who = label("Give these as your instructor's list has them. They cannot be changed once you start.", wrap=True)
        self._before = holder(column(who, self.form, row(self.start, STRETCH), STRETCH, gap=10))
        buttons = row(self.work, self.save, self.release, STRETCH)
        self._after = holder(column(self.standing, buttons, (self.tasks, 1), gap=10))
        left = column(label(_HOW, wrap=True), row(self.open_file, STRETCH), (self.listed, 1), gap=10)
        right = column(self.title, self.terms, self.notice, (self._before, 99), (self._after, 99), STRETCH, gap=10)
        body = row((Panel("Your assignments", left, margin=14), 2), (Panel("", right, margin=16), 3), gap=10)
        self.setLayout(page("Assignments", body))

    def show_nothing(self) -> None:
        self._show([], None, None)
        self.title.setText("No assignment is open yet.")
        self.terms.clear()
        self.open_file.setFocus()

    def show_new(self, others: list[Submission], assignment: Assignment, person: Person) -> None:
        """Show an assignment that is not yet begun, with the form that asks who the trainee is."""
        self._show(others, assignment, None)
        self.form.show_person(person)
        self.start.setText("Start the clock" if assignment.playlist.minutes else "Start")
        (self.start if person.name else self.form.name).setFocus()

    def show_submission(self, every: list[Submission], submission: Submission) -> None:
        self._show(every, submission.assignment, submission)
        begun, over = submission.half_done(), submission.handed_in
        self.standing.setText(f"{submission.person.name}: {_progress(submission)}")
        self.work.setText("Go on" if begun or submission.graded() else "Start")
        self.work.setVisible(not over)
        self.save.setEnabled(bool(submission.finished() or (begun and not submission.is_exam)))
        self.release.setVisible(over and submission.withheld)
        restyle(self.work, "look", "" if over else "primary")
        restyle(self.save, "look", "primary" if over else "")
        self.tasks.rows.update(_task_rows(submission))
        self.tasks.clearSelection()
        if not self.listed.hasFocus():
            (self.save if over else self.work).setFocus()

    def _show(self, every: list[Submission], assignment: Assignment | None, submission: Submission | None) -> None:
        self._ids = []  # so that selecting a row here chooses nothing
        self.listed.rows.update([[Cell(each.assignment.playlist.title), Cell(_state(each))] for each in every])
        ids = [each.id for each in every]
        self.listed.setCurrentIndex(self.listed.rows.index(ids.index(submission.id) if submission else -1, 0))
        self._ids = ids
        self._before.setVisible(assignment is not None and submission is None)
        self._after.setVisible(submission is not None)
        self.notice.clear()
        if assignment:
            self.title.setText(assignment.playlist.title)
            self.terms.setText(f"{_terms(assignment)} {assignment.playlist.note}".strip())

    def _choose(self) -> None:
        if submission := self.listed.current(self._ids):
            self.chosen.emit(submission)


def _task_rows(submission: Submission) -> Iterator[list[Cell]]:
    t, marks, begun = theme.tokens(), submission.marks(), submission.half_done()
    for part in range(len(submission)):
        title = Cell(f"Task {part + 1}")
        if (mark := marks.get(part)) and mark.score is not None:
            result = Cell("✓ passed", t.buy) if mark.passed else Cell("✗ not passed", t.bad)
            yield [title, Cell(str(mark.score)), Cell(), result]
        else:
            state = "begun" if part in begun else "to do"
            yield [title, Cell(), Cell(), Cell("" if submission.is_exam else state, t.muted)]


def _progress(submission: Submission) -> str:
    done = len(submission.finished())
    if not submission.handed_in:
        return "Not handed in yet." if submission.is_exam else f"{done} of {len(submission)} done."
    owed = "Your result is saved; return that file." if submission.saved == done else "Save your result, and return it."
    if submission.withheld:
        return f"Handed in. {owed} You will see your score and the answers when your instructor releases them."
    return f"{submission.standing()} {owed}"


def _state(submission: Submission) -> str:
    done = len(submission.finished())
    if not submission.handed_in:
        return f"{done} of {len(submission)} done"
    return "saved" if submission.saved == done else "to be saved"


def _terms(assignment: Assignment) -> str:
    work = assignment.playlist
    clock = f" You have {counted(work.minutes, 'minute')}, and the clock runs on if you leave." if work.minutes else ""
    tries = "Your first try at each task counts."
    if work.mode is Mode.EXAM:
        tries = "Change any answer until you hand in. Until then the rulebook and the lessons are shut."
    size = f"{counted(len(work.exercises), 'task')} in {work.mode.capitalize()} mode"
    return f"{size}, of which you must pass {work.pass_mark}%. {work.mode.summary} {tries}{clock}"
