"""Bytes become text, and TOML is repaired, without a change to what the author wrote."""

import random
from decimal import Decimal
from itertools import product

import pytest

from floorsim.files import text_files, toml_files, toml_repair
from floorsim.files.bundled import bundled
from floorsim.files.errors import InputError
from floorsim.records.rosters.sheets import sheet_files

SCRIPTS = ["李王张伟芳", "Иванов", "محمد", "→≤≥±×÷§¶•", "😀🎉", "éñü", "{}[]=~#<>&$%", "Nguyễn", "a\x1b\x07", "Ã©Â"]
NAMES = ["José Müller", "Zoë O’Brien", "Søren Åberg", "Ann Lee", "María Núñez", "Raúl Öztürk", "François Lefèvre"]
SENTENCES = ["Don’t cross", "He said “sold” — twice", "Bid 2.10–2.20", "A café trade…", "5¢ or ½ point", "40% × 80"]
SENTENCES += ["It costs €5", "€2.10 a lot", "£5 or 5 €", "Rule § 3 ±1", "• one™"]


def rows_read(path, rows, encoding):
    path.write_bytes("".join(",".join(row) + "\r\n" for row in rows).encode(encoding))
    return [list(row.cells) for row in sheet_files.sheets_in(path)[0].rows]


@pytest.mark.parametrize("row", [["José Müller", "Société Générale"], ["Jérôme Côté", "Crédit Général"]])
def test_a_roster_from_an_old_mac_keeps_its_accents(tmp_path, row):
    rows = [["Name", "Firm"], row]
    assert rows_read(tmp_path / "roster.csv", rows, "mac_roman") == rows


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32"])
def test_unicode_is_never_misread_however_short_or_odd(encoding):
    dice = random.Random(1)
    for _ in range(300):
        letters = dice.choice(SCRIPTS) + dice.choice(["", " ,\nabc"])
        text = "".join(dice.choices(letters, k=dice.choice([0, 1, 2, 3, 4, 8, 30])))
        assert text_files.decode(text.encode(encoding)) == text


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_short_files_read_as_windows_saves_them(encoding):
    texts = [f"Name,CRD\n{name},1234567\n{other},22\n" for name in NAMES for other in NAMES]
    texts += [f'format = 1\ntitle = "{sentence}"\nstock = 51.20\n' for sentence in SENTENCES]
    texts += [f"::One:: {sentence}? {{=Yes ~No#{other}}}\n" for sentence in SENTENCES for other in SENTENCES]
    assert [text for text in texts if text_files.decode(text.encode(encoding)) != text] == []


@pytest.mark.parametrize("firm", ["Cedar", "€500", "500€", "€uro Desk", "Acme™", "Acme®", "£5", "“Acme”", "A – B"])
def test_a_windows_roster_is_not_taken_for_a_mac_one(tmp_path, firm):
    for name, other in product(NAMES, repeat=2):
        rows = [["Name", "Firm"], [name, firm], [other, "Cedar"]]
        assert rows_read(tmp_path / "old.csv", rows, "cp1252") == rows_read(tmp_path / "new.csv", rows, "utf-8")


def test_a_file_that_speaks_of_an_encoding_is_not_taken_at_its_word():
    text = "// charset=macintosh\nDon’t cross? {T}\n"
    assert text_files.decode(text.encode("cp1252")) == text


def test_every_shipped_file_is_read_as_utf_8_and_needs_no_repair():
    paths = sorted(bundled("lessons").parent.glob("*/*.toml"))
    assert len(paths) > 20
    for path in paths:
        text = path.read_bytes().decode()
        assert text_files.read_text(path) == text
        assert toml_repair.repaired(text) == text


PROSE = [
    *("“sold”", "“sold”, he said", "‘buy’", "the firm’s", "the firms’ orders", "it's", "„so“", "“a ‘b’ c”"),
    *(
        "5\u00a0lots",
        "zero\u200bwidth",
        "1\u202f000",
        "x = $2.10, y",
        "a = True }",
        "size = 1,000",
        "# 5",
        "```",
        "[1]",
    ),
]
QUOTES = ['""', "“”", "””", "„“", "‘’", '“"', ('"""', '"""'), ("“““", "”””"), ("“””", "”””"), ("'''", "'''")]
FAULTS = {"$2.10": "$2.10", "True": "True", "1,050": "1,050", "\u00a07": 7, "\u200b.5": ".5", "“x”": "x"}


def test_prose_comes_through_a_repair_character_for_character():
    dice = random.Random(2)

    def string():
        prose = f"So {' '.join(dice.choices(PROSE, k=dice.randint(1, 4)))} then"
        opening, closing = dice.choice(QUOTES)
        if len(opening) == 3:
            prose += f"\n{dice.choice(PROSE)}\n"
        return opening + prose + closing, prose

    for _ in range(1000):
        (title, a), (first, b), (second, c), (inner, d) = (string() for _ in range(4))
        fault, comment = dice.choice(list(FAULTS)), f"# {dice.choice(PROSE)} {dice.choice(['“', '’', chr(34), ''])}"
        lines = [f"title = {title} {comment}", f"list = [{first}, {second}]", f"table = {{say = {inner}, n = 1}}"]
        lines += [f"fault = {fault}", comment, "format = 1"]
        dice.shuffle(lines)
        text = dice.choice(["{}\n", "```toml\n{}\n```\n"]).format("\n".join(lines))
        expected = {"title": a, "list": [b, c], "table": {"say": d, "n": 1}, "fault": FAULTS[fault], "format": 1}
        assert toml_files.parse(text, 1) == expected, text
        assert toml_repair.repaired(text).count(comment) >= 2


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        ("“”", ""),
        ("[“”, ‘’]", ["", ""]),
        ('{a = "x”, b = "y”}', {"a": "x", "b": "y"}),
        ("{“a b” = ‘x’, ‘c’ = 2.5}", {"a b": "x", "c": Decimal("2.5")}),
        ('“He said "sold" twice”', 'He said "sold" twice'),
        ("““Sold”, he said “twice””", "“Sold”, he said “twice”"),
        (r"“He said \”sold\”\n”", "He said ”sold”\n"),
        (r"‘C:\new’", r"C:\new"),
        ("‘Buy ’em, the firms’, then’", "Buy ’em, the firms’, then"),
        ("“““He said “sold””””", "He said “sold”"),
    ],
)
def test_typeset_quotes_end_where_their_author_meant(typed, value):
    assert toml_files.parse(f"format = 1\nvalue = {typed}", 1)["value"] == value


@pytest.mark.parametrize(
    "typed",
    [
        '{a = "x" b = "y"}',
        "{a = “x” b = “y”}",
        "{a = ‘x’ b = ‘y’}",
        "[“a, “b”]",
        "[‘a’ ‘b’]",
        '{a = "x, b = "y"}',
        "“x",
        '"""x""" """y"""',
    ],
)
def test_a_missing_comma_or_quote_is_never_taken_for_prose(typed):
    with pytest.raises(InputError) as raised:
        toml_files.parse(f"format = 1\nprice = $2\nvalue = {typed}\nlast = “z”\n", 1)
    assert str(raised.value).startswith("line 3")
    assert str(raised.value).endswith(f"in: value = {typed}")
