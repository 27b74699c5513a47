"""Files for a firm's own systems: questions as Moodle XML and GIFT, and results as xAPI statements."""

from floorsim.records.exports import xapi
from floorsim.records.moodle.export_questions import MOST_DRAWS
from floorsim_ui.kit.fields import counter, text_field
from floorsim_ui.kit.parts.empty_state import Badge
from floorsim_ui.kit.text import prose
from floorsim_ui.kit.theme import Space
from floorsim_ui.kit.widgets import STRETCH, Item, Panel, back_button, button, chooser, column, holder, label, page, row
from floorsim_ui.kit.zoom import ZoomedScreen, ZoomedSize
from floorsim_ui.screens.places import Place

_OUT = "For Moodle's question bank, or any system that reads its formats. Drills on the floor cannot go."
_IN = "Choices, true or false, numbers and matchings go into your library, with a playlist of them."
_RESULTS = (
    "A statement for each task, assignment and exam, in a file for a learning record store. Nothing is sent. "
    "Its ids are made under your firm's web address."
)


class ExchangeScreen(ZoomedScreen):
    """A panel for each kind of file, above the notes on what the last file could not hold."""

    def __init__(self) -> None:
        super().__init__()
        self.back, self.notice = back_button("Teach"), label(wrap=True)
        self.whose = chooser("Which questions", ["floorsim's questions", "My own questions"])
        self.draws = counter("Sets of numbers", 1, MOST_DRAWS)
        self.moodle, self.gift = button("Save as Moodle XML…", look="primary"), button("Save as GIFT…")
        self.read_gift = button("Import a GIFT file…")
        self.address = text_field("Your firm's web address", placeholder=xapi.HOME)
        self.statements = button("Save xAPI statements…")
        for each in (self.moodle, self.gift, self.read_gift, self.statements):
            each.setProperty("large", True)
        self.notes = prose.Page("What the format could not hold")
        which = row(self.whose, STRETCH, self.draws, label("sets of numbers"))
        address = column(label(self.address.accessibleName(), "muted"), self.address)
        body = column(
            (_way("file-up", "Export questions", _OUT, which, row((self.moodle, 1), (self.gift, 1))), 2),
            (_way("file-down", "Import questions", _IN, self.read_gift), 2),
            (_way("database", "Export results", _RESULTS, address, self.statements), 2),
            self.notice,
            (self.notes, 2),
            gap=Space.M,
        )
        self.notes.hide()
        self.setLayout(page(Place.EXCHANGE.title, body, about=Place.EXCHANGE.about, back=self.back))

    def show_notes(self, notes: list[str] | tuple[str, ...]) -> None:
        self.notes.write(map(prose.paragraph, notes))
        self.notes.setVisible(bool(notes))


def _way(icon: str, title: str, about: str, *controls: Item) -> Panel:
    words = column(STRETCH, label(title, "headline"), label(about, "aside", wrap=True), STRETCH)
    form = holder(column(STRETCH, *controls, STRETCH, gap=Space.S))
    ZoomedSize(form, width=420)
    badge = Badge(icon)
    ZoomedSize(badge, width=104, height=104)
    across = row(badge, (words, 3), STRETCH, form, gap=Space.XL, margins=(Space.L, 0, Space.L, 0))
    return Panel("", (across, 1))
