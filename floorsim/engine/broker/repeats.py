"""Forgets the repeats of a wait, a bid or an offer that no ruling could tell from an earlier one.

A cross is judged on each time that its price was called out, so without this every repeat would slow every later step.

A rule asks only on which side of a landmark such a time falls. The landmarks are:
- news: when a standing voice named its price, a price was first called out in a given market, or a disclosure was made;
- the first wait after each piece of news;
- the latest wait.
A rule that compares an `Exposure.at` or a wait with any other time must add that time to them.
"""

from bisect import bisect

from msgspec import structs

from floorsim.engine.state.auction import Exposure
from floorsim.engine.state.broker_state import Broker, Request
from floorsim.engine.state.floor_state import FloorState
from floorsim.market.tickets import Ticket

FEW = 6  # up to this many repeats are all kept, since pruning them would save nothing


def forget_waits(floor: FloorState, broker: Broker, key: str) -> None:
    """Keep only the broker's waits in a series that are landmarks."""
    request = broker.request(key)
    if len(request.waits) > FEW:
        waits = _landmark_waits(request, _news_times(floor, request))
        broker.requests[key] = structs.replace(request, waits=tuple(sorted(waits)))


def forget_exposures(floor: FloorState, ticket: Ticket) -> None:
    """Of a ticket's like exposures between two landmarks, keep only the first. The latest is always kept."""
    voices, request = floor.auction_of(ticket).voices, floor.request_of(ticket)
    voice = voices[ticket.id, ticket.side]
    if len(voice.exposures) <= FEW:
        return
    news = _news_times(floor, request)
    landmarks = sorted(news | _landmark_waits(request, news))
    *earlier, latest = voice.exposures
    firsts: dict[tuple[int, Exposure], Exposure] = {}
    for exposure in earlier:
        firsts.setdefault((bisect(landmarks, exposure.at), _without_time(exposure)), exposure)
    voices[ticket.id, ticket.side] = structs.replace(voice, exposures=(*firsts.values(), latest))


def _news_times(floor: FloorState, request: Request) -> set[int]:
    times = set(request.disclosures.values())
    for auction in floor.auctions.values():
        for voice in auction.voices.values():
            first_called = {_without_time(exposure): exposure.at for exposure in reversed(voice.exposures)}
            times |= {voice.made, *first_called.values()}
    return times


def _landmark_waits(request: Request, news: set[int]) -> set[int]:
    waits = request.waits
    if not waits:
        return set()
    return {request.waited_at, *(waits[bisect(waits, at)] for at in news if at < request.waited_at)}


def _without_time(exposure: Exposure) -> Exposure:
    return structs.replace(exposure, at=0)
