"""An attempt's level of realism in the records, in the rating and in the plan."""

from contextlib import closing

import openpyxl
from msgspec import structs

from floorsim.course.playlist import Exercise
from floorsim.records.exports import export
from floorsim.records.gradebook import book, regrading
from floorsim.records.transfer import export_import
from floorsim.sim.journal.modes import Mode
from floorsim.sim.situations.realism import Realism
from floorsim.study.heading import Heading
from floorsim.study.plan import moving_up, today, wording
from floorsim.study.rating import dealing
from floorsim.study.rating.ratings import Ratings
from floorsim.study.rating.skills import BY_NAME
from floorsim.study.store import Store
from floorsim.tasks import registry
from support.floors import FACILITATION
from support.homework import ANN, MIXED, collect, returned, set_work, xapi_statements
from support.studying import deal, work


def test_the_level_survives_export_import_and_regrading(store, home, tmp_path):
    for level in Realism:
        work(store.begin(registry.with_realism(FACILITATION, level), Heading(level.label, Mode.PRACTICE)))
    export_import.export(home, tmp_path / "all", store.database.clock)
    export_import.import_file(tmp_path / "other", tmp_path / "all", store.database.clock)
    with closing(Store(tmp_path / "other")) as other:
        tasks = [task for record in book.records(other) for task in record.graded]
        assert {task.title: task.realism for task in tasks} == {level.label: level for level in Realism}
        assert [each.changed for each in regrading.replay_all(other.database)] == [False] * 3
    assert [each.realism for each in store.recent(3)] == list(Realism)[::-1]


def test_a_drills_own_words_cannot_pass_for_its_level(store):
    work(store.begin(structs.replace(FACILITATION, brief='\nrealism = "pit"\n'), Heading("A drill", Mode.PRACTICE)))
    assert store.recent(1)[0].realism is Realism.COACHED


def test_an_assignments_level_reaches_the_workbook_and_xapi(store, tmp_path):
    exercises = (*MIXED, *[Exercise(topic="outcry-priority")] * 6)
    returned(set_work(store, tmp_path / "week", exercises, realism=Realism.PIT), ANN, tmp_path / "in" / "ann")
    assert [(each.outcome, each.score) for each in collect(store, tmp_path / "in")] == [("imported", 100)]
    assert not any(task.note for task in book.records(store)[0].graded)
    export.write(store, tmp_path / "book.xlsx")
    head, *rows = openpyxl.load_workbook(tmp_path / "book.xlsx")["Attempts"].values
    assert sorted(row[head.index("Realism")] for row in rows) == ["coached"] * 2 + ["pit"] * 7
    stated = [
        x["context"]["extensions"].get("https://floorsim.invalid/floorsim/realism") for x in xapi_statements(store)
    ]
    assert (stated.count("pit"), stated.count(None)) == (7, 3)


def test_a_drill_seen_at_one_level_is_not_new_at_another():
    assert len({registry.fingerprint(registry.with_realism(FACILITATION, level)) for level in Realism}) == 1


def test_only_a_floor_drill_is_worth_more_at_a_higher_level(store):
    def difficulties(name):
        tracks = {BY_NAME[name]: Ratings(store).tracks[BY_NAME[name]]}
        found = [dealing.deal(tracks, 1, 2, level).difficulty for level in Realism]
        return [each - found[0] for each in found]

    assert (difficulties("facilitation"), difficulties("opra")) == ([0, 100, 200], [0, 0, 0])


def test_seven_passes_in_ten_earn_the_next_level_and_declining_starts_the_count_again(store):
    for right in [False] * 4 + [True] * 6:
        work(deal(store), right=right)
    work(deal(store, "opra"))
    assert (moving_up.promotion(store), wording.of_realism(today.read(store))) == (None, "")
    work(deal(store))
    assert moving_up.promotion(store) == (Realism.COACHED, Realism.FLOOR, 7)
    assert wording.of_realism(today.read(store)) == "Ready for Floor realism"
    moving_up.settle(store, Realism.COACHED)
    work(deal(store))
    assert (moving_up.promotion(store), moving_up.level(store)) == (None, Realism.COACHED)
