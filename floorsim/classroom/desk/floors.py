"""The floors on which a pit can be opened. Bad input raises InputError."""

from pathlib import Path

from msgspec import Struct

from floorsim.classroom.work import choices
from floorsim.files.errors import InputError
from floorsim.files.spelling import suggest
from floorsim.generators import topics
from floorsim.generators.drills.pit_floors import SCENARIOS
from floorsim.pit.setup import PitSetup
from floorsim.sim.situations.situation import Situation
from floorsim.storage.content.library import Library


class PitFloor(Struct, frozen=True):
    """An entry in the list of floors. Its `setup` names the floor, and leaves every other choice as it comes."""

    title: str
    about: str
    setup: PitSetup
    key: str = ""  # by which `floorsim host` knows it


def scenarios() -> list[PitFloor]:
    return [PitFloor(each.title, each.about, PitSetup(scenario=each.name), each.name) for each in SCENARIOS]


def drills() -> list[PitFloor]:
    return [PitFloor(x.title, x.about, PitSetup(topic=x.name), x.name) for x in topics.TOPICS if not x.puzzle]


def own(home: Path | None) -> list[PitFloor]:
    """The drills in the instructor's library that a pit can stand on."""
    listed = Library(home).drills.listing().items
    return [of_drill(drill, key) for key, drill in listed.items() if drill.tickets and not drill.equities]


def of_drill(drill: Situation, key: str) -> PitFloor:
    return PitFloor(drill.title or key, drill.brief, PitSetup(drill=drill), key)


def of_code(text: str) -> PitFloor | None:
    if (pick := topics.asked_for(text)) is None:
        return None
    return PitFloor(f"{pick.topic.title}, level {pick.level}", "", PitSetup(code=pick.code), pick.code)


def of_file(path: Path) -> PitFloor:
    exercises = choices.from_file(path).exercises
    if len(exercises) != 1 or exercises[0].drill is None:
        raise InputError(path.name, "is a playlist. A pit needs a situation file.")
    return of_drill(exercises[0].drill, path.name)


def named(name: str, home: Path | None = None) -> PitFloor:
    """A scenario, a topic, a drill in the library, a file or a drill's code."""
    listed = {each.key.casefold(): each for each in (*own(home), *drills(), *scenarios())}
    if name.casefold() in listed:
        return listed[name.casefold()]
    if topic := topics.find(name):
        return PitFloor(topic.title, "", PitSetup(topic=topic.name), topic.name)
    if any(sign in name for sign in "./\\"):
        return of_file(Path(name).expanduser())
    if coded := of_code(name):
        return coded
    raise InputError(name, f"is no scenario, topic, code or file{suggest(name, listed)}")
