"""The trades that makers do with one another in a shift, in a series in which no broker has or will have an order."""

from floorsim.engine import commands as c
from floorsim.engine import events as e
from floorsim.engine.outcry import members
from floorsim.engine.state.auction import Role
from floorsim.market.orders import Side
from floorsim.sim.crowd import live_market, positions
from floorsim.sim.dice import Dice
from floorsim.sim.journal.history import Moment
from floorsim.sim.situations.situation import Situation

_PERCENT = 15  # of beats


def after(situation: Situation, beat: Moment, number: int) -> tuple[c.Respond, ...]:
    """A maker's bid or offer after a beat of the market, and another's taking it; or nothing, as on most beats.

    The maker with the longer position is the seller. The price is inside every market, so that nobody is passed over.
    """
    floor, post = beat.floor, getattr(beat.step, "post", None) or 1
    situation = situation.at_post(post)
    dice = Dice(situation.seed, "business", number)
    if not dice.chance(_PERCENT):
        return ()
    keys = _free_series(situation, beat)
    makers = [each for each in situation.crowd if each.role is not Role.BROKER]
    if not keys or len(makers) < 2:
        return ()
    key, side, size = dice.pick(keys), dice.pick(list(Side)), dice.between(5, 30, 5)
    buyer, seller = sorted(dice.shuffled(makers)[:2], key=lambda each: positions.position(beat, key, each.id))
    price = floor.ticks.up(max(live_market.values(situation, floor.stocks[post] or 0)[key], 1))
    bid, offer = c.Respond(buyer.id, size, bid=price, series=key), c.Respond(seller.id, size, offer=price, series=key)
    spoken = (bid, offer) if side is Side.BUY else (offer, bid)
    if not floor.best_market(key, None).inside(price):
        return ()
    trial = floor.fork()
    if any(isinstance(event, e.Breached) for each in spoken for event in trial.apply(each)):
        return ()
    meet = c.Meet(seller.id, buyer.id, price, size)
    return () if members.meeting_faults(trial, key, meet) else spoken


def _free_series(situation: Situation, moment: Moment) -> list[str]:
    """The single series in which a print can touch no ticket."""
    floor = moment.floor
    touched = {floor.key(ticket.series) for ticket in situation.tickets if not ticket.legs}
    touched |= {leg.series for ticket in situation.tickets for leg in ticket.legs}
    return [key for key in situation.series if key not in touched]
