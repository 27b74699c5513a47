"""Connects the trainee's screen of assignments to the store."""

from functools import partial
from pathlib import Path

from msgspec import structs

from floorsim.files.errors import in_file
from floorsim.records.assignments import files, release, submissions
from floorsim.records.assignments.files import Assignment
from floorsim.records.assignments.submissions import Submission
from floorsim.records.identity.person import Person
from floorsim.storage.disk import saving
from floorsim.study.runs import closed_book
from floorsim.study.store import Store
from floorsim_ui.kit import asking, notices
from floorsim_ui.kit.asking import Confirmation
from floorsim_ui.kit.notices import report, reporting
from floorsim_ui.kit.task_exit import TaskExit
from floorsim_ui.screens.assignments.assignment_screen import AssignmentScreen
from floorsim_ui.screens.navigator import Flow, Navigator
from floorsim_ui.screens.places import Place


class AssignmentFlow(Flow):
    """Opens an assignment's file, leads to its tasks, and saves the result that the trainee returns."""

    def __init__(self, navigator: Navigator, store: Store) -> None:
        super().__init__(navigator, store)
        self._opened: Assignment | None = None  # from a file, and not yet begun
        self._submission: Submission | None = None
        self.screen = screen = AssignmentScreen(store)
        self._on(screen.chosen, self.show)
        self._on(screen.back, partial(navigator.visit, Place.CLASS))
        self._on(screen.open_file, self.choose_file)
        self._on(screen.start_wanted, lambda: report(screen.notice, self._begin))
        self._on(screen.work, lambda: self._go_on(self.submission))
        self._on(screen.release, self._release)
        self._on(screen.save, self._choose_result)
        self._on(screen.tasks.picked, lambda part: self._work(self.submission, part))

    @property
    def submission(self) -> Submission:
        assert self._submission is not None
        return self._submission

    def show(self, submission: str = "", remark: str = "") -> None:
        """Show one of the trainee's submissions, by default the latest."""
        release.grade_released(self._store)
        own = self.own_submissions()
        if self._navigator.current_screen is not self.screen:
            self._navigator.turn_to(self.screen).setFocus()  # or the list would keep it from the lead button
        if found := next((each for each in own if submission in ("", each.id)), None):
            self._submission = found
            self.screen.show_submission(own, found)
        else:
            self.screen.show_nothing()
        notices.show(self.screen.notice, remark, "accent")

    def open_file(self, path: Path) -> str:
        """Offer an assignment's file to be begun, and return any news. Raises InputError."""
        with in_file(path.name):
            self._opened = assignment = files.load_assignment(path)
        if begun := submissions.find_begun(self._store, assignment):
            self.show(begun.id)
            return f"{begun.person.name} has begun this one. If that is not you, add your name on Today."
        closed_book.check(self._store)
        own, who = self.own_submissions(), self._store.trainee
        person = own[0].person if own else Person("" if who.unnamed else who.name, who.crd, who.firm)
        self._navigator.turn_to(self.screen).show_new(own, assignment, person)
        return ""

    def own_submissions(self) -> list[Submission]:
        """The trainee's submissions, the latest first."""
        return submissions.of_trainee(self._store, returned=False)[::-1]

    def choose_file(self) -> None:
        if self._navigator.current_screen is not self.screen:
            self.show()
        kinds = f"Assignments (*{files.ASSIGNMENT})"
        self._files.to_open("Open an assignment", kinds, reporting(self.screen.notice, self.open_file))

    def _begin(self) -> None:
        assert self._opened is not None
        submission = submissions.begin(self._store, self._opened, self.screen.form.person())
        who, given = self._store.trainee, submission.person
        self._store.trainees.save(structs.replace(who, crd=who.crd or given.crd, firm=who.firm or given.firm))
        self._go_on(submission)

    def _go_on(self, submission: Submission) -> None:
        self._navigator.open_run(submission.sitting().id)

    def _work(self, submission: Submission, part: int) -> None:
        sitting = submission.sitting()
        if sitting.place.handed_in:
            back = TaskExit("To the assignment", partial(self.show, submission.id))
            self._navigator.open_stored(sitting.ids[part], back)
        else:
            self._navigator.open_run(sitting.id, part)

    def _release(self) -> None:
        def enter(code: str) -> None:
            release.enter_code(self._store, self.submission.assignment, code)
            self.show(self.submission.id, "The keys are released. Click a task to see its answer.")

        text = "When everyone has returned this exam, your instructor will give you its release code."
        Confirmation(self.screen, text, "Show my result", enter, "The release code")

    def _choose_result(self) -> None:
        name = saving.file_name(self.submission.assignment.playlist.title, self.submission.person.name) + files.RESULT
        choose = partial(self._files.to_save, "Save your result", name, reporting(self.screen.notice, self._save))
        begun = [] if self.submission.is_exam else [str(part + 1) for part in self.submission.half_done()]
        if begun:
            text = f"You have begun task {' and '.join(begun)}. Saving hands that in, to be graded as it stands."
            asking.confirm(self.screen, text, "Hand it in and save", choose)
        else:
            choose()

    def _save(self, path: Path, replace: bool) -> str:
        submission = self.submission
        submission.save_result(path, replace=replace)
        self.show(submission.id)
        saved = f"Saved {path}. Return that file to your instructor."
        if submission.sitting().place.handed_in:
            return saved
        return f"{saved} It holds {submission.saved} of {len(submission)} tasks; save it again when you have done more."
