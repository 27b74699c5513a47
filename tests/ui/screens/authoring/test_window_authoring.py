import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QComboBox, QFileDialog, QLineEdit, QPlainTextEdit

from floorsim.course import solutions
from floorsim.course.playlist import Exercise, Playlist
from floorsim.sim.journal.modes import Mode
from floorsim.storage.content import packs
from floorsim_ui.app.frame import Frame
from floorsim_ui.app.window import Window
from floorsim_ui.screens.authoring.form_view import ADD, MORE, REMOVE, UP
from floorsim_ui.screens.places import Place
from floorsim_ui.screens.question.item_screen import ItemScreen
from support.driving import opened
from support.floors import FACILITATION
from support.live_class import QUESTION
from support.paths import TESTS

CTRL = Qt.KeyboardModifier.ControlModifier
HERE = TESTS
PACK = HERE / "fixtures" / "format-1.floorpack"


def enter(user, *place_and_value):
    """Type into a field of the form on screen, or choose from it."""
    *place, value = place_and_value
    control = user.screen.form.controls[tuple(place)]
    control.setFocus()
    if isinstance(control, QComboBox):
        control.setCurrentIndex(index := control.findText(value, Qt.MatchFlag.MatchStartsWith))
        assert index >= 0
        control.activated.emit(index)
    else:
        control.selectAll()
        user.press(value)


def push(user, *place):
    user.screen.form.controls[place].click()


def others(user, *lines):
    user.screen.others.setFocus()
    user.say(*lines)


def broker(user, *lines):
    user.screen.console.line.setFocus()
    user.say(*lines)


def pick(user, noun, title):
    rows = [row[:2] for row in user.text_of(user.screen.table)]
    user.click_cell(user.screen.table, next(n for n, x in enumerate(rows) if x[0] == noun and title in x[1]), 1)


def choose_file(user, path):
    dialog = next(each for each in user.window.findChildren(QFileDialog) if each.isVisible())
    dialog.fileSelected.emit(str(path))
    dialog.close()
    user.window.activateWindow()


def solve(window):
    for step in solutions.steps(window.work.attempt.task):
        window.work.attempt.runner.send(step)
    window.screens.currentWidget().finished.emit()


@pytest.fixture
def sandbox(user):
    user.visit(Place.SANDBOX)
    return user.screen


@pytest.fixture
def library(user):
    user.visit(Place.LIBRARY)
    return user.screen


def test_she_sets_up_a_floor_plays_both_sides_and_saves_her_own_line(user, sandbox, store):
    enter(user, "title", "Mine")
    push(user, "book", ADD)
    user.press("20", Qt.Key.Key_Tab, "2.10")
    enter(user, "book", 0, "side", "Sell")
    broker(user, "how's the market")
    user.click(sandbox.by_form)
    user.press("100")
    enter(user, "steps", 1, "offer", "2.10")
    sandbox.settle()
    broker(user, "wait", "buy 100 from M1")
    assert sandbox.console.preview.text().startswith("Breach: Book Customers first.")
    enter(user, "_line", "Mine")
    user.click(sandbox.save)
    assert "a model line must be lawful" in sandbox.form.notes["steps", 3].text().lower()
    broker(user)
    user.press(Qt.Key.Key_Z, Qt.Key.Key_Z, modifier=CTRL)
    assert sandbox.console.preview.text() == ""
    broker(user, "take the book", "buy 30 from M1")
    user.press(Qt.Key.Key_F12)
    assert "100 − 20 = 80" in sandbox.rulings.toPlainText()
    user.press(Qt.Key.Key_F1)
    enter(user, "_line", "Mine")
    user.press(Qt.Key.Key_S, modifier=CTRL)
    assert sandbox.status.text().startswith("Saved. Your line is lawful and scores 100.")
    assert [step.command.size for step in store.library.drills.load("own-mine").model[3:-1]] == [20, 30, 50]
    assert store.library.drafts.keys() == []
    user.click(sandbox.back)
    user.click(user.screen.edit)
    push(user, "steps", 1)
    enter(user, "steps", 1, "size", "90")
    user.click(sandbox.save)
    assert [[step.size for step in cue.steps] for cue in store.library.drills.load("own-mine").cues] == [[90]]
    assert store.library.drills.keys() == ["own-mine"]


def test_a_complex_ticket_is_set_up_with_forms(user, sandbox):
    push(user, "series", ADD)
    push(user, "series", ADD)
    push(user, "tickets", 0)
    push(user, "tickets", 0, "legs", ADD)
    assert "2 to 4 different series" in sandbox.form.notes["tickets", 0, "legs"].text()
    push(user, "tickets", 0, "legs", ADD)
    enter(user, "tickets", 0, "limit", "1.00 credit")
    broker(user, "how's the market")
    others(user, "M1: 1.00 credit for 100")
    assert sandbox.board.montage_panel.isVisible()
    assert "1.00 credit for T1" in sandbox.board.transcript.toPlainText()


def test_work_in_progress_is_there_after_a_crash(user, sandbox, qtbot, store):
    others(user, "customer sells 7 at 2.15")
    enter(user, "stock", "fifty")
    qtbot.waitUntil(lambda: sandbox.form.notes["stock",].isVisible())
    again = opened(qtbot, store)  # the first window is never told
    again.visit(Place.SANDBOX)
    assert again.screen.form.editing.draft == sandbox.form.editing.draft
    assert again.screen.form.controls["stock",].text() == "fifty"


def test_the_equities_desk_and_a_situation_file(user, sandbox, tmp_path):
    enter(user, "venue", "NYSE equities")
    others(user, "buy 900 MOC", "DMM sells 1000 at 20", "close at 20")
    assert (sandbox.desk.isVisible(), sandbox.console.isVisible()) == (True, False)
    assert [row[-1] for row in user.text_of(sandbox.desk.orders)] == ["900", "900"]
    user.click(sandbox.open_file)
    choose_file(user, tmp_path / "missing.toml")
    assert sandbox.status.text().startswith("missing.toml: cannot be opened")
    user.click(sandbox.open_file)
    choose_file(user, HERE / "situations" / "too-much.toml")
    assert "In breach: step" in sandbox.rulings.toPlainText()
    user.click(sandbox.back)
    assert [row[2] for row in user.text_of(user.screen.table)] == ["An unsaved drill"]


def test_a_question_with_its_faults_preview_and_history(user, library, store):
    user.click(library.new["question"])
    editor = user.screen
    enter(user, "kind", "Put in order")
    enter(user, "prompt", "<b>Who first?</b>")
    enter(user, "items", 0, "value", "Dealers")
    enter(user, "items", 1, "value", "Customers")
    user.click(editor.save)
    assert editor.form.notes["explanation",].text() == "This is needed."
    user.press("Customers lead.")  # Save put the cursor there
    push(user, "items", 1, UP)
    push(user, "items", 1, REMOVE)
    assert "from 2 to 8" in editor.form.notes["items",].text()
    editor.form.controls["prompt",].setFocus()
    user.press(Qt.Key.Key_Z, Qt.Key.Key_Z, Qt.Key.Key_Y, modifier=CTRL)
    assert editor.prompt.text() == "<b>Who first?</b>"
    for option in editor.sheet.options[::-1]:
        user.click(option)
    user.click(editor.hand_in)
    assert editor.page.toPlainText().startswith("Right")
    user.click(editor.save)
    assert store.library.questions.load(editor.key).items == ("Customers", "Dealers")


def test_a_question_with_new_numbers_each_time(user, library):
    user.click(library.new["question"])
    enter(user, "kind", "A number")
    for key, text in (("prompt", "40% of {size}?"), ("answer", "forty(size)"), ("explanation", "{forty(size)}")):
        enter(user, key, text)
    push(user, MORE)
    user.screen.settle()
    assert 'unknown name "size"' in user.screen.form.notes["prompt",].text()
    push(user, "draw", ADD)
    user.press("size", Qt.Key.Key_Tab, "50, 100")
    user.screen.settle()
    assert {user.screen.checked.item.pose(seed).key["1"] for seed in range(20)} == {"20", "40"}
    fields = [x for x in user.screen.form.controls.values() if isinstance(x, QLineEdit | QComboBox | QPlainTextEdit)]
    assert all(each.accessibleName() for each in fields)


def test_a_card_and_its_figure_are_previewed_as_they_are_written_and_are_saved(user, library, store):
    packs.import_(store.library, PACK)
    user.click(library.new["lesson"])
    editor = user.screen
    push(user, "cards", ADD)
    enter(user, "cards", 0, "title", "<b>Our desk")
    enter(user, "cards", 0, "text", "The firm first.")
    push(user, "cards", 0, "figure", ADD)
    assert editor.cards.trouble.isVisible()
    enter(user, "cards", 0, "figure", "tiles", 0, "title", "Keeps {forty(80)}")
    editor.settle()
    assert editor.cards.view.page.toPlainText().startswith("<b>Our desk")
    assert editor.cards.view.figure.drawing.accessibleDescription() == "Keeps 32"
    enter(user, "title", "Week 2")
    enter(user, "summary", "Second.")
    push(user, "parts", ADD)
    enter(user, "parts", 0, "drill", "A ticket from ACME")
    push(user, "takeaways", ADD)
    enter(user, "takeaways", 0, "value", "Mind the book.")
    editor.settle()
    assert editor.cards.view.page.toPlainText().split("\n") == ["Key points", "Mind the book."]
    user.click(editor.save)
    saved = store.library.own_lessons()[-1]
    assert (saved.cover().lines(), saved.takeaways) == (["Keeps 32"], ("Mind the book.",))


def test_her_lesson_is_tried_without_a_record_then_played_and_ticked_off(user, library, store):
    packs.import_(store.library, PACK)
    window = user.window
    user.click(library.new["lesson"])
    editor = user.screen
    enter(user, "title", "Week 1")
    enter(user, "summary", "First.")
    push(user, "parts", ADD)
    enter(user, "parts", 0, "drill", "A ticket from ACME")
    push(user, "parts", ADD)
    enter(user, "parts", 1, "_kind", "A question")
    enter(user, "parts", 1, "ask", 0, "value", "Mine")
    user.click(editor.parts.itemAt(1).widget())
    tried = user.screen.tried
    assert tried.work.sheet_screen(ItemScreen).prompt.text().endswith("Who trades first?")
    solve(tried)
    user.click(user.screen.back)
    assert (user.screen, store.recent(1)) == (editor, [])
    user.click(editor.save)
    window.go_home()
    user.visit(Place.COURSE)
    course = user.screen
    course.map.setCurrentRow(course.map.count() - 1)
    user.click(course.go)
    solve(window)
    assert "buy 20 from Rosa" in str(user.text_of(window.work.debrief.model))
    user.click(window.work.debrief.onward)
    solve(window)
    window.study.show_course()
    last = [course.map.item(course.map.count() - n).text() for n in (3, 2, 1)]
    assert last == ["From your instructor", "15.1  Our way: To come", "15.2  Week 1: Done"]


def test_a_trainee_imports_a_pack_and_works_a_playlist_until_time_is_up(user, store, monkeypatch):
    window = user.window
    user.visit(Place.INSTRUCTORS_DRILLS)
    library = user.screen
    user.click(library.import_)
    choose_file(user, PACK)
    assert (library.notice.text(), library.edit.isVisible()) == ("Imported 5 items.", False)
    pick(user, "Playlist", "Monday")
    user.click(library.play)
    solve(window)
    user.click(window.work.debrief.onward)
    user.click(window.bar.forward)
    assert window.work.attempt.heading.title == "Monday, 3 of 3"
    solve(window)
    later = store.database.clock.uptime() + 20 * 60
    monkeypatch.setattr(store.database.clock, "uptime", lambda: later)
    window.exam.tick()
    assert user.screen.title.text() == "Monday"
    assert user.screen.verdict.text() == "Time ran out. 2 of 3 right, and 70% passes. You needed 1 more."
    assert (user.screen.headline.text(), user.screen.score.text) == ("Not passed", "66%")
    assert (user.screen, window.bar) == (window.exam.result, None)


def test_the_library_deletes_restores_exports_and_names_a_damaged_file(user, library, store, tmp_path):
    packs.import_(store.library, PACK)
    (store.library.lessons.folder / "torn.toml").write_text("format = ")
    library.refresh()
    pick(user, "Lesson", "torn")
    assert "not valid TOML" in library.page.toPlainText()
    pick(user, "Question", "Who trades first?")
    user.press(Qt.Key.Key_Delete)
    assert library.notice.text().endswith("It is still asked by: Our way.")
    user.click(library.deleted, library.deleted.rect().topLeft() + library.deleted.rect().center() / 8)
    QApplication.processEvents()
    user.click(library.restore)
    pick(user, "Lesson", "Our way")
    user.click(library.export)
    choose_file(user, tmp_path / "some.floorpack")
    assert library.notice.text().startswith("Exported 2 items.")


def play_friday(user, store, **terms):
    """A playlist of a drill, a question and the drill again."""
    drill = Exercise(drill=FACILITATION)
    store.library.playlists.add(Playlist("Friday", (drill, *QUESTION.exercises, drill), **terms))
    user.visit(Place.INSTRUCTORS_DRILLS)
    user.click(user.screen.play)


def test_a_playlist_goes_on_where_he_left_it_from_the_library_or_from_home(user, qtbot, store):
    play_friday(user, store)
    solve(user.window)
    user.window.close()
    user = opened(qtbot, store)
    window = user.window
    user.visit(Place.INSTRUCTORS_DRILLS)
    user.click(user.screen.play)
    assert window.work.attempt.heading.title == "Friday, 2 of 3"
    user.click(window.bar.forward)
    user.say("how's the market")
    begun = window.work.attempt.id
    window.go_home()
    user.click(window.home.go)
    assert (window.work.attempt.heading.title, window.work.attempt.id) == ("Friday, 3 of 3", begun)
    user.click(window.bar.review)
    user.click(user.screen.hand_in)
    assert user.screen.title.text() == "Friday"
    assert user.screen.verdict.text() == "1 of 3 right, and 70% passes. You needed 2 more."
    assert (user.screen.headline.text(), user.screen.score.text) == ("Not passed", "33%")
    window.go_home()
    user.visit(Place.INSTRUCTORS_DRILLS)
    user.click(user.screen.play)
    assert (window.work.attempt.heading.title, window.work.attempt.answered) == ("Friday, 1 of 3", False)


def test_an_exam_playlist_shows_no_result_until_its_end_and_its_clock_runs_on(user, store, monkeypatch):
    window = user.window
    play_friday(user, store, mode=Mode.EXAM, minutes=5)
    first = window.work.attempt.id
    solve(window)
    assert user.screen is window.work.sheet_screen(ItemScreen)
    user.click(next(x for x in user.screen.sheet.options if x.accessibleName().endswith("Forty")))
    user.click(user.screen.onward)
    window.go_home()
    window.home.attempts.attempt_wanted.emit(first)
    assert (user.screen, '"Friday" is open' in window.home.error.text()) == (window.home, True)
    user.click(window.home.go)
    assert (user.screen, window.work.attempt.heading.title) == (window.work.floor, "Friday, 3 of 3")
    window.go_home()
    later = store.database.clock.uptime() + 5 * 60
    monkeypatch.setattr(store.database.clock, "uptime", lambda: later)
    user.visit(Place.INSTRUCTORS_DRILLS)
    user.click(user.screen.play)
    assert user.screen.title.text() == "Friday"
    assert user.screen.verdict.text() == "Time ran out. 2 of 3 right, and 70% passes. You needed 1 more."
    assert (user.screen.headline.text(), user.screen.score.text) == ("Not passed", "66%")
    window.home.attempts.attempt_wanted.emit(first)
    assert user.screen is window.work.debrief


def test_a_field_that_she_has_not_reached_is_marked_only_once_it_stops_a_save(user, library):
    user.click(library.new["question"])
    editor = user.screen
    enter(user, "prompt", "Who first?")
    editor.settle()
    assert [place for place, note in editor.form.notes.items() if note.isVisible()] == []
    assert editor.status.text() == "Option 1: This is needed."
    user.click(editor.save)
    user.press("The book")
    editor.settle()
    assert [place[0] for place, note in editor.form.notes.items() if note.isVisible()] == ["options", "explanation"]


def test_a_long_list_of_steps_shows_its_end_and_any_fault(user, sandbox):
    sandbox.open(sandbox.subject, sandbox.subject.fresh | {"steps": [{"do": "ask"}, {"do": "wait"}] * 20})

    def shown():
        return [place[1] for place in sandbox.form.controls if place[0] == "steps" and place[2:] == (REMOVE,)]

    assert shown() == list(range(10, 40))
    sandbox.form.reveal(("steps", 3))
    assert shown() == [3, *range(10, 40)]
    push(user, "steps", MORE)
    assert shown() == list(range(40))


def test_the_sandbox_fits_a_laptop_and_shows_the_whole_of_a_complaint(qtbot, store):
    window = Window(store)
    frame = Frame(window, "")
    qtbot.addWidget(frame)
    frame.showNormal()
    QApplication.processEvents()
    frame.resize(1366, 697)  # under a title bar and over a taskbar
    window.authoring.show_sandbox()
    sandbox = window.authoring.sandbox
    sandbox.others.setText("nonsense")
    for _ in range(3):
        QApplication.processEvents()
    assert window.size() == frame.size()
    assert sandbox.echo.wordWrap()
    assert sandbox.echo.height() >= sandbox.echo.heightForWidth(sandbox.echo.width())
    window.go_home()
    frame.resize(1366, 690)
    QApplication.processEvents()
    assert window.height() == 690


def test_the_rulings_follow_each_move_until_the_line_is_long(user, sandbox):
    sandbox.open(sandbox.subject, sandbox.subject.fresh | {"steps": [{"do": "ask"}, {"do": "wait"}] * 29})
    user.click(sandbox.why)
    broker(user, "how's the market", "wait")
    assert (sandbox.rulings.isVisible(), "60. Broker: wait" in sandbox.rulings.toPlainText()) == (True, True)
    broker(user, "official")
    assert not sandbox.rulings.isVisible()
    user.press(Qt.Key.Key_F12)
    assert "61. Broker: official" in sandbox.rulings.toPlainText()
