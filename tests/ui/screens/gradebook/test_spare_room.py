"""Screens use the room that they have, and what fills spare room never takes any from the work."""

import pytest
from PySide6.QtWidgets import QApplication

from floorsim.course.playlist import Exercise, Playlist
from floorsim.records.compliance import requirements
from floorsim.records.compliance.requirements import DrillNeed, Requirement
from floorsim.records.gradebook import amending
from floorsim.records.identity import enrolment
from floorsim.records.identity.person import Person
from floorsim.sim.journal.modes import Mode
from floorsim_ui.kit.text.table import Cell, Column, Table
from floorsim_ui.screens.places import Place
from support.class_records import drilled, held_class, record_of
from support.homework import ANN, BEN, SUM
from support.record_screens import enter

QUIZ = Playlist("Quiz", (Exercise(question=SUM),) * 4, Mode.EXAM, pass_mark=75)
LAPTOP, DESKTOP = (1366, 768), (1920, 1080)


def resize(user, size):
    user.window.resize(*size)
    for _ in range(6):
        QApplication.processEvents()


def titles(step_cards):
    return [(card.title, card.words) for card in step_cards.cards]


@pytest.mark.parametrize("size", [LAPTOP, DESKTOP])
def test_the_hardest_rules_show_under_a_short_class_list_and_give_way_to_a_long_one(user, store, size):
    held_class(store, QUIZ, {ANN.name: {0}, BEN.name: ()})
    screen = enter(user, Place.GRADEBOOK)
    resize(user, size)
    assert [line.figure for line in screen.hardest.lines] == ["7 of 8"]
    assert (screen.hardest.isVisible(), screen.trainees.verticalScrollBar().maximum()) == (True, 0)
    enrolment.enrol(store, [Person(f"Trainee {n}", f"{n:07}") for n in range(1, 30)])
    screen.refresh()
    resize(user, size)
    assert not screen.hardest.isVisible()
    assert screen.trainees.height() > 0.7 * screen.height()


def test_the_latest_scores_run_from_the_earliest_and_leave_out_a_voided_task(user, store):
    held_class(store, QUIZ, {ANN.name: {0}})
    amending.void(store, record_of(store, ANN.name).tasks[0].id, "Overheard")
    screen = enter(user, Place.GRADEBOOK)
    resize(user, LAPTOP)
    assert screen.scores.isVisible()
    assert screen.scores.accessibleDescription() == "0 not passed; 100 passed; 100 passed"


@pytest.mark.parametrize(("view", "name"), [(1, "grid"), (2, "work_grid")])
def test_a_grid_grows_and_shrinks_with_the_window(user, store, view, name):
    held_class(store, QUIZ, {ANN.name: {0}, BEN.name: ()})
    screen = enter(user, Place.GRADEBOOK)
    user.click(screen.views[view])
    grid, rows = getattr(screen, name), []
    for size in (LAPTOP, DESKTOP, LAPTOP):
        resize(user, size)
        assert 0 <= grid.viewport().width() - grid.horizontalHeader().length() < grid.rows.columnCount()
        rows.append((grid.rowHeight(0), grid.font().pixelSize()))
    assert rows[0] == rows[2]
    assert [large > small for small, large in zip(*rows[:2], strict=True)] == [True, True]


def test_a_requirement_says_how_many_have_done_each_part(user, store):
    drilled(store)
    requirements.save(
        store.database, Requirement(title="Ready", drills=(DrillNeed("facilitation", 1), DrillNeed("complex", 1)))
    )
    user.click(enter(user, Place.GRADEBOOK).requirements)
    assert titles(user.screen.terms.cards) == [
        ('1 drill on "Facilitation" at any level', "Done by 1 of 1"),
        ('1 drill on "Complex orders" at any level', "Done by 0 of 1"),
    ]


def test_a_very_long_cell_is_cut_and_pushes_no_column_out_of_the_table(qtbot):
    table = Table("Attempts", [Column("Task"), Column("Setting", width=90), Column("Result", width=150)])
    qtbot.addWidget(table)
    table.show()
    table.rows.update([[Cell("A pit"), Cell("in class"), Cell("45 not passed, overruled by the instructor, " * 5)]])
    for column in (1, 2):
        table.widen_to_fit(column)
    for width in (700, 1100, 500):
        table.resize(width, 200)
        assert table.horizontalHeader().length() <= table.viewport().width()
        assert table.columnWidth(0) >= 150
