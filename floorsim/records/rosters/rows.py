"""Judges what each row of a table is: a person, the heading of a group, or something else."""

from enum import Enum, auto
from itertools import pairwise

from msgspec import Struct

from floorsim.files.errors import InputError
from floorsim.records.identity.person import crd_number
from floorsim.records.rosters import phrases
from floorsim.records.rosters.headings import ColumnKind, Header, is_heading
from floorsim.records.rosters.sheets.cells import SheetRow


class RowKind(Enum):
    PERSON = auto()
    NAME_ALONE = auto()  # read as a person, although it could be a heading or a remark
    GROUP = auto()  # the heading of a group of trainees
    OTHERS = auto()  # the heading of instructors, a waiting list and the like
    SUMMARY = auto()  # the heading of totals or notes
    REMARK = auto()


class JudgedRow(Struct):
    row: SheetRow
    kind: RowKind
    text: str  # the name, or the heading
    is_identified: bool = False  # a CRD number or an e-mail address proves it a person, whatever the name


def judge(header: Header, rows: list[SheetRow], page_titles: set[tuple[str, ...]]) -> list[JudgedRow]:
    """Judges each row by its own words and then, if the row has only a name, by the rows round it."""
    crd_values = [_crd_value(header, row) for row in rows]
    judgments = []
    for row, crd in zip(rows, crd_values, strict=True):
        name = header.name_in(row)
        is_last = row is rows[-1]
        is_sum = is_last and phrases.mentions_total(name) and crd == sum(crd_values[:-1])
        is_figure = is_sum or crd <= _largest_count(name, len(rows))
        if phrases.has_letters(name) and (not is_figure or "@" in header.value(row, ColumnKind.EMAIL)):
            judgments.append(JudgedRow(row, RowKind.PERSON, name, is_identified=True))
        else:
            judgments.append(_judge_by_words(header, row, name, is_last=is_last))
    for each in judgments:
        if each.kind is RowKind.PERSON and not each.is_identified and tuple(each.row.filled()) in page_titles:
            each.kind = RowKind.REMARK
    _mark_closing_figures(header, judgments)
    _mark_headings_by_layout(header, judgments)
    return judgments


def _largest_count(name: str, table_length: int) -> int:
    """Returns the largest number under "CRD" that may be a count or a year, and so does not prove a person."""
    if phrases.is_remark(name) or phrases.is_group(name) or phrases.is_sentence(name):
        return max(table_length, 9_999)
    return max(table_length, 99)


def _judge_by_words(header: Header, row: SheetRow, name: str, *, is_last: bool) -> JudgedRow:
    if heading := _as_heading(header, row, name):
        return heading
    if not phrases.has_letters(name) or _is_remark(header, row, name, is_last=is_last):
        return JudgedRow(row, RowKind.REMARK, name)
    return JudgedRow(row, RowKind.PERSON, name)


def _as_heading(header: Header, row: SheetRow, name: str) -> JudgedRow | None:
    """Judges a row as a heading inside the table. Returns None if it is not one."""
    lone = row.lone_text()
    if phrases.heads_non_trainees(lone):
        return JudgedRow(row, RowKind.OTHERS, lone)
    if phrases.heads_summary(lone):
        return JudgedRow(row, RowKind.SUMMARY, lone)
    if phrases.is_remark(lone or name) or phrases.is_form_text(lone):
        return None
    if phrases.is_date(lone) and row.first_column() == header.row.first_column():
        return JudgedRow(row, RowKind.GROUP, lone)
    if phrases.has_letters(lone):
        is_group = phrases.is_group(lone) or phrases.is_group_if_alone(lone) or phrases.heads_trainees(lone)
        is_remark = phrases.is_sentence(lone) or phrases.is_label(lone)
        if is_group or (not name and not is_remark and _is_beside_the_names(header, row)):
            return JudgedRow(row, RowKind.GROUP, lone)
        if row.after_gap and " " in lone and is_heading(lone):  # such as "Exam dates"
            return JudgedRow(row, RowKind.SUMMARY, lone)
        return None
    cells = row.filled()
    has_details = _has_firm(header, row) or bool(header.value(row, ColumnKind.ID) or header.value(row, ColumnKind.ROLE))
    if len(cells) == 2 and phrases.is_group_label(cells[0]) and (cells[0].endswith(":") or not has_details):
        group = f"{cells[0].rstrip(':')} {cells[1]}" if len(cells[1]) < 3 else cells[1]  # "Group A", but "Spring"
        return JudgedRow(row, RowKind.GROUP, group)
    is_crd_of_person = _crd_value(header, row) > 0 and _has_firm(header, row)
    if name == cells[0] and phrases.is_group(name) and not phrases.is_label(name) and not is_crd_of_person:
        return JudgedRow(row, RowKind.GROUP, name)
    return None


def _is_beside_the_names(header: Header, row: SheetRow) -> bool:
    """Whether a row's only text is in the column of cohorts, or in a first column that is not read."""
    column = row.first_column()
    if column == header.column(ColumnKind.COHORT):
        return True
    return column <= header.row.first_column() and not header.reads(column)


def _is_remark(header: Header, row: SheetRow, name: str, *, is_last: bool) -> bool:
    has_firm = _has_firm(header, row)
    if has_firm and _crd_value(header, row) > 0:
        return False
    if phrases.is_remark(name):
        has_figures = any(map(phrases.is_count, row.filled()))
        return has_figures or not phrases.is_name_or_points_label(name)
    if has_firm and not name.endswith(":") and not phrases.has_letters(header.value(row, ColumnKind.CRD)):
        return False
    if phrases.is_sentence(name):
        return True
    if row.lone_text():
        if header.is_of_meeting() and (row.after_gap or phrases.is_numbered(name)):  # a report's section
            return True
        return phrases.is_label(name) and (is_last or not phrases.mentions_total(name))
    if header.value(row, ColumnKind.JOINED) or phrases.has_letters(header.value(row, ColumnKind.ROLE)):
        return False
    if header.value(row, ColumnKind.ID) and len(row.filled()) > 2:
        return False
    is_subtotal = phrases.mentions_total(name) and all(phrases.is_count(cell) for cell in row.filled() if cell != name)
    return phrases.is_label(name) or is_subtotal


def _mark_closing_figures(header: Header, judgments: list[JudgedRow]) -> None:
    """Marks as remarks the rows such as "Passed, 2" that come after the last CRD number and an empty row."""
    identified = [place for place, each in enumerate(judgments) if each.is_identified]
    if not identified:
        return
    is_below_gap = False
    for each in judgments[identified[-1] + 1 :]:
        is_below_gap = is_below_gap or each.row.after_gap
        is_figure = phrases.is_count(header.value(each.row, ColumnKind.CRD)) and not _has_firm(header, each.row)
        if is_below_gap and is_figure and each.kind is RowKind.PERSON:
            each.kind = RowKind.REMARK


def _mark_headings_by_layout(header: Header, judgments: list[JudgedRow]) -> None:
    """Changes the kind of the rows that have only a name, where the layout shows them to be headings or doubtful."""
    listed = [each for each in judgments if each.kind is not RowKind.REMARK]
    people = [each for each in listed if each.kind is RowKind.PERSON]
    name_only = [each for each in people if each.row.lone_text()]
    if not name_only:
        return
    has_details = len(name_only) < len(people)
    next_row = {each.row.number: following for each, following in pairwise(listed)}
    candidates = [
        each for each in name_only if _could_follow_heading(next_row.get(each.row.number), has_details=has_details)
    ]
    known_headings = [each for each in listed if each.kind is not RowKind.PERSON]
    group_like = [each for each in candidates if phrases.may_be_group(each.text)]
    headings = [each for each in candidates if _is_firm_or_cohort_of(each.text, next_row[each.row.number], header)]
    if _are_group_headings(known_headings + group_like, listed[0]):
        headings += group_like
    if has_details and all(each.row.after_gap or each is listed[0] for each in known_headings):
        set_apart = [each for each in candidates if each.row.after_gap or each is listed[0]]
        if _are_group_headings(known_headings + set_apart, listed[0]):
            headings += set_apart
    for each in name_only:
        begins_group = each.row.number in next_row and (each.row.after_gap or each is listed[0])
        is_doubtful = has_details and (begins_group or not phrases.is_plainly_a_name(each.text))
        if is_doubtful or phrases.may_be_group(each.text):
            each.kind = RowKind.NAME_ALONE
    for each in headings:
        each.kind = RowKind.GROUP


def _could_follow_heading(following: JudgedRow | None, *, has_details: bool) -> bool:
    """Whether a row is one that a group's heading could stand over."""
    if following is None or following.kind is not RowKind.PERSON:
        return False
    if has_details:
        return not following.row.lone_text()
    return not phrases.may_be_group(following.text)


def _are_group_headings(headings: list[JudgedRow], first: JudgedRow) -> bool:
    """Whether the rows could divide a list into groups: there are at least two, and one is the list's first row."""
    return len(headings) > 1 and any(each is first for each in headings)


def _is_firm_or_cohort_of(text: str, person: JudgedRow, header: Header) -> bool:
    belongs_to = {header.value(person.row, kind).casefold() for kind in (ColumnKind.FIRM, ColumnKind.COHORT)}
    return text.casefold() in belongs_to


def _has_firm(header: Header, row: SheetRow) -> bool:
    firm = header.value(row, ColumnKind.FIRM)
    return phrases.has_letters(firm) and not phrases.is_count(firm)


def _crd_value(header: Header, row: SheetRow) -> int:
    """Returns the row's CRD number as an integer, or 0 if it has none."""
    try:
        return int(crd_number(header.value(row, ColumnKind.CRD)) or 0)
    except InputError:
        return 0
