"""A day, chosen in Practice and worked on the floor screen."""

from PySide6.QtCore import Qt

from floorsim.generators import phoned, topics
from floorsim_ui.screens.places import Place


def test_a_day_in_real_time_runs_while_he_types_and_a_press_walks_to_a_post(user):
    user.visit(Place.PRACTICE)
    user.click(user.screen.shift)
    user.screen.loads[2].click()
    user.screen.clocks[topics.TIMED_DAY.name].click()
    user.click(user.screen.start)
    floor, runner = user.window.work.floor, user.window.work.attempt.runner
    pick = topics.decode(runner.situation.code)
    assert (pick.topic, pick.level) == (topics.TIMED_DAY, 2)
    assert floor.pacer.clock.isActive()
    user.press("how")
    stood = runner.view().at
    floor.pacer.clock.timeout.emit()
    assert runner.view().at > stood
    user.press(Qt.Key.Key_Escape)
    user.click(floor.posts.posts[3])
    assert [each.isChecked() for each in floor.posts.posts.values() if each.isVisible()] == [False, False, True]
    assert runner.view().crowd[0].id == "S3"
    assert floor.series.currentData() in runner.view().posts[2].series
    user.press(Qt.Key.Key_2, modifier=Qt.KeyboardModifier.AltModifier)
    assert runner.view().posts[1].here


def test_a_chosen_drill_may_begin_from_the_telephone_and_is_then_not_rated(user, store):
    store.choose("topics", "facilitation")
    user.visit(Place.PRACTICE)
    user.click(user.screen.custom)
    user.screen.phone.click()
    user.click(user.screen.start)
    attempt = user.window.work.attempt
    assert phoned.is_phoned(attempt.task)
    assert not attempt.heading.skill
