"""The one matcher: who is certain, who is possible, and who is a stranger."""

from random import Random

import pytest

from floorsim.records.identity import names
from floorsim.records.identity.directory import Directory, Match
from floorsim.records.identity.person import Person


def person(text):
    return Person(*text.split("|"))


def matched(store, members, wanted):
    """The place of the certain member, or the places of the possible ones."""
    directory = Directory(store.database)
    added = [directory.add(person(each)) for each in members]
    match = directory.match(person(wanted))
    assert match == Directory(store.database).match(person(wanted))
    return added.index(match.certain) if match.certain else [added.index(each) for each in match.possible]


@pytest.mark.parametrize(
    ("listed", "given"),
    [
        ("José Núñez", "jose  NUNEZ"),
        ("José Nunez", "Jose Nu\u0301n\u0303ez"),
        ("Seán O'Brien", "Sean O’Brien"),
        ("Sean O'Brien", "Sean O Brien"),
        ("Sean O´Brien", "Sean OBrien"),
        ("Mary-Ann Smith–Jones", "Maryann Smith Jones"),
        ("Lee, Ann", "Ann Lee"),
        ("van der Berg, Ann M.", "Ann M van der Berg"),
        ("Smith, John, Jr.", "John Smith Jr"),
        ("Smith Jr., John", "John Smith, Jr."),
        ("Søren Weiß", "Soren Weiss"),
        ("Łukasz Ærø", "Lukasz Aero"),
        ("İpek Yıldız", "IPEK YILDIZ"),
        ("Đặng Hưng", "Dang Hung"),
        ("Νίκος Παππάς", "ΝΙΚΟΣ ΠΑΠΠΑΣ"),
        ("Пётр Иванов", "Иванов, Петр"),
        ("مُحَمَّد علي", "محمد علي"),
        ("王小明", "王 小明"),
        ("Ann Lee", "Ａｎｎ Ｌｅｅ"),
        ("???", "???"),
        ("Ann Lee|0012345|Acme", "Ann Lee"),
        ("Ann Lee", "Ann Lee|1|Acme"),
        ("Ann Lee||Birch & Co., L.L.C.", "Ann Lee||BIRCH"),
        ("Ann Lee|0012345|Acme", "Ann Lee|12345|Birch"),
        ("Ann Marie Lee|12345", "Lee Ann|012345"),
        ("John Smith Jr.|7", "J. Smith|7"),
    ],
)
def test_what_is_certain_is_matched(store, listed, given):
    assert matched(store, ["Bo Roy|9", listed], given) == 1


DOUBTFUL = [
    ("Ann Lee||Acme", "Ann Lee||Birch"),
    ("Ann Lee|1|Acme", "Ann Lee|2|Acme"),
    ("Ann Lee", "Lee Ann"),
    ("Lee, Ann", "Ann, Lee"),
    ("Wei Li|1|Acme", "Li Wei|2|Birch"),
    ("Ann Marie Lee", "Ann Lee"),
    ("Ann Marie Jo Lee", "Ann Lee"),
    ("Ann Marie Lee", "Ann M. Lee"),
    ("Maria Garcia Lopez", "Maria Garcia"),
    ("Ann Lee", "A. Lee"),
    ("Ann Lee", "Ann L"),
    ("Ann Lee", "Ann"),
    ("Ann Lee", "Dr Ann Lee"),
    ("Benjamin Roth", "Ben Roth"),
    ("John Smith Jr.", "John Smith"),
    ("John Smith Jr.|7", "John Smith Sr.|7"),
    ("John Smith", "Jon Smith"),
    ("John Smith", "John Smtih"),
    ("John Smith", "John Smyth"),
    ("Jörg Müller", "Joerg Mueller"),
    ("Lê Hùng", "Lê Hưng"),
    ("Li Nan", "Lin An"),
    ("Ann Lee|1", "Bo Lee|001"),
    ("Ann Lee|1", "Ann Roy|1"),
]


@pytest.mark.parametrize(("listed", "given"), DOUBTFUL + [pair[::-1] for pair in DOUBTFUL])
def test_what_is_doubtful_is_only_possible(store, listed, given):
    assert matched(store, ["Bo Roy|9", listed], given) == [1]


@pytest.mark.parametrize(
    ("listed", "given"),
    [
        ("Ann Lee", "Bo Lee"),
        ("Ann Lee||Acme", "Ann Roy||Acme"),
        ("Trainee 11", "Trainee 12"),
        ("Jon Smith|1", "John Smith|2"),
        ("Ann Lee|0", "Bo Roy|00"),
        ("王小明", "王小红"),
        ("राम", "रमा"),
        ("かとう", "がとう"),
        ("???", "!!!"),
    ],
)
def test_a_stranger_is_nobody(store, listed, given):
    assert matched(store, [listed], given) == []


@pytest.mark.parametrize(
    ("members", "given", "expected"),
    [
        (["Ann Lee|1", "Ann Lee|2"], "Ann Lee", [0, 1]),
        (["Ann Lee|1", "Ann Lee"], "Ann Lee", [0, 1]),
        (["Ann Lee|1", "Ann Lee"], "Ann Lee|3", [0, 1]),
        (["Ann Lee|1", "Ann Lee|2"], "Ann Lee|02", 1),
        (["Ann Lee||Acme", "Ann Lee||Birch"], "Ann Lee||Birch", 1),
        (["Ann Lee|1|Acme", "Ann Lee|2|Acme"], "Ann Lee||Acme", [0, 1]),
        (["Ann Lee", "Lee Ann", "Ann M. Lee"], "Lee, Ann", 0),
        (["John Smith|1", "John Smith Jr.|2"], "John Smith|2", [1, 0]),
        (["Ann Lee|1", "Bo Lee"], "Bo Lee|1", [0, 1]),
    ],
)
def test_of_several_members_only_one_who_is_told_apart_is_certain(store, members, given, expected):
    assert matched(store, members, given) == expected


def test_those_who_work_on_this_machine_are_not_in_the_class(store):
    ann = store.trainees.add("Ann Lee")
    assert Directory(store.database).match(Person("Ann Lee")) == Match()
    assert Directory(store.database, local=True).match(Person("Ann Lee")).certain == ann


def test_a_lookup_compares_a_few_names_and_not_the_class(store, monkeypatch):
    random, directory, compared = Random(1), Directory(store.database), []
    surnames = ["".join(random.choices("abcdefghijklmnop", k=7)) for _ in range(500)]
    with store.database.writing():
        for surname in surnames:
            directory.add(Person(f"Ann {surname}"))
    reordered = names.reordered
    monkeypatch.setattr(names, "reordered", lambda *pair: compared.append(pair) or reordered(*pair))
    assert [each.name for each in directory.match(Person(f"A. {surnames[0]}")).possible] == [f"Ann {surnames[0]}"]
    assert len(compared) < 5


def test_one_of_a_crowd_of_namesakes_is_found_by_number_or_firm_and_never_by_name(store):
    directory = Directory(store.database)
    with store.database.writing():
        *_, last = (directory.add(Person("Ann Lee", str(n), f"Firm {n}")) for n in range(1, 101))
    assert [directory.match(person(x)).certain for x in ("Ann Lee|100", "Ann Lee||Firm 100", "Ann Lee")] == [
        last,
        last,
        None,
    ]
