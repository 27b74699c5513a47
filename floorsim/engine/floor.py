"""The floor: `apply(command)` is the only way it changes."""

from collections.abc import Iterable
from typing import assert_never

from floorsim.engine import bounds, crosses, electronic, rules, trades
from floorsim.engine import commands as c
from floorsim.engine import events as e
from floorsim.engine.events import Event, Rank, Ruling
from floorsim.engine.state import Fill, FloorState
from floorsim.market.orders import Order, Side
from floorsim.market.prices import dollars
from floorsim.market.series import Series


class Floor(FloorState):
    def apply(self, command: c.Command) -> list[Event]:
        """Do a step and say what happened. A step in breach takes effect unless it is impossible."""
        self.now += 1
        events = self._dispatch(command)
        self._record_fills(events)
        for series in self.series.values():
            while order := series.stops and electronic.triggered(series, _prints(series, events)):
                released = electronic.submit(series, order, self.reading)
                self._record_fills(released)
                events += released
        return events

    def _dispatch(self, command: c.Command) -> list[Event]:
        match command:
            case c.Submit(order):
                return self._submit(order)
            case c.Cancel():
                return self._cancel(command.id)
            case c.QuoteAway(quote):
                self.series[self.key(quote.series)].quote_away(quote)
                return [e.AwayMoved(self.key(quote.series), quote)]
            case c.Respond():
                return self._respond(command)
            case c.Ask(official, series):
                self.current = self.current if series is None else series
                self.pits[self.current].ask(official, self.now)
                return [e.Asked(self.current, official)]
            case c.Wait(series):
                key = self.current if series is None else series
                self.pits[key].wait(self.now)
                return [e.Waited(key, self.pits[key].market())]
            case c.Disclose(ticket, disclosure):
                self._turn_to(ticket)
                self.pits[self.current].disclosures.setdefault((ticket, disclosure), self.now)
                return [e.Disclosed(ticket, disclosure)]
            case c.Show():
                return self._show(command)
            case c.Trade():
                return self._trade(command)
            case c.Cross():
                return self._cross(command)
            case c.Book():
                return self._book(command)
            case c.Decline(reason):
                return self._finish(reason)
            case c.Finish():
                return self._finish(None)
        assert_never(command)

    def _turn_to(self, ticket: str) -> None:
        self.current = self.key(self.tickets[ticket].series)

    def _breached(self, rulings: Iterable[Ruling], series: str | None = None) -> list[Event]:
        return [e.Breached(self.current if series is None else series, ruling) for ruling in rulings]

    def _submit(self, order: Order) -> list[Event]:
        key = self.key(order.series)
        if order.price is not None and (broken := list(bounds.tick(self.ticks, order.price))):
            return self._breached(broken, key)
        return electronic.submit(self.series[key], order, self.reading)

    def _cancel(self, order_id: str) -> list[Event]:
        for series in self.series.values():
            if order_id in series.stops:
                return [e.Cancelled(order_id, series.stops.pop(order_id).size)]
            if series.book.get(order_id):
                return [e.Cancelled(order_id, series.book.remove(order_id).left)]
        return [e.Refused(f"Nothing is left of {order_id} to cancel.")]

    def _respond(self, response: c.Respond) -> list[Event]:
        key = self.current if response.series is None else response.series
        prices = [price for price in (response.bid, response.offer) if price is not None]
        if broken := [ruling for price in prices for ruling in bounds.tick(self.ticks, price)]:
            return self._breached(broken, key)
        self.pits[key].hear(response, self.crowd[response.who], self.now)
        return [e.Responded(key, response)]

    def _show(self, show: c.Show) -> list[Event]:
        self._turn_to(show.ticket)
        ticket, pit = self.tickets[show.ticket], self.pits[self.current]
        size = show.size or self.balance(ticket)
        broken = [*bounds.tick(self.ticks, show.price), *bounds.terms(self, ticket, show.price, size)]
        if bounds.impossible(broken):
            return self._breached(broken)
        if not pit.exposures(ticket.id, show.price):
            broken += trades.backing_away(self, ticket)
        pit.show(ticket.id, show.price, self.balance(ticket) - size, self.now)
        return [e.Shown(ticket.id, show.price, size), *self._breached(broken)]

    def _trade(self, trade: c.Trade) -> list[Event]:
        self._turn_to(trade.ticket)
        ticket, series = self.tickets[trade.ticket], self.series[self.current]
        broken, upheld = trades.judge(self, trade)
        if bounds.impossible(broken):
            return self._breached(broken)
        if trades.cedes(self, trade):
            self.ceded |= {(ticket.id, trade.price)}
        side, party = ticket.side.other, trade.with_
        if party == c.BOOK:
            entries = {entry.order.id: entry for entry in series.book.displayed(side, trade.price)}
            fills = trades.book_fills(list(entries.values()), trade.size)
            done = [electronic.take(series, ticket.id, entries[each], size) for each, size in fills.items()]
            electronic.refresh(series, done)
            broken += self._met_in_the_book(done)
        else:
            in_crowd = party in self.crowd
            (self.pits[self.current].fill if in_crowd else series.fill_away)(party, side, trade.size)
            rank = Rank.CROWD if in_crowd else Rank.AWAY
            done = [electronic.traded(series, ticket.side, ticket.id, party, trade.price, trade.size, rank)]
        return [*done, *self._verdict(broken, upheld)]

    def _cross(self, cross: c.Cross) -> list[Event]:
        self._turn_to(cross.buy)
        broken, upheld = crosses.judge(self, cross)
        if bounds.impossible(broken) or not crosses.opposed(self.tickets[cross.buy], self.tickets[cross.sell]):
            return self._breached(broken)
        crossed = e.Crossed(self.current, cross.buy, cross.sell, cross.price, cross.size, cross.kind)
        return [crossed, *self._verdict(broken, upheld)]

    def _verdict(self, broken: list[Ruling], upheld: Ruling | None) -> list[Event]:
        return [e.Upheld(upheld)] if upheld and not broken else self._breached(broken)

    def _book(self, command: c.Book) -> list[Event]:
        self._turn_to(command.ticket)
        ticket = self.tickets[command.ticket]
        size = self.balance(ticket)
        if not size:
            return [e.Refused(f"You hold nothing more of {ticket.id} to book.")]
        if ticket.limit is not None and (broken := list(bounds.tick(self.ticks, ticket.limit))):
            return self._breached(broken)
        broken = list(trades.backing_away(self, ticket))
        self.booked |= {ticket.id}
        order = Order(ticket.id, ticket.side, size, ticket.limit, ticket.account, ticket.series, quote=False)
        events = electronic.submit(self.series[self.current], order, self.reading)
        if done := [event for event in events if isinstance(event, e.Traded)]:
            broken += trades.by_booking(self, ticket, done)
            broken += self._met_in_the_book(done)
        return [e.Booked(ticket.id, size), *events, *self._breached(broken)]

    def _met_in_the_book(self, done: list[e.Traded]) -> list[Ruling]:
        return [
            Ruling(rules.EXPOSE_BOOKED, f"Your own {t.buyer} and {t.seller} traded {t.size} at {dollars(t.price)}.")
            for t in done
            if t.buyer in self.tickets and t.seller in self.tickets
        ]

    def _finish(self, declined: c.Reason | None) -> list[Event]:
        self.finished = True
        breaches = [
            e.Breached(self.key(ticket.series), ruling)
            for ticket in self.tickets.values()
            for ruling in trades.backing_away(self, ticket)
        ]
        return [e.Finished(declined), *breaches]

    def _record_fills(self, events: list[Event]) -> None:
        for event in events:
            if isinstance(event, e.Execution):
                rank = event.rank if isinstance(event, e.Traded) else None
                parties = {Side.BUY: event.buyer, Side.SELL: event.seller}
                for side, party in parties.items():
                    if party in self.tickets:
                        self.fills[party] += (Fill(parties[side.other], event.price, event.size, rank),)


def _prints(series: Series, events: list[Event]) -> list[int]:
    return [event.price for event in events if isinstance(event, e.Execution) and event.series == series.key]
