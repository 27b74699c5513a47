import random
import zipfile

import pytest
from msgspec import structs

from floorsim.course import solutions
from floorsim.files.errors import InputError
from floorsim.storage.content import packs, revisions
from floorsim.storage.content.library import Library
from floorsim.tasks import registry
from floorsim_ui.entry_point import main
from support.paths import TESTS
from support.sampling import sample

PACK = TESTS / "fixtures" / "format-1.floorpack"
with zipfile.ZipFile(PACK) as archive:
    FILES = {name: archive.read(name) for name in archive.namelist()}
ALL = [
    ("drill", "own-a-close"),
    ("drill", "own-a-ticket-from-acme"),
    ("question", "own-who-first"),
    ("lesson", "own-our-way"),
    ("playlist", "own-monday"),
]


@pytest.fixture
def library(home):
    return Library(home)


def zipped(tmp_path, files, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(tmp_path / "made.floorpack", "w", method) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return tmp_path / "made.floorpack"


def everything(library):
    return {noun: shelf.listing() for noun, shelf in library.shelves.items()}


def test_a_pack_of_format_1_opens_and_can_be_played(library):
    assert packs.import_(library, PACK) == packs.PackReport(ALL)
    made = [registry.posed_by(each) for each in library.drills.listing().items.values()]
    made += [exercise.pose(1) for exercise in library.playlists.load("own-monday").exercises]
    made += [each.pose(1) for each in library.asked(library.lessons.load("own-our-way").parts[1].ask)]
    assert [solutions.solved(task).grade().score for task in made] == [100] * 6
    assert library.drills.load("own-a-ticket-from-acme").model


def test_it_travels_whole_and_importing_twice_adds_nothing(library, tmp_path):
    packs.import_(library, PACK)
    packs.export(library, tmp_path / "all.floorpack")
    other = Library(tmp_path / "other")
    packs.import_(other, tmp_path / "all.floorpack")
    assert packs.import_(other, tmp_path / "all.floorpack") == packs.PackReport(already_here=5)
    assert everything(other) == everything(library)


def test_a_lesson_takes_its_questions_with_it(library, tmp_path):
    packs.import_(library, PACK)
    assert packs.export(library, tmp_path / "one.floorpack", [ALL[3]]).copied == [ALL[3], ALL[2]]


def test_a_clash_keeps_both_and_the_lesson_asks_the_packs_question(library):
    packs.import_(library, PACK)
    theirs = library.questions.load("own-who-first")
    library.questions.save(mine := structs.replace(theirs, prompt="Mine?"), "own-who-first")
    report = packs.import_(library, PACK)
    assert ("question", "own-who-first-2") in report.renamed
    assert library.questions.load("own-who-first") == mine
    assert library.lessons.load("own-our-way-2").parts[1].ask == ("own-who-first-2",)
    assert packs.import_(library, PACK).copied == []


def test_a_pack_zipped_again_inside_a_folder_reads_the_same(library, tmp_path):
    files = {f"Class\\{name}".replace("/", "\\"): data.decode().encode("utf-16") for name, data in FILES.items()}
    litter = {"__MACOSX/Class/._pack.toml": b"\0", "Class/.DS_Store": b"\0", "Class/drills/": b""}
    assert packs.import_(library, zipped(tmp_path, files | litter)) == packs.PackReport(ALL)


def test_no_name_leads_out_of_the_library(library, tmp_path):
    drill = FILES["drills/own-a-close.toml"]
    names = ["../../evil.toml", "drills/../../evil.toml", f"{tmp_path}/evil.toml", "drills/..\\evil.toml"]
    files = {"pack.toml": FILES["pack.toml"], "drills/C:CON.toml": drill} | dict.fromkeys(names, drill)
    report = packs.import_(library, made := zipped(tmp_path, files))
    assert len(report.problems) == 4
    assert {path for path in tmp_path.rglob("*") if path.is_file()} == {made, library.drills.folder / "own-c-con.toml"}


def test_a_damaged_item_is_named_with_the_lesson_that_needs_it(library, tmp_path):
    report = packs.import_(library, zipped(tmp_path, FILES | {"questions/own-who-first.toml": b"format = 1\nques"}))
    assert [problem.split(":")[0] for problem in report.problems] == [
        "questions/own-who-first.toml",
        "lessons/own-our-way.toml",
    ]
    assert report.copied == [*ALL[:2], ALL[4]]


@pytest.mark.parametrize(
    ("more", "words"),
    [
        (lambda: {"pack.toml": "format = 2"}, "newer than this floorsim reads"),
        (lambda: {"drills/bomb.toml": bytes(packs.MOST_BYTES)}, "holds more than 20,000,000 bytes"),
        (lambda: {f"drills/{n}.toml": "" for n in range(packs.MOST_ITEMS)}, "more than 2,000 items"),
    ],
)
def test_a_pack_too_new_or_too_large_changes_nothing(library, tmp_path, more, words):
    with pytest.raises(InputError, match=words):
        packs.import_(library, zipped(tmp_path, FILES | more()))
    assert packs.item_names(library) == []


def test_an_entry_that_understates_its_size_is_not_unpacked(library, tmp_path):
    with zipfile.ZipFile(zipped(tmp_path, FILES), "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("drills/bomb.toml", bytes(2 * packs.MOST_BYTES))
        archive.getinfo("drills/bomb.toml").file_size = 100
    assert packs.import_(library, tmp_path / "made.floorpack").problems == ["drills/bomb.toml: is damaged"]


def test_a_changed_byte_never_changes_what_comes_in(library, tmp_path):
    packs.import_(library, PACK)
    before, dice, refused = everything(library), random.Random(1), 0
    count = sample(40, thorough=150)
    for _ in range(count):
        data = bytearray(PACK.read_bytes())
        data[dice.randrange(len(data))] ^= 1 << dice.randrange(8)
        (tmp_path / "bent").write_bytes(data)
        try:
            refused += bool(packs.import_(library, tmp_path / "bent").problems)
        except InputError:
            refused += 1
    assert refused > count / 3
    assert everything(library) == before


def test_copies_in_lessons_and_playlists_follow_a_saved_drill(library):
    packs.import_(library, PACK)
    old = library.drills.load("own-a-ticket-from-acme")
    new = structs.replace(old, brief="Work it.")
    assert revisions.update_copies(library, old, new) == ["Monday", "Our way"]
    assert library.playlists.load("own-monday").exercises[0].drill == new
    assert library.lessons.load("own-our-way").parts[0].drill == new


def test_the_command(tmp_path, capsys):
    out = str(tmp_path / "out.floorpack")
    for words, status, said in (
        (["export", out], 2, "nothing to export"),
        (["import", __file__], 2, "is not a floorsim pack"),
        (["import", str(PACK)], 0, "Imported 5 items."),
        (["list"], 0, "playlist/own-monday: Monday"),
        (["export", out, "own-mondy"], 2, 'did you mean "playlist/own-monday"'),
        (["export", out, "own-monday"], 0, "Exported 1 item."),
        (["export", out], 2, "--force"),
        (["import", out], 0, "Imported 0 items. 1 was here already."),
    ):
        assert main(["pack", *words]) == status
        assert said in "".join(capsys.readouterr())
