"""Putting a trade right on the floor screen, by real keys."""

from PySide6.QtCore import Qt

from floorsim.market.tickets import AdjustmentWish, BoothFill, Meant
from floorsim.sim.journal.modes import Mode
from support.mishaps import booth_ticket

BUYING = ("how's the market", "wait", "buy 60 from M1 at 2.10", "report 60 at 2.10 with M1")
TELLING = "tell the client 60 done at 2.10"


def begin(user, **keys):
    user.window.work.start_drill(booth_ticket(**keys), "A mishap", Mode.PRACTICE)
    return user.screen.errors


def put_right(user, way, figure=None):
    user.press(Qt.Key.Key_E, modifier=Qt.KeyboardModifier.AltModifier)
    user.press(way, *((Qt.Key.Key_Tab, figure) if figure else ()), Qt.Key.Key_Return)


def test_an_error_is_moved_and_its_cost_stays_in_view(user):
    slip = begin(user, meant=Meant(size=40))
    assert not slip.isVisible()
    user.say(*BUYING, TELLING)
    put_right(user, "move", "20")
    assert slip.account.text() == "Error account: long 20 of the Apr 50 calls, at a cost of $300."
    user.say("sell 20 to M1 at 2.00", "report 20 at 2.00 with M1")
    assert (slip.account.isVisible(), slip.account.text()) == (True, "Error account: flat, at a cost of $200.")
    user.say("done")
    assert user.screen.summary.score.text() == "100"


def test_a_fill_is_claimed_by_the_deadline_on_screen(user):
    slip = begin(user, limit=None, done=BoothFill(20, 40))
    assert slip.claims.isVisible()
    assert slip.claims.text().endswith("runs out at 10:34:00 · 20 at 2.65, away offer 2.25")
    put_right(user, "claim", "2.65")
    assert not slip.isVisible()
    user.say(*BUYING, TELLING, "done")
    assert user.screen.summary.score.text() == "100"


def test_the_client_is_asked_and_the_adjustment_refused(user):
    slip = begin(user, dispute=AdjustmentWish(5))
    user.say(*BUYING)
    put_right(user, "get")
    assert slip.asked.text().endswith("wants 2.15 for T1's 60 at 2.10. The client says no.")
    put_right(user, "refuse")
    assert not slip.asked.isVisible()
    user.say(TELLING, "done")
    assert user.screen.summary.score.text() == "100"
