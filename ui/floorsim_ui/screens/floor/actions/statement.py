"""The Disclose form's second row, for a trainee who must state the order in full. It starts blank."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from floorsim.engine import commands as c
from floorsim.market.orders import Side
from floorsim.sim.talk import statements
from floorsim.sim.talk.errors import UnreadableError
from floorsim.sim.talk.lexicon import figures
from floorsim.sim.views.view import TicketView
from floorsim.sim.wording.floor_words import CONTINGENCIES
from floorsim_ui.kit.fields import text_field
from floorsim_ui.kit.widgets import STRETCH, chooser, row


class Statement(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.side = chooser("which way?", [side.value for side in Side])
        self.side.setPlaceholderText("which way?")
        self.contingency = chooser("Order type", ["no order type", *CONTINGENCIES.values()])
        self.size_field = text_field("how many?", placeholder="how many?", width=90)
        self.price = text_field("what price?", placeholder='price, or "market"', width=140)
        self.above = text_field("stock at or above", placeholder="stock at or above", width=130)
        self.below = text_field("stock at or below", placeholder="stock at or below", width=130)
        self._of_order: list[QWidget] = [self.side, self.size_field, self.price]
        self._of_terms: list[QWidget] = [self.contingency, self.above, self.below]
        self._texts = (self.size_field, self.price, self.above, self.below)
        self.setLayout(row(*self._of_order, *self._of_terms, STRETCH))
        for choice in (self.side, self.contingency):
            choice.currentIndexChanged.connect(self.changed)
        for text in self._texts:
            text.textChanged.connect(self.changed)

    def begin(self) -> list[QWidget]:
        """Show the row, blank, and return its fields in order."""
        self.side.setCurrentIndex(-1)
        self.contingency.setCurrentIndex(0)
        for text in self._texts:
            text.clear()
        self.ask_for(terms=False)
        self.show()
        return [*self._of_order, *self._of_terms]

    def ask_for(self, *, terms: bool) -> None:
        for field in (*self._of_order, *self._of_terms):
            field.setVisible((field in self._of_terms) == terms)

    def command(self, held: TicketView, kind: c.Disclosure) -> c.Disclose:
        """The disclosure as filled in. Raises UnreadableError, with the crowd's question."""
        ticket = held.ticket
        if kind is c.Disclosure.TERMS:
            order_type = (None, *CONTINGENCIES)[self.contingency.currentIndex()]
            above, below = (figures.read_price(x.text()) if x.text().strip() else None for x in self._texts[2:])
            terms = c.Disclose(ticket.id, kind, type=order_type, stock_above=above, stock_below=below)
            return statements.checked_terms(terms, held)
        size, said = self.size_field.text().strip(), self.price.text().strip().casefold()
        if self.side.currentIndex() < 0 or not size or not said:
            raise UnreadableError(statements.WHICH_WAY)
        if said in ("market", "the market", "mkt"):
            price = None
        elif ticket.legs and any(character.isalpha() for character in said):
            price = figures.read_net(said)
        else:
            price = ticket.pays(figures.read_price(said))
        order = c.Disclose(ticket.id, kind, Side(self.side.currentText()), figures.read_size(size), price)
        return statements.plain(order, held)
