"""The instructor's side of a pit, for `floorsim screens`. Its room has no host, and bots do all the trading."""

from collections.abc import Iterator

from floorsim.classroom.desk.watching import PitWatch
from floorsim.classroom.net import protocol as p
from floorsim.classroom.poll import dividing
from floorsim.classroom.room import freezing
from floorsim.classroom.room.class_room import Room
from floorsim.pit.setup import PitSetup
from floorsim.sim.situations.situation import Situation
from floorsim_ui.app.window import Window

_STEP = 0.25  # seconds


def screens(window: Window, room: Room, drill: Situation) -> Iterator[str]:
    teacher, watch = window.teacher, PitWatch()
    console = window.turn_to(teacher.console)
    room.open_pit(PitSetup(drill=drill, people=6))
    _trade_until_there_is_an_order_to_divide(room)
    watch.refresh(lambda action: action(room))
    console.side.tabs["Pit"].click()
    console.show_overview(room.overview())
    console.pits.show_pits(room.overview(), watch.pits)
    yield "class-pit-console"
    screen = window.turn_to(teacher.desk.screen)
    screen.show_pits(room.overview(), watch.pits)
    screen.turn_to(1, watch.pits[0].record.pit.lead)
    yield "class-pit-watch"
    freezing.ask_of_pit(room, 1)
    poll = room.meeting.poll
    assert poll
    right = poll.division.answers[0].shares
    for seat in room.seated[:9]:
        room.request(seat, p.SeatRequest(room.seats[seat].done + 1, p.Divide(poll.id, right[:: 1 if seat % 3 else -1])))
    window.turn_to(console).show_overview(room.overview())
    console.pits.show_pits(room.overview(), watch.pits)
    yield "class-poll-console"
    yield from _seats_form(window, room, "class-poll")
    freezing.show_answer(room)
    yield from _seats_form(window, room, "class-poll-answer")
    freezing.unfreeze(room)


def _trade_until_there_is_an_order_to_divide(room: Room) -> None:
    """Bots stand in for the first pit, until one of its brokers bids or offers and is met."""
    pit = room.pits.pits[0]
    for seat in pit.seats:
        room.set_presence(seat, present=False)
    while not dividing.on_the_floor(pit.session.record.head):
        if pit.session.finished:
            raise RuntimeError("No order was met in the tour's pit.")
        room.pass_pit_time(_STEP)
    for seat in pit.seats:
        room.set_presence(seat, present=True)
    room.pass_pit_time(0)


def _seats_form(window: Window, room: Room, name: str) -> Iterator[str]:
    sheet = room.seat_state(3).poll
    assert sheet
    window.turn_to(window.seat.poll).show_sheet(sheet)
    yield name
