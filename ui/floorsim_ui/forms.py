"""One small form for each action. None starts with a kind, a price or a size filled in."""

from collections.abc import Iterable
from contextlib import suppress
from functools import partial
from itertools import pairwise
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit, QSizePolicy, QWidget

from floorsim.engine import commands as c
from floorsim.market.orders import Side
from floorsim.market.prices import dollars
from floorsim.training import grammar
from floorsim.training.referents import UnreadableError
from floorsim.training.view import FloorView
from floorsim_ui.ladder import middle
from floorsim_ui.order_terms import OrderTerms
from floorsim_ui.widgets import STRETCH, button, column, holder, label, row

# Each action's fields, in the order in which they are spoken.
FIELDS = {
    "ask": ("official",),
    "disclose": ("ticket", "disclosure"),
    "show": ("ticket", "price", "size"),
    "trade": ("ticket", "party", "price", "size"),
    "cross": ("buy", "sell", "size", "price", "kind"),
    "book": ("ticket", "size", "price"),
    "decline": ("reason",),
    "finish": (),
}
_STEPS = (1, 10, 50, 0)  # buttons that build a size without the keyboard
_PROMPTS = {
    "ticket": "which ticket?",
    "buy": "buy ticket",
    "sell": "sell ticket",
    "disclosure": "as what?",
    "party": "with whom?",
    "kind": "which kind?",
    "reason": "why is no cross lawful?",
}


class Form(QWidget):
    changed = Signal()
    submitted = Signal()
    abandoned = Signal()
    party_chosen = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.action: str | None = None
        self._series: str | None = None
        self.choices = {name: _choice(prompt) for name, prompt in _PROMPTS.items()}
        self.official = QCheckBox("Make the Trading Official aware")
        self.price, self.size_field = _choice("price"), QLineEdit()
        self.price.setEditable(True)
        self.price.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self.price.setCompleter(None)  # type: ignore[arg-type]
        self.price.setFixedWidth(86)
        self.size_field.setAccessibleName("size")
        self.size_field.setFixedWidth(62)
        self.chips = {step: button(f"+{step}" if step else "C", partial(self._add, step), "chip") for step in _STEPS}
        self.chips[0].setToolTip("Clear the size")
        for chip in self.chips.values():
            chip.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        size = holder(row(self.size_field, *self.chips.values(), gap=2))
        size.setFocusProxy(self.size_field)
        self._fields: dict[str, QWidget] = {
            **self.choices,
            "official": self.official,
            "price": self.price,
            "size": size,
        }
        self._tip = label("Pick an action, click a member or the ladder, or just say it.", "muted")
        self._row = row(self._tip, *self._fields.values(), STRETCH)
        self.order = OrderTerms()
        self.order.changed.connect(self.changed)
        first = holder(self._row)
        first.setFixedHeight(28)
        self.setLayout(column(first, self.order, gap=4))
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        for choice in self.choices.values():
            choice.currentIndexChanged.connect(self.changed)
        for signal in (self.official.toggled, self.price.currentTextChanged, self.size_field.textChanged):
            signal.connect(self.changed)
        self.choices["party"].activated.connect(self.party_chosen)
        self.put_away()

    def put_away(self) -> None:
        self.action = None
        self._tip.show()
        self.order.hide()
        for field in self._fields.values():
            field.hide()

    def open(
        self,
        action: str,
        view: FloorView,
        series: str,
        side: Side | None = None,
        party: str = "",
        price: int | None = None,
    ) -> None:
        """Show an action's fields, with whatever the trainee's click has already said."""
        self.put_away()
        self._tip.hide()
        self._series = series if len(view.series) > 1 else None
        self._stock(view, series, side)
        self.choices["party"].setCurrentIndex(self.choices["party"].findData(party))
        self.price.setEditText("" if price is None else dollars(price))
        self.size_field.setPlaceholderText("all" if action in ("show", "book") else "size")
        if editor := self.price.lineEdit():
            editor.setPlaceholderText("limit" if action == "book" else "price")
        shown = [
            self._fields[name]
            for name in FIELDS[action]
            if name not in ("buy", "sell") or self.choices[name].count() > 1
        ]
        for number, field in enumerate(shown):
            self._row.insertWidget(number, field)
            field.show()
        extra = self.order.begin() if action == "book" else []
        for before, after in pairwise([*(field.focusProxy() or field for field in shown), *extra]):
            self.setTabOrder(before, after)
        self.action = action
        if shown:
            next(filter(_is_blank, shown), shown[0]).setFocus()
        self.changed.emit()

    def command(self) -> c.BrokerCommand:
        """The command as filled in. Raises UnreadableError, saying what is missing."""
        match self.action:
            case "ask":
                return c.Ask(self.official.isChecked(), self._series)
            case "disclose":
                return c.Disclose(self._chosen("ticket"), c.Disclosure(self._chosen("disclosure")))
            case "show":
                return c.Show(self._chosen("ticket"), self._price(), self._any_size())
            case "trade":
                return c.Trade(self._chosen("ticket"), self._chosen("party"), self._price(), self._size())
            case "cross":
                buy, sell, size, price = (self._chosen("buy"), self._chosen("sell"), self._size(), self._price())
                return c.Cross(c.CrossKind(self._chosen("kind")), buy, sell, price, size)
            case "book":
                limit = self._price() if self.price.currentText().strip() else None
                return self.order.command(self._chosen("ticket"), limit, self._any_size())
            case "decline":
                return c.Decline(c.Reason(self._chosen("reason")))
        return c.Finish()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.submitted.emit()
        elif event.key() == Qt.Key.Key_Escape:
            self.abandoned.emit()
        else:
            super().keyPressEvent(event)

    def _add(self, step: int) -> None:
        size = 0
        with suppress(UnreadableError):
            size = self._size()
        self.size_field.setText(str(size + step) if step else "")

    def _stock(self, view: FloorView, key: str, side: Side | None) -> None:
        series = view.series[key]
        tickets = [held.ticket for held in view.tickets if held.ticket.series == key]
        for name, only in (("ticket", None), ("buy", Side.BUY), ("sell", Side.SELL)):
            mine = [ticket for ticket in tickets if only in (None, ticket.side)]
            _fill(self.choices[name], ((f"{t.side.capitalize()} {t.id} ({t.account.label})", t.id) for t in mine))
            meant = [n for n, ticket in enumerate(mine) if only or side in (None, ticket.side)]
            self.choices[name].setCurrentIndex(meant[0] if len(meant) == 1 else -1)
        parties = [member.id for member in view.crowd] + [quote.id for quote in series.away]
        _fill(self.choices["party"], [("the book", c.BOOK), *((party, party) for party in parties)])
        _fill(self.choices["disclosure"], ((f"{each} order", each.value) for each in c.Disclosure))
        _fill(self.choices["kind"], ((f"{each} cross", each.value) for each in c.CrossKind))
        _fill(self.choices["reason"], ((each.label, each.value) for each in c.Reason))
        near = [middle(view, series), *(s.price for s in series.standing), *(row.price for row in series.book)]
        near += [ticket.limit for ticket in tickets if ticket.limit is not None]
        reach = view.ticks.mpv(near[0])
        prices = view.ticks.between(
            max(min(near) - reach, near[0] - 30 * reach, 1), min(max(near), near[0] + 30 * reach) + reach
        )
        _fill(self.price, ((dollars(price), price) for price in reversed(prices)))
        self.official.setChecked(False)
        self.size_field.clear()

    def _chosen(self, name: str) -> str:
        choice = self.choices[name]
        if not choice.count():
            raise UnreadableError(f"You hold no {_PROMPTS[name]} in this series.")
        if choice.currentIndex() < 0:
            raise UnreadableError(f"Choose: {_PROMPTS[name]}")
        return str(choice.currentData())

    def _price(self) -> int:
        if not self.price.currentText().strip():
            raise UnreadableError("Give a price, or click one on the ladder.")
        return grammar.read_price(self.price.currentText())

    def _any_size(self) -> int | None:
        return self._size() if self.size_field.text().strip() else None

    def _size(self) -> int:
        if not self.size_field.text().strip():
            raise UnreadableError("Give a size.")
        return grammar.read_size(self.size_field.text().strip())


def _choice(prompt: str) -> QComboBox:
    choice = QComboBox()
    choice.setAccessibleName(prompt)
    choice.setPlaceholderText(prompt)
    choice.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
    choice.setMinimumWidth(choice.fontMetrics().horizontalAdvance(prompt) + 40)
    choice.setMaxVisibleItems(21)
    return choice


def _fill(choice: QComboBox, items: Iterable[tuple[str, Any]]) -> None:
    choice.clear()
    for text, value in items:
        choice.addItem(text, value)
    choice.setCurrentIndex(-1)


def _is_blank(field: QWidget) -> bool:
    if isinstance(field, QComboBox):
        return not field.currentText()
    line = field.focusProxy()
    return isinstance(line, QLineEdit) and not line.text()
