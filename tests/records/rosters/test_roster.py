import json
import zipfile

import openpyxl
import pytest

from floorsim.files.errors import InputError
from floorsim.records.identity.person import Person
from floorsim.records.rosters import roster
from floorsim.records.rosters.sheets import unstyled
from floorsim_ui import entry_point

CLASS = (Person("Ann Lee", "0012345", "Acme"), Person("José Núñez", "777", "Birch & Co"))
PLAIN = "Name,CRD,Firm\nAnn Lee,0012345,Acme\nJosé Núñez,777,Birch & Co\n"


@pytest.fixture
def read(tmp_path):
    def saved(content):
        (tmp_path / "roster").write_bytes(content.encode() if isinstance(content, str) else content)
        return roster.read(tmp_path / "roster")

    return saved


@pytest.mark.parametrize(
    "content",
    [
        PLAIN,
        PLAIN.encode("utf-8-sig"),
        PLAIN.encode("cp1252"),
        PLAIN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
        PLAIN.replace(",", ";").replace("\n", "\r"),
        "sep=|\n" + PLAIN.replace(",", "|"),
        "Trainees\nFloor broker class, spring\n\n" + PLAIN + ",,\n",
        PLAIN.replace("Name,CRD,Firm", " TRAINEE NAME *,CRD No.,Member Firm"),
        PLAIN.replace("Name,CRD,Firm", "full_name,Individual CRD#,Broker-Dealer"),
        PLAIN.replace("Name,CRD,Firm", "Registered Representative,Rep CRD,Firm"),
        PLAIN.replace("Name,CRD,Firm", '"Last, First",CRD,Firm'),
        PLAIN.replace("0012345", '"=""0012345"""').replace("777", "777.0"),
        PLAIN.replace("0012345", "'0012345").replace("Ann Lee", " Ann\u00a0 Lee").replace("é", "e\u0301"),
        PLAIN.replace("Acme\n", "Acme\nName,CRD,Firm\n"),
        "Firm CRD,Surname,First name,CRD,Company\n9,Lee,Ann,0012345,Acme\n8,Núñez,José,777,Birch & Co",
        "Student;Name;Firm Name;CRD\n1;Ann Lee;Acme;0012345\n2;José Núñez;Birch & Co;777",
    ],
)
def test_a_roster_reads_the_same_however_it_was_saved(read, content):
    assert read(content) == roster.Roster(CLASS, ())


def test_whatever_is_left_out_or_doubtful_is_named(read):
    found = read(PLAIN + "Ann Lee,0012345,Acme\n,55,Acme\nBo Li,1.2E+06,Acme\nCy Fox,777,n/a\nTotal: 4,,\n")
    assert found.trainees == (*CLASS, Person("Bo Li", "", "Acme"), Person("Cy Fox", "777"))
    assert found.notes == (
        "Line 4 repeats line 2, and is left out.",
        'Line 5 names no trainee, and is left out: "55 Acme".',
        'Line 6: "1.2E+06" is not a CRD number, which is all digits. Bo Li is read without one.',
        "Line 7 has the CRD number of line 3, José Núñez.",
        'Line 8 names no trainee, and is left out: "Total: 4".',
    )
    assert read("Name,Licence\nAnn,1").notes == ('No column is headed "CRD" or "Firm". Not read: "Licence".',)
    assert read(PLAIN + "x" * 81).notes == (
        "Line 4 is left out. A name has from 1 to 80 characters, and a firm at most 200.",
    )
    assert read("Name\nLee, Ann\nBo Li").trainees == (Person("Lee, Ann"), Person("Bo Li"))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", "is empty"),
        ("Ann Lee,1,Acme", 'no column of names. It begins "Ann Lee, 1, Acme"'),
        ("Name,CRD", "no trainees"),
        ("Name,CRD\nAnn Lee,1\0\nBo Chan,2\n", "^has no column of names, or is damaged; [ -~]+$"),
        ("Name,CRD\nAnn Lee,1\0\nBo Chan,22\n", "is not a text file"),
        (PLAIN.replace("Ann Lee", "Lee, Ann"), "line 2: has more cells"),
        (PLAIN.replace("Ann", '"Ann'), "line 2: has a quotation mark"),
        (b"\xd0\xcf\x11\xe0", "old Excel file"),
        (b"PK\x03\x04", "damaged workbook"),
        ("Name,CRD,," * 21, "more than 20 tables side by side"),
        pytest.param("Name\n" + "A\n" * 10_001, "more than 10,000 rows", id="long"),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_cause(read, content, words):
    with pytest.raises(InputError, match=words):
        read(content)


def test_a_workbook_is_read_as_it_looks(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me first"])
    sheet = book.create_sheet("Spring")
    for cells in (["Class list"], [], [None, "Name", "CRD #", "Firm"], [1, "Ann Lee", 12345, "Acme"], [2, "Bo", 777.0]):
        sheet.append(cells)
    sheet["C4"].number_format = "0000000"
    sheet.merge_cells("D4:D5")
    other = book.create_sheet("Autumn")
    other.append(["Name"])
    book.save(tmp_path / "class.csv")
    assert roster.read(tmp_path / "class.csv") == roster.Roster(
        (CLASS[0], Person("Bo", "777", "Acme")), ('Read the sheet "Spring", and not "Autumn".',)
    )


def test_a_workbook_that_unpacks_past_the_limit_is_refused(tmp_path):
    openpyxl.Workbook().save(path := tmp_path / "class.xlsx")
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(unstyled.MOST_UNPACKED))
    with pytest.raises(InputError, match="unpacks to more than"):
        roster.read(path)


def test_the_command_prints_what_it_read_and_stores_nothing(tmp_path, capsys, home):
    (path := tmp_path / "class.csv").write_text(PLAIN, encoding="utf-8")
    assert entry_point.main(["roster", str(path)]) == 0
    assert capsys.readouterr().out.splitlines()[1] == "Ann Lee     0012345  Acme"
    entry_point.main(["roster", "--json", str(path)])
    assert json.loads(capsys.readouterr().out)["trainees"][0] == {"name": "Ann Lee", "crd": "0012345", "firm": "Acme"}
    assert (entry_point.main(["roster", str(tmp_path / "none")]), home.exists()) == (2, False)
