import pytest
from PySide6.QtCore import Qt, QUrl
from PySide6.QtWidgets import QApplication, QFileDialog

from floorsim.course.exams import exam_plan
from floorsim.course.reference import cram_kit, flashcards
from floorsim.sim.journal.modes import Mode
from floorsim.study.card_box import CardBox
from floorsim.study.runs import starting
from floorsim_ui.kit.text.prose import Page
from floorsim_ui.screens.places import Place
from floorsim_ui.screens.rulebook.rulebook_screen import RulebookTab
from support.driving import opened
from support.floors import FACILITATION

Key, CTRL = Qt.Key, Qt.KeyboardModifier.ControlModifier


def open_tab(user, tab):
    user.visit(Place.RULEBOOK)
    user.click(user.screen.tabs[tab])
    return user.screen


def retype(user, field, text):
    field.setFocus()
    field.selectAll()
    user.press(Key.Key_Delete, text)


def save_pdf(user, path):
    dialog = user.window.findChild(QFileDialog)
    dialog.fileSelected.emit(str(path))
    dialog.close()


def test_the_rulebook_opens_over_a_drill_and_esc_comes_back_from_any_tab(user):
    user.window.work.start_drill(FACILITATION, "A drill", Mode.PRACTICE)
    floor = user.screen
    user.press(Key.Key_R, modifier=CTRL)
    user.press("934")
    screen = user.screen
    assert screen.rules.page.toPlainText().startswith("The facilitating firm's 40%")
    assert "934.1NY" in screen.rules.margin.toPlainText()
    user.press(Key.Key_Down)
    assert screen.rules.page.toPlainText().startswith("Identify a facilitation")
    for tab in list(RulebookTab)[1:]:
        user.press(Key.Key_Tab, modifier=CTRL)
        assert screen.tabs[tab].isChecked()
    user.press(Key.Key_Escape)
    assert user.screen is floor


def test_a_search_from_any_tab_shows_a_comparison_or_offers_a_way_on(user):
    screen = open_tab(user, RulebookTab.GLOSSARY)
    user.press(Key.Key_F, modifier=CTRL)
    user.press("difference between facilitation and solicitation")
    text = screen.rules.page.toPlainText()
    assert (screen.rules.isVisible(), "The trap" in text, "At-risk" in text) == (True, True, False)
    retype(user, screen.query, "zeppelin")
    assert not screen.rules.drill.isVisible()
    user.click(screen.rules.suggestions[0])
    assert screen.rules.found[0].id == "firm-forty"


def test_an_entry_on_widths_has_its_table(user):
    user.window.follow("entry", "legal-width")
    assert "$10.01 to $20.00\n$0.80\n$2.40" in user.screen.rules.page.toPlainText()


@pytest.mark.parametrize(
    ("link", "title"), [("error-panel", "The Obvious Error Panel"), ("ISE%20taker%20fee", "ISE taker")]
)
def test_every_number_is_on_screen_and_leads_to_its_entry(user, link, title):
    screen = open_tab(user, RulebookTab.NUMBERS)
    pages = [page for page in screen.findChildren(Page) if page.isVisible()]
    text = "".join(page.toPlainText() for page in pages)
    assert [fact.id for fact in cram_kit.shipped().facts if f"{fact.value}\n{fact.what}" not in text] == []
    next(page for page in pages if f"entry:{link}" in page.toHtml()).anchorClicked.emit(QUrl(f"entry:{link}"))
    assert screen.rules.page.toPlainText().startswith(title)


def test_a_deck_is_worked_by_keyboard_is_remembered_and_is_no_evidence(user, qtbot, store):
    def stored():
        names = store.database.rows("SELECT name FROM sqlite_master WHERE type = 'table' AND name != 'settings'")
        return {name: len(store.database.rows(f"SELECT * FROM {name}")) for (name,) in names}

    before = stored()
    cards = open_tab(user, RulebookTab.FLASHCARDS).flashcards
    first = cards.face.card
    user.press("2")
    assert (cards.face.card, cards.face.accessibleName()) == (first, first.front)
    user.press(Key.Key_Space)
    assert first.back in cards.face.accessibleName()
    user.press("1", Key.Key_Space, "2", Key.Key_Backspace)
    assert cards.standing.text() == "10 to go, 1 coming back"
    user.press(*[Key.Key_Space] * 6)
    assert (cards.face.card, cards.standing.text()) == (first, "7 to go, 1 coming back")
    user.window.close()

    again = opened(qtbot, store)
    cards = open_tab(again, RulebookTab.FLASHCARDS).flashcards
    assert cards.face.card == first
    again.press(*[Key.Key_Space, "2"] * 7)
    assert cards.finished.title.text() == "All 10 known"
    again.click(cards.missed)
    assert (cards.face.card, cards.standing.text()) == (first, "1 to go")
    again.press(Key.Key_Space, "2", Key.Key_Space)
    assert cards.title.text() == CardBox(store).deck_in_hand.title == "The five crosses"
    assert stored() == before


def test_a_deck_that_is_clicked_is_ready_to_flip(user):
    cards = open_tab(user, RulebookTab.FLASHCARDS).flashcards
    QApplication.processEvents()
    user.click(cards.decks.viewport(), cards.decks.visualItemRect(cards.decks.item(3)).center())
    user.press(Key.Key_Space)
    assert (cards.title.text(), cards.face.flipped) == ("Obvious errors", True)


def test_each_trainee_has_piles_of_their_own_and_a_damaged_one_begins_again(store):
    deck, box = flashcards.decks()[0], CardBox(store)
    box.save(deck, box.pile(deck).knew_it())
    other = store.of(store.trainees.add("Another").id)
    assert (len(box.pile(deck).known), CardBox(other).pile(deck).known) == (1, ())
    store.choose(f"flashcards {store.who}", '{"piles": 5}')
    assert len(box.pile(deck).waiting) == len(deck.cards)


def test_shares_are_worked_out_as_figures_are_typed(user):
    user.visit(Place.CALCULATORS)
    form = user.screen.calculators.shares
    assert "The firm keeps 40% of 80 = 32" in form.answer.toPlainText()
    retype(user, form.book, "50")
    assert "40% of 50 = 20" in form.answer.toPlainText()
    retype(user, form.order, "<b>")
    assert 'Order size: "<b>" is not a whole number.' in form.answer.toPlainText()
    user.click(form.examples[2])
    assert "Voice 3 200 × 500/800 = 125" in form.answer.toPlainText()


def test_a_spreads_legs_are_ruled_on_as_figures_are_typed(user):
    user.visit(Place.CALCULATORS)
    user.click(user.screen.calculators.switches[1])
    form = user.screen.calculators.legs
    user.click(form.examples[1])
    assert "1.01 to 1.04\n2.01 to 2.04\nNot lawful" in form.answer.toPlainText()
    retype(user, form.net, ".95 credit")
    assert "Lawful at 0.95 credit: none" in form.answer.toPlainText()
    user.choose(form.legs[2].side, "Buy")
    assert "Leg 3, bid: fill it in." in form.answer.toPlainText()


def test_a_makers_obligations_are_worked_out_as_figures_are_typed(user):
    user.visit(Place.CALCULATORS)
    user.click(user.screen.calculators.switches[2])
    form = user.screen.calculators.maker
    assert "355 ÷ 390" in form.answer.toPlainText()
    user.qtbot.keyClicks(form.fields["issues"], "0")
    user.qtbot.keyClicks(form.fields["quoted"], " x")
    assert "needs 4" in form.answer.toPlainText()
    assert 'Hours quoted, for each issue: "x" is not a whole number.' in form.answer.toPlainText()


def test_the_window_saves_the_cram_sheet_unless_an_exam_has_begun(user, store, tmp_path):
    screen = open_tab(user, RulebookTab.NUMBERS)
    user.click(screen.pdf)
    save_pdf(user, tmp_path / "cram.pdf")
    assert ((tmp_path / "cram.pdf").read_bytes()[:5], screen.notice.text()) == (b"%PDF-", "Saved cram.pdf.")
    QApplication.processEvents()
    user.click(screen.pdf)
    starting.mock_exam(store, exam_plan.SHORT)
    save_pdf(user, tmp_path / "late.pdf")
    assert ((tmp_path / "late.pdf").exists(), "shut" in screen.notice.text()) == (False, True)


def test_the_command_writes_five_pages_and_replaces_only_with_force(qapp, run, store, tmp_path):
    path = tmp_path / "cram.pdf"
    path.write_bytes(b"mine")
    assert (run("cram", path)[0], path.read_bytes()) == (2, b"mine")
    assert run("cram", path, "--force")[0] == 0
    assert path.read_bytes().count(b"/Type /Page\n") == 5
    starting.mock_exam(store, exam_plan.SHORT)
    assert (run("cram", tmp_path / "late.pdf")[0], (tmp_path / "late.pdf").exists()) == (2, False)


def test_the_terminal_shares_the_search_and_prints_tables(run):
    assert run("rules", "934")[1].startswith("== The facilitating firm's 40% ==")
    assert "Guarantee\n- Facilitation: 40%" in run("rules", "facilitation", "vs", "solicitation")[1]
    assert "$2.00 to $5.00     $0.40         $1.20" in run("rules", "legal-width")[1]
