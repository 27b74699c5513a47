"""The calculator of a spread's lawful legs."""

from collections.abc import Iterator
from functools import partial

from PySide6.QtWidgets import QCheckBox, QLayout, QWidget

from floorsim.course.reference import leg_calculator
from floorsim.course.reference.leg_calculator import LegMarket, LegPricing, leg_name
from floorsim.engine import rules
from floorsim.market.orders import Side
from floorsim.market.prices import Ticks, dollars, net_text, parse_net, parse_price
from floorsim_ui.kit.widgets import chooser, label, row
from floorsim_ui.printing.typesetter import Typesetter
from floorsim_ui.screens.rulebook.calculators import calculator
from floorsim_ui.screens.rulebook.calculators.calculator import Calculator, number_field, read, whole

_BUY, _SELL = Side
_SIDES = {"Buy": _BUY, "Sell": _SELL, "None": None}
_ROWS = ("You", "Ratio", "Book's bid", "A Customer bids", "Book's offer", "A Customer offers")
_MOST_RUNS = 12
_EXAMPLES = {
    ("A vertical spread", "Customers are bidding in both series"): (
        120,
        LegMarket(_BUY, 1, 200, 220, True),
        LegMarket(_SELL, 1, 80, 95, True),
    ),
    ("The manual's locked book", "Customers on both sides, one MPV apart"): (
        -100,
        LegMarket(_BUY, 1, 100, 105, True, True),
        LegMarket(_SELL, 1, 200, 205, True, True),
    ),
    ("A 1 by 2 ratio spread", "Priority covers only the one-for-one part"): (
        40,
        LegMarket(_BUY, 1, 200, 220),
        LegMarket(_SELL, 2, 80, 95, True),
    ),
}


class _LegFields:
    """One leg's column of the form. Only a leg after the second can be left out."""

    def __init__(self, index: int) -> None:
        name = leg_name(index)
        self.side = chooser(f"{name}, side", list(_SIDES)[: 2 if index < 2 else 3])
        self.ratio = number_field(f"{name}, ratio", "1")
        self.bid, self.offer = number_field(f"{name}, bid"), number_field(f"{name}, offer")
        self.customer_bids, self.customer_offers = QCheckBox(), QCheckBox()
        self.customer_bids.setAccessibleName(f"{name}, a Customer bids")
        self.customer_offers.setAccessibleName(f"{name}, a Customer offers")
        self.widgets: list[QWidget] = [
            self.side,
            self.ratio,
            self.bid,
            self.customer_bids,
            self.offer,
            self.customer_offers,
        ]
        self.side.currentTextChanged.connect(self._enable)

    def market(self) -> LegMarket | None:
        if (side := _SIDES[self.side.currentText()]) is None:
            return None
        ratio, bid, offer = read(self.ratio, whole(1, 20)), read(self.bid, parse_price), read(self.offer, parse_price)
        return LegMarket(side, ratio, bid, offer, self.customer_bids.isChecked(), self.customer_offers.isChecked())

    def fill(self, market: LegMarket | None) -> None:
        self.side.setCurrentText(market.side.capitalize() if market else "None")
        if market:
            self.ratio.setText(str(market.ratio))
            self.bid.setText(dollars(market.bid))
            self.offer.setText(dollars(market.offer))
            self.customer_bids.setChecked(market.customer_bids)
            self.customer_offers.setChecked(market.customer_offers)

    def _enable(self, side: str) -> None:
        for widget in self.widgets[1:]:
            widget.setEnabled(_SIDES[side] is not None)


class LegForm(Calculator):
    def __init__(self) -> None:
        super().__init__()
        self.net = number_field("Net price")
        self.ticks = chooser("MPV", [each.describe() for each in Ticks])
        self.legs = [_LegFields(index) for index in range(3)]
        rows: dict[str, QWidget | QLayout] = {"Net, debit or credit": self.net, "MPV": self.ticks}
        rows[""] = row(*((label(leg_name(index), "strong"), 1) for index in range(len(self.legs))))
        for line, words in enumerate(_ROWS):
            rows[words] = row(*((leg.widgets[line], 1) for leg in self.legs))
        examples = {words: partial(self._fill, *example) for words, example in _EXAMPLES.items()}
        about = "Which leg prices make your net lawfully?"
        self.lay_out(about, calculator.form_of(rows), examples)
        self.setFocusProxy(self.net)

    def work_out(self, setter: Typesetter) -> Iterator[str]:
        paid = read(self.net, parse_net)
        markets = [market for leg in self.legs if (market := leg.market())]
        found = leg_calculator.pricings(markets, paid, list(Ticks)[self.ticks.currentIndex()])
        lawful = [each for each in found if not each.fault]
        runs = leg_calculator.runs(found)
        shown = sorted(runs, key=lambda run: run[0].fault is not None)[:_MOST_RUNS]
        yield calculator.headline(
            f"Lawful at {net_text(paid)}: {len(lawful) or 'none'} of {len(found)} ways to price it", setter
        )
        headings = setter.headings([*map(leg_name, range(len(markets))), "Ruling"])
        yield setter.table([headings, *(_run_row(run, setter) for run in shown)])
        more = f"{len(runs) - len(shown)} more rows are left out. " if len(runs) > len(shown) else ""
        yield setter.note(f"{more}Any other prices put a leg outside its book's market.")
        unlawful = [each for each in found if each.fault]
        for pricing, verb in [*((each, "pass") for each in lawful[:1]), *((each, "fail") for each in unlawful[:1])]:
            why = [*pricing.sums, *([pricing.fault.finding] if pricing.fault else [])]
            yield calculator.steps(f"Why {' and '.join(map(dollars, pricing.prices))} {verb}", why, setter)
        for rule in dict.fromkeys([each.fault.rule for each in found if each.fault] or [rules.LEG_TEST]):
            yield from calculator.cited(rule, rule.standing, setter)

    def _fill(self, paid: int, *markets: LegMarket) -> None:
        self.net.setText(net_text(paid))
        self.ticks.setCurrentIndex(0)
        for index, leg in enumerate(self.legs):
            leg.fill(markets[index] if index < len(markets) else None)


def _run_row(run: list[LegPricing], setter: Typesetter) -> list[str]:
    fault, ends = run[0].fault, zip(run[0].prices, run[-1].prices, strict=True)
    spans = (dollars(first) if first == last else f"{dollars(first)} to {dollars(last)}" for first, last in ends)
    verdict = setter.words("Not lawful. " if fault else "Lawful", setter.t.bad if fault else setter.t.buy, bold=True)
    cells = [setter.cell(setter.words(span, bold=not fault), width=20) for span in spans]
    return [*cells, setter.cell(verdict + (setter.words(fault.finding) if fault else ""))]
