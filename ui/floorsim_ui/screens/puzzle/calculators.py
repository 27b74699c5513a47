"""Calculators for a maker's obligations, which show their arithmetic as the figures are typed."""

import re
from collections.abc import Callable

from PySide6.QtWidgets import QFormLayout, QWidget

from floorsim.engine.electronic import obligations
from floorsim.engine.electronic.obligations import Maker
from floorsim.engine.events import Ruling
from floorsim.market.prices import parse_whole
from floorsim.market.typed_text import plain, ungrouped
from floorsim_ui.kit import prose, theme
from floorsim_ui.kit.fields import text_field
from floorsim_ui.kit.widgets import NARROW_MARGINS, STRETCH, Panel, chooser, column, label, row

_FIELDS = {
    "hours": ("Hours open in the month", "130"),
    "quoted": ("Hours quoted, for each issue", "125 110 120"),
    "outage": ("Hours of Exchange outage", "0"),
    "inside": ("Contracts in the appointment", "60,000"),
    "outside": ("Contracts outside it", "18,000"),
    "issues": ("Issues in the appointment", "120"),
}


class CalculatorsScreen(QWidget):
    """A panel each for continuous quoting, the 75% rule and trading permits."""

    def __init__(self) -> None:
        super().__init__()
        self.maker = chooser("Kind of maker", [maker.label for maker in Maker])
        self.fields = {name: text_field(words) for name, (words, _) in _FIELDS.items()}
        for name, (_, example) in _FIELDS.items():
            self.fields[name].setText(example)
        self.pages: dict[Callable[[], Ruling], prose.Page] = {}
        panels = [
            self._panel("Continuous quoting", self._quoting, "hours", "quoted", "outage"),
            self._panel("The 75% rule", self._appointment, "inside", "outside"),
            self._panel("Trading permits", self._permits, "issues"),
        ]
        top = row(label("A maker's obligations", "strong"), STRETCH, gap=12)
        self.setLayout(column(top, (row(*((panel, 1) for panel in panels)), 1), margins=NARROW_MARGINS))
        for signal in (self.maker.currentIndexChanged, *(field.textChanged for field in self.fields.values())):
            signal.connect(self.refresh)

    def refresh(self) -> None:
        for work_out, page in self.pages.items():
            try:
                page.write([prose.ruling(work_out(), lawful=None)])
            except ValueError as error:
                page.write([prose.paragraph(str(error), theme.tokens().bad)])

    def _panel(self, title: str, work_out: Callable[[], Ruling], *names: str) -> Panel:
        form = QFormLayout()
        form.setContentsMargins(0, 6, 0, 12)
        if "quoted" in names:
            form.addRow("He is a", self.maker)
        for name in names:
            form.addRow(_FIELDS[name][0], self.fields[name])
        self.pages[work_out] = prose.Page(title)
        return Panel(title, form, (self.pages[work_out], 1), margin=12)

    def _number(self, name: str, text: str | None = None) -> int:
        """Read a field, or one `text` taken from it, as a whole number. Raises ValueError, naming the field."""
        if text is None:
            text = self.fields[name].text().strip() or "0"
        try:
            if (number := parse_whole(text)) < 0:
                raise ValueError("it cannot be below zero")
        except ValueError as error:
            raise ValueError(f"{_FIELDS[name][0]}: {error}.") from error
        return number

    def _quoting(self) -> Ruling:
        hours = plain(ungrouped(self.fields["quoted"].text()))
        quoted = [self._number("quoted", each) for each in re.findall(r"[^\s,;]+", hours)]
        maker = list(Maker)[self.maker.currentIndex()]
        return obligations.quoting(maker, quoted, self._number("hours"), self._number("outage"))[1]

    def _appointment(self) -> Ruling:
        return obligations.appointment(self._number("inside"), self._number("outside"))[1]

    def _permits(self) -> Ruling:
        return obligations.permits(self._number("issues"))[1]
