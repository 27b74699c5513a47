"""When a pit needs a trainee who plays alone, and when he has nothing to do. Neither tells him what is right."""

from floorsim.engine import commands as c
from floorsim.engine.floor import Floor
from floorsim.market.tickets import Ticket
from floorsim.pit import disputes
from floorsim.pit.bots.pacing import SOLO_PROTESTS
from floorsim.pit.bots.turn import PULSE
from floorsim.pit.desks import duties
from floorsim.pit.places import PitRole
from floorsim.pit.record import PitRecord
from floorsim.sim.journal import pit_steps as p
from floorsim.sim.journal.entries import Entry

SETTLED_SECONDS = 3  # after a broker's last trade, or for the crowd to answer a request made through the Official
_LULL_SECONDS = 5


def is_needed(record: PitRecord, who: str, fresh: list[Entry], at: float) -> bool:
    """Whether a wait ends at this pulse, in which the `fresh` entries were written."""
    role = record.roles[who]
    if role is PitRole.CLERK:
        return _has_news_for_clerk(record, who, fresh)
    if role is PitRole.BROKER:
        return any(_concerns_broker(record, who, entry) for entry in fresh)
    if role is PitRole.OFFICIAL:
        requests = (x for x in record.waiting.values() if isinstance(x.step, c.Ask) and x.step.official)
        return any(isinstance(x.step, p.Protest) for x in fresh) or any(_has_settled(x.at, at) for x in requests)
    if any(isinstance(entry.step, c.Ask | c.Show | p.CallForMarkets | p.Decide) for entry in fresh):
        return True
    last_deeds = {disputes.series_of(deed): deed for deed in record.deeds.values()}
    return any(_has_settled(deed.at, at) and who in record.spoken.get(key, {}) for key, deed in last_deeds.items())


def is_idle(record: PitRecord, who: str, at: float) -> bool:
    """Whether he has had time to take in the last thing that happened, and nothing waits for him."""
    role = record.roles[who]
    if role.has_a_desk:
        floor = record.history_of(who).head.floor
        if not floor.finished and duties.has_paperwork(floor, floor.seat):
            return False
        if role is PitRole.BROKER and not floor.finished and _in_play(floor):
            return False
        return all(at - entry.at >= _LULL_SECONDS for entry in record.journal if entry.who == floor.seat)
    if record.waiting or any(call.is_open(at) for call in record.calls):
        return False
    if not all(dispute.decision for dispute in record.disputes.values()):
        return False
    if role.makes_markets and any(at - deed.at < SOLO_PROTESTS for deed in record.deeds.values()):
        return False
    return all(at - entry.at >= _LULL_SECONDS for entry in record.journal if _is_business(entry))


def ends_lull(record: PitRecord, who: str, fresh: list[Entry]) -> bool:
    """Whether the `fresh` entries are worth his attention after a time with nothing to do."""
    if record.roles[who].has_a_desk:
        return not is_idle(record, who, record.at + _LULL_SECONDS)
    return any(map(_is_business, fresh))


def _in_play(floor: Floor) -> list[Ticket]:
    """The broker's tickets in hand, and those in the book whose limits someone in the crowd meets."""
    met = (
        ticket
        for ticket in filter(floor.in_book, floor.broker.tickets.values())
        for voice in floor.crowd_voices(floor.key(ticket.series), ticket.side.other, floor.seat)[:1]
        if ticket.accepts(voice.price)
    )
    return [*floor.working(), *met]


def _is_business(entry: Entry) -> bool:
    return isinstance(entry.step, c.BrokerCommand | c.Respond | p.PitStep) and not entry.cuts_short


def _has_settled(since: float, at: float) -> bool:
    return 0 <= at - since - SETTLED_SECONDS < PULSE


def _has_news_for_clerk(record: PitRecord, who: str, fresh: list[Entry]) -> bool:
    """Whether a client has begun to wait for him, has changed an order, or has had more of it done."""
    moments, broker = record.history_of(who).moments, record.pit.clerks[who]
    for moment in (moments[entry.number] for entry in fresh if entry.number in moments):
        before, now = (set(duties.clients_waiting(each.floor, broker)) for each in (moment.before, moment))
        is_changed = isinstance(moment.step, c.Amend) and moment.floor.holders[moment.step.ticket] == broker
        if now - before or is_changed or moment.floor.broker.fills != moment.before.floor.broker.fills:
            return True
    return False


def _concerns_broker(record: PitRecord, who: str, entry: Entry) -> bool:
    """The end of his own call, or else anything that could change what one of his tickets needs."""
    if isinstance(entry.step, c.Wait):
        return entry.who == who
    if any(broker == who for broker, _ in record.waiting):
        return False
    history = record.history_of(who)
    moment = history.moments.get(entry.number)
    if moment is None or history.head.floor.finished:
        return False
    if isinstance(entry.step, duties.ClerksStep):
        return moment.floor.broker.papers != moment.before.floor.broker.papers
    working = (*_in_play(moment.before.floor), *_in_play(moment.floor))
    if isinstance(entry.step, c.BrokerCommand | c.CrowdCommand):
        return any(ticket.series == disputes.series_of(record.public.moments[entry.number]) for ticket in working)
    return bool(working) or moment.floor.broker.papers != moment.before.floor.broker.papers
