"""What a maker's keys would shout."""

import pytest

from floorsim.engine import commands as c
from floorsim.generators import pits as dealer
from floorsim.market.prices import Ticks
from floorsim.pit.making import fills, moves
from floorsim.pit.making.moves import MakersMove, Stance
from floorsim.pit.places import PitRole
from floorsim.pit.session import PitSession
from floorsim.pit.setup import PitSetup
from floorsim.pit.talk import pit_talk
from floorsim.pit.views.viewer import PitViewer
from floorsim.sim.journal.modes import Mode
from support.pits import offer, plain_pit, say


def view_of(session, who):
    return PitViewer(session.record, Mode.PRACTICE).view(who, session.now)


@pytest.mark.parametrize("ticks", Ticks)
def test_a_quote_is_on_the_ticks_with_the_value_inside_it_and_about_as_wide_as_asked(ticks):
    for value in (1, 4, 5, 7, 42, 210, 298, 300, 304, 1234):
        for width in moves.WIDTHS:
            bid, offered = moves.market_around(value, width, ticks, ticks.up(1))
            assert offered >= value and ticks.allows(offered)
            if bid is None:
                assert value < ticks.up(1)
            else:
                assert 0 < bid <= value and bid < offered and ticks.allows(bid)
                assert abs(offered - bid - width) <= ticks.mpv(offered)
    assert moves.market_around(-3, 20, Ticks.ALL_PENNY, None) == (-13, 7)


@pytest.mark.parametrize("scenario", ["rivals", "spreads"])
def test_the_crowd_hears_the_words_on_a_key_and_the_talk_line_reads_them_as_its_step(scenario):
    pit, (place,) = dealer.deal(PitSetup(scenario=scenario), 3, [(PitRole.MAKER, "Ann")])
    session, pressed = PitSession(pit), set()
    for second in range(6, 120):
        session.run_until(second)
        view = view_of(session, place)
        call = next((call for call in view.calls if not call.answered), None)
        for move in (
            (MakersMove.SELL, MakersMove.BUY, MakersMove.PASS)
            if call and call.prices
            else (MakersMove.QUOTE, MakersMove.BID) * bool(call)
        ):
            view = pit_talk.looking_at(view_of(session, place), call.series)
            shout = moves.shouts(view, Stance(10, 30))[move]
            if shout.step:
                assert pit_talk.hear(shout.words, view).steps == [shout.step]
                session.say(place, shout.step)
                assert view_of(session, place).floor.series[call.series].bubbles[place].text == shout.words
                pressed.add(move)
    assert pressed >= {MakersMove.QUOTE, MakersMove.BID}
    assert scenario == "spreads" or (MakersMove.PASS in pressed and pressed & {MakersMove.SELL, MakersMove.BUY})


def test_a_fill_is_told_with_its_price_and_its_edge():
    session = plain_pit()
    say(session, 1, "B1", c.Show("T1", 215))
    say(session, 2, "M1", offer(215, 30))
    before = view_of(session, "M1").sheet
    say(session, 12, "B1", c.Trade("T1", "M1", 215, 30))
    (fill,) = fills.since(before, view_of(session, "M1").sheet)
    assert (fill.words("calls"), fills.money(fill.edge)) == ("Sold 30 calls at 2.15", "+$150")
