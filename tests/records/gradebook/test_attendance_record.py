from contextlib import closing

import openpyxl
import pytest

from floorsim.classroom.room import interventions
from floorsim.classroom.room.class_room import Room
from floorsim.course import solutions
from floorsim.course.playlist import Exercise, Playlist
from floorsim.records.compliance import dossier
from floorsim.records.exports import export
from floorsim.records.gradebook import amending, attendance, book
from floorsim.sim.journal.modes import Mode
from floorsim.study.heading import Heading
from floorsim.study.store import Store
from support.class_records import held_class, record_of
from support.clocks import Machine
from support.floors import FACILITATION
from support.homework import ANN, SUM

EXAM = Playlist("Final", (Exercise(question=SUM),) * 2, Mode.EXAM, minutes=60)


@pytest.fixture
def timed(home):
    with closing(Store(home, Machine())) as opened:
        yield opened


def attended(store, name=ANN.name):
    return dossier.of_record(store, record_of(store, name)).attendance


def worked(store, minutes):
    """A drill whose last step comes so long after its first."""
    attempt = store.begin(FACILITATION, Heading("A drill", Mode.PRACTICE))
    *steps, last = solutions.steps(FACILITATION)
    for step in steps:
        attempt.runner.send(step)
    store.database.clock.wait(minutes=minutes)
    attempt.runner.send(last)
    attempt.conclude()
    return attempt


def test_time_outside_class_leaves_out_breaks_idling_and_voided_work(timed):
    def minutes():
        return round(dossier.of_record(timed, book.record(timed)).attendance.seconds_outside / 60)

    worked(timed, 4)
    timed.database.clock.wait(minutes=2)
    worked(timed, 3)
    assert minutes() == 4 + 2 + 3
    timed.database.clock.wait(hours=5)
    worked(timed, 1)
    assert minutes() == 10
    timed.database.clock.wait(hours=5)
    overnight = worked(timed, 600)
    assert minutes() == 10 + attendance.IDLE_MINUTES
    amending.void(timed, overnight.id, "Not his")
    assert minutes() == 10


def test_a_class_gives_its_time_each_absence_and_the_time_granted(timed, tmp_path):
    def passes(seconds):
        timed.database.clock.wait(seconds=seconds)
        room.pass_time(seconds)

    room = Room(timed, None, lambda seats: None)
    room.change_meeting()
    seat = room.join(ANN.name, "t" * 32)
    room.push(EXAM)
    worked(timed.of(record_of(timed, ANN.name).trainee.id), 5)  # own study, while the laptop is connected
    room.pass_time(300)
    for away in (200, 45):
        room.set_presence(seat, present=False)
        passes(away)
        room.set_presence(seat, present=True)
        passes(300)
    interventions.grant_time(room, seat, 3, "The network failed")
    room.end()
    found = attended(timed)
    assert (found.time_in_class, round(found.seconds_outside), found.absences) == ("15 min", 0, 2)
    assert [([x.seconds for x in sat.absences], sat.granted) for sat in found.interrupted] == [([200, 45], 180)]
    export.write(timed, tmp_path / "book.xlsx")
    sheets = openpyxl.load_workbook(tmp_path / "book.xlsx")
    assert [row[-1] for row in sheets["Attendance"].values] == ["Minutes connected", 15]
    assert [row[-3:] for row in sheets["Absences"].values][1:] == [(200, 180, "no"), (45, None, "no")]


def test_a_class_from_before_attendance_was_kept_claims_no_time(timed):
    held_class(timed, EXAM, {ANN.name: ()})
    with timed.database.writing() as connection:
        connection.execute("UPDATE seats SET state = json_remove(state, '$.joined', '$.seconds')")
        connection.execute("UPDATE papers SET state = json_remove(state, '$.absences', '$.granted')")
    found = attended(timed)
    assert ([x.seconds for x in found.classes], found.time_in_class, found.interrupted) == ([None], "not recorded", ())
    held_class(timed, EXAM, {ANN.name: ()})
    assert attended(timed).time_in_class.endswith("not recorded for 1 of the classes")


@pytest.mark.parametrize(
    ("seconds", "words"), [(0, "0 min"), (45, "45 s"), (200, "3 min 20 s"), (1510, "25 min"), (7500, "2 h 05 min")]
)
def test_a_duration_in_words(seconds, words):
    assert attendance.duration(seconds) == words
