"""A trainee's start in the Class area: the way into a live class, the assignments, and the instructor's drills."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QPushButton

from floorsim.classroom.post import own_homework
from floorsim.records.assignments.submissions import Submission
from floorsim.study.store import Store
from floorsim_ui.kit.parts.action_row import ActionRow
from floorsim_ui.kit.parts.digest import Digest, DigestLine
from floorsim_ui.kit.parts.empty_state import EmptyState
from floorsim_ui.kit.theme import Space
from floorsim_ui.kit.widgets import STRETCH, Panel, button, column, connect, label, lead_button, page, row
from floorsim_ui.kit.zoom import ZoomedScreen
from floorsim_ui.screens.classroom.room_picture import RoomPicture
from floorsim_ui.screens.classroom.start_screens import code_field
from floorsim_ui.screens.places import OPEN_IN_EXAMS, Place

_FILES = (Place.PLAY_FILE, Place.REVIEW_FILE)
_LISTED = 2  # assignments, those with something left to do first
_SHELVES = {
    "drill": ("Drills", "dumbbell", "Tickets to work in the crowd"),
    "question": ("Questions", "circle-question-mark", "On the rules and their numbers"),
    "lesson": ("Lessons", "book-open", "A reading, and then its tasks"),
    "playlist": ("Playlists", "list-ordered", "Several tasks in a row"),
}


class ClassScreen(ZoomedScreen):
    assignment_wanted = Signal(str)  # a submission's id

    def __init__(self) -> None:
        super().__init__()
        self._ids: list[str] = []
        self.code, self.join = code_field(), lead_button(Place.JOIN_CLASS.title)
        self.code.returnPressed.connect(self.join.click)
        self.open_file = ActionRow("folder-open", "Open an assignment file", "Your instructor sends each one as a file")
        self.offered: dict[Place, QPushButton] = {
            Place.ASSIGNMENTS: button("See them all", look="quiet"),
            Place.INSTRUCTORS_DRILLS: button("Browse or import…", look="quiet"),
            **{x: ActionRow(x.icon, x.title, x.about) for x in _FILES},
        }
        self.assignments = [ActionRow("file-text", "", "") for _ in range(_LISTED)]
        for number, each in enumerate(self.assignments):
            connect(each, lambda number=number: self.assignment_wanted.emit(self._ids[number]))
        self._none = EmptyState("file-text", "No assignments yet", "Each is listed here, with how far you have got.")
        no_pack = EmptyState("package", "No pack yet", "Your instructor's own drills and lessons come as a pack.")
        self.shelves = Digest(Place.INSTRUCTORS_DRILLS.title, no_pack)
        self._lay_out()

    def _lay_out(self) -> None:
        words = column(
            STRETCH,
            label("In the room with your instructor?", "headline"),
            label(f"{Place.JOIN_CLASS.about}.", "aside"),
            row((self.code, 1), self.join, gap=Space.S),
            STRETCH,
            gap=Space.S,
        )
        lead = Panel("", (row((words, 1), (RoomPicture(seated=True), 1), gap=Space.XL), 1), margin=Space.L)
        rows = column(*((each, 1) for each in self.assignments), (self._none, 2), (self.open_file, 1), gap=Space.S)
        work = Panel("Your assignments", (rows, 1), row(self.offered[Place.ASSIGNMENTS], STRETCH), margin=Space.L)
        browse = row(self.offered[Place.INSTRUCTORS_DRILLS], STRETCH)
        pack = Panel(Place.INSTRUCTORS_DRILLS.title, (self.shelves, 1), browse, margin=Space.L)
        files = row(*((self.offered[x], 1) for x in _FILES), gap=Space.M)
        body = column((lead, 5), (row((work, 1), (pack, 1), gap=Space.M), 6), files, gap=Space.M)
        self.setLayout(page("Class", body, about=Place.CLASS.about))

    def refresh(self, submissions: Sequence[Submission], store: Store, *, in_exam: bool) -> None:
        listed = sorted(submissions, key=lambda each: _is_settled(store, each))[:_LISTED]
        self._ids = [each.id for each in listed]
        for number, each in enumerate(self.assignments):
            each.setVisible(number < len(listed))
        for each, submission in zip(self.assignments, listed, strict=False):
            each.say(submission.assignment.playlist.title, _next_step(store, submission))
        self._none.setVisible(not listed)
        counts = {noun: len(shelf.keys()) for noun, shelf in store.library.shelves.items()}
        self.shelves.show_lines(
            DigestLine(title, f"{counts[noun]:,}", icon, about)
            for noun, (title, icon, about) in _SHELVES.items()
            if counts[noun]
        )
        for place, offer in self.offered.items():
            offer.setEnabled(not in_exam or place in OPEN_IN_EXAMS)
        self.code.clear()
        self.code.setFocus()


def _is_unsaved(submission: Submission) -> bool:
    return submission.saved != len(submission.finished())


def _is_settled(store: Store, submission: Submission) -> bool:
    if submission.assignment.due:
        return own_homework.is_settled(store, submission)
    return submission.handed_in and not _is_unsaved(submission)


def _next_step(store: Store, submission: Submission) -> str:
    if submission.assignment.due:
        return f"{len(submission.finished())} of {len(submission)} done. {own_homework.remark(store, submission)}"
    if not submission.handed_in:
        return "Not handed in yet" if submission.is_exam else f"{len(submission.finished())} of {len(submission)} done"
    return (
        "Finished. Save your result, and return it" if _is_unsaved(submission) else "Finished, and your result is saved"
    )
