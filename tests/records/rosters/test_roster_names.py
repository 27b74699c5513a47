"""Cells that hold more than one name, or less. Every name here is made up."""

import openpyxl
import pytest

from floorsim.files.errors import InputError
from floorsim.records.identity.person import Person
from floorsim.records.rosters import roster

ANN, BEN = Person("Ann Lee", "111", "Acme"), Person("Ben Roy", "222", "Birch")
PLAIN = "Name,CRD,Firm\nAnn Lee,111,Acme\n"


@pytest.fixture
def read(tmp_path):
    path = tmp_path / "class"

    def saved(content):
        """Text is saved as it is, and rows as a workbook."""
        if isinstance(content, str):
            path.write_text(content, encoding="utf-8")
        else:
            book = openpyxl.Workbook()
            for row in content:
                book.active.append(row)
            book.save(path)
        return roster.read(path)

    return saved


def names(found):
    return [each.name for each in found.trainees]


def noted(found, words):
    return any(words in note for note in found.notes)


@pytest.mark.parametrize(
    "cell",
    ["Ann Lee\nBen Roy", "Ann Lee; Ben Roy;", "Ann Lee,\n\nBen Roy", "Ann Lee & Ben Roy", "1. Ann Lee\n2. Ben Roy"],
)
def test_several_people_in_a_cell_are_each_read(read, cell):
    for content in ([["Firm", "Name"], ["Acme", cell]], f'Firm,Name,Note\nAcme,"{cell}",\n'):
        found = read(content)
        assert found.trainees == (Person("Ann Lee", "", "Acme"), Person("Ben Roy", "", "Acme"))
        assert noted(found, '2 is read as 2 people: "Ann Lee", "Ben Roy".')


def test_people_in_one_row_get_their_own_details_or_none(read):
    assert read([["Name", "CRD", "Firm"], ["Ann Lee\nBen Roy", "111\n222", "Acme\nBirch"]]).trainees == (ANN, BEN)
    apart = [["First", "Last", "CRD", "Firm"], ["Ann\nBen", "Lee\nRoy", "111; 222", "Acme;Birch"]]
    assert read(apart).trainees == (ANN, BEN)
    found = read("Name,CRD\nAnn Lee; Ben Roy,111\n")
    assert found.trainees == (Person("Ann Lee"), Person("Ben Roy"))
    assert noted(found, 'whose CRD number "111"')


@pytest.mark.parametrize(
    ("cell", "crd", "is_doubtful"),
    [
        ("Ann\nLee", "", False),
        ("Ann Marie\nLee", "", True),
        ("Ana Maria\nRuiz Soto", "111", True),
        ("Ann Lee\nFloor Clerk", "", True),
        ("Lee; Ann", "", True),
        ("Ann and Ben Roy", "", True),
        ("Ruiz Soto, Ana Maria", "", True),
    ],
)
def test_a_wrapped_name_is_one_person_and_a_doubt_is_named(read, cell, crd, is_doubtful):
    found = read([["Name", "CRD", "Firm"], [cell, crd, "Acme"]])
    assert (names(found), bool(found.notes)) == ([cell.replace("\n", " ")], is_doubtful)


def test_people_in_shared_cells_count_towards_the_limit(read):
    with pytest.raises(InputError, match="more than 10,000"):
        read("Name,Firm\n" + f"{'Al Bo;' * 101},Acme\n" * 100)


@pytest.mark.parametrize(
    ("heading", "cell", "name", "is_noted"),
    [
        ("Name", "Ann Lee (she/her)", "Ann Lee", False),
        ("Name", "Ann Lee [She / They] (Guest)", "Ann Lee", False),
        ("Name", "Ann Lee - she/her/hers", "Ann Lee", False),
        ("Name", "Ann Lee (Ann's iPhone)", "Ann Lee", False),
        ("Name", "Ann (Annie) Lee", "Ann (Annie) Lee", False),
        ("Print name", "12. Ann Lee*", "Ann Lee", False),
        ("Worker", "- Ann Lee <a@example.com>", "Ann Lee", False),
        ("Name", "Her, He", "Her, He", False),
        ("Name", "Ann Lee (Chicago)", "Ann Lee (Chicago)", True),
        ("Name", "Ann Lee [TBC]", "Ann Lee [TBC]", True),
        ("Name", "Ann's iPad", "Ann's iPad", True),
        ("Name (Original Name)", "Ann Lee (she/her) (Galaxy S24)", "Ann Lee", False),
        ("Name (Original Name)", "Ann Lee (alee)", "Ann Lee", True),
        ("Name (Original Name)", "Annie (Ann Lee (she/her))", "Ann Lee", True),
        ("Name (Original Name)", "Ann's iPad (Ann Lee)", "Ann Lee", True),
    ],
)
def test_pronouns_and_devices_are_dropped_and_other_endings_are_named(read, heading, cell, name, is_noted):
    found = read(f'{heading},Firm\n"{cell}",Acme\n')
    assert (names(found), bool(found.notes)) == ([name], is_noted)


@pytest.mark.parametrize(
    "cell",
    ["New hire (name to follow)", "New Hire #2", "Name TBC", "To be confirmed", "Open seat", "Clerk - name to come"],
)
def test_a_placeholder_is_left_out_and_named(read, cell):
    found = read(f"{PLAIN}{cell},,Birch\n")
    assert (found.trainees, noted(found, cell)) == ((ANN,), True)


def test_max_score_is_a_person_unless_figures_follow(read):
    assert names(read("Name\nAnn Lee\nMax Score\nMax Marks\n")) == ["Ann Lee", "Max Score", "Max Marks"]
    assert names(read("Name,Quiz\nMax Score,10\nAnn Lee,9\n")) == ["Ann Lee"]


@pytest.mark.parametrize("title", ["Late additions", "Walk-ins", "Trainees"])
def test_more_trainees_under_other_headings_are_read(read, title):
    found = read(f"{PLAIN}\n{title}\nFirm,Last name,First name\nBirch,Roy,Ben\n")
    assert found.trainees == (ANN, Person("Ben Roy", "", "Birch"))


def test_the_same_trainees_under_other_headings_are_not_read_again(read):
    assert read(f'{PLAIN}\nMorning group\nName,Seat\n"Lee, Ann",4\n').trainees == (ANN,)


@pytest.mark.parametrize("title", ["Acme HR - Training report\n", "Acme Holdings\nCourse register,Floor\n"])
@pytest.mark.parametrize("header", ["Name,CRD,Firm\n", ""])
def test_a_title_on_every_page_is_no_trainee(read, title, header):
    assert read(f"{title}{PLAIN}Page 1 of 2\n{title}{header}Ben Roy,222,Birch\n").trainees == (ANN, BEN)


@pytest.mark.parametrize("nothing", ["", "anonymous"])
@pytest.mark.parametrize(
    "questions",
    [
        "Your full name,Your CRD number,Your firm",
        "What is your name?,Please enter your CRD number,Which firm do you work for?",
        "Name2,CRD,Company",
    ],
)
def test_a_forms_answers_are_read_and_not_its_empty_columns(read, questions, nothing):
    own = f"anonymous,{nothing}"
    found = read(f"ID,Email,Name,{questions}\n1,{own},Ann Lee,111,Acme\n2,{own},Ben Roy,222,Birch\n")
    assert found == roster.Roster((ANN, BEN), ())


@pytest.mark.parametrize(
    "row",
    [
        "e.g. Jane Doe,1234567,Example LLC",
        "[Enter name],,",
        "Open-Ended Response,,Open-Ended Response",
        '{"ImportId":"QID1"},,',
        "Info Requested,,",
        "#REF!,1234567,Elm",
        "#N/A,1234567,Elm",
        "ZZDemo Student,,Elm",
    ],
)
def test_what_a_form_or_a_formula_leaves_in_place_of_a_name_is_left_out(read, row):
    found = read(f"{PLAIN}{row}\nBen Roy,222,Birch\n")
    assert (found.trainees, noted(found, "Line 3")) == ((ANN, BEN), True)


def test_a_name_is_made_of_the_parts_that_say_something(read):
    found = read(
        "Display name,First name,Middle name,Last name,Suffix\nAnn Lee,N/A,,N/A,\n,Ben,NMN,Roy,Jr.\n,Nan,-,Na,n/a\n"
    )
    assert names(found) == ["Ann Lee", "Ben Roy Jr.", "Nan Na"]


def test_someone_whose_status_is_withdrawn_is_left_out_and_named(read):
    found = read("Name,Attendee status\nAnn Lee,Cancelled\nBen Roy,Withdrawn\nAnn Lee,Attending\n")
    assert (names(found), noted(found, '"Withdrawn", and is left out: "Ben Roy"')) == (["Ann Lee"], True)


def test_a_ditto_mark_is_the_firm_above(read):
    found = read([["Name", "Firm"], ["Ann Lee", "Acme"], ["Ben Roy", '"'], ["Cy Fox", "Ditto"]])
    assert [each.firm for each in found.trainees] == ["Acme"] * 3
