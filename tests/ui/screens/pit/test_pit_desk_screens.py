"""The desk on a broker's screen in a pit, and a clerk's screen."""

from floorsim.course.lessons import ActionName
from floorsim.engine import commands as c
from floorsim.generators.solo_pits import SoloPit
from floorsim.pit.bots import clerks
from floorsim.pit.places import PitRole
from floorsim.sim.journal.modes import Mode
from floorsim.sim.talk import step_words
from floorsim.study.heading import Heading
from floorsim_ui.screens.pit import part_flow
from support.desks import PHONED
from support.pit_screens import Table


def test_a_broker_takes_his_own_order_and_is_told_at_the_desk_why_a_step_was_turned_away(user):
    table = Table(user, "B1", PHONED, (PitRole.BROKER,))
    desk = table.role.desk
    user.click(desk.telephone)
    user.click(desk.buttons[ActionName.READ_BACK])
    assert desk.note.text() == "You have written no ticket for T1."
    assert table.steps_of("B1") == [c.PickUp("T1", who="B1")]


def entered(user, role):
    user.window.store.choose(part_flow.PACE, part_flow.REAL_TIME)
    attempt = user.window.store.begin(SoloPit(role, "clerks", 4).deal(0), Heading("Pit: A test", Mode.PRACTICE))
    user.window.open_attempt(attempt)
    screen = user.window.work.pit.screen
    screen.timer.stop()
    user.click(screen.card.go)
    return attempt.runner, screen


def test_a_clerk_takes_an_order_and_his_broker_works_it(user):
    runner, screen = entered(user, PitRole.CLERK)
    user.window.work.pit.pass_time(6)
    user.click(screen.role.desk.telephone)
    while step := clerks.lawful_step(runner.session.record, "Clerk1"):
        seen = len(runner.journal)
        screen.role.console.line.setText(step_words.phrase(step, runner.view().floor))
        screen.role.console.line.returnPressed.emit()
        assert len(runner.journal) == seen + 1
    user.window.work.pit.pass_time(10)
    assert "Your broker" in screen.role.board.transcript.toPlainText()
    assert runner.session.record.floor.brokers["B1"].filled["T1"] > 0
    offered = {name for name, button in screen.role.desk.buttons.items() if button.isVisible()}
    assert ActionName.TELL in offered and ActionName.REPORT not in offered


def test_a_broker_with_a_clerk_has_only_his_own_buttons(user):
    _, screen = entered(user, PitRole.BROKER)
    user.window.work.pit.pass_time(14)
    offered = {name for name, button in screen.role.desk.buttons.items() if button.isVisible()}
    assert offered == {ActionName.REPORT, ActionName.CORRECT, ActionName.LARGE_ORDER}
