import cProfile
import json
import pstats
from html import unescape
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel

from floorsim.course.questions import bank
from floorsim.course.questions.bank import BlankTemplate, OptionTemplate, Template, TrapTemplate
from floorsim.course.questions.formulas import escape_braces
from floorsim.files.errors import InputError
from floorsim.records.moodle import export_questions, gift_reader, gift_writer, moodle_xml
from floorsim.sim.journal.modes import Mode
from floorsim.storage.content import packs
from floorsim.storage.content.library import Library
from floorsim.study.heading import Heading
from floorsim.tasks.question.item import AnswerForm, Item
from floorsim.tasks.typed_numbers import read_number
from floorsim_ui import entry_point
from support.gift_sample import SAMPLE


def gist(item):
    right = sorted((x.rank, x.text) for x in item.options if x.right or x.rank)
    return item.form, item.prompt, [text for _, text in right] or [read_number(cell.answer) for cell in item.cells]


def written(writer, *templates):
    notes = export_questions.ExportNotes()
    return writer.dumps(
        export_questions.draw_questions(templates, 1, 1, lambda item: [item.prompt], notes), notes
    ).decode(), notes


@pytest.mark.parametrize(
    "saved", [SAMPLE.encode(), SAMPLE.replace("\n", "\r\n").encode("utf-16")], ids=["plain", "utf-16"]
)
def test_gift_becomes_questions_and_what_cannot_is_named(tmp_path, saved):
    (tmp_path / "q").write_bytes(saved)
    found = gift_reader.load(tmp_path / "q")
    items = [each.pose(0) for each in found.questions]
    assert list(map(gist, items)) == [
        ("choice", "Who is first in {1/0}?", ["The book"]),
        ("choice", "A bid is _____ on the floor.", ["price for size"]),
        ("choice", "A cross needs a market.", ["True"]),
        ("several", "Which are makers & quote?", ["M1", "S"]),
        ("number", "40% of 80?", [32]),
        ("order", "In order", ["Ask", "Show", "Cross"]),
        ("choice", "Match\n\nS", ["Specialist"]),
        ("choice", "Match\n\nM1", ["Maker"]),
    ]
    assert (items[0].rule, items[0].explanation) == ("facilitation-price", "Yes. Customers lead.")
    assert {x.text: x.why for x in items[2].options} == {"True": "", "False": "It does."}
    assert [(x.answer, x.why) for x in items[4].cells[0].traps] == [("40", "That is of the whole.")]
    assert [note.partition(":")[0] for note in found.notes] == [
        'Line 5, "First"', 'Line 11, "Both"', 'Line 11, "Both"', 'Line 21, "Roles"',
        *(f'Line {n}, "{x}", is left out' for n, x in ((23, "About"), (25, "Word"), (27, "Essay"), (29, "Open"))),
        "Categories are not kept.",
    ]  # fmt: skip


def test_a_title_begins_a_question_without_a_blank_line():
    found = gift_reader.loads(
        "::A:: First? {T}\n// [tag:facilitation-price]\n::B:: Second? {\n=x\n~y\n}\n::C:: Open? {=x ~y\n::D:: Last? {F}"
    )
    assert [(each.prompt, each.rule) for each in found.questions] == [
        ("First?", ""),
        ("Second?", "facilitation-price"),
        ("Last?", ""),
    ]
    assert [note.partition(":")[0] for note in found.notes] == ['Line 7, "C", is left out']


def test_untitled_questions_that_run_together_are_all_named():
    (note,) = gift_reader.loads("First? {T}\nSecond is {=x ~y} here.\nThird? {F}\n\nApart? {T}").notes
    assert note.startswith('Line 1, "First?", is left out')
    assert note.endswith('left out too: "Second is", "Third?".')


@settings(max_examples=150)
@given(st.text("ab {}=~#:%->.\n\\[]5", max_size=40))
def test_any_text_is_read_or_refused_with_a_reason(text):
    try:
        assert gift_reader.loads(f"Q {{{text}}}").questions
    except InputError as error:
        assert "is left out" in str(error)


@settings(max_examples=60)
@given(st.lists(st.text("ab{}=~#:%<>&\\[]/n-é", min_size=1, max_size=9), min_size=4, max_size=4, unique=True))
def test_text_stays_text_through_gift(texts):
    prompt, why, *options = map(escape_braces, texts)
    asked = Template(
        "q",
        AnswerForm.CHOICE,
        "",
        prompt,
        why,
        options=(OptionTemplate(options[0], True), OptionTemplate(options[1], why=why)),
    )
    (back,) = gift_reader.loads(written(gift_writer, asked)[0]).questions
    assert (gist(back.pose(0)), back.pose(0).explanation) == (("choice", texts[0], [texts[2]]), texts[1])


def test_every_shipped_question_comes_back_from_gift_with_its_answer_and_rule():
    templates = [each for each in bank.shipped().values() if not each.topic and each.kind is not AnswerForm.TABLE]
    posed = export_questions.draw_questions(templates, 1, 1, lambda item: [item.prompt], export_questions.ExportNotes())
    back = gift_reader.loads(gift_writer.dumps(posed, export_questions.ExportNotes()).decode()).questions
    items = [each.pose(0) for each in back]
    assert all(isinstance(item, Item) for item in items)
    assert [(x.rule, x.form, gist(x)[2]) for x in items] == [(x.item.rule, x.item.form, gist(x.item)[2]) for x in posed]


def test_moodle_xml_has_each_kind_in_moodles_shape():
    def asked(kind, **parts):
        return Template(kind.value, kind, "", "Is 1 < 2?", "So.", **parts)

    options = (*(OptionTemplate(text, True) for text in "abc"), OptionTemplate("d", why="No."))
    text, notes = written(
        moodle_xml,
        asked(AnswerForm.SEVERAL, options=options),
        asked(AnswerForm.NUMBER, answer=1500, traps=(TrapTemplate("2.5", "Slip."),)),
        asked(AnswerForm.ORDER, items=("x", "y")),
        asked(AnswerForm.TABLE, rows=(BlankTemplate("M1", 20, (TrapTemplate(3, "About ~3}}"),)),)),
        Template("floor", AnswerForm.FLOOR, topic="facilitation"),
    )
    category, several, numeric, order, table = quiz = ElementTree.fromstring(text)
    assert [each.get("type") for each in quiz] == ["category", "multichoice", "numerical", "matching", "cloze"]
    assert category.findtext("category/text") == "$course$/floorsim/Other questions"
    assert (several.findtext("questiontext/text"), several.findtext("single")) == ("<p>Is 1 &lt; 2?</p>", "false")
    assert sorted(x.get("fraction") for x in several.findall("answer")) == ["-100", *["33.33333"] * 3]
    assert [(x.get("fraction"), x.findtext("text")) for x in numeric.findall("answer")] == [
        ("100", "1500"),
        ("0", "2.5"),
    ]
    pairs = {x.findtext("text"): x.findtext("answer/text") for x in order.findall("subquestion")}
    assert pairs == {"<p>x</p>": "1st", "<p>y</p>": "2nd"}
    assert table.findtext("questiontext/text").endswith("M1: {1:NUMERICAL:=20:0~%0%3:0#About &#126;3&#125;}</p>")
    assert sorted(names[0] for names in notes.questions.values()) == ["floor", "order", "several", "table"]


def test_an_import_goes_into_the_library_once_and_can_be_set_and_exported(tmp_path, capsys):
    (path := tmp_path / "Week 1.txt").write_text(SAMPLE)
    for _ in range(2):
        assert entry_point.main(["import", "gift", str(path)]) == 0
    assert "already has every one" in capsys.readouterr().out
    assert (len(Library().questions.listing().items), len(Library().playlists.keys())) == (8, 1)
    assert entry_point.main(["assignment", str(tmp_path / "a"), "--playlist", "week 1"]) == 0
    assert entry_point.main(["export", "gift", "--own", "--json", str(tmp_path / "out")]) == 0
    assert json.loads(capsys.readouterr().out.splitlines()[-1])["count"] == 8
    assert r"Who is first in \{1/0\}?" in (tmp_path / "out").read_text()


def test_an_import_that_was_cut_short_before_its_playlist_is_completed_by_repeating_it(home):
    read, shelves = gift_reader.loads(SAMPLE), Library()
    for each in read.questions:
        shelves.questions.add(each)
    assert 'The playlist "Week 1"' in gift_reader.add_to_library(read, shelves, "Week 1")
    assert "already has" in gift_reader.add_to_library(read, shelves, "Week 1")
    assert [len(x.exercises) for x in shelves.playlists.listing().items.values()] == [len(read.questions)]


def test_a_note_names_only_a_few_of_floorsims_own_questions(tmp_path, capsys):
    assert entry_point.main(["export", "gift", str(tmp_path / "all.txt"), "--json"]) == 0
    notes = json.loads(capsys.readouterr().out)["notes"]
    assert {note.rpartition(": ")[2].count(",") for note in notes if note.endswith(" and others.")} == {2}
    assert max(map(len, notes)) < 300


def only(text):
    """The one question in a text, and the notes on it."""
    read = gift_reader.loads(text)
    (question,) = read.questions
    return question.pose(0), list(read.notes)


SIGNS = [
    "Is 2.10<x and x>2.05 possible?",
    "Is a<b and c>d, or p<q>r?",
    "If bid<ask size>0, type <symbol> or <Enter>.",
    "S&P, R&D; P&L, bid&notional; fees&copy and x&lt",
    "Write to <desk@example.com> or see <https://example.com/?a&sect>.",
    "1 < 2 > 0 <- <3 <> << >> && <!-- so",
]


@pytest.mark.parametrize("stated", ["", "[moodle]", "[plain]", "[html]", "[markdown]"])
@pytest.mark.parametrize("text", SIGNS)
def test_signs_that_begin_no_markup_are_kept(stated, text):
    item, notes = only(f"::Signs::{stated}{text} {{={text} ~No#{text} ####{text}}}")
    assert (item.prompt, item.explanation) == (text, text)
    assert {(x.text, x.why) for x in item.options} == {(text, ""), ("No", text)}
    assert len(notes) == (1 if stated == "[markdown]" else 0)


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("Is <b>a<b and c>d</b> &amp; 1 &lt; 2&#63;", "Is a<b and c>d & 1 < 2?"),
        ("[plain]Is <b>this</b> &amp; <img src\\=x>?", "Is <b>this</b> &amp; <img src=x>?"),
        ("[plain][html]<b>So</b>?", "[html]<b>So</b>?"),
        ("[html]&lt;b&gt;So&lt;/b&gt; &amp;lt;?", "<b>So</b> &lt;?"),
        ('[html]<p dir\\="ltr" title\\="a>b">One<o:p></o:p></p><p>Two<br/>x<sup>2</sup></p>', "One\nTwo\nx^2"),
        ("[html]<style>p</style><!-- a note --><b>Which?<ol><li>Ask<li>Show</ol>", "Which?\n1. Ask\n2. Show"),
        ("One\vtwo", "One two"),
    ],
)
def test_markup_becomes_what_moodle_would_show(typed, shown):
    assert only(f"{typed} {{T}}")[0].prompt == shown


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("First place belongs to {=a Customer ~the crowd}.", "First place belongs to _____."),
        ("First place belongs to {\n=a Customer\n~the crowd\n}\n.", "First place belongs to _____ ."),
        ("The firm keeps {#40}%", "The firm keeps _____%"),
        ("The firm keeps {=32}...", "The firm keeps _____..."),
        ("{=A Customer ~The crowd} is first.", "_____ is first."),
        ("Who is first? {=A Customer ~The crowd}.", "Who is first?"),
        ("A Customer is first {T}.", "A Customer is first."),
    ],
)
def test_a_missing_word_leaves_a_blank(typed, shown):
    assert only(typed)[0].prompt == shown


@pytest.mark.parametrize(
    ("typed", "note"),
    [
        (
            r'See <a href\="https\://example.com/r?a\=1&amp;b">the rule</a>. {T}',
            ': its link to "https://example.com/r?a=1&b" is not kept.',
        ),
        (r"So? {T####<A HREF\=rule.pdf>Why</A>}", ': its link to "rule.pdf" is not kept.'),
        ('<img src="@@PLUGINFILE@@/a.png"> or <img alt="B" src="b.png"/>? {T}', '"a.png" and the picture "b.png".'),
        ('<img src="data:image/png;base64,AAAA" alt="A ladder">? {T}', 'cannot show the picture "A ladder".'),
        ("[markdown]![A ladder](ladder.png) So? {T}", 'is left out: floorsim cannot show the picture "ladder.png".'),
        ('<audio controls><source src="pit.mp3"></audio>? {T}', 'cannot show the recording "pit.mp3".'),
        ("<table><tr><td>1</td></tr></table>? {T}", "cannot show a table."),
        ("How many? {#=5 =%0%4#One. =%0%4#Two.}", "only the first feedback on 4 is kept."),
    ],
)
def test_what_is_left_out_is_named_with_its_line(typed, note):
    (said,) = gift_reader.loads(f"Fine? {{T}}\n\n::Odd::{typed}").notes
    assert said.startswith('Line 3, "Odd"')
    assert said.endswith(note)


def test_nothing_else_is_dropped_in_silence():
    assert len(gift_reader.loads("Match {S -> Specialist =M1 -> Maker =C1 -> Customer}").questions) == 3
    assert only("// [tag:week 1] [tag:facilitation-price]\nSo? {T}")[1] == [
        "Tags other than a question's rule are not kept: week 1."
    ]
    assert only("::One: A? {T}\n::Two::B? {F}")[1] == [
        'Line 1, "::One: A?", is left out: its title has no "::" after it.'
    ]
    assert only("So? {T####One.}\n\nSo? {T####Two.}")[1] == [
        'Line 3, "So?": it repeats an earlier one, and takes its place.'
    ]


@pytest.mark.parametrize("answer", ["#1,050", "#$1,050.00:0", "=1,050 =1050", "#1,050..1,050"])
def test_an_answer_may_be_a_strike_in_the_thousands(answer):
    assert read_number(only(f"Which strike? {{{answer}}}")[0].cells[0].answer) == 1050


@pytest.mark.parametrize("text", [*SIGNS, "<b>So</b> &amp; <img src=x>", "[html]<i>So</i>", "It belongs to _____."])
def test_signs_come_back_from_both_exports(text):
    options = (OptionTemplate(text, True), OptionTemplate("No", why=text))
    asked = Template("q", AnswerForm.CHOICE, "", text, text, options=options)
    item, notes = only(written(gift_writer, asked)[0])
    assert (gist(item), item.explanation, notes) == (("choice", text, [text]), text, ["Categories are not kept."])
    _, question = ElementTree.fromstring(written(moodle_xml, asked)[0])
    for part in ("questiontext", "generalfeedback", "answer[@fraction='100']", "answer[@fraction='0']/feedback"):
        html = question.findtext(f"{part}/text").removeprefix("<p>").removesuffix("</p>")
        assert "<" not in html
        assert unescape(html) == text


def test_the_work_of_importing_grows_in_proportion_to_the_questions(tmp_path):
    def calls(work):
        with cProfile.Profile() as profile:
            work()
        return pstats.Stats(profile).total_calls

    def counted(count):
        text = "\n\n".join(f"::Same::Is {n} of {count} first? {{T}}" for n in range(count))
        first, second = Library(tmp_path / f"first {count}"), Library(tmp_path / f"second {count}")
        pack = tmp_path / f"{count}.floorpack"
        gift = [calls(lambda: gift_reader.add_to_library(gift_reader.loads(text), first, "All")) for _ in range(2)]
        export = calls(lambda: packs.export(first, pack))
        unpacked = [calls(lambda: packs.import_(second, pack)) for _ in range(2)]
        assert len(second.questions.keys()) == count
        return [*gift, export, *unpacked]

    counted(2)  # whatever is loaded once
    growth = [many / few for few, many in zip(counted(10), counted(80), strict=True)]
    assert max(growth) < 8.2, growth


@pytest.mark.parametrize(
    ("clean", "typed"),
    [
        ("{~%50%M1 ~%50%S ~%-100%C1}", "{~% 50 %M1 ~%50,0%S ~%–100%C1}"),
        ("{=Ask -> 1st =Show -> 2nd}", "{=Ask → 1st =Show \uf0e0 2nd}"),
        ("{#-2.10}", "{#−2,10}"),
        ("{T}", "{\u200bT\u00a0}\n\u200b"),
        ("{T}", "\x1b[32m{T}\x1b[0m"),
    ],
)
def test_gift_from_a_word_processor_reads_like_a_clean_one(clean, typed):
    assert gift_reader.loads(f"::One::Which? {typed}") == gift_reader.loads(f"::One::Which? {clean}")


def test_signs_stay_text_on_the_question_screen(user):
    text = "Is <b>2.10<x</b> & x>2.05 &amp; _____?"
    (asked,) = gift_reader.loads(f"[plain]{text} {{={text} ~No#{text} ####{text}}}").questions
    user.window.work.open_attempt(user.window.store.begin_question(asked, Heading("A question", Mode.PRACTICE)))
    wrong = next(n for n, option in enumerate(user.window.work.attempt.task.options) if not option.right)
    user.click(user.screen.sheet.options[wrong])
    user.click(user.screen.hand_in)
    labels = [each for each in user.screen.findChildren(QLabel) if each.text() == text]
    assert [each.textFormat() for each in labels] == [Qt.TextFormat.PlainText] * 3  # the prompt, an option, a reason
    assert text in user.screen.coach.toPlainText()
