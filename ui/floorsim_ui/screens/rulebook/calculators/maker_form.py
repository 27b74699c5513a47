"""The calculator of a maker's obligations: continuous quoting, the 75% rule and trading permits."""

import re
from collections.abc import Iterator
from functools import partial

from floorsim.course.reference import tables
from floorsim.engine.electronic import obligations, rules
from floorsim.engine.electronic.obligations import Maker
from floorsim.engine.events import Ruling
from floorsim.market.typed_text import plain, ungrouped
from floorsim_ui.kit.fields import text_field
from floorsim_ui.kit.text import prose
from floorsim_ui.kit.theme import Space
from floorsim_ui.kit.widgets import chooser
from floorsim_ui.printing.typesetter import Typesetter
from floorsim_ui.screens.rulebook.calculators import calculator
from floorsim_ui.screens.rulebook.calculators.calculator import Calculator, read, whole

_FIELDS = {
    "hours": "Hours open in the month",
    "quoted": "Hours quoted, for each issue",
    "outage": "Hours of Exchange outage",
    "inside": "Contracts in the appointment",
    "outside": "Contracts outside it",
    "issues": "Issues in the appointment",
}
_EXAMPLES = {
    ("A Specialist who just complies", "All issues are counted together"): (
        Maker.SPECIALIST,
        "130",
        "125 110 120",
        "0",
        "60,000",
        "18,000",
        "120",
    ),
    ("A Directed MM", "Held to a Specialist's share of the time"): (
        Maker.DIRECTED,
        "130",
        "118 114",
        "0",
        "90,000",
        "5,000",
        "80",
    ),
    ("A Market Maker who falls short", "One neglected issue, and too much volume outside"): (
        Maker.MARKET_MAKER,
        "130",
        "125 70 120",
        "0",
        "44,000",
        "16,000",
        "260",
    ),
}
_COUNT = whole(0, 10**12)


class MakerForm(Calculator):
    def __init__(self) -> None:
        super().__init__()
        self.maker = chooser("Kind of maker", [maker.label for maker in Maker])
        self.fields = {name: text_field(words, placeholder="0") for name, words in _FIELDS.items()}
        form = calculator.form_of({field.accessibleName(): field for field in (self.maker, *self.fields.values())})
        about = "Quoting is tested by the month, and volume by the quarter."
        self.lay_out(about, form, {name: partial(self._fill, *example) for name, example in _EXAMPLES.items()})
        self.setFocusProxy(self.maker)

    def work_out(self, setter: Typesetter) -> Iterator[str]:
        """Each of the three is answered, whatever is wrong in the fields of another."""
        parts = {"Continuous quoting": self._quoting, "The 75% rule": self._appointment, "Permits": self._permits}
        for number, (title, judge) in enumerate(parts.items()):
            yield (prose.rule_off() if number else "") + setter.title(title)
            try:
                ruling = judge()
            except ValueError as error:
                yield prose.paragraph(str(error), setter.t.bad, pixels=setter.pixels)
            else:
                yield prose.paragraph(ruling.finding, bold=True, pixels=setter.pixels, after=Space.XS)
                yield prose.paragraph(" ".join(ruling.sums), pixels=setter.pixels, after=0)
                yield from calculator.cited(ruling.rule, ruling.standing, setter)

        yield setter.grid(tables.shown_with(rules.PERMITS.id)[0])

    def _fill(self, maker: Maker, *texts: str) -> None:
        self.maker.setCurrentText(maker.label)
        for field, text in zip(self.fields.values(), texts, strict=True):
            field.setText(text)

    def _number(self, name: str) -> int:
        return read(self.fields[name], _COUNT)

    def _quoting(self) -> Ruling:
        field = self.fields["quoted"]
        quoted = [read(field, _COUNT, each) for each in re.findall(r"[^\s,;]+", plain(ungrouped(field.text())))]
        maker = list(Maker)[self.maker.currentIndex()]
        return obligations.quoting(maker, quoted, self._number("hours"), self._number("outage"))[1]

    def _appointment(self) -> Ruling:
        return obligations.appointment(self._number("inside"), self._number("outside"))[1]

    def _permits(self) -> Ruling:
        return obligations.permits(self._number("issues"))[1]
