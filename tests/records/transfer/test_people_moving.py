"""Who is who across `data export`, `data import` and a restore."""

import shutil
import sqlite3
from contextlib import closing
from random import Random

import pytest
from msgspec import structs

from floorsim.course.playlist import Exercise
from floorsim.files.errors import InputError
from floorsim.records.assignments import files, submissions
from floorsim.records.gradebook import book
from floorsim.records.identity import corrections, doubts, enrolment, merges, moves
from floorsim.records.transfer import export_file, restoring
from floorsim.storage import audit
from floorsim.storage.backup import backups
from floorsim.storage.database import FILE_NAME
from floorsim.storage.disk.clock import WallClock
from floorsim.study.plan import choices
from floorsim.study.store import Store
from support.data_folders import FIXTURES, contents, drilled
from support.homework import ANN, SUM, collect, set_work, work
from support.people import enrol, exported, holdings, imported, members, number, person, titles, trail, waiting
from support.sampling import sample


@pytest.fixture
def other(tmp_path):
    with closing(Store(tmp_path / "other")) as opened:
        enrol(opened, "Zed Idle")  # so that its numbers differ
        yield opened


@pytest.fixture
def send(tmp_path):
    return lambda source, target, **whose: imported(target, exported(source, tmp_path / "all"), **whose)


@pytest.fixture
def taught(store):
    for line in ("Ann Lee", "Annie Lee|1|Acme", "Bo Roy", "Bo Ray", "Cy Fox", "Cy Fix", "Jon Ash|5|Birch", "Listed"):
        enrol(store, line)
    for name in ("Ann Lee", "Annie Lee", "Bo Roy"):
        drilled(store.of(number(store, name)), title=name)
    return store


def decide(store):
    database = store.database
    merges.merge(database, number(store, "Annie Lee"), number(store, "Ann Lee"), "One person")
    doubts.keep_apart(database, number(store, "Bo Ray"), number(store, "Bo Roy"))
    moves.move(database, moves.work_of(database, number(store, "Bo Roy"))[0].id, number(store, "Bo Ray"), "His")
    corrections.correct(database, number(store, "Jon Ash"), person("Jack Oak|6"))
    corrections.remove(database, number(store, "Listed"))


def seen(store):
    names = [name for name in titles(store) if name != "Zed Idle"]
    query = "SELECT rule, stability, due FROM cards WHERE trainee = ?"
    each = {x: (titles(store)[x], trail(store, x), store.database.rows(query, [number(store, x)])) for x in names}
    return [line for line in members(store) if line != "Zed Idle"], waiting(store), each


@pytest.mark.parametrize("local", [False, True])
@pytest.mark.parametrize("theirs", ["Ann Lee||Birch", "Lee Ann||Acme", "Ann Lee|2"])
def test_an_import_files_a_doubtful_trainee_apart_and_asks_once(store, other, send, theirs, local):
    for where, details in ((store, person(theirs)), (other, person("Ann Lee|1|Acme"))):
        trainee = where.trainees.add(details.name, details.crd, details.firm, local=local)
        if where is other:
            drilled(where.of(trainee.id))
    report = send(store, other)
    (doubt,) = report.doubts
    assert (report.trainees, doubt.other.crd, str(doubt) in str(report)) == (1, "1", True)
    assert not any(send(store, other))
    merges.merge(other.database, doubt.trainee.id, doubt.other.id, "One person")
    drilled(store.of(2), title="later")
    assert (send(store, other)[:2], waiting(other), len(titles(other)["Ann Lee"])) == ((0, 1), [], 2)


def test_an_import_matches_who_is_certain_and_keeps_the_zeros_of_a_crd_number(store, other, send):
    enrol(store, "Núñez, José|12|Acme|May", "Bo Roy|007")
    enrol(other, "Jose Nunez|0012", "Bo Roy|7")
    assert not any(send(store, other))
    assert members(other) == ["Bo Roy|007", "Jose Nunez|0012|Acme|May", "Zed Idle"]


@pytest.mark.parametrize("had_a_copy", [False, True])
def test_decisions_travel_in_both_directions_and_again(taught, other, send, had_a_copy):
    if had_a_copy:
        send(taught, other)
    decide(taught)
    expected = seen(taught)
    assert expected[:2] == (
        ["Ann Lee|1|Acme", "Bo Ray", "Bo Roy", "Cy Fix", "Cy Fox", "Jack Oak|6"],
        [("Cy Fix", "Cy Fox")],
    )
    for source, target in ((taught, other), (other, taught), (taught, other)):
        send(source, target)
        assert seen(target) == expected
    before = contents(other.database.path.parent)
    assert (any(send(taught, other)), contents(other.database.path.parent)) == (False, before)
    merges.undo(other.database, merges.in_force(other.database)[0].number, "Two people")
    for source, target in ((taught, other), (other, taught)):
        send(source, target)
        assert (members(target)[:2], titles(target)["Annie Lee"]) == (["Ann Lee", "Annie Lee|1|Acme"], ["Annie Lee"])
    assert seen(taught) == seen(other)


def test_an_export_made_before_a_decision_does_not_undo_it(taught, tmp_path):
    earlier = exported(taught, tmp_path / "earlier")
    decide(taught)
    before = holdings(taught), waiting(taught), audit.entries(taught.database)
    assert not any(imported(taught, earlier))
    assert (holdings(taught), waiting(taught), audit.entries(taught.database)) == before


def test_new_work_follows_a_merge_and_a_removed_trainee_who_has_some_is_listed_again(taught, other, send):
    send(taught, other)
    decide(taught)
    for name in ("Annie Lee", "Listed"):
        drilled(other.of(number(other, name)), ["done"], title="new")
    send(other, taught)
    assert (titles(taught)["Ann Lee"], titles(taught)["Listed"]) == (["Ann Lee", "Annie Lee", "new"], ["new"])
    merges.undo(taught.database, merges.in_force(taught.database)[0].number, "Two people")
    assert titles(taught)["Annie Lee"] == ["Annie Lee", "new"]


def test_of_two_machines_contrary_decisions_the_first_merge_and_the_last_move_stand(taught, other, send):
    send(taught, other)
    for store, twin, into, to in (
        (taught, "Annie Lee", "Ann Lee", "Cy Fox"),
        (other, "Ann Lee", "Annie Lee", "Cy Fix"),
    ):
        merges.merge(store.database, number(store, twin), number(store, into), "One person")
        moves.move(
            store.database, moves.work_of(store.database, number(store, "Bo Roy"))[0].id, number(store, to), "His"
        )
    send(taught, other)
    send(other, taught)
    assert titles(taught) == titles(other)
    assert (titles(other)["Ann Lee"], titles(other)["Cy Fix"]) == (["Ann Lee", "Annie Lee"], ["Bo Roy"])


@pytest.mark.parametrize("from_backup", [False, True])
def test_a_restore_brings_over_what_was_decided_since_the_backup(taught, home, from_backup):
    backup = backups.take(taught.database.path, WallClock())
    decide(taught)
    expected = seen(taught)
    taught.close()
    restoring.restore(home, backup if from_backup else None, WallClock())
    with closing(Store(home)) as restored:
        assert seen(restored) == expected


def test_requirements_and_the_release_of_an_assignments_keys_come_through(store, other, send, tmp_path):
    set_work(store, tmp_path / "week", (Exercise(question=SUM),))
    send(store, other)
    with store.database.writing() as there, other.database.writing() as here:
        there.execute("INSERT INTO requirements VALUES ('r', ?, '{}')", [WallClock().stamp()])
        there.execute("UPDATE assignments SET release_code = '', released = 1")
        here.execute("UPDATE assignments SET release_code = 'known', released = 0")
    for source, target in ((store, other), (other, store)):
        send(source, target)
        assert target.database.rows("SELECT release_code, released FROM assignments") == [("known", 1)]
        assert target.database.rows("SELECT id FROM requirements") == [("r",)]


@pytest.mark.parametrize("seed", range(sample(1, thorough=3)))
def test_two_machines_that_decide_at_random_and_exchange_exports_agree_and_lose_nothing(taught, other, send, seed):
    random = Random(seed)
    send(taught, other)
    for step in range(40):
        store, peer = random.sample([taught, other], 2)
        database, listed = store.database, [each.id for each in store.trainees.all(local=False)]
        one, two = random.choices(listed, k=2)
        action = random.choice(["merge", "undo", "move", "move", "work", "send"])
        if action == "merge" and one != two:
            merges.merge(database, one, two, "Why")
        elif action == "undo" and (standing := merges.in_force(database)):
            merges.undo(database, random.choice(standing).number, "Why")
        elif action == "move" and one != two and (work := moves.work_of(database, one)):
            moves.move(database, random.choice(work).id, two, "Why")
        elif action == "work":
            drilled(store.of(one), title=f"Step {step}")
        elif action == "send":
            send(store, peer)
    for source, target in ((taught, other), (other, taught)):
        send(source, target)
    assert (titles(taught), members(taught)) == (titles(other), members(other))
    assert sum(map(len, titles(other).values())) == len(holdings(other)["attempts"])
    query = "SELECT 1 FROM evidence e JOIN attempts a ON a.id = attempt WHERE a.trainee != e.trainee"
    assert taught.database.rows(query) == other.database.rows(query) == []


@pytest.mark.parametrize(
    "damage",
    [
        "UPDATE merges SET lent = '{\"name = 1 --\": null}'",
        "UPDATE filings SET kind = 'settings'",
        "INSERT INTO audit SELECT 'x', at, 'other', NULL, '', '', '', '' FROM audit LIMIT 1",
        "INSERT INTO statements VALUES ('x', 'y', 1, '{}', 0)",
    ],
)
def test_an_export_whose_decisions_cannot_be_read_is_refused_whole(taught, other, send, damage):
    decide(taught)
    with taught.database.writing() as connection:
        connection.execute(damage)
    with pytest.raises(InputError, match="cannot be read"):
        send(taught, other)
    assert members(other) == ["Zed Idle"]


@pytest.mark.parametrize("way", ["opened", "imported"])
def test_the_duplicates_of_an_earlier_format_are_asked_about_once(home, tmp_path, way):
    folder = home if way == "opened" else tmp_path / "old"
    folder.mkdir()
    old = shutil.copy(FIXTURES / "format-4.db", folder / FILE_NAME)
    listed = [
        ("Núñez, José", "5"),
        ("Jose Nunez", ""),
        ("Cy Fox", "6"),
        ("Cy Fox", "7"),
        ("Wei Li", ""),
        ("Li Wei", ""),
    ]
    with closing(sqlite3.connect(old)) as connection, connection:
        connection.executemany("INSERT INTO trainees (name, crd, local) VALUES (?, ?, 0)", listed)
    export_file.write(tmp_path / "all", old, {}, WallClock().stamp(), replace=True)
    with closing(Store(home)) as store:
        if way == "imported":
            assert len(imported(store, tmp_path / "all").doubts) == 2
        assert waiting(store) == [("Jose Nunez", "Núñez, José"), ("Li Wei", "Wei Li")]
        same, different = doubts.waiting(store.database)
        merges.merge(store.database, *same.twin_and_survivor(), "One person")
        doubts.keep_apart(store.database, different.trainee.id, different.other.id)
        assert (any(imported(store, tmp_path / "all")), waiting(store)) == (False, [])


def test_an_import_tells_namesakes_apart_by_address(store, other, send):
    enrolment.enrol(store, map(person, ["Ann Lee|||May", "Ann Lee", "Bo Li"]), ["a1@x", "a2@x", "b@x"])
    enrolment.enrol(other, map(person, ["Ann Lee|||June", "Ann Lee", "Bo Li"]), ["a2@x", "a1@x", "other@x"])
    send(store, other)
    assert (members(other)[:2], waiting(other)) == (["Ann Lee|||June", "Ann Lee|||May"], [("Bo Li", "Bo Li")])
    assert not any(send(store, other))


@pytest.mark.parametrize(
    ("profile", "in_class", "shown"),
    [("Trainee", "Bo Roy", "Bo Roy"), ("Trainee", "", "Trainee (2)"), ("Bo", "Bo Roy", "Bo")],
)
def test_a_trainees_laptop_arrives_apart_from_the_instructors_own_profile(store, other, send, profile, in_class, shown):
    store.trainees.save(structs.replace(store.trainee, name=profile, crd="9"))
    store.choose("class name 1", in_class)
    store.switch(1)
    drilled(store)
    own = other.trainee
    first, again = (send(store, other, from_instructor=False) for _ in range(2))
    assert (first.trainees, any(again)) == (1, False)
    assert {x.trainee.name: x.attempts for x in book.records(other)} == {shown: 1, "Zed Idle": 0}
    assert (other.trainee, other.setting("trainee", "")) == (own, "")


def test_homework_that_came_both_as_a_result_and_with_the_laptop_counts_once(store, other, send, tmp_path):
    week = files.load_assignment(set_work(other, tmp_path / "week", (Exercise(question=SUM),) * 3))
    submission = submissions.begin(store, week, ANN)
    work(submission, [0, 1])
    submission.save_result(tmp_path / "result")
    collect(other, tmp_path / "result")
    work(submission, [2])
    send(store, other, from_instructor=False)

    def counted():
        return [(x.trainee.local, x.attempts, len(x.papers)) for x in book.records(other) if x.trainee.name == ANN.name]

    assert counted() == [(False, 3, 1)]
    submission.save_result(tmp_path / "result", replace=True)
    collect(other, tmp_path / "result")
    assert counted() == [(False, 3, 1)]


def test_a_study_plan_follows_its_trainee_to_a_machine_where_the_numbers_differ(store, other, send):
    ada = store.of(store.trainees.add("Ada Pine").id)
    drilled(ada)
    choices.change(ada, minutes=45)
    send(store, other)
    minutes = {each.name: choices.load(other.of(each.id)).minutes for each in other.trainees.all()}
    assert (minutes["Ada Pine"], minutes["Zed Idle"]) == (45, 30)
