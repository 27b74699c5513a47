"""A card that is shown to the class. It is saved and sent as TOML, because JSON would lose a figure's prices."""

from functools import lru_cache

from floorsim.course.cards import LessonCard
from floorsim.files import codec, toml_files
from floorsim.files.errors import InputError

FORMAT = 1
LONGEST = 30_000  # characters; a card's own limits keep it well under this


def dumps(card: LessonCard) -> str:
    return codec.dumps(card, FORMAT)


@lru_cache(maxsize=4)
def loads(text: str) -> LessonCard:
    """Raises InputError."""
    if len(text) > LONGEST:
        raise InputError("The card", f"is longer than {LONGEST:,} characters")
    table = toml_files.parse(text, FORMAT)
    table.pop("format", None)
    return codec.read(table, LessonCard)
