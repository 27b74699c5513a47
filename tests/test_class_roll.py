"""Whose record a joiner's work goes to, and what the console marks."""

import pytest

from classes import DRILL, GREEDY, opened_class, say
from floorsim.classroom import interventions, reports
from floorsim.classroom import protocol as p
from floorsim.classroom.room import Room
from floorsim.storage import audit
from floorsim.storage.gradebook import book
from floorsim.storage.people import doubts, enrolment, merges
from floorsim.storage.people.person import Person
from floorsim.training.documents import InputError


class Lesson:
    """One class, in which a laptop is known by a word."""

    def __init__(self, store):
        self.room = Room(store, None, lambda _numbers: None)
        self.room.settle()

    def join(self, name, laptop, line=""):
        number = self.room.join(name, f"{self.room.meeting.id} {name} {laptop}", laptop, line)
        return self.room.seats[number].trainee

    @property
    def marks(self):
        return [(row.seat.name, reports.check(row)) for row in self.room.overview().rows]


def enrol(store, *people):
    return [store.trainees.add(*person, local=False).id for person in people]


@pytest.mark.parametrize(
    ("listed", "typed"),
    [
        ("José Müller", "jose muller"),
        ("Siobhán O'Neil", "Siobhan O’Neil"),
        ("Lee, Ann", "Ann Lee"),
        ("Ann Lee", "LEE,  ann"),
        ("Mary-Jo Kim", "Mary Jo Kim"),
    ],
)
def test_a_name_however_it_is_typed_has_one_record_in_every_class(store, listed, typed):
    (member,) = enrol(store, (listed,))
    for _ in range(3):
        lesson = Lesson(store)
        assert (lesson.join(typed, "his"), lesson.marks) == (member, [(listed, "")])
    assert (len(store.trainees.all(local=False)), doubts.waiting(store.database)) == (1, [])


def test_the_console_marks_absentees_strangers_and_a_second_claim(store):
    ann, _, _ = enrol(store, ("Ann Lee", "", "", "May"), ("Bo Birch", "", "", "May"), ("Cy Dunn", "", "", "June"))
    lesson = Lesson(store)
    records = [lesson.join("Ann Lee", "a"), lesson.join("Ann Lee", "b"), lesson.join("Zed Quill", "c")]
    assert lesson.marks == [("Ann Lee", ""), ("Ann Lee (2)", "second claim"), ("Zed Quill", "not on the roster")]
    assert (records[0], len(set(records)), lesson.room.overview().absent) == (ann, 3, ("Bo Birch",))
    assert [(each.trainee.id, each.other.id) for each in doubts.waiting(store.database)] == [(records[1], ann)]
    assert reports.attendance(lesson.room.overview()) == "3 here, 1 absent, 2 to check"


def test_with_no_roster_nobody_is_a_stranger(store):
    lesson = Lesson(store)
    assert lesson.join("Ann Lee", "a") != lesson.join("Anne Lee", "b")
    assert (lesson.marks, lesson.room.overview().absent) == ([("Ann Lee", ""), ("Anne Lee", "")], ())


def test_namesakes_pick_their_own_lines_and_their_laptops_remember_them(store):
    acme, birch = enrol(store, ("Ann Lee", "1234501", "Acme"), ("Ann Lee", "1234502", "Birch"))
    lesson = Lesson(store)
    with pytest.raises(p.RefusedError) as refused:
        lesson.join("Ann Lee", "b")
    assert refused.value.refusal.choices == ("Ann Lee (Acme)", "Ann Lee (Birch)")
    assert (lesson.join("Ann Lee", "b", "Ann Lee (Birch)"), lesson.join("Ann Lee", "a", "Ann Lee (Acme)")) == (
        birch,
        acme,
    )
    later = Lesson(store)
    assert (later.join("ann lee", "a"), later.join("Ann Lee", "b")) == (acme, birch)


def test_a_name_that_is_only_like_a_line_is_never_filed_there_unasked(store):
    (ann,) = enrol(store, ("Lee Morgan",))
    lesson = Lesson(store)
    with pytest.raises(p.RefusedError):
        lesson.join("Morgan Lee", "m")
    other = lesson.join("Morgan Lee", "m", p.NOT_LISTED)
    assert (other != ann, lesson.marks) == (True, [("Morgan Lee", "not on the roster")])
    merges.merge(store.database, other, ann, "One person")
    assert Lesson(store).join("Morgan Lee", "m") == ann


def test_whoever_types_a_name_first_does_not_keep_it_from_its_own_laptop(store):
    (ann,) = enrol(store, ("Ann Lee",))
    Lesson(store).join("Ann Lee", "hers")
    with opened_class() as live:
        live.host.do(lambda room: room.end())
    with opened_class() as live:
        impostor = live.join("Ann Lee", "x", laptop="his")
        assert reports.check(live.row("Ann Lee")) == "not the usual laptop"
        live.push(DRILL, impostor)
        say(impostor, *GREEDY, "done")
        real = live.join("Ann Lee", "y", laptop="hers")
        assert (real.desk.name, live.row("Ann Lee").seat.trainee) == ("Ann Lee", ann)
        assert reports.check(live.row("Ann Lee (2)")) == "second claim"
    assert {each.trainee.id == ann: each.attempts for each in book.records(store)} == {True: 0, False: 1}
    assert [each.action for each in audit.of_trainee(store.database, ann)] == ["move"]


def test_a_strange_laptop_is_remembered_only_once_she_vouches_for_it(store):
    enrol(store, ("Ann Lee",))
    Lesson(store).join("Ann Lee", "old")
    for _ in range(2):
        lesson = Lesson(store)
        lesson.join("Ann Lee", "new")
        assert lesson.marks == [("Ann Lee", "not the usual laptop")]
    interventions.identify(lesson.room, 1)
    lesson = Lesson(store)
    lesson.join("Ann Lee", "new")
    assert lesson.marks == [("Ann Lee", "")]


def test_another_spelling_on_the_same_laptop_is_the_same_seat(store):
    lesson = Lesson(store)
    assert lesson.join("José Müller", "his") == lesson.join("Jose Muller", "his")
    assert len(lesson.marks) == 1


def test_she_moves_a_seat_in_mid_drill_and_all_its_work_follows(store):
    ann, bo = enrol(store, ("Ann Lee",), ("Bo Birch",))
    with opened_class() as live:
        seat = live.join("Ann Lee")
        live.push(DRILL, seat, exercises=DRILL.exercises * 2)
        say(seat, *GREEDY, "done")
        seat.ask(p.Turn(1))
        with pytest.raises(InputError, match="reason"):
            live.host.do(lambda room: interventions.identify(room, 1, bo))
        live.host.do(lambda room: interventions.identify(room, 1, bo, "He typed his neighbour's name"))
        say(seat, *GREEDY, "done")
        assert (seat.desk.name, live.host.overview.absent) == ("Bo Birch", ("Ann Lee",))
    assert {each.trainee.id: each.attempts for each in book.records(store)} == {ann: 0, bo: 2}


def test_a_stranger_and_a_picked_line_are_marked_in_every_class_until_she_confirms_them(store):
    enrol(store, ("Ann Lee",))
    for _ in range(2):
        lesson = Lesson(store)
        assert lesson.room.overview().absent == ("Ann Lee",)
        lesson.join("Zed Quill", "z")
        lesson.join("Anne Lee", "a", "Ann Lee")
        assert lesson.marks == [("Zed Quill", "not on the roster"), ("Ann Lee", "typed another name")]
    for number in (1, 2):
        interventions.identify(lesson.room, number)
    lesson = Lesson(store)
    lesson.join("Zed Quill", "z")
    lesson.join("Anne Lee", "a")
    assert (lesson.marks, len(store.trainees.all(local=False))) == ([("Zed Quill", ""), ("Ann Lee", "")], 2)


def test_a_second_claims_record_is_offered_to_nobody_and_goes_once_its_seat_is_moved(store):
    (ann,) = enrol(store, ("Ann Lee", "1", "Acme"))
    first = Lesson(store)
    _, apart = first.join("Ann Lee", "a"), first.join("Ann Lee", "b")
    later = Lesson(store)
    assert (later.join("Ann Lee", "c"), later.join("Ann Lee", "b")) == (ann, apart)
    assert later.marks == [("Ann Lee", "not the usual laptop"), ("Ann Lee (2)", "second claim")]
    for lesson in (first, later):
        interventions.identify(lesson.room, 2, ann, "Her spare laptop")
    assert ([each.id for each in store.trainees.all(local=False)], doubts.waiting(store.database)) == ([ann], [])


def test_confirming_a_second_claim_says_that_they_are_two_people(store):
    enrol(store, ("Ann Lee",))
    lesson = Lesson(store)
    records = lesson.join("Ann Lee", "a"), lesson.join("Ann Lee", "b")
    assert interventions.identify(lesson.room, 2) == 'Confirmed the seat "Ann Lee (2)" as a second person of that name.'
    later = Lesson(store)
    assert (later.join("Ann Lee", "a"), later.join("Ann Lee", "b")) == records
    assert (doubts.waiting(store.database), [mark for _, mark in later.marks]) == ([], ["", ""])


@pytest.mark.parametrize("typed", ["Sam Stranger", "Ann Lee"])
def test_undoing_a_merge_gives_back_the_seats_that_were_taken_meanwhile(store, typed):
    (ann,) = enrol(store, ("Ann Lee",))
    first = Lesson(store)
    _, other = first.join("Ann Lee", "a"), first.join(typed, "b")
    merges.merge(store.database, other, ann, "A mistake")
    assert Lesson(store).join(typed, "b") == Lesson(store).join("Ann Lee", "a") == ann
    merges.undo(store.database, other, "Two people")
    seats = store.database.rows("SELECT trainee FROM seats JOIN classes ON id = class ORDER BY classes.rowid, number")
    assert seats == [(ann,), (other,), (other,), (ann,)]


def test_a_move_says_which_of_two_seats_in_a_round_counts(store):
    (ann,) = enrol(store, ("Ann Lee",))
    with opened_class() as live:
        seats = live.join("Ann Lee", "a"), live.join("Ann Lee", "b")
        live.push(DRILL, *seats)
        for seat in seats:
            say(seat, "how's the market")
        told = live.host.do(lambda room: interventions.identify(room, 2, ann, "Her laptop died"))
    assert 'that of "Ann Lee" counts, being the first' in told


def test_a_second_name_from_one_laptop_is_marked_with_no_roster_too(store):
    lesson = Lesson(store)
    for name in ("Cy Diaz", "Zed Zed"):
        lesson.join(name, "his")
    assert lesson.marks == [("Cy Diaz", ""), ("Zed Zed", "on the laptop of Cy Diaz")]


def test_a_stranger_whom_a_later_roster_lists_is_marked_no_more(store):
    enrol(store, ("Ann Lee",))
    Lesson(store).join("Zed Quill", "z")
    enrolment.enrol(store, [Person("Quill, Zed")])
    lesson = Lesson(store)
    lesson.join("Zed Quill", "z")
    assert [mark for _, mark in lesson.marks] == [""]
