"""The situation's own steps: its cues, the stock's moves and the bell."""

from collections.abc import Iterator

from floorsim.engine import commands as c
from floorsim.pit.bots.turn import BotTurn
from floorsim.pit.record import PitRecord
from floorsim.sim.crowd import crowd, live_market
from floorsim.sim.journal.entries import Actor, actor_of


def turns(record: PitRecord, at: float) -> Iterator[BotTurn]:
    situation = record.pit.situation
    lead = record.clerk_of(record.pit.lead) or record.pit.lead  # a clerk knows of every order, and his broker may not
    while cued := crowd.next_on_cue(situation, record.history_of(lead).head, at):
        yield BotTurn(cued.command, actor_of(cued.command), cued.cue)
        if isinstance(cued.command, c.Respond) and cued.command.manner is c.Manner.ALONE:
            break  # the next would be on a parity with it
    if record.floor.shift and at >= 60 * situation.minutes:
        yield BotTurn(c.EndOfShift(), Actor.MARKET)
    if not situation.volatility:
        return
    if move := crowd.next_beat(situation, record.head, at):
        yield BotTurn(move.command, Actor.MARKET)
        stale = live_market.stale(situation, record.floor)
        yield from map(BotTurn, dict.fromkeys(out for out in stale if not record.is_present(out.who)))
