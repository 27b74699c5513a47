"""The summary and its homework, in the instructor's window and in a trainee's."""

from contextlib import ExitStack, closing

from msgspec import structs
from PySide6.QtWidgets import QPushButton

from floorsim.classroom.net import codes
from floorsim.classroom.net.addresses import LOOPBACK
from floorsim.sim.journal.modes import Mode
from floorsim.study.store import Store
from floorsim_ui.screens.places import Place
from support.driving import opened
from support.floors import FACILITATION_LINE
from support.homework import work
from support.laptops import SHARE_RULE, Laptop, end, next_class, set_homework
from support.live_class import DRILL, GREEDY, Seats, say


def wait(user, condition):
    user.qtbot.waitUntil(lambda: bool(condition()), timeout=30_000)


def texts(table):
    return [[cell.text for cell in cells] for cells in table.rows.rows]


def test_the_instructor_sets_homework_in_one_click_ends_the_class_and_later_releases_its_exam(user, store, tmp_path):
    for name in ("Ann <b>Lee", "Ben Roy"):
        store.trainees.add(name, local=False)
    user.visit(Place.START_CLASS)
    teacher = user.window.teacher
    user.choose(teacher.start_screen.address, LOOPBACK)
    user.click(teacher.start_screen.start)
    with ExitStack() as stack:
        stack.callback(teacher.stop)
        ann = Laptop(Seats(stack, codes.read(teacher.console.code.text())), tmp_path / "ann")
        ann.join("Ann <b>Lee")
        teacher.host.do(lambda room: room.push(structs.replace(DRILL, mode=Mode.EXAM)))
        ann.until(lambda: ann.seat.state.sheet)
        user.click(teacher.console.summary)
        flow, screen = user.window.after_class, user.screen
        assert (screen.mistakes.boxes, screen.set_homework.isVisible()) == ({}, False)
        say(ann.seat, *GREEDY, "buy 40 from M1", "done")
        flow.refresh()
        assert screen.mistakes.chosen == [SHARE_RULE]
        user.click(screen.back)
        user.click(teacher.console.end)
        user.click(next(each for each in user.asked.findChildren(QPushButton) if "homework first" in each.text()))
        assert (user.screen, screen.set_homework.text()) == (screen, "Set homework on 1 mistake")
        user.click(screen.set_homework)
        assert screen.notice.text().startswith("Homework is set: 2 tasks, due")
        assert not screen.set_homework.isEnabled()
        user.click(screen.end)
        user.answer()
        ann.until(lambda: ann.seat.ended)
    assert (user.screen, teacher.host, ann.news[:17]) == (screen, None, "You have homework")
    assert [(row[0], row[2], row[3]) for row in texts(screen.people)] == [
        ("Ann <b>Lee", "0 of 1", "on the laptop"),
        ("Ben Roy", "", "not collected yet"),
    ]

    user.click(screen.back)
    user.click(user.screen.glance.summaries)
    for offer, report in (("Release…", 'Released "Facilitation"'), ("Take back…", "Took back")):
        user.click(next(x for x in screen.findChildren(QPushButton) if x.text() == offer and x.isVisible()))
        user.answer()
        assert screen.notice.text().startswith(report)
    assert (screen.returned.figure.text(), screen.mistakes.chosen) == ("No homework", [SHARE_RULE])


def test_a_trainee_goes_home_with_the_class_work_and_the_homework_which_goes_back_next_time(
    qtbot, store, live, tmp_path
):
    with closing(Store(tmp_path / "laptop")) as laptop:
        laptop.choose("pace", "Step mode")
        user = opened(qtbot, laptop)
        window = user.window
        user.visit(Place.JOIN_CLASS)
        user.say("Ann Lee", str(live.code))
        wait(user, lambda: window.bar is window.seat.bar)
        live.push()
        wait(user, lambda: user.screen is window.seat.floor)
        user.say(*FACILITATION_LINE)
        made = set_homework(live, store)
        wait(user, lambda: "You have homework, due" in window.seat.bar.state.text())
        end(live)
        wait(user, lambda: user.screen is window.home)
        (copy,) = laptop.recent(9)
        assert (copy.title, copy.score) == ("Facilitation", 100)
        user.click(window.home.go)
        assert window.work.attempt.heading.title == f"{made.playlist.title}, task 1 of 2"
        window.open_stored(copy.id)
        assert window.work.is_debriefing

        (submission,) = window.assignments.own_submissions()
        work(submission, [0, 1])
        submission.sitting().hand_in()
        user.visit(Place.CLASS)
        assert user.screen.assignments[0].about.text() == "2 of 2 done. It goes back when you next join a class."
        next_class(live)
        user.screen.code.setText(str(live.code))
        user.click(user.screen.join)
        user.click(user.screen.join)
        wait(user, lambda: window.seat.bar.state.text() == "Your instructor has your homework.")
        user.visit(Place.CLASS)
        user.click(user.screen.assignments[0])
        assert user.screen.standing.text().endswith("Your instructor has it.")
        assert texts(user.screen.listed) == [[made.playlist.title, "returned"]]
