"""Takes a person's name out of a cell that has more in it."""

import re

from msgspec import Struct

from floorsim.records.rosters import phrases

_PRONOUN = "he|him|his|she|her|hers|they|them|their|theirs|ze|zir|hir|xe|xem|any|all"
_PRONOUNS = rf"({_PRONOUN})( ?[/,] ?({_PRONOUN}))+"
_STATED_PRONOUNS = re.compile(rf" ?[(\[]{_PRONOUNS}[)\]]|,? ([-–|] )?(?=\w+/){_PRONOUNS}$", re.IGNORECASE)
_DEVICE = re.compile(
    r"\b(iphone|ipad|macbook|android|galaxy|pixel|samsung|laptop|tablet|zoom user)\b|'s (phone|pc)\b", re.IGNORECASE
)
_ADDRESS_OR_FOOTNOTE = re.compile(r" <[^<>@ ]+@[^<> ]+>$| ?[*†]{1,3}$")
_BRACKETED_ENDING = re.compile(r"(?P<before>[^(\[]+?) ?[(\[](?P<inside>.+)[)\]]")
_NO_PART_OF_NAME = re.compile(r"[\d@?*:|]| [-–—] |[)\]]$")


class ParsedName(Struct, frozen=True):
    name: str
    other_name: str = ""  # a second name that the person used in a meeting
    doubt: str = ""  # why the name is doubtful, worded to follow "Row 3" in a note


def parse(text: str, *, has_original_name: bool) -> ParsedName:
    """Returns the name in a cell, without a bullet, pronouns, an address, a device or a meeting's "(Guest)"."""
    bare = _ADDRESS_OR_FOOTNOTE.sub("", _STATED_PRONOUNS.sub("", phrases.without_bullet(text)))
    name = phrases.without_meeting_suffix(bare) or text
    ending = _BRACKETED_ENDING.fullmatch(name)
    if ending and _DEVICE.search(ending["inside"]):
        name = phrases.without_meeting_suffix(ending["before"])
    elif ending and has_original_name:
        return _shown_or_original(phrases.without_meeting_suffix(ending["before"]), ending["inside"])
    if _NO_PART_OF_NAME.search(name) or _DEVICE.search(name) or phrases.mentions_placeholder(name):
        return ParsedName(name, doubt=f'may have more than a name, or none, and is read as the trainee "{name}".')
    return ParsedName(name)


def _shown_or_original(shown: str, original: str) -> ParsedName:
    """Chooses the name that a meeting showed, unless only the person's original name is a full name."""
    name, other = shown, original
    if phrases.is_full_name(original) and (_DEVICE.search(shown) or not phrases.is_full_name(shown)):
        name, other = original, shown
    return ParsedName(name, other, f'is read as "{name}", without "{other[:80]}".')
