"""What a crowd member with a view of value, a width and an appetite says."""

from floorsim.engine.commands import Respond
from floorsim.engine.events import Shown
from floorsim.engine.state import FloorState
from floorsim.market.orders import Side
from floorsim.training.dice import draw, pick
from floorsim.training.situation import Member


def quote(floor: FloorState, member: Member, value: int) -> Respond | None:
    """His answer to a request: each side on which he is not already bidding or offering."""
    ticks, pit, market = floor.ticks, floor.pits[floor.current], floor.best_market(floor.current)
    half = max(member.width // 2, 1)
    # He neither locks the market nor goes back to a price at which he has been filled.
    bids = [value - half, *([] if market.offer is None else [market.offer - 1])]
    offers = [value + half, *([] if market.bid is None else [market.bid + 1])]
    old_bid, old_offer = (pit.voices.get((member.id, side)) for side in Side)
    bid = ticks.down(max(min(*bids, old_bid.price - 1 if old_bid else value), 0))
    offer = ticks.up(max(*offers, old_offer.price + 1 if old_offer else value))
    new_bid = None if not bid or (old_bid and old_bid.left) else bid
    new_offer = None if old_offer and old_offer.left else offer
    if new_bid is None and new_offer is None:
        return None
    return Respond(member.id, member.appetite, new_bid, new_offer, member.together, account=member.account)


def take(floor: FloorState, member: Member, value: int, seed: int, show: Shown) -> Respond | None:
    """His answer to the broker's bid or offer: he takes it if it gives him the edge that he wants today."""
    shown, price = floor.tickets[show.ticket].side, show.price
    side, pit = shown.other, floor.pits[floor.current]
    edge = price - value if side is Side.SELL else value - price
    wanted = member.width * (3 * draw(seed, member.id, "edge", side) - 1) / 4
    voice, against = pit.voices.get((member.id, side)), pit.market().price(shown)
    already = voice is not None and (voice.price == price or (voice.left > 0 and shown.prefers(voice.price, price)))
    if edge < wanted or already or (against is not None and side.within(against, price)):
        return None
    lot = 10 if member.appetite >= 40 else 5 if member.appetite >= 10 else 1
    appetite = max(member.appetite * pick((2, 3, 4), seed, member.id, "size", side, price) // 4 // lot * lot, lot)
    bid, offer = (price, None) if side is Side.BUY else (None, price)
    return Respond(member.id, min(appetite, show.size), bid, offer, member.together, account=member.account)
