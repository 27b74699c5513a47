"""Whose record a joiner's work goes to, and what the console marks."""

from contextlib import ExitStack

import pytest

from floorsim.classroom.net import protocol as p
from floorsim.classroom.room import interventions, reports
from floorsim.classroom.room.class_room import Room
from floorsim.files.errors import InputError
from floorsim.records.compliance import dossier
from floorsim.records.gradebook import book
from floorsim.records.identity import doubts, enrolment, merges
from floorsim.records.identity.person import Person
from floorsim.storage import audit
from floorsim.storage.audit import AuditAction
from floorsim_ui.printing import training_record
from support.live_class import DRILL, GREEDY, Terminal, opened_class, say, until


class Lesson:
    """One class, in which a laptop is known by a word."""

    def __init__(self, store):
        self.room = Room(store, None, lambda _numbers: None)
        self.room.change_meeting()

    def join(self, name, laptop, line=""):
        number = self.room.join(name, f"{self.room.meeting.id} {name} {laptop}", laptop, line)
        return self.room.seats[number].trainee

    @property
    def marks(self):
        return [(row.seat.name, reports.remarks(row)) for row in self.room.overview().rows]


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
        assert reports.remarks(live.row("Ann Lee")) == "not the usual laptop"
        live.push(DRILL, impostor)
        say(impostor, *GREEDY, "done")
        real = live.join("Ann Lee", "y", laptop="hers")
        assert (real.state.name, live.row("Ann Lee").seat.trainee) == ("Ann Lee", ann)
        assert reports.remarks(live.row("Ann Lee (2)")) == "second claim"
    assert {each.trainee.id == ann: each.attempts for each in book.records(store)} == {True: 0, False: 1}
    assert [each.other.id for each in doubts.waiting(store.database)] == [ann]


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
        assert (seat.state.name, live.host.overview.absent) == ("Bo Birch", ("Ann Lee",))
    assert {each.trainee.id: each.attempts for each in book.records(store)} == {ann: 0, bo: 2}


def test_a_stranger_and_a_picked_line_are_marked_in_every_class_until_she_confirms_them(store):
    enrol(store, ("Ann Lee",))
    for _ in range(2):
        lesson = Lesson(store)
        assert lesson.room.overview().absent == ("Ann Lee",)
        lesson.join("Zed Quill", "z")
        lesson.join("Anne Lee", "a", "Ann Lee")
        assert lesson.marks == [("Zed Quill", "not on the roster"), ("Ann Lee", "typed another name: Anne Lee")]
    for number in (1, 2):
        interventions.identify(lesson.room, number)
    lesson = Lesson(store)
    lesson.join("Zed Quill", "z")
    lesson.join("Anne Lee", "a")
    assert (lesson.marks, len(store.trainees.all(local=False))) == ([("Zed Quill", ""), ("Ann Lee", "")], 2)


def test_a_second_claims_record_is_offered_to_nobody_and_goes_once_its_seats_are_moved(store):
    ann, bo = enrol(store, ("Ann Lee", "1", "Acme"), ("Bo Birch",))
    first = Lesson(store)
    _, apart = first.join("Ann Lee", "a"), first.join("Ann Lee", "b")
    later = Lesson(store)
    assert (later.join("Ann Lee", "a"), later.join("Ann Lee", "b")) == (ann, apart)
    assert later.marks == [("Ann Lee", ""), ("Ann Lee (2)", "second claim")]
    for lesson in (first, later):
        interventions.identify(lesson.room, 2, bo, "He typed his neighbour's name")
    assert ([each.id for each in store.trainees.all(local=False)], doubts.waiting(store.database)) == ([ann, bo], [])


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


def attempts_of(store, trainee):
    return next(each.attempts for each in book.records(store) if each.trainee.id == trainee)


@pytest.mark.parametrize("where", ["console", "who is who"])
@pytest.mark.parametrize(
    ("typed", "line", "mark"),
    [("Ann Lee", "", "not the usual laptop"), ("Anne Lee", "Ann Lee (Acme)", "typed another name: Anne Lee")],
)
def test_a_doubtful_claim_counts_only_while_it_is_confirmed(store, where, typed, line, mark):
    (ann,) = enrol(store, ("Ann Lee", "1234501", "Acme"))
    if not line:
        Lesson(store).join("Ann Lee", "old")
    with opened_class() as live:
        live.host.do(Room.end)
    with opened_class() as live:
        seat = live.join(typed, laptop="new", line=line)
        live.push(DRILL, seat)
        say(seat, *GREEDY, "done")
        live.restart()
        (doubt,) = doubts.waiting(store.database)
        assert (reports.doubt(live.row("Ann Lee")), doubt.other.id, attempts_of(store, ann)) == (mark, ann, 0)
        if where == "console":
            live.host.do(lambda room: interventions.identify(room, 1))
        else:
            merges.merge(store.database, *doubt.twin_and_survivor(), "It was her")
            live.restart()
        assert (reports.doubt(live.row("Ann Lee")), attempts_of(store, ann)) == ("", 1)
        assert [each.action for each in audit.of_trainee(store.database, ann)] == [AuditAction.MERGE]
        later = Lesson(store)
        assert (later.join(typed, "new"), later.marks) == (ann, [("Ann Lee", "")])
        merges.undo(store.database, doubt.trainee.id, "It was not")
        live.host.do(Room.read_roll)
        assert (reports.doubt(live.row("Ann Lee")), attempts_of(store, ann)) == (mark, 0)
    later = Lesson(store)
    assert (later.join(typed, "new"), later.marks) == (doubt.trainee.id, [("Ann Lee", mark)])
    assert doubts.waiting(store.database) == [doubt]


def test_a_claim_is_named_as_it_was_typed_and_its_record_is_not_signed_until_it_is_settled(store, tmp_path, run, qapp):
    (ann,) = enrol(store, ("Ann Lee", "1234501", "Acme"))
    lesson = Lesson(store)
    apart = lesson.join("Anne Lee", "new", "Ann Lee (Acme)")
    claim = 'a claim made in class (typed another name, joined as "Anne Lee")'
    assert [each.why for each in doubts.waiting(store.database)] == [claim]

    def printed(trainee):
        whole = dossier.of_record(store, book.record(store.of(trainee)))
        page = "".join(training_record._blocks(store, whole))
        return "not settled" in page, "Signature" in page

    assert (printed(apart), printed(ann)) == ((True, False), (True, True))
    assert "1 doubt" in run("export", "gradebook", tmp_path / "book.csv")[1]
    assert (tmp_path / "book.csv").read_text(encoding="utf-8").count("Who is who is not settled") == 2
    interventions.identify(lesson.room, 1)
    assert printed(ann) == (False, True)
    assert audit.entries(store.database)[0].words.startswith(f"Merged {claim} into Ann Lee (CRD 1234501, Acme)")


def test_undoing_a_confirmation_leaves_the_usual_laptops_seats_where_they_are(store):
    (ann,) = enrol(store, ("Ann Lee", "1234501", "Acme"))
    Lesson(store).join("Ann Lee", "hers")
    lesson = Lesson(store)
    apart = lesson.join("Ann Lee", "his")
    interventions.identify(lesson.room, 1)
    Lesson(store).join("Ann Lee", "hers")
    merges.undo(store.database, apart, "A mistake")
    seats = store.database.rows("SELECT trainee FROM seats JOIN classes ON id = class ORDER BY classes.rowid")
    assert seats == [(ann,), (apart,), (ann,)]


def test_one_command_confirms_a_class_on_new_laptops_after_the_host_was_killed(store):
    people = ("Ann Lee", "Bo Birch", "Cy Dunn")
    records, earlier = enrol(store, *((name,) for name in people)), Lesson(store)
    for name in people:
        earlier.join(name, f"old {name}")
    with ExitStack() as stack:
        first = Terminal(stack, "--new", "--port", "0")
        seats = [first.join(name, laptop=f"new {name}") for name in people]
        first.tell("push facilitation", "Pushed")
        for seat in seats:
            until(seat, lambda seat=seat: seat.state.sheet)
            say(seat, "done")
    assert [attempts_of(store, each) for each in records] == [0, 0, 0]
    with ExitStack() as stack:
        again = Terminal(stack)
        assert again.tell("seats", "to check") == "3 away, 3 finished, 3 to check"
        assert again.tell("confirm all", "Confirmed") == "Confirmed Ann Lee; Bo Birch; Cy Dunn."
        assert again.tell("confirm all", "floorsim:") == "floorsim: No uncontested claim is waiting."
    assert ([attempts_of(store, each) for each in records], doubts.waiting(store.database)) == ([1, 1, 1], [])


def test_confirming_all_passes_over_every_claim_that_needs_a_look(store):
    people = ("Ann Lee", "Bo Birch", "Cy Dunn", "Di Eng", "Ed Fox", "Flo Gray")
    enrol(store, *((name,) for name in people))
    earlier, lesson = Lesson(store), Lesson(store)
    for name in people:
        earlier.join(name, f"old {name}")
    lesson.room.read_roll(anyway=True)
    for name in people[:4]:
        lesson.join(name, f"new {name}")
    lesson.join("Ed Fox", "new Ann Lee")
    shown = interventions.uncontested_claims(lesson.room)
    lesson.join("Bo Birch", "old Bo Birch")
    lesson.join("Cy Dunn", "a rival's")
    lesson.room.remove(4)
    lesson.join("Flo Gray", "not shown")
    assert interventions.confirm_claims(lesson.room, shown) == "Confirmed Ann Lee."


@pytest.mark.parametrize("first", [Person("Ann Lee"), Person("Lee, Ann"), Person("Ann Lee", "1234501", "Acme")])
@pytest.mark.parametrize("again", [Person("Ann Lee"), Person("Ann Lee", "1234501", "Acme", "May")])
def test_a_roster_that_is_imported_again_settles_no_claim(store, first, again):
    enrolment.enrol(store, [first])
    ann = Lesson(store).join("Ann Lee", "old")
    apart = Lesson(store).join("Ann Lee", "new")
    enrolment.enrol(store, [again])
    lesson = Lesson(store)
    assert (lesson.join("Ann Lee", "new"), lesson.marks[0][1]) == (apart, "not the usual laptop")
    assert [each.id for each in store.trainees.all(local=False)] == [ann, apart]
