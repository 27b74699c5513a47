"""The solver's moves in putting a trade right. It acts on an error only once the broker could know of it."""

from collections.abc import Iterator

from floorsim.engine import commands as c
from floorsim.engine.corrections import adjustments, bad_fills, claims, fills, rules
from floorsim.engine.electronic import rules as electronic_rules
from floorsim.engine.floor import SECONDS_PER_STEP, Floor
from floorsim.market.tickets import Via
from floorsim.sim.solver import desk_moves
from floorsim.sim.solver.plans import Move


def putting_right(floor: Floor) -> Iterator[Move]:
    """What comes before a ticket is worked any further, or its client is given his fill."""
    for name, paper in floor.broker.papers.items():
        if paper.facts:
            yield from _claiming(floor, name)
            yield from _taking_the_error(floor, name)
            yield from _answering(floor, name)


def _claiming(floor: Floor, name: str) -> Iterator[Move]:
    for each in claims.claimable(floor.broker, name):
        if each.is_obvious and floor.clock + SECONDS_PER_STEP <= each.deadline:
            nudge = f"Compare each fill of {name} with the away market at the time. How far off is it?"
            yield Move(c.ClaimObviousError(name, each.fill.price), nudge, electronic_rules.THEORETICAL)


def _taking_the_error(floor: Floor, name: str) -> Iterator[Move]:
    broker = floor.broker
    paper = broker.papers[name]
    if not paper.bad:
        return
    wrong = set(bad_fills.wrong_terms(broker, name))
    has_heard_the_order = paper.order.via is Via.PHONE and wrong <= paper.told
    if paper.error_found or has_heard_the_order or not wrong:
        yield from desk_moves.reports(floor, name)
        nudge = f"Which fills of {name} did its client never ask for, and whose are they?"
        yield Move(c.MoveToErrorAccount(name, paper.bad), nudge, rules.TAKE_THE_ERROR)


def _answering(floor: Floor, name: str) -> Iterator[Move]:
    place = adjustments.asked_of(floor.broker, name)
    if place is None:
        return
    fill, facts = fills.with_facts(floor.broker, name)[place]
    if facts.consent or floor.broker.tickets[name].side.prefers(facts.asked or fill.price, fill.price):
        yield Move(c.Adjust(name), f"{fill.party} is waiting. Has the client any objection?", rules.CONSENT)
    elif facts.consent is None:
        yield Move(c.AskConsent(name), f"Whose money is {fill.party} asking for?", rules.CONSENT)
    else:
        yield Move(c.RefuseAdjustment(name), "What did the client say?", rules.CONSENT)
