"""A case file that is pushed to a class."""

from floorsim.classroom.net import protocol as p
from floorsim.classroom.remote import RemoteDebrief
from floorsim.classroom.work import choices
from floorsim.engine import commands as c


def test_a_seat_hears_the_client_and_gets_the_citation_only_with_its_debrief(live):
    ann = live.join("Ann Lee")
    (choice,) = (each for each in choices.drills() if each.title.startswith("Case file 6:"))
    live.push(choice.make(1, 1), ann, explain=True)
    assert "stock" in ann.state.sheet.view.transcript[-1].text
    assert "934.3NY" not in repr(ann.state)
    ann.ask(p.Take(c.Finish()), ann.state.sheet)
    sheet = ann.state.sheet
    note = RemoteDebrief(sheet.view, sheet.mode).yours.drill.situation.closing_note
    assert "Cited under Rules 934.3NY and 955NY" in note
