"""Ear training's ratings, and what it must leave alone."""

from floorsim.course import lessons, solutions
from floorsim.engine.commands import Finish
from floorsim.sim.journal.entries import Hint
from floorsim.study.plan.reading import StudyRecord
from floorsim.study.progress import Progress
from floorsim.study.rating import dealing, ear_training
from floorsim.study.rating.ratings import Ratings
from floorsim.study.rating.skills import EAR_SKILLS, FIRST
from floorsim.tasks.ear.listening import LISTEN
from floorsim.tasks.ear.scene import EarDrill
from support.studying import deal

WHO, MARKET, *_ = EAR_SKILLS


def play(store, seed, *, right=True, skill=WHO, before=()):
    attempt = ear_training.next_test(store, skill, seed)
    for step in (*before, *(solutions.steps(attempt.task) if right else [LISTEN, Finish()])):
        attempt.runner.send(step)
    attempt.conclude()
    return attempt


def test_each_drill_is_a_skill_with_a_lesson():
    assert [skill.name for skill in EAR_SKILLS] == list(EarDrill)
    for skill in EAR_SKILLS:
        assert skill.name in {part.task.drill for part in lessons.find(skill.lesson).parts if part.packed}


def test_tests_harden_with_passes_and_a_streak_ends_at_a_miss(store):
    levels = [play(store, seed).task.level for seed in range(12)]
    assert (levels[0], levels[-1], Ratings(store).tracks[WHO].streak) == (1, 3, 12)
    high = Ratings(store).tracks[WHO].rating.value
    play(store, "replayed", before=[LISTEN, Hint()])
    assert (len(Ratings(store).tracks[WHO].points), Ratings(store).tracks[WHO].streak) == (12, 12)
    play(store, "missed", right=False, before=[Hint()])
    track = Ratings(store).tracks[WHO]
    assert (track.streak, track.rating.value < high, Ratings(store).tracks[MARKET].points) == (0, True, ())


def test_readiness_mastery_scores_the_plan_and_the_overall_rating_are_left_alone(store):
    progress = Progress(store)
    before = progress.readiness()
    for seed, skill in enumerate(EAR_SKILLS * 2):
        play(store, seed, right=seed < 4, skill=skill)
    ratings = Ratings(store)
    assert [len(ratings.tracks[skill].points) for skill in EAR_SKILLS] == [2] * 4
    assert (progress.readiness(), progress.cards(), progress.days(), progress.has_scores()) == (before, [], [], False)
    assert store.database.rows("SELECT * FROM evidence") == []
    assert (ratings.overall.points, dealing.in_the_mix(store, ratings)) == ((), [FIRST])
    assert [task.is_free_drill for task in StudyRecord(store).done_today] == [False] * 8


def test_a_test_that_was_heard_comes_back_and_costs_no_other_drill_anything(store):
    drill = deal(store)
    drill.runner.send(Hint())
    left = ear_training.next_test(store, WHO, 1)
    left.runner.send(LISTEN)
    play(store, 2, skill=MARKET)
    ratings = Ratings(store)
    assert (ratings.in_hand, ratings.overall.points, ratings.tracks[WHO].points) == (drill.id, (), ())
    assert ear_training.next_test(store, WHO, 3).id == left.id
    store.set_aside(left.id)
    assert [point.result.passed for point in Ratings(store).tracks[WHO].points] == [False]


def test_a_first_miss_costs_a_new_rating_only_a_slip(store):
    play(store, 1, right=False)
    assert Ratings(store).tracks[WHO].rating.points == 1020
