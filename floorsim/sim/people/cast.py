"""The cast, all of them invented, and which of them plays each id of a situation.

A name is no word of the talk line. A badge is over 300 and no multiple of 5, so that it is seldom a size or a price.
"""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache

from msgspec import structs

from floorsim.sim.dice import draw
from floorsim.sim.people.person import CastMember, Hair, HairColour, Look, Sex, Temper

_WOMAN, _MAN = Sex.FEMALE, Sex.MALE
_BLACK, _BROWN, _RED, _BLOND, _GREY = HairColour

# The people who have an id of their own, by that id.
_REGULARS = {
    "S": CastMember("Walter", 308, Temper.DRY, Look(_MAN, 0, Hair.PARTED, _GREY, 0, glasses=True)),
    "M1": CastMember("Rosa", 417, Temper.BRASH, Look(_WOMAN, 2, Hair.LONG, _BLACK, 1)),
    "M2": CastMember("Dmitri", 562, Temper.GRUFF, Look(_MAN, 0, Hair.BALD, _BROWN, 2, beard=True)),
    "M3": CastMember("Keiko", 683, Temper.CAREFUL, Look(_WOMAN, 1, Hair.BOB, _BLACK, 3, glasses=True)),
    "M4": CastMember("Amos", 794, Temper.GENIAL, Look(_MAN, 4, Hair.SHORT, _BLACK, 4)),
    "M5": CastMember("Bridget", 851, Temper.EAGER, Look(_WOMAN, 0, Hair.PONYTAIL, _RED, 5)),
    "M6": CastMember("Hugo", 926, Temper.BRASH, Look(_MAN, 2, Hair.CURLY, _BROWN, 6)),
    "M7": CastMember("Yvonne", 347, Temper.DRY, Look(_WOMAN, 4, Hair.BUN, _BLACK, 7)),
    "M8": CastMember("Sanjay", 478, Temper.EAGER, Look(_MAN, 3, Hair.PARTED, _BLACK, 8, glasses=True)),
    "M9": CastMember("Pearl", 539, Temper.GRUFF, Look(_WOMAN, 1, Hair.CURLY, _GREY, 9)),
    "B": CastMember("Gus", 612, Temper.GENIAL, Look(_MAN, 1, Hair.SHORT, _RED, 10, beard=True)),
    "B1": CastMember("Nadine", 736, Temper.EAGER, Look(_WOMAN, 3, Hair.CURLY, _BLACK, 11)),
    "B2": CastMember("Felix", 873, Temper.CAREFUL, Look(_MAN, 0, Hair.PARTED, _BLOND, 7)),
}
_EXTRAS = (
    CastMember("Olivia", 961, Temper.GENIAL, Look(_WOMAN, 0, Hair.LONG, _BLOND, 6)),
    CastMember("Tyrone", 382, Temper.DRY, Look(_MAN, 4, Hair.BALD, _BLACK, 9, glasses=True)),
    CastMember("Ingrid", 443, Temper.CAREFUL, Look(_WOMAN, 0, Hair.BUN, _BLOND, 2, glasses=True)),
    CastMember("Lorenzo", 597, Temper.BRASH, Look(_MAN, 2, Hair.PARTED, _BLACK, 3, beard=True)),
    CastMember("Zelda", 654, Temper.GRUFF, Look(_WOMAN, 1, Hair.SHORT, _GREY, 4)),
    CastMember("Chester", 721, Temper.GENIAL, Look(_MAN, 3, Hair.CURLY, _GREY, 5, glasses=True)),
    CastMember("Priya", 829, Temper.EAGER, Look(_WOMAN, 3, Hair.PONYTAIL, _BLACK, 10)),
    CastMember("Vaughn", 984, Temper.GRUFF, Look(_MAN, 1, Hair.SHORT, _BROWN, 11)),
    CastMember("Juanita", 369, Temper.BRASH, Look(_WOMAN, 2, Hair.BOB, _BROWN, 8)),
    CastMember("Ezekiel", 496, Temper.CAREFUL, Look(_MAN, 4, Hair.CURLY, _BLACK, 1, beard=True)),
    CastMember("Maxine", 758, Temper.DRY, Look(_WOMAN, 4, Hair.LONG, _BROWN, 0, glasses=True)),
)
CAST = (*_REGULARS.values(), *_EXTRAS)

_ALREADY_A_NAME = re.compile(r"[^\W\d_]{2,}(?:[ '-][^\W\d_]+)*")


def people(ids: Iterable[str]) -> Mapping[str, CastMember]:
    """The person who plays each id of one crowd. No two are alike.

    An id has the same person in every crowd, unless two ids of a crowd would share one.
    """
    return _people(frozenset(ids))


@lru_cache(64)
def _people(ids: frozenset[str]) -> dict[str, CastMember]:
    playing = {member: _REGULARS[member] for member in ids if member in _REGULARS}
    taken_names = {member.casefold() for member in ids}
    for member in sorted(ids - playing.keys(), key=lambda member: (_regular_for(member) is None, member)):
        free = (person for person in _choices(member) if person not in playing.values())
        playing[member] = next(free, None) or _stand_in(member, len(playing))
    # An id that is a name stays its member's name, and nobody else answers to it.
    return {
        member: structs.replace(person, name=member)
        if _is_a_name(member) or person.name.casefold() in taken_names
        else person
        for member, person in playing.items()
    }


def _is_a_name(member: str) -> bool:
    return bool(_ALREADY_A_NAME.fullmatch(member)) and member.istitle()


def _regular_for(member: str) -> CastMember | None:
    """The regular whose id this is another spelling of, as "MM1" is of "M1", or the person whose name it is."""
    usual = re.sub(r"^SPEC(IALIST)?$", "S", re.sub(r"^MM", "M", re.sub(r"^FB", "B", member.upper())))
    return _REGULARS.get(usual) or next((person for person in CAST if person.name == member), None)


def _choices(member: str) -> list[CastMember]:
    """Who may play an id, likeliest first. The regulars come last, so that they seldom play another's part."""
    regular = _regular_for(member)
    others = sorted(CAST, key=lambda person: (person not in _EXTRAS, draw("cast", member, person.name)))
    return [regular, *others] if regular else others


def _stand_in(member: str, number: int) -> CastMember:
    """Someone for a crowd that is larger than the cast, who goes by his id."""
    return structs.replace(CAST[number % len(CAST)], name=member, badge=1001 + 5 * number)
