"""A seat's screens in a pit, for `floorsim screens`. The pit is run on this machine, and its clock is moved by hand."""

from collections.abc import Iterator

from floorsim.engine import commands as c
from floorsim.generators import pits
from floorsim.pit.places import PitRole
from floorsim.pit.session import PitSession
from floorsim.pit.setup import PitSetup
from floorsim.sim.journal.modes import Mode
from floorsim.sim.journal.pit_steps import THE_OFFICIAL, Decide, Protest
from floorsim.tasks.pit.part import PartRunner, PitPart
from floorsim_ui.app.window import Window
from floorsim_ui.screens.floor.desk.actions import WRITE
from floorsim_ui.screens.pit.broker.screen import BrokerScreen
from floorsim_ui.screens.places import Place

_PEOPLE = (
    (PitRole.BROKER, "Ann Sample"),
    (PitRole.OFFICIAL, "Bo Sample"),
    (PitRole.MAKER, "Cy Sample"),
    (PitRole.MAKER, "Di Sample"),
)


def screens(window: Window) -> Iterator[str]:
    yield from _at_a_desk(window)
    yield from _in_the_crowd(window)


def _at_a_desk(window: Window) -> Iterator[str]:
    window.visit(Place.CLASS)
    screen = window.turn_to(window.seat.pit.screen)
    for scenario, role in (("telephone", PitRole.BROKER), ("clerks", PitRole.CLERK)):
        part = pits.alone(PitSetup(scenario=scenario), 1, role, "Ann Sample")
        session = PitSession(part.pit)
        screen.enter(PartRunner(part, Mode.PRACTICE, session), "")
        screen.timer.stop()
        screen.card.hide()
        session.run_until(6)
        session.say(part.who, c.PickUp("T1"))
        screen.refresh()
        assert isinstance(screen.role, BrokerScreen)
        screen.role.desk.act(WRITE)
        yield f"pit-desk-{role}"


def _in_the_crowd(window: Window) -> Iterator[str]:
    pit, (broker, _, maker, _) = pits.deal(PitSetup(scenario="first-voice"), 1, _PEOPLE)
    session, seat = PitSession(pit), window.seat.pit

    def runner(place: str) -> PartRunner:
        return PartRunner(PitPart(pit, place), Mode.PRACTICE, session)

    def enter(place: str) -> None:
        window.turn_to(seat.screen).enter(runner(place), "Pit 1 of 2.")
        seat.screen.timer.stop()

    def pass_time(seconds: float) -> None:
        session.run_until(session.now + seconds)
        seat.screen.refresh()

    window.visit(Place.CLASS)
    enter(broker)
    yield "pit-role-card"
    pass_time(8)
    ticket = runner(broker).view().floor.tickets[0].ticket
    session.say(broker, c.Ask(series=ticket.series))
    pass_time(3)
    yield "pit-broker"
    enter(maker)
    seat.screen.card.hide()
    yield "pit-maker"
    pass_time(6)
    standing = runner(broker).view().floor.series[ticket.series or ""].standing
    last = [quote for quote in standing if quote.side is not ticket.side][-1]
    session.say(broker, c.Trade(ticket.id, last.member, last.price, min(last.size, ticket.size)))
    trade = session.journal[-1].number
    session.say(maker, Protest(maker, trade))
    enter(THE_OFFICIAL)
    pass_time(9)
    seat.screen.card.hide()
    yield "pit-official"
    session.say(THE_OFFICIAL, Decide(trade))
    enter(broker)
    seat.screen.card.hide()
    yield "pit-ruling"
    session.close()
    seat.screen.refresh()
    yield "pit-closed"
    window.turn_to(seat.debrief).review("your part as Floor broker", runner(broker).debrief(), "")
    yield "pit-debrief"
    seat.debrief.review("your part as Trading Official", runner(THE_OFFICIAL).debrief(), "")
    seat.debrief.tabs[1].click()
    yield "pit-debrief-steps"
