"""A class that is paced through a plan, with real clients."""

from datetime import UTC, datetime, timedelta
from functools import partial

import pytest
from msgspec import structs

from floorsim.class_plans import plan_file
from floorsim.class_plans.steps import DrillStep, PitStep
from floorsim.classroom.desk import abandoned
from floorsim.classroom.hour import contest, pacing
from floorsim.classroom.hour.agenda import PlanProgress
from floorsim.classroom.net import protocol as p
from floorsim.classroom.room import interventions, saved
from floorsim.classroom.room.class_room import Room
from floorsim.classroom.room.saved import PlanPlace
from floorsim.classroom.work import shown_cards
from floorsim.engine.commands import Finish
from floorsim.files.errors import InputError
from floorsim.pit.setup import PitSetup
from floorsim.sim.journal.entries import Actor, Hint
from floorsim.sim.journal.modes import Mode
from floorsim.storage import voids
from floorsim.storage.disk.faults import StorageError
from support import live_class
from support.floors import FACILITATION_LINE
from support.live_class import EXAM, QUESTION, Terminal, pick, say, until
from support.plans import ASK, CARD, DEBRIEF, DRILL, HOUR, INJECT, LAST, TELL


def caught_up(live, *clients):
    for client in clients:
        state = live.host.do(partial(Room.seat_state, number=client.state.seat))
        until(client, lambda client=client, state=state: client.state == p.read_reply(p.encode(state)))


def go(live, position, *clients):
    news = live.host.do(partial(pacing.go, position=position))
    caught_up(live, *clients)
    return news


def progress(live):
    return PlanProgress.of(live.host.overview.meeting)


def answer(client, text):
    pick(client, text)
    client.ask(p.Take(Finish()))


def count(store, table):
    return store.database.rows(f"SELECT count(*) FROM {table}")[0][0]


def injections(store, client):
    return sum(entry.actor is Actor.INSTRUCTOR for entry in store.open(client.state.sheet.task).runner.journal)


@pytest.fixture
def planned(live):
    live.host.do(partial(pacing.take_up, plan=HOUR))
    return live, live.join("Ann"), live.join("Bo")


def test_a_card_reaches_every_seat_without_its_notes_and_an_answer_is_judged_only_at_the_reveal(planned):
    live, ann, bo = planned
    go(live, CARD, ann, bo)
    late = live.join("Cy")
    assert [shown_cards.loads(x.state.card) for x in (ann, bo, late)] == [HOUR.steps[CARD].shown()] * 3
    assert live.host.overview.card == HOUR.steps[CARD].shown()
    sent = p.encode(ann.state)
    go(live, ASK, ann, bo)
    answer(ann, "Forty")
    answer(bo, "Sixty")
    assert [(x.state.card, x.state.sheet.verdict, x.state.sheet.view) for x in (ann, bo)] == [("", "", None)] * 2
    assert b"secret" not in sent + p.encode(ann.state)
    warning = live.host.do(partial(pacing.warning, position=TELL))
    assert warning == "Cy has not handed in, and will be graded on what is there."
    go(live, TELL, ann, bo)
    assert [x.state.sheet.verdict for x in (ann, bo)] == ["Passed, with 100 of 100.", "Not passed, with 0 of 100."]


def test_going_on_and_coming_back_finds_the_same_work_and_injects_once(planned, store):
    live, ann, bo = planned
    go(live, DRILL, ann, bo)
    say(ann, *FACILITATION_LINE[:3])
    assert go(live, INJECT, ann) == "A book Customer's offer of 30 reached 2 floors."
    before = ann.state.sheet
    for position in (LAST, CARD, DRILL):
        assert live.host.do(partial(pacing.warning, position=position)) == ""
        go(live, position, ann)
    assert (ann.state.sheet, ann.state.card) == (before, "")
    assert go(live, INJECT) == "That has been injected already."
    late = live.join("Cy")
    assert go(live, INJECT).endswith("reached 1 floor.")
    assert ([injections(store, x) for x in (ann, bo, late)], count(store, "rounds")) == ([1, 1, 1], 2)
    say(ann, FACILITATION_LINE[3])


def test_work_that_was_never_set_is_not_revealed_and_back_passes_over_what_was_skipped(planned):
    live, ann, _ = planned
    go(live, CARD)
    assert go(live, DEBRIEF, ann) == "Step 6 needs step 4, so the class is there."
    assert (progress(live).place.at, ann.state.sheet.over) == (DRILL, False)
    assert (progress(live).previous, progress(live).following) == (CARD, INJECT)
    with pytest.raises(InputError, match="numbered from 1 to 7"):
        go(live, 7)


def test_next_passes_over_what_depends_on_withdrawn_work_and_the_step_can_be_set_afresh(planned):
    live, ann, _ = planned
    go(live, DRILL, ann)
    go(live, INJECT)
    first = ann.state.sheet.task
    live.host.do(lambda room: interventions.withdraw(room, "A fire alarm"))
    assert (progress(live).following, progress(live).previous) == (LAST, None)
    go(live, DRILL, ann)
    assert ann.state.sheet.task != first
    assert go(live, INJECT).endswith("reached 2 floors.")


def test_a_push_interrupts_the_plan_and_next_returns_to_it(planned):
    live, ann, _ = planned
    go(live, ASK, ann)
    answer(ann, "Forty")
    go(live, CARD, ann)
    live.push(live_class.DRILL, ann)
    assert (ann.state.card, progress(live).is_showing(live.host.overview.meeting)) == ("", False)
    say(ann, FACILITATION_LINE[0])
    assert live.host.do(partial(pacing.warning, position=TELL)).startswith("Ann is in the middle of the work")
    pushed = live.host.overview.round.id
    go(live, TELL, ann)
    assert ann.state.sheet.verdict.startswith("Passed")
    assert live.host.do(lambda room: saved.round_named(room.database, pushed)).terms.closed


def test_no_card_is_shown_beside_an_open_exam(planned):
    live, ann, _ = planned
    live.push(EXAM, ann)
    assert "still sitting the exam" in live.host.do(partial(pacing.warning, position=CARD))
    go(live, CARD, ann)
    assert (bool(ann.state.card), ann.state.sheet.handed_in) == (True, True)


@pytest.mark.parametrize("is_ended", [True, False], ids=["ended", "replaced by a new class"])
def test_the_end_of_a_class_grades_what_was_left_open_and_withdraws_what_nobody_began(planned, store, is_ended):
    live, ann, _ = planned
    go(live, ASK, ann)
    pick(ann, "Forty")
    asked = ann.state.sheet.task
    go(live, DRILL)
    go(live, LAST)
    rounds = progress(live).place.rounds
    if is_ended:
        live.host.do(Room.end)
    else:
        live.host.stop()
        abandoned.close_rounds(store)
    assert [saved.round_named(store.database, name).terms.closed for name in rounds.values()] == [True] * 3
    assert (store.open(asked).runner.finished, voids.read(store.database).withdrawn) == (True, {rounds[DRILL]})


def test_a_move_that_cannot_be_saved_changes_nothing(planned, store, monkeypatch):
    live, ann, _ = planned
    go(live, CARD, ann)
    before, save = live.host.overview, saved.save_meeting

    def failing(database, meeting):
        if meeting.plan.at == ASK:  # the last write of the move
            raise StorageError("The disk is full.")
        save(database, meeting)

    monkeypatch.setattr(saved, "save_meeting", failing)
    with pytest.raises(StorageError):
        go(live, ASK)
    caught_up(live, ann)
    assert (live.host.overview, count(store, "rounds"), ann.state.sheet) == (before, 0, None)


def test_a_killed_host_resumes_at_its_step(stack, store, tmp_path):
    (path := tmp_path / "monday.toml").write_text(plan_file.dumps(HOUR), encoding="utf-8")
    host = Terminal(stack, "--port", "0")
    ann = host.join("Ann")
    for command, reply in {
        "next": "The class has no plan.",
        "plans": "Who trades first?: ",
        "plan facilitaton": 'did you mean "facilitation"',
        f"plan {path}": 'The plan is "Monday": 7 steps, 20 min.',
        "back": "no earlier step",
        "NEXT": "A secret note",
        "go x": "floorsim: ",
        "teams 9": "from 2 to 6 teams",
        "teams 2": "Gold team: nobody",
        "team ann gold": "Ann is in the Gold team.",
        "leaderboard on": "is on",
        "go 4": "Step 4 of 7. Drill: Facilitate (5 min)",
        "next ": "reached 1 floor",
    }.items():
        host.tell(command, reply)
    until(ann, lambda: ann.state.sheet and ann.state.sheet.seen)
    path.unlink()
    host.process.kill()
    host.process.wait()
    until(ann, lambda: not ann.connected)
    again = Terminal(stack)
    again.hear("Step 5 of 7. Injection: A book Customer offers 30 at 2.10")
    until(ann, lambda: ann.connected)
    again.tell("back", "Step 4 of 7")
    again.tell("next", "injected already")
    again.tell("plan", ">  5  Injection")
    again.tell("next", "Ann has not handed in")
    again.tell("leaderboard", "1  Gold team: 0% (0 of 1)")
    again.tell("plan off", "put away")
    assert (injections(store, ann), count(store, "rounds"), ann.state.team) == (1, 1, "Gold")


def test_a_pit_is_dealt_once_waits_behind_a_card_and_is_closed_by_other_work(live, store):
    steps = (HOUR.steps[CARD], PitStep(PitSetup("rivals")), HOUR.steps[TELL], HOUR.steps[ASK])
    live.host.do(partial(pacing.take_up, plan=structs.replace(HOUR, steps=steps)))
    ann, _ = live.join("Ann"), live.join("Bo")
    go(live, 1)
    until(ann, lambda: ann.state.pit)
    dealt = ann.state.pit.round
    warnings = [live.host.do(partial(pacing.warning, position=position))[:24] for position in range(4)]
    assert warnings == ["", "", "The pit is still trading", "The pit is still trading"]
    go(live, 0)
    live.restart()
    go(live, 1)
    until(ann, lambda: ann.connected and ann.state.pit and not ann.state.card)
    assert (ann.state.pit.round, count(store, "pits"), live.host.overview.pits[0].finished) == (dealt, 1, False)
    go(live, 3)
    go(live, 2)
    overview = live.host.overview
    assert (overview.round.id, overview.round.terms.revealed, overview.pits[0].finished) == (dealt, True, True)


def test_the_pace_compares_the_time_spent_with_the_plan():
    start = datetime(2026, 5, 4, 9, tzinfo=UTC)
    at_reveal = PlanProgress(HOUR, PlanPlace("", TELL, since=start, seconds=7 * 60))
    assert [at_reveal.pace(start + timedelta(minutes=later)) for later in (0, 3, 8, 12)] == [
        "7 of 20 min, 3 min ahead",
        "10 of 20 min, on time",
        "15 of 20 min, on time",
        "19 of 20 min, 4 min behind",
    ]
    tomorrow = start + timedelta(days=1)
    assert PlanProgress(HOUR, at_reveal.place.resumed(tomorrow)).pace(tomorrow).startswith("7 of 20")


def board(live):
    return contest.lines(live.host.overview.leaderboard)


def test_the_leaderboard_is_off_until_asked_for_and_counts_only_revealed_answers_whoever_was_first(planned):
    live, ann, bo = planned
    cy = live.join("Cy")
    assert (live.host.overview.leaderboard, ann.state.team, ann.state.placing) == (None, "", "")
    live.host.do(partial(Room.change_meeting, leaderboard=True))
    go(live, ASK, ann, bo, cy)
    blank = board(live)
    for client, text in ((cy, "Forty"), (bo, "Sixty"), (ann, "Forty")):
        answer(client, text)
    live.host.do(Room.close)
    caught_up(live, ann, bo)
    assert (board(live), ann.state.placing, bo.state.placing) == (blank, "", "")
    go(live, TELL, ann, bo)
    assert board(live) == ["  1  Ann: 1 of 1", "  1  Cy: 1 of 1", "  3  Bo: 0 of 1"]
    assert ann.state.placing == "You have 1 of 1 right, and are joint 1st of 3."
    assert b"Ann" not in p.encode(bo.state)

    live.host.do(partial(contest.form_teams, count=2))
    assert board(live)[:2] == ["  1  Blue team: 100% (2 of 2)", "  2  Gold team: 0% (0 of 1)"]
    live.host.do(partial(contest.move, seat=3, team="gold"))
    live.restart()
    assert board(live)[:2] == ["  1  Blue team: 100% (1 of 1)", "  2  Gold team: 50% (1 of 2)"]
    live.host.do(lambda room: interventions.withdraw(room, "A bad question"))
    assert board(live)[2:] == blank


def test_a_hint_or_learn_mode_earns_no_point(planned):
    live, ann, bo = planned
    live.host.do(partial(Room.change_meeting, leaderboard=True))
    go(live, DRILL, ann, bo)
    bo.ask(p.Take(Hint()))
    for client in (ann, bo):
        say(client, *FACILITATION_LINE)
    go(live, DEBRIEF)
    assert [row.mark().passed for row in live.host.overview.rows] == [True, True]
    live.push(QUESTION, ann, mode=Mode.LEARN)
    answer(ann, "Forty")
    live.host.do(partial(Room.close, reveal=True))
    assert board(live) == ["  1  Ann: 1 of 1", "  2  Bo: 0 of 1"]


def test_a_drill_in_exam_mode_is_closed_when_the_plan_leaves_it(live):
    drill = structs.replace(HOUR.steps[DRILL], mode=Mode.EXAM)
    assert isinstance(drill, DrillStep)
    live.host.do(partial(pacing.take_up, plan=structs.replace(HOUR, steps=(drill, HOUR.steps[ASK]))))
    ann = live.join("Ann")
    for position in (0, 1, 0):
        go(live, position, ann)
    assert ann.state.sheet.handed_in
