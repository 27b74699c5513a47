"""From Practice into a pit among bots, and out again."""

from PySide6.QtCore import Qt

from floorsim.pit.places import PitRole
from floorsim_ui.screens.home.plan_dialog import PlanDialog
from floorsim_ui.screens.pit import part_flow
from floorsim_ui.screens.places import Place


def entered(user, role, pace):
    user.visit(Place.PRACTICE)
    user.click(user.screen.pit)
    choice = user.screen
    for option in (choice.roles[role], choice.scenarios["rivals"], choice.paces[pace]):
        option.click()
    user.click(choice.start)
    user.screen.timer.stop()  # the test is the clock
    user.click(user.screen.card.go)
    return user.screen


def wait(user):
    user.press(Qt.Key.Key_Return, modifier=Qt.KeyboardModifier.ControlModifier)


def test_step_mode_waits_for_the_trainee_and_the_debrief_leads_to_a_new_pit(user, store):
    screen = entered(user, PitRole.OFFICIAL, part_flow.IN_STEPS)
    screen.beat.emit(1)
    assert screen.view.at == 0
    wait(user)
    first = screen.view
    assert any(call.for_official for call in first.calls) or first.disputes
    while user.screen is screen:
        wait(user)
    debrief = user.screen
    wait(user)
    assert (user.screen is debrief, debrief.window().findChildren(PlanDialog)) == (True, [])
    (listed,) = store.recent(5)
    assert (listed.title, listed.passed) == ("Pit: Rival brokers, as Trading Official", False)
    assert user.screen.onward.text() == "Another pit"
    user.click(user.screen.onward)
    assert (user.screen is screen, screen.view.role, screen.view.at) == (True, PitRole.OFFICIAL, 0)


def test_real_time_runs_by_itself_and_is_resumed_where_it_was_left(user, store):
    screen = entered(user, PitRole.MAKER, part_flow.REAL_TIME)
    screen.beat.emit(0.1)
    calls = screen.view.calls
    user.visit(Place.PRACTICE)
    user.window.open_stored(store.interrupted().id)
    assert (bool(calls), screen.view.calls, screen.card.go.text()) == (True, calls, "Resume")
