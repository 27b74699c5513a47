"""The market that a question shows: how it stood and what was said, but not what came of it."""

from msgspec import Struct

from floorsim.engine import commands as c
from floorsim.market.orders import AwayQuote, Order
from floorsim.market.prices import dollars
from floorsim.market.tickets import Ticket
from floorsim.sim.crowd import playable
from floorsim.sim.journal.history import History, Moment
from floorsim.sim.situations.situation import Situation
from floorsim.sim.views import viewing
from floorsim.sim.wording import market_words


class Exhibit(Struct, frozen=True):
    facts: str
    tickets: tuple[Ticket, ...]
    book: tuple[Order, ...]  # earliest first
    away: tuple[AwayQuote, ...]
    happenings: tuple[str, ...]


def of(situation: Situation) -> Exhibit:
    line = History(situation, playable.recorded(situation)).head.line()
    facts = ". ".join(filter(None, _of_a_stock(situation) if situation.equities else _of_an_option(situation)))
    return Exhibit(f"{facts}.", situation.tickets, situation.book, situation.away, tuple(map(_told, line)))


def _of_a_stock(situation: Situation) -> tuple[str, ...]:
    post = situation.post()
    last = "" if situation.stock is None else f"The last sale was {dollars(situation.stock)}"
    return f"NYSE equities, {post.stock.name}", post.session.words.rstrip("."), last


def _of_an_option(situation: Situation) -> tuple[str, ...]:
    names = [name if len(situation.series) == 1 else f"{key} is {name}" for key, name in situation.series.items()]
    roles = [f"{member.id} is a {member.role.label}" for member in situation.crowd]
    return (
        "; ".join(names),
        f"An {situation.class_} option, {situation.months} month{'s' * (situation.months != 1)} from expiry"
        * (situation.class_ == "index" or situation.phase == "pre-open"),
        "" if situation.stock is None else f"Stock {dollars(situation.stock)}",
        f"MPV {situation.ticks.describe()}",
        "The series has not opened" * (situation.phase == "pre-open"),
        f"In the crowd, {', '.join(roles)}" * bool(roles),
        *(f"{maker}'s risk limit is {limit} trades" for maker, limit in situation.risk.items()),
    )


def _told(moment: Moment) -> str:
    if isinstance(moment.command, c.Wait):
        return "The crowd finishes."
    spoken = (
        None if isinstance(moment.command, c.MarketCommand) else next(viewing.transcript(moment, calls=False), None)
    )
    if spoken is None:
        return market_words.announce(moment.command, moment.before.floor)
    return f'{spoken.speaker}: "{spoken.text}"' if spoken.speaker else spoken.text
