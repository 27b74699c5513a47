from floorsim.course.playlist import Exercise, Playlist
from floorsim.records.gradebook import amending, book, glance
from floorsim.records.gradebook.glance import HardRule
from support.class_records import held_class, record_of
from support.homework import SUM, set_work

ONE_SUM = Playlist("Sums", (Exercise(question=SUM),))


def hardest(store):
    return glance.hardest(book.record(store.of(member)) for member in glance.read(store).active)


def test_classes_and_assignments_are_listed_the_latest_first(store, tmp_path):
    held_class(store, ONE_SUM, {"Ann Lee": (), "Bo Roy": ()})
    set_work(store, tmp_path / "week")
    seen = glance.read(store)
    assert (seen.members, seen.classes, seen.assignments, seen.has_roster) == (2, 1, 1, False)
    assert [(each.title, each.trainees) for each in seen.latest] == [("Week 1", 0), ("", 2)]


def test_a_rule_is_hard_only_on_enough_work_that_counts(store):
    held_class(store, ONE_SUM, {"Ann Lee": {0}, "Bo Roy": {0}, "Cy Young": (), "Di Prince": {0}})
    assert hardest(store) == [HardRule(SUM.rule, 1, 4)]
    amending.void(store, record_of(store, "Ann Lee").tasks[0].id, "A slip.")
    assert hardest(store) == [HardRule(SUM.rule, 1, 3)]
    amending.void(store, record_of(store, "Bo Roy").tasks[0].id, "A slip.")
    assert hardest(store) == []


def test_only_the_members_who_worked_last_are_read(store, monkeypatch):
    monkeypatch.setattr(glance, "ACTIVE", 1)
    held_class(store, ONE_SUM, {"Ann Lee": ()})
    held_class(store, ONE_SUM, {"Bo Roy": ()})
    assert glance.read(store).active == (record_of(store, "Bo Roy").trainee.id,)
