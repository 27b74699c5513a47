"""A ticket's life on the floor screen, by real keys and clicks."""

import pytest
from msgspec import structs
from PySide6.QtCore import Qt

from floorsim.course.lessons import ActionName, LessonPart, Note, PanelName
from floorsim.course.playlist import Exercise, Playlist
from floorsim.engine import commands as c
from floorsim.generators import topics
from floorsim.market.orders import Account, OrderType, Side
from floorsim.market.prices import dollars
from floorsim.market.tickets import Position, Via
from floorsim.sim.journal.modes import Mode
from floorsim.sim.situations.realism import Realism
from floorsim.sim.solver import solver
from floorsim.study.heading import Heading
from floorsim_ui.screens.floor.crowd import scene
from floorsim_ui.screens.floor.desk.actions import DESK_ACTIONS, PICK_UP_KEYS
from floorsim_ui.screens.floor.sounds import player
from floorsim_ui.screens.floor.sounds.chimes import Chime
from floorsim_ui.screens.places import Place
from floorsim_ui.screens.settings.keys import KEYS
from support.desks import PHONED, PHONED_LINE, TAKING, TRADING, with_order
from support.floors import FACILITATION

Key = Qt.Key
ENTER, TAB, ESC = Key.Key_Return, Key.Key_Tab, Key.Key_Escape
CALL = PHONED.tickets[0]
SECOND = structs.replace(CALL, id="T2", holder="CRUX", side=Side.SELL, size=25, series="A55", later=True)
TWO_CALLS = structs.replace(PHONED, tickets=(CALL, SECOND))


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
    user.qtbot.waitUntil(lambda: desk.bubble.viewport().height() >= desk.bubble.document().size().height())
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


def test_the_pad_starts_blank_and_takes_every_term_of_a_ticket(user):
    pad = begin(user).pad
    alt(user, "P")
    send_form(user, "W")
    assert (set(pad._draft()), pad.note.text(), len(steps_of(drill_of(user)))) == ({"", False}, "Give the side.", 1)
    fill_in(user, "s", "70", "apr", "1.5", "b", "c", "CRUX", "fill", "51", "52", ".05", "10")
    user.press(Key.Key_Space, ENTER)
    assert pad.note.text() == '"apr" fits several under series.'
    pad.series.setEditText("55")
    user.press(ENTER)
    terms = (Account.BROKER_DEALER, Position.CLOSE, "CRUX", OrderType.FOK, 5100, 5200, 5, 10, True)
    written = c.Write("T1", Side.SELL, 70, 150, "A55", *terms)
    assert (steps_of(drill_of(user))[-1], pad.isVisible(), user.console.line.hasFocus()) == (written, False, True)
    alt(user, "W")
    assert pad.command() == written


def test_a_market_order_must_be_written_as_one(user):
    pad = begin(user).pad
    alt(user, "P")
    send_form(user, "W", "b", "60", "50", "", "c")
    assert pad.note.text() == 'Give the price, or "mkt".'
    pad.price.setText("MKT")
    assert pad.command() == c.Write("T1", Side.BUY, 60, None, "A50")


def test_each_call_keeps_its_own_draft_and_its_own_words(user):
    desk = begin(user, TWO_CALLS)
    alt(user, "P")
    alt(user, "W")
    fill_in(user, "b", "6")
    words = desk.bubble.toPlainText()
    drill_of(user).inject(c.Arrive("T2"))
    user.screen.refresh()
    assert (desk.order, desk.pad.series.hasFocus(), desk.telephone.who) == ("T1", True, "CRUX is calling")
    alt(user, "P")
    alt(user, "W")
    assert (desk.pad.order, set(desk.pad._draft()), words in desk.bubble.toPlainText()) == ("T2", {"", False}, False)
    user.press(Key.Key_Up, modifier=Qt.KeyboardModifier.ControlModifier)
    alt(user, "W")
    assert (desk.pad.order, desk.pad._draft()[:3], desk.bubble.toPlainText()) == ("T1", ["Buy", "6", ""], words)


def test_a_step_at_the_desk_leaves_the_talk_line_alone_and_is_not_shown_to_the_crowd(user):
    begin(user)
    user.press("how's the m")
    alt(user, "P")
    assert (user.console.line.text(), user.console.line.hasFocus()) == ("how's the m", True)
    view = drill_of(user).view()
    assert scene.voices(view, view.series["A50"]) == {}


def test_a_client_is_given_a_market_and_told_that_nothing_is_done(user):
    begin(user, with_order(asks_market=True))
    alt(user, "P")
    assert user.screen.board.tickets.blanks["T1"].state.text() == "On the line"
    user.say("how's the market", "wait")
    send_form(user, "M", "2", "2.10")
    send_form(user, "T", "n")
    send_form(user, "T", "a")
    told = [c.GiveMarket("T1", 200, 210), c.TellFill("T1", 0), c.TellAnnounced("T1")]
    assert steps_of(drill_of(user))[-3:] == told


@pytest.mark.parametrize(
    ("letter", "boxes", "complaint"),
    [
        ("O", ("40", "2.10", "999"), 'Nobody has the badge "999".'),
        ("O", ("40", "2.10", ""), 'Give each contra\'s badge, or "cross".'),
        ("T", ("d", "60", "nan"), "Give the average price in dollars."),
        ("T", ("n", "60"), '"Nothing done" takes no size or price.'),
        ("C", ("-5",), "Give whole seconds up to 86,400, or leave it blank."),
    ],
)
def test_a_form_that_cannot_be_read_says_why_and_costs_nothing(user, letter, boxes, complaint):
    desk = begin(user)
    user.screen.send([*TAKING, *TRADING])
    before = steps_of(drill_of(user))
    send_form(user, letter, *boxes)
    assert (desk.note.text(), desk.form.isVisible(), steps_of(drill_of(user))) == (complaint, True, before)


def test_a_report_that_learn_mode_stops_stays_open_to_be_mended_and_the_card_lists_what_is_done(user):
    user.window.resize(1276, 620)
    desk = begin(user, mode=Mode.LEARN)
    user.screen.send([*TAKING, *TRADING])
    rosa, dmitri = drill_of(user).view().crowd
    send_form(user, "O", "40", "2.15", f"{rosa.badge}")
    assert (bool(drill_of(user).view().stopped), desk.form.size_field.text()) == (True, "40")
    card = user.screen.board.tickets.cards["T1"]
    user.qtbot.waitUntil(lambda: card.visibleRegion().boundingRect() == card.rect())
    desk.form.price.setText("2.10")
    user.press(ENTER)
    assert desk.form is None
    assert [line.text() for line in user.screen.board.tickets.cards["T1"].paperwork] == [
        f"40 at 2.10 · badge {rosa.badge}, {rosa.name} · reported",
        f"20 at 2.15 · badge {dmitri.badge}, {dmitri.name}",
        "Written · read back · recorded",
    ]


def test_a_step_that_cannot_be_carried_out_says_why_at_the_desk_and_keeps_its_form(user):
    desk = begin(user)
    alt(user, "P")
    alt(user, "B")
    assert (desk.note.text(), desk.note.isVisible()) == ("You have written no ticket for T1.", True)
    send_form(user, "W", "b", "60", "50", "m", "c", "", "", "", "", "", ".05")
    assert (desk.pad.note.text(), desk.pad.isVisible()) == ("Discretion on price needs a limit.", True)
    assert not desk.note.isVisible()


def test_taking_back_the_call_puts_its_forms_away(user):
    desk = begin(user, mode=Mode.LEARN)
    alt(user, "P")
    alt(user, "W")
    user.click(user.screen.undo)
    assert (desk.pad.isVisible(), desk.bubble.isVisible(), desk.telephone.isVisible()) == (False, False, True)
    assert user.console.line.hasFocus()


def test_by_ear_the_words_fade_everywhere_and_can_be_asked_for_again(user):
    desk = begin(user, structs.replace(PHONED, realism=Realism.FLOOR))
    alt(user, "P")
    assert ("BOLT" in desk.bubble.toPlainText(), desk.bubble.fader.isActive()) == (True, True)
    for fader in (desk.bubble.fader, user.screen.earshot.fader):
        fader.timeout.emit()
    alt(user, "W")
    user.screen.refresh()
    assert "BOLT" not in desk.bubble.toPlainText() + user.coach + user.screen.earshot.words.toPlainText()
    send_form(user, "A")
    assert "BOLT" in desk.bubble.toPlainText()


def test_a_firms_name_is_never_read_as_markup(user):
    desk = begin(user, with_order(give_up="<b>A&B</b>"))
    alt(user, "P")
    assert "<b>A&B</b>" in desk.bubble.toPlainText()


def test_the_telephone_is_heard_and_a_waiting_client_is_shown_until_answered(user, monkeypatch):
    heard = []
    monkeypatch.setattr(player, "play", heard.append)
    user.window.prefer(sounds=True)
    desk = begin(user, TWO_CALLS)
    user.screen.send(list(TAKING))
    drill_of(user).inject(c.Arrive("T2"))
    user.screen.refresh()
    alt(user, "P")
    drill_of(user).inject(c.Withdraw("T1"))
    user.screen.refresh()
    assert (heard, desk.held.words, desk.order) == ([Chime.RING] * 3, "T1: ACME is cancelling", "T2")
    assert user.screen.board.tickets.cards["T1"].chase.text() == "ACME is cancelling"
    alt(user, "N")
    send_form(user, "T", "n")
    assert (steps_of(drill_of(user))[-1], desk.held.isVisible()) == (c.TellFill("T1", 0), False)


def test_done_asks_first_while_a_call_has_no_ticket(user):
    begin(user)
    user.press("done", ENTER)
    assert "the call about T1" in user.answer(yes=False)


def test_a_lesson_points_at_the_desk_and_hides_buttons_whose_keys_still_work(user):
    notes = (Note("Answer it.", point=PanelName.DESK, until="write"),)
    part = LessonPart(drill=PHONED, notes=notes, actions=(ActionName.WRITE,))
    begin(user)
    user.screen.work(user.window.store.begin(PHONED, Heading("A lesson", Mode.LEARN)), part, [part])
    desk = user.screen.desk
    shown = [name for name, each in desk.buttons.items() if each.isVisible()]
    assert (desk.property("pointed"), shown) == (True, [ActionName.WRITE])
    alt(user, "P")
    alt(user, "A")
    assert desk.form.isVisible()


def pass_seconds(user, seconds):
    for _ in range(seconds):
        user.screen.pacer.clock.timeout.emit()


def in_real_time(user, situation):
    desk = begin(user, structs.replace(situation, real_time=True))
    user.screen.pacer.clock.setInterval(10**8)  # the test is the clock
    return desk


def test_in_real_time_the_clock_runs_against_the_limits_while_a_ticket_is_written(user):
    desk, tickets = in_real_time(user, PHONED), user.screen.board.tickets
    assert tickets.limits.text() == "Answer 0:45, write 1:30, represent 1:30, report 2:00"
    pass_seconds(user, 44)
    assert desk.telephone.waited == "0:44/0:45"
    pass_seconds(user, 2)
    assert desk.telephone.waited == "Late 0:46/0:45"
    alt(user, "P")
    alt(user, "W")
    user.press("b", TAB, "6")
    pass_seconds(user, 10)
    user.press("0")
    age = tickets.blanks["T1"].age
    assert (age.age, age.waited, desk.pad._draft()[:2]) == ("age 0:56", "0:10/1:30", ["Buy", "60"])


def test_a_line_whose_meaning_the_floor_has_changed_needs_a_second_enter(user):
    other = structs.replace(CALL, id="T2", via=Via.BOOTH, later=True)
    in_real_time(user, structs.replace(PHONED, tickets=(structs.replace(CALL, via=Via.BOOTH), other)))
    user.say("how's the market", "wait")
    user.press("2.05 for 60")
    drill = drill_of(user)
    drill.inject(c.Withdraw("T1"), c.Arrive("T2"))
    pass_seconds(user, 1)
    user.press(ENTER)
    assert (user.console.preview.text()[:20], steps_of(drill)[-1]) == ("The floor has moved.", c.Wait())
    user.press(ENTER)
    assert steps_of(drill)[-1].ticket == "T2"


def test_a_trade_can_be_reported_from_another_post(user):
    user.window.work.start_pick(topics.Pick(topics.DAY, 1, 3))
    drill, floor = drill_of(user), user.screen
    while (
        not isinstance(report := solver.next_move(drill.history.head.floor).command, c.ReportTrade) or not report.with_
    ):
        drill.send(report)
    drill.send(next(c.Walk(post.number) for post in drill.view().posts if not post.here))
    floor.refresh()
    floor.board.tickets.picked.emit(report.ticket)
    badge = next(member.badge for member in drill.view().elsewhere if member.id == report.with_[0])
    assert f"badge {badge}" in floor.board.tickets.cards[report.ticket].accessibleDescription()
    send_form(user, "O", str(report.size), dollars(report.price), str(badge))
    assert steps_of(drill)[-1] == report


def test_in_a_rush_the_finished_fold_away_and_the_keys_bring_each_live_ticket_into_view_whole(user):
    rush = tuple(structs.replace(CALL, id=f"T{number}", via=Via.BOOTH) for number in range(1, 13))
    user.window.resize(1276, 620)
    desk, tickets = begin(user, structs.replace(PHONED, tickets=rush)), user.screen.board.tickets
    for name in ("T1", "T2"):
        drill_of(user).inject(c.Withdraw(name))
        user.screen.send([c.TellFill(name, 0)])
    user.click(tickets.cards["T3"])
    live = [f"T{number}" for number in range(3, 13)]
    assert (list(tickets.cards), tickets.fold.text()) == (live, "Show 2 finished")
    for name in (*live[1:], live[0]):
        user.press(Key.Key_Down, modifier=Qt.KeyboardModifier.ControlModifier)
        card = tickets.cards[name]
        user.qtbot.waitUntil(lambda card=card: card.visibleRegion().boundingRect() == card.rect())
        assert (desk.order, [key for key, each in tickets.cards.items() if each.paperwork]) == (name, [name])
    tickets.fold.click()
    assert list(tickets.cards) == [*live, "T1", "T2"]


def test_at_a_seat_a_half_written_ticket_outlasts_a_pause_and_reaches_the_host(user, live):
    user.visit(Place.JOIN_CLASS)
    user.say("Ann", str(live.code))
    seat = user.window.seat
    user.qtbot.waitUntil(lambda: user.window.bar is seat.bar, timeout=30_000)
    live.push(Playlist("A call", (Exercise(drill=PHONED),)))
    user.qtbot.waitUntil(lambda: user.screen is seat.floor, timeout=30_000)
    alt(user, "P")
    assert "BOLT" in seat.floor.desk.bubble.toPlainText()
    alt(user, "W")
    fill_in(user, "b", "60", "50")
    for paused in (True, False):
        live.host.do(lambda room, paused=paused: room.change_meeting(paused=paused))
        user.qtbot.waitUntil(lambda paused=paused: seat.floor.isEnabled() is not paused, timeout=30_000)
    fill_in(user, "2.15", "c", "o")
    user.press("BOLT", ENTER)
    alt(user, "B")
    ticket = seat.client.state.sheet.view.held("T1").ticket
    assert (ticket.size, ticket.limit, ticket.give_up) == (60, 215, "BOLT")
    assert seat.floor.board.tickets.cards["T1"].paperwork[-1].text() == "Written · read back"
