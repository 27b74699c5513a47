"""The library screen: everything that the instructor has written. A trainee can play it, and cannot change it."""

from functools import partial
from typing import NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QAbstractItemView, QCheckBox, QWidget

from floorsim.storage.content import library as shelves
from floorsim.storage.content.library import Content, Draft, Library
from floorsim_ui.kit import notices, prose, theme, widgets
from floorsim_ui.kit.table import LEFT, Cell, Column, Table
from floorsim_ui.kit.widgets import STRETCH, Panel, button, column, holder, label, row, shortcut
from floorsim_ui.screens.authoring import outlines

_COLUMNS = (Column("Kind", LEFT, 80), Column("Title", LEFT), Column("", LEFT))
_EMPTY_FOR_INSTRUCTOR = "Nothing is here yet. Start with a drill in the sandbox, or import a colleague's pack."
_EMPTY_FOR_TRAINEE = "Nothing is here yet. If your instructor gave you a pack, import it."


class LibraryRow(NamedTuple):
    """One row of the table. If its file is damaged, it has no `item`, and `trouble` says why."""

    noun: str
    key: str
    item: Content | Draft | None
    trouble: str = ""


class LibraryScreen(QWidget):
    """The table of items, the selected item's page, and the buttons. `editing` is false for a trainee."""

    new_wanted = Signal(str)  # a noun

    def __init__(self, library: Library) -> None:
        super().__init__()
        self._library = library
        self.listed: list[LibraryRow] = []
        self.editing = True
        self.title, self.notice = label(look="title"), label(wrap=True)
        self.table, self.page = Table("The library", _COLUMNS, selectable=True), prose.Page("The item")
        self.table.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        self.new = {noun: button(f"New {noun}", partial(self.new_wanted.emit, noun)) for noun in library.shelves}
        self.play = button("Play", look="primary")
        self.edit, self.copy, self.delete, self.restore = map(button, ("Edit", "Duplicate", "Delete", "Restore"))
        self.export_all, self.export = button("Export all as a pack…"), button("Export the selected…")
        self.import_ = button("Import a pack…")
        self.deleted = QCheckBox("Show what was deleted")
        self._new_buttons = holder(row(*self.new.values()))
        self._list = Panel("Everything", (self.table, 1), row(self.deleted, STRETCH, self.export), margin=12)
        buttons = row(self.play, self.edit, self.copy, self.restore, STRETCH, self.delete)
        top = row(self.title, STRETCH, self._new_buttons, self.import_, self.export_all, gap=12)
        body = row((self._list, 3), (Panel("", (self.page, 1), buttons, margin=14), 2), gap=10)
        self.setLayout(column(top, self.notice, (body, 1), gap=10, margins=widgets.PAGE_MARGINS))
        self.table.selectionModel().selectionChanged.connect(lambda *_: self._show_selection())
        self.table.activated.connect(lambda _: (self.edit if self.editing else self.play).click())
        self.deleted.clicked.connect(lambda: self.refresh())
        shortcut("Del", self, self.delete.click)

    @property
    def chosen(self) -> list[LibraryRow]:
        return [self.listed[number] for number in self.table.selected_rows()]

    def refresh(self, news: str = "", *, bad: bool = False, at: tuple[str, str] | None = None) -> None:
        """List the library again, with a line of `news`. `at` is the noun and key to select, in place of the last."""
        at = at or next(((each.noun, each.key) for each in self.chosen), None)
        self.table.clearSelection()
        self.listed = []
        drafts = [self._library.drafts] if self.editing else []
        for shelf in (*drafts, *self._library.shelves.values()):
            items, damaged = shelf.deleted() if self._in_bin else shelf.listing()
            sound = (LibraryRow(shelf.noun, key, item) for key, item in items.items())
            self.listed += sorted(sound, key=lambda each: _title(each).casefold())
            self.listed += (LibraryRow(shelf.noun, key, None, why) for key, why in damaged.items())
        self.table.rows.update([_cells(each) for each in self.listed])
        self.title.setText("Your library" if self.editing else "From your instructor")
        self._list.heading.setText("DELETED" if self._in_bin else "EVERYTHING")
        self._list.legend("Ctrl or Shift selects several" if self.editing else "")
        notices.show_or_hide(self.notice, news, "bad" if bad else "good")
        for each in (self._new_buttons, self.export_all, self.deleted):
            each.setVisible(self.editing)
        self.table.selectRow(next((n for n, each in enumerate(self.listed) if (each.noun, each.key) == at), 0))
        self.table.setFocus()
        self._show_selection()

    @property
    def _in_bin(self) -> bool:
        return self.editing and self.deleted.isChecked()

    def _show_selection(self) -> None:
        """Show the selected item's page, and the buttons that apply to it."""
        chosen, t = self.chosen, theme.tokens()
        one = chosen[0] if len(chosen) == 1 else None
        live = not self._in_bin
        playable = one is not None and isinstance(one.item, Content)
        for each, shown, enabled in (
            (self.play, live, playable),
            (self.edit, self.editing and live, one is not None and one.item is not None),
            (self.copy, self.editing and live, playable),
            (self.delete, self.editing and live, bool(chosen)),
            (self.export, self.editing and live, any(x.noun != "draft" for x in chosen)),
            (self.restore, not live, bool(chosen)),
        ):
            each.setVisible(shown)
            each.setEnabled(shown and enabled)
        if one is None:
            self.page.write([prose.paragraph(self._selection_words(), t.muted)])
        elif one.item is None:
            heading = prose.paragraph("This file cannot be read.", t.bad, bold=True)
            self.page.write([heading, prose.paragraph(one.trouble)])
        elif isinstance(one.item, Draft):
            self.page.write([prose.paragraph(f"An unsaved {one.item.noun}, as you left it. Trainees do not see it.")])
        else:
            self.page.write(outlines.page(one.item, self._library))

    def _selection_words(self) -> str:
        if self.listed:
            return f"{len(self.chosen)} selected."
        if self._in_bin:
            return "Nothing was deleted."
        return _EMPTY_FOR_INSTRUCTOR if self.editing else _EMPTY_FOR_TRAINEE


def _title(listed: LibraryRow) -> str:
    return listed.key if listed.item is None else shelves.title(listed.item) or "Untitled"


def _cells(listed: LibraryRow) -> list[Cell]:
    t, item = theme.tokens(), listed.item
    if item is None:
        about = Cell("Damaged", t.bad)
    elif isinstance(item, Draft):
        about = Cell(f"Unsaved changes to a {item.noun}" if item.of else f"An unsaved {item.noun}", t.gold)
    else:
        about = Cell(outlines.brief(item), t.muted)
    return [Cell(listed.noun.capitalize(), t.muted), Cell(_title(listed)), about]
