"""Says when the crowd has had its time to answer a broker, and when the pit is over."""

from collections.abc import Iterator

from floorsim.engine import commands as c
from floorsim.engine.broker import immediate
from floorsim.pit import calls, focus
from floorsim.pit.bots import makers
from floorsim.pit.bots.turn import BotTurn
from floorsim.pit.desks import duties
from floorsim.pit.record import PitRecord
from floorsim.sim.journal.entries import Actor
from floorsim.sim.journal.history import Moment

_SILENCE = 1.0  # seconds after the last voice
_LAST_PROTESTS = 6  # seconds for which the pit stays open after the last step that could be protested
SOLO_PROTESTS = 12  # the same for a trainee who plays alone; nor is the clock skipped on any sooner


def turns(record: PitRecord, at: float) -> Iterator[BotTurn]:
    for (broker, key), call in list(record.waiting.items()):
        wait = c.Wait(key, who=broker)
        if _has_had_its_time(record, key, call, at) and not _would_end_a_turn(record, wait):
            yield BotTurn(wait, Actor.OFFICIAL)


def time_is_up_at(record: PitRecord, key: str, call: Moment) -> float:
    """The time until which a broker's call waits for a person who has not answered it."""
    official_calls = (each.closes for each in record.calls if each.series == key and each.owing)
    return max(call.at + record.pit.answer_seconds, *official_calls, 0)


def is_over(record: PitRecord, at: float) -> bool:
    """Whether time is up, or the brokers are done and nothing is left to rule on."""
    floor = record.floor
    if at >= record.pit.closes:
        return True
    after_the_bell = bool(record.pit.situation.minutes) and not floor.shift
    for who in set(floor.holders.values()):
        has_work = bool(floor.working(who)) or duties.has_paperwork(floor, who)
        if not (floor.brokers[who].finished or (after_the_bell and not has_work)):
            return False
    last_deed = max((deed.at for deed in record.deeds.values()), default=-SOLO_PROTESTS)
    grace = SOLO_PROTESTS if record.pit.solo else _LAST_PROTESTS
    return at >= last_deed + grace and all(each.decision for each in record.disputes.values())


def _has_had_its_time(record: PitRecord, key: str, call: Moment, at: float) -> bool:
    broker = call.command.who
    answers = {who: entry for who, entry in record.spoken.get(key, {}).items() if entry.number > call.number}
    if at < makers.first_word_at(record, broker, call) or makers.next_answer(record, broker, key):
        return False
    if at >= time_is_up_at(record, key, call):
        return True
    if any(record.is_present(maker) and maker not in answers for maker in record.makers):
        return False
    if record.open_call(key, at) or _awaits_the_official(record, key):
        return False
    return all(at - entry.at >= _SILENCE for entry in answers.values())


def _awaits_the_official(record: PitRecord, key: str) -> bool:
    is_asked = any(each.series == key and not (each.called or each.unmet) for each in record.requests)
    return is_asked and not calls.has_market(record.floor, key)


def _would_end_a_turn(record: PitRecord, wait: c.Wait) -> bool:
    """Whether a wait in another series than the broker's own would close an immediate order that he is working."""
    head = record.history_of(wait.who).head
    if wait.series is None or wait.series == focus.of_broker(head):
        return False
    turned = head.floor.fork(screens=False)
    turned.broker.current = wait.series
    return any(ticket.immediate and immediate.ends_turn(turned, ticket, wait) for ticket in turned.working())
