"""The instructor's own steps in a journal: free words, a ticket, a reply and an overruling."""

import msgspec
import pytest
from msgspec import structs

from floorsim.engine import commands as c
from floorsim.engine import rules
from floorsim.sim import drill_session
from floorsim.sim.debrief import Debrief, Timeline
from floorsim.sim.drill_session import DrillSession
from floorsim.sim.journal.entries import Entry, Hint, Reply, Undo
from floorsim.sim.journal.modes import Mode
from floorsim.sim.journal.overrulings import Overrule
from floorsim.sim.scoring.grade import Overruled
from floorsim.sim.situations import situation_file
from floorsim.tasks.drill.kind import DrillKind
from support.floors import FACILITATION, FACILITATION_LINE, SELL, customer, played, say

GREEDY = (*FACILITATION_LINE[:6], "cross 40 at 2.10 facilitation", "buy 40 from M1", "done")


def replayed(drill):
    journal = msgspec.json.decode(msgspec.json.encode(drill.journal), type=list[Entry])
    return DrillSession(drill.situation, drill.mode, journal)


def striking(drill):
    fault = next(fault for check in drill.grade().checklist for fault in check.faults)
    return Overrule(fault.step, fault.rule, False, "M1 had stepped out.")


def test_a_struck_breach_leaves_a_pass_that_shows_both_rulings():
    drill = played(FACILITATION, *GREEDY)
    before, strike = drill.grade(), striking(drill)
    drill.add_aside(strike)
    grade = drill.grade()
    assert (before.passed, grade.passed, grade.score, grade.breaches, grade.missed) == (False, True, 100, (), ())
    assert grade.overruled == Overruled(before.score, False, (strike,))
    assert replayed(drill).grade() == grade
    assert DrillKind().evidence(drill, grade, strike.rule)[strike.rule] is True
    row = next(row for row in Debrief(drill).yours.rows if row.number == strike.entry)
    assert (row.breaches, [each.rule.id for each in row.struck], row.overruled) == ((), [strike.rule], (strike,))
    lines = [line for line in drill.view().transcript if line.number == strike.entry]
    assert [line.speaker for line in lines[-2:]] == ["Official", "Instructor"]


def test_the_last_overruling_of_a_step_and_a_rule_stands():
    drill = played(FACILITATION, *GREEDY)
    before, strike = drill.grade(), striking(drill)
    drill.add_aside(strike)
    drill.add_aside(structs.replace(strike, breach=True))
    assert structs.replace(drill.grade(), overruled=None) == before


def test_a_miss_is_struck_with_what_follows_from_it():
    drill = played(FACILITATION, "how's the market", "wait", "done")
    assert not drill.grade().passed and not drill.grade().breaches
    drill.add_aside(striking(drill))
    assert drill.grade().passed


@pytest.mark.parametrize("mode", [Mode.LEARN, Mode.PRACTICE])
def test_an_added_breach_cannot_be_undone(mode):
    drill = played(FACILITATION, FACILITATION_LINE[0], mode=mode)
    drill.add_aside(Overrule(drill.history.head.number, rules.REQUEST.id, True, "Nobody could hear you."))
    drill.send(Undo())
    say(drill, *FACILITATION_LINE)
    grade = drill.grade()
    assert (grade.passed, grade.missed, grade.overruled.passed) == (False, (rules.REQUEST.id,), True)


def test_an_exam_keeps_an_overruling_from_the_floor():
    drill = played(FACILITATION, *GREEDY[:7], mode=Mode.EXAM)
    view = drill.view()
    drill.add_aside(striking(drill))
    assert drill.view() == view


def test_an_aside_leaves_a_drill_cut_short_and_its_hints_showing():
    drill = played(FACILITATION, "how's the market", "wait")
    drill.send(Hint())
    view = drill.view()
    drill.add_aside(Reply("Which cross?", "Read the tickets."))
    assert drill.view() == view and view.hints
    drill.cut_short()
    drill.add_aside(striking(drill))
    assert replayed(drill).finished and drill.grade().cut_short


def test_free_words_are_heard_and_change_no_grade():
    drill = DrillSession(FACILITATION, Mode.PRACTICE)
    for line in FACILITATION_LINE:
        drill.inject(c.Say("M1", "<b>Speak up</b>"))
        view = drill.view()
        assert view.series[view.current].bubbles["M1"].text == view.transcript[-1].text == "<b>Speak up</b>"
        say(drill, line)
    assert replayed(drill).grade() == played(FACILITATION, *FACILITATION_LINE).grade()


def test_a_ticket_that_is_handed_out_outlasts_an_undo_and_is_saved_as_a_late_ticket():
    drill = played(FACILITATION, "how's the market", mode=Mode.LEARN)
    drill.inject(c.HandOut(customer(10, 300, SELL, "T9")))
    drill.send(Undo())
    assert drill.view().held("T9").balance == 10
    assert "T9" not in drill.history.moments[0].floor.holders
    model = drill_session.model_beside(drill)
    assert model.grade().passed and model.view().held("T9").booked == 10
    saved = situation_file.loads(situation_file.dumps(Timeline(model).situation(0)))
    assert saved.tickets[-1].later and c.Arrive("T9") in [step.command for step in saved.steps]
