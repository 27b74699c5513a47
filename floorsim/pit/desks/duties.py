"""Which steps are a clerk's, and what is waiting to be done at a desk."""

from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from floorsim.engine import commands as c
from floorsim.engine.desk import reporting
from floorsim.engine.floor import Floor

ClerksStep = c.PickUp | c.GiveMarket | c.Query | c.Write | c.ReadBack | c.RecordOrder | c.TellAnnounced | c.TellFill
CLERKS_SECONDS = 90  # for which each of his duties may wait


class ClientsNeed(Enum):
    ANSWER = auto()
    MARKET = auto()
    TICKET = auto()
    WORD = auto()


class WaitingClient(NamedTuple):
    need: ClientsNeed
    order: str


def clients_waiting(floor: Floor, who: str) -> Iterator[WaitingClient]:
    """What could be done now on a broker's telephone. A market cannot be given until the crowd has made one."""
    broker = floor.brokers[who]
    for name, paper in broker.papers.items():
        if paper.ringing:
            yield WaitingClient(ClientsNeed.ANSWER, name)
        elif paper.wants_market:
            if not needs_the_crowd(floor, who, name):
                yield WaitingClient(ClientsNeed.MARKET, name)
        elif not (paper.recorded or name in broker.closed):
            yield WaitingClient(ClientsNeed.TICKET, name)
        elif name in broker.trading_out or paper.error_found:
            continue
        elif paper.chased or paper.fill_changed or broker.filled[name] > paper.fill_told:
            yield WaitingClient(ClientsNeed.WORD, name)


def needs_the_crowd(floor: Floor, who: str, name: str) -> bool:
    """Whether a client wants a market that the crowd has yet to give."""
    broker = floor.brokers[who]
    paper = broker.papers[name]
    request = broker.request(floor.key(paper.order.series))
    return paper.wants_market and (not request.asked or request.open)


def has_paperwork(floor: Floor, who: str) -> bool:
    """Whether anything is left to do at a desk, by the broker or by his clerk."""
    broker = floor.brokers[who]
    return any(clients_waiting(floor, who)) or any(
        paper.wants_market or paper.error_found or (name in broker.tickets and reporting.unreported(broker, name))
        for name, paper in broker.papers.items()
    )


def is_idle(floor: Floor) -> bool:
    """Whether the broker in the seat can only wait for his next order. One in the book may yet need calling back."""
    is_booked = any(map(floor.in_book, floor.broker.tickets.values()))
    return floor.shift and not (floor.working() or is_booked or has_paperwork(floor, floor.seat))
