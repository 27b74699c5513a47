"""A whole day, pushed to a class and worked in real time from a seat."""

from floorsim.classroom.net import protocol as p
from floorsim.classroom.room.class_room import Room
from floorsim.classroom.work import choices
from floorsim.engine import commands as c
from floorsim.generators import topics


def test_a_seat_works_a_day_by_its_own_clock_and_is_told_no_order_before_it_answers(store):
    room = Room(store, None, lambda _: None)
    room.change_meeting()
    seat = room.join("Ann", "a" * 32)
    (choice,) = (each for each in choices.drills() if each.title == topics.TIMED_DAY.title)
    room.push(choice.make(1, 1), same=False)

    def ask(action):
        state = room.seat_state(seat)
        room.request(seat, p.SeatRequest(state.done + 1, action, state.sheet.task, state.sheet.seen))
        state = room.seat_state(seat)
        assert (p.read_reply(p.encode(state).decode()), state.complaint) == (state, "")
        return state.sheet.view

    ask(p.Take(c.Book("T1")))
    view = ask(p.Take(c.Walk(2)))
    assert (view.at, [post.here for post in view.posts]) == (8, [False, True])
    while not view.breaches:
        view = ask(p.Tick())
    (ringing,) = (paper for paper in view.papers if paper.ringing)
    assert view.at == ringing.received + view.limits.answer + 1
    assert [ruling.rule.id for ruling in view.breaches] == ["take-the-order-in-time"]
    assert ringing.id not in [held.ticket.id for held in view.tickets]
