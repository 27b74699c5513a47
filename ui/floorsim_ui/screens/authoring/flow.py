"""The ways between the library, the sandbox, the editors and a trial."""

from functools import cached_property, partial
from pathlib import Path
from typing import Any, TypeVar

from msgspec import structs

from floorsim.authoring.forms.course_forms import Offers
from floorsim.authoring.subjects import Subject, subjects
from floorsim.class_plans.plan_file import ClassPlan
from floorsim.course.questions import bank
from floorsim.course.questions.bank import Template
from floorsim.files.errors import InputError, in_file
from floorsim.records.gradebook import glance
from floorsim.sim.situations import situation_file
from floorsim.storage.content import packs
from floorsim.storage.content.library import Content, Shelf
from floorsim.study.store import Store
from floorsim_ui.kit import notices
from floorsim_ui.kit.widgets import connect
from floorsim_ui.screens.authoring import playing
from floorsim_ui.screens.authoring.course_editor import CourseEditor
from floorsim_ui.screens.authoring.editor import Editor
from floorsim_ui.screens.authoring.library_screen import LibraryRow, LibraryScreen
from floorsim_ui.screens.authoring.plan.plan_editor import PlanEditor
from floorsim_ui.screens.authoring.sandbox_outlets import SandboxOutlets
from floorsim_ui.screens.authoring.sandbox_screen import SandboxScreen
from floorsim_ui.screens.authoring.trial import Trial
from floorsim_ui.screens.navigator import Flow, Navigator
from floorsim_ui.screens.places import Place

E = TypeVar("E", bound=Editor)
_PACKS = f"floorsim packs (*.{packs.SUFFIX} *.zip)"
_MOST_PROBLEMS = 5


class AuthoringFlow(Flow):
    def __init__(self, navigator: Navigator, store: Store) -> None:
        super().__init__(navigator, store)
        self._library = store.library
        self._editor: Editor | None = None

    @cached_property
    def library(self) -> LibraryScreen:
        screen = LibraryScreen(self._library)
        for source, action in (
            (screen.new_wanted, self.new),
            (screen.plan_wanted, self.edit_plan),
            (screen.play, lambda: self._play(screen.chosen[0])),
            (screen.edit, lambda: self._edit(screen.chosen[0])),
            (screen.copy, lambda: self._copy(screen.chosen[0])),
            (screen.delete, lambda: self._delete(screen.chosen)),
            (screen.restore, lambda: self._restore(screen.chosen)),
            (screen.export, lambda: self._ask_export(screen.chosen)),
            (screen.export_all, lambda: self._ask_export(None)),
            (screen.import_, lambda: self._navigator.with_passphrase(self._ask_import)),
        ):
            connect(source, notices.guarded(action, self._complain))  # a failure is shown here, and not on Today
        self._on(screen.back, lambda: self._navigator.visit(Place.TEACH if screen.editing else Place.CLASS))
        return screen

    @cached_property
    def sandbox(self) -> SandboxScreen:
        screen = self._wired(SandboxScreen(self._library))
        self._on(screen.new, lambda: self.new("drill"))
        self._on(screen.open_file, lambda: self._files.situation_to_open(self.open_file))
        SandboxOutlets(self._navigator, screen)
        return screen

    @cached_property
    def editor(self) -> CourseEditor:
        return self._wired(CourseEditor(self._library))

    @cached_property
    def plan_editor(self) -> PlanEditor:
        return self._wired(PlanEditor(self._library))

    @cached_property
    def trial(self) -> Trial:
        screen = Trial(self._navigator, self._store)
        self._on(screen.left, self._leave_trial)
        return screen

    def show_library(self, *, editing: bool, news: str = "", at: packs.ItemName | None = None) -> None:
        self.library.editing = editing
        self._navigator.turn_to(self.library).refresh(news, at=at)

    def show_sandbox(self) -> None:
        """Open the sandbox on the latest draft of a drill, or else on a new one."""
        self._store.choose(glance.SANDBOX_TRIED, "yes")
        shelf = self._library.drafts
        drafts = [LibraryRow("draft", key, each) for key, each in shelf.listing().items.items() if each.noun == "drill"]
        if drafts:
            self._edit(max(drafts, key=lambda each: shelf.modified_at(each.key)))
        else:
            self.new("drill")

    def new(self, noun: str) -> None:
        subject = self._subject(noun)
        self._turn_to(noun).open(subject, subject.fresh)

    def edit_plan(self, plan: ClassPlan) -> None:
        """Open one of the instructor's plans, or else a copy of a ready one."""
        for key, own in self._library.plans.listing().items.items():
            if own == plan:
                self._edit(LibraryRow("plan", key, own))
                return
        subject = self._subject("plan")
        self._turn_to("plan").open(subject, subject.to_draft(structs.replace(plan, title=f"{plan.title} (my copy)")))

    def open_file(self, path: Path) -> None:
        try:
            with in_file(path.name):
                situation = situation_file.load(path)
        except InputError as error:
            self.sandbox.tell(str(error), "bad")
        else:
            subject = self._subject("drill")
            self._turn_to("drill").open(subject, subject.to_draft(structs.replace(situation, expect=None)))

    def export(self, wanted: list[packs.ItemName] | None, path: Path, replace: bool) -> None:
        try:
            report = packs.export(self._library, path, wanted, replace=replace)
        except InputError as error:
            self.library.refresh(str(error), bad=True)
        else:
            self._report(f"{report.summary('Exported')} The pack is {path}.", report)

    def import_(self, path: Path) -> None:
        report = packs.import_(self._library, path)
        self._report(report.summary("Imported"), report)

    def _report(self, words: str, report: packs.PackReport) -> None:
        more = len(report.problems) - _MOST_PROBLEMS
        lines = [words, *report.problems[:_MOST_PROBLEMS]]
        if more > 0:
            lines.append(f"And {more} more.")
        self.library.refresh("\n".join(lines), bad=bool(report.problems))

    def _complain(self, error: str) -> None:
        self._navigator.turn_to(self.library).refresh(error, bad=True)

    def _wired(self, editor: E) -> E:
        def back() -> None:
            editor.settle()
            at = ("draft", editor.draft_key) if editor.draft_key else (editor.subject.noun, editor.key)
            self.show_library(editing=True, at=at)

        self._on(editor.back, back)
        self._on(editor.trial_wanted, lambda item, part: self._navigator.turn_to(self.trial).start(item, part))
        return editor

    def _leave_trial(self, news: str) -> None:
        assert self._editor is not None
        self._navigator.turn_to(self._editor).tell(news)

    def _turn_to(self, noun: str) -> Editor:
        if noun == "plan":
            self._editor = self.plan_editor
        else:
            self._editor = self.sandbox if noun == "drill" else self.editor
        return self._navigator.turn_to(self._editor)

    def _subject(self, noun: str) -> Subject:
        library = self._library
        if noun in ("drill", "question"):
            return subjects(Offers({}, {}, {}))[noun]
        drills, questions = library.drills.listing().items, library.questions.listing().items
        cards = tuple(card for lesson in library.own_lessons() for card in lesson.cards)
        return subjects(Offers(drills, questions, bank.shipped(), cards))[noun]

    def _shelf(self, listed: LibraryRow) -> Shelf[Any]:
        return self._library.shelves.get(listed.noun, self._library.drafts)

    def _edit(self, listed: LibraryRow) -> None:
        """Open an item in its editor, with its unsaved changes if it has any."""
        for key, draft in self._library.drafts.listing().items.items():
            if (listed.noun, listed.key) in (("draft", key), (draft.noun, draft.of)):
                self._turn_to(draft.noun).open(self._subject(draft.noun), draft.table, draft.of, key)
                return
        subject = self._subject(listed.noun)
        self._turn_to(listed.noun).open(subject, subject.to_draft(self._shelf(listed).load(listed.key)), listed.key)

    def _play(self, listed: LibraryRow) -> None:
        assert isinstance(listed.item, Content)
        back = partial(self.show_library, editing=self.library.editing)
        playing.play(self._navigator, self._store, listed.item, self._navigator.mode, "Back to the library", back)

    def _copy(self, listed: LibraryRow) -> None:
        item = listed.item
        assert isinstance(item, Content)
        twin = item if isinstance(item, Template) else structs.replace(item, title=f"{item.title} (copy)")
        self.library.refresh("Duplicated.", at=(listed.noun, self._shelf(listed).add(twin, listed.key)))

    def _delete(self, chosen: list[LibraryRow]) -> None:
        for each in chosen:
            self._shelf(each).delete(each.key)
        gone = {each.key for each in chosen if each.noun == "question"}
        asked_by = ", ".join(x.title for x in self._library.own_lessons() if any(gone & set(p.ask) for p in x.parts))
        words = 'Deleted. "Show what was deleted" can bring it back.'
        if asked_by:
            words += f" It is still asked by: {asked_by}."
        self.library.refresh(words, bad=bool(asked_by))

    def _restore(self, chosen: list[LibraryRow]) -> None:
        keys = [self._shelf(each).restore(each.key) for each in chosen]
        self.library.deleted.setChecked(False)
        self.library.refresh("Restored.", at=(chosen[0].noun, keys[0]))

    def _ask_export(self, chosen: list[LibraryRow] | None) -> None:
        wanted = None if chosen is None else [(each.noun, each.key) for each in chosen if each.noun != "draft"]
        self._files.to_save("Export a pack", f"class.{packs.SUFFIX}", partial(self.export, wanted), kinds=_PACKS)

    def _ask_import(self) -> None:
        self._files.to_open("Import a pack", _PACKS, notices.guarded(self.import_, self._complain))
