"""A telephoned drill and a real-time day at a seat, over real sockets."""

from contextlib import suppress
from itertools import groupby

from floorsim.classroom.net import protocol as p
from floorsim.classroom.remote import Remote, RemoteDebrief
from floorsim.course.playlist import Exercise, Playlist
from floorsim.engine import commands as c
from floorsim.generators import topics
from floorsim.sim.drill_session import DrillSession, NotAllowedError
from floorsim.sim.journal.modes import Mode
from floorsim.sim.views.view import Sample
from support.desks import PHONED, PHONED_LINE
from support.live_class import until


def test_a_telephoned_drill_is_worked_across_a_drop_out_and_explained(live):
    client = live.join("Ann Lee")
    live.push(Playlist("A call", (Exercise(drill=PHONED),)), client, explain=True)
    for step in PHONED_LINE[:3]:
        client.ask(p.Take(step))
    client.leave()
    client = live.join("Ann Lee")
    assert [paper.written for paper in client.state.sheet.view.papers] == [True]
    for step in PHONED_LINE[3:]:
        client.ask(p.Take(step))
    assert RemoteDebrief(client.state.sheet.view, Mode.PRACTICE).grade.score == 100


def test_a_real_time_days_clock_runs_at_a_seat_and_waits_through_a_drop_out(live):
    client = live.join("Ann Lee")
    day = topics.Pick(topics.TIMED_DAY, 1, 1).situation()
    live.push(Playlist("A day", (Exercise(drill=day),)), client, explain=True)
    seat = Remote(client, client.state.sheet)
    for _ in range(75):
        seat.tick()
    assert seat.view().at == 75
    assert seat.view().breaches or seat.view().chores
    client.leave()
    client = live.join("Ann Lee")
    assert client.state.sheet.view.at == 75
    with suppress(NotAllowedError):  # a busy host may take longer over a day's model line than a seat waits
        client.ask(p.Take(c.Finish()))
    until(client, lambda: client.state.sheet.task_done)
    assert not RemoteDebrief(client.state.sheet.view, Mode.PRACTICE).grade.passed


def test_a_days_chart_keeps_every_change_of_market_and_no_sample_between_two_equal_ones():
    day = DrillSession(topics.Pick(topics.TIMED_DAY, 1, 1).situation(), Mode.EXAM)
    for second in range(120):
        day.tick()
        if second % 25 == 0:
            day.view()
    moments = [day.history.moments[0], *day.history.head.line()]
    for key, series in day.view().series.items():
        runs = [list(run) for _, run in groupby(moments, lambda moment, key=key: moment.markets[key])]
        ends = [Sample(each.at, *each.markets[key]) for run in runs for each in (run[:1] + run[1:][-1:])]
        assert list(series.samples) == ends
