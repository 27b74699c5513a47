"""Any floor, drawn large: its tickets and its pit, with the ladder and the book beside them."""

from itertools import zip_longest

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QWidget

from floorsim.market.prices import dollars, market_text
from floorsim.sim.views.view import FloorView, SeriesView, TicketView
from floorsim.sim.wording import floor_words
from floorsim_ui.kit import theme
from floorsim_ui.plain_text import floor_text
from floorsim_ui.screens.floor.crowd.pit import Pit
from floorsim_ui.screens.large import floor_grids
from floorsim_ui.screens.large.large_grids import LargeGrids
from floorsim_ui.screens.large.large_text import LargeText, unit
from floorsim_ui.screens.large.scenes import Words

_MOST_TICKETS = 3
_MARKET, _GAP, _ROW, _TICKET = 470, 12, 29, 23  # pixels, at 1280 by 720
_LEAST_ZOOM, _LARGEST_ZOOM = 1.4, 2
_PLACE, _QUOTED_PLACE, _PIT_HEIGHT, _LEAST_WIDTH = 84, 104, 200, 380  # in the pit's own pixels
_ONE_ROW = 6  # members


class LargeFloor(QWidget):
    """Draws whatever its view holds, the members' names included. The `pit` stands still unless it is told to move."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("The floor")
        self.view: FloorView | None = None
        self._remark = ""
        self.facts, self.market = LargeText("The series", 22), LargeGrids("The ladder and the book")
        self.tickets = [LargeText(f"Ticket {number + 1}") for number in range(_MOST_TICKETS)]
        self.pit = Pit(on_panel=False)
        self.pit.setMinimumSize(1, 1)
        self.pit.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        for part in (self.facts, *self.tickets, self.pit, self.market):
            part.setParent(self)

    def show_view(self, view: FloorView, remark: str = "") -> None:
        """Shows the view's current series, with any remark in place of the stock's price."""
        self.view, self._remark = view, remark
        self._arrange()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def _arrange(self) -> None:
        if (view := self.view) is None:
            return
        series, scale = view.series[view.current], unit(self)
        gap, beside = round(_GAP * scale), round(min(_MARKET * scale, self.width() * 0.43))
        width = self.width() - beside - gap
        self.facts.write([Words(_facts(view, series, self._remark), theme.tokens().muted)])
        line = self.facts.height_within(self.width(), round(34 * scale))
        self.facts.setGeometry(0, 0, self.width(), line)
        spans = len(view.tickets) >= _MOST_TICKETS or any(held.ticket.legs for held in view.tickets)
        top = line + self._place_tickets(
            view, QRect(0, line, self.width() if spans else width, self.height() // 4), gap
        )
        market_top = top if spans else line
        self.pit.setGeometry(0, top, width, self.height() - top)
        self._show_pit(view, series)
        self.market.setGeometry(self.width() - beside, market_top, beside, self.height() - market_top)
        rows = round(self.market.height() / (_ROW * scale))
        voices = bool(view.crowd) and not self.pit.quotes_on_cards
        self.market.draw(floor_grids.market(view, series, rows, voices=voices))

    def _place_tickets(self, view: FloorView, room: QRect, gap: int) -> int:
        """Writes a few tickets side by side, chosen from the live ones in this series first. Returns their height."""
        chosen = sorted(view.tickets, key=lambda x: (bool(x.ending), x.ticket.series != view.current))[:_MOST_TICKETS]
        shown = [held for held in view.tickets if held in chosen]
        across = room.width() // max(len(shown), 1)
        for text, held in zip_longest(self.tickets, shown):
            text.largest = _TICKET
            text.write(ticket_words(view, held) if held else ())
        size = min(text.pixels_within(across - gap, room.height()) for text in self.tickets)
        for text in self.tickets:
            text.largest = size / unit(self)
        height = max(text.height_within(across - gap, room.height()) for text in self.tickets)
        for number, text in enumerate(self.tickets):
            text.setGeometry(room.left() + number * across, room.top(), across - gap, height)
        return height

    def _show_pit(self, view: FloorView, series: SeriesView) -> None:
        """The pit's type is never less than legible. Where the quotes then miss the cards, the market lists them."""
        pit, scale, members = self.pit, unit(self), len(view.crowd)
        fitting = min(pit.width() / max(_PLACE * members, _LEAST_WIDTH), pit.height() / _PIT_HEIGHT)
        roomy = min(pit.width() / max(_QUOTED_PLACE * members, _LEAST_WIDTH), pit.height() / (_PIT_HEIGHT + 40))
        pit.quotes_on_cards = members <= _ONE_ROW and roomy >= (_LEAST_ZOOM + 0.2) * scale
        zoom = max(min(roomy if pit.quotes_on_cards else fitting, _LARGEST_ZOOM * scale), _LEAST_ZOOM * scale)
        pit.show_series(view, series)
        pit.magnify(max(round(zoom * 8) / 8, 1))


def ticket_words(view: FloorView, held: TicketView) -> list[Words]:
    t, ticket = theme.tokens(), held.ticket
    elsewhere = ticket.series and ticket.series != view.current and not ticket.legs
    notes = [view.series[ticket.series].name] if ticket.series and elsewhere else []
    notes += [floor_text.origin(ticket), *floor_text.small_print(ticket, floor_words.series_names(view.series))]
    progress = held.ending or (f"{held.filled} filled" if held.filled else "")
    return [
        Words(f"{ticket.id}: {floor_text.terms(ticket)}", t.side(ticket.side), 1.1, True),
        Words(". ".join(filter(None, (*notes, progress))), scale=0.88),
    ]


def _facts(view: FloorView, series: SeriesView, remark: str) -> str:
    market = f"{'Net' if series.legs else 'NBBO'} {market_text(series.nbbo.bid, series.nbbo.offer)}"
    price = view.stock_of(series.key)
    stock = "" if price is None else f"{'Index' if view.index else 'Stock'} {dollars(price)}"
    more = f"{len(view.tickets)} tickets in all" if len(view.tickets) > _MOST_TICKETS else ""
    facts = series.name, series.phase or market, f"MPV {view.ticks.describe()}", remark or stock, more
    return "  ·  ".join(filter(None, facts))
