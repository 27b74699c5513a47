import json
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from floorsim.storage.library import Library
from floorsim.storage.moodle import gift_reader, gift_writer, moodle_xml, outgoing
from floorsim.training.course import bank
from floorsim.training.course.bank import Offered, Row, Template, Trap
from floorsim.training.course.formulas import literal
from floorsim.training.documents import InputError
from floorsim.training.item import Form, Item, number
from floorsim_ui import cli

SAMPLE = r"""// Week 1
$CATEGORY: floor

// [tag:facilitation-price]
::First::Who is first in \{1/0\}? {=The book#Yes. ~M1#He is later. ~%50%S ####Customers lead.}

A bid is {~size at price =price for size} on the floor.

::Cross::A cross needs a market. {TRUE#It does.#Quite.}

::Both::[html]<p>Which are <b>makers</b> &amp; quote?</p> {
  ~%50%M1
  ~%50%S
  ~%-100%C1
}

::Share::40% of 80? {#=32:0 =%0%40#That is of the whole.}

::Steps::In order {=Show -> 2nd =Ask -> 1st =Cross -> 3rd}

::Roles::Match {=S -> Specialist =M1 -> Maker}

::About::Roughly? {#30:5}

::Word::Name it {=cross}

::Essay::Discuss. {}

::Open::Unclosed {=a ~b
"""


def gist(item):
    right = sorted((x.rank, x.text) for x in item.options if x.right or x.rank)
    return item.form, item.prompt, [text for _, text in right] or [number(cell.answer) for cell in item.cells]


def written(writer, *templates):
    notes = outgoing.Notes()
    return writer.dumps(outgoing.posed(templates, 1, 1, lambda item: [item.prompt], notes), notes).decode(), notes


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
    prompt, why, *options = map(literal, texts)
    asked = Template(
        "q", Form.CHOICE, "", prompt, why, options=(Offered(options[0], True), Offered(options[1], why=why))
    )
    (back,) = gift_reader.loads(written(gift_writer, asked)[0]).questions
    assert (gist(back.pose(0)), back.pose(0).explanation) == (("choice", texts[0], [texts[2]]), texts[1])


def test_every_shipped_question_comes_back_from_gift_with_its_answer_and_rule():
    templates = [each for each in bank.shipped().values() if not each.topic and each.kind is not Form.TABLE]
    posed = outgoing.posed(templates, 1, 1, lambda item: [item.prompt], outgoing.Notes())
    back = gift_reader.loads(gift_writer.dumps(posed, outgoing.Notes()).decode()).questions
    items = [each.pose(0) for each in back]
    assert all(isinstance(item, Item) for item in items)
    assert [(x.rule, x.form, gist(x)[2]) for x in items] == [(x.item.rule, x.item.form, gist(x.item)[2]) for x in posed]


def test_moodle_xml_has_each_kind_in_moodles_shape():
    def asked(kind, **parts):
        return Template(kind.value, kind, "", "Is 1 < 2?", "So.", **parts)

    options = (*(Offered(text, True) for text in "abc"), Offered("d", why="No."))
    text, notes = written(
        moodle_xml,
        asked(Form.SEVERAL, options=options),
        asked(Form.NUMBER, answer=1500, traps=(Trap("2.5", "Slip."),)),
        asked(Form.ORDER, items=("x", "y")),
        asked(Form.TABLE, rows=(Row("M1", 20, (Trap(3, "About ~3}}"),)),)),
        Template("floor", Form.FLOOR, topic="facilitation"),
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
        assert cli.main(["import", "gift", str(path)]) == 0
    assert "already has every one" in capsys.readouterr().out
    assert (len(Library().questions.listing().items), len(Library().playlists.keys())) == (8, 1)
    assert cli.main(["assignment", str(tmp_path / "a"), "--playlist", "week 1"]) == 0
    assert cli.main(["export", "gift", "--own", "--json", str(tmp_path / "out")]) == 0
    assert json.loads(capsys.readouterr().out.splitlines()[-1])["count"] == 8
    assert r"Who is first in \{1/0\}?" in (tmp_path / "out").read_text()


def test_an_import_that_was_cut_short_before_its_playlist_is_completed_by_repeating_it(home):
    read, shelves = gift_reader.loads(SAMPLE), Library()
    for each in read.questions:
        shelves.questions.add(each)
    assert 'The playlist "Week 1"' in gift_reader.shelve(read, shelves, "Week 1")
    assert "already has" in gift_reader.shelve(read, shelves, "Week 1")
    assert [len(x.exercises) for x in shelves.playlists.listing().items.values()] == [len(read.questions)]


def test_a_note_names_only_a_few_of_floorsims_own_questions(tmp_path, capsys):
    assert cli.main(["export", "gift", str(tmp_path / "all.txt"), "--json"]) == 0
    notes = json.loads(capsys.readouterr().out)["notes"]
    assert {note.rpartition(": ")[2].count(",") for note in notes if note.endswith(" and others.")} == {2}
    assert max(map(len, notes)) < 300
