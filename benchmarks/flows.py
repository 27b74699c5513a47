"""Seeded streams of electronic orders."""

import random
from collections.abc import Container

from floorsim.engine import commands as c
from floorsim.engine.floor import Floor
from floorsim.market.orders import Account, Order, Side
from floorsim.market.prices import Ticks
from floorsim.sim.situations.situation import Situation

SECONDS_APART = 0.05
_MIDDLE, _DEPTH = 250, 20
_MAKERS = {"S": Account.SPECIALIST, "E1": Account.E_SPECIALIST} | {f"M{n}": Account.MARKET_MAKER for n in range(10)}


def empty_floor() -> Floor:
    return Situation(ticks=Ticks.ALL_PENNY).floor()


def flow(count: int, *, mixed: bool = False) -> list[c.Submit | c.Cancel]:
    """60% resting limit orders over 20 prices a side, 25% cancels of a live order and 15% marketable orders.

    All are Customers' unless `mixed`: then a quarter of the resting ones are makers' new quotes, and a tenth a firm's.
    The stream is played as it is made, so that every cancel finds its order and every marketable order trades.
    """
    dice, floor = random.Random(1), empty_floor()
    book = floor.series[floor.first].book
    steps: list[c.Submit | c.Cancel] = []
    ids: list[str] = []
    while len(steps) < count:
        kind, side, name = dice.random(), dice.choice((Side.BUY, Side.SELL)), f"O{len(steps)}"
        facing = book.best(side.other)
        if kind < 0.60:
            order = _resting(dice, name, side, facing, mixed)
            steps.append(c.Submit(order))
            ids += [] if order.is_quote else [name]
        elif kind < 0.85 and (live := _live(dice, ids, book.orders)):
            steps.append(c.Cancel(live))
        elif kind >= 0.85 and facing is not None:
            steps.append(
                c.Submit(
                    Order(name, side, dice.randint(1, 100 if mixed else 150), facing - side.rank(dice.randint(0, 2)))
                )
            )
            ids.append(name)
        else:
            continue
        floor.apply(steps[-1], len(steps) * SECONDS_APART)
    return steps


def _resting(dice: random.Random, name: str, side: Side, facing: int | None, mixed: bool) -> Order:
    inside = _MIDDLE if facing is None else min(_MIDDLE, facing) if side is Side.BUY else max(_MIDDLE, facing)
    who, size = dice.random() if mixed else 1, dice.randint(1, 100)
    if who < 0.25:
        maker = dice.choice(list(_MAKERS))
        return Order(f"{maker}{side}", side, size, inside + side.rank(dice.randint(1, 3)), _MAKERS[maker], owner=maker)
    account = Account.FIRM if who < 0.35 else Account.CUSTOMER
    return Order(name, side, size, inside + side.rank(dice.randint(1, _DEPTH)), account)


def _live(dice: random.Random, ids: list[str], resting: Container[str]) -> str | None:
    while ids:
        place = dice.randrange(len(ids))
        ids[place], ids[-1] = ids[-1], ids[place]
        if (name := ids.pop()) in resting:
            return name
    return None
