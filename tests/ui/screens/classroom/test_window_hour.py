"""A planned hour in the instructor's window and in a trainee's, and the plan's editor."""

from contextlib import closing
from functools import partial

from PySide6.QtCore import Qt

from floorsim.class_plans import plan_file
from floorsim.classroom.host import Host
from floorsim.classroom.hour import pacing
from floorsim.classroom.net import codes
from floorsim.classroom.net import protocol as p
from floorsim.classroom.net.addresses import LOOPBACK
from floorsim.classroom.room.class_room import Room
from floorsim.classroom.work import choices
from floorsim.course.questions import bank
from floorsim.engine.commands import Finish
from floorsim.study.store import Store
from floorsim_ui.screens.authoring.form_view import ADD
from floorsim_ui.screens.classroom import teacher_flow
from floorsim_ui.screens.places import Place
from support.driving import opened
from support.floors import FACILITATION_LINE
from support.live_class import Seats, pick, say, until
from support.plans import CARD, DRILL, HOUR

CONTROL = Qt.KeyboardModifier.ControlModifier


def wait(user, condition):
    user.qtbot.waitUntil(lambda: bool(condition()), timeout=30_000)


def test_the_instructor_paces_a_plan_with_teams_and_takes_it_up_again_from_today(user, store, stack, monkeypatch):
    monkeypatch.setattr(teacher_flow, "Host", partial(Host, port=0))  # other tests hold the usual ports
    store.library.plans.add(HOUR)
    assert not user.window.home.waiting_class.isVisible()
    user.visit(Place.START_CLASS)
    teacher = user.window.teacher
    user.choose(teacher.start_screen.address, LOOPBACK)
    user.click(teacher.start_screen.start)
    stack.callback(teacher.stop)
    console, plan = teacher.console, teacher.console.plan
    seats = Seats(stack, codes.read(console.code.text()))
    ann, bo = seats.join("Ann"), seats.join("Bo")
    assert [row[0] for row in user.text_of(plan.plans)][:2] == ["Monday", "Who trades first?"]
    user.click(plan.use)
    user.press(Qt.Key.Key_Return)
    assert console.step.text() == "Step 1 of 7. Card: 40% of what Customers leave"
    assert (console.card.isVisible(), console.step_notes.notes.toPlainText()) == (True, "A secret note")
    user.press(Qt.Key.Key_Right, modifier=CONTROL)
    assert "The firm's share?" in console.step_notes.asked.toPlainText()
    until(ann, lambda: ann.state.sheet)
    pick(ann, "Forty")
    ann.ask(p.Take(Finish()))
    assert console.step_notes.notes.height() >= console.step_notes.notes.document().size().height()
    user.click(plan.next)
    assert user.answer(yes=False).startswith("Bo has not handed in")
    assert console.pushed.text().startswith("1 of 2 handed in")
    user.click(plan.next)
    user.answer()
    assert [row[0] for row in user.text_of(plan.steps)][:4] == ["✓ 1", "✓ 2", "→ 3", "4"]

    user.click(console.side.tabs["Teams"])
    user.click(console.teams.board, console.teams.board.rect().topLeft() + console.teams.board.rect().center() / 8)
    user.choose(console.teams.count, "2 teams")
    assert user.text_of(console.teams.people) == [["1", "Ann", "Blue", "1 of 1"], ["2", "Bo", "Gold", "0 of 1"]]
    user.click_cell(console.teams.people, 1, 1)
    user.click(console.teams.moves["Blue"])
    until(bo, lambda: (bo.state.team, bo.state.placing) == ("Blue", "You have 0 of 1 right. Your team is 1st of 1."))

    user.click(console.side.tabs["Plan"])
    user.click_cell(plan.steps, DRILL, 2)
    user.click(plan.go)
    until(ann, lambda: ann.state.sheet.view_name == "FloorView")
    say(ann, *FACILITATION_LINE[:4])
    wait(user, lambda: user.text_of(console.seats)[0][4].endswith(FACILITATION_LINE[3]))
    user.click_cell(console.seats, 0, 0)
    user.click(console.watch)
    number = next(row[0] for row in user.text_of(teacher.watch.steps) if FACILITATION_LINE[3] in row[1])
    assert user.text_of(console.seats)[0][4] == f"{number}. {FACILITATION_LINE[3]}"
    user.window.go_home()
    assert user.window.home.waiting_class.title.text() == "Your class is running"

    user.window.close()
    again = opened(user.qtbot, store)
    stack.callback(again.window.teacher.stop)
    notice = again.window.home.waiting_class
    assert (notice.title.text(), notice.about.text()[:7]) == ("A class is waiting to be taken up", "2 seats")
    again.click(notice.go)
    again.click(again.window.teacher.start_screen.resume)
    assert again.window.teacher.console.step.text() == "Step 4 of 7. Drill: Facilitate"
    again.window.teacher.host.do(Room.end)
    again.window.go_home()
    assert not notice.isVisible()


def test_a_card_covers_a_trainees_floor_and_leaves_the_work_as_it_was(qtbot, live, tmp_path):
    live.host.do(partial(pacing.take_up, plan=HOUR))
    live.host.do(partial(pacing.go, position=DRILL))
    with closing(Store(tmp_path / "laptop")) as laptop:
        laptop.choose("pace", "Step mode")
        user = opened(qtbot, laptop)
        user.visit(Place.JOIN_CLASS)
        user.say("Ann", str(live.code))
        seat = user.window.seat
        wait(user, lambda: user.screen is seat.floor)
        user.say(*FACILITATION_LINE[:3])
        live.host.do(partial(pacing.go, position=CARD))
        wait(user, lambda: user.screen is seat.card)
        assert (seat.card.view.card, seat.card.view.figure.isVisible()) == (HOUR.steps[CARD].shown(), True)
        live.host.do(partial(pacing.go, position=DRILL))
        wait(user, lambda: user.screen is seat.floor)
        user.say(*FACILITATION_LINE[3:-1])
        user.press("done", Qt.Key.Key_Return)
        wait(user, lambda: seat.lobby.headline.text() == "Passed, with 100 of 100.")
        user.window.close()


def test_a_ready_plan_is_copied_changed_previewed_and_saved_and_a_trainee_does_not_see_it(user, store):
    ready = plan_file.shipped()["priority"]
    user.visit(Place.LIBRARY)
    flow = user.window.authoring
    user.click(flow.library.ready_plans[0])
    editor, last = flow.plan_editor, len(ready.steps)
    form, preview = editor.form, editor.preview
    assert preview.card.card == ready.steps[0].shown()
    user.click(form.controls["steps", 1])
    assert "In what order do they trade?" in preview.page.toPlainText()
    form.controls["steps", ADD].click()
    assert preview.message.title.text() == "Not finished yet"
    user.click(editor.save)
    assert (editor.status.text().startswith(f"Step {last + 1}, Lesson"), store.library.plans.keys()) == (True, [])
    user.choose(form.controls["steps", last, "lesson"], "2.2")
    user.choose(form.controls["steps", last, "card"], "He must earn")
    assert preview.currentWidget().card.title == "He must earn it aloud"
    user.click(editor.save)
    (saved,) = store.library.plans.listing().items.values()
    assert (saved.title, saved.steps[:-1]) == ("Who trades first? (my copy)", ready.steps)
    user.click(editor.trial)
    assert user.screen is flow.trial
    user.window.go_home()
    user.visit(Place.INSTRUCTORS_DRILLS)
    assert flow.library.listed == []


def test_the_questions_to_push_are_told_apart_by_title_and_never_by_id():
    titles = [each.title for each in choices.questions()]
    rounds = [each.make(1, 0).title for each in choices.questions()]
    assert len(set(titles)) == len(titles) == len(bank.shipped())
    assert [name for name in bank.shipped() if name in " ".join([*titles, *rounds])] == []
