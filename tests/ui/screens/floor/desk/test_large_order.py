"""Ringing round, a tied hedge and a lapsed quote on the floor screen, by real keys."""

from msgspec import structs
from PySide6.QtCore import Qt

from floorsim.engine import commands as c
from floorsim.generators.drills import large_orders
from floorsim.market.orders import OrderType
from floorsim.market.prices import dollars
from floorsim.sim.dice import Dice
from floorsim.sim.journal.modes import Mode
from floorsim_ui.plain_text import floor_text
from floorsim_ui.screens.floor.sounds.chimes import Chime
from floorsim_ui.screens.floor.sounds.cues import chime_for
from support.large_orders import plain, steps_of, to_hedge, to_ring


def begin(user, situation):
    user.window.work.start_drill(situation, "A large order", Mode.PRACTICE)
    return user.window.work.attempt.runner


def send_form(user, *boxes):
    user.press(Qt.Key.Key_L, modifier=Qt.KeyboardModifier.AltModifier)
    for text in boxes[:-1]:
        user.press(text, Qt.Key.Key_Tab)
    user.press(boxes[-1], Qt.Key.Key_Return)


def test_a_broker_rings_round_and_marks_the_ticket_by_keyboard(user):
    situation = to_ring(0)
    drill, order = begin(user, situation), situation.tickets[0]
    send_form(user, "r", "300", order.side.value, dollars(order.limit), "all")
    send_form(user, "m")
    rung = c.RingRound("T1", order.side, 300, order.limit, OrderType.AON)
    assert steps_of(drill) == [rung, c.MarkSolicited("T1")]
    assert drill.view().held("R3").ticket.solicited


def test_a_hedge_is_asked_for_on_the_ticket_and_done_or_declined_by_keyboard(user):
    drill = begin(user, to_hedge(0, lawful=True))
    assert "Asks for the stock to be done first" in " ".join(floor_text.tickets(drill.view()))
    send_form(user, "d")
    send_form(user, "st")
    assert steps_of(drill) == [c.DeclineHedge("T1"), c.Hedge("T1")]


def test_a_quote_shows_its_age_and_its_lapse_is_seen_and_heard(user):
    situation = structs.replace(large_orders.with_lapsing_quote(plain(0), Dice(0), jolt=False), stock=5000)
    drill, strip = begin(user, situation), user.screen.board.quote_age
    assert not strip.isVisible()
    user.say("how's the market", "wait")
    life = situation.quote_life
    grounds = f"after {life.seconds} s, on a {dollars(life.move)} move from 50.00, or if improved."
    assert strip.text() == f"Quote 0 s old. House: it lapses {grounds}"
    before = drill.view()
    assert any(line.endswith(grounds) for line in floor_text.floor(before))
    drill.inject(c.Stock(5050))
    user.screen.refresh()
    assert (strip.isVisible(), strip.text()) == (True, "Quote lapsed: the stock has moved from 50.00 to 50.50.")
    assert chime_for(before, drill.view()) is Chime.LAPSE
