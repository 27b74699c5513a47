"""The floor: `apply(command)` is the only way it changes."""

from collections.abc import Iterable
from typing import Self

from msgspec import structs

from floorsim.engine import booking, bounds, desk, duties, executions, print_throughs, trades
from floorsim.engine import commands as c
from floorsim.engine import events as e
from floorsim.engine.electronic import opra, orders, system
from floorsim.engine.events import Event, Ruling
from floorsim.engine.state import FloorState
from floorsim.market.orders import Order
from floorsim.market.series import Phase
from floorsim.market.tickets import Ticket

SECONDS_PER_STEP = 2
_READY = Phase.READY
_WORDS = frozenset((c.Respond, c.Pass, c.Wait, c.Disclose, c.Show, c.TakeDown, c.StandBy, c.Decline, c.Finish))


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
            if type(command) in _WORDS:
                return events
        for series in self.listed:
            if self.tripped or series.stops or series.collars or series.phase is _READY or not series.active:
                system.settle(self, series, events)
        for series in self.listed:
            if series.book.moved or series.away:
                opra.publish(series)
        if self.tickets:
            desk.follow(self, events)
        return events

    def after(self, command: c.Command, at: float | None = None) -> tuple[Self, list[Event]]:
        """The floor that a step would leave, and its events. Words change no screen, so the two floors share them."""
        words = type(command) in _WORDS or (type(command) is c.Ask and all(each.active for each in self.listed))
        twin = self.fork(screens=not words)
        return twin, twin.apply(command, at)

    def _dispatch(self, command: c.Command) -> list[Event]:
        assert not isinstance(command, c.Submit | c.Cancel)
        match command:
            case c.Replace():
                return self._replace(command)
            case c.Respond():
                return self._respond(command)
            case c.Pass(who, out, series):
                key = self.current if series is None else series
                if out:
                    self.pits[key].withdraw(who)
                return [e.Passed(key, who, out)]
            case c.Ask(official, series):
                self.current = self.current if series is None else series
                self.pits[self.current].ask(official, self.now)
                if not self.series[self.current].active:
                    self.series[self.current].activate()
                return [e.Asked(self.current, official)]
            case c.Wait(series):
                self.current = self.current if series is None else series
                self.pits[self.current].wait(self.now)
                return [e.Waited(self.current, self.pits[self.current].market())]
            case c.StandBy():
                return []
            case c.Decline(reason):
                return self._finish(reason)
            case c.Finish():
                return self._finish(None)
        if isinstance(command, c.EquitiesCommand):
            return [e.Refused(f'"{c.verb(command)}" is a step of the equities desk, and this is the options floor.')]
        if isinstance(command, c.TicketCommand):
            return self._for_ticket(command)
        return desk.apply(self, command) if isinstance(command, c.DeskCommand) else system.apply(self, command)

    def _for_ticket(self, command: c.TicketCommand) -> list[Event]:
        names = (command.sell, command.buy) if isinstance(command, c.Cross) else (command.ticket,)
        if missing := [name for name in names if name not in self.tickets]:
            return [e.Refused(f"{missing[0]} has not reached you yet.")]
        ticket = self.tickets[names[-1]]
        self.current = self.key(ticket.series)
        match command:
            case c.Disclose(_, disclosure):
                self.pits[self.current].disclosures.setdefault((ticket.id, disclosure), self.now)
                return [e.Disclosed(ticket.id, disclosure)]
            case c.Show():
                return self._show(ticket, command)
            case c.TakeDown():
                owed = list(trades.backing_away(self, ticket))
                self.posted -= {ticket.id}
                self.pits[self.current].showings.pop(ticket.id, None)
                return [e.TakenDown(ticket.id), *self._breached(owed)]
            case c.Refuse():
                return self._refuse(ticket, command.reason)
            case c.Trade() | c.Cross():
                events, (broken, upheld) = executions.apply(self, command)
                return [*events, *([e.Upheld(upheld)] if upheld and not broken else self._breached(broken))]
        events, broken = booking.apply(self, command)
        return events + self._breached(broken)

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

    def _respond(self, response: c.Respond) -> list[Event]:
        key = self.current if response.series is None else response.series
        if response.net is not None:
            held = [ticket for ticket in self.tickets.values() if ticket.legs]
            ticket = next((ticket for ticket in held if ticket.series == key), held[0] if held else None)
            if ticket is None:
                return [e.Refused(f"{response.who} names a net, and you hold no complex order.")]
            key, quoted = self.key(ticket.series), {ticket.side.other.noun: ticket.pays(response.net)}
            response = structs.replace(response, net=None, **quoted)
        prices = [price for price in (response.bid, response.offer) if price is not None]
        if broken := [ruling for price in prices for ruling in bounds.tick(self.ticks_of(key), price)]:
            return self._breached(broken, key)
        self.pits[key].hear(response, self.crowd[response.who], self.now)
        return [e.Responded(key, response)]

    def _show(self, ticket: Ticket, show: c.Show) -> list[Event]:
        pit, price, size = self.pits[self.current], ticket.pays(show.price), show.size or self.balance(ticket)
        broken = [*bounds.tick(self.ticks_of(ticket.series), price), *bounds.terms(self, ticket, price, size)]
        if bounds.impossible(broken):
            return self._breached(broken)
        if not pit.exposures(ticket.id, price):
            broken += trades.backing_away(self, ticket)
        broken += duties.showing(self, ticket, screen=show.screen)
        pit.show(ticket.id, price, self.balance(ticket) - size, self.now)
        if show.screen:
            self.posted |= {ticket.id}
        return [e.Shown(ticket.id, price, size), *self._breached(broken)]

    def _refuse(self, ticket: Ticket, reason: c.Ground) -> list[Event]:
        if not self.balance(ticket) and not self.in_book(ticket):
            return [e.Refused(f"Nothing is left of {ticket.id} to hand back.")]
        owed = [*trades.backing_away(self, ticket), *duties.unvocalised(self, ticket, once_shown=True)]
        objection = duties.objections(self, ticket).get(reason)
        events = [e.HandedBack(ticket.id, reason), *desk.close(self, ticket, "you handed it back")]
        return [*events, *([e.Upheld(objection)] if objection else self._breached(owed))]

    def _finish(self, declined: c.Reason | None) -> list[Event]:
        self.finished = True
        breaches = [
            e.Breached(self.key(ticket.series), ruling)
            for ticket in self.tickets.values()
            for duty in (trades.backing_away, duties.leaving, print_throughs.unpaid)
            for ruling in duty(self, ticket)
        ]
        return [e.Finished(declined), *breaches]
