"""The live floor. Every few seconds the stock moves, and the screens follow it. All of it comes from the seed."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import accumulate
from math import sqrt

from msgspec import structs

from floorsim.engine import commands as c
from floorsim.engine.outcry.complex.legs import net
from floorsim.engine.outcry.members import withdrawal_faults
from floorsim.engine.state.floor_state import FloorState
from floorsim.market.orders import AwayQuote, Order, Side
from floorsim.market.tickets import THE_BROKER
from floorsim.sim.crowd import pricing
from floorsim.sim.dice import Dice, draw, pick
from floorsim.sim.situations.situation import LONGEST_SHIFT, Member, Situation

BEAT = 10  # seconds
_TRADING_SECONDS_A_YEAR = 252 * 23_400
_ORDERS_PERCENT = 20  # of beats, in which a Customer's order reaches the book


def stock_at(situation: Situation, beat: int) -> int:
    path = _path(situation.seed, situation.stock or 0, situation.volatility)
    return path[min(beat, len(path) - 1)]


def values(situation: Situation, stock: int) -> dict[str, int]:
    return dict(_values(tuple(situation.series.items()), stock, situation.months, situation.volatility))


@lru_cache(64)  # each maker in a pit values each series at every step
def _values(names: tuple[tuple[str, str], ...], stock: int, months: int, volatility: int) -> dict[str, int]:
    return pricing.values(dict(names), stock, months, volatility)


def value_to(situation: Situation, floor: FloorState, key: str, member: Member) -> int | None:
    """What a member thinks a series or a strategy is worth now."""
    if not situation.volatility:
        return member.value
    return _fair(situation, floor, key) + member.lean


def in_series(situation: Situation, key: str, member: Member) -> Member:
    """The member with his appetite for one series, which on a live floor differs from series to series."""
    if not situation.volatility:
        return member
    quarters = pick((2, 3, 4, 6), situation.seed, member.draw_key, key)
    return structs.replace(member, appetite=max(member.appetite * quarters // 20 * 5, 1))


def move(situation: Situation, floor: FloorState, beat: int, pushed: int = 0, post: int | None = None) -> c.Reprice:
    """One post's move at a beat. News or the instructor may have `pushed` the stock so far from its path."""
    situation = situation.at_post(post or 1)
    stock = max(stock_at(situation, beat) + pushed, 1)
    moved = repricing(situation, floor, stock)
    arriving = _new_customer_order(situation, floor, beat, values(situation, stock))
    if post:  # an id is unique on the whole floor
        arriving = (structs.replace(order, id=f"{order.id}P{post}") for order in arriving)
    return structs.replace(moved, orders=(*moved.orders, *arriving), post=post)


def repricing(situation: Situation, floor: FloorState, stock: int) -> c.Reprice:
    """The screens with the stock at a price. Makers and away markets keep their first distance from fair value."""
    situation = situation.at_post(floor.post_where(THE_BROKER))
    start, now = values(situation, stock_at(situation, 0)), values(situation, stock)

    def moved(series: str | None, side: Side, price: int | None) -> int | None:
        if price is None:
            return None
        price += now[floor.key(series)] - start[floor.key(series)]
        return floor.ticks.down(max(price, 0)) if side is Side.BUY else floor.ticks.up(max(price, 1))

    def stands(quote: Order) -> bool:
        entry = floor.series_named(quote.series).book.orders.get(quote.id)
        return entry is not None and entry.price == quote.price

    def requoted(old: AwayQuote) -> AwayQuote:
        return structs.replace(old, **{side.noun: moved(old.series, side, old.price(side)) for side in Side})

    quotes = (structs.replace(q, price=moved(q.series, q.side, q.price)) for q in situation.book if q.is_quote)
    away = (q for q in map(requoted, situation.away) if q != floor.series_named(q.series).away.get(q.id))
    return c.Reprice(stock, tuple(quote for quote in quotes if not stands(quote)), tuple(away))


def stale(situation: Situation, floor: FloorState) -> Iterator[c.Pass]:
    """The withdrawal of each price that has lost its edge to the stock, or that the screens have reached.

    A member stays while that would be backing away.
    """
    members = {member.id: member for member in situation.crowd}
    for key in dict.fromkeys(floor.key(ticket.series) for who in floor.brokers for ticket in floor.working(who)):
        if not floor.auctions[key].voices:
            continue
        fair, screens = _fair(situation, floor, key), floor.screens(key)
        for voice in floor.auctions[key].voices.values():
            if voice.broker:
                continue
            member, screen = members[voice.party], screens.price(voice.side.other)
            passed = screen is not None and voice.side.within(screen, voice.price)
            no_edge = voice.side.rank(fair + member.lean - voice.price) > member.width // 2
            if floor.terms.quote_life and not passed and any(voice in floor.takers(x) for x in floor.working()):
                continue  # the move may have lapsed the quote, but that frees nobody from a price that he has taken
            if voice.left and (passed or no_edge) and not withdrawal_faults(floor, key, member.id):
                yield c.Pass(voice.party, out=True, series=key)


def _fair(situation: Situation, floor: FloorState, key: str) -> int:
    fair, legs = values(situation.at_post(floor.post_of.get(key, 1)), floor.stock_of(key) or 0), floor.series[key].legs
    return net(legs, fair) if legs else fair[key]


def _new_customer_order(situation: Situation, floor: FloorState, beat: int, fair: dict[str, int]) -> Iterator[Order]:
    dice = Dice(situation.seed, "order", beat)
    if dice.chance(_ORDERS_PERCENT):
        key, side = dice.pick(list(fair)), dice.pick(list(Side))
        key = floor.current if floor.current in fair and dice.chance() else key
        away = dice.between(0, 1) * floor.ticks.mpv(fair[key])
        price = floor.ticks.down(fair[key] - away - 1) if side is Side.BUY else floor.ticks.up(fair[key] + away + 1)
        if price > 0:
            yield Order(f"L{beat}", side, dice.between(5, 25, 5), price, series=key)


@lru_cache(maxsize=16)
def _path(seed: int, stock: int, volatility: int) -> tuple[int, ...]:
    """The stock's price at each beat. Three even draws add up to a bell-shaped step, whose deviation is a half."""
    deviation = stock * volatility / 100 * sqrt(BEAT / _TRADING_SECONDS_A_YEAR)
    beats = range(LONGEST_SHIFT * 60 // BEAT)
    steps = (round(2 * deviation * (sum(draw(seed, "stock", beat, n) for n in range(3)) - 1.5)) for beat in beats)
    return tuple(max(price, 1) for price in accumulate(steps, initial=stock))
