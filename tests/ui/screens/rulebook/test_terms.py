"""Terms explain themselves where they stand, and give no rule away in an exam."""

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QHelpEvent
from PySide6.QtWidgets import QApplication, QToolTip

from floorsim.course import glossary, rulebook
from floorsim.sim.journal.modes import Mode
from floorsim.study.runs import closed_book
from floorsim_ui.kit.text import prose
from floorsim_ui.kit.text.terms import TermCard
from support.floors import FACILITATION

Key, SHIFT = Qt.Key, Qt.KeyboardModifier.ShiftModifier


def spot_of(owner, name):
    QApplication.processEvents()
    return next(spot for spot in owner.term_spots() if spot.term.term == name)


def card(user):
    return next((each for each in user.window.findChildren(TermCard) if each.isVisible()), None)


def every_card(user):
    user.press(Key.Key_F1, modifier=SHIFT)
    shown, told = card(user), {}
    while shown.term.text() not in told:
        told[shown.term.text()] = shown.meaning.text(), shown.more.isVisible()
        user.qtbot.keyClick(shown, Key.Key_Right)
    user.qtbot.keyClick(shown, Key.Key_Escape)
    assert card(user) is None
    return told


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("Two Customers, then a Customer", ["Customers"]),
        ("A Floor Market Maker is a B/D.", ["Floor Market Maker", "B/D"]),
        ("Now order it, and put it away.", []),
        ("A NOW order, the DMM's, or facilitation", ["NOW order", "DMM", "facilitation"]),
        ("Regular crosses are all or none", ["Regular crosses", "all or none"]),
    ],
)
def test_the_first_and_longest_mention_is_found_and_no_everyday_word(text, found):
    assert [text[each.start : each.end] for each in glossary.mentions(text)] == found


def test_every_other_spelling_leads_to_its_own_term():
    spellings = [(spelling, term) for term in rulebook.shipped().terms for spelling in term.also]
    assert [x for x, term in spellings if [each.term for each in glossary.mentions(x)] != [term]] == []


def test_a_term_explains_itself_under_the_pointer_and_by_a_click_and_leads_to_its_rule(user):
    user.window.work.start_drill(FACILITATION, "A drill", Mode.PRACTICE)
    floor = user.screen
    spot = spot_of(floor.board.facts, "MPV")
    middle = spot.box.center()
    QApplication.sendEvent(spot.widget, QHelpEvent(QEvent.Type.ToolTip, middle, spot.widget.mapToGlobal(middle)))
    assert "the smallest step between two prices" in QToolTip.text()
    spot = spot_of(floor.board.ladder.horizontalHeader(), "Broker-dealer")
    user.click(spot.widget, spot.box.center())
    assert "registered to deal in securities" in card(user).meaning.text()
    user.qtbot.keyClick(card(user), Key.Key_Return)
    assert (card(user), user.screen is floor) == (None, False)


def test_the_keyboard_steps_through_the_terms_of_the_header_the_tickets_and_the_heads(user):
    user.window.work.start_drill(FACILITATION, "A drill", Mode.PRACTICE)
    assert {"MPV", "NBBO", "Customer", "Broker-dealer", "Away market", "Consolidated Book"} <= every_card(user).keys()


def test_exam_mode_tells_only_what_a_label_stands_for(user):
    user.window.work.start_drill(FACILITATION, "A drill", Mode.PRACTICE)
    QApplication.processEvents()
    user.window.work.start_drill(FACILITATION, "A drill", Mode.EXAM)
    told = every_card(user)
    assert told["MPV"] == ("Minimum price variation", False)
    assert set(told.values()) <= {(term.stands_for, False) for term in rulebook.shipped().terms if term.stands_for}


def test_a_page_marks_its_terms_outside_links_until_an_exam_opens(user, store):
    page = user.window.turn_to(prose.Page("A page"))
    page.write([prose.paragraph("😀😀 A Specialist"), prose.link("Facilitation", "entry", "firm-forty")])
    spot = spot_of(page, "Specialist")
    assert page.term_spots() == [spot]
    assert page.cursorForPosition(spot.box.topLeft()).position() == 7
    closed_book.note_class_exam(store, closed_book.ClassSeat("host", "meeting"), 600)
    user.click(spot.widget, spot.box.center())
    assert card(user) is None
    page.write([prose.paragraph("The Specialist")])
    assert page.term_spots() == []
