"""Files, answers, the talk line and the forms read the same from any keyboard, locale or word processor."""

from decimal import Decimal

import pytest
from PySide6.QtCore import QLocale

from floorsim.authoring import others_talk
from floorsim.authoring.forms import entry_kinds
from floorsim.classroom.net import codes
from floorsim.course import content_check, lessons, playlist, rulebook
from floorsim.course.questions import bank
from floorsim.course.questions.formulas import FormulaError, Scope
from floorsim.engine import commands as c
from floorsim.files.errors import InputError
from floorsim.generators import topics
from floorsim.market.prices import parse_net, parse_price, parse_whole
from floorsim.sim.drill_session import DrillSession, NotAllowedError
from floorsim.sim.journal.entries import Answer
from floorsim.sim.journal.modes import Mode
from floorsim.sim.situations import situation_file
from floorsim.sim.talk import talk
from floorsim.sim.talk.errors import UnreadableError
from floorsim.storage.content.library import Library
from floorsim.tasks import registry
from floorsim.tasks.puzzle.blanks import Blank, Unit
from floorsim.tasks.puzzle.worksheet import read
from floorsim.tasks.question.item import AnswerForm, Item, NumberBlank
from floorsim.tasks.question.lesson_question import QuestionTable
from floorsim.tasks.typed_numbers import read_number
from floorsim_ui.kit.fields import counter
from floorsim_ui.screens.floor.actions import forms

FILE = """format = 1
title = "Keep size = 1,000, price = $2"
away = [{id = "ISE", offer = 2.20, offer_size = 5, firm = true}]
crowd = [{id = "René"}]
tickets = [{id = "T1", side = "buy", size = 1000, limit = 2.10}]
steps = [{do = "pass", who = "René", at = 2.5}]
"""
SITUATION = situation_file.loads(FILE)
VIEW = DrillSession(SITUATION, Mode.PRACTICE).view()


@pytest.mark.parametrize("text", ["2,10", "２．１０", "＄２.１", "٢٫١٠", "\u200f۲٫۱۰", "2,10\u00a0$", "२.१०"])
def test_a_price(text):
    assert (parse_price(text), read_number(text), read(Blank("", "", Unit.PRICE), text)) == (
        210,
        Decimal("2.1"),
        "2.10",
    )


@pytest.mark.parametrize("text", ["1,000", "1 000", "1\u2009000", "1\u202f000", "1’000", "１，０００", "١٬٠٠٠"])
def test_a_size(text):
    assert (parse_whole(text), read_number(text), read(Blank("", ""), text)) == (1000, 1000, "1000")


def test_other_numbers():
    assert [parse_price(text) for text in ("1.234,50", "1 234,5", "1,234.50")] == [123_450] * 3
    assert (parse_whole("1.000.000"), parse_net("1,00 CREDİT"), parse_net("－1")) == (10**6, -100, -100)
    assert [read_number(text) for text in ("2k", "+5", "123,456.50", "1o", "5²", "2½")] == [
        2000,
        5,
        123_456.5,
        *[None] * 3,
    ]


def test_a_point_that_may_part_thousands_is_never_guessed_at():
    with pytest.raises(InputError, match=r'ticket 1, "size".*write 1000'):
        situation_file.loads(FILE.replace("1000", "1.000"))
    with pytest.raises(UnreadableError, match="write 1000"):
        talk.read("2,10 for 1.000", VIEW)
    with pytest.raises(NotAllowedError, match="write 1000"):
        read(Blank("", "C1"), "1.000")


@pytest.mark.parametrize(
    ("text", "key", "score"), [("1.500", 1500, 100), ("1,500", 1.5, 100), ("1.500", 15, 0), ("15 cents", 0.15, 100)]
)
def test_both_kinds_of_question_read_an_answer_alike(text, key, score):
    item = registry.start(Item(AnswerForm.NUMBER, "?", ".", cells=(NumberBlank("", str(key)),)), Mode.EXAM)
    item.send(Answer(text, "1"))
    in_lesson = registry.start(QuestionTable("?", round(100 * key), ".", SITUATION).item(), Mode.EXAM)
    in_lesson.send(Answer(text, "1"))
    assert (item.grade().score, in_lesson.grade().score) == (score, score)


@pytest.mark.parametrize(
    "line", ["2,10 for 1\u202f000", "BİD ２.１０ for １０００", "bıd ٢٫١٠ for ١٬٠٠٠", "2,10 $ for 1’000"]
)
def test_the_talk_line(line):
    assert talk.read(line, VIEW) == [c.Show("T1", 210)]


def test_names_and_codes_from_a_turkish_or_a_japanese_keyboard():
    assert talk.read("buy 5 from ıse", VIEW) == talk.read("BUY 5 FROM İSE", VIEW) == [c.Trade("T1", "ISE", 220, 5)]
    pick, code = topics.choose(topics.TOPICS, 1), codes.ClassCode("127.0.0.1", 47650, 9)
    wide = {n: n + 0xFEE0 for n in range(0x21, 0x7F)}
    assert (topics.decode(pick.code.translate(wide)), codes.read(str(code).translate(wide))) == (pick, code)
    assert topics.find("FACİLİTATİON").name == "facilitation"


@pytest.mark.parametrize("name", ["C", "de_DE", "fr_FR", "ar_EG", "tr_TR"])
def test_a_form_takes_numbers_as_the_locale_writes_them(qtbot, name):
    before, locale = QLocale(), QLocale(name)
    QLocale.setDefault(locale)
    try:
        form = forms.ActionForm()
        qtbot.addWidget(form)
        form.open("show", VIEW, "XYZ", None, "", None)
        form.price.setEditText(locale.toString(2.1, "f", 2))
        form.size_field.setText(locale.toString(1500))
        if locale.groupSeparator() == ".":
            with pytest.raises(UnreadableError, match="write 1500"):
                form.command()
            form.size_field.setText("1500")
        assert form.command() == c.Show("T1", 210, 1500)
    finally:
        QLocale.setDefault(before)


@pytest.mark.parametrize("name", ["C", "de_DE", "ar_EG"])
@pytest.mark.parametrize("typed", ["120", "\uff11\uff12\uff10", "\u0661\u0662\u0660", "1x20"])
def test_a_counter_takes_the_digits_of_any_keyboard(qtbot, name, typed):
    before = QLocale()
    QLocale.setDefault(QLocale(name))
    try:
        box = counter("Minutes", 5, 600)
        qtbot.addWidget(box)
        box.selectAll()
        for character in typed:
            box.lineEdit().insert(character)
        assert (box.value(), box.text()) == (120, "120")
    finally:
        QLocale.setDefault(before)


@pytest.mark.parametrize(
    ("clean", "typed"),
    [
        ("2.10", "$2.10"),
        ("2.10", "2,10"),
        ("1000", "1,000"),
        ("true", "True"),
        ("2.5", '"2,5"'),
        ('who = "René"', "who\u202f=\u3000“RENE\u0301”"),
    ],
)
def test_a_file(clean, typed):
    assert situation_file.loads(FILE.replace(clean, typed)) == SITUATION


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("side == ‘bid’", True),
        ("side == “bid” AND true", True),
        ("N × 2 − 1", 9),
        ("n\u00a0+\n1", 6),
        ("$2.10 * 1,000", 2100),
        ("MAX(n, 1,000)", 1000),
        ("max(1,500)", 500),
        ("'it’s $1,000'", "it’s $1,000"),
    ],
)
def test_a_formula(formula, value):
    assert Scope({"side": "bid", "n": 5}, {"max": max}).value(formula) == value


def test_a_formula_that_python_would_warn_of_is_read_in_silence(recwarn):
    assert Scope({}, {}).value("1if 2 else 3") == 1
    with pytest.raises(FormulaError):
        Scope({}, {}).value("1e999")
    assert not recwarn.list


def test_references_between_files_forgive_case(tmp_path):
    (tmp_path / "questions").mkdir()
    (tmp_path / "questions" / "own.toml").write_text(
        """format = 1
        [[questions]]
        id = "Mine"
        kind = "Number"
        rule = "OPRA Best Price"
        prompt = "?"
        explanation = "."
        draw = {n = "1,000 TO  1,000", p = "$2.10 to $2.10 by .05"}
        answer = "resting('c1') + got('c1') + pro_rata(True, 1, 1)"
        floor.book = [{id = "C1", side = "buy", size = "{n}", price = "{p}"}]
        """,
        encoding="utf-8",
    )
    (template,) = bank.load(tmp_path / "questions" / "own.toml")
    assert (template.rule, template.pose(0).key) == ("opra-best-price", {"1": "1,001"})
    lesson = """format = 1\nid = "a"\ntitle = "A"\nsummary = "A"\nrules = ["Opra-Best-Price"]
    parts = [{ask = ["OPRA_one_cent", "MINE"]}]"""
    (tmp_path / "a.toml").write_text(lesson, encoding="utf-8")
    assert content_check.check(tmp_path).problems == []
    read_back = lessons.loads(lesson.replace("rules", 'chapter = "OUTCRY"\nrules'))
    assert (read_back.chapter, read_back.rules) == ("outcry", ("opra-best-price",))
    assert read_back.parts[0].ask == ("opra-one-cent", "MINE")
    listed = playlist.loads('format = 1\ntitle = "A"\nexercises = [{ask = "Opra One Cent"}]')
    assert listed.exercises[0].template.id == "opra-one-cent"


def test_a_note_and_a_puzzle_name_a_party_in_any_case():
    lesson = lessons.loads(
        """format = 1\nid = "a"\ntitle = "A"\nsummary = "A"
        [[parts]]
        drill = {crowd = [{id = "M1"}], tickets = [{id = "T1", side = "buy", size = 1}]}
        notes = [{text = "Trade.", until = "trade", with = "m1"}]
        [[parts]]
        puzzle = {kind = "what-happens", about = "a", floor.steps = [{do = "order", id = "A", side = "buy", size = 1}]}
        """
    )
    assert (lesson.parts[0].notes[0].with_, lesson.parts[1].puzzle.about) == ("M1", "A")


def test_a_rulebook_entry_is_named_in_any_case_and_so_is_its_section(tmp_path):
    entry = rulebook.shipped().entries["opra-best-price"]
    (tmp_path / "rules.toml").write_text(
        f"""format = 1\nterms = [{{term = "T", meaning = "M", see = "{entry.id.upper()}"}}]
        entries = [{{id = "{entry.id}", example = "", section = "{entry.section.upper()}"}}]""",
        encoding="utf-8",
    )
    book = rulebook.Rulebook([rulebook.load(tmp_path / "rules.toml")])
    assert (book.entries[entry.id].title, book.terms[0].see) == (entry.title, entry.id)


def test_an_older_rulebook_entry_names_its_rule_in_any_case(tmp_path):
    entry = rulebook.shipped().entries["opra-best-price"]
    (tmp_path / "rules.toml").write_text(
        f"""format = 1
        entries = [{{id = "one", example = "", section = "{entry.section}", rule = "electronic.opra_price"}}]""",
        encoding="utf-8",
    )
    assert rulebook.Rulebook([rulebook.load(tmp_path / "rules.toml")]).entries["one"].title == entry.title


def test_the_sandbox_line():
    assert others_talk.read("İSE: ２,00 at 2,15, 1\u202f000 up", SITUATION) == others_talk.read(
        "ISE: 2.00 at 2.15, 1000 up", SITUATION
    )


@pytest.mark.parametrize(
    ("typed", "stored"),
    [
        ("1,000, 2,500", [1000, 2500]),
        ("1,000,2,000", [1000, 2000]),
        ("1,100", [1100]),
        ("100,200,300", [100, 200, 300]),
        ("buy,sell, ５", ["buy", "sell", 5]),
        ("1,000 To 5,000", "1,000 To 5,000"),
    ],
)
def test_an_editor_keeps_thousands_in_a_list_or_a_range(typed, stored):
    assert entry_kinds.drawn.keywords["stored"](typed) == stored


def test_a_lesson_asks_her_own_question_in_any_case(tmp_path):
    library = Library(tmp_path)
    key = library.questions.add(bank.Template("mine", AnswerForm.NUMBER, prompt="?", explanation=".", answer=1))
    assert [template.id for template in library.asked([key.upper()])] == [key]


@pytest.mark.parametrize("typed", ["zzzz", "tasks"])
def test_an_unknown_key_is_not_offered_the_one_that_the_manual_leaves_out(typed):
    lesson_head = 'id = "a"\nsummary = "A"\nparts'
    for loads, head in ((playlist.loads, "exercises"), (lessons.loads, lesson_head)):
        with pytest.raises(InputError, match=f'unknown key "{typed}"; ') as raised:
            loads(f'format = 1\ntitle = "A"\n{head} = [{{{typed} = 1}}]')
        offered = raised.value.cause.partition(";")[2]
        assert "ask" in offered
        assert "task" not in offered
