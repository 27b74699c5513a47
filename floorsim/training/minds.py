"""What a crowd member with a view of value, a width and an appetite says."""

from floorsim.engine.commands import Respond
from floorsim.engine.events import Shown
from floorsim.engine.state import FloorState
from floorsim.market.orders import Side
from floorsim.training.dice import draw, pick
from floorsim.training.situation import Member


def quote(floor: FloorState, key: str, member: Member, value: int) -> Respond | None:
    """His answer to a request: each side on which he is not already bidding or offering."""
    ticks, pit, market = floor.ticks_of(key), floor.pits[key], floor.best_market(key)
    half = max(member.width // 2, 1)
    # He neither locks the market nor goes back to a price at which he has been filled.
    bids = [value - half, *([] if market.offer is None else [market.offer - 1])]
    offers = [value + half, *([] if market.bid is None else [market.bid + 1])]
    old_bid, old_offer = (pit.voices.get((member.id, side)) for side in Side)
    bid = ticks.down(min(*bids, old_bid.price - 1 if old_bid else value))
    offer = ticks.up(max(*offers, old_offer.price + 1 if old_offer else value))
    new_bid = None if (bid <= 0 and not floor.series[key].legs) or (old_bid and old_bid.left) else bid
    new_offer = None if old_offer and old_offer.left else offer
    if new_bid is None and new_offer is None:
        return None
    return Respond(member.id, member.appetite, new_bid, new_offer, member.together, account=member.account)


def take(floor: FloorState, member: Member, value: int, seed: int, show: Shown) -> Respond | None:
    """He takes the broker's price if it gives him the edge that he wants today. If he is keen, he may better it."""
    ticket, price = floor.tickets[show.ticket], show.price
    shown, side, pit = ticket.side, ticket.side.other, floor.pit_of(ticket)
    edge = price - value if side is Side.SELL else value - price
    wanted = member.width * (3 * draw(seed, member.mind, "edge", side) - 1) / 4
    voice, against = pit.voices.get((member.id, side)), floor.best_market(floor.key(ticket.series)).price(shown)
    better = side.improve(price, floor.ticks_of(ticket.series))
    if member.keen and better > 0 and edge - abs(better - price) >= wanted and not side.within(against or 0, better):
        price = better
    already = voice is not None and (voice.price == price or (voice.left > 0 and shown.prefers(voice.price, price)))
    rival = pit.market().price(shown)
    if edge < wanted or already or (rival is not None and side.within(rival, price)):
        return None
    lot = 10 if member.appetite >= 40 else 5 if member.appetite >= 10 else 1
    appetite = max(member.appetite * pick((2, 3, 4), seed, member.mind, "size", side, price) // 4 // lot * lot, lot)
    bid, offer = (price, None) if side is Side.BUY else (None, price)
    size = appetite if member.together else min(appetite, show.size)
    return Respond(member.id, size, bid, offer, member.together, account=member.account)
