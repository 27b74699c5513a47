"""The floor: `apply(command)` is the only way it changes."""

from collections.abc import Iterable

from floorsim.engine import booking, bounds, crosses, trades
from floorsim.engine import commands as c
from floorsim.engine import events as e
from floorsim.engine.electronic import matching, opra, orders, system
from floorsim.engine.events import Event, Rank, Ruling
from floorsim.engine.state import Fill, FloorState
from floorsim.market.orders import Order, Side
from floorsim.market.series import Phase

SECONDS_PER_STEP = 2
_READY = Phase.READY


class Floor(FloorState):
    def apply(self, command: c.Command, at: float | None = None) -> list[Event]:
        """Do a step, at so many seconds, and say what happened. A breach takes effect unless it is impossible."""
        self.now += 1
        self.clock = self.clock + SECONDS_PER_STEP if at is None else at
        if type(command) is c.Submit:  # the two busiest steps skip the long match below
            events = self._submit(command.order)
        elif type(command) is c.Cancel:
            events = self._cancel(command.id)
        else:
            events = self._dispatch(command)
        for series in self.listed:
            if self.tripped or series.stops or series.collars or series.phase is _READY or not series.active:
                system.settle(self, series, events)
        for series in self.listed:
            if series.book.moved or series.away:
                opra.publish(series)
        if self.tickets:
            self._record_fills(events)
        return events

    def _dispatch(self, command: c.Command) -> list[Event]:
        assert not isinstance(command, c.Submit | c.Cancel)
        match command:
            case c.Replace():
                return self._replace(command)
            case c.Respond():
                return self._respond(command)
            case c.Ask(official, series):
                self.current = self.current if series is None else series
                self.pits[self.current].ask(official, self.now)
                self.series[self.current].active = self.series[self.current].book.moved = True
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
            case c.Book() | c.Unbook() | c.Rebook():
                self._turn_to(command.ticket)
                events, broken = booking.apply(self, command)
                return events + self._breached(broken)
            case c.Decline(reason):
                return self._finish(reason)
            case c.Finish():
                return self._finish(None)
        return system.apply(self, command)

    def _turn_to(self, ticket: str) -> None:
        self.current = self.key(self.tickets[ticket].series)

    def _breached(self, rulings: Iterable[Ruling], series: str | None = None) -> list[Event]:
        return [e.Breached(self.current if series is None else series, ruling) for ruling in rulings]

    def _submit(self, order: Order) -> list[Event]:
        series = self.series[self.first if order.series is None else order.series]
        if order.price is not None and not self.ticks.allows(order.price):
            return self._breached(bounds.tick(self.ticks, order.price), series.key)
        return orders.submit(self, series, order)

    def _cancel(self, order_id: str) -> list[Event]:
        for series in self.listed:
            if cancelled := orders.cancel(series, order_id):
                return [cancelled]
        return [e.Refused(f"Nothing is left of {order_id} to cancel.")]

    def _replace(self, command: c.Replace) -> list[Event]:
        for series in self.series.values():
            if order := orders.find(series, command.id):
                if command.price is not None and not self.ticks.allows(command.price):
                    return self._breached(bounds.tick(self.ticks, command.price), series.key)
                return orders.replace(self, series, order, command.price, command.size)
        return [e.Refused(f"Nothing is left of {command.id} to replace.")]

    def _closed(self) -> list[Event]:
        phase = self.series[self.current].phase
        why = "Trading is halted" if phase is Phase.HALTED else "The series has not opened"
        return [] if phase is Phase.OPEN else [e.Refused(f"{why}, so nothing can trade.")]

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
        if closed := self._closed():
            return closed
        broken, upheld = trades.judge(self, trade)
        if bounds.impossible(broken):
            return self._breached(broken)
        if trades.cedes(self, trade):
            self.ceded |= {(ticket.id, trade.price)}
        side, party = ticket.side.other, trade.with_
        if party == c.BOOK:
            entries = {entry.order.id: entry for entry in series.book.displayed(side, trade.price)}
            fills = trades.book_fills(list(entries.values()), trade.size)
            done = []
            for each, size in fills.items():
                rank = Rank.BOOK_CUSTOMER if entries[each].order.is_customer else Rank.BOOK_DEALER
                done.append(matching.take(self, series, ticket.id, entries[each], size, rank))
                series.book.refresh(each)
            broken += booking.met_in_the_book(self, done)
        else:
            in_crowd = party in self.crowd
            (self.pits[self.current].fill if in_crowd else series.fill_away)(party, side, trade.size)
            rank = Rank.CROWD if in_crowd else Rank.AWAY
            done = [matching.traded(series, ticket.side, ticket.id, party, trade.price, trade.size, rank)]
        return [*done, *self._verdict(broken, upheld)]

    def _cross(self, cross: c.Cross) -> list[Event]:
        self._turn_to(cross.buy)
        if closed := self._closed():
            return closed
        broken, upheld = crosses.judge(self, cross)
        if bounds.impossible(broken) or not crosses.opposed(self.tickets[cross.buy], self.tickets[cross.sell]):
            return self._breached(broken)
        crossed = e.Crossed(self.current, cross.buy, cross.sell, cross.price, cross.size, cross.kind)
        return [crossed, *self._verdict(broken, upheld)]

    def _verdict(self, broken: list[Ruling], upheld: Ruling | None) -> list[Event]:
        return [e.Upheld(upheld)] if upheld and not broken else self._breached(broken)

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
