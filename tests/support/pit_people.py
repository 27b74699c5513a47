"""People who act at random in a pit, from what their screens show, and what must hold whatever they do."""

from collections import Counter
from contextlib import suppress
from random import Random

from floorsim.engine import commands as c
from floorsim.engine import events as e
from floorsim.generators import pits
from floorsim.market.orders import Side
from floorsim.pit import sheets
from floorsim.pit.bots import brokers, clerks
from floorsim.pit.places import PitRole
from floorsim.pit.session import PitSession
from floorsim.pit.views.viewer import PitViewer
from floorsim.sim.drill_session import NotAllowedError
from floorsim.sim.journal import pit_steps as p
from floorsim.sim.journal.modes import Mode


def any_step(view, dice):
    """A step, lawful or not, that the person with this view might take; or None."""
    if view.role is PitRole.OFFICIAL:
        if waiting := [each for each in view.disputes if not each.judgment]:
            return p.Decide(waiting[0].deed.number, dice.choice([None, *p.Offence]))
        return p.CallForMarkets(view.floor.current) if dice.random() < 0.2 else None
    if view.deeds and dice.random() < 0.1:
        return p.Protest("", dice.choice(view.deeds).number)
    return _brokers_step(view, dice) if view.role is PitRole.BROKER else view.role and _makers_step(view, dice)


def _makers_step(view, dice):
    key = dice.choice([call.series for call in view.calls] or [view.floor.current])
    if dice.random() < 0.15:
        return c.Pass("", dice.random() < 0.5, key)
    size, standing = dice.choice((5, 10, 15, 25, 40, 100)), view.floor.series[key].standing
    if standing and dice.random() < 0.4:  # he joins a price, or takes it
        return c.Respond("", size, **{dice.choice(list(Side)).noun: dice.choice(standing).price}, series=key)
    middle = round(view.sheet.lines[key].value, -1)
    bid, offer = middle - dice.choice((0, 5, 10, 10, 20)), middle + dice.choice((0, 5, 10, 10, 20, 600))
    return c.Respond("", size, *dice.choice(((bid, offer), (bid, offer), (bid, None), (None, offer))), series=key)


def _brokers_step(view, dice):
    if not (held := [each for each in view.floor.tickets if each.balance and not each.closed]):
        return None
    one = dice.choice(held)
    ticket, series = one.ticket, view.floor.series[one.ticket.series or view.floor.current]
    price = ticket.limit or series.nbbo.bid or 100
    steps = [c.Ask(official=dice.random() < 0.3, series=series.key), c.Show(ticket.id, price)]
    for quote in [each for each in series.standing if each.side is not ticket.side][:3]:
        size = dice.choice((1, 5, min(quote.size, one.balance), quote.size))
        steps.append(c.Trade(ticket.id, quote.member, ticket.pays(quote.price), size))
    for other in (each for each in held if ticket.side is Side.BUY and each.ticket.opposes(ticket)):
        steps.append(c.Cross(dice.choice(list(c.CrossKind)), ticket.id, other.ticket.id, price, dice.choice((10, 50))))
    return c.Book(ticket.id) if dice.random() < 0.03 else dice.choice(steps)


def played(setup, seed, roles, *, careful, drop_outs=False):
    """A whole pit among erratic people. `careful` brokers do as the solver says, a moment after it has said it."""
    dice = Random(seed)
    pit, places = pits.deal(setup, seed, [(role, f"Person {number}") for number, role in enumerate(roles)])
    session, meant = PitSession(pit), {}
    record = session.record
    viewer = PitViewer(record, Mode.PRACTICE)
    while not session.finished:
        is_busy = record.waiting or any(record.floor.working(who) for who in record.floor.brokers)
        session.run_until(session.now + (dice.choice((0.02, 0.1, 0.3, 0.8)) if is_busy else 2))
        thinkers = [who for who in places if careful and record.roles[who].has_a_desk]
        for who in thinkers:
            if step := meant.pop(who, None):
                with suppress(NotAllowedError):
                    session.say(who, step)
            else:
                meant[who] = (clerks if who in pit.clerks else brokers).lawful_step(record, who)
        who = dice.choice(places)
        if drop_outs and dice.random() < 0.02:
            session.leave(who) if record.is_present(who) else session.arrive(who, pit.people[who])
        is_stirred = record.waiting or dice.random() < 0.3
        if is_stirred and who not in thinkers and (step := any_step(viewer.view(who, session.now), dice)):
            with suppress(NotAllowedError):
                session.say(who, step)
    return session


def check_contracts(record):
    """What the trades add up to is what the tickets and the makers' sheets say, and no ticket is overfilled."""
    floor, bought = record.floor, Counter()
    for event in record.head.all_events():
        if isinstance(event, e.Execution | e.LegTraded):
            assert event.size > 0
            assert event.buyer != event.seller
            bought[event.series, event.buyer] += event.size
            bought[event.series, event.seller] -= event.size
    for broker in floor.brokers.values():
        for ticket in broker.tickets.values():
            filled = floor.filled(ticket)
            assert 0 <= filled <= ticket.size
            sides = [(leg.series, leg.side, leg.ratio) for leg in ticket.legs]
            for key, side, ratio in sides or [(floor.key(ticket.series), ticket.side, 1)]:
                assert bought[key, ticket.id] == (filled if side is Side.BUY else -filled) * ratio, ticket
    options = [key for key, series in floor.series.items() if not series.legs]
    for maker in record.makers:
        lines = sheets.sheet(record, maker, options).lines
        assert {key: lines[key].position for key in options} == {key: bought[key, maker] for key in options}
