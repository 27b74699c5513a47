"""The equities desk's floor. It takes the same commands as the options floor, and applies none of its rules."""

from typing import Self

from floorsim.engine import commands as c
from floorsim.engine.equities import auctions, orders, rules
from floorsim.engine.equities.post import Post, Session
from floorsim.engine.events import AwayMoved, Cancelled, Event, Noted, Refused, Ruling
from floorsim.engine.floor import SECONDS_PER_STEP, Floor
from floorsim.market.prices import Ticks

STEPS = c.OrderCommand | c.QuoteAway | c.Open | c.Halt | c.EndOfDay | c.EquitiesCommand


class EquitiesFloor(Floor):
    """A floor for one stock. Its whole market is in `post`, and the inherited options state stays empty."""

    def __init__(self, post: Post) -> None:
        super().__init__({post.stock.key: post.stock.name}, {}, (), Ticks.ALL_PENNY)
        self.post = post

    def fork(self, *, hidden: bool = True, screens: bool = True) -> Self:
        clone = super().fork(hidden=hidden, screens=screens)
        clone.post = self.post.copy()
        return clone

    def apply(self, command: c.Command, at: float | None = None) -> list[Event]:
        self.now += 1
        self.clock = self.clock + SECONDS_PER_STEP if at is None else at
        post = self.post
        match command:
            case c.Submit(order):
                return orders.submit(post, order)
            case c.Cancel(name):
                if name not in post.entries:
                    return [Refused(f"Nothing is left of {name} to cancel.")]
                return [Cancelled(name, post.remove(name).left, rules.CHANGES)]
            case c.Replace(name, price, size):
                return orders.replace(post, name, price, size)
            case c.QuoteAway(quote):
                post.stock.quote_away(quote)
                return [AwayMoved(post.stock.key, quote)]
            case c.Open(price):
                return auctions.open_stock(post, price)
            case c.Close(price):
                return auctions.close_stock(post, price)
            case c.Halt():
                return self._stop_trading(Session.HALTED)
            case c.Pause():
                return self._stop_trading(Session.PAUSED)
            case c.Suspend():
                return self._stop_trading(Session.SUSPENDED)
            case c.Resume():
                return auctions.resume(post)
            case c.EndOfDay():
                post.session = Session.PRE_OPEN
                expired = orders.cancel(post, lambda order: not order.gtc, rules.CHANGES)
                return [Noted(Ruling(rules.CHANGES, "The day ends.")), *expired]
        if isinstance(command, STEPS):
            raise c.unhandled(command)
        return [Refused(f'"{c.verb(command)}" is a step of the options floor, and this is the equities desk.')]

    def _stop_trading(self, session: Session) -> list[Event]:
        current = self.post.session
        if current in (session, Session.CLOSED) or (session is Session.SUSPENDED and current is not Session.OPEN):
            return [Refused(f"The stock is {current.words}.")]
        self.post.session = session
        return [Noted(Ruling(rules.WAITING, f"The stock is {session.words}. Orders that arrive will wait."))]
