"""The files that an instructor makes for others: assignments, worksheets, questions and xAPI statements."""

from functools import cached_property, partial
from pathlib import Path

from floorsim.files.errors import in_file
from floorsim.records.assignments import catalogue, files, release
from floorsim.records.assignments.files import Assignment
from floorsim.records.exports import xapi
from floorsim.records.identity import doubts
from floorsim.records.moodle import gift_reader
from floorsim.storage.disk import saving
from floorsim_ui.kit import asking, notices
from floorsim_ui.kit.asking import Confirmation
from floorsim_ui.kit.notices import report, reporting
from floorsim_ui.plain_text import question_files
from floorsim_ui.screens.assignments import handout
from floorsim_ui.screens.assignments.exchange_screen import ExchangeScreen
from floorsim_ui.screens.assignments.set_work_screen import SetWorkScreen
from floorsim_ui.screens.navigator import Flow
from floorsim_ui.screens.places import Place


class SetWorkFlow(Flow):
    """Connects the screens for setting work and for exchanging files. Each shows its own errors."""

    @cached_property
    def work(self) -> SetWorkScreen:
        screen = SetWorkScreen()
        kinds = f"Assignments (*{files.ASSIGNMENT})"
        self._on(screen.back, partial(self._navigator.visit, Place.TEACH))
        self._on(screen.save, lambda: report(screen.notice, lambda: self._offer_assignment(self._assignment())))
        self._on(screen.copy, lambda: self._offer_assignment(catalogue.get(self._store, screen.chosen().id)))
        self._on(screen.worksheet, lambda: report(screen.notice, self._offer_worksheet))
        adopt = reporting(screen.notice, self._adopt)
        self._on(screen.adopt, lambda: self._files.to_open("Add an assignment", kinds, adopt))
        self._on(screen.release, self._offer_release)
        self._on(screen.results, lambda: self._navigator.import_results(screen.notice))
        return screen

    @cached_property
    def exchange(self) -> ExchangeScreen:
        screen = ExchangeScreen()
        read, write = reporting(screen.notice, self._read_gift), reporting(screen.notice, self._write_statements)
        self._on(screen.back, partial(self._navigator.visit, Place.TEACH))
        self._on(screen.moodle, lambda: self._offer_questions("moodle", "floorsim questions.xml"))
        self._on(screen.gift, lambda: self._offer_questions("gift", "floorsim questions.txt"))
        self._on(screen.read_gift, lambda: self._files.to_open("Import questions", "GIFT files (*.gift *.txt)", read))
        self._on(screen.statements, lambda: self._files.to_save("Save statements", "floorsim statements.json", write))
        return screen

    def show_work(self) -> None:
        playlists, drills = self._store.library.playlists.listing(), self._store.library.drills_as_playlists()
        offered = [*playlists.items.values(), *drills.items.values()]
        self._navigator.turn_to(self.work).refresh(offered, catalogue.list_set_here(self._store))
        self.work.count.setFocus()
        self.work.notice.setText(" ".join((*playlists.damaged.values(), *drills.damaged.values())))

    def show_exchange(self) -> None:
        self._navigator.turn_to(self.exchange).address.setText(self._store.setting("xapi home", ""))
        self.exchange.whose.setFocus()

    def _assignment(self) -> Assignment:
        """The assignment that the form describes."""
        now = self._store.database.clock.now()
        return catalogue.new_assignment(self.work.playlist(), now, own_numbers=self.work.own_numbers.isChecked())

    def _offer_assignment(self, assignment: Assignment | None) -> None:
        def save(path: Path, replace: bool) -> str:
            catalogue.hand_out(self._store, chosen, path, replace=replace)
            self.show_work()
            saved = f'Saved {path}. Trainees open it in Class, with "Open an assignment file…".'
            return f"{saved} {chosen.playlist.note}".strip()

        assert assignment is not None
        chosen, name = assignment, saving.file_name(assignment.playlist.title) + files.ASSIGNMENT
        self._files.to_save("Save the assignment", name, reporting(self.work.notice, save))

    def _offer_worksheet(self) -> None:
        def save(path: Path, replace: bool) -> str:
            key, notes = handout.write(made, path, replace=replace)
            more = [f"So are {len(notes) - 3} more shifts."] if len(notes) > 3 else []
            saved = " ".join([f'Saved {path}, and beside it "{key.name}".', *notes[:3], *more])
            return f"{saved} {made.playlist.note}".strip()

        made = self._assignment()
        name = f"{saving.file_name(made.playlist.title)}.pdf"
        self._files.to_save("Save the worksheet", name, reporting(self.work.notice, save), beside=handout.key_beside)

    def _offer_release(self) -> None:
        def give_out() -> str:
            code = release.give_out(self._store, exam)
            return f'The release code of "{title}" is {code}. Trainees enter it in Class, on that assignment.'

        def enter(code: str) -> None:
            release.enter_code(self._store, exam, code)
            notices.show(self.work.notice, f'The answers in "{title}" can now be replayed here.')

        found = catalogue.get(self._store, self.work.chosen().id)
        assert found is not None
        exam, title = found, found.playlist.title
        if not release.stored_code(self._store, exam):
            text = f'"{title}" was set on another machine. To replay its answers here, enter its release code.'
            Confirmation(self.work, text, "Open the keys", enter, "The release code")
        elif release.is_withheld(self._store, exam):
            text = f'Release the keys of "{title}"? Whoever has the code and has handed it in will see every answer.'
            asking.confirm(self.work, text, "Show the code", lambda: report(self.work.notice, give_out))
        else:
            report(self.work.notice, give_out)

    def _adopt(self, path: Path) -> str:
        """Add an assignment that was set on another machine, so that its results can be imported."""
        with in_file(path.name):
            assignment = files.load_assignment(path)
        title = catalogue.adopt(self._store, assignment)
        self.show_work()
        return f'Results of "{title}" can now be imported here.'

    def _offer_questions(self, kind: str, name: str) -> None:
        write = partial(self._write_questions, kind)
        self._files.to_save("Save the questions", name, reporting(self.exchange.notice, write))

    def _write_questions(self, kind: str, path: Path, replace: bool) -> str:
        screen = self.exchange
        screen.show_notes([])
        own = self._store.library if screen.whose.currentIndex() else None
        count, notes = question_files.write(kind, own, path, 1, screen.draws.value(), replace=replace)
        screen.show_notes(notes)
        return f"Questions written to {path}: {count:,}."

    def _read_gift(self, path: Path) -> str:
        self.exchange.show_notes([])
        with in_file(path.name):
            read = gift_reader.load(path)
        self.exchange.show_notes(read.notes)
        return gift_reader.add_to_library(read, self._store.library, path.stem)

    def _write_statements(self, path: Path, replace: bool) -> str:
        self.exchange.show_notes([])
        home = self.exchange.address.text().strip()
        count = xapi.write(self._store, path, home or xapi.HOME, replace=replace)
        self._store.choose("xapi home", home)
        self.exchange.show_notes([xapi.LEFT_OUT, *doubts.export_warnings(self._store.database)])
        return f"Statements written to {path}: {count:,}."
