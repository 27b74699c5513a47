"""A ticket's life on the floor screen, by real keys and clicks."""

from PySide6.QtCore import Qt

from floorsim.course.lessons import ActionName
from floorsim.engine import commands as c
from floorsim.sim.journal.modes import Mode
from floorsim_ui.screens.floor.desk.actions import DESK_ACTIONS, PICK_UP_KEYS
from floorsim_ui.screens.settings.keys import KEYS
from support.desks import PHONED, PHONED_LINE
from support.floors import FACILITATION

Key = Qt.Key
ENTER, TAB, ESC = Key.Key_Return, Key.Key_Tab, Key.Key_Escape


def begin(user, situation=PHONED, mode=Mode.PRACTICE):
    user.window.work.start_drill(situation, "A call", mode)
    return user.screen.desk


def alt(user, letter):
    user.press(Key(ord(letter)), modifier=Qt.KeyboardModifier.AltModifier)


def fill_in(user, *boxes):
    for text in boxes:
        user.press(text, TAB)


def send_form(user, letter, *boxes):
    alt(user, letter)
    fill_in(user, *boxes[:-1])
    user.press(*boxes[-1:], ENTER)


def drill_of(user):
    return user.window.work.attempt.runner


def steps_of(drill):
    return [moment.step for moment in drill.history.head.line() if moment.by_trainee]


def test_an_order_is_taken_worked_and_reported_by_keyboard_alone(user):
    desk, drill = begin(user), drill_of(user)
    assert (desk.telephone.isVisible(), desk.telephone.who) == (True, "ACME is calling")
    alt(user, "P")
    assert (desk.telephone.isVisible(), "BOLT" in desk.bubble.toPlainText()) == (False, True)
    alt(user, "W")
    fill_in(user, "b", "60", "50 c", "2.15", "c")
    send_form(user, "A", "open")
    assert (desk.pad.position.hasFocus(), "BOLT" in desk.bubble.toPlainText()) == (True, True)
    user.press("o", TAB, "BOLT", ENTER)
    alt(user, "B")
    send_form(user, "C")
    user.say("how's the market", "wait", "buy 40 from M1 at 2.10", "buy 20 from M2 at 2.15")
    first, second = (str(member.badge) for member in drill.view().crowd)
    send_form(user, "O", "40", "2.10", first)
    send_form(user, "O", "20", "2.15", second)
    send_form(user, "T", "d", "60", "2.1167")
    user.say("done")
    at_desk = [step for step in steps_of(drill) if isinstance(step, c.DeskCommand)]
    assert at_desk == [step for step in PHONED_LINE if isinstance(step, c.DeskCommand)]
    assert user.screen.summary.score.text() == "100"


def test_a_floor_without_paperwork_has_no_desk(user):
    begin(user)
    alt(user, "P")
    alt(user, "W")
    desk = begin(user, FACILITATION)
    alt(user, "W")
    assert (desk.isVisible(), desk.pad.isVisible(), desk.composing) == (False, False, False)


def test_each_action_at_the_desk_has_a_button_and_a_key_of_its_own_that_the_sheet_lists():
    assert {ActionName.PICK_UP, *(action.name for action in DESK_ACTIONS)} == {x for x in ActionName if x.at_desk}
    keys = [PICK_UP_KEYS, *(action.keys for action in DESK_ACTIONS)]
    listed = [key for group in KEYS.values() for each in group for key in each.split(", ")]
    assert [key for key in keys if listed.count(key) != 1 or keys.count(key) != 1] == []
