"""What a crowd member says of his own accord: from his view of value, from what he wants, or to stand by his words."""

from msgspec import structs

from floorsim.engine.commands import Pass, Respond
from floorsim.engine.events import Shown
from floorsim.engine.state.auction import Role
from floorsim.engine.state.floor_state import FloorState
from floorsim.market.orders import Account, Side
from floorsim.market.tickets import Ticket
from floorsim.sim.dice import draw, pick
from floorsim.sim.situations.situation import Member, Want

_TOKEN_SIZE = 10


def quote(floor: FloorState, key: str, member: Member, value: int) -> Respond | None:
    """A member's answer to a request: each side on which he is not already bidding or offering."""
    ticks, auction, market = floor.ticks_of(key), floor.auctions[key], floor.best_market(key, _asker(floor, key))
    half = max(member.width // 2, 1)
    # He neither locks the market nor goes back to a price at which he has been filled.
    bids = [value - half, *([] if market.offer is None else [market.offer - 1])]
    offers = [value + half, *([] if market.bid is None else [market.bid + 1])]
    old_bid, old_offer = (auction.voices.get((member.id, side)) for side in Side)
    bid = ticks.down(min(*bids, old_bid.price - 1 if old_bid else value))
    offer = ticks.up(max(*offers, old_offer.price + 1 if old_offer else value))
    new_bid = None if (bid <= 0 and not floor.series[key].legs) or (old_bid and old_bid.left) else bid
    new_offer = None if old_offer and old_offer.left else offer
    if new_bid is None and new_offer is None:
        return None
    return Respond(member.id, member.appetite, new_bid, new_offer, member.together, account=member.account)


def take(floor: FloorState, member: Member, value: int, seed: int, ticket: Ticket, show: Shown) -> Respond | None:
    """A member's answer to a shown price, if it gives him the edge that he wants. A keen one may better it."""
    key, price = floor.key(ticket.series), show.price
    shown, side = ticket.side, ticket.side.other
    edge = price - value if side is Side.SELL else value - price
    wanted = member.width * (3 * draw(seed, member.draw_key, "edge", side) - 1) / 4
    voices = floor.auctions[key].voices
    voice, other_voice = voices.get((member.id, side)), voices.get((member.id, shown))
    against = floor.best_price(key, shown, ticket.broker)
    better = side.improve(price, floor.ticks_of(key))
    if member.keen and better > 0 and edge - abs(better - price) >= wanted and not side.within(against or 0, better):
        price = better
    already = voice is not None and (voice.price == price or (voice.left > 0 and shown.prefers(voice.price, price)))
    own_price = other_voice is not None and other_voice.left > 0 and side.within(other_voice.price, price)
    if edge < wanted or already or own_price:
        return None
    lot = _round_lot(member.appetite)
    appetite = max(member.appetite * pick((2, 3, 4), seed, member.draw_key, "size", side, price) // 4 // lot * lot, lot)
    size = appetite if member.together else min(appetite, show.size)
    return _one_side(member, side, price, size, together=member.together)


def speak_up(floor: FloorState, member: Member, want: Want, left: int, ticket: Ticket, price: int) -> Respond | None:
    """A member's response at a price that he wants, for the `left` contracts that he has yet to trade.

    When a broker shows both of his sides, the member joins the one on his own, to compete for the other.
    """
    key, side = floor.key(ticket.series), want.side
    opposite = (other for other in floor.working(ticket.broker) if other.side is not side and other.series == key)
    if left <= 0 or not side.within(price, want.price) or not any(map(floor.voice_of, opposite)):
        return None
    voice = floor.auctions[key].voices.get((member.id, side))
    if voice and voice.left and side.within(price, voice.price):
        return None
    return _one_side(member, side, price, left, together=want.together)


def stand_by(floor: FloorState, key: str, member: Member) -> Respond | None:
    """A member's repeat of his standing prices, if one is the crowd's best on its side."""
    market = floor.crowd_market(key, _asker(floor, key))
    standing = [voice for side in Side if (voice := floor.auctions[key].voices.get((member.id, side))) and voice.left]
    leading = [voice for voice in standing if voice.price == market.price(voice.side)]
    if not leading:
        return None
    account = None
    if member.role is Role.BROKER:
        account = Account.CUSTOMER if leading[0].customer else Account.FIRM
    if len(standing) == 2 and standing[0].left == standing[1].left:
        return Respond(member.id, standing[0].left, standing[0].price, standing[1].price, account=account)
    return structs.replace(_one_side(member, leading[0].side, leading[0].price, leading[0].left), account=account)


def last_resort(floor: FloorState, key: str, member: Member) -> Respond | Pass:
    """A maker with no view of value quotes a tick outside the screens. Anyone else passes."""
    screens, ticks = floor.screens(key), floor.ticks_of(key)
    spoken = any((member.id, side) in floor.auctions[key].voices for side in Side)
    if spoken or member.role is Role.BROKER or floor.series[key].legs or screens.bid is None or screens.offer is None:
        return Pass(member.id)
    low, high = sorted((screens.bid, screens.offer))
    return Respond(member.id, _TOKEN_SIZE, ticks.down(max(low - 1, 0)) or None, ticks.up(high + 1))


def _round_lot(appetite: int) -> int:
    if appetite >= 40:
        return 10
    return 5 if appetite >= 10 else 1


def _one_side(member: Member, side: Side, price: int, size: int, *, together: bool = False) -> Respond:
    bid, offer = (price, None) if side is Side.BUY else (None, price)
    return Respond(member.id, size, bid, offer, together, account=member.account)


def _asker(floor: FloorState, key: str) -> str | None:
    """The broker whose own prices a maker leaves out of the market: the one in the seat, if he is at this post."""
    return floor.seat if floor.is_at(floor.seat, key) else None
