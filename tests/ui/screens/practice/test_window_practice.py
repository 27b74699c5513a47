"""Practice and Progress, worked by mouse and keyboard."""

import pytest
from PySide6.QtCore import QPoint, Qt

from floorsim.course import rulebook, solutions
from floorsim.course.mastery import Readiness
from floorsim.engine.commands import Finish
from floorsim.generators import topics
from floorsim.sim.journal.entries import Hint
from floorsim.sim.journal.modes import Mode
from floorsim.study.heading import Purpose
from floorsim.study.rating.ratings import Ratings
from floorsim.study.rating.skills import FIRST
from floorsim.tasks import registry
from floorsim_ui.screens.places import Place
from floorsim_ui.screens.progress.readiness_panel import ReadinessPanel
from support.driving import opened
from support.studying import RULES, ask, deal, work

Key = Qt.Key


def pick_of(user):
    return topics.decode(registry.code(user.window.work.attempt.task))


def solve(user):
    task = user.window.work.attempt.task
    user.screen.send(registry.kind_of(task).solution(task))


def choose_own(user):
    user.visit(Place.PRACTICE)
    user.click(user.screen.custom)
    return user.screen


def test_a_newcomer_starts_on_easy_priority_drills_which_harden_as_they_are_passed(user, store):
    user.visit(Place.PRACTICE)
    assert user.screen.unrated.isVisible()
    user.press(Key.Key_Return)
    picks = []
    for _ in range(8):
        picks.append(pick_of(user))
        solve(user)
        user.click(user.screen.onward)
    assert {pick.topic.name for pick in picks} == {FIRST.name}
    assert (picks[0].level, picks[-1].level > 1) == (1, True)
    user.visit(Place.PRACTICE)
    card, track = user.screen.cards[FIRST.name], Ratings(store).tracks[FIRST]
    assert (len(track.points), card.rating.text(), card.trend.text()) == (8, str(track.rating), f"+{track.trend}")
    assert not user.screen.unrated.isVisible()


def test_a_skills_card_plays_that_skill_and_leads_on_to_more_of_it(user):
    user.visit(Place.PRACTICE)
    assert user.screen.cards["facilitation"].status.text().startswith("Lesson 3.")
    user.click(user.screen.cards["facilitation"])
    first = pick_of(user)
    solve(user)
    user.click(user.screen.onward)
    assert (first.topic.name, pick_of(user).topic.name, pick_of(user) != first) == (*["facilitation"] * 2, True)


def test_the_large_cards_are_the_weakest_and_the_newest_skills_and_play_them(user):
    def shown():
        user.visit(Place.PRACTICE)
        return [(card.skill.name, card.reason.text()) for card in user.screen.focus]

    assert shown() == [(FIRST.name, "Your newest"), ("customer-cross", "Coming up"), ("regular-cross", "Coming up")]
    user.click(user.screen.focus[1])
    user.screen.send([Finish()])
    user.visit(Place.PRACTICE)
    user.click(user.screen.cards["facilitation"])
    solve(user)
    assert shown() == [
        ("customer-cross", "Your weakest"),
        ("facilitation", "Your newest"),
        (FIRST.name, "Not played yet"),
    ]
    user.click(user.screen.focus[1])
    assert pick_of(user).topic.name == "facilitation"


def test_the_elective_is_folded_until_it_is_asked_for(user):
    user.visit(Place.PRACTICE)
    assert not user.screen.cards["nyse-close"].isVisible()
    user.click(user.screen.elective)
    user.click(user.screen.cards["nyse-close"])
    assert pick_of(user).topic.name == "nyse-close"


def test_the_debrief_shows_the_change_of_rating_and_a_retry_has_none(user, store):
    user.visit(Place.PRACTICE)
    user.click(user.screen.cards["facilitation"])
    user.screen.send([Finish()])
    chip, (change,) = user.screen.rating, Ratings(store).changes.values()
    assert (chip.skill.text(), chip.rating.text()) == ("Facilitation rating", f"{change.after.points}?")
    assert chip.note.text() == "? is provisional"
    assert (chip.isVisible(), chip.gain.text()) == (True, f"\N{MINUS SIGN}{-change.gain}")
    for another_try in (user.screen.onward, user.screen.vary):
        user.click(another_try)
        solve(user)
        assert chip.note.text() == "? is provisional"
    assert (chip.isVisible(), list(Ratings(store).changes.values())) == (False, [change])
    user.click(user.screen.onward)
    assert user.window.work.attempt.heading.skill == "facilitation"


def test_a_puzzle_shows_its_change_and_a_hinted_pass_says_that_it_has_none(user, store):
    for hints, words in (([], "The opening rating"), ([Hint()], "This attempt is not rated")):
        attempt = deal(store, "opening")
        user.window.open_attempt(attempt)
        assert not user.screen.rating.isVisible()
        for step in [*hints, *solutions.steps(attempt.task)]:
            attempt.runner.send(step)
        user.window.open_attempt(attempt)
        assert (user.screen.rating.isVisible(), user.screen.rating.skill.text()) == (True, words)


def test_leaving_a_rated_drill_brings_the_same_one_back_and_another_makes_it_a_loss(user, store):
    user.visit(Place.NEW_DRILL)
    seen = pick_of(user)
    user.visit(Place.NEW_DRILL)
    assert pick_of(user) == seen
    user.say("how's the market")
    left = user.window.work.attempt.id
    user.visit(Place.PRACTICE)
    assert user.screen.start.text() == "Finish your rated drill"
    user.click(user.screen.start)
    assert user.window.work.attempt.id == left
    user.visit(Place.PRACTICE)
    user.click(user.screen.cards["regular-cross"])
    assert "counts as failed" in user.answer()
    user.say("how's the market")
    assert Ratings(store).changes[left].gain < 0


def test_ones_own_choices_are_kept_and_a_code_is_played_unrated(user, qtbot, store):
    screen = choose_own(user)
    for name, box in screen.topics.items():
        if box.isChecked() != (name == "complex"):
            user.click(box, QPoint(8, box.height() // 2))
    user.click(screen.levels[3])
    again = opened(qtbot, store)
    again.click(choose_own(again).start)
    pick = pick_of(again)
    assert (pick.topic.name, pick.level, again.window.work.attempt.heading.skill) == ("complex", 3, "complex")
    again.click(choose_own(again).code)
    again.say("nonsense")
    assert "is no drill's code" in again.screen.error.text()
    again.screen.code.clear()
    again.say(pick.code.lower())
    assert (again.window.work.attempt.task, again.window.work.attempt.heading.skill) == (pick.situation(), "")


def test_learn_mode_is_unrated_and_leaves_the_rated_drill_rated(user):
    screen = choose_own(user)
    user.click(screen.modes[Mode.LEARN])
    user.click(screen.start)
    assert (user.window.work.attempt.heading.mode, user.window.work.attempt.heading.skill) == (Mode.LEARN, "")
    user.visit(Place.NEW_DRILL)
    assert user.window.work.attempt.heading.skill == FIRST.name


def test_practice_starts_a_shift_and_the_retry_of_mistakes(user, store):
    user.visit(Place.PRACTICE)
    assert not user.screen.mistakes.isEnabled()
    user.click(user.screen.shift)
    user.click(user.screen.start)
    assert (pick_of(user).topic, pick_of(user).level) == (topics.DAY, 1)
    ask(store, RULES[0], right=False)
    user.visit(Place.PRACTICE)
    assert user.screen.mistakes.about.text() == "1 rule, on new numbers"
    user.click(user.screen.mistakes)
    assert user.window.work.attempt.heading.purpose is Purpose.MISTAKES


def test_progress_with_no_work_leads_to_the_course(user):
    user.visit(Place.PROGRESS)
    assert (user.screen.trends.nothing.isVisible(), user.screen.weak.nothing.isVisible()) == (True, True)
    user.press(Key.Key_Return)
    assert user.window.rail.buttons[Place.COURSE].current


def test_a_weak_rule_is_drilled_from_progress(user, store):
    ask(store, RULES[0])
    ask(store, RULES[1], right=False)
    user.visit(Place.PROGRESS)
    (offer,) = (each for each in user.screen.weak.offers if each.isVisible())
    assert offer.title.text() == rulebook.shipped().entries[RULES[1]].title
    user.click(offer)
    assert user.window.work.attempt.heading.rule == RULES[1]


def test_the_chart_draws_the_rating_that_is_chosen(user, store):
    work(deal(store, "opening"))
    work(deal(store, "opra"), right=False)
    user.visit(Place.PROGRESS)
    trends = user.screen.trends
    user.qtbot.waitUntil(lambda: trends.plot.canvas is not None)

    def drawn():
        return list(trends.plot.canvas.getPlotItem().listDataItems()[0].getData()[1])

    assert drawn() == Ratings(store).overall.values(2)
    user.choose(trends.subject, "The opening")
    before, after = drawn()
    assert (after > before, trends.figure.text()) == (True, f"{round(after)}?")


@pytest.mark.parametrize(
    ("readiness", "verdict", "detail"),
    [
        (Readiness(90, (), 80, 72, 88), "Ready", "Expect 72% to 88%"),
        (Readiness(90, (), 70, 62, 78), "Too close to call", "Expect 62% to 78%"),
        (Readiness(90, (), 50, 42, 58), "Not ready yet", "Expect 42% to 58%"),
        (Readiness(90, ("complex",)), "Too early to tell", "Still short: Complex orders."),
    ],
)
def test_readiness_is_told_in_words(qtbot, readiness, verdict, detail):
    qtbot.addWidget(panel := ReadinessPanel())
    panel.show_readiness(readiness, 70)
    assert (panel.verdict.text(), detail in panel.detail.text()) == (verdict, True)
