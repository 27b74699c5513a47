"""Limits on a situation's size, so that a small file cannot ask for hours of work."""

from collections.abc import Iterator

from floorsim.engine import commands as c
from floorsim.files.errors import InputError, about_key
from floorsim.market.orders import AwayQuote, Order, OrderType
from floorsim.sim.situations.situation import Situation

MOST_WATCHED = 50_000_000  # steps, times the things that each step looks over
MOST_AUCTION_TICKS = 2_000_000
MOST_PIECES = 1_000_000  # a reserve order is routed one displayed size at a time
MOST_KEPT = 50_000_000  # in play: steps, times the things of which each step keeps a copy
MOST_IN_PLAY = {"tickets": 200, "crowd": 2_000, "wants": 200, "prospects": 20, "series": 1_000}
_PER_SERIES = 25  # a copy of a series costs as much as a copy of this many orders


def check(situation: Situation) -> None:
    """Raise InputError if ruling on a situation's steps would take too long."""
    workload = _Workload(situation)
    if workload.steps * workload.watched > MOST_WATCHED:
        raise InputError(
            "",
            f"{workload.steps:,} steps, each over {workload.watched:,} series, markets, members, tickets and orders "
            f"with special terms, are too many; the two may multiply to {MOST_WATCHED:,}",
        )
    if workload.auction_ticks > MOST_AUCTION_TICKS:
        raise InputError(
            about_key("widen"),
            f'the quotes and "widen" leave {workload.auction_ticks:,} prices for the openings to weigh; '
            f"the most is {MOST_AUCTION_TICKS:,}",
        )
    if workload.pieces > MOST_PIECES:
        raise InputError(
            "",
            f'"display" is so small that orders could be routed in {workload.pieces:,} pieces; '
            f"the most is {MOST_PIECES:,}",
        )


def check_play(situation: Situation) -> None:
    """Raise InputError if a situation is too large to solve, or to play with the floor copied at every step."""
    for key, most in MOST_IN_PLAY.items():
        if (count := len(getattr(situation, key))) > most:
            raise InputError(
                about_key(key), f'"{key}" has {count:,} entries; more than {most:,} can be checked but not played'
            )
    workload = _Workload(situation)
    if workload.steps * workload.kept > MOST_KEPT:
        raise InputError(
            "",
            f"{workload.steps:,} steps over {len(workload.orders):,} orders and {len(situation.series):,} series "
            "can be checked, but are too many to play",
        )


def effort(situation: Situation) -> int:
    """About how many microseconds it may take to play a situation's steps and solve its tickets."""
    workload = _Workload(situation)
    solving = 3 * len(situation.tickets) ** 3
    return workload.steps * workload.watched + workload.auction_ticks + workload.pieces + solving


class _Workload:
    """Counts of the things in a situation that make work."""

    def __init__(self, situation: Situation) -> None:
        self._situation = situation
        # A record of play and a model line repeat the cues as steps, so only the longest counts.
        cued: list[c.Command] = [step for cue in situation.cues for step in cue.steps]
        played = [step.command for step in situation.steps]
        model = [step.command for step in situation.model]
        self._commands = max(cued, played, model, key=len)
        self.steps = len(self._commands)
        found = [*situation.book, *situation.away, *self._sent()]
        self.orders = {each.id: each for each in found if isinstance(each, Order)}
        self._away = [each for each in found if isinstance(each, AwayQuote)]

    def _sent(self) -> Iterator[Order | AwayQuote]:
        """The orders and away quotes that the steps bring."""
        for command in self._commands:
            match command:
                case c.Submit(order):
                    yield order
                case c.QuoteAway(quote):
                    yield quote
                case c.Reprice():
                    yield from command.orders
                    yield from command.away

    @property
    def _parties(self) -> int:
        markets = {(quote.id, quote.series) for quote in self._away}
        return len(markets) + len(self._situation.crowd) + len(self._situation.tickets)

    @property
    def watched(self) -> int:
        """How many things the engine looks over at each step."""
        if self._situation.equities:
            special = sum(x.tick_sensitive or x.type is OrderType.G or bool(x.minimum) for x in self.orders.values())
        else:
            special = sum(not x.is_customer or any((x.type, x.stop, x.display)) for x in self.orders.values())
        return len(self._situation.series) + self._parties + special

    @property
    def kept(self) -> int:
        """How many things are copied at each step of play."""
        return self.steps + len(self.orders) + self._parties + _PER_SERIES * len(self._situation.series)

    @property
    def auction_ticks(self) -> int:
        """How many prices the opening auctions may have to weigh, all told."""
        situation = self._situation
        stops = sum(isinstance(command, c.Open | c.LateOpen | c.Halt) for command in self._commands)
        if situation.equities or not (stops or situation.phase != "open"):
            return 0
        prices = [order.price for order in self.orders.values() if order.is_quote]
        prices += [price for quote in self._away for price in (quote.bid, quote.offer)]
        prices += [command.price for command in self._commands if isinstance(command, c.Replace)]
        known = [price for price in prices if price is not None] or [0]
        high = max(known) + situation.widen
        return (high - max(min(known) - situation.widen, 0)) // situation.ticks.mpv(high) * max(stops, 1)

    @property
    def pieces(self) -> int:
        """How many pieces the reserve orders could be routed in."""
        if self._situation.equities or not self._away:
            return 0
        return sum(order.size // order.display for order in self.orders.values() if order.display)
