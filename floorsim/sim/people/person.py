"""What makes one member of the crowd recognisable: a name, a badge, a look and a temper."""

from enum import StrEnum

from msgspec import Struct


class Temper(StrEnum):
    """A member's manner. It colours words and promptness, and never a price or a size."""

    BRASH = "brash"
    EAGER = "eager"
    GENIAL = "genial"
    DRY = "dry"
    GRUFF = "gruff"
    CAREFUL = "careful"

    @property
    def delay(self) -> float:
        """How long the member takes to speak, where 1 is usual."""
        return _DELAYS[self]


_DELAYS = {
    Temper.BRASH: 0.8,
    Temper.EAGER: 0.85,
    Temper.GENIAL: 1.0,
    Temper.DRY: 1.0,
    Temper.GRUFF: 1.1,
    Temper.CAREFUL: 1.2,
}


class Sex(StrEnum):
    FEMALE = "female"
    MALE = "male"


class Hair(StrEnum):
    BALD = "bald"
    SHORT = "short"
    PARTED = "parted"
    CURLY = "curly"
    BOB = "bob"
    LONG = "long"
    BUN = "bun"
    PONYTAIL = "ponytail"


class HairColour(StrEnum):
    BLACK = "black"
    BROWN = "brown"
    RED = "red"
    BLOND = "blond"
    GREY = "grey"


class Look(Struct, frozen=True):
    """How a person is drawn. `skin` runs from 0, the lightest, to 4, and `jacket` is one of twelve colours, from 0."""

    sex: Sex
    skin: int
    hair: Hair
    hair_colour: HairColour
    jacket: int
    glasses: bool = False
    beard: bool = False


class CastMember(Struct, frozen=True):
    name: str
    badge: int
    temper: Temper
    look: Look
