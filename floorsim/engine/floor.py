"""The floor: `apply(command)` is the only way it changes."""

from collections.abc import Callable
from typing import Any, Self, get_args

from floorsim.engine import commands as c
from floorsim.engine import events as e
from floorsim.engine.broker import clients, ledger, steps
from floorsim.engine.electronic import opra, orders, system
from floorsim.engine.events import Event
from floorsim.engine.outcry import bounds, members
from floorsim.engine.state import FloorState
from floorsim.market.series import Phase, Series

SECONDS_PER_STEP = 2
_READY = Phase.READY
_WORDS = frozenset((c.Respond, c.Pass, c.Wait, c.Disclose, c.Show, c.TakeDown, c.StandBy, c.Decline, c.Finish))


class Floor(FloorState):
    def apply(self, command: c.Command, at: float | None = None) -> list[Event]:
        """Do a step, at so many seconds, and say what happened. A breach takes effect unless it is impossible."""
        self.now += 1
        self.clock = self.clock + SECONDS_PER_STEP if at is None else at
        events = _HANDLERS[type(command)](self, command)
        if self.holders:
            ledger.follow(self, events)
        for series in self.series.values():
            if self.tripped or series.stops or series.collars or series.phase is _READY or not series.active:
                self._settle(command, events)
                break
        for series in self.series.values():
            if series.book.moved or series.away:
                opra.publish(series)
        return events

    def after(self, command: c.Command, at: float | None = None) -> tuple[Self, list[Event]]:
        """The floor that a step would leave, and its events. The two floors share any screens that it cannot change."""
        twin = self.fork(screens=self.may_change_screens(command))
        return twin, twin.apply(command, at)

    def _settle(self, command: c.Command, events: list[Event]) -> None:
        """Add what a step sets off. The ledger is already up to date, so a stop meets posted prices as they now are."""
        if type(command) in _WORDS and not any(series.posted for series in self.series.values()):
            return
        recorded = len(events)
        system.settle(self, events)
        if self.holders and (set_off := events[recorded:]):
            ledger.follow(self, set_off)
            events[recorded:] = set_off

    def may_change_screens(self, command: c.Command) -> bool:
        if any(broker.posted for broker in self.brokers.values()):
            return True
        if isinstance(command, c.Show):
            return command.screen
        if isinstance(command, c.Ask):
            return not all(series.active for series in self.series.values())
        if isinstance(command, c.Cross) or (isinstance(command, c.Trade) and command.with_ in self.crowd):
            return self._a_print_may_move_them()
        return type(command) not in _WORDS

    def _a_print_may_move_them(self) -> bool:
        """Whether a trade in the crowd could reach the book: by a leg, a stop, or a booked ticket that it cancels."""
        idle = all(
            x.active and x.phase is Phase.OPEN and not (x.legs or x.stops or x.collars) for x in self.series.values()
        )
        return not idle or any(broker.booked for broker in self.brokers.values())


def _submit(floor: FloorState, step: c.Submit) -> list[Event]:
    order = step.order
    series = floor.series[floor.first if order.series is None else order.series]
    if order.price is not None and not floor.ticks.allows(order.price):
        return _off_tick(floor, series, order.party, order.price)
    return orders.submit(floor, series, order)


def _cancel(floor: FloorState, step: c.Cancel) -> list[Event]:
    for series in floor.series.values():
        if cancelled := orders.cancel(series, step.id):
            return [cancelled]
    return [e.Refused(f"Nothing is left of {step.id} to cancel.")]


def _replace(floor: FloorState, step: c.Replace) -> list[Event]:
    for series in floor.series.values():
        if order := orders.find(series, step.id):
            if step.price is not None and not floor.ticks.allows(step.price):
                return _off_tick(floor, series, order.party, step.price)
            return orders.replace(floor, series, order, step.price, step.size)
    return [e.Refused(f"Nothing is left of {step.id} to replace.")]


def _off_tick(floor: FloorState, series: Series, who: str, price: int) -> list[Event]:
    return [e.Breached(who, series.key, ruling) for ruling in bounds.tick(floor.ticks, price)]


def _wrong_venue(_: FloorState, step: c.EquitiesCommand) -> list[Event]:
    return [e.Refused(f'"{c.verb(step)}" is a step of the equities desk, and this is the options floor.')]


_HANDLERS: dict[type, Callable[[FloorState, Any], list[Event]]] = {
    c.Submit: _submit,
    c.Cancel: _cancel,
    c.Replace: _replace,
    **dict.fromkeys(get_args(c.SystemCommand), system.apply),
    **dict.fromkeys(get_args(c.DeskCommand), clients.apply),
    **dict.fromkeys(get_args(c.CrowdCommand), members.apply),
    **dict.fromkeys(get_args(c.BrokerCommand), steps.apply),
    **dict.fromkeys(get_args(c.EquitiesCommand), _wrong_venue),
}
