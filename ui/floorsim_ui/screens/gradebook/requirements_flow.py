"""Connects the screens on which an instructor sets, changes and retires requirements, and sees who has met them."""

from collections.abc import Callable
from functools import cached_property, partial

from floorsim.records.compliance import requirements
from floorsim.records.compliance.requirements import Requirement
from floorsim.records.gradebook.book import Record
from floorsim.study.store import Store
from floorsim_ui.kit import asking, notices
from floorsim_ui.kit.notices import report
from floorsim_ui.screens.gradebook.requirement_editor import RequirementEditor
from floorsim_ui.screens.gradebook.requirements_screen import RequirementsScreen
from floorsim_ui.screens.navigator import Flow, Navigator


class RequirementsFlow(Flow):
    """Shows the requirements and their editor. It calls `back` when the instructor leaves them."""

    def __init__(self, navigator: Navigator, store: Store, back: Callable[[], object]) -> None:
        super().__init__(navigator, store)
        self._back = back
        self._database = store.database

    @cached_property
    def screen(self) -> RequirementsScreen:
        screen = RequirementsScreen(self._store)
        self._on(screen.back, self._back)
        self._on(screen.new, self.edit)
        self._on(screen.edit, lambda: self.edit(screen.chosen))
        self._on(screen.retire, self._offer_to_retire)
        return screen

    @cached_property
    def editor(self) -> RequirementEditor:
        editor = RequirementEditor(self._store)
        self._on(editor.back, self.show)
        self._on(editor.save, lambda: report(editor.notice, self._offer_to_save))
        return editor

    def open(self, records: list[Record]) -> None:
        self.screen.take_class(records)
        self.show()

    def show(self, requirement: str = "", news: str = "") -> None:
        self._navigator.turn_to(self.screen).refresh(requirement)
        notices.show(self.screen.notice, news)
        (self.screen.listed if self.screen.chosen else self.screen.first).setFocus()

    def edit(self, requirement: Requirement | None = None) -> None:
        """Open the editor on a requirement, by default a new one."""
        self._navigator.turn_to(self.editor).show_requirement(requirement or Requirement(title=""))

    def _offer_to_save(self) -> None:
        new = requirements.checked(self._database, self.editor.requirement())
        if not new.id or new == requirements.named(self._database, new.id):
            self._save(new, "")
            return
        question = f'Put "{new.title}" in force on these terms? Everyone is judged afresh, and the old terms are kept.'
        asking.with_reason(self._navigator.widget, question, "Change it", partial(self._save, new))

    def _save(self, requirement: Requirement, reason: str) -> None:
        saved = requirements.save(self._database, requirement, reason)
        self.show(saved.id, f'"{saved.title}" is in force.')

    def _offer_to_retire(self) -> None:
        def retire(reason: str) -> None:
            assert chosen is not None
            self.show(chosen.id, requirements.retire(self._database, chosen, reason))

        if chosen := self.screen.chosen:
            question = f'Retire "{chosen.title}"? It stays in this list, and leaves the training records.'
            asking.with_reason(self._navigator.widget, question, "Retire", retire)
