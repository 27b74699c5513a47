"""A class's exam: its clock, absences, time granted back, and its withdrawal or early end."""

from contextlib import ExitStack

import pytest

from floorsim.classroom.net import protocol as p
from floorsim.classroom.room import interventions, reports, saved
from floorsim.classroom.room.class_room import Room
from floorsim.files.errors import InputError
from floorsim.records.gradebook import amending, book
from floorsim.sim.journal.entries import Answer
from floorsim.storage import audit
from floorsim_ui.cli.instructor import host_command
from support.live_class import EXAM, Terminal, until


@pytest.fixture
def room(store):
    made = Room(store, None, lambda _numbers: None)
    made.change_meeting()
    for name in ("Ann", "Bo"):
        made.join(name, name * 32)
    made.push(EXAM)  # of ten minutes
    return made


def answer(room, number):
    state = room.seat_state(number)
    action = p.Take(Answer(str(state.sheet.view.options.index("Forty") + 1)))
    room.request(number, p.SeatRequest(state.done + 1, action, state.sheet.task, state.sheet.seen))


def away(room, number, seconds):
    room.set_presence(number, present=False)
    for _ in range(2):
        room.pass_time(seconds / 2)
    room.set_presence(number, present=True)


def test_the_clock_runs_on_and_each_absence_is_kept(room, store):
    away(room, 1, 100)
    room.pass_time(10)
    away(room, 1, 20)
    assert [room.seat_state(number).sheet.remaining for number in (1, 2)] == [470, 470]
    assert [reports.remarks(row) for row in room.overview().rows] == ["left 2 times, 2:00", ""]
    stored = {seat: place for _, seat, place in saved.all_progress(store.database, room.meeting)}
    assert ([each.seconds for each in stored[1].absences], stored[2].absences) == ([100, 20], ())


def test_a_pause_stops_the_clock_and_still_shows_who_left(room):
    room.change_meeting(paused=True)
    away(room, 1, 60)
    assert (room.seat_state(1).sheet.remaining, reports.remarks(room.overview().row(1))) == (600, "left once, 1:00")


def test_time_that_ran_out_while_he_was_away_can_be_granted_back(room, store):
    room.pass_time(480)
    away(room, 1, 900)
    assert [(room.seat_state(n).sheet.over, room.seat_state(n).sheet.handed_in) for n in (1, 2)] == [
        (True, False),
        (True, True),
    ]
    with pytest.raises(InputError, match="reason"):
        interventions.grant_time(room, 1, 2, " ")
    with pytest.raises(InputError, match="no clock running"):
        interventions.grant_time(room, 2, 2, "He was not away")
    interventions.grant_time(room, 1, 2, "The battery died")
    answer(room, 1)
    assert (room.seat_state(1).sheet.remaining, room.seat_state(1).complaint) == (120, "")
    (entry,) = audit.of_trainee(store.database, room.seats[1].trainee)
    assert (entry.words, entry.reason) == ('Granted Ann 2 min more for "An exam".', "The battery died")


def test_a_host_that_starts_again_blames_nobody_who_is_soon_back(room, store):
    room = Room(store, saved.unfinished(store.database), lambda _numbers: None)
    room.pass_time(3)
    room.join("Ann", "Ann" * 32)
    room.pass_time(10)
    room.pass_time(10)
    assert [reports.remarks(row) for row in room.overview().rows] == ["", "left once, 0:10"]


def test_attendance_is_the_time_connected(room, store):
    room.pass_time(70)
    away(room, 1, 100)
    room.pass_time(5)
    room.end()
    assert [seat.seconds for seat in saved.seats(store.database, room.meeting)] == [75, 175]


def test_a_withdrawn_exam_leaves_every_screen_and_counts_for_nothing(room, store):
    answer(room, 1)
    with pytest.raises(InputError, match="reason"):
        interventions.withdraw(room, "")
    assert room.seat_state(1).sheet.view is not None
    interventions.withdraw(room, "The wrong exam")
    assert (room.seat_state(1).sheet, room.seat_state(1).withdrawn, room.overview().round) == (None, True, None)
    assert [(each.attempts, each.rules) for each in book.records(store)] == [(0, {}), (0, {})]
    assert [(each.action, each.reason) for each in audit.entries(store.database)] == [("withdraw", "The wrong exam")]
    assert Room(store, saved.unfinished(store.database), lambda _numbers: None).seat_state(1).sheet is None


def test_ending_in_mid_exam_says_who_is_sitting_it_and_goes_on_their_records(room, store):
    state = room.seat_state(2)
    room.request(2, p.SeatRequest(1, p.HandIn(), state.sheet.task))
    room.pass_time(60)
    assert (
        reports.cut_short_warning(room.overview())
        == "Ann is still sitting the exam, which will be graded as it stands."
    )
    room.end()
    assert [(each.trainee, each.words) for each in audit.entries(store.database)] == [
        (room.seats[1].trainee, '"An exam" was closed with 9 min left, and graded as it stood.')
    ]


def test_the_terminal_grants_withdraws_and_names_those_whom_the_end_stops():
    with ExitStack() as stack:
        host = Terminal(stack, "--port", "0")
        ann = host.join("Ann Lee")
        host.tell("push exam count 2 minutes 10", "Pushed")
        assert host.tell("grant Ann Lee 5 A fire alarm", "Granted") == 'Granted Ann Lee 5 min more for "Mock exam".'
        until(ann, lambda: ann.state.sheet and ann.state.sheet.remaining > 600)
        host.tell("withdraw Too soon", "Withdrew")
        host.tell("push exam count 2 minutes 10", "Pushed")
        assert host.tell("end", "sitting").startswith("Ann Lee is still sitting the exam")


def test_an_exam_that_was_sat_and_left_blank_is_not_passed_and_can_be_voided(room, store):
    store.trainees.add("Cy Absent", local=False)
    answer(room, 1)
    room.end()
    records = book.records(store)
    (exam,) = book.list_set_work(store, records)
    standings = ["not passed, 1 of 3 done", "not passed, 0 of 3 done", "not sat"]
    assert [exam.standing(each.paper(exam)) for each in records] == standings
    amending.void(store, records[1].papers[0].id, "He was taken ill")
    assert book.records(store)[1].papers[0].voided


def test_a_pushed_exam_asks_only_the_manual_unless_all_sources_are_asked_for():
    def sources(text):
        return {each.template.source for each in host_command._playlist(text)[0].exercises}

    assert sources("exam count 60") == {"manual"}
    assert sources("exam all-sources count 60") >= {"manual", "opra-guidelines", "general"}
