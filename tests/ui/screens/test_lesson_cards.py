"""Reading a lesson's cards, writing them, and testing out of a chapter, by keys and clicks."""

import pytest
from PySide6.QtCore import QPoint, Qt

from floorsim.course import lessons
from floorsim.course.figures.figure import CardFigure
from floorsim_ui.screens.figures.figure_view import PictureView
from floorsim_ui.screens.places import Place
from support.answering import answer

Key = Qt.Key


def test_cards_are_turned_and_played_with_by_keyboard_and_lead_into_the_first_part(user):
    user.find_lesson("facilitation")
    user.click(user.screen.go)
    reader = user.screen
    user.press(Key.Key_Left, Key.Key_Return, Key.Key_Right, Key.Key_Tab, Key.Key_Right)
    figure = reader.view.figure
    assert (reader.count.text(), figure.caption.text()) == (
        "3 of 4",
        "100 − 25 = 75 are left. The firm keeps 40% of 75 = 30.",
    )
    assert "T2, Firm, crossed: 30" in figure.drawing.accessibleDescription()
    user.click(reader.dots, QPoint(1, 5))
    assert reader.position == 0
    user.press(*[Key.Key_Return] * 4)
    heading = user.window.work.attempt.heading
    assert (heading.lesson, heading.part) == ("facilitation", 0)


def test_escape_leaves_the_cards_for_the_map_at_that_lesson(user):
    lesson = lessons.find("opening")
    user.window.show_cards(lesson)
    user.press(Key.Key_Escape)
    assert (user.screen, user.screen.lesson) == (user.window.study.course, lesson)


@pytest.mark.parametrize("lesson", [x for x in lessons.course() if x.cards], ids=lambda lesson: lesson.id)
def test_every_figure_is_painted_with_its_sliders_at_either_end(qtbot, lesson):
    view = PictureView()
    qtbot.addWidget(view)
    view.resize(320, 200)
    blank = view.grab().toImage()
    for figure in (CardFigure(card.figure) for card in lesson.cards if card.figure):
        for positions in {(0,) * len(figure.stops), tuple(len(stops) - 1 for stops in figure.stops)}:
            view.show_picture(figure.picture(positions))
            assert view.grab().toImage() != blank


def test_a_chapter_is_tested_out_of_and_the_path_moves_on(user):
    user.visit(Place.COURSE)
    user.click(user.screen.test)
    for _ in range(10):
        answer(user)
    user.click(user.screen.hand_in)
    user.visit(Place.COURSE)
    course = user.screen
    assert (course.lesson.id, course.map.item(1).text()) == ("priority", "1.1  What is a ticket?: Tested out")
    assert course.total.text() == f"0 of {len(lessons.course())} lessons done, 5 tested out"
