import json
from contextlib import closing
from datetime import date, timedelta

import pytest
from msgspec import structs

from floorsim.course import lessons, solutions
from floorsim.course.exams.exam_plan import SHORT, ExamPlan
from floorsim.course.playlist import Exercise, Playlist
from floorsim.files.errors import InputError
from floorsim.generators import topics
from floorsim.records.compliance import compliance, requirements
from floorsim.records.compliance.compliance import Assessor
from floorsim.records.compliance.requirements import DrillNeed, LessonNeed, PaperNeed, Requirement
from floorsim.records.gradebook import amending, book
from floorsim.records.identity import enrolment, moves
from floorsim.records.transfer import export_import
from floorsim.sim.journal.entries import Hint
from floorsim.sim.journal.modes import Mode
from floorsim.storage import audit
from floorsim.storage.disk.faults import StorageError
from floorsim.study.heading import Heading
from floorsim.study.runs import starting
from floorsim.study.store import Store
from support.class_records import drilled, held_class, record_of
from support.clocks import Machine
from support.homework import ANN, BEN, SUM, collect, returned, set_work

SUMS = (Exercise(question=SUM),) * 4
QUIZ = Playlist("Quiz", SUMS, Mode.EXAM, pass_mark=50)
TWO_DRILLS = Requirement(title="Crosses", drills=(DrillNeed("facilitation", 2, 2),))
LESSON = lessons.find("facilitation")


@pytest.fixture
def machine():
    return Machine()


@pytest.fixture
def timed(home, machine):
    with closing(Store(home, machine)) as opened:
        yield opened


def judged(store, requirement, **filters):
    return Assessor(store, book.records(store)).judge(requirement, **filters)


def evidence(store, requirement):
    return [(each.met, each.needs[0].evidence) for each in judged(store, requirement)]


def mark_in(store, mark, *places, **terms):
    choices = compliance.paper_choices(store)
    return Requirement(title="Marks", papers=(PaperNeed(tuple(choices[n] for n in places), mark),), **terms)


def study(store, lesson, parts):
    for part in parts:
        attempt = store.begin_lesson(lesson, part)
        for step in solutions.steps(attempt.task):
            attempt.runner.send(step)
        attempt.conclude()


def test_drills_are_not_met_by_rote_by_help_or_at_a_lower_level(timed, machine):
    first = drilled(timed, level=2, seed=0)
    machine.wait(days=30)
    drilled(timed, level=2, seed=0)
    drilled(timed, level=2, seed=2, retry_of=first.id)
    drilled(timed, level=2, seed=4, mode=Mode.LEARN)
    drilled(timed, level=2, seed=6, before=[Hint()])
    drilled(timed, level=1, seed=8)
    drilled(timed, "complex", level=2, seed=10)
    timed.begin(
        topics.Pick(topics.named("facilitation"), 2, 12).situation(), Heading("Left", Mode.PRACTICE)
    ).runner.send(Hint())
    other_code = topics.Pick(topics.named("facilitation"), 3, 99).code
    copy = timed.begin(structs.replace(first.task, code=other_code), Heading("A copy", Mode.PRACTICE))
    for step in solutions.steps(copy.task):
        copy.runner.send(step)
    copy.conclude()
    machine.wait(days=30)
    for seed in (4, 6, 12):
        drilled(timed, level=2, seed=seed)
    assert book.record(timed).passed == 11
    assert evidence(timed, TWO_DRILLS) == [(False, "1 of 2 passed, 1 unsupervised")]
    last = drilled(timed, level=3, seed=14)
    assert [(x.met, x.completed) for x in judged(timed, TWO_DRILLS)] == [(True, machine.today())]
    assert evidence(timed, structs.replace(TWO_DRILLS, supervised=True)) == [(False, "0 of 2 passed")]
    amending.void(timed, last.id, "Shown to him")
    assert not judged(timed, TWO_DRILLS)[0].met


def test_a_drill_on_every_topic_is_known_by_its_topic(store):
    for topic in topics.TOPICS:
        drilled(store, topic.name)
    asked = Requirement(title="All", drills=tuple(DrillNeed(topic.name, 1) for topic in topics.TOPICS))
    assert [need.need for need in judged(store, asked)[0].lacking] == []


def test_the_dates_say_when_it_was_met_and_whether_in_time(timed, machine):
    start = machine.today()
    for seed in (0, 2, 4):
        drilled(timed, level=2, seed=seed)
        machine.wait(days=10)

    def verdict(as_of=None, **days):
        asked = structs.replace(TWO_DRILLS, **{name: start + timedelta(days=n) for name, n in days.items()})
        (found,) = judged(timed, asked, as_of=as_of and start + timedelta(days=as_of))
        return found.met, found.verdict.split(" on ")[0], found.completed and (found.completed - start).days

    assert verdict() == verdict(as_of=10) == verdict(by=10) == verdict(since=0) == (True, "Met", 10)
    assert verdict(as_of=9) == verdict(as_of=9, by=9) == verdict(since=11) == (False, "Not met", None)
    assert verdict(since=1) == (True, "Met", 20)
    assert verdict(by=9) == (False, "Not met in time: completed", 10)
    assert verdict(as_of=9, by=8) == (False, "Not met: overdue", None)


def test_a_second_return_meets_nothing_until_the_first_is_voided(store, tmp_path):
    path = set_work(store, tmp_path / "week", (*SUMS[:3], Exercise(topic="facilitation", level=2)))
    returned(path, ANN, tmp_path / "in" / "b", wrong={0, 3})
    returned(path, ANN, tmp_path / "in" / "a")
    collect(store, tmp_path / "in")
    one_drill = Requirement(title="One", drills=(DrillNeed("facilitation", 1),))
    assert evidence(store, mark_in(store, 75, 0)) == [(False, "Below the mark: 50%, unsupervised")]
    assert evidence(store, mark_in(store, 50, 0)) == [(True, "50%, unsupervised")]
    assert evidence(store, one_drill) == [(False, "0 of 1 passed")]
    amending.void(store, record_of(store, ANN.name).papers[0].id, "The laptop failed")
    assert evidence(store, mark_in(store, 75, 0)) == [(True, "100%, unsupervised")]
    assert evidence(store, one_drill) == [(False, "0 of 1 passed")]  # it is the drill that she had already seen


def test_a_class_exam_is_met_at_the_requirements_mark_or_by_its_resit(store):
    first = held_class(store, QUIZ, {ANN.name: (), BEN.name: {0, 1}})
    assert evidence(store, mark_in(store, 75, 0)) == [
        (True, "100%, in class"),
        (False, "Below the mark: 50%, in class"),
    ]
    amending.void(store, record_of(store, BEN.name).graded[-1].id, "A faulty question")
    assert evidence(store, mark_in(store, 60, 0))[1] == (
        False,
        "Undecided, as it turns on a task with no grade that counts: 66%, in class, 1 task voided",
    )
    held_class(store, QUIZ, {BEN.name: {0}})
    either = mark_in(store, 75, 0, 1, supervised=True)
    assert evidence(store, either) == [(True, "100%, in class"), (True, "75%, in class")]
    amending.withdraw(store.database, first, "Its key had leaked")
    assert evidence(store, either) == [(False, "The result was voided or withdrawn"), (True, "75%, in class")]
    assert first not in [choice.id for choice in compliance.paper_choices(store)]


def test_only_a_mock_exam_of_full_length_stands_for_one(store):
    sitting = starting.mock_exam(store, structs.replace(SHORT, questions=2))
    for attempt in map(sitting.attempt, range(2)):
        for step in solutions.steps(attempt.task):
            attempt.runner.send(step)
    assert sitting.hand_in().score == 100
    assert evidence(store, mark_in(store, 70, -1)) == [(False, "No result")]
    starting.mock_exam(store, ExamPlan()).hand_in()
    assert evidence(store, mark_in(store, 70, -1)) == [(False, "Below the mark: 0%, own study, unsupervised")]


def test_a_members_lessons_count_once_they_are_brought_from_the_laptop(store, home, tmp_path):
    enrolment.enrol(store, [ANN])
    asked = Requirement(title="Course", lessons=(LessonNeed.of(LESSON),))
    assert evidence(store, asked) == [(False, compliance.NO_LESSONS_HERE)]
    member, count = record_of(store, ANN.name).trainee.id, len(LESSON.parts)
    for parts, found in (
        ([0, 0], (False, f"1 of {count} parts passed")),
        (range(1, count), (True, "Every part passed, in own study")),
    ):
        with closing(Store(tmp_path / "laptop")) as laptop:
            laptop.trainees.save(structs.replace(laptop.trainee, name="Annie"))
            study(laptop, LESSON, parts)
        export_import.export(tmp_path / "laptop", tmp_path / "export", store.database.clock, replace=True)
        export_import.import_file(home, tmp_path / "export", store.database.clock)
        for trainee in store.trainees.all(local=True):
            for work in moves.work_of(store.database, trainee.id)[-1:]:  # all own study, or its one attempt
                moves.move(store.database, work.id, member, "From her laptop")
        assert evidence(store, asked) == [found]


def test_it_is_for_its_cohort_and_can_be_filtered_by_one(store):
    enrolment.enrol(store, [structs.replace(ANN, cohort="Spring"), structs.replace(BEN, cohort="Autumn")])
    names = [
        [each.trainee.name for each in judged(store, structs.replace(TWO_DRILLS, cohort=own), cohort=shown)]
        for own, shown in (("", ""), ("spring", ""), ("", "Autumn"), ("Spring", "Autumn"))
    ]
    assert names == [[ANN.name, BEN.name], [ANN.name], [BEN.name], []]


def test_every_change_is_in_the_audit_trail_with_its_terms(store):
    database = store.database
    first = requirements.save(database, TWO_DRILLS)
    assert requirements.save(database, first) == first
    changed = structs.replace(first, by=date(2031, 1, 31))
    with pytest.raises(InputError, match="Give a reason"):
        requirements.save(database, changed)
    requirements.save(database, changed, "A deadline")
    requirements.retire(database, changed, "Replaced")
    assert (requirements.in_force(database), len(requirements.every(database))) == ([], 1)
    kept = [(x.action, x.reason, json.loads(x.detail)) for x in audit.about(database, first.id)]
    assert [(action, reason, x["by"], x["retired"], x["format"]) for action, reason, x in kept] == [
        ("require", "", None, False, 1),
        ("require", "A deadline", "2031-01-31", False, 1),
        ("require", "Replaced", "2031-01-31", True, 1),
    ]
    with database.writing() as connection:
        connection.execute("UPDATE requirements SET state = json_set(state, '$.format', 2)")
    with pytest.raises(StorageError, match="newer floorsim"):
        requirements.every(database)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"title": " "}, "title has from 1"),
        ({"title": "TAKEN"}, "already a requirement"),
        ({"drills": ()}, "asks for from 1"),
        ({"drills": (DrillNeed("facilitation", 0),)}, "from 1 to 500 drills"),
        ({"drills": (DrillNeed("facilitation", 1, 4),)}, "level from 1 to 3"),
        ({"drills": (DrillNeed("facilitatoin", 1),)}, "is not a topic"),
        ({"drills": TWO_DRILLS.drills * 2}, "asks twice"),
        ({"since": date(2031, 2, 1), "by": date(2031, 1, 31)}, "before work begins to count"),
        ({"papers": (PaperNeed((requirements.PaperChoice("mock", "a mock"),), 0),)}, "mark from 1 to 100"),
        (
            {"papers": (PaperNeed((requirements.PaperChoice("mock", "a mock"),), 70),), "supervised": True},
            "Nobody could",
        ),
    ],
)
def test_a_requirement_that_makes_no_sense_is_refused(store, changes, cause):
    taken = requirements.save(store.database, structs.replace(TWO_DRILLS, title="Taken"))
    with pytest.raises(InputError, match=cause):
        requirements.save(store.database, structs.replace(TWO_DRILLS, **changes))
    assert requirements.every(store.database) == [taken]


def test_the_command_sets_a_requirement_amends_results_and_says_who_has_met_it(store, run):
    def records(*words):
        status, out, error = run("records", *words, "--json")
        assert (status, error) == (0, "")
        return json.loads(out)

    def met():
        return [x["met"] for x in records("met")["requirements"][0]["trainees"]]

    held_class(store, QUIZ, {ANN.name: (), BEN.name: {0}})
    (pushed,) = records("list")["rounds"]
    records("require", "Floor", "--exam", f"{pushed['id']}:100", "--supervised")
    assert met() == [True, False]
    assert "give a --reason" in run("records", "require", "floor", "--exam", f"{pushed['id']}:75")[2]
    records("require", "floor", "--exam", f"{pushed['id']}:75", "--reason", "Too hard")
    assert met() == [True, True]
    ben = record_of(store, BEN.name).trainee.id
    listed = records("list", ben)
    assert (
        "is now 66%, passed, 1 task voided"
        in records("void", listed["attempts"][1]["id"], "--reason", "Overheard")["done"]
    )
    assert "Lacks: 75% in" in run("records", "met", "Floor")[1]
    records("annotate", listed["papers"][0]["id"], "--reason", "To resit")
    records("withdraw", pushed["id"], "--reason", "By mistake")
    assert met() == [False, False]
    records("reinstate", pushed["id"], "--reason", "No mistake")
    assert met() == [True, False]
    assert [x["action"] for x in records("trail", ben)["entries"]] == [
        "require",
        "void",
        "annotate",
        "withdraw",
        "reinstate",
    ]
    assert not records("met", "--as-of", "2001-01-01")["requirements"][0]["trainees"][0]["met"]
    records("require", "Floor", "--retire", "--reason", "Done with")
    assert run("records", "met")[1] == "No requirement is in force.\n"
    for words, cause in (
        (("require", "A", "--drills", "facilitation"), "must be TOPIC:COUNT"),
        (("require", "A", "--exam", "nothing:70"), "is no assignment set here"),
        (("require", "A", "--lesson", "facilitatoin"), "is not a lesson"),
        (("met", "--cohort", "Winter"), "is nobody's cohort"),
        (("trail", 99), "no trainee number 99"),
    ):
        status, _, error = run("records", *words)
        assert (status, cause in error) == (2, True)
