"""Merges, their undoing, and work that is moved."""

from random import Random

import pytest

from floorsim.course.playlist import Exercise
from floorsim.files.errors import InputError
from floorsim.records.gradebook import book
from floorsim.records.identity import corrections, merges, moves
from floorsim.records.identity.directory import Directory
from floorsim.records.ownership.pieces import PieceKind
from floorsim.records.transfer import untrusted_database
from floorsim.sim.journal.modes import Mode
from floorsim.storage import audit
from floorsim.study.heading import Heading
from floorsim.study.store import Store
from support import live_class
from support.data_folders import drilled, sat
from support.floors import FACILITATION, FACILITATION_LINE, say
from support.homework import ANN, FIRST, SUM, collect, returned, set_work
from support.people import enrol, holdings, members, number, person, titles, trail

A, B, C = 2, 3, 4


@pytest.fixture
def three(store):
    enrol(store, "A|001|Acme", "B||Birch|May", "C")
    for trainee, name in ((A, "a"), (B, "b"), (C, "c")):
        drilled(store.of(trainee), title=name)
    return store


def cards(store, trainee):
    return store.database.rows("SELECT rule, stability, reviewed, due, missed FROM cards WHERE trainee = ?", [trainee])


def test_every_table_that_names_a_trainee_is_known_to_a_merge():
    """A new table of work needs a PieceKind, or a place among the parts of one."""
    named = {
        table for table, columns in untrusted_database.tables().items() if "trainee" in [name for name, *_ in columns]
    }
    own = {"audit", "doubts", "merges", "filings", "first_owners", "former_details", "spare_cards"}
    own |= {"statements", "xapi_accounts", "earlier_actors", "uncompared", "roster_lines"}
    own |= {"homework", "class_lists"}  # read through each trainee's survivor
    assert named - own == {*PieceKind, "evidence", "cards"}


def test_a_merge_says_what_will_move_moves_it_all_and_is_undone_exactly(three, tmp_path):
    database = three.database
    sat(three.of(A), 1, questions=2).hand_in()
    exam = set_work(three, tmp_path / "week", (Exercise(question=SUM), Exercise(question=FIRST)), mode=Mode.EXAM)
    collect(three, returned(exam, person("A|1"), tmp_path / "a"))
    before = holdings(three)
    assert "This moves 1 assignment, 1 exam or playlist and 1 single attempt (5 tasks in all)." in merges.preview(
        database, A, B
    )
    merges.merge(database, A, B, "One person")
    assert (members(three), three.trainees.get(A).id) == (["B|001|Birch|May", "C"], B)
    assert [(x.attempts, len(x.papers)) for x in book.records(three)] == [(6, 2), (1, 0)]
    assert {row[0] for row in holdings(three)["evidence"]} == {B, C}
    assert trail(three, "B") == [("merge", "One person")]
    merges.undo(database, A, "A mistake")
    assert holdings(three) == before
    assert trail(three, "A") == trail(three, "B") == [("merge", "One person"), ("undo merge", "A mistake")]


@pytest.mark.parametrize("order", [(A, B), (B, A)])
def test_a_chain_of_merges_is_undone_in_any_order(three, order):
    before = holdings(three)
    merges.merge(three.database, A, B, "First")
    merges.merge(three.database, B, C, "Second")
    assert (members(three), titles(three)) == (["C|001|Birch|May"], {"C": ["a", "b", "c"]})
    assert [reason for _, reason in trail(three, "C")] == ["First", "Second"]
    merges.undo(three.database, order[0], "No")
    halfway = {A: ["A|001|Acme", "C||Birch|May"], B: ["B|001|Birch|May", "C"]}
    assert members(three) == halfway[order[0]]
    merges.undo(three.database, order[1], "No")
    assert holdings(three) == before


def test_later_work_and_corrections_stay_with_the_survivor(three):
    own = cards(three, A)
    merges.merge(three.database, A, C, "One person")
    drilled(three.of(C), ["done"], title="later")
    corrections.correct(three.database, C, person("C||Acme"))
    merges.merge(three.database, B, C, "So is this")
    assert members(three) == ["C||Acme|May"]
    for twin in (A, B):
        merges.undo(three.database, twin, "No")
    assert (titles(three), members(three)[2]) == ({"A": ["a"], "B": ["b"], "C": ["c", "later"]}, "C")
    assert cards(three, A) == own != []
    assert any(missed is not None for *_, missed in cards(three, C))


def test_any_merges_and_moves_taken_back_leave_everything_as_it_was(three):
    database, random, before = three.database, Random(1), holdings(three)
    work = {moves.work_of(database, trainee)[0].id: trainee for trainee in (A, B, C)}
    for _ in range(60):
        listed, merged = [x.id for x in three.trainees.all(local=False)], merges.in_force(database)
        if merged and (len(listed) == 1 or random.random() < 0.4):
            merges.undo(database, random.choice(merged).number, "Why")
            continue
        one, other = random.sample(listed, 2)
        if (pieces := moves.work_of(database, one)) and random.random() < 0.5:
            moves.move(database, random.choice(pieces).id, other, "Why")
        else:
            merges.merge(database, one, other, "Why")
    for merged in merges.in_force(database):
        merges.undo(database, merged.number, "Why")
    for piece, trainee in work.items():
        if piece not in [each.id for each in moves.work_of(database, trainee)]:
            moves.move(database, piece, trainee, "Why")
    assert holdings(three) == before


def test_a_review_card_that_is_worked_out_afresh_is_the_one_that_the_work_made(store):
    other = store.trainees.add("Bo").id
    sat(store, 3).hand_in()
    drilled(store, ["done"])
    reviewed = {rule for (rule,) in store.database.rows("SELECT rule FROM evidence")}
    made = [card for card in cards(store, 1) if card[0] in reviewed]
    merges.merge(store.database, 1, other, "One person")
    assert cards(store, other) == made != []


def test_the_machine_opens_at_the_survivor_of_the_trainee_who_was_at_work(store, home):
    other = store.trainees.add("Bo").id
    merges.merge(store.database, 1, other, "One person")
    reopened = Store(home)
    assert reopened.who == other
    reopened.close()


def test_a_seat_moves_with_its_attempts_and_a_merged_name_is_known_to_the_next_class(store):
    enrol(store, "Ann Lee|1", "Bo Roy|2")
    with live_class.opened_class() as live:
        seat = live.join("Ann Lee")
        live.push(live_class.EXAM, seat)
        live_class.pick(seat, "Forty")
        live.host.do(lambda room: room.pass_time(600))
    ((meeting, place),) = store.database.rows("SELECT class, number FROM seats")
    (attempt, *_) = book.record(store.of(A)).graded
    with pytest.raises(InputError, match=f"Move the whole of it: {meeting}:{place}"):
        moves.move(store.database, attempt.id, B, "It was Bo")
    ann, _ = book.records(store)
    assert "Seat 1, as Ann Lee" in moves.move_seat(store.database, meeting, place, B, "It was Bo")
    nobody, bo = book.records(store)
    assert (bo.papers, bo.rules, bo.attempts, nobody.attempts, nobody.papers) == (
        ann.papers,
        ann.rules,
        ann.attempts,
        0,
        (),
    )
    assert trail(store, "Ann Lee")[-1] == trail(store, "Bo Roy")[-1] == ("move", "It was Bo")
    merges.merge(store.database, Directory(store.database).add(person("Bobby")).id, B, "His nickname")
    assert Directory(store.database).match(person("bobby")).certain.id == B


def test_what_cannot_be_done_is_refused_and_changes_nothing(three, tmp_path):
    database = three.database
    collect(three, returned(set_work(three, tmp_path / "week", (Exercise(question=SUM),)), ANN, tmp_path / "ann"))
    (result,) = moves.work_of(database, number(three, ANN.name))
    merges.merge(database, A, B, "One person")
    before = holdings(three), audit.entries(database)
    for words, action, *arguments in (
        ("Give a reason", merges.merge, B, C, " "),
        ("already the record of B", merges.merge, B, A, "Why"),
        ("already merged into B", merges.merge, A, C, "Why"),
        ("works on this machine", merges.merge, 1, C, "Why"),
        ("no trainee number 99", merges.merge, 99, C, "Why"),
        ("not merged", merges.undo, C, "Why"),
        ("has the id", moves.move, "none", C, "Why"),
        ("already under", moves.move, result.id, number(three, ANN.name), "Why"),
        ("member of the class", moves.move, result.id, 1, "Why"),
        ("is part of", moves.move, f"{result.id}-0", C, "Why"),
    ):
        with pytest.raises(InputError, match=words):
            action(database, *arguments)
    assert (holdings(three), audit.entries(database)) == before


def test_all_of_a_profiles_own_study_moves_at_once(store):
    enrol(store, "Ann Lee|1")
    profile = store.of(store.trainees.add("Ann on her laptop").id)
    for title in ("One", "Two"):
        attempt = profile.begin(FACILITATION, Heading(title, Mode.PRACTICE))
        say(attempt.runner, *FACILITATION_LINE)
        attempt.conclude()
    whole = moves.work_of(store.database, profile.who)[-1]
    assert (whole.title, whole.tasks) == ("All own study", 2)
    moves.move(store.database, whole.id, A, "Her laptop")
    assert titles(store) == {"Ann Lee": ["One", "Two"], "Ann on her laptop": []}
    assert trail(store, "Ann Lee") == [("move", "Her laptop")]
    with pytest.raises(InputError):
        moves.move(store.database, whole.id, A, "Again")


def tried(store, trainee):
    """The most first attempts that the record has at any rule, and its attempts that are first."""
    rules = book.record(store.of(trainee)).rules
    query = "SELECT title FROM attempts WHERE trainee = ? AND first"
    return max((x.tried for x in rules.values()), default=0), [x for (x,) in store.database.rows(query, [trainee])]


def test_first_attempts_are_judged_again_for_their_new_owner_and_on_undoing(three):
    database, before = three.database, holdings(three)
    merges.merge(database, A, B, "One person")
    assert tried(three, B) == (1, ["a"])
    merges.undo(database, A, "Two people")
    assert holdings(three) == before
    drilled(three.of(A), title="again")
    assert tried(three, A) == (1, ["a"])
    moves.move(database, moves.work_of(database, A)[-1].id, C, "It was C's")
    assert (tried(three, A), tried(three, C)) == ((1, ["again"]), (1, ["a"]))


def test_a_drill_that_was_left_spoils_the_first_attempt_of_whoever_holds_it(store):
    enrol(store, "A", "B")
    left = store.of(A).begin(FACILITATION, Heading("left", Mode.PRACTICE))
    say(left.runner, *FACILITATION_LINE[:2])
    drilled(store.of(A), title="a")
    drilled(store.of(B), title="b")
    assert (tried(store, A), tried(store, B)) == ((0, []), (1, ["b"]))
    moves.move(store.database, left.id, B, "It was B's")
    assert (tried(store, A), tried(store, B)) == ((1, ["a"]), (0, []))
