"""Rosters in workbooks that are odd, hostile or laid out over several sheets."""

import re
import zipfile
from datetime import date

import openpyxl
import pytest

from floorsim.files.errors import InputError
from floorsim.records.identity.person import Person
from floorsim.records.rosters import roster

ANN = Person("Ann Lee", "0012345", "Acme")
STYLES, SHEET, BOOK = "xl/styles.xml", "xl/worksheets/sheet1.xml", "xl/workbook.xml"


@pytest.fixture
def book():
    made = openpyxl.Workbook()
    made.active.append(["Name", "CRD", "Firm"])
    made.active.append(["Ann Lee", 12345, "Acme"])
    made.active["B2"].number_format = "0000000"
    return made


@pytest.fixture
def read(tmp_path):
    def saved(book, part="", old="", new=""):
        book.save(tmp_path / "plain.xlsx")
        with zipfile.ZipFile(tmp_path / "plain.xlsx") as plain, zipfile.ZipFile(tmp_path / "class.xlsx", "w") as odd:
            for name in plain.namelist():
                text = plain.read(name).decode()
                if name == part:
                    text, changes = re.subn(old, new, text, count=1)
                    assert changes
                odd.writestr(name, text)
        return roster.read(tmp_path / "class.xlsx")

    return saved


@pytest.mark.parametrize(
    ("part", "old", "new"),
    [
        (STYLES, "<fill>.*?</fill>", "<fill/>"),
        (STYLES, '<family val="2"', '<family val="34"'),
        (STYLES, '<color theme="1"', '<color rgb="red"'),
        (STYLES, "<left ?/>", '<left style="none "/>'),
        (STYLES, '<cellStyle name="Normal" xfId="0"', '<cellStyle xfId="9" biltinId="0"'),
        (SHEET, "<sheetView ", '<sheetView view="wide" showZeroes="1" '),
        (SHEET, 'left="0.75"', 'left="0,75"'),
        (SHEET, '<c r="A2"', '<c r="A2" s="99"'),
        (SHEET, '<dimension ref="A1:C2"', '<dimension ref="A1"'),
        (SHEET, "</sheetData>", '<row r="900"><c r="XFD900"><v>1</v></c></row></sheetData>'),
        (BOOK, "<workbookView ", '<workbookView WindowWidth="1" '),
        (BOOK, "http://schemas.openxmlformats.org/spreadsheetml/2006", "http://purl.oclc.org/ooxml/spreadsheetml"),
        ("docProps/core.xml", r">20\d\d-[^<]*<", ">yesterday<"),
    ],
)
def test_a_workbook_is_read_whatever_is_odd_about_its_looks(book, read, part, old, new):
    assert read(book, part, old, new) == roster.Roster((ANN,), ())


@pytest.mark.parametrize(
    ("number_format", "crd"),
    [
        ("General", "12345"),
        ("0.00", "12345"),
        ("0.00E+00", "12345"),
        ("#,##0", "12345"),
        ("0000000_);[Red](0000000)", "0012345"),
        ('"CRD "000\\-0000', "0012345"),
        ("[$-409]000000", "012345"),
        ("\\0#", "012345"),
    ],
)
def test_a_crd_number_keeps_the_zeros_that_its_format_shows(book, read, number_format, crd):
    book.active["B2"].number_format = number_format
    assert read(book).trainees[0].crd == crd


def test_merged_cells_are_read_as_they_look(book, read):
    sheet = book.active
    sheet["D1"], sheet["D2"] = "Intake", date(2027, 1, 5)
    for cells in (["Ben Roy", 222], ["Evening class"], ["Cy Fox", 333]):
        sheet.append(cells)
    for cells in ("C2:C3", "D2:E3", "A4:D4"):
        sheet.merge_cells(cells)
    assert read(book).trainees == (
        Person("Ann Lee", "0012345", "Acme", "2027-01-05"),
        Person("Ben Roy", "222", "Acme", "2027-01-05"),
        Person("Cy Fox", "333", "", "Evening class"),
    )


def test_the_sheet_of_trainees_is_read_and_the_others_are_named(book, read):
    for title in ("Instructors", "Old"):
        other = book.create_sheet(title, 0)
        other.append(["Name", "CRD", "Firm"])
        other.append(["Tia Orr", 999, "Acme"])
    book["Old"].sheet_state = "hidden"
    book.create_sheet("Late").append(["Cy Fox", 333])
    book.active = book["Sheet"]
    others = ['the hidden sheet "Old"', '"Instructors"', '"Late"']
    assert read(book) == roster.Roster((ANN,), tuple(f'Read the sheet "Sheet", and not {each}.' for each in others))


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("<worksheet", '<!DOCTYPE w [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]><worksheet', "damaged"),
        ("</sheetData>", "", "damaged"),
        ("</sheetData>", '<row r="99999999999"><c><v>1</v></c></row></sheetData>', "more rows than Excel"),
    ],
)
def test_a_hostile_workbook_is_refused(book, read, old, new, words):
    with pytest.raises(InputError, match=words):
        read(book, SHEET, old, new)
