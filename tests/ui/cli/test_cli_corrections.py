"""An error, a claim and their cost, in the terminal's words."""

from floorsim.engine import commands as c
from floorsim.market.tickets import AdjustmentWish, Meant
from floorsim_ui.plain_text import floor_text
from support.desks import worked
from support.mishaps import BOUGHT, TOLD, booth_ticket


def test_the_floor_in_words_has_the_account_and_the_deadline():
    view = worked([*TOLD, c.MoveToErrorAccount("T1", 20)], booth_ticket(meant=Meant(size=40))).view()
    assert [line for line in floor_text.floor(view) if line.startswith(("Price", "Error", "The error"))] == [
        "Price check, T1: 40 at 2.10, away offer 2.25. If that is an obvious error, claim it by 10:34:07.",
        "Error account: bought 20 of the Apr 50 calls at 2.10, moved from T1.",
        "The error account is long 20 of the Apr 50 calls, at a cost of $300 if it is closed at 1.95.",
    ]


def test_it_has_a_request_for_an_adjustment():
    view = worked(BOUGHT, booth_ticket(dispute=AdjustmentWish(5))).view()
    assert "Rosa (M1) wants 2.15 for T1's 60 at 2.10." in floor_text.floor(view)
