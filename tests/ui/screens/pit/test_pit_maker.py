"""A maker's screen in a pit, worked by real keys and clicks."""

import pytest
from msgspec import structs
from PySide6.QtCore import Qt

from floorsim.engine import commands as c
from floorsim.market.orders import Side
from floorsim.pit.making.moves import MakersMove
from floorsim.pit.places import PitRole
from floorsim.sim.journal.pit_steps import CallForMarkets, Protest
from floorsim.sim.situations import situation_file
from floorsim.sim.situations.realism import Realism
from floorsim_ui.screens.pit.maker.screen import JUST_CHANGED
from support.pit_screens import Table
from support.pits import PLAIN, offer

Key = Qt.Key
TWO_SERIES = situation_file.loads("""
format = 1
series = {APR = "XYZ Apr 50 call", JUL = "XYZ Jul 50 call"}
away = [
  {id = "ISE", series = "APR", bid = 1.95, bid_size = 20, offer = 2.25, offer_size = 20},
  {id = "ISE", series = "JUL", bid = 0.95, bid_size = 20, offer = 1.25, offer_size = 20},
]
crowd = [{id = "M1"}, {id = "M2"}, {id = "M3"}]
tickets = [
  {id = "T1", series = "APR", side = "buy", size = 60, limit = 2.15, holder = "ACME"},
  {id = "T2", series = "JUL", side = "sell", size = 60, limit = 1.05, holder = "ACME"},
]
""")


def words(table):
    return {move: key.shout.words for move, key in table.role.deck.keys.items()}


def quotes(table):
    return [(x.bid, x.offer, x.size) for x in table.steps_of("M1") if isinstance(x, c.Respond)]


def reply(table):
    return table.role.deck.reply.text()


def test_each_key_shouts_the_words_on_it_and_the_sheet_follows_the_trade(user):
    table = Table(user, "M1")
    table.after(1, "B1", c.Ask())
    user.press(Key.Key_F5)
    assert (reply(table), quotes(table)) == ("No broker is bidding here, so nothing was said.", [])
    shouted = []
    for key, move in ((Key.Key_F2, MakersMove.QUOTE), (Key.Key_F3, MakersMove.BID), (Key.Key_F4, MakersMove.OFFER)):
        shouted.append(words(table)[move])
        user.press(key)
    assert shouted == ["2.00 at 2.20, 50 up", "2.05 for 50", "50 at 2.15"]
    assert [line.text for line in table.role.view.floor.transcript if line.speaker == "M1"] == shouted
    table.after(1, "B1", c.Show("T1", 210, 30))
    assert (table.role.deck.keys[MakersMove.SELL].title, words(table)[MakersMove.SELL]) == (
        "Sell to Ann",
        "Sold! 30 at 2.10",
    )
    user.click(table.role.deck.keys[MakersMove.SELL])
    table.after(1, "B1", c.Trade("T1", "M1", 210, 30))
    assert table.role.sheet.latest.text().startswith("$0  Sold 30")
    assert [cell.text for cell in table.role.sheet.table.rows.rows[0][1:4]] == ["2.10", "2.05/…", "-30"]
    user.press(Key.Key_F7, Key.Key_F8)
    assert [step.out for step in table.steps_of("M1")[-2:]] == [False, True]
    assert table.role.deck.line.hasFocus()


def test_the_arrows_set_size_and_width_and_every_mistake_can_be_made(user):
    table = Table(user, "M1")
    table.after(1, "B1", c.Show("T1", 210))
    user.press(Key.Key_Up, Key.Key_Left, Key.Key_Left)
    assert words(table)[MakersMove.QUOTE] == "2.05 at 2.15, 60 up"
    user.press(*[Key.Key_Right] * 13, Key.Key_F2)
    assert [each.rule.name for each in table.role.view.breaches] == ["quote-too-wide"]
    user.press(Key.Key_F5, Key.Key_F8)
    assert [each.rule.name for each in table.role.view.breaches] == ["backing-away"]
    user.press("50 at 2.17", Key.Key_Return)
    assert "2.17" in table.rulings
    assert quotes(table) == [(5, 600, 60), (None, 210, 60), (None, 217, 50)]


def test_it_follows_the_latest_call_but_a_key_never_does_what_was_not_yet_seen(user):
    table = Table(user, "M1", TWO_SERIES)
    table.after(1, "B1", c.Ask(series="APR"))
    table.after(1, "B1", c.Ask(series="JUL"))
    assert words(table)[MakersMove.QUOTE] == "1.00 at 1.20, 50 up"
    user.press(Key.Key_F2)
    assert (reply(table), quotes(table)) == (JUST_CHANGED, [])
    table.after(0.5)
    user.press(Key.Key_F2)
    table.after(1)
    assert table.role.view.floor.current == "JUL"
    table.after(0.5)
    assert table.role.view.floor.current == "APR"  # its call still waits for him
    user.press(Key.Key_F9, Key.Key_F3)
    assert [(step.series, step.bid) for step in table.steps_of("M1")] == [("JUL", 100), ("JUL", 105)]


def test_a_line_being_written_keeps_its_series_and_a_take_is_at_the_price_that_was_seen(user):
    table = Table(user, "M1", TWO_SERIES)
    table.after(1, "B1", c.Show("T1", 215))
    user.press("sold")
    assert reply(table) == "Enter: Take Ann (B1)'s bid: sell 60 at 2.15, in the Apr 50 calls."
    table.after(2, "B1", c.Ask(series="JUL"))
    table.after(2, "B1", c.Show("T1", 205))
    user.press(Key.Key_Return)
    assert (reply(table), quotes(table), table.role.view.floor.current) == (JUST_CHANGED, [], "APR")
    table.after(0.5)
    user.press(Key.Key_Return)
    assert quotes(table) == [(None, 205, 60)]


def test_a_series_that_he_chooses_stays_until_a_new_call(user):
    table = Table(user, "M1", TWO_SERIES)
    table.after(1, "B1", c.Ask(series="APR"))
    user.press(Key.Key_PageDown)
    table.after(3)
    assert table.role.view.floor.current == "JUL"
    table.after(0, "Official", CallForMarkets("APR"))
    assert "Official: Markets, please" in table.role.deck.call.accessibleDescription()
    table.after(0.5)
    user.press(Key.Key_F2)
    assert table.session.record.calls[0].owing == {"M2", "M3"}


def test_clicks_write_a_line_and_the_line_protests_asks_and_helps(user):
    table = Table(user, "M1")
    screen = table.role
    table.after(1, "B1", c.Show("T1", 210))
    screen.board.ladder.price_picked.emit(Side.SELL, 215)
    assert screen.deck.line.text() == "50 at 2.15"
    screen.board.member_picked.emit("B1")
    user.press(Key.Key_Return)
    table.after(1, "M2", offer(210, 30))
    user.press("what's your size?", Key.Key_Return)
    assert reply(table).startswith("Ann (B1): ") and "2.10 for 60" in reply(table)
    trade = table.after(1, "B1", c.Trade("T1", "M2", 210, 30))
    user.press("not sold", Key.Key_Return, "I was first", Key.Key_Return, "help", Key.Key_Return)
    assert table.steps_of("M1")[1:] == [Protest("M1", trade)]
    assert quotes(table) == [(None, 210, 50)]
    assert "Take back your bid and offer" in table.rulings


@pytest.mark.parametrize("realism", [Realism.FLOOR, Realism.PIT])
def test_by_ear_a_brokers_price_leaves_the_key_when_his_call_is_over(user, realism):
    roles = (PitRole.BROKER, PitRole.SPECIALIST)
    table = Table(user, "S1", structs.replace(PLAIN, realism=realism), roles)
    table.after(1, "B1", c.Show("T1", 200))
    assert words(table)[MakersMove.SELL] == "Sold! 50 at 2.00"
    table.after(20)
    assert (words(table)[MakersMove.SELL], table.role.sheet.gauge.prices.brokers) == ("", ())
    user.press("what's your size?", Key.Key_Return)
    assert "2.00 for 60" in table.role.earshot.words.toPlainText()
